"""Anchors: the text by which a hint finds its table."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from catproof.model.grid import Grid, TextLine

_FEWEST_WORDS, _MOST_WORDS = 3, 60


class Anchors:
    """Tabs, spaces and the ends of lines count alike, so an anchor can hold a row that has one cell to a line."""

    def __init__(self, lines: Sequence[TextLine]) -> None:
        self.lines = lines

    @cached_property
    def _texts(self) -> list[str]:
        return [" ".join(line.text.split()) for line in self.lines]

    @cached_property
    def _whole(self) -> str:
        return " ".join(self._texts)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(text) + 1 for text in self._texts)]

    def lines_with(self, anchor: str, page: int | None = None) -> list[int]:
        """Where it begins. If some line holds all of it, only such lines count."""
        pattern = re.compile(rf"{re.escape(anchor)}(?!\w)")
        starts = (found.start() for found in pattern.finditer(self._whole))
        starts = (start for start in starts if not (start and re.match(r"\w", self._whole[start - 1])))
        spans = [[bisect_right(self._starts, at) - 1 for at in (start, start + len(anchor) - 1)] for start in starts]
        spans = [span for span in spans if page in (None, self.lines[span[0]].page)]
        return [first for first, last in spans if first == last] or [first for first, _ in spans]

    def of_table(self, grid: Grid) -> tuple[str, int | None]:
        """The shortest beginning of a table's body that stands nowhere else, and its page if only that tells."""
        start = self._starts[grid.first]
        words = self._whole[start : min(self._starts[grid.last + 1], start + 40 * _MOST_WORDS)].split()
        counts = [_FEWEST_WORDS, 5, 8, 13, 21, _MOST_WORDS]
        for page in (None, self.lines[grid.first].page):
            for anchor in (" ".join(words[:count]) for count in counts):
                if all(grid.first <= at <= grid.last for at in self.lines_with(anchor, page)):
                    return anchor, page
        return " ".join(words[:_MOST_WORDS]), self.lines[grid.first].page
