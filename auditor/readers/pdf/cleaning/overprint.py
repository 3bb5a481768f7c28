"""Glyphs painted over others: the repeats of fake bold, and watermarks."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from operator import attrgetter

from auditor.readers.pdf import fonts
from auditor.readers.pdf.model import Item, bounds

_OVERPRINT = 0.09
"""Fake bold repeats a glyph within this share of its size."""
_MAX_IN_COLUMN = 200
_WATERMARK = 2.4
_ROW_LENGTH = 20_000.0
"""Longer than a page is wide."""


def without_overprint(glyphs: list[Item]) -> list[Item]:
    ordered = sorted(_crowded(glyphs), key=attrgetter("text", "x0"))
    in_column = [
        (index, glyph)
        for index, (before, glyph) in enumerate(pairwise(ordered), 1)
        if glyph.x0 - before.x0 < _OVERPRINT * glyph.size and glyph.text == before.text
    ]
    repeated = False
    for index, glyph in in_column:
        reach = _OVERPRINT * glyph.size
        for at in range(index - 1, index - _MAX_IN_COLUMN if index >= _MAX_IN_COLUMN else -1, -1):
            other = ordered[at]
            if other.text != glyph.text or glyph.x0 - other.x0 >= reach:
                break
            if -reach < other.y - glyph.y < reach and not other.taken:
                other.font = replace(other.font, bold=True)
                other.spaced |= glyph.spaced
                glyph.taken = repeated = True
                break
    return [glyph for glyph in glyphs if not glyph.taken] if repeated else glyphs


def _crowded(glyphs: list[Item]) -> list[Item]:
    """The few that have any other glyph close enough to be a repeat, found with the rows laid end to end."""
    reach = 1.01 * _OVERPRINT * max({glyph.size for glyph in glyphs}, default=0.0)
    starts, start = {}, 0.0
    for above, y in pairwise([0.0, *sorted({glyph.y for glyph in glyphs})]):
        starts[y] = start = start if y - above < reach else start + _ROW_LENGTH
    places = [starts[glyph.y] + glyph.x0 for glyph in glyphs]
    close = {place for one, other in pairwise(sorted(places)) if other - one < reach for place in (one, other)}
    return [glyph for glyph, place in zip(glyphs, places, strict=True) if place in close] if close else []


def without_watermark(glyphs: list[Item], body: float) -> list[Item]:
    """Very large letters are a watermark if text runs through them, and else a title."""
    least = _WATERMARK * body
    large = [glyph for glyph in glyphs if glyph.size > least and glyph.text not in fonts.INKED]
    marked = set()
    for size in {glyph.size for glyph in large}:
        for y in {glyph.y for glyph in large if glyph.size == size}:
            word = [glyph for glyph in large if glyph.size == size and glyph.y == y]
            x0, top, x1, _ = bounds(word)
            if any(x0 < glyph.x0 < x1 and top < glyph.y < y - 1 and glyph.size < size / 2 for glyph in glyphs):
                marked.update(word)
    return [glyph for glyph in glyphs if glyph not in marked] if marked else glyphs
