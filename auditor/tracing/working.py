"""Works through the links and values in the report's order, since each rests on what was settled before it."""

from __future__ import annotations

from collections import defaultdict, deque

from auditor.arithmetic import Sums, judge_link
from auditor.arithmetic.judgement import Judgement
from auditor.arithmetic.readings import Inputs
from auditor.notation.compare import gap, shows
from auditor.notation.lexer import Where
from auditor.notation.tree import Num, Op, walk
from auditor.records import replace
from auditor.statements.links import new_numbers
from auditor.statements.model import Chain, Link
from auditor.tracing.formulas import Formulas
from auditor.tracing.judging.distant_results import (
    conversions_in_words,
    from_earlier_formula,
    from_row_formula,
    without_working,
)
from auditor.tracing.judging.later_results import LaterResults
from auditor.tracing.judging.numeric_lines import judge_numeric
from auditor.tracing.judging.rearrangements import is_second_root, rearrangement
from auditor.tracing.judging.stated_roots import StatedRoots
from auditor.tracing.judging.worked_bounds import worked_bounds
from auditor.tracing.ledger import Ledger, after
from auditor.tracing.linking.linker import Linker
from auditor.tracing.lookups import Lookups
from auditor.tracing.model import Step, Value
from auditor.tracing.settling.repeats import Repeats
from auditor.tracing.tables.results import results_in_tables

_EQUATIONS_KEPT = 3
_CONSTANTS_OF_A_FORMULA = 5


def work_through(ledger: Ledger, sums: Sums) -> list[Step]:
    return _Worker(ledger, sums).work()


class _Worker:
    def __init__(self, ledger: Ledger, sums: Sums) -> None:
        self.ledger, self.sums, self.statements = ledger, sums, ledger.statements
        self.formulas = Formulas()
        self.linker, self.lookups = Linker(ledger, self.formulas), Lookups(ledger, self.formulas)
        self.repeats, self.later = Repeats(ledger), LaterResults(self.lookups)
        self.links: dict[Chain, list[Link]] = defaultdict(list)
        for link in self.statements.links:
            self.links[link.chain].append(link)
        self.steps: dict[Chain, list[Step]] = {chain: [] for chain in self.links}
        self.results: set[Where] = set()
        self.tabled: set[Value] = set()
        self.roots = StatedRoots(self.lookups)
        self.echoes: dict[Value, Value] = {}
        """The a of `a = b = 5`, with the b that it repeats."""

    def work(self) -> list[Step]:
        previous: deque[Chain] = deque(maxlen=_EQUATIONS_KEPT)
        unlabelled = (number for number in self.ledger.loose_numbers if not self.ledger.at(number))
        items: list[Chain | Value | Num] = [*self.statements.chains, *self.ledger.values, *unlabelled]
        for item in sorted(items, key=self._turn):
            if isinstance(item, Value):
                self._value(item)
            elif isinstance(item, Num):
                self._later_result(item, None)
            else:
                self._chain(item, previous)
                previous.extendleft([item] if any(member.expr for member in item.members[1:]) else [])
        steps = [step for found in self.steps.values() for step in found]
        steps = results_in_tables(steps, self.lookups)
        self.results.update(step.where for step in steps)
        steps += [step for step in conversions_in_words(self.ledger) if step.where not in self.results]
        bounds = worked_bounds(self.statements.chains, self.lookups)
        steps += [step for step in bounds if step.where not in self.results]
        return sorted(steps, key=lambda step: step.where)

    def _turn(self, item: Chain | Value | Num) -> tuple[Where, bool]:
        """A chain waits for the values that stand between its formula and its numbers."""
        links = self.links.get(item) if isinstance(item, Chain) else None
        return links[0].where if links else item.where, isinstance(item, Value)

    def _value(self, value: Value) -> None:
        if value.column is None:
            unexplained = value.origin == "given" and not value.original and value.where not in self.results
            if unexplained and (found := from_earlier_formula(value, self.lookups)):
                self._add(found)
        elif value not in self.tabled:
            row = [
                cell
                for cell in after(self.ledger.values, value.where, 0)
                if cell.name == value.name and cell.column is not None
            ]
            self.tabled.update(row)
            for step in from_row_formula(row, self.lookups):
                self._add(step)
        if value.origin == "given" and not value.original:
            self._later_result(value.number, value)
        if self._is_unexplained(value) and (root := self.roots.step_for(value)):
            self._add_or_list(root)
        self.repeats.settle(value)
        if not value.original and not value.rival and value in self.echoes:
            self.ledger.repeat(value, self.echoes[value])
        if self._is_unexplained(value) and (unshown := without_working(value, self.lookups)):
            self._add_or_list(unshown)

    def _is_unexplained(self, value: Value) -> bool:
        return value.origin == "given" and not value.original and value.where not in self.results

    def _add_or_list(self, step: Step) -> None:
        """What could not be checked is listed, and its number stays the given that it was."""
        if step.outcome == "unchecked":
            self.steps.setdefault(step.chain, []).insert(0, step)
            self.results.add(step.where)
        else:
            self._add(step)

    def _later_result(self, number: Num, value: Value | None) -> None:
        step = None if number.where in self.results else self.later.step_for(number, value)
        if step:
            self._add_or_list(step)
        if step and step.chain.head and not (value and value.name):
            self.lookups.givens.name_result(step, step.chain.head)

    def _add(self, step: Step) -> None:
        """A step that is found only once the values before it are known."""
        self.steps.setdefault(step.chain, []).insert(0, self.ledger.explain(step))
        self.results.add(step.where)

    def _chain(self, chain: Chain, previous: deque[Chain]) -> None:
        judged: list[Step] = []
        for link in self.links.get(chain, ()):
            judged.append(self._judge(link, judged[-1] if judged else None))
            self.ledger.enter(judged[-1], link)
        steps = self.steps[chain] = [step for step in judged if _is_a_result(step)]
        self.results.update(step.where for step in steps)
        if all(step.kind == "conversion" or step.source is chain.members[0] for step in steps):
            for index, earlier in enumerate(previous):
                derived = rearrangement(earlier, chain, self.ledger)
                # Only the very next line is held to an equation.
                if (
                    derived
                    and self._is_open(derived.result)
                    and (
                        index == 0 or derived.outcome == "holds" or (index == 1 and is_second_root(previous[0], chain))
                    )
                ):
                    self._add(derived if self.steps[earlier] else self.linker.link_premise(derived))
                    break
        self.formulas.note(chain)
        self.later.formulas.note(chain)

    def _is_open(self, number: Num) -> bool:
        """Whether a number is neither explained yet nor a size that is chosen."""
        chosen = number.step >= 1 and any(value.origin == "chosen" for value in self.ledger.at(number))
        return number.where not in self.results and not chosen

    def _judge(self, link: Link, previous: Step | None) -> Step:
        # The link before may have shown how its result, which is this one's source, is meant.
        source = previous.target if previous and previous.target.where == link.source.where else link.source
        value = self.ledger.entry(link.value) if link.value else None
        step = Step(link.kind, link.chain, source, link.target, link.result, link.formula, value)
        self.lookups.givens.name_inputs(step)
        if step.kind == "lookup":
            return self._look_up(step)
        if step.kind == "echo":
            return self._echo(step)
        alone = self.sums[link] if source is link.source else judge_link(step, Inputs(), self.ledger.tolerance)
        if step.kind == "conversion":
            return replace(step.judged(alone), excused=_converts_the_right_result(step, alone, previous))
        step = self.linker.link(step)
        if step.kind == "coefficient":
            return _as_a_coefficient(step.judged(alone))
        return judge_numeric(step, alone, previous, self.ledger)

    def _echo(self, step: Step) -> Step:
        """`a = b = 5` only repeats b, and is a step only where it is the first to print b, or converts it."""
        repeated = self.lookups.echoed_by(step)
        if repeated and (not repeated.value.number.printed or repeated.factor != 1):
            judgement = Judgement(step.result, "holds", step.result.value, step.result)
            return replace(step, inputs=(repeated,), judgement=judgement)
        if repeated and step.value:
            self.echoes[step.value] = repeated.value
        return step

    def _look_up(self, step: Step) -> Step:
        """Its line may have numbers for some symbols of its formula, and be left with the rest."""
        if step.formula is step.source:
            return self.lookups.judge(step)
        linked = self.linker.link(step)
        found = self.lookups.judge(replace(linked, inputs=()))
        return replace(found, inputs=(*found.inputs, *(one for one in linked.inputs if one.symbol)))


