"""What each TeX command does that is more than a sign. A handler is given its name and its mark."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING

from auditor.document import UNREAD
from auditor.readers import stream, struck
from auditor.readers.tex import environments, siunitx, symbols
from auditor.readers.trace import MATHS, Trace, Writer

if TYPE_CHECKING:
    from auditor.readers.tex.converter import Converter

_WORD_FOLLOWS = re.compile(r"(?:\\(?:text|math)[a-z]*)?\{?[^\W_]")
_UNIT_FOLLOWS = re.compile(r"\s*(?=\\(?:text|mathrm)\{[a-z])")
_SCRIPT = re.compile(r"\s*[_^]")
_ROW_SPACE = re.compile(r"\*?(?: ?\[-?[\d.]+ ?[a-z]{2}\])?")
_LENGTH = re.compile(r"\s*=?\s*-?[\d.]+\s*[a-z]{2}")
_TRIMMED_RULE = re.compile(r"\([lr]*\)")
_DELIMITER = re.compile(r"\s*([.<>])")
_GRID_FOLLOWS = re.compile(r"\s*(\\\{|\\[A-Za-z]+|[^\\\s])\s*\\begin\b")
_SIGN_FOLLOWS = re.compile(" *[=≈×]")
_NEGATED = re.compile(r"\s*(?:[=<>]|\\[a-z]+)")
_SYSTEM_COMMA = re.compile(r",(?<!\\,)(?!\d)")
_ENCLOSERS = {"abs": "||", "norm": "‖‖", "pmod": "()", "enquote": '""', "ceil": "⌈⌉", "floor": "⌊⌋"}


def _word(tex: Converter, name: str, mark: int) -> None:
    """A letter or a function's name, set off from the letters beside it."""
    if name == "operatorname":
        tex.star()
        name = tex.operand().text
    word = symbols.LETTERS.get(name, name)
    if tex.in_text:
        tex.out.put(word, mark)
        return
    before = tex.out.characters[-1] if tex.out.characters else ""
    tex.out.put(" " + word if before.isalpha() and before != "Δ" else word, mark)
    if word in ("Δ", "Ø") or (word == "μ" and (tex.mode == "upright" or tex.peek(_UNIT_FOLLOWS))):
        tex.skip_space()
    elif tex.peek(_WORD_FOLLOWS):
        tex.out.put(" ", mark)


def _fraction(tex: Converter, name: str, mark: int) -> None:
    tex.out.fraction(tex.operand(), tex.operand(), mark | tex.in_text)


def _over(tex: Converter, name: str, mark: int) -> None:
    above, tex.out = tex.out.trace(), Writer()
    below = tex.convert(tex.until(len(tex.text), len(tex.text)))
    if name == "over":
        tex.out.fraction(stream.on_one_line(above), stream.on_one_line(below), mark)
    else:
        tex.out.put(UNREAD, mark)


def _root(tex: Converter, name: str, mark: int) -> None:
    index = stream.on_one_line(tex.convert(tex.option() or Trace()))
    tex.out.root(index, tex.operand(), mark)


def _accent(tex: Converter, name: str, mark: int) -> None:
    tex.out.accent(tex.operand(), symbols.ACCENTS[name], mark)


def _text_accent(tex: Converter, name: str, mark: int) -> None:
    letter = tex.operand("text").text
    bare = name if name in "^~" else ""
    tex.out.put(unicodedata.normalize("NFC", letter + symbols.TEXT_ACCENTS[name]) if letter else bare, mark)


def _text(tex: Converter, name: str, mark: int) -> None:
    text = tex.convert(tex.argument(), "text")
    if not tex.in_text:
        tex.out.add(text.sub(stream.BREAKS, " "))
    elif name == "textbf":
        tex.out.wrap(stream.BOLD, text, stream.BOLD, mark)
    else:
        tex.out.add(text)


def _upright(tex: Converter, name: str, mark: int) -> None:
    if name != "rm":
        tex.out.add(tex.convert(tex.argument(), "upright"))
    elif tex.mode == "maths":
        tex.mode = "upright"
        tex.skip_space()


def _transparent(tex: Converter, name: str, mark: int) -> None:
    tex.out.add(tex.convert(tex.argument(), "maths" if name == "ensuremath" else None))
    if name in symbols.DECORATIONS and tex.take(_SCRIPT):
        tex.operand()


def _struck(tex: Converter, name: str, mark: int) -> None:
    tex.option()
    content = tex.convert(tex.argument())
    if not tex.in_text or name.endswith("cancel"):
        tex.out.add(struck.through(content))


def _replaced(tex: Converter, name: str, mark: int) -> None:
    tex.option()
    tex.out.add(tex.convert(tex.argument()))
    tex.argument()


def _cancel_to(tex: Converter, name: str, mark: int) -> None:
    tex.out.add(tex.operand())
    tex.argument()


def _text_script(tex: Converter, name: str, mark: int) -> None:
    tex.out.wrap("^{" if name == "textsuperscript" else "_{", tex.operand("text"), "}", mark)


def _delimiter(tex: Converter, name: str, mark: int) -> None:
    if name in ("left", "mleft") and (fence := tex.take(_GRID_FOLLOWS)):
        environments.read(tex, mark, fence[1])
    elif found := tex.take(_DELIMITER):
        tex.out.put({".": "", "<": "⟨", ">": "⟩"}[found[1]], mark)


