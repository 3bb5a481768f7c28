"""Items into rows: each baseline with its scripts, fractions and tall signs."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right, insort
from dataclasses import dataclass
from functools import lru_cache

from auditor.readers.pdf.model import AXIS, SCRIPT, Item, by_x, by_y

# Shares of the font size.
_SAME_BASELINE = 0.04
_SAME_ROW = 0.3
_SCRIPT_REACH = 0.75
_NEIGHBOUR_REACH = 3.0
_TALLEST = 5.0

_TAG = re.compile(r"[(\[][^=]*\d[^=]*[)\]]|[^\W\d]{2,9}\.[\d.]+")
_LONGEST_TAG = 30


@dataclass(slots=True)
class Strand:
    """Items side by side on one baseline and of one size."""

    items: list[Item]
    x0: float
    x1: float
    y: float
    size: float
    loose: bool = False


@dataclass(slots=True)
class Row:
    items: list[Item]
    """From left to right."""
    y: float
    size: float
    tall: bool = False
    """It holds more than type on one baseline."""


def strands(items: list[Item]) -> list[Strand]:
    found = [Strand([item], item.x0, item.x1, item.y, item.size, True) for item in items if item.loose]
    firm = sorted([item for item in items if not item.loose] if found else items, key=by_y)
    start = 0
    while start < len(firm):
        first = firm[start]
        end = bisect_right(firm, first.y + _SAME_BASELINE * first.size, start, key=by_y)
        strand = None
        for item in sorted(firm[start:end], key=by_x):
            size = item.size
            if strand and item.x0 - strand.x1 < 0.8 * size and (size == strand.size or 0.91 < size / strand.size < 1.1):
                strand.items.append(item)
                strand.x1 = item.x1
            else:
                strand = Strand([item], item.x0, item.x1, item.y, item.size)
                found.append(strand)
        start = end
    return found


def gather(found: list[Strand]) -> list[Row]:
    """Large type founds the rows, from top to bottom, and smaller type joins them."""
    rows: list[Row] = []
    for strand in sorted(found, key=lambda s: (_rank(s.size, s.loose), -len(s.items), s.x0)):
        if row := _best_row(strand, rows):
            row.items += strand.items
            row.items.sort(key=by_x)
        else:
            row = Row(list(strand.items), strand.y, strand.size)
            insort(rows, row, key=by_y)
        row.tall = row.tall or strand.loose or strand.y != row.y or bool([i for i in strand.items if i.parts])
    return _with_tags(rows) if len(rows) > 1 else rows


@lru_cache(maxsize=1024)
def _rank(size: float, loose: bool) -> float:
    return -round(size * (0.9 if loose else 1), 1)


def _best_row(strand: Strand, rows: list[Row]) -> Row | None:
    y, reach = strand.y, _TALLEST * (strand.size if strand.size > 10.0 else 10.0)
    best, least = None, 0.0
    for row in rows[bisect_left(rows, y - reach, key=by_y) :]:
        if row.y > y + reach:
            break
        if row.tall or strand.loose or abs(y - row.y) <= 0.9 * row.size:
            cost = _cost(strand, row)
            if cost is not None and (best is None or cost < least):
                best, least = row, cost
    return best


def _with_tags(rows: list[Row]) -> list[Row]:
    """An equation's number is centred on its height and misses its baseline. It joins the row beside it."""
    for index, tag in enumerate(rows):
        if len(tag.items) > _LONGEST_TAG:
            continue
        for row in rows[index + 1 : index + 2] + rows[max(0, index - 1) : index]:
            beside = (
                row.items and abs(row.y - tag.y) < 1.35 * row.size and tag.items[0].x0 > row.items[-1].x1 + row.size
            )
            if beside and any(item.text == "=" for item in row.items) and _is_tag(tag):
                row.items, tag.items = row.items + tag.items, []
                break
    return [row for row in rows if row.items]


def _is_tag(row: Row) -> bool:
    return bool(_TAG.fullmatch("".join(part.text for item in row.items for part in item.parts or [item])))


def _cost(strand: Strand, row: Row) -> float | None:
    """How badly the strand fits the row, or None if it does not belong there."""
    size, offset, first = row.size, abs(strand.y - row.y), strand.items[0]
    small = strand.size < SCRIPT * size
    level = offset < _SAME_ROW * size
    spanning = strand.loose and first.top < row.y - AXIS * size < first.bottom
    shifted = offset < 0.6 * size and len(strand.items) <= 6  # raised or lowered, but not made smaller
    if not (small or level or spanning or shifted):
        return None
    at = bisect_right(row.items, strand.x0 + 0.1 * strand.size, key=by_x)
    before = row.items[at - 6 if at > 6 else 0 : at]
    cost = _script_cost(strand, before, size) if small else None
    if cost is None and not (level or spanning or shifted):
        return None
    neighbours = before + row.items[at : bisect_left(row.items, strand.x1, at, key=by_x) + 1]
    if offset > 0.1 * size and _collides(strand, neighbours, size):
        return None
    if cost is not None:
        return cost
    if level:
        return offset / size + (0 if _is_near(strand, neighbours, size) else 2)
    if spanning:
        return offset / size + (1 if _is_near(strand, neighbours, _NEIGHBOUR_REACH * size) else 2.5)
    return 3.0 if _is_near(strand, neighbours, 0.15 * size) else None


def _is_near(strand: Strand, neighbours: list[Item], reach: float) -> bool:
    return bool([item for item in neighbours if strand.x0 - item.x1 < reach and item.x0 - strand.x1 < reach])


def _collides(strand: Strand, neighbours: list[Item], size: float) -> bool:
    """It stands above or below full-size items of the row."""
    for item in neighbours:
        if item.size > SCRIPT * size and item.x1 > strand.x0 and item.x0 < strand.x1:
            over = [own for own in strand.items if own.x1 > item.x0 and own.x0 < item.x1]
            shared = sum([max(0.0, min(item.x1, own.x1) - max(item.x0, own.x0)) for own in over])
            if shared > min(0.45 * size, 0.9 * (item.x1 - item.x0)) and shared > 0.3 * size:
                return True
    return False


def _script_cost(strand: Strand, before: list[Item], size: float) -> float | None:
    middle = strand.y - 0.3 * strand.size
    reach = 0.55 * size if strand.loose else 0.3 * size
    costs = [
        max(0.0, strand.x0 - host.x1) / size + max(0.0, host.top - middle, middle - host.bottom) / size
        for host in before
        if -0.5 * size < strand.x0 - host.x1 < _SCRIPT_REACH * size
        and host.top - reach < middle < host.bottom + 0.35 * size
    ]
    return min(costs) if costs else None
