"""The inline markup of Markdown and HTML: emphasis, links, pictures, tags and entities."""

from __future__ import annotations

import re

from auditor.readers import stream
from auditor.readers.characters import normalise
from auditor.readers.trace import Pieces, Rare, Trace

_TARGET = r"\((?:[^()\n]|\([^()\n]*\))*+\)"
_PICTURE = Rare(
    rf"!\[\[[^\[\]\n]*\]\]|!\[[^\[\]]*\](?:{_TARGET}|\[[^\[\]\n]*\])(?:\{{[^{{}}]*\}})?|<img\b[^<>]*>",
    signs=["![", "<img"],
)
_UNPRINTED = Rare(
    r"\[\^[\w-]+\]:?|\{[#.][A-Za-z][^{}\n]*\}|^ *:{3,} *[\w-]*(?= *(?:\{|$))",
    re.MULTILINE,
    signs=["[^", "{#", "{.", ":::"],
)
_LINK_DEFINITION = Rare(r"^ {0,3}\[[^\[\]\n]+\]: *<?(?:https?:|data:|[.#/])\S*.*", re.MULTILINE, signs=["]:"])
# `[2](3 + 4)` is a product, so the target must look like an address.
_LINK = Rare(
    r"(?<!!)\[([^\[\]\n]*)\]\((?:[a-z]+:|[#/]|\.\.?/|[\w%/-]+\.[a-z]{2,4}\b)[^()\n]*(?:\([^()\n]*\)[^()\n]*)?\)",
    signs=["]("],
)
_ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s<>"']+))*+\s*/?>"""
_INLINE_TAGS = "a|b|i|u|em|strong|span|font|mark|small|big|code|var|ins|sub|sup|abbr|cite|tt|kbd|math|col|colgroup"
_BLOCK_TAGS = "p|div|br|hr|li|ul|ol|h[1-6]|center|blockquote|pre|figure|figcaption|caption|details|summary|section"
_TABLE_TAGS = "table|thead|tbody|tfoot|tr|td|th|html|body|article|main|header|footer|dl|dt|dd"
_TAG = re.compile(rf"<(/?)(?:({_INLINE_TAGS})|({_BLOCK_TAGS}|{_TABLE_TAGS})){_ATTRIBUTES}", re.IGNORECASE)
_SCRIPT = Rare(r" ?<su([bp])>([^<>\n]*(?:</?[bi]>[^<>\n]*)*)</su[bp]>", re.IGNORECASE, signs=["</"])
_TABLE_ROW = re.compile(r"<tr\b[^<>]*>((?:(?!</?tr\b).)*+)(?:</tr>)?", re.IGNORECASE | re.DOTALL)
_TABLE_CELL = re.compile(r"<t[dh]\b([^<>]*)>((?:(?!</?t[dh]\b).)*+)", re.IGNORECASE | re.DOTALL)
_SPAN = re.compile(r"""(col|row)span\s*=\s*["']?(\d\d?)""", re.IGNORECASE)
_ENTITY = Rare(r"&(?:[A-Za-z][A-Za-z\d]{1,30}|#\d{1,7}|#[xX][\dA-Fa-f]{1,6});", signs="&")
_PANDOC_SCRIPT = Rare(r"\^([^\s^{}()=]{1,12})\^(?![-\w({])|~(?<=[^\W\d]~)([\w,.]{1,12})~(?!\d)", signs="^~")
_STRUCK = Rare(r"~~[^~\n]+~~|<(del|s|strike)>[^<>]*</\1>", signs=["~~", "</del>", "</s>", "</strike>"])
_UNSEEN = Rare(
    r"<(span|div|p|font|section)\b[^<>]{0,300}?(?:\shidden\b|display: ?none|visibility: ?hidden|font-size: ?0(?![.\d])"
    r"""|(?P<white>(?<![-\w])color(?:: ?|=["']?)(?:white|#fff(?:fff)?)\b))[^<>]*>"""
    r"(?P<content>(?:(?!</?\1\b).|<\1\b(?:(?!</?\1\b).)*+</\1>)*+)</\1>",
    re.IGNORECASE | re.DOTALL,
    signs=["</"],
)
_NEARBY = 200
_NEXT_LINE = r"\n(?![ \t]*+(?:\n|[-*+] ))"
# A marker hugs its text and has no operand on its other side, which is what tells it from `2*3*4` and `a * b`.
_STRONG = Rare(
    rf"(\*\*|__)(?<![\w)\]]..)(?=[^\s_])((?:(?!\1)[^\n]|{_NEXT_LINE}){{1,2000}}+\*?)(?<=\S)\1(?![\d(]|(?<=_)\w)",
    signs=["**", "__"],
)
_EMPHASIS = Rare(
    r"\*(?:(?<![\w)\]}*\ufffc].)|(?=[:;,.]\*))(?=[^\s*])([^*\n]{1,2000}+)(?<=\S)\*(?![^\W_]|[(*\ufffc])"
    r"|_(?<![\w)\]}*'’′\ufffc].)(?=[^\s_{])((?:[^_\n]|_(?=[^\W_])(?<=\w_)){1,2000}+)(?<=\S)_(?![\w{])",
    signs="*_",
)
_SLANTED_DOT = Rare(r"\*?([·×])(?:(?<=\*.)\*?|\*)(?=[^\W\d_])", signs=["*·", "*×", "·*", "×*"])
_LINE_END = re.compile("\n")
LINE_BREAK = "\x10"
"""A <br>: the end of a line, unless it is in a table cell."""


