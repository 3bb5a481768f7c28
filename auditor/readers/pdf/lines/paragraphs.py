"""Printed rows into lines: wrapped prose joined, headings known by their type."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise, zip_longest

from auditor.document import Line
from auditor.readers.pdf.layout.blocks import Printed, cut, extend
from auditor.readers.pdf.maths.linear import is_ideograph
from auditor.records import frozen

_MARKER = r"(?:[•*-]|\(?\d{1,2}[.)]|\(?[A-Za-z][.)]|\(?[ivxIVX]{1,4}[.)]|\d{1,2}(?:\.\d{1,2})+\.?|\[\d{1,3}\])"
_LIST_ITEM = re.compile(rf"{_MARKER}[ \t](?![a-z]{{1,3}}\b|[=×+])|•")
_MARKER_TAB = re.compile(rf"{_MARKER}\t")
_TYPED_BULLET = re.compile(r"o[ \t][^\W\d_]|[-*][ \t][^\W\d_]{3}")
_SECTION_NUMBER = re.compile(r"(\d{1,2}(?:\.\d{1,2})*)\.?[ \t]")
_ROMAN_SECTION = re.compile(r"[IVX]{1,4}\.[ \t]")
_LETTERED_SECTION = re.compile(r"[A-H]\.[ \t][A-Z]")
_OWN_STATEMENT = re.compile(r"(?:\S+(?: \S{1,8})?[ \t]?[=≈]|[^:=,.]{1,45}[ \t]?:[ \t]?\d|[=≈→⇔∴])")
_NAMED_VALUE = re.compile(r"[A-Z][^=,.]{1,50}=")
_OPEN_END = re.compile(r"[=≈+×·(/]$| -$")
_WORD = re.compile(r"[^\W\d_]{3}")
_WHOLE_WORD = re.compile(r"(?<![{\w])[^\W\d_]{3,}")
_UNFINISHED_SUM = re.compile(r"=[^=]*[\d)}]$")
_UNIT_FIRST = re.compile(r"[^\W\d_]{1,3}(?:[.,;]| = \d)")
"""The unit of a result that filled the line before, and then its conversion or the next sentence."""
_SUBTRACTS = re.compile(r"- [\d({][^=]*=")
"""A dash that is no bullet."""
_RELATION = re.compile("[=≈≤≥<>]")
_BROKEN_WORD = re.compile(r"([^\W\d_]+)-$")
_LONG = 0.7
_LARGER = 1.12
_RUN_IN_LEVEL = 5
"""Of a heading that is only bold: below any that is numbered or larger."""
_LONGEST_HEADING = 110


@frozen()
class Style:
    """How a document sets its prose."""

    size: float
    leading: float
    """From one baseline of a paragraph to the next, as a share of the font size."""
    right: dict[tuple[int, int], float]
    """The right margin, by page and column."""
    heading_sizes: list[float]
    bold: bool


def find_style(rows: list[Printed]) -> Style:
    sizes: Counter[float] = Counter()
    for row in rows:
        sizes[round(row.size, 1)] += len(row.text)
    size = sizes.most_common(1)[0][0] if sizes else 10.0
    prose = [row for row in rows if len(row.text) > 30 and len(row.cells) == 1 and not _is_displayed(row)]
    right = _margins(prose, rows)
    steps = Counter(
        round((after.y - row.y) / row.size, 2)
        for row, after in pairwise(rows)
        if after.text[0].islower() and 0 < after.y - row.y < 3 * row.size and _is_full(row, after, right[_region(row)])
    )
    leading = steps.most_common(1)[0][0] if steps else 1.25
    larger = sorted((other for other in sizes if other > _LARGER * size), reverse=True)
    return Style(size, leading, right, larger, 2 * sum(row.bold for row in prose) > len(prose) > 3)


def _region(row: Printed) -> tuple[int, int]:
    return row.line.page or 0, row.column


def _margins(prose: list[Printed], rows: list[Printed]) -> dict[tuple[int, int], float]:
    """A page with little prose has the margin of the other pages. A few lines may stick out past any margin."""
    ends: dict[tuple[int, int], list[float]] = {}
    for row in prose:
        ends.setdefault(_region(row), []).append(row.x1)
    widest: dict[tuple[int, int], float] = {}
    for row in rows:
        region = _region(row)
        widest[region] = max(row.x1, widest.get(region, 0))
    usual = _margin([row.x1 for row in prose if not row.column] or [max(widest.values(), default=0)])
    margins = {}
    for region, reach in widest.items():
        own = ends.get(region, [])
        if region[1]:
            margins[region] = _justified(own) or (_margin(own) if len(own) > 3 else reach)
        else:
            margins[region] = max(usual, _margin(own)) if len(own) > 12 else usual
    return margins


def _justified(ends: list[float]) -> float:
    """Where most lines end, or 0. In a narrow column many others stick out."""
    return next((end for end, count in Counter(map(round, ends)).most_common(1) if 3 * count > len(ends) > 3), 0)


def _margin(ends: list[float]) -> float:
    return sorted(ends)[int(0.92 * len(ends))]


def _is_displayed(row: Printed) -> bool:
    """An equation on a line of its own."""
    line = row.line
    if 1 not in line.maths and not _RELATION.search(line.text):
        return False
    words = (found for found in _WHOLE_WORD.finditer(line.text) if not line.maths[found.start()])
    return len(list(islice(words, 3))) < 3


def _is_full(row: Printed, after: Printed, right: float) -> bool:
    """The next row's first word would not have fitted on this one."""
    if row.from_right:  # the left margin is not known, so only a long row counts
        return after.from_right and row.x1 - row.x0 > _LONG * right and row.text[-1] not in ".:"
    space = (1.5 if after.text[:3].isalpha() and after.text[:3].islower() else 0.6) * row.size
    return row.x1 + after.first_word + space > right and len(row.text) > 20


