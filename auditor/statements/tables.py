"""Values in tables: a cell is named by its row's label and its column's heading together."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

import regex

from auditor.document import Document
from auditor.notation.names import Dialect, name_of
from auditor.notation.tree import Num
from auditor.notation.units import Unit, parse_unit
from auditor.records import replace
from auditor.statements.cells import MAX_BREAK, side_by_side, title_of, titles_of
from auditor.statements.mentions import Mention
from auditor.statements.model import Chain, Stated, Title, member_of
from auditor.statements.outline import Section
from auditor.statements.scan import Scan
from auditor.statements.worked_rows import WorkedRow, worked_row
from auditor.vocabulary import NO_TERMS, terms_of, vocabulary

_MAX_CASES = 6
_ROWS_BESIDE = 3
_MAX_CAPTION = 100
_NUMERIC_CELL = regex.compile(r"-?[\d.,]+(?: ?\S{1,8})?")
_CASE = regex.compile(r"[IVX]+|[A-Z]\d?")
_PAIR = regex.compile(r"[\d.,]+ ?\( ?[\d.,]+ ?\)")
_TWO_UNITS = regex.compile(r"([^\s(),\[]+) ?\(([^()]+)\)[)\]]?\s*$")
# `Rp 150.000,-`, `4 pcs` and `24 (0.945)`.
_BEFORE_AN_AMOUNT = regex.compile(r"(?:\p{Sc}|Rp\.?|[A-Z]{3} )? ?")
_AFTER_AN_AMOUNT = regex.compile(r"(?:[,.]-| \p{L}{1,8}| ?\p{Sc}| ?\([\d., ]+\))?\**")


@lru_cache(maxsize=1)
def _captioned(caption: str, section: Section) -> Section:
    """A closing table is about what its caption names, whichever heading it happens to follow."""
    return replace(section, title=caption, terms=terms_of(caption), parent=None)


@lru_cache(maxsize=1)
def _measure_named() -> regex.Pattern[str]:
    """The quantities that are known only for their unit, such as a thermal conductivity."""
    tables = (words.get("unit_names", {}) for words in vocabulary().languages.values())
    names = (regex.escape(name) for table in tables for found in table.values() for name in found)
    return regex.compile(rf"(?i)\b(?:{'|'.join(names)})\b")


def _heads_symbols(heading: str) -> bool:
    return bool(vocabulary().cue("symbol").search(heading))


class Tables:
    """Reads the rows of a report's tables in turn."""

    def __init__(self, document: Document, dialect: Dialect) -> None:
        self.document, self.dialect = document, dialect
        self.conversions: list[Chain] = []
        """Cells in two units: `24 (0.945)` under `mm (in)`."""
        self.headings: list[str] = []
        self.caption = ""
        self.last_line = -2
        self.columns: dict[int, list[Stated]] = {}
        self._among_others: set[Stated] = set()
        self._catalogued: set[Stated] = set()
        """The entries of long tables. These list what could be had, and not what the design has."""
        self.entries: dict[tuple[int, int], Mention] = {}
        self._worked: list[tuple[int, WorkedRow]] = []
        """Each with the first line of its table."""
        self._first_line = 0

    def _worked_rows(self) -> list[WorkedRow]:
        """One row that evidently holds working shows what that column of its table is."""
        columns = {(table, row.column) for table, row in self._worked if row.evident}
        return [row for table, row in self._worked if (table, row.column) in columns]

    def _worked_numbers(self) -> set[tuple[int, int, int]]:
        members = (member for row in self._worked_rows() for member in row.chain.members)
        return {number.where for member in members for number in member.printed_numbers}

    def with_chains(self, chains: list[Chain]) -> list[Chain]:
        """These and the steps that are spread over cells, once every row is read."""
        rows = self._worked_rows()
        replaced = {row.replaces.members for row in rows if row.replaces}
        kept = (chain for chain in chains if chain.members not in replaced)
        return [*kept, *(row.chain for row in rows), *self.conversions]

    def loose(self, numbers: list[Num]) -> list[Num]:
        """Those that are in no such step."""
        worked = self._worked_numbers()
        return [number for number in numbers if number.where not in worked]

    def settled(self, values: list[Stated]) -> list[Stated]:
        """The values as they stand once every row is read."""
        worked = self._worked_numbers()
        kept = (value for value in values if value not in self._catalogued and value.where not in worked)
        return [replace(value, one_of_many=True) if value in self._among_others else value for value in kept]

    def _find_heading(self, line: int) -> None:
        lines, first = self.document.lines, line
        while first > self.last_line + 1 and first and lines[first - 1].kind == "row":
            first -= 1
        if first > self.last_line + 1:
            cells = lines[first].text.split("\t")
            holds_values = any(_NUMERIC_CELL.fullmatch(cell.strip()) for cell in cells[1:])
            if not holds_values or len(cells) != len(self.headings) or first > self.last_line + MAX_BREAK:
                caption = lines[first - 1].text.partition("(")[0] if first else ""
                self.headings, self.columns = [] if holds_values else cells, {}
                self._first_line = first
                self.caption = caption if len(caption) < _MAX_CAPTION else ""
        self.last_line = line

    def read_row(
        self, scan: Scan, section: Section, chains: list[Chain], mentions: list[Mention]
    ) -> tuple[list[Mention], list[Stated]]:
        """Its numbers, with the units that the headings give them, and its values."""
        self._find_heading(scan.passage.lines[0])
        cells = scan.text.split("\t")
        mentions = self._in_two_units(scan, section, cells, mentions)
        section = self._summed_up(section, cells) if section.role == "summary" else section
        numbers = {}
        for mention in mentions:
            start = scan.offset(mention.index) - mention.negative
            column = scan.text.count("\t", 0, start)
            before, _, after = cells[column].strip().partition(scan.text[start : mention.end].partition("\t")[0])
            if not before and not after:
                numbers[column] = mention
            if _BEFORE_AN_AMOUNT.fullmatch(before) and _AFTER_AN_AMOUNT.fullmatch(after):
                self.entries.setdefault((mention.number.where[0], column), mention)
        if len(scan.passage.lines) == 1 and (worked := worked_row(scan, section, chains, numbers, self.headings)):
            self._worked.append((self._first_line, worked))
        values: list[Stated] = []
        for part in side_by_side(cells, numbers.keys(), self.headings, self.dialect):
            own = {column: mention for column, mention in numbers.items() if column in part}
            if len(own) > 1 and self._counts_rows(part.start, cells, own):
                own.pop(part.start, None)
                cells[part.start] = ""
            row = self._title(scan, cells, part, own)
            titles = self._titles_by_unit(row, own)
            found = [value for at, mention in own.items() if (value := self._cell(titles[at], at, mention, section))]
            self._among_others.update(one for one in found if sum(other.name == one.name for other in found) > 1)
            values += found
        return mentions, values

    def _title(self, scan: Scan, cells: list[str], part: range, numbers: dict[int, Mention]) -> Title:
        labels = [cells[column].strip() for column in part if column not in numbers]
        in_a_cell = any(
            "\t" not in scan.text[scan.offset(one.index) : one.end] and one.number.unit for one in numbers.values()
        )
        headed = (cell.strip() for cell, heading in zip(cells, self.headings, strict=False) if _heads_symbols(heading))
        names = titles_of(labels, self.dialect, unit_elsewhere=in_a_cell or any(len(cell) == 1 for cell in headed))
        first = min(numbers, default=part.start) - part.start
        return Title(
            " ".join(name.words for name in names[:first] if name.words)
            or next((name.words for name in names[first:] if terms_of(name.words).quantities), ""),
            next((name.symbol for name in names if name.symbol and part.start not in numbers), ""),
            next((name.unit for name in reversed(names) if name.unit), None),
        )

    def _titles_by_unit(self, row: Title, numbers: dict[int, Mention]) -> dict[int, Title]:
        """In `Belt pull | 300 N | 50 mm`, the row names its force and not the arm beside it."""
        kinds = [vocabulary().quantities[key] for key in terms_of(row.words).quantities[:1]]
        units = {at: mention.number.unit or self._heading(at).unit for at, mention in numbers.items()}
        fitting = [at for at, unit in units.items() if unit and kinds and kinds[0].takes(unit)]
        others = {
            at for at, unit in units.items() if unit and at not in fitting and (fitting or self._is_named(at, unit))
        }
        return {at: Title() if at in others and kinds else row for at in numbers}

    def _heading(self, column: int) -> Title:
        return title_of(self.headings[column].strip() if column < len(self.headings) else "", self.dialect)

    def _is_named(self, column: int, unit: Unit) -> bool:
        return any(vocabulary().quantities[key].takes(unit) for key in terms_of(self._heading(column).words).quantities)

    def _counts_rows(self, column: int, cells: list[str], numbers: dict[int, Mention]) -> bool:
        """Whether a cell is only the row's own number: by its heading, its label, or the rows beside it."""
        if not (own := cells[column].strip(" .")).isdecimal():
            return False
        headed = any(vocabulary().cue("pointer").fullmatch(one.strip(" .")) for one in self.headings[column:][:1])
        if headed or terms_of(cells[column + 1]).quantities:
            return True
        if len(numbers) != 2 or column + 1 in numbers or len(own) > 2:
            return False
        lines = self.document.lines[max(self.last_line - _ROWS_BESIDE, 0) : self.last_line + _ROWS_BESIDE + 1]
        beside = {
            cell.strip(" .") for line in lines if line.kind == "row" for cell in line.text.split("\t")[column:][:1]
        }
        return not beside.isdisjoint(str(int(own) + step) for step in (-1, 1))

    def _summed_up(self, section: Section, cells: list[str]) -> Section:
        """A row with nothing in its first cell is about the part that the last one above it names."""
        lines, line = self.document.lines, self.last_line
        above = (lines[at].text.partition("\t")[0].strip() for at in range(line - 1, self._first_line, -1))
        group = "" if cells[0].strip() else next(filter(None, above), "")
        about = next((words for words in (group, self.caption) if terms_of(words).parts), None)
        return _captioned(about, section) if about else section

    def _in_two_units(self, scan: Scan, section: Section, cells: list[str], mentions: list[Mention]) -> list[Mention]:
        found = list(mentions)
        for at, (one, other) in enumerate(pairwise(mentions)):
            column = scan.text.count("\t", 0, scan.offset(one.index))
            if (
                column < len(self.headings)
                and _PAIR.fullmatch(cells[column].strip())
                and "\t" not in scan.between(one.index, other.index + 1)
            ):
                named = _TWO_UNITS.search(self.headings[column])
                units = [parse_unit(text) for text in named.groups()] if named else []
                if units and units[0] and units[1] and units[0].fits(units[1]):
                    source, target = replace(one.number, unit=units[0]), replace(other.number, unit=units[1])
                    found[at : at + 2] = replace(one, number=source), replace(other, number=target)
                    self.conversions.append(Chain((member_of(source, ""), member_of(target)), section))
        return found

    def _cell(self, row: Title, column: int, mention: Mention, section: Section) -> Stated | None:
        heading = self._heading(column)
        by_row = bool(row.symbol or terms_of(row.words).quantities)
        names_one = terms_of(heading.words).quantities if heading.words else not row.symbol
        is_a_case = not row.unit and not terms_of(row.words).quantities and _CASE.fullmatch(row.symbol)
        heads_cases = is_a_case and heading.unit and (heading.symbol or names_one)
        by_row = by_row and not (heading.symbol and names_one) and not heads_cases
        named, other = (row, heading) if by_row else (heading, row)
        if not named.symbol and not terms_of(named.words).quantities:
            if not (mention.number.unit and _measure_named().search(row.words)):
                return None
            named, other, by_row = row, heading, True
        number = mention.number
        value = Stated(
            number,
            mention.amount,
            number.unit or named.unit or other.unit,
            section,
            "given",
            "cell",
            name_of(named.symbol),
            named.symbol,
            label=f"{named.words} {other.words if terms_of(other.words) != NO_TERMS else ''}".strip(),
            own_label=True,
            column=column if by_row else -number.where[0],
        )
        if not by_row:
            above = self.columns.setdefault(column, [])
            above.append(value)
            if len(above) > _MAX_CASES:
                self._catalogued.update(above[-_MAX_CASES - 1 :])
            self._among_others.update(above[-2:] if len(above) > 1 else ())
        return value
