"""Where things stand in a document, and what each line names if it is a title.

A line is known by its index, which is called `at` throughout. A span is a range of such indexes.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import compress, count
from operator import attrgetter
from typing import NamedTuple

from catproof.headers.series_names import Mention, mention
from catproof.headers.titles import free_name, heading
from catproof.model.grid import Grid
from catproof.model.lines import Lines
from catproof.outline.subjects import Subject, subject_of

MOST_LINES_ABOVE = 80  # between two tables, that may belong to the second
MOST_TITLE_LINES = 400  # of text, among which the title of a table is sought
LONGEST_PAGE = 3000  # lines; with one cell to each, a page has up to a thousand
_FEWEST_ROWS = 3  # of a table that parts the text above it from that below. A shorter one may be a header


class Heading(NamedTuple):
    at: int
    named: Mention


class Outline:
    """It never changes. A line is parsed when it is first asked about, since most lines of a catalog never are."""

    def __init__(self, lines: Lines, grids: Sequence[Grid]) -> None:
        self.lines = lines
        self.grids = grids
        self._pages = lines.places.pages
        self.is_paged = bool(lines) and self._pages[-1] > 1
        self._text_lines = _lines_outside(grids, len(lines))
        self._end_of_table_before = _ends_of_tables_before(grids)
        self._heading = cache(self._parse_heading)
        self._headings = lru_cache(8)(self._find_headings)
        self._subject = cache(lambda at: subject_of(lines[at]))

    # Places

    def text(self, at: int) -> str:
        return self.lines.texts[at]

    def text_before(self, at: int) -> str:
        return self.lines.texts[at - 1] if at else ""

    def texts(self, ats: Iterable[int]) -> list[str]:
        return [self.lines.texts[at] for at in ats]

    def is_emphasised(self, at: int) -> bool:
        return bool(self.lines[at].emphasis)

    def page_number(self, at: int) -> int:
        return self._pages[at]

    def page_of(self, at: int) -> range:
        """All lines of the page on which a line stands."""
        page = self._pages[at]
        return range(bisect_left(self._pages, page), bisect_right(self._pages, page))

    @property
    def whole(self) -> range:
        return range(len(self.lines))

    def above(self, grid: Grid, most: int = MOST_LINES_ABOVE) -> range:
        """The lines between the table before and this one."""
        return range(max(self._end_of_table_before[grid.first] + 1, grid.first - most), grid.first)

    def below(self, grid: Grid, most: int) -> range:
        return range(grid.last + 1, min(grid.last + 1 + most, len(self.lines)))

    def around(self, grid: Grid, reach: int) -> range:
        return range(max(grid.first - reach, 0), min(grid.last + reach, len(self.lines)))

    def grids_on(self, span: range) -> Sequence[Grid]:
        start = bisect_left(self.grids, span.start, key=attrgetter("first"))
        stop = bisect_left(self.grids, span.stop, key=attrgetter("first"))
        return self.grids[start:stop]

    def text_lines(self, span: range, last: int | None = None) -> list[int]:
        """The lines of a span that are in no table's body, or only the last so many of them."""
        start = bisect_left(self._text_lines, span.start)
        stop = bisect_left(self._text_lines, span.stop)
        if last:
            start = max(start, stop - last)
        return self._text_lines[start:stop].tolist()

    def text_around(self, grid: Grid) -> list[int]:
        """The text of a table's page. In a file without pages, the text above the table."""
        page = self.page_of(grid.first)
        return self.text_lines(page if self.is_paged and len(page) < LONGEST_PAGE else self.above(grid))

    def header_lines(self) -> set[int]:
        return {at for grid in self.grids for at in range(grid.first - len(grid.captions), grid.first)}

    # Titles

    def heading(self, at: int) -> Mention | None:
        """The series that a line names, if it is a heading or an ordering example."""
        return self._heading(at)

    def headings(self, span: range) -> Sequence[Heading]:
        return self._headings(span)

    def free_name(self, at: int) -> str | None:
        """A name of a freer form than a heading has, such as "KLAA" in "Locking assembly KLAA"."""
        return free_name(self.text(at))

    def mention(self, at: int) -> Mention | None:
        """Every series that a line names, be it in a sentence."""
        return mention(self.text(at))

    def subject(self, at: int) -> Subject:
        return self._subject(at)

    def _parse_heading(self, at: int) -> Mention | None:
        return heading(self.lines[at], self.text_before(at))

    def _find_headings(self, span: range) -> Sequence[Heading]:
        return [Heading(at, named) for at in self.text_lines(span, MOST_TITLE_LINES) if (named := self.heading(at))]


def _lines_outside(grids: Sequence[Grid], length: int) -> "array[int]":
    is_text = bytearray([True]) * length
    for grid in grids:
        is_text[grid.first : grid.last + 1] = bytes(grid.last + 1 - grid.first)
    return array("i", compress(count(), is_text))


def _ends_of_tables_before(grids: Sequence[Grid]) -> dict[int, int]:
    """Per first line of a table, the last line of the table before it."""
    ends = {}
    end = -1
    for grid in grids:
        ends[grid.first] = end
        if len(grid.rows) >= _FEWEST_ROWS:
            end = grid.last
    return ends
