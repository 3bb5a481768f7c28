"""The time limit grows with the pages that are recognised, and a terminal is shown how far that has come."""

import io
import signal
import time
from functools import partial

import pytest

from auditor import limits, progress
from auditor.cli import console, running
from auditor.gate import Settings
from auditor.workers import Failure, Pool


def slow(pages: int, seconds: float = 1.5) -> str:
    for done in range(pages):
        progress.tell(done, pages)
    time.sleep(seconds)
    return "read"


def slow_audit(pages: int, seconds: float, _task: object) -> str:
    return slow(pages, seconds)


def test_worker_gets_more_time_for_a_recognised_page_alone() -> None:
    with Pool(1, seconds=30) as pool:
        pool.run(slow, 0)  # the worker has now imported this module
        pool.seconds = 1
        assert pool.run(slow, 1) == "read"
        assert isinstance(pool.run(slow, 0), Failure)


@pytest.mark.parametrize("pages", [0, 1])
def test_so_does_a_lone_file(pages: int, monkeypatch: pytest.MonkeyPatch) -> None:
    # Without an alarm it goes to a worker, whose imports count against the limit.
    seconds = 1 if hasattr(signal, "setitimer") else 8
    monkeypatch.setattr(limits, "SECONDS_PER_FILE", seconds)
    monkeypatch.setattr(running, "_audit", partial(slow_audit, pages, seconds + 0.5))
    assert (running.audit_all(["scan.pdf"], Settings(), 1) == ["read"]) == bool(pages)


def test_a_lone_file_in_a_worker_has_its_pages_counted_too(monkeypatch: pytest.MonkeyPatch) -> None:
    """As on Windows, which has no alarm."""
    monkeypatch.delattr(signal, "setitimer", raising=False)
    monkeypatch.setattr(running, "_audit", partial(slow_audit, 2, 0))
    stream = io.TextIOWrapper(io.BytesIO(), "utf-8")
    monkeypatch.setattr(stream, "isatty", lambda: True, raising=False)
    monkeypatch.setattr("sys.stderr", stream)
    assert running.audit_all(["scan.pdf"], Settings(), 1) == ["read"]
    assert stream.buffer.getvalue().startswith(b"\rRecognising page 1 of 2\r\rRecognising page 2 of 2\r")


@pytest.mark.parametrize("terminal", [True, False])
def test_count_is_shown_on_a_terminal_and_then_wiped(terminal: bool, monkeypatch: pytest.MonkeyPatch) -> None:
    stream = io.TextIOWrapper(io.BytesIO(), "utf-8")
    monkeypatch.setattr(stream, "isatty", lambda: terminal, raising=False)
    monkeypatch.setattr("sys.stderr", stream)
    with console.showing_progress("en"):
        progress.tell(1, 9)
    stream.flush()
    line = b"Recognising page 2 of 9"
    assert stream.buffer.getvalue() == (b"\r%s\r\r%s\r" % (line, b" " * len(line)) if terminal else b"")
