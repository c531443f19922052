"""Annotations that a person sees as part of the page: corrections, stamps, form fields and strike-outs."""

import ctypes
from typing import Any

import pypdfium2.raw as raw

from catproof.model.document import Box

_ASIDE = (
    raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_HIGHLIGHT,
)  # fmt: skip
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


def with_annotations(document: Any, number: int) -> tuple[Any, list[Box]]:
    """A page with its annotations made part of it, in memory. Also the areas of those that PDFium cannot draw."""
    page = document[number - 1]
    undrawn: list[Box] = []
    for index in reversed(range(raw.FPDFPage_GetAnnotCount(page.raw))):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        kind, area = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
        is_aside = kind in _ASIDE or raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN
        is_bare = kind == raw.FPDF_ANNOT_FREETEXT and not raw.FPDFAnnot_HasKey(annotation, b"AP")
        if not is_aside and (is_bare or kind == raw.FPDF_ANNOT_REDACT):
            raw.FPDFAnnot_GetRect(annotation, ctypes.byref(area))
            undrawn.append((area.left, max(area.top, area.bottom), area.right, min(area.top, area.bottom)))
        raw.FPDFPage_CloseAnnot(annotation)
        if is_aside:
            raw.FPDFPage_RemoveAnnot(page.raw, index)
    if raw.FPDFPage_GetAnnotCount(page.raw) > 0:
        page.render(scale=0.01)  # makes the appearance of those that bring none
        raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
        page.close()
        page = document[number - 1]
    return page, undrawn
