"""Finds the unit that stands at a place in a line."""

from __future__ import annotations

from functools import cache, lru_cache

import regex

from auditor.notation.units import Unit, parse_unit, plain_spelling, unit_table
from auditor.records import replace

_LETTER = r"[\p{Latin}\p{Cyrillic}\p{Arabic}µμΩ\u2126\u200c]"
_ENDS_HERE = r"(?![\p{Latin}\p{Greek}\p{Cyrillic}\p{Arabic}_′'\p{M}])"
_DEGREE = r"(?:[°º˚]|\^\{[o0°∘◦]\})"
_EXPONENT = r"(?: ?\^\{ ?(?:-? ?\d|0[.,]5|1/2) ?\}|[234](?![\d.,]?\d))"
_PLAIN = r"(?:[^{}]|\{[^{}]{1,12}\}){1,24}"
_STACKED = regex.compile(rf"\{{\{{({_PLAIN})\}}/\{{({_PLAIN})\}}\}}")
_BRACKETED = regex.compile(
    r"(?|[(\[] ?((?:[^()\[\]=]|\([^()]*\)){1,32}?) ?[)\]]|\{ ?((?:[^{}=]|\{[^{}]*\}){1,24}?) ?\})(\^\{\d\})?"
)
_SEPARATOR = regex.compile(r" ?([/·*.\-^√]) ?")
_SCALE_MARK = regex.compile(rf"{_DEGREE} ?(?=[CFRKС])")
_HALF = regex.compile(r"\{ ?(?:0,5|1/2) ?\}")
_SPARE_DOT = regex.compile(r"\.(?=[-/·*^)234]|$)")
_DOT_INSIDE = regex.compile(r"\.(?= ?[)\]}=×·*/+,;≈<>≤≥])")
_DOT_BEFORE_MORE = regex.compile(r"\.(?=\t| ?[-({]| [^\p{Lu}])")
_GOES_ON = regex.compile(r" \p{L}{2}")
# N2 and h2 are no squares, though m2 is.
_NUMBERED_SYMBOL = regex.compile(r"[A-Za-ln-z]\d")
_MAX_PIECES = 5
_WINDOW = 56
# A space joins two units only in these products; "5 mm in length" is no mm·in.
_SPACED_PRODUCT = regex.compile(
    r"(?i:(?:k?N|kgf?|lbf?s?|kips?|oz) (?:[cm]?m|in|ft)|(?:in|ft) (?:lbf?s?|kips?)|[km]?Pa s|к?Н мм?)(?! )"
    r"|N s/|\S+(?: \S+\^-\d)+$|\S+ \S+ \S+\^-\d$|\S+/\S+(?: (?:°?[KCF]|°R|s|h|hr|ft\^?2?))+\)?$"
)


@cache
def _patterns() -> dict[str, regex.Pattern[str]]:
    table = unit_table()
    words = table.compounds

    def either(spellings: list[str]) -> str:
        return "(?:" + "|".join(sorted(spellings, key=len, reverse=True)) + ")"

    han = either([spelling for spelling in table.exact if "\u4e00" <= spelling[0] <= "\u9fff" and "/" not in spelling])
    before, after, per, dotted = (either(list(words[key])) for key in ("before", "after", "per", "dotted"))
    atom = (
        rf"(?:(?:{before}\.? ?)?(?:{han}|分|{_LETTER}{{1,14}})|{_DEGREE} ?[CFRKС](?!\p{{L}})|[°%℃℉])"
        rf"(?:\.?(?<=\b{dotted}\.){_EXPONENT}|{_EXPONENT}| {after}\b)?"
    )
    # A full stop before a capital ends a sentence.
    joint = rf"(?!\. \p{{Lu}})(?: {per} |(?<=\b{dotted})\. ?[/·*\-] ?| ?[/·*.\-√] ?| )?"
    ending = rf"(?:(?<=[°\p{{Han}}])|{_ENDS_HERE}|(?<=[\d}}])(?=[KCsh]\b))"
    sources = {
        "piece": rf"{joint}{atom}{ending}| ?/ ?\((?:[^()]){{1,20}}\)| ?√\{{{_LETTER}{{1,3}}\}}",
        "per": rf" {per} ",
        "before": rf"(?<!\p{{Latin}})({before})\.? ?(\p{{L}}+)",
        "after": rf" ({after})\b",
        "dotted": rf"\b{dotted}$",
    }
    return {name: regex.compile(source) for name, source in sources.items()}


