"""Finds the numbers that a verdict in words is about: printed in it, named in it, or worked out just before it."""

from __future__ import annotations

from collections.abc import Iterator

import regex

from auditor.notation.lexer import Where
from auditor.notation.names import name_of
from auditor.notation.tree import Num
from auditor.notation.units import Unit
from auditor.records import replace
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.comparisons import Comparison, Operand, compared_in_words, numbers_by_line
from auditor.statements.model import Member, member_of
from auditor.statements.outline import Section
from auditor.tracing.claims.requirements import Requirements, of_other_actions, sense_in, side_of
from auditor.tracing.identity import Identity, apart, conflict, identify
from auditor.tracing.ledger import Ledger, before, is_near
from auditor.tracing.model import Claim, Side, Value, claim_that
from auditor.vocabulary import Sense, vocabulary

_LINES_TO_A_VERDICT = 4
# A limit that was not printed beside its result, and is this many times off, is on something else.
_UNLIKE = 30.0
_SYMBOL = regex.compile(r"(?<![\w{])\p{L}[\p{L}\p{M}\d]*(?:_\{[^{}]*\})?")


def is_asserted(before_it: str, after_it: str) -> bool:
    words = vocabulary()
    sentence = before_it + after_it
    return (
        not words.cue("condition").search(before_it)
        and not words.cue("supposed").search(after_it)
        and not words.cue("unsafe").search(sentence)
        and "?" not in sentence
    )


