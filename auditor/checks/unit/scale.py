"""A result that is right as a number, but not in the unit that it is given: N·m put in beside mm, or rpm for rad/s."""

from __future__ import annotations

import math
from itertools import combinations

from auditor.arithmetic.readings import Key
from auditor.checks.unit.constants import rests_of, torque_by_constant, torque_unit_of
from auditor.checks.unit.inputs import Worked, is_as_printed, is_pi, working_of
from auditor.messages import Message, message
from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import evaluate, in_unit
from auditor.notation.tree import Expr, Num, Op, Sym, numbers, walk
from auditor.notation.units import NONE, ONE, Unit, dimension_name, parse_unit
from auditor.records import replace
from auditor.suspicions.causes import miscopied
from auditor.suspicions.context import Context
from auditor.suspicions.model import Suspicion
from auditor.tracing.formulas import subject_of
from auditor.tracing.model import Step
from auditor.vocabulary import vocabulary

_SAME_NUMBER = 5.0
"""In percent. Wide enough for g taken as 10, and for either horsepower."""
_MAX_DOUBTFUL_CONSTANTS = 3
_SECONDS_IN_A_MINUTE = 60


def wrong_scale(step: Step, context: Context) -> Suspicion | None:
    if not (step.judgement.passes and step.target.number and step.reading and step.expected):
        return None
    if step.kind not in ("numeric", "lookup") or step.departs is not None or step.radians:
        return None
    # A number that was only found to fit an earlier formula may do so by chance.
    if any(one.doubt for one in step.inputs) or (step.kind == "lookup" and step.inherited):
        return None
    unit = step.result.unit
    if unit is None:
        return _wrong_root(step, context)
    if unit.counts or unit.text == "%":
        return None
    worked = working_of(step, context.ledger)
    if not worked.complete or not is_as_printed(step, worked):
        return _per_minute_after_sixty(step, unit) or _of_another_system(step, unit, context)
    # A temperature is a level or a difference, and a pure number such as an angle or a life has no scale to go by.
    if any(one.meanings[0].dimension.temperature for one in (unit, *worked.carried.values())):
        return None
    if unit.meanings[0].dimension == NONE:
        return None
    loosely = _results(worked, worked.carried, unit)
    if not loosely or any(gap(step.expected, value) < _SAME_NUMBER for value in loosely):
        return _revolutions_for_radians(step, worked, unit, context) if loosely else None
    if _converts_unseen(worked, unit, step.expected):
        return None
    right = (_in_radians(worked, unit) if _needs_radians(step, worked) else loosely)[0]
    said = _scale_message(worked, context.computed(right, step.result), context.printed(step.result))
    return _suspicion(step, "scale_of_constant" if worked.converters else "scale_of_inputs", said, right, context)


def _scale_message(worked: Worked, expected: str, stated: str) -> Message:
    given = ", ".join(dict.fromkeys(one.text for one in worked.carried.values() if one.text))
    return message("findings.scale_of" if given else "findings.scale", units=given, expected=expected, stated=stated)


def _wrong_root(step: Step, context: Context) -> Suspicion | None:
    """`d³ = … = 15.28` has no unit until `d = 2.48 mm` gives it one."""
    subject = subject_of(step.chain)
    if subject is None or subject[1] <= 1 or not step.expected:
        return None
    name, power = subject[0].name, subject[1]
    later = (value for value in context.ledger.values if value.name == name and value.where > step.where)
    root, worked = next(later, None), working_of(step, context.ledger)
    if root is None or root.unit is None or gap(root.amount, abs(step.expected) ** (1 / power)) > _SAME_NUMBER:
        return None
    raised = Unit("", tuple(ONE.times(meaning, power) for meaning in root.unit.meanings))
    results = _results(worked, worked.carried, raised) if worked.complete and is_as_printed(step, worked) else []
    if not results or any(gap(step.expected, value) < _SAME_NUMBER for value in results):
        return None
    if _converts_unseen(worked, raised, step.expected):
        return None
    right = abs(results[0]) ** (1 / power)
    said = _scale_message(worked, context.computed(right, root), context.amount(root))
    found = _suspicion(step, "scale_of_inputs", said, results[0], context)
    return replace(found, where=root.where, stated=root.number.printed, expected=right, cause=None)


def _suspicion(step: Step, evidence: str, said: Message, right: float, context: Context) -> Suspicion:
    return Suspicion(
        "unit",
        (evidence,),
        said,
        step.where,
        step.result.printed,
        right,
        step,
        origin=step,
        right_result=right,
        related=tuple(context.taken_as(one.value) for one in step.inputs if one.symbol and one.value.unit),
        cause=miscopied(step.result, right),
    )


def _results(worked: Worked, units: dict[Key, Unit], wanted: Unit) -> list[float]:
    """What the step comes to in a unit, the likeliest first. A constant that only converts counts as one."""
    doubtful = worked.perhaps_converters[:_MAX_DOUBTFUL_CONSTANTS]
    if worked.has_pi:  # Then the π is what turns revolutions into radians.
        units = {key: _counting_turns(unit) for key, unit in units.items()}
    known: dict[Key, Unit | None] = {**worked.units, **units}
    found = []
    for size in range(len(doubtful), -1, -1):
        for dropped in combinations(doubtful, size):
            values = worked.values | dict.fromkeys(worked.converters, 1.0)
            values |= {number: (rests_of(number) or [1.0])[0] for number in dropped}
            found += in_unit(worked.expr, values, known, wanted)
    return [value for value in found if value]


