"""Worker processes that run one task at a time, so that a file that hangs or crashes costs only itself.

`concurrent.futures.ProcessPoolExecutor` cannot do this: it cannot stop one task, and one dead worker breaks it.
"""

from __future__ import annotations

import faulthandler
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import connection
from typing import TYPE_CHECKING, Any, Self, TextIO, TypeVar

from auditor import progress, windows
from auditor.gc_tuning import collect_seldom
from auditor.limits import SECONDS_PER_FILE, SECONDS_PER_RECOGNISED_PAGE
from auditor.messages import FALLBACK, Message, Speaker, UserError, message

if TYPE_CHECKING:
    from auditor.results import Report

Item = TypeVar("Item")
Result = TypeVar("Result")

MEMORY_BYTES = 1 << 30
_SECONDS_TO_START = 60
_GLANCE = 0.1 if sys.platform == "win32" else 86_400
"""The longest wait in seconds. Windows lets no Ctrl-C into a wait, and has a worker's memory watched from outside."""


@dataclass(frozen=True, slots=True)
class Failure:
    """Why a task gave no result."""

    cause: Message

    @property
    def timed_out(self) -> bool:
        return self.cause.key == "workers.too_slow"

    def report(self, name: str, language: str | None = None) -> Report:
        """The `unreadable` report that stands in for the file's own."""
        from auditor.results import Report

        speaker = Speaker(language or FALLBACK)
        return Report(path=name, status="unreadable", error=speaker.tell(self.cause), language=speaker.language)


@dataclass(frozen=True, slots=True)
class _Recognising:
    """How far a worker has come with scanned pages. Each page that it begins earns it more time."""

    done: int
    total: int


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Up to `jobs` workers, started when first needed and reused. Any thread may call it.

    A task is a module-level function and its one argument. Both, and the result, must be picklable.
    """

    def __init__(self, jobs: int | None = None, seconds: float = SECONDS_PER_FILE, memory: int = MEMORY_BYTES) -> None:
        self.jobs = jobs or usable_cores()
        self.seconds = seconds
        self._memory = memory
        self._slots = threading.Semaphore(self.jobs)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def run(self, function: Callable[[Item], Result], item: Item) -> Result | Failure:
        """Wait for a worker, then for its result. A UserError in the worker is raised here."""
        with self._slots:
            worker = self._take()
            try:
                outcome = worker.run(function, item, self.seconds)
            except BaseException:
                worker.stop()
                raise
            finally:
                self._put_back(worker)
        if self._closed:
            raise CancelledError
        if isinstance(outcome, UserError):
            raise outcome
        return outcome

    def each(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[tuple[int, Result | Failure]]:
        """Yield each item's index and result, in the order in which they finish."""
        threads = ThreadPoolExecutor(self.jobs)
        try:
            pending = {threads.submit(self.run, function, item): index for index, item in enumerate(items)}
            while pending:
                for future in wait(pending, _GLANCE, FIRST_COMPLETED).done:
                    yield pending.pop(future), future.result()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result | Failure]:
        """The results, in the order of the items."""
        finished = dict(self.each(function, items))
        return [finished[index] for index in range(len(finished))]

    def close(self) -> None:
        """End every worker at once. A call that is still waiting raises CancelledError."""
        with self._lock:
            self._closed = True
            workers, self._idle = [*self._idle, *self._busy], []
        for worker in workers:
            worker.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise CancelledError
            self._idle = [worker for worker in self._idle if worker.alive()]
            worker = self._idle.pop() if self._idle else _Worker(self._memory)
            self._busy.add(worker)
            return worker

    def _put_back(self, worker: _Worker) -> None:
        with self._lock:
            self._busy.remove(worker)
            self._idle.append(worker)


class _Worker:
    def __init__(self, memory: int) -> None:
        # Always spawn: it is all that Windows has, and forking a process with threads is unsafe.
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, memory), daemon=True)
        self._ready = False
        self._memory = memory
        _start_deaf_to_ctrl_c(self._process.start)
        far_end.close()

    def alive(self) -> bool:
        return self._process.is_alive()

    def run(self, function: Callable[[Item], Result], item: Item, seconds: float) -> Result | Failure | UserError:
        try:
            if not self._ready:
                self._await_start()
            self._pipe.send((function, item, seconds))
            outcome: Result | Failure | UserError = self._wait(seconds)
        except (EOFError, OSError):
            self._process.join(1)
            outcome = Failure(message("workers.crashed", code=self._process.exitcode))
        if isinstance(outcome, Failure):
            # Whatever state the task left behind must not reach the next one.
            self.stop()
        return outcome

    def _await_start(self) -> None:
        # On Windows, the pipe of a worker that ends before it has taken its end over is never closed.
        if self._process.sentinel in connection.wait([self._pipe, self._process.sentinel], _SECONDS_TO_START):
            raise EOFError
        if self._pipe.poll():
            self._ready = self._pipe.recv()

    def _wait(self, seconds: float) -> Any:
        start = time.monotonic()
        while True:
            left = max(start + seconds - time.monotonic(), 0)
            if self._pipe.poll(min(left, _GLANCE)):
                outcome = self._pipe.recv()
                if not isinstance(outcome, _Recognising):
                    return outcome
                progress.tell(outcome.done, outcome.total)
                if outcome.done < outcome.total:
                    seconds += SECONDS_PER_RECOGNISED_PAGE
            elif windows.private_bytes(self._process.sentinel) > self._memory:
                return Failure(message("workers.too_large", megabytes=self._memory >> 20))
            elif left <= _GLANCE:
                return Failure(message("workers.too_slow", seconds=float(seconds)))

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


def _start_deaf_to_ctrl_c(start: Callable[[], None]) -> None:
    """Ctrl-C reaches the whole process group, and a worker that is still importing would print a traceback."""
    if sys.platform == "win32":
        with windows.children_ignoring_ctrl_c():
            start()
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # It resets the signal mask when it first starts.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        start()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: connection.Connection, memory: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _cap_memory(memory)
    collect_seldom()
    with suppress(EOFError, OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
        pipe.send(True)
        while True:
            function, item, seconds = pipe.recv()
            with _time_limit(seconds, pipe, nowhere):
                outcome = _attempt(function, item, memory)
            pipe.send(outcome)


@contextmanager
def _time_limit(seconds: float, pipe: connection.Connection, nowhere: TextIO) -> Iterator[None]:
    """The parent keeps it. But if the parent is killed, nobody else would end a task that hangs."""
    deadline = time.monotonic() + seconds + 5

    def lengthen(done: int, total: int) -> None:
        nonlocal deadline
        if done < total:
            deadline += SECONDS_PER_RECOGNISED_PAGE
            faulthandler.dump_traceback_later(deadline - time.monotonic(), exit=True, file=nowhere)
        pipe.send(_Recognising(done, total))

    faulthandler.dump_traceback_later(seconds + 5, exit=True, file=nowhere)
    with progress.watched_by(lengthen):
        yield
    faulthandler.cancel_dump_traceback_later()


def _attempt(function: Callable[[Any], object], item: object, memory: int) -> object:
    try:
        return function(item)
    except UserError as error:
        return error
    except MemoryError:
        return Failure(message("workers.too_large", megabytes=memory >> 20))
    except Exception as error:
        return Failure(message("workers.failed", error=f"{type(error).__name__}: {error}"[:200]))


def _cap_memory(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        # RLIMIT_DATA counts writable memory only; RLIMIT_AS would count address space that is merely reserved.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