class Verdicts:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.statements = ledger, ledger.statements
        self.numbers = numbers_by_line(self.statements)
        self.requirements = Requirements(ledger, self.numbers)

    def comparisons(self) -> Iterator[Claim]:
        for said in compared_in_words(self.statements, self.numbers):
            section = self.statements.sections[said.where[0]]
            yield from self._in_range(said, section) if said.upper_end else self._compared(said, section)

    def _printed(self, number: Num, unit: Unit | None = None) -> Side:
        number = self.ledger.as_meant(number)
        return Side(member_of(number), number.value, number.unit or unit, next(reversed(self.ledger.at(number)), None))

    def _in_range(self, said: Comparison, section: Section) -> list[Claim]:
        if said.denied or said.relation not in ("within", "meets") or not said.standard.number or not said.upper_end:
            return []
        low, high = self._printed(said.standard.number, said.upper_end.unit), self._printed(said.upper_end)
        subject = self._subject(said, high, section)
        if subject is None or bool(subject.unit) != bool(high.unit):
            return []
        where, about = self._place(said), self._identity(subject, said.subject, section)
        # A stress or a twist below the range of its limits is none the worse for that.
        sense = sense_in(said.standard.words, about.quantity) if about.unit else None
        return [
            *(claim_that(low, subject, where, section, "reaches") if sense != "ceiling" else ()),
            *(claim_that(subject, high, where, section, "worded") if sense != "floor" else ()),
        ]

    def _compared(self, said: Comparison, section: Section) -> list[Claim]:
        standard = self._printed(said.standard.number) if said.standard.number else None
        standard = standard or self._by_symbol(said.standard, said.where, section)
        subject = self._subject(said, standard, section)
        if subject is None:
            return []
        about, (line, start, end) = self._identity(subject, said.subject, section), said.where
        by_pace = vocabulary().cue("of_pace").match(self.statements.document.lines[line].text[start:end])
        if by_pace and subject.unit and vocabulary().quantities["time"].takes(subject.unit):
            return []  # A faster time is a smaller one.
        sense = sense_in(said.standard.words, about.quantity)
        if standard is None:
            standard, sense = self._standard_in_words(said, about, sense, section)
        if standard is None or (standard.value and standard.value is subject.value):
            return []
        inferred = not (said.subject.number and said.standard.number)
        if not _are_comparable(subject, standard, inferred=inferred, of_a_limit=bool(sense or about.quantity)):
            return []
        if said.relation == "within" and not sense and _is_kept_low(said, subject, about):
            sense = "ceiling"
        if said.relation == "within" and not (sense or said.concluded):
            return []
        if said.relation in ("meets", "within"):
            sense = sense or vocabulary().limited.get(about.quantity or "")
            if sense is None:
                return []
        is_less = said.relation == "less" or (said.relation != "greater" and sense == "ceiling")
        if is_less != said.denied:
            return claim_that(subject, standard, self._place(said), section, "worded")
        return claim_that(standard, subject, self._place(said), section, "reaches")

    def _place(self, said: Comparison) -> Where:
        return said.subject.number.where if said.subject.number else said.where

    def _identity(self, side: Side, said: Operand, section: Section) -> Identity:
        """What a side is: by the sentence, else by the value that it is or repeats."""
        own = identify("", "", said.words, side.unit, section)
        earlier = before(self.ledger.values, side.member.where)
        value = side.value if side.value and side.value.origin == "computed" else None
        value = value or next((one for one in earlier if one.amount == side.amount), side.value)
        known = self.ledger.identity(value) if value else own
        is_vaguer = own.quantity == "factor" and known.quantity == "safety_factor"
        if not own.quantity or is_vaguer or not vocabulary().quantities[own.quantity].takes(side.unit):
            return known
        return replace(own, name=known.name, qualifiers=own.qualifiers or known.qualifiers)

    def _by_symbol(self, said: Operand, where: Where, section: Section) -> Side | None:
        common = vocabulary().all_common
        for printed in _SYMBOL.findall(said.words)[-1:]:
            values = [] if printed.lower() in common else self.ledger.named(name_of(printed), where, section)
            value = next((one for one in values if not one.disputed), None)
            if value and not value.one_of_many and not value.bound:
                lone = len(value.name) > 1 and len({one.amount for one in values}) == 1
                if lone or is_near(value, where, section):
                    return side_of(value) if self._stands(value, where) else None
        return None

    def _subject(self, said: Comparison, standard: Side | None, section: Section) -> Side | None:
        number = said.subject.number
        if number and (standard is None or _are_of_a_kind(number.unit, standard.unit)):
            return self._printed(number)
        names_a_limit = sense_in(said.standard.words, "stress") or sense_in(said.subject.words, "stress")
        if side := self._by_symbol(said.subject, said.where, section):
            return side
        if not (names_a_limit or said.concluded):
            return None
        own = identify("", "", said.subject.words, None, section)
        if own.quantity and sense_in(said.subject.words, own.quantity):
            return self._limit_named(said, own, section)
        theirs = identify("", "", said.standard.words, None, section)
        wanted = own if own.quantity else replace(theirs, setting=own.setting)
        value = self._result(wanted, standard, said.where, section)
        # "It is within the limit" is said of the last result; "the cost is within the limit" of no result.
        return side_of(value) if value and (own.quantity or not own.words or theirs.quantity) else None

    def _limit_named(self, said: Comparison, own: Identity, section: Section) -> Side | None:
        """For "the allowable stress is greater than the actual one"."""
        acting = self._result(own, None, said.where, section)
        about = acting and self.ledger.identity(acting)
        limit = self.requirements.on(about, said.where, section, None) if about else None
        return limit.side if limit else None

    def _standard_in_words(
        self, said: Comparison, about: Identity, sense: Sense | None, section: Section
    ) -> tuple[Side | None, Sense | None]:
        theirs = identify("", "", said.standard.words, None, section)
        if not sense_in(said.standard.words, "stress"):
            turned = theirs.quantity and sense_in(said.subject.words, about.quantity)
            value = self._result(theirs, None, said.where, section) if turned else None
            return side_of(value) if value else None, None
        family = vocabulary().family
        if theirs.quantity and about.quantity and family(theirs.quantity) != family(about.quantity):
            return None, None
        about = replace(about, qualifiers=(theirs.qualifiers | about.qualifiers) - {"allowable", "required"})
        limit = self.requirements.on(about, said.where, section, sense)
        return (limit.side, limit.sense) if limit else (None, None)

    def _result(self, wanted: Identity, standard: Side | None, where: Where, section: Section) -> Value | None:
        """The last result of the quantity that some words name; where they name none, the very last."""
        results = [
            value
            for value in before(self.ledger.values, where)
            if (wanted.quantity or value.origin == "computed")
            and value.section.problem == section.problem
            and value.section.role == "body"
            and value.where not in self.requirements.places
            and not value.disputed
        ]
        if wanted.quantity:
            results = [value for value in results if _is_named_by(self.ledger.identity(value), wanted)]
            results = [value for value in results if not standard or _are_of_a_kind(value.unit, standard.unit)]
        results = [value for value in results if not standard or value is not standard.value]
        if not results or results[0].one_of_many or results[0].bound:
            return None
        last = results[0]
        if not wanted.quantity:
            close = last.section is section and where[0] - last.where[0] <= _LINES_TO_A_VERDICT
        else:
            close = is_near(last, where, section) or len({value.amount for value in results}) == 1
        return last if close and self._stands(last, where) else None

    def _stands(self, value: Value, where: Where) -> bool:
        """Whether nothing since has turned a result down, or changed the design that it is of."""
        words, lines = vocabulary(), self.statements.document.lines
        since = " ".join([line.text for line in lines[value.where[0] : where[0]]] + [lines[where[0]].text[: where[1]]])
        since = since[value.where[2] :]
        return value.origin != "computed" or not (words.cue("trial").search(since) or words.cue("unsafe").search(since))

    def called_safe(self, judged: set[int]) -> Iterator[Claim]:
        """`judged` has the lines whose verdict a comparison has already given."""
        safe = vocabulary().cue("safe")
        for index, line in enumerate(self.statements.document.lines):
            section = self.statements.sections[index]
            word = safe.search(line.text) if index not in judged and section.role == "body" else None
            if word and is_asserted(sentence_before(line.text, word.start()), sentence_after(line.text, word.start())):
                yield from self._safety((index, *word.span()), section)

    def _safety(self, where: Where, section: Section) -> list[Claim]:
        """A part called safe: its last result keeps to its limit, or its safety factor is above 1."""
        acting = self._result(identify("", "", "", None, section), None, where, section)
        if acting is None or self._resized(acting, where):
            return []
        identity, mine = self.ledger.identity(acting), side_of(acting)
        usual = vocabulary().limited.get(identity.quantity or "")
        judged = usual or identity.quantity in ("angle", "speed")
        limit = self.requirements.on(identity, where, section, usual) if judged else None
        if limit and _are_comparable(mine, limit.side, inferred=True, of_a_limit=True):
            if limit.sense == "ceiling":
                return claim_that(mine, limit.side, where, section, "safe")
            return claim_that(limit.side, mine, where, section, "enough")
        if identity.quantity == "safety_factor" and acting.unit is None:
            return claim_that(Side(Member(None, "", where, "1"), 1.0, None), mine, where, section, "factor")
        return []

    def _resized(self, acting: Value, where: Where) -> bool:
        return any(
            value.origin == "chosen" and value.where > acting.where and value.where not in self.requirements.places
            for value in before(self.ledger.values, where, _LINES_TO_A_VERDICT)
        )


