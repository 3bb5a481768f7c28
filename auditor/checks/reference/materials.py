"""Part of `reference`: a strength, modulus or density far from its material's."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import regex

from auditor.checks.reference.listed_data import lines_around
from auditor.checks.reference.ranges import ranges_in
from auditor.messages import Message, message
from auditor.notation.compare import gap
from auditor.notation.units import parse_unit
from auditor.records import replace
from auditor.rulebook.citing import cited
from auditor.rulebook.phrases import says
from auditor.rulebook.tables import Mention
from auditor.suspicions.context import Context, name_for
from auditor.suspicions.model import Suspicion
from auditor.tracing.ledger import after
from auditor.tracing.model import Value
from auditor.vocabulary import terms_of


class _Property(NamedTuple):
    unit: str
    """That of the tables."""
    margin: float
    """How many times outside the table's range is far."""


_PROPERTIES = {
    "strength": _Property("MPa", 1.5),
    "modulus": _Property("MPa", 1.25),
    "density": _Property("kgmass/m^3", 1.15),
}
_OTHER_STRENGTHS = frozenset({"allowable", "shear", "endurance", "bending", "crushing", "compression"})
_TRUE_STRENGTHS = frozenset({"tension", "yield", "ultimate"})
_NARROW, _NARROW_MARGIN = 1.1, 1.06
"""A density that varies as little as steel's or aluminium's is wrong sooner."""
_BELOW_YIELD = 1.15
"""How far below a grade's least yield strength its tensile strength is wrong, even if the two are mixed up."""
_ABOVE_TENSILE = 1.15
_HARDENED = 3.0
"""How many times its usual greatest strength a grade may reach once it is hardened."""
_CLASS_MARGIN = 1.1
_CLAMPED_PART = 0.65
"""A strength below this share of a bolt's may be that of the parts that it holds."""
_WORDS_FROM_CLASS = 8
_LINES_BACK = 2
_ROWS_OF_A_GRADE = 4
_NEW_SENTENCE = regex.compile(r"\. \p{Lu}\p{Ll}")
_KILOGRAM_FORCE = 9.80665


def check_materials(context: Context) -> Iterator[Suspicion]:
    checker = _Checker(context)
    for value in context.ledger.values:
        given = value.origin != "computed" and not value.echo and not value.one_of_many and value.form != "cell"
        if given and value.unit and value.amount > 0 and value.section.role == "body":
            yield from checker.check(value)


def _is_yield(value: Value) -> bool:
    return "yield" in terms_of(value.label).qualifiers or "y" in value.name[1:]


