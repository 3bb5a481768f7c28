"""TeX to the linear notation: text, maths and groups. `commands` says what each command within them does."""

from __future__ import annotations

import re
from array import array
from typing import Literal

from auditor.readers import stream
from auditor.readers.layout.grids import lay_out
from auditor.readers.tex import spacing, symbols
from auditor.readers.tex.commands import HANDLERS
from auditor.readers.tex.scanner import Scanner, split_grid
from auditor.readers.trace import MATHS, Trace, Writer

Mode = Literal["text", "maths", "upright"]
r"""`upright` is written as maths but printed as text, as in \mathrm."""

_PLAIN_TEXT = re.compile(r"[^\\{}$^_~&]+")
_PLAIN_MATHS = re.compile(r"[^\\{}$^_~&']+")
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)
_LIGATURE = re.compile(r"---?|``|''")
# TeX would raise only the first character of these, but that is never what the author meant.
_LOOSE_POWER = re.compile(r"-\d+(?:\.\d+)?|0[.,]\d+|(?<=\d\^)\d+|\([^()]*\)")
_LOOSE_INDEX = re.compile(r"\d+|(?:max|min)\b")
_BOLD_GROUP = re.compile(r"\{\s*+(?:\\[A-Za-z]++\s*+){0,2}\\bf(?:series)?\b")
_ASSIGNED_LENGTH = re.compile(r" *(?:= *-?[\d.]+ *[a-z]{0,2}|-?[\d.]+(?:pt|em|ex))\b")
_VALUE_ARGUMENTS = re.compile(r"(?=(?:\{[^{}]*\})?\{[^{}]*\d)(?:\{[\w.,-]*\}){2,}")
_CLOSERS = {
    "$": re.compile(r"(?:\\text\w*\{[^{}]*\}|\\.|[^$\n]|\n(?![ \t]*\n))*+(\$?)", re.DOTALL),
    "$$": re.compile(r"(?:\\.|[^$]|\$(?!\$))*+(\$\$|)", re.DOTALL),
    "(": re.compile(r"(?:\\[^)]|[^\\\n]|\n(?![ \t]*\n))*+(\\\)|)"),
    "[": re.compile(r"(?:\\[^\]]|[^\\])*+(\\\]|)"),
}


def convert_maths(source: Trace, depth: int = 0) -> Trace:
    """A formula, with a line for each of its rows."""
    source = spacing.close_decimals(source)
    if "&" not in source.text and "\\\\" not in source.text:
        return Converter(source, "maths", depth).run().strip(" ")
    grid = [[Converter(cell, "maths", depth).run() for cell in row] for row in split_grid(source)]
    return lay_out(grid, paired=True)


def convert_text(source: Trace) -> Trace:
    return Converter(source, "text").run()


def convert_command(source: Trace, at: int) -> tuple[Trace, int]:
    """The one command or environment that begins there, and where it ends."""
    converter = Converter(source, "text")
    converter.at = at
    converter.command()
    return converter.out.trace(), converter.at


def is_known(command: str) -> bool:
    return command in HANDLERS or command in symbols.SIGNS or command in symbols.SILENT


