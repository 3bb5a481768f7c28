"""Everything said to a user, looked up by key in rules/languages/LANG/messages/."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import field
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from auditor.data import RULES, read_toml
from auditor.records import frozen
from auditor.windows import usual_form

FALLBACK = "en"
_MOST_DIGITS = 8


@frozen()
class Message:
    """Something to say, in no language yet. The key is `file.entry`, such as `reading.encrypted`."""

    key: str
    values: dict[str, Any] = field(default_factory=dict)


def message(key: str, /, **values: Any) -> Message:
    return Message(key, values)


class UserError(Exception):
    """Bad input. The message names the cause and what to do."""

    def __init__(self, said: Message) -> None:
        super().__init__(said)
        self.message = said

    def __str__(self) -> str:
        return Speaker().tell(self.message)


@cache
def languages() -> tuple[str, ...]:
    return tuple(sorted(folder.name for folder in (RULES / "languages").iterdir() if folder.is_dir()))


@cache
def _catalogue(language: str, file: str) -> dict[str, Any]:
    path = RULES / "languages" / language / "messages" / f"{file}.toml"
    return read_toml(path) if path.is_file() else {}


def format_number(value: float, decimal_mark: str = ".", digits: int = 5) -> str:
    """A computed value as a person would write it: no thousands marks, and powers of ten only at the extremes."""
    digits = min(digits, _MOST_DIGITS)
    if value != 0 and not 1e-4 <= abs(value) < 10 ** (_MOST_DIGITS + 1):
        mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
        raised = str(int(exponent or 0)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        text = f"{mantissa.rstrip('0').rstrip('.')} × 10{raised}"
    else:
        text = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:.{digits}g}"
    return text.replace(".", decimal_mark).replace("-", "−")


def format_ranges(numbers: Iterable[int]) -> str:
    """Ascending page numbers, as `2, 5–9`."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), key=lambda at: at[1] - at[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


@frozen()
class Speaker:
    """Words messages in one language, with one report's decimal mark."""

    language: str = FALLBACK
    decimal_mark: str = "."

    def say(self, key: str, /, **values: Any) -> str:
        """An entry with `one` and `other` forms is chosen by the value `count`."""
        file, _, name = key.partition(".")
        entry = _catalogue(self.language, file).get(name) or _catalogue(FALLBACK, file)[name]
        if isinstance(entry, dict):
            entry = entry["one" if values["count"] == 1 else "other"]
        said = str(entry).format_map({label: self._word(value) for label, value in values.items()})
        return said.replace("\N{REPLACEMENT CHARACTER}", "?")  # The mark of an unread glyph looks like our own fault.

    def tell(self, said: Message) -> str:
        return self.say(said.key, **said.values)

    def number(self, value: float) -> str:
        return format_number(value, self.decimal_mark)

    def _word(self, value: object) -> object:
        if isinstance(value, Message):
            return self.tell(value)
        if isinstance(value, Path):
            return usual_form(value)
        return self.number(value) if isinstance(value, float) else value


def speaker_for(wanted: str | None, reports_own: str | None, decimal_mark: str) -> Speaker:
    return Speaker(wanted or (reports_own if reports_own in languages() else None) or FALLBACK, decimal_mark)
