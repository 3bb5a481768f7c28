"""The limits that a report sets itself: an allowable stress, a required life, a speed not to be exceeded."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property

from auditor.notation.lexer import Where
from auditor.notation.names import BAR
from auditor.notation.tree import Num
from auditor.records import frozen
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.comparisons import end_of, is_a_range
from auditor.statements.model import Member, member_of
from auditor.statements.outline import Section
from auditor.tracing.identity import Identity, apart, conflict, identify
from auditor.tracing.ledger import Ledger, is_near
from auditor.tracing.model import Side, Value
from auditor.vocabulary import Sense, vocabulary

_MAX_WORDS_TO_A_NUMBER = 8
_LINES_OF_A_CHECK = 14
_LINES_REMEMBERED = 600
# In degrees. A bare limit this small is on a twist or a slope, which is kept below it.
_LARGEST_TWIST = 5
_ACTIONS = {"τ": "shear", "σ": "normal"}


@frozen(eq=False)
class Requirement:
    side: Side
    sense: Sense
    identity: Identity
    section: Section

    @property
    def where(self) -> Where:
        return self.side.member.where


def side_of(value: Value) -> Side:
    return Side(Member(value.number, "", value.where, value.number.printed), value.amount, value.unit, value)


@cache
def _demand() -> re.Pattern[str]:
    return re.compile(rf"(?i)\b{vocabulary().alternatives('ceiling', 'floor', 'limit')}\b")


@cache
def _clause() -> re.Pattern[str]:
    return re.compile(rf"(?i)[,;] |\b{vocabulary().alternatives('joining', 'finding')}\b")


def sense_in(words: str, quantity: str | None) -> Sense | None:
    """Which kind of limit some words speak of. A bare "limit" is of the kind that is usual for its quantity."""
    known = vocabulary()
    said = [found[0] for found in _demand().finditer(words)]
    usual = known.limited.get(quantity or "")
    if any(known.cue("ceiling").fullmatch(one) for one in said):
        return "floor" if usual == "floor" and not known.cue("at_most").search(words) else "ceiling"
    if any(known.cue("floor").fullmatch(one) for one in said):
        return "ceiling" if usual == "ceiling" and not known.cue("at_least").search(words) else "floor"
    return usual if said else None


def is_limit(value: Value, ledger: Ledger) -> bool:
    return bool(ledger.identity(value).qualifiers & {"allowable", "required"}) or value.name.endswith(BAR)


class Requirements:
    def __init__(self, ledger: Ledger, numbers: dict[int, list[Num]]) -> None:
        self.ledger, self.numbers = ledger, numbers

    @cached_property
    def all(self) -> list[Requirement]:
        found = {one.where: one for one in (*self._in_words(), *self._as_values())}
        return sorted(found.values(), key=lambda one: one.where)

    @cached_property
    def places(self) -> frozenset[Where]:
        return frozenset(one.where for one in self.all)

    def _as_values(self) -> Iterator[Requirement]:
        for value in self.ledger.values:
            identity = self.ledger.identity(value)
            if is_limit(value, self.ledger) and not value.disputed and not value.one_of_many:
                sense = sense_in(value.label, identity.quantity) or "ceiling"
                yield Requirement(side_of(value), sense, identity, value.section)

    def _in_words(self) -> Iterator[Requirement]:
        statements = self.ledger.statements
        for index, numbers in self.numbers.items():
            line, section = statements.document.lines[index], statements.sections[index]
            if line.kind != "text" or section.role == "aside" or not _demand().search(line.text):
                continue
            for at, number in enumerate(numbers):
                following = numbers[at + 1] if at + 1 < len(numbers) else None
                ranged = following and is_a_range(line.text, number, following)
                floor = end_of(numbers[at - 1], line.text) if at else 0
                yield from self._demanded(line.text, floor, [number, following] if ranged and following else [number])

    def _demanded(self, text: str, floor: int, ends: list[Num]) -> Iterator[Requirement]:
        """A number, or both ends of a range, that the words before it make a limit."""
        first, unit = ends[0], ends[-1].unit
        words = _clause().split(sentence_before(text, first.where[1], floor))[-1]
        said = list(_demand().finditer(words))
        values = self.ledger.at(first)
        if not said or len(words[said[-1].end() :].split()) > _MAX_WORDS_TO_A_NUMBER:
            return
        if any(value.origin == "computed" for value in values) or vocabulary().cue("supposed").search(words):
            return
        if vocabulary().cue("per").search(" ".join(sentence_after(text, end_of(ends[-1], text)).split()[:2])):
            return
        section = self.ledger.statements.sections[first.where[0]]
        identity = identify(values[0].name if values else "", "", words, unit, section)
        is_a_twist = unit is not None and unit.is_degrees and first.value <= _LARGEST_TWIST
        if sense := sense_in(words, identity.quantity) or ("ceiling" if is_a_twist else None):
            for number in map(self.ledger.as_meant, ends):
                side = Side(member_of(number), number.value, unit, next(iter(self.ledger.at(number)), None))
                yield Requirement(side, sense, identity, section)

    def on(self, about: Identity, where: Where, section: Section, sense: Sense | None) -> Requirement | None:
        """The limit in force on a quantity. Where several may be meant, it is the one that is easiest to meet."""
        fitting = [
            one
            for one in self.all
            if 0 <= where[0] - one.where[0] <= _LINES_REMEMBERED
            and one.where < where
            and one.section.problem == section.problem
            and sense in (None, one.sense)
            and _bears_on(one.identity, about)
        ]
        near = [one for one in fitting if _is_close(one, where, section)]
        theirs = [one for one in fitting if not apart(one.identity.setting, about.setting) and one.identity.quantity]
        ours = [one for one in near if one in theirs] or near
        ours = ours or [one for one in theirs if one.identity.setting.subjects] or theirs
        ours = [one for one in ours if _actions(one.identity) & _actions(about)] or ours
        # A symbol that is given a new value has that one alone.
        ours = list({one.identity.name or one: one for one in ours}.values())
        if len({one.sense for one in ours}) != 1:
            return None
        easiest = max if ours[0].sense == "ceiling" else min
        return easiest(ours, key=lambda one: _in_unit(one.side, about))


def _is_close(requirement: Requirement, where: Where, section: Section) -> bool:
    if requirement.side.value:
        return is_near(requirement.side.value, where, section)
    return requirement.section is section or where[0] - requirement.where[0] <= _LINES_OF_A_CHECK // 2


def _in_unit(side: Side, about: Identity) -> float:
    factors = side.unit.factors_to(about.unit) if side.unit and about.unit else []
    return side.amount * (factors[0] if factors else 1.0)


def _actions(identity: Identity) -> set[str]:
    return {key for key in identity.qualifiers if vocabulary().group_of[key] == "action"}


def of_other_actions(one: Identity, other: Identity) -> bool:
    """A shear stress and a tensile one, by their words or by their letters."""
    kinds = [
        {"shear" if key == "shear" else "normal" for key in _actions(each)}
        or {kind for letter, kind in _ACTIONS.items() if each.name.startswith(letter)}
        for each in (one, other)
    ]
    by_words = conflict(frozenset(_actions(one)), frozenset(_actions(other)))
    return by_words or bool(all(kinds) and not kinds[0] & kinds[1])


def _bears_on(limit: Identity, about: Identity) -> bool:
    words = vocabulary()
    if bool(limit.unit) != bool(about.unit) or (limit.unit and about.unit and not limit.unit.fits(about.unit)):
        return False
    if of_other_actions(limit, about):
        return False
    if not limit.quantity or not about.quantity:
        # A unit tells the quantity, unless it is a length.
        return about.unit is not None and not words.quantities["length"].takes(about.unit)
    if words.family(limit.quantity) != words.family(about.quantity):
        return {limit.quantity, about.quantity} == {"life", "time"}
    if about.quantity in words.limited:
        return True
    # A wrap angle is not a twist angle.
    shared = limit.words & about.words or _actions(limit) & _actions(about)
    unnamed = not (limit.words or _actions(limit)) or not (about.words or _actions(about))
    return bool(shared or unnamed) and not conflict(limit.qualifiers - {"allowable", "required"}, about.qualifiers)
