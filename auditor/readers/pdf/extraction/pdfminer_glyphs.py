"""A page's glyphs through pdfminer, pdfplumber's parser, which sees each glyph's code in its font."""

from __future__ import annotations

import io
import logging
from collections.abc import Mapping
from typing import Any

import pdfplumber
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont
from pdfminer.pdfinterp import PDFResourceManager, PDFTextState
from pdfminer.utils import MATRIX_IDENTITY, Matrix

from auditor.document import UNREAD, Box
from auditor.readers.pdf import fonts
from auditor.readers.pdf.extraction.character_maps import CharacterMap
from auditor.readers.pdf.extraction.pdfium_glyphs import Outline, fit_to_outline, is_inked_space
from auditor.readers.pdf.extraction.text_operators import TextInterpreter
from auditor.readers.pdf.model import ASCENT, DESCENT, Frame, Glyphs, Item, orientation

_INVISIBLE = (3, 7)
_SAME_ORIGIN = 0.6
"""The two parsers round glyph widths differently, so within a long run they drift apart by this many points."""

# The parser logs every oddity of a file, and Python would print those to standard error.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class PdfminerFile:
    def __init__(self, content: bytes) -> None:
        self._resources = _Resources()
        self._pages = pdfplumber.open(io.BytesIO(content)).pages

    def glyphs(self, index: int, frame: Frame, outlines: list[Outline]) -> Glyphs:
        """The parser knows no outlines, so those come from PDFium."""
        page = self._pages[index].page_obj
        device = _Device(self._resources, frame, outlines)
        TextInterpreter(self._resources, device).render_contents(page.resources, page.contents, ctm=MATRIX_IDENTITY)
        return device.glyphs


class _Resources(PDFResourceManager):
    def __init__(self) -> None:
        super().__init__()
        self.maps: dict[PDFFont, CharacterMap] = {}

    def get_font(self, objid: object, spec: Mapping[str, object]) -> PDFFont:
        font = super().get_font(objid, spec)
        if font not in self.maps:
            self.maps[font] = CharacterMap(font, spec)
        return font


class _Device(PDFTextDevice):
    def __init__(self, resources: _Resources, frame: Frame, outlines: list[Outline]) -> None:
        super().__init__(resources)
        self.glyphs = Glyphs()
        self._maps = resources.maps
        self._frame = frame
        self._hidden = False
        self._outer: list[Matrix | None] = []
        self._outlines: dict[tuple[int, int], list[Outline]] = {}
        for outline in outlines:
            self._outlines.setdefault((int(outline[0]), int(outline[1])), []).append(outline)

    def begin_figure(self, name: str, bbox: Box, matrix: Matrix) -> None:
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()

    def render_string(self, textstate: PDFTextState, *others: Any) -> None:
        self._hidden = textstate.render in _INVISIBLE
        super().render_string(textstate, *others)

    def render_char(
        self, matrix: Matrix, font: PDFFont, fontsize: float, scaling: float, rise: float, cid: int, *_: Any
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, e, f = matrix
        characters = self._maps[font]
        em = fontsize * characters.scale
        turn, size = orientation(a * em * scaling, b * em * scaling, c * em, d * em)
        text = characters[cid]
        if turn is None or not text:
            return advance
        origin = e + c * rise, f + d * rise
        x0, y = self._frame.point(*origin, turn)
        x1 = x0 + abs(advance * (b if turn % 2 else a))
        known = self._outline(*origin, turn, text)
        outline = known and self._frame.box(known.box, turn)
        layer = self.glyphs.layer(turn, self._hidden or bool(known and known.unseen))
        if text == " ":
            if not ((known and known.code == 32) or characters.font.maths) or not (
                outline and is_inked_space(outline, size)
            ):
                if layer:
                    layer[-1].spaced = True
                return advance
            text = fonts.EXTENDER if characters.font.maths else UNREAD
        glyph = Item(text, x0, y - ASCENT * size, x1, y + DESCENT * size, y, size, characters.font)
        glyph.unsure = cid in characters.guessed
        if outline:
            glyph.x0, glyph.x1 = min(x0, outline[0]), max(x1, outline[2])
            if text in fonts.INKED:
                fit_to_outline(glyph, outline)
        layer.append(glyph)
        return advance

    def _outline(self, x: float, y: float, turn: int, text: str) -> Outline | None:
        rows = {int(y - _SAME_ORIGIN), int(y), int(y + _SAME_ORIGIN)}
        near = [
            outline
            for column in {int(x - _SAME_ORIGIN), int(x), int(x + _SAME_ORIGIN)}
            for row in rows
            for outline in self._outlines.get((column, row), ())
            if abs(outline.x - x) + abs(outline.y - y) < _SAME_ORIGIN
        ]
        if len(near) < 2:
            return near[0] if near else None
        if any(outline.unseen for outline in near):  # an old value, hidden under the new one
            near = [outline for outline in near if outline.code == ord(text[0])] or near

        def misfit(outline: Outline) -> float:
            # An accent may share its origin with a letter, and then is the one that ends higher.
            bottom = self._frame.box(outline.box, turn)[3]
            return bottom if text in fonts.ACCENTS else round(abs(outline.x - x) + abs(outline.y - y), 1) - bottom / 100

        return min(near, key=misfit)
