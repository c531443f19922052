"""The bodies of a page's tables, found from white space: stacks of figures that share their rows."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter
from statistics import median

from catproof.model.document import Box, box_around
from catproof.tables.numbers import COMMA, magnitude
from catproof.tables.positions import Phrase

_TEXT = attrgetter("text")
_REAL_WORD = re.compile(r"[^\W\d_]{3,}")
_DASH = re.compile(r"[-–—−]+")
# In heights of the type.
_LONGEST_DROP = 7.0  # from one figure of a column to the next, where a size spans several rows
_WIDEST_GAP = 14.0  # between two columns
_SAME_ROW = 0.3
_TELLING_ROWS = 12  # by which the direction of a table is judged


class Body:
    """A column of figures, or several that share their rows."""

    def __init__(self, cells: list[Box], columns: int = 1, parts: Sequence["Body"] = ()) -> None:
        """`parts` that hold just these cells spare measuring them again."""
        self.cells, self.columns = cells, columns
        self.box: Box = box_around([part.box for part in parts] or cells)
        self._heights: list[float] = [] if parts else [cell[3] - cell[1] for cell in cells]
        self._middles: set[float] = set() if parts else {(cell[1] + cell[3]) / 2 for cell in cells}
        for part in parts:
            self._heights += part._heights
            self._middles |= part._middles
        self._heights.sort()
        self.height = median(self._heights) or 1.0
        middles = sorted(self._middles)
        self.levels = middles[:1] + [b for a, b in pairwise(middles) if b - a > _SAME_ROW * self.height]

    def has_row_at(self, level: float) -> bool:
        index = bisect_left(self.levels, level - _SAME_ROW * self.height)
        return index < len(self.levels) and self.levels[index] <= level + _SAME_ROW * self.height

    def has_rows_around(self, level: float) -> bool:
        """Whether the level is that of a row, or lies midway between two."""
        index = bisect_left(self.levels, level)
        between = 0 < index < len(self.levels) and abs(sum(self.levels[index - 1 : index + 1]) / 2 - level)
        return self.has_row_at(level) or (between is not False and between < _SAME_ROW * self.height)


def find_bodies(phrases: Sequence[Phrase]) -> list[Body]:
    """Among a page's phrases in reading order, from the top down. A body has at least three columns and two rows."""
    found = [
        ((first.left, first.top, phrase[-1].right, first.bottom), " ".join(map(_TEXT, phrase)))
        for phrase in phrases
        for first in phrase[:1]
    ]
    bodies = sorted(map(Body, _stacks(found)), key=lambda body: -len(body.cells))
    for belongs in (_shares_rows, _spans_rows, _shares_rows):
        merged: list[Body] = []
        for body in bodies:
            while partner := next((other for other in merged if belongs(body, other) or belongs(other, body)), None):
                merged.remove(partner)
                body = Body(partner.cells + body.cells, partner.columns + body.columns, (partner, body))
            merged.append(body)
        bodies = merged
    tables = [_with_columns_of_words(body, found) for body in bodies if body.columns >= 3]
    return sorted(tables, key=lambda body: body.box[1])


@lru_cache(maxsize=1 << 12)
def _is_figure(text: str) -> bool:
    """A number, a thread, a part code or a dash."""
    if text.isdigit():
        return True
    few_words = len(_REAL_WORD.findall(text)) <= (1 if text.isupper() else 0)
    return (few_words and any(map(str.isdigit, text))) or bool(_DASH.fullmatch(text))


def _stacks(found: Sequence[tuple[Box, str]]) -> list[list[Box]]:
    """Figures that stand one below the other, with no text between them."""
    stacks: list[list[Box]] = []
    growing: list[list[Box]] = []
    for (top, bottom), on_level in groupby(found, key=lambda phrase: phrase[0][1::2]):
        growing = [stack for stack in growing if top - stack[-1][3] < _LONGEST_DROP * (bottom - top)]
        for box, text in on_level:
            above = _stacks_above(box, growing)
            if not _is_figure(text):
                growing = [stack for stack in growing if stack not in above]
            elif above:
                max(above, key=lambda stack: stack[-1][1]).append(box)
            else:
                stacks.append([box])
                growing.append(stacks[-1])
    return [stack for stack in stacks if len(stack) > 1]


