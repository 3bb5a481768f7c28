"""auditor.toml, and the flags that override it."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import tomli
from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError, field_validator

from auditor.data import SETTINGS_FILE
from auditor.messages import UserError, languages, message
from auditor.options import Options
from auditor.results import Code
from auditor.windows import long_form, real_path

FORMAT_VERSION = 1
CODES: tuple[Code, ...] = get_args(Code)

Percent = Annotated[float, Field(strict=True, ge=0, le=100, allow_inf_nan=False)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Waiver(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    fingerprint: Text
    reason: Text


class Settings(BaseModel):
    """Each field is a key of auditor.toml and, but for `waive`, a flag of `auditor check`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    fail_on: Literal["error", "warning", "never"] = "error"
    select: Annotated[tuple[Code, ...], Field(min_length=1)] = CODES
    ignore: tuple[Code, ...] = ()
    tolerance: Percent = Options().tolerance
    min_coverage: Percent = 0.0
    given: tuple[Text, ...] = ()
    rules: tuple[Path, ...] = ()
    lang: str | None = None
    comment_waivers: Annotated[bool, Field(strict=True)] = True
    allow_empty: Annotated[bool, Field(strict=True)] = False
    waive: tuple[Waiver, ...] = ()

    @field_validator("lang")
    @classmethod
    def _known_language(cls, language: str | None) -> str | None:
        if language is not None and language not in languages():
            raise ValueError(language)
        return language

    @property
    def shown(self) -> frozenset[Code]:
        return frozenset(self.select) - frozenset(self.ignore)

    def options(self) -> Options:
        """The part of the settings that the engine needs."""
        return Options(language=self.lang, tolerance=self.tolerance, rules=self.rules, givens=self.given)

    def override(self, **flags: object) -> Settings:
        """These settings with each flag that was given (not None, not an empty list) in place of its key."""
        chosen = {key: value for key, value in flags.items() if value not in (None, [], ())}
        if "select" in chosen:
            # A kind asked for by flag is shown, even if the file ignores it.
            chosen.setdefault("ignore", ())
        try:
            return Settings.model_validate(dict(self) | chosen)
        except ValidationError as error:
            key, value = _culprit(error)
            flag = "--" + key.replace("_", "-")
            raise UserError(message("gate.bad_flag", flag=flag, value=value, wanted=_wanted(key))) from None


def load_settings(config: Path | None = None, *, submissions: Iterable[Path] = (), isolated: bool = False) -> Settings:
    """Read `config`, or else, unless `isolated`, the file that `find_settings` finds."""
    path = config or (None if isolated else find_settings(submissions))
    return Settings() if path is None else _validate(_parse(path), path)


def find_settings(submissions: Iterable[Path] = ()) -> Path | None:
    """The nearest auditor.toml at or above the working directory.

    The search passes over any file among `submissions`, so that a student cannot change a lecturer's run.
    """
    submissions = list(map(real_path, submissions))
    start = real_path(Path.cwd())
    for folder in (start, *start.parents):
        path = folder / SETTINGS_FILE
        if not any(path.is_relative_to(submitted) for submitted in submissions) and path.is_file():
            return path
    return None


def _parse(path: Path) -> dict[str, Any]:
    try:
        content = long_form(path).read_bytes()
        # Windows editors add a byte-order mark, and PowerShell writes UTF-16.
        return tomli.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except FileNotFoundError:
        raise UserError(message("gate.missing", path=path)) from None
    except OSError as error:
        raise UserError(message("gate.cannot_open", path=path, cause=error.strerror)) from None
    except UnicodeDecodeError:
        raise UserError(message("gate.not_utf8", path=path)) from None
    except tomli.TOMLDecodeError as error:
        raise UserError(message("gate.not_toml", path=path, cause=str(error))) from None


def _validate(written: dict[str, Any], path: Path) -> Settings:
    version = written.pop("format_version", None)
    if type(version) is not int or version < 1:
        raise UserError(message("gate.no_version", path=path, version=FORMAT_VERSION))
    if version > FORMAT_VERSION:
        raise UserError(message("gate.newer_version", path=path, found=version, version=FORMAT_VERSION))
    known = list(Settings.model_fields)
    for key in written:
        if key not in known:
            if near := get_close_matches(key, known, n=1):
                raise UserError(message("gate.misspelt_key", path=path, name=key, near=near[0]))
            raise UserError(message("gate.unknown_key", path=path, name=key, known=", ".join(known)))
    try:
        settings = Settings.model_validate(written)
    except ValidationError as error:
        key, value = _culprit(error)
        raise UserError(message("gate.bad_value", path=path, name=key, value=value, wanted=_wanted(key))) from None
    return settings.model_copy(update={"rules": tuple(path.parent / rules for rules in settings.rules)})


def _culprit(error: ValidationError) -> tuple[str, str]:
    first = error.errors()[0]
    return str(first["loc"][0]), repr(first["input"])


def _wanted(key: str) -> object:
    return message(f"gate.wants_{key}", codes=", ".join(CODES), languages=", ".join(languages()))
