"""Values that are given in words: in legends, in `label : value` lists and in sentences."""

from __future__ import annotations

import re
from functools import cache, lru_cache

import regex

from auditor.notation.names import name_of
from auditor.notation.tree import Num
from auditor.notation.unit_text import unit_at
from auditor.notation.units import Unit
from auditor.records import frozen
from auditor.statements.chains import sentence_after, sentence_before
from auditor.statements.model import Chain, Legend, Member, Stated
from auditor.statements.outline import Section
from auditor.statements.scan import Scan, names_a_place
from auditor.vocabulary import terms_of, vocabulary

_JOINED_BEFORE = regex.compile(
    r"(?:\d ?(?:\p{L}{1,3} )?[-÷~x×*/:±] ?|[\p{L}\d][-/]|[×·] ?|\p{L}|[\^_]\{?|[<>±]\s*|\b\p{Lu}{1,4} )$"
)
_JOINED_AFTER = regex.compile(r" ?[-÷~x×*/±] ?\d|\p{L}|:\d| : \d+\b(?! ?\p{L})|\.\d|\^|(?: \p{L}+){1,3} ?[×*] ?\d")
_BRACKETS = regex.compile(r"[(\[]")
_MINUS_BEFORE = regex.compile(r"(?:^|[\t(:=] ?|\p{L} )-$")
_STARTS_IN_WORDS = regex.compile(r"[^\d=]{0,12}(?:(?<![_{\p{L}])\p{L}{3}|\p{Han})")
_ENDS_A_LABEL = regex.compile(r"(?:[:=≈]|\.{3}|…|\t)[\s≥≤≈-]*$")
_PAUSE = regex.compile(r"[,;\d]")
_GLOSS = regex.compile(r" ?\(\p{L}{4}[\p{L} ]{0,30}\)")
_MAX_LABEL_WORDS = 16


@frozen(eq=False)
class Mention:
    number: Num
    index: int
    """Its token."""
    end: int
    """The offset just after it and its unit."""
    negative: bool

    @property
    def amount(self) -> float:
        return -self.number.value if self.negative else self.number.value


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    words = vocabulary()
    linking = words.alternatives("copula", "chosen")
    sources = {
        "pointer": rf"\b{words.alternatives('pointer')}[.: ]*(?:[\d.]+ ?[,&] ?)?$",
        "not_one": rf"(?:\b{words.alternatives('range', 'hedge')}|\d ?[^\s,.]* {words.alternatives('former')}) $",
        "new_value": rf"\b{words.alternatives('changed', 'chosen')} {words.alternatives('copula')} $",
        "first_of_two": rf" ?{words.alternatives('range', 'either')} \d",
        "linked": rf"(?:[:=≈≥≤]|\b{linking})\s*$",
        "means": rf" {words.alternatives('means')} ([^\W\d][^.,;=]{{3,80}})",
        "link": rf"(?:[\s:=≈≥≤),]|\b{linking}\b)*",
        "next": rf",? (?:{words.alternatives('also')} )?",
        "counted": rf" ?{words.alternatives('counted')}\b",
        "clause": rf"[,;] |\b{words.alternatives('clause')}\b",
    }
    return {name: re.compile("(?i)" + source) for name, source in sources.items()}


def free_numbers(scan: Scan) -> list[Mention]:
    """The numbers that no equation has taken."""
    found, free = [], 0
    for index, token in enumerate(scan.tokens):
        if token.kind != "number" or index < free or index in scan.used:
            continue
        if (read := scan.parser.literals.number(index, len(scan.tokens))) is None:
            continue
        negative = follows_a_minus(scan.text, token.start)
        found.append(Mention(read[0], index, scan.tokens[read[1] - 1].end, negative))
        free = read[1]
    return found


def follows_a_minus(text: str, position: int) -> bool:
    return bool(_MINUS_BEFORE.search(text[max(position - 3, 0) : position]))


def is_a_reference(scan: Scan, mention: Mention) -> bool:
    """The 4 of "table 4"."""
    return not mention.number.unit and follows_a_pointer(scan.text, scan.offset(mention.index))


