"""A column or a row that follows from others in every case, though the report may not say how."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from auditor.notation.compare import gap
from auditor.notation.evaluate import evaluate
from auditor.notation.lexer import Where
from auditor.notation.names import name_of
from auditor.notation.tree import Sym, numbers, symbols
from auditor.records import replace
from auditor.statements.model import Cell, Member, Series, Table, Title
from auditor.tracing.ledger import NEAR, Ledger, before
from auditor.tracing.model import Input, Step, Value
from auditor.tracing.tables.relations import (
    MAX_SUMMED_CASES,
    Relation,
    chance_of,
    is_usual,
    may_be_guessed,
    put_into,
    relations_within,
    scales_for,
    sums_before,
    with_constant,
)
from auditor.tracing.tables.sums_of_cells import comes_to, misses, step_of
from auditor.tracing.tables.totals import says_total, sums_up
from auditor.vocabulary import terms_of, vocabulary

_CHANCE = 0.004
"""How likely it may be that some relation, of all those tried, fits a column by accident."""
_FITS_IN_UNITS = 0.125
"""The share of relations that have the right dimension by accident."""
_STATED = 0.1
"""What a relation counts for among those tried, where the report states it."""
_MAX_SERIES = 12
_MAX_CASES = 60
_EARLIER_VALUES = 12
# In percent: a gap that may come of rounding on the way, and one that hardly can.
_ROUNDED, _LEAST_SLIP = 0.2, 3.0
_CASES_FOR_ONE_SLIP = 3


def _heads(symbol: Sym, series: Series) -> bool:
    if series.title.symbol:
        return name_of(series.title.symbol) == symbol.name
    subscript = symbol.printed.partition("_")[2].strip("{}").lower()
    return len(subscript) > 2 and subscript in series.title.words.lower().split()


def _filled(series: Series) -> list[int]:
    return [case for case, cell in enumerate(series.cells) if cell.number]


def _share_named(lines: tuple[Series, ...]) -> float:
    """Quantities head either a table's columns or its rows, and the cases head the others."""
    titles = [line.title for line in lines if _filled(line)]
    return sum(bool(one.symbol or one.unit or terms_of(one.words).quantities) for one in titles) / max(len(titles), 1)


def _is_usually_given(series: Series) -> bool:
    known, unit = vocabulary().quantities, series.title.unit
    by_unit = unit is not None and any(known[key].takes(unit) for key in ("rotation", "power"))
    return by_unit or not {"count", "module"}.isdisjoint(terms_of(series.title.words).quantities)


def _closed_up(series: Series, cases: list[int]) -> Series:
    return replace(series, cells=tuple(series.cells[at] if at < len(series.cells) else Cell("") for at in cases))


