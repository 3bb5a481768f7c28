"""The items of one row in the linear notation: scripts braced, gaps as spaces and tabs."""

from __future__ import annotations

from array import array
from collections import Counter
from struct import Struct

from auditor.document import UNREAD, Line
from auditor.limits import MAX_NESTING
from auditor.readers.characters import SUBSCRIPTS, SUPERSCRIPTS
from auditor.readers.pdf.fonts import SKEWED_SLASH
from auditor.readers.pdf.model import AXIS, NO_FONT, RECOGNISED, SCRIPT, Item, by_x

# Gaps, as shares of the font size.
_SPACE, _MATHS_SPACE, _TYPED_SPACE = 0.12, 0.14, -0.2
_THIN_SPACE = 0.215
_NARROWEST_WORD_SPACE = 0.18
WIDE_GAP = 0.92
_LOWERED = 0.13
"""Calculation programs lower a subscript without making it much smaller."""
_COLLISION = 0.3

_PRINTED = {"{": "(", "}": ")", SKEWED_SLASH: "/"}
_RAISED_SIGNS = frozenset("°′″'’")
_SMALL_FORMS = {**SUPERSCRIPTS, **SUBSCRIPTS}
_ARROW_SHAFTS = ("=", "-")
"""TeX lengthens an arrow with a sign that overlaps it."""
_SPECIAL = frozenset([*_PRINTED, *_SMALL_FORMS])
_packed_box = Struct("4f").pack


def main_line(items: list[Item]) -> tuple[float, float]:
    """The baseline and type size that the scripts among these items are scripts of."""
    largest = max([item.size for item in items])
    least = SCRIPT * largest
    baselines = [item.y for item in items if item.size > least and not item.loose]
    if not baselines:
        return min([item for item in items if item.size > least], key=by_x).y, largest
    if 2 * baselines.count(baselines[0]) >= len(baselines):
        return baselines[0], largest
    return Counter(baselines).most_common(1)[0][0], largest


def write(items: list[Item], line: tuple[float, float] | None = None, depth: int = 0) -> list[Item]:
    """Glyphs and marks, in the order they are read."""
    items.sort(key=by_x)
    if depth > MAX_NESTING:
        return [items[0].mark(UNREAD)]
    y, size = line or main_line(items)
    written: list[Item] = []
    raised: list[Item] = []
    lowered: list[Item] = []
    last, edge = None, 0.0
    least = _THIN_SPACE if depth else _SPACE
    for item in items:
        if item.y != y or item.text in _SPECIAL:
            level = _level(item, last, edge, y, size)
            if level and last and _is_smaller_run(item, item.x0 - edge, y, size, bool(raised or lowered)):
                level, size = 0, item.size
            if level:
                (raised if level > 0 else lowered).append(item)
                edge = max(edge, item.x1)
                continue
            item.text = _PRINTED.get(item.text, item.text)
            if (
                not item.loose
                and item.size > SCRIPT * size
                and (item.text.isalnum() or item.x0 - edge > WIDE_GAP * size)
            ):
                y, size = item.y, max(size, item.size)  # text and equations on one row need not share a baseline
        gap = item.x0 - edge
        if raised or lowered:
            if item.text == "′" and not raised:  # a prime goes before the subscript that it stands over
                written.append(item)
                edge = max(edge, item.x1)
                continue
            last = max(raised + lowered, key=by_x)
            gap -= 0.05 * size  # the little space that follows a script
            written += _scripts(raised, lowered, depth)
        if last and (gap > least * item.size or last.spaced or last.text == "f"):
            larger = item.size if item.size > last.size else last.size
            if _is_space(gap, larger, written, last, item):
                em = larger if gap < size else size
                # Maths may be set larger than the text whose quad parts its equations.
                in_maths = last.font.maths and item.font.maths and not last.spaced
                written.append(_gap(edge, item, 0.85 * em if in_maths else em))
        if gap < 0.0 and last:
            if item.text == "→" and last.text in _ARROW_SHAFTS:
                written.pop()
            elif gap < -_COLLISION * size and last.y == item.y and _garbles_number(last.text, item.text):
                written.append(item.mark(UNREAD))
        if item.parts is None:
            written.append(item)
        else:
            written += item.parts
        last = item
        if (end := item.x1 + item.reach) > edge:
            edge = end
    return written + _scripts(raised, lowered, depth) if raised or lowered else written


def is_ideograph(text: str) -> bool:
    """Chinese and Japanese have no spaces between words, and may break a line anywhere."""
    return "\u3040" <= text[:1] <= "\u9fff"


def _garbles_number(text: str, other: str) -> bool:
    """Two texts printed over each other come out with their glyphs in turn."""
    return text.isalnum() and other.isalnum() and (text.isdigit() or other.isdigit())


def _level(item: Item, last: Item | None, edge: float, y: float, size: float) -> int:
    """1 for a superscript, -1 for a subscript, 0 on the line."""
    if item.text in _SMALL_FORMS:
        level = 1 if item.text in SUPERSCRIPTS else -1
        item.text = _SMALL_FORMS[item.text]
        return level
    small = item.size < SCRIPT * size
    if item.loose:
        rise = (y - AXIS * size) - (item.y - AXIS * item.size)
        return (rise > 0.24 * size) - (rise < -0.3 * size) if small and last else 0
    rise = y - item.y
    if small:
        if item.text == "•" and rise > 0.14 * size and last and last.text.isdigit():
            item.text = "°"
        # Raised this little, a digit may be a power or only set badly.
        item.unsure |= 0.07 * size < rise < 0.19 * size and item.text.isdigit() and item.x0 - edge < 0.2 * size
        return 0 if item.text in ("•", "·") else (rise > 0.14 * size) - (rise < -0.045 * size)
    if last and last.text.isalpha() and rise < -_LOWERED * size and item.x0 - edge < 0.15 * size:
        return -(item.text.isalnum() or (item.text in ",." and edge > last.x1))
    touching = last is not None and not last.loose and item.text.isalnum() and item.x0 - last.x1 < 2 * size
    item.unsure |= touching and rise > 0.3 * size  # raised without being made smaller
    return int(touching and rise > 0.3 * size)


