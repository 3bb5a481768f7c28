"""The sections of a report. Converted and typed reports mark headings badly, so numbering counts for more."""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from typing import Literal

import regex

from auditor.data import shared_rules
from auditor.document import Document, Line
from auditor.records import frozen, replace
from auditor.vocabulary import NO_TERMS, Terms, terms_of, vocabulary

Role = Literal["body", "abstract", "summary", "aside"]
Style = tuple[str, int]

_NUMBERING = regex.compile(
    r"(?:(?P<dotted>(?:\d{1,2}|[IVX]{1,4})(?:\. ?\d{1,2}|-\d{1,2}){1,4})\.?|(?P<digit>\d{1,2})[.)]|(?P<upper>[A-Z])[.)]"
    r"|(?P<lower>[a-z])[.)]|(?P<bare>\d{1,2}))[ \t]+(?=\p{L})"
)
_NOT_A_TITLE = regex.compile(r"^[^(]*(?:[=≈<>≤≥]|:\s*\S|\.{4}|\d[.,]\d)|\).*[=:]\s*\S")
_NAME_OF_A_PART = regex.compile(r"\p{Lu}\p{L}*(?:[ /]+\p{L}+){0,5} ?:?")
_MEASURE = regex.compile(r"\d ?(?:[cm]m|kg|k?N|k?W|rpm|MPa)\b")
_MAX_TITLE_WORDS = 12
_REPEATS_OF_A_RUNNING_HEAD = 3


@frozen(eq=False)
class Section:
    title: str = ""
    line: int = 0
    parent: Section | None = None
    role: Role = "body"
    style: Style = ("top", 0)
    terms: Terms = NO_TERMS
    number: str = ""
    """Such as `3.2.`"""
    problem: int = 0
    """Counts the worked examples or problems so far. No value carries from one into the next."""
    item: int = 0
    """The 3 of a heading numbered `3.`"""

    def path(self) -> list[Section]:
        """Itself, then each section that holds it."""
        return [self, *self.parent.path()] if self.parent else [self]


