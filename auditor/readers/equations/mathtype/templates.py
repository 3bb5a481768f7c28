"""MTEF's lines, piles and templates as Office Math."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

from auditor.readers.equations import building
from auditor.readers.equations.building import Maths
from auditor.readers.equations.mathtype import signs
from auditor.readers.equations.mathtype.records import Node, Record
from auditor.records import frozen

_SCRIPT_NUDGE = 3 * 32
_BRACKETS = ("⟨⟩", "()", "{}", "[]", "||", "‖‖", "⌊⌋", "⌈⌉")
_LEFT, _RIGHT = 1, 2
_SLASHED = 0x02
_BOTH_BRACKETS_IN_3 = {8: "[[", 9: "]]", 10: "][", 11: "[)", 12: "(]"}


def convert(nodes: list[Node]) -> Maths:
    """What stands side by side in a line."""
    made: Maths = []
    level: int | None = None
    for (lowered, are_characters), alike in groupby(nodes, lambda node: (node.lowered, node.kind is Record.CHARACTER)):
        level = lowered if level is None else level
        if not are_characters:
            made += [element for node in alike for element in _structure(node)]
        elif abs(lowered - level) < _SCRIPT_NUDGE:
            made += _characters(list(alike))
        else:
            # Pushed off the line by hand, they look like a script.
            script = _characters(list(alike), guessed=True)
            made += building.scripts(script, []) if lowered > level else building.scripts([], script)
    return made


def _characters(nodes: list[Node], *, guessed: bool = False) -> Maths:
    made: Maths = []
    shown = (node for node in nodes if not node.hidden)
    for (style, embellished), alike in groupby(shown, lambda node: (signs.style(node), bool(node.children))):
        if embellished:
            made += [element for node in alike for element in _embellished(node)]
        else:
            made += building.run("".join(map(signs.printed, alike)), style, guessed=guessed)
    return made


def _embellished(character: Node) -> Maths:
    text, kinds = signs.printed(character), [each.code for each in character.children]
    if signs.SLASH in kinds and text in "=<>≤≥≈":
        return building.run("≠")
    made = building.run(text, signs.style(character))
    for kind in kinds:
        if kind in signs.ACCENTS:
            made = building.accent(made, signs.ACCENTS[kind])
    made += [element for kind in kinds if kind in signs.PRIMES for element in building.run(signs.PRIMES[kind])]
    return building.struck(made) if any(kind in signs.STRIKES for kind in kinds) else made


def _structure(node: Node) -> Maths:
    if node.kind is Record.LINE:
        return convert(node.children)
    slots = [_structure(child) for child in node.children if child.kind is not Record.CHARACTER]
    if node.kind is Record.PILE:
        return building.stack([slot for slot in slots if slot] or [[]])
    if node.kind is Record.MATRIX:
        columns = max(node.code, 1)
        return building.matrix(slots[at : at + columns] for at in range(0, len(slots), columns))
    if node.kind is not Record.TEMPLATE or node.hidden:
        return []
    own_signs = [signs.printed(child) for child in node.children if child.kind is Record.CHARACTER]
    write = _TEMPLATES[node.version].get(node.code)
    return write(_Template(node, [*slots, [], [], [], []], own_signs)) if write else building.unread()


@frozen()
class _Template:
    node: Node
    slots: list[Maths]
    """With empty ones after them, so that a slot that was left out is empty."""
    own_signs: list[str]
    """Its brackets or its operator."""


def _brackets(template: _Template) -> Maths:
    node = template.node
    opener, closer = _BRACKETS[node.code][0], _BRACKETS[node.code][1]
    sides = node.variation or (_LEFT | _RIGHT if node.version == 3 else 0)
    return building.brackets(opener * bool(sides & _LEFT), template.slots[0], closer * bool(sides & _RIGHT))


def _unlike_brackets(template: _Template) -> Maths:
    given = _BOTH_BRACKETS_IN_3[template.node.code] if template.node.version == 3 else template.own_signs
    return building.brackets(given[0], template.slots[0], given[1]) if len(given) == 2 else _content(template)


def _content(template: _Template) -> Maths:
    """A box, an underline or a brace with a remark adds nothing."""
    return template.slots[0]


def _root(template: _Template) -> Maths:
    return building.root(template.slots[0], template.slots[1] if template.node.variation else [])


def _fraction(template: _Template) -> Maths:
    slashed = template.node.variation & _SLASHED if template.node.version == 5 else template.node.code == 41
    return building.fraction(template.slots[0], template.slots[1], "skw" if slashed else "bar")


def _scripts(template: _Template) -> Maths:
    slots = [child for child in template.node.children if child.kind is not Record.CHARACTER]
    is_power = template.node.code == 28 if template.node.version == 5 else template.node.variation == 0
    below, above = template.slots[:2]
    # Not every writer keeps the empty slot of the other script.
    return building.scripts(above, below) if is_power and len(slots) == 1 else building.scripts(below, above)


def _own_operator(template: _Template) -> Maths:
    """Its sign is typed into a fourth slot."""
    operand, below, above, sign = template.slots[:4]
    return sign + building.scripts(below, above) + building.run(" ") + operand if sign else building.unread()


def _limit(template: _Template) -> Maths:
    return building.limit(template.slots[0], template.slots[1])


def _struck(template: _Template) -> Maths:
    return building.struck(template.slots[0])


def _arrow(template: _Template) -> Maths:
    return building.run("→")


def _accent(sign: str) -> Callable[[_Template], Maths]:
    return lambda template: building.accent(template.slots[0], sign)


def _operator(sign: str) -> Callable[[_Template], Maths]:
    return lambda template: building.operator(sign, template.slots[1], template.slots[2], template.slots[0])


def _table(*entries: tuple[Callable[[_Template], Maths], range | list[int]]) -> dict[int, Callable[[_Template], Maths]]:
    return {selector: write for write, selectors in entries for selector in selectors}


# By version and selector. Long division, bra-kets and the operators of sets are not read.
_TEMPLATES = {
    3: _table(
        (_brackets, range(8)),
        (_unlike_brackets, range(8, 13)),
        (_root, [13]),
        (_fraction, [14, 41]),
        (_scripts, [15, 44]),
        (_content, [16, 27, 28, 46, 48]),
        (_accent("\u0304"), [17]),
        (_arrow, range(18, 21)),
        (_operator("∫"), range(21, 27)),
        (_operator("∑"), [29, 30]),
        (_operator("∏"), [31, 32]),
        (_limit, [39]),
        (_own_operator, [42, 43]),
        (_accent("\u20d7"), [47]),
    ),
    5: _table(
        (_brackets, range(8)),
        (_unlike_brackets, [9]),
        (_root, [10]),
        (_fraction, [11]),
        (_content, [12, 24, 25, 34, 35, 37]),
        (_accent("\u0304"), [13]),
        (_arrow, [14]),
        (_operator("∫"), [15]),
        (_operator("∑"), [16]),
        (_operator("∏"), [17]),
        (_own_operator, [21, 22]),
        (_limit, [23]),
        (_scripts, range(27, 30)),
        (_accent("\u20d7"), [31]),
        (_accent("\u0303"), [32]),
        (_accent("\u0302"), [33]),
        (_struck, [36]),
    ),
}
