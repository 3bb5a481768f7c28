"""An angle that was worked out in radians and is called degrees."""

from __future__ import annotations

import math

from auditor.checks.unit.constants import is_listed
from auditor.messages import message
from auditor.notation.evaluate import INVERSE
from auditor.notation.tree import PI, Call, Sym, walk
from auditor.suspicions.context import Context
from auditor.suspicions.model import Suspicion
from auditor.tracing.model import Step

_LEAST_DESIGN_ANGLE = 0.5


def radians_as_degrees(step: Step, _: Context) -> Suspicion | None:
    if step.result.unit is None or not step.result.unit.is_degrees:
        return None
    if step.outcome == "unchecked":
        return _as_radians(step, step.result.value) if _is_too_small_for_degrees(step) else None
    if _is_a_twist_in_radians(step):
        return _as_radians(step, step.expected or 0.0)
    if not (step.judgement.passes and step.target.number and step.reading and step.radians and step.scale == 1):
        return None
    inverse = any(isinstance(node, Call) and node.function in INVERSE for node in walk(step.reading))
    return _as_radians(step, step.expected or 0.0) if inverse else None


def _is_a_twist_in_radians(step: Step) -> bool:
    """T l/(G J) gives radians, unless its line has a constant that makes degrees of them."""
    twist = step.match.target if step.match else None
    if twist is None or twist.quantity != "twist" or twist.fixed_unit or not step.target.number:
        return False
    is_converted = any(is_listed("to_degrees", number) for number in step.source.printed_numbers)
    return step.kind == "numeric" and step.outcome == "holds" and step.scale == 1 and not (is_converted or step.departs)


def _is_too_small_for_degrees(step: Step) -> bool:
    """No lead angle or friction angle is a fraction of a degree."""
    expr = step.source.expr
    if not isinstance(expr, Call) or expr.function != "atan":
        return False
    of_a_thread = any(isinstance(node, Sym) and node.name in (PI, "μ") for node in walk(expr))
    return of_a_thread and 0 < step.result.value < _LEAST_DESIGN_ANGLE


def _as_radians(step: Step, radians: float) -> Suspicion:
    degrees = math.degrees(radians)
    said = message("findings.radians_as_degrees", stated=step.result.printed, expected=degrees)
    return Suspicion("unit", ("angle_in_radians",), said, step.where, step.result.printed, degrees, step)
