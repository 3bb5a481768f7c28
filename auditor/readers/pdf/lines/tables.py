"""Tables as lines: a row with tabs between its cells, or the steps that its cells hold."""

from __future__ import annotations

import re
from itertools import pairwise

from auditor.document import Line
from auditor.readers.pdf.layout.blocks import Cell, Printed, Table, cut, extend
from auditor.readers.pdf.lines.paragraphs import Style, continues, join

_RELATION = re.compile("[=≈]")
_CARRIES_ON = re.compile("[=≈→⇔∴]")
_NUMBER = re.compile(r"[-+]?\d[\d., ]*")
_SPACE = re.compile(r" (?=\S)")
_SAME_EDGE = 3.0
_NEAR_ROWS = 12
_MORE_THAN_SPACE, _AFTER_SCRIPT = 0.36, 0.1


def same_columns(table: Table, other: Table) -> bool:
    return len(table.edges) == len(other.edges) and all(
        abs(edge - same) < _SAME_EDGE for edge, same in zip(table.edges, other.edges, strict=True)
    )


def ruled_lines(table: Table, style: Style) -> list[Line]:
    lines: list[Line] = []
    for row in _with_steps_together(table.rows):
        filled = [cell for cell in row if cell]
        listing = any(printed.line.kind == "code" for cell in filled for printed in cell)
        if listing or _holds_steps(filled) or (len(filled) == 1 and len(filled[0]) > 1):
            for column, cell in enumerate(row):
                end = next((at for at in range(column + 1, len(row)) if row[at]), len(row))
                lines += _cell_lines(cell, table.edges[end] - 8, style)
        elif _is_stacked(filled):
            for level in range(len(filled[-1])):
                lines.append(_row([cell[level].line if cell else None for cell in row]))
        else:
            lines.append(_row([_joined(cell) for cell in row]))
    return lines


def _with_steps_together(rows: list[list[Cell]]) -> list[list[Cell]]:
    """A cell that begins with `=` or `⇒` goes on with the step in the cell above, even on the page before."""
    merged: list[list[Cell]] = []
    for row in rows:
        if merged and all(
            not cell or (_CARRIES_ON.match(cell[0].text) and any(_RELATION.search(p.text) for p in above))
            for above, cell in zip(merged[-1], row, strict=True)
        ):
            merged[-1] = [above + cell for above, cell in zip(merged[-1], row, strict=True)]
        else:
            merged.append(row)
    return merged


def _holds_steps(cells: list[Cell]) -> bool:
    """One formula in a row of values only says what the values are."""
    relations = [sum(len(_RELATION.findall(printed.text)) for printed in cell) for cell in cells]
    return all(relations) or any(
        count > 1 or (count and len(cell) > 3) for count, cell in zip(relations, cells, strict=True)
    )


def _is_stacked(cells: list[Cell]) -> bool:
    """Several rows of values with no rule between them."""
    return (
        len(cells) > 1
        and len(cells[0]) > 1
        and all(len(cell) == len(cells[0]) for cell in cells)
        and any(all(_NUMBER.match(printed.text) for printed in cell) for cell in cells)
    )


def _cell_lines(cell: Cell, right: float, style: Style) -> list[Line]:
    lines = [printed.line for printed in cell[:1]]
    first = cell[0] if cell else None
    for row, after in pairwise(cell):
        if first and continues(first, row, after, style, right):
            lines[-1] = join(lines[-1], after.line)
        else:
            first = after
            lines.append(after.line)
    return lines


def _joined(cell: Cell) -> Line | None:
    line = None
    for printed in cell:
        line = join(line, printed.line) if line else printed.line
    return line


def _row(cells: list[Line | None]) -> Line:
    while not cells[-1]:
        cells.pop()
    first = next(cell for cell in cells if cell)
    row = Line(kind="row", page=first.page)
    for column, cell in enumerate(cells):
        if column:
            x0, top, x1, bottom = row.boxes[-4:] or first.boxes[:4]
            row.draw("\t", (x0, top, x1, bottom))
        if cell:
            cell.text = cell.text.replace("\t", " ")
            extend(row, cell, "")
    return row


def open_narrow_gaps(rows: list[Printed]) -> None:
    """A cell that all but fills its column leaves no wide gap, but the next cell still begins in line with others."""
    starts = [[round(x0) for x0, _ in row.cells[1:]] if _is_tabular(row) else [] for row in rows]
    for index, row in enumerate(rows):
        around = starts[max(0, index - _NEAR_ROWS) : index + _NEAR_ROWS]
        text, boxes = row.text, row.line.boxes
        if not any(around) or text.count("\t") != len(row.cells) - 1:
            continue
        wide = [
            at
            for at in map(re.Match.start, _SPACE.finditer(text))
            if (boxes[4 * at + 2] - boxes[4 * at]) / row.size > _MORE_THAN_SPACE + _AFTER_SCRIPT * (text[at - 1] == "}")
            and sum(own.count(round(boxes[4 * at + 4])) for own in around) > 2
            and text.count("{", 0, at) == text.count("}", 0, at)
        ]
        if len(wide) + len(row.cells) < 3 and not (wide and starts[index]):
            continue
        for at in wide:
            row.line.text = f"{row.text[:at]}\t{row.text[at + 1 :]}"
            cell = row.text.count("\t", 0, at)
            x0, x1 = row.cells[cell]
            row.cells[cell : cell + 1] = [(x0, boxes[4 * at]), (boxes[4 * at + 2], x1)]


