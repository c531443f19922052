"""Whether the fonts of a PDF page say truly which characters they draw."""

import re
from collections import defaultdict
from contextlib import closing
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from catproof.read.pdf import calls
from catproof.read.pdf.characters import Characters, Floats, Mask, text_in
from catproof.read.pdf.objects import objects_of
from catproof.read.pdf.visibility import Views
from catproof.read.pixels import places_in

_FEWEST_UNMAPPED, _FEWEST_CODES = 30, 8  # bullets and ligatures are fewer
_SAMPLE = 7  # one character in so many
_MEANINGLESS = re.compile("[\ue000-\uf8ff\ufffd\x00-\x08\x0b\x0c\x0e-\x1f]")
_MOST_DIGITS = 400  # that are looked at on a page
_FEWEST_ALIKE = 2
_LEAST_PIXELS = 7
_ACROSS, _DOWN = (np.arange(8) + 0.5) / 8, (np.arange(12) + 0.5) / 12
_CLEARLY = 0.25  # by which a glyph correlates better with another digit than with its own
_MODELS = ("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Times-Roman", "Times-Bold", "Courier")


def unmapped(textpage: Any, text: str) -> Mask:
    """The characters whose font gives them no meaning, if they are many."""
    found, handle = np.zeros(len(text), dtype=bool), repeat(calls.address_of(textpage.raw))
    if 1 in map(calls.lacks_map, handle, range(0, len(text), _SAMPLE)):
        found = np.array(list(map(calls.lacks_map, handle, range(len(text))))) == 1
    meaningless = [match.start() for match in _MEANINGLESS.finditer(text)]
    found[meaningless] = True
    chars = [text[index] for index in np.flatnonzero(found).tolist()]
    is_many = len(chars) >= _FEWEST_UNMAPPED and len(set(chars)) >= _FEWEST_CODES
    # PDFium takes the code of a character without a meaning for its Unicode value, which is often right.
    is_plain = not meaningless and sum("0" <= char <= "9" for char in chars) > 0.2 * len(chars)
    return found & (is_many and not is_plain)


def draws_other_digits(chars: Characters, views: Views, among: Mask) -> bool:
    """Whether some glyph looks clearly more like another digit than like the one that it is said to be."""
    digits, shapes = _shapes(chars, views, among)
    likeness = (_models() @ shapes.T).max(axis=1)
    best = likeness.max(axis=0)
    return bool(((best > 0.6) & (best - likeness[digits, range(len(digits))] > _CLEARLY)).any())


def _shapes(chars: Characters, views: Views, among: Mask, fewest: int = _FEWEST_ALIKE) -> tuple[list[int], Floats]:
    """Each distinct glyph of a digit: which it is said to be, and the mean of its ink in several places."""
    index = np.flatnonzero(among & chars.digits)
    index = index[:: len(index) // _MOST_DIGITS + 1]
    boxes = chars.outlines(index.tolist()) * views.scale
    turns, sizes = (chars.turns[index] + chars.page.get_rotation() // 90) % 4, (boxes[:, 2:] - boxes[:, :2]).round(1)
    ink = np.zeros((len(index), len(_DOWN) * len(_ACROSS)))
    for turn in set(turns.tolist()):
        places = places_in(views.whole, boxes[turns == turn], *((_DOWN, _ACROSS) if turn % 2 else (_ACROSS, _DOWN)))
        levels = np.abs(views.whole.take(places).astype(np.int16) - views.ground.take(places))
        ink[turns == turn] = np.rot90(levels, turn).reshape(ink.shape[1], -1).T
    alike = defaultdict(list)
    for n, glyph in enumerate(
        zip((chars.codes[index] - ord("0")).tolist(), turns.tolist(), *sizes.T.tolist(), strict=True)
    ):
        alike[glyph].append(n)
    kept = {glyph: found for glyph, found in alike.items() if len(found) >= fewest and max(glyph[2:]) >= _LEAST_PIXELS}
    shapes = np.array([ink[found].sum(axis=0) for found in kept.values()]).reshape(-1, ink.shape[1])
    shapes -= shapes.mean(axis=1, keepdims=True)
    return [glyph[0] for glyph in kept], shapes / np.maximum(np.linalg.norm(shapes, axis=1, keepdims=True), 1e-9)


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
            chars = Characters(page, textpage, text_in(textpage))
            digits, shapes = _shapes(chars, Views(page, objects_of(page)), chars.inked, fewest=1)
    return np.array([shapes[np.array(digits) == digit] for digit in range(10)])
