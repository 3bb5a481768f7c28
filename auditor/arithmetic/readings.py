"""The ways in which a line of numbers could have been meant, each with the range that rounding allows it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import field

from auditor.notation.compare import CONVERSION_SLACK, gap, is_power_of, shows
from auditor.notation.evaluate import INVERSE, TRIGONOMETRIC, Range, evaluate, in_unit, spread
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import PI, Call, Expr, Num, Op, Sym, numbers, walk
from auditor.notation.units import ONE, Unit
from auditor.records import frozen, replace
from auditor.statements.model import Member

Key = Num | str

# In percent. Once units are changed, a result of one digit would fit too easily.
SCALED_GAP = 6.0
_MAX_DOUBTFUL = 6
_PI_RANGE = (3.14, 22 / 7)
_GRAVITY = (9.8, 9.81)
_SILENT_SCALES = (1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9, 1e12, 1e-12)


@frozen()
class Inputs:
    """What the numbers and symbols of an expression are taken to be."""

    values: dict[Key, float] = field(default_factory=dict)
    ranges: dict[Key, Range] = field(default_factory=dict)
    units: dict[Key, Unit | None] = field(default_factory=dict)


@frozen()
class Reading:
    expr: Expr
    value: float
    reach: Range
    scale: float = 1.0
    radians: bool = False


def _rounded_terms(expr: Expr) -> list[Num]:
    """The terms of `1.2×10⁴ + 4.7×10⁴` are results that were cut to two digits."""
    if not isinstance(expr, Op) or expr.operator not in "+-":
        return []
    return [one for one in numbers(expr) if one.step > 1 and one.value >= 10 * one.step]


def rounding_of(expr: Expr, rounded: list[Num] | None = None) -> dict[Key, Range]:
    """How far each input may lie from its printed value. Short numbers are exact, unless they are `rounded`."""
    ranges: dict[Key, Range] = {}
    rounded = [*(rounded or ()), *_rounded_terms(expr)]
    for node in walk(expr):
        if isinstance(node, Sym) and node.name == PI:
            ranges[PI] = _PI_RANGE
        elif isinstance(node, Num) and node.printed:
            if node.upper:
                ranges[node] = (node.value, node.upper.value)
            elif _PI_RANGE[0] <= node.value <= _PI_RANGE[1]:
                ranges[node] = _PI_RANGE
            elif node.value in _GRAVITY:
                ranges[node] = _GRAVITY
            elif (node.step < 1 and significant_digits(node.printed) >= 3) or node in rounded:
                ranges[node] = (node.value - node.step / 2, node.value + node.step / 2)
    return ranges


def _angles_may_be_radians(expr: Expr, values: Mapping[Key, float]) -> bool:
    calls = [node for node in walk(expr) if isinstance(node, Call) and node.function in TRIGONOMETRIC | INVERSE]
    return bool(calls) and all(
        abs(evaluate(call.argument, values, radians=True) or 0) <= math.tau or call.function in INVERSE
        for call in calls
    )


def scaled_by(reading: Reading, scale: float) -> Reading:
    reach = (reading.reach[0] * scale, reading.reach[1] * scale)
    return Reading(reading.expr, reading.value * scale, reach, reading.scale * scale, reading.radians)


def converted(expr: Expr, inputs: Inputs, unit: Unit | None) -> list[float]:
    """The value in a unit, where the inputs' units lead to it."""
    return in_unit(expr, inputs.values, inputs.units, unit or Unit("", (ONE,)))


def ways_to_read(printed: list[Num]) -> list[dict[Key, float]]:
    """As they were taken; then each doubtful one in its other readings; then all of those together."""
    doubtful = [number for number in printed if number.others][:_MAX_DOUBTFUL]
    choices: list[dict[Key, float]] = [{}]
    choices += [{one: value} for one in doubtful for value, _ in one.others]
    choices += [{one: one.others[at][0] for one in doubtful} for at in (-1, 0)] if len(doubtful) > 1 else []
    return choices


def readings(member: Member, inputs: Inputs, unit: Unit | None) -> Iterator[Reading]:
    """The usual reading first; then other slashes, separators and angles; then changes of units."""
    plain: list[Reading] = []
    for expr in filter(None, (member.expr, *member.readings)):
        for choice in ways_to_read([number for number in numbers(expr) if number not in inputs.values]):
            values = inputs.values | choice
            ranges = {key: reach for key, reach in (rounding_of(expr) | inputs.ranges).items() if key not in choice}
            for radians in (False, True):
                if radians and not _angles_may_be_radians(expr, values):
                    continue
                value = evaluate(expr, values, radians=radians)
                if value is not None and (reach := spread(expr, values, ranges, radians=radians)):
                    plain.append(Reading(expr, value, reach, radians=radians))
                    yield plain[-1]
    for reading in plain[:1]:
        for value in converted(reading.expr, inputs, unit) if reading.value else ():
            slack = 1 + CONVERSION_SLACK * (not is_power_of(abs(value / reading.value), 10))
            scaled = scaled_by(reading, value / reading.value)
            yield Reading(
                scaled.expr, scaled.value, (min(scaled.reach) / slack, max(scaled.reach) * slack), scaled.scale
            )
    scales: tuple[float, ...] = (100.0, *_SILENT_SCALES) if unit and unit.text == "%" else _SILENT_SCALES
    top = member.expr
    if member.names and isinstance(top, Op) and top.operator == "^" and 0 < (root := evaluate(top.right) or 1) < 1:
        scales = (*scales, 1000**root, 1000**-root)  # Units that were converted under a root.
    yield from (scaled_by(reading, scale) for reading in plain[:3] for scale in scales)


def fitting(member: Member, inputs: Inputs, result: Num) -> Reading | None:
    for reading in readings(member, inputs, result.unit):
        if shows(result, reading.reach) and (
            reading.scale in (1, 100) or gap(result.value, reading.value) < SCALED_GAP
        ):
            return _in_the_units_given(reading, inputs, result) or reading
    return None


def _in_the_units_given(reading: Reading, inputs: Inputs, result: Num) -> Reading | None:
    """Bare numbers that come to 2113 make `2.113 mm` two thousand, unless their units make it two."""
    as_usual = replace(result, others=()) if result.others and result.unit and reading.value else None
    if as_usual is None or shows(as_usual, reading.reach):
        return None
    scaled = (scaled_by(reading, value / reading.value) for value in converted(reading.expr, inputs, result.unit))
    return next((one for one in scaled if shows(as_usual, one.reach)), None)
