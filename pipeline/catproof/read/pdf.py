"""PDF pages to their words and rules, with PDFium."""

import ctypes
import hashlib
import itertools
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from catproof.model.document import Box, Piece, Scan, Sheet
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.markup import SUPERSCRIPT
from catproof.read.rotated import laid_flat
from catproof.read.rules import rules_of

SCAN_DPI = 300
_FEWEST_FIGURES = 6  # on a page whose rules are worth fetching
Floats = NDArray[np.float64]


@contextmanager
def opened(content: Path | bytes) -> Iterator[Any]:
    try:
        with closing(pdfium.PdfDocument(content)) as document:
            limits.enforce(len(document), limits.PAGES, "pages")
            yield document
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise UnreadableError("an encrypted PDF: save a copy without the password") from None
        raise UnreadableError("a damaged or truncated PDF: get the file again") from None


def page_count(content: Path | bytes) -> int:
    with opened(content) as document:
        return len(document)


def read_pdf(content: Path | bytes, pages: range) -> list[Sheet | Scan]:
    """The given pages, counted from 1. One that is only a picture is a `Scan`."""
    found: list[Sheet | Scan] = []
    with opened(content) as document:
        for number in pages:
            with closing(document[number - 1]) as page:
                words, turn = _words(page)
                if words:
                    has_figures = sum(word.text[0].isdigit() for word in words) >= _FEWEST_FIGURES
                    found.append(Sheet(number, words, _rules(page, turn) if has_figures else [], exact=True))
                elif _holds(page, raw.FPDF_PAGEOBJ_IMAGE) or _holds(page, raw.FPDF_PAGEOBJ_PATH):
                    pixels = render(page, SCAN_DPI / 72).tobytes()
                    found.append(Scan(number, hashlib.sha256(pixels).hexdigest()))
    return found


def render(page: Any, scale: float) -> Any:
    width, height = page.get_size()
    limits.enforce(width * height * scale**2, limits.PIXELS, "pixels in a page")
    return page.render(scale=scale).to_pil()


def _holds(page: Any, kind: int) -> bool:
    return next(iter(page.get_objects(filter=[kind])), None) is not None


def _from_top_left(page: Any, stored: Floats) -> tuple[Floats, tuple[float, float]]:
    left, bottom, right, top = page.get_bbox()
    boxes = np.column_stack([stored[:, 0] - left, top - stored[:, 1], stored[:, 2] - left, top - stored[:, 3]])
    return boxes, (right - left, top - bottom)


def _rules(page: Any, turn: int) -> list[Box]:
    boxes, size = _from_top_left(page, np.array(rules_of(page)).reshape(-1, 4))
    return [(a, b, c, d) for a, b, c, d in _turned(boxes, size, -turn % 4).round(2).tolist()]


