"""Whether a value that differs from an earlier one is meant to repeat it. Most are of another case or part."""

from __future__ import annotations

import regex

from auditor.evidence import Evidence, named
from auditor.notation.compare import gap, is_miscopied
from auditor.notation.numbers import significant_digits
from auditor.tracing.identity import MACHINE_WIDE, SAME_QUANTITY, SAME_SYMBOL, Identity, apart, singled_out
from auditor.tracing.ledger import NEAR, Ledger, before, is_near
from auditor.tracing.model import Value
from auditor.tracing.settling.agreement import (
    Alike,
    agrees,
    comparable,
    in_unit_of,
    is_far_off,
    is_far_off_and_named_otherwise,
    is_worded_otherwise,
    meant,
)
from auditor.vocabulary import vocabulary

# In percent. A value left over from another design is not far off; one further off is another quantity.
_CLOSE = 45.0
_NEXT_IN_STOCK = 10.0
"""In percent."""
_LONGEST_LIST = 10
_LIMITING_GROUPS = ("extreme", "limit", "whole")


def is_stale(value: Value, namesakes: list[Value], tolerance: float) -> bool:
    """A `where` list gives the value from an earlier section, just after a new one was computed."""
    if not value.listed or len(namesakes) < 2 or namesakes[0].origin != "computed" or value.origin == "chosen":
        return False
    fresh, *older = namesakes
    if value.where[0] - fresh.where[0] > NEAR // 2 or agrees(value, fresh, tolerance):
        return False
    distances = [fresh.where[0] - one.where[0] for one in older if agrees(value, one)]
    return bool(distances) and min(distances) > NEAR


def misquoted(value: Value, namesakes: list[Value], ledger: Ledger) -> Value | None:
    """The value that one said to be "from chapter 3" should be, whichever part it is now used for."""
    if (
        ledger.statements.foreign
        or value.bound
        or not value.unit
        or not vocabulary().cue("cites").search(f"{_opening_of_list(value, ledger)} {value.sentence}")
    ):
        return None
    mine = ledger.identity(value)
    if not value.name and mine.quantity in MACHINE_WIDE:
        namesakes = ledger.of_kind(mine.quantity, value.where)
    sources = [one for one in namesakes if one.unit and one.unit.fits(value.unit)]
    if any(agrees(value, one, ledger.tolerance) for one in sources if not one.disputed):
        return None
    standing = [one for one in sources if not one.disputed and not one.replaced and one.section is not value.section]
    if not value.name:
        standing = [one for one in standing if gap(value.amount, in_unit_of(value, one)) < _CLOSE]
        standing.sort(key=lambda one: gap(value.amount, in_unit_of(value, one)))
        standing.sort(key=lambda one: apart(mine.setting, ledger.setting(one)))
    # A lone letter may stand for something that an earlier chapter gave in words.
    telling = len(value.name) > 1 or mine.quantity in MACHINE_WIDE
    return standing[0] if standing and telling and not _is_narrower(mine, ledger.identity(standing[0])) else None


def _opening_of_list(value: Value, ledger: Ledger) -> str:
    """The sentence that announces a list of data, where nothing but such data stands between."""
    lines, line = ledger.statements.document.lines, value.where[0]
    if not value.name or not value.own_label:
        return ""
    data = {one.where[0] for one in before(ledger.values, value.where, _LONGEST_LIST) if one.origin != "computed"}
    above = next((at for at in range(line - 1, -1, -1) if at not in data), line)
    text = lines[above].text.rstrip()
    return text.rpartition(". ")[2] if text.endswith(":") and vocabulary().cue("quoted").search(text) else ""


