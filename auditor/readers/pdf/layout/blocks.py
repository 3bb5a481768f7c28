"""A page after its rows have been written: what is left to do needs the other pages too."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

from auditor.document import UNREAD, Box, Line
from auditor.readers.pdf.layout import right_to_left
from auditor.readers.pdf.maths.linear import is_ideograph, to_line, write
from auditor.readers.pdf.maths.operator_spacing import respace
from auditor.readers.pdf.maths.rows import Row
from auditor.readers.pdf.model import CASES, NO_FONT, PICTURE, RECOGNISED, Item

_SMALLEST_TEXT = 0.78
_NARROW = frozenset("il.,;:()")


@dataclass(slots=True)
class Printed:
    """One row as it was printed."""

    line: Line
    x0: float
    x1: float
    top: float
    bottom: float
    y: float
    size: float
    bold: bool
    first_word: float
    """Its width."""
    cells: list[tuple[float, float]]
    """From where to where each part between tabs runs."""
    lead: int = 0
    """How many characters at its start are bold."""
    italic: bool = False
    column: int = 0
    """0 across the page, else a number that it shares with the rest of its column on this page."""
    from_right: bool = False
    """It is read from right to left."""
    fixed_pitch: bool = False
    unknown: tuple[int, ...] = ()
    """Where U+FFFD stands for a glyph, and not for a picture or between cases."""

    @property
    def text(self) -> str:
        return self.line.text

    def move(self, moved: Callable[[Box], Box]) -> None:
        """Its characters' boxes, from where they were laid out to where they are displayed."""
        sides = self.line.boxes
        boxes = zip(sides[0::4], sides[1::4], sides[2::4], sides[3::4], strict=True)
        self.line.boxes = array("f", [side for box in boxes for side in moved(box)])


Cell = list[Printed]


@dataclass(slots=True)
class Table:
    """A table with ruled cells."""

    rows: list[list[Cell]]
    edges: list[float]
    top: float
    bottom: float
    column: int = 0

    @property
    def x0(self) -> float:
        return self.edges[0]

    @property
    def x1(self) -> float:
        return self.edges[-1]

    @property
    def text(self) -> str:
        return " ".join(printed.text for row in self.rows for cell in row for printed in cell)


Block = Printed | Table


@dataclass(slots=True)
class Page:
    number: int
    height: float = 0
    blocks: list[Block] = field(default_factory=list)
    """In reading order."""
    trouble: set[str] = field(default_factory=set)
    """What could not be read, as entries of messages/pdf.toml."""
    pictures: list[Box] = field(default_factory=list)
    """Those with writing and no caption that stand where an equation might."""
    inline_pictures: list[Box] = field(default_factory=list)
    """Those within a line of text."""
    ocr: bool = False


def rows_of(blocks: list[Block]) -> Iterator[Printed]:
    for block in blocks:
        if isinstance(block, Table):
            yield from (printed for row in block.rows for cell in row for printed in cell)
        else:
            yield block


