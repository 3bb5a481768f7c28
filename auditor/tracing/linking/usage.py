"""Which numbers of a report are used in its working, and which have a source. Both are told by their digits."""

from __future__ import annotations

from collections import defaultdict

from auditor.notation.compare import is_power_of
from auditor.notation.lexer import Where
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.tracing.ledger import NEAR, Ledger, before
from auditor.tracing.model import Value

# Constants and conversion factors, by their first three digits. They need no source.
_CONSTANTS = frozenset(
    {314, 628, 157, 785, 981, 980, 955, 974, 975, 735, 736, 746, 745, 254, 573, 577, 707, 141, 173, 866}
    | {102, 333, 667, 666, 716, 525, 630, 445, 689, 273, 418, 419, 444, 272, 271, 127, 159, 318, 365, 144, 785}
)
_LOOK_AHEAD = 4 * NEAR


def leading_digits(amount: float) -> int:
    """The first three, rounded."""
    return int(f"{abs(amount):.2e}"[:4].replace(".", ""))


def is_given_anew(number: Num, value: Value, ledger: Ledger) -> bool:
    """Whether the words since a value have given its number to another kind of quantity, which may be meant."""
    since = (one for one in before(ledger.loose_numbers, number.where, NEAR) if one.where > value.where)
    return any(one.value == number.value and one.unit and value.unit and not one.unit.fits(value.unit) for one in since)


class Usage:
    def __init__(self, ledger: Ledger) -> None:
        statements = ledger.statements
        self._put_in: dict[int, list[Where]] = defaultdict(list)
        self._named: dict[str, list[Where]] = defaultdict(list)
        for chain in statements.chains:
            for member in (one for one in chain.members if not one.number):
                for number in member.printed_numbers:
                    self._put_in[leading_digits(number.value)].append(number.where)
        for link in statements.links:
            for name in link.source.names:
                self._named[name].append(link.where)
        stated = (
            *ledger.loose_numbers,
            *(value.number for value in ledger.values),
            *(link.result for link in statements.links),
        )
        self._stated: dict[int, list[Num]] = defaultdict(list)
        for number in stated:
            self._stated[leading_digits(number.value)].append(number)

    def is_dangling(self, value: Value, line: int) -> bool:
        """Whether no working, from it to some way past a line, has its digits or its symbol in place of them."""
        digits = leading_digits(value.amount)
        near = (-1, 0, 1) if significant_digits(value.number.printed) > 2 else (0,)
        uses = [self._named.get(value.name, ()), *(self._put_in.get(digits + off, ()) for off in near)]
        return not any(value.where < where and where[0] <= line + _LOOK_AHEAD for places in uses for where in places)

    def is_sourceless(self, number: Num) -> bool:
        """Whether a number of three digits or more is no constant, and is stated nowhere before it."""
        digits = leading_digits(number.value)
        if significant_digits(number.printed) < 3 or digits in _CONSTANTS:
            return False
        alike = (other for off in (-1, 0, 1) for other in self._stated.get(digits + off, ()))
        return not any(
            other.where[0] <= number.where[0] + NEAR // 2 and _has_the_digits(number, other) for other in alike
        )


def _has_the_digits(number: Num, other: Num) -> bool:
    if not other.value:
        return False
    slack = max(number.step / number.value, other.step / other.value if significant_digits(other.printed) > 2 else 0)
    return is_power_of(number.value / other.value, 10, slack * 1.01)
