import ast
import os
import pickle
import re
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
import regex

from auditor.cli import pattern_cache
from auditor.cli.pattern_cache import cache_file, kept_patterns
from auditor.readers import read

SOURCE = r"(?P<name>\p{Greek}) = (?P<digits>\d+)"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs owners and modes")


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.delenv("AUDITOR_NO_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    return cache_file()


def compiled_in(module, engine, source, flags=0):
    return eval("engine.compile(source, flags)", {"__name__": module, **locals()})


def is_compiled_anew(source=SOURCE, flags=0, engine=regex, module="auditor.notation"):
    """One run, which must match rightly wherever its pattern comes from."""
    asked, real = [], engine.compile
    engine.purge()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "compile", lambda pattern, *rest: asked.append(pattern) or real(pattern, *rest))
        with kept_patterns():
            pattern = compiled_in(module, engine, source, flags)
    assert pattern.search("so τ = 42").groupdict() == {"name": "τ", "digits": "42"}
    return source in asked


def test_the_standard_librarys_patterns_are_kept_apart_from_those_of_regex(file):
    source = r"(?P<name>[Σ-Ω]) = (?P<digits>\d+)"
    assert is_compiled_anew(source, re.IGNORECASE, re)
    assert not is_compiled_anew(source, re.IGNORECASE, re)
    assert is_compiled_anew(source, regex.IGNORECASE, regex)
    with kept_patterns():
        assert compiled_in("auditor.notation", re, source, re.IGNORECASE) == re.compile(source, re.IGNORECASE)


def test_another_librarys_pattern_is_not_kept(file):
    assert is_compiled_anew(module="pdfminer.layout")
    assert not file.exists()


def test_a_pattern_that_a_reader_builds_from_a_report_is_not_kept(file):
    with kept_patterns():
        source = rb"\documentclass{article}\excludecomment{secret}\begin{document}a\begin{secret}b\end{secret}"
        assert [line.text for line in read(source, "report.tex").lines] == ["a"]
    assert not file.exists() or b"secret" not in file.read_bytes()


def test_a_second_run_compiles_nothing_and_writes_nothing(file):
    assert is_compiled_anew(flags=regex.IGNORECASE)
    written = file.stat()
    assert not is_compiled_anew(flags=regex.IGNORECASE)
    assert os.path.samestat(written, file.stat())
    assert list(file.parent.iterdir()) == [file]


def test_another_source_flag_or_version_is_not_served_the_old_pattern(file, monkeypatch):
    assert is_compiled_anew()
    assert is_compiled_anew(SOURCE + "$")
    assert is_compiled_anew(flags=regex.DOTALL)
    assert not is_compiled_anew()
    monkeypatch.setattr(regex, "__version__", "1.0")
    assert is_compiled_anew()


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda _: bytes(4), lambda old: old[:-9], lambda old: old.replace(b"digits", b"digitz")]
)
def test_a_damaged_file_is_replaced(file, damage):
    is_compiled_anew()
    file.write_bytes(damage(file.read_bytes()))
    assert is_compiled_anew()
    assert not is_compiled_anew()


def test_a_file_that_names_a_function_is_not_run(file, tmp_path):
    class Call:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "called"),)

    is_compiled_anew()
    content = pickle.dumps(Call())
    file.write_bytes(zlib.crc32(content).to_bytes(4) + content)
    assert is_compiled_anew()
    assert not (tmp_path / "called").exists()


@posix_only
def test_a_file_that_others_may_write_is_not_read(file):
    is_compiled_anew()
    file.chmod(0o666)
    assert is_compiled_anew()


@posix_only
@pytest.mark.parametrize("why", ["writable by all", "another's"])
def test_a_shared_folder_is_neither_read_nor_written(file, monkeypatch, why):
    is_compiled_anew()
    written = file.stat()
    if why == "another's":
        monkeypatch.setattr(os, "geteuid", lambda: written.st_uid + 1)
    else:
        file.parent.chmod(0o777)
    assert is_compiled_anew()
    assert os.path.samestat(written, file.stat())


def test_a_read_only_cache_is_read_and_left_as_it_is(file, monkeypatch):
    def refuse(*_):
        raise PermissionError

    is_compiled_anew()
    monkeypatch.setattr(Path, "replace", refuse)
    assert is_compiled_anew(SOURCE + "$")
    assert not is_compiled_anew()
    assert list(file.parent.iterdir()) == [file]


def test_a_folder_that_cannot_be_made_costs_only_time(file):
    file.parent.write_text("in the way")
    assert is_compiled_anew()
    assert is_compiled_anew()


def test_a_full_cache_starts_afresh(file, monkeypatch):
    monkeypatch.setattr(pattern_cache, "_MAX_PATTERNS", 1)
    is_compiled_anew()
    is_compiled_anew(SOURCE + "$")
    assert is_compiled_anew()


def test_no_pattern_that_is_kept_can_hold_a_reports_text():
    """Only `compile` is kept. A function that is handed more than a cue's name must use `search` and the like."""
    package = Path(pattern_cache.__file__).parents[1]
    compiling = [
        (path.name, function.name, bool(function.args.args))
        for path in package.rglob("*.py")
        if "readers" not in path.relative_to(package).parts
        if ".compile(" in (source := path.read_text("utf-8"))
        for function in ast.walk(ast.parse(source))
        if isinstance(function, ast.FunctionDef)
        for call in ast.walk(function)
        if isinstance(call, ast.Call)
        and ast.unparse(call.func) in ("re.compile", "regex.compile")
        and not call.keywords
    ]
    assert sorted(entry[:2] for entry in compiling if entry[2]) == [
        ("outline.py", "_opening"),
        ("vocabulary.py", "cue"),
    ]


def test_it_can_be_turned_off(file, monkeypatch):
    monkeypatch.setenv("AUDITOR_NO_CACHE", "1")
    assert is_compiled_anew()
    assert not file.parent.exists()


def test_check_says_the_same_with_an_empty_cache_and_a_full_one(file):
    report = Path(__file__).parents[2] / "fixtures" / "shaft-en-sound.md"
    command = [sys.executable, "-m", "auditor", "check", "--isolated", "--format", "json", report]
    first = subprocess.run(command, capture_output=True, check=True).stdout
    written = file.stat()
    assert subprocess.run(command, capture_output=True, check=True).stdout == first
    assert os.path.samestat(written, file.stat())
