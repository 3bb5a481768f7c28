"""Settles whether the h of `b = 2 h = 40 mm` is an hour or a height, by what the report has said of h."""

from __future__ import annotations

from auditor.notation.compare import gap, is_power_of
from auditor.notation.evaluate import evaluate
from auditor.notation.tree import Expr, Num, symbols
from auditor.records import replace
from auditor.statements.model import Chain, Member

_LARGEST_MODULE = 50
_SAME = 1.0
"""In percent."""


def with_letters_settled(chains: list[Chain]) -> list[Chain]:
    """The chains in order, with a letter that was read as a unit made a symbol where the result shows it to be one."""
    latest: dict[str, Num] = {}
    settled = []
    for chain in chains:
        members = list(chain.members)
        for index, member in enumerate(members[:-1]):
            following = members[index + 1]
            if member.as_formula and following.relation in "=≈" and _is_a_formula(member, following, latest):
                members[index] = replace(member, expr=member.as_formula, as_formula=None)
        settled.append(chain if tuple(members) == chain.members else replace(chain, members=tuple(members)))
        if chain.head and members[-1].number:
            latest[chain.head.name] = members[-1].number
    return settled


def _is_a_formula(member: Member, following: Member, latest: dict[str, Num]) -> bool:
    formula, as_measured, result = member.as_formula, member.number, following.number
    if formula is None or result is None or member.expr is None:
        return False
    if _comes_to(formula, result, latest) and (as_measured or not _comes_to(member.expr, result, {})):
        return True
    if not (as_measured and as_measured.unit and as_measured.value):
        return False
    if result.unit and not as_measured.unit.fits(result.unit):
        known = [latest.get(symbol.name) for symbol in symbols(formula)]
        return all(one and one.unit and one.unit.fits(result.unit) for one in known)
    # `2,25 m = 6,75 mm` is no conversion, right or wrong: the m is a gear's module.
    module, in_millimetres = result.value / as_measured.value, result.unit is None or result.unit.text == "mm"
    is_a_module = module <= _LARGEST_MODULE and not is_power_of(module, 10, 0.01)
    return as_measured.unit.text == "m" and in_millimetres and is_a_module


def _comes_to(expr: Expr, result: Num, latest: dict[str, Num]) -> bool:
    amount = evaluate(expr, {one.name: latest[one.name].value for one in symbols(expr) if one.name in latest})
    return amount is not None and gap(result.value, amount) < _SAME
