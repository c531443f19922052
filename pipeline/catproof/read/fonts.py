"""Whether the fonts of a PDF page say truly which characters they draw."""

from collections import defaultdict
from contextlib import closing
from functools import cache

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catproof.read.characters import Characters, Floats, Mask
from catproof.read.objects import objects_of
from catproof.read.pictures import sampled
from catproof.read.visibility import Views

_FEWEST_UNMAPPED, _FEWEST_CODES = 30, 8  # bullets and ligatures are fewer
_MOST_DIGITS = 400  # that are looked at on a page
_FEWEST_ALIKE = 2
_LEAST_PIXELS = 7
_ACROSS, _DOWN = (np.arange(8) + 0.5) / 8, (np.arange(12) + 0.5) / 12
_CLEARLY = 0.25  # by which a glyph correlates better with another digit than with its own
_MODELS = ("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Times-Roman", "Times-Bold", "Courier")


def unmapped(chars: Characters) -> Mask:
    """The characters whose font gives them no meaning, if they are many."""
    found = np.zeros(len(chars.text), dtype=bool)
    private = ((chars.codes >= 0xE000) & (chars.codes < 0xF900)) | (chars.codes == 0xFFFD)
    control = (chars.codes < 32) & ~np.isin(chars.codes, [9, 10, 13])
    has_error = raw.FPDFText_HasUnicodeMapError
    if any(has_error(chars.handle, i) == 1 for i in range(0, len(found), 7)):
        found[:] = [has_error(chars.handle, i) == 1 for i in range(len(found))]
    found |= private | control
    meaningless = found & (private | control)
    is_many = found.sum() >= _FEWEST_UNMAPPED and len(np.unique(chars.codes[found])) >= _FEWEST_CODES
    # PDFium takes the code of a character without a meaning for its Unicode value, which is often right.
    is_plain = not meaningless.any() and chars.digits[found].mean() > 0.2 if is_many else False
    return found & (is_many and not is_plain)


def draws_other_digits(chars: Characters, views: Views, among: Mask) -> bool:
    """Whether some glyph looks clearly more like another digit than like the one that it is said to be."""
    for digit, shape in _shapes(chars, views, among):
        likeness = (_models() @ shape).max(axis=1)
        if likeness.max() > 0.6 and likeness.max() - likeness[digit] > _CLEARLY:
            return True
    return False


def _shapes(chars: Characters, views: Views, among: Mask, fewest: int = _FEWEST_ALIKE) -> list[tuple[int, Floats]]:
    """Each distinct glyph of a digit, as the mean of its ink in several places."""
    index = np.flatnonzero(among & chars.digits)
    index = index[:: len(index) // _MOST_DIGITS + 1].tolist()
    boxes = chars.outlines(index) * views.scale
    alike = defaultdict(list)
    for n, (i, size) in enumerate(zip(index, (boxes[:, 2:] - boxes[:, :2]).round(1).tolist(), strict=True)):
        alike[int(chars.text[i]), (chars.turns[i] + chars.page.get_rotation() // 90) % 4, *size].append(n)
    shapes = []
    for (digit, turn, *size), members in alike.items():
        if len(members) >= fewest and max(size) >= _LEAST_PIXELS:
            grid = (_DOWN, _ACROSS) if turn % 2 else (_ACROSS, _DOWN)
            whole, ground = (sampled(view, boxes[members], *grid) for view in (views.whole, views.ground))
            ink = np.rot90(np.abs(whole - ground).mean(axis=0), turn).ravel()
            shapes.append((digit, (ink - ink.mean()) / (np.linalg.norm(ink - ink.mean()) or 1)))
    return shapes


@cache
def _models() -> Floats:
    """Per digit, its shapes in the fonts that every PDF reader has."""
    with closing(pdfium.PdfDocument.new()) as document:
        page = document.new_page(300, 250)
        for row, name in enumerate(_MODELS):
            text = raw.FPDFPageObj_NewTextObj(document.raw, name.encode(), 20)
            raw.FPDFText_SetText(text, (raw.FPDF_WCHAR * 20)(*map(ord, "0 1 2 3 4 5 6 7 8 9")))
            raw.FPDFPageObj_Transform(text, 1 + row / 20, 0, 0, 1 + row / 20, 10, 10 + 40 * row)
            raw.FPDFPage_InsertObject(page.raw, text)
        page.gen_content()
        with closing(page.get_textpage()) as textpage:
            chars = Characters(page, textpage)
            shapes = _shapes(chars, Views(page, objects_of(page)), chars.inked, fewest=1)
    return np.array([[shape for digit, shape in shapes if digit == wanted] for wanted in range(10)])
