"""A table as cells, and as the columns and rows of numbers that may follow from one another."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import groupby, pairwise

import regex

from auditor.document import Document
from auditor.notation.names import Dialect, is_symbol, letters_of, name_of
from auditor.notation.tree import Num
from auditor.notation.unit_text import unit_at
from auditor.notation.units import Unit
from auditor.records import replace
from auditor.statements.mentions import Mention, bracketed_unit
from auditor.statements.model import Cell, Series, Table, Title
from auditor.statements.outline import Section
from auditor.vocabulary import terms_of

MAX_BREAK = 3
"""The lines that may part two pieces of one table."""
_SYMBOL = r"(?:(?!\p{Han})\p{L}\p{M}*){1,4}\d{0,2}(?:['′]|_\{(?:[^{}]|\{[^{}]*\})*\}|\^\{\p{L}\})*"
_SYMBOL_IN_LABEL = regex.compile(rf"\( ?({_SYMBOL}) ?\)|(?:^|[ ,\p{{Han}}])({_SYMBOL})(?= ?(?:$|=|[(\[/,]))")
_BRACKET = regex.compile(r"\(")

Entries = Mapping[tuple[int, int], Mention]
"""The number of each cell that has one, by line and column."""


@lru_cache(maxsize=1024)
def title_of(cell: str, dialect: Dialect) -> Title:
    # "Putaran" is a speed before it is a revolution, and "Second" a gear before it is a time.
    said = terms_of(cell)
    unit = None if said.quantities or (said.ordinals and cell.istitle()) else unit_at(cell, 0)
    if unit and unit[2] == len(cell) and (name_of(cell) not in dialect.symbols or cell in ("N", "m")):
        return Title(unit=unit[0])
    units = [
        range(found.start(), unit[2]) for found in _BRACKET.finditer(cell) if (unit := unit_at(cell, found.start()))
    ]
    for found in _SYMBOL_IN_LABEL.finditer(cell):
        if found[2] and any(found.start(2) in reach for reach in units):
            continue
        printed = found[1] or found[2]
        known = name_of(printed) in dialect.symbols or "_" in printed or (printed == cell and len(cell) <= 2)
        words = terms_of(cell[: found.start()])
        # A letter before a unit is a symbol, unless it is that of "gear A".
        before_a_unit = found[2] and any(0 <= reach.start - found.end() <= 1 for reach in units)
        known = known or bool(before_a_unit and len(letters_of(printed)) == 1 and (words.quantities or not words.parts))
        has_symbol = regex.search(r"=|(?:^| )\p{L}(?:_\{\w*\})? ?$", cell[: found.start()])
        is_unit = found[1] and unit_at(printed, 0) and (len(printed) > 1 or printed == "N" or has_symbol)
        if known and not is_unit and is_symbol(printed, False, dialect):
            rest = cell[: found.start()] + " " + cell[found.end() :]
            return Title(rest.partition("=")[0].strip(), printed, bracketed_unit(rest))
    return Title(cell, "", bracketed_unit(cell))


def titles_of(cells: list[str], dialect: Dialect, *, unit_elsewhere: bool = False) -> list[Title]:
    """A letter that could be a unit is the row's symbol if the row has another unit: `Span | L | 600 | mm`."""
    titles = [title_of(cell, dialect) for cell in cells]
    units = [at for at, title in enumerate(titles) if title.unit]
    letters = [at for at in units if len(cells[at]) == 1 and cells[at].isalpha()]
    if letters and len(units) + unit_elsewhere > 1 and not any(title.symbol for title in titles):
        titles[letters[0]] = Title(symbol=cells[letters[0]])
    return titles


def joint_title(cells: list[str], dialect: Dialect) -> Title:
    """What several cells say together: `Load | F | N`."""
    titles = titles_of([cell for cell in cells if cell], dialect)
    return Title(
        " ".join(title.words for title in titles if title.words),
        next((title.symbol for title in titles if title.symbol), ""),
        next((title.unit for title in reversed(titles) if title.unit), None),
    )


