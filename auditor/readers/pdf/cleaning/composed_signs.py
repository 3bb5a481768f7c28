"""Signs that are painted as several glyphs: tall brackets in pieces, and letters with accents."""

from __future__ import annotations

import re

from auditor.document import UNREAD
from auditor.readers.pdf import fonts
from auditor.readers.pdf.model import Item, bounds, by_x

_STACKABLE = frozenset([*fonts.PIECES, *fonts.OPENING, *fonts.CLOSING, *"√|", UNREAD])
_LETTERS = re.compile(r"[^\W\d_]")


def stack_pieces(glyphs: list[Item]) -> list[Item]:
    stacks: list[list[Item]] = []
    for piece in sorted((glyph for glyph in glyphs if glyph.text in _STACKABLE), key=lambda glyph: glyph.top):
        for stack in reversed(stacks[-40:]):
            if _continues(stack, piece):
                stack.append(piece)
                break
        else:
            stacks.append([piece])
    for stack in stacks:
        first = stack[0]
        signs = [sign for piece in stack if (sign := fonts.PIECES.get(piece.text, piece.text)) not in ("", UNREAD)]
        unknown = any(piece.text == UNREAD for piece in stack)
        first.x0, first.top, first.x1, first.bottom = bounds(stack)
        first.text = signs[0] if signs else UNREAD if unknown else "|"
        for piece in stack[1:]:
            piece.taken = True
    return [glyph for glyph in glyphs if not glyph.taken]


def _continues(stack: list[Item], piece: Item) -> bool:
    last = stack[-1]
    if abs(last.x0 - piece.x0) > 0.12 * piece.size:
        return False
    if piece.top > last.bottom + 0.08 * piece.size:
        # A browser stretches the middle piece far past both ends and clips it, so it may be missing.
        return last.text in "⎛⎞⎡⎤⎪" and piece.text in "⎝⎠⎣⎦⎷" and piece.top - last.bottom < 4 * piece.size
    if last.text in "⎝⎠⎣⎦⎩⎭⌡⎷" and piece.top > last.bottom - 0.1 * piece.size:
        return False
    if last.text in fonts.PIECES or piece.text in fonts.PIECES or (last.text == piece.text and last.text in "|√"):
        return True
    tall = min(last.bottom - last.top, piece.bottom - piece.top) > 0.3 * piece.size
    return tall and piece.top < last.bottom - 0.02 * piece.size and last.font.maths and piece.font.maths


def set_accents(glyphs: list[Item]) -> list[Item]:
    for accent in sorted([glyph for glyph in glyphs if glyph.text in fonts.ACCENTS], key=by_x):
        height, (left, right) = accent.middle, sorted((accent.x0, accent.x1))
        below = [
            glyph
            for glyph in glyphs
            if glyph.x0 < right
            and glyph.x1 > left
            and 0.35 * glyph.size < glyph.y - height < 1.2 * glyph.size
            and min(glyph.x1, accent.x1) - max(glyph.x0, accent.x0) > 0.25 * (accent.x1 - accent.x0)
            and _LETTERS.match(glyph.text)
            and glyph.text not in fonts.ACCENTS
        ]
        if below:
            letter = min(below, key=lambda glyph: (-round(glyph.size), abs(glyph.centre - accent.centre)))
            if not letter.text.endswith(mark := fonts.ACCENTS[accent.text]):
                letter.text += mark
        accent.taken = bool(below) or accent.text != "´"
        accent.text = "′"
    for index, stroke in enumerate(glyphs):
        if stroke.text == "\u0338":  # TeX's ≠ is a stroke and then =
            stroke.taken = True
            for sign in glyphs[max(0, index - 1) : index + 2]:
                if sign.text == "=":
                    sign.text = "≠"
    return [glyph for glyph in glyphs if not glyph.taken]
