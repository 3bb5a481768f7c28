"""Carries the corrected values through a report, keeping its writer's choices."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import evaluate
from auditor.notation.solve import roots
from auditor.notation.tree import Num
from auditor.records import frozen
from auditor.suspicions.model import Suspicion
from auditor.tracing import Trace
from auditor.tracing.judging.rearrangements import sides_of
from auditor.tracing.model import Claim, Input, Side, Step, Value

Cause = Step | Value | Num
"""A step whose result is wrong, a value wrongly restated, or a number wrongly put in."""

_MISPRINT_ONLY = 0.5
"""In percent."""
_WILD = 30.0


@frozen()
class Corrected:
    amount: float | None
    """None where the chain stops."""
    causes: frozenset[Cause] = frozenset()


def _is_wild(amount: float | None, reported: float) -> bool:
    """A result so far off, and not by a power of ten, shows more to be wrong than can be put right."""
    ratio = abs(amount / reported) if amount and reported else 1.0
    return not 1 / _WILD < ratio < _WILD and not is_power_of(ratio, 10, 0.05)


def _passed_over(one: Input) -> set[Step]:
    """The step whose misprinted result is not what was put in here."""
    step = one.value.step
    if step is None or step.outcome != "fails" or one.doubt or not isinstance(one.key, Num) or not step.expected:
        return set()
    return (
        {step}
        if gap(one.key.value, step.expected * one.factor) < gap(one.key.value, one.value.amount * one.factor)
        else set()
    )


class Recomputation:
    """The design with some faults corrected. Any other slip stays, as the same ratio of its step's result."""

    def __init__(self, trace: Trace, faults: Iterable[Suspicion], items: Sequence[Step | Value] | None = None) -> None:
        """`items` are all that the faults can reach, in reading order; by default the whole report."""
        faults = list(faults)
        self.corrects = frozenset(one.origin for one in faults if one.origin)
        self.rights = {one.step: one.right_result for one in faults if one.step and one.right_result is not None}
        """What a step comes to by the right formula or units, on its printed inputs."""
        self.steps: dict[Step, Corrected] = {}
        self.values: dict[Value, Corrected] = {}
        if items is None:
            everything: list[Step | Value] = [*trace.steps, *trace.ledger.values]
            items = sorted(everything, key=lambda item: (item.where, isinstance(item, Value)))
        self._items = items
        steps = [item for item in items if isinstance(item, Step)]
        self._previous = {later: step for step, later in pairwise(steps) if later.source is step.target}
        self._by_chain = {step.chain: step for step in steps}
        for item in items:
            if isinstance(item, Step):
                self.steps[item] = self._step(item)
            else:
                self.values[item] = self._value(item)

    def reached_by(self, causes: frozenset[Cause]) -> list[Step | Value]:
        """The steps and values that rest on any of these causes."""
        return [
            item
            for item in self._items
            if not causes.isdisjoint((self.steps[item] if isinstance(item, Step) else self.values[item]).causes)
        ]

    def of(self, value: Value) -> Corrected:
        return self.values.get(value) or Corrected(value.amount)

    def _value(self, value: Value) -> Corrected:
        if value.step in self.steps and value.step:
            return self.steps[value.step]
        original = value.original
        if original is None or (
            value.origin == "chosen" and not value.disputed and (original.replaced or original.bound)
        ):
            return Corrected(value.amount)
        if value.disputed and value not in self.corrects:
            return Corrected(value.amount)
        earlier = self.of(original)
        if earlier.amount is None or (not earlier.causes and not value.disputed):
            return Corrected(value.amount if earlier.amount is not None else None, earlier.causes)
        if value.disputed:
            factors = original.unit.factors_to(value.unit) if original.unit and value.unit else []
            return Corrected(earlier.amount * (factors or [1.0])[0], earlier.causes | {value})
        return Corrected(
            value.amount * earlier.amount / original.amount if original.amount else earlier.amount, earlier.causes
        )

    def _step(self, step: Step) -> Corrected:
        reported = step.target.amount if step.target.number else step.result.value
        causes: set[Cause] = set()
        changed: dict[Num | str, float] = {}
        stopped = False
        for one in step.inputs:
            if one.doubt and one.key not in self.corrects and not step.excused:
                continue
            earlier = self.of(one.value)
            causes |= earlier.causes - _passed_over(one) | (
                {one.key} if isinstance(one.key, Num) and one.key in self.corrects else set()
            )
            stopped |= earlier.amount is None
            if earlier.amount is not None and (earlier.causes or one.doubt or isinstance(one.key, str)):
                right = earlier.amount * one.factor
                percent = isinstance(one.key, str) and one.value.unit is not None and one.value.unit.text == "%"
                changed[one.key] = abs(right) if isinstance(one.key, Num) else right / 100 if percent else right
        wrong = step in self.corrects or step in self.rights
        carried = self._carried(step)
        causes |= (carried.causes if carried else set()) | ({step} if wrong else set())
        if not causes:
            return Corrected(reported)
        amount = None if stopped or (carried and carried.amount is None) else self._amount(step, changed, carried)
        if amount is not None and not wrong and step.outcome == "fails" and not step.excused and step.expected:
            amount *= reported / step.expected if step.target.number else 1.0
        if (
            amount is not None
            and step.kind != "equation"
            and step.outcome != "fails"
            and reported * (step.expected or 0) < 0
        ):
            amount = -amount  # The report gives a magnitude, or its own direction.
        if amount is not None and step.excused and gap(reported, amount) < _MISPRINT_ONLY:
            return Corrected(reported)
        return Corrected(None if wrong and _is_wild(amount, reported) else amount, frozenset(causes))

    def _carried(self, step: Step) -> Corrected | None:
        """What comes to a step from the link before it, as the ratio of the right value to the printed one."""
        previous = self._previous.get(step) or (self._by_chain.get(step.premise) if step.premise else None)
        earlier = self.steps.get(previous) if previous else None
        if previous is None or earlier is None or not earlier.causes:
            return None
        if previous.target.number or previous.kind == "coefficient" or previous.kind == "equation":
            printed = previous.target.amount or previous.result.value
        else:
            printed = evaluate(previous.target.expr or previous.result) or 0.0
        return Corrected(earlier.amount / printed if earlier.amount is not None and printed else None, earlier.causes)

    def _amount(self, step: Step, changed: dict[Num | str, float], carried: Corrected | None) -> float | None:
        ratio = carried.amount if carried and carried.amount is not None else 1.0
        if step.kind == "equation":
            return self._root(step, changed, ratio)
        if step.outcome == "unchecked":
            return None
        expr = step.reading or step.source.expr
        if step.kind == "coefficient" and expr:
            unknowns: dict[Num | str, float] = dict.fromkeys(step.source.names, 1.5)
            old, new = evaluate(expr, unknowns), evaluate(expr, unknowns | changed)
            return step.expected * new / old * ratio if step.expected and old and new is not None else None
        if step.kind == "conversion":
            return step.expected * ratio if step.expected is not None else None
        value = evaluate(expr, changed, radians=step.radians) if expr else None
        if value is None or not math.isfinite(value):
            return None
        right = self.rights.get(step, step.departs if step in self.corrects else None)
        mended = right / step.expected if right is not None and step.expected else 1.0
        return value * step.scale * ratio * mended

    def _root(self, step: Step, changed: dict[Num | str, float], ratio: float) -> float | None:
        sign = -1 if step.target.amount < 0 else 1
        if ratio == 1 and not changed and step.expected is not None:
            return sign * step.expected
        old, new = sides_of(step.premise) if step.premise else None, sides_of(step.chain)
        if old is None or new is None or len(unknowns := new[0].names | new[1].names) != 1:
            return None
        if ratio != 1 and step.premise in self._by_chain:
            result = self._by_chain[step.premise].result
            changed = changed | {result: result.value * ratio}
        sides, (unknown,) = [member.expr or step.result for member in (*old, *new)], unknowns
        found = roots(sides[0], sides[1], next(iter((old[0].names | old[1].names) - changed.keys()), unknown), changed)
        answers = roots(sides[2], sides[3], step.result, {unknown: found[0]}) if found else []
        return answers[0] * step.scale * sign if answers else None

    def side(self, side: Side) -> Corrected:
        if side.value is None or not side.value.amount:
            return Corrected(side.amount)
        corrected = self.of(side.value)
        amount = None if corrected.amount is None else corrected.amount * side.amount / side.value.amount
        return Corrected(amount, corrected.causes)

    def overturned(self, claim: Claim) -> tuple[float, float, frozenset[Cause]] | None:
        """The corrected sides of a claim that held as reported and no longer does, with the faults to blame."""
        smaller, larger = self.side(claim.smaller), self.side(claim.larger)
        if smaller.amount is None or larger.amount is None or claim.holds(smaller.amount, larger.amount):
            return None
        if not claim.holds(claim.smaller.amount, claim.larger.amount):
            return None
        return smaller.amount, larger.amount, smaller.causes | larger.causes
