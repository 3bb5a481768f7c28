"""Reads the pages of a PDF, in several processes where it is long enough to be worth starting them."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable

from auditor.messages import UserError, message
from auditor.readers.pdf.extraction.source import DamagedPage, Source
from auditor.readers.pdf.layout.blocks import Page
from auditor.readers.pdf.page import read_page

_PAGES_PER_JOB = {"fork": 10, "spawn": 60}
"""Fewer are read sooner than a process starts."""
_PAGES_AT_A_TIME = 3

_opened: list[Source] = []
"""In a helping process, its own copy of the file."""


def read_pages(content: bytes, source: Source, jobs: int, meanwhile: Callable[[], object] | None) -> list[Page]:
    """Where other processes help, this one first calls `meanwhile`, and then reads what they have not come to."""
    # Forking is unsafe beside other threads, and in the libraries of macOS.
    method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
    helpers, indices = min(jobs, source.count // _PAGES_PER_JOB[method]) - 1, range(source.count)
    if helpers < 1:
        return _read(source, indices)
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(helpers, get_context(method), _open, (content,))
    try:
        parts = [indices[start : start + _PAGES_AT_A_TIME] for start in indices[::_PAGES_AT_A_TIME]]
        shares = [pool.submit(_read_elsewhere, part) for part in parts]
        if meanwhile:
            meanwhile()
        pages: list[Page] = []
        while shares and shares[-1].cancel():
            shares.pop()
            pages += _read(source, parts.pop())
        for share in shares:
            theirs, glyphs_by_page = share.result()
            pages += theirs
            for index, glyphs in glyphs_by_page.items():  # The limit on text is for the whole file.
                source.count_glyphs(glyphs, index)
    except BrokenExecutor:
        raise UserError(message("pdf.damaged")) from None
    finally:
        pool.shutdown(cancel_futures=True)
    return sorted(pages, key=lambda page: page.number)


def _open(content: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the first process, which ends the rest.
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    _opened.append(Source(content))


def _end_with_the_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _read_elsewhere(indices: range) -> tuple[list[Page], dict[int, int]]:
    source = _opened[-1]
    return _read(source, indices), {index: source.glyphs_by_page.get(index, 0) for index in indices}


def _read(source: Source, indices: range) -> list[Page]:
    return [_read_one(source, index) for index in indices]


def _read_one(source: Source, index: int) -> Page:
    try:
        with source.painted(index) as painted:
            return read_page(index + 1, painted)
    except DamagedPage:
        return Page(index + 1, trouble={"damaged_pages"})
