"""Stacked and skewed fractions, and what else a short line can be: an overbar, an underline, or a doubt."""

from __future__ import annotations

from math import inf

from auditor.document import UNREAD
from auditor.readers.pdf import fonts
from auditor.readers.pdf.maths.free_items import FreeItems
from auditor.readers.pdf.maths.linear import enclosed, write
from auditor.readers.pdf.maths.rows import gather, strands
from auditor.readers.pdf.model import AXIS, SCRIPT, Item, Rule, bounds, by_size, by_x

OPERATORS = frozenset("=≈≤≥<>+-×·*±")
# Shares of the font size.
_CLEARANCE = 1.15
_UNDERLINE = 0.2


def beside_operator(free: FreeItems, bar: Rule) -> bool:
    """An operator stands level with the bar, just before or after it."""
    reach = 1.3 * free.body
    return any(
        item.text in OPERATORS
        and abs(item.y - AXIS * item.size - bar.at) < 0.25 * item.size
        and not bar.start < item.centre < bar.end
        for item in free.within(bar.start - reach, bar.at - 1, bar.end + reach, bar.at + 1)
    )


def read_bar(free: FreeItems, bar: Rule) -> None:
    em = free.body
    near = free.within(bar.start - 2 * em, bar.at - 5 * em, bar.end + 2 * em, bar.at + 5 * em)
    if borders := [floor.at for floor in free.floors if floor.start <= bar.start and bar.end <= floor.end]:
        top = max((at for at in borders if at < bar.at), default=-inf)
        bottom = min((at for at in borders if at > bar.at), default=inf)
        near = [item for item in near if top < item.middle < bottom]
    start, end, at = bar.start - 0.5, bar.end + 0.5, bar.at
    inside = [item for item in near if start < item.centre < end]
    if [item for item in inside if item.top + 0.3 * item.size < at < item.y - 0.1 * item.size and not item.parts]:
        return  # it runs through text
    above = _side([item for item in inside if item.middle < at], bar, near, -1)
    below = _side([item for item in inside if item.middle > at], bar, near, 1)
    if above and below and _is_fraction(free, above, below, bar, near):
        typed = _continues_row(above, bar, near)
        y, size = above[0].y, max(item.size for item in above + below)
        whole = free.combine([*above, *below], fraction(above, below), bar.at + AXIS * size, size, loose=True)
        whole.x0, whole.x1 = min(whole.x0, bar.start), max(whole.x1, bar.end)
        if typed:
            whole.y = y
        if not _fits(above, below, bar, size):
            for item in whole.parts or ():
                item.unsure = True
    elif below and _is_overbar(below, bar) and not _is_within_word(below, bar, near):
        max(below, key=lambda item: (round(item.size), item.x0)).text += "\u0304"
    elif (above or below) and bar.end - bar.start > em and beside_operator(free, bar):
        mark = Item(UNREAD, bar.start, bar.at - em / 2, bar.end, bar.at + em / 2, bar.at + AXIS * em, em, loose=True)
        mark.order = (above or below)[0].order
        free.add(mark)


def fraction(above: list[Item], below: list[Item]) -> list[Item]:
    return enclosed("{{", write(above), "}/") + enclosed("{", write(below), "}}")


def _side(items: list[Item], bar: Rule, near: list[Item], direction: int) -> list[Item]:
    """The row that is nearest to the bar."""
    clearances = {item: item.top - bar.at if direction > 0 else bar.at - item.bottom for item in items}
    close = [item for item in items if clearances[item] < _CLEARANCE * (item.size if item.size > 8.0 else 8.0)]
    if not close:
        return []
    nearest = min(close, key=clearances.__getitem__)
    depth = nearest.bottom - nearest.top + clearances[nearest] + nearest.size
    found = strands([item for item in items if clearances[item] < depth])
    if len(found) == 1:
        return found[0].items
    # The next line of prose comes close to a fraction within a paragraph, but runs on past its bar.
    rows = gather(
        [s for s in found if nearest in s.items or s.size <= nearest.size or not _runs_on(s.items, bar, near, 0.45)]
    )
    return next(row.items for row in rows if nearest in row.items)


def _is_fraction(free: FreeItems, above: list[Item], below: list[Item], bar: Rule, near: list[Item]) -> bool:
    size = max(item.size for item in above + below)
    sides = [bounds(above), bounds(below)]
    if any(x0 < bar.start - 0.45 * size or x1 > bar.end + 0.45 * size for x0, _, x1, _ in sides):
        return False
    centred = all(abs(x0 + x1 - bar.start - bar.end) < 0.9 * size for x0, _, x1, _ in sides)
    filled = max(x1 - x0 for x0, _, x1, _ in sides) > bar.end - bar.start - 1.3 * size
    if beside_operator(free, bar):
        return (centred and filled) or not (_runs_on(above, bar, near) or _runs_on(below, bar, near))
    if _has_wide_gap(above) or _has_wide_gap(below) or _ends_column(above, bar, near):
        return False
    if _is_underlined(above, bar) and not (centred and filled and len(above) < 4):
        return _continues_row(above, bar, near) and not _runs_on(below, bar, near, 1.5)
    return centred and filled and not (_runs_on(above, bar, near, 0.08) or _runs_on(below, bar, near, 0.08))


