"""Judges numbers that are partly worked out into other numbers: `2 × (3 + 4) = 2 × 7`."""

from __future__ import annotations

import math

from auditor.arithmetic.judgement import Judgement
from auditor.arithmetic.readings import SCALED_GAP, Inputs, Reading, readings, rounding_of
from auditor.notation.compare import gap, magnitudes, shows
from auditor.notation.evaluate import evaluate, in_unit, measures
from auditor.notation.labels import uncancelled
from auditor.notation.solve import roots
from auditor.notation.tree import Call, Expr, Num, Op, numbers, walk
from auditor.notation.units import Unit
from auditor.statements.links import new_numbers
from auditor.statements.model import Link, Member

_MAX_SUSPECTS = 12
_SAME_NUMBER = 0.05
"""In percent."""


def judge_intermediate(link: Link, inputs: Inputs, tolerance: float) -> Judgement:
    source, target = link.source.expr, link.target.expr
    if source is None or target is None:
        return Judgement(link.result)
    fresh = new_numbers(link.source, link.target)
    mine, theirs = list(readings(link.source, inputs, None)), _rounded_readings(link.source, link.target)
    if not mine or not theirs:
        return Judgement(link.result, reason="no_answer")
    first = numbers(target)[0]
    # `5 × 40 = 200 + 30` runs on from the result.
    runs_on = (first in fresh or link.source.number is not None) and shows(first, mine[0].reach)
    off = gap(theirs[0].value, mine[0].value)
    if runs_on or any(_overlap(one, other) for one in mine for other in theirs) or _is_converted(source, target):
        return Judgement(link.result, "holds")
    if link.source.number or _in_other_units(source, target):
        return (
            Judgement(link.result, "holds") if off <= tolerance else Judgement(link.result, reason="perhaps_converted")
        )
    if uncancelled(source) != uncancelled(target) and off > tolerance:
        return Judgement(link.result, reason="unknown_unit")
    number, expected, its_gap = _wrong_number(link, source, target, mine[0].value)
    return Judgement(
        number, "close" if (off if its_gap is None else its_gap) <= tolerance else "fails", expected, source
    )


def _wrong_number(link: Link, source: Expr, target: Expr, right: float) -> tuple[Num, float | None, float | None]:
    """The number that, put right, is a worked-out part of the line before; what it should be; how far off it is."""
    worked = [abs(value) for node in walk(source) if isinstance(node, Op | Call) and (value := evaluate(node))]
    fresh = new_numbers(link.source, link.target)
    strange = [number for number in fresh if not any(shows(number, (value, value)) for value in worked)]
    expected = None
    for number in [*strange, *(one for one in numbers(target) if one.printed)][:_MAX_SUSPECTS]:
        for solved in roots(target, Num(right), number, {})[:1]:
            if any(gap(solved, value) < _SAME_NUMBER for value in worked):
                return number, solved, gap(number.value, solved)
            if strange == [number]:
                expected = solved
    return (strange or [link.result])[0], expected, None


def same_value(one: Member, other: Member) -> bool:
    """Whether two numeric lines come to the same, within their rounding."""
    mine, theirs = next(readings(one, Inputs(), None), None), _rounded_readings(one, other)
    return mine is not None and bool(theirs) and _overlap(mine, theirs[0])


def _rounded_readings(source: Member, target: Member) -> list[Reading]:
    inputs = Inputs(ranges=rounding_of(target.expr, new_numbers(source, target))) if target.expr else Inputs()
    return [reading for reading in readings(target, inputs, None) if reading.scale == 1]


def _overlap(one: Reading, other: Reading) -> bool:
    if one.scale != 1 and gap(other.value, one.value) >= SCALED_GAP:
        return False
    mine, theirs = magnitudes(one.reach), magnitudes(other.reach)
    return mine[0] <= theirs[1] * (1 + 1e-9) + 1e-12 and theirs[0] <= mine[1] * (1 + 1e-9) + 1e-12


def _is_converted(source: Expr, target: Expr) -> bool:
    """`40 m² × 15 cm = 40 m² × 0.15 m`."""
    amount, units = evaluate(target), [Unit("", (measure,)) for measure in measures(target, {})]
    others = (other for unit in units for other in in_unit(source, {}, {}, unit))
    has_units = any(number.unit for number in numbers(target))
    return bool(amount and has_units and any(gap(amount, other) < _SAME_NUMBER for other in others))


def _in_other_units(source: Expr, target: Expr) -> bool:
    scales = [{round(math.log(measure.scale), 6) for measure in measures(expr, {})} for expr in (source, target)]
    return not scales[0] & scales[1] and {0.0} not in scales
