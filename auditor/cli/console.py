"""A command's standard streams, and the file that it writes."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

import typer

from auditor import progress
from auditor.limits import MAX_FILE_BYTES
from auditor.messages import FALLBACK, Speaker, UserError, languages, message
from auditor.outputs.controls import printable
from auditor.windows import enable_colour, is_device, long_form, move_over

if TYPE_CHECKING:
    from auditor.results import Report

WRONG_CALL = 2
STANDARD_INPUT = "-"


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    is_able = sys.stdout.isatty() and os.environ.get("TERM") != "dumb" and enable_colour(sys.stdout)
    return is_able or bool(os.environ.get("FORCE_COLOR"))


def speaker_for(language: str | None) -> Speaker:
    if language is not None and language not in languages():
        wanted = message("gate.wants_lang", languages=", ".join(languages()))
        raise UserError(message("gate.bad_flag", flag="--lang", value=repr(language), wanted=wanted))
    return Speaker(language or FALLBACK)


def left_unread(reports: Iterable[Report]) -> list[str | None]:
    return [text for report in reports for text in (report.error, *(gap.message for gap in report.unchecked))]


def offer_scans(said: Iterable[str | None], language: str | None) -> None:
    """Where one of these asks for the extra, the command for it. A report cannot hold that: it names local paths."""
    asking = [Speaker(each).say("scans.install") for each in languages()]
    if any(words in text for text in said if text for words in asking):
        from auditor.commands import adding_scans

        warn(speaker_for(language).say("scans.command", command=adding_scans()))


def read_standard_input() -> bytes:
    """One byte more than a file may have, so that the reader can refuse it."""
    return sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""


def show(text: str) -> None:
    _write(sys.stdout, text)


def warn(line: str) -> None:
    """One line on standard error."""
    _write(sys.stderr, printable(line) + "\n")


@contextmanager
def errors_in(language: str | None) -> Iterator[None]:
    """End the command on a UserError, with one line in that language."""
    try:
        yield
    except UserError as error:
        warn(f"auditor: {Speaker(language if language and language in languages() else FALLBACK).tell(error.message)}")
        raise typer.Exit(WRONG_CALL) from None


@contextmanager
def showing_progress(language: str | None) -> Iterator[None]:
    """On a terminal, one line that counts the pages being recognised and is then wiped."""
    shown = ""

    def rewrite(line: str) -> None:
        nonlocal shown
        if sys.stderr.isatty() and (line or shown):
            _write(sys.stderr, f"\r{line.ljust(len(shown))}\r")
        shown = line

    def count(done: int, total: int) -> None:
        rewrite(speaker_for(language).say("scans.progress", number=done + 1, total=total) if done < total else "")

    try:
        with progress.watched_by(count):
            yield
    finally:
        rewrite("")


def check_destination(output: Path, inputs: Iterable[Path]) -> None:
    """Refuse a file that is one of the inputs under any name, or that has no folder to go in."""
    if output.suffix and is_device(output):
        raise UserError(message("cli.reserved_name", path=output))
    for source in inputs:
        with suppress(OSError, ValueError):
            if long_form(output).samefile(long_form(source)):
                raise UserError(message("cli.would_overwrite", path=output))
    if os.path.isdir(long_form(output)):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
        raise UserError(message("cli.output_is_folder", path=output))
    if not os.path.isdir(long_form(output.parent)):  # noqa: PTH112
        raise UserError(message("cli.no_output_folder", path=output.parent))


def save(content: bytes, output: Path) -> None:
    """Write the file whole or not at all, so that a full disk does not cost the earlier one."""
    target = long_form(output)
    try:
        if target.exists() and (not target.is_file() or _is_standard_stream(target)):
            with target.open("ab") as stream:
                stream.write(content)
            return
        target = target.resolve()
        draft = target.with_name(f".auditor-{os.getpid()}.part")
        try:
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            move_over(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UserError(message("cli.cannot_write", path=output, cause=error.strerror)) from None


def _is_standard_stream(path: Path) -> bool:
    """Such as /dev/stdout, which must be written to and not replaced even where the shell has made it a file."""
    return any(os.path.samestat(path.stat(), os.fstat(descriptor)) for descriptor in (1, 2))


def _write(stream: TextIO, text: str) -> None:
    # A pipe gets UTF-8 whatever the locale: most code pages have no τ, and JSON and HTML require it.
    encoding = stream.encoding if stream.isatty() else "utf-8"
    stream.flush()
    stream.buffer.write(text.encode(encoding, "replace"))
    stream.buffer.flush()