def contradiction(value: Value, alike: Alike, namesakes: list[Value], ledger: Ledger) -> Evidence:
    """What speaks for its being meant to repeat the likeliest earlier value. Nothing, where that is ruled out."""
    earlier = meant(alike)
    if value.bound or earlier.bound or not comparable(value, earlier, ledger) or _is_misjoined(value, ledger):
        return ()
    if ledger.statements.foreign:
        return _by_symbol_alone(value, earlier, namesakes, ledger)
    mine, theirs = ledger.identity(value), ledger.identity(earlier)
    supposed = vocabulary().cue("supposed").search(value.sentence)
    if (value.origin == "chosen" and not value.echo) or supposed or _is_narrower(mine, theirs):
        return ()
    in_section = [other for other in before(ledger.values, value.where) if other.section is value.section]
    computed = [other for _, other in alike if other.origin == "computed" and other.name]
    if any(_is_a_slip_of_the_subscript(value, other) for other in in_section + computed):
        return ()
    if _is_of_a_new_trial(value, earlier, ledger) or _repeats_the_last_result(value, earlier, in_section):
        return ()
    listed_again = (
        singled_out(mine.setting, theirs.setting)
        and earlier.section is not value.section
        and value.form in ("equation", "list")
    )
    if _is_a_misquoted_limit(value, earlier, mine, theirs) and not any(agrees(value, other) for _, other in alike):
        return "differs_from_earlier", "same_quantity", "told_apart"
    # A given may be changed at will, except where a list of one part's data repeats it.
    if _source(earlier).origin == "given" and not (listed_again and value.own_label and mine.name == theirs.name != ""):
        return ()
    if listed_again and all(other.origin != "computed" for other in in_section):
        if any(other.disputed and agrees(value, other) for _, other in alike):
            return ()
        if _opens_with_old_data(value, earlier, mine, theirs):
            return ("differs_from_earlier", "listed_again")
    if any(
        agrees(value, one, ledger.tolerance) for one in (namesakes if value.name else [other for _, other in alike])
    ):
        return ()
    evidence = _speaks_of(value, earlier, alike[0][0], mine, theirs)
    if "same_quantity" in evidence:
        of_its_own_part = mine.setting.named and theirs.setting.subjects[:1] not in (mine.setting.subjects[:1], ())
        far_off = is_far_off_and_named_otherwise(value, earlier, ledger)
        evidence += named(far_off=far_off, other_words=of_its_own_part or is_worded_otherwise(value, earlier, ledger))
    elif "same_symbol" in evidence and "said_to_be_known" not in evidence:
        if _is_a_stock_value(value, earlier):
            return ()
        # One letter serves for a friction coefficient here and a length coefficient there.
        reused = value.own_label and len(value.name) == 1 and mine.quantity not in MACHINE_WIDE
        by_its_words = value.form == "prose" and value.printed not in value.sentence.split()
        evidence += named(far_off=(reused or by_its_words) and is_far_off(value, earlier))
    return evidence


