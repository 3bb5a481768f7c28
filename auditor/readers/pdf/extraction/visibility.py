"""Which glyphs a reader of the page cannot see: clipped, the colour of their ground, painted over, or switched off.

Cheap tests name the suspects. The page is then drawn with and without them, and a glyph that changes nothing is
unseen. An ordinary page has no suspects and is never drawn.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from auditor.document import Box
from auditor.readers.pdf.extraction.objects import PATH, TEXT, Colour, PageObject, intersection, set_active
from auditor.readers.pdf.extraction.pdfium_glyphs import TextPage
from auditor.readers.pdf.extraction.pixels import Rendering

_PAPER: Colour = (255, 255, 255, 255)
_ALIKE = 32
"""Levels of red, green and blue within which ink may not show against its ground."""
_THINNEST_COVER = 3.0
_LEAST_SHOWN = 0.35
"""The share of a clipped glyph by which it can still be read."""
_MAX_TWINS = 200
_MAX_COVERS = 2000
_MAX_GROUPS = 12
"""Each costs a drawing of the page."""


class _Cover(NamedTuple):
    order: int
    box: Box
    colour: Colour | None
    """None for a picture."""


def find_unseen(
    objects: list[PageObject], text: TextPage, render: Callable[[], Rendering]
) -> tuple[set[int], list[PageObject]]:
    """The indices of the unseen characters, and the objects without those of layers that are switched off."""
    clipped = [found for found in objects if found.clip and found.kind == TEXT and _sticks_out(found, found.clip)]
    groups = _suspects(objects)
    invisible = [found for found in objects if found.kind == TEXT and found.is_invisible()]
    if not clipped and not groups and not invisible:
        return set(), objects
    characters = text.by_object
    unseen = {
        index
        for found in clipped
        for index in characters.get(found.handle.value, ())
        if found.clip and _is_cut_off(text.outline(index), found.clip)
    }
    unseen.update(index for found in invisible for index in characters.get(found.handle.value, ()))
    off: set[int | None] = set()
    for group, changes in _changes(groups, render):
        for found in group:
            own = characters.get(found.handle.value, ())
            unseen.update(index for index in own if not changes.shows(text.outline(index)))
        if changes.is_blank():
            off.update(found.handle.value for found in group)
    suspects = {found.handle.value for group in (*groups, clipped, invisible) for found in group}
    # Of two like texts at one place PDFium gives the first alone, which may be the unseen shadow of the second.
    twins = [
        found.bounds()
        for found in objects
        if found.kind == TEXT and found.handle.value not in suspects and found.handle.value not in characters
    ]
    twins = [box for box in twins if box[3] - box[1] > _THINNEST_COVER][:_MAX_TWINS]
    unseen = {index for index in unseen if all(_is_cut_off(text.outline(index), box) for box in twins)}
    return unseen, [found for found in objects if found.handle.value not in off] if off else objects


def _changes(
    groups: list[list[PageObject]], render: Callable[[], Rendering]
) -> Iterator[tuple[list[PageObject], Rendering]]:
    """Each group, and what it adds to the page."""
    if not groups:
        return
    whole = render()
    for group in groups:
        for found in group:
            set_active(found.handle, False)
        without = render()
        for found in group:
            set_active(found.handle, True)
        yield group, without.changes_from(whole)


def _sticks_out(found: PageObject, clip: Box) -> bool:
    left, low, right, high = found.bounds()
    return left < clip[0] or low < clip[1] or right > clip[2] or high > clip[3]


def _is_cut_off(outline: Box, clip: Box) -> bool:
    left, low, right, high = intersection(outline, clip)
    area = (outline[2] - outline[0]) * (outline[3] - outline[1])
    return right < left or high < low or (right - left) * (high - low) < _LEAST_SHOWN * area


def _suspects(objects: list[PageObject]) -> list[list[PageObject]]:
    """In groups, because an old value that is switched off often lies just where the new one is."""
    layers: dict[object, list[PageObject]] = defaultdict(list)
    for found in objects:
        if found.layer:
            layers[found.layer].append(found)
    groups = [group for group in layers.values() if any(found.kind == TEXT for found in group)]
    covers = _covers(objects)
    texts = [(order, found) for order, found in enumerate(objects) if found.kind == TEXT]
    groups += (group for group in (_faint(texts, covers), _painted_over(texts, covers)) if group)
    if len(groups) > _MAX_GROUPS:
        groups[_MAX_GROUPS:] = [[found for group in groups[_MAX_GROUPS:] for found in group]]
    return groups


def _covers(objects: list[PageObject]) -> list[_Cover]:
    covers = []
    for order, found in enumerate(objects):
        if found.kind == TEXT or (found.kind == PATH and not found.paints()[0]):
            continue
        left, low, right, high = box = intersection(found.bounds(), found.clip) if found.clip else found.bounds()
        if right - left > _THINNEST_COVER < high - low:
            covers.append(_Cover(order, box, found.colour() if found.kind == PATH else None))
    if len(covers) > _MAX_COVERS:
        covers = sorted(sorted(covers, key=lambda cover: cover.box[0] - cover.box[2])[:_MAX_COVERS])
    return covers


def _is_alike(colour: Colour, ground: Colour) -> bool:
    contrast = max(abs(own - other) for own, other in zip(colour[:3], ground[:3], strict=True))
    return contrast * colour[3] / 255 < _ALIKE


def _faint(texts: list[tuple[int, PageObject]], covers: list[_Cover]) -> list[PageObject]:
    grounds = {_PAPER, *(cover.colour for cover in covers if cover.colour)}
    alike: dict[Colour, list[_Cover] | None] = {}
    faint = []
    for order, found in texts:
        colour = found.colour()
        if colour not in alike:
            risky = {ground for ground in grounds if _is_alike(colour, ground)}
            # Only what is light needs every ground looked at: a dark one is what makes it show.
            relevant = covers if _PAPER in risky else [cover for cover in covers if cover.colour in risky]
            alike[colour] = relevant[::-1] if risky else None
        if (candidates := alike[colour]) is None:
            continue
        left, low, right, high = found.bounds()
        y = (low + high) / 2
        under = (c for c in candidates if c.box[1] < y < c.box[3] and c.box[0] < right and left < c.box[2])
        ground = next((cover for cover in under if cover.order < order), None)
        if _is_alike(colour, (ground.colour or colour) if ground else _PAPER):
            faint.append(found)
    return faint


def _painted_over(texts: list[tuple[int, PageObject]], covers: list[_Cover]) -> list[PageObject]:
    last = covers[-1].order if covers else 0
    placed = [(found.bounds(), order, found) for order, found in texts if order < last]
    placed.sort(key=lambda entry: entry[0][1] + entry[0][3])
    middles = [(box[1] + box[3]) / 2 for box, _, _ in placed]
    covered = {
        order: found
        for cover in covers
        for box, order, found in placed[bisect_left(middles, cover.box[1]) : bisect_right(middles, cover.box[3])]
        if order < cover.order and min(box[2], cover.box[2]) - max(box[0], cover.box[0]) > _THINNEST_COVER / 2
    }
    return list(covered.values())
