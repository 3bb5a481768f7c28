"""Part of `formula`: an equation is rearranged, or an expression simplified, into one that says something else."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import NamedTuple

from auditor.arithmetic.equivalence import Equation, Likeness, compare, constants, is_monomial, solved, turned_over
from auditor.checks.formula.written import is_legible
from auditor.evidence import Evidence, named
from auditor.messages import Message, message
from auditor.notation.compare import gap
from auditor.notation.evaluate import evaluate
from auditor.notation.printing import readable
from auditor.notation.tree import Call, Expr, Num, Op, Sym, numbers, symbols, walk
from auditor.records import replace
from auditor.rulebook.equations import substitute
from auditor.rulebook.fitting import numbers_put_in
from auditor.statements.model import EQUALITIES, Chain, Member
from auditor.suspicions.context import Context
from auditor.suspicions.model import Suspicion
from auditor.tracing.formulas import subject_of
from auditor.tracing.ledger import after, factor_between
from auditor.tracing.lookups import choices_for
from auditor.tracing.model import Step, Value

_CHAINS_BACK = 4
_LINES_BACK = 8
_MAX_NODES = 80
_TELLING = 3
"""The symbols, or the numbers, that two equations must share for it to be no coincidence."""
_SAME_RESULT = 1.0
"""In percent."""
_BOTH = "?"
"""Stands for what two sides of one chain are both said to be."""


class _Pair(NamedTuple):
    """Two members of a chain, taken as an equation."""

    chain: Chain
    left: Member
    right: Member
    equation: Equation

    @property
    def names(self) -> frozenset[str]:
        return self.left.names | self.right.names

    @property
    def readings(self) -> list[Equation]:
        sides = [(own, *member.readings) for own, member in zip(self.equation, (self.left, self.right), strict=True)]
        return list(product(sides[0], sides[1]))

    @property
    def text(self) -> str:
        return f"{readable(self.left.text)} {self.right.relation} {readable(self.right.text)}"


def check_rearrangements(steps: Mapping[Chain, list[Step]], wrong: set[Chain], context: Context) -> Iterator[Suspicion]:
    """`wrong` are the chains whose formula is already blamed."""
    recent: deque[list[_Pair]] = deque(maxlen=_CHAINS_BACK)
    for chain in context.statements.chains:
        pairs = list(_pairs(chain)) if chain.section.role != "aside" else []
        if not pairs:
            continue
        earlier = [old for found in recent for old in found if _is_just_before(old.chain, chain)]
        if chain not in wrong:
            own = steps.get(chain, [])
            flag = _rearranged(earlier, pairs[0], own, wrong, context) or _simplified(pairs, own, context)
            if flag:
                wrong = wrong | {chain}
                yield flag
        recent.appendleft(pairs)


def _pairs(chain: Chain) -> Iterator[_Pair]:
    """Its first member with each other one, and then each with the next. `x = 5` says nothing to rearrange."""
    first, *rest = chain.members
    sizes = {member: len(walk(member.expr)) for member in chain.members if member.expr and is_legible(member)}
    for left, right in (*((first, other) for other in rest), *pairwise(rest)):
        if left.expr is None or right.expr is None or not (left.names or right.names) or right.relation == "→":
            continue
        if left in sizes and right in sizes and 3 < sizes[left] + sizes[right] <= _MAX_NODES:
            yield _Pair(chain, left, right, (left.expr, right.expr))


def _is_just_before(earlier: Chain, chain: Chain) -> bool:
    return earlier.section is chain.section and chain.where[0] - earlier.members[-1].where[0] <= _LINES_BACK


def _rearranged(
    earlier: list[_Pair], new: _Pair, steps: list[Step], wrong: set[Chain], context: Context
) -> Suspicion | None:
    subject = subject_of(new.chain)
    unknown = subject[0].name if subject and subject[0].name not in new.right.names else None
    if new.left is not new.chain.members[0] or not new.left.names:
        return None
    pivot = unknown or min(new.left.names)
    found: list[tuple[_Pair, Equation, Likeness]] = []
    for old in (_in_names_of(new, one) for one in earlier):
        # A second formula for the same thing is no rearrangement of the first.
        same_subject = (isinstance(old.equation[0], Sym) and _names(old.equation[:1]) == new.left.names) or (
            old.left.text == new.left.text
        )
        equation = _with_numbers_of(new, old, context) if unknown and not new.right.names else old.equation
        if same_subject or equation is None or _names(equation) != new.names:
            continue
        readings = old.readings if equation is old.equation else [equation]
        likenesses = [compare(one, other, pivot) for one, other in product(readings, new.readings)]
        if likenesses[0] == "unknown":
            continue
        if old.chain in wrong or "same" in likenesses:
            return None
        found.append((old, equation, likenesses[0]))
    for old, equation, likeness in found:
        if _is_meant_to_follow(equation, new.equation, likeness, unknown):
            signed = any(
                value.amount < 0
                for name in new.names
                for value in context.ledger.named(name, new.chain.members[-1].where, new.chain.section)[:1]
            )
            evidence = ("not_equivalent", *named(sign_may_be_in_value=signed and likeness == "other"))
            return _blame(old, equation, new, likeness, evidence, steps, context)
    return None


def _in_names_of(new: _Pair, old: _Pair) -> _Pair:
    """A general law is solved for one case: `E = 4,44 f N Φ`, and then `Φ = E₁/(4,44 f N₁)`."""
    gone, come = old.names - new.names, new.names - old.names
    if not gone or len(gone) != len(come) or len(new.names) < _TELLING or not is_monomial(old.equation):
        return old
    # Beside P₂, P is the stage before it and no general symbol.
    if any(other != name and other.startswith(name) for name in gone for other in old.names):
        return old
    longer = {name: [other for other in come if other.startswith(name)] for name in gone}
    if any(len(found) != 1 for found in longer.values()):
        return old
    written = {symbol.name: symbol for side in new.equation for symbol in symbols(side)}
    names: dict[str, Expr] = {name: written[found[0]] for name, found in longer.items()}
    return old._replace(equation=(substitute(old.equation[0], names), substitute(old.equation[1], names)))


def _names(equation: tuple[Expr, ...]) -> set[str]:
    return {symbol.name for side in equation for symbol in symbols(side)}


def _with_numbers_of(new: _Pair, old: _Pair, context: Context) -> Equation | None:
    """The old equation with the numbers that the new line shows for all its other symbols."""
    if not new.names <= _names(old.equation):
        return None
    put_in: dict[str, Expr] = {}
    printed = new.right.printed_numbers
    for name in sorted(old.names - new.names):
        values = choices_for(name, new.right.where, new.chain.section, context.ledger)[:1]
        number = next(
            (one for value in values if value.amount > 0 for one in printed if factor_between(one, value)), None
        )
        if number is None:
            return None
        printed.remove(number)
        put_in[name] = number
    return (substitute(old.equation[0], put_in), substitute(old.equation[1], put_in)) if put_in else old.equation


def _is_meant_to_follow(old: Equation, new: Equation, likeness: Likeness, unknown: str | None) -> bool:
    """A second equation in the same unknowns has numbers of its own; a rearrangement only moves the first one's."""
    count, given, kept = len(_names(new)), Counter(constants(old)), Counter(constants(new))
    if count >= _TELLING and likeness != "scaled" and is_monomial(old) and is_monomial(new):
        return unknown is not None or likeness == "inverted"
    if not set(kept) <= set(given):
        return False
    if unknown and solved(old, unknown) is None and kept != given:
        return False  # What is hard to solve may be solved roughly, with a small term left out.
    if unknown is None:
        has_function = any(isinstance(node, Call) for side in new for node in walk(side))
        return count >= _TELLING and len(kept) >= _TELLING and not has_function and likeness != "scaled"
    return count >= _TELLING or (bool(kept) and kept == given) or (count == 1 and len(kept) >= _TELLING)


