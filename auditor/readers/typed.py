"""Maths typed with no markup (`P_d`, `10^-6`, `mm²`, `√(a + b)`), brought to the braced notation."""

from __future__ import annotations

import re

from auditor.readers.characters import SUBSCRIPTS, SUPERSCRIPTS
from auditor.readers.trace import Pieces, Rare, Trace

_LETTER = "A-Za-zΑ-Ωα-ωØ"
_LEVEL = str.maketrans(SUPERSCRIPTS | SUBSCRIPTS)
_RAISED = "".join(SUPERSCRIPTS)
_SMALL = Rare(rf"([{_RAISED}]+(?:[.,·][{_RAISED}]+)?)|[{''.join(SUBSCRIPTS)}]+", signs=SUPERSCRIPTS | SUBSCRIPTS)
_DIGRAPHS = {"<=": "≤", ">=": "≥", "->": "→", "-->": "→", "=>": "→", "==>": "→", "+/-": "±", "<<": "≪", ">>": "≫"}
_DIGRAPH = re.compile("|".join(map(re.escape, _DIGRAPHS)) + r"|\*\*(?<=[\w)]\*\*)(?=[-(\d])")
_NUMBER = r"\d+(?:[.,]\d+)*"
_HIGHER_ROOT = Rare("[∛∜]", signs="∛∜")
_RAISED_INDEX = Rare(r"\^(?<![\w)\]}]\^)\{(\d)\} ?√(?!\[\d\])", signs="√")
_BARE_ROOT = Rare(
    rf"(√(?:\[\d\])?+) ?(?:({_NUMBER}[{_LETTER}]*|[{_LETTER}]+\d*(?:_\{{[^{{}}]*\}})?)|(?=[(\[{{]))", signs="√"
)
_SPACED_POWER = re.compile(r"\^ (?=[-(\d])")
_BRACKETS = re.compile(r"[\^_]\(|√(?:\[[^\[\]\n]{1,12}\](?=[(\[{]))?+[(\[]?|[()\[\]{}\n]")
_POWER = re.compile(
    rf"\^(1/\d(?![\d.,]\d)(?!\d)|[-+]?\d+(?:[.,]\d+(?![.,]?\d))?|-?[{_LETTER}](?![{_LETTER}])|[°′]|o(?=C))"
)
_INDEX = re.compile(
    rf"_(?<=[{_LETTER})\]′'’\u0300-\u030c\u20d7]_)"
    rf"(0[.,]\d+|-1\b|[a-z\d]+(?=[A-ZΑ-Ωα-ω]_)|[{_LETTER}\d]+(?:_[{_LETTER}\d]+)*|[\u4e00-\u9fff])"
)
_SPACED_INDEX = Rare(rf" (?<=\b[{_LETTER}] )(?=_[{_LETTER}\d]{{1,3}}\b(?!_))", signs=[" _"])
_INVERSE = Rare(r"\b(sin|cos|tan|tg)-1(?= ?[(\d])(?![.,]?\d)", signs=["n-1", "s-1", "g-1"])
_SPACED_ARC = re.compile(r"arc(?<=\barc)[ .](?=sin|cos|tan|tg)")
_DEGREE_LETTER = re.compile(r"o(?<=[ (=\d.,]\do)(?![\w{^])")
_UNDERSCORE = re.compile("_")
_APOSTROPHE = Rare(
    r"['’](?:(?<=[\dΑ-Ωα-ω}′].)|(?<=\b[A-Za-z].)|(?<=\b[A-Z][a-z].))(?:(['’])|(?![^\W\d_])|(?=[a-z]\d? ?=))", signs="'’"
)
_SPACE_IN_BRACES = Rare(r" (?:(?<=\{ )|(?=\}))", signs=["{ ", " }"])
_SPACE_BEFORE_SCRIPT = re.compile(r" (?<=[\w)\]}′|] )(?=[\^_]\{|′|°(?![CF]))")
_NOT_A_POWER = re.compile(r"\^\{(?:([°′″]+)|([oO])|(0))\}|[\^_]\{\}")
_DEGREES = re.compile(r"(?:\d ?|[ (])$")
_WHOLE_TEN = re.compile(r"(?<![\d.,])10$")
_LOWERED_RESULT = Rare(r"_(?<==_)\{([-\d][^{}]*)\}", signs=["=_"])
_SPLIT_POWER = re.compile(r"(\^\{-)\}\^\{")
_POWER_OF_LABELLED = re.compile(r"[^\W\d_](?:_\{[^{}]*\})?\^\{[^\W\d][^{}]*\}(?=\^\{)")
_SECOND_POWER = re.compile(r"\^\{[^{}]*\}\^\{")
_DOUBLY_SHIFTED = Rare(r"_\{(_\{[^{}]*\})\}", signs=["_{_{"])
_SECOND_SUBSCRIPT = Rare(r"(_\{[^{}]*)\}_\{([^{}]*\})", signs=["}_{"])
_SCRIPT_ORDER = Rare(r"(\^\{[^{}]*\})(_\{[^{}]*\})|(_\{[^{}]*\})(′+)", signs=["}_{", "}′"])


