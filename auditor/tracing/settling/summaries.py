"""Finds the value in the body that each value of a conclusion or an abstract is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from auditor.evidence import named
from auditor.notation.compare import gap, is_miscopied
from auditor.notation.lexer import Where
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.notation.units import Unit
from auditor.tracing.identity import MACHINE_WIDE, SAME_QUANTITY, Identity
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Step, Value
from auditor.tracing.settling.agreement import (
    Alike,
    agrees,
    comparable,
    in_unit_of,
    is_far_off,
    is_far_off_and_named_otherwise,
    is_picked_for,
    is_worded_otherwise,
    meant,
    repeated,
)
from auditor.tracing.settling.summary_rows import settle_rows
from auditor.vocabulary import vocabulary

_END_OF_REPORT = (2**31, 0, 0)
_NEXT_SIZE = 20.0
"""In percent."""
_DIGITS_OF_A_RATING, _NEXT_RATING = 2, 2.0
_DAY = 24 * 3600
_MIN_REPEATS = 3
_TELLING_DIGITS = 3
_LINES_OF_AN_INTRODUCTION = 4

Printed = tuple[Unit | None, bool]
"""A number's unit, and whether it is known what the number is."""


def settle_summaries(steps: Sequence[Step], ledger: Ledger) -> None:
    _mark_closing_lists(steps, ledger)
    stated = [value for value in ledger.values if value.sums_up]
    if not stated:
        return
    in_body = _numbers_in_body(ledger)
    first_step = min((step.where for step in steps if step.section.role == "body"), default=_END_OF_REPORT)
    for value in stated:
        if value.origin != "computed" and not value.original and not value.bound:
            # A summary that opens the report is its abstract.
            opens = value.section.role == "abstract" or value.where < first_step
            _settle(value, _END_OF_REPORT if opens else value.where, ledger, in_body.get(abs(value.amount), []))
    settle_rows(stated, ledger)


def _mark_closing_lists(steps: Sequence[Step], ledger: Ledger) -> None:
    """After the last calculation, a list that mostly repeats earlier values is a summary."""
    last = max((step.where for step in steps if step.kind == "numeric"), default=_END_OF_REPORT)
    closing = (value for value in ledger.values if value.where > last and value.section.role == "body")
    for _, group in groupby(closing, key=lambda value: value.section):
        by_symbol = ledger.statements.foreign
        listed = [
            value
            for value in group
            if value.form in ("list", "cell") or (value.form == "equation" and (value.own_label or by_symbol))
        ]
        if not listed or _is_data(listed[0], ledger):
            continue
        repeats = sum(value.original is not None and not value.disputed for value in listed)
        for value in listed if repeats >= max(_MIN_REPEATS, len(listed) / 3) else ():
            if value.name or not value.one_of_many:
                ledger.mark_closing(value)


def _is_data(first: Value, ledger: Ledger) -> bool:
    """Whether a list is introduced as the data of some further work."""
    above = ledger.statements.document.lines[max(first.where[0] - _LINES_OF_AN_INTRODUCTION, 0) : first.where[0]]
    titles = [first.section.title, *(line.text for line in above if line.kind == "heading")]
    return any(vocabulary().cue("data").match(title) for title in titles)


