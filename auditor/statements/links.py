"""Turns each chain into the links that can be checked, and the values that it gives."""

from __future__ import annotations

from functools import cache
from itertools import pairwise

import regex

from auditor.notation.compare import shows
from auditor.notation.evaluate import evaluate
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import FUNCTIONS, PI, Call, Num, Op, Sym, numbers, symbols, walk
from auditor.notation.units import parse_unit
from auditor.records import replace
from auditor.statements.chains import holds_working
from auditor.statements.mentions import naming_clause
from auditor.statements.model import EQUALITIES, Bound, Chain, Link, Member, Stated
from auditor.vocabulary import terms_of, vocabulary

_BOUNDS: dict[str, Bound] = {"≥": "minimum", ">": "minimum", "≤": "maximum", "<": "maximum"}
# A result is rounded to a size within these ratios; further off, it is something else.
_CHOICE_RATIOS = (0.5, 2.5)


def runs_of(chain: Chain) -> list[list[Member]]:
    """The stretches of a chain that are all one quantity: `τ = 5 < τa = 8` has two."""
    runs = [[chain.members[0]]]
    for index, member in enumerate(chain.members[1:], 1):
        bounds_the_head = index == 1 and chain.members[0].names and (not member.symbol or len(chain.members) == 2)
        bounds_the_head = bounds_the_head and all(later.relation not in _BOUNDS for later in chain.members[2:])
        if member.relation in _BOUNDS and not bounds_the_head:
            runs.append([])
        runs[-1].append(member)
    return runs


def new_numbers(source: Member, target: Member) -> list[Num]:
    old = {number.value for number in numbers(source.expr)} if source.expr else set()
    printed = [number for number in numbers(target.expr) if number.printed] if target.expr else []
    return [number for number in printed if number.value not in old]


def links_and_values(chains: list[Chain]) -> tuple[list[Link], list[Stated]]:
    all_links, all_values = [], []
    for chain in chains:
        for run in runs_of(chain):
            links = _links(chain, run)
            values = _values(chain, run, links)
            for link in links:
                gives = next((value for value in values if value.where >= link.where), values[0]) if values else None
                all_links.append(replace(link, value=gives))
            all_values += values or _angle(chain, run)
            # A later equation may take up a coefficient.
            all_values += [
                Stated(one.result, one.result.value, None, chain.section, "computed", "equation", result_of=one.target)
                for one in links
                if one.kind == "coefficient"
            ]
    return all_links, all_values


def subtracts(formula: Member) -> bool:
    """Whether a formula has a difference of symbols, so that a dash in its numeric line is no range."""
    nodes = walk(formula.expr) if formula.expr else ()
    return any(isinstance(node, Op) and node.operator == "-" and symbols(node) for node in nodes)


def _converts(source: Member, target: Member) -> bool:
    one, other = source.number, target.number
    if one is None or other is None:
        return False
    if one.unit and other.unit:
        return one.unit.differs_from(other.unit) and not (one.unit.counts or other.unit.counts)
    return bool((one.unit or one.label) and (other.unit or other.label)) and one.label != other.label


def _links(chain: Chain, run: list[Member]) -> list[Link]:
    links: list[Link] = []
    formula: Member | None = None
    source: Member | None = None
    for member in run:
        if member.expr is None:
            if (
                holds_working(member)
                and (member is not run[0] or member is chain.members[0])
                and not (source and source.number)
            ):
                source = source if source and source.closed else member
            continue
        equal = member.relation in EQUALITIES or (member.relation == "→" and source and not source.number)
        if source and equal and (link := _link(chain, source, member, run)):
            links.append(replace(link, formula=formula or source if link.kind == "lookup" else formula))
        if member.names and not (member.symbol and (member is run[0] or formula is None)):
            fewer = formula is not None and member.names < formula.names and new_numbers(formula, member)
            formula = formula if fewer else member
        elif member.number:
            formula = None
        source = member
    return links


def _link(chain: Chain, source: Member, target: Member, run: list[Member]) -> Link | None:
    if (
        source.symbol
        and source is not run[0]
        and target.number
        and all(member.symbol for member in run[: run.index(source)])
    ):
        return Link("echo", chain, source, target, target.number)
    if source.symbol or target.symbol:
        return None
    if result := target.number:
        if (
            source.range
            and not any(subtracts(member) for member in run if member.names)
            and source.range[0] <= target.amount <= source.range[1]
            and source.expr
            and not shows(result, (evaluate(source.expr) or 0.0,) * 2)
        ):
            return None  # A value picked from a range.
        if source.number:
            return Link("conversion", chain, source, target, result) if _converts(source, target) else None
        if source is run[0] and source.names and not result.value:
            return None
        return Link("numeric" if source.closed else "lookup", chain, source, target, result)
    fresh = new_numbers(source, target)
    if source.expr is None or target.expr is None:
        return None
    if source.closed and target.closed and (printed := fresh or [one for one in numbers(target.expr) if one.printed]):
        return Link("numeric", chain, source, target, max(printed, key=lambda one: significant_digits(one.printed)))
    worked = sum(isinstance(node, Num) or (isinstance(node, Sym) and node.name == PI) for node in walk(source.expr)) > 1
    if fresh and worked and source.names == target.names and source is not run[0]:
        return Link("coefficient", chain, source, target, fresh[0])
    return None


