"""Judges numbers that stand beside unknowns: a coefficient that was worked out, or the root of an equation."""

from __future__ import annotations

import math
from collections.abc import Callable

from auditor.arithmetic.judgement import Judgement
from auditor.arithmetic.readings import Key, rounding_of, ways_to_read
from auditor.notation.compare import gap, is_power_of, shows
from auditor.notation.solve import roots
from auditor.notation.tree import Expr, Num, numbers
from auditor.notation.units import Dimension
from auditor.statements.model import Link, Member

Sides = tuple[Member, Member]

_LENGTH = Dimension(length=1)
_SAMPLES = (1.37, 2.91)


def judge_coefficient(link: Link, tolerance: float) -> Judgement:
    """`36,54/(π/4 d²) = 46,54/d²` holds for every d, or for none."""
    source, target, names = link.source.expr, link.target.expr, sorted(link.source.names)
    if source is None or target is None:
        return Judgement(link.result)

    def judge(read: dict[Key, float]) -> Judgement | None:
        found = [roots(source, target, link.result, read | _at(names, sample))[:1] for sample in _SAMPLES]
        if not all(found) or not math.isclose(found[0][0], found[1][0], rel_tol=1e-6):
            return None
        trials = _nudged([source], read | _at(names, _SAMPLES[0]))
        return _judged(
            link.result, [root for one in trials for root in roots(source, target, link.result, one)[:1]], tolerance
        )

    return _in_any_reading(judge, [source]) or Judgement(link.result, reason="rearranged")


def judge_rearranged(
    old: Sides, new: Sides, result: Num, given: dict[Key, float], tolerance: float
) -> Judgement | None:
    """Whether `result` gives the new equation a root of the old. None where no number would."""
    unknowns = sorted(new[0].names | new[1].names)

    def judge(read: dict[Key, float]) -> Judgement | None:
        answers = [
            _answers(old, new, unknowns, result, read | given | _at(unknowns[1:], sample))
            for sample in _SAMPLES[: len(unknowns)]
        ]
        if not all(answers) or not math.isclose(answers[0][0], answers[-1][0], rel_tol=1e-6, abs_tol=1e-9):
            return None
        return _judged(result, answers[0], tolerance)

    return _in_any_reading(judge, [member.expr for member in old if member.expr])


def _in_any_reading(judge: Callable[[dict[Key, float]], Judgement | None], exprs: list[Expr]) -> Judgement | None:
    """As printed, unless it holds only with some numbers read otherwise, or with its lengths in metres."""
    as_printed = judge({})
    if as_printed is None or as_printed.outcome != "fails":
        return as_printed
    printed = [number for expr in exprs for number in numbers(expr) if number.printed]
    measured = ((one, one.unit.meanings[0]) for one in printed if one.unit)
    in_metres: dict[Key, float] = {one: one.value * own.scale for one, own in measured if own.dimension == _LENGTH}
    others = map(judge, filter(None, (*ways_to_read(printed), in_metres)))
    return next((other for other in others if other and other.passes), as_printed)


def _at(names: list[str], sample: float) -> dict[Key, float]:
    return {name: sample * (1 + index / 3) for index, name in enumerate(names)}


def _judged(result: Num, values: list[float], tolerance: float) -> Judgement:
    """`values` are what the result comes to, the first on the printed numbers and the rest within their rounding."""
    expected, off = values[0], gap(result.value, values[0])
    if shows(result, (min(values), max(values))):
        return Judgement(result, "holds", expected)
    if result.value and is_power_of(abs(expected) / result.value, 1000, 0.01) and off > 50:
        return Judgement(result, "holds", expected, scale=result.value / abs(expected))
    return Judgement(result, "close" if off <= tolerance else "fails", expected)


def _nudged(exprs: list[Expr], given: dict[Key, float]) -> list[dict[Key, float]]:
    ranges = {key: reach for expr in exprs for key, reach in rounding_of(expr).items() if key not in given}
    return [given, *(given | {key: end} for key, reach in list(ranges.items())[:6] for end in reach)]


def _answers(old: Sides, new: Sides, unknowns: list[str], result: Num, given: dict[Key, float]) -> list[float]:
    """What `result` must be for the new equation to have a root of the old."""
    exprs = [member.expr or result for member in (*old, *new)]
    solutions = roots(exprs[0], exprs[1], unknowns[0], given)

    def answer(root: float, values: dict[Key, float]) -> list[float]:
        return roots(exprs[2], exprs[3], result, values | {unknowns[0]: root})[:1]

    answers = [(answer(root, given), root) for root in solutions]
    if not any(found for found, _ in answers):
        return []
    found, root = min((pair for pair in answers if pair[0]), key=lambda pair: round(gap(result.value, pair[0][0]), 6))
    if shows(result, (found[0], found[0])):
        return found
    for values in _nudged(exprs[:2], given)[1:]:
        moved = roots(exprs[0], exprs[1], unknowns[0], values)
        found += answer(min(moved, key=lambda other: abs(other - root)), values) if moved else []
    return found
