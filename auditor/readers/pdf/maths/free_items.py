"""The items of a page that no structure has taken yet, found by where they stand."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter

from auditor.readers.pdf.model import Item, Rule, bounds, by_y


class FreeItems:
    def __init__(self, glyphs: list[Item], body: float, floors: Sequence[Rule] = ()) -> None:
        self.body = body
        self.floors = floors
        """The borders between rows of tables, which no structure crosses."""
        self._glyphs = sorted([glyph for glyph in glyphs if not glyph.loose], key=by_y)
        self._others = [glyph for glyph in glyphs if glyph.loose]

    def within(self, x0: float, top: float, x1: float, bottom: float) -> list[Item]:
        """Those that reach into the box."""
        start = bisect_left(self._glyphs, top - self.body, key=by_y)
        end = bisect_right(self._glyphs, bottom + 2 * self.body, key=by_y)
        return [
            item
            for item in self._glyphs[start:end] + self._others
            if item.x1 > x0 and item.x0 < x1 and item.bottom > top and item.top < bottom and not item.taken
        ]

    def add(self, item: Item) -> None:
        self._others.append(item)

    def combine(self, members: list[Item], parts: list[Item], y: float, size: float, *, loose: bool) -> Item:
        """Put one structure in the place of its members."""
        x0, top, x1, bottom = bounds(members)
        last = max(members, key=attrgetter("x1"))
        whole = Item("", x0, top, x1, bottom, y, size, parts[0].font, last.spaced and not loose, loose, parts)
        whole.order = max([member.order for member in members])
        for member in members:
            member.taken = True
        self.add(whole)
        return whole

    def remaining(self) -> list[Item]:
        return [item for item in self._glyphs + self._others if not item.taken]