def unruled_table(rows: list[Printed], start: int) -> tuple[list[Line], int]:
    """The lines of the table that begins at `start`, and where it ends. No lines if none begins there."""
    if not _is_tabular(rows[start]):
        return [], start
    columns, end = list(rows[start].cells), start + 1
    while end < len(rows) and (wider := _widened(columns, rows[end - 1], rows[end])):
        columns, end = wider, end + 1
    body = rows[start:end]
    if sum(len(row.cells) > 1 for row in body) < 2:
        return [], start
    columns = _without_split_columns(columns, body)
    steps = [after.y - row.y for row, after in pairwise(body) if after.y > row.y]
    table: list[list[Line | None]] = []
    for index, row in enumerate(body):
        cells = _in_columns(row, columns)
        if index and _is_wrapped(cells, table[-1], row.y - body[index - 1].y, steps):
            table[-1] = [join(a, b) if a and b else a or b for a, b in zip(table[-1], cells, strict=True)]
        else:
            table.append(cells)
    return [_row(cells) for cells in table], end


def _is_tabular(row: Printed) -> bool:
    """Equations side by side and legends with aligned signs are no table."""
    if len(row.cells) < 2 or row.line.kind == "code":
        return False
    text = row.text
    return text.count("\t") == len(row.cells) - 1 and not (_RELATION.search(text) or "\t:" in "\t" + text)


def _widened(columns: list[tuple[float, float]], above: Printed, row: Printed) -> list[tuple[float, float]] | None:
    """The columns with this row in them, or None if it is not of the table."""
    single = len(row.cells) == 1
    near = row.top - above.top > 0 and row.top - above.bottom < (0.45 if single else 2.5) * row.size
    if not near or row.line.kind == "code" or (row.line.page, row.column) != (above.line.page, above.column):
        return None
    if row.text.count("\t") != len(row.cells) - 1:
        return None
    if not single and sum(bool(_RELATION.search(cell)) for cell in row.text.split("\t")) > 1:
        return None
    wider = list(columns)
    met = 0
    for x0, x1 in row.cells:
        under = [column for column in wider if column[0] < x1 and x0 < column[1]]
        if len(under) > 1:
            return None
        if under:
            wider.remove(under[0])
            x0, x1, met = min(x0, under[0][0]), max(x1, under[0][1]), met + 1
        wider.append((x0, x1))
    return sorted(wider) if 2 * met >= len(row.cells) else None


def _without_split_columns(columns: list[tuple[float, float]], body: list[Printed]) -> list[tuple[float, float]]:
    """A heading set to the left and its numbers set to the right seem two columns, but no row fills both."""
    whole = columns[:1]
    for column in columns[1:]:
        if any(_fills(row, whole[-1]) and _fills(row, column) for row in body):
            whole.append(column)
        else:
            whole[-1] = whole[-1][0], column[1]
    return whole


def _fills(row: Printed, column: tuple[float, float]) -> bool:
    return any(x0 < column[1] and column[0] < x1 for x0, x1 in row.cells)


def _in_columns(row: Printed, columns: list[tuple[float, float]]) -> list[Line | None]:
    cells: list[Line | None] = [None] * len(columns)
    start = 0
    for (x0, x1), text in zip(row.cells, row.text.split("\t"), strict=True):
        misfits = [left - x0 if left - x0 > x1 - right else x1 - right for left, right in columns]
        column = misfits.index(min(misfits))
        part = cut(row.line, start, start + len(text))
        held = cells[column]
        cells[column] = join(held, part) if held else part
        start += len(text) + 1
    return cells


def _finishes(text: str, above: str) -> bool:
    return above[0].isupper() and len(above) > 3 and text[:4].isalpha() and text[:4].islower() and len(text) > 3


def _is_wrapped(cells: list[Line | None], above: list[Line | None], step: float, steps: list[float]) -> bool:
    """The row only finishes the cells above it."""
    filled = [(cell, over) for cell, over in zip(cells, above, strict=True) if cell]
    if any(_NUMBER.fullmatch(cell.text) and over and _NUMBER.fullmatch(over.text) for cell, over in filled):
        return False
    if len(filled) >= sum(over is not None for over in above):
        return all(cell.text[0] in "([" or (over and _finishes(cell.text, over.text)) for cell, over in filled)
    tighter = step < min(1.08 * min(steps, default=0), 0.9 * max(steps, default=0))
    return all(over and (tighter or cell.text[0].islower() or cell.text[0] in "()[") for cell, over in filled)
