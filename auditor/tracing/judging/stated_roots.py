"""An unknown that is given straight after its equation: `T = π/16 τ d³`, and then `d = 25.3 mm`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from auditor.arithmetic.equivalence import solved
from auditor.notation.compare import gap
from auditor.notation.numbers import significant_digits
from auditor.statements.model import EQUALITIES, Chain, Member, member_of
from auditor.tracing.lookups import Lookups
from auditor.tracing.model import Step, Value
from auditor.tracing.unread import follows_an_arrow
from auditor.vocabulary import vocabulary

_CHAINS_BACK, _CHAINS_AHEAD = 6, 3
_LINES_BACK, _NEXT_LINES = 8, 2
_TELLING_DIGITS = 3
_CLOSE = 0.6
"""In percent."""


class StatedRoots:
    def __init__(self, lookups: Lookups) -> None:
        self.lookups, self.ledger = lookups, lookups.ledger
        self.chains = self.ledger.statements.chains
        self._index_of = {
            number.where: index
            for index, chain in enumerate(self.chains)
            if chain.head and (number := chain.members[1].number)
        }

    def step_for(self, value: Value) -> Step | None:
        index = self._index_of.get(value.where)
        if index is None or not value.name or not value.amount or value.listed or value.section.role != "body":
            return None
        chain, open_step = self.chains[index], None
        for at in range(index - 1, max(index - _CHAINS_BACK, 0) - 1, -1):
            earlier = self.chains[at]
            if earlier.section is not chain.section or chain.where[0] - earlier.members[-1].where[0] > _LINES_BACK:
                break
            for formula in _solved_for(value.name, earlier):
                step = self._judged(formula, earlier, chain, value)
                announced = self._is_announced(value, at, index)
                if self._is_borne_out(step, value, announced):
                    return step
                open_step = open_step or (step if announced else None)
            another_case = earlier.where[0] == chain.where[0] and earlier.members[1].number
            if not another_case and any(value.name in member.names for member in earlier.members):
                break
        if open_step is None or self._is_a_given(value, open_step, index):
            return None
        if open_step.outcome == "unchecked" or (open_step.outcome == "fails" and not _may_be_a_size(open_step)):
            return open_step
        return open_step.unchecked("uncertain_values")

    def _judged(self, formula: Member, earlier: Chain, chain: Chain, value: Value) -> Step:
        number = self.ledger.with_its_unit(value)
        target = chain.members[1] if chain.members[1].number is number else member_of(number)
        return self.lookups.judge(Step("lookup", chain, formula, target, number, formula, premise=earlier))

    def _is_borne_out(self, step: Step, value: Value, announced: bool) -> bool:
        """A short number may fit by chance, and one that the equation's other values came from fits of course."""
        if step.outcome != "holds" or not step.inputs or any(_rests_on(one.value, value) for one in step.inputs):
            return False
        if significant_digits(value.number.printed) < _TELLING_DIGITS and not announced:
            return False
        return announced or gap(value.amount, step.expected or 0.0) < _CLOSE

    def _is_announced(self, value: Value, at: int, index: int) -> bool:
        """By an arrow, by words such as "we get", or by standing alone right below."""
        chain, earlier = self.chains[index], self.chains[at]
        if vocabulary().cue("looked_up").search(value.sentence) or vocabulary().cue("supposed").search(value.sentence):
            return False
        if _is_said_to_follow(chain):
            return True
        line = earlier.members[-1].where[0]
        just_below = self.chains[index - 1].members[-1].where[0] == line and 0 < chain.where[0] - line <= _NEXT_LINES
        return just_below and not chain.before.strip() and not chain.lead_in and not chain.in_prose

    def _is_a_given(self, value: Value, step: Step, index: int) -> bool:
        """After `σ = F/A`, an `F = 500 N` is data if F has that value already, or more of the equation follows."""
        names = {name for member in step.premise.members for name in member.names} if step.premise else set()
        earlier = self.ledger.named(value.name, value.where, value.section)
        if any(gap(value.amount, one.amount) < _CLOSE for one in earlier):
            return True
        if follows_an_arrow(step.chain) or (step.outcome == "unchecked" and _is_said_to_follow(step.chain)):
            return False
        ahead = (one for one in self.chains[index + 1 : index + 1 + _CHAINS_AHEAD] if one.section is value.section)
        if any(one.head.name in names - {value.name} if one.head else _works_it_out(one, step) for one in ahead):
            return True
        subject = step.premise.head if step.premise else None
        known = self.ledger.named(subject.name, value.where, value.section)[:1] if subject else []
        if not subject or step.outcome != "fails":
            return bool(subject) and not known
        # A formula is solved for a size, or for the cause of what was worked out. A limit is only compared with.
        is_solved = _is_said_to_follow(step.chain) or vocabulary().quantities["length"].takes(value.unit)
        return not is_solved and not any(one.origin == "computed" for one in known)


def _is_said_to_follow(chain: Chain) -> bool:
    return follows_an_arrow(chain) or bool(vocabulary().cue("result").search(chain.before))


def _solved_for(name: str, chain: Chain) -> Iterator[Member]:
    """What an equation gives for a symbol, with the equation as its text. One that was worked out is not open."""
    members = chain.members
    if (chain.head and chain.head.name == name) or (chain.head and any(one.number for one in members)):
        return
    for left, right in pairwise(members):
        names = left.names | right.names
        if left.expr is None or right.expr is None or right.relation not in EQUALITIES:
            continue
        is_open = name in names and len(names) > 1 and not (left.symbol and right.symbol)
        if is_open and (formula := solved((left.expr, right.expr), name)):
            text = f"{left.text} {right.relation} {right.text}"
            yield Member(formula, "", (left if name in left.names else right).where, text)


def _works_it_out(chain: Chain, step: Step) -> bool:
    """Whether a line with no symbol puts the supposed root into the formula, beside its other inputs."""
    subject = step.premise.head if step.premise else None
    wanted = {abs(one.value.amount) for one in step.inputs if not subject or one.key != subject.name}
    return wanted | {step.result.value} <= {number.value for number in chain.members[0].printed_numbers}


def _rests_on(used: Value, value: Value) -> bool:
    inputs = used.step.inputs if used.step else ()
    return any(one.value.name == value.name and one.value.amount == value.amount for one in inputs)


def _may_be_a_size(step: Step) -> bool:
    is_a_size = not step.result.unit or vocabulary().quantities["length"].takes(step.result.unit)
    return is_a_size and step.result.step >= 1 and step.result.value > abs(step.expected or 0.0)
