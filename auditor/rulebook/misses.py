"""Formulas that are clearly meant to be a rule's, and are one slip away from it.

Many true formulas are one slip away from another, so a miss counts only where the report names the
rule's result, or uses the rule's own symbols in a formula too odd to be anything else.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from auditor.notation.tree import Expr, Op, Sym, numbers, swapped, symbols, walk
from auditor.rulebook.compiling import dimension_of
from auditor.rulebook.constants import is_a_plain_factor, wrong_by
from auditor.rulebook.equations import isolate, substitute
from auditor.rulebook.evidence import UNIT_FITS, USUAL_LETTER, USUAL_SYMBOL, Profile, by_unit
from auditor.rulebook.fitting import TARGET, Candidate, Pattern, rearrangements, tidied
from auditor.rulebook.matching import MAX_NODES, Matcher
from auditor.rulebook.model import Clue, Form, Match, NearMiss, Rule, symbol_key
from auditor.rulebook.mutations import Mutant, Slip, mutants, reductions
from auditor.rulebook.phrases import Phrases
from auditor.rulebook.shape import Term, shape_of
from auditor.rulebook.telling import ODD_ENOUGH, ODD_ENOUGH_TO_BREAK, agrees, breaks, is_telling

EVIDENCE_PER_SYMBOL = 1.9
_CLEAR_LEAD = 1.0
"""By how much the evidence must favour a miss over another reading in which the formula is sound."""
_MIN_VARIABLES = 3
_MAX_REMEMBERED = 256
_LONG_PRODUCT = 5
"""The symbols from which a product is known even with one of them wrong."""


@dataclass(eq=False)
class _Written:
    """A report's formula, with what is known of its symbols."""

    formula: Expr
    said: Mapping[str, Clue]
    profiles: Mapping[str, Profile]
    topics: frozenset[str]

    @cached_property
    def shapes(self) -> list[tuple[str, Expr, Term]]:
        return _shapes(self.formula)


def _shapes(formula: Expr) -> list[tuple[str, Expr, Term]]:
    return [(name, expr, shape_of(expr)) for name, expr in rearrangements(formula)]


