"""The ways in which one column of a table may follow from others, and how telling a fit is."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations, permutations
from operator import add, mul, sub, truediv
from typing import Any

from auditor.data import shared_rules
from auditor.notation.compare import is_power_of
from auditor.notation.evaluate import evaluate, in_unit
from auditor.notation.tree import Expr, Num, Op, numbers, swapped, symbols
from auditor.notation.units import ONE, Unit
from auditor.records import frozen
from auditor.statements.model import Cell, Series
from auditor.tracing.tables.sums_of_cells import added, signed
from auditor.tracing.tables.totals import says_total
from auditor.vocabulary import terms_of

_FEW_DIGITS = 9
"""A result of one digit is too coarse to show anything."""
MAX_SUMMED_CASES = 6
"""In a longer table, columns that add up are those of a catalogue: a bore, a wall and an outside diameter."""
_ROUGHLY = 0.06
_TURN = 1.05
"""A change between rpm and rad/s is within this factor of a power of ten."""
Shape = Callable[[list[Expr]], Expr]


@frozen()
class Relation:
    shape: Shape
    operands: tuple[Series, ...]
    by_units: bool = False
    """An operand is from outside the table, so the units have to bear the relation out."""

    def cases(self, target: Series) -> Iterator[tuple[Cell, Num, Expr]]:
        """Each result, with what it should come from."""
        for case, cell in enumerate(target.cells):
            terms = [signed(series.cells[case]) for series in self.operands]
            if cell.number and all(terms):
                yield cell, cell.number, self.shape(list(filter(None, terms)))


def _times(terms: list[Expr]) -> Expr:
    return Op("*", *terms)


def _over(terms: list[Expr]) -> Expr:
    return Op("/", *terms)


def _less(terms: list[Expr]) -> Expr:
    return Op("-", *terms)


def _halved(terms: list[Expr]) -> Expr:
    return Op("/", terms[0], Num(2.0))


_ON_AMOUNTS: dict[Shape, Callable[[float, float], float]] = {_times: mul, _over: truediv, _less: sub, added: add}


def put_into(formula: Expr, terms: list[Expr]) -> Expr:
    for symbol, term in zip(symbols(formula), terms, strict=True):
        formula = swapped(formula, symbol, term)
    return formula


def is_usual(target: Series, relation: Relation) -> bool:
    """Whether the headings name a product of rules/quantities.toml, such as module × teeth = diameter."""
    if relation.by_units or relation.shape not in (_times, _over):
        return False
    kinds = [next(iter(terms_of(one.title.words).quantities), "") for one in (target, *relation.operands)]
    product = kinds.pop(relation.shape is _over)
    return sorted(kinds) in _products().get(product, ())


@cache
def _products() -> dict[str, list[list[str]]]:
    entries = shared_rules("quantities.toml")["products"]
    return {key: [sorted(pair) for pair in pairs] for key, pairs in entries.items()}


def relations_within(target: Series, others: list[Series], series: list[Series]) -> Iterator[Relation]:
    for pair in combinations(others, 2):
        yield Relation(_times, pair)
    for pair in permutations(others, 2):
        yield Relation(_over, pair)
    if _names(target, "radius", "r"):
        yield from (Relation(_halved, (one,)) for one in others if _names(one, "diameter", "d"))
    if len(target.cells) <= MAX_SUMMED_CASES or says_total(target.title):
        yield from (Relation(added, pair) for pair in combinations(others, 2))
        yield from (Relation(_less, pair) for pair in permutations(others, 2))
        yield from sums_before(target, series)


def with_constant(series: Series, constant: Series) -> Iterator[Relation]:
    yield from (Relation(shape, (series, constant), by_units=True) for shape in (_over, _times, added))
    yield Relation(_over, (constant, series), by_units=True)


def sums_before(target: Series, series: list[Series]) -> list[Relation]:
    end = series.index(target)
    return [Relation(added, tuple(series[start:end])) for start in range(end - 1)]


def _names(series: Series, quantity: str, letter: str) -> bool:
    return quantity in terms_of(series.title.words).quantities or series.title.symbol[:1].lower() == letter


def may_be_guessed(target: Series, relation: Relation) -> bool:
    """A quick no for most relations that `scales_for` would turn down: no power of ten brings a first case near."""
    if (work := _ON_AMOUNTS.get(relation.shape)) is None:
        return True
    tried = 0
    for cell, terms in zip(target.cells, zip(*map(_amounts, relation.operands), strict=True), strict=True):
        if (result := cell.number) is None or None in terms:
            continue
        raw = 0.0 if work is truediv and not terms[1] else abs(reduce(work, terms))
        if raw and result.value:
            slack = max(_ROUGHLY, result.step / result.value)
            if result.others or slack > 0.5 or is_power_of(result.value / raw, 10, _TURN * (1 + slack) - 1):
                return True
        if (tried := tried + 1) == 2:
            break
    return False


@lru_cache(maxsize=256)
def _amounts(series: Series) -> list[Any]:
    return [evaluate(term) if (term := signed(cell)) else None for cell in series.cells]


def scales_for(cases: Sequence[tuple[Cell, Num, Expr]], relation: Relation, *, stated: bool) -> list[float]:
    """The changes of units to try, of those that the first cases roughly bear out."""
    found = []
    for _, result, expr in cases if len(cases) > 1 else ():
        raw = abs(evaluate(expr) or 0.0)
        if not raw or not result.value:
            continue
        ratios = [value / raw for value, _ in ((result.value, 0.0), *result.others)]
        with_units = [number for number in numbers(expr) if number.unit]
        slack = max(_ROUGHLY, result.step / result.value)
        if not relation.by_units and any(is_power_of(ratio, 1000, slack) for ratio in ratios):
            power = 1000.0 ** round(math.log(ratios[0], 1000))
            found += [1.0, power] if result.unit and with_units else [1.0]
        elif not relation.by_units and is_power_of(ratios[0] / 100, 1000, slack) and relation.shape is _over:
            found += [100.0] if result.unit and result.unit.text == "%" else []
        # A relation that is guessed may change units only by a power of ten, or between turns and radians.
        plausible = stated or any(
            is_power_of(ratios[0] * turn, 10, slack) for turn in (1, math.tau / 60, 60 / math.tau)
        )
        if with_units and plausible and not (relation.by_units and len(with_units) < 2):
            amounts = in_unit(expr, {}, {}, result.unit or Unit("", (ONE,)))
            exact = [abs(one) / raw for one in amounts if abs(abs(one) / result.value - 1) < slack]
            found += [*exact, *(float(f"{scale:.3g}") for scale in exact)]  # 9550, for 9549.3
    return list(dict.fromkeys(found))


def _window(result: Num, expr: Expr) -> float:
    """The share of a result by which it may be off and still fit. Taking off a little from a size changes little."""
    is_a_sum = isinstance(expr, Op) and expr.operator in "+-"
    return 2 * result.step / min(one.value or 1.0 for one in (result, *(numbers(expr) if is_a_sum else ())))


def chance_of(held: list[tuple[Num, Expr]]) -> float:
    """Of so many different cases fitting, each to its last digit. A factor of 1 or a term of 0 shows nothing."""
    telling = {
        tuple(one.value for one in numbers(expr)): _window(result, expr)
        for result, expr in held
        if result.value > _FEW_DIGITS * result.step
        and not any(is_power_of(one.value / result.value, 10) for one in numbers(expr))
    }
    return math.prod(min(1.0, share) for share in telling.values()) if len(telling) > 1 else 1.0
