"""Formulas that become a rule's once a slip of the pen is undone in the report's own writing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import combinations

from auditor.notation.evaluate import evaluate
from auditor.notation.tree import Expr, Num, Op, Sym, numbers, swapped, symbols, walk
from auditor.records import frozen, replace
from auditor.rulebook.equations import substitute
from auditor.rulebook.evidence import NAMED_BROADLY, USUAL_LETTER, USUAL_SYMBOL
from auditor.rulebook.fitting import deviation
from auditor.rulebook.matching import MAX_NODES, Matcher
from auditor.rulebook.model import Clue, Match, NearMiss, Variable
from auditor.rulebook.telling import ODD_ENOUGH

_TO_THE_DIGIT = 0.001
"""A mended formula must be the rule's itself, and not merely within rounding of it."""
_MIN_SYMBOLS_IN_A_SUM = 3
_MIN_SIGNS_IN_A_SUM = 2
_MAX_CONSTANTS = 6
_MATTERS = 0.01
"""Swapped last digits change less than rounding does."""


@frozen()
class _Case:
    matcher: Matcher
    target: Clue
    formula: Expr
    clues: Mapping[str, Clue]
    topics: frozenset[str]

    def match(self, formula: Expr) -> Match | None:
        return self.matcher.match(self.target, formula, self.clues, self.topics)

    def weigh(self, name: str, variable: Variable) -> float:
        return self.matcher.judge.weigh(self.clues.get(name) or Clue(name), variable)

    def known_as(self, mended: Expr) -> Match | None:
        """The rule that a mended formula is to the digit, with a usual letter for every variable."""
        match = self.match(mended)
        if match is None or not _is_to_the_digit(mended, match):
            return None
        usual = all(self.weigh(name, own) >= USUAL_LETTER for name, own in match.variables.items())
        return match if usual and self.matcher.judge.weigh(self.target, match.target) >= USUAL_SYMBOL else None


class MiscopyFinder:
    def __init__(self, matcher: Matcher) -> None:
        self.matcher = matcher

    @cached_property
    def _constants(self) -> frozenset[str]:
        return frozenset(_digits(number.value) for form in self.matcher.forms for number in numbers(form.right))

    def find(
        self, target: Clue, formula: Expr, clues: Mapping[str, Clue], topics: frozenset[str], exact: Match | None
    ) -> NearMiss | None:
        if len(walk(formula)) > MAX_NODES or len(numbers(formula)) > _MAX_CONSTANTS:
            return None
        case = _Case(self.matcher, target, formula, clues, topics)
        return (exact and _exchanged(case, exact)) or self._transposed(case) or _term_misweighted(case)

    def _transposed(self, case: _Case) -> NearMiss | None:
        """9,47 for 9,74."""
        for number in numbers(case.formula):
            for right in _transpositions(number):
                if _digits(right) in self._constants and deviation([number.value / right]) > _MATTERS:
                    mended = swapped(case.formula, number, Num(right))
                    if (
                        (match := case.known_as(mended))
                        and len(match.variables) > 1
                        and not case.known_as(case.formula)
                    ):
                        return NearMiss(match, "digits", mended, named=False)
        return None


def _digits(value: float) -> str:
    return f"{abs(value):.8e}".partition("e")[0].replace(".", "").rstrip("0")


def _transpositions(number: Num) -> Iterator[float]:
    digits = _digits(number.value)
    for at in range(len(digits) - 1):
        other = digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
        yield float(f"{number.value * int(other) / int(digits):.9g}")


def _is_to_the_digit(formula: Expr, match: Match) -> bool:
    ratios = []
    for point in match.form.samples:
        value = evaluate(formula, {name: point[own.key] for name, own in match.variables.items()})
        if value is None:
            return False
        ratios.append(value / point[match.target.key])
    return deviation(ratios) <= _TO_THE_DIGIT


def _exchanged(case: _Case, exact: Match) -> NearMiss | None:
    """`(P/C)³` for `(C/P)³`. Authors swap letters as they please, so each label must name the other's quantity."""
    judge = case.matcher.judge
    if exact.target.key != exact.form.left or judge.weigh(case.target, exact.target) < USUAL_SYMBOL:
        return None

    def names(name: str, own: Variable, other: Variable) -> bool:
        label = Clue("", case.clues[name].label if name in case.clues else "")
        by_label = judge.weigh(label, own) >= NAMED_BROADLY > judge.weigh(label, other)
        return by_label and case.weigh(name, own) > case.weigh(name, other)

    for (first, one), (second, other) in combinations(exact.variables.items(), 2):
        if one.dimension == other.dimension and names(first, other, one) and names(second, one, other):
            written: dict[str, Sym] = {symbol.name: symbol for symbol in symbols(case.formula)}
            mended = substitute(case.formula, {first: written[second], second: written[first]})
            match = replace(exact, variables={**exact.variables, first: other, second: one})
            if _differs(case.formula, mended, exact):
                return NearMiss(match, "exchanged", mended, named=False)
    return None


def _differs(formula: Expr, mended: Expr, match: Match) -> bool:
    """By more than its sign, which is a convention."""
    point: dict[Num | str, float] = {name: match.form.example[own.key] for name, own in match.variables.items()}
    old, new = evaluate(formula, point), evaluate(mended, point)
    return bool(old and new and deviation([abs(new / old)]) > _TO_THE_DIGIT)


def _term_misweighted(case: _Case) -> NearMiss | None:
    """One term of a long sum is doubled or halved. In a small term, that passes for rounding."""
    nodes = [node for node in walk(case.formula) if isinstance(node, Op)]
    sums = [node for node in nodes if node.operator in "+-"]
    if len(sums) < _MIN_SIGNS_IN_A_SUM or len({one.name for one in symbols(case.formula)}) < _MIN_SYMBOLS_IN_A_SUM:
        return None
    powers = [node.right for node in nodes if node.operator == "^"]
    weights = [one for one in numbers(sums[0]) if one.value in (2, 4, 8) and not any(one is own for own in powers)]
    exact = case.match(case.formula) if weights else None
    if exact and _is_to_the_digit(case.formula, exact):
        return None
    for number in weights:
        for right in (number.value * 2, number.value / 2):
            mended = swapped(case.formula, number, Num(right))
            match = case.known_as(mended)
            if match and match.form.peculiarity >= ODD_ENOUGH and (exact is None or exact.rule is match.rule):
                return NearMiss(match, "constant", mended, named=False)
    return None
