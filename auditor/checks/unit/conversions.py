"""One quantity in two units that do not agree."""

from __future__ import annotations

import math

from auditor.evidence import Evidence, named
from auditor.messages import message
from auditor.notation.compare import gap, is_power_of
from auditor.notation.printing import readable
from auditor.notation.tree import Num, Op
from auditor.notation.units import NONE, Dimension, Unit, dimension_name, parse_unit
from auditor.records import replace
from auditor.suspicions.causes import miscopied
from auditor.suspicions.context import Context, left_side
from auditor.suspicions.model import Suspicion
from auditor.tracing.ledger import before
from auditor.tracing.model import Step
from auditor.vocabulary import terms_of, vocabulary

_DAY = 24 * 3600
_VALUES_BACK = 3
_INVERSE = 2.0
"""In percent."""
_SAME_NUMBER = 5.0
"""In percent. Wide enough for g taken as 10."""


def wrong_conversion(step: Step, context: Context) -> Suspicion | None:
    if step.judgement.reason == "unlike_units":
        return _wrong_slash(step) or _lost_factor(step, context)
    if step.kind != "conversion" or step.outcome not in ("fails", "close") or step.excused:
        return None
    number, expected = step.source.number or step.result, step.expected or 0.0
    source = readable(step.source.text) if number.unit and number.unit.in_parts else context.printed(number)
    seen = ("conversion_fails", *named(within_tolerance=step.outcome == "close", working_time=_is_working_time(step)))
    return replace(_should_be(expected, source, step, seen, context), cause=miscopied(step.result, expected))


def _should_be(expected: float, source: str, step: Step, seen: Evidence, context: Context) -> Suspicion:
    right = context.computed(expected, step.result)
    said = message("findings.conversion", source=source, expected=right, stated=context.printed(step.result))
    corrected = f"{left_side(step)}{source} = {right}"
    return Suspicion(
        "unit", seen, said, step.where, step.result.printed, expected, step, origin=step, corrected=corrected
    )


def misapplied_factor(step: Step, context: Context) -> Suspicion | None:
    """`3 / 0,735 = 4,08 kW` of a power that was found in PS, or `5000/10 = 500 cm²` of an area in mm²."""
    line, unit = step.reading, step.result.unit
    if not isinstance(line, Op) or line.operator not in "*/" or not step.judgement.passes or step.formula or not unit:
        return None
    amount, factor = line.left, line.right
    if not isinstance(amount, Num) or not isinstance(factor, Num) or not amount.value or factor.unit:
        return None
    traced = (one.value for one in step.inputs if one.key is amount and one.factor == 1)
    earlier = (*traced, *before(context.ledger.values, step.source.where, _VALUES_BACK))
    known = next((one for one in earlier if one.amount == amount.value and one.unit), None)
    head = step.chain.head
    same_quantity = known is not None and (head is None or head.name[0] == known.name[:1])
    own = amount.unit or (known.unit if known and same_quantity else None)
    factors = own.factors_to(unit) if own else []
    applied = step.result.value / amount.value
    if not own or not factors or any(gap(applied, one) < _SAME_NUMBER for one in (1.0, *factors)):
        return None
    right = next((one for one in factors if gap(applied * one, 1.0) < _INVERSE), None)
    if right is None and is_power_of(factor.value, 10) and is_power_of(factors[0], 10) and factors[0] != 1:
        right = factors[0]
    if right is None:
        return None
    return _should_be(amount.value * right, f"{amount.printed} {own.text}", step, ("factor_misapplied",), context)


def _is_working_time(step: Step) -> bool:
    """A life of 20 000 hours is more years than the clock says, if the machine rests at night."""
    source, result = step.source.number, step.result
    if source is None or source.unit is None or result.unit is None or not step.expected:
        return False
    one, other = source.unit.meanings[0], result.unit.meanings[0]
    if one.dimension != Dimension(time=1) or max(one.scale, other.scale) < _DAY:
        return False
    rests = (result.value > abs(step.expected)) == (other.scale > one.scale)
    head = step.chain.head
    if head is None:
        return rests
    return rests and (
        head.name[0] in vocabulary().quantities["length"].letters or "life" in terms_of(step.chain.before).quantities
    )


def as_product(unit: Unit) -> Unit | None:
    """N/m is often typed for N·m."""
    return parse_unit(unit.text.replace("/", "·")) if unit.text.count("/") == 1 else None


def _wrong_slash(step: Step) -> Suspicion | None:
    source, unit = step.source.number, step.result.unit
    product = as_product(unit) if unit else None
    if source is None or source.unit is None or unit is None or product is None:
        return None
    if not any(
        gap(step.result.value, source.value * factor) < _SAME_NUMBER for factor in source.unit.factors_to(product)
    ):
        return None
    said = message("findings.slash", unit=unit.text, meant=product.text)
    return Suspicion("unit", ("quotient_for_product",), said, step.where, step.result.printed, step=step)


def _lost_factor(step: Step, context: Context) -> Suspicion | None:
    """In `314 mm² = 0.000314 m` the number is converted, and the unit has lost a length on the way."""
    source, result = step.source.number, step.result
    if source is None or source.unit is None or result.unit is None or not source.value:
        return None
    ratio = result.value / source.value
    if not is_power_of(ratio, 10, _SAME_NUMBER / 1000) or math.isclose(ratio, 1, rel_tol=0.5):
        return None
    own = source.unit.meanings[0].dimension
    kind, left = dimension_name(own), own.times(result.unit.meanings[0].dimension, -1)
    if kind is None or not left.length or left != Dimension(length=left.length) or NONE in (own, own.times(left, -1)):
        return None
    name = context.printed(source)
    said = message("findings.no_conversion", source=name, kind=message(f"findings.kind_{kind}"), unit=result.unit.text)
    return Suspicion("unit", ("converted_to_another_dimension",), said, step.where, result.printed, step=step)
