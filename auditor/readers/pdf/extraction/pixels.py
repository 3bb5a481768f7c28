"""What only the drawn page can tell."""

from __future__ import annotations

from contextlib import closing
from itertools import groupby
from math import ceil
from typing import TYPE_CHECKING

import pypdfium2

from auditor.document import Box
from auditor.readers.pdf.model import Frame
from auditor.records import frozen

if TYPE_CHECKING:
    from PIL.Image import Image

_MAX_PIXELS = 12_000_000
_SCALE = 1.5
_SEEN = 16
"""The change of colour, out of 255, that a reader notices."""
_PAPER, _INK = 235, 170
"""Grey levels."""
_LIGHTER_THAN_INK = bytes(range(_INK, 256))
_LINE_HEIGHTS = range(4, 50)
"""Of a line of text or maths, in points."""


def _within_bounds(scale: float, width: float, height: float) -> float:
    return float(min(scale, (_MAX_PIXELS / (width * height)) ** 0.5, _MAX_PIXELS**0.5 * 2 / max(width, height)))


def draw(page: pypdfium2.PdfPage, box: Box, scale: float) -> Image:
    """A part of the displayed page in grey, at `scale` pixels to the point or at what the limit on pixels allows."""
    width, height = page.get_size()
    x0, top, x1, bottom = box
    scale = _within_bounds(scale, x1 - x0, bottom - top)
    crop = x0, height - bottom, width - x1, top
    with closing(page.render(scale, crop=crop, grayscale=True, draw_annots=False, may_draw_forms=False)) as bitmap:
        return bitmap.to_pil().copy()  # type: ignore[no-any-return]


@frozen()
class Rendering:
    """A whole page in colour, or the difference between two."""

    image: Image
    frame: Frame
    rotation: int

    def changes_from(self, other: Rendering) -> Rendering:
        from PIL import ImageChops

        return Rendering(ImageChops.difference(self.image, other.image), self.frame, self.rotation)

    def is_blank(self) -> bool:
        return self.image.getbbox() is None

    def shows(self, sides: Box) -> bool:
        """Of a difference, within a box in the file's own coordinates."""
        scale = self.image.width / self.frame.extent(self.rotation)[0]
        x0, top, x1, bottom = (scale * side for side in self.frame.box(sides, self.rotation))
        x0, top, x1, bottom = max(x0, 0), max(top, 0), min(x1, self.image.width), min(bottom, self.image.height)
        if not (x0 < x1 and top < bottom):
            return False
        return max(self.image.crop((int(x0), int(top), ceil(x1), ceil(bottom))).tobytes()) > _SEEN


def render(page: pypdfium2.PdfPage, frame: Frame) -> Rendering:
    scale = _within_bounds(_SCALE, *page.get_size())
    with closing(page.render(scale, draw_annots=False, may_draw_forms=False)) as bitmap:
        return Rendering(bitmap.to_pil().convert("RGB"), frame, page.get_rotation() // 90)


def with_writing(page: pypdfium2.PdfPage, pictures: list[Box]) -> list[Box]:
    """Those that show writing."""
    if not pictures or _within_bounds(1, *page.get_size()) < 1:
        return []
    with closing(page.render(grayscale=True, draw_annots=False, may_draw_forms=False)) as bitmap:
        pixels, stride = bytes(bitmap.buffer), bitmap.stride
        rows = [pixels[stride * y : stride * y + bitmap.width] for y in range(bitmap.height)]
    return [
        box
        for box in pictures
        if _looks_like_writing(
            [row[max(0, int(box[0]) + 2) : int(box[2]) - 1] for row in rows[max(0, int(box[1])) : int(box[3])]]
        )
    ]


def _looks_like_writing(rows: list[bytes]) -> bool:
    """Whether a picture, in grey at one pixel to the point, is lines of ink on paper and not a drawing or a photo."""
    pixels = b"".join(rows)
    if len(pixels.translate(None, bytes(range(_PAPER)))) < 0.6 * len(pixels):
        return False
    bands = groupby(rows, lambda row: bool(row.translate(None, _LIGHTER_THAN_INK)))
    heights = [len(list(band)) for inked, band in bands if inked]
    return any(height in _LINE_HEIGHTS for height in heights) and max(heights) < _LINE_HEIGHTS.stop
