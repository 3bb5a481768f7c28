"""What every format says about a report: its totals, places, root causes and what was not checked."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any, get_args

from auditor.messages import Speaker, format_number
from auditor.outputs.controls import printable
from auditor.outputs.plain import readable
from auditor.records import frozen
from auditor.results import Finding, Location, Recomputed, Report, Severity, Since, StepStatus

SEVERITIES: tuple[Severity, ...] = get_args(Severity)


@frozen()
class RootCause:
    """Findings with one cause, as indexes in `Report.findings`, and what the first of them affects."""

    findings: list[int]
    affects: frozenset[int]
    overturns: list[str]


def root_causes(report: Report) -> list[RootCause]:
    """Errors and warnings that stand, grouped by cause, in the order in which to mend them."""
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for index, finding in sorted(enumerate(report.findings), key=lambda pair: _urgency(pair[1])):
        if finding.waived is None and finding.severity != "note":
            groups[finding.root or finding.fingerprint or index].append(index)
    causes, claimed = [], set[str]()
    for indexes in groups.values():
        first = report.findings[indexes[0]]
        # Where two corrections are needed to flip a conclusion, it is listed with the first alone.
        overturns = [said for said in dict.fromkeys(one.message for one in first.overturns) if said not in claimed]
        claimed.update(overturns)
        causes.append(RootCause(indexes, frozenset(first.affects), overturns))
    return causes


def _urgency(finding: Finding) -> tuple[int, ...]:
    """Results that were saved before findings had a rank are ordered by their reach."""
    return finding.rank or 0, -len(finding.overturns), -len(finding.affects), SEVERITIES.index(finding.severity)


def sentence(text: str) -> str:
    """With a capital. Not for a finding's message, which may start with a symbol."""
    return text[:1].upper() + text[1:]


def finding_counts(findings: Iterable[Finding]) -> Counter[str]:
    """By severity, with waived findings under `waived` alone."""
    return Counter(finding.severity if finding.waived is None else "waived" for finding in findings)


def step_totals(reports: Sequence[Report], speaker: Speaker) -> str:
    steps = Counter(step.status for report in reports for step in report.steps)
    counts = {status: steps[status] for status in get_args(StepStatus)}
    said = speaker.say("outputs.step_totals", count=steps.total(), **counts)
    lost = sum(report.not_understood for report in reports)
    return f"{said}; {speaker.say('outputs.not_understood', count=lost)}" if lost else said


def totals(reports: Sequence[Report], speaker: Speaker) -> str:
    """One line: errors, warnings, and steps verified, faulty and unchecked."""
    found = finding_counts(finding for report in reports for finding in report.findings)
    kinds = ["error", "warning", *(kind for kind in ("note", "waived") if found[kind])]
    parts = [
        ", ".join(speaker.say(f"outputs.count_{kind}", count=found[kind]) for kind in kinds),
        step_totals(reports, speaker),
    ]
    if partial := sum(report.status == "partial" for report in reports):
        parts.append(speaker.say("outputs.some_partial" if len(reports) > 1 else "outputs.partial", count=partial))
    if failed := sum(report.status in ("empty", "unreadable") for report in reports):
        parts.append(speaker.say("outputs.some_failed", count=failed))
    if compared := [report.since for report in reports if report.since]:
        parts.append(_since_totals(compared, speaker))
    if little := sum(report.little_checked for report in reports):
        parts.insert(0, speaker.say("outputs.some_little" if len(reports) > 1 else "outputs.little", count=little))
    line = "; ".join(parts)
    return speaker.say("outputs.of_reports", count=len(reports), totals=line) if len(reports) > 1 else line


def _since_totals(compared: Sequence[Since], speaker: Speaker) -> str:
    counts = {name: sum(len(getattr(since, name)) for since in compared) for name in ("mended", "remaining", "new")}
    line = speaker.say("outputs.since_totals", **counts)
    unconfirmed = sum(len(since.unconfirmed) for since in compared)
    return f"{line}, {speaker.say('outputs.since_count_unconfirmed', count=unconfirmed)}" if unconfirmed else line


