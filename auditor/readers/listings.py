"""Whether lines of text are a program listing. Every reader asks here, since program code is not working.

Students also put ordinary calculations in fences, indented blocks and typewriter type. So being set apart only
lowers the bar: the lines must still show a program's syntax, and a worked calculation is never taken for code.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import groupby

_MONOSPACED = re.compile(
    r"courier|consol|mono(?!type)|menlo|monaco|cascadia|typewriter|fixedsys|(?:source|fira) ?code|^(?:cm|sf|ec|tx)tt",
    re.IGNORECASE,
)
_LANGUAGES = (
    r"matlab|octave|m|scilab|i?py(?:thon|con)?\d?|c|cc|cpp|c\+\+|h|cs|csharp|c#|java|js|javascript|ts|typescript|julia"
    r"|r|fortran|f\d\d|pascal|delphi|vba?|basic|go|rust|ruby|lua|perl|php|arduino|ino|bash|sh|shell|powershell|sql"
    r"|json|ya?ml|toml|xml|html|css|g-?code|asm|verilog|vhdl|mathematica|maple|apdl|scad|openscad|cmake|make(?:file)?"
)
_MAX_LINE_LENGTH = 300
_LINE_NUMBER = re.compile(r"\d{1,4}[.:]?\s+(?=[A-Za-z_#%/{}\[])")
_STRING = re.compile(r""""[^"]*"|(?<![\w)\]'])'[^']*'""")
_COMMENT = re.compile(
    r"^(?:%|#(?!\s*(?:include|define)\b)|//|/\*|\*/)"
    r"|(?<=;)\s*(?:%|#|//|/\*)|\s(?:%|#|//)(?=\s*[^\W\d])"
)

_NAME = r"[A-Za-z_][\w.]*+"
_TYPE = r"(?:(?:const|static|unsigned) +)*(?:u?int\w{0,4}|float|double|long|char|void|bool|boolean|String|auto|var|let)"
_ROUTINES = (
    "print|println|printf|fprintf|sprintf|scanf|disp|display|input|plot|plot3|subplot|figure|xlabel|ylabel|zlabel|title"
    "|legend|linspace|zeros|ones|numel|num2str|range|len|fzero|fsolve|vpasolve|ode45|interp1|polyfit|polyval|xlim|ylim"
    "|writeln|readln|pinMode|digitalWrite|analogWrite|digitalRead|analogRead|delay|deg2rad|rad2deg"
)
_SYNTAX = re.compile(
    "|".join(
        [
            rf"^(?:import {_NAME}(?: as \w+|(?:, *{_NAME})*);?|from {_NAME} import .+|using namespace .+)$",
            rf"^#\s*(?:include\s*[<\"]|define \w)|^(?:def {_NAME} ?\(.*|class {_NAME}(?:\(.*\))?):$",
            r"^function +(?:(?:\[[\w, ]*\]|\w+) *= *)?\w+\([\w, ]*\) *[;{]?$",
            rf"^{_TYPE}[ *]+{_NAME} *[=(\[,;].*(?<=[;{{)])$",
            r"^(?:(?:clc|clear(?:vars| all)?|close all|(?:hold|grid) (?:on|off)|format (?:long|short) ?g?)[;, ]*)+$",
            r"^for +\w+ *= *[^=:]+:[^=]+$|^for +[\w, ]+ in \S+(?:, \S+)*:$|^for *\(.*;.*;.*\)|^syms(?: \w+)+;?$",
            r"^(?:\} *)?(?:if|else if|while|switch) *\(.*\) *\{$|^(?:elif|elseif) \S|^\} *else\b|^(?:else|try):$",
            r"^return\b.*;$|^(?:break|continue|end);$|^end(?:if|for|while|function)$|^(?:Dim \w+ As|End (?:Sub|If)\b)",
            rf"^>>>? +{_NAME}(?:\(| *= *[^=]*[*;])|^{_NAME}(?:\+\+|--);$|^{_NAME} [-+*/]= ",
        ]
    ),
    re.ASCII,
)
_SYNTAX_ANYWHERE = re.compile(
    rf"\b(?:(?:{_ROUTINES})\(|(?:np|numpy|math|Math|plt|sp|sympy|scipy|pd|Serial|self)\.[A-Za-z_]{{2}}"
    r"|std::|cout *<<|cin *>>)|[A-Za-z)]\.[*^][\w(]|= *@\(",
    re.ASCII,
)
_TARGET = rf"(?:{_NAME}(?:[(\[{{][^=]*?[)\]}}])?|\[[\w, ~]+\]|\w+(?:, *\w+)+)"
_ASSIGNMENT = re.compile(rf"{_TARGET} *(?::?=|<-) *[^=]+|{_NAME}\(.*\)|{_TARGET} *= *{_NAME}\(.*\)", re.ASCII)
_CONTROL = re.compile(
    rf"(?:if|while|case|return|switch)\b[ (][ -~]*|else|end|begin|otherwise|break|continue|pass|return"
    rf"|{_NAME};|[(){{}}\[\];, ]+"
)
# A number with its unit, two words in a row, or a sign that no keyboard has.
_FOR_PEOPLE = re.compile(r"(?<![\w.])[\d.]++ ?+(?![eE][-+]?\d|[fij]\b|x[\dA-F])[A-Za-z%]|\w [A-Za-z]\w* \w|[^\t -~]")
_KEYWORD = re.compile(r"\b(?:if|else|and|or|not|while|return) ")
_RESULT = re.compile(r"(?:[^-+*/×·^÷√=]*+.+)?(?<![=<>!~])[=≈] *-?\d[\d.,]*(?: ?[^\s=,;()]+){0,2} *[.;,]?$")
_OPERATION = re.compile(r"[A-Za-z_)] ?\* ?[A-Za-z_(\d]|\d ?\* ?[A-Za-z_(]")
_PUNCTUATION = re.compile(r"[(\[{\]});]|,$|\.\.\.$")
_MIN_LINES = 3
_MIN_BARE_STATEMENTS = 4