def _tidy(text: str) -> str:
    patterns, words = _patterns(), unit_table().compounds
    text = patterns["per"].sub("/", text.strip())
    text = patterns["before"].sub(lambda found: f"{found[2]}^{words['before'][found[1]]}", text)
    text = patterns["after"].sub(lambda found: f"^{words['after'][found[1]]}", text)
    text = _HALF.sub("0.5", _SCALE_MARK.sub("°", text)).replace("{ ", "{").replace(" }", "}")
    return _SPARE_DOT.sub("", plain_spelling(_SEPARATOR.sub(r"\1", text)))


def _is_a_formula(tidy: str) -> bool:
    """`N/A` and `F/A` are no units, while `J/kg·C` and `A/mm²` are."""
    table = unit_table()
    factors = table.factors(tidy) or []
    letters = [(at, atom) for at, (atom, _) in enumerate(factors) if atom in table.letters]
    if not letters or len(factors) == 1 or tidy.replace("*", "·").replace(".", "·") in table.compounds["of_letters"]:
        return len(factors) == 1 and bool(letters) and factors[0][1] != 1
    if all(table.exact[atom].offset and at > 1 and factors[at][1] == -1 for at, atom in letters):
        return False
    return letters != [(0, factors[0][0])] or len(factors[1][0]) == 1 or factors[1][1] > 0


@lru_cache(maxsize=4096)
def _unit(text: str) -> Unit | None:
    if _NUMBERED_SYMBOL.fullmatch(text):
        return None
    tidy = _tidy(text)
    # A dash with a space on each side is a minus, except where a space alone would do.
    spaced = _tidy(text.replace(" - ", " ")) if " - " in text else tidy
    if " " in spaced and not _SPACED_PRODUCT.match(spaced):
        return None
    unit = parse_unit(tidy)
    return None if unit is None or _is_a_formula(tidy) else unit


def _with_its_dot(text: str, end: int) -> int:
    """The dot of `in.` belongs to it, unless it also ends the sentence."""
    if text[end : end + 1] != "." or not (found := _patterns()["dotted"].search(text, 0, end)):
        return end
    goes_on = _DOT_INSIDE.match(text, end) or (found[0] == "in" and _DOT_BEFORE_MORE.match(text, end))
    return end + bool(goes_on and found[0] != "m")


@lru_cache(maxsize=4096)
def _leading_unit(text: str) -> tuple[Unit, int] | None:
    if found := _STACKED.match(text):
        unit = _unit(f"{found[1]}/{found[2]}")
        return (unit, found.end()) if unit else None
    if found := _BRACKETED.match(text):
        inner = _leading_unit(found[1])
        if inner is None or found[1][inner[1] :] not in ("", "."):
            return None
        unit = _unit(found[1] + found[2]) if found[2] else inner[0]
        return (unit, found.end()) if unit else None
    if text[:1] in "/·*.-√":
        return None
    ends = [int(text.startswith("1/"))]
    while len(ends) <= _MAX_PIECES and (found := _patterns()["piece"].match(text, ends[-1])):
        ends.append(found.end())
    for end in reversed(ends[1:]):
        if unit := _unit(text[:end]):
            is_a_word = unit.text in unit_table().compounds["also_words"] and _GOES_ON.match(text, end)
            return None if is_a_word else (unit, _with_its_dot(text, end))
    return None


def unit_at(text: str, position: int, *, after_a_number: bool = False) -> tuple[Unit, int, int] | None:
    """The unit at a position or just after it, bare, bracketed or stacked, with its start and end.

    A letter that is usually a symbol (A, V) and the name of what is counted are given only if it follows a number.
    """
    while text[position : position + 1] == " ":
        position += 1
    if position >= len(text) or text[position] in "+-×·*/=),;:\t}.023456789":
        return None
    found = _leading_unit(text[position : position + _WINDOW])
    if found is None or (not after_a_number and (found[0].counts or found[0].text in unit_table().letters)):
        return None
    return found[0], position, position + found[1]


def reciprocal_at(text: str, position: int) -> tuple[Unit, int] | None:
    """The `/°C` of `12e-6/°C`, and its end."""
    found = _leading_unit("1/" + text[position + 1 : position + _WINDOW].lstrip(" "))
    if found is None:
        return None
    spaces = len(text) - position - 1 - len(text[position + 1 :].lstrip(" "))
    return replace(found[0], text=found[0].text[1:]), position + spaces + found[1] - 1
