"""Opens a PDF, refuses one that cannot be read, and gives what is painted on its pages."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Self

import pypdfium2
import pypdfium2.raw as pdfium

from auditor import limits
from auditor.messages import UserError, message
from auditor.readers.pdf.extraction import soundness
from auditor.readers.pdf.extraction.annotations import Annotations, flattened, seat
from auditor.readers.pdf.extraction.drawings import read_drawings
from auditor.readers.pdf.extraction.lost_glyphs import mark_lost
from auditor.readers.pdf.extraction.objects import TEXT, objects_of
from auditor.readers.pdf.extraction.pdfium_fonts import FileFonts
from auditor.readers.pdf.extraction.pdfium_glyphs import Outline, TextPage
from auditor.readers.pdf.extraction.pixels import draw, render, with_writing
from auditor.readers.pdf.extraction.visibility import find_unseen
from auditor.readers.pdf.model import Drawings, Frame, Glyphs, Painted

if TYPE_CHECKING:
    from auditor.readers.pdf.extraction.pdfminer_glyphs import PdfminerFile

MAX_PAGE_GLYPHS = 40_000


class DamagedPage(Exception):
    pass


def _open(content: bytes) -> pypdfium2.PdfDocument:
    try:
        document = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        # The error code may be left over from an earlier file.
        locked = error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY) and b"/Encrypt" in content
        cause = "encrypted" if locked else "no_pages" if re.search(rb"/Count\s+0\b", content) else "damaged"
        raise UserError(message(f"pdf.{cause}")) from None
    if (count := len(document)) > limits.MAX_PAGES:
        document.close()
        raise UserError(message("pdf.too_many_pages", count=count, limit=limits.MAX_PAGES))
    return document


class Source:
    """An open PDF. With `fast` off, every page goes through pdfminer."""

    def __init__(self, content: bytes, *, fast: bool = True) -> None:
        self._content, self._fast = content, fast
        self._pdfminer: PdfminerFile | None = None
        self._deadline = time.monotonic() + limits.SECONDS_PER_FILE
        self.glyphs_by_page: dict[int, int] = {}
        features = soundness.inspect(content)
        self._layered = soundness.LAYERS in features
        self._document = _open(content)
        self.in_points: bytes | None = None
        """The file, where it had to be rewritten to measure in points."""
        if soundness.USER_UNIT in features:
            from auditor.readers.pdf.extraction.user_unit import in_points

            self.in_points = in_points(content)
            self._reopen(self.in_points)
        self._annotations: dict[int, Annotations] = {}
        if features & soundness.ANNOTATIONS:
            try:
                copy, self._annotations = flattened(self._document)
            except pypdfium2.PdfiumError:
                raise UserError(message("pdf.damaged")) from None
            self._reopen(copy)
        self.count = len(self._document)
        self._fonts = FileFonts(self._document)

    def _reopen(self, content: bytes | None) -> None:
        if content:
            self._document.close()
            self._content, self._document = content, _open(content)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._fonts.close()
        self._document.close()

    def allow(self, seconds: float) -> None:
        """Lengthens the time limit."""
        self._deadline += seconds

    @contextmanager
    def painted(self, index: int) -> Iterator[Painted]:
        """Raises DamagedPage, on opening the page or while it is in use."""
        if time.monotonic() > self._deadline:
            raise UserError(message("pdf.too_slow", limit=limits.SECONDS_PER_FILE))
        try:
            with closing(self._document[index]) as page:
                yield self._painted(page, index)
        except pypdfium2.PdfiumError:
            raise DamagedPage from None

    def _painted(self, page: pypdfium2.PdfPage, index: int) -> Painted:
        frame = Frame(*page.get_bbox())
        if not min(frame.extent(0)) > 0:
            raise DamagedPage
        with closing(page.get_textpage()) as raw:
            text = TextPage(raw, frame, self._fonts)
            self.count_glyphs(text.count, index)
            unseen, objects = find_unseen(objects_of(page, layered=self._layered), text, partial(render, page, frame))
            glyphs = text.glyphs(unseen) if self._fast else None
            glyphs = glyphs or self._by_pdfminer(index, frame, text.outlines(unseen))
        mark_lost(glyphs, (o for o in objects if o.kind == TEXT and o.handle.value not in text.owners), frame)
        added = self._annotations.get(index, Annotations())
        if added.typed:
            for turn, layer in glyphs.visible.items():
                layer[:] = seat(layer, [frame.box(box, turn) for box in added.typed])

        def drawings(turn: int) -> Drawings:
            return read_drawings(objects, added.strokes(frame, turn), frame, turn)

        return Painted(
            glyphs, frame, page.get_rotation() // 90, drawings, partial(with_writing, page), partial(draw, page)
        )

    def count_glyphs(self, glyphs: int, index: int) -> None:
        self.glyphs_by_page[index] = glyphs
        if glyphs > MAX_PAGE_GLYPHS:
            raise UserError(message("pdf.crowded_page", page=index + 1, limit=MAX_PAGE_GLYPHS))
        if sum(self.glyphs_by_page.values()) > limits.MAX_TEXT_LENGTH:
            raise UserError(message("reading.too_much_text", limit=limits.MAX_TEXT_LENGTH))

    def _by_pdfminer(self, index: int, frame: Frame, outlines: list[Outline]) -> Glyphs:
        from auditor.readers.pdf.extraction.pdfminer_glyphs import PdfminerFile

        try:
            self._pdfminer = self._pdfminer or PdfminerFile(self._content)
            return self._pdfminer.glyphs(index, frame, outlines)
        except MemoryError:
            raise
        except Exception:  # on a damaged file the parser raises anything at all
            raise DamagedPage from None
