"""Finds which number of a numeric line stands for which symbol of its formula.

Both are flattened to sums of products, so the order of terms and factors, and how constants are
folded, make no difference. Values that the report has given decide between orders.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import permutations

from auditor.notation.compare import is_power_of
from auditor.notation.evaluate import evaluate
from auditor.notation.tree import PI, Call, Expr, Neg, Num, Op, Sym, symbols

Agrees = Callable[[str, Num], bool | None]
"""Whether a number is a value that the symbol has had; None where it has had none."""
Factor = tuple[Expr, float]

_UNKNOWN, _DIFFERS, _REORDERED, _FOLDED = 1.0, 2.5, 0.3, 1.5
_CONSTANT_SLACK = 0.015
_MAX_ORDERS = 120
_MAX_TERMS_TO_REORDER = 4
# Besides powers of ten: minutes, feet, g, PS, hp, inches.
_CONVERSIONS = (1.0, 60.0, 12.0, 9.81, 0.735, 0.746, 25.4)


@dataclass(slots=True)
class Pair:
    symbol: Sym
    number: Num
    sure: bool = True
    """False where the number might as well belong to another symbol."""


@dataclass(slots=True)
class Alignment:
    pairs: list[Pair] = field(default_factory=list)
    cost: float = 0.0

    def add(self, other: Alignment) -> None:
        self.pairs += other.pairs
        self.cost += other.cost


def _terms(expr: Expr) -> list[Expr]:
    if isinstance(expr, Op) and expr.operator in "+-":
        return _terms(expr.left) + _terms(expr.right)
    if isinstance(expr, Op) and isinstance(last := expr.right, Num) and last.unit and not last.printed:
        return _terms(expr.left)  # (a + b) mm
    return _terms(expr.operand) if isinstance(expr, Neg) else [expr]


def _factors(expr: Expr, power: float = 1.0) -> list[Factor]:
    if isinstance(expr, Neg):
        return _factors(expr.operand, power)
    if isinstance(expr, Op) and expr.operator in "*/":
        return _factors(expr.left, power) + _factors(expr.right, power if expr.operator == "*" else -power)
    if isinstance(expr, Op) and expr.operator == "^" and (exponent := evaluate(expr.right)) is not None:
        return _factors(expr.left, power * exponent)
    return [] if isinstance(expr, Num) and not expr.printed and expr.value == 1 else [(expr, power)]


def _product(factors: list[Factor]) -> float | None:
    total = 1.0
    for expr, power in factors:
        value = evaluate(expr)
        if not value or abs(power * math.log10(abs(value))) > 100:
            return None
        total *= abs(value) ** power
    return total


def _same_power(one: float, other: float) -> bool:
    return abs(one - other) < 0.01


class _Aligner:
    def __init__(self, agrees: Agrees) -> None:
        self.agrees = agrees
        self.done: dict[tuple[Expr, Expr], Alignment | None] = {}

    def align(self, formula: Expr, numeric: Expr) -> Alignment | None:
        if (formula, numeric) not in self.done:
            mine, theirs = _terms(formula), _terms(numeric)
            if len(mine) == 1 == len(theirs):
                found = self._products(_factors(mine[0]), _factors(theirs[0]))
            else:
                found = self._sums(mine, theirs) if len(mine) == len(theirs) else None
            self.done[formula, numeric] = found
        return self.done[formula, numeric]

    def _sums(self, mine: list[Expr], theirs: list[Expr]) -> Alignment | None:
        best: Alignment | None = None
        orders = permutations(theirs) if len(mine) <= _MAX_TERMS_TO_REORDER else [tuple(theirs)]
        for order in orders:
            total = Alignment(cost=_REORDERED * (list(order) != theirs))
            for term, numeric in zip(mine, order, strict=True):
                found = self.align(term, numeric)
                if found is None and isinstance(numeric, Num) and symbols(term):
                    found = Alignment(cost=_FOLDED * len(symbols(term)))
                if found is None:
                    break
                total.add(found)
            else:
                if list(order) != theirs and total.cost >= _DIFFERS:
                    total.cost += _DIFFERS  # Terms are seldom both reordered and wrong.
                best = total if best is None or total.cost < best.cost else best
        return best

    def _factor(self, mine: Factor, theirs: Factor) -> Alignment | None:
        (formula, power), (numeric, numeric_power) = mine, theirs
        if not _same_power(power, numeric_power):
            return None
        if isinstance(formula, Sym):
            if isinstance(numeric, Sym):
                return Alignment() if numeric.name[0] == formula.name[0] else None
            if not isinstance(numeric, Num):
                return None if symbols(numeric) else Alignment(cost=_FOLDED)
            agrees = self.agrees(formula.name, numeric)
            return Alignment([Pair(formula, numeric)], 0.0 if agrees else _UNKNOWN if agrees is None else _DIFFERS)
        if isinstance(numeric, Num):
            return Alignment(cost=_DIFFERS * len(symbols(formula)) + _FOLDED)
        if isinstance(formula, Call):
            same = isinstance(numeric, Call) and numeric.function == formula.function
            return self.align(formula.argument, numeric.argument) if same and isinstance(numeric, Call) else None
        if isinstance(formula, Op) and formula.operator == "^":
            if not isinstance(numeric, Op) or numeric.operator != "^":
                return None
            return self._sums([formula.left, formula.right], [numeric.left, numeric.right])
        return self.align(formula, numeric) if len(_terms(numeric)) > 1 else None

    def _products(self, mine: list[Factor], theirs: list[Factor]) -> Alignment | None:
        wanted = [factor for factor in mine if symbols(factor[0])]
        spare = list(theirs)
        constants = []
        for constant in (factor for factor in mine if factor not in wanted):
            twin = next((other for other in spare if _equal_constants(constant, other)), None)
            if twin and len(spare) > len(wanted):
                spare.remove(twin)
            else:
                constants.append(constant)
        options = [
            {index: found for index, other in enumerate(spare) if (found := self._factor(factor, other)) is not None}
            for factor in wanted
        ]
        ranked: list[tuple[float, tuple[int, ...]]] = []
        for order in _assignments(options):
            left_over = [factor for index, factor in enumerate(spare) if index not in order]
            if (extra := _constant_cost(constants, left_over)) is not None:
                cost = sum(options[place][index].cost for place, index in enumerate(order))
                ranked.append((cost + extra + _REORDERED * _inversions(order, wanted), order))
        if not ranked:
            return None
        cost, order = min(ranked)
        in_order = _inversions(order, wanted) == 0
        # With many numbers to spare, what is left over may look like a change of units by chance.
        spare_numbers = len(spare) - len(order) > len(constants) + 2
        total = Alignment(cost=cost)
        for place, index in enumerate(order):
            rivals = any(other[place] != index and other_cost <= cost + 1 for other_cost, other in ranked)
            pairs = options[place][index].pairs
            total.pairs += [
                Pair(pair.symbol, pair.number, pair.sure and not spare_numbers and (in_order or not rivals))
                for pair in pairs
            ]
        return total


def _assignments(options: list[dict[int, Alignment]]) -> list[tuple[int, ...]]:
    orders: list[tuple[int, ...]] = [()]
    for choices in options:
        cheapest = sorted(choices, key=lambda index: choices[index].cost)
        orders = [(*order, index) for order in orders for index in cheapest if index not in order]
        if len(orders) > _MAX_ORDERS:
            orders.sort(key=lambda order: (sum(options[at][index].cost for at, index in enumerate(order)), order))
            del orders[_MAX_ORDERS:]
    return orders


def _inversions(order: tuple[int, ...], wanted: list[Factor]) -> int:
    """Only factors with one power can be mistaken for each other."""
    return sum(
        order[first] > order[second] and _same_power(wanted[first][1], wanted[second][1])
        for first in range(len(order))
        for second in range(first + 1, len(order))
    )


def _equal_constants(mine: Factor, theirs: Factor) -> bool:
    if not _same_power(mine[1], theirs[1]):
        return False
    one, other = evaluate(mine[0]), evaluate(theirs[0])
    slack = 0.001 if isinstance(mine[0], Sym) and mine[0].name == PI else 1e-9
    return one is not None and other is not None and math.isclose(one, other, rel_tol=slack)


def _constant_cost(constants: list[Factor], left_over: list[Factor]) -> float | None:
    """What is left of the numeric line must be the formula's constants, or a change of units."""
    mine, theirs = _product(constants), _product(left_over)
    if not mine or not theirs:
        return None
    if math.isclose(mine, theirs, rel_tol=_CONSTANT_SLACK):
        return 0.0
    powers = {abs(power) for _, power in left_over} | {1.0}
    ratios = [(theirs / mine) ** (1 / power) for power in powers if power > 0.1]
    trials = (ratio * factor**sign for ratio in ratios for factor in _CONVERSIONS for sign in (1, -1))
    return _UNKNOWN if left_over and any(is_power_of(trial, 10, 0.002) for trial in trials) else None


def align(formula: Expr, numeric: Expr, agrees: Agrees) -> Alignment | None:
    """None where the numeric line has not the formula's shape."""
    return _Aligner(agrees).align(formula, numeric)
