"""The known mistakes of a formula: wrong as that formula, though they may be another's sound one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from auditor.notation.tree import Expr, Sym
from auditor.records import frozen
from auditor.rulebook.equations import substitute
from auditor.rulebook.evidence import USUAL_LETTER, Judge, by_unit
from auditor.rulebook.fitting import TARGET, Candidate, Pattern, deviation
from auditor.rulebook.model import Clue, Match, NearMiss, Variable, symbol_key
from auditor.rulebook.phrases import says
from auditor.rulebook.schema import MistakesEntry
from auditor.rulebook.shape import shape_of

_PROPORTIONAL = 1e-3


@frozen()
class Mistake:
    pattern: Pattern
    """What is written, with the form that is meant."""
    symbols: Mapping[str, frozenset[str]]
    """Those that can be nothing but a variable, by its key."""
    entry: MistakesEntry

    def applies(self, setting: str, report: Iterable[str], partners: Iterable[str]) -> bool:
        """By the headings and words that introduce it, all the lines, and the symbols that its result is used with."""
        entry = self.entry
        if not set(map(_stem, entry.unless_with.split())).isdisjoint(map(_stem, partners)):
            return False
        if (entry.near and not says(setting, entry.near)) or says(setting, entry.unless):
            return False
        return not says("\n".join(report), entry.unless_anywhere)


def _stem(symbol: str) -> str:
    """`d_k2` is a `dk`."""
    return symbol_key(symbol).rstrip("123456789′")


class MistakeFinder:
    def __init__(self, mistakes: list[Mistake], judge: Judge) -> None:
        self.judge = judge
        self._by_letter: dict[str, list[Mistake]] = {}
        for mistake in mistakes:
            for letter in {symbol[0] for symbol in mistake.symbols[mistake.pattern.left]}:
                self._by_letter.setdefault(letter, []).append(mistake)

    def find(self, target: Clue, formula: Expr, clues: Mapping[str, Clue]) -> Iterator[tuple[Mistake, NearMiss]]:
        shape = None
        for mistake in self._by_letter.get(symbol_key(target.symbol)[:1], ()):
            pattern, form = mistake.pattern, mistake.pattern.form
            if len(clues) != len(form.variables) - 1 or not self._is(target, form.variables[form.left], mistake):
                continue
            shape = shape or shape_of(formula)
            for binding in pattern.bindings(shape):
                variables = {name: form.variables[binding[name]] for name in clues if name in binding}
                known = {name: own for name, own in variables.items() if self._is(clues[name], own, mistake)}
                candidate = Candidate(pattern, TARGET, formula, binding)
                if len(known) == len(clues) and _is_as_written(candidate):
                    names: dict[str, Expr] = {own.key: Sym(name, clues[name].symbol) for name, own in known.items()}
                    match = Match(form, form.variables[form.left], known, {})
                    yield mistake, NearMiss(match, "known", substitute(form.right, names), named=True)

    def _is(self, clue: Clue, variable: Variable, mistake: Mistake) -> bool:
        if by_unit(clue, variable) < 0:
            return False
        stem, judge = _stem(clue.symbol), self.judge
        telling = mistake.symbols.get(variable.key)
        if telling and (stem in telling or f"{stem[:1]}*" in telling):
            return True
        if telling and not judge.is_usual(stem, variable.quantity):
            return False
        named = {one for one in judge.names.find(clue.label) if judge.quantities[one].dimension == variable.dimension}
        if telling:
            return named == {variable.quantity}
        # The d of `T/d` is no diameter where it is called a distance.
        by_letter = judge.weigh(Clue(clue.symbol), variable) >= USUAL_LETTER
        return by_letter and all(judge.is_usual(stem[:1], quantity) for quantity in named)


def _is_as_written(candidate: Candidate) -> bool:
    """A factor may be rounded, but `d - 2,04 m` is not `d - 2 m`, and the right form is never the mistaken one."""
    form = candidate.pattern.form
    if not candidate.exact or deviation(candidate.ratios, candidate.ratios[0]) >= _PROPORTIONAL:
        return False
    from_the_right_one = Pattern(form, form.left, form.right).ratios(candidate.expr, candidate.binding)
    return deviation(candidate.ratios) < deviation(from_the_right_one)