def _blame(
    old: _Pair, equation: Equation, new: _Pair, likeness: Likeness, seen: Evidence, steps: list[Step], context: Context
) -> Suspicion:
    unknown = subject_of(new.chain)
    said = message("algebra.not_equivalent", old=old.text, new=new.text)
    flag = replace(
        _flag(new.right if unknown else new.left, seen, said, steps, equation),
        related=((old.left.where, message("findings.equation_here")),),
    )
    if flag.stated is None and (result := _result_below(new, context)):
        related = (*flag.related, (new.left.where, message("findings.formula_here")))
        flag = replace(flag, where=result.where, stated=result.number.printed, related=related)
    if likeness != "other" and len(new.names) > 1:
        flag = replace(flag, cause=message(f"algebra.{likeness}"))
    right = solved(equation, unknown[0].name) if unknown else None
    if unknown is None or right is None:
        return flag
    right = right if unknown[1] == 1 else Op("^", right, Num(unknown[1]))
    # Imported here: it takes a third of a whole run.
    from auditor.rulebook.symbolic import simplified

    form = f"{readable(new.left.text)} = {context.show(simplified(right))}"
    flag = replace(flag, message=message("algebra.gives", old=old.text, right=form, new=new.text), corrected=form)
    return _with_result(flag, new.right, right, steps, context)


