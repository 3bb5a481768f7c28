"""Keeps compiled patterns from one run to the next: `re` and `regex` compile in Python, a tenth of a check.

Each is filed under its own source, in a file named for the versions that made it, so none can be stale. The file holds
nothing of any report. One that is damaged, or that another user could have written, is not read.
"""

from __future__ import annotations

import _sre
import copyreg
import io
import os
import pickle
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn

import regex

_FORMAT = 2
_MAX_PATTERNS = 2000
"""Beyond this, those of earlier releases have piled up, and the file starts afresh."""
_WRITABLE_BY_OTHERS = 0o022
_Parts = tuple[Any, ...]
"""The numbers and strings from which an engine rebuilds a pattern."""
_Kept = dict[tuple[str, str, int], _Parts]
"""By engine, source and flags."""


@contextmanager
def kept_patterns() -> Iterator[None]:
    """Within this, `re.compile` and `regex.compile` draw on the cache. It is only for processes that are our own."""
    path = cache_file()
    if path is None:
        yield
        return
    kept = _read(path)
    new: _Kept = {}

    def drawing_on_the_cache(engine: Any, rebuild: Callable[..., Any], parts_of: Callable[..., _Parts | None]) -> Any:
        compile_anew = engine.compile

        def compile_once(pattern: Any, flags: int = 0, **options: Any) -> Any:
            if options or _may_hold_a_reports_text(sys._getframe(1)) or not isinstance(pattern, str):
                return compile_anew(pattern, flags, **options)
            key = (engine.__name__, pattern, int(flags))
            parts = kept.get(key) or new.get(key)
            if parts is None and (parts := parts_of(compile_anew, pattern, flags)):
                new[key] = parts
            return rebuild(*parts) if parts else compile_anew(pattern, flags)

        return _replaced(engine, "compile", compile_once)

    with (
        drawing_on_the_cache(regex, _taken_apart(regex.compile(""))[0], _parts_for_regex),
        drawing_on_the_cache(re, _sre.compile, _parts_for_re),
    ):
        yield
    if new:
        _write(path, kept | new if len(kept) < _MAX_PATTERNS else new)


def _may_hold_a_reports_text(caller: FrameType) -> bool:
    """A reader at work may build a pattern from what it reads, and so may another library."""
    module = caller.f_globals.get("__name__", "")
    is_reading = module.startswith("auditor.readers") and caller.f_code.co_name != "<module>"
    return is_reading or not module.startswith("auditor.")


@contextmanager
def _replaced(module: Any, name: str, other: object) -> Iterator[None]:
    own = getattr(module, name)
    setattr(module, name, other)
    try:
        yield
    finally:
        setattr(module, name, own)


def _parts_for_regex(compile_anew: Callable[[str, int], Any], pattern: str, flags: int) -> _Parts:
    return tuple(map(_plain, _taken_apart(compile_anew(pattern, flags))[1]))


def _parts_for_re(compile_anew: Callable[[str, int], Any], pattern: str, flags: int) -> _Parts | None:
    """What `re` hands to its engine, which it offers no other way. None if it had no need to."""
    calls, build = [], _sre.compile

    def noting(*parts: Any) -> Any:
        calls.append(tuple(map(_plain, parts)))
        return build(*parts)

    with _replaced(_sre, "compile", noting):
        compile_anew(pattern, flags)
    return calls[0] if len(calls) == 1 else None


def _plain(part: Any) -> Any:
    """Flags and opcodes are subclasses of int."""
    if isinstance(part, list):
        return list(map(_plain, part))
    return int(part) if isinstance(part, int) else part


def cache_file() -> Path | None:
    """None where no cache is wanted, or the user has no folder for one."""
    if sys.platform == "win32":
        folder = os.environ.get("LOCALAPPDATA", "")
    else:
        folder = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 - Path's may raise.
    if os.environ.get("AUDITOR_NO_CACHE") or not Path(folder).is_absolute():
        return None
    versions = f"{sys.implementation.name}-{sys.hexversion:x}-regex-{regex.__version__}"
    return Path(folder, "auditor", f"patterns-{_FORMAT}-{versions}")


def _taken_apart(pattern: regex.Pattern[str]) -> Any:
    """As for pickling: a function, and the arguments from which it makes the pattern again."""
    return copyreg.dispatch_table[type(pattern)](pattern)


class _PlainData(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> NoReturn:
        raise pickle.UnpicklingError(f"{module}.{name} is not plain data")


def _is_private(status: os.stat_result) -> bool:
    """Windows has no such modes, and itself keeps other users out of LOCALAPPDATA."""
    if sys.platform == "win32":
        return True
    return status.st_uid == os.geteuid() and not status.st_mode & _WRITABLE_BY_OTHERS


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)


def _read(path: Path) -> _Kept:
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        if _is_private(path.parent.stat()):
            with path.open("rb") as file:
                content = file.read() if _is_private(os.fstat(file.fileno())) else b""
            if content[:4] == _checksum(content[4:]):
                return dict(_PlainData(io.BytesIO(content[4:])).load())
    return {}


def _write(path: Path, patterns: _Kept) -> None:
    """Whole or not at all, so that runs side by side never see half a file."""
    content = pickle.dumps(patterns)
    with suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _is_private(path.parent.stat()):
            descriptor, draft = tempfile.mkstemp(dir=path.parent)
            try:
                with os.fdopen(descriptor, "wb") as file:
                    file.write(_checksum(content) + content)
                Path(draft).replace(path)
            finally:
                Path(draft).unlink(missing_ok=True)
