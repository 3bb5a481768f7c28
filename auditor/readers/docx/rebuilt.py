"""A document of another word processor, rebuilt as Word's XML so that one reader makes lines of them all."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from lxml import etree

from auditor import limits
from auditor.readers.containers.compound import Compound
from auditor.readers.equations import embedded
from auditor.readers.equations.building import storable
from auditor.readers.equations.mathtype.cropping import Crop
from auditor.readers.ooxml import Element, W, put
from auditor.records import frozen


@frozen()
class Attachment:
    suffix: str
    load: Callable[[int], bytes]
    """Is given the most bytes that it may have."""


@dataclass(slots=True)
class Rebuilt:
    body: Element = field(default_factory=lambda: etree.Element(W + "body"))
    _parts: dict[str, Element] = field(default_factory=dict)
    _attachments: dict[str, Attachment] = field(default_factory=dict)

    def part(self, kind: str) -> Element:
        if kind not in self._parts:
            self._parts[kind] = etree.Element(W + kind)
        return self._parts[kind]

    def attached(
        self, element: Element, relation: str, suffixes: tuple[str, ...] = ("",), limit: int = limits.MAX_OBJECT_BYTES
    ) -> bytes:
        found = self._attachments.get(relation)
        return found.load(limit) if found and found.suffix.endswith(suffixes) else b""

    def equation_stream(self, element: Element, relation: str) -> bytes:
        return self.attached(element, relation)

    def add_style(self, name: str, title: str) -> None:
        put(etree.SubElement(self.part("styles"), W + "style", {W + "styleId": name}), W + "name", storable(title))

    def add_note(self, run: Element, kind: str, name: str) -> Element:
        """A `footnote`, `endnote` or `comment` that the run refers to, to be filled."""
        etree.SubElement(run, f"{W}{kind}Reference", {W + "id": name})
        return etree.SubElement(self.part(kind + "s"), W + kind, {W + "id": name})

    def add_list_level(self, definition: str, depth: int, settings: Mapping[str, object]) -> None:
        """The levels of one definition are added one after the other."""
        numbering = self.part("numbering")
        last = next(numbering.iterchildren(reversed=True), None)
        if last is None or last.get(W + "abstractNumId") != definition:
            last = etree.SubElement(numbering, W + "abstractNum", {W + "abstractNumId": definition})
        add_properties(last, "lvl", settings).set(W + "ilvl", str(depth))

    def add_list(self, name: str, definition: str) -> Element:
        made = add_properties(self.part("numbering"), "num", {"abstractNumId": definition})
        made.set(W + "numId", name)
        return made

    def add_picture(self, shape: Element, picture: Attachment | None, crop: Crop) -> None:
        sides = {"crop" + side: f"{share:f}" for side, share in crop._asdict().items()}
        etree.SubElement(shape, "imagedata", sides, id=self._attach(picture))

    def add_object(self, shape: Element, program: str) -> Element:
        """One that cannot be read."""
        return etree.SubElement(shape, "OLEObject", ProgID=storable(program))

    def add_embedded(
        self, shape: Element, container: Compound, folder: tuple[str, ...] = (), program: str = ""
    ) -> None:
        """The object that a folder of a compound file holds."""
        is_equation = container.holds(*folder, embedded.MTEF_STREAM)
        made = self.add_object(shape, "Equation" if is_equation else program or container.program(*folder))
        made.set("id", self._attach(Attachment("", lambda _: embedded.stream_of(container, *folder))))

    def _attach(self, attachment: Attachment | None) -> str:
        if attachment is None:
            return ""
        self._attachments[name := str(len(self._attachments))] = attachment
        return name


def add_properties(parent: Element, name: str, settings: Mapping[str, object]) -> Element:
    made = etree.SubElement(parent, W + name)
    for setting, given in settings.items():
        if setting in ("rFonts", "shd"):
            etree.SubElement(made, W + setting, {W + ("fill" if setting == "shd" else "ascii"): storable(str(given))})
        else:
            put(made, W + setting, storable(str(given)))
    return made


def add_run(paragraph: Element, settings: Mapping[str, object]) -> Element:
    run = etree.SubElement(paragraph, W + "r")
    if settings:
        add_properties(run, "rPr", settings)
    return run


def add_text(run: Element, text: str, tag: str = "t") -> None:
    etree.SubElement(run, W + tag).text = storable(text)


def add_shape(run: Element, width: float, height: float) -> Element:
    """Its size is in points."""
    style = f"width:{abs(width):.2f}pt;height:{abs(height):.2f}pt"
    return etree.SubElement(etree.SubElement(run, W + "object"), "shape", style=style)


def add_symbol(run: Element, font: str, code: int) -> None:
    etree.SubElement(run, W + "sym", {W + "font": storable(font), W + "char": f"{code:04X}"})
