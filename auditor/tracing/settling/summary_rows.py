"""A row of a summary that lists one quantity for each of several parts, in the order in which they were worked out."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Value
from auditor.tracing.settling.agreement import agrees

_MIN_CELLS = 3


def settle_rows(stated: Sequence[Value], ledger: Ledger) -> None:
    """Where every cell but one repeats its part's result, that one is meant for the result that is left."""
    cells = (value for value in stated if value.form == "cell" and value.one_of_many)
    for _, group in groupby(cells, key=lambda cell: (cell.where[0], cell.name, cell.unit)):
        row = list(group)
        results = _results_for(row, ledger) if len(row) >= _MIN_CELLS else []
        if len(results) != len(row):
            continue
        odd = [pair for pair in zip(row, results, strict=True) if not agrees(*pair, ledger.tolerance)]
        if len(odd) == 1 and not odd[0][0].original:
            ledger.dispute(*odd[0], ("differs_from_earlier", "in_summary", "same_symbol"))


def _results_for(row: list[Value], ledger: Ledger) -> list[Value]:
    first = row[0]
    namesakes = ledger.named(first.name, first.where, first.section) if first.name else []
    standing = (one for one in namesakes if one.section.role == "body" and one.origin == "computed")
    return [one for one in standing if not one.replaced and not one.original and one.unit == first.unit][::-1]