class Columns:
    """Takes a report's tables in turn."""

    def __init__(self, ledger: Ledger, formulas: list[tuple[Sym, Member]], taken: set[Where]) -> None:
        self.ledger, self.formulas, self.taken = ledger, formulas, taken
        self._earlier: list[Series] = []

    def steps_in(self, table: Table) -> list[Step]:
        steps: list[Step] = []
        down, across = _share_named(table.columns), _share_named(table.rows)
        ways = [(table.columns, table.rows)] if down >= across / 2 else []
        ways += [(table.rows, table.columns)] if across >= down / 2 else []
        for lines, cases in ways:
            kept = [at for at, case in enumerate(cases) if not sums_up(case.title) and _filled(case)]
            series = [one for line in lines if len(_filled(one := _closed_up(line, kept))) > 1]
            if len(series) <= _MAX_SERIES and len(kept) <= _MAX_CASES:
                steps += self._explain(series, table, {step.where for step in steps})
                self._earlier += series if table.headed and lines is table.columns else []
        return steps

    def _explain(self, series: list[Series], table: Table, done: set[Where]) -> Iterator[Step]:
        """Each of three columns follows from the other two, so the last that is new is taken for the result."""
        related: list[set[Series]] = []
        for target in sorted(series, key=lambda one: (_is_usually_given(one), -series.index(one))):
            cells = [cell.number for cell in target.cells if cell.number]
            is_fixed = len({number.value for number in cells}) == 1
            if is_fixed or self._is_known(target) or all(number.where in done for number in cells):
                continue
            others = [one for one in series if one is not target and not self._comes_from(one, target)]
            explained = {one for group in related if target in group for one in group} - {target}
            relations = [
                relation
                for relation in (*relations_within(target, others, series), *self._from_outside(target, others, table))
                if explained.isdisjoint(relation.operands)
            ]
            stated = list(self._stated(target, others, table))
            stated += [relation for relation in relations if is_usual(target, relation)]
            stated += sums_before(target, series) if says_total(target.title) else []
            tried = sum(_FITS_IN_UNITS if relation.by_units else 1.0 for relation in relations)
            for relation in (*stated, *relations):
                if found := self._follows(target, relation, table, _STATED if relation in stated else tried):
                    related.append({target, *relation.operands})
                    yield from (step for step in found if step.where not in self.taken and step.where not in done)
                    break

    def _comes_from(self, series: Series, source: Series) -> bool:
        """Whether a step has worked out one of its cells from one of the other's."""
        places = {cell.number.where for cell in source.cells if cell.number}
        values = (value for cell in series.cells if cell.number for value in self.ledger.at(cell.number))
        return any(one.value.where in places for value in values if value.step for one in value.step.inputs)

    def _is_known(self, series: Series) -> bool:
        """Whether it only repeats what the report has said, or has been worked out already."""
        cells = [cell.number for cell in series.cells if cell.number]
        return all(one.where in self.taken or any(value.original for value in self.ledger.at(one)) for one in cells)

    def _stated(self, target: Series, others: list[Series], table: Table) -> Iterator[Relation]:
        """A formula above the table, whose symbols are in the headings, if only as the words of their subscripts."""
        first = next(cell.number for cell in target.cells if cell.number)
        for symbol, formula in self.formulas:
            if not 0 < first.where[0] - formula.where[0] <= NEAR or not _heads(symbol, target) or not formula.expr:
                continue
            used, operands = symbols(formula.expr), []
            for one in used:
                values = self.ledger.named(one.name, first.where, table.section)[:1]
                given = [_constant(value, len(target.cells)) for value in values if not value.one_of_many]
                operands += [*(series for series in others if _heads(one, series)), *given][:1]
            if len(operands) == len(used):
                yield Relation(partial(put_into, formula.expr), tuple(operands))

    def _from_outside(self, target: Series, others: list[Series], table: Table) -> Iterator[Relation]:
        first = next(cell.number for cell in target.cells if cell.number)
        size = len(target.cells)
        if size > MAX_SUMMED_CASES:
            return
        recent = (
            one
            for one in self._earlier[-_MAX_SERIES:]
            if len(one.cells) == size
            and one.cells[0].number
            and first.where[0] - one.cells[0].number.where[0] <= 2 * NEAR
        )
        earlier = [one for one in recent if one is not target and one not in others]
        values = [
            value
            for value in before(self.ledger.values, first.where, 4 * _EARLIER_VALUES)
            if value.unit and value.form != "cell" and value.amount and first.where[0] - value.where[0] <= 2 * NEAR
        ]
        constants = [_constant(value, size) for value in values[:_EARLIER_VALUES]]
        constants += [
            Series(Title(), (Cell("", number),) * size)
            for number in before(self.ledger.loose_numbers, first.where, _EARLIER_VALUES)
            if number.unit and first.where[0] - number.where[0] <= NEAR and not self.ledger.at(number)
        ]
        for one in (*others, *earlier) if table.headed else ():
            for constant in constants:
                yield from with_constant(one, constant)

    def _follows(self, target: Series, relation: Relation, table: Table, tried: float) -> list[Step]:
        if tried >= 1 and not may_be_guessed(target, relation):
            return []
        scales = scales_for(list(islice(relation.cases(target), 2)), relation, stated=tried < 1)
        cases = list(relation.cases(target)) if scales else []
        # Where the relation is not guessed, two cases are enough to show that the column follows it.
        cases_for_one_slip = _CASES_FOR_ONE_SLIP - (tried < 1)
        for scale in scales:
            judged = [(cell, result, expr, comes_to(expr, result, scale)) for cell, result, expr in cases]
            held = [(result, expr) for _, result, expr, found in judged if found]
            missed = [(result, evaluate(expr) or 0.0) for _, result, expr, found in judged if not found]
            failed = sum(gap(result.value, amount * scale) > _ROUNDED for result, amount in missed)
            if failed * cases_for_one_slip > len(held) or chance_of(held) * tried * len(cases) ** len(missed) > _CHANCE:
                continue
            steps = []
            for cell, result, expr, found in judged:
                judgement = found or misses(expr, result, self.ledger.tolerance, scale)
                step = step_of(judgement, cell, target.title, table.section, self.ledger)
                if not result.value or (not found and any(_is_wrong(one.value) for one in step.inputs)):
                    continue
                if found:
                    steps.append(step)
                elif gap(result.value, judgement.expected or 0.0) > _LEAST_SLIP or step.outcome == "close":
                    steps.append(self._with_its_misprint(step, relation))
                else:
                    steps.append(step.unchecked("uncertain_values"))
            return steps
        return []

    def _with_its_misprint(self, step: Step, relation: Relation) -> Step:
        """Where one input differs from all the rest of its column, and the result follows from theirs."""
        expr = step.reading
        for series in relation.operands if expr else ():
            column = [cell.number for cell in series.cells if cell.number]
            mine = next((one for one in column if expr and one in numbers(expr)), None)
            rest = [one for one in column if one is not mine]
            if expr is None or mine is None or len({one.value for one in rest}) != 1:
                continue
            amount = evaluate(expr, {mine: rest[0].value})
            if amount and gap(step.result.value, amount * step.scale) < 0.5:
                label = series.title.symbol or series.title.words
                right = Value(rest[0], rest[0].value, rest[0].unit, step.section, "given", "cell", label=label)
                misprint = Input(mine, right, doubt=("not_its_value", "rest_of_column", "result_follows"))
                return replace(step, inputs=(misprint,), excused=True)
        return step


def _is_wrong(value: Value) -> bool:
    """Then a result that does not follow from it is no second fault."""
    return value.disputed or (value.step is not None and value.step.outcome == "fails")


def _constant(value: Value, size: int) -> Series:
    return Series(Title(), (Cell("", replace(value.number, unit=value.unit)),) * size)
