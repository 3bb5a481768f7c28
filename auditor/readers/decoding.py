"""The bytes of a text file as characters with their lines and columns, however it was saved."""

from __future__ import annotations

import codecs
import re
from array import array

from auditor.messages import UserError, message
from auditor.readers import stream
from auditor.readers.trace import Trace, mark_at, marks_from

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 8192
_CHINESE_SAMPLE = 2**16
_CHINESE_SHARE = 0.1
_CHINESE_WORD = re.compile(rb"(?:[\xb0-\xf7][\xa1-\xfe]){2,}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MAX_CONTROL_SHARE = 0.02
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_EMBEDDED_PICTURE = re.compile(r"(;base64,)[A-Za-z0-9+/=]{200,}")
_TERMINAL_STYLE = re.compile(r"\x1b\[[\d;]*[A-Za-z]")


def decode(content: bytes) -> str:
    """UTF-8, UTF-16, UTF-32, Windows-1252 or GBK, with any line ends."""
    encoding = marked_encoding(content) or _unmarked_utf16(content[:_SAMPLE]) or _chinese(content)
    text = content.decode(encoding or "utf-8-sig", "replace" if encoding else "surrogateescape")
    sample = text[:_SAMPLE].rstrip("\0")
    if len(_CONTROL.findall(sample)) > max(2, _MAX_CONTROL_SHARE * len(sample)):
        raise UserError(message("reading.not_text"))
    text = _EMBEDDED_PICTURE.sub(r"\1", text)
    stream.check_length(len(text))
    text = mend_stray_bytes(text)
    return "\n".join(line.rstrip("\r").replace("\r", "\n") for line in text.split("\n")) if "\r" in text else text


def marked_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, where a byte-order mark says so."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)


def mend_stray_bytes(text: str) -> str:
    """Byte by byte, so that a UTF-8 file with a few characters pasted in from Windows-1252 keeps both."""
    return _STRAY_BYTE.sub(lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _unmarked_utf16(sample: bytes) -> str | None:
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _chinese(content: bytes) -> str | None:
    """In GBK most high bytes stand in long runs that are not UTF-8. In Windows-1252 they stand alone."""
    sample = content[:_CHINESE_SAMPLE]
    high = len(sample.translate(None, bytes(range(0x80))))
    if len(_STRAY_BYTE.findall(sample.decode("utf-8", "surrogateescape"))) <= high / 3:
        return None
    in_words = sum(map(len, _CHINESE_WORD.findall(sample)))
    if in_words <= high / 2:
        return None
    # Cyrillic and Korean code pages run the same way, but would turn the · and ² of a unit into other signs.
    if in_words < _CHINESE_SHARE * len(sample):
        raise UserError(message("reading.code_page"))
    return "gb18030"


def traced(text: str, file: int = 0) -> Trace:
    stream.check_line_count(text.count("\n"))
    marks = array("Q")
    for number, line in enumerate(text.split("\n"), 1):
        stream.check_line_length(len(line), number)
        marks.fromlist(list(marks_from(mark_at(number, 1, file), len(line) + 1)))
    return stream.clean(Trace(text + "\n", marks).sub(_TERMINAL_STYLE, ""))
