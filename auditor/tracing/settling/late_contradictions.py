"""Contradictions that show only once every step is known."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.notation.compare import gap, is_miscopied
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.tracing.identity import MACHINE_WIDE, apart
from auditor.tracing.ledger import NEAR, Ledger, before
from auditor.tracing.linking.doubts import is_misquoted_as
from auditor.tracing.model import Step, Value
from auditor.tracing.settling.agreement import agrees, in_unit_of
from auditor.vocabulary import vocabulary

# A name this long is of one quantity; a shorter one serves for many cases.
_DISTINCTIVE = 3
_FINE = 4
"""Significant digits."""
# In percent. A result left over from an earlier draft is seldom further off.
_LEFT_OVER = 25.0
_WORDS_IN_A_SENTENCE = 8


def find_miscopies(steps: Sequence[Step], ledger: Ledger) -> None:
    """A new value of a symbol is there to be used. One that is not, and is a slip away from the old, repeats it."""
    put_in = {number.value for step in steps if step.source.expr for number in step.source.printed_numbers}
    used = {one.value for step in steps for one in step.inputs}
    wrong = {
        (one.value.name, one.key.value): one.value
        for step in steps
        for one in step.inputs
        if one.doubt and isinstance(one.key, Num) and ledger.identity(one.value).quantity in MACHINE_WIDE
    }
    for value in ledger.values:
        unsettled = value.origin != "computed" and value.name and not value.original and not value.one_of_many
        given = unsettled and value.origin == "given" and value.section.role == "body"
        right = wrong.get((value.name, value.amount)) if given else None
        if right and right.where < value.where and value.unit and right.unit and value.unit.same(right.unit):
            ledger.dispute(value, right, ("differs_from_earlier", "same_symbol", "same_leftover"))
            continue
        if result := _passed_over_for(value, steps, ledger) if value.name and value not in used else None:
            ledger.dispute(value, result, ("differs_from_earlier", "same_symbol", "slip_away"))
        elif unsettled and value.section.role == "body" and not value.disputed:
            earlier = _only_value(value, ledger)
            idle = value.origin == "given" and value not in used and value.number.value not in put_in
            if earlier and idle and _repeats(value, earlier, ledger):
                ledger.dispute(value, earlier, ("differs_from_earlier", "same_symbol", "slip_away"))
            elif earlier and _quotes_a_result(value, earlier, ledger):
                ledger.dispute(value, earlier, ("differs_from_earlier", "same_symbol", "result_without_working"))


def find_second_results(steps: Sequence[Step], ledger: Ledger) -> None:
    """One formula cannot give one quantity two values, unless something in it has changed in between."""
    first: dict[tuple[str, str], Step] = {}
    for step in steps:
        value = step.value
        if step.kind != "lookup" or value is None or len(value.name) < _DISTINCTIVE or step.inherited:
            continue
        earlier = first.setdefault((value.name, step.source.text), step)
        if earlier.value is None or step.outcome != "unchecked" or earlier.section.problem != step.section.problem:
            continue
        inputs = [one for name in step.source.names for one in ledger.named(name, step.where, step.section)]
        unchanged = inputs and all(one.where < earlier.where for one in inputs)
        in_words = any(earlier.where < one.where and one.unit for one in before(ledger.loose_numbers, step.where))
        if unchanged and not in_words and not agrees(value, earlier.value, ledger.tolerance):
            ledger.dispute(value, earlier.value, ("differs_from_earlier", "same_formula"))


def _passed_over_for(value: Value, steps: Sequence[Step], ledger: Ledger) -> Value | None:
    """The result that a value misquotes, where the steps just after it go on with that result."""
    result = next(iter(ledger.named(value.name, value.where, value.section)), None)
    if result is None or value.disputed or not is_misquoted_as(value, result):
        return None
    following = (step for step in steps if 0 <= step.where[0] - value.where[0] <= NEAR and step.where > value.where)
    return result if any(one.value is result and one.symbol for step in following for one in step.inputs) else None


def _only_value(value: Value, ledger: Ledger) -> Value | None:
    namesakes = ledger.named(value.name, value.where, value.section)
    standing = [one for one in namesakes if not one.replaced and not one.disputed and one.name == value.name]
    standing = [one for one in standing if value.unit and one.unit and one.unit.fits(value.unit)]
    sources = [one for one in standing if one.original not in standing]
    return sources[-1] if len({one.amount for one in sources}) == 1 and not sources[-1].one_of_many else None


def _quotes_a_result(value: Value, earlier: Value, ledger: Ledger) -> bool:
    """A sentence gives a result's symbol a number too fine to be a choice, near that result and from no working."""
    words, mine, theirs = vocabulary(), ledger.identity(value), ledger.identity(earlier)
    if earlier.origin != "computed" or len(value.name) < 2 or value.bound or earlier.bound or not value.own_label:
        return False
    alike = not theirs.quantity or words.family(mine.quantity or "") == words.family(theirs.quantity)
    if significant_digits(value.number.printed.rstrip("0")) < _FINE or mine.guessed or not alike:
        return False
    # "The larger reaction, RB = …" picks out a result and makes no other quantity of it.
    added = {key for key in mine.qualifiers - theirs.qualifiers if words.group_of[key] != "extreme"}
    if added or any(words.cue(name).search(value.sentence) for name in ("supposed", "likewise")):
        return False
    told_apart = mine.setting.named or mine.setting.ordinals != theirs.setting.ordinals
    told_apart = told_apart or mine.setting.qualifiers != theirs.setting.qualifiers
    close = ledger.tolerance < gap(value.amount, in_unit_of(value, earlier)) < _LEFT_OVER
    return close and not told_apart and len(value.sentence.split()) >= _WORDS_IN_A_SENTENCE


def _repeats(value: Value, earlier: Value, ledger: Ledger) -> bool:
    words = vocabulary()
    if value.bound or earlier.bound or words.cue("supposed").search(value.sentence):
        return False
    mine, theirs = ledger.identity(value), ledger.identity(earlier)
    slip = is_miscopied(value.number, in_unit_of(value, earlier))
    if slip is None or any(words.group_of[key] in ("extreme", "limit") for key in mine.qualifiers ^ theirs.qualifiers):
        return False
    if slip == "swapped":
        return len(value.name) > 1 or mine.quantity in MACHINE_WIDE or not apart(mine.setting, theirs.setting)
    # One digit apart, many a pair of different values is too.
    named_alike = value.own_label and mine.quantity == theirs.quantity and not mine.guessed
    return named_alike and mine.quantity in (*MACHINE_WIDE, "load") and not mine.setting.named