def _is_kept_low(said: Comparison, subject: Side, about: Identity) -> bool:
    """A speed, a distance or a twist that is within its limit is below it; a belt's angle of wrap is not."""
    words, value = vocabulary(), subject.value
    named = f"{said.subject.words} {value.label} {value.sentence}" if value else said.subject.words
    is_a_speed = about.quantity == "speed" and about.unit and not words.quantities["rotation"].takes(about.unit)
    is_a_distance = about.quantity == "distance" and not words.cue("floor").search(said.standard.words)
    is_kept_low = is_a_speed or is_a_distance or words.cue("twist").search(named)
    return bool(words.cue("limit").search(said.standard.words) and is_kept_low)


def _are_of_a_kind(one: Unit | None, other: Unit | None) -> bool:
    return one.fits(other) if one and other else one is other


def _are_comparable(one: Side, other: Side, *, inferred: bool, of_a_limit: bool) -> bool:
    if not _are_of_a_kind(one.unit, other.unit):
        return False
    if one.unit is None and not of_a_limit and one.amount.is_integer() and other.amount.is_integer():
        return False
    factors = one.unit.factors_to(other.unit) if one.unit and other.unit else [1.0]
    if not inferred or not factors or not other.amount:
        return True
    ratio = abs(one.amount * factors[0] / other.amount)
    return 1 / _UNLIKE < ratio < _UNLIKE


def _is_named_by(value: Identity, wanted: Identity) -> bool:
    family, qualifiers = vocabulary().family, wanted.qualifiers - {"allowable", "required"}
    if not value.quantity or family(value.quantity) != family(wanted.quantity or ""):
        return False
    if value.quantity != wanted.quantity and "strength" in (value.quantity, wanted.quantity):
        return False
    if conflict(value.qualifiers, qualifiers) or of_other_actions(value, wanted):
        return False
    worded_alike = not (wanted.words and value.words) or bool(wanted.words & value.words)
    return not apart(value.setting, wanted.setting) and (wanted.quantity in vocabulary().limited or worded_alike)