def print_row(row: Row, page: int) -> Printed:
    written = write(row.items, (row.y, row.size))
    fonts = {item.font for item in written}
    if any(font.padded for font in fonts):
        written = respace(written)
    if tabs := [item for item in written if item.text == "\t"]:
        _even_out(written, tabs, row.size)
    line = to_line(written, page)
    first_word = _first_word(written)
    from_right = False
    if right_to_left.LETTER.search(line.text):
        written, from_right = right_to_left.in_reading_order(written)
        line = to_line(written, page)
    if line.text.endswith(" "):  # a Chinese full stop brings its own space
        line = cut(line, 0, len(line.text.rstrip(" ")) or 1)
    x0, x1 = row.items[0].x0, max([item.x1 for item in row.items[-4:]])
    cells = [(x0, x1)]
    if "\t" in line.text:
        tabs = [item for item in written if item.text == "\t"]
        cells = list(zip([x0, *[tab.x1 for tab in tabs]], [*[tab.x0 for tab in tabs], x1], strict=True))
    bold = any(font.bold for font in fonts) and all(
        item.font.bold or item.font.maths for item in written if item.text.isalpha()
    )
    italic = all(item.font.italic for item in written if item.text.isalpha())
    lead = _bold_lead(written)
    top, bottom = min(line.boxes[1::4]), max(line.boxes[3::4])
    # Maths within prose may be set a little larger than the prose.
    smallest = _SMALLEST_TEXT * row.size
    sizes = sorted([item.size for item in row.items if item.size > smallest])
    size = sizes[len(sizes) // 2] if sizes else row.size
    unknown = _unknown(written) if UNREAD in line.text else ()
    printed = Printed(line, x0, x1, top, bottom, row.y, size, bold, min(first_word, x1) - x0, cells, lead, italic)
    printed.unknown, printed.from_right, printed.fixed_pitch = unknown, from_right, _has_fixed_pitch(row.items)
    return printed


def _bold_lead(written: list[Item]) -> int:
    lead = 0
    for item in written:
        if not (item.font.bold or item.text.isspace()):
            break
        lead += len(item.text)
    return lead


def _first_word(written: list[Item]) -> float:
    """Where it ends."""
    for item in written:
        if item.text in " \t":
            return item.x0
        if item.text > "\u3000" and is_ideograph(item.text):
            return item.x1
    return inf


def _has_fixed_pitch(items: list[Item]) -> bool:
    """By the name of its font or, since producers rename fonts, by a narrow sign as wide as the rest."""
    first = items[0]
    if first.font is RECOGNISED:
        return False
    if first.font.fixed or items[-1].font.fixed:
        return 2 * sum(item.font.fixed for item in items) > len(items)
    width = first.x1 - first.x0
    if not 0.5 < width / first.size < 0.65 or any(abs(item.x1 - item.x0 - width) > 0.07 * width for item in items):
        return False
    if any(item.text in _NARROW for item in items) and any(item.text.isalpha() for item in items):
        first.font.fixed = first.font is not NO_FONT and len(items) > 4
        return True
    return False


def _unknown(written: list[Item]) -> tuple[int, ...]:
    if any(item.font is CASES for item in written):
        return ()
    characters = ((character, item) for item in written for character in item.text)
    return tuple(at for at, (sign, item) in enumerate(characters) if sign == UNREAD and item.font is not PICTURE)


def _even_out(written: list[Item], tabs: list[Item], size: float) -> None:
    """Justified prose may be stretched until its spaces are as wide as tabs, but then they are all alike."""
    gaps = [item for item in written if item.text in " \t"]
    if len(gaps) < 3:
        return
    widths = sorted(gap.x1 - gap.x0 for gap in gaps)
    usual = widths[len(widths) // 2]
    starts = [after.text for item, after in pairwise(written) if item.text in " \t"]
    prose = sum(start.islower() for start in starts) > 0.5 * len(starts)
    if usual > 0.55 * size and prose and widths[-1] < 1.4 * usual + 0.5 and usual < 3 * size:
        for tab in tabs:
            tab.text = " "


def extend(line: Line, other: Line, separator: str) -> None:
    if separator and (line.boxes or other.boxes):
        x0, top, x1, bottom = line.boxes[-4:] or other.boxes[:4]
        line.draw(separator, (x0, top, x1, bottom))
    if other.unsure:
        line.unsure = line.unsure.ljust(len(line.text), b"\0") + other.unsure
    line.recognised |= other.recognised
    line.text += other.text
    line.maths += other.maths
    line.boxes += other.boxes


def cut(line: Line, start: int, end: int) -> Line:
    part = Line(line.text[start:end], page=line.page, maths=line.maths[start:end], recognised=line.recognised)
    part.boxes, part.unsure = line.boxes[4 * start : 4 * end], line.unsure[start:end]
    return part
