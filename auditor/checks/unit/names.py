"""Names that only the unit check needs: the [unit_names] of rules/quantities.toml."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from auditor.data import shared_rules
from auditor.notation.units import NONE, Dimension, parse_unit
from auditor.vocabulary import terms_of, tidy, vocabulary


class _Measure(NamedTuple):
    key: str
    dimensions: tuple[Dimension, ...]
    phrases: list[str]
    anywhere: str
    as_head: str
    """This and `anywhere` are patterns, compiled only for a label that has one of the phrases."""
    only_admits: bool


@cache
def _measures() -> list[_Measure]:
    words, found = vocabulary(), []
    for key, entry in shared_rules("quantities.toml")["unit_names"].items():
        units = [parse_unit(text) for text in entry["units"]]
        dimensions = tuple(
            one for unit in units for one in ([own.dimension for own in unit.meanings] if unit else [NONE])
        )
        for language in words.languages.values():
            if phrases := language.get("unit_names", {}).get(key):
                name = "(?:" + "|".join(map(regex.escape, phrases)) + ")"
                # "the flow rate of water" and "laju aliran air" name a flow rate; "flow rate factor" does not.
                tail = rf"(?: {words.alternatives('tail')}\b| ?[(\[,:]| \S{{1,2}}$|$)"
                head = rf"\b{name}{tail}" if language["head_last"] else rf"^\W*{name}\b"
                folded = [phrase.casefold() for phrase in phrases]
                found.append(
                    _Measure(key, dimensions, folded, rf"(?i)\b{name}\b", "(?i)" + head, "only_admits" in entry)
                )
    return found


@cache
def _any_phrase() -> re.Pattern[str]:
    return re.compile("|".join(re.escape(phrase) for measure in _measures() for phrase in measure.phrases))


def _measures_in(label: str) -> list[_Measure]:
    folded = label.casefold()
    if not _any_phrase().search(folded):
        return []
    return [measure for measure in _measures() if any(map(folded.__contains__, measure.phrases))]


@lru_cache(maxsize=4096)
def special_name(label: str) -> tuple[str, tuple[Dimension, ...]] | None:
    """The measure that a label names, and its dimensions: a specific heat is no heat."""
    words = tidy(label)
    for measure in _measures_in(words) if len(words) > 3 else ():
        found = None if measure.only_admits else regex.search(measure.as_head, words)
        before = words[: found.start()] if found else ""
        # A "drop in pressure at the flow rate" is no flow rate.
        if found and not (terms_of(before).quantities and vocabulary().cue("tail").search(before)):
            return measure.key, measure.dimensions + admitted_by(regex.sub(measure.anywhere, "", label))
    return None


@lru_cache(maxsize=4096)
def admitted_by(label: str) -> tuple[Dimension, ...]:
    """The dimensions that some words of a label leave open: "tegangan" is also a voltage."""
    named = (measure for measure in _measures_in(label) if regex.search(measure.anywhere, label))
    return tuple(one for measure in named for one in measure.dimensions)
