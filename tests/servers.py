"""A command that serves pages, as a real process on a free port of this machine."""

import re
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple

import httpx

from tests.stopping import ask_to_stop, interruptible


class Running(NamedTuple):
    address: str
    client: httpx.Client
    process: subprocess.Popen


@contextmanager
def running(*arguments, environment=None):
    command = [sys.executable, "-m", "auditor", *arguments, "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with interruptible(command, **pipes, encoding="utf-8", env=environment) as process:
        try:
            found = re.search(r"http://127\.0\.0\.1:\d+\S*/", process.stdout.readline())
            if found:
                with httpx.Client(base_url=found[0], timeout=120, trust_env=False) as client:
                    yield Running(found[0], client, process)
        finally:
            ask_to_stop(process)
        errors = process.stderr.read()
    assert found, errors
    assert "Traceback" not in errors, errors
