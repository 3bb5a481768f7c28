"""Reads a number with all that belongs to it: a power of ten, a mixed fraction, minutes of arc, a unit."""

from __future__ import annotations

import math

import regex

from auditor.limits import MAX_EXPONENT
from auditor.notation.compare import gap
from auditor.notation.labels import LABEL, first_word
from auditor.notation.lexer import Passage, Token, Where
from auditor.notation.names import Dialect, function_of, name_of
from auditor.notation.numbers import Reading, read_number
from auditor.notation.tree import Expr, Num, Op
from auditor.notation.unit_sense import in_parts, unit_after
from auditor.notation.unit_text import unit_at
from auditor.notation.units import Unit, unit_table
from auditor.records import replace

_POWER_OF_TEN = regex.compile(
    r" ?[×·*xX.] ?10(?: ?\^\{ ?\(?([-+]? ?\d{1,3})\)? ?\}|(-\d{1,2})(?![\d.,]?\d))"
    r"|(?| ?\( ?10\^\{([-+]?\d{1,3})\} ?\)(?!\^)| 10\^\{([-+]?\d{1,2})\})"
)
_DROPPED_EXPONENT = regex.compile(r"(?<=[×·*x] ?)10(-\d{1,2})(?![\d.,]?\d)(?= ?[×·*x/)}])")
"""The 10-7 of `4 × π × 10-7 × 0.8`."""
_MIXED_FRACTION = regex.compile(
    r" (\d{1,2})/(\d{1,2})(?![\d.,]?\d)| ?\{\{(\d{1,2})\}/\{(\d{1,2})\}\}(?= ?(?:in\b|[\"″]))"
)
_GLUED_FRACTION = regex.compile(r"(?<!\^\{?\d+)\{\{(\d)\}/\{([2348])\}\}(?!\^)")
"""2½, which may also be twice a half."""
_SECOND_UNIT = regex.compile(r" ?[(\[] ?[=≈~]? ?-?(?=\d)")
_PRODUCT_GOES_ON = regex.compile(r" ?[-+×·*/=≈(^}]| x ")
_BESIDE_A_DOT = regex.compile(r"\d+(?:\.[1-9]\d*+)+(?=\.[\d(])|(?<=[\d)]\.)\d+(?:\.[1-9]\d*)++(?![\d,eE])")
_AMONG_OPERATORS = regex.compile(
    r"(?=[1-9]\d*(?:\.[1-9]\d*+)++(?![,eE]))"
    r"(?:(?<=[-+/({] ?)[\d.]++(?! ?\p{L}{2})|[\d.]++ ?[-+/(]|(?<==[^=]*)[^=]*[×·*/+)}][^=]*=)"
)
_BARE_PREFIXES = {"m": 1e-3, "k": 1e3}
_PREFIX_ALONE = regex.compile(r"[mk] ?[-+×·*/)}][^=]*= ?[\d.,]+ ?[mk]?(?:[WVAΩ]|Hz)\b")
"""In electrical working, `250m` is 0.25."""
_DOTTED_RUN = regex.compile(r"(\d+)\.([1-9]\d?)\.([1-9]\d\d)(?![.,]?\d)")
"""100.1.450 may be 100 × 1450. It is cut as 100.1 × 450, so the first of those gets a reading that makes it so."""
_OVER_A_UNIT = regex.compile(
    r"\{\{\d[\d.,]*+ ?(?P<above>\p{L}{1,4}(?:\^\{\d\})?)\}/\{(?P<below>\p{L}{1,4}(?:\^\{\d\})?)\}\}"
)
_RAISED_LAST = regex.compile(r"(\d{1,4}[.,]\d{1,3})([23])")  # 0,12 for 0,1²
_HYPHENATED = regex.compile(r"-\p{L}{1,3} \p{L}{3}")  # an 18-kg load
_FIRST_LETTERS = regex.compile(r"\p{L}+")
_NUMBER_FOLLOWS = regex.compile(r" \d")
_NEXT_WORD = regex.compile(r" (\p{L}+)")
_SAME_QUANTITY = 3.0
"""In percent."""
_MAX_BRACKETS = 40
_RANGE_SIGN = regex.compile(r"[~～∼]|…|\.{3}")
_ENDS_A_RESULT = regex.compile(r"\s*(?:$|[.,;\t=≈(。])")
_INCH_DENOMINATORS = (2, 4, 8, 16, 32, 64)