def heading_level(row: Printed, style: Style) -> int:
    """0 for a row that is no heading."""
    text = row.text
    stands_out = row.bold or row.italic or row.size > 1.04 * style.size or text.isupper()
    if not stands_out or row.line.kind == "code":
        return 0
    if len(text) > _LONGEST_HEADING or _RELATION.search(text) or text.startswith("•") or not _WORD.search(text):
        return 0
    number = _SECTION_NUMBER.match(text)
    if "\t" in text[number.end() if number else 4 :] or re.search(r": *\d", text):
        return 0
    if _ROMAN_SECTION.match(text) and text.isupper():  # journals set these in small capitals of the text's size
        return 1
    if row.italic and _LETTERED_SECTION.match(text):
        return 2
    larger = [size for size in style.heading_sizes if size > row.size + 0.3]
    by_size = row.size > (1.04 if number else _LARGER) * style.size and not all(row.line.maths)
    by_weight = (
        ((row.bold and not style.bold) or (row.italic and number))
        and row.size > (0.88 if text.isalpha() else 0.95) * style.size  # the word over an abstract is small
        and not text[0].islower()
    )
    if not by_size and not by_weight:
        return 0
    if number:
        return number[1].count(".") + 1
    return min(len(larger) + 1, _RUN_IN_LEVEL) if by_size or text.isupper() else _RUN_IN_LEVEL


def is_numbered_heading(row: Printed, style: Style) -> bool:
    """The gap after its number makes it look like a row of a table."""
    return bool(_SECTION_NUMBER.match(row.text) and heading_level(row, style))


def close_up_marker(row: Printed) -> None:
    """The gap after a bullet or a list number is no gap between cells."""
    if _TYPED_BULLET.match(row.text) and not row.line.maths[0]:
        row.line.text = "•" + row.text[1:]
    text = row.text
    found = _MARKER_TAB.match(text)
    if not found or len(row.cells) < 2:
        return
    # A number may also be the first cell of a table's row.
    lists = (len(row.cells) == 2 or _RELATION.search(text)) and any(map(str.isalpha, text[found.end() :]))
    if lists or not text[0].isdigit():
        row.line.text = f"{text[: found.end() - 1]} {text[found.end() :]}"
        row.cells[:2] = [(row.x0, row.cells[1][1])]


def split_run_in_headings(rows: list[Printed]) -> list[Printed]:
    """A bold heading, a wide gap, and on the same row the start of its paragraph."""
    split = []
    for row, after in zip_longest(rows, rows[1:]):
        heading, rest = row.text[: row.lead], row.text[row.lead :]
        wraps = after and len(after.cells) == 1 and abs(after.x0 - row.x0) < row.size and len(rest) > 8
        numbered = "." in heading[:4] and _SECTION_NUMBER.match(heading)
        if heading.endswith("\t") and _WORD.search(heading) and "\t" not in rest and (wraps or numbered):
            start = row.cells[-1][0]
            split.append(replace(row, line=cut(row.line, 0, row.lead - 1), x1=row.x0, bold=True, cells=row.cells[:1]))
            split[-1].line.text = split[-1].text.replace("\t", " ")
            split.append(replace(row, line=cut(row.line, row.lead, len(row.text)), cells=[(start, row.x1)], lead=0))
        else:
            split.append(row)
    return split