def _fits(above: list[Item], below: list[Item], bar: Rule, size: float) -> bool:
    """If a side runs on past the bar's end, the bar may not show all that the author meant to divide."""
    return all(
        bar.start - 0.3 * size < x0 and x1 < bar.end + 0.3 * size for x0, _, x1, _ in map(bounds, (above, below))
    )


def _ends_column(above: list[Item], bar: Rule, near: list[Item]) -> bool:
    """A line between a column of numbers and their total."""
    last = above[-1]
    padded = bar.end - last.x1 > 0.3 * last.size
    return (
        padded
        and last.text.isdigit()
        and any(
            item.text.isdigit() and abs(item.x1 - last.x1) < 0.3 and 0.9 < (last.y - item.y) / last.size < 1.7
            for item in near
        )
    )


def _is_underlined(above: list[Item], bar: Rule) -> bool:
    largest = max(above, key=by_size)
    return not largest.loose and bar.at - largest.y < _UNDERLINE * largest.size and not largest.font.maths


def _continues_row(above: list[Item], bar: Rule, near: list[Item]) -> bool:
    """A fraction typed without an equation editor: the numerator is underlined, and follows `=` on its line."""
    if not _is_underlined(above, bar):
        return False
    first = above[0]
    before = [item for item in near if abs(item.y - first.y) < 0.1 * first.size and item.centre < bar.start]
    return bool(before) and max(before, key=by_x).text in OPERATORS


def _runs_on(side: list[Item], bar: Rule, near: list[Item], reach: float = 0.2) -> bool:
    """Its line goes on past the end of the bar, as a line of prose would."""
    x0, _, x1, _ = bounds(side)
    main = max(side, key=by_size)
    return any(
        abs(item.y - main.y) < 0.05 * main.size
        and not (item.loose and item.text in fonts.CLOSING)  # It has no baseline, and may be what a power stands on.
        and not bar.start - 0.5 < item.centre < bar.end + 0.5
        and max(x0 - item.x1, item.x0 - x1) < reach * main.size
        for item in near
    )


def _has_wide_gap(side: list[Item]) -> bool:
    edge, size = side[0].x1, max(item.size for item in side)
    for item in side:
        if item.x0 - edge > 1.1 * size:
            return True
        edge = max(edge, item.x1)
    return False


def _is_overbar(below: list[Item], bar: Rule) -> bool:
    x0, top, x1, _ = bounds(below)
    size = max(item.size for item in below)
    letters = [item for item in below if item.size > SCRIPT * size]
    return (
        len(letters) <= 3
        and all(item.text.isalpha() for item in letters)
        and top - bar.at < 0.25 * size
        and bar.end - bar.start < x1 - x0 + 0.5 * size
    )


def _is_within_word(below: list[Item], bar: Rule, near: list[Item]) -> bool:
    """The line is then the underline of the row above."""
    return not any(item.font.maths or item.font.italic for item in below) and _runs_on(below, bar, near, 0.05)


def read_skewed(free: FreeItems, slash: Item) -> None:
    """A raised numerator, a long slash and a lowered denominator."""
    size = slash.size
    near = [
        item
        for item in free.within(slash.x0 - 20 * size, slash.top - size / 2, slash.x1 + 20 * size, slash.bottom)
        if item is not slash
    ]
    left = [item for item in near if item.centre < slash.centre and slash.top - size / 2 < item.middle < slash.middle]
    right = [
        item for item in near if item.centre > slash.centre and slash.middle < item.middle < slash.bottom + size / 3
    ]
    above = _adjoining(sorted(left, key=lambda item: -item.x1), slash)
    below = _adjoining(sorted(right, key=by_x), slash)
    if not above or not below:
        return
    high, low = (max(side, key=by_size) for side in (above, below))
    if low.y - high.y > 0.3 * low.size and abs(high.size - low.size) < 0.1 * size:
        y = slash.middle + AXIS * low.size
        free.combine([*above, slash, *below], fraction(above, below), y, low.size, loose=True)


def _adjoining(outwards: list[Item], slash: Item) -> list[Item]:
    """The items next to the slash, as far as they keep to one baseline."""
    run: list[Item] = []
    x0, x1 = slash.x0, slash.x1
    for item in outwards:
        if max(x0 - item.x1, item.x0 - x1) > 0.35 * slash.size:
            break
        full = [other for other in run if other.size > SCRIPT * item.size and item.size > SCRIPT * other.size]
        if full and abs(full[0].y - item.y) > 0.1 * item.size:
            break
        run.append(item)
        x0, x1 = min(x0, item.x0), max(x1, item.x1)
    return run
