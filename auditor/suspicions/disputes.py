"""A value that contradicts an earlier one, in the body or in a summary."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.messages import message
from auditor.results import Code
from auditor.suspicions.causes import miscopied
from auditor.suspicions.context import Context, name_for
from auditor.suspicions.model import Suspicion
from auditor.tracing.model import Value
from auditor.tracing.settling.agreement import in_unit_of

_WORDS_IN_A_NAME = 6


def contradictions(code: Code, values: list[Value], context: Context) -> Iterator[Suspicion]:
    """A number that is repeated along one row against one earlier value is flagged once."""
    seen = set()
    for value in values:
        earlier = value.rival
        if earlier and (key := (value.where[0], value.amount, earlier.amount, earlier.name)) not in seen:
            seen.add(key)
            yield _flag(code, value, earlier, context)


def _flag(code: Code, value: Value, earlier: Value, context: Context) -> Suspicion:
    name, expected = _name(value, earlier), in_unit_of(value, earlier)
    said = message(f"findings.{code}", name=name, amount=context.amount(earlier), stated=context.amount(value))
    return Suspicion(
        code,
        value.doubt,
        said,
        value.where,
        value.number.printed,
        expected,
        origin=value,
        related=(context.stated_here(earlier, name_for(earlier) or name),),
        cause=miscopied(value.number, expected),
        root=(earlier, abs(value.amount)),
    )


def _name(value: Value, earlier: Value) -> str:
    """A label cut from a sentence may be a poor name, and the earlier value's a better one."""
    names = [name for name in (name_for(value), name_for(earlier)) if name]
    return next((name for name in names if len(name.split()) <= _WORDS_IN_A_NAME), min(names, key=len, default=""))