def _settle(value: Value, up_to: Where, ledger: Ledger, same_number: list[Printed]) -> None:
    alike = ledger.alike(value, up_to)
    alike = [(score, other) for score, other in alike if not other.closing]
    ledger.repeat(value, repeated(value, alike, ledger.tolerance) or _in_a_misprinted_unit(value, up_to, ledger))
    if not (value.original or same_number) and (source := _with_digits_swapped(value, ledger)):
        ledger.dispute(value, source, ("differs_from_earlier", "in_summary", "same_quantity"))
    if not alike or value.original:
        return
    earlier = meant(alike)
    evident = _is_evident(ledger.identity(value), ledger.identity(earlier), alike[0][0])
    evident = evident or _is_the_only_one(value, earlier, alike, ledger)
    if ledger.statements.foreign:
        # No words tell the parts apart, so the symbol must have stood for one thing only.
        namesakes = {one.amount for _, one in alike if one.name == value.name and not one.replaced}
        in_summary = {one.amount for one in ledger.values if one.sums_up and one.name == value.name}
        evident = value.name == earlier.name != "" and not is_far_off(value, earlier)
        evident = evident and len(namesakes) == 1 and len(in_summary) <= 1
    if gap(value.amount, in_unit_of(value, earlier)) <= ledger.tolerance:
        ledger.repeat(value, earlier)
    elif is_picked_for(value, earlier, ledger) or _is_bought_for(value, earlier, ledger):
        ledger.choose(value, earlier)
    elif not evident or not comparable(value, earlier, ledger) or _is_found_otherwise(value, earlier):
        return
    elif namesake := _by_its_symbol(value, earlier, up_to, ledger) or _namesake_beside(value, earlier, ledger):
        ledger.repeat(value, namesake)
    else:
        by_symbol = value.name == earlier.name != ""
        mine, theirs = ledger.identity(value), ledger.identity(earlier)
        is_exact = mine.setting.named and bool(mine.qualifiers) and mine.qualifiers == theirs.qualifiers
        is_a_component = earlier.amount < 0 < value.amount
        evidence = named(
            same_symbol=by_symbol,
            same_quantity=not by_symbol,
            number_in_body=_may_be(value, same_number, is_exact=is_exact),
            far_off=not by_symbol and (is_a_component or is_far_off_and_named_otherwise(value, earlier, ledger)),
            other_words=not value.name and value.form != "prose" and is_worded_otherwise(value, earlier, ledger),
        )
        ledger.dispute(value, earlier, ("differs_from_earlier", "in_summary", *evidence))


def _in_a_misprinted_unit(value: Value, up_to: Where, ledger: Ledger) -> Value | None:
    """The body has the same result, with a unit that is a fault of its own."""
    quantity = ledger.identity(value).quantity
    if not quantity or not value.unit or significant_digits(value.number.printed) < _TELLING_DIGITS:
        return None
    results = (
        one for one in ledger.of_kind(quantity, up_to) if one.origin == "computed" and one.amount == value.amount
    )
    return next((one for one in results if one.unit and not one.unit.fits(value.unit)), None)


def _with_digits_swapped(value: Value, ledger: Ledger) -> Value | None:
    """However loose its words, 2.60 is meant for the one result of its kind that is 2.06."""
    if significant_digits(value.number.printed) < _TELLING_DIGITS:
        return None
    quantity = ledger.identity(value).quantity
    results = (one for one in ledger.values if one.origin == "computed" and one.section.role == "body")
    printed_alike = (one for one in results if one.number.step == value.number.step and one.unit == value.unit)
    swapped = (one for one in printed_alike if is_miscopied(value.number, one.amount) == "swapped")
    of_its_kind = (one for one in swapped if quantity and ledger.identity(one).quantity in (quantity, None))
    return next((one for one in of_its_kind if gap(value.amount, one.amount) > ledger.tolerance), None)


def _is_bought_for(value: Value, need: Value, ledger: Ledger) -> bool:
    """A motor's round rating, somewhat above a need for which the body has chosen none."""
    if need.origin != "computed" or need.replaced or significant_digits(value.number.printed) > _DIGITS_OF_A_RATING:
        return False
    mine = ledger.identity(value)
    motors = (one for one in ledger.values if one.where > need.where and one.section.role == "body")
    has_one = any(one.origin != "computed" and ledger.identity(one).quantity == mine.quantity for one in motors)
    is_a_rating = mine.setting.named and mine.setting.subjects[0] == "motor"
    is_a_rating = is_a_rating or (value.origin == "chosen" and mine.quantity in MACHINE_WIDE)
    return is_a_rating and not has_one and 1 < value.amount / (in_unit_of(value, need) or 1) < _NEXT_RATING


def _is_found_otherwise(value: Value, earlier: Value) -> bool:
    """A test or a simulation gives another figure than the calculation, and years of work are not the calendar's."""
    observed = vocabulary().cue("observed")
    if observed.search(value.sentence) and not observed.search(f"{earlier.sentence} {earlier.section.title}"):
        return True
    days = (
        value.unit is not None
        and value.unit.meanings[0].scale >= _DAY
        and vocabulary().quantities["time"].takes(value.unit)
    )
    return days and value.unit != earlier.unit and value.amount > in_unit_of(value, earlier)


