"""What excuses a number that is not its symbol's value: it is given in the words, or is that of a like symbol."""

from __future__ import annotations

from auditor.evidence import Evidence, named
from auditor.notation.align import Pair
from auditor.notation.compare import conversion
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.tracing.identity import conflict
from auditor.tracing.ledger import NEAR, Ledger, after, before, is_near
from auditor.tracing.model import Step, Value
from auditor.vocabulary import vocabulary


def _are_telling(*numbers: Num) -> bool:
    return all(significant_digits(number.printed) >= 2 for number in numbers)


class OtherCases:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        # A number that the words once gave for a value stays its stand-in, however far they are left behind.
        self._taken_from_words: set[tuple[Value, float]] = set()

    def excuses(self, step: Step, pair: Pair, current: Value, holder: Value | None) -> Evidence:
        if self._is_given_in_words(step, pair.number, current, holder):
            self._taken_from_words.add((current, pair.number.value))
        return named(
            given_in_words=(current, pair.number.value) in self._taken_from_words,
            kindred_symbol=holder and self._is_kindred(step, pair, current, holder),
        )

    def _is_kindred(self, step: Step, pair: Pair, current: Value, holder: Value) -> bool:
        if (step.formula and holder.name in step.formula.names) or self._is_the_wrong_size(step, current, holder):
            return False
        # T in a formula may stand for T₂, and a formula that was copied may keep the subscripts of its first use.
        mine, theirs = pair.symbol.name.lower(), holder.name.lower()
        head = step.chain.head.name.lower() if step.chain.head else ""
        copied = step.inherited or (len(theirs) > 1 and theirs[-1] == head[-1:] != mine[-1])
        far = not is_near(current, step.source.where, step.section)
        kindred = theirs[:1] == mine[0] and (
            theirs.startswith(mine)
            or copied
            or (far and len(theirs) > 1 and not self._is_singled_out(step, pair, current, holder))
        )
        return (kindred or not holder.name) and (holder.where > current.where or far)

    def _is_the_wrong_size(self, step: Step, current: Value, holder: Value) -> bool:
        """A tangential force acts at the pitch diameter, and not at the tip."""
        words, identity = vocabulary(), self.ledger.identity
        wanted = {words.works_on.get(key) for key in identity(step.value).qualifiers} if step.value else set()
        groups = {words.group_of[key] for key in identity(current).qualifiers & wanted}
        return any(words.group_of[key] in groups and key not in wanted for key in identity(holder).qualifiers)

    def _is_singled_out(self, step: Step, pair: Pair, current: Value, holder: Value) -> bool:
        """Far from its value, n2 may be numbered anew for each stage, but not in a report with only one."""
        mine, theirs = self.ledger.identity(current).qualifiers, self.ledger.identity(holder).qualifiers
        if conflict(mine, theirs):
            return True  # The pitch diameter is not the outer one.
        found_together = current.origin == holder.origin == "computed" and current.section is holder.section
        if found_together and current.name[1:].isupper() and holder.name[1:].isupper():
            return True  # Supports keep their letters: RA is not RB.
        stem = pair.symbol.name[0]
        family = {
            one.name for one in self.ledger.kindred(stem, step.source.where, step.section) if one.name[1:].isdigit()
        }
        return family == {f"{stem}1", f"{stem}2"} and pair.symbol.name == f"{stem}2"

    def _is_given_in_words(self, step: Step, number: Num, current: Value, holder: Value | None) -> bool:
        """Whether the number stands in prose or a table: since the symbol's last value, or with the same unit."""
        for other in before(self.ledger.loose_numbers, step.source.where):
            converted = (
                other.unit is not None
                and (current.unit is None or other.unit.fits(current.unit))
                and conversion(number, other.value, 0.0, other.unit)
                and _are_telling(number, other)
            )
            if (
                (other.value != number.value and not converted)
                or other is current.number
                or step.where[0] - other.where[0] > 4 * NEAR
            ):
                continue
            same_unit = number.unit and other.unit and number.unit.same(other.unit)
            telling = other.unit or not current.unit or significant_digits(other.printed) > 1
            if not telling or (other.where < current.where and not same_unit):
                continue
            value = next((one for one in after(self.ledger.values, other.where, 0) if one.number is other), None)
            if holder and holder.name and holder.where < other.where and other.where[0] == current.where[0]:
                continue  # It only repeats another symbol's value.
            if value is None or not value.name or value.one_of_many:
                return not (value and value.disputed and value.section is not step.section)
        return False
