"""Finds which earlier value each number of a step is, or should have been."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.evidence import is_credible, is_worth_saying, named
from auditor.notation.align import Alignment, Pair, align
from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import evaluate
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Num, Op, numbers, swapped, symbols, walk
from auditor.records import replace
from auditor.statements.model import Member
from auditor.statements.settings import setting_of_section
from auditor.tracing.formulas import Formulas
from auditor.tracing.identity import MACHINE_WIDE, apart, of_other_kinds
from auditor.tracing.ledger import NEAR, Ledger, before, factor_between, is_near
from auditor.tracing.linking.doubts import RECENT_VALUES, Doubts
from auditor.tracing.linking.leftovers import converted_again, left_over
from auditor.tracing.linking.usage import is_given_anew
from auditor.tracing.model import Input, Step, Value

_SAME_RESULT = 0.01
_VALUES_TRIED = 8
_SHORTENED_GIVEN = 10.0
"""In percent."""


class Linker:
    def __init__(self, ledger: Ledger, formulas: Formulas) -> None:
        self.ledger, self.formulas, self.doubts = ledger, formulas, Doubts(ledger)
        self._wrong: dict[float, Input] = {}
        """The numbers that were found to stand in place of a value."""

    def link(self, step: Step) -> Step:
        numeric = step.source.expr
        if numeric is None:
            return step
        step, alignment, trusted = self._align(step)
        pairs = alignment.pairs if alignment else []
        traced = [found for pair in pairs if (found := self._input(step, pair, trusted))]
        if _is_paired_wrongly(step, pairs, traced):
            pairs, traced = [], []
        inputs = [one for one in traced if not one.doubt or is_credible(one.doubt)]
        faint = [one for one in traced if one not in inputs]
        # A value that is put in rightly under another letter shows only that the letters are mixed up.
        placed = {one.value for one in inputs if not one.doubt and one.symbol and one.symbol.name != one.value.name}
        inputs = [one for one in inputs if not (one.doubt and one.value in placed)]
        doubted = sum(bool(one.doubt) for one in inputs)
        # With most of its numbers changed, it is another case altogether.
        if doubted > max(2, len(pairs) // 2) or (doubted and _follows_from_the_right_values(step, inputs)):
            inputs, faint = [one for one in inputs if not one.doubt], []
        paired = {one.key for one in inputs}
        unpaired = (number for number in numbers(numeric) if number not in paired)
        inputs += [found for number in unpaired if (found := self._by_digits(step, number))]
        faint = [one for one in faint if one.value not in placed] if len(faint) == 1 else []
        if found := self._unnamed_doubt(step, pairs, inputs, faint):
            others = [one for one in inputs if one.key is not found.key]
            inputs, faint = ([*others, found], []) if is_credible(found.doubt) else (inputs, [found])
        if step.kind == "numeric" and (again := self._wrong_again(step, inputs)):
            inputs, faint = [*inputs, again], []
        self._wrong.update((one.key.value, one) for one in inputs if one.doubt and isinstance(one.key, Num))
        step = replace(step, inputs=tuple(inputs), faint_doubts=tuple(faint))
        self.doubts.note_uses(step)
        return step

    def _wrong_again(self, step: Step, inputs: list[Input]) -> Input | None:
        """A miscopied number that has no source is as wrong in the next step that takes it."""
        linked = {one.key for one in inputs}
        for number in step.source.printed_numbers if step.source is step.chain.members[-2] else ():
            first = None if number in linked else self._wrong.get(number.value)
            if first is None or "digits_swapped" not in first.doubt or not isinstance(first.key, Num):
                continue
            if 0 < step.where[0] - first.key.where[0] <= 2 * NEAR and first.key.where < step.chain.where:
                return Input(number, first.value, first.factor, None, ("not_its_value", "same_leftover"))
        return None

    def _unnamed_doubt(self, step: Step, pairs: list[Pair], inputs: list[Input], faint: list[Input]) -> Input | None:
        """For a line with no other doubt: a number that is wrong though no symbol's own value shows it."""
        if step.kind != "numeric" or any(is_credible(one.doubt) for one in inputs):
            return None
        linked = {one.key for one in inputs}
        in_formula = {number.value for number in step.formula.printed_numbers} if step.formula else set()
        first_line = not any(
            one.closed or not one.expr for one in step.chain.members[1:] if one.where < step.source.where
        )
        stands_for = {pair.number: pair.symbol for pair in pairs}
        free = {
            one: stands_for.get(one)
            for one in step.source.printed_numbers
            if one not in linked and one.value not in in_formula
        }
        found = (
            converted_again(step, self.ledger)
            or self._of_another_index(step, pairs, inputs)
            or (left_over(step, free, self.doubts.usage, self.ledger) if first_line else None)
        )
        # A faint doubt gives way only to a stronger one about the same number.
        noted = [one.key for one in faint if is_worth_saying(one.doubt)]
        return found if not noted or (found and found.key in noted and is_credible(found.doubt)) else None

    def _of_another_index(self, step: Step, pairs: list[Pair], inputs: list[Input]) -> Input | None:
        """In `T2 = 9550 P/n` the n is n2, where the report has an n1 and an n2."""
        head, where = step.chain.head, step.source.where
        index = head.name[1:] if head else ""
        named_here = {one.key for one in inputs if one.symbol}
        found = []
        for pair in (
            one for one in pairs if len(one.symbol.name) == 1 and one.number not in named_here and index.isdigit()
        ):
            family = [
                one for one in self.ledger.kindred(pair.symbol.name, where, step.section) if one.name[1:].isdigit()
            ]
            own = next((one for one in family if one.name[1:] == index), None)
            taken = next((one for one in family if factor_between(pair.number, one) == 1), None)
            if (
                own
                and taken
                and pair.sure
                and gap(own.amount, taken.amount) > self.ledger.tolerance
                and own.unit == taken.unit
                and not of_other_kinds(self.ledger.setting(own), setting_of_section(step.section))
            ):
                nearby = named(stated_nearby=is_near(own, where, step.section))
                found.append(
                    Input(pair.number, own, 1.0, pair.symbol, ("not_its_value", "of_another_index", *nearby), taken)
                )
        # A ratio in the formula carries one part's value over to the other.
        carried = any(pair.symbol.name[0] in "iuη" or pair.symbol.name[1:].isdigit() for pair in pairs)
        return found[0] if len(found) == 1 and len(pairs) > 1 and not carried else None

    def link_premise(self, step: Step) -> Step:
        """With the sources of the numbers in the equation that it solves."""
        members = step.premise.members if step.premise else ()
        found = (self._by_digits(step, number) for member in members for number in member.printed_numbers)
        return replace(step, inputs=(*step.inputs, *filter(None, found)))

    def _history(self, step: Step, name: str) -> list[Value]:
        where = step.source.where
        return self.ledger.named(name, where, step.section) or self.ledger.variants(name, where, step.section)

    def _agreement(self, step: Step, name: str, number: Num) -> bool | None:
        values = self._history(step, name)
        return any(factor_between(number, value) for value in values[:_VALUES_TRIED]) if values else None

    def _try(self, step: Step, formula: Member) -> Alignment | None:
        for symbolic in (*filter(None, (formula.expr, *formula.readings)), *_with_exponents(formula, step.source)):
            for numeric in filter(None, (step.source.expr, *step.source.readings)):
                if found := align(symbolic, numeric, lambda name, number: self._agreement(step, name, number)):
                    return found
        return None

    def _align(self, step: Step) -> tuple[Step, Alignment | None, bool]:
        """With the formula in its chain, else an earlier one; and whether that is surely the one meant."""
        members = step.chain.members
        if step.formula:
            own = self._try(step, step.formula)
            if own or step.formula is not members[0]:
                return step, own, True
        if any(other.closed and not other.number for other in members if other.where < step.source.where):
            return step, None, False
        for formula, same_symbol in self.formulas.for_chain(step.chain):
            alignment = self._try(step, formula)
            if alignment is None or not alignment.pairs or formula.expr is None:
                continue
            agreed = sum(bool(self._agreement(step, pair.symbol.name, pair.number)) for pair in alignment.pairs)
            close = step.where[0] - formula.where[0] <= 2 * NEAR
            peculiar = len(alignment.pairs) > 2 or any(number.value > 4 for number in numbers(formula.expr))
            if (same_symbol and (close or agreed or peculiar)) or (agreed and (agreed > 1 or peculiar)):
                # With none of its values here, it may be another formula of that shape.
                return replace(step, formula=formula, inherited=True), alignment, same_symbol and agreed > 0
        return step, None, False

    def _input(self, step: Step, pair: Pair, trusted: bool) -> Input | None:
        number, name, where = pair.number, pair.symbol.name, step.source.where
        history = self._history(step, name)
        # Another spelling may excuse a number, but never condemns one: N is not n.
        standing = [value for value in history if not value.disputed and self._is_spelt(value, name)]
        here = setting_of_section(step.section)
        # F_a and F_A are one symbol only where the report has just one of them.
        standing = [value for value in standing if value.name == name] or standing
        current = next(iter(standing), None)
        if current and apart(setting_of_section(current.section), here):
            settings = ((value, setting_of_section(value.section)) for value in standing)
            current = next((value for value, its in settings if its.subjects and not apart(its, here)), current)
        if current and (factor := _factor(number, current, name)):
            if is_given_anew(number, current, self.ledger):
                return None
            # Of `T = 5000 N·mm = 5 N·m`, it is the one that it is printed as.
            before_it = current.original if current.follows and factor != 1 else None
            if before_it and factor_between(number, before_it) == 1:
                return Input(number, before_it, 1.0, pair.symbol)
            return Input(number, current, factor, pair.symbol)
        stale = None
        for value in history + self.ledger.variants(name, where, step.section) + self.ledger.following(name, where):
            if factor := _factor(number, value, name):
                if current is None or not self.doubts.is_stale(step, number, value, current):
                    return Input(number, value, factor, pair.symbol)
                stale = value
                break
        if current is None or not trusted or not pair.sure:
            return None
        return self.doubts.judge(step, pair, current, history, stale)

    def _is_spelt(self, value: Value, name: str) -> bool:
        return value.name[0] == name[0] or (len(name) > 1 and self.ledger.identity(value).quantity in MACHINE_WIDE)

    def _by_digits(self, step: Step, number: Num) -> Input | None:
        """With no formula to go by, a number is an earlier value if it has the same digits."""
        digits = significant_digits(number.printed)
        for value in before(self.ledger.values, step.source.where, RECENT_VALUES) if digits >= 2 else ():
            if not value.amount or value.section.problem != step.section.problem:
                continue
            ratio = number.value / abs(value.amount)
            if digits >= 3:
                same = is_power_of(ratio, 1000, 0.005)
            else:
                same = ratio == 1 and value.origin != "given" and is_near(value, step.where, step.section)
            if same and (factor := factor_between(number, value)):
                return Input(number, value, factor)
        return None


