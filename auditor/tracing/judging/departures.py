"""Numeric lines that do not follow the formula above them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import Values, evaluate
from auditor.notation.numbers import Habits, read_number
from auditor.notation.tree import Call, Expr, Neg, Num, Op, numbers, symbols, walk
from auditor.rulebook.mutations import Slip, mutants
from auditor.statements.model import Member
from auditor.tracing.ledger import Ledger, factor_between
from auditor.tracing.lookups import choices_for
from auditor.tracing.model import Step, Value
from auditor.vocabulary import vocabulary

_UNIT_FACTORS = (1.0, 12.0, 60.0, 9.81, 25.4, 9.549, 57.296, 0.735, 0.746)


_EXACT = 0.06
"""In percent: as far as 3,14 is from π."""
_MATTERS = 0.3
"""In percent."""
_MAX_NODES = 60


class Departure(NamedTuple):
    amount: float
    """What the formula gives."""
    slip: Slip | None = None
    """The one change to the formula that makes it the numeric line."""
    by_convention: bool = False
    """The minus that it turns on may be a direction, which the formula has taken in already."""


def departure(step: Step, ledger: Ledger) -> Departure | None:
    formula, numeric = step.formula, step.source.expr
    if formula is None or formula.expr is None or numeric is None or step.inherited or formula is step.chain.members[0]:
        return None
    # The m of `(z + 2) m` may have been read as a unit, and then the numbers have a factor that the formula lacks.
    if any(one.unit and len(one.unit.text) == 1 and one.unit.text.isalpha() for one in numbers(formula.expr)):
        return None
    shown, absent = _values(step, formula, ledger)
    if explained := _one_slip_away(step, formula, shown, absent):
        return explained
    if signed := _minus_lost(step, formula) or _exponent_turned(step, formula.expr, numeric):
        return signed
    if any(one.symbol for one in step.inputs):
        amount = _departure_in_sign(step) if step.outcome in ("holds", "fails") else None
    else:
        amount = _departure_in_shape(step, formula, numeric, shown) if len(shown) == len(formula.names) else None
    return None if amount is None else Departure(amount)


def _values(step: Step, formula: Member, ledger: Ledger) -> tuple[Values, Values]:
    """The symbols whose values stand in the numeric line, each as a number of its own, and those that are left out."""
    free = _operands(step.source.expr) if step.source.expr else []
    options = {name: choices_for(name, step.where, step.section, ledger) for name in sorted(formula.names)}
    halved = _halved(step.source.expr) if step.source.expr else set()
    shown: dict[Num | str, float] = {}
    for fits in (_is_to_the_digit, _is_in_its_unit, factor_between):
        for name in (name for name in options if name not in shown):
            for value, number in product(options[name], free):
                if fits(number, value):
                    shown[name] = math.copysign(number.value, value.amount)
                    # A radius that is put in as d/2.
                    shown[name] /= 2 if number in halved and name[0] in "rR" and not _halves(formula, name) else 1
                    free.remove(number)
                    break
    absent: Values = {
        name: values[0].amount
        for name, values in options.items()
        if name not in shown and len(values) == 1 and values[0].section is step.section and not values[0].unit
    }
    return shown, absent


def _is_to_the_digit(number: Num, value: Value) -> bool:
    return number.value == abs(value.amount) and _is_in_its_unit(number, value)


def _is_in_its_unit(number: Num, value: Value) -> bool:
    return factor_between(number, value) == 1


def _halved(expr: Expr) -> set[Expr]:
    quotients = (node for node in walk(expr) if isinstance(node, Op) and node.operator == "/")
    return {node.left for node in quotients if isinstance(node.right, Num) and node.right.value == 2}


def _halves(formula: Member, name: str) -> bool:
    halved = _halved(formula.expr) if formula.expr else ()
    return any(symbol.name == name for node in halved for symbol in symbols(node))


def _one_slip_away(step: Step, formula: Member, shown: Values, absent: Values) -> Departure | None:
    """A lost square is a departure even where it is worth a change of units, or stands in a small term."""
    values, numeric = {**shown, **absent}, step.reading
    if step.outcome != "holds" or numeric is None or formula.expr is None or len(values) < len(formula.names):
        return None
    if len(absent) > 1 or any(one.doubt for one in step.inputs) or len(walk(formula.expr)) > _MAX_NODES:
        return None
    theirs = evaluate(numeric, radians=step.radians)
    mine = [evaluate(one, values, radians=step.radians) for one in (formula.expr, *formula.readings)]
    if not theirs or not mine[0] or any(one and gap(theirs, one) <= _MATTERS for one in mine):
        return None
    # Any other number may be a power or a product that was worked out on the way.
    known = {abs(amount) for amount in values.values()} | {number.value for number in numbers(formula.expr)}
    if any(number.value not in known and gap(number.value, math.pi) > _EXACT for number in _operands(numeric)):
        return None
    for slip, mutant in mutants(formula.expr):
        if slip in (("lost",) if absent else ("power", "inverted", "function")):
            amount = evaluate(mutant, shown, radians=step.radians)
            if amount and gap(theirs, amount) <= _EXACT:
                return Departure(mine[0] * step.scale, slip)
    return None


def _operands(expr: Expr) -> list[Num]:
    exponents = {node.right for node in walk(expr) if isinstance(node, Op) and node.operator == "^"}
    return [number for number in numbers(expr) if number.printed and number not in exponents]


def _departure_in_shape(step: Step, formula: Member, numeric: Expr, values: Values) -> float | None:
    """A numeric line of another shape, that has every value of the formula in it, must still come to the same."""
    printed = step.source.printed_numbers
    if formula.expr is None:
        return None
    theirs = [evaluate(reading) for reading in (numeric, *step.source.readings)]
    mine = [evaluate(reading, values) for reading in (formula.expr, *formula.readings)]
    same_calls = _calls(formula.expr) == _calls(numeric)
    if not mine[0] or (same_calls and not theirs[0]):
        return None
    # A whole number that is none of the values may be there to convert units: the 550 of horsepower.
    converting = [
        number.value for number in printed if number.step == 1 and number.value not in map(abs, values.values())
    ]
    if any(
        theirs[0] and gap(theirs[0] * factor**sign, mine[0]) < 0.1
        for factor in converting
        if factor > 10
        for sign in (1, -1)
    ):
        return None
    # A term may be in other units than the rest, or have been worked out: `2 × 18` for `2 (H/10)`.
    tens = [one for one in numbers(formula.expr) if one.value > 1 and is_power_of(one.value, 10)]
    for one in filter(None, [*mine, *(evaluate(formula.expr, {**values, ten: 1.0}) for ten in tens)]):
        for other in filter(None, theirs):
            if gap(other, one) <= 2 or any(
                is_power_of(abs(other / one) * factor**sign, 10, 0.01) for factor in _UNIT_FACTORS for sign in (1, -1)
            ):
                return None
    return mine[0]


def _departure_in_sign(step: Step) -> float | None:
    """Every value is positive and in its place, so a different result is a sign that was changed."""
    formula, numeric = step.formula.expr if step.formula else None, step.reading
    paired = [one for one in step.inputs if one.symbol]
    if step.inherited or step.formula is step.chain.members[0] or formula is None or numeric is None:
        return None
    if any(one.value.amount <= 0 or one.doubt or one.factor != 1 for one in paired) or _minuses(formula) == _minuses(
        numeric
    ):
        return None
    values: dict[Num | str, float] = {
        one.symbol.name: one.key.value for one in paired if one.symbol and isinstance(one.key, Num)
    }
    mine, theirs = evaluate(formula, values), evaluate(numeric)
    if mine and theirs and gap(theirs, mine) > 2 and not is_power_of(abs(theirs / mine), 10, 0.02):
        return mine * step.scale
    return None


def _minus_lost(step: Step, formula: Member) -> Departure | None:
    """A negative value is put in without its sign, or squared without brackets, and the result follows that."""
    paired = [(one.symbol.name, one.key, one) for one in step.inputs if one.symbol and isinstance(one.key, Num)]
    negative = [one for _, _, one in paired if one.value.amount < 0]
    if not negative or step.outcome != "holds" or step.reading is None or formula.expr is None:
        return None
    if any(one.doubt or one.value.one_of_many for _, _, one in paired):
        return None
    sizes: Values = {name: number.value for name, number, _ in paired}
    signed: Values = {name: math.copysign(number.value, one.value.amount) for name, number, one in paired}
    theirs, mine, unsigned = (
        evaluate(expr, values, radians=step.radians)
        for expr, values in ((step.reading, {}), (formula.expr, signed), (formula.expr, sizes))
    )
    if not theirs or not mine or gap(theirs, mine) <= 2:
        return None
    negated = [node.operand for node in walk(step.reading) if isinstance(node, Neg)]
    squared = [node.left for node in negated if isinstance(node, Op) and node.operator == "^"]
    if any(one.key in squared for one in negative):
        return Departure(mine * step.scale, "sign")
    if not unsigned or gap(theirs, unsigned) > _EXACT:
        return None
    # A stress below zero is compression; a force below zero only points the other way.
    stress = vocabulary().quantities["stress"]
    is_a_stress = all(one.value.unit and stress.takes(one.value.unit) for one in negative)
    # In σt − σc the minus of the formula may be that of the compression.
    is_bare = isinstance(formula.expr, Op) and formula.expr.operator == "-"
    return Departure(mine * step.scale, "sign", by_convention=is_bare or not is_a_stress)


def _exponent_turned(step: Step, formula: Expr, numeric: Expr) -> Departure | None:
    """10⁻⁶ has become 10⁶. Any other power of ten may be a change of units."""
    mine, theirs = set(_powers_of_ten(formula)), set(_powers_of_ten(numeric))
    turned = [power for digits, power in mine - theirs if (digits, -power) in theirs - mine and abs(power) > 1]
    if len(turned) != 1 or len(mine) != len(theirs) or step.outcome != "holds" or not step.expected:
        return None
    return Departure(step.expected * 10.0 ** (2 * turned[0]), "sign") if step.scale == 1 else None


def _powers_of_ten(product: Expr, side: int = 1) -> Iterator[tuple[float, int]]:
    """Each factor that is written with a power of ten: its digits, and the power as it would be above the bar."""
    if isinstance(product, Op) and product.operator in "*/":
        yield from _powers_of_ten(product.left, side)
        yield from _powers_of_ten(product.right, side if product.operator == "*" else -side)
    elif isinstance(product, Op) and product.operator == "^" and evaluate(product.left) == 10:
        yield 1.0, side * round(evaluate(product.right) or 0)
    elif isinstance(product, Num) and product.printed and product.value:
        digits = [amount for amount, _ in read_number(product.printed, Habits()) if amount]
        if product.value not in digits and len(digits) == 1:
            yield digits[0] ** side, side * round(math.log10(product.value / digits[0]))


def _minuses(expr: Expr) -> int:
    return sum(isinstance(node, Op) and node.operator == "-" for node in walk(expr))


def _calls(expr: Expr) -> list[str]:
    return sorted(node.function for node in walk(expr) if isinstance(node, Call))