def _words(page: Any) -> tuple[list[Piece], int]:
    """Their extents are those on a page turned so that most of its text is upright. Also the turns that it took."""
    with closing(page.get_textpage()) as textpage:
        text, stored, turns = _characters(textpage)
    inked = np.array([not char.isspace() and char.isprintable() for char in text], dtype=bool)
    boxes, size = _from_top_left(page, stored)
    inked &= (boxes[:, 2] > 0) & (boxes[:, 0] < size[0]) & (boxes[:, 3] > 0) & (boxes[:, 1] < size[1])
    if not inked.any():
        return [], 0
    usual = int(np.bincount(turns[inked]).argmax())
    words: list[Piece] = []
    for turn in np.unique(turns[inked]).tolist():
        index = np.flatnonzero(inked & (turns == turn))
        chars, upright = [text[i] for i in index], _turned(boxes[index], size, -turn % 4)
        joined = _join(chars, index, upright, _turned(boxes[index], size, page.get_rotation() // 90))
        if turn != usual:
            on_page = _join(chars, index, upright, _turned(boxes[index], size, -usual % 4))
            joined = laid_flat(joined, {word: twin.box for word, twin in zip(joined, on_page, strict=True) if twin.box})
        words += joined
    return words, usual


def _characters(textpage: Any) -> tuple[str, Floats, NDArray[np.intp]]:
    """The text, each character's box as stored, and the quarter turns by which it lies."""
    handle, count = textpage.raw, max(textpage.count_chars(), 0)
    text = textpage.get_text_range() if count else ""
    if len(text) != count:
        codes = (raw.FPDFText_GetUnicode(handle, i) for i in range(count))
        text = "".join(chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "?" for code in codes)
    rectangles = (raw.FS_RECTF * max(count, 1))()
    get_box = raw.FPDFText_GetLooseCharBox
    for i, char in enumerate(text):
        if char not in " \r\n":
            get_box(handle, i, rectangles[i])
    stored = np.frombuffer(rectangles, dtype=ctypes.c_float).reshape(-1, 4)[:count].astype(np.float64)
    return text.replace("\ufffe", "-").replace("\x02", "-"), stored, _turns(handle, text, stored)


def _turns(handle: Any, text: str, stored: Floats) -> NDArray[np.intp]:
    """Asking for each angle is slow, and needless where a sample is upright and no letter is wider than high."""

    def turn(index: int) -> int:
        return int(round(raw.FPDFText_GetCharAngle(handle, index) / (math.pi / 2)) % 4)

    wide = np.flatnonzero(stored[:, 2] - stored[:, 0] > 1.2 * np.abs(stored[:, 1] - stored[:, 3]))
    sample = [*range(0, len(text), len(text) // 40 + 1), *wide.tolist()]
    if not any(turn(i) for i in sample if not text[i].isspace()):
        return np.zeros(len(text), dtype=np.intp)
    return np.array([0 if char.isspace() else turn(i) for i, char in enumerate(text)], dtype=np.intp)


def _turned(boxes: Floats, size: tuple[float, float], quarters: int) -> Floats:
    """The boxes after turning the page clockwise."""
    width, height = size
    for _ in range(quarters):
        boxes = np.column_stack([height - boxes[:, 3], boxes[:, 0], height - boxes[:, 1], boxes[:, 2]])
        width, height = height, width
    return boxes


def _join(chars: list[str], index: NDArray[np.intp], boxes: Floats, shown: Floats) -> list[Piece]:
    """Characters to words, by where they stand more than by the spaces that PDFium guesses."""
    height = boxes[:, 3] - boxes[:, 1]
    same = np.array([a == b for a, b in itertools.pairwise(chars)], dtype=bool)
    moved = np.abs(np.diff(boxes[:, :2], axis=0)).max(axis=1, initial=0)
    overprinted = np.r_[False, same & (moved < 0.09 * height[1:]) & np.array([c != "f" for c in chars[1:]], dtype=bool)]
    if overprinted.any():
        keep = np.flatnonzero(~overprinted)
        chars, boxes, shown, height = [chars[i] for i in keep], boxes[keep], shown[keep], height[keep]
        index = (index - np.cumsum(overprinted))[keep]
    tall = np.maximum(height[1:], height[:-1]) + 1e-6
    gap = (boxes[1:, 0] - boxes[:-1, 2]) / tall
    rise = (boxes[:-1, 1] + boxes[:-1, 3] - boxes[1:, 1] - boxes[1:, 3]) / 2 / tall
    unspaced = np.diff(index) == 1
    digit = np.array([char.isdigit() for char in chars], dtype=bool)
    figures = digit[1:] & digit[:-1]
    smaller = height[1:] < 0.85 * height[:-1]
    level = np.abs(rise) < 0.55
    usual = float(np.median(gap[unspaced & level])) if (unspaced & level).any() else 0.0
    touching = level & (gap > -0.9) & (gap < usual + np.where(unspaced, 0.3, np.where(smaller, 0.12, 0.03)))
    touching &= (
        ~figures | smaller | (np.abs(gap - usual) < np.where(unspaced, 0.1, 0.03))
    )  # a wide number against its neighbour
    starts = np.r_[0, np.flatnonzero(~touching) + 1]
    for i in np.flatnonzero(touching & smaller & (rise > 0.1)) + 1:
        for j in range(i, len(chars)):
            if j > i and not (touching[j - 1] and height[j] < 0.85 * height[i - 1]):
                break
            chars[j] = chars[j].translate(SUPERSCRIPT)
    text = "".join(chars)
    left, right = np.minimum.reduceat(boxes[:, 0], starts), np.maximum.reduceat(boxes[:, 2], starts)
    outline = np.column_stack([np.minimum.reduceat(shown[:, :2], starts), np.maximum.reduceat(shown[:, 2:], starts)])
    extents = np.column_stack([left, right, boxes[starts, 1], boxes[starts, 3]]).tolist()
    ends = [*starts[1:].tolist(), len(text)]
    return [
        Piece(text[start:end], extent[0], extent[1], extent[2], extent[3], tuple(box))
        for start, end, extent, box in zip(starts.tolist(), ends, extents, outline.round(1).tolist(), strict=True)
    ]