def _converts_unseen(worked: Worked, wanted: Unit, amount: float) -> bool:
    """Whether the change of units that seems to be missing is folded into a constant: the 40 of `p π D²/40` in bar."""
    for number in (*worked.plain, *worked.perhaps_converters)[:_MAX_DOUBTFUL_CONSTANTS]:
        others = [other for other in worked.perhaps_converters if other is not number]
        for rest in rests_of(number) if not _is_mere_geometry(number) else ():
            unfolded = replace(worked, values=worked.values | {number: rest}, perhaps_converters=others)
            if any(gap(amount, value) < _SAME_NUMBER for value in _results(unfolded, worked.carried, wanted)):
                return True
    return False


def _is_mere_geometry(number: Num) -> bool:
    return is_pi(number) or is_power_of(number.value, 2)


def _counting_turns(unit: Unit) -> Unit:
    meanings = unit.meanings
    turns = len(meanings) == 2 and math.isclose(meanings[0].scale, math.tau * meanings[1].scale)
    return replace(unit, meanings=meanings[::-1]) if turns else unit


def _in_radians(worked: Worked, wanted: Unit) -> list[float]:
    def angular(unit: Unit) -> Unit:
        return replace(unit, meanings=unit.in_radians or unit.meanings)

    return _results(worked, {key: angular(unit) for key, unit in worked.carried.items()}, angular(wanted))


def _kind(unit: Unit | None) -> str | None:
    return dimension_name(unit.meanings[0].dimension) if unit else None


def _needs_radians(step: Step, worked: Worked) -> bool:
    """P = T ω, v = ω r and ω² r do. A feed, a chain's speed and a pump's delivery go by the revolution."""
    carried = worked.carried
    speeds = [key for key, unit in carried.items() if unit.in_radians and _kind(unit) == "rotational_speed"]
    if not speeds or worked.has_pi:
        return False
    if any(map(torque_unit_of, worked.converters)):
        return True
    known, result = vocabulary().quantities, _kind(step.result.unit)
    named = {(_kind(unit), worked.names.get(key, "")[:1]) for key, unit in carried.items()}
    kinds = {kind for kind, _ in named}
    squared = any(
        isinstance(node, Op) and node.operator == "^" and evaluate(node.right) == 2 and _holds(node.left, speeds)
        for node in walk(worked.expr)
    )
    head = step.chain.head.name[0] if step.chain.head else ""
    torques = known["torque"].letters + "M"
    return (
        (squared and result in ("force", "acceleration", "moment", "stress"))
        or (result == "moment" and "power" in kinds and bool(head) and head in torques)
        or (result == "power" and any(("moment", letter) in named for letter in torques))
        or (result == "velocity" and any(("length", letter) in named for letter in known["radius"].letters))
        or (result != "rotational_speed" and any(worked.names.get(key, "").startswith("ω") for key in speeds))
    )


def _holds(expr: Expr, keys: list[Key]) -> bool:
    return any((node.name if isinstance(node, Sym) else node) in keys for node in walk(expr))


def _revolutions_for_radians(step: Step, worked: Worked, unit: Unit, context: Context) -> Suspicion | None:
    strictly = _in_radians(worked, unit) if _needs_radians(step, worked) else []
    if not strictly or any(gap(step.expected or 0, value) < _SAME_NUMBER for value in strictly):
        return None
    right = context.computed(strictly[0], step.result)
    said = message("findings.revolutions", expected=right, stated=context.printed(step.result))
    return _suspicion(step, "revolutions_for_radians", said, strictly[0], context)


def _per_minute_after_sixty(step: Step, unit: Unit) -> Suspicion | None:
    """π d n/60 is a speed per second, whatever d and n are."""
    expr, minute = step.reading, parse_unit("m/min")
    if not isinstance(expr, Op) or expr.operator != "/" or minute is None:
        return None
    if not unit.same(minute) or step.scale != 1 or not Worked(expr.left).has_pi or not _is_a_product(expr.right):
        return None
    if not any(one.value in (_SECONDS_IN_A_MINUTE, 1000 * _SECONDS_IN_A_MINUTE) for one in numbers(expr.right)):
        return None
    if sum(1 for one in numbers(expr.right) if one.value != 1000) > 1:
        return None
    said = message("findings.per_second", stated=step.result.printed, unit=unit.text)
    right = (step.expected or 0.0) * _SECONDS_IN_A_MINUTE
    return Suspicion("unit", ("divided_by_sixty",), said, step.where, step.result.printed, right, step)


def _of_another_system(step: Step, unit: Unit, context: Context) -> Suspicion | None:
    """9,74 × 10⁵ gives kg·mm, and no power of ten makes that N·mm."""
    constant, gives = torque_by_constant(step) or (None, None)
    factors = gives.factors_to(unit) if gives and step.scale == 1 else []
    if constant is None or gives is None or not factors or any(is_power_of(factor, 10) for factor in factors):
        return None
    system = gives.text.partition("·")[0]
    said = message("findings.constant", constant=context.printed(constant), system=system, unit=unit.text)
    return Suspicion("unit", ("scale_of_constant",), said, step.where, step.result.printed, step=step)


def _is_a_product(expr: Expr) -> bool:
    return all(isinstance(node, Num) or (isinstance(node, Op) and node.operator == "*") for node in walk(expr))
