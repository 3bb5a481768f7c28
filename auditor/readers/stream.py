"""What the text, LaTeX and DOCX readers all write, and how it becomes the lines of a Document.

A stream is one Trace in the document's notation, with a line end after each line. Control characters, which no
source can bring in, say which lines are headings, table rows or code, and which stretches are bold or
underlined.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from auditor import limits
from auditor.document import UNREAD, Document, Format, Gap, Kind, Line
from auditor.messages import UserError, message
from auditor.readers import struck, typed
from auditor.readers.characters import VULGAR_FRACTIONS, normalise
from auditor.readers.trace import MATHS, UNSURE, Rare, Trace, file_of, join, line_of

ROW = "\x0e"
CODE = "\x1b"
HIDDEN = "\x7f"
"""Numbers stood here that a reader of the page cannot see. It prints nothing, and is reported as a gap."""
BOLD = "\x0f"
UNDERLINE = "\x01"
# Each of these stands for something that could not be read. It becomes U+FFFD, and is reported as a gap.
LOST_PICTURE, LOST_COMMAND, LOST_FRACTION, LOST_EQUATION, LOST_OBJECT, LOST_FORMULA = "\x02\x03\x04\x05\x06\x07"
LOST_PAGE, LOST_AXMATH = "\x17\x1a"
_LOSSES = {
    LOST_PAGE: "page_pictures",
    LOST_EQUATION: "equation_objects",
    LOST_AXMATH: "axmath_objects",
    LOST_PICTURE: "equation_pictures",
    LOST_FRACTION: "drawn_fractions",
    LOST_COMMAND: "unknown_commands",
    LOST_FORMULA: "unconverted_formulas",
    LOST_OBJECT: "embedded_objects",
    HIDDEN: "hidden_numbers",
}
_LOST = re.compile(f"[{''.join(_LOSSES)}]")
_HEADINGS = "\x11\x12\x13\x14\x15\x16"
BREAKS = re.compile(f"[\n\t{ROW}{CODE}{_HEADINGS}]+")

# These wait until the end: a true minus is no bullet, ◦ may be one, and the braces of a fraction are not the author's.
_LATE = f"−◦{VULGAR_FRACTIONS}"
_ODD = re.compile(f"[^\t\n -~{_LATE}]")
_LATE_CHARACTER = Rare(f"[{_LATE}]", signs=_LATE)
_BRACES = re.compile(r"[\^_]?\{|[}\n]")
_SPACES = re.compile(r"[ \t][ \t]+")
_TABS = re.compile(r"\t\t+")
_BOLD = re.compile(BOLD)
_ALL_BOLD = Rare(
    rf"\n( *(?:(?:\d[\d.]*|[A-Za-z][.)]) +)?{BOLD}[^\n{BOLD}]*(?:{BOLD} *{BOLD}[^\n{BOLD}]*)*{BOLD}[ :.]*)(?=\n)",
    signs=BOLD,
)
_STATEMENT = re.compile(r"[=≈≤≥<>]|:[ \x0f]*[-\d]|\d ?(?:[a-z]{1,2}|[kM]?[NW]|MPa|rpm)\b|^\W*\d[\d.,]*\W*$")
_MAX_HEADING_LENGTH = 120
_GAP_AT_RELATION = re.compile(r"\t(?=[=≈:])|\t(?<=[=≈:]\t)")
_CODE_LINE = re.compile(f"{CODE}(?<=\n.)[^\n]*")
_CONTROL = re.compile("[\0-\x08\n-\x1f]")
_STRAY = re.compile(f"[{ROW}{CODE}{_HEADINGS}]")
ADDRESS = Rare(r"<?(?:https?://|www\.)[^\s<>|)\x00-\x1f]+>?", signs=["://", "www."])
_DASHES = re.compile(r"[-:\s]*---[-:\s]*")
_ONLY_MATHS = bytes(flags & MATHS for flags in range(256))
_GUESSED = re.compile(b"[%c%c]+" % (UNSURE, UNSURE | MATHS))
_SIGN_CELLS = ("=", ":", "≈")


def heading(level: int) -> str:
    return _HEADINGS[min(max(level, 1), len(_HEADINGS)) - 1]


def code(line: Trace) -> Trace:
    """A line of a program, which is handed on as it was typed."""
    return Trace.at(CODE, line.marks[0]) + line if line.text.strip() else Trace()


def on_one_line(text: Trace) -> Trace:
    return text.sub(BREAKS, " ").strip()


def row(cells: Sequence[Trace]) -> Trace:
    """A table row. One that only lines up a statement (`Power | : | 5 kW`) is a line of text."""
    cells = [on_one_line(cell) for cell in cells]
    filled = [cell for cell in cells if cell.text.strip(BOLD + " ")]
    texts = [cell.text.strip(BOLD + " ") for cell in filled]
    if not filled or _DASHES.fullmatch("".join(texts)):
        return Trace()
    if any(text in _SIGN_CELLS for text in texts[:-1]):
        last_sign = max(at for at, text in enumerate(texts[:-1]) if text in _SIGN_CELLS)
        # The cell after the value is its unit.
        return join([join(filled[: last_sign + 1], "\t"), join(filled[last_sign + 1 :], " ")], " ")
    if len(texts) <= 3 and any(text.startswith(_SIGN_CELLS) for text in texts[:2]):
        return join(filled, "\t")
    mark = filled[0].marks[0] & ~MATHS
    return join([Trace.at(ROW, mark) + cells[0], *cells[1:]], "\t")


def is_operand(picture: re.Match[str]) -> bool:
    """Whether it stands next to a sign, where only a piece of maths could."""
    before = picture.string[max(0, picture.start() - 8) : picture.start()].rstrip(f" \t{BOLD}")
    after = picture.string[picture.end() : picture.end() + 8].lstrip(f" \t{BOLD}")
    return before.endswith(tuple("=≈×")) or after.startswith(tuple("=≈×"))


def clean(source: Trace) -> Trace:
    """Source text with its characters normalised, ready to be parsed. Braces are left alone."""
    return source.sub(_ODD, lambda found: None if (plain := normalise(found[0])) == found[0] else [plain])


def round_braces(prose: Trace) -> Trace:
    """Braces that the author printed become round. Those of a typed script, `x_{1}`, stay."""
    if "{" not in prose.text and "}" not in prose.text:
        return prose
    characters = list(prose.text.replace("{", "(").replace("}", ")"))
    opened: list[int | None] = []
    for found in _BRACES.finditer(prose.text):
        if found[0] == "\n":
            opened.clear()
        elif found[0] != "}":
            opened.append(found.end() - 1 if len(found[0]) > 1 else None)
        elif opened and (start := opened.pop()) is not None:
            characters[start], characters[found.start()] = "{", "}"
    return Trace("".join(characters), prose.marks)


def check_nesting(depth: int) -> None:
    if depth > limits.MAX_NESTING:
        raise UserError(message("reading.too_deep", limit=limits.MAX_NESTING))


def check_length(length: int) -> None:
    if length > limits.MAX_TEXT_LENGTH:
        raise UserError(message("reading.too_much_text", limit=limits.MAX_TEXT_LENGTH))


def check_line_count(count: int) -> None:
    if count > limits.MAX_LINES:
        raise UserError(message("reading.too_many_lines", limit=limits.MAX_LINES))


def check_line_length(length: int, line: int) -> None:
    if length > limits.MAX_LINE_LENGTH:
        raise UserError(message("reading.line_too_long", line=line, limit=limits.MAX_LINE_LENGTH))


def to_document(kind: Format, stream: Trace, files: Sequence[str | None] = (None,)) -> Document:
    """`files` names the file for each number that the marks carry."""
    lost: dict[str, list[int]] = {sign: [] for sign in _LOSSES}
    for found in _LOST.finditer(stream.text):
        lost[found[0]].append(stream.marks[found.start()])
    gaps = [
        Gap(
            message(f"reading.{_LOSSES[sign]}", count=len(marks)),
            lines=tuple(sorted({line_of(mark) for mark in marks if not file_of(mark)})),
        )
        for sign, marks in lost.items()
        if marks
    ]
    return Document(kind, _lines(stream.sub(_LOST, lambda found: UNREAD * (found[0] != HIDDEN)), files), gaps)


def _lines(stream: Trace, files: Sequence[str | None]) -> list[Line]:
    check_line_count(stream.text.count("\n"))
    stream = Trace.at("\n", 0) + stream + Trace.at("\n", 0)
    listed = [stream.group(found) for found in _CODE_LINE.finditer(stream.text)][::-1]
    stream = struck.resolve(stream.sub(_CODE_LINE, CODE))
    stream = stream.sub(_ALL_BOLD, _bold_heading).sub(_BOLD, "")
    stream = stream.sub(_LATE_CHARACTER, lambda found: [normalise(found[0])])
    stream = stream.sub(_SPACES, lambda found: ["\t" * found[0].count("\t") or " "])
    texts = (text for text in typed.brace(stream).split("\n") if text.text)
    tidied = (_tidied(listed.pop() if text.text == CODE and listed else text) for text in texts)
    return _placed([entry for entry in tidied if entry[2].text.strip()], files)


def _placed(found: list[tuple[Kind, int, Trace]], files: Sequence[str | None]) -> list[Line]:
    positions, flags = join(text for _, _, text in found).unpack()
    lines, end = [], 0
    for kind, level, text in found:
        start, end = end, end + len(text.text)
        check_line_length(end - start, positions[2 * start])
        own = flags[start:end]
        file = files[file_of(text.marks[-1])]
        line = Line(text.text, kind, level, None, file, own.translate(_ONLY_MATHS), positions[2 * start : 2 * end])
        if line.maths != own:
            for guessed in _GUESSED.finditer(own):
                line.doubt(*guessed.span())
        lines.append(line)
    return lines


def _bold_heading(found: re.Match[str]) -> tuple[str, Trace | int] | None:
    """A line that is all bold is a heading, unless it is a result that the author stressed."""
    if len(found[0]) > _MAX_HEADING_LENGTH or _STATEMENT.search(found[0].replace(BOLD, "")):
        return None
    return "\n" + heading(6), 1


def _tidied(text: Trace) -> tuple[Kind, int, Trace]:
    """With its kind, and its level if it is a heading."""
    first = text.text[0]
    if first == CODE:
        return "code", 0, text[: len(text.text.rstrip())].sub(_CONTROL, "")
    if first == ROW:
        return "row", 0, text[1:].sub(_STRAY, "").strip(" ")
    if first in _HEADINGS:
        return "heading", _HEADINGS.index(first) + 1, on_one_line(text)
    text = text.sub(_STRAY, "").strip()
    return "text", 0, text.sub(_TABS, "\t").sub(_GAP_AT_RELATION, " ") if "\t" in text.text else text
