"""`auditor grade` as a process."""

import subprocess
import sys
import time

import pytest

from tests.batch.classes import csv_rows, write_files
from tests.benchmarks.generated import write_class
from tests.stopping import KILLED, interruptible, kill, press_ctrl_c

GRADE = [sys.executable, "-m", "auditor", "grade"]


def run(*arguments, cwd=None):
    return subprocess.run([*GRADE, *map(str, arguments)], capture_output=True, encoding="utf-8", cwd=cwd, timeout=300)


def test_settings_among_the_submissions_change_nothing(submissions, output):
    write_files(submissions, {"auditor.toml": b'format_version = 1\nignore = ["arithmetic"]'})
    done = run(".", "--output", output, cwd=submissions)
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "2 students: 2 scored.")
    assert csv_rows(output / "gradebook.csv")["Student B"]["Suggested score"] == "98"


@pytest.mark.parametrize(
    ("name", "said"), [("absent", "no such folder"), ("a.md", "single report"), ("class.rar", "not a ZIP")]
)
def test_a_wrong_call_gets_one_line(submissions, output, name, said):
    write_files(submissions, {"class.rar": b"Rar!"})
    done = run(submissions / name, "--output", output)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert said in done.stderr


@pytest.mark.parametrize("how", ["interrupted", "killed"])
def test_a_second_run_resumes(tmp_path, output, how):
    write_class(tmp_path / "class", 10)
    arguments = [tmp_path / "class", "--output", output, "--jobs", "1"]
    with interruptible([*GRADE, *arguments], stderr=subprocess.PIPE) as first:
        while first.poll() is None and not list(output.glob(".auditor/results/*.json")):
            time.sleep(0.01)
        (press_ctrl_c if how == "interrupted" else kill)(first)
        assert b"Traceback" not in first.stderr.read()
    assert first.returncode == (130 if how == "interrupted" else KILLED)
    finished = len(list(output.glob(".auditor/results/*.json")))
    assert 0 < finished < 10
    assert f"this run: {10 - finished}. Unchanged: {finished}." in run(*arguments).stdout
    assert len(csv_rows(output / "gradebook.csv")) == 10
