"""The way through, from a file to a Report."""

from __future__ import annotations

from array import array
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from auditor.document import Document, Line
from auditor.messages import FALLBACK, Speaker, UserError, speaker_for
from auditor.options import Options
from auditor.results import Report


@dataclass(slots=True)
class Audited:
    report: Report
    document: Document | None = None
    """None where the file was unreadable."""
    content: bytes = b""
    """The file itself, for outputs that show its pages."""


def examine(document: Document, name: str, options: Options) -> Report:
    """Every stage in turn. Each hands on frozen data, and none writes into an earlier one's."""
    # Imported here, so that a process which only hands files to workers does not load the engine.
    from auditor import arithmetic, checks, recomputing, rulebook, statements, suspicions, tracing, weighing, writeup

    book = rulebook.load(options.rules)
    written = statements.read_statements(document)
    sums = arithmetic.work_out(written.links, options.tolerance)
    trace = tracing.trace_numbers(written, sums, book, options)
    context = suspicions.Context(trace, book, speaker_for(options.language, written.language, written.habits.mark))
    weighed = weighing.weigh(checks.run_checks(context), document)
    corrected = recomputing.Recomputation(trace, weighing.faults_among(weighed))
    return writeup.write_up(name, context, weighing.rank(weighed, trace, corrected), corrected)


def audit_file(path: Path, options: Options, name: str | None = None, *, jobs: int = 1) -> Audited:
    """Audit one file. A bad file gives an `unreadable` report; bad options raise UserError."""
    from auditor.readers import load

    name = str(path) if name is None else name
    try:
        content = load(path)
    except UserError as error:
        return _unreadable(name, error, options)
    return audit_content(content, name, options, folder=path.parent, jobs=jobs)


def audit_content(content: bytes, name: str, options: Options, *, folder: Path | None = None, jobs: int = 1) -> Audited:
    """Audit a file's bytes. LaTeX may include files from `folder`, and a long PDF may use `jobs` processes."""
    from auditor.readers import read

    try:
        document = read(content, name, folder=folder, jobs=jobs, meanwhile=lambda: _get_ready(options))
    except UserError as error:
        return _unreadable(name, error, options)
    return Audited(examine(document, name, options), document, document.rendition or content)


def _get_ready(options: Options) -> None:
    """Any one step loads the engine, the rules and the words. A bad rule file is refused again for the real report."""
    step = "Torque T = F r = 200 N × 0.3 m = 60 N·m"
    line = Line(step, maths=bytearray(len(step)), positions=array("I", [1, 1] * len(step)))
    with suppress(UserError):
        examine(Document("text", [line]), "", options)


def _unreadable(name: str, error: UserError, options: Options) -> Audited:
    speaker = Speaker(options.language or FALLBACK)
    return Audited(Report(path=name, status="unreadable", error=speaker.tell(error.message), language=speaker.language))