def _is_smaller_run(item: Item, gap: float, y: float, size: float, after_script: bool) -> bool:
    """Smaller type is no script if it stands far off, or apart and all but on the line."""
    if gap > WIDE_GAP * size:
        return True
    apart = gap > 0.2 * size and item.size > 0.76 * size and not after_script
    return apart and not item.loose and 0 < abs(item.y - y) < 0.13 * size


def _is_space(gap: float, size: float, written: list[Item], last: Item, item: Item) -> bool:
    if last.text[-1:] == " " or (last.text > "\u3000" and is_ideograph(last.text) and is_ideograph(item.text)):
        return gap > WIDE_GAP * size
    if item.text == "′" and last.text.isalpha() and gap < 0.3 * size:
        return False
    if last.spaced:
        return gap > _TYPED_SPACE * size and (gap > 0.05 * size or last.font.italic or item.font.italic)
    if last.text == "f" and last.font.italic and not last.font.maths:  # it leans over most of a space
        return gap > 0.04 * size
    # Typesetters put a thin space after punctuation in maths, even within 12,5 and N.m.
    in_number = last.text == "," and item.text.isdigit() and len(written) > 1 and written[-2].text.isdigit()
    if (in_number or last.text == ".") and last.font.maths:
        return gap > _THIN_SPACE * size
    if in_number:
        return gap > _NARROWEST_WORD_SPACE * size
    return gap > (_MATHS_SPACE if last.font.maths else _SPACE) * size


def _gap(edge: float, item: Item, size: float) -> Item:
    text = "\t" if item.x0 - edge > WIDE_GAP * size else " "
    return Item(text, item.x0 if item.x0 < edge else edge, item.top, item.x0, item.bottom, item.y, item.size)


def _scripts(raised: list[Item], lowered: list[Item], depth: int) -> list[Item]:
    """Empties both lists."""
    if raised and lowered:
        _regroup(raised, lowered)
        _regroup(lowered, raised)
    written: list[Item] = []
    above = write(raised, depth=depth + 1) if raised else []
    while above and above[0].text in _RAISED_SIGNS:
        above[0].text = above[0].text.replace("’", "′")
        written.append(above.pop(0))
    if lowered:
        written += enclosed("_{", write(lowered, depth=depth + 1), "}")
    if above:
        written += enclosed("^{", above, "}")
    raised.clear()
    lowered.clear()
    return written


def _regroup(these: list[Item], others: list[Item]) -> None:
    """A script's own script may cross the line, and still belongs to the script that it follows."""
    for item in list(these):
        hosts = [other for other in others if item.size < SCRIPT * other.size and abs(item.x0 - other.x1) < other.size]
        if any(abs(item.y - host.y) < 0.45 * host.size for host in hosts):
            these.remove(item)
            others.append(item)


def enclosed(before: str, inside: list[Item], after: str) -> list[Item]:
    for item in inside:
        if item.text == "\t":
            item.text = " "
    return [inside[0].mark(before), *inside, inside[-1].mark(after)]


def to_line(written: list[Item], page: int) -> Line:
    text = "".join([item.text for item in written])
    if len(text) != len(written):
        written = [item for item in written for _ in item.text]
    maths = bytearray(len(written))
    fonts = {item.font for item in written}
    if any(font.maths for font in fonts):
        maths = bytearray([item.font.maths for item in written])
    if any(font.italic for font in fonts):
        _mark_italic_symbols(text, written, maths)
    if 1 in maths:
        _fill_between(text, written, maths)
    boxes = array("f", b"".join([_packed_box(item.x0, item.top, item.x1, item.bottom) for item in written]))
    line = Line(text, page=page, maths=maths, boxes=boxes, recognised=RECOGNISED in fonts)
    if [item for item in written if item.unsure]:
        line.unsure = bytearray([item.unsure for item in written])
    return line


def _mark_italic_symbols(text: str, written: list[Item], maths: bytearray) -> None:
    """Italic single letters are symbols. So are short italic words in an equation, unless the prose is italic too."""
    words, start = [], None
    for index, character in enumerate(text + " "):
        if character.isalpha():
            start = index if start is None else start
        elif start is not None:
            if all(item.font.italic for item in written[start:index]):
                words.append((start, index))
            start = None
    longest = 3 if "=" in text and all(end - start < 7 for start, end in words) else 1
    for start, end in words:
        if end - start <= longest:
            maths[start:end] = b"\1" * (end - start)


def _fill_between(text: str, written: list[Item], maths: bytearray) -> None:
    """TeX and LibreOffice take the digits and signs of an equation from the text font."""
    start = 0
    stops = [at for at, sign in enumerate(text) if (sign.isalpha() and not maths[at]) or sign == "\t"]
    for stop in [*stops, len(text)]:
        if stop > start and 1 in maths[start:stop]:
            end = stop
            while end > start and written[end - 1].font is NO_FONT and text[end - 1] == " ":
                end -= 1
            start += text[start] == " "
            maths[start:end] = b"\1" * (end - start)
        start = stop + 1
