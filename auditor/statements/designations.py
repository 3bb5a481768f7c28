"""The materials and standard parts that a report names: S45C, bearing 6205, M12, belt A-45, chain No. 50."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache

import regex

from auditor.document import Document, Line
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.model import Designation, DesignationKind
from auditor.statements.outline import Section
from auditor.statements.settings import setting_of_section
from auditor.vocabulary import terms_of, vocabulary

_NO_MEASURE = r"(?!\d|[.,]\d| ?(?:rpm|kg|kN|[cm]?m\b|in\b(?! \p{L})|N\b|W\b|jam|h\b|hours?|hrs?|lbf?|[%°]))"
_MATERIAL = regex.compile(
    r"(?=[SFAECQH\d])"  # Only for speed.
    r"\b(?:S ?\d\d ?C(?: ?-? ?[DK]\b)?|(?:SF|SC|FC|FCD|FG|SUP|SUS|SUJ|SNC|SNCM|SCM|SCr|SS|S[Tt])[ -]?\d{1,3}[A-Z]?"
    r"|(?:SAE|AISI)(?: ?/ ?(?:SAE|AISI))? ?(?P<grade>\d{3,4})|ASTM ?A ?-?\d{2,3}|EN ?\d{1,2}|C[Kk]? ?[1-6][05]"
    r"|[1-6][05]C[4-8]|\d\d(?:Cr|Mn|Ni)(?:Mo|Mn|Ni|Ti|Cr)*\d?|(?:Q|HT)[1-4]\d\d|[2567]0\d\d-T\d)(?![\d,.]?\d|\p{L})"
)
_BEARING = regex.compile(
    rf"(?<![\d.,])(?:6[0-489]|7[023]|30[23]|32[023]|51[1-3])[0-2]\d{_NO_MEASURE}|\bUC[PF]L? ?-?[23][01]\d\b"
)
_THREAD = regex.compile(
    r"(?<![=/·×*+] ?)\bM ?-?(?P<size>[34568]|1[02468]|2[0247]|3[0369]|4[258])(?!\w(?<!x)|[.,]\d| ?[=≈/+])"
)
_BELT = regex.compile(r"(?=[SA-E358])\b(?P<section>SP[ZABC]|[358]V|[A-E]) ?-? ?(?P<size>\d{2,4})" + _NO_MEASURE)
_CHAIN_SIZES = r"(?P<size>25|35|41|[4568]0|1[02468]0|2[04]0|(?:0[568]|1[026]|2[04])[AB])"
_STANDARD = regex.compile("ANSI|RS|ISO")
_HINT = regex.compile(r"\d(?:(?<=[A-Za-z#] ?[-.:]? ?\d)|\d{3})")
_WORDS_TO_A_PART = 4
_CARBON_STEEL = regex.compile(r"S(\d\d)C|CK?(\d\d)$|10(\d\d)$|(\d\d)C\d$")

Found = tuple[DesignationKind, str, int, int]


@cache
def _patterns() -> dict[str, regex.Pattern[str]]:
    words = vocabulary()
    number = rf"(?i:\b{words.alternatives('numbered')}\b[.: \t]*|# ?)"
    sources = {
        "named": rf"(?i)\b{words.alternatives('designation')}\b[ \t.:=]*$",
        "belt": rf"(?:\b(?P<section>[A-E]),? )?{number}(?P<size>\d{{2,3}}){_NO_MEASURE}",
        "chain": rf"(?:{number}|\b(?:{_STANDARD.pattern}) ?-?){_CHAIN_SIZES}{_NO_MEASURE}",
    }
    return {name: regex.compile(source) for name, source in sources.items()}


@cache
def _clause() -> re.Pattern[str]:
    return re.compile(rf"(?i)[,;] |\b{vocabulary().alternatives('joining', 'finding')}\b")


def find_designations(document: Document, sections: Sequence[Section]) -> Iterator[Designation]:
    for index, line in enumerate(document.lines):
        section = sections[index]
        if section.role == "aside" or line.kind == "code" or (line.kind == "row" and section.role == "body"):
            continue
        for kind, key, start, end in _in_line(line, section) if _HINT.search(line.text) else ():
            label, after = sentence_before(line.text, start), sentence_after(line.text, end)
            clause = f"{_clause().split(label)[-1]} {_clause().split(after)[0]}"
            yield Designation(kind, key, line.text[start:end], (index, start, end), section, label, clause)


def _in_line(line: Line, section: Section) -> Iterator[Found]:
    text, patterns = line.text, _patterns()
    belts = {found.start(): found for found in _BELT.finditer(text) if _is_beside("belt", text, *found.span())}
    for found in _MATERIAL.finditer(text):
        in_words = not line.maths[found.start()] or vocabulary().cue("material").search(text[: found.start()])
        if in_words and found.start() not in belts:
            yield "material", found["grade"] or regex.sub(r"\W", "", found[0]).upper(), *found.span()
    for found in _BEARING.finditer(text):
        named = patterns["named"].search(sentence_before(text, found.start()))
        if (named and _is_about({"bearing"}, text, found.start(), section)) or _names_a_bearing(text, *found.span()):
            yield "bearing", regex.sub(r"\W", "", found[0]), *found.span()
    for found in _THREAD.finditer(text):
        if _is_about({"bolt", "screw", "nut"}, text, found.start(), section):
            yield "thread", found["size"], *found.span()
    for found in belts.values():
        yield "belt", f"{found['section']}-{found['size']}", *found.span()
    is_numbered = "#" in text or vocabulary().cue("numbered").search(text)
    for found in patterns["belt"].finditer(text) if is_numbered else ():
        if _is_beside("belt", text, *found.span()):
            yield "belt", f"{found['section'] or ''}-{found['size']}", *found.span()
    for found in patterns["chain"].finditer(text) if is_numbered or _STANDARD.search(text) else ():
        if _is_beside("chain", text, *found.span()):
            yield "chain", found["size"], *found.span("size")


def _is_about(parts: set[str], text: str, start: int, section: Section) -> bool:
    sentence = sentence_before(text, start) + sentence_after(text, start)
    return not parts.isdisjoint((*terms_of(sentence).parts, *setting_of_section(section).subjects))


def _neighbours(text: str, start: int, end: int) -> tuple[str, str]:
    before, after = sentence_before(text, start).split(), sentence_after(text, end).split()
    return " ".join(before[-_WORDS_TO_A_PART - 2 :]), " ".join(after[:_WORDS_TO_A_PART])


def _is_beside(part: str, text: str, start: int, end: int) -> bool:
    before, after = _neighbours(text, start, end)
    cited = vocabulary().cue("source").search(" ".join(before.split()[-1:]))
    return not cited and not before.endswith("=") and part in terms_of(f"{before} {after}").parts


def _names_a_bearing(text: str, start: int, end: int) -> bool:
    """A number beside the word, and not a bearing's load or life."""
    before, after = _neighbours(text, start, end)
    measured = terms_of(before).quantities or regex.search(r"[=≈<>≤≥×*/+(]", before[-2:] + after[:1].strip("("))
    return not measured and _is_beside("bearing", text, start, end)


def are_the_same(one: Designation, other: Designation) -> bool:
    if one.kind == "belt":  # Its section may be left out.
        return one.key.endswith(other.key) or other.key.endswith(one.key)
    if one.kind != "material":
        return one.key == other.key
    # S55C is named for S55C-D as often as not, and is the 1055 of another standard.
    carbon = [found[found.lastindex or 0] for each in (one, other) if (found := _CARBON_STEEL.match(each.key))]
    return (
        one.key.startswith(other.key) or other.key.startswith(one.key) or (len(carbon) == 2 and len(set(carbon)) == 1)
    )