def follows_a_pointer(text: str, position: int) -> bool:
    return bool(_patterns()["pointer"].search(text[max(position - 24, 0) : position]))


def is_single_value(scan: Scan, mention: Mention) -> bool:
    """False for the ends of a range, the number of a table, and the digits of a name such as S 45 C."""
    patterns, start = _patterns(), scan.offset(mention.index)
    before = scan.text[max(start - 24, 0) : start - mention.negative]
    article = mention.number.unit and before.rstrip().rpartition(" ")[2].lower() in scan.dialect.after_a_preposition
    if (_JOINED_BEFORE.search(before) and not article) or _JOINED_AFTER.match(scan.text, mention.end):
        return False
    if is_a_reference(scan, mention):
        return False
    ends_a_range = patterns["not_one"].search(before) and not patterns["new_value"].search(before)
    return not ends_a_range and not patterns["first_of_two"].match(scan.text, mention.end)


@lru_cache(maxsize=4096)
def naming_clause(words: str, unit: Unit | None = None) -> str:
    """The last clause that names a quantity, one that can be in this unit if there is such a clause."""
    clauses = [clause for clause in _patterns()["clause"].split(words) if terms_of(clause).quantities]
    known = vocabulary().quantities
    fitting = [clause for clause in clauses if any(known[key].takes(unit) for key in terms_of(clause).quantities)]
    clause = (fitting if unit and fitting else clauses or [""])[-1]
    named = terms_of(clause).quantities
    if unit and fitting and (not known[named[0]].takes(unit) or len(clause.split()) > _MAX_LABEL_WORDS):
        tails = [clause[found.end() :] for found in vocabulary().cue("tail").finditer(clause)]
        heads = [tail for tail in tails if any(known[key].takes(unit) for key in terms_of(tail).quantities[:1])]
        clause = heads[-1] if heads else clause
    return clause.strip(" \t:=(•")


def bracketed_unit(label: str) -> Unit | None:
    """That of `Length (mm)`, or of `Length, mm`."""
    units = [unit_at(label, found.start()) for found in _BRACKETS.finditer(label)]
    if "," in label and (last := unit_at(label, label.rindex(",") + 1)) and last[2] == len(label.rstrip()):
        units.append(last if len(last[0].text) > 1 else None)
    return next(
        (unit[0] for unit in reversed(units) if unit and (len(unit[0].text) > 1 or unit[0].text in "NWms°%")), None
    )


def legend_of(chain: Chain) -> Legend | None:
    words = chain.members[1]
    if chain.head is None or words.expr or words.text[:1] in "{√" or not _STARTS_IN_WORDS.match(words.text):
        return None
    return Legend(chain.head.name, words.text, bracketed_unit(words.text), chain.where, chain.section)


def legends_in_words(scan: Scan, section: Section) -> list[Legend]:
    """`δ is the deflection of the tip`, and `the design power (Pd)`."""
    found = []
    for index, token in enumerate(scan.tokens):
        if token.kind != "word" or index in scan.used or len(token.text) > 24 or not _is_surely_a_symbol(scan, index):
            continue
        if means := _patterns()["means"].match(scan.text, token.end):
            label = _patterns()["clause"].split(means[1])[0]
        elif 0 < index < len(scan.tokens) - 1 and scan.tokens[index - 1].text + scan.tokens[index + 1].text == "()":
            label = _patterns()["clause"].split(sentence_before(scan.text, scan.offset(index - 1), scan.begin))[-1]
        else:
            continue
        if terms_of(" ".join(label.split()[:4])).quantities and len(label.split()) <= _MAX_LABEL_WORDS:
            found.append(
                Legend(name_of(token.text), label.strip(), None, scan.passage.where(token.start, token.end), section)
            )
    return found


def _is_surely_a_symbol(scan: Scan, index: int) -> bool:
    token = scan.tokens[index]
    marked = "_" in token.text or scan.passage.maths[token.start] or name_of(token.text) in scan.dialect.symbols
    if not marked and len(token.text) == 1 and _gloss_after(scan.text, token.end):
        marked = not (index and scan.tokens[index - 1].kind == "number" and unit_at(token.text, 0))
    if not marked or (index and names_a_place(scan.tokens[index - 1].text)):
        return False
    return token.text.lower() not in scan.dialect.small_words and scan.parser.is_symbol(index)


