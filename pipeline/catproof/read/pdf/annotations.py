"""Annotations that a person sees as part of the page: corrections, stamps, form fields and strike-outs."""

import ctypes
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catproof.model.document import Box
from catproof.read.pdf.characters import text_in

_ASIDE = (
    raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_HIGHLIGHT,
)  # fmt: skip
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


class Annotated(NamedTuple):
    page: Any
    covers: list[Box]  # the areas of the annotations that PDFium cannot draw
    untouched_text: str  # of a page that was changed; else empty


class Pages:
    """The pages of a document, each with its annotations made part of it, in memory."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._flattened: dict[int, tuple[Any, int, list[Box], str]] = {}  # where each now is, and what it was

    def __getitem__(self, number: int) -> Annotated:
        """Pages count from 1. The caller closes the page."""
        if number not in self._flattened:
            page = self._document[number - 1]
            covers = _remove_those_aside(page)
            if raw.FPDFPage_GetAnnotCount(page.raw) <= 0:
                return Annotated(page, covers, "")
            text = _text_of(page)
            self._flattened[number] = (*self._flatten(page, number - 1, text), covers, text)
        document, index, covers, text = self._flattened[number]
        return Annotated(document[index], covers, text)

    def _flatten(self, page: Any, index: int, text: str) -> tuple[Any, int]:
        """The document and the index at which the flattened page is.

        PDFium's flattening ignores the box and the resources that a page inherits. The box can be set beforehand.
        Only a copy in a new document gets the resources, but it loses the layers, so it is the second choice.
        """
        if page.get_mediabox(fallback_ok=False) is None:
            page.set_mediabox(*page.get_bbox())
        copy = pdfium.PdfDocument.new()
        copy.import_pages(self._document, [index])
        content = _content_of(page)
        _flatten(page)
        with closing(self._document[index]) as flat:
            is_whole = _content_of(flat) >= content and set(_text_of(flat)) >= set(text)
        if is_whole:
            copy.close()
            return self._document, index
        _flatten(copy[0])
        return copy, 0


def _flatten(page: Any) -> None:
    page.render(scale=0.01)  # makes the appearance of those that bring none
    raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
    page.close()


def _text_of(page: Any) -> str:
    with closing(page.get_textpage()) as textpage:
        return text_in(textpage)


def _content_of(page: Any) -> set[tuple[int, ...]]:
    """The kind and the place of all that a page draws. Text in another font than its own has another place."""
    return {(part.type, *map(round, part.get_bounds())) for part in page.get_objects(max_depth=1)}


def _remove_those_aside(page: Any) -> list[Box]:
    """Remove notes, links and the like. Return the areas of the annotations that PDFium cannot draw."""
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
    return undrawn