def brace(text: Trace) -> Trace:
    """Every script and root braced, with the prime before the subscript and the subscript before the power."""
    text = _rewrite_signs(text)
    text = _brace_brackets(text.sub(_SPACED_POWER, "^"))
    text = text.sub(_POWER, lambda found: ("^{", 1, "}"))
    indexed = text.sub(_SPACED_INDEX, "")
    text = indexed.sub(_INDEX, lambda found: ("_{", indexed.group(found, 1).sub(_UNDERSCORE, ","), "}"))
    text = text.sub(_APOSTROPHE, lambda found: "′′" if found[1] else "′")
    text = text.sub(_SPACE_IN_BRACES, "").sub(_SPACE_BEFORE_SCRIPT, "").sub(_NOT_A_POWER, _lower_sign)
    text = text.sub(_LOWERED_RESULT, lambda found: (1,)).sub(_SPLIT_POWER, lambda found: (1,))
    if _SECOND_POWER.search(text.text):
        text = text.sub(_POWER_OF_LABELLED, lambda found: ("(", 0, ")"))
    text = text.sub(_DOUBLY_SHIFTED, lambda found: (1,)).sub(_SECOND_SUBSCRIPT, lambda found: (1, 2))
    return text.sub(_SCRIPT_ORDER, lambda found: (2, 1) if found[1] else (4, 3))


def _rewrite_signs(text: Trace) -> Trace:
    def level(found: re.Match[str]) -> Pieces:
        return "^{" if found[1] else "_{", Trace(found[0].translate(_LEVEL), text.group(found).marks), "}"

    levelled = text.sub(_SMALL, level).sub(_DIGRAPH, lambda found: _DIGRAPHS.get(found[0], "^"))
    levelled = levelled.sub(_INVERSE, lambda found: (1, "^{-1}")).sub(_SPACED_ARC, "arc").sub(_DEGREE_LETTER, "°")
    levelled = levelled.sub(_HIGHER_ROOT, lambda found: ["√[3]" if found[0] == "∛" else "√[4]"])
    levelled = levelled.sub(_RAISED_INDEX, lambda found: ("√[", 1, "]"))
    return levelled.sub(_BARE_ROOT, lambda found: (1, "{", 2, "}") if found[2] else (1,))


def _brace_brackets(text: Trace) -> Trace:
    """`x^(1/3)` and `√(a)`: the brackets only group, so they become braces."""
    if not re.search(r"[\^_]\(|√(?:\[\d\])?[(\[]", text.text):
        return text
    characters = list(text.text)
    opened: list[int | None] = []
    for found in _BRACKETS.finditer(text.text):
        token, at = found[0], found.end() - 1
        if token == "\n":
            opened.clear()
        elif token[-1] in "([{":
            opened.append(at if len(token) > 1 else None)
        elif len(token) == 1 and token != "√" and opened:
            start = opened.pop()
            if start is not None and token != "}":
                characters[start], characters[at] = "{", "}"
    return Trace("".join(characters), text.marks)


def _lower_sign(found: re.Match[str]) -> Pieces | None:
    """A raised o or zero after a number is how many people type a degree sign."""
    if not found[2] and not found[3]:
        return (1,) if found[1] else ()
    before = found.string[max(0, found.start() - 4) : found.start()]
    if not _DEGREES.search(before) or (found[3] and _WHOLE_TEN.search(before)):
        return None
    return "°"
