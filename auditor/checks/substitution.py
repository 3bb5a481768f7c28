"""A number put into a formula is not the value that the quantity has, or the numeric line departs from its formula."""

from __future__ import annotations

from collections.abc import Iterator

import regex

from auditor.evidence import named
from auditor.messages import Message, message
from auditor.notation.evaluate import evaluate
from auditor.notation.printing import readable
from auditor.notation.tree import Num, Op
from auditor.records import replace
from auditor.suspicions.causes import miscopied
from auditor.suspicions.context import Context, left_side, name_for
from auditor.suspicions.model import Suspicion
from auditor.tracing.judging.numeric_lines import right_inputs
from auditor.tracing.ledger import before
from auditor.tracing.model import Input, Step

_MINUS = regex.compile(r"(?:^|[\t(:=] ?|\D )-$")


def check(context: Context) -> Iterator[Suspicion]:
    for step in context.trace.steps:
        doubted = [one for one in (*step.inputs, *step.faint_doubts) if one.doubt]
        found = [_wrong_input(step, one, one.key, context) for one in doubted if isinstance(one.key, Num)]
        if len(found) == 2 and _have_changed_places(*doubted):
            found = [
                replace(found[0], cause=message("textbook.slip_exchanged"), related=found[0].related + found[1].related)
            ]
        yield from found
        if dropped := _signs_dropped(step, context):
            yield dropped
        if step.departs is not None and step.formula:
            key = "findings.departs_in_print" if step.excused else "findings.departs"
            said = message(key, formula=readable(step.formula.text), amount=step.departs)
            related = ((step.formula.where, message("findings.formula_here")),)
            yield Suspicion(
                "substitution",
                ("departs_from_formula", *named(sign_may_be_in_value=step.by_convention)),
                said,
                step.where,
                step.result.printed,
                step.departs,
                step,
                step,
                related=related,
                cause=message(f"textbook.slip_{step.slip}") if step.slip else None,
            )


def _have_changed_places(one: Input, other: Input) -> bool:
    """A ratio that is entered upside down is one fault."""
    return one.taken_from is other.value and other.taken_from is one.value


def _signs_dropped(step: Step, context: Context) -> Suspicion | None:
    """`12 − 20 = 8` after readings of −12 and −20: the line gives −8, and only the signed readings give 8."""
    line = step.reading
    if step.outcome != "holds" or not (step.expected or 0) < 0 < step.target.amount or step.departs is not None:
        return None
    if not (isinstance(line, Op) and line.operator == "-" and isinstance(line.left, Num)):
        return None
    if not isinstance(line.right, Num) or not all(_was_negative(one, context) for one in (line.left, line.right)):
        return None
    first, second = context.printed(line.left), context.printed(line.right)
    return Suspicion(
        "substitution",
        ("signs_dropped",),
        message("findings.signs_dropped", first=first, second=second),
        line.left.where,
        line.left.printed,
        step=step,
        corrected=f"{left_side(step)}−{first} − (−{second}) = {context.printed(step.result)}",
    )


def _was_negative(number: Num, context: Context) -> bool:
    """Whether the last time that the report stated this number, in this unit, it had a minus."""
    ledger = context.ledger
    stated = [*before(ledger.loose_numbers, number.where), *(one.number for one in before(ledger.values, number.where))]
    same = (one for one in stated if one.value == number.value and one.unit == number.unit)
    line, start, _ = max((one.where for one in same), default=number.where)
    text = context.statements.document.lines[line].text
    return (line, start) != number.where[:2] and bool(_MINUS.search(text[max(start - 3, 0) : start]))


def _wrong_input(step: Step, one: Input, number: Num, context: Context) -> Suspicion:
    value, right = one.value, abs(one.value.amount) * one.factor
    name = (
        readable(one.symbol.printed)
        if one.symbol
        else name_for(value) or context.speaker.say("findings.earlier_result")
    )
    return Suspicion(
        "substitution",
        one.doubt,
        message("findings.substituted", name=name, amount=context.amount(value), stated=context.printed(number)),
        number.where,
        number.printed,
        right,
        step,
        origin=number,
        related=(context.stated_here(value, name),),
        corrected=_corrected(step, right_inputs(step) | {number: right}, context),
        cause=miscopied(number, right) or _cause(step, one, number, name),
        root=(value, number.value),
    )


def _cause(step: Step, one: Input, number: Num, name: str) -> Message | None:
    source = one.taken_from
    if step.excused:
        return message("findings.misprint")
    if source and source.name == one.value.name:
        return message("findings.earlier_value", name=name)
    if source and (source.name or source.label) and len(number.printed) > 2:
        return message("findings.other_quantity", name=name_for(source))
    return None


def _corrected(step: Step, mended: dict[Num, float], context: Context) -> str | None:
    expr = step.reading or step.source.expr
    if expr is None:
        return None
    line = left_side(step) + context.show(expr, mended)
    result = evaluate(expr, dict(mended.items()), radians=step.radians) if step.target.number else None
    return line if result is None else f"{line} = {context.computed(result * step.scale, step.result)}"