def _enclose(tex: Converter, name: str, mark: int) -> None:
    tex.star()
    tex.out.wrap(_ENCLOSERS[name][0], tex.operand(tex.mode), _ENCLOSERS[name][1], mark)


def _unreadable(tex: Converter, name: str, mark: int) -> None:
    tex.skip("m" if name == "substack" else "mm")
    tex.out.put(UNREAD, mark)


def _picture(tex: Converter, name: str, mark: int) -> None:
    tex.star()
    tex.skip("om")
    if tex.out.last in "=≈×" or tex.peek(_SIGN_FOLLOWS):
        tex.out.put(stream.LOST_PICTURE, mark)


def _negation(tex: Converter, name: str, mark: int) -> None:
    tex.take(_NEGATED)
    tex.out.put("≠", mark)


def _arrow(tex: Converter, name: str, mark: int) -> None:
    tex.skip("om")
    tex.out.put("→", mark)


def _gap(tex: Converter, name: str, mark: int) -> None:
    if name == "hspace":
        tex.star()
        width = tex.argument().text
    else:
        width = found[0] if (found := tex.take(_LENGTH)) else ""
    wide = re.search(r"(?<![-.\d])[1-9][\d.]*\s*(?:cm|em|in)|fill", width)
    tex.out.put("\t" if wide else " ", mark)


def _partial_rule(tex: Converter, name: str, mark: int) -> None:
    tex.option()
    tex.take(_TRIMMED_RULE)
    tex.argument()


def _line_break(tex: Converter, name: str, mark: int) -> None:
    tex.take(_ROW_SPACE)
    tex.out.put("\n", mark)


def _quantity(tex: Converter, name: str, mark: int) -> None:
    # The physics package has a \qty of its own, which only sizes the bracket after it.
    if not tex.text.startswith("(", tex.at):
        tex.out.add(tex.convert(siunitx.expand(name, tex, mark & ~MATHS), "maths"))


def _heading(tex: Converter, name: str, mark: int) -> None:
    tex.star()
    tex.option()
    tex.out.wrap("\n" + stream.heading(symbols.HEADINGS[name]), tex.operand("text"), "\n", mark)


def _own_line(tex: Converter, name: str, mark: int) -> None:
    tex.star()
    tex.skip("mo" if name == "captionof" else "o")
    tex.out.wrap("\n", tex.convert(tex.argument(), "text"), "\n", mark)


def _footnote(tex: Converter, name: str, mark: int) -> None:
    tex.option()
    tex.out.wrap("\t(", tex.operand("text"), ")\t", mark)


def _item(tex: Converter, name: str, mark: int) -> None:
    if (label := tex.option()) is not None:
        tex.out.wrap("\n", tex.convert(label), " ", mark)
    elif tex.item_count is None:
        tex.out.put("\n• ", mark)
    else:
        tex.item_count += 1
        tex.out.put(f"\n{tex.item_count}. ", mark)
    tex.skip_space()


def _system(tex: Converter, name: str, mark: int) -> None:
    tex.star()
    tex.option()
    equations = tex.argument().sub(_SYSTEM_COMMA, r"\\")
    tex.out.wrap("\n", tex.formula(equations), "\n", mark)


def _environment(tex: Converter, name: str, mark: int) -> None:
    if name == "begin":
        environments.read(tex, mark)
    else:
        tex.argument()


def _enter_maths(tex: Converter, name: str, mark: int) -> None:
    tex.enter_maths(name, mark)


HANDLERS: dict[str, Callable[[Converter, str, int], None]] = {
    name: handler
    for handler, names in (
        (_word, [*symbols.LETTERS, *symbols.FUNCTIONS, "operatorname"]),
        (_fraction, symbols.FRACTIONS),
        (_over, ["over", "choose", "atop"]),
        (_root, ["sqrt"]),
        (_accent, symbols.ACCENTS),
        (_text_accent, symbols.TEXT_ACCENTS),
        (_text, symbols.TEXT),
        (_upright, [*symbols.UPRIGHT, "rm"]),
        (_transparent, [*symbols.TRANSPARENT, *symbols.DECORATIONS, "ensuremath"]),
        (_struck, symbols.STRUCK),
        (_replaced, ["replaced"]),
        (_cancel_to, ["cancelto"]),
        (_text_script, ["textsuperscript", "textsubscript"]),
        (_delimiter, symbols.DELIMITER_SIZES),
        (_enclose, _ENCLOSERS),
        (_unreadable, ["binom", "dbinom", "tbinom", "substack"]),
        (_picture, ["includegraphics"]),
        (_negation, ["not"]),
        (_arrow, ["xrightarrow", "xRightarrow"]),
        (_gap, ["hspace", "hskip", "vskip", "kern", "mkern", "mskip"]),
        (_partial_rule, ["cmidrule"]),
        (_line_break, ["\\"]),
        (_enter_maths, ["(", "["]),
        (_quantity, siunitx.COMMANDS),
        (_heading, symbols.HEADINGS),
        (_own_line, ["caption", "captionof", "title", "author", "intertext", "shortintertext"]),
        (_footnote, ["footnote"]),
        (_item, ["item"]),
        (_system, ["systeme"]),
        (_environment, ["begin", "end"]),
    )
    for name in names
}