def _converts_the_right_result(step: Step, judgement: Judgement, previous: Step | None) -> bool:
    """`2 × 600 = 1500 N = 1.2 kN` has one fault."""
    if judgement.outcome != "fails" or previous is None or previous.outcome != "fails" or not previous.expected:
        return False
    right = previous.expected * judgement.scale
    return previous.target is step.source and shows(step.result, (right * 0.998, right * 1.002))


def _as_a_coefficient(step: Step) -> Step:
    """Two formulas in a row may be for two systems of units; numbers that were put in are to be worked out."""
    on_one_line = step.source.where[0] == step.target.where[0]
    worked = step.inputs or on_one_line or (step.formula and step.formula is not step.source)
    worked = worked or len(step.source.printed_numbers) > _CONSTANTS_OF_A_FORMULA
    nodes = walk(step.target.expr) if step.target.expr else []
    exponents = {node.right for node in nodes if isinstance(node, Op) and node.operator == "^"}
    if step.outcome == "fails" and (not worked or len(set(new_numbers(step.source, step.target)) - exponents) > 1):
        return step.unchecked("rearranged")
    return step


def _is_a_result(step: Step) -> bool:
    """An equation to be solved, or an identity, is no step that went unchecked."""
    if step.kind == "lookup" and step.source is step.chain.members[0] and step.source.expr:
        return step.outcome == "holds" and gap(step.result.value, step.expected or 0.0) < 1
    if step.outcome != "unchecked":
        return bool(step.target.number or not step.excused or any(one.doubt for one in step.inputs))
    return step.kind not in ("coefficient", "echo") and not (step.kind == "numeric" and step.source.number)
