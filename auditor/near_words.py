"""Finds the known word that a misspelt one stands for. rapidfuzz takes longer to import than this takes to run."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

_END = 3
"""In a word of seven letters or more, one slip leaves this many alone at one end or the other."""


class NearWords:
    def __init__(self, words: Iterable[str]) -> None:
        self._by_opening: dict[str, list[str]] = defaultdict(list)
        self._by_ending: dict[str, list[str]] = defaultdict(list)
        for word in words:
            self._by_opening[word[:_END]].append(word)
            self._by_ending[word[-_END:]].append(word)

    def one_slip_from(self, word: str) -> str | None:
        """The first in the alphabet that has one letter more, less or other, or two neighbours swapped."""
        alike = (*self._by_opening.get(word[:_END], ()), *self._by_ending.get(word[-_END:], ()))
        return min((one for one in alike if abs(len(one) - len(word)) <= 1 and _is_a_slip(one, word)), default=None)


def _is_a_slip(one: str, other: str) -> bool:
    same = next((at for at, (mine, theirs) in enumerate(zip(one, other, strict=False)) if mine != theirs), None)
    if same is None:
        return True
    one, other = one[same:], other[same:]
    return one[1:] in (other, other[1:]) or one == other[1:] or (one[1::-1] == other[:2] and one[2:] == other[2:])
