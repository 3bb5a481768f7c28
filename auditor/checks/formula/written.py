"""A formula of the report, with the step that uses it and what is said of its symbols."""

from __future__ import annotations

import regex

from auditor.evidence import Evidence
from auditor.messages import Message, message
from auditor.notation.tree import Expr, Sym, symbols
from auditor.notation.unit_text import unit_at
from auditor.rulebook import Clue
from auditor.statements.model import Chain, Legend, Member
from auditor.suspicions.context import Context
from auditor.suspicions.model import Suspicion
from auditor.tracing.ledger import NEAR
from auditor.tracing.model import Step, Value

_LAST_NUMBER = regex.compile(r"\d(?= ?[^\d\s]\S*$)")
_OPERATORS = frozenset("Σ∑∫∂")
"""They are read as symbols, but are none."""


def is_legible(member: Member) -> bool:
    """Whether it is clear which symbols it has: `ds3` may be `ds³`."""
    names = {symbol.name for reading in member.readings for symbol in symbols(reading)}
    return names <= member.names and _OPERATORS.isdisjoint(member.text)


def _is_its_own(label: str) -> bool:
    """In "a pitch diameter of 100 mm, L = 220 mm", the words before L belong to the value before it."""
    last = _LAST_NUMBER.search(label)
    return bool(label) and not (last and unit_at(label, last.end()))


class Written:
    def __init__(self, chain: Chain, member: Member, expr: Expr, head: Sym, uses: list[Step], context: Context) -> None:
        self.chain, self.member, self.expr, self.head, self.context = chain, member, expr, head, context
        steps = [step for step in uses if step.chain is chain or self._is_close(step.chain.where[0])]
        self.step = next((step for step in steps if step.target.number), None)
        self.known = next((step.match for step in steps if step.formula is member and not step.inherited), None)
        self.working = steps[0].source.expr if steps else None
        self.inputs = steps[0].inputs if steps else ()
        self.result = self.step.value if self.step else None
        self.clues = {symbol.name: self._clue(symbol) for symbol in symbols(expr)}
        own = self._clue(head) if head.name else Clue("", head.printed)
        label = own.label or (self.result.label if self.result else "") or chain.before or chain.lead_in
        self.target = Clue(own.symbol, label, own.unit or (self.result.unit if self.result else None))

    def _is_close(self, line: int) -> bool:
        return self.context.statements.sections[line] is self.chain.section and abs(line - self.member.where[0]) <= NEAR

    def _is_put_in(self, value: Value) -> bool:
        """Whether a value from further back shows up in the lines under the formula."""
        line, printed = self.member.where[0], value.number.printed
        return len(printed) > 2 and any(
            printed in one.text for one in self.context.statements.document.lines[line : line + NEAR]
        )

    def _clue(self, symbol: Sym) -> Clue:
        ledger, where, section = self.context.ledger, self.member.where, self.chain.section
        inputs = self.inputs if symbol is not self.head else ()
        values = [one.value for one in inputs if one.symbol and one.symbol.name == symbol.name]
        nearby = [*ledger.following(symbol.name, where), *ledger.named(symbol.name, where, section)[:1]]
        values += [value for value in nearby if self._is_close(value.where[0]) or self._is_put_in(value)]
        legend = ledger.legend(symbol.name, where, section)
        sources: list[Value | Legend] = [*values, *([legend] if legend and self._is_close(legend.where[0]) else [])]
        label = next((source.label for source in reversed(sources) if _is_its_own(source.label)), "")
        return Clue(symbol.printed, label, next((source.unit for source in sources if source.unit), None))

    def flag(self, seen: Evidence, said: Message) -> Suspicion:
        return flag_at(self.member, self.step, seen, said)


def flag_at(formula: Member, step: Step | None, seen: Evidence, said: Message) -> Suspicion:
    """At the result of a formula where it has one, and else at the formula."""
    root = ("formula", formula.text)
    if step is None:
        return Suspicion("formula", seen, said, formula.where, None, root=root)
    related = ((formula.where, message("findings.formula_here")),) if formula.where[0] != step.where[0] else ()
    return Suspicion("formula", seen, said, step.where, step.result.printed, step=step, related=related, root=root)


def words_above(chain: Chain, reach: int, context: Context) -> str:
    """Its headings, and the lines of its section up to its own."""
    statements, last = context.statements, chain.where[0]
    own = [line for line in range(max(last - reach, 0), last + 1) if statements.sections[line] is chain.section]
    return " ".join(
        [*(one.title for one in chain.section.path()), *(statements.document.lines[line].text for line in own)]
    )