def _is_of_a_new_trial(value: Value, earlier: Value, ledger: Ledger) -> bool:
    """After "Trial 2" and its sizes, results may be listed with no working."""
    first = max(earlier.where[0] + 1, value.where[0] - NEAR // 2)
    between = ledger.statements.document.lines[first : value.where[0]]
    is_a_result = earlier.origin == "computed" and value.form != "legend" and not value.echo
    return is_a_result and any(vocabulary().cue("trial").search(line.text) for line in between)


def _repeats_the_last_result(value: Value, earlier: Value, in_section: list[Value]) -> bool:
    """`σ = … = 35.35 MPa. The area is the same in shear, so τ = 35.35 MPa.`"""
    last = next((one for one in in_section if one.origin == "computed" and one.where > earlier.where), None)
    if last is None or value.listed or value.where[0] - last.where[0] > 2:
        return False
    return last.amount == value.amount and last.unit == value.unit


def _is_a_stock_value(value: Value, earlier: Value) -> bool:
    """A table of parts has 47 kΩ for the 48.3 kΩ that were worked out."""
    rounder = significant_digits(value.number.printed.rstrip("0")) <= 2 < significant_digits(earlier.number.printed)
    close = gap(value.amount, in_unit_of(value, earlier)) < _NEXT_IN_STOCK
    return value.form == "cell" and earlier.origin == "computed" and rounder and close


def _is_a_misquoted_limit(value: Value, earlier: Value, mine: Identity, theirs: Identity) -> bool:
    """A sentence quotes "the allowable stress" with two of its digits swapped."""
    quoted = value.form == "prose" and not value.name and value.origin == "given"
    same = mine.quantity == theirs.quantity and "allowable" in mine.qualifiers & theirs.qualifiers
    return quoted and same and is_miscopied(value.number, in_unit_of(value, earlier)) == "swapped"


def _is_misjoined(value: Value, ledger: Ledger) -> bool:
    """In "a = b for one case and a = 5 for another", b is not said to be 5."""
    leading = ledger.statements.document.lines[value.where[0]].text[: value.where[1]]
    return value.echo and bool(regex.search(r"\p{L}{3} \p{L}{3}", leading.rpartition(value.printed)[2]))


def _by_symbol_alone(value: Value, earlier: Value, namesakes: list[Value], ledger: Ledger) -> Evidence:
    """With no words to tell a repeat from a choice or another case, the symbol must have had one value."""
    sources = {one.amount for one in namesakes if not one.replaced}
    if not value.name or value.name != earlier.name or len(sources) != 1 or value.origin == "chosen":
        return ()
    if any(agrees(value, one, ledger.tolerance) for one in namesakes) or is_far_off(value, earlier):
        return ()
    others = (one for one in ledger.values if one.origin == "computed" and one.unit == value.unit)
    if value.echo and len(value.name) > 1 and not any(agrees(value, one) for one in others):
        return "differs_from_earlier", "same_symbol", "said_to_be_known"
    return ("differs_from_earlier", "same_symbol", "digits_alike") if _is_a_slip(value, earlier) else ()


def _is_a_slip(value: Value, earlier: Value) -> bool:
    """Among short numbers, one digit apart is chance."""
    slip = is_miscopied(value.number, in_unit_of(value, earlier))
    return slip is not None and significant_digits(value.number.printed) >= (3 if slip == "swapped" else 4)


def _source(value: Value) -> Value:
    while value.origin == "given" and value.original:
        value = value.original
    return value


def _is_narrower(mine: Identity, theirs: Identity) -> bool:
    """The least safety factor is not the safety factor."""
    extra = mine.qualifiers - theirs.qualifiers
    if mine.name == theirs.name != "":
        return any(vocabulary().group_of[key] in _LIMITING_GROUPS for key in extra)
    return bool(extra)


def _is_a_slip_of_the_subscript(value: Value, other: Value) -> bool:
    return other.amount == value.amount and other.unit == value.unit and other.name[:1] == value.name[:1]


def _opens_with_old_data(value: Value, earlier: Value, mine: Identity, theirs: Identity) -> bool:
    """A later section begins by listing the data of a part that was designed before."""
    if mine.name == theirs.name != "":
        return True
    if value.own_label and mine.quantity == theirs.quantity and mine.words <= theirs.words:
        return True
    return mine.name[:1] == theirs.name[:1] != "" and gap(value.amount, in_unit_of(value, earlier)) < _CLOSE


def _speaks_of(value: Value, earlier: Value, likeness: float, mine: Identity, theirs: Identity) -> Evidence:
    just_listed = value.listed and value.where[0] - earlier.where[0] <= NEAR // 2
    quoted = value.echo or just_listed or bool(vocabulary().cue("quoted").search(value.sentence))
    same_symbol = mine.name == theirs.name != ""
    if likeness < (SAME_SYMBOL if same_symbol else SAME_QUANTITY) or (mine.name and theirs.name and not same_symbol):
        return ()
    if not quoted and not mine.qualifiers and mine.setting.ordinals != theirs.setting.ordinals:
        return ()
    same_part = mine.setting.subjects[:1] == theirs.setting.subjects[:1] != ()
    # The measured speed is not the speed that was computed.
    new_result = not quoted and value.form == "equation" and not (value.own_label and mine.words <= theirs.words)
    derived = not quoted and value.form == "prose" and vocabulary().cue("derived").search(value.sentence)
    return "differs_from_earlier", *named(
        same_symbol=same_symbol,
        same_quantity=not same_symbol,
        said_to_be_known=quoted and same_symbol,
        told_apart=mine.qualifiers & theirs.qualifiers,
        close_by=same_symbol and (same_part or is_near(earlier, value.where, value.section)),
        may_be_new_result=new_result or derived,
        digits_alike=same_symbol and _is_a_slip(value, earlier),
    )
