"""Finds and reads rule files, and says where a bad one is bad."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomli
from pydantic import ValidationError

from auditor.data import SETTINGS_FILE
from auditor.messages import UserError, message
from auditor.notation.units import Unit, parse_unit
from auditor.rulebook.schema import FORMAT_VERSION, RuleFile
from auditor.windows import long_form

_CAUSES = {"missing": "rules.field_missing", "extra_forbidden": "rules.field_unknown", "value_error": "rules.reversed"}


def rule_files(path: Path) -> list[Path]:
    if not long_form(path).is_dir():
        return [path]
    found = sorted(file for file in long_form(path).rglob("*.toml") if file.is_file() and file.name != SETTINGS_FILE)
    if not found:
        raise UserError(message("rules.empty_folder", path=path))
    return found


def read_rules(path: Path) -> RuleFile:
    try:
        data = tomli.loads(long_form(path).read_text("utf-8-sig"))
    except OSError as error:
        raise UserError(message("rules.unopened", path=path, cause=error.strerror)) from None
    except UnicodeDecodeError:
        raise UserError(message("rules.encoding", path=path)) from None
    except (tomli.TOMLDecodeError, RecursionError) as error:
        raise UserError(message("rules.not_toml", path=path, cause=str(error))) from None
    version = data.get("format_version")
    if type(version) is not int or version < 1:
        raise UserError(message("rules.no_version", path=path, version=FORMAT_VERSION))
    if version > FORMAT_VERSION:
        raise UserError(message("rules.newer", path=path, version=version, known=FORMAT_VERSION))
    try:
        return RuleFile.model_validate(_with_defaults(data))
    except ValidationError as error:
        # A misspelt field is both unknown and missing, and the first says more.
        problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        place = [str(part) for part in problem["loc"]]
        field = ".".join(place[2:] or place)
        cause = message(_CAUSES.get(problem["type"], "rules.field_wrong"), field=field, cause=problem["msg"])
        raise UserError(message("rules.bad_entry", path=path, entry=".".join(place[:2]), cause=cause)) from None


def _with_defaults(data: dict[str, Any]) -> dict[str, Any]:
    """What the file says of `checked` holds for each entry that does not say otherwise."""
    if isinstance(data.get("checked"), bool):
        for group in (data.get(kind) for kind in ("formula", "range", "material", "table")):
            for entry in group.values() if isinstance(group, dict) else ():
                if isinstance(entry, dict):
                    entry.setdefault("checked", data["checked"])
    return data


@contextmanager
def blaming(path: Path, entry: str) -> Iterator[None]:
    """Adds the file and the entry to a complaint."""
    try:
        yield
    except UserError as error:
        raise UserError(message("rules.bad_entry", path=path, entry=entry, cause=error.message)) from None


def unit_named(text: str) -> Unit | None:
    """None for no text at all."""
    unit = parse_unit(text) if text else None
    if text and unit is None:
        raise UserError(message("rules.unknown_unit", unit=text))
    return unit
