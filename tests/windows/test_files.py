import re
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest

from auditor.batch.decisions import Change, Decisions
from auditor.cli.review import _launcher
from auditor.messages import UserError
from auditor.review.session import Session
from auditor.windows import long_form, move_over, remove_folder, unreserved, usual_form
from tests.batch.classes import cell, contents, csv_rows, editing, grade, report, write_files, zipped
from tests.invoking import invoke
from tests.servers import running
from tests.windows.system import access_list, only_windows, open_in_excel


def test_reserved_names():
    reserved = ["con.html", "NUL", "Aux.a.b", "com1 .md", "LPT².md", "conin$"]
    assert list(map(unreserved, reserved)) == ["con_.html", "NUL_", "Aux_.a.b", "com1_ .md", "LPT²_.md", "conin$_"]
    assert all(unreserved(name) == name for name in ("connie.html", "con-0042.html", "com10.md", "a.con"))


def test_feedback_for_a_student_with_the_name_of_a_device(tmp_path, pool):
    write_files(tmp_path, {"class.zip": zipped({"a.md": b"Name: Con\n\nF = 2 * 7 = 14 N"})})
    (row,) = grade(tmp_path / "class.zip", tmp_path / "results", pool).rows
    assert row.feedback == {".html": "feedback/con_.html"}
    assert (tmp_path / "results/feedback/con_.html").is_file()


@only_windows
def test_a_device_is_refused_as_an_output_file_but_nul_discards(submissions):
    refused, discarded = (invoke("check", submissions / "a.md", "-o", name) for name in ("con.html", "NUL"))
    assert (refused.exit_code, "for a device" in refused.stderr, discarded.exit_code) == (2, True, 1)


@only_windows
def test_a_device_is_neither_a_report_nor_a_folder_for_results(submissions):
    checked, graded = invoke("check", "aux.pdf"), invoke("grade", submissions, "-o", "con")
    assert (checked.exit_code, checked.stdout.startswith("unreadable: aux.pdf")) == (2, True)
    assert (graded.exit_code, "for a device" in graded.stderr) == (2, True)


@only_windows
@pytest.mark.parametrize(("usual", "long"), [(r"C:\a\b", r"\\?\C:\a\b"), (r"\\host\share\a", r"\\?\UNC\host\share\a")])
def test_the_long_form_of_a_path(usual, long):
    assert str(long_form(Path(usual))) == str(long_form(Path(long))) == long
    assert usual_form(long) == usual


# Wine has no limit on a path, and Windows may have had it lifted, so each process is given the limit.
LIMIT = """
import sys

def refuse(event, arguments):
    if event in ("open", "os.mkdir", "os.rename", "os.remove", "os.scandir", "os.listdir"):
        for path in map(str, arguments[:2]):
            if len(path) > 247 and not path.startswith("\\\\\\\\?"):
                raise SystemExit(f"too long: {path}")

sys.addaudithook(refuse)

# Wine 8 cannot tell the final name of a long path. There are no links here, so it is the path itself.
import ntpath
ntpath.realpath = lambda path, strict=False: ntpath.abspath(path)
"""


@only_windows
def test_paths_longer_than_260_characters(tmp_path, monkeypatch):
    deep = tmp_path.joinpath(*["a long name for a folder " * 3 + "x"] * 4)
    latex = {"B/main.tex": rb"\begin{document}\input{parts/../part}\end{document}", "B/part.tex": b"$F = 2 * 7 = 41$ N"}
    write_files(long_form(deep), {"class/a.md": report("A"), "class/b.zip": zipped(latex), **latex})
    monkeypatch.setenv("PYTHONPATH", str(write_files(tmp_path / "limit", {"sitecustomize.py": LIMIT.encode()})))

    def run(*arguments):
        return subprocess.run([sys.executable, "-m", "auditor", *arguments], capture_output=True, encoding="utf-8")

    graded = run("grade", deep / "class", "--output", deep / "results", "--jobs", "1")
    assert (graded.returncode, "?" in graded.stdout + graded.stderr) == (0, False), graded.stderr
    assert sorted(row["Arithmetic"] for row in csv_rows(long_form(deep / "results/gradebook.csv")).values()) == [
        "0",
        "1",
    ]
    checked = run("check", deep / "B/main.tex", "--output", deep / "marked.html")
    assert (checked.returncode, "1 error" in checked.stderr) == (1, True), checked.stderr
    write_files(long_form(deep), {"lenient.toml": b'format_version = 1\nfail_on = "never"'})
    run("check", deep / "B/main.tex", "--output", deep / "earlier.json")
    write_files(long_form(deep), {"course/rules.toml": b"format_version = 1"})
    stored = ("--since", deep / "earlier.json", "--config", deep / "lenient.toml", "--rules", deep / "course")
    again = run("check", deep / "B/main.tex", *stored)
    assert (again.returncode, "1 still there" in again.stdout) == (0, True), again.stderr
    with running("review", deep / "results", "--jobs", "1") as review:
        assert review.client.get("files/index.html").status_code == 200


