"""The characters of a PDF page, and the words that they make."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catproof.model.document import Piece
from catproof.read.markup import SUPERSCRIPT, narrowed
from catproof.read.pdf import calls
from catproof.read.pdf.rotated import laid_flat

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Characters:
    """In the order of the file. Boxes count from the top left corner of the page as it is stored, or as it is shown."""

    def __init__(self, page: Any, textpage: Any, text: str) -> None:
        self.page, self.handle, self.address, self.text = page, textpage.raw, calls.address_of(textpage.raw), text
        self.codes = codes_of(text)
        stored = _boxes(
            self.address, np.flatnonzero((self.codes != 32) & (self.codes != 10) & (self.codes != 13)), len(text)
        )
        self.turns = _turns(self.address, text, stored)
        self.boxes, self.size = from_top_left(page, stored)
        self.shown = turned(self.boxes, self.size, page.get_rotation() // 90)
        self.digits: Mask = (self.codes >= ord("0")) & (self.codes <= ord("9"))
        inked = [ord(char) for char in set(text) if char.isprintable() and not char.isspace()]
        left, top, right, bottom = self.boxes.T
        on_page = (right > 0) & (left < self.size[0]) & (bottom > 0) & (top < self.size[1])
        self.inked: Mask = np.isin(self.codes, inked) & on_page

    def text_on_page(self) -> str:
        """The text without the digits that lie beyond the page's edge, as those of a long watermark may."""
        beyond = set(np.flatnonzero(self.digits & ~self.inked).tolist())
        return "".join(" " if at in beyond else char for at, char in enumerate(self.text)) if beyond else self.text

    def object_of(self, index: int) -> int:
        """The address of the text object that draws a character."""
        return calls.character_object(self.address, int(index)) or 0

    def outlines(self, indexes: list[int]) -> Floats:
        """The boxes of the ink itself, as shown."""
        found = np.zeros((len(indexes), 4))
        left, top, right, bottom = map(calls.rows_in, found.T)
        list(map(calls.ink_box, itertools.repeat(self.address), indexes, left, right, bottom, top))
        return turned(*from_top_left(self.page, found), self.page.get_rotation() // 90)

    def words(self, chosen: Mask) -> tuple[list[Piece], int]:
        """Their extents are those on a page turned so that most of its text is upright. Also the turns that it took."""
        if not chosen.any():
            return [], 0
        usual = int(np.bincount(self.turns[chosen]).argmax())
        words: list[Piece] = []
        for turn in np.unique(self.turns[chosen]).tolist():
            index = np.flatnonzero(chosen & (self.turns == turn))
            chars, upright = [self.text[i] for i in index.tolist()], turned(self.boxes[index], self.size, -turn % 4)
            joined = _characters_to_words(chars, index, upright, self.shown[index])
            if turn != usual:
                on_page = _characters_to_words(chars, index, upright, turned(self.boxes[index], self.size, -usual % 4))
                joined = laid_flat(joined, {w: twin.box for w, twin in zip(joined, on_page, strict=True) if twin.box})
            words += joined
        return words, usual


def codes_of(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), dtype=np.uint32)


def from_top_left(page: Any, stored: Floats) -> tuple[Floats, tuple[float, float]]:
    left, bottom, right, top = page.get_bbox()
    boxes = np.column_stack([stored[:, 0] - left, top - stored[:, 1], stored[:, 2] - left, top - stored[:, 3]])
    return boxes, (right - left, top - bottom)


def text_in(textpage: Any) -> str:
    """With one character for each that PDFium counts."""
    count = max(textpage.count_chars(), 0)
    text = textpage.get_text_range() if count else ""
    if len(text) != count:
        codes = map(calls.character_code, itertools.repeat(calls.address_of(textpage.raw)), range(count))
        text = "".join(chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "?" for code in codes)
    return narrowed(text).replace("\ufffe", "-").replace("\x02", "-")


