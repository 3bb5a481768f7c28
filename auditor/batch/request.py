"""What a run is asked to do, and what it did."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from auditor.batch.collecting.files import File, storable
from auditor.batch.decisions import CLASS, Change, Decisions, Field, Value
from auditor.batch.marking.marks import Marks
from auditor.batch.marking.rows import Row, one_for_each_report
from auditor.gate import Settings
from auditor.messages import Message, Speaker, UserError, message
from auditor.windows import is_device, long_form, real_path


@dataclass(frozen=True, slots=True)
class Request:
    submissions: Path
    output: Path
    settings: Settings = field(default_factory=Settings)
    roster: Path | None = None
    rubric: Path | None = None
    separator: str = ","
    """Of the CSV."""
    assignment: str | None = None
    """The column of Canvas's gradebook that takes the marks."""
    breakdown: bool | None = None
    """Whether feedback shows how the mark came about. None leaves this, and the above, as they were last chosen."""
    files: tuple[File, ...] = ()
    """The submissions, where they come from the output folder's own copy. `submissions` is then only their name."""

    @property
    def title(self) -> str:
        return storable(self.submissions.name if self.files else real_path(self.submissions).name)

    def choices(self, decisions: Decisions) -> list[Change]:
        chosen: dict[Field, Value] = {
            "assignment": self.assignment,
            "breakdown": None if self.breakdown is None else float(self.breakdown),
        }
        return [
            Change(keys=CLASS, field=name, value=value)
            for name, value in chosen.items()
            if value not in (None, decisions.get(CLASS, name))
        ]

    def check_paths(self) -> None:
        if self.files:
            return
        if not long_form(self.submissions).exists():
            raise UserError(message("batch.no_submissions", path=self.submissions))
        if is_device(self.output):
            raise UserError(message("cli.reserved_name", path=self.output))
        if real_path(self.output) == real_path(self.submissions):
            raise UserError(message("batch.same_folder", path=self.output))
        if self.output.is_file():
            raise UserError(message("batch.output_is_file", path=self.output))


@dataclass(frozen=True, slots=True)
class Outcome:
    marks: Marks
    audited: int
    """How many files this run audited."""
    unchanged: int
    speaker: Speaker
    notices: list[Message]
    names: dict[str, str]
    """For index.html and the two gradebooks, the name that each got in the output folder."""
    uploads: list[str]
    """The files for the platform."""

    @property
    def rows(self) -> list[Row]:
        return self.marks.rows

    def warnings(self) -> list[str]:
        """What the lecturer should know before opening the results."""
        unscored = [
            f"{row.group or row.name} ({PurePosixPath(row.file.name).name}): {self.speaker.tell(why)}"
            for row in one_for_each_report([row for row in self.rows if row.mark is None])
            if row.file and (why := row.score.review)
        ]
        return [*map(self.speaker.tell, self.notices), *unscored]

    def summary(self) -> str:
        scored = sum(row.mark is not None for row in self.rows)
        missing = sum(row.mark_state == "missing" for row in self.rows)
        counts = {"scored": scored, "review": len(self.rows) - scored - missing, "missing": missing}
        parts = [self.speaker.say(f"batch.count_{what}", count=count) for what, count in counts.items() if count]
        return self.speaker.say("batch.summary", count=len(self.rows), parts=", ".join(parts))