class _Checker:
    def __init__(self, context: Context) -> None:
        self.context, self.book, self.lines = context, context.rulebook, context.statements.document.lines

    def check(self, value: Value) -> Iterator[Suspicion]:
        kind = self._property(value)
        unit = parse_unit(_PROPERTIES[kind].unit) if kind else None
        factors = value.unit.factors_to(unit) if value.unit and unit else []
        if kind is None or not factors or self.lines[value.where[0]].kind == "row":
            return
        line, mentions = self._materials(value)
        words = lines_around(value, self.context, _LINES_BACK)
        if any(
            says(self.lines[line].text, one.material.unless) for one in mentions if kind != "strength" or not one.graded
        ):
            return
        if kind == "density" and not any(self._is_density_of(self.lines[line].text, one) for one in mentions):
            return
        if kind == "density" and self._is_of_something_else(value):
            return
        if kind == "strength":
            amount = value.amount * factors[0]
            mentions = [
                one for one in mentions if not one.material.bolt_class or self._is_bolts(value, amount, line, one)
            ]
        spans = [(mention, span) for mention in mentions if (span := self._span(mention, kind))]
        if not spans:
            return
        mention, (low, high) = spans[-1]
        material = self.lines[line].text[mention.start : mention.end]
        facts = {"name": name_for(value), "stated": self.context.amount(value), "material": material}
        if kind == "strength" and (rows := self._own_rows.get(mention.key)) and len(spans) == 1:
            verdict = self._in_own_table(value, rows)
            if verdict is False and "yield" not in terms_of(value.label).qualifiers:
                flag = self._flag("outside_own_data", value, mention, message("textbook.own_material", **facts))
                row = (rows[0], 0, len(self.lines[rows[0]].text))
                yield replace(flag, related=((row, message("textbook.row_here")),))
            if verdict is not None:
                return
        accepted = [self._accepted(value, kind, one, span, words) for one, span in spans]
        readings = [amount * factors[0] for amount in (value.amount, *(other for other, _ in value.number.others))]
        if not any(least <= amount <= most for least, most in accepted for amount in readings):
            shown = self._shown(value, mention) or (low, high)
            ends = {
                "low": float(f"{shown[0] / factors[0]:.3g}"),
                "high": self.context.computed(float(f"{shown[1] / factors[0]:.3g}"), value),
            }
            source = cited(mention.material.source, self.context.speaker)
            said = message(f"textbook.{kind}", **facts, **ends, source=source)
            yield self._flag("outside_usual_range", value, mention, said)

    def _accepted(
        self, value: Value, kind: str, mention: Mention, span: tuple[float, float], words: str
    ) -> tuple[float, float]:
        low, high = span
        margin, qualifiers = _PROPERTIES[kind].margin, terms_of(value.label).qualifiers
        if kind != "strength":
            margin = _NARROW_MARGIN if kind == "density" and high / low < _NARROW else margin
            return low / _PROPERTIES[kind].margin, high * margin
        material = mention.material
        if material.bolt_class:
            low, high = material.yields if _is_yield(value) and material.yields else (low, high)
            return low / _CLASS_MARGIN, high * _CLASS_MARGIN
        if not mention.graded:
            # A family's "strength" with no more said may be a working stress, which can be as low as one likes.
            return low / margin if qualifiers & _TRUE_STRENGTHS else 0.0, high * margin
        tensile = value.own_label and qualifiers & _TRUE_STRENGTHS and material.yields and not _is_yield(value)
        least, family = low / (_BELOW_YIELD if tensile else margin), self.book.tables.materials.get(material.like or "")
        if family and family.tensile and says(words, material.hardened):
            return least, max(high * margin, min(high * _HARDENED, family.tensile[1]))
        # Only a family that lists the words for hardening can be seen to be without it.
        as_delivered = value.own_label and "tension" in qualifiers and material.hardened
        return least, high * (_ABOVE_TENSILE if as_delivered else margin)

    def _is_bolts(self, value: Value, amount: float, line: int, mention: Mention) -> bool:
        """Whether a strength follows a bolt's class too closely to be that of anything else."""
        between, terms = self.lines[line].text[mention.end : value.where[1]], terms_of(value.label)
        close = line == value.where[0] and 0 < len(between.split()) <= _WORDS_FROM_CLASS and ". " not in between
        if not close or set(terms_of(between).parts) - {"bolt", "screw"}:
            return False
        least = min(mention.material.yields or mention.material.tensile or (0,))
        return amount > _CLAMPED_PART * least and bool(terms.qualifiers & _TRUE_STRENGTHS or not terms.quantities)

    def _flag(self, seen: str, value: Value, mention: Mention, said: Message) -> Suspicion:
        root = (mention.key, value.amount)
        return Suspicion("reference", (seen,), said, value.where, value.number.printed, rule=mention.key, root=root)

    def _property(self, value: Value) -> str | None:
        terms, named = terms_of(value.label), self.book.names.find(value.label)
        if "density" in terms.quantities or value.name[:1] == "ρ":
            return "density"
        # In "a yield strength of 380 MPa and E = 207 GPa", the words before E are not about it.
        if "elastic_modulus" in named or (value.name == "E" and named <= {"tensile_strength", "yield_strength"}):
            return "modulus"
        if terms.qualifiers & _OTHER_STRENGTHS or value.name[:1] == "τ":
            return None
        is_usual, kinds = self.book.judge.is_usual, ("tensile_strength", "yield_strength")
        # `Se` under a sentence on tensile strength is still an endurance limit.
        if any(is_usual(value.name, kind) for kind in ("endurance_limit", "shear_stress")):
            return None
        usual = not terms.quantities and any(is_usual(value.name, kind) for kind in kinds)
        return "strength" if usual or terms.quantities[:1] == ("strength",) or named & set(kinds) else None

    def _materials(self, value: Value) -> tuple[int, list[Mention]]:
        """Those on its line, or else the grades just above. A grade comes before its own family."""
        line, sections = value.where[0], self.context.statements.sections
        text = self.lines[line].text
        # One that is named in a later sentence is another part's.
        found = [
            one for one in self.book.find_materials(text) if not _NEW_SENTENCE.search(text[value.where[2] : one.start])
        ]
        for above in range(line - 1, max(line - 1 - _LINES_BACK, -1), -1):
            if found or sections[above] is not value.section or self.lines[above].kind == "row":
                break
            line, found = above, [one for one in self.book.find_materials(self.lines[above].text) if one.graded]
        families = {mention.material.like for mention in found}
        return line, sorted((one for one in found if one.key not in families), key=lambda one: one.graded)

    def _is_of_something_else(self, value: Value) -> bool:
        """The "density of the grain" in a steel hopper."""
        return value.own_label and bool(terms_of(value.label).words) and not self.book.find_materials(value.label)

    @staticmethod
    def _is_density_of(text: str, mention: Mention) -> bool:
        """As in "density of steel" or "steel has a density", but not in "a steel tank of water with a density"."""
        words = " ".join([text[: mention.start], *text[mention.end :].split()[:3]])
        return mention.graded or "density" in terms_of(words).quantities

    @staticmethod
    def _span(mention: Mention, kind: str) -> tuple[float, float] | None:
        """Reports call a yield strength tensile often enough that the two count as one range."""
        material = mention.material
        if kind != "strength":
            return material.density if kind == "density" else material.modulus
        tensile, yields = material.tensile, material.yields
        return (min(tensile[0], yields[0]), tensile[1]) if tensile and yields else tensile

    def _shown(self, value: Value, mention: Mention) -> tuple[float, float] | None:
        if self._property(value) != "strength":
            return None
        return mention.material.yields if _is_yield(value) else mention.material.tensile

    @cached_property
    def _own_rows(self) -> dict[str, list[int]]:
        """The rows of the report's tables that are about each grade."""
        rows: dict[str, list[int]] = {}
        current: list[str] = []
        since = 0
        for index, line in enumerate(self.lines):
            grades = (
                [one.key for one in self.book.find_materials(line.text) if one.graded] if line.kind == "row" else []
            )
            current, since = (grades, 0) if grades or line.kind != "row" else (current, since + 1)
            for key in current if since < _ROWS_OF_A_GRADE else ():
                rows.setdefault(key, []).append(index)
        return rows

    def _in_own_table(self, value: Value, rows: list[int]) -> bool | None:
        """None where the rows hold nothing of its size, and so are about something else."""
        statements, amount = self.context.statements, value.amount
        cells = [number.value for row in rows for number in after(self.context.ledger.loose_numbers, (row, 0, 0), 0)]
        spans = [(low, high) for row in rows for low, high, _, _ in ranges_in(self.lines[row].text, statements.habits)]
        for scaled in (amount, amount * _KILOGRAM_FORCE, amount / _KILOGRAM_FORCE):
            if any(gap(scaled, cell) < 2.5 for cell in cells) or any(low <= scaled <= high for low, high in spans):
                return True
        first = rows[0]
        while first and self.lines[first - 1].kind == "row":
            first -= 1
        headed = "strength" in terms_of(self.lines[first].text).quantities
        return False if headed and any(0.5 < cell / amount < 2 for cell in cells) else None
