"""Anchors: the text by which a hint finds its table."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, repeat

from catproof.model.grid import Grid
from catproof.model.lines import Lines

_FEWEST_WORDS, _MOST_WORDS = 3, 60
_OPENING = re.compile(r"(?<!\w)(?=(\w+\W+\w+\W+\w+))")
_LETTER, _WORD = re.compile(r"\w"), re.compile(r"\w+")


class Anchors:
    """Tabs, spaces and the ends of lines count alike, so an anchor can hold a row that has one cell to a line."""

    def __init__(self, lines: Lines, grids: Sequence[Grid]) -> None:
        self.lines, self.grids = lines, grids

    def _texts(self) -> Iterator[str]:
        return map(" ".join, map(str.split, self.lines.texts))

    @cached_property
    def _whole(self) -> str:
        return " ".join(self._texts())

    @cached_property
    def _starts(self) -> Sequence[int]:
        return array("i", accumulate((len(text) + 1 for text in self._texts()), initial=0))

    @cached_property
    def _openings(self) -> dict[str, list[int]]:
        """Wherever the first words of any table stand. One pass finds them all, however many tables there are."""
        firsts = (_OPENING.search(" ".join(self._words(grid))) for grid in self.grids)
        places: dict[str, list[int]] = {found[1]: [] for found in firsts if found}
        beginnings = {_WORD.findall(opening)[0] for opening in places}
        starts = (word.start() for word in _WORD.finditer(self._whole) if word[0] in beginnings)
        for found in filter(None, map(_OPENING.match, repeat(self._whole), starts)):
            if found[1] in places:
                places[found[1]].append(found.start())
        return places

    def _words(self, grid: Grid) -> list[str]:
        start = self._starts[grid.first]
        return self._whole[start : min(self._starts[grid.last + 1], start + 40 * _MOST_WORDS)].split()

    def lines_with(self, anchor: str, page: int | None = None) -> list[int]:
        """Where it begins. If some line holds all of it, only such lines count."""
        return self._lines(anchor, page, (found.start() for found in re.finditer(re.escape(anchor), self._whole)))

    def _lines(self, anchor: str, page: int | None, starts: Iterable[int]) -> list[int]:
        whole = self._whole
        starts = (at for at in starts if at >= 0 and whole.startswith(anchor, at))
        starts = (
            at for at in starts if not (_LETTER.match(whole, at + len(anchor)) or (at and _LETTER.match(whole, at - 1)))
        )
        spans = [[bisect_right(self._starts, at) - 1 for at in (start, start + len(anchor) - 1)] for start in starts]
        spans = [span for span in spans if page in (None, self.lines.places.pages[span[0]])]
        return [first for first, last in spans if first == last] or [first for first, _ in spans]

    def _lines_of_opening(self, anchor: str, page: int | None) -> list[int]:
        found = _OPENING.search(anchor)
        if not found or found[1] not in self._openings:
            return self.lines_with(anchor, page)
        return self._lines(anchor, page, (at - found.start() for at in self._openings[found[1]]))

    def of_table(self, grid: Grid) -> tuple[str, int | None]:
        """The shortest beginning of a table's body that stands nowhere else, and its page if only that tells."""
        words = self._words(grid)
        counts = [_FEWEST_WORDS, 5, 8, 13, 21, _MOST_WORDS]
        for page in (None, self.lines[grid.first].page):
            for anchor in (" ".join(words[:count]) for count in counts):
                if all(grid.first <= at <= grid.last for at in self._lines_of_opening(anchor, page)):
                    return anchor, page
        return " ".join(words[:_MOST_WORDS]), self.lines[grid.first].page
