"""A typed line, in a text file or in Word: its list marker, and the tabs and spaces that lay it out."""

from __future__ import annotations

import re

from auditor.readers.trace import MATHS, Rare, Trace, join

_BULLET = re.compile(r"[ \t]*+(?:(?:[-*+o·◦](?:[ \t]+|$)|[•●○▪■□◆◇➢➤►▶✓❖‣]\s*)(?:\[[ xX]\] )?)+")
_NUMBERED = re.compile(r"[ \t]*+(?:\(?(?:\d{1,2}|[A-Za-z]|[ivxIVX]{1,4})[.)]|\d+(?:\.\d+)+\.)\t(?=[^\t]*$)")
_ARITHMETIC = re.compile(r"[ \t]*+[+*·][ \t]+(?:[\d(]|\[\d)")
_WIDE_GAP = Rare(r" (?<=[^\s=+×*/·-] ) {3,}+(?=[^\s=+×*/·])", signs=["    "])


def is_tabbed(text: str, before: str, after: str) -> bool:
    """Tabs part cells, unless they only indent the line, follow a list marker or space out a lone equation."""
    if "\t" not in text or _NUMBERED.match(text):
        return False
    bullet = _BULLET.match(text)
    if "\t" in text[bullet.end() if bullet else 0 :].strip():
        return not (bullet or "=" in text) or "\t" in before.strip() or "\t" in after.strip()
    return not bullet and any(
        "\t" in other.strip() and other.count("\t") == text.count("\t") for other in (before, after)
    )


def tidy(line: Trace, before: str) -> Trace:
    """Any bullet becomes `•`, and a wide gap a tab."""
    bullet = None if line and line.marks[0] & MATHS else _BULLET.match(line.text)
    if numbered := _NUMBERED.match(line.text):
        line = join([line[: numbered.end() - 1], line[numbered.end() :]], " ")
    elif bullet and not _carries_on(line.text, before):
        indent = len(line) - len(line.text.lstrip())
        rest = line[bullet.end() :]
        # A dash by itself fills a table cell, and is no bullet.
        if rest.text.strip() or line.text.strip() != "-":
            line = Trace.at("• ", line.marks[indent]) + rest if rest.text.strip() else rest
    return line.sub(_WIDE_GAP, lambda gap: None if _is_in_braces(gap) else "\t")


def _is_in_braces(gap: re.Match[str]) -> bool:
    return gap.string.count("{", 0, gap.start()) > gap.string.count("}", 0, gap.start())


def _carries_on(text: str, before: str) -> bool:
    """Under an unfinished calculation, `+ 20` is its next term."""
    return bool(_ARITHMETIC.match(text)) and "=" in before and not _BULLET.match(before)
