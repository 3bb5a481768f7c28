"""How a value stated again stands to earlier ones: the same number, or the size picked for one."""

from __future__ import annotations

from auditor.notation.compare import gap, is_power_of
from auditor.notation.labels import may_convert
from auditor.records import replace
from auditor.tracing.identity import singled_out
from auditor.tracing.ledger import Ledger, factor_between
from auditor.tracing.model import Value
from auditor.vocabulary import terms_of, vocabulary

Alike = list[tuple[float, Value]]
"""Earlier values that may be the same quantity, each with its likeness, the likeliest first."""

# A rival this close in likeness may as well be the one meant.
_MARGIN = 1.0
_ROUNDING_UP = 1.35
_FAR = 3.5


def in_unit_of(value: Value, other: Value) -> float:
    """The amount of `other`, in the unit that `value` is printed in."""
    if _is_in_percent(value, other) or _is_in_percent(other, value):
        return other.amount * (100.0 if value.unit else 0.01)
    factors = other.unit.factors_to(value.unit) if other.unit and value.unit else []
    return other.amount * (factors[0] if factors else 1.0)


def _is_in_percent(value: Value, fraction: Value) -> bool:
    return bool(value.unit and value.unit.text == "%" and not fraction.unit and abs(fraction.amount) <= 1)


def is_far_off(value: Value, other: Value) -> bool:
    """Too far apart to be one quantity, and by no misplaced decimal mark."""
    ratio = abs(value.amount / (in_unit_of(value, other) or 1))
    return not 1 / _FAR < ratio < _FAR and not is_power_of(ratio, 10, 0.01)


def is_far_off_and_named_otherwise(value: Value, other: Value, ledger: Ledger) -> bool:
    """The very same words make two values one quantity, however far apart."""
    words = ledger.identity(value).words
    return is_far_off(value, other) and not (words and words == ledger.identity(other).words)


def is_worded_otherwise(value: Value, other: Value, ledger: Ledger) -> bool:
    """Whether its label names a thing that nothing about the other does: the width "of the limb"."""
    mine, theirs = ledger.identity(value), ledger.identity(other)
    known = {
        *theirs.words,
        *terms_of(other.sentence).words,
        *(w for one in other.section.path() for w in one.terms.words),
    }
    shared = mine.qualifiers & theirs.qualifiers or (mine.setting.named and mine.quantity != "count")
    return bool(mine.words - known) and not shared


def agrees(value: Value, other: Value, tolerance: float = 0.0) -> bool:
    if other.rejected and value.sums_up:
        return False
    # A least size of 29,7, for which 35 was taken, is not summed up as 30.
    rounded_off = value.sums_up and other.replaced and other.origin == "computed" and value.number.step >= 1
    if rounded_off and other.number.step < 1 and value.amount != other.amount:
        return False
    if gap(value.amount, in_unit_of(value, other)) <= tolerance:
        return True
    # 10,7 teeth, taken as 11, is not rightly repeated as 10, nor is a module of 3,5 as 3.
    if value.number.step >= 1 and (
        other.replaced or (other.origin != "computed" and value.amount < 10 and value.unit == other.unit)
    ):
        return False
    converted = in_unit_of(value, other)
    if value.unit != other.unit and value.number.step < 1 and abs(value.amount - converted) <= value.number.step / 2:
        return True
    number = value.number if value.number.unit is value.unit else replace(value.number, unit=value.unit)
    return factor_between(number, other) is not None


def repeated(value: Value, alike: Alike, tolerance: float) -> Value | None:
    """Of the likeliest, one that it agrees with."""
    close = (other for score, other in alike if score >= alike[0][0] - _MARGIN)
    return next((other for other in close if agrees(value, other, tolerance)), None)


def meant(alike: Alike) -> Value:
    """Of the likeliest, the latest that still stands."""
    standing = [pair for pair in alike if not pair[1].rejected] or alike
    close = [other for score, other in standing if score >= standing[0][0] - _MARGIN / 4]
    found = max(close, key=lambda other: (not (other.disputed or other.replaced), other.where))
    if found.disputed and found.original:
        found = found.original
    choices = (other for _, other in alike if other.original is found and other.origin == "chosen")
    return next(choices, found) if found.replaced else found


def is_size(value: Value, ledger: Ledger) -> bool:
    known, quantity = vocabulary().quantities, ledger.identity(value).quantity
    return known[quantity].size if quantity else known["length"].takes(value.unit)


def is_picked_for(value: Value, computed: Value, ledger: Ledger) -> bool:
    """Whether a value is the size taken for a computed one, though no word says so."""
    wanted = in_unit_of(value, computed)
    if computed.replaced:
        return False
    if computed.bound:
        return value.bound is None and (value.amount >= wanted) == (computed.bound == "minimum")
    if computed.origin != "computed" or not is_size(value, ledger) or float(wanted).is_integer():
        return False
    return (2 * value.amount).is_integer() and wanted - 1 < value.amount <= wanted * _ROUNDING_UP


def comparable(value: Value, other: Value, ledger: Ledger) -> bool:
    """Whether a difference between two like values means anything."""
    mine, theirs = ledger.identity(value), ledger.identity(other)
    if other.one_of_many and value.one_of_many and other.section is value.section:
        return False
    if (other.one_of_many or value.one_of_many) and not singled_out(mine.setting, theirs.setting, of_a_part=False):
        return False
    if value.number.label != other.number.label and may_convert(value.number, other.amount):
        return False
    if bool(value.unit) != bool(other.unit) and not _is_in_percent(value, other) and not _is_in_percent(other, value):
        by_symbol = mine.name == theirs.name != "" and bool(value.label or value.form in ("equation", "cell"))
        return mine.quantity == theirs.quantity in ("count", "module") or by_symbol
    return True
