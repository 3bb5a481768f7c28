"""What a report asserts of its results: that one is less than another, or that a part is safe."""

from __future__ import annotations

from itertools import pairwise

from auditor.notation.evaluate import evaluate
from auditor.notation.tree import numbers, swapped
from auditor.records import replace
from auditor.statements.links import runs_of
from auditor.statements.model import Chain, Member
from auditor.statements.settings import setting_of_section
from auditor.tracing.claims.requirements import side_of
from auditor.tracing.claims.worded import Verdicts, is_asserted
from auditor.tracing.identity import apart, of_other_kinds
from auditor.tracing.ledger import Ledger, before, is_near
from auditor.tracing.model import Claim, Side, Value, claim_that
from auditor.vocabulary import vocabulary

_LESS, _GREATER = ("<", "≤"), (">", "≥")
# In percent: a size may be rounded to the nearest standard one, and so lie this far below what was computed.
_ROUNDED_DOWN = {"diameter": 3.0, "thickness": 3.0, "width": 5.0, "length": 11.0, "count": 11.0}
# Their diameters follow from a ratio, not from strength.
_DRIVES = (("gear",), ("pulley",), ("sprocket",))


def find_claims(ledger: Ledger) -> list[Claim]:
    statements = ledger.statements
    found: list[Claim] = []
    compared: set[int] = set()
    for chain in statements.chains:
        if any(member.relation in _LESS + _GREATER for member in chain.members):
            claims = _comparisons(chain, ledger)
            found += claims
            compared.update(line for claim in claims for line in range(claim.where[0], claim.where[0] + 2))
    for value in ledger.values:
        if claim := _choice(value, ledger):
            found.append(claim)
    if not statements.foreign:
        verdicts = Verdicts(ledger)
        worded = list(verdicts.comparisons())
        found += [*worded, *verdicts.called_safe(compared | {claim.where[0] for claim in worded})]
    return sorted(found, key=lambda claim: claim.where)


def _as_meant(member: Member, ledger: Ledger) -> Member:
    number = member.number
    if number is None or member.expr is None:
        return member
    return replace(member, expr=swapped(member.expr, number, ledger.as_meant(number)))


def _side(run: list[Member], chain: Chain, ledger: Ledger) -> Side | None:
    for printed in reversed(run):
        member = _as_meant(printed, ledger)
        if member.closed and member.expr and (amount := evaluate(member.expr)) is not None:
            number = member.number
            amount = member.amount if number else amount
            known = [
                value
                for value in before(ledger.values, (member.where[0] + 1, 0, 0), 60)
                if number and value.amount == amount
            ]
            return Side(member, amount, numbers(member.expr)[-1].unit if number else None, next(iter(known), None))
    symbol = run[0].symbol
    values = (
        [value for value in ledger.named(symbol.name, chain.where, chain.section) if not value.disputed]
        if symbol
        else []
    )
    # The b of `a = b = 5` may be a misprint for another symbol, and does not replace a b that was worked out.
    values = [value for value in values if not value.echo] or values
    here = setting_of_section(chain.section)
    ours = [value for value in values if not apart(setting_of_section(value.section), here)]
    values = ours or (values if len({value.amount for value in values}) == 1 else [])
    return side_of(values[0]) if values and not values[0].one_of_many and not values[0].bound else None


def _comparisons(chain: Chain, ledger: Ledger) -> list[Claim]:
    words, runs = vocabulary(), runs_of(chain)
    lines, line = ledger.statements.document.lines, chain.members[-1].where[0]
    following = lines[line + 1].text[:80] if line + 1 < len(lines) and not chain.after.strip(" .") else ""
    leading = chain.before if chain.before.strip() or not chain.where[0] else lines[chain.where[0] - 1].text[-80:]
    concluded = bool(words.cue("finding").search(chain.before) or words.cue("safe").search(chain.after + following))
    # A result that has just been worked out is compared, not bounded.
    concluded = concluded or (len(runs) == 2 and len(runs[0]) > 2 and runs[0][-1].number is not None)
    if len(runs) == 1 and len(chain.members) == 2 and concluded:
        runs = [[member] for member in chain.members]
    across_cells = any(
        member.where[0] == line and "\t" in lines[line].text[chain.where[1] : member.where[1]]
        for member in chain.members[1:]
    )
    # "Condition σ ≤ σa, 7 ≤ 6 (safe)" goes on to say that it is met.
    said_to_hold = words.cue("safe").search(chain.after) and all(any(one.closed for one in run) for run in runs)
    asserted = is_asserted(
        "" if said_to_hold and words.cue("criterion").search(chain.before) else chain.before, chain.after + following
    )
    if (lines[line].kind == "row" and across_cells) or not asserted:
        return []
    claims = []
    for left, right in pairwise(runs):
        printed = [any(member.closed for member in run) for run in (left, right)]
        if not all(printed) and (not concluded or len(runs) > 2 or words.cue("condition").search(leading)):
            continue
        one, other = _side(left, chain, ledger), _side(right, chain, ledger)
        if one is None or other is None or (one.value is other.value and one.value and not all(printed)):
            continue
        sides = [side for side, shown in zip((one, other), printed, strict=True) if not shown and side.value]
        if sides and not any(side.value and is_near(side.value, chain.where, chain.section) for side in (one, other)):
            continue
        if (
            len(sides) == 2
            and one.value
            and other.value
            and of_other_kinds(ledger.setting(one.value), ledger.setting(other.value))
        ):
            continue
        where = one.member.where if printed[0] else left[0].where
        if right[0].relation in _LESS:
            claims += claim_that(one, other, where, chain.section, "compared")
        else:
            claims += claim_that(other, one, where, chain.section, "greater")
    return claims


def _may_be_less(chosen: Value, ledger: Ledger) -> bool:
    """A bore is rounded down, and so is a size with an upper limit. Two parts may share what one would need."""
    words = vocabulary()
    leading = chosen.sentence.partition("…")[0].partition(chosen.number.printed)[0]
    said = words.cue("at_most").search(leading) or words.cue("several").search(leading)
    return bool(said) or "inner" in ledger.identity(chosen).qualifiers


def _choice(value: Value, ledger: Ledger) -> Claim | None:
    """A size is chosen to meet a minimum."""
    computed = value.original
    if value.origin != "chosen" or computed is None or computed.origin != "computed" or value.disputed or value.bound:
        return None
    identity = ledger.identity(computed)
    subject, kind = identity.setting.subjects[:1], identity.quantity or ""
    if computed.bound == "maximum" or "maximum" in identity.qualifiers:
        return None
    if computed.bound is None and _may_be_less(value, ledger):
        return None
    said_to_suffice = vocabulary().cue("meets").search(value.sentence) and kind in _ROUNDED_DOWN
    if computed.bound == "minimum" or "minimum" in identity.qualifiers or kind == "rating" or said_to_suffice:
        allowance = ledger.tolerance
    elif kind not in _ROUNDED_DOWN or (kind == "diameter" and (subject in _DRIVES or "pitch" in identity.qualifiers)):
        return None
    else:
        allowance = _ROUNDED_DOWN[kind]
    claims = claim_that(side_of(computed), side_of(value), value.where, value.section, "chosen")
    return replace(claims[0], allowance=allowance) if claims else None
