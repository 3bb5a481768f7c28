"""Gives each number of a report a role, or says that it was not understood."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import regex

from auditor.document import Span
from auditor.notation.numbers import NUMBER, significant_digits
from auditor.notation.tree import Num
from auditor.results import Role
from auditor.statements.mentions import follows_a_pointer
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Claim, Step

# Digits in a subscript, a symbol or a unit, and a power of ten, belong to what they follow.
_PRINTED = regex.compile(
    r"(?=[_^\d.])"  # Only for speed.
    r"(?:_\{(?:[^{}]|\{[^{}]*\})*\}(*SKIP)(*FAIL)|(?<=\p{L})\^\{-?\d\}(*SKIP)(*FAIL)"
    rf"|(?P<digits>{NUMBER})(?:\ ?[×·*xX.]\ ?10\^\{{[^{{}}]*\}}|[eE][-+]?\d{{1,3}})?)",
    regex.VERBOSE,
)
_NO_QUANTITY = regex.compile(
    r"^[•*\s]*(?:\d{1,2}(?:\.\d{1,2})+\.?(?= ?\p{L}{3})|\d{1,3}[.)、\t]|\(\d{1,2}\))|^\s*\d{1,3}\s*$"  # Lists and pages
    r"|(?=[\[(\dhw])(?:"  # Only for speed.
    r"\[\d{1,3}(?:[,-] ?\d{1,3})*\]|\(\d{1,2}(?:[.-]\d{1,3}){0,2}[a-z]?\)[ .]*$"  # Citations and tags
    r"|\b\d{1,4}(?:[./-]\d{1,4}){2,}\b|(?<![\d.,=] ?)\b(?:19|20)\d\d\b(?![.,]\d)"  # Dates and years
    r"|(?:https?:|www\.)\S+|(?<=[\p{Latin}\p{Cyrillic}\p{Greek}]-?)\d[\d.,-]*)"  # Addresses, names and designations
)
_HAS_DIGIT = regex.compile(r"\d")
_BY_ORIGIN: dict[str, Role] = {"given": "given", "chosen": "choice", "computed": "result"}


def find_roles(steps: Sequence[Step], claims: Sequence[Claim], ledger: Ledger) -> Iterator[tuple[Span, Role]]:
    statements = ledger.statements
    known = _known_roles(steps, claims, ledger)
    amounts = {abs(value.amount) for value in ledger.values}
    loose = {number.where[:2]: number for number in ledger.loose_numbers}
    named = {
        line: [one.where for one in group] for line, group in groupby(statements.designations, lambda one: one.where[0])
    }
    for index, line in enumerate(statements.document.lines):
        if not _HAS_DIGIT.search(line.text):
            continue
        section = statements.sections[index]
        is_aside = (
            line.kind in ("code", "heading") or section.role == "aside" or (section.line == index and section.title)
        )
        others = None
        for found in _PRINTED.finditer(line.text):
            start, end = found.span("digits")
            role, number = known.get((index, start)), loose.get((index, start))
            if role is None and others is None:
                others = [one.span() for one in _NO_QUANTITY.finditer(line.text)]
                others += [where[1:] for where in named.get(index, ())]
            if (
                role is None
                and not (number and number.unit and not is_aside)
                and (
                    is_aside
                    or any(first <= start < last for first, last in others or ())
                    or follows_a_pointer(line.text, start)
                )
            ):
                role = "not_a_quantity"
            elif (
                role is None
                and number
                and number.value in amounts
                and (number.unit or significant_digits(number.printed) > 1)
            ):
                role = "repeat"
            yield Span(index, start, end), role or "not_understood"


def _known_roles(steps: Sequence[Step], claims: Sequence[Claim], ledger: Ledger) -> dict[tuple[int, int], Role]:
    """By line and start. Of two roles, the later here stands."""
    known: dict[tuple[int, int], Role] = {}

    def give(role: Role, printed: Iterable[Num]) -> None:
        known.update((end.where[:2], role) for number in printed for end in (number, number.upper) if end)

    for chain in ledger.statements.chains:
        compares = any(member.relation in ("<", ">", "≤", "≥") for member in chain.members)
        for member in chain.members:
            alone = member.number or member.range
            give("input" if not alone else "claim" if compares else "given", member.printed_numbers)
    for step in steps:
        give("input", step.source.printed_numbers if step.kind != "conversion" else ())
    for value in ledger.values:
        give("repeat" if value.origin == "given" and value.original else _BY_ORIGIN[value.origin], [value.number])
    for claim in claims:
        sides = (claim.smaller, claim.larger) if claim.kind in ("compared", "worded") else ()
        give(
            "claim",
            (number for side in sides for number in side.member.printed_numbers if number.where[0] == claim.where[0]),
        )
    for step in steps:
        give("not_understood" if step.source.expr is None else "result", [step.result])
    return known
