"""Units and dimensions, from rules/units.toml."""

from __future__ import annotations

import math
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

import regex

from auditor.data import shared_rules
from auditor.records import frozen, replace


class Dimension(NamedTuple):
    mass: float = 0
    length: float = 0
    time: float = 0
    temperature: float = 0
    current: float = 0
    amount: float = 0

    def times(self, other: Dimension, power: float = 1) -> Dimension:
        return _product(self, other, power)


@lru_cache(maxsize=4096)
def _product(one: Dimension, other: Dimension, power: float) -> Dimension:
    return Dimension(*(round(mine + power * theirs, 4) + 0.0 for mine, theirs in zip(one, other, strict=True)))


NONE = Dimension()


class Measure(NamedTuple):
    """One meaning of a unit: its size in SI and its dimension. Angles have no dimension."""

    scale: float
    dimension: Dimension

    def times(self, other: Measure, power: float = 1) -> Measure:
        return Measure(self.scale * other.scale**power, self.dimension.times(other.dimension, power))


ONE = Measure(1.0, NONE)


@frozen()
class Unit:
    text: str
    meanings: tuple[Measure, ...]
    """The usual one first: kg is a force or a mass, and a revolution is 1 or 2π."""
    offset: float = 0.0
    """Where its zero lies, in kelvin, for a temperature scale."""
    in_radians: tuple[Measure, ...] = ()
    """For a unit that names an angle, its meanings with that angle in radians. rpm to rad/s leaves no choice."""
    in_parts: bool = False
    """Whether its number goes on in a smaller unit: 5 ft 6 in, 12°30′."""
    counts: bool = False
    """Whether it is only the name of what is counted."""

    def __hash__(self) -> int:
        return hash(self.text)

    @property
    def is_degrees(self) -> bool:
        """Of an angle, however it is spelt."""
        return self.meanings[0].dimension == NONE and math.isclose(self.meanings[0].scale, math.pi / 180)

    def fits(self, other: Unit) -> bool:
        if self is other:
            return True
        for mine in self.meanings:
            for theirs in other.meanings:
                if mine.dimension == theirs.dimension:
                    return True
        return False

    def factors_to(self, other: Unit) -> list[float]:
        """What a value in this unit may be multiplied by to be in the other; the usual factor first."""
        angular = self.in_radians and other.in_radians
        pairs = product(self.in_radians, other.in_radians) if angular else product(self.meanings, other.meanings)
        return list(dict.fromkeys(a.scale / b.scale for a, b in pairs if a.dimension == b.dimension))

    def same(self, other: Unit) -> bool:
        return any(math.isclose(factor, 1) for factor in self.factors_to(other))

    def differs_from(self, other: Unit) -> bool:
        """Whether a number changes on its way from one to the other."""
        return not self.same(other) or self.offset != other.offset or self.in_parts != other.in_parts


class Letter(NamedTuple):
    """When a letter that is usually a symbol is a unit; rules/units.toml says how."""

    after: str
    only: bool = False


_FACTOR = regex.compile(r"([/·*. -]?) ?(°?[^/·*. ^\d°-]+|°)(?:\^?(-?\d(?:\.5)?))?")
_PLAIN = str.maketrans({"²": "^2", "³": "^3", "⁴": "^4", "{": "", "}": ""})
_RAISED = str.maketrans("-1234", "⁻¹²³⁴")
_POWER = regex.compile(r"\^(-?[1-4])(?![.\d])")
_ROOT = regex.compile(r"·?√(\p{L}+)$")
_BRACKETED_DIVISOR = regex.compile(r"/\(([^()/]+)\)$")
_CYRILLIC = regex.compile(r"\p{Cyrillic}")
_MAX_MEANINGS = 6
_MAX_PREFIXED_LENGTH = 4


def _combine(parts: list[tuple[tuple[Measure, ...], float]]) -> tuple[Measure, ...]:
    meanings = [ONE]
    for choices, power in parts:
        meanings = [known.times(choice, power) for known in meanings for choice in choices][:_MAX_MEANINGS]
    return tuple(dict.fromkeys(meanings))


def _times(meanings: tuple[Measure, ...], size: float) -> tuple[Measure, ...]:
    return tuple(Measure(size * meaning.scale, meaning.dimension) for meaning in meanings)


