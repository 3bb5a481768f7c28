"""The fonts of a file as PDFium has them."""

from __future__ import annotations

import ctypes

import pypdfium2
import pypdfium2.raw as pdfium

from auditor.document import UNREAD
from auditor.readers.pdf import fonts
from auditor.readers.pdf.model import Font
from auditor.records import replace

_MAX_KEPT = 64
_MAX_KEPT_BYTES = 8 * 2**20


class FileFonts:
    """PDFium unpacks and measures a font anew for each page, unless something holds on to it: here, an empty text."""

    def __init__(self, document: pypdfium2.PdfDocument) -> None:
        self._document = document
        self._kept: dict[int, Font | None] = {}
        self._holders: list[object] = []
        self._room = _MAX_KEPT_BYTES

    def describe(self, address: int) -> Font | None:
        """None for a font that needs pdfminer. Each call gives a copy, which a page amends by what it shows."""
        if address in self._kept:
            known = self._kept[address]
            return known and replace(known)
        handle = ctypes.cast(address, pdfium.FPDF_FONT)
        program = _program(handle)
        font = _described(handle, program)
        fits = 0 < len(program) <= self._room and len(self._holders) < _MAX_KEPT
        if fits and (holder := pdfium.FPDFPageObj_CreateTextObj(self._document.raw, handle, 1)):
            self._holders.append(holder)
            self._room -= len(program)
            # The address of a font that is not held may come to be another's.
            if ctypes.cast(pdfium.FPDFTextObj_GetFont(holder), ctypes.c_void_p).value == address:
                self._kept[address] = font and replace(font)
        return font

    def close(self) -> None:
        """Before the document is closed."""
        self._kept.clear()
        while self._holders:
            pdfium.FPDFPageObj_Destroy(self._holders.pop())


def _program(handle: object) -> bytes:
    if pdfium.FPDFFont_GetIsEmbedded(handle) != 1:
        return b""
    length = ctypes.c_size_t()
    pdfium.FPDFFont_GetFontData(handle, None, 0, length)
    buffer = bytearray(max(length.value, 1))
    pdfium.FPDFFont_GetFontData(handle, ctypes.byref(ctypes.c_uint8.from_buffer(buffer)), length.value, length)
    return bytes(buffer[: length.value])


def _described(handle: object, program: bytes) -> Font | None:
    name = ctypes.create_string_buffer(256)
    pdfium.FPDFFont_GetBaseFontName(handle, name, len(name))
    font = fonts.describe(name.value.decode("latin-1"), max(0, pdfium.FPDFFont_GetFlags(handle)), program)
    table = fonts.table_named(font.name)
    # PDFium leaves out glyphs that it has no shape for, and misjudges the size of a bitmap font.
    shapeless = not program and not fonts.is_standard(font)
    renumbered = font.maths and fonts.is_renumbered(program) and fonts.shapes_named(font.name)
    return None if shapeless or renumbered or (table and table.otherwise == UNREAD) else font
