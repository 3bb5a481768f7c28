"""What a font is, and which character each of its glyphs stands for. The tables are in rules/fonts/."""

from __future__ import annotations

import re
import struct
import unicodedata
from functools import cache, lru_cache

from auditor.data import RULES, read_toml
from auditor.document import UNREAD
from auditor.readers.characters import from_symbol_font, normalise
from auditor.readers.pdf.model import Font
from auditor.records import frozen

OPENING, CLOSING = "([{⟨⌊⌈", ")]}⟩⌋⌉"
PIECES = {
    **dict.fromkeys("⎛⎜⎝", "("),
    **dict.fromkeys("⎞⎟⎠", ")"),
    **dict.fromkeys("⎡⎢⎣", "["),
    **dict.fromkeys("⎤⎥⎦", "]"),
    **dict.fromkeys("⎧⎨⎩", "{"),
    **dict.fromkeys("⎫⎬⎭", "}"),
    **dict.fromkeys("⌠⎮⌡", "∫"),
    "⎷": "√",
    "⎪": "",
}
"""The pieces that tall signs are stacked from, and the sign that each belongs to."""
EXTENDER = "⎪"
SKEWED_SLASH = "⁄"
ACCENTS = {
    **dict.fromkeys("¯ˉ‾\u0304\u0305´", "\u0304"),  # LibreOffice prints the bar of a Word equation as ´
    **dict.fromkeys("˙\u0307", "\u0307"),
    **dict.fromkeys("¨\u0308", "\u0308"),
    **dict.fromkeys("ˆ\u0302", "\u0302"),
    **dict.fromkeys("˜\u0303", "\u0303"),
    "\u20d7": "\u20d7",
}
LARGE_OPERATORS = "∑∏∫"
INKED = frozenset([*OPENING, *CLOSING, *PIECES, *ACCENTS, *LARGE_OPERATORS, SKEWED_SLASH, *"√|/", UNREAD])
"""Glyphs whose place is told by their outline: their baseline and font size say little."""

# Adobe's private-use codes for the pieces, from U+F8E5.
_ADOBE_PIECES = dict(zip(map(chr, range(0xF8E5, 0xF8FF)), "‾⎪ ®©™⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎮⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))
_KEPT = {*"{}", SKEWED_SLASH, *ACCENTS}
_BULLETS = "•◦▪▫■□●○◆◇❖➢➣►▶▸‣✓✔"
_STAND_INS = {"\xad": "-", "⸫": "∴", "٫": ".", "٪": "%"}
_SYMBOL_FONT = re.compile(r"^symbol(mt)?\b", re.IGNORECASE)
_PRIVATE_USE = 0xF000
_MATHS_ALPHABETS = range(0x1D400, 0x1D800)
_ITALIC_FLAG = 1 << 6


@frozen()
class Table:
    name: re.Pattern[str] | None
    characters: dict[int, str]
    otherwise: str


@cache
def tables() -> tuple[Table, ...]:
    found = []
    for path in sorted((RULES / "fonts").glob("*.toml")):
        if not path.stem.endswith("-shapes") and "runs" in (data := read_toml(path)):
            name = re.compile(data["name"], re.IGNORECASE) if "name" in data else None
            characters = {
                code: sign for first, run in data["runs"].items() for code, sign in enumerate(run, int(first))
            }
            found.append(Table(name, characters, data.get("otherwise", UNREAD)))
    return tuple(found)


@lru_cache(maxsize=256)
def table_named(name: str) -> Table | None:
    return next((table for table in tables() if table.name and table.name.search(name)), None)


@lru_cache(maxsize=16)
def shapes_named(name: str) -> dict[tuple[int, ...], str]:
    """Characters by the measurements of their glyphs. Empty for a font that has no such table."""
    for path in sorted((RULES / "fonts").glob("*-shapes.toml")):
        data = read_toml(path)
        if re.search(data["name"], name, re.IGNORECASE):
            return {tuple(form): sign for sign, forms in data["shapes"].items() for form in forms}
    return {}


def is_renumbered(program: bytes) -> bool:
    """A Mac embeds the bare glyphs that a file uses, numbered from `!` on, so their codes mean nothing."""
    found = truetype_tables(program)
    return b"cmap" in found and not found.keys() & {b"post", b"OS/2", b"MATH"}


@cache
def _families() -> dict[str, re.Pattern[str]]:
    patterns = read_toml(RULES / "fonts" / "families.toml")
    return {trait: re.compile(pattern, re.IGNORECASE) for trait, pattern in patterns.items()}


@lru_cache(maxsize=256)
def _traits(name: str) -> dict[str, bool]:
    return {trait: bool(pattern.search(name)) for trait, pattern in _families().items()}


def is_standard(font: Font) -> bool:
    return _traits(font.name)["standard"]


def describe(name: str, flags: int, program: bytes) -> Font:
    """The embedded font program speaks for a font that the producer renamed."""
    name = name.rpartition("+")[2]
    named = _traits(name)
    offsets = truetype_tables(program)
    style = program[offsets[b"head"] + 45 : offsets[b"head"] + 46] if b"head" in offsets else b""
    bold, italic = (bool(style and style[0] & bit) for bit in (1, 2))
    return Font(
        name,
        maths=named["maths"] or (b"MATH" in offsets and not name.isalpha() and len(name) < 5),
        bold=named["bold"] or bold,
        italic=named["italic"] or italic or bool(flags & _ITALIC_FLAG),
        fixed=named["fixed"],
        padded=named["padded"],
    )


def truetype_tables(program: bytes) -> dict[bytes, int]:
    if program[:4] not in (b"\0\1\0\0", b"true", b"OTTO"):
        return {}
    count = min(int.from_bytes(program[4:6]), (len(program) - 12) // 16)
    return dict(struct.unpack_from(">4s4xI", program, 12 + 16 * index) for index in range(count))


def spell(text: str, font: Font) -> str:
    """A glyph's characters in the document's notation. A font with mathematical letters is thereby known as maths."""
    if len(text) != 1:
        return "".join(spell(character, font) for character in text)
    if ord(text) in _MATHS_ALPHABETS:
        font.maths = True
    return _spelled(text, font.name, font.maths)


@lru_cache(maxsize=20_000)
def _spelled(text: str, name: str, maths: bool) -> str:
    code = ord(text)
    if table := table_named(name):
        if 0 <= code - _PRIVATE_USE < 256:
            return table.characters.get(code - _PRIVATE_USE, table.otherwise)
        if code > 0xFF and code in table.characters:
            return table.characters[code]
        if table.otherwise != UNREAD and text not in " ←→↑↓⇔":
            return table.otherwise
    if text in _KEPT:
        return text
    if text in _ADOBE_PIECES:
        return _ADOBE_PIECES[text]
    if text in _BULLETS and not (text == "◦" and maths):
        return "•"
    if text.isascii() and text.isalpha() and _SYMBOL_FONT.match(name):
        return from_symbol_font(text)
    if text in "\t\n\r":
        return " "
    if text == "❑":  # LibreOffice's empty place in a formula
        return ""
    if text in _STAND_INS:
        return _STAND_INS[text]
    if text.isdecimal():  # of any script
        return str(unicodedata.decimal(text))
    plain = normalise(text)
    unassigned = unicodedata.category(text) == "Cc" or (plain and unicodedata.category(plain[0]) in ("Co", "Cn"))
    return UNREAD if unassigned else plain