class MissFinder:
    def __init__(self, matcher: Matcher) -> None:
        self.matcher, self.judge = matcher, matcher.judge
        self._mutants: dict[Form, list[tuple[Slip, Pattern]]] = {}
        self._forms = lru_cache(_MAX_REMEMBERED)(self._find_forms)

    @cached_property
    def _naming(self) -> list[Rule]:
        return list(dict.fromkeys(form.rule for form in self.matcher.forms if form.rule.called or form.rule.hallmark))

    @cached_property
    def _called(self) -> Phrases:
        phrases = Phrases()
        for rule in self._naming:
            for phrase in rule.called:
                phrases.add(phrase, rule.id)
        return phrases

    @cached_property
    def _hallmarks(self) -> dict[float, str]:
        return {rule.hallmark: rule.id for rule in self._naming if rule.hallmark}

    @cached_property
    def _by_size(self) -> dict[int, list[Form]]:
        forms: dict[int, list[Form]] = {}
        for form in self.matcher.forms:
            forms.setdefault(len(form.variables), []).append(form)
        return forms

    def find(
        self,
        target: Clue,
        formula: Expr,
        clues: Mapping[str, Clue],
        topics: frozenset[str],
        naming: str,
        exact: Match | None,
    ) -> NearMiss | None:
        called = self._called.find(naming)
        if exact and _settles(exact, called) and not _may_hide_a_constant(exact):
            return None
        # The K of `8 K` may have been read as a unit, and then a symbol is missing that the report has.
        constants = numbers(formula)
        if len(walk(formula)) > MAX_NODES or any(one.unit and not one.unit.is_degrees for one in constants):
            return None
        said = {symbol.name: clues.get(symbol.name) or Clue(symbol.name) for symbol in symbols(formula)}
        said[TARGET] = target
        written = _Written(tidied(formula), said, self.matcher.profiles(target, formula, clues), topics)
        if exact is None:
            marked = called | {self._hallmarks[one.value] for one in constants if one.value in self._hallmarks}
            forms = self._possible(marked, written, None)
            slipped = next(self._unbalanced(written), None) or self._repeated(written)
            # Matching is slow, and is spared where there is nothing that it could excuse.
            exact = self.matcher.match(target, formula, clues, topics) if forms or slipped else None
            if exact is None:
                return self._best(forms, marked, written) or slipped or self._other_constant(marked, written, None)
        best = None if _settles(exact, called) else self._best(self._possible(called, written, exact), called, written)
        if best is None:
            return self._other_constant(called, written, exact) if _may_hide_a_constant(exact) else None
        # Its own label names one rule, and it is the formula of another that has a name too.
        mistaken = best.match.rule.strict and exact.rule.called and exact.rule.id not in called
        by_symbol = [self.judge.weigh(Clue(target.symbol), one.target) for one in (best.match, exact)]
        if (
            mistaken
            and by_symbol[0] > by_symbol[1] - _CLEAR_LEAD
            and best.match.rule.id in self._called.find(target.label)
        ):
            return best
        if best.match.rule is exact.rule:
            return best if best.match.score >= exact.score + _CLEAR_LEAD else None
        lead = self.judge.weigh(target, best.match.target) - self.judge.weigh(target, exact.target)
        return best if lead >= _CLEAR_LEAD else None

    def _other_constant(self, called: frozenset[str], written: _Written, exact: Match | None) -> NearMiss | None:
        """`18 T/(π d³)`: known by its name, or by the usual symbols in a formula that is odd enough."""
        misses, said = [], written.said
        for form in [exact.form] if exact else self._by_size.get(len(said), ()):
            named = form.rule.id in called
            if not form.rule.strict or not (
                named or (form.peculiarity >= ODD_ENOUGH_TO_BREAK and len(said) >= _MIN_VARIABLES)
            ):
                continue
            if not self._could_be(form, written, named, None):
                continue
            for key in form.variables:
                right = isolate(form.left, form.right, key)
                if right is None:
                    continue
                pattern = Pattern(form, key, right)
                for way in pattern.bindings(written.shapes[0][2]):
                    candidate = Candidate(pattern, TARGET, written.formula, way)
                    match = self.matcher.appraise(candidate, written.profiles, written.topics)
                    if self._identified(match, said, named) and (factor := wrong_by(candidate)):
                        doubtful = not (named and key == form.left) and is_a_plain_factor(factor)
                        misses.append(NearMiss(match, "constant", _in_own_symbols(right, match, said), named, doubtful))
        best = max(misses, key=lambda miss: (miss.named, miss.match.score), default=None)
        sound = best and not exact and self.matcher.match(said[TARGET], written.formula, said, written.topics)
        return None if sound else best

    def _possible(self, called: frozenset[str], written: _Written, exact: Match | None) -> list[Form]:
        forms = self._forms(called, len(written.said), odd_too=exact is None)
        return [form for form in forms if self._could_be(form, written, form.rule.id in called, exact)]

    def _best(self, forms: list[Form], called: frozenset[str], written: _Written) -> NearMiss | None:
        misses = (miss for form in forms for miss in self._misses(form, written, form.rule.id in called))
        return max(misses, key=lambda miss: (miss.named, miss.match.score), default=None)

    def _unbalanced(self, written: _Written) -> Iterator[NearMiss]:
        """Every symbol has the letter and the unit of a rule's variable, and a slip keeps the units from agreeing."""
        profiles, said = written.profiles, written.said
        for form in self._by_size.get(len(said), ()) if _may_be_unbalanced(written) else ():
            if profiles[TARGET].weigh(form.variables[form.left]) < USUAL_SYMBOL + UNIT_FITS or any(
                profile.best(form) < USUAL_LETTER + UNIT_FITS for profile in profiles.values()
            ):
                continue
            for slip, candidate in self._candidates(form, written, named=False):
                if slip not in ("power", "inverted") or candidate.solved_for != TARGET or not candidate.exact:
                    continue
                match = self.matcher.appraise(candidate, profiles, written.topics)
                known = sum(
                    by_unit(said[name], own) > 0 and profiles[name].suggests(own)
                    for name, own in match.variables.items()
                )
                if known == len(said) - 1 and breaks(candidate) and form.rule.topic in (None, *written.topics):
                    yield NearMiss(match, slip, _in_own_symbols(form.right, match, said), named=False)

    def _repeated(self, written: _Written) -> NearMiss | None:
        """One factor of a long product stands twice, and the one factor that the rule has besides is missing."""
        factors = symbols(written.formula)
        if len(written.said) <= _LONG_PRODUCT or len(factors) != len(written.said):
            return None
        twice = next(one for place, one in enumerate(factors) if one.name in (own.name for own in factors[:place]))
        present = {symbol_key(clue.symbol) for name, clue in written.said.items() if name != TARGET}
        for form in self._by_size.get(len(factors) + 1, ()):
            missing = [own for key, own in form.by_symbol.items() if key not in present and own.key != form.left]
            if len(missing) == 1 and len(twice.name) > 1 and missing[0].key in form.factors:
                mended = swapped(written.formula, twice, Sym(missing[0].key, missing[0].key))
                match = self.matcher.match(written.said[TARGET], mended, written.said, written.topics)
                if match and match.rule is form.rule:
                    return NearMiss(match, "repeated", mended, named=False)
        return None

    def _find_forms(self, called: frozenset[str], size: int, *, odd_too: bool) -> list[Form]:
        """Those of about this size that are called by name, or are odd enough to be known without."""
        named = [form for rule in self._naming if rule.id in called for form in rule.forms]
        odd = [form for form in self.matcher.forms if form.peculiarity >= ODD_ENOUGH_TO_BREAK]
        odd = odd if odd_too and size >= _MIN_VARIABLES else []
        return [form for form in dict.fromkeys((*named, *odd)) if size > 1 and abs(len(form.variables) - size) <= 1]

    @staticmethod
    def _could_be(form: Form, written: _Written, named: bool, exact: Match | None) -> bool:
        """A quick no, from the most that the clues could weigh."""
        target = written.profiles[TARGET]
        if exact and exact.rule is not form.rule and not (named and form.rule.strict):
            return target.best(form) >= target.weigh(exact.target) + _CLEAR_LEAD
        if named:
            # As `_identified` will ask.
            return target.best(form) >= USUAL_LETTER
        very_odd = form.peculiarity >= ODD_ENOUGH
        if not very_odd and form.rule.topic not in (None, *written.topics):
            return False
        gives_it = very_odd and target.weigh(form.variables[form.left]) >= USUAL_LETTER
        if not gives_it and target.best(form) < USUAL_SYMBOL:
            return False
        weights = [profile.best(form) for profile in written.profiles.values()]
        enough = sum(weights) >= (USUAL_LETTER if gives_it else EVIDENCE_PER_SYMBOL) * len(weights)
        return enough and sum(weight < USUAL_LETTER for weight in weights) <= len(weights) // 4

    def _misses(self, form: Form, written: _Written, named: bool) -> Iterator[NearMiss]:
        said = written.said
        # Neither a lost nor an extra symbol tells, unless the result has a unit.
        if len(said) != len(form.variables) and said[TARGET].unit is None:
            return
        for slip, candidate in self._candidates(form, written, named):
            taking_part = {name: said[name] for name in said if name in (candidate.solved_for, *candidate.binding)}
            if TARGET not in taking_part:
                continue
            match = self.matcher.appraise(candidate, written.profiles, written.topics)
            if not self._identified(match, taking_part, named) or not is_telling(slip, candidate, match, said, named):
                continue
            textbook = isolate(form.left, form.right, match.target.key)
            if textbook and agrees(slip, candidate, named):
                yield NearMiss(match, slip, _in_own_symbols(textbook, match, said), named)

    def _mutants_of(self, form: Form) -> list[tuple[Slip, Pattern]]:
        if form not in self._mutants:
            slips: list[Mutant] = [("constant", form.right), *mutants(form.right)]
            self._mutants[form] = [(slip, Pattern(form, form.left, right)) for slip, right in slips]
        return self._mutants[form]

    def _candidates(self, form: Form, written: _Written, named: bool) -> Iterator[tuple[Slip, Candidate]]:
        spare = len(written.said) - len(form.variables)
        trials = [(written.shapes, self._mutants_of(form))] if spare <= 0 else []
        if named and spare > 0:
            sound = Pattern(form, form.left, form.right)
            trials += [(_shapes(less), [("extra", sound)]) for _, less in reductions(written.formula)]
        for shapes, patterns in trials:
            for slip, pattern in patterns:
                if spare >= 0 or slip == "lost":
                    for name, expr, shape in shapes:
                        for way in pattern.bindings(shape) if len(pattern.shape) == len(shape) else ():
                            yield slip, Candidate(pattern, name, expr, way)

    def _identified(self, match: Match, said: Mapping[str, Clue], named: bool) -> bool:
        pairs = [(said[TARGET], match.target), *((said[name], own) for name, own in match.variables.items())]
        weights = [self.judge.weigh(clue, own) for clue, own in pairs]
        if any(by_unit(clue, own) < 0 for clue, own in pairs) or min(weights) < 0:
            return False
        if (named or match.form.peculiarity >= ODD_ENOUGH) and match.target.key == match.form.left:
            strangers = len(said) - sum(weight >= USUAL_LETTER for weight in weights)
            return (
                weights[0] >= USUAL_LETTER and strangers <= len(said) // 4 and sum(weights) >= USUAL_LETTER * len(said)
            )
        return weights[0] >= USUAL_SYMBOL and sum(weights) >= EVIDENCE_PER_SYMBOL * len(said)


def _settles(exact: Match, called: frozenset[str]) -> bool:
    """Whether the report names no other result than that of the rule that it follows."""
    return not called or (exact.rule.id in called and exact.target.key == exact.form.left)


def _may_hide_a_constant(exact: Match) -> bool:
    """In a small term of a long sum, a wrong constant passes for rounding."""
    is_sum = isinstance(exact.form.right, Op) and exact.form.right.operator in "+-"
    return is_sum and exact.rule.strict and exact.form.peculiarity >= ODD_ENOUGH


def _may_be_unbalanced(written: _Written) -> bool:
    """Whether every symbol has a unit, and these disagree whether a kilogram is a mass or a force."""
    units = {name: clue.unit for name, clue in written.said.items() if clue.unit}
    if len(units) < len(written.said):
        return False
    readings = ({name: unit.meanings[place].dimension for name, unit in units.items()} for place in (0, -1))
    return all(dimension_of(written.formula, dimensions) != dimensions[TARGET] for dimensions in readings)


def _in_own_symbols(textbook: Expr, match: Match, said: Mapping[str, Clue]) -> Expr:
    return substitute(textbook, {own.key: Sym(name, said[name].symbol) for name, own in match.variables.items()})
