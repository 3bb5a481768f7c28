"""Bare numbers that are there to convert units: the [constants] of rules/units.toml."""

from __future__ import annotations

import math
from functools import cache
from typing import Any

from auditor.data import shared_rules
from auditor.notation.compare import is_power_of
from auditor.notation.tree import Expr, Num, Op, numbers
from auditor.notation.units import Unit, parse_unit
from auditor.tracing.model import Step
from auditor.vocabulary import vocabulary

_SAME_CONSTANT = 0.001
_ROUNDED = 0.004
_SIMPLE = [two * pi for pi in (1, math.pi, 1 / math.pi) for two in (1, 1 / 2, 2, 1 / 4, 4)]
_FACTORS_OF_A_TORQUE = (2, 3)


@cache
def _constants() -> dict[str, Any]:
    found: dict[str, Any] = shared_rules("units.toml")["constants"]
    return found


def is_listed(kind: str, number: Num) -> bool:
    return any(math.isclose(number.value, known, rel_tol=_SAME_CONSTANT) for known in _constants()[kind])


def rests_of(number: Num) -> list[float]:
    """What may be left of a constant once the change of units in it is taken out, the simplest first."""
    factors = _constants()["folded"]
    return [
        rest
        for rest in _SIMPLE
        if any(is_power_of(number.value / rest * factor**sign, 10, _ROUNDED) for factor in factors for sign in (1, -1))
    ]


def torque_unit_of(number: Num) -> Unit | None:
    """The unit of torque that a constant such as 9550 gives, but for a power of ten."""
    for entry in _constants()["for_torque"]:
        if is_power_of(number.value / entry["value"], 10, _SAME_CONSTANT):
            return parse_unit(entry["gives"])
    return None


def torque_by_constant(step: Step) -> tuple[Num, Unit] | None:
    """The constant of a line such as `T = 9550 × 3/960`, and the unit that it gives, whatever the inputs are."""
    head = step.chain.head
    if head is None or head.name[0] not in vocabulary().quantities["torque"].letters + "M" or step.reading is None:
        return None
    above, below = _sides(step.reading)
    if len(above) not in _FACTORS_OF_A_TORQUE or len(below) != 1 or not isinstance(first := above[0], Num):
        return None
    if first.unit or any(one.key is first for one in step.inputs):
        return None
    if any(is_listed("converting", number) for number in numbers(step.reading)):
        return None
    written = step.formula and step.formula.expr and any(one.value == first.value for one in numbers(step.formula.expr))
    unit = torque_unit_of(first) if written or (step.formula is None and first.value > 1000) else None
    return (first, unit) if unit else None


def _sides(expr: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors above and below the line."""
    if not isinstance(expr, Op) or expr.operator not in "*/":
        return [expr], []
    (above, below), other = _sides(expr.left), _sides(expr.right)
    top, bottom = other if expr.operator == "*" else other[::-1]
    return above + top, below + bottom
