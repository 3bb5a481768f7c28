"""Narrows all the forms down to those that an expression could be, by its shape alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

from auditor.notation.tree import Expr, Num, numbers, symbols
from auditor.notation.units import NONE
from auditor.rulebook.equations import isolate
from auditor.rulebook.fitting import Pattern, rearrangements
from auditor.rulebook.model import Form, Variable
from auditor.rulebook.shape import Term, outline, powers, shape_of

_MAX_NUMBERS_IN_FORMULA = 2
_MAX_REMEMBERED = 4096
_Key = tuple[object, ...]
"""The outline of a shape, then the powers of its factors."""


class Trial(NamedTuple):
    """A pattern that the report's expression, solved for one of its symbols, may fit."""

    pattern: Pattern
    solved_for: str
    expr: Expr
    shape: Term


class Shortlist(NamedTuple):
    solved: list[tuple[str, Expr, Term]]
    """The report's formula, solved for each symbol in turn."""
    forms: Mapping[Form, list[tuple[Pattern, int]]]
    """Each form's patterns, with the place in `solved` that each may fit."""

    def trials(self, form: Form) -> Iterator[Trial]:
        return (Trial(pattern, *self.solved[place]) for pattern, place in self.forms[form])


class Index:
    def __init__(self, forms: list[Form]) -> None:
        self._forms = forms
        self._solved: dict[tuple[Form, str], Pattern | None] = {}
        # Most formulas of a report differ only in their names.
        self._forms_with = lru_cache(_MAX_REMEMBERED)(self._find_forms)

    @cached_property
    def _by_key(self) -> dict[_Key, list[Pattern]]:
        index: dict[_Key, list[Pattern]] = {}
        for written in self._as_written:
            form, patterns = written.form, [written]
            # A ratio is often put in as a number, and a report's formula cannot be solved for a number.
            if form.variables[form.left].dimension == NONE and len(form.variables) == 3:
                solved = ((key, isolate(form.left, form.right, key)) for key in list(form.variables)[1:])
                patterns += [Pattern(form, key, right) for key, right in solved if right]
            for pattern in patterns:
                index.setdefault((pattern.outline, *powers(pattern.shape)), []).append(pattern)
        return index

    @cached_property
    def _as_written(self) -> list[Pattern]:
        return [Pattern(form, form.left, form.right) for form in self._forms]

    @cached_property
    def _by_quantity(self) -> dict[tuple[str, bool], list[tuple[Form, Variable]]]:
        index: dict[tuple[str, bool], list[tuple[Form, Variable]]] = {}
        for pattern in self._as_written:
            for variable in pattern.form.variables.values():
                index.setdefault((variable.quantity, bool(pattern.outline)), []).append((pattern.form, variable))
        return index

    def having(self, quantity: str, *, bracketed: bool) -> list[tuple[Form, Variable]]:
        """A form with a sum or a function has one whichever variable it is solved for."""
        return self._by_quantity.get((quantity, bracketed), [])

    def shortlist(self, formula: Expr) -> Shortlist:
        count = len({symbol.name for symbol in symbols(formula)})
        spare = min(_MAX_NUMBERS_IN_FORMULA, sum(bool(number.printed) for number in numbers(formula)))
        solved = [(name, expr, shape_of(expr, numbers=True)) for name, expr in rearrangements(formula) if count]
        keys = tuple(_keys(shape, spare) for _, _, shape in solved)
        measured = sum(number.unit is not None for number in numbers(formula))
        return Shortlist(solved, self._forms_with(keys, count, spare, measured))

    def _find_forms(
        self, keys: tuple[tuple[_Key, ...], ...], count: int, spare: int, measured: int
    ) -> dict[Form, list[tuple[Pattern, int]]]:
        """Of the variables that the `count` symbols leave over, each needs a number that could stand for it."""
        found: dict[Form, list[tuple[Pattern, int]]] = {}
        for place, own in enumerate(keys):
            for key in own:
                for pattern in self._by_key.get(key, ()):
                    left_over = len(pattern.form.variables) - 1 - count
                    if 0 <= left_over <= min(spare, measured + len(pattern.form.factors)):
                        found.setdefault(pattern.form, []).append((pattern, place))
        return found

    def solved_for(self, form: Form, key: str) -> Pattern | None:
        """It stays unfactored, as numbers are put in."""
        if (form, key) not in self._solved:
            right = isolate(form.left, form.right, key)
            self._solved[form, key] = Pattern(form, key, right, factored=False) if right else None
        return self._solved[form, key]


def _keys(shape: Term, spare: int) -> tuple[_Key, ...]:
    """One for each way in which up to `spare` of its numbers could stand for variables."""
    own, optional = powers(shape), powers(shape, Num)
    keys = (
        (brackets, *sorted([*own, *taken]))
        for brackets in dict.fromkeys((outline(shape), outline(shape, numeric=True)))
        for size in range(spare + 1)
        for taken in combinations(optional, size)
    )
    return tuple(dict.fromkeys(keys))