def _values(chain: Chain, run: list[Member], links: list[Link]) -> list[Stated]:
    named = [member for member in run if member.symbol]
    results = _results(run)
    computed = any(link.kind in ("numeric", "lookup") and link.target in results[:1] for link in links)
    if not results or (not named and (not computed or run[0].names)):
        return []
    label = _own_label(chain, results[0], computed) if run[0] is chain.members[0] else ""
    values: list[Stated] = []
    for symbol in [member.symbol for member in named] or [None]:
        echo = not computed and bool(named) and symbol is not named[0].symbol
        first = _value(chain, run, results, symbol, label, computed=computed, echo=echo)
        values += [first, *_later_values(first, results, links)]
    return values


@cache
def _trailing_label() -> regex.Pattern[str]:
    words = vocabulary()
    return regex.compile(
        rf"(?i)^ *{words.alternatives('purpose')} ([^,;=]+?)(?:[,;.]|$|\b{words.alternatives('clause')}\b)"
    )


def _own_label(chain: Chain, result: Member, computed: bool) -> str:
    """In "the polar moment of the shaft, with d = 20 mm" the words do not name d."""
    unit = result.number.unit if result.number else None
    follows = _trailing_label().match(chain.after)
    if follows and not chain.label.strip(" ,") and terms_of(follows[1]).quantities:
        return str(follows[1])
    # In "D = 200 mm for the outer diameter, d = 150 mm" the words between them are of the first.
    label = naming_clause(_trailing_label().sub("", chain.label) if chain.label != chain.before else chain.label, unit)
    fits = any(vocabulary().quantities[key].takes(unit) for key in terms_of(label).quantities)
    return label if fits or chain.label.rstrip(" \t:=(" + "," * computed).endswith(label) else ""


def _angle(chain: Chain, run: list[Member]) -> list[Stated]:
    """`tan λ = 0.0335` gives λ."""
    head = run[0].expr
    if not isinstance(head, Call) or not isinstance(head.argument, Sym) or f"a{head.function}" not in FUNCTIONS:
        return []
    result = next(iter(_results(run)), None)
    if result is None or (number := result.number) is None:
        return []
    symbol = head.argument
    if number.unit and number.unit.is_degrees:
        return [
            Stated(
                number, result.amount, number.unit, chain.section, "computed", "equation", symbol.name, symbol.printed
            )
        ]
    angle = evaluate(Call(f"a{head.function}", Num(result.amount)))
    if angle is None:
        return []
    implied = Num(abs(angle), where=number.where)
    return [Stated(implied, angle, parse_unit("°"), chain.section, "computed", "equation", symbol.name, symbol.printed)]


def _results(run: list[Member]) -> list[Member]:
    """The last stretch of plain numbers: the result, then its conversions and the size chosen for it."""
    results: list[Member] = []
    for index, member in enumerate(run):
        if member.number:
            results = [*results, member] if index and run[index - 1].number else [member]
    last = run[-1]
    if not results and last.closed and last.expr and not last.range and (amount := evaluate(last.expr)):
        digits = [number for number in numbers(last.expr) if number.printed]
        if digits:  # d = 7/8 in
            units = [number.unit for number in numbers(last.expr) if number.unit]
            unit = units[0] if len(units) == 1 and len(digits) <= 2 else None
            number = replace(digits[0], value=amount, step=0.0, unit=unit, others=())
            return [Member(number, last.relation, last.where, last.text)]
    return results


def _value(
    chain: Chain,
    run: list[Member],
    results: list[Member],
    symbol: Sym | None,
    label: str,
    *,
    computed: bool,
    echo: bool,
) -> Stated:
    number = results[0].number or Num(0.0)
    legend = run[1].text if len(run) > 2 and run[1].expr is None and regex.match(r"\p{L}{4}", run[1].text) else ""
    chosen = vocabulary().cue("chosen").search(f"{chain.label[-80:]} {chain.after[:24].partition('=')[0]}")
    # In `d = 21,2 = 22 mm` the unit is of both.
    size = results[1].number if len(results) > 1 and _is_a_choice(*results[:2]) else None
    return Stated(
        number,
        results[0].amount,
        number.unit or run[0].unit or (size.unit if size else None),
        chain.section,
        "computed" if computed else "chosen" if chosen else "given",
        "legend" if legend else "equation",
        symbol.name if symbol else "",
        symbol.printed if symbol else "",
        label=legend or label or chain.lead_in,
        own_label=bool(legend or label),
        echo=echo,
        listed=not computed and bool(vocabulary().cue("legend").match(chain.before.strip())),
        sentence=legend or f"{chain.before} … {chain.after}",
        bound="minimum" if number.upper else _BOUNDS.get(run[1].relation) if len(run) > 1 else None,
        result_of=results[0] if computed else None,
    )


def _is_a_choice(source: Member, result: Member) -> bool:
    if _converts(source, result) or not source.amount or (ratio := result.amount / source.amount) < 0:
        return False
    whole = result.number is not None and result.number.step >= 1
    return (result.relation != "=" and whole) or _CHOICE_RATIOS[0] <= ratio <= _CHOICE_RATIOS[1]


def _later_values(first: Stated, results: list[Member], links: list[Link]) -> list[Stated]:
    values = [first]
    for source, result in pairwise(results):
        previous, number = values[-1], result.number or first.number
        value = replace(
            previous, number=number, amount=result.amount, unit=number.unit or previous.unit, follows=previous
        )
        if _converts(source, result):
            value = replace(value, result_of=result if any(link.target is result for link in links) else None)
        elif _is_a_choice(source, result):
            value = replace(value, origin="chosen", result_of=None, bound=None)
        elif not previous.amount or result.amount / previous.amount < 0:
            value = replace(value, follows=None)
        values.append(value)
    return values[1:]