class Wording:
    """Words one report in its own language and with its own decimal mark. Nothing returned holds a control."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.speaker = Speaker(report.language, report.decimal_mark)
        places = (entry.location for entries in (report.findings, report.steps) for entry in entries)
        self.counts_paragraphs = report.path.lower().endswith((".docx", ".doc", "odt")) or any(
            at.near is not None for at in places
        )
        self._first_with: dict[str, int] = {}
        for index, finding in enumerate(report.findings):
            self._first_with.setdefault(finding.root or finding.fingerprint, index)

    def say(self, key: str, /, **values: Any) -> str:
        return printable(self.speaker.say(f"outputs.{key}", **values))

    def kind(self, finding: Finding) -> str:
        return self.speaker.say(f"checks.{finding.code}_name")

    def style(self, finding: Finding) -> str:
        """Its severity, or `waived`."""
        return finding.severity if finding.waived is None else "waived"

    def severity(self, finding: Finding) -> str:
        return self.say(self.style(finding))

    def statement(self, finding: Finding) -> str:
        """The message with a capital, unless it may start with a symbol: a short word, or one from the step."""
        first = finding.message.partition(" ")[0].rstrip(",:")
        quoted = re.findall(r"\w+", finding.excerpt.text) if finding.excerpt else [first]
        is_word = re.fullmatch(r"[a-z][a-z-]{2,}", first) and first not in quoted
        return sentence(finding.message) if is_word else finding.message

    def place(self, location: Location, *, brief: bool = False) -> str:
        """Such as `page 7` or `line 12`. Empty where it has no place in the report.

        Word shows neither, so there it is the heading and nearby words; if `brief`, the first of the two.
        """
        if location.near or (self.counts_paragraphs and location.section):
            under = location.section and self.say("under", heading=readable(location.section))
            near = location.near and self.say("near", words=readable(location.near))
            return ", ".join([part for part in (under, near) if part][: 1 if brief else 2])
        if location.page is not None:
            return self.say("page", number=location.page)
        if location.line is None:
            return ""
        line = self.say("paragraph" if self.counts_paragraphs else "line", number=location.line)
        return self.say("in_file", place=line, file=location.file) if location.file else line

    def file(self, location: Location) -> str:
        """The file that a place is in. An included file is named from the report's own folder."""
        return str(PurePath(self.report.path).parent / location.file) if location.file else self.report.path

    def address(self, location: Location, separator: str = ", ") -> str:
        """The file and the place in it; `file:line:column` where an editor can go there."""
        if location.line is not None and location.page is None and not self.counts_paragraphs:
            return printable(f"{self.file(location)}:{location.line}:{location.column or 1}")
        return printable(separator.join(filter(None, (self.report.path, self.place(location)))))

    def placed(self, text: str, location: Location, *, brief: bool = False) -> str:
        place = self.place(location, brief=brief)
        return readable(f"{text} ({place})" if place and place not in text else text)

    def step_name(self, index: int) -> str:
        step = self.report.steps[index]
        return self.placed(step.symbol or step.stated or "", step.location, brief=True).strip()

    def affected(self, finding: Finding, most: int = 6) -> str:
        names = list(dict.fromkeys(map(self.step_name, finding.affects)))
        listed = ", ".join(names[:most] + ["…"] * (len(names) > most))
        return f"{self.say('affects', count=len(finding.affects))}: {listed}"

    def origin(self, finding: Finding) -> int | None:
        """The index of an earlier finding with the same cause."""
        first = self._first_with.get(finding.root) if finding.root else None
        return None if first is None or self.report.findings[first] is finding else first

    def remarks(self, finding: Finding) -> list[str]:
        """The lines that explain a finding, apart from what it overturns."""
        lines = [self.placed(related.message, related.location) for related in finding.related]
        if finding.corrected:
            lines.append(f"{self.say('corrected')}: {readable(finding.corrected)}")
        if finding.cause:
            lines.append(f"{self.say('cause')}: {readable(finding.cause)}")
        if (origin := self.origin(finding)) is not None:
            lines.append(self.say("same_cause", place=self.place(self.report.findings[origin].location)))
        if finding.affects:
            lines.append(self.affected(finding))
        if self.report.since and finding.fingerprint in self.report.since.new:
            lines.append(self.say("since_is_new"))
        if finding.waived is not None:
            lines.append(f"{self.say('waiver')}: {printable(finding.waived)}")
        return lines

    def evidence(self, finding: Finding) -> list[str]:
        """Its sureness, and then each piece of evidence with its weight."""
        if finding.sureness is None:
            return []
        pieces = [f"  {one.weight:+4d} {printable(one.message)} [{printable(one.name)}]" for one in finding.evidence]
        return [self.say("sureness", score=finding.sureness), *pieces]

    def overturned(self, finding: Finding) -> list[str]:
        label = self.say("overturns").upper()
        return [f"{label}: {self.placed(related.message, related.location)}" for related in finding.overturns]

    def comment(self, finding: Finding) -> str:
        """A finding in full, as plain lines."""
        return "\n".join([readable(finding.message), *self.overturned(finding), *self.remarks(finding)])

    def headline(self) -> str:
        if self.report.status in ("empty", "unreadable"):
            return self.say("headline_nothing")
        found = finding_counts(self.report.findings)
        if self.report.little_checked:
            return self.say("headline_little")
        if counts := [self.say(f"count_{kind}", count=found[kind]) for kind in ("error", "warning") if found[kind]]:
            return self.say("headline_findings", findings=f" {self.say('and')} ".join(counts))
        doubted = (one for one in self.report.findings if any(seen.name == "recognised_text" for seen in one.evidence))
        if count := sum(1 for one in doubted if not one.waived):
            return self.say("headline_recognised", count=count)
        if found["waived"] or any(step.status == "faulty" for step in self.report.steps):
            return self.say("headline_set_aside")
        return self.say("headline_clean", count=sum(step.status == "verified" for step in self.report.steps))

    def caution(self) -> list[str]:
        """A line that says how little was checked, if little was."""
        report = self.report
        checked = sum(step.status != "unchecked" for step in report.steps)
        facts = {
            "checked": checked,
            "steps": len(report.steps),
            "lost": report.not_understood,
            "numbers": report.numbers,
        }
        return [self.say("little_banner", **facts)] if report.little_checked else []

    def reach(self, cause: RootCause) -> str:
        """How far a root cause carries, in a few words."""
        parts = [self.say("affects", count=len(cause.affects))] if cause.affects else []
        if len(cause.findings) > 1:
            parts.append(self.say("recurs", count=len(cause.findings) - 1))
        return ", ".join(parts)

    def changed_results(self) -> list[Recomputed]:
        return [row for row in self.report.recomputed if row.changed and row.recomputed is not None]

    def stopped_results(self) -> list[str]:
        """A line that counts the results where the chain stops, if it does."""
        count = sum(row.recomputed is None for row in self.report.recomputed)
        return [self.say("stopped_rows", count=count)] if count else []

    def values(self, row: Recomputed) -> tuple[str, str, str]:
        """A result as reported, as recomputed, and the change from one to the other or why the chain stops."""
        unit = f" {readable(row.unit)}" if row.unit else ""
        reported = format_number(row.reported, self.report.decimal_mark, digits=8) + unit
        if row.recomputed is None:
            return reported, "?", readable(row.reason or "")
        if not row.changed:
            return reported, reported, ""
        return reported, self.speaker.number(row.recomputed) + unit, self._change(row.reported, row.recomputed)

    def _change(self, before: float, after: float) -> str:
        if before == 0:
            return ""
        ratio = after / before
        if ratio and not 0.2 < ratio < 5:
            return f"× {format_number(ratio, self.report.decimal_mark, digits=3)}"
        percent = (ratio - 1) * 100
        return f"{'+' * (percent > 0)}{format_number(percent, self.report.decimal_mark, digits=2)} %"

    def unchecked_steps(self) -> list[tuple[str, list[int]]]:
        """Each reason with the indexes of the steps that it kept from being checked, commonest first."""
        by_reason: defaultdict[str, list[int]] = defaultdict(list)
        for index, step in enumerate(self.report.steps):
            if step.status == "unchecked":
                by_reason[readable(step.reason or self.say("unchecked"))].append(index)
        return sorted(by_reason.items(), key=lambda group: -len(group[1]))

    def unchecked_line(self, reason: str, steps: list[int], most: int = 4) -> str:
        named = list(dict.fromkeys(self.place(self.report.steps[index].location, brief=True) for index in steps))
        places = ", ".join(named[:most] + ["…"] * (len(named) > most))
        return f"{self.say('count_steps', count=len(steps))} ({places}): {reason}"
