"""Finds the rule that a formula, or a line of numbers, follows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from operator import attrgetter
from typing import NamedTuple

from auditor.notation.tree import Call, Expr, Num, Op, Sym, numbers, symbols, walk
from auditor.notation.units import NONE
from auditor.records import replace
from auditor.rulebook.evidence import (
    LIKE_THE_EXAMPLE,
    NAMED_ALIKE,
    UNIT_FITS,
    USUAL_LETTER,
    USUAL_SYMBOL,
    Judge,
    Profile,
    by_size,
)
from auditor.rulebook.fitting import TARGET, Candidate, deviation, tidied
from auditor.rulebook.index import Index, Shortlist, Trial
from auditor.rulebook.model import Clue, Form, Match, Variable
from auditor.rulebook.shape import Binding, Leaf, outline, shape_of

MAX_NODES = 150
"""No rule is larger."""
ON_TOPIC = 1.5
OFF_TOPIC = -1.0
PER_PECULIARITY = 0.2
EXCUSED_PER_PECULIARITY = 1.0
"""The odder a formula looks, the less else is needed to know it."""
NEEDED_PER_SYMBOL = 1.2
NEEDED_FOR_NUMBERS = 3.5
CONVERTED = -1.0
NUMBER_FOR_SYMBOL = -1.0
REARRANGED = -0.3
PLAIN = 1.0
"""The peculiarity up to which a formula looks like many others."""
TIE = 0.05
_MAX_REMEMBERED = 4096


class Hope(NamedTuple):
    """The most that a form could score, known before anything is tried."""

    score: float
    form: Form
    trials: Iterable[Trial]


class Matcher:
    def __init__(self, forms: list[Form], judge: Judge) -> None:
        self.forms, self.judge = forms, judge
        self._index = Index(forms)
        self._shortlists: dict[tuple[object, ...], Shortlist] = {}
        self._matches: dict[tuple[object, ...], Match | None] = {}

    def match(self, target: Clue, formula: Expr, clues: Mapping[str, Clue], topics: frozenset[str]) -> Match | None:
        spelling = _spelling(formula)
        if len(spelling) > MAX_NODES:
            return None
        if len(self._matches) > _MAX_REMEMBERED:
            self._matches.clear()
            self._shortlists.clear()
        formula = tidied(formula)
        if spelling not in self._shortlists:
            self._shortlists[spelling] = self._index.shortlist(formula)
        profiles = self.profiles(target, formula, clues)
        case = (spelling, topics, *profiles.values())
        if case not in self._matches:
            bonus = UNIT_FITS * sum(number.unit is not None for number in numbers(formula))
            hopes = list(_hopes(self._shortlists[spelling], profiles, topics, bonus))
            best = self._best(hopes, profiles, topics, numeric=False)
            # Trials are shared by formulas that are spelt alike, so their numbers may be another's.
            self._matches[case] = best and replace(best, numbers={})
        return self._matches[case]

    def profiles(self, target: Clue, formula: Expr, clues: Mapping[str, Clue]) -> dict[str, Profile]:
        said = {symbol.name: clues.get(symbol.name) or Clue(symbol.name) for symbol in symbols(formula)}
        return {name: self.judge.profile(clue) for name, clue in (*said.items(), (TARGET, target))}

    def match_numbers(self, target: Clue, numeric: Expr, topics: frozenset[str]) -> Match | None:
        if symbols(numeric) or len(_spelling(numeric)) > MAX_NODES:
            return None
        numeric = tidied(numeric)
        shape, profile = shape_of(numeric, numbers=True, factored=False), self.judge.profile(target)
        bonus = sum(UNIT_FITS if number.unit else LIKE_THE_EXAMPLE for number in numbers(numeric))
        count, brackets = sum(bool(number.printed) for number in numbers(numeric)), outline(shape, numeric=True)

        def trials(form: Form, key: str) -> Iterator[Trial]:
            pattern = self._index.solved_for(form, key)
            if pattern and pattern.outline == brackets and len(pattern.shape) <= len(shape):
                yield Trial(pattern, TARGET, numeric, shape)

        hopes = [
            Hope(_standing(form, topics) + profile.weigh(variable) + bonus, form, trials(form, variable.key))
            for quantity, weight in profile.weights.items()
            if weight >= USUAL_LETTER
            for form, variable in self._index.having(quantity, bracketed=bool(brackets))
            if len(form.variables) <= count + 1
        ]
        return self._best(hopes, {TARGET: profile}, topics, numeric=True)

    def _best(
        self, hopes: list[Hope], clues: Mapping[str, Profile], topics: frozenset[str], *, numeric: bool
    ) -> Match | None:
        """The most hopeful forms come first, so that few need be tried."""
        held: list[Match] = []
        leading = -math.inf
        for hope, form, trials in sorted(hopes, key=attrgetter("score"), reverse=True):
            if hope < leading - TIE:
                break
            least = _needed(form, numeric=numeric)
            slack = hope - max(least, leading - TIE)
            if slack < 0:
                continue
            worthwhile = (trial for trial in trials if numeric or _shortfall(trial, clues) <= slack + TIE)
            for candidate in _candidates(worthwhile, numeric=numeric):
                match = self.appraise(candidate, clues, topics, numeric=numeric)
                if match.score < max(least, leading - TIE) or not self._is_more_than_a_guess(
                    match, candidate, clues, topics
                ):
                    continue
                if candidate.holds:
                    score = match.score + (-10 * deviation(candidate.ratios) if candidate.exact else CONVERTED)
                    if score >= least:
                        held.append(replace(match, score=score) if candidate.exact else _without_units(match, score))
                        leading = max(leading, score)
        rivals = {match.target.dimension for match in held if match.score >= leading - TIE}
        return max(held, key=lambda match: match.score) if len(rivals) == 1 else None

    def appraise(
        self, candidate: Candidate, clues: Mapping[str, Profile], topics: frozenset[str], *, numeric: bool = False
    ) -> Match:
        """Gives interchangeable factors the variables that suit them best, and adds up the evidence."""
        pattern, variables = candidate.pattern, candidate.pattern.form.variables
        groups: dict[tuple[str, ...], list[Leaf]] = {(pattern.left,): [candidate.solved_for]}
        for leaf, key in candidate.binding.items():
            groups.setdefault(pattern.peers[key], []).append(leaf)
        score = _standing(pattern.form, topics)
        chosen: dict[Leaf, Variable] = {}
        for keys, members in groups.items():
            pairs = [(self._weigh(leaf, pattern.form, key, clues), leaf, key) for leaf in members for key in keys]
            if len(keys) == 1:
                score += pairs[0][0]
                chosen |= dict.fromkeys(members, variables[keys[0]])
                continue
            pairs.sort(key=lambda pair: -pair[0])
            sure = True
            while pairs:
                weight, leaf, key = pairs[0]
                score += weight
                if weight >= NAMED_ALIKE or leaf == TARGET or (len(pairs) == 1 and sure):
                    chosen[leaf] = variables[key]
                else:
                    sure = False
                pairs = [pair for pair in pairs if pair[1] != leaf and pair[2] != key]
        target = chosen.pop(TARGET, None) or variables[candidate.binding[TARGET]]
        score += REARRANGED * (target.key != pattern.form.left) * (1 + numeric)
        if not numeric:
            score += NUMBER_FOR_SYMBOL * sum(isinstance(leaf, Num) and not leaf.unit for leaf in candidate.binding)
        named = {leaf: variable for leaf, variable in chosen.items() if isinstance(leaf, str)}
        return Match(pattern.form, target, named, {k: v for k, v in chosen.items() if isinstance(k, Num)}, score)

    def _weigh(self, leaf: Leaf, form: Form, key: str, clues: Mapping[str, Profile]) -> float:
        if isinstance(leaf, Num):
            return by_size(leaf, form.variables[key], form.rule.example[key].value)
        return clues[leaf].weigh(form.variables[key])

    def _is_more_than_a_guess(
        self, match: Match, candidate: Candidate, clues: Mapping[str, Profile], topics: frozenset[str]
    ) -> bool:
        """A plain formula needs more than fitting units. With a number for a variable, it must be on its topic."""
        form = match.form
        if form.peculiarity > PLAIN:
            return True
        bound = {**candidate.binding, candidate.solved_for: candidate.pattern.left}
        typed = {**match.variables, TARGET: match.target}
        weights = [
            self._weigh(leaf, form, typed[leaf].key, clues) if leaf in typed else 0.0
            for leaf in bound
            if isinstance(leaf, str)
        ]
        least = _needed_of_each(form, topics)
        by_unit_alone = [variable for name, variable in typed.items() if not clues[name].suggests(variable)]
        if len(weights) < len(form.variables):
            return least < USUAL_SYMBOL and min(weights) >= USUAL_LETTER and not by_unit_alone
        # On its topic a fitting unit may do, but a percent sign or a radian fits every plain number.
        excused = all(least < USUAL_SYMBOL and variable.dimension != NONE for variable in by_unit_alone)
        return min(weights) >= least and excused


def _hopes(
    shortlist: Shortlist, profiles: Mapping[str, Profile], topics: frozenset[str], bonus: float
) -> Iterator[Hope]:
    for form in shortlist.forms:
        each, weights = _needed_of_each(form, topics), 0.0
        for profile in profiles.values():
            if (most := profile.best(form)) < each:
                break
            weights += most
        else:
            yield Hope(_standing(form, topics) + bonus + weights, form, shortlist.trials(form))


def _shortfall(trial: Trial, clues: Mapping[str, Profile]) -> float:
    """What a trial is sure to lose of its form's hope, by what it takes the symbol on the left for."""
    form, profile = trial.pattern.form, clues[trial.solved_for]
    return profile.best(form) - profile.weigh(form.variables[trial.pattern.left])


