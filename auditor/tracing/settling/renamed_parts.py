"""Finds the designation in the body that each one in a summary stands for, where the two differ."""

from __future__ import annotations

from collections.abc import Iterator

import regex

from auditor.statements.designations import are_the_same
from auditor.statements.model import Designation, Statements
from auditor.statements.settings import Setting, setting_of, setting_of_section
from auditor.tracing.identity import apart, closeness, conflict
from auditor.vocabulary import terms_of, vocabulary

# A part this close in likeness may as well be the one meant.
_MARGIN = 0.5
_LONG_LABEL = 60
_OWN_PARTS = {"thread": {"bolt", "screw", "nut"}}


def renamed_parts(statements: Statements) -> Iterator[tuple[Designation, Designation, bool]]:
    """The summary's, the body's, and whether a table in the body has the summary's too."""
    body = [one for one in statements.designations if one.section.role == "body"]
    for stated in statements.designations:
        if stated.section.role == "body" or vocabulary().cue("instead").search(f"{stated.label} {stated.clause}"):
            continue
        rivals = [one for one in body if one.kind == stated.kind]
        meant = _by_part(stated, rivals) if stated.kind == "material" else _by_use(stated, rivals)
        meant = [one for one in meant if not _is_turned_down(one, meant, statements)]
        if meant and not any(are_the_same(stated, one) for one in meant):
            chosen = [one for one in meant if vocabulary().cue("chosen").search(f"{one.label} {one.clause}")]
            yield stated, (chosen or meant)[-1], not chosen and _is_tabled(stated, statements)


def _setting(named: Designation) -> Setting:
    terms = terms_of(named.clause)
    if not terms.parts or len(named.clause) >= 2 * _LONG_LABEL:
        terms = terms_of(named.label if len(named.label) < _LONG_LABEL else "")
    return setting_of(terms, named.section)


def _by_part(stated: Designation, rivals: list[Designation]) -> list[Designation]:
    """A material is that of the part which its words or its heading name."""
    mine = _setting(stated)
    settings = {other: _setting(other) for other in rivals}
    scored = [
        (closeness(mine, theirs), other)
        for other, theirs in settings.items()
        if not apart(mine, theirs)
        and (mine.subjects[:1] == theirs.subjects[:1] or set(mine.subjects[:1]) & set(terms_of(other.clause).parts))
    ]
    best = max((score for score, _ in scored), default=0.0)
    return [other for score, other in scored if score >= best - _MARGIN]


def _uses(words: str, kind: str) -> set[str]:
    """What tells one bolt or bearing from another: the parts it serves, and the words beside it."""
    terms = terms_of(words)
    return {*terms.parts, *terms.qualifiers, *terms.ordinals, *terms.words} - _OWN_PARTS.get(kind, {kind})


def _by_use(stated: Designation, rivals: list[Designation]) -> list[Designation]:
    mine, said = _setting(stated), _uses(stated.clause, stated.kind)
    known = {one: _uses(f"{one.label} {one.clause} {one.section.title}", one.kind) for one in rivals}
    if not any(said & theirs for theirs in known.values()):
        # Bolts for a part that the body gave none are no other bolts renamed.
        served = set(terms_of(stated.clause).parts) - _OWN_PARTS.get(stated.kind, {stated.kind})
        if stated.kind == "thread" and served and all(_serves_a_part(one) for one in rivals):
            return []
        said = _uses(stated.section.title, stated.kind)
    scored = [(len(said & known[one]), one) for one in rivals if not _are_told_apart(mine, _setting(one))]
    best = max((score for score, _ in scored), default=0)
    meant = [one for score, one in scored if score == best]
    # One chance word is too little to choose between two parts that the body has.
    same = [one for _, one in scored if are_the_same(stated, one)]
    return meant + [one for one in same if not any(_tells(said & known[two] - known[one], two) for two in meant)]


def _tells(shared: set[str], named: Designation) -> bool:
    return bool(shared & vocabulary().telling or shared & _uses(named.section.title, named.kind))


def _serves_a_part(named: Designation) -> bool:
    parts = {*terms_of(named.label + named.clause).parts, *setting_of_section(named.section).subjects}
    return bool(parts - _OWN_PARTS["thread"])


def _are_told_apart(one: Setting, other: Setting) -> bool:
    numbered_apart = one.ordinals and other.ordinals and one.ordinals.isdisjoint(other.ordinals)
    return bool(numbered_apart) or conflict(one.qualifiers, other.qualifiers)


def _is_turned_down(named: Designation, meant: list[Designation], statements: Statements) -> bool:
    """It was found wanting, and the next one under the same heading took its place."""
    later = [one for one in meant if one.where > named.where and one.section is named.section]
    successor = next((one for one in later if not are_the_same(one, named)), None)
    if successor is None or any(are_the_same(one, named) for one in later if one.where > successor.where):
        return False
    lines = statements.document.lines[named.where[0] : successor.where[0] + 1]
    return any(vocabulary().cue("unsafe").search(line.text) for line in lines)


def _is_tabled(stated: Designation, statements: Statements) -> bool:
    printed = rf"\b{regex.escape(stated.printed)}\b"
    rows = zip(statements.document.lines, statements.sections, strict=True)
    texts = (line.text for line, section in rows if line.kind == "row" and section.role == "body")
    return any(stated.printed in text and regex.search(printed, text) for text in texts)
