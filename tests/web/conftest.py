import os
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx
import pytest

from tests.servers import running


class Server(NamedTuple):
    address: str
    client: httpx.Client
    process: subprocess.Popen
    temporary: Path
    """The server's folder for temporary files."""


@contextmanager
def serving(folder, *flags):
    with running("serve", "--isolated", *flags, environment=os.environ | {"TMPDIR": str(folder)}) as server:
        yield Server(*server, folder)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "--max-size", "2", "--max-uploads", "6", "--jobs", "2") as started:
        yield started


@pytest.fixture
def tab(page, server):
    page.set_default_timeout(90_000)
    page.goto(server.address)
    return page