def _candidates(trials: Iterable[Trial], *, numeric: bool) -> Iterator[Candidate]:
    for pattern, solved_for, expr, shape in trials:
        for binding in pattern.bindings(shape):
            if numeric or _numbers_are_factors(binding, pattern.form):
                yield Candidate(pattern, solved_for, expr, binding)


def _numbers_are_factors(binding: Binding, form: Form) -> bool:
    return all(key in form.factors for leaf, key in binding.items() if isinstance(leaf, Num) and not leaf.unit)


def _standing(form: Form, topics: frozenset[str]) -> float:
    """What speaks for a form before any symbol is looked at."""
    topic = form.rule.topic
    return PER_PECULIARITY * form.peculiarity + (0.5 if topic is None else ON_TOPIC if topic in topics else OFF_TOPIC)


def _needed(form: Form, *, numeric: bool) -> float:
    plain = NEEDED_FOR_NUMBERS if numeric else NEEDED_PER_SYMBOL * len(form.variables)
    return max(0.0, plain - EXCUSED_PER_PECULIARITY * form.peculiarity)


def _needed_of_each(form: Form, topics: frozenset[str]) -> float:
    """A plain formula needs every symbol to agree with it, and more than that away from its topic."""
    if form.peculiarity > PLAIN:
        return -math.inf
    return NAMED_ALIKE if form.rule.topic is None or form.rule.topic in topics else USUAL_SYMBOL


def _without_units(match: Match, score: float) -> Match:
    """With another constant than the rule's, the rule's fixed units do not apply."""

    def free(variable: Variable) -> Variable:
        return replace(variable, fixed_unit=None)

    variables = {name: free(variable) for name, variable in match.variables.items()}
    return Match(match.form, free(match.target), variables, {n: free(v) for n, v in match.numbers.items()}, score)


def _spelling(expr: Expr) -> tuple[object, ...]:
    def word(node: Expr) -> object:
        if isinstance(node, Num):
            return node.value, node.unit and node.unit.text
        if isinstance(node, Op):
            return node.operator
        return node.name if isinstance(node, Sym) else f"{node.function}(" if isinstance(node, Call) else "−"

    return tuple(word(node) for node in walk(expr))
