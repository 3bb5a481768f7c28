import codecs
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from auditor import limits
from auditor.messages import Speaker, UserError
from auditor.readers import load, read
from tests.readers.binary import compound, old_word
from tests.readers.samples import document_xml, maths, open_file, paragraph, picture, texts, word_file, zipped

REPORT = "# Poros\nA = 5 × 4 = 20 mm²\n\nb = 20°\n"
OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def refusal(content: bytes, name: str = "report.docx") -> str:
    with pytest.raises(UserError) as caught:
        read(content, name)
    said = {Speaker(language).tell(caught.value.message) for language in ("en", "id")}
    assert len(said) == 2
    assert not any("\n" in each for each in said)
    return caught.value.message.key.removeprefix("reading.")


@pytest.mark.parametrize("ends", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_the_same_however_it_was_saved(encoding: str, ends: str) -> None:
    assert read(REPORT.replace("\n", ends).encode(encoding), "a.txt") == read(REPORT.encode(), "a.txt")


def test_utf8_with_bytes_pasted_from_windows() -> None:
    assert texts(read(codecs.BOM_UTF8 + "τ = 2 ".encode() + b"\xd7 3", "a.txt")) == ["τ = 2 × 3"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("电动机功率 P = 2 × 3", "gbk"), ("电动机功率 P = 2 × 3", "utf-8"), ("créée à 5 × 4", "cp1252")],
)
def test_code_pages_are_told_apart(text: str, encoding: str) -> None:
    assert texts(read(text.encode(encoding), "a.txt")) == [text]


def test_a_stray_code_page_is_refused_and_not_misread() -> None:
    assert (
        refusal(f"Расчет вала\n{'T = 2 x 30 = 60 N·m, by the torque of the motor' * 4}".encode("cp1251"), "a.txt")
        == "code_page"
    )


