"""Comparisons made in words: "46 000 hours exceeds the 50 000 required", "the stress is below the allowable"."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Literal

import regex

from auditor.notation.lexer import Where
from auditor.notation.tree import Num, Sym
from auditor.records import frozen
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.model import Statements
from auditor.vocabulary import terms_of, vocabulary

Relation = Literal["less", "greater", "meets", "within"]

_RELATIONS: tuple[Relation, ...] = ("less", "greater", "meets", "within")
_MAX_WORDS_TO_A_NUMBER = 10
_WORKED_ON = regex.compile(r" ?(?:[×*·+]|[x/] ?[\d(]|\^)")
_WORKED_INTO = regex.compile(r"(?:[×*·+/^]|\d ?x| x) ?$")
_SIGN = regex.compile(r"[<>≤≥]")


@frozen()
class Operand:
    words: str
    number: Num | None = None


@frozen()
class Comparison:
    subject: Operand
    relation: Relation
    standard: Operand
    upper_end: Num | None
    """Where the standard is a range."""
    denied: bool
    concluded: bool
    """Whether its sentence draws a conclusion from it."""
    where: Where


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    words = vocabulary()
    tying = words.alternatives("linking", "negation", "referring")
    ending = words.alternatives("finding", "difference", "joining")
    sources = {
        "relation": rf"\b{words.alternatives(*_RELATIONS)}\b",
        "after_a_relation": rf"\b{words.alternatives(*_RELATIONS)} (?:\w+ )?$",
        "tie": rf"(?:[\s,(→:-]|\b{tying}\b)*$",
        "opening": rf"; |: (?=\D)|, (?=\D)|\b{words.alternatives('joining', 'finding')}\b",
        "closing": rf";|, (?!\d|\S+ ?=|{words.alternatives('namely')}\b)|\b{ending}\b",
        "circumstance": rf"\b{words.alternatives('circumstance')} (?:\S+ ?= ?)?$",
        "rated": rf"\b{words.alternatives('rated')} $",
        "share_of": rf" ?(?:{words.alternatives('multiple')}\b|(?<=%) ?{words.alternatives('share_of')}\b)",
    }
    return {name: re.compile("(?i)" + source) for name, source in sources.items()}


def numbers_by_line(statements: Statements) -> dict[int, list[Num]]:
    """The numbers that stand by themselves, in words or as one side of an equation."""
    members = (member for chain in statements.chains for member in chain.members)
    in_chains = (number for member in members for number in (member.number, *member.range_ends) if number)
    found = defaultdict(list)
    for number in sorted({*statements.loose_numbers, *in_chains}, key=lambda number: number.where):
        found[number.where[0]].append(number)
    return found


def end_of(number: Num, text: str) -> int:
    """Where a number ends, with its unit."""
    unit = number.unit.text if number.unit else ""
    rest = text[number.where[2] :]
    if not unit or rest[:1] in ",;)":
        return number.where[2]
    found = regex.match(r" ?\(?[^\s,;()]*[^\s,;.()]", rest)
    is_unit = found and found[0].strip(" (")[:1].lower() == unit[:1].lower()
    return number.where[2] + (found.end() if found and is_unit else 0)


def is_a_range(text: str, low: Num, high: Num) -> bool:
    joined = text[end_of(low, text) : high.where[1]].strip()
    return low.value < high.value and (joined in ("-", "÷", "~") or bool(vocabulary().cue("up_to").fullmatch(joined)))


def spelt_out(statements: Statements) -> Iterator[tuple[tuple[Sym, Num], tuple[Sym, Num]]]:
    """`τ < τa`, followed at once by `2 < 5`: each symbol with its number."""
    members = [member for chain in statements.chains for member in chain.members]
    for at, (one, other, first, second) in enumerate(zip(members, members[1:], members[2:], members[3:], strict=False)):
        if not (one.symbol and other.symbol and first.number and second.number and _SIGN.match(other.relation)):
            continue
        alike = (other.relation in "<≤") == (second.relation in "<≤") and _SIGN.match(second.relation)
        alone = one.relation == "" and first.relation in ("", "→") and first.where[0] - other.where[0] <= 1
        if alike and alone and all(later.relation == "" for later in members[at + 4 : at + 5]):
            yield (one.symbol, first.number), (other.symbol, second.number)


def compared_in_words(statements: Statements, numbers: dict[int, list[Num]]) -> Iterator[Comparison]:
    for index, line in enumerate(statements.document.lines):
        if statements.sections[index].role != "aside" and line.kind == "text":
            for found in _patterns()["relation"].finditer(line.text):
                if comparison := _comparison(line.text, (index, *found.span()), numbers.get(index, [])):
                    yield comparison


def _comparison(text: str, where: Where, numbers: list[Num]) -> Comparison | None:
    words, (_, start, end) = vocabulary(), where
    before, rest = sentence_before(text, start), sentence_after(text, end)
    if "?" in text[end : end + len(rest) + 2] or _SIGN.search(rest):
        return None
    if words.cue("supposed").search(before + rest) or words.cue("obligation").search(before):
        return None
    relation = next(name for name in _RELATIONS if words.cue(name).fullmatch(text[start:end]))
    tie = _patterns()["tie"].search(before)
    tied = tie[0] if tie else ""
    subject = _subject(text, start - len(before), start - len(tied), numbers)
    standard = _standard(text, end, end + len(rest), numbers)
    # In "above 9 and below 5" the 9 is no subject.
    if standard is None or (subject.number and _patterns()["after_a_relation"].search(text[: subject.number.where[1]])):
        return None
    if words.cue("on_the_page").fullmatch(text[start:end]) and not _opens_with_a_standard(rest):
        return None
    concluded = any(words.cue(name).search(part) for name, part in (("safe", rest), ("finding", before + rest)))
    # "6 mm larger than the shaft" states a difference, and "speeds below 10 m/s" a class.
    is_verb = relation == "meets" or words.cue("surpasses").fullmatch(text[start:end])
    if not (tied.strip(" -") or is_verb or concluded or words.cue("limit").search(subject.words + standard[0].words)):
        return None
    denied = len(words.cue("negation").findall(tied)) == 1
    return Comparison(subject, relation, *standard, denied, concluded, where)


def _opens_with_a_standard(rest: str) -> bool:
    """False where "above" points up the page: "from the 2 kW above we choose 3 kW"."""
    words, opening = vocabulary(), " ".join(rest.split()[:3])
    if words.cue("limit").match(opening):
        return True
    if any(words.cue(name).search(opening) for name in ("chosen", "result")) or rest.lstrip()[:1] in ",:":
        return False
    if _patterns()["relation"].search(opening):
        return False  # "The stresses above are below 50 MPa."
    is_a_quantity = regex.search(r"[\d\p{Greek}]", opening) or terms_of(opening).quantities
    return bool(is_a_quantity or words.cue("limit").search(opening))


def _subject(text: str, start: int, end: int, numbers: list[Num]) -> Operand:
    """The clause before the comparing words, and the number that it ends with."""
    openings = [found.end() for found in _patterns()["opening"].finditer(text, start, end)]
    start = openings[-1] if openings else start
    inside = [number for number in numbers if start <= number.where[1] < end]
    if not inside:
        return Operand(text[start:end])
    number = inside[-1]
    leading, trailing = text[start : number.where[1]], text[end_of(number, text) : end]
    if _WORKED_INTO.search(leading) or _WORKED_ON.match(trailing):
        return Operand("")
    is_a_circumstance = _patterns()["circumstance"].search(leading) and not _patterns()["rated"].search(leading)
    is_its_own = not is_a_circumstance and not _sizes_a_part(leading, number, trailing)
    numbers_a_part = not number.unit and number.printed in terms_of(leading + number.printed).ordinals
    if numbers_a_part and terms_of(" ".join(leading.split()[-1:])).parts:
        return Operand(text[start:end])
    last = is_its_own and not terms_of(trailing).quantities[bool(number.unit) :] and len(trailing.split()) <= 4
    return Operand(text[start:end], number if last else None)


def _sizes_a_part(leading: str, number: Num, trailing: str) -> bool:
    """The 30 mm of "the deflection of the 30 mm shaft"."""
    known = vocabulary().quantities
    named = terms_of(leading + trailing).quantities
    if not named or known[named[0]].size or not known["length"].takes(number.unit):
        return False
    beside = terms_of(" ".join([*leading.split()[-1:], *trailing.split()[:1]]))
    return bool(beside.parts or set(beside.quantities) - {named[0]})


def _standard(text: str, start: int, end: int, numbers: list[Num]) -> tuple[Operand, Num | None] | None:
    """The clause after the comparing words. None where it is a multiple or a sum, which is not worked out here."""
    closing = _patterns()["closing"].search(text, start, end)
    stop = closing.start() if closing else end
    later = [number for number in numbers if start <= number.where[1] < end]
    if vocabulary().cue("multiple").search(text, start, stop):
        return None
    if not later or later[0].where[1] > stop:
        return None if regex.search(r"(?<![\w{])\d", text[start:stop]) else (Operand(text[start:stop]), None)
    number = later[0]
    leading, after = text[start : number.where[1]], end_of(number, text)
    if len(later) > 1 and is_a_range(text, number, later[1]):
        return Operand(leading, number), later[1]
    trailing = text[after:stop]
    if _WORKED_INTO.search(leading) or _WORKED_ON.match(text, after) or _patterns()["share_of"].match(text, after):
        return None
    if len(leading.split()) > _MAX_WORDS_TO_A_NUMBER or _patterns()["circumstance"].search(leading):
        return Operand(leading), None
    if _sizes_a_part(leading, number, trailing):
        return Operand(leading), None
    return Operand(f"{leading} {' '.join(trailing.split()[:3])}", number), None
