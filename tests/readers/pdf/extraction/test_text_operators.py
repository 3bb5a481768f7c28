"""The short way through a page's content gives what pdfminer's own parser does, or gives way to it."""

import pytest
from pdfminer.pdfinterp import PDFContentParser
from pdfminer.pdftypes import PDFStream
from pdfminer.psparser import KWD, LIT

from auditor.readers.pdf.extraction.text_operators import text_operations


def test_only_what_sets_text_is_kept():
    content = b"/P <</MCID 3/Lang (en Tj)>> BDC 0 0 5 5 re f* q BT/F1 9.5 Tf 1 0 0 rg[(a)-20<0041>]TJ T* ET Q EMC\n"
    assert text_operations(content) == [
        (b"q", []),
        (b"BT", []),
        (b"Tf", [LIT("F1"), 9.5]),
        (b"TJ", [[b"a", -20, b"\0A"]]),
        (b"T*", []),
        (b"ET", []),
        (b"Q", []),
    ]


@pytest.mark.parametrize(
    "operand", [rb"(a\(b\)\\)", rb"(\101\0618\n\q)", b"(a\\\r\nb\nc)", b"<00 41>", b"()", b"[-.5 +3 4.(%)]"]
)
def test_an_operand_is_read_as_pdfminer_reads_it(operand):
    parser = PDFContentParser([PDFStream({}, operand + b" Tj\n")])
    wanted = parser.nextobject()[1]
    assert parser.nextobject()[1] is KWD(b"Tj")
    assert text_operations(operand + b" Tj") == [(b"Tj", [wanted])]


@pytest.mark.parametrize(
    "content",
    [
        b"BI /W 1 /H 1 ID (x) Tj EI",
        b"% (x) Tj\n",
        b"(a(b)c) Tj",
        b"(next line) '",
        b"/F#31 9 Tf",
        b"<041> Tj",
        b"1.2.3 Tc",
        b"9 Tf",
        b"(never closed Tj",
    ],
)
def test_unusual_content_is_left_to_pdfminer(content):
    assert text_operations(b"BT " + content + b" ET") is None
