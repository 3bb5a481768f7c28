"""From painted glyphs to the signs a reader sees: one for each overprinted or accented letter and stacked bracket."""

from __future__ import annotations

from collections import Counter

from auditor.document import UNREAD
from auditor.readers.pdf import fonts
from auditor.readers.pdf.cleaning.composed_signs import set_accents, stack_pieces
from auditor.readers.pdf.cleaning.false_characters import NUMBERED_GLYPHS, distrust_numbered, mark_failed_formulas
from auditor.readers.pdf.cleaning.hidden import TINY
from auditor.readers.pdf.cleaning.overprint import without_overprint, without_watermark
from auditor.readers.pdf.cleaning.struck import without_struck
from auditor.readers.pdf.cleaning.token_gaps import close_up_tokens
from auditor.readers.pdf.model import Drawings, Item, is_padded

_LARGEST = 400.0
_LYING_BRACES = frozenset("⏞⏟")
"""They only point at terms, and would be read in among their digits."""


def body_size(glyphs: list[Item]) -> float:
    counts: Counter[float] = Counter()
    for size, count in Counter([glyph.size for glyph in glyphs[:: 1 + len(glyphs) // 300]]).items():
        counts[round(size, 1)] += count
    return counts.most_common(1)[0][0]


def on_page(glyphs: list[Item], width: float, height: float) -> list[Item]:
    bottom = height + 2
    return [g for g in glyphs if g.x1 > 0.0 and g.x0 < width and 0.0 < g.y < bottom and TINY < g.size < _LARGEST]


def clean(glyphs: list[Item], drawings: Drawings, body: float) -> list[Item]:
    glyphs = without_struck(glyphs, drawings, body)
    present = {glyph.text for glyph in glyphs}
    glyphs = without_watermark(without_overprint(glyphs), body)
    if is_padded(glyphs):
        close_up_tokens(glyphs, body)
    if present & NUMBERED_GLYPHS:
        distrust_numbered(glyphs)
    if "¿" in present:
        mark_failed_formulas(glyphs, asks="?" in present)
    if not present.isdisjoint(_LYING_BRACES):
        glyphs = [glyph for glyph in glyphs if glyph.text not in _LYING_BRACES]
    if not present.isdisjoint(fonts.PIECES) or not present.isdisjoint("|√" + UNREAD):
        glyphs = stack_pieces(glyphs)
    if not present.isdisjoint(fonts.ACCENTS) or "\u0338" in present:
        glyphs = set_accents(glyphs)
    return glyphs
