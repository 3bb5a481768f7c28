"""The results of a formula that is left without one: in the sentences, lists or table that follow it."""

from __future__ import annotations

from auditor.arithmetic.judgement import Judgement
from auditor.arithmetic.readings import converted
from auditor.notation.compare import gap, is_power_of, shows
from auditor.notation.evaluate import evaluate, measures, spread
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Expr, Neg, Num, Sym, numbers, swapped, symbols
from auditor.notation.units import Unit
from auditor.records import frozen, replace
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.model import Chain, Member, member_of
from auditor.statements.outline import Section
from auditor.tracing.judging.open_formulas import OpenFormula, OpenFormulas, cited_in
from auditor.tracing.ledger import after, before
from auditor.tracing.lookups import Lookups, Options, combinations, inputs_from, used_by
from auditor.tracing.model import Step, Value
from auditor.vocabulary import terms_of, vocabulary

# How likely a wrong number may be to fit one of the sets of inputs that are tried: where its symbol or its words say
# that it is this formula's result, and where nothing does.
_CHANCE_IF_NAMED, _CHANCE = 0.1, 0.03
_TELLING_DIGITS = 3
_CLOSE = 0.6
"""In percent."""
_MAX_COMBINATIONS = 36
_BEYOND_LOSSES = 10.0
"""In percent."""
_REMEMBERED = 40
_JUST_AFTER = 3
"""Lines of prose within which a sentence gives the result of the formula above it."""


@frozen()
class _Trial:
    values: dict[str, Value]
    amount: float


