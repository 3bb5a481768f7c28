"""Text that remembers where each of its characters stood, through any number of rewrites."""

from __future__ import annotations

import re
import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

# A mark packs the flags below (1 byte), a character's column (2), its line (3) and its file (2) into one integer.
MATHS = 1
UNSURE = 2
"""The reader had to guess the character, or its place in a formula."""
_COLUMN, _LINE, _FILE = 8, 24, 48
_LINE_MASK = (1 << _FILE - _LINE) - 1
MAX_FILES = 1024


def mark_at(line: int, column: int, file: int = 0) -> int:
    return file << _FILE | line << _LINE | column << _COLUMN


def marks_from(first: int, length: int) -> range:
    """The marks of characters that stand side by side."""
    return range(first, first + (length << _COLUMN), 1 << _COLUMN)


def line_of(mark: int) -> int:
    return mark >> _LINE & _LINE_MASK


def file_of(mark: int) -> int:
    return mark >> _FILE


class Rare:
    """A pattern that is compiled and tried only on a text with one of `signs`, as every match has.

    A string of signs stands for each of its characters.
    """

    def __init__(self, pattern: str, flags: int = 0, *, signs: Iterable[str]) -> None:
        self._pattern, self._flags, self._signs = pattern, flags, tuple(signs)

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self._pattern, self._flags)

    def search(self, text: str) -> re.Match[str] | None:
        for sign in self._signs:
            if sign in text:
                return self._compiled.search(text)
        return None

    def finditer(self, text: str, start: int) -> Iterator[re.Match[str]]:
        return self._compiled.finditer(text, start)


@dataclass(slots=True)
class Trace:
    text: str = ""
    marks: array[int] = field(default_factory=lambda: array("Q"))

    @classmethod
    def at(cls, text: str, mark: int) -> Trace:
        """Text that all stands for one place."""
        return cls(text, array("Q", [mark]) * len(text))

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, part: slice) -> Trace:
        return Trace(self.text[part], self.marks[part])

    def __add__(self, other: Trace) -> Trace:
        return Trace(self.text + other.text, self.marks + other.marks)

    def group(self, found: re.Match[str], name: int | str = 0) -> Trace:
        start, end = found.span(name)
        return Trace(self.text[start:end], self.marks[start:end])

    def strip(self, characters: str = " \t\n") -> Trace:
        if not self.text or (self.text[0] not in characters and self.text[-1] not in characters):
            return self
        start = len(self.text) - len(self.text.lstrip(characters))
        return self[start : len(self.text.rstrip(characters))]

    def split(self, separator: str) -> list[Trace]:
        parts, start = [], 0
        for text in self.text.split(separator):
            parts.append(Trace(text, self.marks[start : start + len(text)]))
            start += len(text) + len(separator)
        return parts

    def sub(
        self, pattern: re.Pattern[str] | Rare, replacement: str | Callable[[re.Match[str]], Pieces | None]
    ) -> Trace:
        """Replace each match. A function gives the pieces to put there, or None to leave the match alone."""
        first = pattern.search(self.text)
        if not first:
            return self
        texts, marks, done = [], array("Q"), 0
        for found in pattern.finditer(self.text, first.start()):
            pieces = (replacement,) if isinstance(replacement, str) else replacement(found)
            if pieces is None:
                continue
            start = found.start()
            texts.append(self.text[done:start])
            marks += self.marks[done:start]
            for piece in pieces:
                if isinstance(piece, int):
                    piece = self.group(found, piece)
                elif isinstance(piece, str):
                    piece = Trace.at(piece, self.marks[min(start, len(self.marks) - 1)])
                texts.append(piece.text)
                marks += piece.marks
            done = found.end()
        if not texts:
            return self
        marks += self.marks[done:]
        return Trace("".join([*texts, self.text[done:]]), marks)

    def flagged(self, flag: int) -> Trace:
        return Trace(self.text, array("Q", [mark | flag for mark in self.marks]))

    def unpack(self) -> tuple[array[int], bytearray]:
        """Line and column of each character in turn, and the flags of each. Slicing bytes is far faster than a loop."""
        packed = _little_endian(self.marks).tobytes()
        places = bytearray(len(packed))
        for target, source in ((0, 3), (1, 4), (2, 5), (4, 1), (5, 2)):
            places[target::8] = packed[source::8]
        return _little_endian(array("I", places)), bytearray(packed[::8])


def _little_endian(numbers: array[int]) -> array[int]:
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers


Pieces = Iterable[Trace | str | int]
"""Traced text, new text that stands where the match began, or the number of a group of the match."""


def join(pieces: Iterable[Trace], separator: str = "") -> Trace:
    texts: list[str] = []
    marks = array("Q")
    for piece in pieces:
        if texts and separator:
            beside = marks[-1:] or piece.marks[:1] or array("Q", [0])
            marks.fromlist([beside[0] & ~MATHS] * len(separator))
        texts.append(piece.text)
        marks += piece.marks
    return Trace(separator.join(texts), marks)


class Writer:
    """A Trace being written from left to right."""

    __slots__ = ("characters", "marks")

    def __init__(self) -> None:
        self.characters: list[str] = []
        self.marks = array("Q")

    def put(self, text: str, mark: int) -> None:
        self.characters += text
        self.marks.fromlist([mark] * len(text))

    def add(self, trace: Trace) -> None:
        self.characters += trace.text
        self.marks += trace.marks

    def wrap(self, before: str, inside: Trace, after: str, mark: int) -> None:
        self.characters += before + inside.text + after
        self.marks.fromlist([mark] * len(before))
        self.marks += inside.marks
        self.marks.fromlist([inside.marks[-1] & ~MATHS | mark & MATHS if inside.text else mark] * len(after))

    def fraction(self, above: Trace, below: Trace, mark: int) -> None:
        self.wrap("{{", above, "}/", mark)
        self.wrap("{", below, "}}", mark)

    def root(self, index: Trace, radicand: Trace, mark: int) -> None:
        self.put("√", mark)
        if index:
            self.wrap("[", index, "]", mark)
        self.wrap("{", radicand, "}", mark)

    def accent(self, base: Trace, accent: str, mark: int) -> None:
        """The accent goes on the letters, before any script: x̄_{1}."""
        end = next((at for at, character in enumerate(base.text) if character in "_^"), len(base))
        self.wrap("", base[:end], accent if end else "", mark)
        self.add(base[end:])

    def trim(self) -> None:
        while self.characters and self.characters[-1] == " ":
            self.drop()

    def drop(self) -> None:
        self.characters.pop()
        self.marks.pop()

    @property
    def last(self) -> str:
        """The last character that is not a space; a line end at the start."""
        for character in reversed(self.characters):
            if character != " ":
                return character
        return "\n"

    def trace(self) -> Trace:
        return Trace("".join(self.characters), self.marks)
