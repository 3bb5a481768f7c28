"""What stands on a page. Lengths are in points from the top left, with the page turned so that the text is upright."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from math import inf
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple, Protocol

from auditor.document import Box
from auditor.records import frozen

if TYPE_CHECKING:
    from PIL.Image import Image

# Shares of the font size.
ASCENT, DESCENT = 0.75, 0.22
AXIS = 0.27
"""How far above the baseline fraction bars and minus signs stand."""
SCRIPT = 0.88
"""Type smaller than this beside other type may be its script."""


@dataclass(slots=True, eq=False)
class Font:
    name: str = ""
    maths: bool = False
    bold: bool = False
    italic: bool = False
    fixed: bool = False
    """All its glyphs are equally wide."""
    padded: bool = False
    """Formulas that use it leave room around every token."""


NO_FONT = Font()
CASES = Font("cases", maths=True)
"""Of the brackets around cases, which were read in full but have no one value."""
PICTURE = Font("picture")
"""The font of the mark that stands for a picture."""
RECOGNISED = Font("recognised")


@dataclass(slots=True, eq=False)
class Item:
    """A glyph, or a structure such as a fraction that has been put together from glyphs."""

    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    y: float
    """The baseline."""
    size: float
    font: Font = NO_FONT
    spaced: bool = False
    """A space character follows it."""
    loose: bool = False
    """Its baseline is only an estimate."""
    parts: list[Item] | None = None
    """Of a structure: its glyphs and marks as they are written."""
    taken: bool = False
    """It has become part of a structure."""
    order: int = 0
    """When it was painted."""
    reach: float = 0.0
    """The width of text after it that was struck through."""
    unsure: bool = False
    """Its character, or its place in a formula, is a guess."""

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) * 0.5

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) * 0.5

    @property
    def is_symbol(self) -> bool:
        return self.font.italic and self.text[0].isalpha()

    def mark(self, text: str) -> Item:
        """Notation that stands in this item's place."""
        return Item(text, self.x0, self.top, self.x1, self.bottom, self.y, self.size, self.font)


by_x = attrgetter("x0")
by_y = attrgetter("y")
by_size = attrgetter("size")


def bounds(items: Iterable[Item]) -> Box:
    x0, top, x1, bottom = inf, inf, -inf, -inf
    for item in items:
        if item.x0 < x0:
            x0 = item.x0
        if item.top < top:
            top = item.top
        if item.x1 > x1:
            x1 = item.x1
        if item.bottom > bottom:
            bottom = item.bottom
    return x0, top, x1, bottom


def is_padded(items: list[Item]) -> bool:
    return any(font.padded for font in {item.font for item in items})


class Rule(NamedTuple):
    """A drawn line. A horizontal one runs from x `start` to `end` at y `at`, a vertical one the other way about."""

    at: float
    start: float
    end: float


@dataclass(slots=True)
class Drawings:
    horizontals: list[Rule] = field(default_factory=list)
    verticals: list[Rule] = field(default_factory=list)
    upstrokes: list[Box] = field(default_factory=list)
    """Steep lines that rise to the right, as in a root sign."""
    pictures: list[Box] = field(default_factory=list)
    outlines: list[Box] = field(default_factory=list)
    """Small filled curves: letters, perhaps, that were drawn and not typed."""
    slants: list[Box] = field(default_factory=list)
    """Lines that are neither level nor plumb."""


@frozen()
class Frame:
    """The visible part of a page in the file's own coordinates. `turn` counts clockwise quarter turns."""

    left: float
    low: float
    right: float
    high: float

    def point(self, x: float, y: float, turn: int) -> tuple[float, float]:
        if turn == 0:
            return x - self.left, self.high - y
        if turn == 1:
            return y - self.low, x - self.left
        if turn == 2:
            return self.right - x, y - self.low
        return self.high - y, self.right - x

    def box(self, sides: Box, turn: int) -> Box:
        left, low, right, high = sides
        if not turn and left <= right and low <= high:
            return left - self.left, self.high - high, right - self.left, self.high - low
        (x0, y0), (x1, y1) = self.point(left, low, turn), self.point(right, high, turn)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def extent(self, turn: int) -> tuple[float, float]:
        width, height = self.right - self.left, self.high - self.low
        return (height, width) if turn % 2 else (width, height)

    def turned(self, box: Box, turn: int, wanted: int) -> Box:
        """A box of the page turned one way, on the page turned another."""
        x0, top, x1, bottom = box
        while turn != wanted:
            height = self.extent(turn)[1]
            x0, top, x1, bottom = height - bottom, x0, height - top, x1
            turn = (turn + 1) % 4
        return x0, top, x1, bottom


@dataclass(slots=True)
class Glyphs:
    """A page's glyphs in the order they were painted, by the turn of the page that makes them upright."""

    visible: dict[int, list[Item]] = field(default_factory=dict)
    hidden: dict[int, list[Item]] = field(default_factory=dict)

    def layer(self, turn: int | None, hidden: bool) -> list[Item]:
        """Where glyphs go. Slanted text is a watermark or a label in a drawing, and goes nowhere."""
        return [] if turn is None else (self.hidden if hidden else self.visible).setdefault(turn, [])


@frozen()
class Painted:
    """What is painted on a page, before any of it is understood."""

    glyphs: Glyphs
    frame: Frame
    rotation: int
    """The turn in which the page is displayed."""
    drawings: Callable[[int], Drawings]
    """For a turn."""
    with_writing: Callable[[list[Box]], list[Box]]
    """Of these pictures on the displayed page, those that show writing."""
    draw: Callable[[Box, float], Image]
    """A part of the displayed page in grey, at so many pixels to the point or fewer."""


@frozen()
class Recognised:
    """What a picture shows, straightened and scaled so that its text has a usual size."""

    glyphs: list[Item]
    drawings: Drawings
    height: float
    matrix: tuple[float, float, float, float, float, float]
    """Back to the picture's pixels."""

    def on_picture(self, box: Box, scale: float) -> Box:
        """In pixels times `scale`."""
        a, b, c, d, e, f = self.matrix
        xs = [scale * (a * x + c * y + e) for x in box[0::2] for y in box[1::2]]
        ys = [scale * (b * x + d * y + f) for x in box[0::2] for y in box[1::2]]
        return min(xs), min(ys), max(xs), max(ys)


class Recogniser(Protocol):
    def __call__(self, image: Image, *, whole_page: bool, needs_relation: bool = False) -> Recognised | None: ...


def orientation(a: float, b: float, c: float, d: float) -> tuple[int | None, float]:
    """The turn that makes text with this matrix upright, and the scale of its type."""
    if abs(b) <= 0.05 * abs(a):
        turn, along, across = (0 if a > 0 else 2), abs(a), abs(d)
    elif abs(a) <= 0.05 * abs(b):
        turn, along, across = (1 if b > 0 else 3), abs(b), abs(c)
    else:
        return None, 0.0
    # A bracket that was stretched to be tall still belongs to type of its own width.
    return turn, along if across > 1.3 * along else across
