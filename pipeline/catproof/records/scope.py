"""Which series a line of running text speaks of."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.series_names import mention, name_key
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import NamedTable
from catproof.outline.outline import Outline

_GAP = re.compile(r"(?<![•·▪ ]) {3,}")  # between the columns of a page, and not after a bullet
_FOOTNOTE = re.compile(r"\s*[*†¹]")
_HEADER_LINES = 14  # where the text has lost the header's rows
_MOST_FOOTNOTE_LINES = 4
_MOST_BLOCK_LINES = 80
_NARROWEST_COLUMN = 100  # points


class Said(NamedTuple):
    at: int
    text: str  # of the line, or of its part in one column of the page
    owners: list[str]  # the series that it speaks of


class Known:
    """The series of a catalog. `renamed` pairs what the text calls a series with the name that a hint gives it."""

    def __init__(self, names: Iterable[str], renamed: Iterable[tuple[str, str]] = ()) -> None:
        self.names = list(names)
        self.by_key = {name_key(name): name for name in self.names}
        self._meant_by: dict[str, list[str]] = defaultdict(list)
        self._variants = defaultdict(list)
        for printed, name in [*zip(self.names, self.names, strict=True), *renamed]:
            self._meant_by[name_key(printed)].append(name)
            self._variants[name_key(printed).rpartition(".")[0]].append(name)

    def among(self, names: Sequence[str]) -> list[str]:
        """The series that these names stand for.

        "XY 401" also stands for its variant "XY 401.0". A single name that is no series stands for all that begin so.
        """
        keys = list(map(name_key, names))
        exact = [key for key in keys if key in self._meant_by]
        found = [name for key in exact for name in self._meant_by[key]]
        found += [variant for key in exact for variant in self._variants.get(key, ())]
        if not exact and len(keys) == 1:
            found = [name for key, meant in self._meant_by.items() if key.startswith(keys[0]) for name in meant]
        return list(dict.fromkeys(found))


def said_of_series(outline: Outline, tables: Sequence[NamedTable], known: Known) -> Iterator[Said]:
    """Each line of text with the series that it speaks of.

    Text belongs to the heading above it. After a table it belongs to nobody, unless it is a footnote or stands on the
    table's own page, until an ordering example claims it for all the series that it names.
    """
    starts = {table.grid.first: table for table in tables}
    walk = _Walk(outline, known)
    at = 0
    while at < len(outline.lines):
        if at in starts:
            yield from walk.past_table(starts[at])
            at = starts[at].grid.last
        else:
            yield from walk.past_line(at)
        at += 1


class _Walk:
    """What a reader has in mind who goes through a catalog from its first line to its last."""

    def __init__(self, outline: Outline, known: Known) -> None:
        self._outline, self._known = outline, known
        self._columns: list[list[str]] = []  # the series that each column of the page is about
        self._indent = 0.0  # of the heading that names them
        self._last_page: int | None = None  # after a table, the page at whose end they are forgotten
        self._unclaimed: list[int] = []  # the lines that belong to nobody so far

    def past_table(self, table: NamedTable) -> list[Said]:
        outline = self._outline
        said = [Said(at, outline.text(at), table.known_names) for at in self._lines_on(table)]
        self._columns = [table.known_names] if outline.is_paged else []
        self._last_page = outline.page_number(table.grid.last)
        self._unclaimed = []
        return said

    def _lines_on(self, table: NamedTable) -> list[int]:
        """The standards in its header. Then the unclaimed lines of its page, or without pages its footnotes."""
        outline, grid = self._outline, table.grid
        header = range(max(grid.first - (len(grid.captions) or _HEADER_LINES), 0), grid.first)
        lines = [at for at in header if re.search("DIN|ISO", outline.text(at))]
        if outline.is_paged:
            return lines + [at for at in self._unclaimed if outline.page_number(at) == outline.page_number(grid.first)]
        below = outline.text_lines(outline.below(grid, _MOST_FOOTNOTE_LINES))
        return lines + [at for at in below if _FOOTNOTE.match(outline.text(at))]

    def past_line(self, at: int) -> Iterator[Said]:
        outline, text = self._outline, self._outline.text(at)
        if self._last_page not in (None, outline.page_number(at)):
            self._columns, self._last_page = [], None
        heading = outline.heading(at)
        if heading and heading.size:
            yield from self._claimed_by_example(at, heading.names)
        elif heading and self._known.among(heading.names):
            self._turn_to(text, heading.names)
            self._indent = outline.lines[at].indent
        texts = _GAP.split(text.strip()) if len(self._columns) > 1 else [text]
        if not any(self._columns):
            self._unclaimed.append(at)
        elif len(texts) == len(self._columns):
            yield from (Said(at, part, owners) for part, owners in zip(texts, self._columns, strict=True))
        elif len(self._columns) == 2 and len(texts) == 1 and self._indent:  # one column of the page has ended
            shift = outline.lines[at].indent - self._indent
            yield Said(at, text, self._columns[-1 if shift > _NARROWEST_COLUMN else 0])

    def _turn_to(self, heading: str, names: Sequence[str]) -> None:
        """A heading may name one series over each column of the page."""
        columns = [self._known.among(found.names) for part in _GAP.split(heading.strip()) if (found := mention(part))]
        self._columns = columns if len(columns) > 1 else [self._known.among(names)]
        if not self._outline.is_paged:
            self._last_page = None

    def _claimed_by_example(self, example: int, names: Sequence[str]) -> list[Said]:
        owners = list(dict.fromkeys(self._known.among(names) + self._listed_with(example)))
        said = [Said(at, self._outline.text(at), owners) for at in self._unclaimed]
        self._unclaimed = []
        return said

    def _listed_with(self, example: int) -> list[str]:
        """The series that are listed together with the example's, in the block before it or on the line after it."""
        outline, known = self._outline, self._known
        if not self._unclaimed or example - self._unclaimed[0] > _MOST_BLOCK_LINES:
            return []
        ordered = outline.mention(example)
        own = set(known.among(ordered.names)) if ordered else set()
        listed = []
        for at in outline.text_lines(range(self._unclaimed[0], example + 2)):
            found = outline.mention(at)
            if found and Concept.REFERENCE not in vocabulary.concepts(outline.text(at)):
                names = known.among(found.names)
                listed += names if own.intersection(names) else []
        return listed
