"""Finds where the maths on each side of a relation ends and the prose around it begins."""

from __future__ import annotations

from dataclasses import dataclass

import regex

from auditor.document import UNREAD
from auditor.notation.compare import literal
from auditor.notation.labels import first_word
from auditor.notation.lexer import Passage, tokenise
from auditor.notation.loose_typing import as_a_share_of_its_unit, loose_readings
from auditor.notation.names import Dialect, function_of, has_dropped_power, letters_of, name_of, split_product
from auditor.notation.parser import DROPPED_INDEX, DROPPED_POWER, Parser, Slash
from auditor.notation.tree import Expr, Op, Sym, symbols
from auditor.notation.unit_text import unit_at
from auditor.records import replace
from auditor.statements.model import Member
from auditor.vocabulary import vocabulary

_LIST_MARKER = regex.compile(
    r"[•*\s]*(?:(?:\d{1,2}(?:\.\d{1,2})*[.)]|[a-z][.)]|\((?:\d{1,2}|[a-z]|[ivx]+)\))[ \t]+(?![-+×·*/=]))?"
)
_TAG = regex.compile(r" \((?:\d{1,2}(?:[.\-]\d{1,3}){0,2}[a-z]?|[a-z]|[ivx]+)\)[ .]*(?:\[[^\]]*\][ .]*)?$")
_REMARK = regex.compile(r"\p{L}{3}|[←→↑↓]|^\( ?\p{Han}")
_TYPED_SLASH = regex.compile(r"[^}]/|/[^{]|÷")
_FACTOR_AFTER_A_DIVISOR = regex.compile(r"\b1 ?/ ?\d[^/+=-]*[\w)] \(")
_UNMARKED_END = regex.compile(r"√\{(?:[^{}+-]|\{[^{}]*\})*\}.*[-+×·*x/]|(?<!\p{L})e\^\{[\d.,]+\} ?[.×·*x(]")
_OPERATORS = frozenset({"times", "divide", "sign", "power", "root", "subscript"})
_MATHS = _OPERATORS | {"number", "open", "close", "bar", "dot"}
_UNREADABLE = frozenset(UNREAD + "±∓∑∫∂∏¿_\\")
_MAX_STARTS = 12
_UNLIKE_A_SYMBOL = regex.compile(r"[\p{Cyrillic}\p{Arabic}]|^[a-z]{5,}$")
_MAX_WORDED_TOKENS = 40
_NUMBERS_FOLLOW = regex.compile(r"[=≈]\s*[-({√]*\d")
_RATIO_FOLLOWS = regex.compile(r"[=≈] ?[\d.,]+ ?: ?\d")
_WORDS_IN_MATHS = regex.compile(r"[\w)}](?: ?[×·*/+] ?| [x-] )[\w({]")
_LOOSELY_TYPED = regex.compile(r"%|(?:^|[({+×·*/] ?)-[\d.,]+\^|\.10\^|\^\{\d[.,].*(?:°|\^\{0\})")
_AFTER_A_RESULT = regex.compile(
    r"[-+*/] ?(?:$|[*)]|(?:\p{L}{2} )?\p{L}{3}[^\d×·*/+]*(?:$|\b\p{L}{3,} \d)|\p{Han})"
    r"|± ?\d|\^\{[^\d}]|_\{|[\\_¿]\s*$|\d+\W* ?(?:$|\p{L}{3})"
)
"""A dash and a remark, a footnote's mark, a tolerance, or a number that is of something else."""


def names_a_place(word: str) -> bool:
    return len(word) > 2 and bool(vocabulary().cue("pointer").fullmatch(word))


@dataclass(slots=True)
class Found:
    member: Member
    start: int
    end: int
    """Token indexes."""


