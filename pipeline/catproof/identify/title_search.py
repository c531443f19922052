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
from catproof.headers.vocabulary import KINDS, Concept
from catproof.hints.hint_file import TableHint
from catproof.identify.named_table import NamedTable
from catproof.identify.part_codes import is_like_codes_of
from catproof.model.grid import Grid
from catproof.outline.outline import MOST_LINES_ABOVE, Heading, Outline
from catproof.outline.subjects import Subject

_NAME_LIKE = re.compile(r"\b(?:[A-Z]+[0-9]+|[A-Z][\w-]*[A-Z][\w-]*)")  # "B115", "KLAA" or "Quick-Grip"
_MOST_PAGES_BEFORE = 2  # that a title may stand before its table
_LAST_HEADINGS = 3  # among which one that names a kind is the table's title
_MOST_STRANGE_WORDS = 2  # in a title. A line with more is a sentence


@dataclass(frozen=True)
class TitleSearch:
    """What the rules for a series' name go by."""

    outline: Outline
    table: ProductTable
    previous: NamedTable | None
    following: ProductTable | None
    tables: Sequence[ProductTable]  # all of ours, in order
    withheld: Sequence[Grid]  # the tables that may be ours and give no rows
    hints: Sequence[TableHint]

    @cached_property
    def continued_table(self) -> NamedTable | None:
        """The table before, if this one may be its continuation by its columns and its sizes."""
        return self.previous if self.previous and follows(self.outline, self.previous, self.table) else None

    @cached_property
    def page(self) -> range:
        return self.outline.page_of(self.table.grid.first)

    @cached_property
    def since_previous(self) -> range:
        """The lines that no earlier table has a claim to.

        A withheld table on an earlier page has its title too. One that took a title from below it has its whole page.
        """
        previous, first = self.previous, self.table.grid.first
        ends = [grid.last + 1 for grid in self.withheld if grid.last < self.page.start]
        if previous:
            ends.append(previous.grid.last + 1)
        if previous and previous.named_by and previous.named_by.rule == "title-below":
            ends.append(min(self.outline.page_of(previous.grid.last).stop, self.page.start))
        return range(max(ends, default=0), first)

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
        """Those that may be a title of this table."""
        headings = [one for one in self.all_headings if not (self._is_running_head(one) or self._is_part_code(one))]
        return self._without_asides(headings)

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
            name = outline.free_name(at) if at in self.page and not outline.heading(at) else None
            is_head = outline.text(at) in heads and not (previous and name in previous.names)
            if name and not is_head and not self._is_name_of_following([name]):
                found[name] = at
        return found

    @property
    def heads_above_previous(self) -> Sequence[Heading]:
        """The headings at the top of the page, if the table before stands below them and is the rest of a series."""
        previous = self.previous
        if not (previous and previous.continues and previous.grid.first in self.page):
            return []
        return self.outline.headings(range(self.page.start, previous.grid.first))

    @property
    def has_titles_at_foot(self) -> bool:
        """Whether lines with the form of a title follow the last table of ours on the page."""
        ours = self.ours_ending_on(self.page)
        if not (ours and self.outline.is_paged) or self.table.grid.is_drawn:
            return False
        return any(named.is_title for _, named in self.outline.headings(range(ours[-1].last + 1, self.page.stop)))

    def has_other_title(self, earlier: int) -> bool:
        """Whether the table's page has a title that is not about the series that the line `earlier` names."""
        outline, grid = self.outline, self.table.grid

        above = (at for at in outline.text_lines(self.since_previous) if at in self.page)
        titles = [at for at in above if outline.subject(at) == Subject.OURS]
        if not (self.following and self.following.grid.first in self.page):
            titles += [at for at, named in outline.headings(range(grid.last + 1, self.page.stop)) if named.is_title]
        known = name_key(outline.text(earlier))
        return any(name_key(word) not in known for text in outline.texts(titles) for word in _name_like_words(text))

    def ours_ending_on(self, page: range) -> list[Grid]:
        start = bisect_left(self.tables, page.start, key=attrgetter("grid.last"))
        stop = bisect_left(self.tables, page.stop, key=attrgetter("grid.last"))
        return [table.grid for table in self.tables[start:stop]]

    def _is_running_head(self, heading: Heading) -> bool:
        """It names the series after this one. Or it also stood above the table before, which has another name."""
        outline, previous = self.outline, self.previous
        if heading.at in self.page and self._is_name_of_following(heading.named.names):
            return True
        if not previous or not previous.named_by or previous.named_by.rule in ("continued", "hint"):
            return False
        page = outline.page_of(previous.grid.first)
        heads = outline.texts(outline.text_lines(range(page.start, previous.grid.first)))
        is_repeated = heading.at not in page and outline.text(heading.at) in heads
        return is_repeated and self.keys_of_previous.isdisjoint(map(name_key, heading.named.names))

    def _without_asides(self, headings: list[Heading]) -> list[Heading]:
        """Below a title, and inside a series, a remark may name anything: "Also available as XY 200"."""
        titles = [at for at, _ in headings[-_LAST_HEADINGS:] if vocabulary.concepts(self.outline.text(at)) & KINDS]
        if not (titles or self.continued_table):
            return headings
        return [one for one in headings if one.at <= max(titles, default=-1) or not self._is_remark(one)]

    def _is_remark(self, heading: Heading) -> bool:
        """Whether a plain line has other words before its name, or a sentence after it."""
        text, named = self.outline.text(heading.at), heading.named
        if self.outline.is_emphasised(heading.at) or named.is_title or named.size:
            return False
        before, _, after = text.partition(named.names[0].split()[0])
        leading = [word for word in re.findall(r"\b[^\W\d_][a-z]+\b", before) if not _may_lead_title(word)]
        following = [word for word in re.findall(r"\b[a-z]{2,}\b", after) if not vocabulary.concepts(word)]
        return bool(leading) or len(following) > _MOST_STRANGE_WORDS

    def _is_name_of_following(self, names: Sequence[str]) -> bool:
        """Above the rest of a table, the running head may already name the series that begins after it.

        That series then has the same name in its own title, or it begins on this page and has no other title.
        """
        outline, following = self.outline, self.following
        keys = set(map(name_key, names))
        if not (self.continued_table and following) or keys & self.keys_of_previous:
            return False
        if follows(outline, self.table, following):
            return False
        between = range(self.table.grid.last + 1, following.grid.first)
        later = [name for _, named in outline.headings(between) for name in named.names]
        later += filter(None, map(outline.free_name, outline.text_lines(between, MOST_LINES_ABOVE)))
        if later:
            return bool(keys & set(map(name_key, later)))
        return outline.is_paged and following.grid.first in outline.page_of(self.table.grid.last)

    def _is_part_code(self, heading: Heading) -> bool:
        """Such as "XYZ024" in a stray row or an ordering example, after a table with XYZ030, XYZ036 and so on."""
        outline = self.outline
        if not self.previous or outline.subject(heading.at) == Subject.OURS:
            return False
        return any(is_like_codes_of(self.previous, name) for name in heading.named.names)


def _may_lead_title(word: str) -> bool:
    return bool(vocabulary.concepts(word) & {Concept.SERIES, Concept.TYPE, Concept.VARIANT})


def _name_like_words(title: str) -> list[str]:
    """In a title that is all in capitals, only a word with a digit stands out."""
    words = [word for word in _NAME_LIKE.findall(title) if word not in vocabulary.not_series()]
    return [word for word in words if re.search("[0-9]", word) or not title.isupper()]
