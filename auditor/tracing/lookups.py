"""Steps with no numeric line: `τ = F/A = 35 MPa`, with F and A given elsewhere."""

from __future__ import annotations

import math
from functools import reduce
from itertools import islice, product

from auditor.arithmetic.plain_results import judge_result
from auditor.arithmetic.readings import Inputs, converted, fitting
from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import Values, evaluate
from auditor.notation.lexer import Where
from auditor.notation.names import name_of
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Num, Op, Sym, numbers, swapped, symbols
from auditor.records import replace
from auditor.statements.outline import Section
from auditor.tracing.formulas import Formulas
from auditor.tracing.ledger import Ledger, factor_between, is_near
from auditor.tracing.model import Input, Step, Value
from auditor.tracing.worded_givens import WordedGivens

Options = dict[str, list[Value]]

_MAX_CHOICES = 4
_MAX_COMBINATIONS = 24
_MAX_DEPTH = 2
_MAX_FACTORS = 3
_PROMISING = 0.012
_CONSTANTS = {"g": 9.81, "e": math.e}
# Units that were left out of a given, or converted on the way, put a result off by such factors.
_CONVERSIONS = (1.0, 12.0, 60.0, 9.81, 25.4, 4.448, 6.895, math.tau, 60 / math.tau, 180 / math.pi)


def inputs_from(chosen: dict[str, Value]) -> Inputs:
    inputs = Inputs({name: value for name, value in _CONSTANTS.items() if name not in chosen})
    for name, value in chosen.items():
        percent = value.unit is not None and value.unit.text == "%"
        inputs.values[name] = amount = value.amount / 100 if percent else value.amount
        inputs.units[name] = None if percent else value.unit
        if value.origin == "computed" or (value.number.step < 1 and significant_digits(value.number.printed) >= 3):
            half = value.number.step / (200 if percent else 2)
            inputs.ranges[name] = (amount - half, amount + half)
    return inputs


def choices_for(name: str, where: Where, section: Section, ledger: Ledger) -> list[Value]:
    """The values that a symbol may have at a place, the likeliest first."""
    earlier = [value for value in ledger.named(name, where, section) if not value.disputed]
    first = [value for value in earlier[:1] if is_near(value, where, section)]
    found = [*first, *ledger.following(name, where), *earlier] or ledger.variants(name, where, section)
    return _distinct([value for value in found if value.where != where])[:_MAX_CHOICES]


def _distinct(values: list[Value]) -> list[Value]:
    first: dict[tuple[object, ...], Value] = {}
    for value in values:
        first.setdefault((value.amount, value.unit, value.column), value)
    return list(first.values())


def combinations(options: Options, most: int) -> list[dict[str, Value]]:
    """One value for each symbol, the likeliest first. Cells of a table are taken a column at a time."""
    columns = sorted(
        {value.column for values in options.values() for value in values if value.one_of_many and value.column}
    )
    by_column = [
        {
            name: next((value for value in values if value.column == column), values[0])
            for name, values in options.items()
        }
        for column in columns
    ]
    ranked = sorted(
        islice(product(*map(enumerate, options.values())), 20 * most), key=lambda one: sum(at for at, _ in one)
    )
    others = (dict(zip(options, (value for _, value in one), strict=True)) for one in ranked)
    unmixed = (one for one in (*by_column, *others) if not _mixes_cases(one, options))
    return list(islice({tuple(one.values()): one for one in unmixed}.values(), most))


def _mixes_cases(chosen: dict[str, Value], options: Options) -> bool:
    """Whether a cell of one case stands beside that of another, though its own case has one too."""
    columns = {value.column for value in chosen.values() if value.one_of_many}
    return len(columns) > 1 and any(
        other.one_of_many and other.column in columns - {value.column}
        for name, value in chosen.items()
        if value.one_of_many
        for other in options[name]
    )


