"""The results in a report's tables, once all of its formulas and values are known."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from auditor.notation.lexer import Where
from auditor.notation.tree import Sym
from auditor.statements.model import Member, Series
from auditor.tracing.formulas import formula_of
from auditor.tracing.judging.distant_results import held_to
from auditor.tracing.ledger import NEAR, Ledger
from auditor.tracing.lookups import Lookups
from auditor.tracing.model import Step, Value
from auditor.tracing.tables.columns import Columns
from auditor.tracing.tables.totals import sums_up, totals_in


def results_in_tables(steps: list[Step], lookups: Lookups) -> list[Step]:
    """These steps, and those that the tables add."""
    ledger = lookups.ledger
    found = {step.where: step for step in steps}
    taken = set(found)
    formulas = _open_formulas(ledger) if ledger.statements.tables else []
    columns, added = Columns(ledger, formulas, taken), []

    def add(new: list[Step]) -> None:
        for step in new:
            if step.where not in taken:
                taken.add(step.where)
                added.append(step if step.outcome == "unchecked" else ledger.explain(step))

    for table in ledger.statements.tables:
        if table.section.role == "aside":
            continue
        add(totals_in(table, ledger))
        cases = {cell.number.where for row in table.rows if sums_up(row.title) for cell in row.cells if cell.number}
        every = [_values(series, ledger, cases) for series in (*table.columns, *table.rows)]
        for cells in every:
            add(list(_as_its_neighbours(cells, found, lookups)))
        add(columns.steps_in(table))
        for cells in every:
            add([step for cell in cells if cell.where not in taken and (step := _listed(cell, formulas, lookups))])
    return [*steps, *added]


def _values(series: Series, ledger: Ledger, but: set[Where]) -> list[Value]:
    numbers = (cell.number for cell in series.cells if cell.number and cell.number.where not in but)
    return [value for number in numbers for value in ledger.at(number)[:1] if value.form == "cell"]


def _as_its_neighbours(cells: list[Value], found: dict[Where, Step], lookups: Lookups) -> Iterator[Step]:
    """A formula that most cells of a column follow is that column's, and the others are held to it."""
    held = [
        step for cell in cells if (step := found.get(cell.where)) and step.kind == "lookup" and step.judgement.passes
    ]
    for text, count in Counter(step.source.text for step in held).items():
        if count > 1 and 2 * count > len(cells):
            formula = next(step.source for step in held if step.source.text == text)
            yield from (held_to(cell, formula, lookups, own=True) for cell in cells if cell.where not in found)


def _open_formulas(ledger: Ledger) -> list[tuple[Sym, Member]]:
    """Those that are stated and not worked out, each with its symbol."""
    found: list[tuple[Sym, Member]] = []
    for chain in ledger.statements.chains:
        formula = formula_of(chain)
        if chain.head and formula is chain.members[-1] and formula and formula.relation in "=≈":
            found.append((chain.head, formula))
    return found


def _listed(cell: Value, formulas: list[tuple[Sym, Member]], lookups: Lookups) -> Step | None:
    """A new value of a symbol that has a formula close by is a result, whether or not it can be worked out."""
    sections = lookups.ledger.statements.sections
    if cell.original or cell.origin != "given" or cell.section.role != "body" or not cell.amount:
        return None
    for formula in (formula for symbol, formula in formulas if symbol.name == cell.name):
        distance = cell.where[0] - formula.where[0]
        if 0 <= distance <= NEAR or (sections[formula.where[0]] is cell.section and abs(distance) <= 4 * NEAR):
            step = held_to(cell, formula, lookups, own=False)
            if distance == 0 and len(step.judgement.missing) == len(formula.names):
                return None  # The formula only says what a given ratio is of.
            return step if step.judgement.passes or step.judgement.reason else step.unchecked("uncertain_values")
    return None
