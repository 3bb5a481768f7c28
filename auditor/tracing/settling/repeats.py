"""Decides what a value given in the body is: a repeat, a choice, a contradiction, or another quantity."""

from __future__ import annotations

import regex

from auditor.statements.settings import setting_of_section
from auditor.tracing.identity import MACHINE_WIDE, apart
from auditor.tracing.ledger import NEAR, Ledger, before, is_near
from auditor.tracing.model import Value
from auditor.tracing.settling.agreement import Alike, agrees, is_picked_for, is_size, meant, repeated
from auditor.tracing.settling.contradictions import contradiction, is_stale, misquoted
from auditor.vocabulary import terms_of, vocabulary

# For this many lines after a bearing's number, its sizes and ratings are copied from the catalogue.
_LINES_OF_DATA = 9

_OF_A_LIMIT = frozenset({"minimum", "maximum", "allowable", "required"})


class Repeats:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        bearings = [named.where[0] for named in self.ledger.statements.designations if named.kind == "bearing"]
        self._catalogued = {line + offset for line in bearings for offset in range(_LINES_OF_DATA)}
        self._threads = {
            named.where[0]: named.where for named in ledger.statements.designations if named.kind == "thread"
        }

    def _is_from_a_catalogue(self, value: Value) -> bool:
        if (thread := self._threads.get(value.where[0])) and thread < value.where and is_size(value, self.ledger):
            return True
        return value.where[0] in self._catalogued and self.ledger.identity(value).quantity not in MACHINE_WIDE

    def settle(self, value: Value) -> None:
        if value.original:
            if value.origin == "chosen":
                self.ledger.supersede(value.original)
        elif value.origin == "computed":
            self._supersede(value)
        elif value.section.role == "body":
            if self._is_from_a_catalogue(value):
                self.ledger.choose(value)
            self._given(value)

    def _namesakes(self, value: Value) -> list[Value]:
        return self.ledger.named(value.name, value.where, value.section) if value.name else []

    def _supersede(self, value: Value) -> None:
        """A size worked out again as a whole number is the actual one, and the first was provisional."""
        if value.amount.is_integer() and is_size(value, self.ledger):
            for earlier in self._namesakes(value)[:1]:
                if earlier.section is value.section:
                    self.ledger.supersede(earlier)

    def _given(self, value: Value) -> None:
        alike = [
            pair for pair in self.ledger.alike(value, value.where) if pair[1].section.problem == value.section.problem
        ]
        namesakes = self._namesakes(value)
        self._reject_last_trial(value, namesakes)
        if computed := self._chosen_for(value, alike, namesakes):
            self.ledger.choose(value, computed)
            self.ledger.supersede(computed)
            if not value.name and computed.name:
                self.ledger.adopt(value, computed.name, computed.printed)
        elif old := self._changed_in_words(value, alike):
            self.ledger.reject(old)
            self.ledger.adopt(value, old.name, old.printed)
        elif is_stale(value, namesakes, self.ledger.tolerance):
            self.ledger.dispute(value, namesakes[0], ("differs_from_earlier", "same_symbol", "value_of_before"))
        elif same := repeated(value, alike, self.ledger.tolerance):
            if same.disputed and same.name == value.name != "" and value.own_label:
                self.ledger.dispute(value, same.original, same.doubt)
            else:
                self.ledger.repeat(value, same)
        elif self._contradicts(value, alike, namesakes):
            return
        elif not value.name:
            self._name_from_legend(value)
        elif same := next((one for one in namesakes if not one.disputed and agrees(value, one)), None):
            self.ledger.repeat(value, same)

    def _contradicts(self, value: Value, alike: Alike, namesakes: list[Value]) -> bool:
        ledger = self.ledger
        if alike and not self._is_from_a_catalogue(value):
            ledger.dispute(value, meant(alike), contradiction(value, alike, namesakes, ledger))
        if not value.disputed and (source := misquoted(value, namesakes, ledger)):
            ledger.dispute(value, source, ("differs_from_earlier", "said_to_be_known"))
        return value.disputed

    def _reject_last_trial(self, value: Value, namesakes: list[Value]) -> None:
        tried = [one for one in namesakes if one.origin != "computed" and one.amount != value.amount]
        tried = [one for one in tried if not apart(setting_of_section(one.section), setting_of_section(value.section))]
        last_size = next((one for one in namesakes if one.origin != "computed" or not is_size(one, self.ledger)), None)
        if not tried or tried[0] is not last_size or value.where[0] - tried[0].where[0] > 2 * NEAR:
            return
        if self._gives_up(tried[0], value, was_worked_out=tried[0] is not namesakes[0]):
            for one in tried:
                if one.amount == tried[0].amount and value.where[0] - one.where[0] <= 2 * NEAR:
                    self.ledger.reject(one)

    def _gives_up(self, old: Value, new: Value, *, was_worked_out: bool) -> bool:
        """A size that is merely "reduced" may be that of another place, unless what it must be was just worked out."""
        words, lines = vocabulary(), self.ledger.statements.document.lines
        if words.cue("supposed").search(new.sentence):
            return False
        if words.cue("provisional").search(lines[old.where[0]].text[: old.where[1]][-60:]):
            return True
        said = f"{lines[new.where[0] - 1].text[-120:]} {lines[new.where[0]].text[: new.where[1]]}"
        is_a_change = words.cue("trial").search(said) or (was_worked_out and words.cue("changed").search(new.sentence))
        return bool(is_a_change) and new.where[0] > old.where[0]

    def _changed_in_words(self, value: Value, alike: Alike) -> Value | None:
        """`The shaft's diameter is raised to 38 mm` gives the last one's symbol a new value."""
        words = vocabulary()
        if (
            value.name
            or not alike
            or not is_size(value, self.ledger)
            or not words.cue("changed").search(value.label)
            or words.cue("supposed").search(value.sentence)
        ):
            return None
        old = meant(alike)
        mine, theirs = self.ledger.identity(value), self.ledger.identity(old)
        same = (
            mine.setting.named
            and mine.setting.subjects[:1] == theirs.setting.subjects[:1]
            and mine.qualifiers == theirs.qualifiers
        )
        return (
            old if same and old.name and is_near(old, value.where, value.section) and not agrees(value, old) else None
        )

    def _chosen_for(self, value: Value, alike: Alike, namesakes: list[Value]) -> Value | None:
        """The value close before it that this one is taken in place of."""
        candidates = [
            other
            for _, other in alike
            if not value.name
            or not other.name
            or other.name == value.name
            or (other.bound and other.name[0] == value.name)
        ]
        near = [
            one
            for one in (*candidates, *namesakes[:1])
            if not one.disputed and is_near(one, value.where, value.section)
        ]
        if self._is_from_a_catalogue(value):
            near += [other for other in candidates if other.origin == "computed" and other.name == value.name][:1]
        waiting = [other for other in near if other.origin == "computed" and not other.replaced]
        earlier = max(waiting or near, key=lambda other: other.where, default=None)
        if earlier is None or (earlier.unit and value.unit and not earlier.unit.fits(value.unit)):
            return None
        # "The least life is taken as 5000 h" sets a limit for the life that was found, and does not replace it.
        sets_a_limit = self.ledger.identity(value).qualifiers - self.ledger.identity(earlier).qualifiers
        if sets_a_limit & _OF_A_LIMIT and not is_size(value, self.ledger):
            return None
        said_so = value.origin == "chosen" and earlier.origin == "computed"
        evident = bool(value.name) or len({other.name for other in waiting}) <= 1
        if not (said_so and evident) and not is_picked_for(value, earlier, self.ledger):
            return None
        is_a_repeat = any(other.number.step == value.number.step and agrees(value, other) for other in near)
        return None if is_a_repeat else earlier

    def _name_from_legend(self, value: Value) -> None:
        """`d is the wire's diameter. This diameter is taken as 3 mm.`"""
        quantity = self.ledger.identity(value).quantity
        legends = [
            legend
            for legend in before(self.ledger.statements.legends, value.where, NEAR)
            if legend.section is value.section
            and value.where[0] - legend.where[0] <= NEAR
            and terms_of(legend.label).quantities[:1] == (quantity,)
            and terms_of(legend.label).qualifiers == terms_of(value.label).qualifiers
        ]
        if len({legend.name for legend in legends}) == 1 and not regex.search(r"\d", legends[0].label):
            self.ledger.adopt(value, legends[0].name, legends[0].name)
