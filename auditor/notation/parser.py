"""Builds expression trees from tokens.

    sum      = [sign] product {sign product}
    product  = run {(times | divide) [sign] run}
    run      = power {power}                      side by side: 2 π r, 4(a + b)
    power    = atom ["^" atom] [unit]
    atom     = number ["×" 10^n] [unit] | symbol | function power | "√" ["[" sum "]"] atom
             | "(" sum ")" | "{" sum "}" | "|" sum "|"

People disagree on how far a typed slash reaches, so the parser has several ways of reading one.
"""

from __future__ import annotations

from enum import Enum

import regex

from auditor.limits import MAX_NESTING
from auditor.notation.cursor import Cursor, NotAnExpressionError
from auditor.notation.lexer import Passage, Token
from auditor.notation.names import (
    Dialect,
    function_of,
    has_dropped_power,
    letters_of,
    name_in_words,
    name_of,
    split_product,
)
from auditor.notation.tree import FUNCTIONS, PI, Call, Expr, Neg, Num, Op, Sym, walk

DROPPED_POWER = regex.compile(
    r"(?<=[)\]]|√\{[^{}]{1,40}\})"
    r"(?:\{\{(?P<whole>1)\}/\{(?P<root>[23])\}\}|(?P<whole>1|3|10)/(?P<root>[234]|10)|(?P<whole>[234])|0[.,]\d+|-0[.,]\d\d+)(?![.,]?\d|\^)"
)
DROPPED_INDEX = regex.compile(r"(?<![\d.,])3√")
_TYPED_FOR_PI = ("pi", "PI", "Π", "ᴨ")
_MAX_TOKENS = 400
_ROUNDINGS = {"⌈": "ceil", "⌊": "floor"}


class Slash(Enum):
    USUAL = "60 P/2 π n divides by all that stands side by side"
    WIDE = "π d n/60 × 1000 divides by the rest of the product"
    STRICT = "π/4 d² divides by one factor"
    GLUED = "1/4C (D − d)² divides by what stands before the next space"


