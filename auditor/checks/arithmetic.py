"""The printed numbers do not give the printed result."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.arithmetic.plain_results import mixes_unknown_units
from auditor.evidence import Evidence, named
from auditor.messages import Message, format_number, message
from auditor.notation.compare import gap
from auditor.notation.evaluate import evaluate
from auditor.notation.numbers import significant_digits
from auditor.notation.printing import readable
from auditor.notation.tree import Num, Op
from auditor.records import replace
from auditor.suspicions.causes import cause_of, digit_lost
from auditor.suspicions.context import Context, left_side
from auditor.suspicions.model import Suspicion
from auditor.tracing.judging.rearrangements import sides_of
from auditor.tracing.model import Step


def check(context: Context) -> Iterator[Suspicion]:
    for step in context.trace.steps:
        if step.kind == "conversion" or step.excused:
            continue
        if step.outcome in ("fails", "close"):
            close = step.outcome == "close"
            doubts = named(
                within_tolerance=close,
                inputs_inferred=not step.certain and not close,
                rests_on_a_slip=_holds_once_mended(step),
                unknown_unit=not close and step.source.expr and mixes_unknown_units(step.source.expr, step.result),
            )
            yield _flag(step, ("sum_fails", *doubts), context)
        elif _has_a_stray_minus(step):
            yield _flag(step, ("stray_minus",), context)


def _holds_once_mended(step: Step) -> bool:
    """With no numbers shown, a result may follow from the right value of a misprinted one."""
    looked_up = {one.key: one.value for one in step.inputs if isinstance(one.key, str)}
    right = {
        name: value.unrounded
        for name, value in looked_up.items()
        if value.step and value.step.outcome == "fails" and value.unrounded
    }
    values: dict[Num | str, float] = {name: right.get(name, value.amount) for name, value in looked_up.items()}
    amount = evaluate(step.reading, values, radians=step.radians) if right and step.reading else None
    return amount is not None and gap(step.result.value, amount * step.scale) < 1


def _has_a_stray_minus(step: Step) -> bool:
    """A minus that is dropped gives a magnitude. One that appears in a difference contradicts it."""
    is_sum = isinstance(step.reading, Op) and step.reading.operator in "+-"
    return (
        (step.kind == "numeric" or (step.kind == "lookup" and not step.inherited and not step.premise))
        and all(one.value.amount > 0 for one in step.inputs if step.kind == "lookup")
        and is_sum
        and step.target.amount < 0 < (step.expected or 0)
        and "(" not in step.chain.after[:3]
    )


def _flag(step: Step, evidence: Evidence, context: Context) -> Suspicion:
    related = [(step.premise.where, message("findings.equation_here"))] if step.premise else []
    related += [context.taken_as(one.value) for one in step.inputs if step.kind == "lookup"]
    wrong_result = Suspicion(
        "arithmetic",
        evidence,
        _message(step, context),
        step.where,
        step.result.printed,
        step.expected,
        step,
        origin=step,
        related=tuple(related),
        corrected=_corrected(step, context),
        cause=cause_of(step, context),
    )
    if not step.reading or not (misprint := digit_lost(step)):
        return wrong_result
    number, meant = misprint
    mended = context.show(step.reading, {number: meant.value})
    return replace(
        wrong_result,
        cause=message("findings.digit_lost", printed=context.printed(number), meant=context.printed(meant)),
        corrected=f"{left_side(step)}{mended} = {context.printed(step.result)}",
        origin=None,  # The result is right, so nothing follows from it.
        right_result=step.target.amount,
    )


def _corrected(step: Step, context: Context) -> str | None:
    if step.expected is None or step.target.expr is None:
        return None
    if step.target.number and step.reading:
        return f"{left_side(step)}{context.show(step.reading)} = {context.computed(step.expected, step.result)}"
    return left_side(step) + context.show(step.target.expr, {step.result: step.expected})


def _message(step: Step, context: Context) -> Message:
    stated = "−" * (step.target.amount < 0) + context.printed(step.result, with_unit=False)
    sign = -1 if step.kind == "equation" and step.target.amount < 0 else 1
    digits = max(5, significant_digits(step.result.printed) + 1)
    expected = format_number(sign * (step.expected or 0.0), context.speaker.decimal_mark, digits)
    if step.premise and step.kind == "lookup":
        sign = -1 if (step.expected or 0.0) < 0 < step.target.amount else 1  # A size is given without its sign.
        expected = format_number(sign * (step.expected or 0.0), context.speaker.decimal_mark, digits)
        return message("findings.solved", equation=readable(step.source.text), expected=expected, stated=stated)
    sides = sides_of(step.premise) if step.premise else None
    if sides:
        equation = f"{readable(sides[0].text)} {sides[1].relation} {readable(sides[1].text)}"
        return message("findings.solved", equation=equation, expected=expected, stated=stated)
    source = context.show(step.reading or step.source.expr or step.result)
    if step.kind == "coefficient":
        return message("findings.solved", equation=source, expected=expected, stated=stated)
    if step.target.number is None and step.target.expr and step.source.expr:
        mine, theirs = evaluate(step.source.expr) or 0.0, evaluate(step.target.expr) or 0.0
        return message(
            "findings.unequal", source=source, mine=mine, target=context.show(step.target.expr), theirs=theirs
        )
    return message("findings.arithmetic", source=source, expected=expected, stated=stated)
