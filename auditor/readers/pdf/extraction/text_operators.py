"""pdfminer's interpreter, given only the operators that set text.

Its own parser takes a page's content a character at a time, lines and colours included, which is most of its work.
Here one pattern finds each operator. Content that is at all unusual is left to that parser.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from pdfminer.pdfinterp import LITERAL_FORM, PDFPageInterpreter
from pdfminer.pdftypes import resolve1, stream_value
from pdfminer.psparser import ESC_STRING, LIT

_REGULAR = rb"[^\s#/%\[\]()<>{}]"
_STRING = rb"\((?:[^()\\]++|\\.)*+\)"
_HEXADECIMAL = rb"<[\s0-9a-fA-F]*+>"
_OPERATION = re.compile(
    rb"((?:[\s\d.+\[\]-]++|/%b*+|%b|<<|>>|%b)*+)(?:([A-Za-z]%b*+|\Z)|.)" % (_REGULAR, _STRING, _HEXADECIMAL, _REGULAR),
    re.DOTALL,
)
_OPERAND = re.compile(rb"[\d.+-]++|/%b*+|%b|%b|\S" % (_REGULAR, _STRING, _HEXADECIMAL), re.DOTALL)
_ESCAPE = re.compile(rb"\\(?:([0-7]{1,3})|\r\n|(.))", re.DOTALL)
_OPERAND_COUNTS = {
    **dict.fromkeys([b"q", b"Q", b"BT", b"ET", b"T*"], 0),
    **dict.fromkeys([b"Tc", b"Tw", b"Tz", b"TL", b"Tr", b"Ts", b"Tj", b"TJ", b"Do"], 1),
    **dict.fromkeys([b"Tf", b"Td", b"TD"], 2),
    **dict.fromkeys([b"cm", b"Tm"], 6),
}
_METHODS = {operator: "do_" + operator.decode().replace("*", "_a") for operator in _OPERAND_COUNTS}
_MAX_OPERATIONS = 200_000
"""Held at once."""

Operation = tuple[bytes, list[Any]]


class TextInterpreter(PDFPageInterpreter):
    def execute(self, streams: Sequence[object]) -> None:
        operations = text_operations(b"\n".join(stream_value(stream).get_data() for stream in streams))
        # A form may hold itself, which pdfminer guards against.
        if operations is None or any(self._is_form(*operands) for name, operands in operations if name == b"Do"):
            super().execute(streams)
            return
        for operator, operands in operations:
            getattr(self, _METHODS[operator])(*operands)

    def _is_form(self, name: object) -> bool:
        drawn = resolve1(self.xobjmap.get(getattr(name, "name", None)))
        return drawn is None or stream_value(drawn).get("Subtype") is LITERAL_FORM


def text_operations(content: bytes) -> list[Operation] | None:
    """None where it holds a picture of its own, a comment, a rare way of writing or a flaw."""
    operations: list[Operation] = []
    for found in _OPERATION.finditer(content):
        operator = found[2]
        if operator in _OPERAND_COUNTS:
            try:
                operands = _operands(found[1]) if _OPERAND_COUNTS[operator] else []
            except ValueError:
                return None
            if len(operands) != _OPERAND_COUNTS[operator] or len(operations) == _MAX_OPERATIONS:
                return None
            operations.append((operator, operands))
        elif operator in (None, b"BI"):
            return None
    return operations


def _operands(written: bytes) -> list[Any]:
    """Raises ValueError."""
    tokens = _OPERAND.findall(written)
    if tokens[:1] == [b"["] and tokens[-1] == b"]":
        return [[_operand(token) for token in tokens[1:-1]]]
    return [_operand(token) for token in tokens]


def _operand(token: bytes) -> object:
    first = token[:1]
    if first == b"(":
        return _ESCAPE.sub(_unescaped, token[1:-1])
    if first == b"/":
        return LIT(token[1:].decode())
    if first == b"<" and len(token) > 1:
        return bytes.fromhex(token[1:-1].decode())
    return float(token) if b"." in token else int(token)


def _unescaped(escape: re.Match[bytes]) -> bytes:
    if escape[1]:
        return bytes([int(escape[1], 8)])
    return bytes([ESC_STRING[escape[2]]]) if escape[2] in ESC_STRING else b""
