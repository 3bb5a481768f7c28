import asyncio
import io
import json
import socket
import subprocess
import sys
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from auditor.gate import Settings
from auditor.web.app import create_app
from auditor.web.site import Site
from auditor.workers import Pool
from tests.batch.classes import contents, grade, report, zipped
from tests.stopping import ask_to_stop, close_terminal
from tests.web.conftest import serving

CLASS = zipped({"a.md": report("A"), "b.md": report("B", "0043", design=19.9)})


def check(server, content, name="report.md", **more):
    return server.client.post("/api/check", files={"file": (name, content)}, **more)


def grade_on(server, **files):
    answer = server.client.post("/classes", files={"file": ("class.zip", CLASS), **files})
    return json.loads(answer.text.splitlines()[-1])


def test_check_returns_the_json(server):
    answer = check(server, report(design=19.9), "C:\\fakepath\\shaft.md", params={"lang": "id"})
    assert (answer.status_code, answer.json()["schema_version"]) == (200, 1)
    [audited] = answer.json()["reports"]
    assert (audited["path"], audited["status"], audited["language"]) == ("shaft.md", "checked", "id")
    assert [(finding["stated"], finding["expected"]) for finding in audited["findings"]] == [("19.9", 16.25)]
    assert answer.headers["cache-control"] == "no-store"


@pytest.mark.parametrize(("content", "status"), [(b"%PDF-1.7 cut short", "unreadable"), (b"Only words.", "empty")])
def test_a_bad_file_is_no_success(server, content, status):
    answer = check(server, content)
    assert (answer.status_code, answer.json()["reports"][0]["status"]) == (422, status)
    assert answer.json()["reports"][0]["error"]


@pytest.mark.parametrize(
    "request_",
    [
        {"content": b"no form"},
        {"data": {"file": "no file"}},
        {"files": [("file", b"one"), ("file", b"two")]},
        {"content": b"--x\r\nbroken", "headers": {"content-type": "multipart/form-data; boundary=x"}},
    ],
)
def test_a_wrong_request_says_what_to_send(server, request_):
    answer = server.client.post("/api/check", **request_)
    assert answer.status_code == 400
    assert "field `file`" in answer.json()["error"]


def test_size_is_limited_whether_or_not_it_is_declared(server):
    declared = check(server, b"x" * (3 << 20), headers={"accept-language": "id-ID,en;q=0.8"})
    assert (declared.status_code, declared.json()["error"][:26]) == (413, "Berkas melebihi batas 2 MB")
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.md"\r\n\r\n'
    chunks = iter([head, *[b"x" * (1 << 20)] * 3, b"\r\n--x--\r\n"])
    streamed = server.client.post(
        "/api/check", content=chunks, headers={"content-type": "multipart/form-data; boundary=x"}
    )
    assert streamed.status_code == 413


@pytest.mark.parametrize("name", ["doc/hoist.doc", "odt/hoist.fodt"])
def test_old_word_and_opendocument_are_taken(server, name):
    path = Path(__file__).parents[1] / "readers" / name
    [audited] = check(server, path.read_bytes(), path.name).json()["reports"]
    assert [(each["stated"], each["expected"]) for each in audited["findings"] if each["severity"] == "error"] == [
        ("66", 60)
    ]
    assert f"{path.suffix}," in server.client.get("/").text


def test_an_upload_includes_nothing_from_the_server(server, tmp_path):
    (tmp_path / "other.tex").write_text(r"$F = 2 \times 3 = 7$ N")
    latex = rf"\documentclass{{article}}\begin{{document}}$F = 2 + 2 = 4$ N \input{{{tmp_path}/other}}\end{{document}}"
    assert [step["stated"] for step in check(server, latex.encode(), "a.tex").json()["reports"][0]["steps"]] == ["4"]


