"""The expression tree. Nodes compare by identity, so each printed number is its own key."""

from __future__ import annotations

from typing import Any, Literal, final

from auditor.notation.units import Unit
from auditor.records import frozen

PI = "π"
FUNCTIONS = frozenset(
    {"sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "log", "ln", "exp", "abs", "ceil", "floor"}
)


@final
@frozen(eq=False)
class Num:
    value: float
    """With its power of ten, in `unit`."""
    printed: str = ""
    """The digits as they stand in the report; empty for a number that the notation implies (the ½ of a root)."""
    step: float = 0.0
    """What one in the last printed place is worth."""
    unit: Unit | None = None
    where: tuple[int, int, int] = (0, 0, 0)
    """Line, start and end of the digits."""
    others: tuple[tuple[float, float], ...] = ()
    """Other values that a person could have meant (1.250 as 1250 or 1,25), each with its step."""
    label: str = ""
    """What stands in the place of a unit, and is none that is known: `pilares`."""
    upper: Num | None = None
    """The other end, where it is the lower end of a range: `1.2~1.5`."""


@final
@frozen(eq=False)
class Sym:
    name: str
    """One name for every spelling: `P_d`, `P_{d}` and `Pd` are all `Pd`. Primes and bars come last."""
    printed: str = ""
    where: tuple[int, int, int] = (0, 0, 0)


@final
@frozen(eq=False)
class Neg:
    operand: Expr


@final
@frozen(eq=False)
class Op:
    operator: Literal["+", "-", "*", "/", "^"]
    left: Expr
    right: Expr


@final
@frozen(eq=False)
class Call:
    function: str
    argument: Expr


Expr = Num | Sym | Neg | Op | Call


def walk(expr: Expr) -> list[Expr]:
    """Every node, with the leaves in reading order."""
    nodes, pending, node = [], [], expr
    while True:
        nodes.append(node)
        if type(node) is Op:
            pending.append(node.right)
            node = node.left
        elif type(node) is Neg:
            node = node.operand
        elif type(node) is Call:
            node = node.argument
        elif pending:
            node = pending.pop()
        else:
            return nodes


def numbers(expr: Expr) -> list[Num]:
    found: list[Num] = []
    _gather(expr, Num, found)
    return found


def symbols(expr: Expr) -> list[Sym]:
    """The variables; π is not one."""
    found: list[Sym] = []
    _gather(expr, Sym, found)
    return found


def _gather(node: Expr, kind: type[Num | Sym], found: list[Any]) -> None:
    if type(node) is Op:
        _gather(node.left, kind, found)
        _gather(node.right, kind, found)
    elif type(node) is Num:
        if kind is Num:
            found.append(node)
    elif type(node) is Sym:
        if kind is Sym and node.name != PI:
            found.append(node)
    elif type(node) is Neg:
        _gather(node.operand, kind, found)
    elif type(node) is Call:
        _gather(node.argument, kind, found)


def swapped(expr: Expr, old: Expr, new: Expr) -> Expr:
    """With one node replaced: that very one, and not its equals."""
    if expr is old:
        return new
    if isinstance(expr, Op):
        left, right = swapped(expr.left, old, new), swapped(expr.right, old, new)
        return expr if left is expr.left and right is expr.right else Op(expr.operator, left, right)
    if isinstance(expr, Neg):
        return expr if (operand := swapped(expr.operand, old, new)) is expr.operand else Neg(operand)
    if isinstance(expr, Call) and (argument := swapped(expr.argument, old, new)) is not expr.argument:
        return Call(expr.function, argument)
    return expr
