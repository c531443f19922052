"""The titles that may name one table: those since the table before, less running heads and asides."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from catproof.assemble.continued import follows
from catproof.assemble.product_table import ProductTable
from catproof.headers import vocabulary
from catproof.headers.series_names import name_key
from catproof.headers.vocabulary import KINDS
from catproof.hints.hint_file import TableHint
from catproof.identify.named_table import NamedTable
from catproof.model.grid import Grid
from catproof.outline.outline import MOST_LINES_ABOVE, Heading, Outline

_MOST_PAGES_BEFORE = 2  # that a title may stand before its table
_LAST_HEADINGS = 3  # among which one that names a kind is the table's title
_MOST_STRANGE_WORDS = 2  # in a title. A line with more is a sentence


@dataclass(frozen=True)
class TitleSearch:
    """What the rules for a series' name go by."""

    outline: Outline
    table: ProductTable
    previous: NamedTable | None
    tables: Sequence[ProductTable]  # all of ours, in order
    hints: Sequence[TableHint]

    @cached_property
    def continued_table(self) -> NamedTable | None:
        """The table before, if this one may be its continuation by its columns and its sizes."""
        return self.previous if self.previous and follows(self.outline, self.previous, self.table) else None

    @cached_property
    def page(self) -> range:
        return self.outline.page_of(self.table.grid.first)

    @property
    def since_previous(self) -> range:
        return range(self.previous.grid.last + 1 if self.previous else 0, self.table.grid.first)

    @cached_property
    def keys_of_previous(self) -> set[str]:
        return set(map(name_key, self.previous.known_names)) if self.previous else set()

    @cached_property
    def all_headings(self) -> list[Heading]:
        """Those since the table before, on this page and the few before it."""
        first_page = self.outline.page_number(self.table.grid.first) - _MOST_PAGES_BEFORE
        headings = self.outline.headings(self.since_previous)
        return [heading for heading in headings if self.outline.page_number(heading.at) >= first_page]

    @cached_property
    def headings(self) -> list[Heading]:
        return self._without_asides(self._without_running_heads(self.all_headings))

    @property
    def headings_on_page(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.at in self.page]

    @cached_property
    def free_names(self) -> dict[str, int]:
        """The names of a freer form above the table on its page, each with its line.

        A line that also stood above the table before, and did not name that, is a running head.
        """
        outline, previous = self.outline, self.previous
        heads = set(outline.texts(outline.above(previous.grid))) if previous else set()
        found = {}
        for at in self.since_previous[-MOST_LINES_ABOVE:]:
            name = outline.free_name(at) if at in self.page else None
            if name and (outline.text(at) not in heads or (previous and name in previous.names)):
                found[name] = at
        return found

    def ours_ending_on(self, page: range) -> list[Grid]:
        start = bisect_left(self.tables, page.start, key=attrgetter("grid.last"))
        stop = bisect_left(self.tables, page.stop, key=attrgetter("grid.last"))
        return [table.grid for table in self.tables[start:stop]]

    def _without_running_heads(self, headings: list[Heading]) -> list[Heading]:
        """Above the rest of a table, the running head may already name the series that begins further down."""
        outline, grid = self.outline, self.table.grid
        if not (self.continued_table and outline.is_paged):
            return headings
        page = outline.page_of(grid.last)
        later = outline.headings(range(grid.last + 1, page.stop))
        begun = {named.names for at, named in later if outline.grids_on(range(at, page.stop))}
        return [heading for heading in headings if not (heading.at in page and heading.named.names in begun)]

    def _without_asides(self, headings: list[Heading]) -> list[Heading]:
        """A line below the title may name any other series, as in "An XY 1003 that has got a stop ring"."""
        titles = [at for at, _ in headings[-_LAST_HEADINGS:] if vocabulary.concepts(self.outline.text(at)) & KINDS]
        if not titles:
            return headings
        return [heading for heading in headings if heading.at <= titles[-1] or not self._is_sentence(heading.at)]

    def _is_sentence(self, at: int) -> bool:
        words = re.findall(r"\b[a-z]{2,}\b", self.outline.text(at))
        strange = sum(not vocabulary.concepts(word) for word in words)
        return strange > _MOST_STRANGE_WORDS and not self.outline.is_emphasised(at)