@only_windows
@pytest.mark.parametrize("name", ["gradebook.xlsx", "gradebook.csv"])
def test_a_gradebook_that_is_open_in_excel_costs_nothing(submissions, tmp_path, pool, name):
    results = tmp_path / "results"
    grade(submissions, results, pool)
    with editing(results) as book:
        cell(book["Grades"], "Student A", "Final score").value = 77
    before = (results / name).read_bytes()
    write_files(submissions, {"b.md": report("B", "0043")})
    with open_in_excel(results / name), pytest.raises(UserError) as refusal:
        grade(submissions, results, pool)
    assert re.match(rf"{re.escape(str(results / name))} cannot be written .* close it", str(refusal.value))
    assert (results / name).read_bytes() == before
    assert grade(submissions, results, pool).audited == 0
    assert [row["Mark"] for row in csv_rows(results / "gradebook.csv").values()] == ["77", "100"]
    assert not [each for each in contents(results) if "-2." in each]


@only_windows
def test_a_review_goes_on_while_the_gradebook_is_open_in_excel(submissions, tmp_path, pool):
    results = tmp_path / "results"
    grade(submissions, results, pool)
    session = Session(results, pool)
    with open_in_excel(results / "gradebook.xlsx"):
        session.decide([Change(keys=tuple(session.marks.rows[0].keys), field="final", value=55.0)])
        session.stop_timer()
        session.publish_quietly()
        assert session.problem.key == "batch.cannot_write"
    session.publish()
    assert (session.problem, csv_rows(results / "gradebook.csv")["Student A"]["Mark"]) == (None, "55")


@only_windows
def test_a_file_that_is_open_for_a_moment_is_waited_for(tmp_path):
    write_files(tmp_path, {"old": b"old", "new": b"new"})
    with ExitStack() as held:
        held.enter_context(open_in_excel(tmp_path / "old"))
        threading.Timer(0.1, held.close).start()
        move_over(tmp_path / "new", tmp_path / "old")
    assert (tmp_path / "old").read_bytes() == b"new"


@only_windows
def test_a_folder_is_removed_once_its_file_is_closed(tmp_path):
    folder = write_files(tmp_path / "class", {"a.md": b"held"})
    with ExitStack() as held:
        held.enter_context(open_in_excel(folder / "a.md"))
        assert not remove_folder(folder)
        threading.Timer(0.1, held.close).start()
        assert (remove_folder(folder), folder.exists()) == (True, False)


DECIDING = """
import sys, pathlib
from auditor.batch.decisions import Change, Decisions
decisions = Decisions(pathlib.Path(sys.argv[1]))
print(flush=True)
input()
for number in range(40):
    decisions.record([Change(keys=(f"{sys.argv[2]}{number}",), field="final", value=1.0)])
"""


def test_two_reviews_of_one_folder_lose_no_decision(tmp_path):
    """On Windows, adding to a file is a seek and then a write, so only the lock keeps them apart."""
    (tmp_path / ".auditor").mkdir()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with ExitStack() as held:
        both = [
            held.enter_context(subprocess.Popen([sys.executable, "-c", DECIDING, tmp_path, who], **pipes))
            for who in "ab"
        ]
        assert all(each.stdout.readline() for each in both)
        for each in both:
            each.stdin.write(b"\n")
    decisions = Decisions(tmp_path)
    assert all(decisions.get([f"{who}{number}"], "final") == 1 for who in "ab" for number in range(40))


@only_windows
def test_no_other_user_can_open_the_results_or_the_way_to_a_review(submissions, tmp_path, pool):
    def is_shared(path):
        """With everyone, all users or all who have signed in."""
        return bool(re.search(r";(WD|BU|AU)\)", access_list(path)))

    results = tmp_path / "results"
    grade(submissions, results, pool)
    with _launcher("http://127.0.0.1/", tmp_path) as launcher:
        assert not [
            path for path in (results, results / ".auditor", results / "feedback", launcher.parent) if is_shared(path)
        ]