class LaterResults:
    def __init__(self, lookups: Lookups) -> None:
        self.lookups, self.ledger = lookups, lookups.ledger
        self.lines = self.ledger.statements.document.lines
        self.formulas = OpenFormulas(lookups.givens)
        self._trials: dict[OpenFormula, tuple[Options, list[_Trial]]] = {}
        self._trials_line = -1

    def step_for(self, number: Num, value: Value | None) -> Step | None:
        """The step that a number is the result of, if it is one."""
        line = number.where[0]
        section = self.ledger.statements.sections[line]
        if not number.value or not number.step or section.role != "body":
            return None
        if value is None and not number.unit and significant_digits(number.printed) < _TELLING_DIGITS:
            return None
        formulas = [one for one in self.formulas.in_reach(line) if one.section.problem == section.problem]
        if not formulas:
            return None
        number = replace(number, unit=value.unit) if value and value.unit is not number.unit else number
        sentence = sentence_before(self.lines[line].text, number.where[1])
        formulas = [one for one in formulas if not value or value.name not in one.formula.names]
        formulas.sort(key=lambda one: not self._is_named(one, number, value))
        for formula in formulas:
            if step := self._verified(formula, number, value, section):
                return step
        listed = (one for one in formulas if self._is_said_to_follow(one, number, value, sentence))
        return next((self._unverified(one, number, value, section, sentence) for one in listed), None)

    def _is_named(self, formula: OpenFormula, number: Num, value: Value | None) -> bool:
        """Whether its symbol is the formula's, perhaps with a case added, or its words name that quantity."""
        if value and value.name and formula.name:
            return value.name.startswith(formula.name) or value.name[:2] == formula.name[:2]
        words = vocabulary()
        if value and (own := terms_of(value.label).quantities):
            return words.family(own[0]) in map(words.family, formula.quantities)
        return bool(number.unit) and any(words.quantities[key].takes(number.unit) for key in formula.quantities)

    def _tried(self, formula: OpenFormula, line: int, section: Section) -> tuple[Options, list[_Trial]]:
        """What it comes to on the values that stand up to the end of a line, the likeliest first."""
        if line != self._trials_line:
            self._trials, self._trials_line = {}, line
        if formula not in self._trials:
            end = (line, len(self.lines[line].text), 0)
            formula.expr = self.lookups.with_products(formula.expr, end, section)
            options = self.lookups.options(formula.expr, end, section)
            chosen = combinations(options, _MAX_COMBINATIONS) if all(options.values()) else []
            amounts = ((values, evaluate(formula.expr, inputs_from(values).values)) for values in chosen)
            self._trials[formula] = options, [_Trial(values, abs(amount)) for values, amount in amounts if amount]
        return self._trials[formula]

    def _verified(self, formula: OpenFormula, number: Num, value: Value | None, section: Section) -> Step | None:
        named = self._is_named(formula, number, value)
        digits = significant_digits(number.printed)
        if digits < _TELLING_DIGITS - named or (value and value.name and formula.name[:1] not in value.name[0]):
            return None
        allowed = (_CHANCE_IF_NAMED if named else _CHANCE) * number.value / number.step
        for trial in self._tried(formula, number.where[0], section)[1][: max(1, int(allowed))]:
            mark = (number.value, frozenset(trial.values.values()))
            is_put_in = any(abs(one.amount) == number.value for one in trial.values.values())
            if is_put_in or mark in formula.used or not (amount := _comes_to(number, formula.expr, trial, named)):
                continue
            has_own_inputs = any(one.where[0] == number.where[0] for one in trial.values.values())
            if not (has_own_inputs and digits <= _TELLING_DIGITS) and self._is_a_repeat(number):
                return None
            formula.used.add(mark)
            judgement = Judgement(number, "holds", amount, formula.expr, amount / trial.amount)
            step = self._answer(formula, number, value, section)
            return replace(step, inputs=used_by(formula.expr, trial.values), judgement=judgement)
        return None

    def _answer(self, formula: OpenFormula, number: Num, value: Value | None, section: Section) -> Step:
        if formula.answered_on is None:
            formula.answered_on = number.where[0]
        self._trials = {}
        head = Member(value.symbol, "", value.where, value.printed) if value and value.name else formula.head
        source, target = replace(formula.formula, expr=formula.formula.expr and formula.expr), member_of(number)
        if value and value.amount < 0:
            target = replace(target, expr=Neg(number))
        chain = Chain((head, source, target), section)
        return Step("lookup", chain, source, target, number, source, inherited=True, certain=False)

    def _is_said_to_follow(self, formula: OpenFormula, number: Num, value: Value | None, sentence: str) -> bool:
        """Whether the report gives it as this formula's result, and not as a given or a repeat."""
        line, words = number.where[0], vocabulary()
        if not self._is_named(formula, number, value) or words.cue("looked_up").search(sentence):
            return False
        if value and (value.origin != "given" or value.listed or value.bound or value.form in ("legend", "cell")):
            return False
        if self._is_a_repeat(number) or (
            value and (terms_of(value.label).qualifiers - formula.terms.qualifiers) & words.marked
        ):
            return False
        if value and value.name and formula.name:
            is_a_case = value.name != formula.name
            return (is_a_case or formula.answered_on is None) and self._gives_results(
                line, formula, sentence, is_a_case
            )
        between = sum(one.kind != "row" and "=" not in one.text for one in self.lines[formula.formula.where[0] : line])
        cited = formula.tag in cited_in(sentence)
        just_after = between < _JUST_AFTER and formula.answered_on in (None, line) and formula.section is self._at(line)
        return (cited or just_after) and bool(words.cue("result").search(sentence)) and self._fits(formula, number)

    def _is_a_repeat(self, number: Num) -> bool:
        is_distinctive = significant_digits(number.printed) > _TELLING_DIGITS
        most = len(self.ledger.values) if is_distinctive else _REMEMBERED
        earlier = [value.number for value in before(self.ledger.values, number.where, most)]
        earlier += before(self.ledger.loose_numbers, number.where, _REMEMBERED)
        return any(
            is_power_of(number.value / one.value, 1000)
            and (not one.unit or not number.unit or one.unit.fits(number.unit))
            for one in earlier
            if one.value
        )

    def _at(self, line: int) -> Section:
        return self.ledger.statements.sections[line]

    def _gives_results(self, line: int, formula: OpenFormula, sentence: str, is_a_case: bool) -> bool:
        """Whether its sentence, or the one that leads into its list, announces results."""
        if formula.section is not self._at(line):
            return False
        above = self.lines[formula.formula.where[0] + 1 : line]
        lead_in = next((one.text for one in reversed(above) if "=" not in one.text), "")
        if vocabulary().cue("result").search(f"{lead_in[-80:]} {sentence}"):
            return True
        return is_a_case and not lead_in and len(above) < _JUST_AFTER

    def _fits(self, formula: OpenFormula, number: Num) -> bool:
        """False where the units of the inputs show that it is another quantity."""
        options = self._tried(formula, number.where[0], formula.section)[0]
        if number.unit is None:
            return bool(formula.terms.quantities)
        likeliest = {name: values[0] for name, values in options.items() if values}
        return not _is_of_another_kind(number.unit, formula.expr, likeliest)

    def _unverified(
        self, formula: OpenFormula, number: Num, value: Value | None, section: Section, sentence: str
    ) -> Step:
        options = self._tried(formula, number.where[0], section)[0]
        missing = dict.fromkeys(one.printed for one in symbols(formula.expr) if options.get(one.name) == [])
        is_its_own = not missing and self._is_its_only_result(formula, number, value, sentence)
        step = self._answer(formula, number, value, section)
        if formula.formula.expr is None:
            return step.unchecked("unread")
        own = formula.expr if is_its_own else self._for_its_case(formula, value)
        if own and formula.formula.relation == "=":
            judged = self.lookups.judge(replace(step, source=replace(step.source, expr=own), inherited=False))
            # A case may have a loss or a factor of its own, unless another case shows that there is none.
            is_plain = (
                is_its_own
                or self._holds_elsewhere(formula, number)
                or gap(number.value, judged.expected or 0.0) > _BEYOND_LOSSES
            )
            if judged.outcome == "fails" and is_plain:
                return judged
        return step.unchecked("no_value", tuple(missing)) if missing else step.unchecked("uncertain_values")

    def _holds_elsewhere(self, formula: OpenFormula, number: Num) -> bool:
        steps = (value.step for value in before(self.ledger.values, number.where, _REMEMBERED) if value.step)
        return any(step.source.where == formula.formula.where and step.outcome == "holds" for step in steps)

    def _for_its_case(self, formula: OpenFormula, value: Value | None) -> Expr | None:
        """The formula for T₂, with n₂ in place of n."""
        if value is None or not formula.name or not value.name.startswith(formula.name):
            return None
        expr, case = formula.expr, value.name.removeprefix(formula.name)
        for symbol in symbols(expr) if case else ():
            for own in self.ledger.named(symbol.name + case, value.where, value.section)[:1]:
                expr = swapped(expr, symbol, Sym(own.name, own.printed, symbol.where))
        return None if expr is formula.expr else expr

    def _is_its_only_result(self, formula: OpenFormula, number: Num, value: Value | None, sentence: str) -> bool:
        """Whether the very next sentence gives one number, under the formula's own words or its number."""
        line, start, end = number.where
        mine = terms_of(value.label if value else "")
        same_words = (
            mine.quantities[:1] == formula.terms.quantities[:1] != () and mine.qualifiers == formula.terms.qualifiers
        )
        reach = range(start - len(sentence), end + len(sentence_after(self.lines[line].text, end)))
        others = (one for one in after(self.ledger.loose_numbers, (line, 0, 0), 0) if one.where[1] in reach)
        return (
            formula.answered_on is None
            and line == formula.formula.where[0] + 1
            and (same_words or formula.tag in cited_in(sentence))
            and not any(one.unit and one.where != number.where for one in others)
        )