class Lookups:
    def __init__(self, ledger: Ledger, formulas: Formulas) -> None:
        self.ledger, self.formulas, self.givens = ledger, formulas, WordedGivens(ledger)

    def with_products(self, formula: Expr, where: Where, section: Section) -> Expr:
        """`Fs` as F × s, where only its letters have values, and the m of `(z + 2) m` as the module."""
        for number in numbers(formula):
            letter = number.unit.text if number.unit else ""
            if len(letter) == 1 and symbols(formula) and self.ledger.named(letter, where, section):
                factor = Sym(letter, letter, number.where)
                meant = Op("*", replace(number, unit=None), factor) if number.printed else factor
                formula = swapped(formula, number, meant)
        for symbol in symbols(formula):
            letters = symbol.printed
            if (
                not 1 < len(letters) <= _MAX_FACTORS
                or not letters.isalpha()
                or self.ledger.named(letters, where, section)
            ):
                continue
            if all(self.ledger.named(name_of(letter), where, section) for letter in letters):
                factors: list[Expr] = [Sym(name_of(letter), letter, symbol.where) for letter in letters]
                formula = swapped(formula, symbol, reduce(lambda left, right: Op("*", left, right), factors))
        return formula

    def options(self, formula: Expr, where: Where, section: Section, depth: int = 0) -> Options:
        found: Options = {}
        for name in dict.fromkeys(symbol.name for symbol in symbols(formula)):
            values = choices_for(name, where, section, self.ledger)
            # Young's E is not the base of `e^(μθ)`, nor a shear modulus gravity.
            values = [one for one in values if name not in _CONSTANTS or one.name == name]
            in_words = self.givens.results(name, where, section)[:_MAX_CHOICES]
            newer = [one for one in in_words if not values or one.where > values[0].where]
            values = newer + values or self._from_formula(name, where, section, depth)
            if values or name not in _CONSTANTS:
                kindred = [
                    one for one in self.ledger.kindred(name, where, section) if not values or one.name.startswith(name)
                ]
                at_hand = any(is_near(one, where, section) for one in values)
                worded = [] if at_hand else self.givens.candidates(name, where, section)
                found[name] = _distinct(values + kindred[:3] + worded[:3])
        return found

    def _from_formula(self, name: str, where: Where, section: Section, depth: int) -> list[Value]:
        """The value of a symbol that has a formula, and was never worked out."""
        formulas = [member.expr for member, same in self.formulas.for_name(name)[:1] if same and member.expr]
        if not formulas or depth >= _MAX_DEPTH or name in {symbol.name for symbol in symbols(formulas[0])}:
            return []
        options = self.options(formulas[0], where, section, depth + 1)
        if not all(options.values()):
            return []
        amount = evaluate(formulas[0], inputs_from({symbol: values[0] for symbol, values in options.items()}).values)
        return (
            [] if amount is None else [Value(Num(abs(amount), where=where), amount, None, section, "given", "equation")]
        )

    def judge(self, step: Step, column: int | None = None) -> Step:
        formula = step.source.expr
        if formula is None:
            return step.unchecked("unread")
        if (meant := self.with_products(formula, step.result.where, step.section)) is not formula:
            other = self.judge(replace(step, source=replace(step.source, expr=meant, readings=())), column)
            if other.outcome != "unchecked":
                return other
        options = self.options(formula, step.result.where, step.section)
        if not all(options.values()):
            missing = (symbol.printed for symbol in symbols(formula) if options.get(symbol.name) == [])
            return step.unchecked("no_value", tuple(dict.fromkeys(missing)))
        if column is not None:
            options = {
                name: [one for one in found if one.column == column][:1] or found for name, found in options.items()
            }
        # With many values to pick from, a short result would be hit by chance.
        telling = significant_digits(step.result.printed) >= 3
        chosen = combinations(options, _MAX_COMBINATIONS if telling else _MAX_CHOICES)
        tried = [one for one in chosen if (one is chosen[0] and not step.inherited) or _is_promising(step, one)]
        if not tried:
            return step
        values = next((one for one in tried if fitting(step.source, inputs_from(one), step.result)), tried[0])
        inputs = inputs_from(values)
        step = replace(step, certain=False).judged(judge_result(step, inputs, self.ledger.tolerance))
        if step.outcome == "fails" and _read_otherwise(step, formula, values, inputs):
            step = step.judged(judge_result(step, inputs, self.ledger.tolerance))
        if step.outcome == "fails" and not (
            not any(one.number.label for one in values.values())
            and _are_evident(step, options, column)
            and _is_a_slip(step, formula, inputs, column)
        ):
            return step.unchecked("uncertain_values")
        return replace(step, inputs=used_by(formula, values))

    def echoed_by(self, step: Step) -> Input | None:
        """The value of b that `a = b = 5` repeats."""
        symbol = step.source.symbol
        values = self.ledger.named(symbol.name, step.source.where, step.section)[:_MAX_CHOICES] if symbol else []
        found = (
            Input(step.result, value, factor) for value in values if (factor := factor_between(step.result, value))
        )
        return next(found, None)


