"""The value of an expression, as a number or as the range that rounding allows."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import islice, product

from auditor.notation.tree import PI, Call, Expr, Neg, Num, Op, Sym, walk
from auditor.notation.units import ONE, Measure, Unit

Range = tuple[float, float]
Values = Mapping[Num | str, float]
"""Values for symbols, by name, and for numbers that are to be replaced."""

TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
INVERSE = frozenset({"asin", "acos", "atan"})
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "cot": lambda angle: 1 / math.tan(angle),
    "sec": lambda angle: 1 / math.cos(angle),
    "csc": lambda angle: 1 / math.sin(angle),
    "log": math.log10,
    "ln": math.log,
    "abs": abs,
} | {name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "ceil", "floor")}
_NO_VALUES: Values = {}
_MAX_MEANINGS = 16


def evaluate(expr: Expr, values: Values = _NO_VALUES, *, radians: bool = False) -> float | None:
    """None where a symbol has no value or the sum has no answer. Units are ignored, but for % and angles."""
    try:
        result = _value(expr, values, radians)
    except (ArithmeticError, ValueError, KeyError):
        return None
    return result if math.isfinite(result) else None


def _value(expr: Expr, values: Values, radians: bool) -> float:
    if type(expr) is Num:
        value = values.get(expr, expr.value)
        return value / 100 if expr.unit and expr.unit.text == "%" else value
    if type(expr) is Op:
        left, right = _value(expr.left, values, radians), _value(expr.right, values, radians)
        if expr.operator == "*":
            return left * right
        if expr.operator == "/":
            return left / right
        if expr.operator == "^":
            return math.pow(left, right)
        return left + right if expr.operator == "+" else left - right
    if isinstance(expr, Sym):
        if expr.name in values:
            return values[expr.name]
        return {PI: math.pi}[expr.name]
    if isinstance(expr, Neg):
        return -_value(expr.operand, values, radians)
    argument = _value(expr.argument, values, radians)
    if expr.function in TRIGONOMETRIC and not _in_radians(expr.argument, radians):
        argument = math.radians(argument)
    result = _FUNCTIONS[expr.function](argument)
    return math.degrees(result) if expr.function in INVERSE and not radians else result


def _in_radians(angle: Expr, default: bool) -> bool:
    units = [node.unit for node in walk(angle) if isinstance(node, Num) and node.unit]
    return units[0].meanings[0].scale == 1 if units else default


def spread(expr: Expr, values: Values, ranges: Mapping[Num | str, Range], *, radians: bool = False) -> Range | None:
    """The least and greatest value when each input may lie anywhere in its range.

    The ranges are narrow, so each input's effect is measured alone and the effects are added.
    """
    middle = evaluate(expr, values, radians=radians)
    if middle is None:
        return None
    low = high = middle
    for key, ends in ranges.items():
        moved = [evaluate(expr, {**values, key: end}, radians=radians) for end in ends]
        shifts = [value - middle for value in moved if value is not None]
        low += min([0.0, *shifts])
        high += max([0.0, *shifts])
    return low, high


def measures(expr: Expr, units: Mapping[Num | str, Unit | None]) -> list[Measure]:
    """The dimensions that an expression can have, each with the scale of its units to SI.

    Empty where a symbol's unit is not in `units`, or where unlike things are added. A term with no
    unit takes that of the others, and the scale of a sum is that of its first term with one.
    """
    if isinstance(expr, (Num, Sym)):
        key = expr if isinstance(expr, Num) else expr.name
        if isinstance(expr, Sym) and key != PI and key not in units:
            return []
        unit = units.get(key) or (expr.unit if isinstance(expr, Num) else None)
        return list(unit.meanings) if unit and unit.text != "%" else [ONE]
    if isinstance(expr, Neg):
        return measures(expr.operand, units)
    if isinstance(expr, Call):
        return measures(expr.argument, units) if expr.function == "abs" else [ONE]
    left = measures(expr.left, units)
    if expr.operator == "^":
        power = evaluate(expr.right)
        if power is None or abs(power) > 10:
            return left if left == [ONE] else []
        return _distinct([ONE.times(base, power) for base in left])
    right = measures(expr.right, units)
    if expr.operator in "*/":
        return _distinct([a.times(b, 1 if expr.operator == "*" else -1) for a, b in product(left, right)])
    if [ONE] in (left, right) and left and right:
        return right if left == [ONE] else left
    return [a for a in left if any(a.dimension == b.dimension for b in right)]


def _distinct(found: list[Measure]) -> list[Measure]:
    sane = [measure for measure in found if 1e-60 < measure.scale < 1e60]
    return list(dict.fromkeys(sane))[:_MAX_MEANINGS]


def in_unit(expr: Expr, values: Values, units: Mapping[Num | str, Unit | None], wanted: Unit) -> list[float]:
    """The value in a unit, once for each meaning of the inputs' units that leads to its dimension."""
    carriers: dict[Num | str, tuple[float, Unit]] = {}
    nodes = walk(expr)
    for node in nodes:
        if isinstance(node, Num) and (unit := units.get(node) or node.unit):
            carriers[node] = (values.get(node, node.value), unit)
        elif isinstance(node, Sym) and node.name in values and (unit := units.get(node.name)):
            carriers[node.name] = (values[node.name], unit)
    if not carriers:
        return []
    # The functions take degrees as they are.
    has_function = Call in map(type, nodes)
    carriers = {
        key: (value, unit)
        for key, (value, unit) in carriers.items()
        if unit.text != "%" and not (has_function and unit.is_degrees)
    }
    kinds = list(dict.fromkeys(unit.meanings for _, unit in carriers.values()))
    known = dict.fromkeys(node.name for node in nodes if isinstance(node, Sym)) | dict(units)
    found = []
    for chosen in islice(product(*kinds), _MAX_MEANINGS) if carriers else ():
        meaning = dict(zip(kinds, chosen, strict=True))
        fixed = {key: Unit("", (meaning[unit.meanings],)) for key, (_, unit) in carriers.items()}
        dimensions = {measure.dimension for measure in measures(expr, known | fixed)}
        targets = [target for target in wanted.meanings if target.dimension in dimensions]
        if not targets:
            continue
        scaled = {key: value * meaning[unit.meanings].scale for key, (value, unit) in carriers.items()}
        if (value := evaluate(expr, {**values, **scaled})) is not None:
            found += [value if has_function and wanted.is_degrees else value / target.scale for target in targets]
    return found
