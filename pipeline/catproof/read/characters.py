"""The characters of a PDF page, and the words that they make."""

import ctypes
import itertools
import math
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from catproof.model.document import Piece
from catproof.read.markup import SUPERSCRIPT, narrowed
from catproof.read.rotated import laid_flat

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Characters:
    """In the order of the file. Boxes count from the top left corner of the page as it is stored, or as it is shown."""

    def __init__(self, page: Any, textpage: Any) -> None:
        self.page, self.handle = page, textpage.raw
        self.text, stored, self.turns = _characters(textpage)
        self.boxes, self.size = from_top_left(page, stored)
        self.shown = turned(self.boxes, self.size, page.get_rotation() // 90)
        self.codes = np.frombuffer(self.text.encode("utf-32-le", "surrogatepass"), dtype=np.uint32)
        self.digits: Mask = (self.codes >= ord("0")) & (self.codes <= ord("9"))
        inked = [code for code in np.unique(self.codes).tolist() if chr(code).isprintable() and not chr(code).isspace()]
        left, top, right, bottom = self.boxes.T
        on_page = (right > 0) & (left < self.size[0]) & (bottom > 0) & (top < self.size[1])
        self.inked: Mask = np.isin(self.codes, inked) & on_page

    def object_of(self, index: int) -> int:
        """The address of the text object that draws a character."""
        return ctypes.cast(raw.FPDFText_GetTextObject(self.handle, int(index)), ctypes.c_void_p).value or 0

    def outlines(self, indexes: list[int]) -> Floats:
        """The boxes of the ink itself, as shown."""
        edges = [ctypes.c_double() for _ in range(4)]
        found = []
        for index in indexes:
            raw.FPDFText_GetCharBox(self.handle, index, *edges)
            left, right, bottom, top = (edge.value for edge in edges)
            found.append((left, top, right, bottom))
        return turned(*from_top_left(self.page, np.array(found).reshape(-1, 4)), self.page.get_rotation() // 90)

    def words(self, chosen: Mask) -> tuple[list[Piece], int]:
        """Their extents are those on a page turned so that most of its text is upright. Also the turns that it took."""
        if not chosen.any():
            return [], 0
        usual = int(np.bincount(self.turns[chosen]).argmax())
        words: list[Piece] = []
        for turn in np.unique(self.turns[chosen]).tolist():
            index = np.flatnonzero(chosen & (self.turns == turn))
            chars, upright = [self.text[i] for i in index.tolist()], turned(self.boxes[index], self.size, -turn % 4)
            joined = _join(chars, index, upright, self.shown[index])
            if turn != usual:
                on_page = _join(chars, index, upright, turned(self.boxes[index], self.size, -usual % 4))
                joined = laid_flat(joined, {w: twin.box for w, twin in zip(joined, on_page, strict=True) if twin.box})
            words += joined
        return words, usual


def from_top_left(page: Any, stored: Floats) -> tuple[Floats, tuple[float, float]]:
    left, bottom, right, top = page.get_bbox()
    boxes = np.column_stack([stored[:, 0] - left, top - stored[:, 1], stored[:, 2] - left, top - stored[:, 3]])
    return boxes, (right - left, top - bottom)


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
    return narrowed(text).replace("\ufffe", "-").replace("\x02", "-"), stored, _turns(handle, text, stored)


def _turns(handle: Any, text: str, stored: Floats) -> NDArray[np.intp]:
    """Asking for each angle is slow, and needless where a sample is upright and no letter is wider than high."""

    def turn(index: int) -> int:
        return int(round(raw.FPDFText_GetCharAngle(handle, index) / (math.pi / 2)) % 4)

    wide = np.flatnonzero(stored[:, 2] - stored[:, 0] > 1.2 * np.abs(stored[:, 1] - stored[:, 3]))
    sample = [*range(0, len(text), len(text) // 40 + 1), *wide.tolist()]
    if not any(turn(i) for i in sample if not text[i].isspace()):
        return np.zeros(len(text), dtype=np.intp)
    return np.array([0 if char.isspace() else turn(i) for i, char in enumerate(text)], dtype=np.intp)


def turned(boxes: Floats, size: tuple[float, float], quarters: int) -> Floats:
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