def strip(prose: Trace) -> Trace:
    """The text as it is displayed."""
    prose = prose.sub(_LINK_DEFINITION, "").sub(_PICTURE, _picture).sub(_LINK, lambda found: (1,))
    if "<" in prose.text:
        prose = _strip_html(prose.sub(_STRUCK, "").sub(_UNSEEN, _unseen))
    prose = _embolden(prose.sub(_UNPRINTED, "").sub(stream.ADDRESS, "").sub(_STRUCK, ""))
    prose = prose.sub(_SLANTED_DOT, lambda found: (1,)).sub(_EMPHASIS, lambda found: (1 if found[1] else 2,))
    prose = prose.sub(_PANDOC_SCRIPT, lambda found: ("^{", 1, "}") if found[1] else ("_{", 2, "}"))
    return unescaped(prose)


def unescaped(text: Trace) -> Trace:
    return text.sub(_ENTITY, _entity)


def _entity(found: re.Match[str]) -> Pieces:
    import html

    return [normalise(html.unescape(found[0]))]


def _unseen(found: re.Match[str]) -> Pieces | None:
    """White words are left alone: they head a table or a box whose colour may be set anywhere."""
    line = found.string[max(0, found.start() - _NEARBY) : found.start()].rpartition("\n")[2] + found["content"]
    shown = _TAG.sub("", line + found.string[found.end() : found.end() + _NEARBY].partition("\n")[0])
    is_working = "=" in shown and bool(re.search(r"\d|\ufffc", _TAG.sub("", found["content"])))
    if found["white"] and (not is_working or "background" in line + found[0]):
        return None
    return stream.HIDDEN * (is_working or "\ufffc" in found["content"])


def _picture(found: re.Match[str]) -> Pieces:
    return stream.LOST_PICTURE if stream.is_operand(found) else ""


def _embolden(prose: Trace) -> Trace:
    def bold(found: re.Match[str]) -> Pieces:
        return stream.BOLD, prose.group(found, 2).sub(_LINE_END, f"{stream.BOLD}\n{stream.BOLD}"), stream.BOLD

    return prose.sub(_STRONG, bold)


def _strip_html(prose: Trace) -> Trace:
    scripted = prose.sub(_SCRIPT, lambda found: ("^{" if found[1] in "pP" else "_{", 2, "}"))
    covered: dict[int, int] = {}  # For how many more rows a column lies under a cell from above.

    def table_row(row: re.Match[str]) -> Pieces:
        inside, taken = scripted.group(row, 1), set(covered)
        for column in taken:
            covered[column] -= 1
            if not covered[column]:
                del covered[column]
        cells: list[Trace] = []
        for found in _TABLE_CELL.finditer(inside.text):
            while len(cells) in taken:
                cells.append(Trace())
            spans = {way.lower(): int(count) for way, count in _SPAN.findall(found[1])}
            first = len(cells)
            cells.append(inside.group(found, 2).sub(_TAG, lambda tag: "" if tag[2] else " "))
            cells += [Trace()] * (spans.get("col", 1) - 1)
            if spans.get("row", 1) > 1:
                covered.update(dict.fromkeys(range(first, len(cells)), spans["row"] - 1))
        return "\n", stream.row(cells), "\n"

    return scripted.sub(_TABLE_ROW, table_row).sub(_TAG, _tag)


def _tag(found: re.Match[str]) -> Pieces:
    name = (found[2] or found[3]).lower()
    if found[2]:
        return stream.BOLD if name in ("b", "strong") else ""
    if found[1]:
        return LINE_BREAK
    if name[1:].isdigit():
        return LINE_BREAK + stream.heading(int(name[1]))
    return LINE_BREAK + ("• " if name == "li" else "")
