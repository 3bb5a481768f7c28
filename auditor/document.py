"""A report as lines in one linear notation, each character traceable to its place in the file.

The notation is plain Unicode text, with braces as invisible grouping:

    subscript, superscript   d_{s}   10^{-6}   F′_{b}      always braced
    stacked fraction         {{16 T}/{π d^{3}}}            a slash typed by the author stays a bare /
    root                     √{a + b}   √[3]{x}
    accents                  τ̄ (U+0304 bar)   F⃗ (U+20D7 vector)   ẋ (U+0307)   x̂ (U+0302)
    operators                × · ÷ ± ≤ ≥ ≈ ≪ ≫ → ° ′ ∑ ∫, and - for every minus and dash
    tab                      a wide gap: between table cells, or equations side by side
    U+FFFD                   something that stood here and could not be read

Braces that the author printed become round brackets. Letters are plain (no maths italics, no
markup), functions are words (`sin 20°`), and numbers keep their separators as printed.
"""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from auditor.messages import Message
from auditor.records import frozen

UNREAD = "\ufffd"

Box = tuple[float, float, float, float]
"""x0, top, x1, bottom in points, from the top left of the page as it is displayed (cropped and rotated)."""

Kind = Literal["heading", "text", "row", "code"]
"""`code` is a line of a program listing, which is no working."""
Format = Literal["text", "latex", "docx", "doc", "odt", "pdf"]


class Span(NamedTuple):
    """Characters `start` to `end` of `Document.lines[line]`."""

    line: int
    start: int
    end: int


class Place(NamedTuple):
    line: int | None = None
    column: int | None = None
    page: int | None = None
    box: Box | None = None
    file: str | None = None


@dataclass(slots=True)
class Line:
    """A heading, a table row, a paragraph or one row of displayed maths. It never crosses a page."""

    text: str = ""
    kind: Kind = "text"
    level: int = 0
    """A heading's depth, from 1."""
    page: int | None = None
    file: str | None = None
    """The included file that it came from, where that is not the report itself."""
    maths: bytearray = field(default_factory=bytearray)
    """Per character: 1 where the source set it as maths (not as text within maths), else 0."""
    positions: array[int] = field(default_factory=lambda: array("I"))
    """Per character, in files with lines: line, column."""
    boxes: array[float] = field(default_factory=lambda: array("f"))
    """Per character, on a page: the four sides of its box."""
    unsure: bytearray = field(default_factory=bytearray)
    """Per character: 1 where the reader had to guess it or its place in a formula. It may stop short of the text."""
    recognised: bool = False
    """Whether it was recognised from a picture, and so may differ anywhere from what the picture shows."""

    def add(self, text: str, line: int, column: int, *, maths: bool = False, verbatim: bool = True) -> None:
        """Append text from a file with lines. Unless `verbatim`, all of it stands for the one place."""
        self.text += text
        self.maths.extend(bytes([maths]) * len(text))
        for offset in range(len(text)):
            self.positions.extend((line, column + offset * verbatim))

    def draw(self, text: str, box: Box, *, maths: bool = False) -> None:
        """Append text that fills one box of a page."""
        self.text += text
        self.maths.extend(bytes([maths]) * len(text))
        self.boxes.extend(box * len(text))

    def doubt(self, start: int, end: int) -> None:
        """Mark characters as guessed."""
        self.unsure.extend(bytes(max(end - len(self.unsure), 0)))
        self.unsure[start:end] = b"\1" * (end - start)

    def place(self, start: int, end: int) -> Place:
        start = max(0, min(start, len(self.text) - 1))
        if self.boxes:
            sides = self.boxes[4 * start : 4 * max(end, start + 1)]
            x0, top, x1, bottom = min(sides[0::4]), min(sides[1::4]), max(sides[2::4]), max(sides[3::4])
            return Place(page=self.page, box=(round(x0, 2), round(top, 2), round(x1, 2), round(bottom, 2)))
        if self.positions:
            return Place(self.positions[2 * start], self.positions[2 * start + 1], file=self.file)
        return Place(page=self.page, file=self.file)


@frozen()
class Gap:
    """A part of the file that could not be read: what, where, and what to do about it."""

    message: Message
    pages: tuple[int, ...] = ()
    lines: tuple[int, ...] = ()


@frozen()
class Comment:
    """A source comment (`<!-- -->`, or `%` in LaTeX). It is not part of the report, but may hold a waiver."""

    text: str
    line: int
    file: str | None = None


@dataclass(slots=True)
class Document:
    format: Format
    lines: list[Line] = field(default_factory=list)
    """In reading order, with no blank lines."""
    gaps: list[Gap] = field(default_factory=list)
    comments: list[Comment] = field(default_factory=list)
    ocr_pages: frozenset[int] = frozenset()
    """Scanned pages whose text is a hidden OCR layer."""
    rendition: bytes | None = None
    """The PDF that boxes refer to, where that had to be made from the file."""
    pictures: dict[int, list[bytes]] = field(default_factory=dict)
    """In a file with no pages: by paragraph, the pictures that were recognised, as PNG."""

    def is_recognised(self, line: int) -> bool:
        return self.lines[line].recognised or self.lines[line].page in self.ocr_pages

    def is_unsure(self, span: tuple[int, int, int]) -> bool:
        return any(self.lines[span[0]].unsure[span[1] : span[2]])

    def place(self, span: Span) -> Place:
        return self.lines[span.line].place(span.start, span.end)