def _result_below(new: _Pair, context: Context) -> Value | None:
    """The value that the next lines give to an unknown on the left, which none of them had before."""
    ledger, where = context.ledger, new.chain.members[-1].where
    unknowns = {name for name in new.left.names if new.left.symbol or not ledger.named(name, where, new.chain.section)}
    later = after(ledger.values, where, _LINES_BACK // 2)
    return next((value for value in later if value.name in unknowns and value.section is new.chain.section), None)


def _flag(member: Member, seen: Evidence, said: Message, steps: list[Step], before: Equation) -> Suspicion:
    root, known = ("rearranged", member), constants(before)
    step = next((one for one in steps if one.target.number and one.where > member.where), None)
    if step:
        return Suspicion("arithmetic", seen, said, step.where, step.result.printed, step=step, root=root)
    # With no result to point at, a coefficient that was worked out stands for one.
    fresh = (one for one in member.printed_numbers if one.value not in known and len(one.printed) >= _TELLING)
    where, stated = next(((one.where, one.printed) for one in fresh), (member.where, None))
    return Suspicion("arithmetic", seen, said, where, stated, root=root)


def _with_result(flag: Suspicion, member: Member, right: Expr, steps: list[Step], context: Context) -> Suspicion:
    """What the right form comes to, on the numbers that were put into the wrong one."""
    step = flag.step
    if step is None or step.outcome == "unchecked" or member.expr is None:
        return flag
    values: dict[Num | str, float] = {}
    if (working := steps[0].source.expr) and not symbols(working):
        values.update(numbers_put_in(member.expr, working).items())
    for one in steps[0].inputs:
        if one.symbol:
            values[one.symbol.name] = one.key.value if isinstance(one.key, Num) else one.value.amount * one.factor
    amount = evaluate(right, values, radians=step.radians)
    if amount is None:
        return flag
    if gap(step.target.amount, amount * step.scale) < _SAME_RESULT:
        return replace(flag, cause=message("textbook.misprint"), step=None if step.outcome == "holds" else step)
    amount *= step.scale
    corrected = f"{flag.corrected} = {context.computed(amount, step.result)}"
    return replace(flag, expected=amount, right_result=amount, origin=step, corrected=corrected)


def _simplified(pairs: list[_Pair], steps: list[Step], context: Context) -> Suspicion | None:
    """`τ = T (d/2)/(π d⁴/32) = 16 T/(π d²)`: two expressions in a row, in the same symbols."""
    for pair in pairs:
        members, (before, then) = pair.chain.members, pair.equation
        in_a_row = pair.left is not members[0] and pair.right.relation in EQUALITIES
        if not in_a_row or len(pair.right.names) < 2 or not pair.right.names <= pair.left.names:
            continue
        line, start, _ = pair.right.where
        lead = context.statements.document.lines[line].text[:start]
        if line != pair.left.where[0] and any(map(str.isalpha, lead)):
            continue  # With its symbol repeated, it may be a second formula for that symbol.
        if pair.left.names == pair.right.names:
            both = Sym(_BOTH)
            found = [compare((both, one), (both, other), _BOTH) for one, other in pair.readings]
            slipped = not {"same", "scaled", "unknown"} & set(found) and all(map(is_monomial, pair.readings))
        else:
            # A symbol that is gone may have been replaced, which can change any power but turns none over.
            slipped = len(pair.right.names) >= _TELLING and all(turned_over(*one) for one in pair.readings)
        if slipped and not any(number.unit for side in (before, then) for number in numbers(side)):
            said = message("algebra.unequal", before=readable(pair.left.text), after=readable(pair.right.text))
            cause = message("algebra.inverted" if turned_over(before, then) else "algebra.power")
            return replace(_flag(pair.right, ("not_equivalent",), said, steps, (before, before)), cause=cause)
    return None
