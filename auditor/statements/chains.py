"""Cuts a passage into chains of related expressions."""

from __future__ import annotations

import re
from functools import cache

import regex

from auditor.notation.compare import gap
from auditor.notation.evaluate import INVERSE
from auditor.notation.tree import Call, Expr, numbers
from auditor.records import replace
from auditor.statements.model import Chain, Member
from auditor.statements.outline import Section
from auditor.statements.scan import Found, Scan
from auditor.vocabulary import vocabulary

_RELATIONS = {"<=": "≤", "⩽": "≤", "≦": "≤", ">=": "≥", "⩾": "≥", "≧": "≥", "≪": "<", "≫": ">", "≅": "≈", "≃": "≈"}
_RELATIONS |= {"==": "=", ":=": "="}
_SENTENCE_END = regex.compile(r"(?<=\p{L}{3}|[)\]}\d]|mm|kg| [NWm]) ?[.!?] +(?=\p{Lu}|$)|。|•")
_MAY_END_A_SENTENCE = re.compile(r"[.!?。•](?: |(?<=[。•]))")
_MAY_SEPARATE = frozenset({"colon", "tab", "arrow", "relation"})
_DIRECTION = regex.compile(r" ?\( ?[←→↑↓↺↻] ?\)")
_ASIDE = regex.compile(r"(?:[\s.,…]|\( ?[←→↑↓↺↻] ?\)|[←↑↓]|\[[^\]]*\]?|\([^()=]*\)|\p{L}{3,})*")
_BREAK = regex.compile(r"[;•。]|\. +\p{Lu}")
_UNKNOWN_WORD = regex.compile(r"[ ,]*\p{Han}{1,4} ?(?=\d)")
_IN_ANGLE_BRACKETS = regex.compile(r"<\w{1,10}>")
_WORKING = regex.compile(r"[\ufffd∑∫√]|[\d)}] ?[-+×·*/^] ?[\d({\p{L}]|\}/\{|\p{L} ?[×·*/+] ?[\d({\p{L}]|\d ?x ?\d")
_ENDS_IN_WORKING = regex.compile(r"(?:[\d)}](?: \p{L}+)? ?[+×·*/] ?[({]*\d|\}/\{\d)[^\t=;:]{0,16}$")
_ROUNDING = 15.0
"""In percent."""
_CELL_FOLLOWS = regex.compile(r"(?: ?\([^()]*\))?\t[-\d]")
_LONG_WORD = regex.compile(r"\p{L}{4,}")
_SENTENCE_REACH = 400


def sentence_before(text: str, position: int, floor: int = 0) -> str:
    start = max(floor, position - _SENTENCE_REACH)
    if _MAY_END_A_SENTENCE.search(text, start, position):
        for found in _SENTENCE_END.finditer(text, start, position):
            start = found.end()
    return text[start:position]


def sentence_after(text: str, position: int) -> str:
    end = position + _SENTENCE_REACH
    found = _MAY_END_A_SENTENCE.search(text, position, end) and _SENTENCE_END.search(text, position, end)
    return text[position : found.start() if found else end]


@cache
def _choice() -> re.Pattern[str]:
    words = vocabulary()
    filler = rf"(?:{words.alternatives('clause', 'copula', 'finding')} ){{0,2}}"
    return re.compile(
        rf"(?i)[ ,;(]*{filler}(?:we )?(?:{words.alternatives('chosen')}) ?(?:up |off )?{filler}:? ?(?=\d)"
    )


@cache
def _outcome() -> re.Pattern[str]:
    return re.compile(rf"(?i),? {vocabulary().alternatives('outcome')} (?=\d)")


