"""Judges a numeric line: on its printed numbers, on the right ones, and against its formula."""

from __future__ import annotations

from auditor.arithmetic import judge_link
from auditor.arithmetic.intermediates import same_value
from auditor.arithmetic.judgement import Judgement
from auditor.arithmetic.readings import Inputs, Key, fitting, rounding_of
from auditor.evidence import is_credible
from auditor.notation.compare import gap, shows
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.records import replace
from auditor.statements.links import new_numbers
from auditor.tracing.judging.departures import departure
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Input, Step

_NO_COINCIDENCE = 2.5
"""In percent. A short result may round from the right inputs by chance."""
_TELLING_DIGITS = 3


def printed_inputs(step: Step, previous: Step | None = None) -> Inputs:
    """An input that is a rounded earlier result may stand for the unrounded one."""
    inputs = Inputs()
    if previous and previous.target is step.source and step.source.expr:
        inputs.ranges.update(rounding_of(step.source.expr, new_numbers(previous.source, step.source)))
    for one in step.inputs:
        number, value = one.key, one.value
        if not isinstance(number, Num) or one.doubt:
            continue
        if one.factor == 1 and one.symbol and not number.unit:
            inputs.units[number] = value.unit
        while value.original and value.unrounded is None and not value.disputed and value.origin != "chosen":
            value = value.original
        amounts = [abs(amount * one.factor) for amount in (one.value.amount, value.unrounded) if amount is not None]
        amounts = [amount for amount in amounts if abs(amount - number.value) <= max(number.step, number.value / 50)]
        if any(amount != number.value for amount in amounts):
            inputs.ranges[number] = (min(number.value, *amounts), max(number.value, *amounts))
    return inputs


def right_inputs(step: Step) -> dict[Num, float]:
    return {
        one.key: abs(one.value.amount) * one.factor for one in step.inputs if one.doubt and isinstance(one.key, Num)
    }


def judge_numeric(step: Step, alone: Judgement, previous: Step | None, ledger: Ledger) -> Step:
    """`alone` is what the line comes to with nothing known of its inputs."""
    inputs = printed_inputs(step, previous)
    step = step.judged(judge_link(step, inputs, ledger.tolerance) if inputs.ranges or inputs.units else alone)
    departs = departure(step, ledger)
    if departs:
        step = replace(step, departs=departs.amount, slip=departs.slip, by_convention=departs.by_convention)
    if step.outcome != "fails":
        return step
    if misprints := _misprints(step, inputs):
        numbers_meant = {one.key for one in misprints}
        others = tuple(one for one in step.inputs if one.key not in numbers_meant)
        in_order = sorted(
            (*others, *misprints), key=lambda one: one.key.where if isinstance(one.key, Num) else step.where
        )
        faint = tuple(one for one in step.faint_doubts if one.key not in numbers_meant)
        return replace(step, excused=True, inputs=tuple(in_order), faint_doubts=faint)
    return replace(step, excused=True) if _is_excused(step, previous) else step


def _misprints(step: Step, inputs: Inputs) -> list[Input]:
    """The doubted numbers that, put right, give the printed result."""
    doubted = [one for one in step.inputs if one.doubt]
    faint = step.faint_doubts if significant_digits(step.result.printed) >= _TELLING_DIGITS else ()
    tried = [doubted, *([one] for one in (*doubted, *faint))] if step.target.number else []
    for group in filter(None, tried):
        mended: dict[Key, float] = {one.key: abs(one.value.amount) * one.factor for one in group}
        ranges = inputs.ranges | {key: (amount * 0.9995, amount * 1.0005) for key, amount in mended.items()}
        reading = fitting(step.source, Inputs(mended, ranges), step.result)
        if reading is not None and gap(step.result.value, reading.value) < _NO_COINCIDENCE:
            confirmed = [replace(one, doubt=(*one.doubt, "result_follows")) for one in group]
            if all(is_credible(one.doubt) for one in confirmed):
                return confirmed
    return []


def _is_excused(step: Step, previous: Step | None) -> bool:
    """Whether a line that fails has the result of its formula, or of the wrong line before it."""
    wrong_before = previous if previous and previous.outcome == "fails" and previous.target is step.source else None
    if wrong_before and same_value(wrong_before.source, step.target):
        return True
    if step.target.number is None:
        return False
    if step.departs is not None and shows(step.result, (step.departs * 0.999, step.departs * 1.001)):
        return True
    return wrong_before is not None and bool(fitting(wrong_before.source, printed_inputs(wrong_before), step.result))
