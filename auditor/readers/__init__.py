"""Files to Documents. A reader knows layout, never meaning."""

from __future__ import annotations

import stat
from collections.abc import Callable
from pathlib import Path

from auditor import limits
from auditor.document import Document
from auditor.messages import UserError, message
from auditor.readers import kinds, scans
from auditor.windows import INVALID_NAME, long_form

__all__ = ["load", "read"]


def load(path: Path) -> bytes:
    """The bytes of a file, or a UserError that says why not."""
    path = long_form(path)
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise UserError(message("reading.folder"))
        with path.open("rb") as file:
            content = file.read(limits.MAX_FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise UserError(message("reading.missing")) from None
    except PermissionError:
        raise UserError(message("reading.forbidden")) from None
    except OSError as error:
        if getattr(error, "winerror", None) == INVALID_NAME:
            raise UserError(message("reading.missing")) from None
        raise UserError(message("reading.cannot_open", reason=error.strerror or type(error).__name__)) from None
    _check_size(content)
    return content


def read(
    content: bytes,
    name: str,
    *,
    folder: Path | None = None,
    jobs: int = 1,
    meanwhile: Callable[[], object] | None = None,
) -> Document:
    """Read a file of any supported kind, going by its content.

    LaTeX may include files from `folder`. A long PDF may use `jobs` processes, and calls `meanwhile` once they work.
    """
    _check_size(content)
    kind = kinds.identify(content)
    if kind == "pdf":
        from auditor.readers.pdf import read_pdf

        return read_pdf(content, jobs=jobs, recogniser=scans.recogniser(jobs), meanwhile=meanwhile)
    if kind == "picture":
        return scans.read_photograph(content, jobs)
    document = _read_source(content, name, folder) if kind == "text" else _read_office(content, kind)
    if not document.lines:
        raise UserError(document.gaps[0].message if document.gaps else message("reading.no_text"))
    return document


def _read_office(content: bytes, kind: str) -> Document:
    from auditor.readers.containers.zipped import Archive

    if kind == "compound":
        from auditor.readers.doc import read_doc

        return read_doc(content)
    archive = Archive(content) if kind == "zip" else None
    if archive is None or "content.xml" in archive.entries:
        from auditor.readers.odt import read_flat_odt, read_odt

        return read_odt(archive) if archive else read_flat_odt(content)
    from auditor.readers.docx import read_docx

    return read_docx(archive)


def _read_source(content: bytes, name: str, folder: Path | None) -> Document:
    from auditor.readers.decoding import decode

    text = decode(content)
    if kinds.is_latex(text, name):
        from auditor.readers.tex.source import read_latex

        return read_latex(text, folder)
    from auditor.readers.markdown import read_text

    return read_text(text)


def _check_size(content: bytes) -> None:
    if len(content) > limits.MAX_FILE_BYTES:
        raise UserError(message("reading.too_large", limit=limits.MAX_FILE_BYTES // 2**20))