def continues(first: Printed, row: Printed, after: Printed, style: Style, right: float | None = None) -> bool:
    """Whether `after` goes on with the paragraph that began with `first` and has come as far as `row`."""
    if row.line.page != after.line.page or abs(after.size - row.size) > 0.12 * row.size:
        return False
    if "code" in (row.line.kind, after.line.kind):
        return False
    if row.column != after.column and (abs(after.x0 - row.x0) > 1 or not after.text[0].islower()):
        return False
    right = style.right[_region(row)] if right is None else right
    if not _is_full(row, after, right):
        return False
    step, clearance = (after.y - row.y) / row.size, (after.top - row.bottom) / row.size
    open_ended = not re.search(r"[.:;!?]$", row.text) and after.text[0].islower()
    slack = 0.9 if open_ended else 0.12
    if step <= 0 or (step > style.leading + slack and clearance > style.leading - 0.97 + slack):
        return False
    if len(after.cells) > 1 or (len(row.cells) > 1 and not (open_ended or after.x0 > row.cells[-1][0] - 2)):
        return False
    if row.from_right:
        return True
    if row is not first and abs(after.x0 - row.x0) > 0.6 * row.size and not open_ended:
        return False
    if _UNFINISHED_SUM.search(row.text) and _SUBTRACTS.match(after.text):
        return True
    justified = abs(row.x1 - right) < 0.3 * row.size and not row.line.maths[-1] and not after.line.maths[0]
    if justified and _UNFINISHED_SUM.search(row.text) and _UNIT_FIRST.match(after.text):
        return True
    if _OPEN_END.search(row.text) and not _LIST_ITEM.match(after.text):
        return not _OWN_STATEMENT.match(after.text) or not _is_displayed(row)
    if _LIST_ITEM.match(after.text) or (row is first and _is_displayed(row)):
        return False
    if _is_entry(after):
        in_sentence = not _OWN_STATEMENT.match(first.text) and (row.text[-1].islower() or row.text[-1] in ",:")
        return (
            in_sentence
            and abs(after.x0 - row.x0) < 0.3 * row.size
            and after.text[0].isalnum()
            and step < style.leading + 0.12
        )
    indented = after.x0 > row.x0 + 0.6 * row.size and not _LIST_ITEM.match(first.text) and not open_ended
    return not (indented and (_is_displayed(after) or row.text[-1] in ".:"))


def _is_entry(row: Printed) -> bool:
    """It begins as an equation or an entry of a legend does."""
    return bool(_OWN_STATEMENT.match(row.text) or _NAMED_VALUE.match(row.text))


def join(line: Line, after: Line) -> Line:
    broken = _BROKEN_WORD.search(line.text[-40:]) if line.text.endswith("-") else None
    if not broken or line.maths[-1] or not after.text[0].isalpha():
        extend(line, after, "" if is_ideograph(line.text[-1]) and is_ideograph(after.text) else " ")
        return line
    repeated = after.text.startswith(broken[1][-3:]) and len(broken[1]) > 2  # rata-rata keeps its hyphen
    if after.text[0].islower() and not (repeated or after.text.lower().startswith(broken[1].lower())):
        line = cut(line, 0, len(line.text) - 1)
    extend(line, after, "")
    return line


def to_lines(rows: list[Printed], style: Style) -> list[Line]:
    lines: list[Line] = []
    first = last = None
    for row in rows:
        level = heading_level(row, style)
        if first and last and _goes_on(first, last, row, level, lines[-1], style):
            kind, depth = (lines[-1].kind, lines[-1].level) if level else ("text", 0)
            lines[-1] = join(lines[-1], row.line)
            lines[-1].kind, lines[-1].level = kind, depth
        else:
            first = row
            lines.append(row.line)
            if level:
                row.line.kind, row.line.level, row.line.text = "heading", level, row.text.replace("\t", " ")
        last = row
    return lines


def _goes_on(first: Printed, last: Printed, row: Printed, level: int, line: Line, style: Style) -> bool:
    if len(line.text) > 10_000:
        return False
    if bool(level) != (line.kind == "heading") and not (row.text[0].islower() and line.kind == "heading"):
        return False
    return continues(first, last, row, style)
