"""PDF. Fractions, scripts, roots and tables are rebuilt from where glyphs and lines stand.

    file → extraction → cleaning → maths → layout → lines → Document

`read_pdf` runs the first and the last of these, and `page` the three between. `pictured` reads scans again.
"""

from __future__ import annotations

import threading
from contextlib import suppress

from auditor import limits, progress
from auditor.document import Document
from auditor.messages import UserError, message
from auditor.readers.pdf.extraction.source import DamagedPage, Source
from auditor.readers.pdf.layout.blocks import Page
from auditor.readers.pdf.lines import to_document
from auditor.readers.pdf.model import Recogniser
from auditor.readers.pdf.page import read_page
from auditor.readers.pdf.pictured import needs_recognition, reread

__all__ = ["read_pdf"]

_PAGES_PER_JOB = 60
"""Fewer are read sooner than a process starts."""
_PDFIUM = threading.Lock()
"""PDFium is not thread-safe."""


def read_pdf(content: bytes, *, jobs: int = 1, recogniser: Recogniser | None = None) -> Document:
    """Raises UserError for a file of which nothing can be read. A long one may use `jobs` processes."""
    if not content:
        raise UserError(message("reading.empty"))
    with _PDFIUM, Source(content) as source:
        jobs = min(jobs, source.count // _PAGES_PER_JOB)
        pages = _read_together(content, source, jobs) if jobs > 1 else _read_share(source, 0, 1)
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


def _read_share(source: Source, first: int, step: int) -> list[Page]:
    return [_read_one(source, index) for index in range(first, source.count, step)]


def _read_one(source: Source, index: int) -> Page:
    try:
        with source.painted(index) as painted:
            return read_page(index + 1, painted)
    except DamagedPage:
        return Page(index + 1, trouble={"damaged_pages"})


def _read_elsewhere(content: bytes, first: int, step: int) -> list[Page]:
    with Source(content) as source:
        return _read_share(source, first, step)


def _read_together(content: bytes, source: Source, jobs: int) -> list[Page]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(jobs - 1, get_context("spawn")) as pool:
        shares = [pool.submit(_read_elsewhere, content, first, jobs) for first in range(1, jobs)]
        pages = _read_share(source, 0, jobs)
        try:
            pages += (page for share in shares for page in share.result())
        except BrokenExecutor:
            raise UserError(message("pdf.damaged")) from None
    return sorted(pages, key=lambda page: page.number)
