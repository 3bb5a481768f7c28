"""What words mean, from rules/quantities.toml and each language's words.toml.

All languages are in force at once: an Indonesian report has an English abstract and English terms.
"""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

import regex

from auditor.data import RULES, read_toml, shared_rules
from auditor.near_words import NearWords
from auditor.notation.names import loose
from auditor.notation.units import NONE, Dimension, Unit, parse_unit
from auditor.records import frozen

_WORD = regex.compile(r"\p{L}+(?:_\{[^{}]*\})?|\d(?<![\w.,{]\d)(?![\w}]|[.,]\d)")
# Most labels have no digit, V or subscript, and their words are found far sooner.
_PLAIN, _PLAIN_WORD = re.compile(r"[\t -/:-UW-^`-~]*"), re.compile("[A-Za-z]+")
_MAY_NUMBER_A_CASE = re.compile(r" (?:\d|[A-F]|I+V?)\b")
_PROSE_WORD = regex.compile(r"\p{Han}|\p{L}{2,}")
_SIGNS = {"square_root": "√", "cube_root": "∛", "through": "~", "roughly": "≈", "currency": "¤"}
_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4", "V": "5", "VI": "6"}
# The V of a V-belt, and the digit of a measure.
_NO_NUMERAL = regex.compile(r"V(?:(?<=\p{L} ?- ?V)\b|(?<=\bV)(?=-\p{L}))|\d(?= ?(?:[cm]m|kg|kW)\b)(?<![\w.,{]\d)")
# Shorter words are one slip away from too many others.
_MIN_FUZZY_LENGTH = 7
_MIN_WORDS_TO_JUDGE = 60
_MIN_COMMON_SHARE = 0.1
_SAMPLE_LENGTH = 60_000
_SAMPLE_LINES = 2_000
_SYMBOL_OR_UNIT = re.compile(r"=[^=]{0,40}(?==|$)|(?:(?<!\S)|(?==))\S+ ?(?==)")


class Terms(NamedTuple):
    """What a label says."""

    quantities: tuple[str, ...] = ()
    """The kinds of quantity that it names, its head first."""
    qualifiers: frozenset[str] = frozenset()
    parts: tuple[str, ...] = ()
    """The machine parts that it names, the one that it is about first."""
    ordinals: frozenset[str] = frozenset()
    words: frozenset[str] = frozenset()
    """The rest of its words, but for the commonest."""


NO_TERMS = Terms()

Sense = Literal["ceiling", "floor"]


@frozen()
class Quantity:
    dimensions: frozenset[Dimension]
    letters: str
    size: bool
    usual_first: tuple[Dimension, ...] = ()

    def takes(self, unit: Unit | None) -> bool:
        found = {meaning.dimension for meaning in unit.meanings} if unit else {NONE}
        return bool(found & self.dimensions)


def _dimension(text: str) -> Dimension:
    unit = parse_unit(text) if text else None
    return unit.meanings[0].dimension if unit else NONE


def _by_first_word(phrases: dict[str, str]) -> dict[str, list[tuple[list[str], str]]]:
    """The longest phrase first."""
    found: dict[str, list[tuple[list[str], str]]] = {}
    for phrase in sorted(phrases, key=len, reverse=True):
        found.setdefault(phrase.split()[0], []).append((phrase.split(), phrases[phrase]))
    return found