@cache
def _opening(cue: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)[\[(•* ]*{vocabulary().alternatives(cue)}\b")


@cache
def _chapter() -> re.Pattern[str]:
    return re.compile(rf"(?i){vocabulary().alternatives('chapter')} +(?:[IVX]{{1,4}}|\d{{1,2}}|[A-F])\b[.: -]*")


@cache
def _run_in() -> regex.Pattern[str]:
    opening = rf"(?:(?P<letter>[a-z])[.)]|(?i:{vocabulary().alternatives('step')}) \d{{1,2}}[.:])"
    return regex.compile(opening + r" (?P<title>\p{Lu}\p{L}+(?:[ -]\p{L}+){0,6})[.:](?: \p{Lu}|$)")


def _role(title: str) -> Role | None:
    words = vocabulary()
    if _opening("abstract").match(title) and len(title.split()) <= 2:
        return "abstract"
    if title.casefold().rstrip(":. ") in shared_rules("headings.toml")["summary"]:
        return "summary"
    found = words.cue("summary").search(title)
    # "Penutup" closes a report, but a "baut penutup" is a cover bolt.
    if found and len(title[: found.start()].split()) <= 2 and not terms_of(title[: found.start()]).parts:
        return "summary" if found.start() or not terms_of(title).parts or len(title.split()) > 2 else None
    return "aside" if _opening("aside").match(title) and len(title.split()) <= 3 else None


def _heading(line: Line) -> tuple[Style, str] | None:
    """The style and title of a line that is a heading, marked as one or not."""
    text, marked = line.text.strip(), line.kind == "heading"
    if not marked and (line.kind in ("row", "code") or len(text.split()) > _MAX_TITLE_WORDS):
        return None
    if (chapter := _chapter().match(text)) and (marked or not _NOT_A_TITLE.search(text)):
        title = text[chapter.end() :]
        if marked or not title[:1].islower():
            return ("chapter", 0), title
    found = _NUMBERING.match(text)
    title = text[found.end() :] if found else text
    if not marked and (_NOT_A_TITLE.search(title) or not title[:1].isupper() or any(line.maths[-len(title) :][:1])):
        return None
    if found and found["dotted"]:
        return ("dotted", found["dotted"].count(".") + 1), title
    if marked:
        return ("marked", line.level), title
    if _MEASURE.search(title) and title.endswith("."):
        return None
    if found and not found["bare"]:
        return (str(found.lastgroup), 0), title
    if _role(title.rstrip(":. ")) and len(title.split()) <= 3:
        return ("capitals", 0), title.rstrip(":. ")
    return (("capitals", 0), title) if title.isupper() and regex.search(r"\p{L}{5}", title) else None


def _run_in_heading(line: Line, current: Section) -> tuple[Style, str] | None:
    """`b. Anchor bolts. The frame is held by ...` names its part in the paragraph's first words."""
    found = _run_in().match(line.text) if line.kind == "text" and current.role == "body" else None
    if found is None:
        return None
    style = ("lower", 0) if found["letter"] else ("step", 0)
    terms = terms_of(found["title"])
    return (style, found["title"]) if (terms.parts and not terms.quantities) or current.style == style else None


def _closed_item(line: Line, current: Section) -> Section:
    """In a summary, a numbered sentence is no longer under the numbered heading before it."""
    found = _NUMBERING.match(line.text) if current.role == "summary" and line.kind == "text" else None
    peer = next((one for one in current.path() if found and one.style == (found.lastgroup, 0)), None)
    follows = found and found["digit"] and peer and int(found["digit"]) == peer.item + 1
    is_a_sentence = line.text.rstrip().endswith(".") and ":" not in line.text
    return (
        peer.parent if follows and is_a_sentence and peer and peer.parent and peer.parent.role == "summary" else current
    )


def _part_heading(line: Line) -> tuple[Style, str] | None:
    """In a summary, the name of a part on a line of its own heads that part's list."""
    terms = terms_of(line.text) if line.kind == "text" and _NAME_OF_A_PART.fullmatch(line.text) else NO_TERMS
    return (("part", 0), line.text) if terms.parts and not terms.quantities else None


def _number(line: Line) -> str:
    found = _NUMBERING.match(line.text.strip())
    digits = found and (found["dotted"] or found["digit"] or found["bare"])
    return digits.replace(" ", "").replace("-", ".") + "." if digits else ""


def _parent(open_section: Section, style: Style, title: str, number: str) -> Section:
    path = open_section.path()
    kind, depth = style
    if kind == "chapter" or (kind == "capitals" and _role(title)):
        return path[-1]
    if kind == "dotted":
        above = [one for one in path if one.number and number.startswith(one.number) and one.number != number]
        holders = [one for one in path if one.style[0] in ("chapter", "top") or one in above]
        numbered = [one for one in path if one.style[0] in ("marked", "digit") and one.parent is path[-1]]
        return numbered[0] if numbered and holders[0] is path[-1] else holders[0]
    peers = [one for one in path if one.style[0] == kind and one.style[1] >= depth]
    if peers and peers[-1].parent:
        return peers[-1].parent
    if kind != "marked" and _role(title) == "summary" and not terms_of(title).parts:
        return path[-1]
    if kind == "marked" and (depth == 1 or _role(title) == "aside"):
        return path[-1]
    return open_section.parent if open_section.role in ("abstract", "aside") and open_section.parent else open_section


def outline(document: Document) -> tuple[Section, ...]:
    """The section that each line is in."""
    repeats = Counter(line.text for line in document.lines if line.kind == "heading")
    levels = [(line.level, index) for index, line in enumerate(document.lines) if line.kind == "heading"]
    is_titled = len(levels) > _REPEATS_OF_A_RUNNING_HEAD and all(level > levels[0][0] for level, _ in levels[1:])
    title_line = levels[0][1] if is_titled else None
    current, problems = Section(), 0
    sections: list[Section] = []
    for index, line in enumerate(document.lines):
        heading = _heading(line) or (_part_heading(line) if current.role == "summary" else None)
        heading = heading or _run_in_heading(line, current)
        current = current if heading else _closed_item(line, current)
        fresh = _opening("fresh").match(heading[1] if heading else line.text)
        if fresh and (heading or regex.match(r"\W*\w+ ?(?:[\d.]+|\w*) ?(?:[:\]]|$)", line.text)):
            problems += 1
            heading = heading or (("problem", 0), line.text[:40])
        if heading and current.style[0] == "chapter" and not current.title and current.line == index - 1:
            title = heading[1]
            current = sections[-1] = replace(current, title=title, terms=terms_of(title), role=_role(title) or "body")
        elif heading and (fresh or repeats[line.text] < _REPEATS_OF_A_RUNNING_HEAD or _NUMBERING.match(line.text)):
            style, title = heading
            number = _number(line) if style[0] in ("dotted", "marked") else ""
            parent = _parent(current, style, title, number)
            while parent.role == "abstract" and parent.parent:
                parent = parent.parent
            role = _role(title) or ("body" if parent.role == "aside" and line.kind == "heading" else parent.role)
            item = int(_number(line)[:-1]) if style[0] == "digit" else 0
            terms = terms_of(title)
            if index == title_line:  # It is about the whole machine, and tells no part from its like.
                terms = terms._replace(qualifiers=frozenset(), ordinals=frozenset())
            current = Section(title.strip(" .:"), index, parent, role, style, terms, number, problems, item)
        sections.append(current)
    return tuple(sections)
