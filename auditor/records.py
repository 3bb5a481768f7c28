"""The frozen data that stages hand on.

A frozen dataclass takes four times as long to make as a plain one, and a report makes some hundred thousand. So mypy
holds these to being frozen, as does every run in Python's development mode or under the tests, and other runs do not.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from reprlib import recursive_repr
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["frozen", "replace"]

Record = TypeVar("Record")

_GUARDED = sys.flags.dev_mode or bool(os.environ.get("AUDITOR_GUARD_RECORDS"))


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(*, eq: bool = True) -> Callable[[type[Record]], type[Record]]:
    """A dataclass with slots, hashed by its fields or, without `eq`, by identity."""

    def make(kind: type[Record]) -> type[Record]:
        # `dataclass` would compile each method anew for each class, and inspect the class for a docstring.
        kind.__repr__ = _describe  # type: ignore[method-assign]
        kind.__doc__ = kind.__doc__ or kind.__name__
        record = dataclass(frozen=_GUARDED, slots=True, eq=False, repr=False)(kind)
        if eq:
            _compare_by_fields(record)
        return record

    return make


def _compare_by_fields(kind: Any) -> None:
    read = attrgetter(*(one.name for one in fields(kind) if one.compare))
    kind.__eq__ = lambda one, other: one is other or (type(other) is type(one) and read(one) == read(other))
    if "__hash__" not in vars(kind):
        kind.__hash__ = lambda one: hash(read(one))


@recursive_repr()
def _describe(record: Any) -> str:
    return (
        f"{type(record).__name__}({', '.join(f'{one.name}={getattr(record, one.name)!r}' for one in fields(record))})"
    )


@cache
def _arguments(kind: type) -> tuple[dict[str, int], Callable[[object], tuple[object, ...]]]:
    names = [one.name for one in fields(kind) if one.init]
    read = attrgetter(*names)
    return {name: at for at, name in enumerate(names)}, read if len(names) > 1 else lambda record: (read(record),)


if TYPE_CHECKING:
    from dataclasses import replace  # mypy checks the changes only for this one.
else:

    def replace(record, /, **changes):
        """As `dataclasses.replace`, without its search of the fields on every call."""
        places, read = _arguments(type(record))
        arguments = list(read(record))
        for name, value in changes.items():
            arguments[places[name]] = value
        return type(record)(*arguments)
