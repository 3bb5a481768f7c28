"""The report's values: what it had said of a quantity by a given place. Nothing else amends a value."""

from __future__ import annotations

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields
from operator import attrgetter
from typing import TypeVar

from auditor.evidence import Evidence, is_credible, sureness
from auditor.notation.compare import conversion
from auditor.notation.lexer import Where
from auditor.notation.names import BAR, loose
from auditor.notation.tree import Num
from auditor.records import replace
from auditor.statements.model import Legend, Link, Member, Stated, Statements
from auditor.statements.outline import Section
from auditor.statements.settings import Setting, setting_of_section
from auditor.tracing.identity import Identity, apart, identify, likeness, topic_of
from auditor.tracing.model import Step, Value
from auditor.vocabulary import terms_of, vocabulary

Placed = TypeVar("Placed", Value, Legend, Num)

NEAR = 14
"""Lines within which a symbol is taken to keep its meaning, whatever the headings."""
# Searches look this far back, so that a long report costs no more a line than a short one.
_MEMORY = 120
_LONG_SECTION = 4 * NEAR
_LINES_IN_A_WHERE_LIST = 4
_WHERE = attrgetter("where")
_AS_STATED = attrgetter(*(field.name for field in fields(Stated) if field.init))


def before(entries: Sequence[Placed], where: Where, most: int = _MEMORY) -> list[Placed]:
    """The latest first."""
    end = bisect_left(entries, where, key=_WHERE)
    return list(entries[end - 1 : end - most - 1 if end > most else None : -1]) if end else []


def after(entries: Sequence[Placed], where: Where, lines: int) -> list[Placed]:
    start = bisect_left(entries, where, key=_WHERE)
    end = bisect_left(entries, (where[0] + lines + 1, 0, 0), key=_WHERE)
    return list(entries[start : min(end, start + _MEMORY)])


def factor_between(number: Num, value: Value) -> float | None:
    """The change of units by which a number is a value, as printed or unrounded; None if it is not that value."""
    # A whole number, or a result that is known unrounded, hides no further digits.
    hidden = value.number.step if value.number.step < 1 and value.unrounded is None else 0.0
    factor = conversion(number, value.amount, hidden, value.unit)
    for amount, step in () if factor else value.number.others:
        factor = factor or conversion(number, amount, step, value.unit)
    if factor is None and value.unrounded is not None:
        return conversion(number, value.unrounded, 0.0, value.unit)
    return factor


def is_near(value: Value, where: Where, section: Section) -> bool:
    distance = abs(where[0] - value.where[0])
    return (
        distance <= _LONG_SECTION if value.section is section else distance <= NEAR and not _other_part(value, section)
    )


def _other_part(value: Value, section: Section) -> bool:
    return apart(setting_of_section(value.section), setting_of_section(section))


def _value_of(stated: Stated) -> Value:
    """23 teeth are the plain number 23."""
    value = Value(*_AS_STATED(stated))
    return replace(value, unit=None) if value.unit and value.unit.counts else value


