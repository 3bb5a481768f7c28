"""Plain text and Markdown, with LaTeX maths or none."""

from __future__ import annotations

import re

from auditor.document import Document
from auditor.readers import stream
from auditor.readers.decoding import traced
from auditor.readers.layout import prose, stacks
from auditor.readers.markdown import markup
from auditor.readers.markdown.islands import Islands
from auditor.readers.trace import Trace, join

_FRONT_MATTER = re.compile(
    r"\A---[ \t]*\n(?=[\w-]+:)(?:(?:[\w-]+:|[ \t#-]|(?=\n))[^\n]*\n){1,100}?(?:---|\.\.\.)[ \t]*\n"
)
_QUOTE = re.compile(r"(?: {0,3}>(?: |$|(?=[>A-Za-z])))+(?:\[![\w-]+\][-+]?)?")
_HEADING = re.compile(r" {0,3}(#{1,6})(?:[ \t]+|$|(?=[A-Z][a-z]{3}))")
_UNDERLINE = re.compile(r" {0,3}(?:={3,}|-{3,})[ \t]*")
# Converters from PDF may begin the rule between two pages with a page number.
_RULE = re.compile(r"(?:\(\d+\)(?=-{9}))?[ \t]*(?:[-*_=─━═][ \t]*){3,}")
_TABLE_RULE = re.compile(r"(?=.*[|+┼┬┴])(?=.*[-=─])[-=:|+ \t─│┌┐└┘├┤┬┴┼]+")
_CELL_EDGE = re.compile("[|│]")
_LINE_BREAK = re.compile(markup.LINE_BREAK)
_BETWEEN_EQUATIONS = re.compile(r"(=[^=\x10]*[^-+×·*/=,; \x10]) *\x10 *(?=[^-+×·*/=\d (\x10][^=\x10]{0,24}=)")
_MAX_UNDERLINED_LENGTH = 100


def read_text(text: str) -> Document:
    islands = Islands(traced(text).sub(_FRONT_MATTER, ""))
    lines = stacks.join_fractions(stream.round_braces(markup.strip(islands.lift_with_listings())).split("\n"))
    blocks = join(_blocks(lines, islands), "\n").sub(_LINE_BREAK, "\n")
    document = stream.to_document("text", islands.restore(blocks))
    document.comments = islands.comments
    return document


def _blocks(lines: list[Trace], islands: Islands) -> list[Trace]:
    lines = [line[quote.end() :] if ">" in line.text and (quote := _QUOTE.match(line.text)) else line for line in lines]
    texts = ["", *(line.text for line in lines), ""]
    blocks, in_pipe_table = [], False
    for line, before, after in zip(lines, texts, texts[2:], strict=False):
        text = line.text
        in_pipe_table = "|" in text and (in_pipe_table or bool(_TABLE_RULE.fullmatch(after)))
        if not text.strip() or _RULE.fullmatch(text) or _TABLE_RULE.fullmatch(text):
            continue
        if text[0] == stream.ROW:
            blocks.append(_row(line[1:].split("\t"), islands))
        elif heading := _HEADING.match(text):
            blocks.append(_heading(line[heading.end() :].strip("# \t"), len(heading[1])))
        elif in_pipe_table or _is_piped(text):
            blocks.append(_row(_piped_cells(line), islands))
        elif _UNDERLINE.fullmatch(after) and not before.strip() and _may_be_title(text):
            blocks.append(_heading(line, 1 if "=" in after else 2))
        elif prose.is_tabbed(text, before, after):
            blocks.append(_row(line.split("\t"), islands))
        else:
            blocks.append(prose.tidy(line, before))
    return blocks


def _heading(title: Trace, level: int) -> Trace:
    return Trace.at(stream.heading(level), title.marks[0]) + title if title else title


def _may_be_title(text: str) -> bool:
    """A rule under a sum or a numerator does not make it a heading."""
    return len(text) <= _MAX_UNDERLINED_LENGTH and "=" not in text and bool(re.search(r"[^\W\d_]{3}", text))


def _row(cells: list[Trace], islands: Islands) -> Trace:
    return stream.row([_on_one_line(islands.restore(cell)) for cell in cells])


def _on_one_line(cell: Trace) -> Trace:
    """Equations that a cell sets one above another are no product."""
    return cell.sub(_BETWEEN_EQUATIONS, lambda found: (1, "; ")).sub(_LINE_BREAK, " ")


def _is_piped(text: str) -> bool:
    """A row of a table with no rule. `|a| = |b|` is not one."""
    text = text.strip()
    return text[0] in "|│" and text[-1] in "|│" and len(_CELL_EDGE.findall(text)) > 2 and "| = |" not in text


def _piped_cells(line: Trace) -> list[Trace]:
    cells = line.sub(_CELL_EDGE, "|").strip().split("|")
    return cells[not cells[0] : len(cells) - (not cells[-1])]
