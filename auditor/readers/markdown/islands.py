"""The parts of a Markdown file that its markup does not reach: maths, code, escapes and comments."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import compress

from auditor.document import UNREAD, Comment
from auditor.readers import listings, stream
from auditor.readers.layout.blocks import typed_block
from auditor.readers.markdown import markup
from auditor.readers.tex import colours, converter, environments, spacing
from auditor.readers.tex.macros import Macros
from auditor.readers.trace import Rare, Trace, join, line_of

ISLAND = "\ufffc"

_ISLAND = re.compile(ISLAND)
_SAME_PARAGRAPH = r"\n(?![ \t]*\n)"
_OPENER = re.compile(r"<!--|<(?:head|style|script|pre)\b|<math\b|```|~~~|`|\$\$?|\\(?:[A-Za-z]+|.)", re.DOTALL)
_COMMENT = re.compile(r"<!--((?:(?!<!--|-->).)*+)-->", re.DOTALL)
_MATHML = re.compile(r"<math\b(?:(?!</?math\b).)*+</math>", re.DOTALL)
# What a PDF converter leaves in place of a formula that it gave up on.
_UNCONVERTED = "formula-not-decoded"
_HIDDEN = re.compile(r"<(head|style|script)\b(?:(?!</?\1\b).)*+</\1>", re.DOTALL)
_FENCE = re.compile(r"(```+|~~~+)[ \t]*\{?\.?([\w+-]*)[^\n`]*\n((?:(?![ \t>]*(?:```|~~~))[^\n]*\n)*+)[ \t>]*[`~]*")
_PREFORMATTED = re.compile(r"<pre\b[^<>]*>((?:(?!</?pre\b).)*+)</pre>", re.DOTALL)
_OWN_BLOCK = Rare(
    rf"^[ \t>]*{_FENCE.pattern}|(?s:{_PREFORMATTED.pattern}|{_COMMENT.pattern})",
    re.MULTILINE,
    signs=["```", "~~~", "<pre", "<!--"],
)
_FILLED_LINE = re.compile(".+")
_LANGUAGE_CLASS = re.compile(r"""(?:language-|lang=["'])([\w+#]+)""")
_TAG = re.compile(r"</?(?:code|span|b|i|font)\b[^<>]*>")
_QUOTE_MARK = re.compile(r"^ {0,3}> ?", re.MULTILINE)
_CODE = re.compile(r"`([^`\n]+)`")
_DISPLAY = re.compile(r"\$\$((?:\\.|[^$]|\$(?!\$))++)\$\$", re.DOTALL)
_INLINE = re.compile(rf"\$`?((?:\\text\{{[^{{}}\n]*\}}|\\.|[^$`\n]|{_SAME_PARAGRAPH})++)`?\$")
_MATHS = {
    "$": _INLINE,
    "$$": _DISPLAY,
    "\\(": re.compile(rf"\\\(((?:\\[^()]|[^\\\n]|{_SAME_PARAGRAPH})*+)\\\)"),
    "\\[": re.compile(r"\\\[((?:\\[^\[\]]|[^\\])*+)\\\]"),
    "<math": re.compile(r"<math\b[^<>]*>((?:[^<]|<(?![/a-z]))*+)</math>"),
}
_ENVIRONMENT = re.compile(r"\\begin\{([A-Za-z]+\*?)\}")
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_MATHS_SIGN = re.compile(r"[\\=^_<>≈≤≥]")
_PROSE = re.compile(r"(?<![\\{])\b[^\W\d_]{3,} [^\W\d_]{2,} [^\W\d_]{3,}\b")
_TEXT_GROUP = re.compile(r"\{[^{}]*\}")
_SHORT_FORMULA = re.compile(r" *[^\s,]{1,12} *")
_TEX_COMMENT = re.compile(r"%(?<![\\\d]%)(?<!\d %)[^\n]*+(?=\n)")
_QUOTE_MARKS = re.compile(r"\n(?:[ \t]*>)+")
_ESCAPED = "\\`*{}[]()#+-.!|$%&<>~=\"'"
_INFIX = ("over", "atop", "choose")
_UNPRINTED_CODE = ("mermaid", "tikz", "dot", "plantuml")


@dataclass(slots=True)
class Islands:
    """Lifts them out before the markup is parsed, and puts them back, converted, after."""

    source: Trace
    comments: list[Comment] = field(default_factory=list)
    _converted: dict[int, Trace] = field(default_factory=dict)
    _macros: Macros = field(default_factory=Macros)
    _last_ends: dict[str, int] = field(default_factory=dict)

    def lift(self) -> Trace:
        """The source with one ISLAND character in place of each."""
        source, pieces, done, at = self.source, [], 0, 0
        while opener := _OPENER.search(source.text, at):
            start, at = opener.span()
            if island := self._read(opener[0], start):
                pieces.append(source[done:start])
                converted, done = island
                at = done
                if converted.text in ("", "_", "\n"):
                    pieces.append(converted)
                else:
                    self._converted[source.marks[start]] = converted
                    pieces.append(Trace.at(ISLAND, source.marks[start]))
        return join([*pieces, source[done:]])

    def lift_with_listings(self) -> Trace:
        self.source = self._without_listings()
        return self.lift()

    def restore(self, text: Trace) -> Trace:
        return text.sub(_ISLAND, lambda found: [self._converted.get(text.marks[found.start()], Trace())])

    def _read(self, opener: str, start: int) -> tuple[Trace, int] | None:
        text = self.source.text
        if opener in _MATHS:
            return self._maths(opener, start)
        if opener[0] == "\\":
            return self._backslash(opener[1:], start)
        if opener == "<!--":
            if found := _COMMENT.match(text, start):
                if found[1].strip() == _UNCONVERTED:
                    return Trace.at(stream.LOST_FORMULA, self.source.marks[start]), found.end()
                self.comments.append(Comment(found[1].strip(), line_of(self.source.marks[start])))
        elif opener == "<pre":
            return self._preformatted(start)
        elif opener[0] == "<":
            found = _HIDDEN.match(text, start)
        else:
            return self._code(opener, start)
        return (Trace(), found.end()) if found else None

    def _code(self, opener: str, start: int) -> tuple[Trace, int] | None:
        if opener == "`":
            found = _CODE.match(self.source.text, start)
            return (stream.round_braces(self.source.group(found, 1)), found.end()) if found else None
        found = _FENCE.match(self.source.text, start) if self._begins_line(start) else None
        if not found:
            return None
        code = Trace() if found[2] in _UNPRINTED_CODE else self.source.group(found, 3)
        is_maths = found[2] in ("math", "latex", "tex")
        if is_maths:
            return self._formula(code), found.end()
        quoted = self.source.text[max(0, start - 2) : start].strip() == ">"
        return typed_block(code.sub(_QUOTE_MARK, "") if quoted else code, found[2]) if code else code, found.end()

    def _preformatted(self, start: int) -> tuple[Trace, int] | None:
        found = _PREFORMATTED.match(self.source.text, start)
        if not found or "<su" in found[1]:
            return None
        language = _LANGUAGE_CLASS.search(found[0][:200])
        typed = markup.unescaped(self.source.group(found, 1).sub(_TAG, ""))
        return typed_block(typed, language[1] if language else ""), found.end()

    def _mathml(self, found: re.Match[str]) -> Trace:
        from auditor.readers.equations.mathml import written

        mark = self.source.marks[found.start()]
        return written(found[0], mark) or Trace.at(stream.LOST_FORMULA, mark)

    def _without_listings(self) -> Trace:
        """A program that is indented or merely pasted is lifted first: its `*`, `#` and `$` are no markup."""
        texts = self.source.sub(_OWN_BLOCK, lambda block: [_FILLED_LINE.sub(UNREAD, block[0])]).text.split("\n")
        listed = listings.find(texts, [text.startswith(("    ", "\t")) for text in texts])
        if not any(listed):
            return self.source
        lines = self.source.split("\n")
        for at in compress(range(len(lines)), listed):
            mark = lines[at].marks[0]
            self._converted[mark], lines[at] = Trace.at("\n", mark) + stream.code(lines[at]), Trace.at(ISLAND, mark)
        return join(lines, "\n")

    def _begins_line(self, start: int) -> bool:
        before = self.source.text[max(0, start - 40) : start]
        return not before.rpartition("\n")[2].strip(" \t>")

    def _maths(self, opener: str, start: int) -> tuple[Trace, int] | None:
        text = self.source.text
        found = _MATHS[opener].match(text, start)
        if not found and (mathml := _MATHML.match(text, start)):
            return self._mathml(mathml), mathml.end()
        if not found or not _is_formula(opener, found):
            return self._backslash(opener[1], start) if opener[0] == "\\" else None
        body = self.source.group(found, 1)
        if "\n" in body.text and text[max(0, start - 2) : start].strip() == ">":
            body = body.sub(_QUOTE_MARKS, "\n")
        formula = self._formula(body)
        if opener == "$$" and text[found.end() : found.end() + 8].lstrip(" ").startswith("$$"):
            formula += Trace.at("\n", self.source.marks[start])
        return formula, found.end()

    def _formula(self, body: Trace) -> Trace:
        if last_line := body.text.rfind("\n") + 1:
            body = body[:last_line].sub(_TEX_COMMENT, "") + body[last_line:]
        return converter.convert_maths(colours.without_white(self._macros.expand(spacing.close_up(body))))

    def _backslash(self, name: str, start: int) -> tuple[Trace, int] | None:
        if name in ("_", "\n"):
            return self.source[start + 1 : start + 2], start + 2
        if name in _ESCAPED and len(name) == 1:
            return stream.round_braces(self.source[start + 1 : start + 2]), start + 2
        if name == "begin":
            found = _ENVIRONMENT.match(self.source.text, start)
            if not found or not environments.is_known(found[1]) or self._last_end(found[1]) < start:
                return None
        elif name in _INFIX or not converter.is_known(name) or (len(name) == 1 and name not in ",;! "):
            return None
        return converter.convert_command(self.source, start)

    def _last_end(self, name: str) -> int:
        if name not in self._last_ends:
            self._last_ends[name] = self.source.text.rfind(f"\\end{{{name}}}")
        return self._last_ends[name]


def _is_formula(opener: str, found: re.Match[str]) -> bool:
    """Whether these delimiters hold maths, and are not prices, escaped brackets or the halves of two formulas."""
    body = found[1]
    if opener in ("$$", "\\["):
        if _BLANK_LINE.search(body) and _reads_as_prose(body):
            return False
        return opener == "$$" or "\n" in body or bool(_MATHS_SIGN.search(body))
    if opener != "$":
        return True
    tight = not body[0].isspace() and not body[-1].isspace()
    if found.string[found.end() : found.end() + 1].isdigit():
        return tight and (body[0] == "\\" or not (body[0].isdigit() or " " in body))
    if tight and "\n" not in body:
        return True
    if _reads_as_prose(body) and "\\" not in body:
        return False
    return bool(_MATHS_SIGN.search(body)) or (body[0] == body[-1] and bool(_SHORT_FORMULA.fullmatch(body)))


def _reads_as_prose(body: str) -> bool:
    return bool(_PROSE.search(_TEXT_GROUP.sub("", body))) or not body.strip() or "\n#" in body
