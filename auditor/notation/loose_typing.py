"""What people mean where they type maths loosely."""

from __future__ import annotations

from collections.abc import Callable

from auditor.notation.evaluate import evaluate
from auditor.notation.tree import Expr, Neg, Num, Op, swapped, walk
from auditor.records import replace

_LARGEST_EXPONENT = 30
_USUAL_DENOMINATORS = (2, 3, 4, 8, 16, 32, 64)


def loose_readings(expr: Expr) -> list[Expr]:
    """`800 + 15 %` as 15 % more, `-30²` as the square of −30, and `200.10⁻³` as 200 × 10⁻³."""
    rewrites = (_as_a_surcharge, _as_a_negative_base, _as_a_power_of_ten, _as_a_power_of_nought)
    found = (_rewritten(expr, rewrite) for rewrite in rewrites)
    return [reading for reading in found if reading is not expr]


def as_a_share_of_its_unit(expr: Expr) -> Expr | None:
    """`1/2 hp` and `3/4"` are so much of the unit, and not so much for each."""
    if not (isinstance(expr, Op) and expr.operator == "/"):
        return None
    top, bottom = expr.left, expr.right
    if not (isinstance(top, Num) and isinstance(bottom, Num) and bottom.unit) or top.unit:
        return None
    is_a_share = top.printed.isdigit() and top.value < bottom.value and bottom.value in _USUAL_DENOMINATORS
    return Op("*", Op("/", top, replace(bottom, unit=None)), Num(1.0, unit=bottom.unit)) if is_a_share else None


def _rewritten(expr: Expr, rewrite: Callable[[Expr], Expr | None]) -> Expr:
    for node in walk(expr):
        if meant := rewrite(node):
            expr = swapped(expr, node, meant)
    return expr


def _is_percent(node: Expr) -> bool:
    return isinstance(node, Num) and node.unit is not None and node.unit.text == "%"


def _as_a_surcharge(node: Expr) -> Expr | None:
    if (
        isinstance(node, Op)
        and node.operator in "+-"
        and _is_percent(node.right)
        and not any(map(_is_percent, walk(node.left)))
    ):
        return Op("*", node.left, Op(node.operator, Num(1.0), node.right))
    return None


def _as_a_negative_base(node: Expr) -> Expr | None:
    power = node.operand if isinstance(node, Neg) else None
    if isinstance(power, Op) and power.operator == "^" and isinstance(power.left, Num):
        return Op("^", Neg(power.left), power.right)
    return None


def _as_a_power_of_ten(node: Expr) -> Expr | None:
    if not (isinstance(node, Op) and node.operator == "^" and isinstance(node.left, Num)):
        return None
    whole, _, decimals = node.left.printed.partition(".")
    exponent = evaluate(node.right) if decimals == "10" and whole.isdigit() else None
    if exponent is None or not exponent.is_integer() or abs(exponent) > _LARGEST_EXPONENT:
        return None
    return Num(int(whole) * 10.0**exponent, whole, 10.0**exponent, where=node.left.where)


def _as_a_power_of_nought(node: Expr) -> Expr | None:
    """In an empirical product of powers, `0,5^0,75 × 91°` has a raised 0 and no degrees."""
    if not (isinstance(node, Op) and node.operator == "*" and isinstance(last := node.right, Num)):
        return None
    if last.unit is None or not last.unit.is_degrees:
        return None
    exponents = (one.right for one in walk(node.left) if isinstance(one, Op) and one.operator == "^")
    is_empirical = any(isinstance(one, Num) and one.printed and not one.value.is_integer() for one in exponents)
    return Op("*", node.left, Op("^", replace(last, unit=None), Num(0.0))) if is_empirical else None
