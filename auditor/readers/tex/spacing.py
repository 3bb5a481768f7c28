"""Formulas from PDF converters that put a space between every two characters: `7 6 , 4 4 \\mathrm { k W }`."""

from __future__ import annotations

import re

from auditor.readers.trace import Rare, Trace

_SPACED_OUT = re.compile(r"\d \d(?!/)|[_^a-z] \{ ")
_TYPED = re.compile(r"\d\d|\d[.,]\d")
_IN_NUMBER = re.compile(r"(?<=\d) (?:([.,]) |\{ ([.,]) \} )?(?=\d)")
_PADDED_DECIMALS = Rare(r"(?<=\d) \. (?=0\d)", signs=[" . 0"])
_UPRIGHT = re.compile(r"\\(?:math[a-z]+|text[a-z]*|operatorname\*?) ?\{([^{}]*)\}")
_IN_WORD = re.compile(r"(?<![A-Za-z]{2})(?<=[A-Za-z]) (?=[A-Za-z](?![A-Za-z]))")


def close_decimals(formula: Trace) -> Trace:
    """TeX prints `31 . 04` as one number, and nobody multiplies by 04."""
    return formula.sub(_PADDED_DECIMALS, ".")


def close_up(formula: Trace) -> Trace:
    """TeX prints no such space. In a formula that a person typed, `2 . 3` is a product and stays apart."""
    if not _SPACED_OUT.search(formula.text) or _TYPED.search(formula.text):
        return formula
    numbers = formula.sub(_IN_NUMBER, lambda found: (found.lastindex,) if found.lastindex else ())
    return numbers.sub(_UPRIGHT, lambda found: [numbers.group(found).sub(_IN_WORD, "")])
