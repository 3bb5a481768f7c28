"""Numbers in working that no formula names: which value, if any, each should have been."""

from __future__ import annotations

from collections.abc import Mapping

from auditor.evidence import named
from auditor.notation.compare import gap, is_miscopied
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num, Op, Sym
from auditor.tracing.ledger import Ledger, before, is_near
from auditor.tracing.linking.doubts import RECENT_VALUES
from auditor.tracing.linking.usage import Usage
from auditor.tracing.model import Input, Step, Value

_SIMILAR = 2.1
"""A ratio. A value left over from before a change is not further off."""
_LINES_ABOVE = 4
_MOST_ORPHANS = 2
"""With more, the line takes its numbers from a figure or a book."""
_CONVERTING = (1000.0, 100.0, 10.0, 60.0, 9.81, 9.8, 25.4, 0.735, 0.746, 1e6)


def converted_again(step: Step, ledger: Ledger) -> Input | None:
    """`T = 5.93 × 1000` just after `T = 59.3 N·m` is that T in another unit."""
    head, line, unit = step.chain.head, step.source.expr, step.result.unit
    if (
        head is None
        or not isinstance(line, Op)
        or line.operator not in "*/"
        or step.source is not step.chain.members[1]
    ):
        return None
    earlier = next(iter(ledger.named(head.name, step.source.where, step.section)), None)
    if earlier is None or not (earlier.unit and unit and is_near(earlier, step.where, step.section)):
        return None
    for number, factor in ((line.left, line.right), (line.right, line.left))[: 1 + (line.operator == "*")]:
        if isinstance(number, Num) and isinstance(factor, Num) and factor.value in _CONVERTING:
            by = factor.value if line.operator == "*" else 1 / factor.value
            converts = any(gap(by, exact) < 1 for exact in earlier.unit.factors_to(unit))
            if converts and not earlier.one_of_many and gap(number.value, earlier.amount) > ledger.tolerance:
                same_section = named(same_section=earlier.section is step.section)
                return Input(
                    number, earlier, 1.0, head, ("not_its_value", "stated_nearby", *same_section, "converted_again")
                )
    return None


def left_over(step: Step, numbers: Mapping[Num, Sym | None], usage: Usage, ledger: Ledger) -> Input | None:
    """A number with no source, and a value of its size that nothing uses: one may stand where the other belongs.

    `numbers` are those that are linked to no value, each with the symbol that it stands for, if that is known.
    """
    orphans = {
        number.value: number for number in reversed(list(numbers)) if number.value and usage.is_sourceless(number)
    }
    found = [
        doubt for number in orphans.values() if (doubt := _in_place_of(number, numbers[number], step, usage, ledger))
    ]
    return found[0] if len(found) == 1 and len(orphans) <= _MOST_ORPHANS else None


def _in_place_of(number: Num, symbol: Sym | None, step: Step, usage: Usage, ledger: Ledger) -> Input | None:
    recent = [
        value
        for value in before(ledger.values, step.source.where, RECENT_VALUES)
        if value.amount and value.section.problem == step.section.problem and value.section.role == "body"
        if not (value.replaced or value.disputed or value.one_of_many or value.bound or value.where > step.chain.where)
        if (value.unit and number.unit.same(value.unit) if number.unit else not (value.unit and value.unit.is_degrees))
        if not (symbol and value.name) or symbol.name[0].lower() == value.name[0].lower()
        if 1 / _SIMILAR < number.value / abs(value.amount) < _SIMILAR
        and gap(number.value, value.amount) > 3 * ledger.tolerance
        # Where a result is misprinted, the next line may well go on with the right one.
        if value.unrounded is None or gap(number.value, value.unrounded) > ledger.tolerance
    ]
    recent = [value for value in recent if value.number.step == number.step or _leads_into(value, symbol, step)]
    swapped_from = [value for value in recent if is_miscopied(number, value.amount) == "swapped"]
    unused = [value for value in recent if usage.is_dangling(value, step.where[0])]
    candidates = {abs(value.amount): value for value in reversed(swapped_from or unused)}
    if not candidates:
        return None
    value = max(candidates.values(), key=lambda one: (one.origin == "computed", one.where))
    evidence = named(
        no_source=True,
        digits_swapped=swapped_from,
        never_used=usage.is_dangling(value, step.where[0]),
        many_digits=min(map(significant_digits, (number.printed, value.number.printed))) > 3,
        worked_out_before=(value.origin == "computed" or value.name) and is_near(value, step.where, step.section),
        several_fit=len(candidates) > 1,
    )
    return Input(number, value, 1.0, None, evidence)


def _leads_into(value: Value, symbol: Sym | None, step: Step) -> bool:
    """A result under the symbol's own letter, worked out right above, is meant for this step whatever its decimals."""
    just_above = step.where[0] - value.where[0] <= _LINES_ABOVE and value.section is step.section
    return bool(symbol and value.name) and value.origin == "computed" and just_above