class UnitTable:
    def __init__(self) -> None:
        data = shared_rules("units.toml")
        self.exact: dict[str, Unit] = {}
        self.folded: dict[str, Unit] = {}
        self.compounds: dict[str, Any] = data["compounds"]
        self.letters = {letter: Letter(**entry) for letter, entry in data["letters"].items()}
        self.logarithmic: frozenset[str] = frozenset(data["logarithmic"])
        self.read_as: dict[str, str] = data["read_as"]
        self.joined: dict[str, list[str]] = {
            text.replace(" ", "").casefold(): text.split() for text in data["joined"]["anywhere"]
        }
        self.joined_in_compounds: dict[str, list[str]] = {
            text.replace(" ", ""): text.split() for text in data["joined"]["in_compounds"]
        }
        for entry in data["unit"]:
            self._add(entry, [data["prefixes"][name] for name in entry.get("prefixes", "").split()])
        for noun in self.compounds["counted"]:
            self.folded[noun] = Unit(noun, (ONE,), counts=True)
        self.kinds = {name: self._define(size).meanings[0].dimension for name, size in data["dimension"].items()}
        self.silent = [unit for text in data["silent"]["units"] if (unit := self.compound(text))]

    def _add(self, entry: dict[str, Any], prefixes: list[dict[str, Any]]) -> None:
        if "base" in entry:
            senses = [Unit("", (Measure(1.0, Dimension(**{entry["base"]: 1})),))]
        else:
            senses = [self._define(relation) for relation in entry["is"]]
        meanings = tuple(meaning for sense in senses for meaning in sense.meanings)
        angular = (meanings[0]._replace(scale=entry["radians"]),) if "radians" in entry else senses[0].in_radians
        for spelling in entry["spelt"]:
            self.exact[spelling] = unit = Unit(spelling, meanings, entry.get("offset", 0.0), angular)
            if len(spelling) > 1 and not entry.get("case_matters"):
                self.folded.setdefault(spelling.casefold(), unit)
            script = "cyrillic" if _CYRILLIC.match(spelling) else "latin"
            for prefix in prefixes if len(spelling) <= _MAX_PREFIXED_LENGTH else ():
                scaled = Unit("", _times(meanings, prefix["size"]), 0.0, _times(angular, prefix["size"]))
                self.exact.update(dict.fromkeys((letter + spelling for letter in prefix[script]), scaled))

    def _define(self, relation: str) -> Unit:
        size, _, rest = relation.partition(" ")
        top, _, bottom = size.partition("/")
        scale = float(top) / float(bottom or 1)
        unit = self.compound(rest) if rest else Unit("", (ONE,))
        if unit is None:
            raise ValueError(f"units.toml: {relation!r} uses a unit that is not yet defined")
        return Unit("", _times(unit.meanings, scale), in_radians=_times(unit.in_radians, scale))

    def simple(self, spelling: str) -> Unit | None:
        return self.exact.get(spelling) or self.folded.get(spelling.casefold())

    def _atoms(self, word: str, power: float, *, divides: bool, alone: bool) -> list[str]:
        """The units that a run of letters stands for. The ms of `ms⁻¹` and of `kg/ms` is no millisecond."""
        split = self.joined_in_compounds.get(word)
        if split and not alone and (divides or power < 0 or not self.simple(word) or word == "Ns"):
            return split
        return [word] if self.simple(word) else self.joined.get(word.casefold(), [word])

    def factors(self, text: str) -> list[tuple[str, float]] | None:
        """Each simple unit of a compound, with its power."""
        text = _BRACKETED_DIVISOR.sub(r"/\1", _ROOT.sub(r"·\1^0.5", self.read_as.get(text, text)))
        factors: list[tuple[str, float]] = []
        position, sign = int(text.startswith("1/")), 1
        while position < len(text):
            found = _FACTOR.match(text, position)
            if found is None:
                return None
            sign = -1 if found[1] == "/" else sign  # kg/m·s is read as students mean it: kg/(m·s)
            power = float(found[3] or 1)
            *leading, last = self._atoms(found[2], power, divides=sign < 0, alone=found[2] == text)
            factors += [*((atom, sign) for atom in leading), (last, sign * power)]
            position = found.end()
        return factors

    def compound(self, text: str) -> Unit | None:
        if whole := self.simple(text):
            return replace(whole, text=text)
        parts = []
        for atom, power in self.factors(text) or ():
            if (unit := self.simple(atom)) is None:
                return None
            parts.append((unit, power))
        if not parts:
            return None
        meanings = _combine([(unit.meanings, power) for unit, power in parts])
        angular = any(unit.in_radians for unit, _ in parts)
        in_radians = _combine([(unit.in_radians or unit.meanings, power) for unit, power in parts]) if angular else ()
        if meanings == self._per_minute():  # min⁻¹ is how ISO writes rpm.
            meanings, in_radians = meanings + self.exact["rpm"].meanings[:1], self.exact["rpm"].in_radians
        return Unit(_POWER.sub(lambda power: power[1].translate(_RAISED), text), meanings, 0.0, in_radians)

    def _per_minute(self) -> tuple[Measure, ...]:
        return self.exact["rpm"].meanings[1:] if "rpm" in self.exact else ()


unit_table = cache(UnitTable)


def plain_spelling(text: str) -> str:
    """`mm²` and `mm^{2}` as `mm^2`."""
    return text.strip().replace("⁻¹", "^-1").replace("⁻²", "^-2").replace("⁻³", "^-3").translate(_PLAIN)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """A unit such as `kg/mm^2`, `kg/mm²`, `N·m` or `Nmm`, or None if it is none."""
    table = unit_table()
    unit, percent = table.compound(plain_spelling(text)), table.exact["%"]
    return percent if unit and unit.meanings == percent.meanings and text.isalpha() else unit


def dimension_name(dimension: Dimension) -> str | None:
    """The key of a dimension that has a name, such as `stress`."""
    return next((name for name, known in unit_table().kinds.items() if known == dimension), None)


@lru_cache(maxsize=512)
def silent_factors(unit: Unit | None) -> tuple[float, ...]:
    """What a value in this unit may be multiplied by, with no word said, on its way into a formula."""
    if unit is None:
        return (1.0, 1e3, 1e-3, 1e6, 1e-6)
    if unit.text == "%":
        return (1.0, 0.01)
    factors = [factor for other in unit_table().silent for factor in unit.factors_to(other)]
    # A unit of none of those kinds, such as m³/h or lb/ft. One for each kilogram is of such a kind only by accident.
    if len(factors) < 2 or unit.text.endswith("/kg"):
        factors += [scale * factor**sign for factor in (12, 60, 3600) for sign in (1, -1) for scale in (1, 1e3, 1e-3)]
    return tuple(dict.fromkeys([1.0, 1e3, 1e-3, *factors]))
