r"""Which branch of \if … \else … \fi is printed, as far as the source alone tells."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from auditor.readers import stream
from auditor.readers.tex.scanner import Scanner
from auditor.readers.trace import Trace, join

# \iff is an arrow, \newif only names a switch, and the tests of packages take their branches as arguments.
_STRUCTURE = re.compile(r"\\(?:newif|let\s*\\[A-Za-z@]+\s*=?)\s*\\[A-Za-z@]+|\\(if[A-Za-z@]*+|else\b|fi\b)(\s*\{)?|\\.")
_LITERAL = re.compile(r"\\(?:newif|let\s*\\[A-Za-z@]+\s*=?)\s*\\[A-Za-z@]+|\\(iffalse\b|if(?= ?0(?!0)))|\\.")
_PRIMITIVE = re.compile(r"if(?!f$|thenelse|toggle|bool|blank|str|def(?!ined)|undef|cs(?!name))")
_BARE = ("if", "iffalse", "iftrue", "ifmmode")
_NAME = re.compile(r"\s*\\([A-Za-z@]+)")
_TWO_CHARACTERS = re.compile(r" ?(\w)(\w?)")
_COMPARISON = re.compile(r"\s*\{?(-?\d{1,9})\}?\s*([<=>])\s*\{?(-?\d{1,9})\}?\s?")
_COMPARE = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_TEST = re.compile(r"\s*(\\(?:not|NOT)\s*)?\\(?:boolean\{(\w+)\}|equal\{([^{}\\]*)\}\{([^{}\\]*)\})\s*")
_LONGEST_NAME = 40
_WORKING = re.compile(r"=[^\n]{0,200}\d")
_DECLARERS = ("newtoggle", "providetoggle", "newbool", "providebool", "newboolean", "provideboolean")
_SETTERS = {"toggletrue": True, "booltrue": True, "togglefalse": False, "boolfalse": False}
_SETTERS_WITH_A_VALUE = ("setboolean", "settoggle", "setbool")
_TESTS_WITH_ARGUMENTS = {"iftoggle": True, "ifbool": True, "nottoggle": False, "notbool": False}


def without_disabled(source: Trace) -> Trace:
    r"""Without what \iffalse and \if0 turn off. That may be an \input, or the end of the document."""
    pieces: list[Trace] = []
    scanner, done = Scanner(source), 0
    while found := _LITERAL.search(source.text, scanner.at):
        scanner.at = found.end()
        if found[1]:
            pieces += source[done : found.start()], _branches(scanner, {})[1]
            done = scanner.at
    return join([*pieces, source[done:]]) if pieces else source


@dataclass(slots=True)
class Conditionals:
    _switches: dict[str, bool] = field(default_factory=dict)

    def read(
        self, name: str, scanner: Scanner, expand: Callable[[Trace], Trace], defined: Callable[[str], bool]
    ) -> Trace | None:
        """What the command prints, with the scanner moved past it. None for a command that is no concern here."""
        if self._set(name, scanner):
            return Trace()
        if name in _TESTS_WITH_ARGUMENTS or name == "ifthenelse":
            truth = self._test(name, expand(scanner.argument()).text)
            branches = scanner.argument(), scanner.argument()
        elif _is_conditional(name, scanner.text[scanner.at : scanner.at + 1] == "{", self._switches):
            truth = self._truth(name, scanner, expand, defined)
            branches = _branches(scanner, self._switches)
        else:
            return None
        if truth is not None:
            return expand(branches[not truth])
        if scanner.at == len(scanner.text) and not scanner.text.endswith(("\\fi", "}")):
            # Nothing closed it, so it was some other command.
            return expand(join(branches))
        # Either branch may be the one that is never seen.
        both = expand(join(branches, " "))
        return Trace.at(stream.LOST_COMMAND, both.marks[0]) if _WORKING.search(both.text) else both

    def _set(self, name: str, scanner: Scanner) -> bool:
        if name == "newif":
            self._switches[scanner.argument().text.removeprefix("\\if")] = False
        elif name in _DECLARERS or name in _SETTERS:
            self._switches[scanner.argument().text] = _SETTERS.get(name, False)
        elif name in _SETTERS_WITH_A_VALUE:
            switch = scanner.argument().text
            self._switches[switch] = scanner.argument().text.strip().lower() == "true"
        elif self._switches and (setting := re.fullmatch("(.+)(true|false)", name)) and setting[1] in self._switches:
            self._switches[setting[1]] = setting[2] == "true"
        else:
            return False
        return True

    def _test(self, name: str, test: str) -> bool | None:
        if name in _TESTS_WITH_ARGUMENTS:
            return self._switches[test] == _TESTS_WITH_ARGUMENTS[name] if test in self._switches else None
        if found := _COMPARISON.fullmatch(test):
            return _compared(found)
        if not (found := _TEST.fullmatch(test)):
            return None
        known = {"true": True, "false": False, **self._switches}
        truth = known.get(found[2]) if found[2] else found[3] == found[4]
        return None if truth is None else truth != bool(found[1])

    def _truth(
        self, name: str, scanner: Scanner, expand: Callable[[Trace], Trace], defined: Callable[[str], bool]
    ) -> bool | None:
        if name in ("iftrue", "iffalse", "ifmmode"):
            return name != "iffalse"
        if name == "if" and (found := scanner.take(_TWO_CHARACTERS)):
            return found[1] == found[2]
        if name == "ifdefined" and (found := scanner.take(_NAME)):
            return defined(found[1])
        if name == "ifx" and (first := scanner.take(_NAME)) and (second := scanner.take(_NAME)):
            return not defined(first[1]) if second[1].endswith("undefined") else None
        if name == "ifnum":
            macro = scanner.take(_NAME)
            left = expand(scanner.source.group(macro)).text if macro else ""
            if found := _COMPARISON.match(left + scanner.text[scanner.at : scanner.at + 40]):
                scanner.at += found.end() - len(left)
                return _compared(found)
        return self._switches.get(name[2:])


def _compared(comparison: re.Match[str]) -> bool:
    return bool(_COMPARE[comparison[2]](int(comparison[1]), int(comparison[3])))


def _is_conditional(name: str, takes_group: bool, switches: dict[str, bool]) -> bool:
    return bool(_PRIMITIVE.match(name)) and (not takes_group or name in _BARE or name[2:] in switches)


def _branches(scanner: Scanner, switches: dict[str, bool]) -> tuple[Trace, Trace]:
    r"""Up to the \fi that belongs to the conditional just passed. One that is never closed takes all the rest."""
    depth, first = 0, None
    end = max(scanner.text.rfind("\\fi"), scanner.text.rfind("\\else"))
    for found in _STRUCTURE.finditer(scanner.text, scanner.at, end + _LONGEST_NAME):
        name = found[1] or ""
        if name == "else" and not depth and first is None:
            first = scanner.until(found.start(), found.end(1))
        elif name == "fi" and not depth:
            last = scanner.until(found.start(), found.end(1))
            break
        depth += _is_conditional(name, bool(found[2]), switches) - (name == "fi")
    else:
        last = scanner.until(len(scanner.text), len(scanner.text))
    return (last, Trace()) if first is None else (first, last)
