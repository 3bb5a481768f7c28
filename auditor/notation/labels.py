"""Unknown units. One is an opaque label: the arithmetic is still checked, and equal labels still cancel."""

from __future__ import annotations

import math
from collections import Counter

import regex

from auditor.notation.compare import is_power_of
from auditor.notation.tree import Expr, Neg, Num, Op

_POWER = r"(?:\^\{-?\d\}|[234](?![.,]?\d))?"
_WORD = rf"(?:[\p{{Latin}}\p{{Cyrillic}}\p{{Arabic}}\p{{Sc}}]|[μµ](?=\p{{Latin}})|Ω)++{_POWER}"
_PRODUCT = rf"{_WORD}(?:[/·*.-]{_WORD}){{0,3}}"
_NUMBERED_SYMBOL = r"\p{Latin}\d"  # The T2 of `T1 = 2.5 T2`.
LABEL = regex.compile(
    rf" ?(?!{_NUMBERED_SYMBOL})"
    rf"(?|({_PRODUCT})|(\{{\{{{_PRODUCT}\}}/\{{{_PRODUCT}\}}\}})|(\p{{Han}}{{1,2}})(?=\s*[-+×·*/)=]))"
    r"(?![\p{L}\p{M}\d_′'^])"
)
_FIRST_WORD = regex.compile(r"[\p{L}\p{Sc}]+")
_FACTOR = regex.compile(r"(/?)\{?([\p{L}\p{Sc}]+)(?:\^\{(-?\d)\}|([234]))?")
# Between units that are in common use, besides powers of ten: time, angle, length, force, stress, power, heat, volume.
_CONVERSIONS = (
    *(1.0, 60.0, 3600.0, 24.0, 365.0, math.tau, 60 / math.tau, 180 / math.pi),
    *(12.0, 144.0, 25.4, 25.4**2, 25.4**3, 0.3048, 0.3048**2, 0.3048**3, 1.609, 3.785),
    *(9.81, 4.448, 0.4536, 6.895, 1.356, 0.113, 0.7355, 0.7457, 4.184, 1.055),
)


def first_word(label: str) -> str:
    found = _FIRST_WORD.search(label)
    return found[0] if found else ""


def uncancelled(expr: Expr) -> frozenset[str]:
    """The labels of an expression that do not cancel. A sum has those of all its terms."""
    return frozenset(word for word, power in _powers(expr).items() if power)


def _powers(expr: Expr) -> Counter[str]:
    found: Counter[str] = Counter()
    if isinstance(expr, Num):
        for below, word, raised, flat in _FACTOR.findall(expr.label):
            found[word] += int(raised or flat or 1) * (-1 if below else 1)
    elif isinstance(expr, Op):
        found, right = _powers(expr.left), _powers(expr.right)
        if expr.operator == "/":
            found.subtract(right)
        elif expr.operator == "*":
            found.update(right)
        else:
            found.update({word: power for word, power in right.items() if word not in found})
    elif isinstance(expr, Neg):
        return _powers(expr.operand)
    return found


def may_convert(number: Num, amount: float) -> bool:
    """Whether some usual change of units would turn an amount into a number."""
    if not number.value or not amount:
        return False
    ratio, slack = number.value / abs(amount), min(max(0.003, number.step / number.value), 0.02)
    # With few digits, one factor or another would fit any slip.
    factors = _CONVERSIONS if slack < 0.005 else _CONVERSIONS[:3]
    trials = (ratio * factor**sign for factor in factors for sign in (1, -1))
    return not 0.9 < ratio < 1.1 and any(is_power_of(trial, 10, slack) for trial in trials)