def _stacks_above(box: Box, stacks: list[list[Box]]) -> list[list[Box]]:
    left, top, right, _ = box
    return [stack for stack in stacks if (last := stack[-1])[2] > left and last[0] < right and last[1] < top]


def _gap(one: Body, other: Body) -> float:
    return max(one.box[0] - other.box[2], other.box[0] - one.box[2]) / other.height


def _shares_rows(part: Body, body: Body) -> bool:
    """Two or three labels of a drawing beside a table are on its rows by chance."""
    if _gap(part, body) > _WIDEST_GAP or part.box[1] > body.box[3] or body.box[1] > part.box[3]:
        return False
    shared = sum(map(body.has_row_at, part.levels))
    enough = _gap(part, body) < 0 or shared >= min(0.2 * len(body.levels), 8)
    return enough and shared >= max(2, 0.7 * len(part.levels))


def _spans_rows(part: Body, body: Body) -> bool:
    """A size is often printed once, in the middle of its rows."""
    if _gap(part, body) > _WIDEST_GAP or not 0.15 * len(body.levels) <= len(part.levels) <= 0.67 * len(body.levels):
        return False
    return all(map(body.has_rows_around, part.levels))


def _has_sizes_across(body: Body, found: Sequence[tuple[Box, str]]) -> bool:
    """Then each row has its label on the left, and its figures are more like those beside them than those below."""
    cells = set(body.cells)
    last = body.levels[:_TELLING_ROWS][-1]
    texts = [(box, text) for box, text in found if box[1] < last and box in cells]
    sizes = [(box, size) for box, text in texts if (size := magnitude(text, COMMA)) is not None]
    along = [abs(a - b) for (one, a), (other, b) in pairwise(sizes) if one[2] < other[0]]
    if not along or median(along) > 0.3:
        return False
    rows = [[size for box, size in sizes if box[1] < level < box[3]] for level in body.levels[:_TELLING_ROWS]]
    down = [abs(median(a) - median(b)) for a, b in pairwise(filter(None, rows))]
    return len(down) > 1 and median(down) > 0.5


def _with_columns_of_words(body: Body, found: Sequence[tuple[Box, str]]) -> Body:
    """A column at the edge may hold a word in each row, such as a material. Running text has more words."""
    if _has_sizes_across(body, found):
        return _with_labels_on_the_left(body, found)
    outside = {box: text for box, text in found if box[2] < body.box[0] or body.box[2] < box[0]}
    short = [box for box, text in outside.items() if len(text.split()) <= 2 and body.has_row_at((box[1] + box[3]) / 2)]
    for side in (-1, 1):
        edge = body.box[1 + side]
        beside = [box for box in short if 0 < side * (box[1 - side] - edge) < _WIDEST_GAP / 2 * body.height]
        if beside and _is_column_of_words(beside, outside, body):
            body = Body(body.cells + beside, body.columns + 1)
    return body


def _with_labels_on_the_left(body: Body, found: Sequence[tuple[Box, str]]) -> Body:
    on_rows = [box for box, text in found if len(text.split()) <= 8 and body.has_row_at((box[1] + box[3]) / 2)]
    labels = [box for box in on_rows if 0 < body.box[0] - box[2] < 2 * _WIDEST_GAP * body.height]
    return Body(body.cells + labels, body.columns)


def _is_column_of_words(boxes: list[Box], texts: dict[Box, str], body: Body) -> bool:
    return len(Body(boxes).levels) >= 0.8 * len(body.levels) and not any(_is_figure(texts[box]) for box in boxes[:3])
