"""A table's row of totals, or of averages."""

from __future__ import annotations

import math
from collections.abc import Iterator

import regex

from auditor.arithmetic.judgement import Judgement
from auditor.notation.compare import gap
from auditor.notation.evaluate import evaluate
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Num, Op
from auditor.statements.model import Cell, Series, Table, Title
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Step
from auditor.tracing.tables.sums_of_cells import added, comes_to, misses, signed, step_of
from auditor.vocabulary import terms_of, vocabulary

_EMPTY = regex.compile(r"[-\s]*")
_WORD = regex.compile(r"\p{L}{2,}")
_SIGMA = regex.compile(r"[Σ∑]")
_MAX_TERMS = 200
# A total further from the sum than this is of something else.
_SLIP_RATIOS = (0.5, 2.0)
_MEANS = 3.0
"""In percent: how far the mean of some results may be from the result of the means."""
_NOT_ADDED = frozenset({"ratio", "efficiency", "factor", "safety_factor", "rotation", "speed", "temperature", "life"})


def says_total(title: Title) -> bool:
    return bool(vocabulary().cue("total").search(title.words) or _SIGMA.match(title.symbol or title.words))


def sums_up(title: Title) -> bool:
    """Whether a row or a column is of all the others, and no case of its own."""
    return (says_total(title) and _is_bare(title)) or bool(vocabulary().cue("average").fullmatch(title.words))


def _is_bare(title: Title, heading: str = "") -> bool:
    """ "Total" and "Total mass" are sums of what stands above; "Total length" among other data is not."""
    words = vocabulary()
    rest = words.cue("summed").sub("", words.cue("total").sub("", title.words.partition("(")[0]))
    return all(word in heading.lower() for word in _WORD.findall(rest.lower()))


def totals_in(table: Table, ledger: Ledger) -> list[Step]:
    steps: list[Step] = []
    for at, row in enumerate(table.rows):
        worded = says_total(row.title) or sums_up(row.title)
        if not 2 <= at <= _MAX_TERMS or not (worded or at == len(table.rows) - 1):
            continue
        pairs = list(_columns_of(row, table))
        held = {column: found for cell, column in pairs if (found := _explained(cell, column, at, table, worded))}
        for cell, column in pairs:
            judgement = held.get(column)
            if judgement is None and (worded or len(held) > 1) and (len(row.cells) == len(table.columns) or not held):
                judgement = _refuted(cell, column, at, table, ledger.tolerance, confirmed=bool(held))
            if judgement:
                steps.append(step_of(judgement, cell, Title(row.title.words), table.section, ledger))
    return steps


def _columns_of(row: Series, table: Table) -> Iterator[tuple[Cell, Series]]:
    """A label that spans several columns leaves the numbers in the last ones."""
    for cell, column in zip(reversed(row.cells), reversed(table.columns), strict=False):
        if cell.number and cell.number.value:
            yield cell, column


def _terms(column: Series, rows: list[int]) -> list[Expr]:
    return [term for at in rows if (term := signed(column.cells[at]))]


def _spans(at: int, table: Table) -> list[list[int]]:
    """The rows that a total may be of: all items, those since the last total, the subtotals, or one carried on."""
    totals = [row for row in range(at) if says_total(table.rows[row].title) and _is_bare(table.rows[row].title)]
    items = [row for row in range(at) if row not in totals and not sums_up(table.rows[row].title)]
    since = [row for row in items if row > max(totals, default=-1)]
    return [items, since, totals + since, totals[-1:] + since] if totals else [items]


def _explained(cell: Cell, column: Series, at: int, table: Table, worded: bool) -> Judgement | None:
    result = cell.number
    for rows in _spans(at, table) if result else ():
        terms = _terms(column, rows)
        if result is None or len(terms) < 2 or sum(bool(evaluate(term)) for term in terms) < 2:
            continue
        # With no word that is known, a row is a total only if it could hardly be one by chance.
        if not worded and (significant_digits(result.printed) < 3 or len(terms) < 3):
            continue
        is_average = worded and not says_total(table.rows[at].title)
        expr = Op("/", added(terms), Num(len(terms))) if is_average else added(terms)
        weighted = _weighted(column, rows, table) if worded and not is_average else ()
        for one in (expr, *weighted):
            if found := comes_to(one, result, least_digits=1 if worded and one is expr else 3):
                return found
    return None


def _weighted(column: Series, rows: list[int], table: Table) -> Iterator[Expr]:
    """Each entry times its quantity or its weight, in an earlier column."""
    mine = _terms(column, rows)
    for other in table.columns[1 : table.columns.index(column)]:
        if len(weights := _terms(other, rows)) == len(mine) == len(rows):
            yield added([Op("*", weight, term) for weight, term in zip(weights, mine, strict=True)])


def _refuted(cell: Cell, column: Series, at: int, table: Table, tolerance: float, confirmed: bool) -> Judgement | None:
    title, spans, result = table.rows[at].title, _spans(at, table), cell.number
    rows = spans[-1] if len(spans) > 1 and len(spans[1]) < 2 else spans[len(spans) > 1]
    rows = spans[2] if len(spans) > 1 and not spans[1] else rows
    above = [column.cells[row] for row in rows]
    terms = _terms(column, rows)
    is_average = sums_up(title) and not says_total(title)
    sums = confirmed or is_average or (says_total(title) and _is_bare(title, column.title.words))
    if result is None or not sums or not table.headed or len(terms) < 2:
        return None
    units = {one.number.unit.text if one.number.unit else "" for one in (*above, cell) if one.number}
    legible = all(one.number or _EMPTY.fullmatch(one.text) for one in above)
    adds_up = is_average or _NOT_ADDED.isdisjoint(terms_of(column.title.words).quantities)
    expr = Op("/", added(terms), Num(len(terms))) if is_average else added(terms)
    amount = abs(evaluate(expr) or 0.0)
    if len(units - {""}) > 1 or not legible or not adds_up or not amount:
        return None
    if not _SLIP_RATIOS[0] < result.value / amount < _SLIP_RATIOS[1] or (
        is_average and gap(result.value, amount) < _MEANS
    ):
        return None
    if any(
        math.isclose(result.value, one, rel_tol=0.001, abs_tol=result.step) for one in _others(column, rows, at, table)
    ):
        return None
    return misses(expr, result, tolerance)


def _others(column: Series, rows: list[int], at: int, table: Table) -> Iterator[float]:
    """What else a closing row may hold: a product, a resultant, a sum by quantity, 100 %, a ratio of totals."""

    def amounts(series: Series) -> list[float]:
        return [abs(number.value) if (number := series.cells[row].number) else 0.0 for row in rows]

    mine = amounts(column)
    whole = math.fsum(mine)
    yield math.prod(one or 1.0 for one in mine)
    yield from (whole - 2 * one for one in mine)  # A discount, or a hole.
    yield from (math.hypot(*mine), max(mine), whole / len(mine), whole)
    if abs(whole - 100) <= len(mine) / 2:
        yield 100.0
    for other in table.columns:
        weights = amounts(other)
        if other is not column and any(weights):
            weighted = sum(one * weight for one, weight in zip(mine, weights, strict=True))
            yield from (weighted, weighted / sum(weights))
    beside = [cell.number.value for cell in table.rows[at].cells if cell.number and cell.number.value]
    yield from (scale * one / other for one in beside for other in beside if one != other for scale in (1, 100))
