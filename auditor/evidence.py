"""Named evidence, and what it weighs by rules/weights.toml."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from auditor.data import RULES, read_toml
from auditor.records import frozen
from auditor.results import Severity

Evidence = tuple[str, ...]
"""What was seen, and then all that speaks for or against it."""


@frozen()
class Weight:
    weight: int
    at_most: Severity = "error"


@cache
def _table() -> dict[str, Any]:
    return read_toml(RULES / "weights.toml")


@cache
def weights() -> Mapping[str, Weight]:
    return {name: Weight(**entry) for name, entry in _table()["evidence"].items()}


def level(severity: Severity) -> int:
    """The least sureness that it takes."""
    return int(_table()["levels"][severity])


def named(**seen: object) -> Evidence:
    """The names whose values are true."""
    return tuple(name for name, is_so in seen.items() if is_so)


def sureness(evidence: Evidence) -> int:
    """From 0 to 100, and below the level of any severity that some of it rules out."""
    entries = [weights()[name] for name in evidence]
    ceilings = {"error": 100, "warning": level("error") - 1, "note": level("warning") - 1}
    return max(0, min(100, sum(one.weight for one in entries), *(ceilings[one.at_most] for one in entries)))


def is_credible(evidence: Evidence) -> bool:
    """Whether tracing should go on as if it were so."""
    return sureness(evidence) >= level("warning")


def is_worth_saying(evidence: Evidence) -> bool:
    return sureness(evidence) >= level("note")
