"""What Windows does differently. Each function may be called on any system."""

from __future__ import annotations

import os
import re
import shutil
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TextIO

INVALID_NAME = 123
"""The error for a name that no file can have, such as a `*.pdf` that matched none."""
_DEVICE = re.compile(r"(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³])(?= *(?:\.|$))")
_LONG, _LONG_SHARE = "\\\\?\\", "\\\\?\\UNC\\"
_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5)
_ESCAPE_CODES = 0x4
"""ENABLE_VIRTUAL_TERMINAL_PROCESSING"""
_CTRL_BREAK, _WINDOW_CLOSED = 1, 2
_is_closing = False


def unreserved(name: str) -> str:
    """`con.html` names the console there, not a file. Changed on every system, since results travel."""
    return _DEVICE.sub(r"\1_", name)


def is_device(path: Path) -> bool:
    return sys.platform == "win32" and unreserved(path.name) != path.name


def long_form(path: Path) -> Path:
    """The same path, in the form that may be longer than 260 characters."""
    if sys.platform != "win32":
        return path
    whole = os.path.abspath(path)  # noqa: PTH100 - this form allows no `..`, and links need not be followed.
    if whole.startswith((_LONG, "\\\\.\\")):
        return Path(whole)
    return Path(_LONG_SHARE + whole[2:] if whole.startswith("\\\\") else _LONG + whole)


def usual_form(path: str | Path) -> str:
    """As a person writes it."""
    return str(path).replace(_LONG_SHARE, "\\\\", 1).removeprefix(_LONG)


def real_path(path: Path) -> Path:
    """With links followed, where the system can tell. Windows cannot for a device, or on some drives."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(os.path.abspath(path))  # noqa: PTH100 - `resolve` is what failed.


def arguments_as_meant() -> list[str]:
    r"""PowerShell completes a folder's name to `"my class\"`, where `\"` is taken for a mark within the quotation."""
    if sys.platform != "win32" or not any('"' in word for word in sys.argv):
        return sys.argv[1:]
    import ctypes

    def closed(quoted: re.Match[str]) -> str:
        return f'"{quoted[1]}\\"' if os.path.isdir(quoted[1]) else quoted[0]  # noqa: PTH112 - Path's may raise.

    kernel, shell, count = ctypes.WinDLL("kernel32"), ctypes.WinDLL("shell32"), ctypes.c_int()
    kernel.GetCommandLineW.restype = ctypes.c_wchar_p
    shell.CommandLineToArgvW.restype = ctypes.POINTER(ctypes.c_wchar_p)
    line = re.sub(r'(?<!\S)"([^"]*[^"\\]\\)"(?!\S)', closed, typed := kernel.GetCommandLineW())
    if line == typed:
        return sys.argv[1:]
    words = shell.CommandLineToArgvW(line, ctypes.byref(count))
    return list(words[len(sys.orig_argv) - len(sys.argv) + 1 : count.value])


def move_over(source: Path, target: Path) -> None:
    """No file is moved or replaced there while it is open, and a virus scanner opens each new one for a moment."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def remove_folder(folder: Path) -> bool:
    """Whether it is gone. No file is deleted there while it is open, as by a worker whose run was just cancelled."""
    for pause in (0, *_PAUSES) if sys.platform == "win32" else (0,):
        time.sleep(pause)
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.lexists(folder):
            return True
    return False


def enable_colour(stream: TextIO) -> bool:
    """Whether the terminal now takes colour codes. A console prints them raw until it is told to."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt
    from ctypes import wintypes

    kernel, mode = ctypes.windll.kernel32, wintypes.DWORD()
    handle = wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno()))
    is_console = kernel.GetConsoleMode(handle, ctypes.byref(mode))
    return bool(is_console and kernel.SetConsoleMode(handle, mode.value | _ESCAPE_CODES))


@contextmanager
def children_ignoring_ctrl_c() -> Iterator[None]:
    """A process that is started meanwhile inherits the setting."""
    if sys.platform != "win32":
        yield
        return
    if _is_closing:  # The call below would wait for the handler, which never returns.
        yield
        return
    import ctypes

    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
    try:
        yield
    finally:
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)


@cache  # It also keeps the handler from being freed.
def take_closing_as_ctrl_c() -> object:
    """Closing the console's window, or Ctrl-Break, would otherwise end the process with no chance to tidy up."""
    if sys.platform != "win32":
        return None
    import ctypes
    from ctypes import wintypes

    def handle(event: int) -> bool:
        global _is_closing
        if event not in (_CTRL_BREAK, _WINDOW_CLOSED):
            return False
        _is_closing = _is_closing or event == _WINDOW_CLOSED
        signal.raise_signal(signal.SIGINT)
        # Windows ends the process as soon as this returns, and after five seconds anyway.
        while _is_closing:
            time.sleep(60)
        return True

    handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(handle)
    ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
    return handler


def private_bytes(process_handle: int) -> int:
    """The memory that a process has committed. 0 on other systems, and where it cannot be told."""
    if sys.platform != "win32":
        return 0
    import ctypes
    from ctypes import wintypes

    class Counters(ctypes.Structure):  # PROCESS_MEMORY_COUNTERS
        _fields_ = (
            ("head", wintypes.DWORD * 2),
            ("working_set_and_pools", ctypes.c_size_t * 6),
            ("committed", ctypes.c_size_t),
            ("peak_committed", ctypes.c_size_t),
        )

    counters, handle = Counters(), wintypes.HANDLE(process_handle)
    ctypes.windll.kernel32.K32GetProcessMemoryInfo(handle, ctypes.byref(counters), ctypes.sizeof(counters))
    return int(counters.committed)