def _is_of_another_kind(unit: Unit, formula: Expr, values: dict[str, Value]) -> bool:
    """A formula with a constant of its own, as an empirical one has, may give any unit."""
    if any(number.printed and not number.printed.isdigit() for number in numbers(formula)):
        return False
    found = measures(formula, {name: value.unit for name, value in values.items() if value.unit})
    return bool(found) and not any(one.dimension == mine.dimension for one in found for mine in unit.meanings)


def _comes_to(number: Num, formula: Expr, trial: _Trial, named: bool) -> float | None:
    """The result in the number's unit, if it is that number."""
    near = gap(number.value, trial.amount) < _CLOSE + 100 * number.step / number.value
    if not near and not number.unit:
        return None
    inputs, amounts = inputs_from(trial.values), [trial.amount]
    if number.unit and _is_of_another_kind(number.unit, formula, trial.values):
        return None
    if number.unit and not near:
        in_units = [abs(one) for one in converted(formula, inputs, number.unit)]
        amounts = [100 * trial.amount] if number.unit.text == "%" else in_units
        if named and not all(inputs.units.values()) and is_power_of(number.value / trial.amount, 1000, 0.05):
            amounts += [trial.amount * scale for scale in (1e3, 1e-3, 1e6, 1e-6)]
    for amount in amounts:
        if gap(number.value, amount) <= max(_CLOSE, 50 * number.step / number.value):
            low, high = spread(formula, inputs.values, inputs.ranges) or (trial.amount, trial.amount)
            low, high = sorted(abs(end) * amount / trial.amount for end in (low, high))
            if shows(number, (low * 0.999, high * 1.001)):
                return amount
    return None