class Scan:
    """One passage, its tokens, and which of them are already accounted for."""

    def __init__(self, passage: Passage, dialect: Dialect) -> None:
        self.passage, self.dialect, self.text = passage, dialect, passage.text
        marker = _LIST_MARKER.match(self.text)
        self.begin = marker.end() if marker else 0
        tag = _TAG.search(self.text, max(len(self.text) - 40, 0))
        ends_a_product = tag and regex.search(r"[=×·*/+\-)] ?$", self.text[: tag.start()])
        in_a_cell = "\t" in self.text and "=" not in self.text
        end = tag.start() if tag and not ends_a_product and not in_a_cell else len(self.text)
        tokens = tokenise(self.text)
        if self.begin or end < len(self.text):
            tokens = [token for token in tokens if self.begin <= token.start < end]
        self.parser = Parser(passage, tokens, dialect)
        self.tokens = self.parser.tokens
        self.used: set[int] = set()

    def offset(self, index: int) -> int:
        return self.tokens[index].start if index < len(self.tokens) else len(self.text)

    def between(self, start: int, end: int) -> str:
        return self.text[self.offset(start) : self.tokens[end - 1].end] if start < end else ""

    def words(self, start: int, end: int, relation: str) -> Member:
        begin, text = self.offset(start), self.between(start, end)
        return Member(None, relation, self.passage.where(min(begin, len(self.text) - 1), begin + len(text)), text)

    def prefix(self, start: int, limit: int, relation: str, *, after_numbers: bool = False) -> Found | None:
        """The expression that follows a relation. `after_numbers` says that the side before it has no symbol."""
        while start < limit and self.tokens[start].kind == "tab":
            start += 1
        literals = self.parser.literals
        literals.met_label = False
        self.parser.ends_numbers = after_numbers
        found = self._prefix(start, limit, relation)
        self.parser.ends_numbers = False
        goes_on = limit < len(self.tokens) and not (
            found and (found.end == limit or (after_numbers and found.member.number))
        )
        unlikely = found and found.member.names and (after_numbers or self._has_only_unlikely_symbols(found.member))
        if literals.met_label and (found is None or goes_on or unlikely):
            literals.takes_any_label = True
            labelled = self._prefix(start, limit, relation)
            literals.takes_any_label = False
            if labelled and self._is_meant_with_labels(labelled, found, limit, after_numbers):
                return labelled
        return found or self._in_words(start, limit, relation) or self._bare_number(start, limit, relation)

    def _is_meant_with_labels(self, labelled: Found, plain: Found | None, limit: int, after_numbers: bool) -> bool:
        member = labelled.member
        if member.number:
            return after_numbers or (
                plain is None and (labelled.end < limit or not self._is_a_known_symbol(member.number.label))
            )
        printed = member.printed_numbers
        better = (
            plain is None or len(printed) > len(plain.member.printed_numbers) or (member.closed and plain.end == limit)
        )
        # Where the other numbers have their units, even a short word is one.
        typed = any(one.unit for one in printed) and all(one.unit or one.label or one.value < 10 for one in printed)
        words = [one.label for one in printed if one.label and one.label[0] != "{"]
        doubtful = any((len(first_word(word)) < 3 and not typed) or self._is_a_known_symbol(word) for word in words)
        return labelled.end == limit and better and not doubtful

    def _has_only_unlikely_symbols(self, member: Member) -> bool:
        """Letters that are never defined are more likely units if they spell a word, or are in another script."""
        return member.names.isdisjoint(self.dialect.symbols) and any(map(_UNLIKE_A_SYMBOL.search, member.names))

    def _is_a_known_symbol(self, label: str) -> bool:
        return any(
            name_of(piece) in self.dialect.symbols
            for piece in split_product(first_word(label) or "?", True, self.dialect)
        )

    def _in_words(self, start: int, limit: int, relation: str) -> Found | None:
        """A formula whose quantities are words, where numbers follow it: `total force/effort = 1.26`."""
        if limit == len(self.tokens) or not _NUMBERS_FOLLOW.match(self.text, self.offset(limit)):
            return None
        if limit - start > _MAX_WORDED_TOKENS or not _WORDS_IN_MATHS.search(self.between(start, limit)):
            return None
        self.parser.words_are_names = True
        found = self._parse(start, limit, relation)
        self.parser.words_are_names = False
        return found if found and found.end == limit and not found.member.symbol else None

    def _bare_number(self, start: int, limit: int, relation: str) -> Found | None:
        """A result, where what follows it is neither maths nor understood: `= 50 MPa - see note 3`."""
        first = start + (start < limit and self.tokens[start].kind == "sign")
        read = (
            self.parser.literals.number(first, limit) if first < limit and self.tokens[first].kind == "number" else None
        )
        if read is None or not _AFTER_A_RESULT.match(self.between(read[1], limit)):
            return None
        if self.tokens[read[1] - 1].end == self.offset(read[1]) and not (read[0].unit or read[0].label):
            return None  # 6061-T6
        return self._parse(start, read[1], relation)

    def _prefix(self, start: int, limit: int, relation: str) -> Found | None:
        found = self._parse(start, limit, relation)
        if found and found.member.names and (bracket := self._unit_bracket(start, found.end)):
            shorter = self._parse(start, bracket, relation)
            found = Found(shorter.member, start, found.end) if shorter and shorter.end == bracket else found
        if found is None or found.end == limit:
            return found
        following, last = self.tokens[found.end], self.tokens[found.end - 1]
        if following.kind in _OPERATORS or following.text in _UNREADABLE or following.kind == "number":
            dash = following.text == "-" and found.end + 1 < limit and self.is_prose(found.end + 1)
            return found if dash and found.member.number else None
        if (
            following.kind == "word"
            and last.kind == "word"
            and found.member.names
            and not self._in_maths(found.end - 1)
        ):
            return None if not found.member.symbol or name_of(last.text) not in self.dialect.symbols else found
        if following.kind == "open" and not found.member.number and self._bracket_holds_maths(found.end, limit):
            return None
        return found

    def _unit_bracket(self, start: int, end: int) -> int | None:
        """Where the `(mm)` of `d = m z (mm)` opens."""
        for index in range(end - 3, max(start, end - 9), -1):
            token = self.tokens[index]
            unit = unit_at(self.text, token.start) if token.text == "(" and self.text[token.start - 1] == " " else None
            if unit and unit[2] == self.tokens[end - 1].end and self.tokens[index - 1].kind not in _OPERATORS:
                return index
        return None

    def suffix(self, floor: int, limit: int) -> Found | None:
        """The expression that stands before a relation."""
        found = self._suffix(floor, limit)
        if not any(self._is_a_label(at) for at in range(max(floor, limit - _MAX_WORDED_TOKENS) + 1, limit - 1)):
            return found
        self.parser.literals.takes_any_label = True
        labelled = self._suffix(floor, limit)
        self.parser.literals.takes_any_label = False
        return (
            labelled if labelled and labelled.member.closed and (not found or labelled.start < found.start) else found
        )

    def _is_a_label(self, index: int) -> bool:
        """A word between a number and a sign: the pilares of `6 pilares) × 9.81`."""
        before, word, after = self.tokens[index - 1 : index + 2]
        between = before.kind == "number" and (after.kind in ("times", "divide", "close") or after.text in ("+", "x"))
        return between and word.kind == "word" and self.is_prose(index) and not unit_at(self.text, word.start)

    def _suffix(self, floor: int, limit: int) -> Found | None:
        while limit > floor and self.tokens[limit - 1].kind == "tab":
            limit -= 1
        first = limit
        while first > floor and self._may_be_maths(first - 1):
            first -= 1
        if found := self._symbol_with_unit(first, limit) or self._ratio_of_symbols(floor, limit):
            return found
        starts = [start for start in range(first, limit) if self._may_begin(start, floor)]
        if first > floor and self.tokens[first - 1].text in _UNREADABLE:
            starts = [start for start in starts if start == limit - 1 and self.tokens[start].kind == "word"]
        for start in starts[:_MAX_STARTS]:
            found = self._parse(start, limit, "")
            if found and found.end == limit and not self._ends_a_label(start, floor):
                return found
        return None

    def _ends_a_label(self, start: int, floor: int) -> bool:
        """The RPM of `Input RPM {{2600}/{0.6}} = …` is no factor."""
        word, following = self.tokens[start], self.tokens[min(start + 1, len(self.tokens) - 1)]
        spaced = word.end < following.start and (following.text == "{" or following.kind == "number")
        unknown = word.kind == "word" and len(word.text) > 1 and name_of(word.text) not in self.dialect.symbols
        return spaced and unknown and start > floor and self.is_prose(start - 1) and not self._in_maths(start)

    def _symbol_with_unit(self, first: int, limit: int) -> Found | None:
        if limit - first < 4 or self.tokens[limit - 1].kind != "close":
            return None
        for index in range(limit - 3, first, -1):
            unit = unit_at(self.text, self.tokens[index].start) if self.tokens[index].text in "([" else None
            if unit and unit[2] == self.tokens[limit - 1].end and self._may_begin(index - 1, first):
                found = self._parse(index - 1, index, "")
                spaced = self.tokens[index - 1].end < self.tokens[index].start
                if found and found.member.symbol and (spaced or len(unit[0].text) > 1):
                    return Found(replace(found.member, unit=unit[0]), found.start, limit)
        return None

    def _ratio_of_symbols(self, floor: int, limit: int) -> Found | None:
        """A colon ends a label, except in `a : b = 1 : 3` and `900 : n = 3 : 1`."""
        if (
            limit - floor < 3
            or self.tokens[limit - 2].kind != "colon"
            or not _RATIO_FOLLOWS.match(self.text, self.offset(limit))
        ):
            return None
        one, other = (self._parse(at, at + 1, "") for at in (limit - 3, limit - 1))
        if not (one and other and one.member.expr and other.member.symbol):
            return None
        if one.member.symbol and len(one.member.text) > len(other.member.text) + 1:
            return None  # A short label: `Gap : i = 1 : 3`.
        ratio = Op("/", one.member.expr, other.member.symbol)
        return Found(replace(self.words(limit - 3, limit, ""), expr=ratio), limit - 3, limit)

    def _in_maths(self, index: int) -> bool:
        return bool(self.passage.maths[self.tokens[index].start])

    def is_prose(self, index: int) -> bool:
        token = self.tokens[index]
        return token.kind == "word" and not self.parser.is_symbol(index) and not function_of(token.text)

    def _bracket_holds_maths(self, index: int, limit: int) -> bool:
        inside = self.between(index, limit)
        glued = self.tokens[index].start == self.tokens[index - 1].end
        return glued or inside[0] == "{" or not _REMARK.search(inside[:24])

    def _may_be_maths(self, index: int) -> bool:
        token = self.tokens[index]
        if token.kind in _MATHS or token.text in "°%":
            return True
        if token.text == "~" or token.text in self.dialect.labels:
            return True
        if self.parser.literals.takes_any_label and 0 < index < len(self.tokens) - 1 and self._is_a_label(index):
            return True
        return token.kind == "word" and (not self.is_prose(index) or unit_at(self.text, token.start) is not None)

    def _may_begin(self, start: int, floor: int) -> bool:
        token = self.tokens[start]
        previous = self.tokens[start - 1] if start > floor else None
        following = self.tokens[start + 1] if start + 1 < len(self.tokens) else token
        if previous and token.text.isupper() and not self._in_maths(start) and names_a_place(previous.text):
            return False  # The III of "chapter III".
        if previous and previous.text == "-" and start - 1 > floor and self.is_prose(start - 2):
            return token.kind == "word"
        if previous and (previous.kind in _OPERATORS or previous.text in _UNREADABLE or previous.text == "{"):
            return False
        if previous is None or (previous.kind not in ("word", "close", "number") and token.kind != "sign"):
            return True
        if previous.kind == "word" and not self.is_prose(start - 1) and self._in_maths(start - 1):
            return previous.text.lower() in self.dialect.small_words
        if previous.kind in ("close", "number") and (previous.end == token.start or token.kind == "open"):
            return False
        if self._in_maths(start):
            return True
        # The "1" of "gear 1 d = 5", the "a" of "with a d = 5" and the dash of "torque - T = 5" belong to the prose.
        if token.end == following.start:
            return True
        before_a_symbol = following.kind == "word" and following.text not in "xX" and not unit_at(self.text, token.end)
        return token.kind != "sign" and not (token.kind in ("number", "word") and before_a_symbol)

    def _parse(self, start: int, limit: int, relation: str) -> Found | None:
        literals = self.parser.literals
        literals.met_doubtful_unit, literals.letters_are_units = False, True
        parsed = self.parser.parse(start, limit) if start < limit else None
        as_formula = None
        if literals.met_doubtful_unit:
            literals.letters_are_units = False
            other = self.parser.parse(start, limit)
            if other and (parsed is None or other[1] > parsed[1] or self._letters_are_symbols(parsed[0], start)):
                parsed = other
            else:
                as_formula, literals.letters_are_units = other[0] if other else None, True
        if parsed is None:
            literals.letters_are_units = True
            return None
        expr, end = self._without_unknown_unit(parsed[0], parsed[1]), parsed[1]
        is_one_value = literal(expr) or (end == start + 1 and not self.dialect.habits.flat)
        expr, *readings = [expr] if is_one_value else self._readings(expr, start, end)
        literals.letters_are_units = True
        text = self.between(start, end)
        where = self.passage.where(self.offset(start), self.offset(start) + len(text))
        return Found(Member(expr, relation, where, text, tuple(readings), as_formula), start, end)

    def _readings(self, usual: Expr, start: int, end: int) -> list[Expr]:
        """Each way in which typed maths could have been meant, the likeliest first."""
        text, slashes = self.between(start, end), []
        if any(token.kind == "divide" for token in self.tokens[start:end]) and _TYPED_SLASH.search(text):
            slashes = [Slash.WIDE, Slash.STRICT, *([Slash.GLUED] if _FACTOR_AFTER_A_DIVISOR.search(text) else [])]

        every_slash = [Slash.USUAL, *slashes]
        reaching = every_slash if not self._in_maths(start) and _UNMARKED_END.search(text) else []

        def read(ways: list[Slash], *, raises: bool) -> list[Expr]:
            parsed = [self.parser.parse(start, end, slash, raises=raises) for slash in ways]
            parsed += [self.parser.parse(start, end, slash, raises=raises, reaches_on=True) for slash in reaching]
            return [found[0] for found in parsed if found and found[1] == end]

        level = [usual, *read(slashes, raises=False)]
        level[:0] = filter(None, [as_a_share_of_its_unit(usual)])
        level += loose_readings(usual) if _LOOSELY_TYPED.search(text) else []
        after_a_bracket = DROPPED_POWER.search(text)
        after_a_symbol = any(has_dropped_power(one.printed, self.dialect) for one in symbols(usual))
        if not (after_a_bracket or after_a_symbol or DROPPED_INDEX.search(text)):
            return level
        raised = read(every_slash, raises=True)
        likelier = after_a_bracket and after_a_bracket["whole"] and self.dialect.habits.flat and "^" not in text
        return raised + level if likelier else level + raised

    def _letters_are_symbols(self, expr: Expr, start: int) -> bool:
        number = literal(expr)
        if number is None:
            return bool(symbols(expr))
        # Nobody writes hours or seconds so; 500N and 0.2m are common.
        return bool(number.unit and number.unit.text in "hsgKLJ" and self.tokens[start].end == self.offset(start + 1))

    def _without_unknown_unit(self, expr: Expr, end: int) -> Expr:
        """`16 dents` is a number."""
        if isinstance(expr, Op) and expr.operator == "*" and isinstance(expr.right, Sym) and literal(expr.left):
            word, number = expr.right.printed, literal(expr.left)
            is_a_remark = self.tokens[end - 1].text == ")" and word.isupper() and word not in self.dialect.symbols
            if number and number.unit and (word in ("C", "T") or (is_a_remark and len(word) > 1)):
                return expr.left  # 40 MPa (C), for compression, and 8 N·m (CW).
            if len(word) > 2 and word == letters_of(word) and word.isascii() and word not in self.dialect.symbols:
                return expr.left
        return expr