class Vocabulary:
    def __init__(self) -> None:
        known = shared_rules("quantities.toml")
        self.quantities = {
            key: Quantity(frozenset(dimensions), entry.get("letters", ""), "size" in entry, dimensions)
            for key, entry in known["quantities"].items()
            if (dimensions := tuple(map(_dimension, entry["units"])))
        }
        self.by_symbol = {loose(name): key for key, names in known["symbols"].items() for name in names}
        self.kin = {key: group[0] for group in known["kin"]["groups"] for key in group}
        self.mates = {key: group[0] for group in known["kin"]["parts"] for key in group}
        self.group_of = {key: group for group, keys in known["qualifiers"].items() for key in keys}
        self.part_groups = frozenset(known["identity"]["of_parts"])
        self.works_on: dict[str, str] = known["identity"]["works_on"]
        self.marked = frozenset(known["identity"]["marked"])
        self.limited: dict[str, Sense] = {key: sense for sense, keys in known["limits"].items() for key in keys}
        files = sorted((RULES / "languages").glob("*/words.toml"))
        self.languages: dict[str, dict[str, Any]] = {path.parent.name: read_toml(path) for path in files}
        self.common = {code: frozenset(words["common"].split()) for code, words in self.languages.items()}
        self.all_common = frozenset[str]().union(*self.common.values())
        self.endings = ["s", *(ending for words in self.languages.values() for ending in words.get("endings", ()))]
        self.phrases: dict[str, dict[str, str]] = {}
        by_order: dict[bool, set[str]] = {True: set(), False: set()}
        for code, words in self.languages.items():
            by_order[words["head_last"]] |= self.common[code]
            for kind in ("quantities", "qualifiers", "parts", "ordinals"):
                for key, phrases in words[kind].items():
                    for phrase in phrases:
                        self.phrases.setdefault(kind, {}).setdefault(phrase, key)
                        by_order[words["head_last"]].update(phrase.split())
        self.telling = frozenset(
            key for kind in ("qualifiers", "parts", "ordinals") for key in self.phrases[kind].values()
        )
        self.openings = {kind: _by_first_word(phrases) for kind, phrases in self.phrases.items()}
        self.head_first_words = by_order[False] - by_order[True]
        self.known = {word for phrases in self.phrases.values() for phrase in phrases for word in phrase.split()}
        self.long_words = NearWords(word for word in self.known if len(word) >= _MIN_FUZZY_LENGTH)
        self.signs = {phrase: sign for name, sign in _SIGNS.items() for phrase in self.cue_words(name)}
        self.multiples = self.cue_words("multiple")
        self._cues: dict[str, re.Pattern[str]] = {}

    def cue(self, name: str) -> re.Pattern[str]:
        """Matches any of the words that signal something, such as `chosen` or `safe`."""
        if name not in self._cues:
            self._cues[name] = re.compile(rf"(?i)\b{self.alternatives(name)}\b")
        return self._cues[name]

    def cue_words(self, *names: str) -> frozenset[str]:
        return frozenset(
            phrase for words in self.languages.values() for name in names for phrase in words["cues"].get(name, ())
        )

    def alternatives(self, *names: str) -> str:
        """A pattern for any of their phrases, the longest first. Grouping by first letter makes it far faster."""
        endings: dict[str, list[str]] = {}
        for phrase in sorted(self.cue_words(*names), key=lambda phrase: (-len(phrase), phrase)):
            endings.setdefault(re.escape(phrase[0]), []).append(re.escape(phrase[1:]))
        branches = "|".join(f"{first}(?:{'|'.join(rests)})" for first, rests in endings.items())
        return f"(?:(?=[{''.join(endings)}])(?:{branches}))" if endings else "(?:)"

    def language_of(self, lines: list[str]) -> tuple[str | None, bool]:
        """The language that a text is in, if any is evident, and whether it is one with no vocabulary."""
        # The symbols and units of a sheet with little prose are no foreign words.
        text = " ".join(_SYMBOL_OR_UNIT.sub("", line) if "=" in line else line for line in lines[:_SAMPLE_LINES])
        words = _PROSE_WORD.findall(text[:_SAMPLE_LENGTH].lower())
        counts = {code: sum(map(common.__contains__, words)) for code, common in self.common.items()}
        best = max(counts, key=lambda code: counts[code])
        if len(words) >= _MIN_WORDS_TO_JUDGE and counts[best] < _MIN_COMMON_SHARE * len(words):
            known = sum(word in self.known for word in words)
            if counts[best] + known < 2 * _MIN_COMMON_SHARE * len(words):
                return None, True
        if counts[best]:
            return best, False
        for code, entry in self.languages.items():
            if not entry["head_last"] and not self.head_first_words.isdisjoint(words):
                return code, False
        return None, False

    def family(self, quantity: str) -> str:
        return str(self.kin.get(quantity, quantity))


vocabulary = cache(Vocabulary)


@lru_cache(maxsize=16384)
def _spelt(word: str) -> str:
    """The word as the vocabulary spells it."""
    words = vocabulary()
    if word in _ROMAN:
        return _ROMAN[word]
    word = word.lower()
    # "Three times the load" is no time.
    if word in words.known or word in words.all_common or word in words.multiples:
        return word
    for ending in words.endings:
        if (stem := word.removesuffix(ending)) in words.known or (len(stem) > 3 and stem in words.all_common):
            return stem
    near = words.long_words.one_slip_from(word) if len(word) >= _MIN_FUZZY_LENGTH else None
    return near if near and near[0] == word[0] else word


def tidy(label: str) -> str:
    """A label without the words that only tie it into its sentence: "the design power is"."""
    words = label.split()
    kept = [
        at
        for at, word in enumerate(words)
        if len(word) > 1 and word.lower().strip(",.:") not in vocabulary().all_common
    ]
    return " ".join(words[kept[0] : kept[-1] + 1]) if kept and not words[-1].isdigit() else label


