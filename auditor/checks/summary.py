"""The conclusion, the abstract or a closing list contradicts the calculations."""

from __future__ import annotations

from collections.abc import Iterator

from auditor.evidence import named
from auditor.messages import message
from auditor.suspicions.context import Context, name_for
from auditor.suspicions.disputes import contradictions
from auditor.suspicions.model import Suspicion
from auditor.tracing.settling.renamed_parts import renamed_parts
from auditor.tracing.settling.unfounded import unfounded_figures


def check(context: Context) -> Iterator[Suspicion]:
    yield from contradictions("summary", [value for value in context.ledger.values if value.sums_up], context)
    for stated, chosen, tabled in renamed_parts(context.statements):
        said = message(f"findings.other_{stated.kind}", stated=stated.printed, chosen=chosen.printed)
        related = ((chosen.where, message("findings.named_here", chosen=chosen.printed)),)
        evidence = ("other_designation", *named(in_a_table_too=tabled))
        yield Suspicion("summary", evidence, said, stated.where, stated.printed, related=related)
    for number, meant, expected in unfounded_figures(context.ledger):
        name = name_for(meant) or context.speaker.say("findings.earlier_result")
        said = message("findings.summary", name=name, amount=context.amount(meant), stated=context.printed(number))
        evidence = ("differs_from_earlier", "in_summary", "nowhere_in_body")
        related = (context.stated_here(meant, name),)
        yield Suspicion(
            "summary",
            evidence,
            said,
            number.where,
            number.printed,
            expected,
            related=related,
            root=(meant, number.value),
        )
