"""The text, paths and pictures of a page in the order they are painted, with forms opened."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from ctypes import byref, c_float, c_int, c_uint, c_ulong, c_void_p
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from auditor.document import Box

TEXT, PATH, PICTURE = pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE
_MAX_FORM_DEPTH = 12
_MAX_CLIP_POINTS = 400

Matrix = tuple[float, float, float, float, float, float]
Colour = tuple[int, int, int, int]
"""Red, green, blue and opacity."""
_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)


def bare(function: Any, result: Any = c_int) -> Callable[..., Any]:
    """The same C function, which checks no arguments and keeps Python's lock: both take longer than the call itself."""
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(function, c_void_p).value or 0)


def reference(pointer: Any) -> object:
    """A pointer in the form that ctypes passes on as it is."""
    return byref(ctypes.cast(pointer, ctypes.POINTER(ctypes.c_char)).contents)


class Handle(c_void_p):
    """As a result type, it comes back ready to be passed on."""


_page_member = bare(pdfium.FPDFPage_GetObject, Handle)
_form_count = bare(pdfium.FPDFFormObj_CountObjects)
_form_member = bare(pdfium.FPDFFormObj_GetObject, Handle)
_kind = bare(pdfium.FPDFPageObj_GetType)
_matrix = bare(pdfium.FPDFPageObj_GetMatrix)
_bounds = bare(pdfium.FPDFPageObj_GetBounds)
_fill_colour = bare(pdfium.FPDFPageObj_GetFillColor)
_stroke_colour = bare(pdfium.FPDFPageObj_GetStrokeColor)
_draw_mode = bare(pdfium.FPDFPath_GetDrawMode)
_render_mode = bare(pdfium.FPDFTextObj_GetTextRenderMode)
_clip = bare(pdfium.FPDFPageObj_GetClipPath, Handle)
_clip_paths = bare(pdfium.FPDFClipPath_CountPaths)
_clip_segments = bare(pdfium.FPDFClipPath_CountPathSegments)
_clip_segment = bare(pdfium.FPDFClipPath_GetPathSegment, Handle)
_marks = bare(pdfium.FPDFPageObj_CountMarks)
_mark = bare(pdfium.FPDFPageObj_GetMark, Handle)
_mark_name = bare(pdfium.FPDFPageObjMark_GetName)
_mark_string = bare(pdfium.FPDFPageObjMark_GetParamStringValue)
segment_point = bare(pdfium.FPDFPathSegment_GetPoint)
set_active = bare(pdfium.FPDFPageObj_SetIsActive)

# PDFium is used by one thread at a time, so its results can share their buffers.
_FLOATS = _left, _low, _right, _high = c_float(), c_float(), c_float(), c_float()
_INTS = _red, _green, _blue, _opacity = c_uint(), c_uint(), c_uint(), c_uint()
_TO_FLOATS, _TO_INTS = tuple(map(byref, _FLOATS)), tuple(map(byref, _INTS))


class PageObject(NamedTuple):
    """Its boxes are left, low, right and high, in the file's own coordinates."""

    kind: int
    handle: Handle
    outer: Matrix
    """Of the forms that it stands in."""
    clip: Box | None
    layer: object
    """Alike for objects that are switched on and off together. None for those that are in no layer."""

    def matrix(self) -> Matrix:
        _matrix(self.handle, terms := (c_float * 6)())
        a, b, c, d, e, f = terms
        if self.outer is _IDENTITY:
            return a, b, c, d, e, f
        g, h, i, j, k, m = self.outer
        return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m

    def bounds(self) -> Box:
        _bounds(self.handle, *_TO_FLOATS)
        return transformed((_left.value, _low.value, _right.value, _high.value), self.outer)

    def colour(self, *, stroke: bool = False) -> Colour:
        known = (_stroke_colour if stroke else _fill_colour)(self.handle, *_TO_INTS)
        return (_red.value, _green.value, _blue.value, _opacity.value) if known else (0, 0, 0, 255)

    def is_invisible(self) -> bool:
        """Of text: it is set in a mode that paints nothing."""
        return _render_mode(self.handle) in (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)

    def paints(self) -> tuple[bool, bool]:
        """Whether a path is filled, and whether it is stroked."""
        _draw_mode(self.handle, *_TO_INTS[:2])
        return bool(_red.value), bool(_green.value)


_new = tuple.__new__
"""Skips a call in Python, for each of a page's thousand objects."""


def transformed(box: Box, matrix: Matrix) -> Box:
    if matrix is _IDENTITY:
        return box
    a, b, c, d, e, f = matrix
    if not b and not c and a > 0 < d:
        return a * box[0] + e, d * box[1] + f, a * box[2] + e, d * box[3] + f
    xs = [a * x + c * y + e for x in box[0::2] for y in box[1::2]]
    ys = [b * x + d * y + f for x in box[0::2] for y in box[1::2]]
    return min(xs), min(ys), max(xs), max(ys)


def intersection(box: Box, other: Box) -> Box:
    """Its sides cross over if the two do not meet."""
    return max(box[0], other[0]), max(box[1], other[1]), min(box[2], other[2]), min(box[3], other[3])


def objects_of(page: pypdfium2.PdfPage, *, layered: bool) -> list[PageObject]:
    """Layers are looked for only if the file is `layered`."""
    raw = reference(page.raw)
    members = [_page_member(raw, index) for index in range(pdfium.FPDFPage_CountObjects(page.raw))]
    return list(_opened(members, _IDENTITY, None, None, layered, 0))


def _opened(
    members: list[Handle], outer: Matrix, outer_clip: Box | None, outer_layer: object, layered: bool, depth: int
) -> Iterator[PageObject]:
    for member in members:
        clip = outer_clip
        if (count := _clip_paths(paths := _clip(member))) > 0:
            clip = _clipped(paths, count, outer, clip)
        layer = (_layer_of(member) or outer_layer) if layered else None
        found = _new(PageObject, (_kind(member), member, outer, clip, layer))
        if found.kind != pdfium.FPDF_PAGEOBJ_FORM:
            yield found
        elif depth < _MAX_FORM_DEPTH:
            inner = [_form_member(member, c_ulong(index)) for index in range(_form_count(member))]
            # PDFium does not tell whether a form is itself in a layer, so each may be.
            yield from _opened(
                inner, found.matrix(), clip, layer or (member.value if layered else None), layered, depth + 1
            )


def _clipped(paths: Handle, count: int, outer: Matrix, clip: Box | None) -> Box | None:
    for path in range(count):
        points = _clip_segments(paths, path)
        if not 0 < points <= _MAX_CLIP_POINTS:
            continue
        xs, ys = [], []
        for index in range(points):
            segment_point(_clip_segment(paths, path, index), *_TO_FLOATS[:2])
            xs.append(_left.value)
            ys.append(_low.value)
        box = transformed((min(xs), min(ys), max(xs), max(ys)), outer)
        clip = intersection(box, clip) if clip else box
    return clip


def _layer_of(member: Handle) -> tuple[bytes, ...]:
    names = []
    for index in range(_marks(member)):
        mark, text, length = _mark(member, c_ulong(index)), ctypes.create_string_buffer(200), c_ulong()
        if _mark_name(mark, text, c_ulong(len(text)), byref(length)) and text.raw.startswith(b"O\0C\0\0\0"):
            _mark_string(mark, b"Name", text, c_ulong(len(text)), byref(length))
            names.append(text.raw)
    return tuple(names)
