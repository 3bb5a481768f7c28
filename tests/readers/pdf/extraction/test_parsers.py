"""PDFium is used only where it reads the same as pdfplumber."""

from pathlib import Path

import pytest

from auditor.document import Document
from auditor.readers.pdf import read_pdf
from auditor.readers.pdf.extraction import pdfium_fonts, pdfminer_glyphs
from auditor.readers.pdf.extraction.source import Source
from auditor.readers.pdf.lines import to_document
from auditor.readers.pdf.page import read_page
from tests.readers.pdf.drawing import BOLD, HEIGHT, ITALIC, PROSE, Sheet

FIXTURES = sorted((Path(__file__).parents[4] / "fixtures").glob("*.pdf"))


def by_pdfminer(content: bytes) -> Document:
    with Source(content, fast=False) as source:
        pages = []
        for index in range(source.count):
            with source.painted(index) as painted:
                pages.append(read_page(index + 1, painted))
    return to_document(pages)


def drawn() -> bytes:
    sheet = Sheet().rows(PROSE + " trans-", "mitting 40 N.")
    sheet.text(72, 150, "1 Shaft", 16, BOLD)
    sheet.canvas.beginForm("step")
    x = sheet.stretched(sheet.text(sheet.text(72, 260, "f", font=ITALIC), 260, " = "), 264, "(", 2.6)
    x = sheet.stretched(sheet.fraction(x + 1, 260, "16 T", "3 × 40") + 1, 264, ")", 2.6)
    sheet.text(x, 248, "2", 8)
    sheet.canvas.endForm()
    sheet.canvas.saveState()
    sheet.canvas.translate(30, -40)
    sheet.canvas.doForm("step")
    sheet.canvas.restoreState()
    raised = sheet.canvas.beginText(72, HEIGHT - 360)
    for text, size, rise in (("A = 25 mm", 12, 0), ("2", 8, 4)):
        raised.setFont("Helvetica", size)
        raised.setRise(rise)
        raised.textOut(text)
    sheet.canvas.drawText(raised)
    return sheet.content()


@pytest.mark.parametrize("path", [None, *FIXTURES], ids=lambda path: path.name if path else "drawn")
def test_both_readers_agree(path: Path | None, monkeypatch: pytest.MonkeyPatch) -> None:
    content = path.read_bytes() if path else drawn()
    expected = by_pdfminer(content)
    monkeypatch.delattr(pdfminer_glyphs.PdfminerFile, "glyphs")
    document = read_pdf(content)
    assert any("{{" in line.text for line in document.lines)
    assert document.gaps == expected.gaps
    for line, same in zip(document.lines, expected.lines, strict=True):
        assert (line.text, line.kind, line.page, line.maths) == (same.text, same.kind, same.page, same.maths)
        assert list(line.boxes) == pytest.approx(list(same.boxes), abs=0.6)


def test_fonts_kept_from_page_to_page_read_as_fonts_loaded_anew(monkeypatch: pytest.MonkeyPatch) -> None:
    contents = [path.read_bytes() for path in FIXTURES]
    kept = list(map(read_pdf, contents))
    assert any(document.lines[-1].page > 1 for document in kept)
    monkeypatch.setattr(pdfium_fonts, "_MAX_KEPT", 0)
    assert list(map(read_pdf, contents)) == kept
