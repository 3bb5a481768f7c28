"""What speaks for and against a number's being meant as its symbol's value. Symbols are reused, so most are not."""

from __future__ import annotations

import math
from collections import defaultdict

import regex

from auditor.evidence import Evidence, named
from auditor.notation.align import Pair
from auditor.notation.compare import gap, is_miscopied, is_power_of
from auditor.notation.evaluate import measures
from auditor.notation.labels import may_convert
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num, numbers, symbols
from auditor.notation.units import Unit, parse_unit
from auditor.statements.settings import setting_of_section
from auditor.tracing.identity import MACHINE_WIDE, apart, conflict, of_other_kinds, singled_out
from auditor.tracing.ledger import NEAR, Ledger, before, factor_between, is_near
from auditor.tracing.linking.adjustments import adjustments
from auditor.tracing.linking.other_cases import OtherCases
from auditor.tracing.linking.usage import Usage
from auditor.tracing.model import Input, Step, Value
from auditor.vocabulary import vocabulary

RECENT_VALUES = 60
_ROUNDING_UP = 1.2
_NEIGHBOURING_LINES = 3
_FREEZING, _RANKINE = 273.15, 1.8
_GRAVITY = {9.8, 9.81, 10.0}
# A number this many times off a value from further back is of another quantity with the same symbol.
_UNLIKE = 25.0
_WORLDS_APART = 1e5
_REWORKED = 0.3  # In percent: a result may be put in with more digits than it was given with.
_LEFTOVER = 25.0
"""In percent."""
# In percent. Nearer than this, it does no harm to go on with a size as it was computed.
_CHOICE_THAT_MATTERS = 5.0


def likely_factor(number: Num, value: Value) -> float:
    """The change of units that brings a value nearest to the wrong number put in for it."""
    if number.unit and value.unit and (factors := value.unit.factors_to(number.unit)):
        return factors[0]
    if not value.amount or not number.value or not value.unit:
        return 1.0
    ratio = number.value / abs(value.amount)
    return next((factor for factor in (1e3, 1e-3, 1e6, 1e-6) if 0.2 < ratio / factor < 5), 1.0)


def is_misquoted_as(value: Value, result: Value) -> bool:
    """Whether a result is stated again with a slip of the pen. A size near one that was worked out is a choice."""
    is_fine = significant_digits(value.number.printed.rstrip("0")) >= (2 if value.origin == "given" else 4)
    alike = value.unit is not None and value.unit == result.unit and value.number.step == result.number.step
    if not (is_fine and alike) or value.origin == "computed" or result.origin != "computed" or value.bound:
        return False
    shuffled = value.amount != result.amount and sorted(value.number.printed) == sorted(result.number.printed)
    is_a_slip = shuffled or is_miscopied(value.number, result.amount)
    return bool(is_a_slip) and not vocabulary().quantities["length"].takes(value.unit)


def _reach_of(step: Step) -> int:
    """With no heading to say where a part ends, only a value just above is surely of the same one."""
    return 2 * NEAR if step.section.title else NEAR // 2


def _are_listed_together(value: Value, other: Value) -> bool:
    near = abs(value.where[0] - other.where[0]) <= _NEIGHBOURING_LINES and value.section is other.section
    alike = value.unit is not None and value.unit == other.unit and significant_digits(other.number.printed) > 1
    return near and alike and bool(other.name) and other.name[0].lower() != value.name[0].lower()


def _is_on_another_scale(number: Num, value: Value) -> bool:
    """A temperature that is put in as kelvin, Celsius or Rankine."""
    if value.unit is None or not vocabulary().quantities["temperature"].takes(value.unit):
        return False
    kelvin = value.amount * value.unit.meanings[0].scale + value.unit.offset
    return any(abs(number.value - abs(other)) < 1 for other in (kelvin, kelvin - _FREEZING, kelvin * _RANKINE))