class _Cutter:
    def __init__(self, scan: Scan, section: Section) -> None:
        self.scan, self.section = scan, section
        self.openings: list[tuple[str, str]] = []
        """For each chain, the words of its sentence before it, and those of them after any earlier equation."""
        self.spans: list[list[Found]] = []

    def cut(self) -> list[Chain]:
        scan, tokens = self.scan, self.scan.tokens
        marks = [at for at, token in enumerate(tokens) if token.kind in _MAY_SEPARATE and self._separates(at)]
        if not marks:
            return []
        self._begin(0, marks[0])
        for mark, limit in zip(marks, [*marks[1:], len(tokens)], strict=True):
            last = limit == len(tokens)
            if tokens[mark].kind == "arrow":
                self._after_arrow(mark + 1, limit, last)
            else:
                relation = (
                    "="
                    if tokens[mark].kind in ("colon", "tab")
                    else _RELATIONS.get(tokens[mark].text, tokens[mark].text)
                )
                self._after_relation(mark + 1, limit, relation, last)
        kept = []
        for (before, label), spans in zip(self.openings, self.spans, strict=True):
            members = tuple(found.member for found in spans)
            if len(spans) > 1 and _is_an_equation(members):
                scan.used.update(
                    index for found in spans if found.member.expr for index in range(found.start, found.end)
                )
                after = sentence_after(scan.text, tokens[spans[-1].end - 1].end)
                in_prose = len(_LONG_WORD.findall(before + after)) > 5
                kept.append(Chain(_as_meant(members, after), self.section, before, label, after, in_prose=in_prose))
        return kept

    def _separates(self, index: int) -> bool:
        scan, token = self.scan, self.scan.tokens[index]
        if token.kind in ("colon", "tab"):  # A legend: "T : torque"
            follows_symbol = index == 1 and scan.parser.is_symbol(0) and len(scan.tokens) > 2
            return follows_symbol and len(scan.tokens[2].text) > 3 and scan.is_prose(2)
        if token.kind == "arrow":
            return not _DIRECTION.match(scan.text, max(token.start - 1, 0))
        bracketing = token.text in "<>" and _IN_ANGLE_BRACKETS.search(
            scan.text, max(token.start - 12, 0), token.end + 12
        )
        return token.kind == "relation" and not bracketing

    def _begin(self, floor: int, limit: int, found: Found | None = None) -> None:
        scan = self.scan
        found = found or scan.suffix(floor, limit)
        if (
            found
            and found.member.number
            and not found.member.number.unit
            and found.member.text.isdigit()
            and found.start > floor
        ):
            found = None if scan.tokens[found.start - 1].kind == "word" and scan.tokens[limit].text == "=" else found
        start = scan.offset(found.start if found else limit)
        before = sentence_before(scan.text, start, scan.begin)
        self.openings.append((before, sentence_before(scan.text, start, max(scan.offset(floor), scan.begin))))
        self.spans.append([found or Found(scan.words(floor, limit, ""), floor, limit)])

    def _after_relation(self, start: int, limit: int, relation: str, last: bool) -> None:
        scan, spans = self.scan, self.spans[-1]
        before = spans[-1].member
        found = scan.prefix(start, limit, relation, after_numbers=before.closed and not before.number)
        if found is None:
            following = None if last else scan.suffix(start, limit)
            if following and not self._starts_anew(start, following):
                following = None
            end = following.start if following else limit
            spans.append(Found(scan.words(start, end, relation), start, end))
            if not last and (following or _BREAK.search(scan.between(start, limit))):
                self._begin(start, limit, following)
            return
        spans.append(found)
        floor = self._take_number(found, limit, last)
        rest = scan.between(floor, limit)
        if last or (not rest and floor == limit):
            return
        in_columns = "\t" in rest and spans[0].member.text == "" and not rest.strip()
        following = scan.suffix(floor, limit)
        remark = _ASIDE.fullmatch(rest) and (len(rest.split()) <= 1 or rest.lstrip()[0] in "([")
        on_next_line = scan.offset(limit) in scan.passage.offsets
        if in_columns or not (remark and (following is None or on_next_line) and (on_next_line or "," not in rest)):
            self._begin(limit if in_columns else floor, limit, following)

    def _starts_anew(self, start: int, following: Found) -> bool:
        """Whether the maths at the end of some words is a new equation, and not their tail."""
        words = self.scan.between(start, following.start)
        if not following.member.names or self.scan.between(following.start, following.end)[0] in "([":
            return False
        return bool(regex.search(r"\p{L}{3}|[,;\t]|\p{Han}", words))

    def _take_number(self, found: Found, limit: int, last: bool) -> int:
        """`= 21,2 mm, dipilih 22 mm` and `= a/2 comes to 171 mm`. Gives the index of the first token that is left."""
        scan, result = self.scan, found.member.number
        position = scan.tokens[found.end - 1].end
        said = (_choice() if result else _outcome()).match(scan.text, position)
        cue = said or (_UNKNOWN_WORD.match(scan.text, position) if result else None)
        start = next((at for at in range(found.end, limit) if scan.offset(at) == cue.end()), None) if cue else None
        taken = scan.prefix(start, limit, "→" if result else "=") if start and not found.member.symbol else None
        number = taken.member.number if taken else None
        if taken is None or number is None or (taken.end == limit and not last):
            return found.end
        # After a word that is not known, only a whole number close by is a choice.
        if not said and result and not (number.step >= 1 > result.step and gap(number.value, result.value) < _ROUNDING):
            return found.end
        self.spans[-1].append(taken)
        return taken.end

    def _after_arrow(self, start: int, limit: int, last: bool) -> None:
        scan, spans = self.scan, self.spans[-1]
        cue = _choice().match(scan.text, scan.offset(start))
        first = next((i for i in range(start, limit) if cue and scan.offset(i) == cue.end()), start)
        found = scan.prefix(first, limit, "→")
        left = spans[0].member
        solves = found and not last and not left.symbol and found.member.names <= left.names  # F r = T → F = 5
        if found and found.member.number and spans[-1].member.closed and len(spans) > 1 and (last or found.end < limit):
            spans.append(found)
            if not last:
                self._begin(found.end, limit)
        elif found and found.member.symbol and spans[-1].member.symbol and len(spans) > 1 and not solves:
            # "F = a → b" joins two vectors, and says nothing of b.
            joined = spans.pop()
            spans.append(Found(scan.words(joined.start, found.end, joined.member.relation), joined.start, found.end))
        elif not last:
            self._begin(start, limit)


