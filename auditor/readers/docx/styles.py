"""How a run or a paragraph is set, from its own properties and the styles behind them."""

from __future__ import annotations

import re
from dataclasses import replace

from auditor import limits
from auditor.readers.ooxml import Element, W, is_on, value, whole_number
from auditor.records import frozen

# Word stores the names of its built-in styles in English, whatever language it shows.
_HEADING_NAME = re.compile(r"heading ?([1-9])$")
_CONTENTS_NAME = re.compile(r"toc ?[1-9]$|table of figures$")
_CODE_NAME = re.compile(r"code|preformatted|listing|verbatim|program|macro text")
_MEASURE = re.compile(r"(-?\d{1,6}(?:\.\d{1,9})?)(pt|mm|cm|in|pc|pi)")
_HALF_POINTS = {"pt": 2, "mm": 5.67, "cm": 56.7, "in": 144, "pc": 24, "pi": 24}
_USUAL_SIZE = 20
_SMALLEST_SEEN = 5
_WHITE = re.compile("(?:F[A-F]){3}|white", re.IGNORECASE)
_BODY_LEVEL = 9
_SCRIPTS = {"superscript": "^", "subscript": "_"}
_SWITCHES = {W + "b": "bold", W + "u": "underlined", W + "vanish": "hidden"}
_SWITCHES |= {W + "strike": "struck", W + "dstrike": "struck"}


def is_shading(setting: Element) -> bool:
    """Of a `shd` or a `highlight`: whether it puts any colour behind the text."""
    colours = (setting.get(W + "fill", ""), setting.get(W + "val", ""))
    return any(each not in ("", "auto", "clear", "nil", "none") and not _WHITE.fullmatch(each) for each in colours)


def _half_points(measure: str) -> int:
    """A Strict document may give a length with its unit."""
    found = _MEASURE.fullmatch(measure)
    return round(float(found[1]) * _HALF_POINTS[found[2]]) if found else whole_number(measure)


@frozen()
class Look:
    """Of a run."""

    bold: bool = False
    underlined: bool = False
    hidden: bool = False
    struck: bool = False
    script: str = ""
    """`^`, `_` or nothing."""
    font: str = ""
    size: int = _USUAL_SIZE
    raised: int = 0
    """In half points, like the size."""
    white: bool = False
    shaded: bool = False

    @property
    def is_unseen(self) -> bool:
        return self.hidden or (self.white and not self.shaded) or 0 < self.size < _SMALLEST_SEEN

    def under(self, properties: Element | None) -> Look:
        changes: dict[str, bool | str | int] = {}
        for setting in () if properties is None else properties:
            tag, given = setting.tag, setting.get(W + "val", "")
            if tag in _SWITCHES:
                changes[_SWITCHES[tag]] = is_on(given) or changes.get(_SWITCHES[tag], False)
            elif tag == W + "vertAlign":
                changes["script"] = _SCRIPTS.get(given, "")
            elif tag == W + "rFonts":
                changes["font"] = setting.get(W + "ascii", self.font).lower()
            elif tag in (W + "sz", W + "position"):
                changes["size" if tag == W + "sz" else "raised"] = _half_points(given)
            elif tag == W + "color":
                changes["white"] = bool(_WHITE.fullmatch(given))
            elif tag in (W + "shd", W + "highlight") and is_shading(setting):
                changes["shaded"] = True
        return replace(self, **changes) if changes else self  # type: ignore[arg-type]


@frozen()
class Setting:
    """Of a paragraph."""

    look: Look
    level: int = 0
    """As a heading, from 1."""
    in_contents: bool = False
    for_code: bool = False
    list_id: str = ""
    list_level: int = 0

    def under(self, properties: Element | None) -> Setting:
        if properties is None:
            return self
        outline, listed = value(properties, W + "outlineLvl"), properties.find(W + "numPr")
        depth = self.level - 1 if outline is None else whole_number(outline, _BODY_LEVEL)
        list_id = value(listed, W + "numId") or self.list_id
        list_level = whole_number(value(listed, W + "ilvl"), self.list_level)
        look = (
            replace(self.look, shaded=True) if any(map(is_shading, properties.iterchildren(W + "shd"))) else self.look
        )
        level = depth + 1 if 0 <= depth < _BODY_LEVEL else 0
        return Setting(look, level, self.in_contents, self.for_code, list_id, list_level)


class Styles:
    def __init__(self, part: Element) -> None:
        self._styles = {style.get(W + "styleId", ""): style for style in part.iterchildren(W + "style")}
        self._plain = Look().under(part.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        self._settings: dict[str, Setting] = {}

    def of_paragraph(self, properties: Element | None) -> Setting:
        name = value(properties, W + "pStyle") or "Normal"
        if name not in self._settings:
            self._settings[name] = self._setting(name)
        return self._settings[name].under(properties)

    def of_run(self, properties: Element | None, look: Look) -> Look:
        for style in self._ancestry(value(properties, W + "rStyle")):
            look = look.under(style.find(W + "rPr"))
        return look.under(properties)

    def is_on_colour(self, paragraph: Element) -> bool:
        """Whether white letters in it may stand on something that is not white."""
        for outer in paragraph.iterancestors(W + "tc", W + "tbl", W + "txbxContent", W + "document"):
            if outer.tag == W + "txbxContent" or outer.find(W + "background") is not None:
                return True
            for properties in outer.iterchildren(W + "tcPr", W + "tblPr"):
                name = value(properties, W + "tblStyle")
                if name and name not in self._styles:
                    return True
                sources = (properties, *self._ancestry(name))
                if any(is_shading(shading) for source in sources for shading in source.iter(W + "shd")):
                    return True
        return False

    def _setting(self, name: str) -> Setting:
        setting = Setting(self._plain)
        for style in self._ancestry(name):
            title = (value(style, W + "name") or "").lower()
            heading = _HEADING_NAME.match(title)
            setting = replace(
                setting,
                look=setting.look.under(style.find(W + "rPr")),
                level=int(heading[1]) if heading else setting.level,
                in_contents=bool(_CONTENTS_NAME.match(title)),
                for_code=bool(_CODE_NAME.search(title)),
            ).under(style.find(W + "pPr"))
        return setting

    def _ancestry(self, name: str | None) -> list[Element]:
        """The style, after those that it is based on."""
        chain: list[Element] = []
        while name and name in self._styles and len(chain) < limits.MAX_NESTING:
            chain.insert(0, self._styles[name])
            name = value(chain[0], W + "basedOn")
        return chain