def _gloss_after(text: str, position: int) -> str:
    """The bracket of `D (diameter) is 25 mm`."""
    found = _GLOSS.match(text, position)
    return found[0] if found and terms_of(found[0]).quantities else ""


def _within(member: Member, number: Num) -> bool:
    line, start, _ = member.where
    return number.where[0] == line and start <= number.where[1] < start + len(member.text)


def _is_chosen(words: str) -> bool:
    return bool(vocabulary().cue("chosen").search(words))


def _legend_value(scan: Scan, chain: Chain, legend: Legend, mentions: list[Mention]) -> Stated | None:
    patterns = _patterns()
    given = [
        mention
        for mention in mentions
        if is_single_value(scan, mention)
        and (
            mention.number.unit
            or patterns["counted"].match(scan.text, mention.end)
            or patterns["linked"].search(
                scan.text[max(scan.offset(mention.index) - 20, 0) : scan.offset(mention.index)]
            )
        )
    ]
    if (
        len(given) != 1
        or sum(is_single_value(scan, mention) and not mention.number.printed.isdigit() for mention in mentions) > 1
    ):
        return None
    if chain.head is None or any(member.closed for member in chain.members):
        return None
    number = given[0].number
    return Stated(
        number,
        given[0].amount,
        number.unit,
        chain.section,
        "chosen" if _is_chosen(legend.label) else "given",
        "legend",
        legend.name,
        chain.head.printed,
        label=legend.label[: number.where[1] - chain.members[1].where[1]].strip(" (,"),
        own_label=True,
        sentence=legend.label,
    )


def _symbol_before(scan: Scan, floor: int, index: int) -> int | None:
    """The token of the symbol that the words give a value to: "K_t is 1,5", "the torque (T) of the shaft is 40"."""
    patterns = _patterns()
    for at in range(index - 1, max(floor, index - 2 * _MAX_LABEL_WORDS) - 1, -1):
        token = scan.tokens[at]
        if token.kind != "word" or not _is_surely_a_symbol(scan, at):
            continue
        gloss = _gloss_after(scan.text, token.end)
        words = scan.text[token.end : scan.offset(index)].removeprefix(gloss)
        if (
            at and scan.tokens[at - 1].kind in ("times", "divide", "sign", *(() if gloss else ("number",)))
        ) or regex.match(r" ?[-+×·*/^]", words):
            return None
        if len(terms_of(words).quantities) > bool(patterns["means"].match(words)):
            return None
        linked = patterns["link"].fullmatch(words) or patterns["linked"].search(words)
        return at if linked and not patterns["clause"].search(words) else None
    return None


@cache
def _measures() -> tuple[re.Pattern[str], dict[str, str]]:
    nouns = {key: noun for words in vocabulary().languages.values() for key, noun in words.get("measures", {}).items()}
    return re.compile(rf"(?i)[ -]({'|'.join(map(re.escape, nouns))})\b(?! (?:of |is )?\d| ?[=:])\.?( \w+)?"), nouns


def _measure_after(scan: Scan, mention: Mention) -> str:
    """The label of a size that the next word names: "key width" for "the key is 10 mm wide"."""
    pattern, nouns = _measures()
    found = pattern.match(scan.text, mention.end) if mention.number.unit else None
    if found is None or not vocabulary().quantities["length"].takes(mention.number.unit):
        return ""
    words = [*sentence_before(scan.text, scan.offset(mention.index), scan.begin).split(), found[2] or ""]
    part = next((word.strip(" ,") for word in reversed(words) if terms_of(word).parts), "")
    return f"{part} {nouns[found[1].lower()]}".strip()


