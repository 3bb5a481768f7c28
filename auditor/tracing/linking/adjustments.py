"""A number that is its symbol's value after a change which the working does not show: shared, factored or rounded."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.evidence import Evidence, named
from auditor.notation.compare import gap, is_power_of
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num, numbers
from auditor.notation.units import silent_factors
from auditor.tracing.ledger import NEAR, Ledger, before
from auditor.tracing.model import Step, Value
from auditor.vocabulary import vocabulary

_SHARES_IN_WORDS = (2.0, 3.0, 4.0)
_LINES_OF_A_LEAD_IN = 3
_SAME = 0.5
"""In percent."""
# In percent: 25 mm to the inch is 1.6 off, and a number of one digit may be further.
_ROUGH, _ROUGHEST = 2.0, 8.0


def adjustments(ledger: Ledger, step: Step, number: Num, current: Value) -> Evidence:
    first = max(current.where[0] + 1, step.where[0] - _LINES_OF_A_LEAD_IN)
    lead_in = " ".join(line.text for line in ledger.statements.document.lines[first : step.where[0] + 1])
    amounts = _adjusted(ledger, step, current, lead_in)
    scales = [factor for factor in silent_factors(current.unit) if is_power_of(factor, 1000)]
    return named(
        adjusted_in_words=any(gap(number.value, amount * scale) < _SAME for amount in amounts for scale in scales),
        roughly_converted=_is_roughly_converted(number, current),
        another_trial=vocabulary().cue("trial").search(lead_in),
    )


def _adjusted(ledger: Ledger, step: Step, current: Value, lead_in: str) -> Iterator[float]:
    """What the value comes to with each factor, share or allowance that is named before the step."""
    amount, words = abs(current.amount), vocabulary()
    factors = [*_SHARES_IN_WORDS] if any(words.cue(name).search(lead_in) for name in ("multiple", "several")) else []
    # A factor that the line shows is not also hidden in one of its numbers.
    shown = {one.value for one in numbers(step.source.expr)} if step.source.expr else set()
    for value in before(ledger.values, step.source.where, NEAR):
        is_at_hand = value.section is step.section and step.where[0] - value.where[0] <= NEAR
        if is_at_hand and not value.unit and value.amount not in shown:
            factors.append(value.amount)
    for other in before(ledger.loose_numbers, step.source.where, NEAR):
        if other.where <= current.where or step.where[0] - other.where[0] > _LINES_OF_A_LEAD_IN:
            continue
        if other.unit is None or other.unit.counts:
            factors.append(other.value)
        elif current.unit and other.unit.same(current.unit):
            # A groove or a wall counts on both sides of a diameter.
            yield from (amount + times * other.value for times in (1, -1, 2, -2))
    for factor in factors:
        if factor > 0 and factor != 1:
            yield from (amount * factor, amount / factor)


def _is_roughly_converted(number: Num, current: Value) -> bool:
    """4 inches are put in as 100 mm, and half a horsepower as 0.4 kW."""
    if number.unit or significant_digits(number.printed.rstrip("0")) > 2:
        return False
    converted = (abs(current.amount) * factor for factor in silent_factors(current.unit) if not is_power_of(factor, 10))
    return any(
        gap(number.value, one) < (_ROUGHEST if abs(number.value - one) <= number.step / 2 else _ROUGH)
        for one in converted
    )
