"""Equations with unknowns, and each rearrangement of them."""

from __future__ import annotations

from auditor.arithmetic.equations import Sides, judge_rearranged
from auditor.arithmetic.readings import Key
from auditor.notation.compare import gap, is_power_of
from auditor.notation.names import loose
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import Call, Op, Sym, numbers, walk
from auditor.records import replace
from auditor.statements.links import new_numbers, runs_of
from auditor.statements.model import Chain
from auditor.tracing.ledger import Ledger
from auditor.tracing.lookups import choices_for
from auditor.tracing.model import Input, Step

_MAX_LINES_APART = 6
_MAX_UNKNOWNS = 7
_SUMS = ("Σ", "∑")


def sides_of(chain: Chain) -> Sides | None:
    """The two ends of a chain that says something of its unknowns."""
    run = runs_of(chain)[0] if len(chain.members) > 2 else list(chain.members)
    if len(run) == 3 and run[0].text[:1] in _SUMS and any(member.number and not member.amount for member in run[1:]):
        run = sorted(run[1:], key=lambda member: member.closed)  # `ΣF = R − 80 = 0` says that R − 80 is nothing.
    left, right = run[0], next((member for member in run[1:] if member.number), run[-1])
    if left is right or left.expr is None or right.expr is None or not left.names | right.names:
        return None
    return left, right


def _size(sides: Sides) -> int:
    return sum(1 for member in sides if member.expr for _ in walk(member.expr))


def rearrangement(earlier: Chain, chain: Chain, ledger: Ledger) -> Step | None:
    """The step from one equation to the next, if the second is the first worked further."""
    old, new = sides_of(earlier), sides_of(chain)
    if old is None or new is None or chain.where[0] - earlier.members[-1].where[0] > _MAX_LINES_APART:
        return None
    if (old[0].symbol and not old[0].names & old[1].names) or (len(chain.members) > 2 and not chain.members[1].number):
        return None
    new = _respelt(new, old)
    unknowns, all_names = sorted(new[0].names | new[1].names), old[0].names | old[1].names
    if not set(unknowns) <= all_names or len(unknowns) > _MAX_UNKNOWNS or _size(new) > _size(old):
        return None
    printed = [
        number for member in new for number in new_numbers(old[0], member) if number in new_numbers(old[1], member)
    ]
    result = (
        new[1].number if new[1].number and (new[1].number in printed or new[0].symbol) else next(iter(printed), None)
    )
    if result is None or (result not in printed and not new[0].symbol):
        return None
    known = {
        name: choices_for(name, result.where, chain.section, ledger)[:1] for name in sorted(all_names - set(unknowns))
    }
    if not all(known.values()):
        return None
    given: dict[Key, float] = {name: values[0].amount for name, values in known.items()}
    if (judgement := judge_rearranged(old, new, result, given, ledger.tolerance)) is None:
        return None
    inputs = tuple(Input(name, values[0]) for name, values in known.items())
    step = Step("equation", chain, old[0], new[1], result, inputs=inputs, judgement=judgement, premise=earlier)
    if step.outcome == "holds" and step.inputs and significant_digits(result.printed) < 2:
        return None
    if step.outcome == "fails" and not _is_a_slip(step, old, new, len(printed)):
        return None
    return step


def is_second_root(first: Chain, chain: Chain) -> bool:
    """`x = 2,5 or x = −4`."""
    same = first.head and chain.head and _unknown_of(first.head) == _unknown_of(chain.head)
    plain = all(len(one.members) == 2 and one.members[1].number for one in (first, chain))
    return bool(same) and plain and first.where[0] == chain.where[0]


def _unknown_of(root: Sym) -> str:
    return root.name[:-1] if root.name[-1] in "12" else root.name


def _is_squared(name: str, sides: Sides) -> bool:
    powers = (node for side in sides if side.expr for node in walk(side.expr) if isinstance(node, Op))
    return any(node.operator == "^" and isinstance(node.left, Sym) and node.left.name == name for node in powers)


def _respelt(sides: Sides, old: Sides) -> Sides:
    """R_b, just after an equation in R_B, is that unknown, and so are the roots x₁ and x₂ of one in x²."""
    symbol, names = sides[0].symbol, old[0].names | old[1].names
    same = [name for name in names if symbol and symbol.name not in names and loose(name) == loose(symbol.name)]
    if symbol and not same and names == {_unknown_of(symbol)} and sides[1].number and _is_squared(min(names), old):
        same = list(names)
    return (replace(sides[0], expr=Sym(same[0])), sides[1]) if same else sides


def _is_a_slip(step: Step, old: Sides, new: Sides, fresh: int) -> bool:
    """A mismatch may also be another equation, a chosen size, a root with its power still printed, or other units."""
    expected, result = abs(step.expected or 0.0), step.result
    if step.premise and step.chain.where[0] - step.premise.members[-1].where[0] > _MAX_LINES_APART // 2:
        return False
    if step.inputs or fresh > 1 or step.chain.in_prose or (_size(new) == _size(old) and not new[0].symbol):
        return False
    if old[1].relation != "=" and new[1].relation == "=" and result.step >= 1:
        return False
    units = {number.unit.meanings for member in old if member.expr for number in numbers(member.expr) if number.unit}
    ratio = expected / result.value if result.value else 0.0
    if units and any(is_power_of(ratio * factor**sign, 10, 0.01) for factor in (1, 12, 60, 9.81) for sign in (1, -1)):
        return False
    has_angle = any(isinstance(node, Call) for member in old if member.expr for node in walk(member.expr))
    return not (
        has_angle
        and len(step.source.names) == 1
        and result.unit
        and result.unit.text in ("°", "rad")
        and gap(result.value, expected) > 50
    )
