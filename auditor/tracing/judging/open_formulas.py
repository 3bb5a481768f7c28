"""The formulas that a report states and does not work out."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache

import regex

from auditor.document import UNREAD
from auditor.notation.tree import Call, Expr, Op, Sym, walk
from auditor.records import replace
from auditor.statements.mentions import legend_of
from auditor.statements.model import Chain, Member
from auditor.statements.outline import Section
from auditor.tracing.ledger import NEAR
from auditor.tracing.model import Value
from auditor.tracing.worded_givens import WordedGivens
from auditor.vocabulary import Terms, terms_of, vocabulary

_MAX_FORMULAS = 8
_LOOKS_LIKE_A_FORMULA = regex.compile(r"√|\}/\{")
_TAG = regex.compile(r"\((\d{1,2}(?:[.-]\d{1,2})?)\)\W*$")


@dataclass(eq=False, slots=True)
class OpenFormula:
    head: Member
    formula: Member
    expr: Expr
    section: Section
    quantities: list[str]
    terms: Terms
    """What its legend or its sentence says that it is for."""
    tag: str
    answered_on: int | None = None
    """The line of its first result."""
    used: set[tuple[float, frozenset[Value]]] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.head.symbol.name if self.head.symbol else ""


def cited_in(words: str) -> list[str]:
    """The 7 of "equation 7"."""
    return _pointer().findall(words)


@cache
def _pointer() -> re.Pattern[str]:
    return re.compile(rf"(?i)\b{vocabulary().alternatives('pointer')}s?\.? \(?(\d+(?:[.-]\d+)?)")


def _computes(expr: Expr) -> bool:
    """`-W` and `|F|` only give a value again."""
    return any(isinstance(node, Op) or (isinstance(node, Call) and node.function != "abs") for node in walk(expr))


class OpenFormulas:
    def __init__(self, givens: WordedGivens) -> None:
        self.givens, self.ledger = givens, givens.ledger
        self.lines = self.ledger.statements.document.lines
        self._open: list[OpenFormula] = []
        self._tagged: dict[str, OpenFormula] = {}

    def note(self, chain: Chain) -> None:
        head, *rest = chain.members
        # A limit may follow: `σ = F/A ≤ σa`.
        own = [one for one in rest if one is rest[0] or one.relation in "=≈"]
        if len(own) == 1 and own[0].symbol and not head.symbol:
            head, own = replace(own[0], relation=""), [replace(head, relation="=")]
        formula = own[-1] if own else head
        # A formula that could not be read has results all the same. They are listed, and no value is found for it.
        unread = head.symbol and _LOOKS_LIKE_A_FORMULA.search(formula.text) and not any(one.number for one in own)
        expr = formula.expr or (Sym(UNREAD) if unread else None)
        if expr is None or legend_of(chain) or (formula.expr and not (formula.names and _computes(expr))):
            return
        if (not head.symbol and (head.expr or not head.text)) or (head.names & formula.names):
            return
        said = terms_of(head.text if head.expr is None else chain.label or chain.lead_in)
        name, section = head.symbol.name if head.symbol else "", chain.section
        legend = self.ledger.legend(name, chain.where, section) if name else None
        said = terms_of(legend.label) if legend and terms_of(legend.label).quantities else said
        by_letter = self.givens.quantities_of(name, chain.where, section) if name else []
        tag = _TAG.search(self.lines[formula.where[0]].text[-12:])
        last = self._open[-1] if self._open else None
        if last and last.answered_on is None and last.head.names | last.formula.names == head.names | formula.names:
            # The same relation, solved for the quantity that is wanted.
            said = said if said.quantities else last.terms
            del self._open[-1]
        quantities = [*said.quantities[:1], *by_letter]
        found = OpenFormula(head, formula, expr, section, quantities, said, tag[1] if tag else "")
        self._open.append(found)
        if found.tag:
            self._tagged[found.tag] = found

    def in_reach(self, line: int) -> list[OpenFormula]:
        tags = cited_in(self.lines[line].text) if self._tagged else []
        cited = [self._tagged[tag] for tag in tags if tag in self._tagged]
        near = [one for one in self._open[: -_MAX_FORMULAS - 1 : -1] if line - one.formula.where[0] <= 2 * NEAR]
        return list(dict.fromkeys([*near, *cited]))
