"""Whether two statements are about one quantity. Symbols are reused, so labels and headings count too."""

from __future__ import annotations

from functools import lru_cache

import regex

from auditor.document import Document
from auditor.notation.names import loose
from auditor.notation.units import Unit
from auditor.records import frozen
from auditor.statements.chains import sentence_before
from auditor.statements.model import Stated
from auditor.statements.outline import Section
from auditor.statements.settings import Setting, setting_of
from auditor.vocabulary import terms_of, vocabulary

_SUBSCRIPT_WORDS = regex.compile(r"(?<=_\{[^{}]*)\p{L}{3,}")

_ENDS_OF_A_DRIVE = frozenset({"input", "output"})
"""They are in different groups, since a gearbox's input stage has an output gear."""

MACHINE_WIDE = ("power", "rotation", "torque")
"""These pass from part to part, so their symbols keep their meaning through a report."""

SAME_SYMBOL, SAME_QUANTITY = 2.0, 1.5
_SAME_PART, _SHARED_QUALIFIER, _LONE_QUALIFIER, _CONTEXT = 1.5, 1.25, 0.75, 2.5


@frozen(eq=False)
class Identity:
    name: str
    quantity: str | None
    guessed: bool
    """Whether the quantity is known only from the symbol's letter."""
    unit: Unit | None
    qualifiers: frozenset[str]
    words: frozenset[str]
    setting: Setting


# Equal identities are one object, so that their likeness is worked out once.
_identity = lru_cache(maxsize=4096)(Identity)


@lru_cache(maxsize=4096)
def identify(name: str, printed: str, label: str, unit: Unit | None, section: Section, topic: str = "") -> Identity:
    """`topic` is the part that the sentence is about, for a label that names none."""
    words = vocabulary()
    terms = terms_of(" ".join([label or printed, *_SUBSCRIPT_WORDS.findall(printed)]))
    if topic and not terms.parts:
        terms = terms._replace(parts=(topic,))
    fitting = [key for key in terms.quantities if unit is None or words.quantities[key].takes(unit)]
    quantity = next(iter(fitting or terms.quantities), None)
    guessed = False
    if not fitting and name and (unit or name[0] in words.quantities["count"].letters):
        by_letter = [key for key, one in words.quantities.items() if name[0] in one.letters and one.takes(unit)]
        quantity, guessed = (by_letter[0], True) if by_letter else (quantity, False)
    by_symbol = words.by_symbol.get(loose(name))
    if by_symbol and (quantity is None or guessed) and words.quantities[by_symbol].takes(unit):
        quantity, guessed = by_symbol, False
    own = frozenset(key for key in terms.qualifiers if words.group_of[key] not in words.part_groups)
    return _identity(loose(name), quantity, guessed, unit, own, terms.words, setting_of(terms, section))


def topic_of(value: Stated, document: Document) -> str:
    """The one part that a sentence has named before a value: "the chain has 116 links and a safety factor of 14"."""
    line = document.lines[value.where[0]]
    parts = terms_of(sentence_before(line.text, value.where[1])).parts if line.kind == "text" else ()
    return parts[0] if len(parts) == 1 else ""


@lru_cache(maxsize=4096)
def conflict(one: frozenset[str], other: frozenset[str]) -> bool:
    group_of = vocabulary().group_of
    shared = {group_of[key] for key in one & other}
    return bool(({group_of[key] for key in one} & {group_of[key] for key in other}) - shared)


def of_other_kinds(one: Setting, other: Setting) -> bool:
    """A shaft and a bolt, say."""
    return _are_other_kinds(one.subjects, other.subjects)


@lru_cache(maxsize=1024)
def _are_other_kinds(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    mine, theirs = ([vocabulary().mates.get(part, part) for part in subjects] for subjects in (one, other))
    return bool(mine and theirs) and mine[0] not in theirs and theirs[0] not in mine


def singled_out(one: Setting, other: Setting, of_a_part: bool = True) -> bool:
    """Whether both name the very same one of several like parts, such as the second gear."""
    mine, theirs = one.qualifiers | one.ordinals, other.qualifiers | other.ordinals
    return bool(mine & theirs) and bool(not of_a_part or (one.subjects and other.subjects)) and not apart(one, other)


@lru_cache(maxsize=16384)
def apart(one: Setting, other: Setting) -> bool:
    """Whether they are said of different parts."""
    mine, theirs = one.qualifiers & _ENDS_OF_A_DRIVE, other.qualifiers & _ENDS_OF_A_DRIVE
    if (mine and theirs and mine.isdisjoint(theirs)) or of_other_kinds(one, other):
        return True
    return conflict(one.qualifiers, other.qualifiers) or bool(
        one.ordinals and other.ordinals and not one.ordinals & other.ordinals
    )


@lru_cache(maxsize=16384)
def closeness(one: Setting, other: Setting, about: str = "") -> float:
    score = 0.0
    if one.subjects and other.subjects:
        mates = vocabulary().mates
        mated = mates.get(one.subjects[0], one.subjects[0]) == mates.get(other.subjects[0], other.subjects[0])
        score += (
            _SAME_PART
            if one.subjects[0] == other.subjects[0]
            else _SAME_PART - 0.25
            if mated and not (one.named and "width" in about)
            else 0.0
        )
    elif one.subjects or other.subjects:
        score -= _LONE_QUALIFIER
    mine, theirs = one.qualifiers | one.ordinals, other.qualifiers | other.ordinals
    score += _SHARED_QUALIFIER * len(mine & theirs) - _LONE_QUALIFIER * len(mine ^ theirs)
    score += _SHARED_QUALIFIER * bool(one.ordinals & other.ordinals)
    return score + _CONTEXT * _overlap(one.context, other.context)


def _overlap(one: frozenset[str], other: frozenset[str]) -> float:
    return len(one & other) / len(one | other) if one and other else 0.0


@lru_cache(maxsize=65536)
def likeness(one: Identity, other: Identity) -> float | None:
    """How much speaks for their being one quantity; None where something rules it out."""
    words = vocabulary()
    if one.unit and other.unit and not one.unit.fits(other.unit):
        return None
    same_symbol = bool(one.name) and one.name == other.name
    score = SAME_SYMBOL * same_symbol
    if (
        one.quantity
        and other.quantity
        and (one.quantity == other.quantity or words.family(one.quantity) == words.family(other.quantity))
    ):
        score += SAME_QUANTITY - 0.5 * (one.quantity != other.quantity) - 0.5 * (one.guessed or other.guessed)
    elif not same_symbol or (one.quantity and other.quantity and not one.guessed and not other.guessed):
        return None
    # The design power is the machine's, whichever part it is named for.
    machine_wide = one.quantity == "power" and "design" in one.qualifiers & other.qualifiers
    if (apart(one.setting, other.setting) and not machine_wide) or conflict(one.qualifiers, other.qualifiers):
        return None
    lone = one.qualifiers ^ other.qualifiers
    if lone & words.marked and not same_symbol:
        return None
    if one.name and other.name and not same_symbol:
        score -= 0.5 if one.name[0] == other.name[0] else 1.0
    score += _SHARED_QUALIFIER * len(one.qualifiers & other.qualifiers) - _LONE_QUALIFIER * len(lone)
    if machine_wide:
        return score
    if one.words and other.words and not one.words & other.words:
        score -= _LONE_QUALIFIER
    return score + _overlap(one.words, other.words) + closeness(one.setting, other.setting, one.quantity or "")