def _is_paired_wrongly(step: Step, pairs: list[Pair], traced: list[Input]) -> bool:
    """The value that a number is doubted for stands in the line as well, where it was taken for a change of units."""
    taken = {pair.number.value for pair in pairs}
    taken |= {number.value for number in step.formula.printed_numbers} if step.formula else set()
    spare = {one.value for one in step.source.printed_numbers if significant_digits(one.printed) > 1} - taken
    return any(one.doubt and one.value.amount in spare for one in traced)


def _factor(number: Num, value: Value, name: str) -> float | None:
    """As `factor_between`, but 2 is no given of 2,5, and a b of 14 is no B of 140."""
    factor = factor_between(number, value)
    if factor is None or (value.name[:1] != name[0] and not is_power_of(factor, 1000)):
        return None
    cut_short = value.origin != "computed" and not value.number.others and not number.others
    return None if cut_short and gap(number.value, value.amount * factor) > _SHORTENED_GIVEN else factor


def _with_exponents(formula: Member, numeric: Member) -> Iterator[Expr]:
    """`(C/P)^k` with each exponent of the numeric line for its k."""
    powers = [
        [node.right for node in walk(one) if isinstance(node, Op) and node.operator == "^"] if one else []
        for one in (formula.expr, numeric.expr)
    ]
    symbolic = [power for power in powers[0] if symbols(power)]
    for power in powers[1] if formula.expr and len(symbolic) == 1 else ():
        yield swapped(formula.expr or power, symbolic[0], power)


def _follows_from_the_right_values(step: Step, inputs: list[Input]) -> bool:
    """Then the numbers are only written another way, or paired with the wrong symbols."""
    values: dict[Num | str, float] = {}
    values.update((one.symbol.name, abs(one.value.amount) * one.factor) for one in inputs if one.symbol)
    right = evaluate(step.formula.expr, values) if step.formula and step.formula.expr else None
    printed = evaluate(step.source.expr) if step.source.expr else None
    return bool(right and printed and gap(printed, right) < _SAME_RESULT)