def side_by_side(cells: list[str], numbered: Collection[int], headings: list[str], dialect: Dialect) -> list[range]:
    """The columns of each list of values, where two or more are set side by side to save space."""
    width = len(cells)

    def names_one(column: int) -> bool:
        title = title_of(cells[column].strip(), dialect)
        return column not in numbered and bool(title.symbol or terms_of(title.words).quantities)

    for size in range(2, width // 2 + 1) if len(headings) == width else ():
        parts = [range(start, min(start + size, width)) for start in range(0, width, size)]
        if headings[size:] == headings[:-size] and all(any(map(names_one, part)) for part in parts[:2]):
            return parts
    starts = [0]
    for column in sorted(numbered)[:-1]:
        named_before = any(map(names_one, range(starts[-1], column)))
        if named_before and column + 2 in numbered and names_one(column + 1):
            starts.append(column + 1)
    return [range(start, end) for start, end in pairwise([*starts, width])]


def tables_of(document: Document, sections: tuple[Section, ...], entries: Entries, dialect: Dialect) -> list[Table]:
    tables = []
    for lines in _pieces(document, entries):
        rows = [
            tuple(_cell(text.strip(), entries.get((line, at))) for at, text in enumerate(_texts(document, line)))
            for line in lines
        ]
        first = next((at for at, row in enumerate(rows) if any(cell.number for cell in row)), len(rows))
        if body := rows[first:]:
            width = max(map(len, body))
            headings = [row for row in rows[:first] if len(row) == width]
            columns = tuple(_columns(headings, body, width, dialect))
            across = tuple(_across(row, columns, dialect) for row in body)
            tables.append(Table(columns, across, bool(headings), sections[lines[0]]))
    return tables


def _texts(document: Document, line: int) -> list[str]:
    return document.lines[line].text.split("\t")


def _pieces(document: Document, entries: Entries) -> list[list[int]]:
    """The lines of each table. One that a page breaks goes on, with its heading again or with none."""
    found: list[list[int]] = []
    numbered = {line for line, _ in entries}
    for is_row, group in groupby(range(len(document.lines)), key=lambda line: document.lines[line].kind == "row"):
        if not is_row:
            continue
        lines = list(group)
        if found and lines[0] - found[-1][-1] <= MAX_BREAK:
            above, head = found[-1], document.lines[lines[0]]
            same_width = len(_texts(document, lines[0])) == len(_texts(document, above[-1]))
            headed_again = head.text == document.lines[above[0]].text and head.page != document.lines[above[-1]].page
            if same_width and (headed_again or lines[0] in numbered):
                above += lines[headed_again:]
                continue
        found.append(lines)
    return found


def _cell(text: str, mention: Mention | None) -> Cell:
    return Cell(text, mention.number, mention.negative) if mention else Cell(text)


def _in_unit(cell: Cell, unit: Unit | None) -> Cell:
    number: Num | None = cell.number
    return replace(cell, number=replace(number, unit=unit)) if number and unit and not number.unit else cell


def _columns(
    headings: list[tuple[Cell, ...]], body: list[tuple[Cell, ...]], width: int, dialect: Dialect
) -> Iterator[Series]:
    for at in range(width):
        title = joint_title([row[at].text for row in headings], dialect)
        # Where cells are merged it is not known which column a number is in.
        cells = (_in_unit(row[at], title.unit) if len(row) == width else Cell("?") for row in body)
        yield Series(title, tuple(cells))


def _across(row: tuple[Cell, ...], columns: tuple[Series, ...], dialect: Dialect) -> Series:
    title = joint_title([cell.text for cell in row if not cell.number], dialect)
    first = next((cell.text for cell in row if not cell.number and cell.text), "")
    units = [column.title.unit for column in columns] if len(row) == len(columns) else [None] * len(row)
    cells = tuple(_in_unit(cell, title.unit or unit) for cell, unit in zip(row, units, strict=True))
    return Series(replace(title, words=title_of(first, dialect).words), cells)