def chains_in(scan: Scan, section: Section) -> list[Chain]:
    return _Cutter(scan, section).cut()


def holds_working(member: Member) -> bool:
    """Whether a side that could not be read is maths, and not a label or a remark."""
    return member.expr is None and bool((_WORKING if member.relation else _ENDS_IN_WORKING).search(member.text))


def _is_an_equation(members: tuple[Member, ...]) -> bool:
    """`Shaft diameter = 14 mm` is left to be read as a label and its value."""
    if members[0].expr is None and members[0].text:
        worked = any(holds_working(member) for member in members[:-1]) and members[-1].number is not None
        return (
            worked
            or any(member.expr and not member.number for member in members)
            or sum(bool(m.expr) for m in members) > 1
        )
    return True


def _as_meant(printed: tuple[Member, ...], after: str) -> tuple[Member, ...]:
    """The members of a chain, each read in the light of its neighbours."""
    members, last = list(printed), printed[-1]
    # A formula may head a row of results: `c = 0.25m | 0.5 | 0.75`.
    if last.as_formula and last.number and last.number.unit and _CELL_FOLLOWS.match(after):
        members[-1] = replace(last, expr=last.as_formula, as_formula=None)
    for index in range(len(members) - 1):
        member, following = members[index : index + 2]
        # In `d ≥ ∛(…) ≥ 22,7` the second sign only carries the first along.
        if index and following.relation == members[1].relation and _is_unfinished(members[0], member, following):
            members[index + 1] = replace(following, relation="=")
        if member.as_formula and _is_worked_out_by(member, following):
            members[index] = replace(member, expr=member.as_formula, as_formula=None)
        if angle := _inverted(members[0], member, following):
            members[index] = replace(member, expr=angle, readings=())
    return tuple(members)


def _inverted(head: Member, member: Member, following: Member) -> Expr | None:
    """`cos β = 150/155 = 14.6°` runs on from the cosine to its angle."""
    degrees = following.number and following.number.unit and following.number.unit.is_degrees
    if not (degrees and isinstance(head.expr, Call) and member.expr and member.closed and not member.number):
        return None
    return Call(inverse, member.expr) if (inverse := f"a{head.expr.function}") in INVERSE else None


def _is_unfinished(head: Member, member: Member, following: Member) -> bool:
    worked_further = following.closed and member.expr is not None and not member.number and not member.symbol
    return worked_further and following.relation in "≥≤" and not head.closed


def _is_worked_out_by(member: Member, following: Member) -> bool:
    """In `0,25 m = 0,25 × 4` the m is a symbol."""
    if member.number is None or following.expr is None or following.number:
        return False
    first = numbers(following.expr)[:1]
    return any(number.value == member.number.value and not number.unit for number in first)