def _boxes(textpage: int, indexes: NDArray[np.intp], count: int) -> Floats:
    """As stored. Those of the other characters are empty."""
    found = np.zeros((count, 4), dtype=np.float32)
    places = found.ctypes.data + indexes * found.strides[0]
    list(map(calls.loose_box, itertools.repeat(textpage), indexes.tolist(), places.tolist()))
    return found.astype(np.float64)


def _turns(textpage: int, text: str, stored: Floats) -> NDArray[np.intp]:
    """The quarter turns by which each character lies.

    Asking for each angle is slow, and needless where a sample is upright and no letter is wider than high.
    """

    def turn(index: int) -> int:
        return round(calls.character_angle(textpage, index) / (math.pi / 2)) % 4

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


def _characters_to_words(chars: list[str], index: NDArray[np.intp], boxes: Floats, shown: Floats) -> list[Piece]:
    """Characters to words, by where they stand more than by the spaces that PDFium guesses."""
    height = boxes[:, 3] - boxes[:, 1]
    same = np.diff(codes := codes_of("".join(chars))) == 0
    moved = np.maximum(*np.abs(np.diff(boxes.T[:2])))
    overprinted = np.r_[False, same & (moved < 0.09 * height[1:]) & (codes[1:] != ord("f"))]
    if overprinted.any():
        keep = np.flatnonzero(~overprinted)
        chars, boxes, shown, height = [chars[i] for i in keep], boxes[keep], shown[keep], height[keep]
        index = (index - np.cumsum(overprinted))[keep]
    tall = np.maximum(height[1:], height[:-1]) + 1e-6
    gap = (boxes[1:, 0] - boxes[:-1, 2]) / tall
    rise = (boxes[:-1, 1] + boxes[:-1, 3] - boxes[1:, 1] - boxes[1:, 3]) / 2 / tall
    unspaced = np.diff(index) == 1
    digit = np.fromiter(map(str.isdigit, chars), dtype=bool)
    figures = digit[1:] & digit[:-1]
    smaller = height[1:] < 0.85 * height[:-1]
    level = np.abs(rise) < 0.55
    usual = float(np.median(gap[unspaced & level])) if (unspaced & level).any() else 0.0
    touching = level & (gap > -0.9) & (gap < usual + np.where(unspaced, 0.3, np.where(smaller, 0.12, 0.03)))
    is_even = np.abs(gap - usual) < np.where(unspaced, 0.1, 0.03)  # else a wide number stands against its neighbour
    if (in_number := touching & figures & unspaced).any():  # the glyphs of a stand-in font overhang their places
        pitch = np.diff(boxes[:, 0]) / tall
        is_even |= in_number & (np.abs(pitch - np.median(pitch[in_number])) < 0.005)
        is_even |= in_number & (usual < gap) & (gap < 0.005)  # and those of the page's other fonts do not
    touching &= ~figures | smaller | is_even
    starts = np.r_[0, np.flatnonzero(~touching) + 1]
    for i in np.flatnonzero(touching & smaller & (rise > 0.1)) + 1:
        for j in range(i, len(chars)):
            if j > i and not (touching[j - 1] and height[j] < 0.85 * height[i - 1]):
                break
            chars[j] = chars[j].translate(SUPERSCRIPT)
    text = "".join(chars)
    left, right = np.minimum.reduceat(boxes[:, 0], starts), np.maximum.reduceat(boxes[:, 2], starts)
    outline = np.column_stack([np.minimum.reduceat(shown[:, :2], starts), np.maximum.reduceat(shown[:, 2:], starts)])
    extents = np.vstack([left, right, boxes[starts, 1], boxes[starts, 3]]).tolist()
    ends = [*starts[1:].tolist(), len(text)]
    texts = map(text.__getitem__, map(slice, starts.tolist(), ends))
    return list(map(Piece, texts, *extents, zip(*outline.round(1).T.tolist(), strict=True)))