class Ledger:
    def __init__(self, statements: Statements, tolerance: float) -> None:
        self.statements, self.tolerance = statements, tolerance
        self._open = True
        self._entries = {stated: _value_of(stated) for stated in statements.values}
        self.values = tuple(self._entries.values())
        self.loose_numbers = statements.loose_numbers
        """As `Statements.loose_numbers`, each in the reading that a sum has shown to be meant."""
        self._settled: dict[Num, Num] = {}
        self._at: dict[Where, list[Value]] = defaultdict(list)
        self._results: dict[Member | Step, list[Value]] = defaultdict(list)
        self._by_name: dict[str, list[Value]] = defaultdict(list)
        self._by_family: dict[str, list[Value]] = defaultdict(list)
        self._legends: dict[str, list[Legend]] = defaultdict(list)
        self._identities: dict[Value, Identity] = {}
        for legend in statements.legends:
            self._legends[loose(legend.name)].append(legend)
        for value in self.values:
            self._index(value)

    def _index(self, value: Value) -> None:
        if value.follows:
            self._amend(value, original=self._entries[value.follows])
        if value.number.step:  # Not the angle or the quotient that a printed number only implies.
            self._at[value.where].append(value)
        if value.result_of:
            self._results[value.result_of].append(value)
        if value.name:
            self._label(value)
            self._by_name[loose(value.name)].append(value)
        if quantity := self.identity(value).quantity:
            self._by_family[vocabulary().family(quantity)].append(value)

    def _label(self, value: Value) -> None:
        legend = self.legend(value.name, value.where, value.section)
        misfit = legend and legend.unit and value.unit and not legend.unit.fits(value.unit)
        if legend and misfit and legend.section is not value.section:
            legend = None
        self._amend(value, legend=legend)
        if value.own_label and terms_of(value.label).quantities:
            return
        if value.form == "cell":
            self._amend(value, label=f"{legend.label} {value.label}" if legend else value.label)
            return
        known = vocabulary().quantities
        led_in = any(known[key].takes(value.unit) for key in terms_of(value.label).quantities[:1])
        if legend and (
            not led_in or (legend.section is value.section and abs(legend.where[0] - value.where[0]) <= NEAR)
        ):
            self._amend(value, label=legend.label, own_label=False)
        elif not led_in:
            for earlier in self.named(value.name, value.where, value.section)[:1]:
                if earlier.label and is_near(earlier, value.where, value.section):
                    self._amend(value, label=earlier.label, own_label=False)

    def _amend(self, value: Value, **facts: object) -> None:
        if not self._open:
            raise RuntimeError("the ledger is closed once tracing has ended")
        for name, fact in facts.items():
            object.__setattr__(value, name, fact)

    def close(self) -> None:
        self._open = False

    def enter(self, step: Step, link: Link) -> None:
        """Record what came of a link."""
        self._computed_by(step, self._results.pop(link.target, []))
        self._settle(link.result, step.result)
        for value in self.at(step.result):
            unrounded = step.expected if step.outcome != "unchecked" and not step.excused else None
            self._amend(value, amount=math.copysign(step.result.value, value.amount), unrounded=unrounded)

    def explain(self, step: Step) -> Step:
        """Record a step that shows a value, stated with no working, to be a result."""
        values = self.at(step.result)
        step = replace(step, value=values[-1]) if values else step
        for value in values:
            self._settle(value.number, step.result)
            self._amend(value, origin="computed")
        self._computed_by(step, values)
        return step

    def revise(self, old: Step, new: Step) -> None:
        self._computed_by(new, self._results.pop(old, []))

    def _computed_by(self, step: Step, values: list[Value]) -> None:
        self._results[step] = values
        for value in values:
            self._amend(value, step=step)

    def with_its_unit(self, value: Value) -> Num:
        """Its number, given the unit that a heading or a label states for it."""
        if value.number.unit is not value.unit:
            self._settle(value.number, replace(value.number, unit=value.unit))
        return value.number

    def _settle(self, printed: Num, meant: Num) -> None:
        if meant is printed or meant.where != printed.where:
            return
        self._settled[printed] = meant
        for value in self.at(printed):
            self._amend(value, number=meant)
        at = bisect_left(self.loose_numbers, printed.where, key=_WHERE)
        if self.loose_numbers[at : at + 1] == (printed,):
            self.loose_numbers = (*self.loose_numbers[:at], meant, *self.loose_numbers[at + 1 :])

    def repeat(self, value: Value, original: Value | None) -> None:
        self._amend(value, original=original, disputed=False, rival=None, doubt=())

    def dispute(self, value: Value, rival: Value | None, evidence: Evidence) -> bool:
        """Record a doubt, unless a stronger one stands. Says whether the value now contradicts its rival."""
        if evidence and sureness(evidence) >= sureness(value.doubt):
            self._amend(value, rival=rival, doubt=evidence)
            if is_credible(evidence):
                self._amend(value, original=rival, disputed=True)
        return value.disputed

    def choose(self, value: Value, original: Value | None = None) -> None:
        """A value is the writer's choice, perhaps in place of another."""
        self._amend(value, origin="chosen", original=original)

    def supersede(self, value: Value) -> None:
        self._amend(value, replaced=True)

    def reject(self, value: Value) -> None:
        self._amend(value, rejected=True)

    def mark_closing(self, value: Value) -> None:
        self._amend(value, closing=True)

    def entry(self, stated: Stated) -> Value:
        return self._entries[stated]

    def at(self, number: Num) -> list[Value]:
        """The values that a printed number gives."""
        return self._at.get(number.where, [])

    def as_meant(self, number: Num) -> Num:
        """A printed number in the reading that a sum has shown to be meant."""
        return self._settled.get(number, number)

    def legend(self, name: str, where: Where, section: Section) -> Legend | None:
        """The legend in force: one close by, else the last that is not about another part."""
        if not (entries := self._legends.get(loose(name))):
            return None
        earlier = [one for one in before(entries, where) if one.section.problem == section.problem]
        close = [one for one in (*earlier[:1], *after(entries, where, NEAR)[:1]) if one.section is section]
        if close:
            return min(close, key=lambda one: abs(one.where[0] - where[0]))
        here = setting_of_section(section)
        return next(
            (one for one in earlier[:1] if len(name) > 1 or not apart(setting_of_section(one.section), here)), None
        )

    def identity(self, value: Value) -> Identity:
        if (known := self._identities.get(value)) is None:
            topic = topic_of(value, self.statements.document) if value.sums_up else ""
            known = identify(value.name, value.printed, value.label, value.unit, value.section, topic)
            self._identities[value] = known
        return known

    def setting(self, value: Value) -> Setting:
        return self.identity(value).setting

    def describe(self, value: Value, meaning: str) -> None:
        """Say what a value is, where the report has only its symbol."""
        old = self.identity(value)
        new = identify(value.name, value.printed, meaning, value.unit, value.section)
        if new.quantity is None or new.guessed or (old.quantity and not old.guessed):
            return
        family = vocabulary().family(new.quantity)
        if old.quantity is None:
            insort(self._by_family[family], value, key=_WHERE)
        if old.quantity is None or vocabulary().family(old.quantity) == family:
            self._identities[value] = replace(new, setting=old.setting, words=old.words)

    def adopt(self, value: Value, name: str, printed: str, *, by_kind: bool = False) -> None:
        """Give a value stated in words the symbol of the quantity that it is."""
        self._amend(value, name=name, printed=printed, named_by_kind=by_kind)
        self._identities.pop(value, None)
        insort(self._by_name[loose(name)], value, key=_WHERE)

    def named(self, name: str, where: Where, section: Section) -> list[Value]:
        """The values that a symbol has had, the latest first."""
        if not (entries := self._by_name.get(loose(name))):
            return []
        found = before(entries, where)
        return [one for one in found if one.section.problem == section.problem and one.section.role != "abstract"]

    def of_kind(self, quantity: str, where: Where) -> list[Value]:
        """The values of one kind of quantity, the latest first."""
        return before(self._by_family.get(vocabulary().family(quantity), []), where, 2 * _MEMORY)

    def variants(self, name: str, where: Where, section: Section) -> list[Value]:
        """The same for the spellings that a writer may have slipped into."""
        bare = name.removesuffix(BAR)
        spellings = {bare, bare + BAR, bare[0].swapcase() + bare[1:], bare.removesuffix("′"), bare + "′"} - {name, ""}
        found = [value for spelling in sorted(spellings) for value in self.named(spelling, where, section)]
        return sorted(found, key=lambda value: value.where, reverse=True)

    def following(self, name: str, where: Where) -> list[Value]:
        """The values given in a `where` list after a step."""
        if not (found := after(self._by_name.get(loose(name), []), where, 2 * NEAR)):
            return []
        found = [
            value
            for value in found
            if value.where[0] == found[0].where[0] and value.section is self.statements.sections[where[0]]
        ]
        lines = self.statements.document.lines
        listed = [one for one in found if one.form == "legend" or one.listed or lines[one.where[0]].kind == "row"]
        return [value for value in found if value in listed or value.where[0] - where[0] <= _LINES_IN_A_WHERE_LIST]

    def kindred(self, name: str, where: Where, section: Section) -> list[Value]:
        """Values of symbols that this one may be short or long for: M for Mmax, τT for τ."""
        recent = [value for value in before(self.values, where, _MEMORY // 2) if value.name[:1] == name[0]]
        return [
            value
            for value in recent
            if value.section.problem == section.problem
            and value.name != name
            and (value.name.startswith(name) or name.startswith(value.name))
        ]

    def alike(self, value: Value, where: Where) -> list[tuple[float, Value]]:
        """The body's values before a place that may be the same quantity: the likeliest, then the latest, first."""
        mine = self.identity(value)
        pool = before(self._by_name.get(mine.name, []), where) if mine.name else []
        if mine.quantity:
            pool = pool + self.of_kind(mine.quantity, where)
        scored = [
            (score, other)
            for other in dict.fromkeys(pool)
            if other.number is not value.number
            and other.section.role == "body"
            and not (other.one_of_many and other.where[0] == value.where[0])
            and (score := likeness(mine, self.identity(other))) is not None
        ]
        return sorted(scored, key=lambda pair: (round(pair[0], 3), pair[1].where), reverse=True)
