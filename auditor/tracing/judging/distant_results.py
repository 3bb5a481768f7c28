"""Results whose working is not shown: a formula in one place, and its result in a table or a sentence."""

from __future__ import annotations

from itertools import pairwise

from auditor.arithmetic.conversions import judge_conversion
from auditor.notation.compare import gap, is_power_of
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Num
from auditor.statements.comparisons import end_of
from auditor.statements.model import Chain, Member, member_of
from auditor.tracing.ledger import NEAR, Ledger
from auditor.tracing.lookups import Lookups
from auditor.tracing.model import Step, Value
from auditor.vocabulary import vocabulary

# A number is taken for a formula's result only if it could hardly match by chance.
_TELLING_DIGITS = 3
_CLOSE = 0.6
"""In percent."""
_PAIR_REACH = 16
_FINE_DIGITS = 2
_FORMULA_REACH = 4 * NEAR


def from_row_formula(cells: list[Value], lookups: Lookups) -> list[Step]:
    """A formula that most cells of a row follow is that row's, and the others are held to it."""
    steps = [step for cell in cells if (step := from_earlier_formula(cell, lookups))]
    held = [step for step in steps if step.outcome == "holds"]
    if 2 * len(held) <= len(cells) or len(held) < 2:
        return steps
    explained = {step.where for step in steps}
    others = (held_to(cell, held[0].source, lookups, own=True) for cell in cells if cell.where not in explained)
    return steps + [step for step in others if step.outcome != "unchecked"]


def from_earlier_formula(value: Value, lookups: Lookups) -> Step | None:
    """`σ = 25 MPa`, or a cell in the row for σ, is a result if a formula for σ comes to that."""
    line = value.where[0]
    if not value.name or not value.amount or not value.number.step or value.section.role != "body":
        return None
    formulas = [one for one, same in lookups.formulas.for_name(value.name) if same or line - one.where[0] <= 2 * NEAR]
    namesakes = lookups.ledger.named(value.name, value.where, value.section) if formulas else []
    if value.form != "cell" and any(abs(other.amount) == abs(value.amount) for other in namesakes):
        return None
    for formula in (one for one in formulas if value.name not in one.names):
        step = held_to(value, formula, lookups, own=value.form == "cell" and _heads_its_table(formula, value, lookups))
        telling = significant_digits(value.number.printed) >= _TELLING_DIGITS or line - formula.where[0] <= NEAR
        exact = gap(value.amount, step.expected or 0.0) < (_CLOSE if telling else _CLOSE / 100)
        if (step.outcome == "holds" and step.inputs and exact) or (step.outcome != "unchecked" and not step.inherited):
            return step
    return None


def without_working(value: Value, lookups: Lookups) -> Step | None:
    """A new value, finer than a choice, for a symbol that has a formula: a result, though it cannot be borne out."""
    number, words = value.number, vocabulary()
    if not value.name or value.rival or value.listed or value.echo or value.form not in ("equation", "prose", "list"):
        return None
    is_fine = number.upper or (number.step < 1 and significant_digits(number.printed) >= _FINE_DIGITS)
    if not is_fine or not number.step or (value.bound and not number.upper) or value.section.role != "body":
        return None
    formulas = (one for one, same in lookups.formulas.for_name(value.name) if same and value.name not in one.names)
    formula = next(formulas, None)
    if formula is None or value.where[0] - formula.where[0] > _FORMULA_REACH:
        return None
    sections = lookups.ledger.statements.sections
    if sections[formula.where[0]].problem != value.section.problem or words.cue("looked_up").search(value.sentence):
        return None
    step = held_to(value, formula, lookups, own=False)
    return step if step.judgement.reason else step.unchecked("uncertain_values")


def _heads_its_table(formula: Member, cell: Value, lookups: Lookups) -> bool:
    """Whether the formula stands in the cell's own row or column heading."""
    lines = lookups.ledger.statements.document.lines[formula.where[0] : cell.where[0] + 1]
    same_symbol = any(one is formula for one, same in lookups.formulas.for_name(cell.name) if same)
    return same_symbol and len(lines) <= NEAR and all(line.kind == "row" for line in lines)


def held_to(value: Value, formula: Member, lookups: Lookups, own: bool) -> Step:
    number = lookups.ledger.with_its_unit(value)
    target = member_of(number)
    chain = Chain((Member(value.symbol, "", value.where, value.printed), formula, target), value.section)
    return lookups.judge(Step("lookup", chain, formula, target, number, formula, inherited=not own), value.column)


def conversions_in_words(ledger: Ledger) -> list[Step]:
    """Values given again in another unit, as in `25 mm (0.98 in)`. One that differs is another quantity."""
    stated = sorted({*ledger.loose_numbers, *(value.number for value in ledger.values)}, key=lambda one: one.where)
    pairs = [
        (one, other)
        for one, other in pairwise(stated)
        if one.where[0] == other.where[0] and other.where[1] - one.where[2] <= _PAIR_REACH
    ]
    repeats = (value for value in ledger.values if value.origin == "given" and not value.disputed)
    pairs += [(value.original.number, value.number) for value in repeats if value.original]
    steps: dict[Num, Step] = {}
    for one, other in pairs:
        if one.unit and other.unit and other.printed and one.unit.fits(other.unit) and not one.unit.same(other.unit):
            source, target = member_of(one, ""), member_of(other)
            step = Step(
                "conversion", Chain((source, target), ledger.statements.sections[other.where[0]]), source, target, other
            )
            step = step.judged(judge_conversion(step, ledger.tolerance))
            holds = step.outcome == "holds" and step.expected and gap(other.value, step.expected) < 2 * _CLOSE
            if holds or _is_off_by_a_prefix(step, ledger):
                steps.setdefault(other, step)
    return list(steps.values())


def _is_off_by_a_prefix(step: Step, ledger: Ledger) -> bool:
    """In "5400 J, which is 1.5 kWh" the words and the digits both show that it is one quantity."""
    (line, _, start), (same_line, end, _) = step.source.where, step.result.where
    if step.outcome != "fails" or not step.expected or line != same_line or not step.source.number:
        return False
    text = ledger.statements.document.lines[line].text
    between = text[max(start, end_of(step.source.number, text)) : end].strip(" ,(")
    is_named_again = any(vocabulary().cue(name).fullmatch(between) for name in ("outcome", "either"))
    is_telling = significant_digits(step.result.printed.rstrip("0")) >= _FINE_DIGITS
    return is_named_again and is_telling and is_power_of(step.result.value / abs(step.expected), 10, 0.01)
