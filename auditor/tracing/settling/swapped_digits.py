"""A long number that is an earlier result with two digits swapped is that result, whatever its words say."""

from __future__ import annotations

from collections import defaultdict

from auditor.evidence import named
from auditor.notation.compare import is_miscopied
from auditor.notation.numbers import significant_digits
from auditor.tracing.ledger import Ledger
from auditor.tracing.model import Value

# Among the numbers of one report, two of fewer digits are such a pair by chance.
_DIGITS = 4


def find_swapped_digits(ledger: Ledger) -> None:
    results: dict[str, list[Value]] = defaultdict(list)
    for value in ledger.values:
        if value.origin == "computed" and value.unit and _is_long(value):
            results[_digits(value)].append(value)
    worked_out = {value.number.value for alike in results.values() for value in alike}
    for value in ledger.values:
        unsettled = value.origin != "computed" and not value.original and not value.disputed and value.unit
        in_a_series = value.one_of_many and not value.sums_up
        if not unsettled or in_a_series or not _is_long(value) or value.number.value in worked_out:
            continue
        sources = [one for one in results.get(_digits(value), ()) if _is_miscopy(value, one)]
        if sources and value.section.role != "aside":
            evidence = named(same_symbol=value.name == sources[-1].name != "", in_summary=value.sums_up)
            ledger.dispute(value, sources[-1], ("differs_from_earlier", "result_with_digits_swapped", *evidence))


def _is_long(value: Value) -> bool:
    return significant_digits(value.number.printed.rstrip("0")) >= _DIGITS


def _digits(value: Value) -> str:
    return "".join(sorted(filter(str.isdigit, value.number.printed)))


def _is_miscopy(value: Value, result: Value) -> bool:
    follows = result.where < value.where or value.section.role == "abstract"
    same_unit = value.unit is not None and result.unit is not None and value.unit.same(result.unit)
    return follows and same_unit and is_miscopied(value.number, result.amount) == "swapped"
