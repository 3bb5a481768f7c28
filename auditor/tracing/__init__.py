"""For each number and symbol, the earlier statement that it means; for each step, its formula and rule."""

from __future__ import annotations

from auditor.arithmetic import Sums
from auditor.document import Span
from auditor.options import Options
from auditor.records import frozen
from auditor.results import Role
from auditor.rulebook import Rulebook
from auditor.statements.model import Statements
from auditor.tracing.assignment import Given, find_givens
from auditor.tracing.claims.finding import find_claims
from auditor.tracing.ledger import Ledger
from auditor.tracing.mapping import map_onto_rule
from auditor.tracing.model import Claim, Step
from auditor.tracing.roles import find_roles
from auditor.tracing.settling.late_contradictions import find_miscopies, find_second_results
from auditor.tracing.settling.summaries import settle_summaries
from auditor.tracing.settling.swapped_digits import find_swapped_digits
from auditor.tracing.unread import unread_steps
from auditor.tracing.working import work_through


@frozen(eq=False)
class Trace:
    ledger: Ledger
    """Closed: it answers questions about the values, and amends none."""
    steps: tuple[Step, ...]
    claims: tuple[Claim, ...]
    givens: tuple[Given, ...]
    roles: tuple[tuple[Span, Role], ...]
    """Of every number, in reading order."""


def trace_numbers(statements: Statements, sums: Sums, rulebook: Rulebook, options: Options) -> Trace:
    ledger = Ledger(statements, options.tolerance)
    steps = tuple(map_onto_rule(step, ledger, rulebook) for step in work_through(ledger, sums))
    find_miscopies(steps, ledger)
    find_second_results(steps, ledger)
    settle_summaries(steps, ledger)
    find_swapped_digits(ledger)
    ledger.close()
    listed = sorted([*steps, *unread_steps(steps, ledger)], key=lambda step: step.where)
    claims = tuple(find_claims(ledger))
    return Trace(
        ledger, tuple(listed), claims, find_givens(options.givens, ledger), tuple(find_roles(listed, claims, ledger))
    )
