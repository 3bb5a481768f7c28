"""Cuts a line in the linear notation into tokens. It does not yet tell a symbol from a word or a unit."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field

import regex

from auditor.notation.numbers import NUMBER

Where = tuple[int, int, int]

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,40}\}){0,40}\}){0,60}\}"
_LETTER = r"[\p{Latin}\p{Greek}\p{Cyrillic}∆ℓ∅µ]"
_ACCENTS = r"[\u0300-\u036f\u20d7]"
_TOKEN = regex.compile(
    rf"""
    (?:,(?<=\d,)(?=\ ?[×·]))?+  # A stray comma.
    \ *+\K(?:
    (?P<close>[)\]}}⌉⌋])  # The commonest come first, for speed.
  | (?P<open>[({{⌈⌊])
  | (?P<inverse>[aA]rc\ (?:sin|cos|tan|tg)\b)
  | (?P<word>[A-Za-z]{{2,}}+(?=[\ ,.\t):]|$))
  | (?P<tab>\t[\t\ ]*)
  | (?P<divide>[/÷])
  | (?P<power>\^)
  | (?P<relation>=(?=\ ))
  | (?P<stop>\.{{2,}}|…+|(?<![√+\-×*·/=(]\ ?)\[\d{{1,3}}(?:[,\-]\ ?\d{{1,3}}){{0,4}}\](?!\^))
  | (?P<number>(?:{NUMBER})(?:[eE][-+]?\d{{1,3}}(?![\d.,]\d))?)
  | (?P<times>(?<=[\d)]\ ?)•(?=\ ?[\d(][^\p{{L}}]*=))
  | (?P<times>(?<=[\d)\]}}]\ ?)[xXх](?=[\d(\[√π]|\.\d)|(?<=\ )[xX](?=\d+[.,]\d|\d\d))
  | (?P<word>(?:{_LETTER}{_ACCENTS}*)+(?:(?:(?<!π)\d{{2,3}}|\d)(?![.,]\d|\d)
        |(?<!{_LETTER}{{3}})\p{{Han}}{{1,3}}(?=\ ?[=×·*/)]))?
        (?:['′″]|_{_BRACED}{_ACCENTS}*|\^\{{(?:['′″]+|1)\}})*)
  | (?P<word>\[[στ]\p{{Latin}}{{0,2}}\d?(?:_{_BRACED})?\](?:_{_BRACED}|\d(?![\d.,]?\d))?)
  | (?P<arrow>=+⇒|=+>|-+>|<=>|[→⇒⟹⟶⇔⟺∴])
  | (?P<relation><=|>=|==|:=|[=≈≅≃<>≤≥≪≫⩽⩾≦≧])
  | (?P<times>[×·*])
  | (?P<sign>[-+])
  | (?P<open>\[)
  | (?P<root>√)
  | (?P<bar>\|)
  | (?P<dot>\.)
  | (?P<colon>:)
  | (?P<stop>[,;!?•。、"“”①-⑳]|\p{{Han}}+)
  | (?P<subscript>_{_BRACED})
  | (?P<other>.))
    """,
    regex.VERBOSE | regex.DOTALL,
)


@dataclass(slots=True)
class Token:
    kind: str
    text: str
    start: int
    end: int


@dataclass(slots=True)
class Passage:
    """One line, or several that a long expression runs over, as one text."""

    text: str = ""
    maths: bytearray = field(default_factory=bytearray)
    lines: list[int] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)

    def append(self, line: int, text: str, maths: bytearray) -> None:
        if self.text:
            # Russian and French typesetting repeats the sign at which a line is broken.
            if self.text[-1] == text[:1] and text[0] in "=≈+×·*":
                text = " " + text[1:]
            self.text += " "
            self.maths.append(0)
        self.lines.append(line)
        self.offsets.append(len(self.text))
        self.text += text
        self.maths.extend(maths.ljust(len(text), b"\0"))

    def where(self, start: int, end: int) -> Where:
        """The line that `start` is in, and the part of the range that lies in that line."""
        index = bisect_right(self.offsets, start) - 1
        limit = self.offsets[index + 1] - 1 if index + 1 < len(self.offsets) else len(self.text)
        return self.lines[index], start - self.offsets[index], min(end, limit) - self.offsets[index]


def tokenise(text: str) -> list[Token]:
    # Letting other threads run during each match costs a tenth of the time.
    matches = _TOKEN.finditer(text.rstrip(" "), concurrent=False)
    tokens = [Token(found.lastgroup or "other", found[0], found.start(), found.end()) for found in matches]
    for token in tokens if "rc " in text else ():
        if token.kind == "inverse":
            token.kind, token.text = "word", token.text.replace(" ", "")
    return tokens
