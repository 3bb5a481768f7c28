"""Audits the files named on the command line, so that a bad one costs only itself."""

from __future__ import annotations

import os
import signal
from collections.abc import Sequence
from pathlib import Path

from auditor import limits, progress
from auditor.cli.console import STANDARD_INPUT, read_standard_input, showing_progress
from auditor.cli.pattern_cache import kept_patterns
from auditor.gate import Settings, apply_gate
from auditor.gate.judge import fingerprints_of
from auditor.messages import UserError, message
from auditor.pipeline import Audited, audit_content, audit_file
from auditor.records import frozen, replace
from auditor.workers import Failure, Pool, usable_cores


@frozen()
class Outcome:
    audited: Audited
    included: frozenset[Path] = frozenset()
    """The other files that the report drew in."""
    fingerprints: frozenset[str] = frozenset()
    """Of all its findings, those that the settings leave out too."""


@frozen()
class _Task:
    path: str
    settings: Settings
    piped: bytes
    alone: bool
    jobs: int = 1


class _OutOfTime(BaseException):
    """Not an Exception, so that a reader that catches those cannot swallow it."""


def audit_all(paths: Sequence[str], settings: Settings, jobs: int | None) -> list[Outcome]:
    """In the order given. Only a lone file keeps its document and its bytes."""
    alone = len(paths) == 1
    tasks = [_Task(path, settings, read_standard_input() if path == STANDARD_INPUT else b"", alone) for path in paths]
    if alone and hasattr(signal, "setitimer"):
        outcomes = [_audit_here(replace(tasks[0], jobs=jobs or usable_cores()))]
    elif alone and os.environ.get("AUDITOR_TRACEBACK"):
        outcomes = [_audit(tasks[0])]
    elif alone:
        with Pool(1, limits.SECONDS_PER_FILE) as pool, showing_progress(settings.lang):
            outcomes = [pool.run(_audit, tasks[0])]
    else:
        with Pool(jobs) as pool:
            outcomes = pool.map(_audit, tasks)
    return [
        Outcome(Audited(outcome.report(_name(path), settings.lang))) if isinstance(outcome, Failure) else outcome
        for path, outcome in zip(paths, outcomes, strict=True)
    ]


def _name(path: str) -> str:
    """A file name need not be valid Unicode, but what is written about it must."""
    return os.fsencode(path).decode("utf-8", "replace")


@kept_patterns()
def _audit(task: _Task) -> Outcome:
    options, path = task.settings.options(), Path(task.path)
    if task.path == STANDARD_INPUT:
        audited = audit_content(task.piped, STANDARD_INPUT, options, jobs=task.jobs)
    else:
        audited = audit_file(path, options, _name(task.path), jobs=task.jobs)
    fingerprints = fingerprints_of(audited.report)
    audited = apply_gate(audited, task.settings)
    included = {line.file for line in audited.document.lines} if audited.document else set()
    kept = audited if task.alone else Audited(audited.report)
    return Outcome(kept, frozenset(path.parent / file for file in included if file), fingerprints)


def _audit_here(task: _Task) -> Outcome | Failure:
    """A lone file is not worth the time that a worker takes to start, so an alarm keeps the time limit."""
    handler = signal.signal(signal.SIGALRM, _give_up)
    signal.setitimer(signal.ITIMER_REAL, limits.SECONDS_PER_FILE)
    allowed = float(limits.SECONDS_PER_FILE)

    def lengthen(done: int, total: int) -> None:
        nonlocal allowed
        if done < total:
            allowed += limits.SECONDS_PER_RECOGNISED_PAGE
            left = signal.getitimer(signal.ITIMER_REAL)[0]
            signal.setitimer(signal.ITIMER_REAL, left + limits.SECONDS_PER_RECOGNISED_PAGE)

    try:
        with progress.watched_by(lengthen), showing_progress(task.settings.lang):
            return _audit(task)
    except _OutOfTime:
        return Failure(message("workers.too_slow", seconds=allowed))
    except Exception as error:
        if isinstance(error, UserError) or os.environ.get("AUDITOR_TRACEBACK"):
            raise
        return Failure(message("workers.failed", error=f"{type(error).__name__}: {error}"[:200]))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


def _give_up(*_: object) -> None:
    raise _OutOfTime
