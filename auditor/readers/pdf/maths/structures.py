"""Puts two-dimensional maths together from the inside out: the narrowest fraction, root or pair of brackets first."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from auditor.document import UNREAD
from auditor.readers.pdf import fonts
from auditor.readers.pdf.maths.brackets import find_pairs, read_brackets, read_lone_brace
from auditor.readers.pdf.maths.fractions import beside_operator, read_bar, read_skewed
from auditor.readers.pdf.maths.free_items import FreeItems
from auditor.readers.pdf.maths.large_operators import read_limits
from auditor.readers.pdf.maths.roots import find_roots, read_root
from auditor.readers.pdf.model import AXIS, Drawings, Item, Rule

_TALL = 1.15
"""Signs higher than this share of their font size have grown to fit something."""
_OUTER = 1.5
"""Points added to a width, so that of two structures equally wide the outer one comes last."""
_MAX_BARS = 1500
_BRACKETS = frozenset(fonts.OPENING + fonts.CLOSING + "|")
_FLOATING = frozenset([*fonts.LARGE_OPERATORS, fonts.SKEWED_SLASH, "√"])
_GROWING = _BRACKETS | _FLOATING | {"/", UNREAD}

Task = tuple[float, Callable[[], None]]


def assemble(glyphs: list[Item], bars: list[Rule], floors: list[Rule], drawings: Drawings, body: float) -> list[Item]:
    signs = _loosen(glyphs, body)
    if not signs and not bars:
        return glyphs
    free = FreeItems(glyphs, body, floors)
    bars = sorted(bars, key=lambda bar: bar.end - bar.start)[:_MAX_BARS]
    tasks: list[Task] = []
    for sign, bar in find_roots(free, [sign for sign in signs if sign.text in ("√", UNREAD)], bars, drawings):
        tasks.append((bar.end - bar.start + _OUTER, partial(read_root, free, sign, bar)))
    for bar in bars:
        tasks.append((bar.end - bar.start + beside_operator(free, bar), partial(read_bar, free, bar)))
    for left, right in find_pairs([sign for sign in signs if sign.text in _BRACKETS]):
        tasks.append((right.x0 - left.x1 + _OUTER, partial(read_brackets, free, left, right)))
    for sign in signs:
        if sign.text == fonts.SKEWED_SLASH:
            tasks.append((sign.size, partial(read_skewed, free, sign)))
        elif sign.text in fonts.LARGE_OPERATORS:
            tasks.append((sign.x1 - sign.x0, partial(read_limits, free, sign)))
    for _, task in sorted(tasks, key=lambda task: task[0]):
        task()
    for sign in signs:
        if sign.text in "{}" and not sign.taken and sign.bottom - sign.top > 1.6 * body:
            read_lone_brace(free, sign)
    return free.remaining()


def _loosen(glyphs: list[Item], body: float) -> list[Item]:
    """Find the signs that do not stand on a baseline, and place them by the middle of their outline."""
    signs = []
    for index, glyph in [(index, glyph) for index, glyph in enumerate(glyphs) if glyph.text in _GROWING]:
        tall = glyph.bottom - glyph.top > _TALL * glyph.size
        if not (tall or glyph.font.maths or glyph.size > _TALL * body or glyph.text in _FLOATING):
            continue
        neighbours = [other for other in glyphs[max(0, index - 2) : index + 3] if other.text not in _GROWING]
        aligned = any(
            abs(other.y - glyph.y) < 0.06 * glyph.size and abs(other.size - glyph.size) < 0.08 * glyph.size
            for other in neighbours
        )
        if not aligned and glyph.text in _BRACKETS and glyph.size > _TALL * body:  # made tall by larger type
            tall = True
        if glyph.text == UNREAD and not tall:
            continue
        if (
            tall
            or glyph.text in ("√", fonts.SKEWED_SLASH)
            or (not aligned and (glyph.font.maths or glyph.text in fonts.LARGE_OPERATORS))
        ):
            signs.append(glyph)
            if tall or not aligned:
                around = max((other.size for other in neighbours), default=body)
                # A bracket in full-size type is no script, however small the fraction that it holds.
                around = max(around, body) if tall and glyph.text in _BRACKETS and glyph.size >= body else around
                glyph.size = min(glyph.size, around, 1.1 * body)
                glyph.y, glyph.loose = glyph.middle + AXIS * glyph.size, True
    return signs
