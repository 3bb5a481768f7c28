"""What each number of a step is: a quantity in a unit, a plain number, or a constant that converts units."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from auditor.arithmetic.readings import Key
from auditor.checks.unit.constants import is_listed, torque_unit_of
from auditor.notation.compare import is_power_of
from auditor.notation.evaluate import evaluate, measures
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import PI, Call, Expr, Num, Op, Sym, numbers, symbols, walk
from auditor.notation.units import NONE, Measure, Unit
from auditor.records import replace
from auditor.tracing.ledger import Ledger, before
from auditor.tracing.linking.usage import is_given_anew
from auditor.tracing.model import Input, Step, Value
from auditor.vocabulary import terms_of, vocabulary

_LARGEST_PLAIN_CONSTANT = 64
_COUNTERS = frozenset("ijnzZ")
_FACTOR_SYMBOLS = ("sf", "fos", "η", "μ", "kt", "cb", "fc")
_RECENT = 12
_JUST_ABOVE = 6
_TELLING_DIGITS = 3


@dataclass(slots=True)
class Worked:
    """A step's working, with the units of its inputs as far as they are known."""

    expr: Expr
    values: dict[Key, float] = field(default_factory=dict)
    units: dict[Key, Unit | None] = field(default_factory=dict)
    names: dict[Key, str] = field(default_factory=dict)
    """The symbol that each input stands for."""
    converters: list[Num] = field(default_factory=list)
    """Constants that are there only to convert units: the 60 of π d n/60."""
    perhaps_converters: list[Num] = field(default_factory=list)
    plain: list[Num] = field(default_factory=list)
    unknown: list[Key] = field(default_factory=list)

    @property
    def carried(self) -> dict[Key, Unit]:
        """Each input's unit, printed beside it or traced."""
        printed: dict[Key, Unit] = {one: one.unit for one in numbers(self.expr) if one.unit and not one.unit.counts}
        return printed | {key: unit for key, unit in self.units.items() if unit}

    @property
    def complete(self) -> bool:
        return not self.unknown and bool(self.carried) and not self._is_empirical()

    @property
    def has_pi(self) -> bool:
        return any(is_pi(node) for node in walk(self.expr))

    def measures(self) -> list[Measure]:
        return measures(self.expr, self.units)

    def _is_empirical(self) -> bool:
        """The 6 of `6 + v` has a unit that is left off."""
        for node in walk(self.expr):
            if isinstance(node, Op) and node.operator in "+-":
                left, right = (
                    {one.dimension for one in measures(side, self.units)} for side in (node.left, node.right)
                )
                if (left == {NONE}) != (right == {NONE}):
                    return True
        return False


def is_pi(node: Expr) -> bool:
    if isinstance(node, Num):
        return not node.unit and any(math.isclose(node.value, math.pi * times, rel_tol=0.001) for times in (0.25, 1, 2))
    return isinstance(node, Sym) and node.name == PI


def working_of(step: Step, ledger: Ledger) -> Worked:
    worked = Worked(step.reading or step.result)
    linked = {one.key: one for one in (*_unpaired(step, ledger), *step.inputs) if one.symbol}
    # In `(28.5 − 26.5)/2 mm` the last unit is that of the whole line.
    if _ends_in_its_unit(step, worked.expr):
        linked = {key: one for key, one in linked.items() if isinstance(key, str)}
        worked.unknown.append(numbers(worked.expr)[-1])
    for key, one in linked.items():
        worked.names[key] = one.symbol.name if one.symbol else ""
        if isinstance(key, str):
            worked.values[key] = one.value.amount
        if isinstance(key, str) or not key.unit:
            worked.units[key] = _as_put_in(one)
            if (one.value.unit is None and not _is_plain_number(one.value)) or _may_fit_by_chance(one, worked.expr):
                worked.unknown.append(key)
    for one in _told_by_digits(step, worked.expr):
        linked[one.key], worked.units[one.key] = one, one.value.unit
    _sort_constants(worked, step, [number for number in _factors(worked.expr) if number not in linked])
    return worked


def _told_by_digits(step: Step, expr: Expr) -> list[Input]:
    """With no formula, the inputs are known if every number is a long one that was given just above, with a unit."""
    found = [
        one
        for one in step.inputs
        if isinstance(one.key, Num) and not (one.key.unit or one.symbol or one.doubt) and one.value.unit
        if one.key.value == one.value.amount and significant_digits(one.key.printed) >= _TELLING_DIGITS
        if step.where[0] - one.value.where[0] <= _JUST_ABOVE
    ]
    return found if step.formula is None and len(found) == len(numbers(expr)) > 1 else []


def _ends_in_its_unit(step: Step, expr: Expr) -> bool:
    *others, last = numbers(expr) or [Num(0.0)]
    if any(number.unit and not number.printed for number in (*others, last)):
        return True
    alone = bool(others) and not any(number.unit for number in others)
    of_its_own = any(one.key is last and one.symbol for one in step.inputs)
    return alone and not of_its_own and bool(last.unit and step.result.unit and last.unit.fits(step.result.unit))


def _may_fit_by_chance(one: Input, expr: Expr) -> bool:
    """14 is 356 mm in inches, but nobody converts a length so as to take it from one in millimetres."""
    number = one.key
    if one.factor == 1 or not isinstance(number, Num):
        return False
    exact = math.isclose(number.value, abs(one.value.amount) * one.factor, rel_tol=1e-6)
    if not exact and significant_digits(number.printed) < _TELLING_DIGITS:
        return True
    return isinstance(expr, Op) and expr.operator in "+-" and number in (expr.left, expr.right)


