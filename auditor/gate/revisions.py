"""What has become of an earlier check's findings: mended, remaining or new."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path, PureWindowsPath

from rapidfuzz import fuzz, process

from auditor.messages import Speaker, UserError, message
from auditor.results import Audit, Finding, Report, Since, Step
from auditor.windows import long_form

_ALIKE = 80
"""In percent: two lines this alike are one line, edited."""
_ALIKE_UNDER_ONE_SYMBOL = 50


def load_earlier(path: Path) -> list[Report]:
    try:
        return read_earlier(long_form(path).read_bytes(), str(path))
    except OSError as error:
        raise UserError(message("gate.since_cannot_open", path=path, cause=error.strerror)) from None


def read_earlier(content: bytes, name: str) -> list[Report]:
    """The JSON of `auditor check`, from this release or an earlier one. PowerShell's `>` writes it as UTF-16."""
    try:
        written = json.loads(content)
        version = written["schema_version"]
        if isinstance(version, int) and version > 1:
            raise UserError(message("gate.since_newer", path=name, found=version))
        return Audit.model_validate(written).reports
    except (ValueError, KeyError, TypeError, RecursionError):
        raise UserError(message("gate.since_not_results", path=name)) from None


def compare_all(reports: Sequence[Report], earlier: Sequence[Report], codes: Collection[str]) -> list[Report]:
    """Each report beside its own earlier check, or with a notice that there is none."""
    compared = []
    for report in reports:
        say = Speaker(report.language).say
        before = earlier[0] if len(reports) == len(earlier) == 1 else _namesake(report, earlier)
        if report.status == "unreadable":
            compared.append(report)
        elif before is None or before.status == "unreadable":
            compared.append(report.model_copy(update={"notices": [*report.notices, say("gate.since_absent")]}))
        else:
            doubts = [] if is_same_report(report, before) else [say("gate.since_unlike", path=before.path)]
            since = compare(report, before, codes)
            compared.append(report.model_copy(update={"since": since, "notices": report.notices + doubts}))
    return compared


def is_same_report(report: Report, earlier: Report) -> bool:
    """Whether one may be a draft of the other: by its name, or by half of the shorter one's steps."""
    if _file_name(report) == _file_name(earlier):
        return True
    shorter, longer = sorted(([step.text for step in each.steps] for each in (report, earlier)), key=len)
    shared = sum(bool(process.extractOne(text, longer, scorer=fuzz.ratio, score_cutoff=_ALIKE)) for text in shorter)
    return 2 * shared >= len(shorter)


def compare(report: Report, earlier: Report, codes: Collection[str]) -> Since:
    """Only findings with one of `codes` count: one that is merely left out now has not been mended."""
    before = [finding for finding in earlier.findings if finding.code in codes]
    pairs = _paired(report, earlier, before)
    since = Since(path=earlier.path, language=earlier.language)
    for index, finding in enumerate(report.findings):
        (since.remaining if index in pairs else since.new).append(finding.fingerprint)
    remaining = set(pairs.values())
    for index, finding in enumerate(before):
        if index not in remaining:
            gone = since.unconfirmed if _is_out_of_sight(_step_of(finding, earlier), report, earlier) else since.mended
            # Its indexes would point among this report's steps.
            gone.append(finding.model_copy(update={"step": None, "affects": []}))
    return since


def _paired(report: Report, earlier: Report, before: list[Finding]) -> dict[int, int]:
    """From the index of each finding that remains to its index in `before`, the likest pairs first."""
    by_code: defaultdict[str, list[int]] = defaultdict(list)
    for index, old in enumerate(before):
        by_code[old.code].append(index)
    by_fingerprint = {old.fingerprint: index for index, old in enumerate(before) if old.fingerprint}
    candidates = []
    for index, new in enumerate(report.findings):
        named = {by_fingerprint[name] for name in (new.fingerprint, *new.former_fingerprints) if name in by_fingerprint}
        for other in named.union(by_code[new.code]):
            old = before[other]
            alike = 100.0 if other in named else _likeness(new, old, _step_of(new, report), _step_of(old, earlier))
            if alike:
                # Repeats of one line are told apart by their order, which changes when the first is mended.
                likeness = (alike, new.location.section == old.location.section, other in named)
                candidates.append((likeness, -index, -other))
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for _, index, other in sorted(candidates, reverse=True):
        if -index not in pairs and -other not in taken:
            pairs[-index] = -other
            taken.add(-other)
    return pairs


def _likeness(new: Finding, old: Finding, new_step: Step | None, old_step: Step | None) -> float:
    """A line that was reworded, or given another wrong number, has a new fingerprint but the same fault."""
    if new.excerpt is None or old.excerpt is None:
        return 0
    symbols = {step.symbol if step else None for step in (new_step, old_step)}
    one_symbol = len(symbols) == 1 and None not in symbols
    same_numbers = (new.stated == old.stated) + (new.expected is not None and new.expected == old.expected)
    if same_numbers == 2 and (one_symbol or None in symbols):
        least = 1
    elif one_symbol:
        least = _ALIKE_UNDER_ONE_SYMBOL if same_numbers or new.location.section == old.location.section else _ALIKE
    elif same_numbers and None in symbols:
        least = _ALIKE
    else:
        return 0
    return fuzz.ratio(new.excerpt.text, old.excerpt.text, score_cutoff=least)


def _is_out_of_sight(step: Step | None, report: Report, earlier: Report) -> bool:
    """Whether a finding may be gone only because its step can no longer be checked."""
    if report.status == "empty":
        return True
    if step is not None:
        scored = [(fuzz.ratio(step.text, each.text), each) for each in report.steps]
        heirs = [pair for pair in scored if pair[0] >= _ALIKE or (step.symbol and pair[1].symbol == step.symbol)]
        if heirs:
            return max(heirs, key=lambda pair: pair[0])[1].status == "unchecked"
    return _unread(report) > _unread(earlier)


def _unread(report: Report) -> int:
    return sum(len(gap.pages) + len(gap.lines) for gap in report.unchecked)


def _step_of(finding: Finding, report: Report) -> Step | None:
    return report.steps[finding.step] if finding.step in range(len(report.steps)) and finding.step is not None else None


def _namesake(report: Report, earlier: Sequence[Report]) -> Report | None:
    same_path = [each for each in earlier if PureWindowsPath(each.path) == PureWindowsPath(report.path)]
    same_name = [each for each in earlier if _file_name(each) == _file_name(report)]
    return same_path[0] if same_path else same_name[0] if len(same_name) == 1 else None


def _file_name(report: Report) -> str:
    """The JSON may come from another system, and a Windows path takes either slash."""
    return PureWindowsPath(report.path).name