class Literals:
    """Each printed number becomes one node, however often its passage is parsed."""

    def __init__(self, passage: Passage, tokens: list[Token], dialect: Dialect) -> None:
        self.passage, self.tokens, self.dialect = passage, tokens, dialect
        self.fold = True
        """Whether `× 10^n` is part of the number before it."""
        self.letters_are_units = True
        """Whether the m of `2 m` is a metre, in a report that also has a symbol m."""
        self.met_doubtful_unit = False
        self.takes_any_label = False
        """Whether any word after a number is its unit, and not only those that the report uses so."""
        self.met_label = False
        self.unit_end = -1
        self.second_units: dict[Where, tuple[Num, Num]] = {}
        """Each number that is given again in brackets in another unit, with that repeat: 20 MPa (2.9 ksi)."""
        self._read: dict[tuple[int, int], Num] = {}

    def number(self, index: int, limit: int) -> tuple[Num, int] | None:
        """The number at a token, and the index of the token after it."""
        token, text = self.tokens[index], self.passage.text
        printed, _, exponent = token.text.lower().partition("e")
        readings, end = read_number(printed, self.dialect.habits), token.end
        if not exponent and self.fold and (found := _POWER_OF_TEN.match(text, end)):
            exponent, end = (found[1] or found[2] or found[3]).replace(" ", ""), found.end()
        elif not exponent and printed == "10" and (found := _DROPPED_EXPONENT.match(text, token.start)):
            readings, exponent, end = [(1.0, 0.0)], found[1], found.end()
        if not readings or abs(int(exponent or 0)) > MAX_EXPONENT:
            return None
        if "." in printed and "," not in printed and self._dots_may_multiply(token):
            product = (float(math.prod(map(int, printed.split(".")))), 1.0)
            readings = list(dict.fromkeys([*readings, product]))
        if exponent:
            scale = 10.0 ** int(exponent)
            readings = [(value * scale, step * scale) for value, step in readings]
        elif printed.isdigit():
            readings, end = self._whole_number(index, readings[0][0])
        elif self.dialect.habits.mark == "," and (found := _DOTTED_RUN.match(text, token.start)):
            factor, thousands, rest = map(float, found.groups())
            readings = [*readings, (factor * (1000 * thousands + rest) / rest, 1.0)]
        if self.dialect.habits.flat and not exponent and "^" not in text and (found := _RAISED_LAST.fullmatch(printed)):
            readings = [*readings, (float(found[1].replace(",", ".")) ** int(found[2]), readings[0][1])]
        if _PREFIX_ALONE.match(text, end):
            prefix = _BARE_PREFIXES[text[end]]
            readings = [*readings, (readings[0][0] * prefix, readings[0][1] * prefix)]
        opens_a_range = index + 1 < len(self.tokens) and self.tokens[index + 1].text == "~"
        unit, end = (None, end) if opens_a_range else self._unit(end, token)
        if unit and (parts := in_parts(text, end, readings[0][0], unit, self.dialect)):
            readings, unit, end = [parts[0]], parts[1], parts[2]
            self.unit_end = end
        label, end = ("", end) if opens_a_range else self._label(unit, token.end, end)
        unit = None if label else unit
        second, end = self._second_unit(readings[0][0], unit, index, end, limit)
        after = self._index_at(index, end)
        if after > limit:
            return None
        if (index, after) not in self._read:
            where = self.passage.where(token.start, token.start + len(printed))
            self._read[index, after] = Num(
                readings[0][0], printed, readings[0][1], unit, where, tuple(readings[1:]), label
            )
            if second:
                self.second_units[where] = self._read[index, after], second
        return self._read[index, after], after

    def _dots_may_multiply(self, token: Token) -> bool:
        """Beside a dot that does (`300.5.10^{-4}`), or in the working of a report whose dots may (`2.300/60`)."""
        text, habits = self.passage.text, self.dialect.habits
        by_habit = (habits.dots_multiply or habits.mark == ",") and _AMONG_OPERATORS.match(text, token.start)
        beside_a_dot = _BESIDE_A_DOT.match(text, token.start)
        return bool(by_habit or (beside_a_dot and beside_a_dot.end() == token.end))

    def number_or_range(self, index: int, limit: int) -> tuple[Num, int] | None:
        """`1.2~1.5 mm` is its lower end, with the unit, and knows the upper one."""
        low = self.number(index, limit)
        if low is None or low[1] + 1 >= limit or not _RANGE_SIGN.fullmatch(self.tokens[low[1]].text):
            return low
        high = self.number(low[1] + 1, limit) if self.tokens[low[1] + 1].kind == "number" else None
        if high is None or high[0].value == low[0].value:
            return low
        if (index, high[1]) not in self._read:
            self._read[index, high[1]] = replace(low[0], unit=low[0].unit or high[0].unit, upper=high[0])
        return self._read[index, high[1]], high[1]

    def over_a_unit(self, index: int, limit: int) -> tuple[Num, int] | None:
        """Word makes a fraction of `9.81m/s²` as it is typed, with the number above the bar."""
        found = _OVER_A_UNIT.match(self.passage.text, self.tokens[index].start)
        unit = unit_at(f"{found['above']}/{found['below']}", 0) if found else None
        if not found or not unit or unit[2] <= len(found["above"]) + len(found["below"]):
            return None
        after, read = self._index_at(index, found.end()), self.number(index + 2, limit)
        if after > limit or read is None or read[0].unit is None:
            return None
        if name_of(first_word(found["below"])) in self.dialect.symbols:
            self.met_doubtful_unit = True
            if not self.letters_are_units:
                return None
        self.unit_end = found.end()
        return self._read.setdefault((index, after), replace(read[0], unit=unit[0])), after

    def _label(self, unit: Unit | None, start: int, end: int) -> tuple[str, int]:
        """The unknown unit after a number, and where the number ends if that is taken with it."""
        text = self.passage.text
        if unit and text[end : end + 1] not in ("/", "·"):
            return "", end
        found = LABEL.match(text, start if unit else end)
        if found is None or found.end() <= end or function_of(word := first_word(found[1])) or word in "xX":
            return "", end
        if unit and name_of(first_word(text[end : found.end()])) in self.dialect.symbols:
            return "", end
        if word.lower() in self.dialect.small_words and _NUMBER_FOLLOWS.match(text, found.end()):
            return "", end  # The "and" of `n ≥ 6 and 380 < 520`.
        self.met_label = True
        if self.takes_any_label or word in self.dialect.labels or (unit and _ENDS_A_RESULT.match(text, found.end())):
            return found[1], found.end()
        stands_like_a_unit = _ENDS_A_RESULT.match(text, found.end()) and word.lower() not in self.dialect.small_words
        return found[1] if stands_like_a_unit and not unit and len(word) > 3 else "", end

    def with_unit(self, expr: Expr, index: int, limit: int) -> tuple[Expr, int]:
        """A bracket or fraction times the unit that follows it."""
        unit, end = self._unit(self.tokens[index - 1].end, self.tokens[index - 1])
        after = self._index_at(index - 1, end)
        if unit is None or after > limit:
            return expr, index
        if isinstance(expr, Num) and expr.upper:
            return replace(expr, unit=unit), after
        return Op("*", expr, Num(1.0, unit=unit)), after

    def _second_unit(self, value: float, unit: Unit | None, index: int, end: int, limit: int) -> tuple[Num | None, int]:
        """The bracket of `20 MPa (2.9 ksi)` and its end. That of `200 mm (0.3 m) = …` is a factor."""
        text = self.passage.text
        opening = _SECOND_UNIT.match(text, end) if unit else None
        at = self._index_at(index, opening.end()) if opening else limit
        if unit is None or at >= limit or self.tokens[at].kind != "number" or text[end:].count("(") > _MAX_BRACKETS:
            return None, end
        state = self.met_doubtful_unit, self.unit_end
        second, after = self.number(at, limit) or (None, limit)
        self.met_doubtful_unit, self.unit_end = state
        if not second or not second.unit or after >= limit or self.tokens[after].text not in (")", "]"):
            return None, end
        factors = unit.factors_to(second.unit) if unit.differs_from(second.unit) else []
        agrees = any(gap(second.value, value * factor) < _SAME_QUANTITY for factor in factors)
        is_a_factor = _PRODUCT_GOES_ON.match(text, self.tokens[after].end) and not unit.offset and not agrees
        return (second, self.tokens[after].end) if factors and not is_a_factor else (None, end)

    def _whole_number(self, index: int, value: float) -> tuple[list[Reading], int]:
        token, readings = self.tokens[index], [(value, 1.0)]
        if found := _MIXED_FRACTION.match(self.passage.text, token.end):
            top, bottom = int(found[1] or found[3]), int(found[2] or found[4])
            text = self.passage.text
            ends_the_side = _ENDS_A_RESULT.match(text, found.end()) or unit_at(text, found.end())
            if top < bottom and (bottom in _INCH_DENOMINATORS or (found[1] and ends_the_side)):
                return [(value + top / bottom, 1 / bottom / 10)], found.end()
        if found := _GLUED_FRACTION.match(self.passage.text, token.end):
            top, bottom = int(found[1]), int(found[2])
            if top < bottom:
                return [(value + top / bottom, 1 / bottom / 10), (value * top / bottom, 1 / bottom / 10)], found.end()
        if self.dialect.habits.flat and 1 < len(token.text) < 8:
            base, power = float(token.text[:-1]), int(token.text[-1])
            if power in (2, 3, 4) or (base == 10 and power > 1):
                readings.append((base**power, 1.0))
        return readings, token.end

    def _unit(self, position: int, owner: Token) -> tuple[Unit | None, int]:
        text, maths = self.passage.text, self.passage.maths
        found = unit_after(text, position + bool(_HYPHENATED.match(text, position)), self.dialect)
        if found is None and text[position : position + 1] == "\t":
            found = unit_at(text, position + 1)
            found = found if found and not text[found[2] :].partition("\t")[0].strip(" .") else None
        if found is None:
            return None, position
        unit, start, end = found
        following = _NEXT_WORD.match(text, end)
        if (
            unit.text in self.dialect.small_words
            and following
            and following[1].lower() in self.dialect.after_a_preposition
        ):
            return None, position  # "3 in each row" has no inches.
        if unit.text in self.dialect.small_words and owner.text == "1" and _NUMBER_FOLLOWS.match(text, end):
            return None, position  # Nor has a slope of 1 in 20.
        letters = _FIRST_LETTERS.search(text, start, end)
        set_as_text = letters and maths[owner.start] and not maths[letters.start()]
        settled = set_as_text or text[start] in "([" or unit.text in unit_table().letters
        spellings = (letters[0], text[start:end]) if letters and not settled else ()
        if any(name_of(spelling) in self.dialect.symbols for spelling in spellings):
            self.met_doubtful_unit = True
            if not self.letters_are_units:
                return None, position
        self.unit_end = end
        return unit, end

    def _index_at(self, index: int, position: int) -> int:
        while index < len(self.tokens) and self.tokens[index].start < position:
            index += 1
        return index