def test_twenty_uploads_at_once_are_answered_or_turned_away(server):
    together = threading.Barrier(20)

    def upload(number):
        together.wait()
        return check(server, report(design=100 + number, loads=60), f"{number}.md")

    with ThreadPoolExecutor(20) as threads:
        answers = list(threads.map(upload, range(20)))
    for number, answer in enumerate(answers):
        if answer.status_code == 200:
            [audited] = answer.json()["reports"]
            assert (audited["path"], audited["findings"][0]["stated"]) == (f"{number}.md", str(100 + number))
        else:
            assert (answer.status_code, answer.headers["retry-after"]) == (503, "5")
            assert "busy" in answer.json()["error"]
    assert sum(answer.status_code == 200 for answer in answers) >= 6
    assert check(server, report()).status_code == 200


def wait_for(condition):
    for _ in range(300):
        if condition():
            return True
        time.sleep(0.05)
    return False


def test_a_broken_off_upload_gives_its_place_back(tmp_path):
    head = b"POST /api/check HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999\r\n"
    with serving(tmp_path, "--max-uploads", "1") as server:
        with socket.create_connection(("127.0.0.1", server.client.base_url.port)) as unfinished:
            server.client.get("/")
            unfinished.sendall(head + b"Content-Type: multipart/form-data; boundary=x\r\n\r\n--x")
            server.client.get("/")
            assert check(server, report()).status_code == 503
        assert wait_for(lambda: check(server, report()).status_code == 200)


def test_a_class_gets_the_same_results_as_from_the_command(server, tmp_path):
    answer = grade_on(server)
    assert answer["summary"] == "2 students: 2 scored."
    (tmp_path / "class.zip").write_bytes(CLASS)
    with Pool(1) as pool:
        grade(tmp_path / "class.zip", tmp_path / "results", pool)
    with zipfile.ZipFile(io.BytesIO(server.client.get(answer["links"]["bundle"]).content)) as bundle:
        assert {name: bundle.read(name) for name in bundle.namelist()} == contents(tmp_path / "results")
    for path in ("classes/guess/index.html", answer["address"] + "%2e%2e/uploads", answer["address"] + ".auditor/lock"):
        assert server.client.get(path).status_code == 404
    server.client.delete(answer["address"])
    assert server.client.get(answer["links"]["index"]).status_code == 404


def test_a_cancelled_class_is_deleted_and_makes_way(tmp_path):
    large = zipped({f"{number}.md": report(number=f"{number:04d}", loads=200) for number in range(60)})
    with serving(tmp_path) as server:
        with server.client.stream("POST", "/classes", files={"file": ("class.zip", large)}) as answer:
            lines = answer.iter_lines()
            assert any(json.loads(line)["progress"][1] == 60 for line in lines)
            assert "Another class" in grade_on(server)["error"]
        assert wait_for(lambda: not list(tmp_path.iterdir()))
        assert grade_on(server)["summary"] == "2 students: 2 scored."


def test_a_bad_roster_is_named_without_the_servers_path(server):
    assert grade_on(server, roster=("list.csv", b"1,2\n"))["error"].startswith("list.csv: no column")


@pytest.mark.parametrize("stop", [ask_to_stop, close_terminal])
def test_uploads_are_deleted_at_once_and_results_when_the_server_stops(tmp_path, stop):
    with serving(tmp_path) as server:
        check(server, report() + b"\n" * (2 << 20))
        assert list(tmp_path.iterdir()) == []
        grade_on(server)
        assert not list(tmp_path.rglob("class.zip")) + list(tmp_path.rglob("*.md"))
        assert list(tmp_path.rglob("index.html"))
        stop(server.process)
        server.process.wait()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("local", "headers"),
    [
        (False, {}),
        (True, {"host": "class.example"}),
        (True, {"origin": "http://class.example"}),
        (True, {"x-forwarded-for": "127.0.0.2"}),
        (True, {"sec-fetch-site": "cross-site"}),
    ],
)
def test_a_class_is_taken_only_from_this_computer(local, headers):
    """In process: nothing is sent anywhere."""
    with Pool(1) as pool:
        app = create_app(Site(pool, Settings(), None, 1, 1, local))
        client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost")
        answer = asyncio.run(client.post("/classes", files={"file": ("class.zip", CLASS)}, headers=headers))
    assert answer.status_code == 403


def test_a_taken_port_gets_one_line(server):
    command = [sys.executable, "-m", "auditor", "serve", "--isolated", "--port", str(server.client.base_url.port)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "Choose another --port" in done.stderr