def used_by(formula: Expr, values: dict[str, Value]) -> tuple[Input, ...]:
    printed = {symbol.name: symbol for symbol in symbols(formula)}
    return tuple(Input(name, value, symbol=printed[name]) for name, value in values.items() if value.number.printed)


def _read_otherwise(step: Step, formula: Expr, values: dict[str, Value], inputs: Inputs) -> bool:
    """Puts in each `153,078` that no sum has settled in the reading that comes nearest to the result."""

    def distance(amounts: Values) -> float:
        ratio = abs((evaluate(formula, amounts) or 0.0) * step.scale / (step.result.value or 1.0))
        return abs(math.log(ratio)) if ratio else math.inf

    changed = False
    for name, value in values.items():
        for other, _ in value.number.others:
            amount = math.copysign(other, value.amount)
            by_its_mark = bool(value.amount) and is_power_of(amount / value.amount, 1000)
            if by_its_mark and distance({**inputs.values, name: amount}) < distance(inputs.values):
                inputs.values[name], changed = amount, True
                inputs.ranges.pop(name, None)
    return changed


def _differ_by_units(ratio: float, slack: float, factors: tuple[float, ...] = _CONVERSIONS) -> bool:
    return any(is_power_of(ratio * factor**sign, 10, slack) for factor in factors for sign in (1, -1))


def _is_promising(step: Step, values: dict[str, Value]) -> bool:
    """A quick look, to spare most combinations the full one."""
    amounts = _CONSTANTS | {name: value.amount for name, value in values.items()}
    found = (evaluate(one, dict(amounts.items())) for one in (step.source.expr, *step.source.readings) if one)
    return any(raw and _differ_by_units(step.result.value / abs(raw), _PROMISING) for raw in found)


def _are_evident(step: Step, options: Options, column: int | None) -> bool:
    """Whether the values are surely those that the writer had in mind."""
    for name, (value, *others) in options.items():
        head = value.step.chain.head if value.step else None
        if (value.name or (head.name if head else "")) != name:
            return False
        if column is not None and value.column == column:
            continue
        if value.one_of_many or value.bound or value.where > step.where:
            return False
        rivals = [other for other in others if other.name == name]
        if any(is_near(one, step.where, step.section) for one in rivals):
            return False
        if not is_near(value, step.where, step.section) and (rivals or len(name) == 1):
            return False
    return not step.inherited and step.source is not step.chain.members[0]


def _holds_on_sizes(step: Step, inputs: Inputs) -> bool:
    """A formula may have taken in the direction of a force that is then given with its minus."""
    negative = [key for key, amount in inputs.values.items() if amount < 0][:_MAX_CHOICES]
    for signs in product((1, -1), repeat=len(negative)) if negative else ():
        turned = {key: sign * inputs.values[key] for key, sign in zip(negative, signs, strict=True)}
        ranges = {key: reach for key, reach in inputs.ranges.items() if key not in turned}
        if fitting(step.source, Inputs(inputs.values | turned, ranges, inputs.units), step.result):
            return True
    return False


def _is_a_slip(step: Step, formula: Expr, inputs: Inputs, column: int | None) -> bool:
    """A result may also differ by units that are not shown, or because the m of 2m is a symbol."""
    raw, result = evaluate(formula, inputs.values), step.result
    if not raw or not result.value or not step.expected or any(number.unit for number in numbers(formula)):
        return False
    if _holds_on_sizes(step, inputs):
        return False
    in_units = column is not None or (
        (result.unit or all(inputs.units.values())) and converted(formula, inputs, result.unit)
    )
    slack = max(0.01, result.step / result.value)
    if _differ_by_units(result.value / abs(raw), slack, (1.0,) if in_units else _CONVERSIONS):
        return False
    # Far off, it is more likely another quantity, unless every unit is known.
    is_alike = 0.2 < result.value / abs(step.expected) < 5
    is_plain = result.unit and all(inputs.units.values()) and significant_digits(result.printed) >= 3
    return gap(result.value, step.expected) > 3 and bool(is_alike or (is_plain and not step.premise))
