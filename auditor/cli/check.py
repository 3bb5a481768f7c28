"""`auditor check`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from auditor.cli import console, flags
from auditor.messages import UserError, message
from auditor.windows import long_form

if TYPE_CHECKING:
    from auditor.cli.running import Outcome
    from auditor.gate import Settings
    from auditor.pipeline import Audited


class Format(StrEnum):
    TERMINAL = "terminal"
    CONCISE = "concise"
    JSON = "json"
    SARIF = "sarif"
    HTML = "html"
    PDF = "pdf"
    DOCX = "docx"


_BY_SUFFIX = {
    ".json": Format.JSON,
    ".sarif": Format.SARIF,
    ".html": Format.HTML,
    ".htm": Format.HTML,
    ".pdf": Format.PDF,
    ".docx": Format.DOCX,
}
_COPIES = (Format.PDF, Format.DOCX)
_OF_ONE_REPORT = (Format.HTML, *_COPIES)
_OFFICE_SUFFIXES = (".doc", ".odt", ".fodt", ".xls", ".xlsx", ".csv")
_REPORT_SUFFIXES = (".pdf", ".docx", ".tex", ".md")


def check(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH", readable=False, path_type=str, help="Reports; - is standard input."),
    ],
    output_format: Annotated[
        Format | None, typer.Option("--format", "-f", help="By default terminal, or what the name of --output implies.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", readable=False, help="Write the results here.")
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every step, its status and its rule.")] = False,
    since: Annotated[
        Path | None,
        typer.Option(metavar="FILE", readable=False, help="The JSON of an earlier check: list what is mended and new."),
    ] = None,
    allow_empty: Annotated[
        bool | None, typer.Option("--allow-empty/--no-allow-empty", help="Let a draft with no calculation pass.")
    ] = None,
    lang: flags.Language = None,
    fail_on: flags.FailOn = None,
    select: flags.Select = None,
    ignore: flags.Ignore = None,
    tolerance: flags.Tolerance = None,
    min_coverage: flags.MinCoverage = None,
    given: flags.Given = None,
    rules: flags.Rules = None,
    comment_waivers: flags.CommentWaivers = None,
    config: flags.Config = None,
    isolated: flags.Isolated = False,
    jobs: flags.Jobs = None,
) -> None:
    """Audit reports (PDF, Word, OpenDocument, LaTeX, Markdown or text) and show what is inconsistent.

    Exits with 0 if all pass, 1 if a report fails, and 2 if one is unreadable or has nothing to check.
    """
    from auditor.gate import Settings, find_settings, load_settings

    names = [str(path) for path in paths]
    with console.errors_in(lang):
        config = config or (None if isolated else find_settings(map(Path, names)))
        settings = (load_settings(config) if config else Settings()).override(
            lang=lang,
            fail_on=fail_on,
            select=flags.split_commas(select),
            ignore=flags.split_commas(ignore),
            tolerance=tolerance,
            min_coverage=min_coverage,
            given=given,
            rules=rules,
            comment_waivers=comment_waivers,
            allow_empty=allow_empty,
        )
    output = None if output == Path("-") else output
    shape = output_format or _BY_SUFFIX.get(output.suffix.lower() if output else "", Format.TERMINAL)
    with console.errors_in(settings.lang):
        _check_call(names, shape, output, settings, [path for path in (config, since) if path])
        outcomes = _audit(names, settings, jobs, since)
        code = _deliver(outcomes, settings, shape, output, verbose)
        reports = [outcome.audited.report for outcome in outcomes]
        console.offer_scans(console.left_unread(reports), reports[0].language)
        raise typer.Exit(code)


def _check_call(
    names: list[str], shape: Format, output: Path | None, settings: Settings, also_read: list[Path]
) -> None:
    if shape in _OF_ONE_REPORT and len(names) > 1:
        raise UserError(message("cli.one_report", format=shape.value, count=len(names)))
    if shape in _COPIES and output is None:
        raise UserError(message("cli.needs_output", format=shape.value))
    if names.count("-") > 1:
        raise UserError(message("cli.input_twice"))
    if output is not None:
        sources = [Path("/dev/stdin" if name == "-" else name) for name in names]
        rule_files = [file for rules in settings.rules for file in (rules, *rules.rglob("*.toml"))]
        console.check_destination(output, [*sources, *rule_files, *also_read])
        if _may_be_a_report(long_form(output)):
            raise UserError(message("cli.may_be_a_report", path=output))
        if output.suffix.lower() in _OFFICE_SUFFIXES:
            raise UserError(message("cli.no_such_format", suffix=output.suffix))
        if output.suffix.lower() == ".docx" and shape is not Format.DOCX:
            raise UserError(message("cli.wrong_suffix", format=shape.value, suffix=output.suffix))


def _may_be_a_report(output: Path) -> bool:
    """As after `--output *.pdf`, or with the two names the wrong way round."""
    if output.suffix.lower() not in _REPORT_SUFFIXES:
        return False
    try:
        content = output.read_bytes() if output.is_file() else b""
    except OSError:
        return os.path.lexists(output)
    if not content:
        return False
    from auditor.outputs.docx import is_commented_copy
    from auditor.outputs.pdf import is_annotated_copy

    return not (is_annotated_copy(content) or is_commented_copy(content))


def _audit(names: list[str], settings: Settings, jobs: int | None, since: Path | None) -> list[Outcome]:
    from auditor.cli.running import audit_all
    from auditor.gate.judge import with_notices_of_run

    if since is not None:
        from auditor.gate.revisions import compare_all, load_earlier

        earlier = load_earlier(since)
    outcomes = audit_all(names, settings, jobs)
    found = {name for outcome in outcomes for name in outcome.fingerprints}
    reports = with_notices_of_run([outcome.audited.report for outcome in outcomes], found, settings)
    if since is not None:
        reports = compare_all(reports, earlier, settings.shown)
    for outcome, report in zip(outcomes, reports, strict=True):
        outcome.audited.report = report
    return outcomes


def _deliver(outcomes: list[Outcome], settings: Settings, shape: Format, output: Path | None, verbose: bool) -> int:
    from auditor.gate import exit_code
    from auditor.outputs.terminal import failure_lines, totals_line

    reports = [outcome.audited.report for outcome in outcomes]
    in_words = shape in (Format.TERMINAL, Format.CONCISE)
    if output is not None or not in_words:
        for line in failure_lines(reports):
            console.warn(line)
    if shape in _OF_ONE_REPORT and reports[0].status == "unreadable":
        return exit_code(reports, settings)
    colour = output is None and console.wants_colour()
    rendered = _render([outcome.audited for outcome in outcomes], shape, colour=colour, verbose=verbose)
    if output is not None:
        console.check_destination(output, (file for outcome in outcomes for file in outcome.included))
        console.save(rendered if isinstance(rendered, bytes) else rendered.encode(), output)
        # A copy of the report has no place for these.
        for notice in reports[0].notices if shape in _COPIES else ():
            console.warn(f"{reports[0].path}: {notice}")
        if totals := totals_line(reports):
            console.warn(f"{output}: {totals}")
    elif isinstance(rendered, str):
        console.show(rendered)
    return exit_code(reports, settings)


def _render(audits: Sequence[Audited], shape: Format, *, colour: bool, verbose: bool) -> str | bytes:
    reports = [audited.report for audited in audits]
    match shape:
        case Format.JSON:
            from auditor.outputs.json import render_json

            return render_json(reports)
        case Format.SARIF:
            from auditor.outputs.sarif import render_sarif

            return render_sarif(reports)
        case Format.HTML:
            from auditor.outputs.html import render_html

            return render_html(audits[0])
        case Format.PDF:
            from auditor.outputs.pdf import annotate_pdf

            return annotate_pdf(audits[0])
        case Format.DOCX:
            from auditor.outputs.docx import comment_docx

            return comment_docx(audits[0])
        case _:
            from auditor.outputs.terminal import render_concise, render_terminal

            render = render_concise if shape is Format.CONCISE else render_terminal
            return render(reports, colour=colour, verbose=verbose)
