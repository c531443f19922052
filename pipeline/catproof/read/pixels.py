"""What can be told from the pixels of a page without reading them: where there is print, and what is struck out."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from catproof.model.document import Piece

Grey = NDArray[np.uint8]
Floats = NDArray[np.float64]
_SIDES = (1200, 600, 2400)  # pixels along the page, at one of which its type is some 4 to 16 high
_TILE = 96
_INK = 48  # grey levels from the ground
_FEWEST_TILES = 3  # side by side
_ALONG, _BAND = np.linspace(0.04, 0.96, 24), np.linspace(0.2, 0.8, 19)


class Look(IntEnum):
    PHOTOGRAPH = 0
    DRAWING = 1  # or a page with little on it
    PRINT = 2
    TABLE = 3


def places_in(image: Grey, boxes: Floats, across: Floats, down: Floats) -> NDArray[np.intp]:
    """The pixels at these shares of each box, counted through the whole image. The axes are down, across and box.

    The boxes are the many, and NumPy is quick only along the last axis.
    """
    left, top, right, bottom = np.where(np.isfinite(boxes), boxes, 0).T.copy()
    x = np.clip(left + (right - left) * across[:, None], 0, image.shape[1] - 1).astype(np.intp)
    y = np.clip(top + (bottom - top) * down[:, None], 0, image.shape[0] - 1).astype(np.intp)
    places: NDArray[np.intp] = (y * image.shape[1])[:, None] + x
    return places


def sampled(image: Grey, boxes: Floats, across: Floats, down: Floats) -> NDArray[np.int16]:
    return image.take(places_in(image, boxes, across, down)).astype(np.int16)


def look_of(image: Image.Image, sides: Sequence[int] = _SIDES) -> Look:
    """Print is bands of short strokes on an even ground, upright or sideways. A table has gutters as well."""
    best = Look.PHOTOGRAPH
    for side in (side for side in sides if side == sides[0] or side < 1.5 * max(image.size)):
        size = [max(round(length * side / max(image.size)), 1) for length in image.size]
        # Shrunk by less than a third, most pixels would be the mean of a single one.
        method = Image.Resampling.NEAREST if max(image.size) < 1.5 * side else Image.Resampling.BOX
        pixels = np.asarray(image.convert("L").resize((size[0], size[1]), method))
        pixels = np.pad(pixels, [(0, -length % _TILE) for length in pixels.shape], mode="edge")
        tiles = pixels.reshape(-1, _TILE, pixels.shape[1] // _TILE, _TILE).swapaxes(1, 2).reshape(-1, _TILE, _TILE)
        ground = np.median(tiles[:, ::8, ::8], axis=(1, 2), keepdims=True).astype(np.int16)
        apart = np.abs(tiles[:, ::2, ::2] - ground)
        is_even = (apart[:, ::2, ::2] < _INK / 2).mean(axis=(1, 2)) > 0.45
        best = max(best, Look.DRAWING if is_even.mean() > 0.8 and np.median(ground) > 150 else best)
        busy = np.flatnonzero(is_even & (apart > _INK).any(axis=(1, 2)))
        rows, columns = np.divmod(busy, pixels.shape[1] // _TILE)
        for turned, strips in ((tiles[busy], rows), (tiles[busy].swapaxes(1, 2), columns)):
            looks = _looks_of_tiles(turned.astype(np.int16))
            parted = np.bincount(strips[looks == Look.TABLE])
            if parted.max(initial=0) >= _FEWEST_TILES and parted.sum() >= 2 * _FEWEST_TILES - 1:
                return Look.TABLE
            best = max(best, Look.PRINT if (looks >= Look.PRINT).sum() >= _FEWEST_TILES else best)
    return best


def _looks_of_tiles(tiles: NDArray[np.int16]) -> NDArray[np.intp]:
    """Print is three lines or more, with next to no strokes between them."""
    strokes = np.abs(tiles[:, :, 2:] - tiles[:, :, :-2]) > _INK
    strokes &= strokes.sum(axis=1, keepdims=True, dtype=np.uint8) < 0.8 * _TILE  # not a rule
    counts = strokes.sum(axis=2, dtype=np.uint8)
    lines = counts >= np.maximum(4, counts.max(axis=1, keepdims=True, initial=0) / 4)
    is_banded = np.diff(lines, axis=1, prepend=False, append=False).sum(axis=1) >= 6
    is_banded &= (counts * ~lines).sum(axis=1) <= 0.15 * counts.sum(axis=1)
    looks = np.full(len(tiles), Look.DRAWING, dtype=np.intp)
    looks[is_banded] = list(map(_look_of_tile, strokes[is_banded], lines[is_banded]))
    return looks


def _look_of_tile(strokes: NDArray[np.bool_], lines: NDArray[np.bool_]) -> Look:
    """The lines of print are of one height, and dense with strokes."""
    heights = np.sort(_lengths(lines))
    heights = heights[heights > 2]
    if len(heights) < 3:
        return Look.DRAWING
    usual = heights[len(heights) // 2]
    is_regular = 4 <= usual <= 18 and (np.abs(heights - usual) <= max(usual / 4, 1.5)).sum() >= max(
        3, 0.6 * len(heights)
    )
    filled = strokes[lines].mean(axis=0) > 0.08
    is_wide = filled.sum() >= _TILE / 5  # the letters of one line, seen from the side, are not
    if not (is_regular and is_wide) or strokes[lines][:, filled].mean() < 0.25:
        return Look.DRAWING
    is_parted = _lengths(~filled).max(initial=0) >= usual and _lengths(filled).max(initial=0) >= usual
    return Look.TABLE if is_parted else Look.PRINT


def _lengths(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[1::2] - edges[::2]


def struck_out(words: Sequence[Piece], image: Grey, scale: float, turns: int = 0) -> list[Piece]:
    """The words with a line through their middle. `turns` of a quarter, clockwise, make them upright in the image."""
    if not words:
        return []
    boxes = np.array([word.box for word in words], dtype=float) * scale

    def levels_in(boxes: Floats, along: Floats) -> NDArray[np.int16]:
        return sampled(image, boxes, _BAND, along).swapaxes(0, 1) if turns % 2 else sampled(image, boxes, along, _BAND)

    # A line may miss one place, so two that are even all the way down rule it out.
    is_marked = (np.ptp(levels_in(boxes, _ALONG[6::11]), axis=0) > _INK / 2).any(axis=0)
    levels = levels_in(boxes[is_marked], _ALONG)
    lightest = np.sort(levels, axis=1)[:, -2].T  # of each level, all along the word
    inner = lightest[:, 3:-3].min(axis=1)
    crossed = np.zeros(len(words), dtype=bool)
    crossed[is_marked] = np.minimum(lightest[:, :5].max(axis=1), lightest[:, -5:].max(axis=1)) - inner > _INK
    if not crossed.any():
        return []
    found = [word for word, is_crossed in zip(words, crossed, strict=True) if is_crossed]
    others = [word for word, is_crossed in zip(words, crossed, strict=True) if not is_crossed]
    return [word for word in found if any(map(str.isalnum, word.text)) and not _is_between_rows(word, found, others)]


def _is_between_rows(word: Piece, crossed: Sequence[Piece], others: Sequence[Piece]) -> bool:
    """The rule between two shafts may run through the values that they share. Then other columns have none there."""
    middle, height = (word.top + word.bottom) / 2, word.bottom - word.top
    level = [
        other for other in [*crossed, *others] if other.top < middle - height / 4 < middle + height / 4 < other.bottom
    ]
    near = [other for other in others if abs((other.top + other.bottom) / 2 - middle) < 1.5 * height]
    alone = [o for o in near if o.text[0].isdigit() and not any(c.left < o.right and o.left < c.right for c in level)]
    return min(sum(o.top < word.top for o in alone), sum(o.top > word.top for o in alone)) >= 2