class _Sign(Enum):
    SYNTAX = auto()
    """What only a program has."""
    STATEMENT = auto()
    """It ends in a semicolon, as a list of givens may too."""
    POSSIBLE = auto()
    OTHER = auto()
    """Signs and no sentence, like the second line of a long call."""
    COMMENT = auto()
    BLANK = auto()
    WORKING = auto()
    PROSE = auto()


_CODE = (_Sign.SYNTAX, _Sign.STATEMENT, _Sign.POSSIBLE)
_FOR_READING = (_Sign.WORKING, _Sign.PROSE)


def is_monospaced(font: str) -> bool:
    """By the font's name."""
    return bool(_MONOSPACED.search(font.rpartition("+")[2]))


def find(lines: Sequence[str], set_apart: Sequence[bool] | None = None) -> list[bool]:
    """For each line, as it was typed, whether it is part of a listing.

    `set_apart` says which lines are in typewriter type, an indented block or a style for code.
    """
    known = {line: _sign(line) for line in set(lines)}
    listed = [False] * len(lines)
    if {_Sign.SYNTAX, _Sign.STATEMENT}.isdisjoint(known.values()):
        return listed
    signs = [known[line] for line in lines]
    apart = set_apart or [False] * len(lines)
    for is_for_reading, run in groupby(range(len(lines)), lambda at: signs[at] in _FOR_READING):
        places = [at for at in run if signs[at] is not _Sign.BLANK]
        # A heading in Markdown looks like a comment.
        sure = [
            index
            for index, at in enumerate(places)
            if signs[at] in _CODE or apart[at] or (signs[at] is _Sign.COMMENT and lines[at][0] != "#")
        ]
        places = places[sure[0] : sure[-1] + 1] if sure else []
        if not is_for_reading and _is_program([(lines[at], signs[at], apart[at]) for at in places]):
            for at in places:
                listed[at] = True
    for is_apart, run in groupby(
        (at for at, sign in enumerate(signs) if sign is not _Sign.BLANK), lambda at: apart[at]
    ):
        block = list(run)
        if is_apart and 2 * sum(listed[at] for at in block) >= len(block):
            for at in block:
                listed[at] = listed[at] or signs[at] is not _Sign.WORKING
    return listed


def find_in_block(lines: Sequence[str], language: str = "") -> list[bool]:
    """The same for one fence or listing environment. Some name a language only to have their working coloured."""
    if re.fullmatch(_LANGUAGES, language, re.IGNORECASE):
        signs = [_sign(line) for line in lines]
        if signs.count(_Sign.WORKING) <= signs.count(_Sign.SYNTAX) + signs.count(_Sign.STATEMENT):
            return [True] * len(lines)
    return find(lines, [True] * len(lines))


def _is_program(run: list[tuple[str, _Sign, bool]]) -> bool:
    signs = [sign for _, sign, _ in run]
    syntax, statements = signs.count(_Sign.SYNTAX), signs.count(_Sign.STATEMENT)
    computes = any(sign in _CODE and _OPERATION.search(line) for line, sign, _ in run)
    if run and all(apart for _, _, apart in run):
        return bool(syntax or (statements > 1 and (computes or _Sign.COMMENT in signs)))
    if syntax:
        return syntax > 1 or sum(sign in _CODE for sign in signs) >= _MIN_LINES
    return computes and statements >= _MIN_BARE_STATEMENTS


def _sign(line: str) -> _Sign:
    line = line.strip()
    if not line:
        return _Sign.BLANK
    if len(line) > _MAX_LINE_LENGTH:
        return _Sign.PROSE
    if number := _LINE_NUMBER.match(line):
        line = line[number.end() :]
    if line.startswith('"""'):
        return _Sign.COMMENT
    code = _STRING.sub('""', line) if '"' in line or "'" in line else line
    if ("%" in code or "#" in code or "/" in code) and (comment := _COMMENT.search(code)):
        code = code[: comment.start()].rstrip()
        if not code:
            return _Sign.COMMENT
    begins_as_code = _SYNTAX.match(code) or _SYNTAX_ANYWHERE.match(code)
    is_statement = (
        ";" in code[:-1] or code.startswith(("if ", "for ", "while ")) or (code[-1] == ";" and begins_as_code)
    )
    if ("=" in code or "≈" in code) and _RESULT.match(code) and not is_statement:
        return _Sign.WORKING
    # A sentence may name a routine.
    for_people = _FOR_PEOPLE.search(code)
    if begins_as_code or (not for_people and _SYNTAX_ANYWHERE.search(code)):
        return _Sign.SYNTAX
    if _KEYWORD.search(code):
        for_people = _FOR_PEOPLE.search(_KEYWORD.sub(";", code))
    if for_people:
        return _Sign.PROSE
    statements = [each.strip() for each in code.split(";")] if "[" not in code else [code.rstrip(";")]
    if all(_ASSIGNMENT.fullmatch(each) for each in statements if each):
        return _Sign.STATEMENT if code.endswith(";") else _Sign.POSSIBLE
    if _CONTROL.fullmatch(code):
        return _Sign.POSSIBLE
    return _Sign.OTHER if _PUNCTUATION.search(code) else _Sign.PROSE
