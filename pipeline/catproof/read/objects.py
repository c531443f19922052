"""The objects that a PDF page is drawn from, also those inside forms."""

from typing import Any, NamedTuple

import pypdfium2.raw as raw

Matrix = tuple[float, float, float, float, float, float]
_UNCHANGED: Matrix = (1, 0, 0, 1, 0, 0)
_DEEPEST = 15


class Objects(NamedTuple):
    texts: list[Any]
    paths: list[tuple[Any, Matrix]]  # each with the matrix of the forms around it
    images: list[tuple[Any, Matrix]]


def objects_of(page: Any) -> Objects:
    found = Objects([], [], [])
    get = raw.FPDFPage_GetObject
    _collect([get(page.raw, n) for n in range(raw.FPDFPage_CountObjects(page.raw))], _UNCHANGED, 0, found)
    return found


def _collect(handles: list[Any], outer: Matrix, depth: int, found: Objects) -> None:
    for handle, kind in zip(handles, map(raw.FPDFPageObj_GetType, handles), strict=True):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            found.paths.append((handle, outer))
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            found.texts.append(handle)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            found.images.append((handle, outer))
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
            inner = [raw.FPDFFormObj_GetObject(handle, n) for n in range(raw.FPDFFormObj_CountObjects(handle))]
            _collect(inner, matrix_of(handle, outer), depth + 1, found)


def matrix_of(handle: Any, outer: Matrix) -> Matrix:
    m = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, m)
    a, b, c, d, e, f = outer
    return (
        m.a * a + m.b * c, m.a * b + m.b * d, m.c * a + m.d * c, m.c * b + m.d * d,
        m.e * a + m.f * c + e, m.e * b + m.f * d + f,
    )  # fmt: skip


def image_area(objects: Objects) -> float:
    """In square points."""
    return sum(abs(a * d - b * c) for a, b, c, d, _, _ in (matrix_of(*image) for image in objects.images))
