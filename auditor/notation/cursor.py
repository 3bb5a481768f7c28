"""A place among a passage's tokens, and what the token there is by its neighbours: a symbol, a word, or a sign."""

from __future__ import annotations

from collections.abc import Callable

import regex

from auditor.limits import MAX_NESTING
from auditor.notation.lexer import Passage, Token
from auditor.notation.literals import Literals
from auditor.notation.names import Dialect, function_of, is_symbol, name_of
from auditor.notation.recutting import recut
from auditor.notation.tree import Expr

_VALUES_IN_A_ROW = regex.compile(r"(?:= ?-?[\d.,]++(?: ?[\p{L}°%]{1,4})? \p{L}[^\s=]{0,12} ?(?==)){2,}")
_NEXT_GIVEN = regex.compile(r" \p{Ll}{1,2} \p{L}(?:_\{[^{}]*\}|\w{0,3}) ?= ?-?[\d.,]++(?! ?[-+×·*/^])")
"""After a value with its unit, a short word joins on the next: `2 m y σ = 5`."""
_NEXT_EQUATION = regex.compile(r" \p{L}(?:_\{[^{}]*\}|\w{0,3}) ?=")
_LONGEST_TYPED_SYMBOL = 6
_SHORT_WORD = regex.compile(r"\p{Latin}(?<=\p{Ll})\p{Ll}{1,2}|[A-Z][a-z]{2}|\p{Cyrillic}(?<=\p{Ll})\p{Ll}{0,2}")
_OPERATORS = frozenset({"times", "divide", "sign", "power", "root", "relation"})


class NotAnExpressionError(Exception):
    pass


class Cursor:
    def __init__(self, passage: Passage, tokens: list[Token], dialect: Dialect) -> None:
        self.passage, self.dialect = passage, dialect
        self.tokens = recut(tokens, passage.text, dialect)
        self.literals = Literals(passage, self.tokens, dialect)
        self.at = self.limit = self.depth = 0
        self.words_are_names = False
        """Whether `total force` is one symbol."""
        self.ends_numbers = False
        """Whether the side before this one is all numbers."""

    def is_symbol(self, index: int) -> bool:
        token = self.tokens[index]
        if token.kind != "word":
            return False
        in_maths = bool(self.passage.maths[token.start])
        plainly = is_symbol(token.text, in_maths, self.dialect)
        defined = token.text in self.dialect.symbols
        if plainly and (in_maths or defined):
            return True
        if not defined and not _SHORT_WORD.fullmatch(token.text):
            return plainly or (len(token.text) <= _LONGEST_TYPED_SYMBOL and self._is_worked_with_a_symbol(index))
        # "rod" and "bh" look alike, and "do" or "As" may be a quantity: it is what stands beside one that tells.
        before, after = (self.tokens[at] if 0 <= at < len(self.tokens) else token for at in (index - 1, index + 1))
        glued = before.kind == "number" and before.end == token.start
        if plainly:
            return glued or bool({before.kind, after.kind} & _OPERATORS) or before.text + after.text == "()"
        if defined:
            # "at n = 1450" is prose, but a capital after a number opens no sentence.
            factor_follows = token.text.istitle() and (after.text in self.dialect.symbols or after.text == "x")
            worked = before.kind in ("number", "open") or bool({before.kind, after.kind} & _OPERATORS)
            # A dot with a space before it ends no sentence.
            worked = worked or any(
                one.kind == "dot" and self.passage.text[one.start - 1] == " " for one in (before, after)
            )
            return worked and (after.kind != "word" or factor_follows)
        return in_maths and bool({before.kind, after.kind} & {"times", "power"})

    def _is_worked_with_a_symbol(self, index: int) -> bool:
        """The Pout of `Pout/Pin`, where the report has a Pin."""
        word = self.tokens[index].text
        for side in (-1, 1) if word.istitle() else ():
            if 0 <= index + 2 * side < len(self.tokens) and self.tokens[index + side].kind in ("times", "divide"):
                other = self.tokens[index + 2 * side].text
                if other[0] == word[0] and other in self.dialect.symbols:
                    return True
        return False

    def _kind(self, ahead: int = 0) -> str:
        at = self.at + ahead
        return self.tokens[at].kind if at < self.limit else "end"

    def _take(self) -> Token:
        if self.at >= self.limit:
            raise NotAnExpressionError
        self.at += 1
        return self.tokens[self.at - 1]

    def _nested(self, read: Callable[[], Expr]) -> Expr:
        self.depth += 1
        try:
            if self.depth > MAX_NESTING:
                raise NotAnExpressionError
            return read()
        finally:
            self.depth -= 1

    def _starts_operand(self, ahead: int) -> bool:
        kind = self._kind(ahead)
        if kind == "word":
            return (
                self.words_are_names
                or self.is_symbol(self.at + ahead)
                or bool(function_of(self.tokens[self.at + ahead].text))
            )
        return kind in ("number", "open", "root")

    def _dot_multiplies(self) -> bool:
        if not self._starts_operand(1):
            return False
        before, dot, after = self.tokens[self.at - 1 : self.at + 2]
        if self.literals.unit_end == before.end and _NEXT_EQUATION.match(self.passage.text, dot.end):
            return False
        if before.end < dot.start or dot.end == after.start:
            return True
        if self.ends_numbers and "." in before.text and self.tokens[self.at - 2].kind == "relation":
            return False  # It is a result, and the end of its sentence.
        # "a. b" also ends a sentence: it multiplies only between two numbers or two symbols.
        if self.literals.unit_end == before.end:
            return False
        if after.kind == "word":
            follows = self.tokens[self.at + 2].kind if self.at + 2 < len(self.tokens) else "end"
            return name_of(after.text) in self.dialect.symbols and follows not in ("relation", "word")
        return True

    def _x_multiplies(self) -> bool:
        if self.tokens[self.at].text not in "xX" or not self._starts_operand(1):
            return False
        before, letter, after = self.tokens[self.at - 1 : self.at + 2]
        in_maths = self.passage.maths[letter.start] and letter.text in self.dialect.symbols
        return not in_maths or after.kind == "number" or (before.kind == "close" and after.kind == "open")

    def _opens_another_equation(self) -> bool:
        """The b of `a = 18/6 = 3 b = 35/7`: a side that follows numbers has no symbol."""
        before, word = self.tokens[self.at - 1 : self.at + 1]
        if self.literals.unit_end == before.end and _NEXT_GIVEN.match(self.passage.text, before.end):
            return True
        last = self.at + 1 == self.limit < len(self.tokens) and self.tokens[self.limit].text == "="
        return last and before.end < word.start and (self.ends_numbers or self._lists_values())

    def _lists_values(self) -> bool:
        """`a = 2 b = 4 c = 7`: one symbol after another has a plain number."""
        return any(
            found.start() < self.tokens[self.at].start < found.end()
            for found in _VALUES_IN_A_ROW.finditer(self.passage.text)
        )
