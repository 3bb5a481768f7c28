"""Holds the assignment's data against the report's givens."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.evidence import named
from auditor.messages import message
from auditor.notation.compare import gap
from auditor.records import replace
from auditor.suspicions.context import Context
from auditor.suspicions.model import Suspicion
from auditor.tracing.ledger import factor_between
from auditor.tracing.settling.agreement import in_unit_of


def check_givens(context: Context) -> Iterator[Suspicion]:
    for given in context.trace.givens:
        if (value := given.stated) is None:
            continue
        expected = in_unit_of(value, given.value)
        if (
            factor_between(replace(value.number, unit=value.unit), given.value)
            or gap(value.amount, expected) <= context.ledger.tolerance
        ):
            continue
        said = message("findings.not_the_given", given=given.text, stated=context.amount(value))
        evidence = ("not_the_given", *named(assigned_symbol=value.name and value.name == given.value.name))
        yield Suspicion("restated", evidence, said, value.where, value.number.printed, expected)