class Converter(Scanner):
    def __init__(self, source: Trace, mode: Mode, depth: int = 0) -> None:
        stream.check_nesting(depth)
        super().__init__(source)
        self.mode: Mode = mode
        self.depth = depth
        self.out = Writer()
        self.item_count: int | None = None
        """How many items a numbered list has had."""

    def run(self) -> Trace:
        text = self.text
        while self.at < len(text):
            character = text[self.at]
            if character == "\\":
                self.command()
            elif plain := (_PLAIN_TEXT if self.mode == "text" else _PLAIN_MATHS).match(text, self.at):
                self._copy(plain)
            elif character == "{":
                edge = stream.BOLD if self.in_text and self.peek(_BOLD_GROUP) else ""
                mark = self._mark()
                self.out.wrap(edge, self.convert(self.argument()), edge, mark)
            else:
                self._special(character)
        return self.out.trace()

    def within(self, source: Trace, *, text: bool | None = None) -> Converter:
        mode = self.mode if text is None else "text" if text else "maths"
        return Converter(source, mode, self.depth + 1)

    def convert(self, source: Trace, mode: Mode | None = None) -> Trace:
        mode = mode or self.mode
        # Most arguments are one letter or number, and need no converter of their own.
        if mode == "maths" and source.text.isalnum():
            return Trace(source.text, array("Q", [mark | MATHS for mark in source.marks]))
        return Converter(source, mode, self.depth + 1).run()

    def formula(self, source: Trace) -> Trace:
        return convert_maths(source, self.depth + 1)

    @property
    def in_text(self) -> bool:
        return self.mode == "text"

    def _mark(self) -> int:
        return self.source.marks[self.at] | (self.mode == "maths")

    def _copy(self, plain: re.Match[str]) -> None:
        start, self.at = plain.span()
        if self.mode == "text":
            self.out.add(self.source.group(plain).sub(_LIGATURE, lambda found: "-" if "-" in found[0] else '"'))
            return
        marks = self.source.marks[start : self.at]
        self.out.characters += plain[0].replace("\n", " ").replace("\t", " ").replace("−", "-").replace("’", "′")
        self.out.marks.fromlist([mark | MATHS for mark in marks] if self.mode == "maths" else marks.tolist())

    def _special(self, character: str) -> None:
        mark = self._mark()
        self.at += 1
        if character in "^_":
            self._script(character, mark)
        elif character == "$":
            double = self.text.startswith("$", self.at)
            self.at += double
            self.enter_maths("$$" if double else "$", mark)
        elif character != "}":
            self.out.put("′" if character == "'" else " ", mark)

    def enter_maths(self, opener: str, mark: int) -> None:
        if self.mode == "maths":
            return
        closed = self.peek(_CLOSERS[opener])
        assert closed, "each of these patterns also matches nothing"
        edge = "\n" if opener in ("$$", "[") else ""
        self.out.wrap(edge, self.formula(self.until(*closed.span(1))), edge, mark)

    def operand(self, mode: Mode | None = None) -> Trace:
        """An argument that is set on one line. A command brings its own arguments: `x_\\text{max}`."""
        if not self.text.startswith("{", self.at):
            self.skip_space()
        mode = mode or ("maths" if self.mode == "text" else self.mode)
        if not self.text.startswith("\\", self.at):
            return stream.on_one_line(self.convert(self.argument(), mode))
        inner = Converter(self.source, mode, self.depth + 1)
        inner.at = self.at
        inner.command()
        self.at = inner.at
        return stream.on_one_line(inner.out.trace())

    def _script(self, sign: str, mark: int) -> None:
        if self.mode == "text" and not self.text.startswith(("{", "\\"), self.at):
            self.out.put(sign, mark)
            return
        if loose := self.take(_LOOSE_POWER if sign == "^" else _LOOSE_INDEX):
            script = self.convert(self.source.group(loose).strip("()"))
        else:
            script = self.operand(self.mode)
        self.out.trim()
        self.out.wrap(sign + "{", script, "}", mark)

    def command(self) -> None:
        mark = self._mark()
        found = self.take(_COMMAND)
        name = found[1] if found else ""
        if name in symbols.SIGNS:
            self.out.put(symbols.SIGNS[name], mark)
        elif name in HANDLERS:
            HANDLERS[name](self, name, mark)
        elif name in symbols.SILENT:
            if symbols.SILENT[name]:
                self.star()
            self.skip(symbols.SILENT[name])
        elif self.mode != "text":
            # It may stand for a value or an operation, so what is round it must not be checked without it.
            self.out.put(stream.LOST_COMMAND if name.isalpha() else name, mark)
        elif name.isalpha():
            self._unknown(mark)

    def _unknown(self, mark: int) -> None:
        """One that is given words is taken to print them. One that is given bare values may compute with them."""
        self.star()
        self.take(_ASSIGNED_LENGTH)
        if self.text.startswith("[", self.at):
            self.option()
        if self.take(_VALUE_ARGUMENTS):
            self.out.put(stream.LOST_COMMAND, mark)
        while self.text.startswith("{", self.at):
            self.out.add(self.convert(self.argument()))
            self.out.put(" " * self.text.startswith("{", self.at), mark)
