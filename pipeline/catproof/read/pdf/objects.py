"""The objects that a PDF page is drawn from, also those inside forms."""

import ctypes
from itertools import repeat
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from catproof.read.pdf import calls

Matrix = tuple[float, float, float, float, float, float]
_UNCHANGED: Matrix = (1, 0, 0, 1, 0, 0)
_DEEPEST = 15


class Objects(NamedTuple):
    """By their addresses."""

    texts: list[int]
    paths: list[tuple[int, Matrix]]  # each with the matrix of the forms around it
    images: list[tuple[int, Matrix]]


def objects_of(page: Any) -> Objects:
    found = Objects([], [], [])
    handles = map(calls.page_object, repeat(calls.address_of(page.raw)), range(raw.FPDFPage_CountObjects(page.raw)))
    _collect(list(handles), _UNCHANGED, 0, found)
    return found


def _collect(handles: list[int], outer: Matrix, depth: int, found: Objects) -> None:
    for handle, kind in zip(handles, map(calls.object_type, handles), strict=True):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            found.paths.append((handle, outer))
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            found.texts.append(handle)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            found.images.append((handle, outer))
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
            inner = [calls.form_object(handle, n) for n in range(calls.form_size(handle))]
            _collect(inner, matrix_of(handle, outer), depth + 1, found)


def matrix_of(handle: int, outer: Matrix) -> Matrix:
    m = raw.FS_MATRIX()
    calls.object_matrix(handle, ctypes.addressof(m))
    a, b, c, d, e, f = outer
    return (
        m.a * a + m.b * c, m.a * b + m.b * d, m.c * a + m.d * c, m.c * b + m.d * d,
        m.e * a + m.f * c + e, m.e * b + m.f * d + f,
    )  # fmt: skip


def image_area(objects: Objects) -> float:
    """In square points."""
    return sum(abs(a * d - b * c) for a, b, c, d, _, _ in (matrix_of(*image) for image in objects.images))
