"""Symbols: one name for every spelling, and which runs of letters are symbols at all."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from dataclasses import field
from functools import lru_cache

import regex

from auditor.notation.numbers import Habits
from auditor.notation.tree import FUNCTIONS, PI
from auditor.records import frozen

BAR = "\u0304"
PRIME = "′"
_LOOK_ALIKES = str.maketrans({"ϕ": "φ", "∅": "φ", "Ø": "φ", "ø": "φ", "µ": "μ", "ϵ": "ε", "∆": "Δ", "ℓ": "l", "ϑ": "θ"})
_LOOK_ALIKES |= dict(zip(map(ord, "АВСЕНКМОРТХаеорсх"), "ABCEHKMOPTXaeopcx", strict=True))  # Cyrillic
_LETTERS = regex.compile(r"[\p{L}∆∅\p{M}]+")
_GREEK = regex.compile(r"[\p{Greek}µ∆∅]")
_NOT_IN_A_NAME = regex.compile(r"[^\p{L}\p{N}⊥∥\u0307]")
_MAX_PRODUCT = 6
_SPELLINGS = {"tg": "tan", "ctg": "cot", "lg": "log", "arcos": "acos", "arctg": "atan", "sqrt": "sqrt"}
_SPELLINGS |= {"cosec": "csc", "cotg": "cot", "cotan": "cot", "sen": "sin", "arcsen": "asin"}
_SPELLINGS |= {name: name for name in FUNCTIONS} | {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}


@frozen(eq=False)
class Dialect:
    """What the parser needs to know of one report's way of writing."""

    habits: Habits = field(default_factory=Habits)
    symbols: frozenset[str] = frozenset()
    """The names that the report defines somewhere."""
    small_words: frozenset[str] = frozenset()
    """Words short enough to be taken for symbols."""
    after_a_preposition: frozenset[str] = frozenset()
    superscripts: frozenset[str] = frozenset()
    """Those that the report uses as part of a name, like the t of Wᵗ, and not as a power."""
    duty: tuple[float, ...] = ()
    """The shares of a day or year that the report says its machine works."""
    labels: frozenset[str] = frozenset()
    """Words that the report uses as units, though they are none that is known."""
    signs: Mapping[str, str] = field(default_factory=dict)
    """Words that stand for a sign in working: √, ∛, ~ for a range, ≈, and ¤ for a currency."""
    subscripts: frozenset[str] = frozenset()
    """Words that are typed after a letter for its subscript: the max of Tmax."""


@lru_cache(maxsize=8192)
def name_of(printed: str) -> str:
    text = unicodedata.normalize("NFD", printed.translate(_LOOK_ALIKES))
    text = text.replace("^{1}", PRIME).replace("[", BAR)  # [σ] is the allowable σ, as σ̄ is.
    primes = text.count("'") + text.count(PRIME) + 2 * text.count("″")
    return _NOT_IN_A_NAME.sub("", text) + PRIME * primes + BAR * (BAR in text or "\u0305" in text)


@lru_cache(maxsize=8192)
def loose(name: str) -> str:
    """The same for spellings that differ only in the case of the subscript, or in 0 for o."""
    return name[:1] + name[1:].lower().replace("o", "0")


@lru_cache(maxsize=8192)
def letters_of(printed: str) -> str:
    """The letters before any subscript, digit or prime."""
    found = _LETTERS.match(printed.removeprefix("["))
    return found[0] if found else ""


@lru_cache(maxsize=8192)
def function_of(word: str) -> str | None:
    return _SPELLINGS.get(letters_of(word).lower())


def name_in_words(words: str) -> str:
    """The name of a quantity that a formula calls by words: `total force`."""
    return f"«{_NOT_IN_A_NAME.sub('', words).lower()}»"


def is_symbol(printed: str, in_maths: bool, dialect: Dialect) -> bool:
    letters = letters_of(printed)
    if "_" in printed or _GREEK.search(letters):
        return len(letters) <= 12
    if printed.lower() in dialect.small_words and len(printed) > 1:
        return in_maths and name_of(printed) in dialect.symbols
    if len(letters) <= 3 or letters[1:] in dialect.subscripts or name_of(printed) in dialect.symbols:
        return True
    return len(letters) <= _MAX_PRODUCT and (in_maths or letters != printed or not letters[1:].islower())


def has_dropped_power(printed: str, dialect: Dialect) -> bool:
    """`ds3` in a report that has lost its superscripts, and has a `ds` but no `ds3`."""
    stem = printed[:-1]
    may_be = dialect.habits.flat and printed.endswith(("2", "3", "4")) and "_" not in printed
    return may_be and name_of(stem) in dialect.symbols and dialect.symbols.isdisjoint((printed, f"{stem}1"))


def split_product(printed: str, in_maths: bool, dialect: Dialect) -> list[str]:
    """`bh` as `b`, `h` where the report knows those and not the whole; the last keeps the subscript."""
    letters = letters_of(printed)
    if len(letters) == 1 or printed[0] == "[" or (name_of(printed) in dialect.symbols and PI not in letters):
        return [printed]
    if PI in letters:
        before, _, after = printed.partition(PI)
        sides = [split_product(side, in_maths, dialect) if letters_of(side) else [] for side in (before, after)]
        return [*sides[0], PI, *sides[1]]
    if len(letters) > _MAX_PRODUCT:
        return [printed]
    for cut in range(len(letters) - 1, 0, -1):
        # Before a subscripted symbol that is known, one letter is a factor even if it is never defined.
        factor = name_of(printed[:cut]) in dialect.symbols or (
            cut == 1 and in_maths and "_" in printed and printed[0].islower()
        )
        if factor and not unicodedata.combining(printed[cut]):
            rest = split_product(printed[cut:], in_maths, dialect)
            if all(name_of(piece) in dialect.symbols for piece in rest):
                return [printed[:cut], *rest]
    return [printed]
