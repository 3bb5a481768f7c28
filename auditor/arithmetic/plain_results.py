"""Judges a link that ends in a plain number."""

from __future__ import annotations

import math

from auditor.arithmetic.judgement import Judgement, Outcome
from auditor.arithmetic.readings import Inputs, Reading, converted, fitting, readings, scaled_by
from auditor.data import shared_rules
from auditor.notation.compare import gap, is_power_of, shows, stands_for
from auditor.notation.evaluate import Range, evaluate
from auditor.notation.labels import may_convert, uncancelled
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Num, Op, numbers, walk
from auditor.notation.units import Dimension, Unit
from auditor.records import replace
from auditor.statements.model import Link

_APPROXIMATELY = 3.0
"""In percent: what ≈ allows."""
_SIZE_ROUNDING = 1.25
_FAR = 3.1
"""A ratio beyond which a wrong result is no longer evidence of how its line was meant."""


def judge_result(link: Link, inputs: Inputs, tolerance: float) -> Judgement:
    if reading := fitting(link.source, inputs, link.result):
        return _by(reading, _as_shown_by(link.result, reading.reach), "holds")
    reading, result = _nearest(link, inputs)
    if reading is None:
        return Judgement(result, reason="no_answer")
    approximate = link.target.relation == "≈" and is_roughly(result, reading.value)
    if approximate or _is_a_rounded_size(link, result, reading.value):
        return _by(reading, result, "holds")
    if gap(result.value, reading.value) <= tolerance:
        return _by(reading, result, "close")
    if any(number.upper for number in numbers(reading.expr)):
        return _by(reading, result, "unchecked", "range")
    if _may_be_converted(result, reading.value):
        return _by(reading, result, "unchecked", "perhaps_converted")
    if (result.label or uncancelled(reading.expr)) and may_convert(result, reading.value):
        return _by(reading, result, "unchecked", "unknown_unit")
    return _by(reading, result, "fails")


def mixes_unknown_units(source: Expr, result: Num) -> bool:
    """Whether the units on the two sides differ, and one is unknown. Any factor might then be a conversion."""
    mine, theirs = uncancelled(source), uncancelled(result)
    return mine != theirs and bool(mine or any(number.unit for number in numbers(source)))


def _by(reading: Reading, result: Num, outcome: Outcome, reason: str = "") -> Judgement:
    return Judgement(result, outcome, reading.value, reading.expr, reading.scale, reading.radians, reason)


def _read_as(number: Num, value: float, step: float) -> Num:
    return replace(number, value=value, step=step, others=()) if number.others else number


def _as_shown_by(result: Num, reach: Range) -> Num:
    """The sum shows whether 1.250 is 1250 or 1,25."""
    usual = _read_as(result, result.value, result.step)
    if usual is result or shows(usual, reach):
        return usual
    return _read_as(result, *next(other for other in result.others if stands_for(*other, reach)))


def _nearest(link: Link, inputs: Inputs) -> tuple[Reading | None, Num]:
    """The readings to hold a wrong result against: the usual ones, unless its size plainly calls for others."""
    result = link.result
    found = list(readings(link.source, inputs, result.unit))
    if not found or not found[0].value:
        return next(iter(found), None), result
    to_degrees = shared_rules("units.toml")["constants"]["to_degrees"]
    if result.unit and result.unit.is_degrees and any(one.value in to_degrees for one in link.source.printed_numbers):
        return found[0], result
    for one in found:
        for value, place in ((result.value, result.step), *result.others):
            may_scale = one.scale == 1 or (result.unit is not None and 1e-7 < one.scale < 1e7)
            if one.value and not one.radians and may_scale and 1 / _FAR < value / abs(one.value) < _FAR:
                return one, _read_as(result, value, place)
    usual = found[0]
    in_units = converted(usual.expr, inputs, result.unit)
    typed = all(number.unit for number in numbers(usual.expr) if number.printed)
    return scaled_by(usual, in_units[0] / usual.value) if in_units and typed else usual, result


def is_roughly(result: Num, value: float) -> bool:
    one_digit = result.value > 0 and significant_digits(result.printed) == 1
    place = 10.0 ** math.floor(math.log10(result.value)) if one_digit else 0.0
    return gap(result.value, value) <= _APPROXIMATELY or stands_for(result.value, place, (value, value), upward=True)


def _is_a_rounded_size(link: Link, result: Num, expected: float) -> bool:
    """`d = ∛(…) = 30 mm`, where the root is 27,3."""
    powers = [node.right for node in walk(link.source.expr or result) if isinstance(node, Op) and node.operator == "^"]
    has_root = any(0 < (evaluate(power) or 1) < 1 for power in powers)
    sized = has_root or link.target.relation != "=" or (link.value is not None and link.value.bound == "minimum")
    round_number = result.step >= 1 and (significant_digits(result.printed) <= 2 or result.value % 5 == 0)
    is_length = result.unit is None or result.unit.meanings[0].dimension == Dimension(length=1)
    return sized and round_number and is_length and expected < result.value <= expected * _SIZE_ROUNDING


def _unspoken_factors(unit: Unit) -> list[float]:
    """What a result in this unit may have been converted by."""
    scale, dimension = unit.meanings[0]
    factors = [9.81] if dimension.mass else [60.0, 3600.0] if dimension.time else []
    if "cm" in unit.text:
        factors += [10.0, 100.0]
    elif unit.is_degrees:
        factors.append(math.pi / 180)
    elif dimension.length and not is_power_of(scale, 10) and not is_power_of(scale / 9.80665, 10):
        factors += [12.0, 144.0]
    return factors


def _may_be_converted(result: Num, expected: float) -> bool:
    if not result.unit or not result.value or not expected:
        return False
    ratio, slack = result.value / abs(expected), max(0.003, result.step / result.value)
    trials = (ratio * factor**sign for factor in _unspoken_factors(result.unit) for sign in (1, -1))
    return slack < 0.02 and any(is_power_of(trial, 1000, slack) for trial in trials)
