"""The ways in which a person or the system ends a command, on each system."""

import ctypes
import os
import signal
import subprocess
import sys

_CTRL_C, _CTRL_BREAK, _WINDOW_CLOSED = 0, 1, 2
_IS_WINDOWS = sys.platform == "win32"
KILLED = 1 if _IS_WINDOWS else -9


def interruptible(command, **options):
    """A test run in the background has Ctrl-C or the hang-up ignored, and would pass that on."""
    if _IS_WINDOWS:
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        return subprocess.Popen(command, **options)
    return subprocess.Popen(command, start_new_session=True, preexec_fn=_heed_signals, **options)


def _heed_signals():
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def press_ctrl_c(process):
    if _IS_WINDOWS:
        _send_console_event(process, _CTRL_C)
    else:
        os.killpg(process.pid, signal.SIGINT)


def kill(process):
    if _IS_WINDOWS:
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)


def ask_to_stop(process):
    if not _IS_WINDOWS:
        process.terminate()
    elif process.poll() is None:  # There `terminate` kills.
        _send_console_event(process, _CTRL_BREAK)


def close_terminal(process):
    if _IS_WINDOWS:
        _send_console_event(process, _WINDOW_CLOSED)
        process.kill()  # As Windows does, once the event has been dealt with.
    else:
        process.send_signal(signal.SIGHUP)
    process.wait()


def _send_console_event(process, event):
    """As a console does it: by a new thread in the process, at `CtrlRoutine`, which has one address in all of them."""
    kernel, pointer = ctypes.WinDLL("kernel32"), ctypes.c_void_p
    kernel.CreateRemoteThread.restype = pointer
    routine = ctypes.windll.kernelbase.CtrlRoutine
    thread = kernel.CreateRemoteThread(pointer(process._handle), None, pointer(0), routine, pointer(event), 0, None)
    assert thread
    # Windows waits only five seconds, but this is no timed test.
    kernel.WaitForSingleObject(pointer(thread), 60_000)
    kernel.CloseHandle(pointer(thread))
