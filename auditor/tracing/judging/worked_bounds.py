"""An inequality that is written again with its formulas worked out: `0.7 (d + D) ≤ a`, and then `210 ≤ a`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.records import replace
from auditor.statements.model import Chain, Member
from auditor.tracing.lookups import Lookups
from auditor.tracing.model import Step

_DIRECTIONS = {"<": -1, "≤": -1, ">": 1, "≥": 1}
_LINES_APART = 2


def worked_bounds(chains: Sequence[Chain], lookups: Lookups) -> Iterator[Step]:
    """A line may follow for each case. None is faulted, since nothing says which inputs it has."""
    general: Chain | None = None
    last_line = 0
    for chain in chains:
        if not _directions(chain):
            continue
        follows = general is not None and 0 < chain.where[0] - last_line <= _LINES_APART
        steps = list(_sides_worked(general, chain, lookups)) if general and follows else []
        has_a_formula = any(member.names and not member.symbol for member in chain.members)
        general, last_line = general if steps and not has_a_formula else chain, chain.members[-1].where[0]
        yield from steps


def _directions(chain: Chain) -> list[int]:
    return [_DIRECTIONS[member.relation] for member in chain.members if member.relation in _DIRECTIONS]


def _sides(chain: Chain) -> list[list[Member]]:
    sides: list[list[Member]] = [[]]
    for member in chain.members:
        if member.relation in _DIRECTIONS:
            sides.append([])
        sides[-1].append(member)
    return sides


def _sides_worked(general: Chain, chain: Chain, lookups: Lookups) -> Iterator[Step]:
    if _directions(general) != _directions(chain) or general.section is not chain.section:
        return
    for (*_, formula), (target, *_) in zip(_sides(general), _sides(chain), strict=True):
        if target.number and formula.expr and not formula.number and not formula.symbol:
            own = Chain((replace(formula, relation=""), replace(target, relation="=")), chain.section)
            step = Step("lookup", own, formula, own.members[1], target.number, formula, inherited=True)
            judged = lookups.judge(step)
            yield judged if judged.outcome == "holds" or judged.judgement.reason else step.unchecked("uncertain_values")
