import json
import subprocess
import sys
from pathlib import Path

import pytest

from auditor.batch.decisions import CLASS, Change, Decisions
from auditor.cli import console
from tests.batch.classes import csv_rows, grade, write_files
from tests.windows.system import only_windows

pytestmark = only_windows
GREEK = "τ = 9000/150 = 75 MPa"


def in_a_console(folder, *arguments):
    command = [sys.executable, Path(__file__).with_name("console.py"), *arguments]
    done = subprocess.run(
        command, cwd=folder, input=b"", capture_output=True, creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return json.loads(done.stdout)


def on_startup(folder, monkeypatch, program):
    """Every Python that the test starts runs the program first."""
    monkeypatch.setenv("PYTHONPATH", str(write_files(folder / "startup", {"sitecustomize.py": program.encode()})))


def test_a_console_is_told_to_take_colour_and_shows_greek(tmp_path, monkeypatch):
    for name in ("NO_COLOR", "FORCE_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    write_files(tmp_path, {"a.md": GREEK.encode()})
    seen = in_a_console(tmp_path, "check", "a.md")
    assert (seen["code"], seen["mode"] & 4, "τ" in seen["screen"]) == (1, 4, True)


def test_what_only_claims_to_be_a_terminal_gets_no_colour(monkeypatch):
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    with Path("NUL").open("w") as device:
        monkeypatch.setattr(sys, "stdout", device)
        assert (device.isatty(), console.wants_colour()) == (True, False)


def test_a_legacy_code_page_loses_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp437")
    write_files(tmp_path, {"轴 é.md": GREEK.encode(), "ansi.md": "F = 20 × 7 = 410 N".encode("cp1252")})
    command = [sys.executable, "-m", "auditor", "check", "*.md", "--format", "json", "--jobs", "1"]
    reports = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True).stdout.decode())["reports"]
    found = {report["path"]: report["findings"][0]["excerpt"]["text"] for report in reports}
    assert found == {"轴 é.md": GREEK, "ansi.md": "F = 20 × 7 = 410 N"}


def test_a_folder_as_powershell_completes_it(submissions, tmp_path):
    submissions.rename(tmp_path / "my class")
    line = rf'"{sys.executable}" -X utf8 -m auditor grade ".\my class\" --assignment "a 2\" shaft" -o "my results"'
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout.startswith("1 student")) == (0, True), done.stderr
    assert Decisions(tmp_path / "my results").get(CLASS, "assignment") == 'a 2" shaft'


HANGING_WORKER = """
import pathlib, sys, time

def hang(event, arguments):
    if event == "open" and str(arguments[0]).endswith("a.md"):
        pathlib.Path("busy").touch()
        time.sleep(100)

if "--multiprocessing-fork" in sys.argv:
    sys.addaudithook(hang)
"""
STARTING_WORKER = """
import pathlib, sys, time

if "--multiprocessing-fork" in sys.argv:
    time.sleep(1)
    pathlib.Path("busy").touch()
    time.sleep(100)
"""


@pytest.mark.parametrize("worker", [HANGING_WORKER, STARTING_WORKER], ids=["hanging", "starting"])
def test_ctrl_c_does_not_wait_for_a_worker(submissions, tmp_path, monkeypatch, worker):
    on_startup(tmp_path, monkeypatch, worker)
    seen = in_a_console(tmp_path, "--interrupt-on", "busy", "grade", "class", "--output", "results")
    assert (seen["code"], seen["errors"].count("\n")) == (130, 1), seen["errors"]


@pytest.mark.parametrize("worker", [HANGING_WORKER, STARTING_WORKER], ids=["hanging", "starting"])
def test_ctrl_c_ends_the_check_of_a_lone_file(submissions, tmp_path, monkeypatch, worker):
    on_startup(tmp_path, monkeypatch, worker)
    seen = in_a_console(tmp_path, "--interrupt-on", "busy", "check", "class/a.md")
    assert (seen["code"], "Traceback" in seen["errors"]) == (130, False), seen["errors"]


def test_ctrl_c_ends_a_review_with_its_files_up_to_date(submissions, tmp_path, pool):
    results = tmp_path / "results"
    (row,) = grade(submissions, results, pool).rows
    Decisions(results).record([Change(keys=tuple(row.keys), field="final", value=55.0)])
    seen = in_a_console(tmp_path, "--interrupt-on", "serving", "review", "results")
    assert (seen["code"], "Traceback" in seen["errors"]) == (0, False), seen["errors"]
    assert csv_rows(results / "gradebook.csv")["Student A"]["Mark"] == "55"
