"""Printed numbers: which mark is the decimal one, and what a string of digits can mean."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Literal

import regex

from auditor.records import frozen

Mark = Literal[".", ","]
Reading = tuple[float, float]
"""A value, and what one in its last printed place is worth."""

MAX_DIGITS = 40
# Below this share of the evidence, the other mark is a slip of the finger and not a second habit.
MIXED_SHARE = 0.2

NUMBER = r"""
    [1-9]\d{0,2}(?:\.\d{3}){1,6}(?:,\d+)?(?![\d]|\.\d{1,2}(?!\d))
  | [1-9]\d{0,2}(?:,\d{3}){1,6}(?:\.\d+)?(?!\d|,\d)(?<!,\d{3}\.10(?=\^))
  | [1-9]\d?(?:,\d\d){1,3},\d{3}(?:\.\d+)?(?!\d)
  | [1-9]\d{0,2}(?:\ \d{3}){1,6}(?:[.,]\d+)?(?!\d|\^)
  | [1-9]\d{0,2}(?:['’′]\d{3}){1,6}(?:[.,]\d+)?(?!\d)
  | \d+,\d+
  | \d+\.\d+(?!\d|,\d)
  | \d+
  | (?<![\w.)\]}])\.\d+
"""
_CLEAR_DECIMAL = regex.compile(
    r"(?<![\d.,])(?:0([.,])\d+|\d{4,}([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,}))(?![\d]|[.,]\d)", regex.ASCII
)
_DOTTED_SYMBOLS = regex.compile(
    r"=[^=\n]{0,40}?(?<![\p{L}\d.]|\d )\p{L}(?:_\{[^{}]*\})?\.\p{L}(?:_\{[^{}]*\})?(?!\p{L})[^=\n]{0,40}="
)
_COMPUTING = regex.compile(r"[=≈]|\d ?(?:mm|kg|kW|N)\b")
_LOST_SUPERSCRIPT = regex.compile(r"\b[cm]m[234]\b|\d ?[x×*·] ?10(?:[3-9]|-\d)\b|\d\)1/[23](?= ?=)")


@frozen()
class Habits:
    """How one report writes its numbers."""

    mark: Mark = "."
    settled: bool = False
    """Whether the report keeps to that mark."""
    flat: bool = False
    """Whether it has lost superscripts (mm2, 105 for 10⁵)."""
    dots_multiply: bool = False
    """Whether its formulas have a bare dot for a product (p.m), so that 4.3 may be twelve."""


def find_habits(lines: list[str], default: Mark = ".") -> Habits:
    # Only lines that compute count: section and figure numbers look like decimals.
    text = "\n".join(line for line in lines if _COMPUTING.search(line))
    marks = [found[1] or found[2] or found[3] for found in _CLEAR_DECIMAL.finditer(text)]
    commas, points = marks.count(","), marks.count(".")
    mark: Mark = default if commas == points else "," if commas > points else "."
    settled = len(marks) >= 2 and min(commas, points) < MIXED_SHARE * len(marks)
    return Habits(mark, settled, bool(_LOST_SUPERSCRIPT.search(text)), len(_DOTTED_SYMBOLS.findall(text)) > 1)


def _digits(printed: str) -> str:
    return "".join(filter(str.isdigit, printed))


def _decimal(whole: str, fraction: str) -> Reading:
    digits = _digits(whole)
    return float(f"{digits or 0}.{fraction or 0}"), 10.0 ** -len(fraction)


def read_number(printed: str, habits: Habits) -> list[Reading]:
    """Every value that a person could have meant, the likeliest first."""
    if len(printed) > MAX_DIGITS:
        return []
    if printed.isdigit():
        return [(float(printed), 1.0)]
    last = max(printed.rfind("."), printed.rfind(","))
    if last < 0:
        return [_decimal(printed, "")]
    if printed.count(printed[last]) > 1:
        return [_decimal(printed, ""), *_dotted_products(printed, habits)]
    whole, mark, fraction = printed[:last], printed[last], printed[last + 1 :]
    decimal = _decimal(whole, fraction)
    if len(fraction) == 3 and whole.isdigit() and len(whole) <= 3 and whole[0] != "0":
        grouped = _decimal(printed, "")
        if mark != habits.mark:
            return [grouped, decimal]
        # Prices are grouped so even by those who use that mark for decimals.
        return [decimal] if habits.settled and fraction != "000" else [decimal, grouped]
    # Nobody writes a decimal with so many zeros at its end.
    commas = habits.mark == "," or (not habits.settled and fraction.endswith("000"))
    if mark == "." and commas and whole.isdigit() and "0" not in (whole[0], fraction[0]):
        return [decimal, (float(whole) * float(fraction), 1.0)]  # 6.2 may be 6 × 2
    return [decimal]


def _dotted_products(printed: str, habits: Habits) -> list[Reading]:
    """Where dots also multiply, 2.100.450 may be 2 × 100.450, 2.100 × 450 or 2 × 100 × 450."""
    groups = printed.split(".")
    if habits.mark != "," or len(groups) != 3:
        return []
    ways = [[groups[0], "".join(groups[1:])], ["".join(groups[:2]), groups[2]], groups]
    return [(math.prod(map(float, factors)), 1.0) for factors in ways if "0" not in (factor[0] for factor in factors)]


@lru_cache(maxsize=8192)
def significant_digits(printed: str) -> int:
    digits = _digits(printed).lstrip("0")
    return len(digits.rstrip("0") if printed.isdigit() else digits)
