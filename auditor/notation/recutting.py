"""Cuts tokens anew where that takes knowing the report's own way of writing."""

from __future__ import annotations

import re
from functools import lru_cache

import regex

from auditor.notation.lexer import Token
from auditor.notation.names import Dialect, name_of
from auditor.notation.numbers import NUMBER

_SUPERSCRIPT = regex.compile(r"\^\{(\p{L}{1,4})\}(?:_\{[^{}]*\})?")
_FUNCTION_IN_A_WORD = regex.compile(
    r"(?<![a-z])(?:(?:arc|a)?(?:sin|cos|tan)(?=\d|\p{Greek}|$)|(?:(?:arc|c|co)?tg|cot|(?:co)?sec|csc|sen)(?=\d\d|\p{Greek}))"
    r"|^(?:log(?!10$|2$)|ln|lg)(?=\d|\p{Lu}|\p{Greek})"
)
_MAY_HAVE_A_FUNCTION = re.compile("sin|co[st]|tan|tg|se[cn]|csc|log|ln|lg")
_NUMBER = regex.compile(NUMBER, regex.VERBOSE)
_IN_WORKING = regex.compile(r"(?<=[=≈×·*/+(x-] ?)")
_STANDS_AFTER = {
    "√": _IN_WORKING,
    "∛": _IN_WORKING,
    "¤": _IN_WORKING,
    "≈": regex.compile(r"(?<=[=≈] ?)"),
    "~": regex.compile(r"(?<=[=≈(] ?[\d.,]+ ?)"),
}


def recut(tokens: list[Token], text: str, dialect: Dialect) -> list[Token]:
    joined = _signs_in_words(_join_superscripts(tokens, text, dialect), text, dialect)
    if not _MAY_HAVE_A_FUNCTION.search(text):
        return joined
    return [piece for token in joined for piece in _split_function(token)]


@lru_cache(maxsize=4)
def _sign_words(phrases: tuple[str, ...]) -> regex.Pattern[str]:
    return regex.compile(r"(?i)(?<![\p{L}_{])(?:\L<phrases>|[\p{Sc}±~Ø∅⌀])(?= ?[({\[\d])", phrases=phrases)


def _signs_in_words(tokens: list[Token], text: str, dialect: Dialect) -> list[Token]:
    """`akar (…)` is a root and `2 s/d 3` a range. What only leads a number in, as in `= Rp 50` or `= ± 50`, goes."""
    for found in _sign_words(tuple(dialect.signs)).finditer(text) if "=" in text else ():
        start, end = found.span()
        sign = dialect.signs.get(found[0].lower(), "≈" if found[0] in "±~Ø∅⌀" else "¤")
        if name_of(found[0]) in dialect.symbols or not _STANDS_AFTER[sign].match(text, start):
            continue
        before, after = [one for one in tokens if one.end <= start], [one for one in tokens if one.end > end]
        if after and after[0].start < end:  # `Rp50` and `Ø50` come from the lexer as words.
            if (digits := _NUMBER.match(text, end)) is None:
                continue
            after = [Token("number", digits[0], *digits.span()), *(one for one in after if one.start >= digits.end())]
        if sign == "≈" and found[0] not in "Ø∅⌀":
            before[-1:] = [Token(one.kind, "≈", one.start, one.end) for one in before[-1:]]
        tokens = [
            *before,
            *([Token("other" if sign == "~" else "root", sign, start, end)] if sign in "√∛~" else []),
            *after,
        ]
    return tokens


def _join_superscripts(tokens: list[Token], text: str, dialect: Dialect) -> list[Token]:
    if not dialect.superscripts or "^" not in text:
        return tokens
    joined: list[Token] = []
    for token in tokens:
        if joined and token.start < joined[-1].end:
            continue
        found = _SUPERSCRIPT.match(text, token.end) if token.kind == "word" else None
        if found and found[1] in dialect.superscripts and token.text != "e":
            token = Token("word", token.text + found[0], token.start, found.end())
        joined.append(token)
    return joined


def _split_function(token: Token) -> list[Token]:
    """`sin20`, `cosβ` and `sinβcosα` come from the lexer as one word."""
    if token.kind != "word" or len(token.text) < 3 or not _MAY_HAVE_A_FUNCTION.search(token.text):
        return [token]
    found = _FUNCTION_IN_A_WORD.search(token.text.partition("_")[0])
    if not found or found[0] == token.text:
        return [token]
    start, end = token.start + found.start(), token.start + found.end()
    before, after = token.text[: found.start()], token.text[found.end() :]
    pieces = [Token("word", before, token.start, start)] if before else []
    pieces.append(Token("word", found[0], start, end))
    if after:
        pieces += _split_function(Token("number" if after.isdigit() else "word", after, end, token.end))
    return pieces
