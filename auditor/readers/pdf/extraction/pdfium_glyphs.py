"""A page's glyphs through PDFium, several times as fast as pdfminer and used where it reads the same."""

from __future__ import annotations

from collections import defaultdict
from ctypes import byref, c_double, c_float, c_uint16, c_void_p
from functools import cached_property
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from auditor.document import UNREAD, Box
from auditor.readers.pdf import fonts
from auditor.readers.pdf.extraction.objects import bare, reference
from auditor.readers.pdf.extraction.pdfium_fonts import FileFonts
from auditor.readers.pdf.model import ASCENT, DESCENT, Font, Frame, Glyphs, Item, orientation

_LINE_END_HYPHEN = 2
_RIGHT_TO_LEFT = range(0x0590, 0x0900)
_LEAST_SIZE = 6
_NO_CHARACTER = 0xFFFE

_all_text = bare(pdfium.FPDFText_GetText)
_unicode = bare(pdfium.FPDFText_GetUnicode)
_text_object = bare(pdfium.FPDFText_GetTextObject, c_void_p)
_loose_box = bare(pdfium.FPDFText_GetLooseCharBox)
_tight_box = bare(pdfium.FPDFText_GetCharBox)
_origin = bare(pdfium.FPDFText_GetCharOrigin)
_matrix = bare(pdfium.FPDFText_GetMatrix)
_font_size = bare(pdfium.FPDFText_GetFontSize, c_double)
_is_generated = bare(pdfium.FPDFText_IsGenerated)
_is_unmapped = bare(pdfium.FPDFText_HasUnicodeMapError)
_font = bare(pdfium.FPDFTextObj_GetFont, c_void_p)

# PDFium is used by one thread at a time, so its results can share their buffers.
_left, _low, _right, _high = c_double(), c_double(), c_double(), c_double()
_TO_ORIGIN, _TO_OUTLINE = (byref(_left), byref(_low)), tuple(map(byref, (_left, _right, _low, _high)))
_TERMS = (c_float * 6)()
_TO_TERMS = byref(_TERMS)


class _Disagreement(Exception):
    """The page holds something that PDFium and pdfminer would read differently."""


class Outline(NamedTuple):
    """What PDFium knows of a glyph and pdfminer does not, in the file's own coordinates."""

    x: float
    y: float
    box: Box
    code: int
    unseen: bool


_Run = tuple[list[Item], int, float, float, Font, dict[int, str]]
"""What the glyphs of one text object have in common: layer, turn, baseline, size, font and spellings."""