def _is_the_only_one(value: Value, earlier: Value, alike: Alike, ledger: Ledger) -> bool:
    """Whatever else a sentence says, "the belt … 1200 mm long" is the one belt length that the body has chosen."""
    mine, theirs = ledger.identity(value), ledger.identity(earlier)
    one_part = mine.setting.named and theirs.setting.named and mine.setting.subjects[:1] == theirs.setting.subjects[:1]
    one_quantity = mine.quantity == theirs.quantity and not (mine.guessed or mine.qualifiers - theirs.qualifiers)
    only = all(other.replaced or other.amount == earlier.amount for _, other in alike)
    close = gap(value.amount, in_unit_of(value, earlier)) < _NEXT_SIZE
    return value.form == "prose" and earlier.origin == "chosen" and one_part and one_quantity and only and close


def _by_its_symbol(value: Value, earlier: Value, up_to: Where, ledger: Ledger) -> Value | None:
    """A subscripted symbol with its own number is a repeat, though words and headings point to another symbol."""
    is_distinctive = len(value.name) > 1 and value.name != earlier.name
    namesakes = ledger.named(value.name, up_to, value.section) if is_distinctive else []
    standing = (one for one in namesakes if one.section.role == "body" and not (one.replaced or one.disputed))
    return next((one for one in standing if agrees(value, one)), None)


def _namesake_beside(value: Value, earlier: Value, ledger: Ledger) -> Value | None:
    """A torque is held against a moment only where no torque under the same heading has its number."""
    quantity = ledger.identity(value).quantity
    if quantity == ledger.identity(earlier).quantity:
        return None
    beside = (one for one in ledger.values if one.section is earlier.section and one.amount == value.amount)
    return next((one for one in beside if ledger.identity(one).quantity == quantity), None)


def _is_evident(mine: Identity, theirs: Identity, likeness: float) -> bool:
    if mine.name and mine.name.lower() == theirs.name.lower():
        return likeness >= SAME_QUANTITY or len(mine.name) > 1
    numbers = {one.name[1:] for one in (mine, theirs) if one.name[1:].isdigit() and one.name[1] != "0"}
    if len(numbers) == 2:  # M3 is not M4; but a 0 may be the o of "outer".
        return False
    if mine.words and theirs.words and mine.words.isdisjoint(theirs.words) and not mine.qualifiers & theirs.qualifiers:
        return False  # A free length is not a solid length.
    if theirs.guessed and mine.qualifiers and not (mine.setting.subjects and theirs.setting.subjects):
        return False
    # A heading on a plate's rivets names the plate too.
    parts = [vocabulary().mates.get(part, part) for one in (mine, theirs) for part in one.setting.subjects[:1]]
    shared = set(mine.setting.subjects) & set(theirs.setting.subjects)
    alike = bool(mine.qualifiers & theirs.qualifiers or mine.words & theirs.words)
    return likeness >= SAME_QUANTITY and not mine.guessed and (len(set(parts)) <= 1 or bool(shared and alike))


def _may_be(value: Value, same_number: list[Printed], *, is_exact: bool) -> bool:
    """Whether the body has this number, and either its words or the summary's are too loose to tell what it is."""
    if value.form == "prose":
        alike = [understood for unit, understood in same_number if _are_one_unit(unit, value.unit)]
        # A label that says which part and which of its kind is as good as a symbol.
        return not all(alike) if is_exact else bool(alike)
    if value.one_of_many or (value.number.value < 10 and value.number.step == 1):
        return False
    if not value.unit:
        is_telling = significant_digits(value.number.printed) >= 3
        return is_telling and any(not understood and (not unit or unit.counts) for unit, understood in same_number)
    return any(unit and unit.same(value.unit) and not understood for unit, understood in same_number)


def _are_one_unit(one: Unit | None, other: Unit | None) -> bool:
    return one.same(other) if one and other else one is other


def _is_understood(value: Value, ledger: Ledger) -> bool:
    """The line before a result is a poor guide to what it is, and several equal digits are a good one."""
    identity = ledger.identity(value)
    by_its_letter = (
        identity.quantity is not None and value.name[:1] in vocabulary().quantities[identity.quantity].letters
    )
    sure = value.own_label or value.legend is not None or by_its_letter
    return identity.quantity is not None and (sure or significant_digits(value.number.printed) < 3)


def _numbers_in_body(ledger: Ledger) -> dict[float, list[Printed]]:
    found: dict[Num, Printed] = {number: (number.unit, False) for number in ledger.loose_numbers}
    found |= {value.number: (value.unit, _is_understood(value, ledger)) for value in ledger.values}
    by_amount = defaultdict(list)
    for number, printed in found.items():
        if ledger.statements.sections[number.where[0]].role == "body":
            by_amount[number.value].append(printed)
    return by_amount
