"""The output folder. Every write is atomic, and only a file that is exactly as the auditor wrote it is replaced."""

from __future__ import annotations

import hashlib
import json
import os
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path, PurePosixPath

from auditor.messages import Message, UserError, message
from auditor.windows import long_form, move_over, remove_folder

STATE = ".auditor"
FORMAT_VERSION = 1


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def file_digest(path: Path) -> str | None:
    """None where there is no file to read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:32]
    except OSError:
        return None


def _digest_of(content: bytes | Path) -> str:
    return digest(content) if isinstance(content, bytes) else file_digest(content) or ""


def open_private(path: str, flags: int) -> int:
    """An opener for `open`. Marks are no business of the computer's other users."""
    return os.open(path, flags, 0o600)


def write_atomically(path: Path, content: bytes, scratch: Path) -> None:
    """`scratch` is on the same file system, and is where a killed run leaves its half-written file."""
    temporary = scratch / uuid.uuid4().hex
    with open(temporary, "xb", opener=open_private) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    _move(temporary, path)


def _move(finished: Path, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    move_over(finished, path)


class OutputFolder:
    """Names are paths within the folder, with forward slashes."""

    def __init__(self, path: Path) -> None:
        self.path = path = long_form(path)
        self.cache = path / STATE / "results"
        self.scratch = path / STATE / "scratch"
        self._journal = path / STATE / "written.jsonl"
        self._written: defaultdict[str, list[str]] = defaultdict(list)
        self._published: set[str] = set()
        self.notices: list[Message] = []

    @contextmanager
    def opened(self) -> Iterator[OutputFolder]:
        """Hold the folder against other runs, and word any failure to write in it."""
        from filelock import FileLock, Timeout

        try:
            for folder in (self.path, self.path / STATE, self.cache):
                folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            with FileLock(self.path / STATE / "lock", timeout=0):
                self._read_journal()
                remove_folder(self.scratch)
                self.scratch.mkdir(exist_ok=True, mode=0o700)
                try:
                    yield self
                finally:
                    remove_folder(self.scratch)
        except Timeout:
            raise UserError(message("batch.folder_busy", path=self.path)) from None
        except OSError as error:
            path = Path(error.filename2 or error.filename or self.path)
            raise UserError(message("batch.cannot_write", path=path, cause=error.strerror)) from None

    @property
    def has_results(self) -> bool:
        return any(self._written.values())

    def is_foreign(self, name: str) -> bool:
        """Whether something stands at a name that the auditor has never written to."""
        return os.path.lexists(self.path / name) and not self._written.get(name)

    def is_edited(self, name: str) -> bool:
        """Whether something stands at the name that is not exactly as the auditor wrote it."""
        path = self.path / name
        return os.path.lexists(path) and file_digest(path) not in self._written.get(name, ())

    def publish(self, name: str, content: bytes | Path) -> str:
        """Write at `name` or, where someone else's work stands there, beside it. Returns the name used.

        A path is of a finished file in `scratch`, for what is too large to hold in memory.
        """
        wanted, new = PurePosixPath(name), _digest_of(content)
        for copy in count(2):
            # An edit of this very content is the better file of the two, and stays.
            is_current = self._written.get(name, [])[-1:] == [new] and (self.path / name).is_file()
            if is_current and self.is_edited(name):
                break
            if not self.is_edited(name):
                self.replace(name, content)
                break
            name = str(wanted.with_stem(f"{wanted.stem}-{copy}"))
        if name != str(wanted):
            self.notices.append(message("batch.written_beside", wanted=str(wanted), name=name))
        self._published.add(name)
        return name

    def replace(self, name: str, content: bytes | Path) -> None:
        """Write at `name`, whatever stands there."""
        self._published.add(name)
        new = _digest_of(content)
        if self._written[name][-1:] != [new]:
            # Noted first, so that after a kill at any moment the file on disk is known as the auditor's own.
            self._written[name].append(new)
            with self._journal.open("a", encoding="utf-8") as journal:
                journal.write("\n" + json.dumps([name, new]))
        if file_digest(self.path / name) == new:
            return
        if isinstance(content, Path):
            _move(content, self.path / name)
        else:
            write_atomically(self.path / name, content, self.scratch)

    def back_up(self, name: str) -> str:
        """Keep a copy of a file that the lecturer edited. Returns the copy's name."""
        original = PurePosixPath(name)
        # While a spreadsheet holds the file, each run gets this far and no further.
        copies, content = sorted(self.path.glob(f"backups/{original.stem}-*")), file_digest(self.path / name)
        if same := next((copy for copy in copies if file_digest(copy) == content), None):
            return f"backups/{same.name}"
        stem = f"backups/{original.stem}-{datetime.now():%Y%m%d-%H%M%S}"
        names = (f"{stem}{f'-{copy}' if copy > 1 else ''}{original.suffix}" for copy in count(1))
        backup = next(name for name in names if not os.path.lexists(self.path / name))
        write_atomically(self.path / backup, (self.path / name).read_bytes(), self.scratch)
        return backup

    def remember(self, name: str, text: str) -> None:
        """Keep a hint for the next run. Losing it may cost time, but nothing else."""
        write_atomically(self.path / STATE / name, text.encode(), self.scratch)

    def recall(self, name: str) -> str:
        path = self.path / STATE / name
        return path.read_text("utf-8", "replace") if path.is_file() else ""

    def tidy(self, results: Collection[str]) -> None:
        """Remove the auditor's own files that this run did not publish, and saved results other than `results`."""
        for name in self._written.keys() - self._published:
            if not self.is_edited(name):
                (self.path / name).unlink(missing_ok=True)
                del self._written[name]
        for path in self.cache.iterdir():
            if path.stem not in results:
                path.unlink()
        self._write_journal()

    def _read_journal(self) -> None:
        if not self._journal.exists():
            self._write_journal()
        for line in self._journal.read_text("utf-8", "replace").splitlines():
            with suppress(ValueError):  # A kill may have cut a line short.
                match json.loads(line):
                    case {"format_version": int(version)} if version > FORMAT_VERSION:
                        raise UserError(message("batch.newer_format", path=self.path))
                    case [str(name), str(written)] if (self.path / name).resolve().is_relative_to(self.path.resolve()):
                        self._written[name].append(written)

    def _write_journal(self) -> None:
        lines = [
            {"format_version": FORMAT_VERSION},
            *([name, each[-1]] for name, each in self._written.items() if each),
        ]
        write_atomically(self._journal, "\n".join(map(json.dumps, lines)).encode(), self._journal.parent)
