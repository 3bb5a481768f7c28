"""Steps made of a table's own numbers, for a total or a column whose working is not shown."""

from __future__ import annotations

from functools import reduce

from auditor.arithmetic.judgement import Judgement, Outcome
from auditor.notation.compare import gap, stands_for
from auditor.notation.evaluate import evaluate, spread
from auditor.notation.names import name_of
from auditor.notation.numbers import significant_digits
from auditor.notation.printing import show
from auditor.notation.tree import Expr, Neg, Num, Op, Sym, numbers
from auditor.records import replace
from auditor.statements.model import Cell, Chain, Member, Title, member_of
from auditor.statements.outline import Section
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Input, Step

_FAR = 10.0
"""In percent. Beyond this gap, the costly look at what rounding allows is spared."""


def signed(cell: Cell) -> Expr | None:
    return Neg(cell.number) if cell.number and cell.negative else cell.number


def added(terms: list[Expr]) -> Expr:
    return reduce(lambda left, right: Op("+", left, right), terms)


def comes_to(expr: Expr, result: Num, scale: float = 1.0, *, least_digits: int = 3) -> Judgement | None:
    """A spreadsheet works on more digits than it prints, so a decimal of `least_digits` may be rounded."""
    printed = [number for number in numbers(expr) if number.printed]
    rounded = [number for number in printed if significant_digits(number.printed) >= least_digits]
    for other_way in (False, True) if any(number.others for number in (*printed, result)) else (False,):
        read = {one: one.others[0] if other_way and one.others else (one.value, one.step) for one in (*printed, result)}
        values: dict[Num | str, float] = {one: read[one][0] for one in printed}
        amount, (value, step) = evaluate(expr, values), read[result]
        if amount is None or (gap(value, amount * scale) > _FAR and abs(value - abs(amount * scale)) > 2 * step):
            continue
        halves = {one: read[one][1] / 2 for one in rounded if read[one][1] < 1}
        reach = spread(expr, values, {one: (values[one] - half, values[one] + half) for one, half in halves.items()})
        if reach and stands_for(value, step, (reach[0] * scale, reach[1] * scale)):
            meant = replace(result, value=value, step=step, others=()) if result.others else result
            return Judgement(meant, "holds", amount * scale, expr, scale)
    return None


def misses(expr: Expr, result: Num, tolerance: float, scale: float = 1.0) -> Judgement:
    amount = (evaluate(expr) or 0.0) * scale
    outcome: Outcome = "close" if gap(result.value, amount) <= tolerance else "fails"
    return Judgement(result, outcome, amount, expr, scale)


def step_of(judgement: Judgement, cell: Cell, title: Title, section: Section, ledger: Ledger) -> Step:
    result, expr = judgement.result, judgement.reading or judgement.result
    operands = [number for number in numbers(expr) if number.printed]
    as_printed = {number.value: number.printed for number in operands}
    text = show(expr, lambda amount: as_printed.get(amount, f"{amount:g}"))
    symbol = Sym(name_of(title.symbol), title.symbol, result.where) if title.symbol else None
    nowhere = (result.where[0], result.where[1], result.where[1])
    source, target = Member(expr, "=", nowhere, text), member_of(result)
    target = replace(target, expr=Neg(result)) if cell.negative and (judgement.expected or 0) < 0 else target
    chain = Chain((Member(symbol, "", nowhere, title.symbol or title.words), source, target), section)
    inputs = tuple(Input(number, value) for number in operands for value in ledger.at(number)[:1])
    return Step("numeric", chain, source, target, result, inputs=inputs, judgement=judgement, certain=False)
