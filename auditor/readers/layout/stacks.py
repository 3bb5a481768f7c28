"""Fractions built by hand over two or three lines, with a row of dashes or an underline for the bar."""

from __future__ import annotations

import re
from collections.abc import Callable

from auditor.readers import stream
from auditor.readers.stream import UNDERLINE
from auditor.readers.trace import Trace, Writer

_LOOKS = re.compile(f"[{UNDERLINE}{stream.BOLD}]")
_ADJOINING = re.compile(UNDERLINE * 2)
_UNDERLINE = re.compile(UNDERLINE)
_NUMERATOR = re.compile(f"{UNDERLINE}([^{UNDERLINE}=]*){UNDERLINE}")
# An underlined answer: the line as a whole, or nothing but the end of a calculation.
_STRESSED = re.compile(
    f"^[^{UNDERLINE}]*(?:{UNDERLINE}[^{UNDERLINE}]*=|=[^{UNDERLINE}=]*=[^{UNDERLINE}=]*{UNDERLINE}[^=]*$)"
)
_BAR = re.compile(r"[-_─━]{3,}+(?!>)")
_OPERAND = re.compile(r"[^ \t](?:[^ \t]| {1,2}(?=[^ \t]))*")
_SIDE = re.compile(r"(?<==)[^=]*[^\s=]")
_SENTENCE = r"[=:<>≤≥•#|\x0e\x11-\x16\x1b]|(?<![{\w])(?!sqrt)[^\W\d_]{4}|[\u4e00-\u9fff]"
"""Slow to compile, and seldom needed."""
_MAX_LENGTH = 200


def join_fractions(lines: list[Trace], has_drawn_bar: Callable[[Trace], bool] = lambda line: False) -> list[Trace]:
    """Each such fraction on one line. Where the parts cannot be paired, the equation is marked as not read."""
    done: list[Trace] = []
    for line in lines:
        last = done[-1].text if done else ""
        barred = UNDERLINE in last or _BAR.search(last) or (last and has_drawn_bar(done[-1]))
        if not (barred and last[0] != stream.CODE and is_operands(line) and _close(done, line.sub(_LOOKS, ""))):
            done.append(line)
    return [line.sub(_UNDERLINE, "") if UNDERLINE in line.text else line for line in done]


def is_operands(line: Trace) -> bool:
    text = _LOOKS.sub("", line.text).strip()
    return len(text) <= _MAX_LENGTH and not re.search(_SENTENCE, text) and any(map(str.isalnum, text))


def _close(done: list[Trace], below: Trace) -> bool:
    """Whether the last lines took `below` as their denominators."""
    line = done[-1].sub(_ADJOINING, "")
    above = done[-2] if len(done) > 1 else Trace()
    bars = list(_BAR.finditer(line.text))
    if bars and is_operands(above) and "=" in line.text:
        stacked = _stack(line, _BAR, _operands(above, len(bars)), _operands(below, len(bars)))
        done[-2:] = [stacked] if stacked else [above, _withheld(line)]
        return bool(stacked)
    if bars and not _BAR.sub("", line.text).strip() and 0 <= above.text.find("=") <= bars[0].start():
        stacked = _under_equation(above, bars, below)
        done[-2:] = [stacked or _withheld(above)]
        return bool(stacked)
    if bars or "=" not in line.text or _STRESSED.search(line.text):
        return False
    numerators = [line.group(found, 1).strip() for found in _NUMERATOR.finditer(line.text)]
    stacked = _stack(line, _NUMERATOR, numerators, _operands(below, len(numerators)))
    done[-1] = stacked or _withheld(line)
    return bool(stacked)


def _operands(line: Trace, count: int) -> list[Trace]:
    """None unless there are as many as there are bars."""
    line = line.sub(_LOOKS, "").strip()
    if count == 1 and "\t" not in line.text:
        return [line]
    operands = [line.group(found) for found in _OPERAND.finditer(line.text)]
    return operands if len(operands) == count else []


def _stack(line: Trace, bar: re.Pattern[str], numerators: list[Trace], denominators: list[Trace]) -> Trace:
    if not numerators or not denominators:
        return Trace()
    pairs = zip(numerators, denominators, strict=True)
    return line.sub(bar, lambda found: [fraction(*next(pairs))])


def _under_equation(line: Trace, bars: list[re.Match[str]], below: Trace) -> Trace:
    """The bars have a line of their own, so each belongs to the side of the equation that it spans."""
    operands = _operands(below, len(bars))
    numerators: dict[int, Trace] = {}
    for bar, operand in zip(bars, operands, strict=False):
        for side in _SIDE.finditer(line.text):
            if bar.start() - 2 <= side.end() - len(side[0].lstrip()) < bar.end() and side.end() <= bar.end() + 2:
                numerators[side.start()] = fraction(line.group(side).strip(), operand)
    if len(numerators) != len(bars):
        return Trace()
    return line.sub(_SIDE, lambda side: (" ", numerators[side.start()]) if side.start() in numerators else None)


def fraction(above: Trace, below: Trace) -> Trace:
    out = Writer()
    out.fraction(above, below, (above or below).marks[0])
    return out.trace()


def _withheld(line: Trace) -> Trace:
    return line.sub(_SIDE, lambda side: (" " + stream.LOST_FRACTION, 0))
