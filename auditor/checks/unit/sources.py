"""What says which dimension a value has: its name, its legend, its symbol, its rule and its inputs."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.checks.unit.constants import torque_by_constant
from auditor.checks.unit.inputs import Worked, is_pi, working_of
from auditor.checks.unit.names import admitted_by, special_name
from auditor.notation.numbers import significant_digits
from auditor.notation.tree import numbers
from auditor.notation.units import NONE, Dimension, Unit, dimension_name, parse_unit
from auditor.records import frozen
from auditor.suspicions.context import Context
from auditor.tracing.model import Value
from auditor.vocabulary import terms_of, vocabulary

# A smaller constant is a length or the like, with its unit left off.
_SMALLEST_PLAIN_CONSTANT = 0.1
_MAX_LABEL_WORDS = 8
_GRAVITY = (9.8, 9.81, 9.807, 9.80665, 32.2, 32.17, 386.4)
_COORDINATES = ("x", "y", "z")
_OPERATORS = frozenset("=×*√")


@frozen()
class Source:
    evidence: str
    dimensions: tuple[Dimension, ...]
    """The usual one first."""
    kind: str = ""
    """The key of the quantity that it names."""

    def takes(self, unit: Unit) -> bool:
        return any(meaning.dimension in self.dimensions for meaning in unit.meanings)


def dimensions_of(unit: Unit | None) -> tuple[Dimension, ...]:
    return tuple(meaning.dimension for meaning in unit.meanings) if unit else ()


def is_a_length_off(unit: Unit, wanted: Dimension) -> bool:
    """The commonest slip: mm for mm², kg·mm for kg/mm²."""
    left = [one.times(wanted, -1) for one in dimensions_of(unit) if one != NONE]
    return any(one.length and one == Dimension(length=one.length) for one in left)


def has_a_tight_label(value: Value) -> bool:
    short = len(value.label.split()) <= _MAX_LABEL_WORDS and len(value.sentence.split()) <= 2 * _MAX_LABEL_WORDS
    return value.own_label and value.form != "prose" and short


def sources_for(value: Value, unit: Unit, context: Context) -> list[Source]:
    by_symbol = [*_from_its_number(value, context)] or [*_from_symbol(value, context)]
    return [*_from_words(value, unit), *by_symbol, *_from_working(value, unit, context)]


def _from_words(value: Value, unit: Unit) -> Iterator[Source]:
    known, legend, terms = vocabulary().quantities, value.legend, terms_of(value.label)
    by_legend = legend is not None and legend.label == value.label and legend.section is value.section
    tight = by_legend or has_a_tight_label(value)
    # In `stress = force / (d t)` the words are a formula, and no name.
    is_a_name = _OPERATORS.isdisjoint(value.label) and " / " not in value.label
    # Words that name none of the usual quantities are not kept as a computed value's label.
    own = value.step.chain.label if value.step and value.name and not value.own_label else ""
    if special := special_name(own) if len(own.split()) <= _MAX_LABEL_WORDS else None:
        yield Source("name_gives_dimension", special[1], special[0])
    elif is_a_name and (special := special_name(value.label)):
        yield Source("name_gives_dimension" if tight else "words_suggest_dimension", special[1], special[0])
    elif is_a_name and (named := terms.quantities):
        dimensions = tuple(one for key in named for one in known[key].usual_first) + admitted_by(value.label)
        opens_with_it = terms_of(" ".join(value.label.split()[:_MAX_LABEL_WORDS])).quantities[:1] == named[:1]
        # With no symbol beside it, an unknown word may make it an idiom: "daya angkut" is a payload.
        plain = bool(value.name) or not terms.words or is_a_length_off(unit, dimensions[0])
        definite = plain and (NONE not in dimensions or named in (("rotation",), ("safety_factor",)))
        # The names of mechanics have other meanings in electricity: load, capacity, stress.
        sure = (
            tight
            and opens_with_it
            and definite
            and not _is_a_size_by_its_letter(value, unit, named)
            and not unit.meanings[0].dimension.current
        )
        yield Source("name_gives_dimension" if sure else "words_suggest_dimension", dimensions, named[0])
    if legend and legend.unit:
        yield Source("legend_gives_dimension", dimensions_of(legend.unit))


def _is_a_size_by_its_letter(value: Value, unit: Unit, named: tuple[str, ...]) -> bool:
    """In "the load is lowered by H = 6 m" the sentence opens with a load, and H is none."""
    known = vocabulary().quantities
    sizes = (one for one in known.values() if one.size and one.takes(unit))
    given = bool(value.name) and value.origin != "computed" and value.name[0] not in known[named[0]].letters
    is_a_place = value.name[:1] in _COORDINATES and known["length"].takes(unit)
    is_a_size = given and (is_a_place or any(value.name[0] in one.letters for one in sizes))
    return is_a_size and bool(terms_of(value.label).words)


def _from_symbol(value: Value, context: Context) -> Iterator[Source]:
    known = vocabulary().quantities
    if value.name and value.name[0] in known["stress"].letters:
        yield Source("symbol_suggests_dimension", known["stress"].usual_first[:1])
    elif value.name == "g" and value.amount in _GRAVITY:
        yield Source("is_gravity", dimensions_of(parse_unit("N/kg")))
    elif len(value.name) > 1 and value.name[0] in known["diameter"].letters and value.step is None:
        earlier = [one.unit for one in context.ledger.named(value.name, value.where, value.section) if one.unit]
        if earlier and all(map(known["diameter"].takes, earlier)):
            yield Source("symbol_had_dimension", known["diameter"].usual_first)


def _from_its_number(value: Value, context: Context) -> Iterator[Source]:
    """A result that is quoted by its symbol and all its digits keeps its dimension."""
    if value.name and value.step is None and significant_digits(value.number.printed) > 2:
        namesakes = context.ledger.named(value.name, value.where, value.section)
        same = (one for one in namesakes if one.origin == "computed" and one.amount == value.amount and one.unit)
        if result := next(same, None):
            yield Source("symbol_had_dimension", dimensions_of(result.unit))


def _from_working(value: Value, unit: Unit, context: Context) -> Iterator[Source]:
    step = value.step
    if step is None or step.kind == "conversion" or (step.kind == "lookup" and step.inherited):
        return
    # With no numeric line, only a result that the values bear out shows that they are the ones meant.
    if step.kind == "lookup" and step.outcome == "unchecked":
        return
    # Numbers that depart from their formula are that fault, and no fault of the unit.
    if unit.meanings[0].dimension.temperature or step.departs is not None:
        return
    if by_constant := torque_by_constant(step):
        yield Source("constant_gives_dimension", dimensions_of(by_constant[1]))
    elif step.match and step.match.form.peculiarity >= 1:
        yield Source("rule_gives_dimension", (step.match.target.dimension,))
    worked = working_of(step, context.ledger)
    derived = tuple(dict.fromkeys(measure.dimension for measure in worked.measures())) if step.reading else ()
    if not derived or (not step.match and _has_a_bare_quantity(value, unit, worked, derived)):
        return
    # 9.81 and 1000 convert units in one formula, and are g and the density of water in another.
    bare = worked.perhaps_converters or any(round(number.value, 1) in _GRAVITY for number in worked.converters)
    complete = worked.complete and not bare and not any(one.doubt for one in step.inputs)
    if derived == (NONE,):
        constants = [number for number in worked.plain if number.value != 1 and not 3.14 <= number.value <= 3.143]
        sized = [one for one in worked.carried.values() if NONE not in dimensions_of(one)]
        if complete and len(sized) > 1 and not (constants or worked.converters):
            yield Source("inputs_give_dimension", derived)
        return
    written = numbers(step.formula.expr) if step.formula and step.formula.expr else []
    reliable = all(one.value >= _SMALLEST_PLAIN_CONSTANT for one in written) and (complete or not step.match)
    # A force is named before a mass, and what has a name before what has none.
    ranked = sorted(derived, key=lambda one: (dimension_name(one) is None, bool(one.mass and not one.time), one))
    source = Source("inputs_suggest_dimension", tuple(ranked))
    if complete and reliable and any(map(dimension_name, derived)):
        yield Source("inputs_give_dimension" if worked.units else "line_gives_dimension", source.dimensions)
    elif reliable or source.takes(unit):
        yield source


def _has_a_bare_quantity(value: Value, unit: Unit, worked: Worked, derived: tuple[Dimension, ...]) -> bool:
    """The 50 of `M = F × 50 = 20000 N·mm` is a length, while the 2 of `D = 2 d = 40 mm²` is only a number."""
    constants = [*worked.plain, *worked.converters]
    if all(number.value == 1 or is_pi(number) for number in constants) or not value.name:
        return False
    letter = value.name[0].replace("M", "T")  # A moment has the unit of a torque.
    usual = [one for one in vocabulary().quantities.values() if letter in one.letters]
    if any(one.takes(unit) for one in usual):
        return True
    if any(one.dimensions.intersection(derived) for one in usual):
        return False
    # A formula's own constant stands before its symbols, as in v²/(2 s).
    is_added_on = numbers(worked.expr)[-1] in constants and not is_a_length_off(unit, derived[0])
    return len(worked.carried) < 2 or is_added_on
