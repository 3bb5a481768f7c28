"""The shape of an expression: its symbols and powers, with no regard to order, signs or constants.

Shapes say which symbol could stand for which variable. Whether the constants agree is then
settled by evaluating both at sample points.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from auditor.notation.evaluate import evaluate
from auditor.notation.tree import PI, Call, Expr, Neg, Num, Sym

Leaf = str | Num
POWER_TOLERANCE = 0.04
"""Relative: 0,33 is a cube root."""


class Group(NamedTuple):
    kind: str
    """`+` for a sum, `^` for a power that varies, or the name of a function."""
    terms: tuple[Term, ...]
    symbolic: bool


Term = tuple[tuple[Leaf | Group, float], ...]
"""A product: each factor with its power."""
Outline = tuple[tuple[str, int], ...]
Binding = dict[Leaf, str]
"""The rule's variable for each of the report's symbols and numbers."""


def shape_of(expr: Expr, *, numbers: bool = False, factored: bool = True) -> Term:
    """With `numbers` they stay, as they may stand for variables. `factored` makes `a b + a c` and `a (b + c)` alike."""

    def term(node: Expr) -> Term:
        if type(node) is Sym:
            return () if node.name == PI else ((node.name, 1.0),)
        if type(node) is Num:
            return ((node, 1.0),) if numbers and node.printed else ()
        if type(node) is Neg:
            return term(node.operand)
        if type(node) is Call:
            return _group(node.function, (term(node.argument),))
        if node.operator == "^":
            power = evaluate(node.right)
            return (
                _group("^", (term(node.left), term(node.right)))
                if power is None
                else _times((), term(node.left), power)
            )
        if node.operator in "*/":
            return _times(term(node.left), term(node.right), 1 if node.operator == "*" else -1)
        terms = (*_addends(term(node.left), factored), *_addends(term(node.right), factored))
        return _factored(terms) if factored else _group("+", terms)

    return term(expr)


def is_symbolic(factor: Leaf | Group) -> bool:
    return factor.symbolic if isinstance(factor, Group) else isinstance(factor, str)


def _group(kind: str, terms: tuple[Term, ...]) -> Term:
    symbolic = any(is_symbolic(factor) for term in terms for factor, _ in term)
    return ((Group(kind, terms, symbolic), 1.0),) if any(terms) else ()


def _times(left: Term, right: Term, power: float) -> Term:
    """Groups never cancel: two of one shape may differ in their constants."""
    if not right:
        return left
    merged = list(left)
    factors = [factor for factor, _ in left]
    for factor, own in right:
        if isinstance(factor, Group) or factor not in factors:
            merged.append((factor, own * power))
            factors.append(factor)
        elif abs(total := merged[at := factors.index(factor)][1] + own * power) > 1e-9:
            merged[at] = (factor, total)
        else:
            del merged[at], factors[at]
    return tuple(merged)


def _addends(term: Term, factored: bool) -> tuple[Term, ...]:
    """A term of a sum, multiplied out where it holds a sum itself."""
    for index, (factor, power) in enumerate(term):
        if isinstance(factor, Group) and factor.kind == "+" and power == 1:
            if len(term) == 1 or (factored and factor.symbolic):
                return tuple(_times(term[:index] + term[index + 1 :], inner, 1) for inner in factor.terms)
            break
    return (term,)


def _factored(terms: tuple[Term, ...]) -> Term:
    held = [dict(term) for term in terms]
    names = dict.fromkeys(factor for term in terms for factor, _ in term if isinstance(factor, str))
    least = ((name, min(own.get(name, 0.0) for own in held)) for name in names)
    common = tuple((name, power) for name, power in least if power)
    return _times(common, _group("+", tuple(_times(term, common, -1) for term in terms)), 1)


def outline(term: Term, *, numeric: bool = False) -> Outline:
    """The brackets and functions at the top. Shapes that differ in this cannot be bound."""
    groups = (factor for factor, _ in term if isinstance(factor, Group) and (numeric or factor.symbolic))
    return tuple(sorted((group.kind, len(group.terms)) for group in groups))


def powers(term: Term, kind: type[Leaf] = str) -> list[float]:
    """Those of the symbols at the top, or of the numbers, rounded so that 0,33 is a third."""
    return sorted(round(power, 1) for factor, power in term if isinstance(factor, kind))


def interchangeable(term: Term) -> dict[str, tuple[str, ...]]:
    """For each variable, all those that it could swap places with as factors of one product."""
    places: dict[str, list[tuple[int, float]]] = {}
    pending = [term]
    for place, product in enumerate(pending):
        for factor, power in product:
            if isinstance(factor, Group):
                pending += factor.terms
            elif isinstance(factor, str):
                places.setdefault(factor, []).append((place, round(power, 3)))
    return {name: tuple(other for other in places if places[other] == own) for name, own in places.items()}


class Binder:
    """Finds the ways in which a report's shape is a rule's. Of interchangeable variables it tries one order only."""

    BUDGET = 2000

    def __init__(self, peers: Mapping[str, tuple[str, ...]]) -> None:
        self.peers = peers
        self.tries = 0

    def product(self, rule: Term, report: Term, bound: Binding, start: int = 0) -> Iterator[Binding]:
        self.tries += 1
        if len(report) < len(rule) or self.tries > self.BUDGET:
            return
        if not rule:
            if not any(is_symbolic(factor) for factor, _ in report):
                yield bound
            return
        wanted, power = rule[0]
        peers = self.peers[wanted] if isinstance(wanted, str) else ()
        rest = rule[1:]
        if len(peers) > 1:
            rest = tuple(sorted(rest, key=lambda entry: entry[0] not in peers))
        in_order = bool(rest) and rest[0][0] in peers
        for index in range(start, len(report)):
            factor, own = report[index]
            if abs(own - power) <= POWER_TOLERANCE * abs(power):
                for more in self._factor(wanted, factor, bound):
                    yield from self.product(rest, report[:index] + report[index + 1 :], more, index * in_order)

    def _factor(self, wanted: Leaf | Group, factor: Leaf | Group, bound: Binding) -> Iterator[Binding]:
        if isinstance(wanted, Group):
            if isinstance(factor, Group) and factor.kind == wanted.kind and len(factor.terms) == len(wanted.terms):
                yield from self._terms(wanted.terms, factor.terms, bound, any_order=wanted.kind == "+")
        elif isinstance(wanted, str) and not isinstance(factor, Group) and bound.get(factor, wanted) == wanted:
            earlier = next(leaf for leaf in bound if bound[leaf] == wanted) if wanted in bound.values() else factor
            if earlier == factor or (
                isinstance(earlier, Num) and isinstance(factor, Num) and earlier.value == factor.value
            ):
                yield {**bound, factor: wanted}

    def _terms(
        self, rule: tuple[Term, ...], report: tuple[Term, ...], bound: Binding, any_order: bool
    ) -> Iterator[Binding]:
        if not rule:
            yield bound
            return
        for index in range(len(report) if any_order else 1):
            for more in self.product(rule[0], report[index], bound):
                yield from self._terms(rule[1:], report[:index] + report[index + 1 :], more, any_order)
