"""The author's own commands: \\newcommand, \\def and their kin, expanded where they are used."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from auditor import limits
from auditor.messages import UserError, message
from auditor.readers import stream
from auditor.readers.tex.conditionals import Conditionals
from auditor.readers.tex.scanner import Scanner
from auditor.readers.trace import Trace, join
from auditor.records import frozen

_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_PARAMETER = re.compile(r"(?<![\\#])#([1-9])")
_PARAMETERS = re.compile(r"(?:#\d)*\s*(?=\{)")
_EQUALS = re.compile(r"\s*=?")
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$")
_NEW_COMMAND = ("newcommand", "renewcommand", "providecommand", "DeclareRobustCommand")
_COMPUTERS = ("FPeval", "FPround", "FPtrunc", "pgfmathsetmacro")
_DEFINERS = {*_NEW_COMMAND, *_COMPUTERS, "def", "gdef", "edef", "let", "DeclareMathOperator", "DeclareSIUnit"}
_DEFINERS |= {"newenvironment", "renewenvironment", "newcolumntype", "FPset", "DeclarePairedDelimiter"}
_DEFINERS |= {"NewDocumentCommand", "RenewDocumentCommand", "DeclareDocumentCommand"}
# Authors restyle these, but they still mean what they meant.
_STRUCTURAL = frozenset(["section", "subsection", "subsubsection", "chapter", "paragraph", "item", "vec", "frac"])
_MAX_EXPANSIONS = 100_000


@frozen()
class Macro:
    body: str
    count: int = 0
    default: str | None = None
    """Of the first argument, which it makes optional."""
    starred: bool = False
    """Whether a star may follow its name."""


@dataclass(slots=True)
class Macros:
    _defined: dict[str, Macro] = field(default_factory=dict)
    _conditionals: Conditionals = field(default_factory=Conditionals)
    _expansions: int = 0
    _written: int = 0

    def expand(self, source: Trace, depth: int = 0) -> Trace:
        """Take in the definitions, and replace each use. A body stands at the place of its use."""
        if "\\" not in source.text:
            return source

        def within(part: Trace) -> Trace:
            return self.expand(part, self._deeper(depth))

        scanner, pieces, done = Scanner(source), [], 0
        while found := _COMMAND.search(source.text, scanner.at):
            name, scanner.at = found[1], found.end()
            if name in _DEFINERS:
                pieces.append(source[done : found.start()])
                self._define(name, scanner)
            elif name in self._defined:
                pieces.append(source[done : found.start()])
                pieces.append(self._use(name, scanner, source.marks[found.start()], depth))
            elif (printed := self._conditionals.read(name, scanner, within, self._defined.__contains__)) is not None:
                pieces += source[done : found.start()], printed
            else:
                continue
            done = scanner.at
        return join([*pieces, source[done:]]) if pieces else source

    def _define(self, definer: str, scanner: Scanner) -> None:
        scanner.star()
        scanner.option()
        name = scanner.argument().text.strip().lstrip("\\")
        macro = _definition(definer, scanner)
        if definer == "let" and macro:
            macro = self._defined.get(macro.body[1:], macro)
        if macro and name not in _STRUCTURAL and not (definer == "providecommand" and name in self._defined):
            self._defined[name] = macro

    def _use(self, name: str, scanner: Scanner, mark: int, depth: int) -> Trace:
        macro, arguments = self._defined[name], []
        if macro.starred:
            scanner.star()
        if macro.default is not None:
            given = scanner.option()
            arguments.append(Trace.at(macro.default, mark) if given is None else given)
        arguments += [scanner.argument() for _ in range(macro.count - len(arguments))]
        arguments = [self.expand(argument, self._deeper(depth)) for argument in arguments]
        self._expansions += 1
        self._written += len(macro.body) + macro.body.count("#") * max(map(len, arguments), default=0)
        if self._expansions > _MAX_EXPANSIONS or self._written > limits.MAX_TEXT_LENGTH:
            raise UserError(message("reading.endless_macro", name=name[:40]))
        body = Trace.at(macro.body, mark).sub(_PARAMETER, lambda found: arguments[int(found[1]) - 1 :][:1])
        # Within its own body the name has the meaning that it had before, as after \let\old\name.
        del self._defined[name]
        body = self.expand(body, self._deeper(depth))
        self._defined.setdefault(name, macro)
        if not macro.count and not macro.body.startswith("\\"):
            return Trace.at("{", mark) + body + Trace.at("}", mark)
        runs_on = _ENDS_IN_COMMAND.search(body.text[-40:]) and scanner.text[scanner.at : scanner.at + 1].isalpha()
        return body + Trace.at(" ", mark) if runs_on else body

    @staticmethod
    def _deeper(depth: int) -> int:
        stream.check_nesting(depth + 1)
        return depth + 1


def _definition(definer: str, scanner: Scanner) -> Macro | None:
    if definer in _NEW_COMMAND:
        count, default = scanner.option(), scanner.option()
        digit = count.text.strip() if count else "0"
        parameters = int(digit) if len(digit) == 1 and digit in "0123456789" else 0
        return Macro(scanner.argument().text, parameters, None if default is None else default.text)
    if definer.endswith("def"):
        found = scanner.take(_PARAMETERS)
        return Macro(scanner.argument().text, min(found[0].count("#"), 9)) if found else None
    if definer.endswith("DocumentCommand"):
        signature, body = "".join(scanner.argument().text.split()), scanner.argument().text
        return Macro(stream.LOST_COMMAND) if signature.strip("m") else Macro(body, min(len(signature), 9))
    if definer == "DeclarePairedDelimiter":
        return Macro(f"{scanner.argument().text}{{#1}}{scanner.argument().text}{{}}", 1, starred=True)
    if definer == "let":
        scanner.take(_EQUALS)
    elif definer == "DeclareMathOperator":
        return Macro(rf"\operatorname{{{scanner.argument().text}}}")
    elif definer.endswith(("environment", "columntype")):
        scanner.skip("oom" if definer == "newcolumntype" else "oomm")
        return None
    elif definer in _COMPUTERS:
        # TeX computes these. The source does not hold the number that is printed.
        scanner.skip("mm" if definer in ("FPround", "FPtrunc") else "m")
        return Macro(stream.LOST_COMMAND)
    return Macro(scanner.argument().text)
