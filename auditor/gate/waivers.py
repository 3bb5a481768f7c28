"""Waivers written in a report's source: `<!-- auditor: waive arithmetic: the reason -->`."""

from __future__ import annotations

import re

from auditor.document import Comment, Document, Line
from auditor.gate.settings import CODES
from auditor.records import frozen
from auditor.results import Finding

_ADDRESSED = re.compile(r"[%\s]*auditor\s*:(.*)", re.IGNORECASE | re.DOTALL)
_CONTINUES = ("=", "≈", "≤", "≥", "<", ">", "→")


@frozen()
class CommentWaiver:
    codes: frozenset[str]
    reason: str
    file: str | None
    lines: range

    def covers(self, finding: Finding) -> bool:
        place = finding.location
        return finding.code in self.codes and place.file == self.file and place.line in self.lines


def is_addressed(comment: Comment) -> bool:
    """Whether the comment speaks to the auditor at all."""
    return _ADDRESSED.match(comment.text) is not None


def read_waiver(comment: Comment, document: Document) -> CommentWaiver | None:
    """None unless the comment names known kinds of finding and gives a reason."""
    addressed = _ADDRESSED.match(comment.text)
    request, _, reason = addressed[1].partition(":") if addressed else ("", "", "")
    verb, *codes = request.lower().replace(",", " ").split() or [""]
    if verb != "waive" or not codes or not set(codes) <= set(CODES) or not reason.strip():
        return None
    return CommentWaiver(frozenset(codes), " ".join(reason.split()), comment.file, _reach(comment, document))


def _reach(comment: Comment, document: Document) -> range:
    """The comment's own line or, where it stands alone, the next paragraph or formula with its `=` lines."""
    lines = [line for line in document.lines if line.file == comment.file and line.positions]
    later = [line for line in lines if _last(line) >= comment.line]
    if not later or comment.line in later[0].positions[::2]:
        return range(comment.line, comment.line + 1)
    last = _last(later[0])
    for line in later[1:]:
        if not line.text.lstrip().startswith(_CONTINUES):
            break
        last = _last(line)
    return range(comment.line, last + 1)


def _last(line: Line) -> int:
    return max(line.positions[::2])
