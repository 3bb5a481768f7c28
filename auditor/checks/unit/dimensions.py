"""A unit that is not of its quantity's dimension."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.checks.unit.conversions import as_product
from auditor.checks.unit.sources import Source, dimensions_of, has_a_tight_label, is_a_length_off, sources_for
from auditor.evidence import Evidence, is_credible, named
from auditor.messages import Message, message
from auditor.notation.units import NONE, Dimension, Unit, dimension_name, parse_unit, plain_spelling, unit_table
from auditor.suspicions.context import Context, left_side, name_for
from auditor.suspicions.model import Suspicion
from auditor.tracing.formulas import subject_of
from auditor.tracing.model import Step, Value
from auditor.vocabulary import terms_of, vocabulary

_DECISIVE = ("inputs_give_dimension", "line_gives_dimension")
# These share their dimension with a commoner quantity, and are called by their own name.
_OWN_NAME = frozenset({"section_modulus", "energy", "pressure", "stiffness", "elasticity", "frequency", "viscosity"})
_MODULUS_LETTERS = ("W", "Z", "S")
_LENGTH, _TIME = Dimension(length=1), Dimension(time=1)


def wrong_dimensions(context: Context) -> Iterator[Suspicion]:
    doubted: set[Value] = set()  # What is worked out from a wrong unit is not blamed again.
    rows: set[int] = set()  # A row's unit is given once, for all of its cells.
    for value in context.ledger.values:
        unit = value.unit
        converted = value.original is not None and value.step is not None and value.original.step is value.step
        if not unit or _is_a_mere_scale(unit) or converted or value.where[0] in rows or not value.number.printed:
            continue
        if value.step and any(one.value in doubted for one in value.step.inputs) and not value.own_label:
            continue
        if verdict := _against(value, unit, context):
            wanted, kind, evidence = verdict
            if is_credible(evidence):
                doubted.add(value)
            rows.update([value.where[0]] if value.one_of_many else [])
            said = _message(name_for(value), wanted, unit, kind, is_a_symbol=bool(value.name))
            root = (unit.text, wanted)
            yield Suspicion("unit", evidence, said, value.where, value.number.printed, step=value.step, root=root)


def _is_a_mere_scale(unit: Unit) -> bool:
    """A percentage may be of anything, and a degree of an angle or a temperature."""
    return any(unit.same(other) for text in "%°" if (other := parse_unit(text)))


def _message(name: str, wanted: Dimension, unit: Unit, quantity: str = "", *, is_a_symbol: bool = True) -> Message:
    kind = quantity if quantity in _OWN_NAME else dimension_name(wanted)
    if kind is None:
        return message("findings.unit_misfit", name=name or message("findings.this_result"), unit=unit.text)
    if not name:
        return message("findings.dimension_of_result", kind=message(f"findings.kind_{kind}"), unit=unit.text)
    key = "findings.dimension" if is_a_symbol or wanted == NONE else "findings.no_unit_of"
    return message(key, name=name, kind=message(f"findings.kind_{kind}"), unit=unit.text)


def _against(value: Value, unit: Unit, context: Context) -> tuple[Dimension, str, Evidence] | None:
    """The dimension and kind that a value should have, where all that is known of it agrees against its unit."""
    terms, known = terms_of(value.label), vocabulary().quantities
    if terms.quantities == ("count",) and terms.parts and not terms.words and has_a_tight_label(value):
        return (NONE, "", ("wrong_dimension", "name_gives_dimension")) if known["length"].takes(unit) else None
    sources = sources_for(value, unit, context)
    # A loose word ("pressure" for a force) does not clear a unit that the working plainly contradicts.
    decisive = [one for one in sources if one.evidence in _DECISIVE] or sources
    if not sources or any(one.takes(unit) or _is_per_metre_run(one, unit) for one in decisive):
        return None
    if _is_for_a_period(value, unit, decisive):
        return None
    # Where like units cancel, words that merely stand nearby are about the inputs.
    if decisive[0].dimensions == (NONE,) and not value.own_label:
        sources = [one for one in sources if one.evidence != "words_suggest_dimension" or NONE in one.dimensions]
    agreed = [one for one in decisive[0].dimensions if all(one in source.dimensions for source in sources)]
    if decisive[0].dimensions != (NONE,):
        agreed = [one for one in agreed if one != NONE]
    if not agreed:
        return None
    product = dimensions_of(as_product(unit))
    wanted = min(agreed, key=lambda one: (one not in product, dimension_name(one) is None))
    seen = [one.evidence for one in sources]
    head = known[terms.quantities[0]] if terms.quantities else None
    by_letter = (
        head is not None and bool(value.name) and value.name[0] in head.letters and head.usual_first[0] == wanted
    )
    by_letter = by_letter and value.step is not None and is_a_length_off(unit, wanted)
    support = named(
        slash_for_product=wanted in product, letter_agrees=by_letter and "symbol_suggests_dimension" not in seen
    )
    kind = next((one.kind for one in sources if one.kind and one.dimensions[0] == wanted), "")
    if dimension_name(wanted) == "volume" and value.name[:1] in _MODULUS_LETTERS and kind != "volume":
        kind = "section_modulus"
    return wanted, kind, ("wrong_dimension", *seen, *support)


def _is_for_a_period(value: Value, unit: Unit, sources: list[Source]) -> bool:
    """`60 min/5 min × 2 kg` is what is made in an hour, and may be called kg/h. A day's energy is in kWh/day."""
    printed = value.step.source.printed_numbers if value.step else []
    times = sum(_TIME in dimensions_of(number.unit) for number in printed)
    period, day = parse_unit(unit.text.rpartition("/")[2]), parse_unit("day")
    is_a_day_or_more = period and day and any(factor >= 1 for factor in period.factors_to(day))
    whole = (one.times(_TIME) for one in dimensions_of(unit)) if times > 1 or is_a_day_or_more else ()
    return any(one in source.dimensions for one in whole for source in sources)


def _is_per_metre_run(source: Source, unit: Unit) -> bool:
    """An area in mm²/m and a moment in kN·m/m are those of one metre of a slab."""
    table = unit_table()
    factors = [(table.simple(atom), power) for atom, power in table.factors(plain_spelling(unit.text)) or ()]
    lengths = [power for one, power in factors if one and one.meanings[0].dimension == _LENGTH]
    cancels = -1 in lengths and max(lengths) > 0
    return cancels and any(one.times(_LENGTH) in source.dimensions for one in dimensions_of(unit))


def wrong_power(step: Step, context: Context) -> Suspicion | None:
    """`d² = 44 mm`"""
    if step.kind == "echo" or not step.judgement.passes or not step.target.number:
        return None
    subject, unit = subject_of(step.chain), step.result.unit
    legend = context.ledger.legend(subject[0].name, step.where, step.section) if subject and subject[1] != 1 else None
    if subject is None or legend is None or legend.unit is None or unit is None or not legend.unit.fits(unit):
        return None
    wanted = NONE.times(legend.unit.meanings[0].dimension, subject[1])
    said = _message(left_side(step).rstrip("= ") or subject[0].printed, wanted, unit) if wanted != NONE else None
    return (
        Suspicion("unit", ("wrong_dimension", "power_of_symbol"), said, step.where, step.result.printed, step=step)
        if said
        else None
    )
