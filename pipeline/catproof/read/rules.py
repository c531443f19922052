"""The rules and the edges of shaded areas on a PDF page, from PDFium's paths."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2.raw as raw

from catproof.model.document import Box

Matrix = tuple[float, float, float, float, float, float]
_UNCHANGED: Matrix = (1, 0, 0, 1, 0, 0)
_THIN = 2.0  # points; a rule may be drawn as a filled rectangle
_SHORTEST = 3.0
_MOST_SEGMENTS = 2000  # in one path; more make a drawing
_DEEPEST = 8


def rules_of(page: Any) -> list[Box]:
    """In the page's own coordinates, as left, top, right and bottom with y running upwards."""
    objects = (raw.FPDFPage_GetObject(page.raw, n) for n in range(raw.FPDFPage_CountObjects(page.raw)))
    return [rule for handle in objects for rule in _rules(handle, _UNCHANGED, 0)]


def _rules(handle: Any, outer: Matrix, depth: int) -> Iterator[Box]:
    kind = raw.FPDFPageObj_GetType(handle)
    if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
        matrix = _matrix(handle, outer)
        for n in range(raw.FPDFFormObj_CountObjects(handle)):
            yield from _rules(raw.FPDFFormObj_GetObject(handle, n), matrix, depth + 1)
    elif kind == raw.FPDF_PAGEOBJ_PATH:
        for points in _outlines(handle, outer):
            xs, ys = zip(*points, strict=True)
            left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
            if min(right - left, top - bottom) < _THIN:
                points = [(left, (top + bottom) / 2), (right, (top + bottom) / 2)]
                points = points if right - left > _THIN else [((left + right) / 2, y) for y in (top, bottom)]
            for (x0, y0), (x1, y1) in pairwise(points):
                if min(abs(x1 - x0), abs(y1 - y0)) < 0.3 and max(abs(x1 - x0), abs(y1 - y0)) >= _SHORTEST:
                    yield min(x0, x1), max(y0, y1), max(x0, x1), min(y0, y1)


def _matrix(handle: Any, outer: Matrix) -> Matrix:
    m = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, m)
    a, b, c, d, e, f = outer
    return (
        m.a * a + m.b * c, m.a * b + m.b * d, m.c * a + m.d * c, m.c * b + m.d * d,
        m.e * a + m.f * c + e, m.e * b + m.f * d + f,
    )  # fmt: skip


def _outlines(handle: Any, outer: Matrix) -> list[list[tuple[float, float]]]:
    """The corners of each part of a path. A path with a curve in it belongs to a drawing."""
    count = raw.FPDFPath_CountSegments(handle)
    if not 2 <= count <= _MOST_SEGMENTS:
        return []
    x, y = ctypes.c_float(), ctypes.c_float()
    outlines: list[list[tuple[float, float]]] = []
    for n in range(count):
        segment = raw.FPDFPath_GetPathSegment(handle, n)
        step = raw.FPDFPathSegment_GetType(segment)
        if step == raw.FPDF_SEGMENT_BEZIERTO:
            return []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if step == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        outlines[-1].append((x.value, y.value))
    a, b, c, d, e, f = _matrix(handle, outer)
    closed = (points + points[:1] if len(points) == 4 else points for points in outlines)
    return [[(px * a + py * c + e, px * b + py * d + f) for px, py in points] for points in closed]
