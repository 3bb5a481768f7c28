"""PDF. Fractions, scripts, roots and tables are rebuilt from where glyphs and lines stand.

    file → extraction → cleaning → maths → layout → lines → Document

`read_pdf` runs the first and the last of these, and `sharing` has `page` run the three between.
`pictured` reads scans again.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress

from auditor import limits, progress
from auditor.document import Document
from auditor.messages import UserError, message
from auditor.readers.pdf.extraction.source import DamagedPage, Source
from auditor.readers.pdf.layout.blocks import Page
from auditor.readers.pdf.lines import to_document
from auditor.readers.pdf.model import Recogniser
from auditor.readers.pdf.pictured import needs_recognition, reread
from auditor.readers.pdf.sharing import read_pages

__all__ = ["read_pdf"]

_PDFIUM = threading.Lock()
"""PDFium is not thread-safe."""


def read_pdf(
    content: bytes,
    *,
    jobs: int = 1,
    recogniser: Recogniser | None = None,
    meanwhile: Callable[[], object] | None = None,
) -> Document:
    """Raises UserError for a file of which nothing can be read. `read_pages` explains `jobs` and `meanwhile`."""
    if not content:
        raise UserError(message("reading.empty"))
    with _PDFIUM, Source(content) as source:
        pages = read_pages(content, source, jobs, meanwhile)
        if recogniser:
            _recognise(pages, source, recogniser)
    document = to_document(pages, recognising=bool(recogniser))
    document.rendition = source.in_points
    return document


def _recognise(pages: list[Page], source: Source, recogniser: Recogniser) -> None:
    """Puts in place of each page that needs it what the recogniser reads there."""
    wanted = [index for index, page in enumerate(pages) if needs_recognition(page)]
    wanted, left = wanted[: limits.MAX_RECOGNISED_PAGES], wanted[limits.MAX_RECOGNISED_PAGES :]
    for done, index in enumerate(wanted):
        progress.tell(done, len(wanted))
        source.allow(limits.SECONDS_PER_RECOGNISED_PAGE)
        with suppress(DamagedPage), source.painted(index) as painted:
            pages[index] = reread(pages[index], painted, recogniser)
    if wanted:
        progress.tell(len(wanted), len(wanted))
    for indices, cause in ((wanted, "illegible"), (left, "unrecognised")):
        for index in indices:
            pages[index].trouble = {cause if trouble == "scanned" else trouble for trouble in pages[index].trouble}