def _unpaired(step: Step, ledger: Ledger) -> Iterator[Input]:
    """The values of a formula whose numbers are written in another shape: P/n as 3000/(1500/60)."""
    if step.kind != "numeric" or not (step.formula and step.formula.expr and step.reading) or step.inherited:
        return
    paired = {one.symbol.name for one in step.inputs if one.symbol}
    for symbol in symbols(step.formula.expr):
        for value in _values_of(symbol, step, ledger) if symbol.name not in paired else ():
            same = [number for number in numbers(step.reading) if number.printed and number.value == value.amount]
            taken = any(one.key in same and one.symbol for one in step.inputs)
            if len(same) == 1 and not taken and not is_given_anew(same[0], value, ledger):
                yield Input(same[0], value, symbol=symbol)


def _values_of(symbol: Sym, step: Step, ledger: Ledger) -> list[Value]:
    """Its last value. An ω that has none may have been given the last speed as it stands."""
    found = ledger.named(symbol.name, step.where, step.section)
    if not found and symbol.name.startswith("ω"):
        found = [value for value in before(ledger.values, step.where, _RECENT) if value.unit and value.unit.in_radians]
        found = [value for value in found if vocabulary().quantities["speed"].takes(value.unit)]
    return found[:1]


def _factors(expr: Expr) -> Iterator[Num]:
    """The bare numbers that bear on the unit: no exponent, and none inside a function."""
    if isinstance(expr, Num):
        yield from [expr] if expr.printed and not expr.unit else []
    elif isinstance(expr, Op):
        yield from _factors(expr.left)
        yield from _factors(expr.right) if expr.operator != "^" else ()
    elif not isinstance(expr, Sym | Call):
        yield from _factors(expr.operand)


def _sort_constants(worked: Worked, step: Step, bare: list[Num]) -> None:
    formula = step.formula.expr if step.formula else None
    written = {number.value for number in numbers(formula)} if formula else set()
    # Where every symbol has its number, what is left over is a constant, whether or not the formula shows it.
    all_placed = formula is not None and {one.name for one in symbols(formula)} <= set(worked.names.values())
    # Where the result is in the unit of an input there is nothing to convert: n/60 is then a ratio of 60.
    unit = step.result.unit
    may_convert = worked.has_pi or not any(unit and one.text and unit.same(one) for one in worked.carried.values())
    # What stands before a root in a formula that is no textbook's has the units folded into it.
    powers = [evaluate(node.right) or 1 for node in walk(worked.expr) if isinstance(node, Op) and node.operator == "^"]
    root = any(0 < power < 1 for power in powers)
    for number in bare:
        constant = number.value in written or all_placed
        # An odd number in a formula that is no textbook's may be a density or the like.
        usual = number.value in written and (step.match or (number.value if root else 4 * number.value).is_integer())
        if is_pi(number):
            worked.plain.append(number)
        elif constant and (is_listed("converting", number) or (torque_unit_of(number) and 2 not in powers)):
            (worked.converters if may_convert else worked.unknown).append(number)
        elif constant and (is_listed("perhaps_converting", number) or is_power_of(number.value, 10)):
            (worked.plain if number.value == 1 else worked.perhaps_converters).append(number)
        elif usual and number.value <= _LARGEST_PLAIN_CONSTANT:
            worked.plain.append(number)
        else:
            worked.unknown.append(number)


def _as_put_in(one: Input) -> Unit | None:
    """The unit that the number is in: N·mm where 45 N·m is put in as 45000."""
    unit, factor = one.value.unit, one.factor
    # 212,638 repeats 212.6 on one reading of its comma, and is a thousand times that on the other.
    if isinstance(one.key, Num) and one.key.others and one.key.value and one.value.amount and not one.doubt:
        factor *= 1000.0 ** round(math.log(one.key.value / abs(one.value.amount * factor), 1000))
    if unit is None or factor == 1:
        return unit

    def scaled(meanings: tuple[Measure, ...]) -> tuple[Measure, ...]:
        return tuple(meaning._replace(scale=meaning.scale / factor) for meaning in meanings)

    return replace(unit, text="", meanings=scaled(unit.meanings), in_radians=scaled(unit.in_radians))


def _is_plain_number(value: Value) -> bool:
    known = vocabulary().quantities
    if "/" in value.number.label:  # So many cobs a minute are no plain number.
        return False
    if value.name[:1] in _COUNTERS and value.amount.is_integer() and 0 < value.amount <= _LARGEST_PLAIN_CONSTANT:
        return True
    if value.name.casefold().startswith(_FACTOR_SYMBOLS) and 0 < value.amount <= _LARGEST_PLAIN_CONSTANT:
        return True
    return any(known[key].dimensions == {NONE} or key == "factor" for key in terms_of(value.label).quantities[:1])


def is_as_printed(step: Step, worked: Worked) -> bool:
    """Whether the step was judged on the usual reading of each of its numbers."""
    value = evaluate(worked.expr, worked.values)
    return value is not None and math.isclose(abs(value * step.scale), abs(step.expected or 0), rel_tol=0.01)
