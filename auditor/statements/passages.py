"""Joins the lines that one expression runs over, and learns which letters a report uses as symbols."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

import regex

from auditor.document import Document, Line
from auditor.notation.labels import LABEL, first_word
from auditor.notation.lexer import Passage
from auditor.notation.names import Dialect, is_symbol, letters_of, name_of, split_product
from auditor.notation.numbers import Habits
from auditor.notation.unit_sense import duty_in
from auditor.notation.unit_text import unit_at
from auditor.notation.units import unit_table
from auditor.records import replace
from auditor.vocabulary import vocabulary

RELATION = "=≈≅≃<>≤≥≪≫"
_SYMBOL = r"(?:[\p{Latin}\p{Greek}∆∅]\p{M}*){1,6}\d{0,3}(?:['′″]|_\{(?:[^{}]|\{[^{}]*\}){1,30}\}\p{M}*)*"
_RAISED = regex.compile(rf"(?:^|[\t,] ?)({_SYMBOL}\^\{{(\p{{L}}{{1,4}})\}}(?:_\{{[^{{}}]*\}})?)(?=[ \t]*[=\t])")
_DEFINED = regex.compile(
    rf"(?<![A-Za-z\d])(?![A-Za-z]++ [A-Za-z])"  # Only for speed: it rules out most of a sentence.
    rf"(?:(?:^|(?<=[\p{{L}},:;.)•∴→⇒] )|(?<=[\t(\p{{Han}},:;∴→⇒]))(?<!\d )({_SYMBOL})(?=[ \t]*[=≈≥≤])"
    rf"|(?<=\p{{L}}{{3}} ?\( ?)({_SYMBOL})(?= ?\)))"
)
_MAY_DEFINE = regex.compile(r"(?r)[=≈≥≤)]")
_HAS_ITS_OWN_UNIT = regex.compile(r"(?<=\( ?\p{L}) ?\)\s*[:=]\s*[\d.,]+ ?\p{L}{2}")
_IN_A_CELL = regex.compile(rf"(?:^|(?<=\p{{Ll}}{{3}},? ))({_SYMBOL})(?: ?[(\[][^()\t]{{1,12}}[)\]])?\t")
_IN_ITS_OWN_CELL = regex.compile(rf"\t({_SYMBOL})\t-?\d[\d.,]*+\t?")
"""Before a value that has its unit after it: `Module | m | 5 | mm`."""
_WORTH_READING = regex.compile(rf"[\d{RELATION}_]|:(?<=^\S{{1,24}}[ \t]*:)|\( ?\p{{L}}{{1,2}} ?\)")
_HAS_RELATION = regex.compile(f"[{RELATION}]")
_ENDS_OPEN = regex.compile(rf"[{RELATION}+×·*/(\[~]\s*$|[\d)}}] ?[-x]\s*$")
_STARTS_OPEN = regex.compile(r"\s*(?:[+×·/)\]]|\* ?[\d(\[{]|x [\d(\[{])")
_IN_COLUMNS = regex.compile(rf"[{RELATION}][^\t]+\t+[^\t]*[{RELATION}]")
_PROSE = regex.compile(r"(?<![_{\p{L}])\p{Ll}{4}")
_WRAPPED = regex.compile(r"\p{Ll}{2}[ ,]\p{L}+,?$")
_COMPUTES = regex.compile(r"[\d=]")
_ENDS_IN_A_RESULT = regex.compile(r"= ?-? ?[\d.,]+ ?[^=+×·*(]{0,12}$")
_RESULT = regex.compile(
    r"(?P<worked>(?<=[\d)]\}* ?|\d ?\p{L}{1,12}(?:\^\{\d\})? ?))?= ?-?\d[\d.,]*+(?: ?[×·*x] ?10\^\{-?\d+\})?"
)
_NOTHING_MORE = regex.compile(r"\s*(?:$|[.,;\t。→](?!\d))")
_RESULT_ALONE = regex.compile(r"\t*-?[\d.,]+ ?\S{0,10}\t*")
_FULL_LINE = 60
_MAX_LINES = 40


def find_dialect(document: Document, habits: Habits) -> Dialect:
    words = vocabulary()
    counted = words.cue_words("counted")
    small = frozenset({word for word in words.all_common if len(word) <= 6} | counted)
    plain = Dialect(habits, frozenset(), small, subscripts=words.cue_words("subscript"))
    names, superscripts = set(), set()
    lines = [line for line in document.lines if line.kind != "code"]
    for line in lines:
        for found in _RAISED.finditer(line.text) if "^" in line.text else ():
            if found[1][0] != "e" and found[2] not in "nxyk":
                names.add(name_of(found[1]))
                superscripts.add(found[2])
        cell = _IN_A_CELL.search(line.text.partition("\t")[0] + "\t") if line.kind == "row" else None
        if cell and (len(letters_of(cell[1])) == 1 or (not cell[1].isascii() and is_symbol(cell[1], False, plain))):
            names.add(name_of(cell[1]))
        for found in _IN_ITS_OWN_CELL.finditer(line.text) if line.kind == "row" else ():
            if len(letters_of(found[1])) == 1 and unit_at(line.text, found.end()):
                names.add(name_of(found[1]))
        for found in _definitions(line.text):
            printed, in_maths = found[0], any(line.maths[found.start() : found.start() + 1])
            if (
                found[2]
                and unit_at(printed, 0)
                and not in_maths
                and not _HAS_ITS_OWN_UNIT.match(line.text, found.end())
            ):
                continue
            if len(printed) > 1 and line.text[: found.start()].endswith(") ") and unit_at(printed, 0):
                continue  # The unit of `(2 + 3) mm = 5 mm`.
            if is_symbol(printed, in_maths, plain) or (len(printed) == 2 and printed.lower() in small and found[1]):
                names.add(name_of(printed))
    duty = duty_in("\n".join(line.text for line in lines))
    dialect = Dialect(habits, frozenset(names), small, words.cue_words("determiner"), frozenset(superscripts), duty)
    labels = _labels(lines, dialect) | (unit_table().logarithmic - names)
    return replace(dialect, labels=labels, signs=words.signs, subscripts=plain.subscripts)


def _definitions(text: str) -> Iterable[regex.Match[str]]:
    """Nothing after the last sign or bracket can be one."""
    last = _MAY_DEFINE.search(text)
    return _DEFINED.finditer(text, 0, last.end()) if last else ()


def _labels(lines: list[Line], dialect: Dialect) -> frozenset[str]:
    """The words that end its results, and are no unit, symbol or common word."""
    counts: Counter[str] = Counter()
    for line in lines:
        for found in _RESULT.finditer(line.text) if "=" in line.text else ():
            label = None if unit_at(line.text, found.end()) else LABEL.match(line.text, found.end())
            if label and _NOTHING_MORE.match(line.text, label.end()):
                word = first_word(label[1])
                counts[word] += 2 if found["worked"] is not None or not word.isascii() else 1
    cues = vocabulary().cue_words("chosen", "safe", "unsafe", "clause", "copula")
    words = [word for word, count in counts.items() if count > 1 and word.lower() not in dialect.small_words | cues]
    pieces = {word: split_product(word, True, dialect) for word in words if word.isalpha()}
    text = "\n".join(line.text for line in lines) if words else ""
    return frozenset(
        word
        for word in words
        if dialect.symbols.isdisjoint(map(name_of, pieces.get(word, ())))
        and not regex.search(rf"(?<![\p{{L}}}}])[=×·*+(-] ?{regex.escape(word)}(?![\p{{L}}\d_)])", text)
    )


def _continues(previous: Line, line: Line) -> bool:
    before, text = previous.text, line.text
    if line.kind in ("heading", "code") or previous.kind in ("heading", "code"):
        return False
    if text.lstrip()[:1] in tuple(RELATION):
        return not _IN_COLUMNS.search(before) and not _IN_COLUMNS.search(text)
    if "row" in (line.kind, previous.kind):
        return before.endswith("=") and _RESULT_ALONE.fullmatch(text) is not None
    if _ENDS_OPEN.search(before[-4:]):
        starts_anew = regex.match(rf"{_SYMBOL} ?=", text) and before.rstrip()[-1] in RELATION
        return not starts_anew and not _PROSE.search(text[:8]) and text[:1] != "•"
    if (
        len(before) >= _FULL_LINE
        and _WRAPPED.search(before[-24:])
        and _PROSE.match(text.lstrip())
        and not previous.boxes
    ):
        return True
    if not _COMPUTES.search(before):
        return False
    if _STARTS_OPEN.match(text):
        return not _PROSE.search(text[:12])
    if text[:1] == "(" and before[-1:].isdigit() and unit_at(text, 0):
        return True
    if text[:1] in "(-" and not _PROSE.search(before) and not _PROSE.search(text):
        unfinished = not _HAS_RELATION.search(before) or not _ENDS_IN_A_RESULT.search(before)
        return unfinished and (text[0] == "-" or not _HAS_RELATION.search(before)) and not regex.match(r"\(\w\) ", text)
    unit = unit_at(text, 0) if len(text) < 16 and before[-1:].isdigit() else None
    return unit is not None and not text[unit[2] :].strip(" .")


def passages(document: Document) -> Iterator[Passage]:
    """Those that may hold a number, an equation or a legend."""
    passage = Passage()
    for index, line in enumerate(document.lines):
        if passage.lines and (len(passage.lines) >= _MAX_LINES or not _continues(document.lines[index - 1], line)):
            if _WORTH_READING.search(passage.text):
                yield passage
            passage = Passage()
        if line.kind != "code":
            passage.append(index, line.text, line.maths)
    if _WORTH_READING.search(passage.text):
        yield passage
