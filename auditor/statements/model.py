"""What a report says. Everything is frozen, compares by identity, and knows where it stands in the report."""

from __future__ import annotations

from dataclasses import field
from typing import Literal

from auditor.document import Document
from auditor.notation.compare import literal
from auditor.notation.lexer import Where
from auditor.notation.numbers import Habits
from auditor.notation.tree import Expr, Neg, Num, Op, Sym, numbers, symbols
from auditor.notation.units import Unit
from auditor.records import frozen
from auditor.statements.outline import Section

Bound = Literal["minimum", "maximum"]
Origin = Literal["given", "computed", "chosen"]
Form = Literal["equation", "legend", "list", "prose", "cell"]
DesignationKind = Literal["material", "bearing", "thread", "belt", "chain"]
LinkKind = Literal["numeric", "lookup", "conversion", "coefficient", "equation", "echo"]

EQUALITIES = ("=", "≈")
_NO_NAMES: frozenset[str] = frozenset()


@frozen(eq=False)
class Member:
    """One side of a relation."""

    expr: Expr | None
    """None for words, and for maths that could not be read."""
    relation: str
    """The one before it: = ≈ < > ≤ ≥, → for a choice, and nothing for the first."""
    where: Where
    text: str
    readings: tuple[Expr, ...] = ()
    """Other ways in which a person could have meant it."""
    as_formula: Expr | None = None
    """`0,25 m` with m as a symbol."""
    unit: Unit | None = None
    """The unit in `P (kW)`."""
    names: frozenset[str] = field(init=False)
    number: Num | None = field(init=False)
    symbol: Sym | None = field(init=False)

    def __post_init__(self) -> None:
        named = symbols(self.expr) if self.expr else ()
        object.__setattr__(self, "names", frozenset([one.name for one in named]) if named else _NO_NAMES)
        object.__setattr__(self, "number", literal(self.expr))
        object.__setattr__(self, "symbol", self.expr if isinstance(self.expr, Sym) and self.names else None)

    @property
    def closed(self) -> bool:
        """Whether it is all numbers."""
        return self.expr is not None and not self.names

    @property
    def printed_numbers(self) -> list[Num]:
        return [number for number in numbers(self.expr) if number.printed] if self.expr else []

    @property
    def range_ends(self) -> list[Num]:
        return self.printed_numbers if self.range else []

    @property
    def range(self) -> tuple[float, float] | None:
        """`1,0 - 1,5` and `1,3 ÷ 3,0` may be ranges."""
        expr = self.expr
        if not isinstance(expr, Op) or not isinstance(expr.left, Num) or not isinstance(expr.right, Num):
            return None
        ranged = (expr.operator == "-" or "÷" in self.text) and expr.left.value < expr.right.value
        return (expr.left.value, expr.right.value) if ranged else None

    @property
    def amount(self) -> float:
        number = self.number
        return 0.0 if number is None else -number.value if isinstance(self.expr, Neg) else number.value


def member_of(number: Num, relation: str = "=") -> Member:
    """For a number that stands in words or in a table."""
    return Member(number, relation, number.where, f"{number.printed} {number.unit.text if number.unit else ''}".strip())


@frozen(eq=False)
class Chain:
    """formula = numbers = result, on one line or many."""

    members: tuple[Member, ...]
    section: Section
    before: str = ""
    """The words of its sentence up to it."""
    label: str = ""
    """Those of them that come after any earlier equation."""
    after: str = ""
    lead_in: str = ""
    """The line of prose that introduces it."""
    in_prose: bool = False
    head: Sym | None = field(init=False)
    where: Where = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "head", self.members[0].symbol)
        object.__setattr__(self, "where", self.members[0].where)


@frozen(eq=False)
class Legend:
    """What a symbol stands for: `T = momen puntir (kg·mm)`."""

    name: str
    label: str
    unit: Unit | None
    where: Where
    section: Section


@frozen(eq=False)
class Stated:
    """A quantity with the number that the report gives it in one place."""

    number: Num
    amount: float
    unit: Unit | None
    section: Section
    origin: Origin
    form: Form
    name: str = ""
    """Its symbol's name, if it has one."""
    printed: str = ""
    """That symbol as it was printed."""
    label: str = ""
    """The words that say what it is: those beside it, else those of the line before."""
    own_label: bool = False
    """Whether the label stands right beside it."""
    echo: bool = False
    """It is the b of `a = b = 5`, and so said to be known already."""
    listed: bool = False
    """It stands in a `where` list."""
    sentence: str = ""
    bound: Bound | None = None
    result_of: Member | None = None
    """The target of the link that computes it."""
    follows: Stated | None = None
    """The value before it in its chain, of which it is the conversion or the chosen size."""
    one_of_many: bool = False
    """It stands in a table with other values of its quantity."""
    column: int | None = None
    """The same for all cells of one case: its column or, where the cases are rows, minus its line."""
    where: Where = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "where", self.number.where)

    @property
    def symbol(self) -> Sym | None:
        return Sym(self.name, self.printed, self.where) if self.name else None


@frozen(eq=False)
class Link:
    """Two neighbours in a chain: `source` should come to `target`."""

    kind: LinkKind
    chain: Chain
    source: Member
    target: Member
    result: Num
    """The number in `target` that the link is about."""
    formula: Member | None = None
    """The symbolic line that `source` follows."""
    value: Stated | None = None
    """What its chain gives."""

    @property
    def where(self) -> Where:
        return self.result.where

    @property
    def section(self) -> Section:
        return self.chain.section


@frozen(eq=False)
class Designation:
    """The name of a material or of a standard part."""

    kind: DesignationKind
    key: str
    printed: str
    where: Where
    section: Section
    label: str
    """Its sentence up to it."""
    clause: str = ""
    """The words on both sides of it, as far as the next clause."""


@frozen()
class Title:
    """What a column's heading or a row's label says."""

    words: str = ""
    symbol: str = ""
    unit: Unit | None = None


@frozen(eq=False)
class Cell:
    text: str
    number: Num | None = None
    """With the unit that its column or row gives it."""
    negative: bool = False


@frozen(eq=False)
class Series:
    """A column or a row, without the table's heading."""

    title: Title
    cells: tuple[Cell, ...]


@frozen(eq=False)
class Table:
    columns: tuple[Series, ...]
    rows: tuple[Series, ...]
    headed: bool
    section: Section


@frozen(eq=False)
class Statements:
    """All that is written, each kind in reading order."""

    document: Document
    habits: Habits
    sections: tuple[Section, ...]
    """The section of each line."""
    language: str | None
    foreign: bool
    """Whether it is in a language that has no vocabulary."""
    chains: tuple[Chain, ...]
    links: tuple[Link, ...]
    legends: tuple[Legend, ...]
    values: tuple[Stated, ...]
    designations: tuple[Designation, ...]
    loose_numbers: tuple[Num, ...]
    """Numbers in prose and tables, whether or not it is known what they are."""
    tables: tuple[Table, ...]
