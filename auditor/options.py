"""What a caller may tell the engine."""

from pathlib import Path

from auditor.records import frozen


@frozen()
class Options:
    language: str | None = None
    """Of the messages; by default the report's own."""
    tolerance: float = 1.0
    """In percent. A gap that rounding cannot explain is an error above it, and a note below."""
    rules: tuple[Path, ...] = ()
    """A course's own rule files, or folders of them."""
    givens: tuple[str, ...] = ()
    """The assignment's data, such as `P = 120 PS`."""
