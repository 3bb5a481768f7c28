"""What is written: outline, chains, legends, values and designations. Knows nothing of whether any of it is right."""

from __future__ import annotations

from operator import attrgetter

from auditor.document import Document
from auditor.notation.lexer import Passage
from auditor.notation.names import Dialect, name_in_words
from auditor.notation.numbers import Mark, find_habits
from auditor.notation.tree import Neg, Num
from auditor.records import replace
from auditor.statements.cells import tables_of
from auditor.statements.chains import chains_in
from auditor.statements.cross_sections import sizes_in_turn
from auditor.statements.designations import find_designations
from auditor.statements.inequalities import worked_sides
from auditor.statements.joining import Joiner
from auditor.statements.lead_ins import share_lead_ins
from auditor.statements.letters import with_letters_settled
from auditor.statements.links import links_and_values
from auditor.statements.mentions import (
    follows_a_minus,
    free_numbers,
    is_a_reference,
    legend_of,
    legends_in_words,
    values_in_words,
)
from auditor.statements.model import Chain, Legend, Member, Stated, Statements, member_of
from auditor.statements.outline import Section, outline
from auditor.statements.passages import find_dialect, passages
from auditor.statements.scan import Scan
from auditor.statements.tables import Tables
from auditor.vocabulary import vocabulary

_WHERE = attrgetter("where")


def read_statements(document: Document, usual_mark: Mark | None = None) -> Statements:
    """`usual_mark` is the decimal mark to take where the numbers do not tell; by default, the language's."""
    texts = [line.text for line in document.lines if line.kind != "code"]
    language, foreign = vocabulary().language_of(texts)
    by_language: Mark = "," if language and vocabulary().languages[language]["decimal_mark"] == "," else "."
    habits, sections = find_habits(texts, usual_mark or by_language), outline(document)
    reader = _Reader(document, sections, find_dialect(document, habits))
    for passage in passages(document):
        reader.read(passage)
    joined = share_lead_ins(reader.joiner.chains, document)
    chains = with_letters_settled(sorted([*reader.tables.with_chains(joined), *reader.conversions], key=_WHERE))
    chains = sorted([*chains, *worked_sides(chains)], key=_WHERE)
    links, results = links_and_values(chains)
    results = [*results, *sizes_in_turn(chains)]
    return Statements(
        document,
        habits,
        sections,
        language,
        foreign,
        tuple(chains),
        tuple(sorted(links, key=_WHERE)),
        tuple(sorted(reader.legends, key=_WHERE)),
        tuple(sorted([*_named_in_formulas(reader.tables.settled(reader.values), chains), *results], key=_WHERE)),
        tuple(find_designations(document, sections)),
        tuple(reader.tables.loose(reader.loose_numbers)),
        tuple(tables_of(document, sections, reader.tables.entries, reader.dialect)),
    )


def _named_in_formulas(values: list[Stated], chains: list[Chain]) -> list[Stated]:
    """A value whose label a formula uses as a symbol has that label for its name."""
    names = {name for chain in chains for member in chain.members for name in member.names if name[0] == "«"}
    return [
        replace(value, name=name, printed=value.label)
        if names and not value.name and (name := name_in_words(value.label)) in names
        else value
        for value in values
    ]


def _signed(number: Num, relation: str, document: Document) -> Member:
    """A temperature's minus decides what it is on another scale."""
    line, start, _ = number.where
    member = member_of(number, relation)
    if not (number.unit and number.unit.offset and follows_a_minus(document.lines[line].text, start)):
        return member
    return replace(member, expr=Neg(number), text=f"-{member.text}")


class _Reader:
    """Takes the passages in turn."""

    def __init__(self, document: Document, sections: tuple[Section, ...], dialect: Dialect) -> None:
        self.document, self.sections, self.dialect = document, sections, dialect
        self.joiner, self.tables = Joiner(document, sections), Tables(document, dialect)
        self.values: list[Stated] = []
        self.legends: list[Legend] = []
        self.loose_numbers: list[Num] = []
        self.conversions: list[Chain] = []

    def read(self, passage: Passage) -> None:
        scan, line = Scan(passage, self.dialect), passage.lines[0]
        section = self.sections[line]
        chains = chains_in(scan, section)
        mentions = free_numbers(scan)
        if self.document.lines[line].kind == "row":
            mentions, cells = self.tables.read_row(scan, section, chains, mentions)
            in_legend = not cells and any(map(legend_of, chains))
            self.values += values_in_words(scan, section, chains, mentions) if in_legend else cells
        elif section.role != "aside":
            self.values += values_in_words(scan, section, chains, mentions)
            self.legends += legends_in_words(scan, section)
        self.loose_numbers += [mention.number for mention in mentions if not is_a_reference(scan, mention)]
        self.legends += filter(None, map(legend_of, chains))
        for first, second in scan.parser.literals.second_units.values():
            members = (_signed(first, "", self.document), _signed(second, "≈", self.document))
            self.conversions.append(Chain(members, section, in_prose=True))
        self.joiner.add(chains, passage.lines[-1])
