"""The comparison with an earlier check, as the lists that each format shows."""

from __future__ import annotations

from auditor.outputs.plain import readable, readable_excerpt
from auditor.outputs.wording import Wording
from auditor.records import frozen
from auditor.results import Finding


@frozen()
class Change:
    finding: Finding
    text: str
    place: str
    number: int | None = None
    """Among the report's findings, from 1. None for one that is gone."""


def changes(words: Wording) -> dict[str, list[Change]]:
    """Under `mended`, `unconfirmed`, `remaining` and `new`. An empty list is left out."""
    since = words.report.since
    if since is None:
        return {}

    def gone(finding: Finding) -> Change:
        # Its message cannot be worded again in another language, but its line needs no words.
        quoted = finding.excerpt if since.language != words.report.language else None
        text = readable_excerpt(quoted).text if quoted else finding.message
        place = words.place(finding.location)
        return Change(finding, readable(text), place and words.say("since_was_at", place=place))

    def standing(fingerprints: set[str]) -> list[Change]:
        return [
            Change(finding, readable(finding.message), words.place(finding.location), number)
            for number, finding in enumerate(words.report.findings, 1)
            if finding.fingerprint in fingerprints
        ]

    lists = {
        "mended": list(map(gone, since.mended)),
        "unconfirmed": list(map(gone, since.unconfirmed)),
        "remaining": standing(set(since.remaining)),
        "new": standing(set(since.new)),
    }
    return {name: listed for name, listed in lists.items() if listed}