def _is_gravity(number: Num, value: Value) -> bool:
    """g may be rounded in one line and not in the next, and `a = 3 g` is not in grams."""
    if value.unit and value.unit.text == "g":
        return any(gap(number.value, value.amount * one) < 1 for one in _GRAVITY)
    return value.name == "g" and {number.value, value.amount} <= _GRAVITY


def _misfits(step: Step, pair: Pair, current: Value) -> bool:
    """The m of `W = m g` is no module: with g beside it, a length gives no force."""
    formula, unit = step.formula.expr if step.formula else None, step.result.unit
    if (
        formula is None
        or unit is None
        or current.unit is None
        or {one.name for one in symbols(formula)} - {pair.symbol.name, "g"}
    ):
        return False
    found = measures(formula, {"g": parse_unit("m/s^2"), pair.symbol.name: current.unit})
    return all(one.value < 10 for one in numbers(formula)) and not unit.fits(Unit("", tuple(found)))


class Doubts:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        stated = [*self.ledger.loose_numbers, *(value.number for value in self.ledger.values)]
        self._stated = {
            number.value for number in stated if self.ledger.statements.sections[number.where[0]].role == "body"
        }
        self.usage = Usage(ledger)
        self._other_cases = OtherCases(ledger)
        self._last_use: dict[Value, int] = {}
        self._used: dict[Value, set[str]] = defaultdict(set)

    def note_uses(self, step: Step) -> None:
        for one in step.inputs:
            if not one.doubt:
                self._used[one.value].add(step.chain.members[0].text)
                self._last_use.update({one.value: step.where[0]} if one.symbol else {})

    def is_stale(self, step: Step, number: Num, used: Value, current: Value) -> bool:
        """Whether it is wrong to go back to an earlier value of a symbol."""
        if used.name != current.name or used.where > current.where:
            return False
        if used.disputed:
            return used.section is not step.section and step.where[0] - used.where[0] > NEAR
        if not self._used[current] and is_misquoted_as(current, used):
            return False
        in_its_legend = (
            current.form == "legend" and step.formula and not step.inherited and current.where > step.formula.where
        )
        if used.rejected or (in_its_legend and step.formula and used.where < step.formula.where):
            return True
        fresh = is_near(current, step.where, step.section) and not current.one_of_many
        unused = fresh and self.usage.is_dangling(current, step.where[0])
        if current.original is used and used.origin == "computed":
            if current.form == "prose" and self.ledger.identity(used).quantity == "power":
                return False  # The load takes the same power, whichever motor is bought for it.
            adopted = bool(self._used[current])
            is_count = self.ledger.identity(current).quantity == "count" or not current.unit
            least = self.ledger.tolerance if adopted and not is_count else _CHOICE_THAT_MATTERS
            # A size that was rounded to something else than the choice is no longer the computed one.
            said_so = adopted or current.form == "prose" or (unused and number.value != used.number.value)
            return current.origin == "chosen" and said_so and gap(number.value, current.amount) > least
        if unused and current.origin != "computed" and current.where[0] > used.where[0] + (used.origin != "computed"):
            return True
        if used.origin != "computed":
            return False
        just_computed = current.step is not None and current.section is step.section and not self._used[current]
        if just_computed and used.section not in step.section.path():
            return True
        # It is the value of another gear or shaft, and this one has its own.
        here = setting_of_section(step.section)
        has_its_own = current.step is not None and singled_out(
            setting_of_section(current.section), here, of_a_part=False
        )
        return has_its_own and apart(setting_of_section(used.section), here)

    def judge(self, step: Step, pair: Pair, current: Value, history: list[Value], stale: Value | None) -> Input | None:
        number = pair.number
        holder = stale or self._holder(step, number, current)
        if self._cannot_tell(number, current):
            return None
        sourceless = holder is None and self._is_sourceless(step, number, current)
        decided = sourceless or (stale is not None and (stale.rejected or current.form == "legend"))
        evidence = (
            "not_its_value",
            *self._standing(step, pair, current, history),
            *named(
                nowhere_else=sourceless,
                digits_swapped=sourceless and is_miscopied(number, current.amount) == "swapped",
                earlier_value=stale,
                its_neighbour=holder and len(history) == 1 and _are_listed_together(current, holder),
                its_other_size=holder and not stale and len(history) == 1 and self._is_other_size(current, holder),
                spelt_otherwise=current.name != pair.symbol.name
                and len(current.name) == 2
                and current.name[0] == pair.symbol.name[0],
                never_used=not holder
                and number.value not in self._stated
                and significant_digits(current.number.printed) > 1
                and self.usage.is_dangling(current, step.where[0]),
                like_symbol=holder and not stale and holder.name[:1] == current.name[:1] != "",
                used_just_before=step.where[0] - self._last_use.get(current, -NEAR) < NEAR and holder,
                misfits_the_formula=not holder and not sourceless and _misfits(step, pair, current),
            ),
            *named(worked_again=not decided and step.chain.members[0].text in self._used[current]),
            *(() if decided else self._other_cases.excuses(step, pair, current, holder)),
            *(() if decided or (holder and holder.name) else adjustments(self.ledger, step, number, current)),
        )
        # A leftover is wrong for whichever part it is put in, and a value just used is this part's.
        if sourceless or "used_just_before" in evidence or {"its_neighbour", "its_other_size"} & set(evidence):
            evidence = tuple(name for name in evidence if name not in ("other_part", "unlike_size"))
        return Input(number, current, likely_factor(number, current), pair.symbol, evidence, holder)

    def _is_other_size(self, current: Value, holder: Value) -> bool:
        """The outer diameter of a sprocket for its pitch diameter, or the small sprocket's for the large one's."""
        mine, theirs = self.ledger.identity(current), self.ledger.identity(holder)
        one_part = (
            bool(mine.setting.subjects)
            and current.section is holder.section
            and not apart(mine.setting, theirs.setting)
        )
        if abs(current.where[0] - holder.where[0]) <= NEAR // 2 and {current.name[1:], holder.name[1:]} == {"1", "2"}:
            return current.name[0] == holder.name[0] and current.origin == holder.origin == "computed"
        return one_part and mine.quantity == theirs.quantity and conflict(mine.qualifiers, theirs.qualifiers)

    def _holder(self, step: Step, number: Num, current: Value) -> Value | None:
        """A recent value, of any name, that is this number."""
        recent = before(self.ledger.values, step.source.where, RECENT_VALUES)
        same = (one for one in recent if gap(number.value, one.amount) < 1 and factor_between(number, one) == 1)
        holder = next(same, None) or self._member_of_family(step, number, current)
        while holder and holder.original and holder.original.name and holder.origin == "given" and not holder.disputed:
            holder = holder.original
        if holder and not holder.name and (holder.unit or current.unit):
            return holder if holder.unit and current.unit and holder.unit.fits(current.unit) else None
        return holder

    def _member_of_family(self, step: Step, number: Num, current: Value) -> Value | None:
        """Far from its own value, P may be short for any P₂ or P₃, however long ago that was worked out."""
        if is_near(current, step.where, step.section) or significant_digits(number.printed) < 2:
            return None
        earlier = before(self.ledger.values, step.source.where, len(self.ledger.values))
        family = (one for one in earlier if one.name != current.name and one.name.startswith(current.name))
        same = (one for one in family if gap(number.value, one.amount) < _REWORKED)
        return next((one for one in same if one.origin == "computed"), None)

    def _is_sourceless(self, step: Step, number: Num, current: Value) -> bool:
        """A number of many digits, not far from the right one, that the report has nowhere else: a leftover."""
        if significant_digits(number.printed) < 3 or number.value in self._stated:
            return False
        if is_miscopied(number, current.amount) == "swapped":
            return True
        mine, here = self.ledger.identity(current).setting, setting_of_section(step.section)
        another_one = apart(mine, here) and not of_other_kinds(mine, here)
        close = gap(number.value, current.amount * likely_factor(number, current)) < _LEFTOVER
        return (
            close
            and current.origin == "computed"
            and (not another_one or self.ledger.identity(current).quantity == "power")
        )

    def _cannot_tell(self, number: Num, current: Value) -> bool:
        if current.one_of_many or not number.value or not current.number.step:
            return True
        if (
            not current.unit
            and not number.unit
            and 1 < current.amount <= 100
            and math.isclose(current.amount, 100 * number.value)
        ):
            return True  # A percentage, given without its sign.
        if _is_on_another_scale(number, current) or _is_gravity(number, current):
            return True
        if current.unrounded is not None and gap(number.value, current.unrounded) <= self.ledger.tolerance:
            return True
        if (
            number.upper
            or current.number.upper
            or (number.label != current.number.label and may_convert(number, current.amount))
        ):
            return True
        if (current.bound and not current.replaced) or (
            number.unit and current.unit and not number.unit.fits(current.unit)
        ):
            return True
        if gap(number.value, current.amount * likely_factor(number, current)) <= self.ledger.tolerance:
            return True
        unsized = current.origin == "computed" and current.number.step < 1 <= number.step and not current.replaced
        return unsized and current.amount - 1 < number.value < _ROUNDING_UP * current.amount

    def _keeps_its_meaning(self, pair: Pair, current: Value) -> bool:
        """For a lone letter with one value, where the number put in is that of nothing in the report."""
        number = pair.number
        if current.origin == "computed" or not current.own_label:
            return False
        if any(one.number.value == number.value and bool(one.unit) == bool(current.unit) for one in self.ledger.values):
            return False
        # A Greek letter is not reused as freely as a Latin one.
        if regex.fullmatch(r"\p{Greek}", pair.symbol.name) and not current.unit:
            return True
        right = current.amount * likely_factor(number, current)
        close = gap(number.value, right) < _LEFTOVER and number.value not in self._stated
        return close and bool(self._used[current] and current.unit)

    def _standing(self, step: Step, pair: Pair, current: Value, history: list[Value]) -> Evidence:
        """What shows that the symbol still has this value here."""
        ratio = pair.number.value / (abs(current.amount) * likely_factor(pair.number, current) or pair.number.value)
        distance = step.where[0] - current.where[0]
        # ρ is a resistivity in one line and a density in the next.
        worlds_apart = not 1 / _WORLDS_APART < ratio < _WORLDS_APART and not is_power_of(ratio, 10, 0.02)
        if worlds_apart or (distance > NEAR and not 1 / _UNLIKE < ratio < _UNLIKE):
            return ("unlike_size",)
        if is_near(current, step.source.where, step.section):
            return named(
                stated_nearby=True,
                same_section=current.section is step.section and distance <= _reach_of(step),
                formula_from_far=step.inherited and step.formula and step.where[0] - step.formula.where[0] > NEAR,
                value_from_words=current.form == "prose" or current.named_by_kind,
            )
        identity, here = self.ledger.identity(current), setting_of_section(step.section)
        amounts = {abs(one.amount) for one in history if not (one.disputed or one.replaced or one.original in history)}
        only = len(amounts) <= 1
        # Each shaft of a gearbox has its own speed and torque.
        roles = [setting.qualifiers | setting.ordinals for setting in (identity.setting, here)]
        another_one = all(roles) and roles[0].isdisjoint(roles[1])
        if only and identity.quantity in MACHINE_WIDE and (identity.quantity == "power" or not another_one):
            return ("machine_wide",)
        if apart(identity.setting, here):
            return ("other_part",)
        same_part = bool(identity.setting.subjects) and identity.setting.subjects[0] in here.subjects
        return named(
            distinctive_symbol=only and (len(pair.symbol.name) > 1 or self._keeps_its_meaning(pair, current)),
            same_part=same_part and (only or current.origin != "given"),
        )
