"""Whether a printed number can stand for a computed one."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Literal

from auditor.notation.evaluate import Range
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Neg, Num
from auditor.notation.units import Unit, silent_factors

_FLOAT_NOISE = 1e-9
# 0,735 kW for a PS, 9,8 for g and 3,14 for π all lie within this of the exact factor.
CONVERSION_SLACK = 0.002
# In percent: how far a number may move when it is cut to its leading digits.
_RESULT_SHORTENING, _REPEAT_SHORTENING = 4.0, 2.0
_GRAVITY = 9.80665


def literal(expr: Expr | None) -> Num | None:
    """The number, where an expression is one number with or without a sign."""
    inner = expr.operand if isinstance(expr, Neg) else expr
    return inner if isinstance(inner, Num) else None


def last_place(num: Num) -> float:
    """What the last significant digit is worth: the zeros of 2900 may be rounding, down to two digits."""
    if not num.printed or num.step < 1 or not num.value:
        return num.step
    digits = len(str(round(num.value / num.step)))
    whole = str(round(num.value / num.step))
    return num.step * 10.0 ** max(digits - max(significant_digits(whole), 2), 0)


def magnitudes(reach: Range) -> Range:
    if 0 < reach[0] <= reach[1]:
        return reach
    return 0.0 if reach[0] < 0 < reach[1] else min(map(abs, reach)), max(map(abs, reach))


def stands_for(printed: float, step: float, reach: Range, *, upward: bool = False) -> bool:
    """Whether a value within reach rounds or truncates to the printed one. Signs are ignored."""
    low, high = magnitudes(reach)
    noise = min(_FLOAT_NOISE * abs(printed), step / 100)
    below = step - 2 * noise if upward else step / 2
    within = high >= abs(printed) - below - noise and low < abs(printed) + step - noise
    return within or gap(printed, low) < 100 * _FLOAT_NOISE


def _drops_digits(num: Num, reach: Range, most: float) -> bool:
    """2900 for 2868."""
    if not num.printed.endswith("0"):
        return False
    place = last_place(num)
    nearest = min(max(num.value, min(map(abs, reach))), max(map(abs, reach)))
    return place > num.step and gap(num.value, nearest) <= most and stands_for(num.value, place, reach)


def shows(num: Num, reach: Range) -> bool:
    """Whether a result, in any reading of its separators, is a value within reach. A whole number may be rounded up."""
    if stands_for(num.value, num.step, reach, upward=num.step == 1) or _drops_digits(num, reach, _RESULT_SHORTENING):
        return True
    return any(stands_for(value, step, reach) for value, step in num.others)


def repeats(num: Num, amount: float, step: float, slack: float = 0.0) -> bool:
    """Whether a number repeats an amount, to fewer or more digits. `step` is the amount's own rounding."""
    reach = (abs(amount) * (1 - slack), abs(amount) * (1 + slack))
    for value, place in ((num.value, num.step), *num.others):
        if (value or not amount) and stands_for(value, place, reach):
            return True
        if place < step and gap(value, amount) <= _REPEAT_SHORTENING and stands_for(amount, step, (value, value)):
            return True
    return _drops_digits(num, reach, _REPEAT_SHORTENING)


def conversion(num: Num, amount: float, step: float, unit: Unit | None) -> float | None:
    """The factor by which an amount was converted to give a number, if it was; 1 for a plain repeat."""
    for factor in _factors_between(unit, num.unit):
        # A number is never further than its last place from what it repeats.
        reach = 0.1 * num.value + (num.step if factor == 1 else 0.0)
        if not num.others and abs(abs(amount) * factor - num.value) > reach:
            continue
        decimal = factor == 1 or is_power_of(factor, 10)
        factors = (factor, *with_round_gravity(factor))
        exact = any(math.isclose(num.value, abs(amount) * one) for one in factors)
        if not decimal and not exact and not num.unit and significant_digits(num.printed) < 2:
            continue
        for tried in factors:
            # Once converted, one digit no longer shows that it is the same number.
            if tried != 1 and not math.isclose(num.value, abs(amount) * tried, rel_tol=0.015) and not num.others:
                continue
            if repeats(num, amount * tried, step * tried, 0.0 if decimal else CONVERSION_SLACK):
                return tried
    return None


@lru_cache(maxsize=1024)
def _factors_between(unit: Unit | None, wanted: Unit | None) -> tuple[float, ...]:
    return tuple(unit.factors_to(wanted)) if unit and wanted and unit.fits(wanted) else silent_factors(unit)


@lru_cache(maxsize=512)
def with_round_gravity(factor: float) -> list[float]:
    """The same change of units with g taken as 10."""
    return [factor * (10 / _GRAVITY) ** sign for sign in (1, -1) if is_power_of(factor / _GRAVITY**sign, 10)]


def is_miscopied(num: Num, right: float) -> Literal["swapped", "mistyped"] | None:
    """Whether a number is the right one with two digits swapped, or with one digit wrong."""
    if not num.step or not 0 < abs(right) / num.step < 1e15:
        return None
    mine = str(round(num.value / num.step))
    for theirs in (str(round(abs(right) / num.step)), str(int(abs(right) / num.step + _FLOAT_NOISE))):
        differ = [at for at in range(len(mine)) if mine[at] != theirs[at]] if len(mine) == len(theirs) else []
        if len(differ) == 2 and differ[1] - differ[0] == 1 and sorted(mine) == sorted(theirs):
            return "swapped"
        if len(differ) == 1 and len(mine) > 1 and gap(num.value, right) > 1:
            return "mistyped"
    return None


def is_power_of(ratio: float, base: float, slack: float = 1e-6) -> bool:
    if not 0 < ratio < math.inf:
        return False
    return abs(ratio / base ** round(math.log(ratio, base)) - 1) <= slack


def gap(printed: float, expected: float) -> float:
    """How far apart two magnitudes are, in percent of the expected one."""
    return 100 * abs(abs(printed) - abs(expected)) / abs(expected) if expected else 100.0 * bool(printed)
