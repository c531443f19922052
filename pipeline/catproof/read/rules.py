"""The rules and the edges of shaded areas on a PDF page, from PDFium's paths."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2.raw as raw

from catproof.model.document import Box
from catproof.read.objects import Matrix, Objects, matrix_of

_THIN = 2.0  # points; a rule may be drawn as a filled rectangle
_SHORTEST = 3.0
_MOST_SEGMENTS = 2000  # in one path; more make a drawing


def rules_of(objects: Objects) -> Iterator[Box]:
    """In the page's own coordinates, as left, top, right and bottom with y running upwards."""
    for points in (points for path in objects.paths for points in _outlines(*path)):
        xs, ys = zip(*points, strict=True)
        left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
        if min(right - left, top - bottom) < _THIN:
            points = [(left, (top + bottom) / 2), (right, (top + bottom) / 2)]
            points = points if right - left > _THIN else [((left + right) / 2, y) for y in (top, bottom)]
        for (x0, y0), (x1, y1) in pairwise(points):
            if min(abs(x1 - x0), abs(y1 - y0)) < 0.3 and max(abs(x1 - x0), abs(y1 - y0)) >= _SHORTEST:
                yield min(x0, x1), max(y0, y1), max(x0, x1), min(y0, y1)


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
    a, b, c, d, e, f = matrix_of(handle, outer)
    closed = (points + points[:1] if len(points) == 4 else points for points in outlines)
    return [[(px * a + py * c + e, px * b + py * d + f) for px, py in points] for points in closed]