def _find(kind: str, words: list[str], used: set[int]) -> list[tuple[int, str]]:
    openings, found, free = vocabulary().openings[kind], [], 0
    if openings.keys().isdisjoint(words):
        return []
    for index, word in enumerate(words):
        if word in openings and index >= free:
            for phrase, meaning in openings[word]:
                if words[index : index + len(phrase)] == phrase:
                    found.append((index, meaning))
                    free = index + len(phrase)
                    used.update(range(index, free))
                    break
    return found


def _phrases_at(words: list[str], index: int) -> list[str]:
    return [
        phrase for size in (1, 2) if (phrase := " ".join(words[index : index + size])) in vocabulary().phrases["parts"]
    ]


def _head_first(found: list[tuple[int, str]], words: list[str], head_last: bool) -> tuple[str, ...]:
    """In "gear shaft speed ratio of the motor" the heads are the last before "of": ratio and shaft."""
    if len(found) < 2:
        return (found[0][1],) if found else ()
    keys = [key for _, key in found]
    if head_last and keys[0] != "count":
        tail = vocabulary().cue("tail")
        end = next((index for index in range(found[0][0] + 1, len(words)) if tail.fullmatch(words[index])), len(words))
        keys.insert(0, [key for index, key in found if index < end][-1])
    return tuple(dict.fromkeys(keys))


@cache
def _case() -> re.Pattern[str]:
    """`load case 2`, `option B`."""
    return re.compile(rf"\b(?i:{vocabulary().alternatives('case')}) (\d|[A-F]|I{{1,3}}|IV)\b(?![.,]\d)")


@lru_cache(maxsize=16384)
def terms_of(label: str) -> Terms:
    if not label:
        return NO_TERMS
    numerals = _case().findall(label) if _MAY_NUMBER_A_CASE.search(label) else ()
    cases = {f"#{_ROMAN.get(numeral, numeral)}" for numeral in numerals}
    text = _case().sub("", label) if cases else label
    printed = _PLAIN_WORD.findall(text) if _PLAIN.fullmatch(text) else _WORD.findall(_NO_NUMERAL.sub("", text))
    words = list(map(_spelt, printed))
    used: set[int] = set()
    if vocabulary().known.isdisjoint(words):
        return Terms(ordinals=frozenset(cases), words=_other_words(words, used))
    head_last = vocabulary().head_first_words.isdisjoint(words)
    qualifiers = _find("qualifiers", words, used)
    quantities = _find("quantities", words, used)
    if len(quantities) > 1:  # The "jarak" of "diameter jarak bagi" is part of a qualifier.
        starts = {index for index, _ in qualifiers}
        quantities = [
            quantities[0],
            *(one for one in quantities[1:] if one[0] not in starts or one[0] - 1 != quantities[0][0]),
        ]
    # The "poros" of "jarak sumbu poros" is not the part that is meant.
    axis = vocabulary().cue("axis")
    parts = [one for one in _find("parts", words, used) if not (one[0] and axis.fullmatch(words[one[0] - 1]))]
    ordinals = cases | {key for _, key in _find("ordinals", words, used)}
    # A digit numbers a part only after a word for one: not in "table 4". Stray letters come of broken cells.
    ordinals |= {
        word
        for index, word in enumerate(words)
        if word.isdigit() and (index - 1 in used or (index - 2 in used and len(words[index - 1]) == 1))
    }
    # Where the head comes first, what follows a part describes that part: "roda gigi kecepatan 2".
    if parts and quantities and not head_last:
        after_part = {index + len(phrase.split()) for index, _ in parts for phrase in _phrases_at(words, index)}
        numbered = {
            index for index, word in enumerate(words[1:]) if word.isdigit() or word in vocabulary().phrases["ordinals"]
        }
        # But a table's row may give the part in one cell and the quantity in the next.
        heads = {index for index, _ in quantities[:1] if printed[index].istitle() and index not in numbered}
        quantities = [one for one in quantities if one[0] not in after_part - heads]
    return Terms(
        _head_first(quantities, words, head_last),
        frozenset(key for _, key in qualifiers),
        _head_first(parts, words, head_last),
        frozenset(ordinals),
        _other_words(words, used),
    )


def _other_words(words: list[str], used: set[int]) -> frozenset[str]:
    rest = [word for index, word in enumerate(words) if len(word) > 3 and index not in used and word.isalpha()]
    return frozenset(rest) - vocabulary().all_common
