"""Finds a power or a speed in a summary that the body has nowhere: "a 2.2 kW motor". Its unit says what it is."""

from __future__ import annotations

import math
from collections.abc import Iterator

from auditor.notation.compare import gap
from auditor.notation.tree import Num
from auditor.notation.units import parse_unit
from auditor.statements.chains import sentence_after, sentence_before
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Value
from auditor.vocabulary import terms_of, vocabulary

_UNITS = ("kW", "rpm")
_ROUNDED = 8.0
"""In percent: 1 HP is said for 0.7 kW."""
_ANOTHER_THING = 2.1
"""A ratio. The next size of motor is nearer than this."""
_NO_FACT = ("supposed", "instead", "hedge", "range", "likewise")


def unfounded_figures(ledger: Ledger) -> Iterator[tuple[Num, Value, float]]:
    """Each number, the value of the body that it stands for, and that value in the number's unit."""
    sections, units = ledger.statements.sections, [parse_unit(text) for text in _UNITS]
    settled = {value.number for value in ledger.values if value.original or value.disputed or value.step}
    numbers = {*ledger.loose_numbers, *(value.number for value in ledger.values)}
    telling = [one for one in numbers if one.unit and one.value and any(unit and unit.fits(one.unit) for unit in units)]
    body = [one for one in telling if sections[one.where[0]].role == "body"]
    bare = {one.value for one in numbers if not one.unit and sections[one.where[0]].role == "body"}
    for number in sorted(telling, key=lambda one: one.where):
        if sections[number.where[0]].role not in ("summary", "abstract") or number in settled or number.value in bare:
            continue
        if any(gap(number.value, amount) < _ROUNDED for one in body for amount in _readings_in_unit_of(number, one)):
            continue
        if meant := _meant(number, ledger):
            yield number, meant, _readings_in_unit_of(number, meant.number)[0]


def _readings_in_unit_of(number: Num, other: Num) -> list[float]:
    factors = other.unit.factors_to(number.unit) if other.unit and number.unit else []
    return [amount * factor for amount in (other.value, *(one for one, _ in other.others)) for factor in factors]


def _meant(number: Num, ledger: Ledger) -> Value | None:
    """The nearest value that the body gave or chose for a part that the words beside the number name."""
    line, start, end = number.where
    text = ledger.statements.document.lines[line].text
    leading, words = sentence_before(text, start), vocabulary()
    close_by = " ".join([*leading.split()[-3:], *sentence_after(text, end).split()[:2]])
    if ledger.statements.foreign or any(words.cue(name).search(close_by) for name in _NO_FACT):
        return None
    if words.cue("supposed").search(leading) or words.cue("instead").search(leading):
        return None
    parts = set(terms_of(" ".join(leading.split()[-6:]) + " " + " ".join(text[end:].split()[:3])).parts)

    def distance(value: Value) -> float:
        return abs(math.log(number.value / _readings_in_unit_of(number, value.number)[0]))

    stated = [
        value
        for value in ledger.values
        if value.section.role == "body" and value.origin != "computed" and not (value.one_of_many or value.disputed)
        if value.number.value and _readings_in_unit_of(number, value.number) and not (value.bound or value.replaced)
        if parts & set(terms_of(f"{value.label} {value.sentence}").parts)
    ]
    nearest = min(stated, key=distance, default=None)
    return nearest if nearest and distance(nearest) < math.log(_ANOTHER_THING) else None