def test_control_characters_are_not_passed_on() -> None:
    assert texts(read("a \x1b[31m= 1\x07 \u202e\x9b+ 2 &#27;".encode(), "a.txt")) == ["a = 1 + 2"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "no_text"),
        (bytes(range(256)) * 4, "not_text"),
        (b"GIF89a" + bytes(40), "other_picture"),
        (b"{\\rtf1 text}", "rtf"),
        (b"Rar!\x1a\x07", "archive"),
        (b"version https://git-lfs.github.com/spec/v1", "pointer"),
        (OFFICE + "WordDocument".encode("utf-16-le"), "damaged_docx"),
        (compound({"WordDocument": b"\xdc\xa5\x65\0" + bytes(60)}), "old_doc"),
        (compound({"WordDocument": b"\xec\xa5\xc1\0" + bytes(7) + b"\1" + bytes(60)}), "encrypted_docx"),
        (compound({"EncryptedPackage": b"secret"}), "encrypted_docx"),
        (compound({"Workbook": b"cells"}), "other_document"),
        (b'<?xml version="1.0"?>\n<?mso-application progid="Word.Document"?><a/>', "word_xml"),
        (zipped({"content.xml": "?", "META-INF/manifest.xml": "<m:encryption-data/>"}), "encrypted_docx"),
        (zipped({"a.txt": "text"}), "archive"),
        (zipped({"content.xml": "<a/>"}), "other_document"),
        (zipped({"[Content_Types].xml": "<a/>", "xl/workbook.xml": "<a/>"}), "other_document"),
        (word_file(paragraph("text"))[:-30], "damaged_docx"),
        (word_file("<w:p>"), "damaged_docx"),
        (word_file(paragraph()), "no_text"),
        (word_file(paragraph(picture(500, 700))), "only_pictures"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content: bytes, cause: str) -> None:
    assert refusal(content) == cause


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_not_resolved(tmp_path: Path, encoding: str) -> None:
    (tmp_path / "other.txt").write_text("other")
    declaration = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    xml = declaration + document_xml("<w:p><w:r><w:t>&e;</w:t></w:r></w:p>")
    assert refusal(zipped({"word/document.xml": xml.encode(encoding)})) == "xml_entities"


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("MAX_FILE_BYTES", b"a\n" * 100, "too_large"),
        ("MAX_TEXT_LENGTH", b"a\n" * 100, "too_much_text"),
        ("MAX_TEXT_LENGTH", word_file(paragraph("ab") * 100), "too_much_text"),
        ("MAX_LINES", b"a\n" * 200, "too_many_lines"),
        ("MAX_LINES", word_file(paragraph() * 200), "too_many_lines"),
        ("MAX_LINE_LENGTH", b"a" * 200, "line_too_long"),
        ("MAX_LINE_LENGTH", word_file(paragraph(*"a" * 200)), "line_too_long"),
        ("MAX_UNPACKED_BYTES", word_file(paragraph("a")), "unpacks_too_large"),
        ("MAX_XML_NODES", word_file(paragraph("a") * 20), "too_many_nodes"),
        ("MAX_LINES", word_file(paragraph("a\n" * 200)), "too_many_lines"),
        ("MAX_LINES", open_file("<text:p>a</text:p>" * 200), "too_many_lines"),
        ("MAX_LINES", old_word([(b"a\r" * 200, 1, 0)]), "too_many_lines"),
        ("MAX_TEXT_LENGTH", open_file("<text:p>ab</text:p>" * 100), "too_much_text"),
        ("MAX_TEXT_LENGTH", open_file("<text:p>" + '<text:s text:c="60"/>' * 2 + "</text:p>"), "too_much_text"),
        ("MAX_TEXT_LENGTH", old_word([(b"a\r" * 200, 1, 0)]), "too_much_text"),
        ("MAX_LINE_LENGTH", old_word([(b"a" * 200, 1, 0)]), "line_too_long"),
        ("MAX_XML_NODES", old_word([(b"\x13\x15" * 20, 1, 0)]), "too_many_nodes"),
        ("MAX_PARTS", zipped({"word/document.xml": "", **dict.fromkeys(map(str, range(200)), "")}), "too_many_parts"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(monkeypatch: pytest.MonkeyPatch, limit: str, content: bytes, cause: str) -> None:
    monkeypatch.setattr(limits, limit, 100)
    assert refusal(content) == cause


@pytest.mark.parametrize("depth", [60, 2000])
def test_nesting(depth: int) -> None:
    assert refusal(("$" + r"\sqrt{" * depth + "2" + "}" * depth + "$").encode()) == "too_deep"
    assert refusal(word_file("<w:tbl><w:tr><w:tc>" * depth + "</w:tc></w:tr></w:tbl>" * depth)) == "too_deep"
    assert refusal(open_file("<text:section>" * depth + "</text:section>" * depth)) == "too_deep"
    assert refusal(word_file(paragraph(maths("oMath", "<m:d><m:e>" * depth + "</m:e></m:d>" * depth)))) == "too_deep"


def test_an_oversized_document_is_refused_before_any_of_it_is_read(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(limits, "MAX_TEXT_LENGTH", 100)
    monkeypatch.setattr("auditor.readers.docx.Body", None)
    note = '<w:r><w:footnoteReference w:id="1"/></w:r>'
    assert refusal(word_file(paragraph("a" * 60, note), footnotes=paragraph("b" * 60))) == "too_much_text"


def test_a_macro_that_multiplies_itself() -> None:
    names = "abcdefghijkl"
    definitions = "".join(f"\\def\\x{b}{{{f'@x{a} ' * 9}}}" for a, b in pairwise(names))
    assert refusal((r"\def\xa{1}" + definitions.replace("@", "\\") + r"\xl").encode(), "a.tex") == "endless_macro"


TOO_LONG = "missing" if sys.platform == "win32" else "cannot_open"


@pytest.mark.parametrize(
    ("name", "cause"), [("absent.pdf", "missing"), ("*.pdf", "missing"), (".", "folder"), ("a" * 500, TOO_LONG)]
)
def test_a_file_that_cannot_be_opened(tmp_path: Path, name: str, cause: str) -> None:
    with pytest.raises(UserError) as caught:
        load(tmp_path / name)
    assert caught.value.message.key == f"reading.{cause}"
