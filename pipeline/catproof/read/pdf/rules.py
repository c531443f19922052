"""The rules and the edges of shaded areas on a PDF page, from PDFium's paths."""

from itertools import repeat

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from catproof.read.pdf import calls
from catproof.read.pdf.characters import Floats
from catproof.read.pdf.objects import Objects

_THIN = 2.0  # points; a rule may be drawn as a filled rectangle
_SHORTEST = 3.0
_MOST_SEGMENTS = 2000  # in one path; more make a drawing


def rules_of(objects: Objects) -> Floats:
    """In the page's own coordinates, as left, top, right and bottom with y running upwards."""
    points, starts = _outlines(objects)
    if not len(points):
        return np.zeros((0, 4))
    sizes = np.diff(starts, append=len(points))
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    is_thin = np.minimum(*(high - low).T) < _THIN
    along = np.where((high - low)[:, :1] > _THIN, [True, False], [False, True])
    middles = np.hstack([np.where(along, end, (low + high) / 2) for end in (low, high)])[is_thin]
    goes_on = ~np.repeat(is_thin, sizes)
    goes_on[starts + sizes - 1] = False
    sides = np.hstack([points[:-1], points[1:]])[goes_on[:-1]]
    unclosed = starts[(sizes == 4) & ~is_thin]
    lines = np.vstack([middles, sides, np.hstack([points[unclosed + 3], points[unclosed]])])
    low, high = np.minimum(lines[:, :2], lines[:, 2:]), np.maximum(lines[:, :2], lines[:, 2:])
    is_rule = (np.minimum(*(high - low).T) < 0.3) & (np.maximum(*(high - low).T) >= _SHORTEST)
    rules: Floats = np.column_stack([low[:, 0], high[:, 1], high[:, 0], low[:, 1]])[is_rule]
    return rules


def _outlines(objects: Objects) -> tuple[Floats, NDArray[np.intp]]:
    """The corners of all paths, and where each part of a path begins. A path with a curve belongs to a drawing."""
    paths, counts, segments, steps = [], [], [], []
    for path in objects.paths:
        count = calls.path_size(path[0])
        if 2 <= count <= _MOST_SEGMENTS and (straight := _straight(path[0], count)):
            paths.append(path)
            counts.append(count)
            segments += straight[0]
            steps += [raw.FPDF_SEGMENT_MOVETO, *straight[1][1:]]
    points, matrices = np.zeros((len(segments), 2), dtype=np.float32), np.zeros((len(paths), 6), dtype=np.float32)
    list(map(calls.segment_point, segments, calls.rows_in(points), calls.rows_in(points[:, 1])))
    list(map(calls.object_matrix, [handle for handle, _ in paths], calls.rows_in(matrices)))
    placed = points.astype(np.float64)
    for each in (matrices, np.array([outer for _, outer in paths]).reshape(-1, 6)):
        matrix = np.repeat(each, counts, axis=0)
        placed = placed[:, :1] * matrix[:, :2] + placed[:, 1:] * matrix[:, 2:4] + matrix[:, 4:]
    return placed, np.flatnonzero(np.array(steps) == raw.FPDF_SEGMENT_MOVETO)


def _straight(path: int, count: int) -> tuple[list[int], list[int]] | None:
    """Its segments and their types. Most curved paths show it at their second."""
    if count > 3 and calls.segment_type(calls.path_segment(path, 1)) == raw.FPDF_SEGMENT_BEZIERTO:
        return None
    segments = list(map(calls.path_segment, repeat(path), range(count)))
    steps = list(map(calls.segment_type, segments))
    return None if raw.FPDF_SEGMENT_BEZIERTO in steps else (segments, steps)