class Parser(Cursor):
    def __init__(self, passage: Passage, tokens: list[Token], dialect: Dialect) -> None:
        super().__init__(passage, tokens, dialect)
        self.slash = Slash.USUAL
        self.after_a_relation = False
        self.raises = False
        """Whether the 2 of `(D − d)2` or of `v2` is a power that has dropped onto the line."""
        self.reaches_on = False
        """Whether a typed √ covers the rest of its sum, and a typed e^ the rest of its product."""

    def parse(
        self, start: int, limit: int, slash: Slash = Slash.USUAL, *, raises: bool = False, reaches_on: bool = False
    ) -> tuple[Expr, int] | None:
        """The longest expression that begins at a token, and the index of the token after it."""
        self.at, self.limit, self.depth, self.slash = start, min(limit, start + _MAX_TOKENS), 0, slash
        self.raises, self.reaches_on = raises, reaches_on
        self.after_a_relation = start > 0 and self.tokens[start - 1].kind == "relation"
        try:
            return self._sum(), self.at
        except NotAnExpressionError:
            return None

    def _sum(self) -> Expr:
        total = self._product()
        while self._kind() == "sign" or (self._kind() == "tab" and self._kind(1) == "sign" and self.depth):
            self.at += self._kind() == "tab"
            sign = self._take().text
            total = Op("+" if sign == "+" else "-", total, self._product())
        return total

    def _signed(self) -> Expr:
        self.at += self._kind() == "tab"
        if self._kind() != "sign":
            return self._run()
        return self._nested(lambda: self._signed() if self._take().text == "+" else Neg(self._signed()))

    def _product(self) -> Expr:
        product = self._signed()
        while operator := self._operator():
            if operator == "*":
                product = Op("*", product, self._signed())
            elif self.slash is Slash.GLUED:
                product = self._run(Op("/", product, self._up_to_a_space()))
            elif (self.slash is Slash.STRICT and self._kind() not in ("sign", "tab")) or self._is_a_coefficient(
                product
            ):
                self.literals.fold = False
                try:
                    divisor = self._power()
                finally:
                    self.literals.fold = True
                product = self._run(Op("/", product, divisor))
            else:
                divisor = self._signed()
                while self.slash is Slash.WIDE and self._kind() != "divide" and self._operator():
                    divisor = Op("*", divisor, self._signed())
                product = Op("/", product, divisor)
        return product

    def _up_to_a_space(self) -> Expr:
        """The product that is typed with no space in it, or with only a sign of multiplication: `4 x 300`."""
        product = self._power()
        while self._kind() != "divide" and (
            self._operator() or (self._starts_operand(0) and self.tokens[self.at - 1].end == self.tokens[self.at].start)
        ):
            product = Op("*", product, self._power())
        return product

    def _is_a_coefficient(self, numerator: Expr) -> bool:
        """In `π/4 (D² − d²)` and `1/2 m v²` the fraction stands before the rest."""
        if self.slash is not Slash.USUAL or self._kind() != "number" or not self._starts_operand(1):
            return False
        divisor, following = self.tokens[self.at : self.at + 2]
        last = numerator.right if isinstance(numerator, Op) and numerator.operator == "*" else numerator
        small = (isinstance(last, Sym) and last.name == PI) or (isinstance(last, Num) and last.value in (1, 2, 3, 4))
        parted = following.kind == "open" or (divisor.end < following.start and following.text not in "xXπ")
        return (
            small
            and parted
            and divisor.text.isdigit()
            and len(divisor.text) <= 2
            and self.tokens[self.at - 1].text == "/"
        )

    def _operator(self) -> str | None:
        kind = self._kind()
        if kind == "times" or (kind == "dot" and self._dot_multiplies()) or (kind == "word" and self._x_multiplies()):
            self.at += 1
            return "*"
        if kind == "divide" or (kind == "colon" and self._colon_divides()):
            self.at += 1
            return "/"
        return None

    def _colon_divides(self) -> bool:
        """That of `ΣM = 0: 500 × 2 − …` leads an equation in."""
        return self.after_a_relation and self._kind(1) == "number" and self.tokens[self.at - 1].text != "0"

    def _run(self, first: Expr | None = None) -> Expr:
        product = first or self._power()
        while self._starts_operand(0) and not (self._kind() == "word" and self._x_multiplies()):
            if self._kind() == "number" and self.tokens[self.at - 1].kind == "number":
                break
            if self._kind() == "word" and self._opens_another_equation():
                break
            mark = self.at
            try:
                product = Op("*", product, self._power())
            except NotAnExpressionError:
                self.at = mark  # A remark in brackets.
                break
        return product

    def _power(self) -> Expr:
        leading: list[Expr] = []
        if self.words_are_names and (named := self._name_in_words()):
            base: Expr = named
        elif self._kind() == "word" and not function_of(self.tokens[self.at].text):
            *leading, base = self._symbols()
        else:
            base = self._atom()
        if self.raises and self._kind() != "power":
            base = self._raised(base)
        while self._kind() == "power":
            self.at += 1
            whole_product = self.reaches_on and isinstance(base, Sym) and base.name == "e"
            exponent = self._product() if whole_product else self._nested(self._exponent)
            # A raised zero after an angle is typed for a degree sign.
            is_a_degree_sign = (
                isinstance(exponent, Num)
                and exponent.printed == "0"
                and any(isinstance(node, Call) for node in walk(base))
            )
            base = base if is_a_degree_sign else Op("^", base, exponent)
        if self._kind() == "subscript" and isinstance(base, Sym | Op):
            base = self._subscripted(base)
        in_radians = (
            isinstance(base, Sym) and base.name == PI and self._kind() == "word" and self.tokens[self.at].text == "rad"
        )
        if in_radians or (not isinstance(base, (Num, Sym)) and self.tokens[self.at - 1].kind == "close"):
            base, self.at = self.literals.with_unit(base, self.at, self.limit)
        for factor in reversed(leading):
            base = Op("*", factor, base)
        return base

    def _name_in_words(self) -> Sym | None:
        end = self.at
        while end < self.limit and self.tokens[end].kind == "word" and self.tokens[end].text not in "xX":
            end += 1
        words = range(self.at, end)
        if all(self.is_symbol(at) or function_of(self.tokens[at].text) for at in words):
            return None
        start, stop, self.at = self.tokens[self.at].start, self.tokens[end - 1].end, end
        printed = self.passage.text[start:stop]
        return Sym(name_in_words(printed), printed, self.passage.where(start, stop))

    def _raised(self, base: Expr) -> Expr:
        last = self.tokens[self.at - 1]
        if isinstance(base, Sym) and last.kind == "word":
            if has_dropped_power(base.printed, self.dialect):
                stem = base.printed[:-1]
                return Op("^", Sym(name_of(stem), stem, base.where), Num(float(base.printed[-1])))
        elif self._kind() in ("number", "sign", "open") and (found := DROPPED_POWER.match(self.passage.text, last.end)):
            while self.at < self.limit and self.tokens[self.at].start < found.end():
                self.at += 1
            if found["root"]:
                return Op("^", base, Op("/", Num(float(found["whole"])), Num(float(found["root"]))))
            return Op("^", base, Num(float(found[0].replace(",", "."))))
        return base

    def _exponent(self) -> Expr:
        if self._kind() == "sign":
            return Neg(self._atom()) if self._take().text == "-" else self._atom()
        exponent = self._atom()
        if self._kind() == "power":
            self.at += 1
            return Op("^", exponent, self._nested(self._exponent))
        return exponent

    def _subscripted(self, base: Sym | Op) -> Expr:
        """A subscript after a power or a bracket belongs to the symbol: v^{2}_{0}, (K_{f})_{axial}."""
        symbol = base if isinstance(base, Sym) else base.left
        if not isinstance(symbol, Sym) or (isinstance(base, Op) and base.operator != "^"):
            raise NotAnExpressionError
        printed = symbol.printed + self._take().text
        renamed = Sym(name_of(printed), printed, symbol.where)
        if isinstance(base, Op):
            return Op("^", renamed, base.right)
        if self._kind() == "power":
            self.at += 1
            return Op("^", renamed, self._nested(self._exponent))
        return renamed

    def _symbols(self) -> list[Expr]:
        if not self.is_symbol(self.at):
            raise NotAnExpressionError
        token = self._take()
        where = self.passage.where(token.start, token.end)
        in_maths = bool(self.passage.maths[token.start])
        pieces = split_product(token.text, in_maths, self.dialect)
        # Only an equation editor sets p times i with nothing between them.
        is_one_word = pieces == [token.text] or not in_maths
        if token.text in _TYPED_FOR_PI and is_one_word and token.text not in self.dialect.symbols:
            return [Sym(PI, PI, where)]
        return [Sym(name_of(piece), piece, where) for piece in pieces]

    def _atom(self) -> Expr:
        kind = self._kind()
        if kind == "number" and not (
            self.raises and DROPPED_INDEX.match(self.passage.text, self.tokens[self.at].start)
        ):
            read = self.literals.number_or_range(self.at, self.limit) if self.depth < MAX_NESTING else None
            if read is None:
                raise NotAnExpressionError
            number, self.at = read
            return number
        if kind == "open" and (read := self.literals.over_a_unit(self.at, self.limit)):
            number, self.at = read
            return number
        return self._nested(self._group if kind == "open" else self._compound)

    def _compound(self) -> Expr:
        kind = self._kind()
        if kind == "number":  # The index of a cube root.
            self.at += 2
            return Op("^", self._radicand(), Op("/", Num(1.0), Num(3.0)))
        if kind == "word":
            return self._call() if function_of(self.tokens[self.at].text) else self._symbols()[-1]
        if kind == "root":
            return self._root()
        if kind == "bar":
            self.at += 1
            inner = self._sum()
            if self._take().kind == "bar":
                return Call("abs", inner)
        raise NotAnExpressionError

    def _group(self) -> Expr:
        opening = self._take().text
        invisible, inner = opening == "{", self._sum()
        if self._kind() != "close":
            raise NotAnExpressionError
        # A bracket left open inside a fraction ends with the fraction.
        if invisible == (self.tokens[self.at].text == "}"):
            self.at += 1
        elif invisible:
            raise NotAnExpressionError
        return Call(_ROUNDINGS[opening], inner) if opening in _ROUNDINGS else inner

    def _root(self) -> Expr:
        exponent: Expr = Op("/", Num(1.0), Num(3.0)) if self._take().text == "∛" else Num(0.5)
        if self._kind(1) == "number" and self._kind(2) == "close" and self.tokens[self.at].text == "[":
            exponent = Op("/", Num(1.0), self._group())
        return Op("^", self._radicand(), exponent)

    def _radicand(self) -> Expr:
        return self._sum() if self.reaches_on else self._atom()

    def _call(self) -> Expr:
        word = self._take().text
        function = function_of(word) or ""
        if word != letters_of(word) and regex.sub(r"\W|_", "", word).lower() != "log10":
            raise NotAnExpressionError
        exponent = None
        if self._kind() == "power":
            self.at += 1
            exponent = self._nested(self._exponent)
        if isinstance(exponent, Neg) and f"a{function}" in FUNCTIONS:
            function, exponent = f"a{function}", None
        bracketed = self._kind() == "open"
        argument = self._group() if bracketed else self._bare_argument()
        call = Op("^", argument, Num(0.5)) if function == "sqrt" else Call(function, argument)
        return Op("^", call, exponent) if exponent else call

    def _bare_argument(self) -> Expr:
        if self._kind() == "sign":
            self.at += 1
            return Neg(self._nested(self._bare_argument))
        argument = self._atom()
        glued = self._kind() == "word" and self.tokens[self.at].start == self.tokens[self.at - 1].end
        if isinstance(argument, Num) and argument.unit is None and glued and self.is_symbol(self.at):
            return argument if function_of(self.tokens[self.at].text) else Op("*", argument, self._atom())
        return argument