def _prose_value(scan: Scan, section: Section, mention: Mention, floor: int) -> Stated | None:
    start = scan.offset(mention.index) - mention.negative
    words = sentence_before(scan.text, start, max(scan.offset(floor), scan.begin))
    unit = mention.number.unit
    listed = bool(_ENDS_A_LABEL.search(words)) and len(words.split()) <= _MAX_LABEL_WORDS
    label = words.strip(" \t:=≈≥≤•,;-.…") if listed and "," not in words.strip(", ") else naming_clause(words, unit)
    measure = "" if listed else _measure_after(scan, mention)
    label = measure or label
    first = next(at for at in range(floor, mention.index + 1) if scan.offset(at) >= start - len(words))
    printed = "" if (at := _symbol_before(scan, first, mention.index)) is None else scan.tokens[at].text
    chosen = _is_chosen(words + " " + _PAUSE.split(scan.text[mention.end : mention.end + 24])[0])
    value = Stated(
        mention.number,
        mention.amount,
        bracketed_unit(label.replace(f"({printed})", "")) if listed and unit is None else unit,
        section,
        "chosen" if chosen else "given",
        "list" if listed else "prose",
        name_of(printed),
        printed,
        label,
        own_label=True,
        sentence=sentence_before(scan.text, start, scan.begin) + sentence_after(scan.text, start),
        bound="minimum" if words.rstrip().endswith("≥") else "maximum" if words.rstrip().endswith("≤") else None,
    )
    if value.name or measure or (listed and value.label):
        return value
    quantities = [vocabulary().quantities[key] for key in terms_of(value.label).quantities]
    if not any(quantity.takes(value.unit) for quantity in quantities) or len(value.label.split()) > _MAX_LABEL_WORDS:
        return None
    # Other words between the name and the number make it the number of something else.
    if words.rstrip(" \t:=(•")[-len(value.label) :] != value.label and not value.unit:
        return None
    linked = _patterns()["linked"].search(words) or _patterns()["counted"].match(scan.text, mention.end)
    return value if value.unit or linked else None


def _in_turn(scan: Scan, section: Section, mentions: list[Mention]) -> dict[Mention, Stated]:
    """`S_ut and S_y are 690 and 580 MPa`: as many symbols as numbers, each list in the same order."""
    runs: list[list[Mention]] = []
    for mention in mentions:
        joined = runs and _patterns()["next"].fullmatch(scan.text, runs[-1][-1].end, scan.offset(mention.index))
        runs[-1:] = [[*runs[-1], mention]] if joined else [*runs[-1:], [mention]]
    found, floor = {}, scan.begin
    for run in runs:
        start = scan.offset(run[0].index)
        words, floor = sentence_before(scan.text, start, floor), run[-1].end
        if len(run) < 2 or not _patterns()["linked"].search(words):
            continue
        tokens = [at for at in range(run[0].index) if scan.offset(at) >= start - len(words) and at not in scan.used]
        named = [scan.tokens[at] for at in tokens if scan.tokens[at].kind == "word" and _is_surely_a_symbol(scan, at)]
        if len({token.text for token in named}) != len(run) or len(named) != len(run):
            continue
        for mention, token in zip(run, named, strict=True):
            unit, name = mention.number.unit or run[-1].number.unit, name_of(token.text)
            found[mention] = Stated(mention.number, mention.amount, unit, section, "given", "prose", name, token.text)
    return found


def values_in_words(scan: Scan, section: Section, chains: list[Chain], mentions: list[Mention]) -> list[Stated]:
    values, left = [], list(mentions)
    for chain in chains:
        if len(chain.members) > 1 and chain.members[1].expr is None:
            inside = [mention for mention in left if _within(chain.members[1], mention.number)]
            taken = set(inside)
            left = [mention for mention in left if mention not in taken]
            if (legend := legend_of(chain)) and (value := _legend_value(scan, chain, legend, inside)):
                values.append(value)
    floor = 0
    paired = _in_turn(scan, section, left)
    values += paired.values()
    for mention in left:
        if mention in paired:
            floor = mention.index + 1
        if mention in paired or not is_single_value(scan, mention):
            continue
        floor = max([floor, *(index + 1 for index in scan.used if index < mention.index)])
        if value := _prose_value(scan, section, mention, min(floor, mention.index)):
            values.append(value)
        if value or mention.number.unit:
            floor = next((at for at in range(mention.index, len(scan.tokens)) if scan.offset(at) >= mention.end), floor)
    return values
