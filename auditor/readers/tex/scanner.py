"""Walking through TeX source: commands, arguments, environments and the rows of a grid."""

from __future__ import annotations

import re

from auditor.readers.trace import Trace

_SPACE = re.compile(r"[ \t]*(?:\n[ \t]*)?")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_FLAT_GROUP = re.compile(r"\{([^{}\\]{0,80}+)\}")
_BRACES = re.compile(r"\\.|[{}]", re.DOTALL)
_OPTION = re.compile(r"\[((?:[^\[\]{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+)\]")
_POSITION = re.compile(r"\[[tbc]\]")
_BOUNDARY = re.compile(r"\\(begin|end)\s*\{([^{}]*)\}")
_ROW_END = r"(?P<row>\\\\\*?(?: ?\[-?[\d.]+ ?[a-z]{2}\])?|\\(?:cr|tabularnewline)\b)"
_GRID = re.compile(
    rf"(?=[\\{{}}&])(?:{_ROW_END}|(?P<open>\\begin\b|\{{)|(?P<close>\\end\b|\}})|\\.|(?P<cell>&))", re.DOTALL
)


class Scanner:
    def __init__(self, source: Trace, at: int = 0) -> None:
        self.source = source
        self.text = source.text
        self.at = at

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def until(self, end: int, resume: int) -> Trace:
        passed, self.at = self.source[self.at : end], resume
        return passed

    def skip_space(self) -> None:
        self.take(_SPACE)

    def argument(self) -> Trace:
        """What is in the next group, or the next token. A group that is never closed takes all the rest."""
        if flat := self.take(_FLAT_GROUP):
            return self.source.group(flat, 1)
        self.skip_space()
        if not self.text.startswith("{", self.at):
            token = self.take(_TOKEN)
            return self.source.group(token) if token else Trace()
        self.at += 1
        depth = 1
        for brace in _BRACES.finditer(self.text, self.at):
            depth += (brace[0] == "{") - (brace[0] == "}")
            if not depth:
                return self.until(*brace.span())
        return self.until(len(self.text), len(self.text))

    def option(self) -> Trace | None:
        start = self.at
        self.skip_space()
        if found := self.take(_OPTION):
            return self.source.group(found, 1)
        self.at = start
        return None

    def star(self) -> None:
        self.at += self.text.startswith("*", self.at)

    def skip(self, arguments: str) -> None:
        """Pass groups (`m`), optional arguments (`o`) and an optional [t], [b] or [c] (`p`)."""
        for kind in arguments:
            if kind == "m":
                self.argument()
            elif kind == "o":
                self.option()
            else:
                self.take(_POSITION)

    def body(self, name: str) -> Trace:
        """All up to the end of the environment that has just begun."""
        depth = 1
        for boundary in _BOUNDARY.finditer(self.text, self.at):
            if boundary[2].strip() == name:
                depth += 1 if boundary[1] == "begin" else -1
                if not depth:
                    return self.until(*boundary.span())
        return self.until(len(self.text), len(self.text))


def split_grid(body: Trace) -> list[list[Trace]]:
    """The cells of each row. Those of a grid within a cell stay together."""
    rows: list[list[Trace]] = [[]]
    depth = start = 0
    for found in _GRID.finditer(body.text):
        if found.lastgroup == "open":
            depth += 1
        elif found.lastgroup == "close":
            depth = max(0, depth - 1)
        elif found.lastgroup and not depth:
            rows[-1].append(body[start : found.start()])
            start = found.end()
            if found.lastgroup == "row":
                rows.append([])
    rows[-1].append(body[start:])
    return rows
