"""Results for a terminal: in full, in the manner of rustc and ruff, or one line for each finding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.messages import FALLBACK, Speaker
from auditor.outputs.controls import printable
from auditor.outputs.plain import readable, readable_excerpt, width
from auditor.outputs.since import changes
from auditor.outputs.wording import Wording, totals
from auditor.records import frozen
from auditor.results import Finding, Report

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "note": "1;36",
    "waived": "2",
    "verified": "32",
    "faulty": "1;31",
    "unchecked": "33",
    "frame": "1;34",
    "strong": "1",
}
_CHANGE_STYLES = {"mended": "verified", "unconfirmed": "unchecked", "remaining": "strong", "new": "error"}
_MOST_ROWS = 12
_MOST_REASONS = 4


@frozen()
class _Brush:
    colour: bool

    def __call__(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour else text


def render_terminal(reports: Sequence[Report], *, colour: bool = False, verbose: bool = False) -> str:
    paint = _Brush(colour)
    blocks = [block for report in reports for block in _report(Wording(report), paint, verbose) if block]
    if line := totals_line(reports):
        blocks.append([paint("strong", line)])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def render_concise(reports: Sequence[Report], *, colour: bool = False, verbose: bool = False) -> str:
    paint = _Brush(colour)
    lines = []
    for words in map(Wording, reports):
        report = words.report
        lines += _failure(words, paint)
        lists = changes(words)
        states = {change.number: [words.say(f"since_{name}")] for name, listed in lists.items() for change in listed}
        for number, finding in enumerate(report.findings, 1):
            overturned = "".join(f" [{line}]" for line in words.overturned(finding) + states.get(number, []))
            lines.append(f"{words.address(finding.location, ':')}: {_title(finding, words, paint)}{overturned}")
        said = [f"{words.say('not_checked')}: {gap}" for gap in _gaps(report)] + report.notices
        said += [
            f"{words.say(f'since_{name}')}: [{change.finding.code}] {change.text}"
            for name in ("mended", "unconfirmed")
            for change in lists.get(name, [])
        ]
        lines += [printable(f"{report.path}: {remark}") for remark in said]
        if verbose:
            lines += _steps(words, paint)
    return "".join(f"{line}\n" for line in [*lines, totals_line(reports)] if line)


def totals_line(reports: Sequence[Report]) -> str:
    """Empty where no report gave anything to count."""
    audited = [report for report in reports if report.status in ("checked", "partial")]
    spoken = {report.language for report in audited}
    return totals(reports, Speaker(spoken.pop() if len(spoken) == 1 else FALLBACK)) if audited else ""


def failure_lines(reports: Sequence[Report]) -> list[str]:
    """One line for each report that was unreadable, empty or little checked."""
    return [line for report in reports for line in _failure(Wording(report), _Brush(False))]


def _failure(words: Wording, paint: _Brush) -> list[str]:
    report = words.report
    if report.status not in ("unreadable", "empty"):
        return [
            f"{paint('warning', words.say('little'))}: {printable(report.path)}: {said}" for said in words.caution()
        ]
    why = report.error or words.say("headline_nothing")
    said = why if why.startswith(f"{report.path}:") else f"{report.path}: {why}"
    return [f"{paint('error', words.say(report.status))}: {printable(said)}"]


def _gaps(report: Report) -> list[str]:
    return [readable(gap.message) for gap in report.unchecked if gap.message not in (report.error or "")]


def _report(words: Wording, paint: _Brush, verbose: bool) -> Iterator[list[str]]:
    report = words.report
    yield _failure(words, paint)
    for finding in report.findings:
        yield list(_finding(finding, words, paint, verbose))
    if verbose and report.steps:
        yield [_heading("steps", words, paint), *_steps(words, paint)]
    yield _recomputed(words, paint, verbose)
    yield _not_checked(words, paint, verbose)
    yield [printable(f"{report.path}: {notice}") for notice in report.notices]
    standing = [finding for finding in report.findings if finding.waived is None]
    if overturned := dict.fromkeys(words.placed(o.message, o.location) for f in standing for o in f.overturns):
        yield [_heading("design_fails", words, paint, "error"), *(f"  {paint('error', '!')} {o}" for o in overturned)]
    yield list(_since(words, paint))


def _since(words: Wording, paint: _Brush) -> Iterator[str]:
    if lists := changes(words):
        yield _heading("since_title", words, paint)
    for name, listed in lists.items():
        yield "  " + paint(_CHANGE_STYLES[name], f"{words.say(f'since_{name}')}: {len(listed)}")
        for change in listed:
            yield f"    - [{change.finding.code}] {change.text}" + f" ({change.place})" * bool(change.place)


def _heading(key: str, words: Wording, paint: _Brush, style: str = "strong") -> str:
    return f"{paint(style, words.say(key))} ({printable(words.report.path)})"


def _title(finding: Finding, words: Wording, paint: _Brush) -> str:
    label = paint(words.style(finding), f"{words.severity(finding)}[{finding.code}]")
    return f"{label}: {paint('strong', readable(finding.message))}"


def _finding(finding: Finding, words: Wording, paint: _Brush, verbose: bool) -> Iterator[str]:
    yield _title(finding, words, paint)
    heading = None if words.counts_paragraphs else finding.location.section
    section = f', "{readable(heading)}"' if heading else ""
    yield f"  {paint('frame', '-->')} {words.address(finding.location)}{section}"
    if finding.excerpt is not None:
        shown = readable_excerpt(finding.excerpt)
        bar = paint("frame", "|")
        yield f"   {bar}  {shown.text}"
        if carets := "^" * width(shown.text[shown.start : shown.end]):
            yield f"   {bar}  {' ' * width(shown.text[: shown.start])}{paint(words.style(finding), carets)}"
    remarks = words.remarks(finding)
    if verbose:
        named = {"rule": finding.rule, "fingerprint": finding.fingerprint}
        remarks += [printable(f"{words.say(key)}: {value}") for key, value in named.items() if value]
        remarks += words.evidence(finding)
    yield from (f"   {paint('frame', '=')} {remark}" for remark in remarks)
    yield from (f"   {paint('error', f'! {line}')}" for line in words.overturned(finding))


def _steps(words: Wording, paint: _Brush) -> Iterator[str]:
    steps = words.report.steps
    rows = _aligned([[words.say(step.status), words.place(step.location, brief=True), ""] for step in steps])
    for step, (status, place, _) in zip(steps, rows, strict=True):
        rule = f"  [{words.say('rule')}: {printable(step.rule)}]" if step.rule else ""
        yield f"  {paint(step.status, status)}  {place}  {readable(step.text or step.stated or '')}{rule}"
        if step.reason:
            yield f"  {' ' * (width(status) + width(place) + 4)}({readable(step.reason)})"


def _recomputed(words: Wording, paint: _Brush, verbose: bool) -> list[str]:
    rows = words.report.recomputed if verbose else words.changed_results()
    shown = rows if verbose else rows[:_MOST_ROWS]
    if not shown:
        return []
    table = [[words.say(key) for key in ("quantity", "where", "reported", "recomputed", "change")]]
    for row in shown:
        reported, recomputed, change = words.values(row)
        table.append([readable(row.symbol), words.place(row.location, brief=True), reported, recomputed, change])
    lines = ["  " + "  ".join(cells).rstrip() for cells in _aligned(table)]
    if len(shown) < len(rows):
        lines.append("  " + words.say("more_with_verbose", count=len(rows) - len(shown)))
    lines += [] if verbose else [f"  {line}" for line in words.stopped_results()]
    return [_heading("recomputed_title", words, paint), *lines]


def _not_checked(words: Wording, paint: _Brush, verbose: bool) -> list[str]:
    lines = _gaps(words.report)
    # The verbose list of steps has given each reason already.
    groups = [] if verbose or words.report.status == "empty" else words.unchecked_steps()
    lines += [words.unchecked_line(reason, steps) for reason, steps in groups[:_MOST_REASONS]]
    if rest := sum(len(steps) for _, steps in groups[_MOST_REASONS:]):
        lines.append(words.say("more_with_verbose", count=rest))
    return [_heading("not_checked", words, paint), *(f"  - {line}" for line in lines)] if lines else []


def _aligned(table: list[list[str]]) -> list[list[str]]:
    widths = [max(map(width, column)) for column in zip(*table, strict=True)]
    return [[cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True)] for row in table]