class TextPage:
    def __init__(self, text: pypdfium2.PdfTextPage, frame: Frame, file_fonts: FileFonts) -> None:
        self._handle = reference(text.raw)
        self._frame, self._file_fonts = frame, file_fonts
        self._fonts: dict[int, tuple[Font, dict[int, str]]] = {}
        self._orientations: dict[tuple[float, bytes], tuple[int | None, float]] = {}
        self.owners: set[int | None] = set()
        """The text objects that have given a character so far."""
        self.count: int = text.count_chars()

    def glyphs(self, unseen: set[int]) -> Glyphs | None:
        """None where the page needs pdfminer. `unseen` are indices of characters."""
        try:
            return self._read(unseen)
        except _Disagreement:
            return None

    def outlines(self, unseen: set[int]) -> list[Outline]:
        self.owners.update(self.by_object)
        return [
            Outline(*self._origin(index), self.outline(index), code, index in unseen)
            for index, code in enumerate(self._codes)
            if not _is_generated(self._handle, index)
        ]

    def outline(self, index: int) -> Box:
        if not _tight_box(self._handle, index, *_TO_OUTLINE):
            raise pypdfium2.PdfiumError("Failed to get charbox.")
        return _left.value, _low.value, _right.value, _high.value

    @cached_property
    def by_object(self) -> dict[int | None, list[int]]:
        """The indices of the characters that are not spaces, by the address of their text object."""
        found = defaultdict(list)
        for index, code in enumerate(self._codes):
            if code != 32:
                found[_text_object(self._handle, index)].append(index)
        return found

    @cached_property
    def _codes(self) -> list[int]:
        """In one call, unless the page's text leaves some out. It gives a stand-in for a hyphen at a line's end."""
        text = (c_uint16 * (2 * self.count + 1))()
        if _all_text(self._handle, 0, self.count, text) != self.count + 1:
            return [_unicode(self._handle, index) for index in range(self.count)]
        codes = memoryview(text).cast("B").cast("H")[: self.count].tolist()
        if _NO_CHARACTER not in codes:
            return codes
        return [_unicode(self._handle, index) if code == _NO_CHARACTER else code for index, code in enumerate(codes)]

    def _origin(self, index: int) -> tuple[float, float]:
        _origin(self._handle, index, *_TO_ORIGIN)
        return _left.value, _low.value

    def _read(self, unseen: set[int]) -> Glyphs:
        glyphs, handle, frame, inked = Glyphs(), self._handle, self._frame, fonts.INKED
        sides, left = (c_float * 4)(), frame.left
        values, to_sides = memoryview(sides).cast("B").cast("f"), byref(sides)  # both are faster than the array
        current, last, hiding = 0, None, False
        layer: list[Item] = []
        codes = enumerate(self._codes)
        for index, code in codes:
            if code <= 32 and _is_generated(handle, index):
                continue
            owner = _text_object(handle, index)
            if owner != current or (unseen and code != 32 and (index in unseen) != hiding):
                if owner is None:
                    raise _Disagreement
                current, last, hiding = owner, None, index in unseen
                layer, turn, y, size, font, spellings = self._run(c_void_p(owner), index, glyphs, hiding)
                self.owners.add(owner)
                top, bottom = y - ASCENT * size, y + DESCENT * size
            if 0xD800 <= code < 0xDC00:  # the first of a pair of surrogates
                code = 0x10000 + (code - 0xD800 << 10) + (next(codes, (index, code))[1] & 0x3FF)
            text = spellings.get(code)
            if text is None:
                text = spellings[code] = self._spell(code, index, font)
            if text == " ":
                if not (font.maths and self._has_ink(index, turn, size)):
                    if layer:
                        layer[-1].spaced = True
                    continue
                text = fonts.EXTENDER
            _loose_box(handle, index, to_sides)
            if turn:
                x0, _, x1, _ = frame.box((sides[0], sides[3], sides[2], sides[1]), turn)
            else:
                x0, x1 = values[0] - left, values[2] - left
            if last and last.x0 == x0 and last.x1 == x1:
                if code > 0xFFFF:  # doubled maths letters, the sign of a character map that is wrong
                    raise _Disagreement
                last.text += text  # a ligature
            elif text:
                last = Item(text, x0, top, x1, bottom, y, size, font)
                if text in inked:
                    fit_to_outline(last, frame.box(self.outline(index), turn))
                layer.append(last)
        return glyphs

    def _has_ink(self, index: int, turn: int, size: float) -> bool:
        return is_inked_space(self._frame.box(self.outline(index), turn), size)

    def _spell(self, code: int, index: int, font: Font) -> str:
        if code > 0x10FFFF or code in _RIGHT_TO_LEFT or _is_unmapped(self._handle, index):
            raise _Disagreement
        text = "-" if code == _LINE_END_HYPHEN else fonts.spell(chr(code), font)
        if text == UNREAD or (text == " " and not font.maths and self._has_ink(index, 0, _LEAST_SIZE)):
            raise _Disagreement
        return text

    def _run(self, owner: c_void_p, index: int, glyphs: Glyphs, unseen: bool) -> _Run:
        _matrix(self._handle, index, _TO_TERMS)
        size = _font_size(self._handle, index)
        setting = size, bytes(_TERMS)[:16]
        if setting not in self._orientations:
            self._orientations[setting] = orientation(*(size * term for term in _TERMS[:4]))
        turn, scale = self._orientations[setting]
        address = _font(owner)
        if address not in self._fonts:
            if not (described := self._file_fonts.describe(address)):
                raise _Disagreement
            self._fonts[address] = described, {}
        font, spellings = self._fonts[address]
        x, y = self._origin(index)
        return glyphs.layer(turn, unseen), turn or 0, self._frame.point(x, y, turn or 0)[1], scale, font, spellings


def is_inked_space(outline: Box, size: float) -> bool:
    """Word calls all but one piece of a tall bracket a space."""
    return outline[3] - outline[1] > 0.3 * size and outline[2] - outline[0] > 0.02 * size


def fit_to_outline(glyph: Item, outline: Box) -> None:
    x0, top, x1, bottom = outline
    if bottom > top:
        glyph.top, glyph.bottom = top, bottom
        if glyph.text in fonts.ACCENTS:
            glyph.x0, glyph.x1 = x0, x1
