"""Which characters of a PDF page a person sees.

The page is drawn with its text and without. A character that makes no difference is not shown, whatever hides it:
paint, a clip, its colour, or a layer that is off.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray
from PIL import Image

from catproof.model.document import Picture
from catproof.read.jpeg import as_picture
from catproof.read.pdf import calls
from catproof.read.pdf.characters import Characters, Floats, Mask
from catproof.read.pdf.objects import Objects
from catproof.read.pixels import Grey, places_in, sampled

_SCALE, _LONGEST_SIDE = 2.0, 4000  # pixels per point, and in all
_FAINTEST = 20  # grey levels by which shown text differs from its ground
_ACROSS, _DOWN = np.linspace(0.1, 0.9, 14), np.linspace(0.3, 0.7, 4)
_NEIGHBOURS = 100  # words, from the top down, among which one that overlaps is sought
_MOST_DRAWINGS = 4
_LARGE = 2.2  # times the usual height
Indexes = NDArray[np.intp]


class Views:
    """A page in grey, as it is shown and without its text."""

    def __init__(self, page: Any, objects: Objects, side: int = _LONGEST_SIDE) -> None:
        self.page, self.objects, self.scale = page, objects, min(_SCALE, side / max(*page.get_size(), 1))

    @cached_property
    def ground(self) -> Grey:
        return self.without(self.objects.texts)

    @cached_property
    def whole(self) -> Grey:
        return self.without([])

    def picture(self) -> Picture:
        return as_picture(Image.fromarray(self.whole), self.scale)

    def without(self, handles: Iterable[int], crop: tuple[float, float, float, float] = (0, 0, 0, 0)) -> Grey:
        handles = list(handles)
        list(map(calls.set_active, handles, repeat(0)))
        pixels: Grey = self.page.render(scale=self.scale, crop=crop, grayscale=True, may_draw_forms=False).to_numpy()
        list(map(calls.set_active, handles, repeat(1)))
        return np.ascontiguousarray(pixels.reshape(pixels.shape[:2]))

    def patched(self, handles: Iterable[int], boxes: Floats) -> Grey:
        """The whole page, with these objects left out in the band that holds the boxes."""
        view, height = self.whole.copy(), len(self.whole)
        top = min(max(int(boxes[:, 1].min() * self.scale) - 1, 0), height - 1)
        below = min(max(height - int(boxes[:, 3].max() * self.scale) - 2, 0), height - 1 - top)
        # pypdfium2 rounds a crop up to whole pixels.
        view[top : height - below] = self.without(handles, (0, (below - 0.5) / self.scale, 0, (top - 0.5) / self.scale))
        return view

    def differ(self, other: Grey, boxes: Floats) -> Mask:
        places = places_in(other, boxes * self.scale, _ACROSS, _DOWN)
        apart = np.abs(self.whole.take(places).astype(np.int16) - other.take(places))
        found: Mask = apart.max(axis=(0, 1)) > _FAINTEST
        return found

    def has_strokes(self, boxes: Floats) -> Mask:
        """Whether the ground itself shows something there."""
        levels = sampled(self.ground, boxes * self.scale, _ACROSS, _DOWN)
        found: Mask = np.ptp(levels, axis=1).max(axis=0) > 3 * _FAINTEST
        return found


def undrawn(chars: Characters, views: Views, among: Mask) -> Mask:
    """Latin letters and digits are judged, and the other characters go with them: a font for those may be lacking."""
    lower = chars.codes | 32
    judged = np.flatnonzero(among & (chars.digits | ((lower >= ord("a")) & (lower <= ord("z")))))
    hidden = np.zeros(len(chars.text), dtype=bool)
    doubtful = judged[~views.differ(views.ground, chars.shown[judged])]
    hidden[doubtful] = ~views.differ(views.ground, chars.outlines(doubtful.tolist()))  # a font may state a false height
    hidden[_under_other_text(chars, views, among & ~hidden)] = True
    for index in np.setdiff1d(np.flatnonzero(among), judged).tolist() if hidden.any() else ():
        at = int(np.searchsorted(judged, index))
        near = [i for i in judged[max(at - 1, 0) : at + 1] if chars.object_of(i) == chars.object_of(index)]
        hidden[index] = bool(near) and hidden[min(near, key=lambda i: abs(i - index))]
    return hidden


def _runs(chars: Characters, among: Mask) -> tuple[list[Indexes], Floats]:
    """Characters that follow each other without a space, a leap or a step back, and the box around each run."""
    index = np.flatnonzero(among)
    boxes = chars.shown[index]
    left, top, right, bottom = boxes.T
    leaps = np.maximum(abs(np.diff(left)), abs(np.diff(top))) > 1.2 * np.maximum(right - left, bottom - top)[:-1]
    goes_back = (np.diff(chars.boxes[index, 0]) <= 0) & (chars.turns[index[1:]] == 0)
    starts = np.r_[0, np.flatnonzero((np.diff(index) > 1) | leaps | goes_back) + 1]
    around = np.column_stack([np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)])
    ends = [*starts[1:].tolist(), len(index)]
    return [index[start:end] for start, end in zip(starts.tolist(), ends, strict=True)], around


def _overlapping(boxes: Floats) -> list[tuple[int, int]]:
    order = np.argsort(boxes[:, 1], kind="stable")
    left, top, right, bottom = boxes[order].T
    area = (right - left) * (bottom - top)
    pairs: list[tuple[int, int]] = []
    for step in range(1, min(_NEIGHBOURS, len(order))):
        down = np.minimum(bottom[step:], bottom[:-step]) - top[step:]
        if down.max() <= 0:
            break
        across = np.minimum(right[step:], right[:-step]) - np.maximum(left[step:], left[:-step])
        hits = np.flatnonzero((down > 0) & (across * down > 0.45 * np.minimum(area[step:], area[:-step])))
        pairs += zip(order[hits].tolist(), order[hits + step].tolist(), strict=True)
    return pairs


def _under_other_text(chars: Characters, views: Views, among: Mask) -> list[int]:
    """Where two words overlap, the ink may all be that of one. So each is left out in turn."""
    if not among.any():
        return []
    runs, boxes = _runs(chars, among)
    overlapping = _overlapping(boxes)
    owners = {n: chars.object_of(runs[n][0]) for pair in overlapping for n in pair}
    pairs = [(a, b) for a, b in overlapping if owners[a] != owners[b] and _are_rivals(chars, runs[a], runs[b])]
    shown: dict[int, Mask] = {}
    for group in islice(_groups_apart([(owners[a], owners[b]) for a, b in pairs]), _MOST_DRAWINGS):
        members = [n for n, owner in owners.items() if owner in group]
        view = views.patched(group, boxes[members])
        shown |= {n: views.differ(view, chars.shown[runs[n]]) for n in members}
    return _covered(chars, runs, [*pairs, *(pair[::-1] for pair in pairs)], shown)


def _are_rivals(chars: Characters, one: Indexes, other: Indexes) -> bool:
    """Whether two runs of characters differ, and hold a digit between them."""
    texts = {chars.text[run[0] : run[-1] + 1] for run in (one, other)}
    return len(texts) > 1 and bool(chars.digits[np.r_[one, other]].any())


def _groups_apart(pairs: list[tuple[int, int]]) -> Iterator[set[int]]:
    """The objects of these pairs in groups without a pair in them. One drawing can leave out a whole group."""
    rivals: dict[int, set[int]] = defaultdict(set)
    for a, b in pairs:
        rivals[a].add(b)
        rivals[b].add(a)
    while rivals:
        group: set[int] = set()
        for owner, others in rivals.items():
            if others.isdisjoint(group):
                group.add(owner)
        yield group
        rivals = {owner: others for owner, others in rivals.items() if owner not in group}


def _covered(chars: Characters, runs: list[Indexes], pairs: list[tuple[int, int]], shown: dict[int, Mask]) -> list[int]:
    """Under a run that shows: all of one that does not, and the digits that do not of one that partly does."""
    hidden = []
    for under, over in pairs:
        if under in shown and over in shown and shown[over].any():
            judged = chars.digits[runs[under]] if shown[under].any() else np.ones(len(runs[under]), dtype=bool)
            hidden += runs[under][judged & ~shown[under]].tolist()
    return hidden


def watermarks(chars: Characters, among: Mask) -> Mask:
    """Text that lies across the figures of a page, and is far larger than they are, or aslant."""
    found = np.zeros(len(chars.text), dtype=bool)
    figures = among & chars.digits
    if not figures.any():
        return found
    widths, heights = chars.shown.T[2:] - chars.shown.T[:2]
    sizes = np.maximum(widths, heights)
    large = among & (sizes > _LARGE * np.median(sizes[figures]))
    squat = among & (np.minimum(widths, heights) > 0.8 * sizes)
    odd = [i for i in np.flatnonzero(large | squat).tolist() if large[i] or _is_aslant(chars, i)]
    if not odd:
        return found
    figures[odd] = False
    x, y = ((chars.shown[figures, :2] + chars.shown[figures, 2:]) / 2).T
    covered: dict[int, int] = {}
    for index in odd:
        left, top, right, bottom = chars.shown[index]
        owner = chars.object_of(index)
        covered[owner] = covered.get(owner, 0) + int(((left < x) & (x < right) & (top < y) & (y < bottom)).sum())
    marks = {owner for owner, count in covered.items() if count >= 2}
    found[[i for i in np.flatnonzero(among).tolist() if chars.object_of(i) in marks] if marks else []] = True
    return found


def _is_aslant(chars: Characters, index: int) -> bool:
    """By its line, since italics are often made by a slant."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(chars.handle, index, matrix)
    return abs(math.sin(2 * math.atan2(matrix.b, matrix.a))) > 0.3
