"""Which series a line of running text speaks of."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.titles import heading, mention, name_key
from catproof.headers.vocabulary import Concept
from catproof.records.belonging import Belonging, topic_of
from catproof.records.context import Context
from catproof.records.table import ProductTable

_GAP = re.compile(r"(?<![•·▪ ]) {3,}")  # between the columns of a page, and not after a bullet
_MOST_FOOTNOTE_LINES = 4
_MOST_BLOCK_LINES = 80


class Said(NamedTuple):
    at: int
    text: str  # of the line, or of its part in one column of the page
    owners: list[str]


class Known:
    """The series of a catalog."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self.by_key = {name_key(name): name for name in self.names}
        self._variants = defaultdict(list)
        for name in self.names:
            self._variants[name.rpartition(".")[0]].append(name)

    def among(self, names: tuple[str, ...]) -> list[str]:
        """A name stands for its variants too, as 401 for 401.0. Alone, it may name a family by how they begin."""
        keys = list(map(name_key, names))
        if exact := [self.by_key[key] for key in keys if key in self.by_key]:
            return list(dict.fromkeys(exact + [variant for name in exact for variant in self._variants.get(name, ())]))
        return [name for key, name in self.by_key.items() if len(keys) == 1 and key.startswith(keys[0])]


def said_of_series(context: Context, tables: list[ProductTable], known: Known) -> Iterator[Said]:
    """Each line of text with the series it speaks of.

    Text belongs to the heading above it. After a table it belongs to nobody, unless it is a footnote or stands on the
    table's own page, until an ordering example claims it for all the series that it names.
    """
    starts = {table.grid.first: table for table in tables}
    columns: list[list[str]] = []  # the owners of each column of the page
    pending: list[int] = []
    at, page = 0, None
    while at < len(context.lines):
        line = context.lines[at]
        if table := starts.get(at):
            yield from _around_table(context, table, pending)
            at, pending, page = table.grid.last + 1, [], context.lines[table.grid.last].page
            columns = [[name for name in table.names if name]] if context.is_paged else []
            continue
        if page not in (None, line.page):
            columns, page = [], None
        found = context.heading(at)
        if found and found.size:
            owners = known.among(found.names) + _named_in_block(context, pending, at, known)
            yield from (Said(n, context.lines[n].text, list(dict.fromkeys(owners))) for n in pending)
            pending = []
        elif found and (named := known.among(found.names)):
            parts = [known.among(m.names) for part in _GAP.split(line.text.strip()) if (m := mention(part))]
            columns = parts if len(parts) > 1 else [named]
            page = page if context.is_paged else None
        texts = _GAP.split(line.text.strip()) if len(columns) > 1 else [line.text]
        if not any(columns):
            pending.append(at)
        elif len(texts) == len(columns):
            yield from map(Said, [at] * len(texts), texts, columns)
        at += 1


def _around_table(context: Context, table: ProductTable, pending: list[int]) -> Iterator[Said]:
    grid, names = table.grid, [name for name in table.names if name]
    header = range(max(grid.first - (len(grid.captions) or 14), 0), grid.first)
    below = context.text_lines(range(grid.last + 1, min(grid.last + 1 + _MOST_FOOTNOTE_LINES, len(context.lines))))
    ats = [at for at in header if re.search("DIN|ISO", context.lines[at].text)]
    ats += [at for at in pending if context.is_paged and context.lines[at].page == context.lines[grid.first].page]
    ats += [at for at in below if not context.is_paged and re.match(r"\s*[*†¹]", context.lines[at].text)]
    return (Said(at, context.lines[at].text, names) for at in ats)


def _named_in_block(context: Context, pending: list[int], example: int, known: Known) -> list[str]:
    """The series in lists within a block of instructions, or in the remark that follows its ordering example."""
    if not pending or example - pending[0] > _MOST_BLOCK_LINES:
        return []
    texts = (
        context.lines[at].text for at in context.text_lines(range(pending[0], min(example + 2, len(context.lines))))
    )
    lists = (found for text in texts if (found := mention(text)) and Concept.REFERENCE not in vocabulary.concepts(text))
    own = set(known.among(found.names)) if (found := mention(context.lines[example].text)) else set()
    return [name for found in lists if own & set(names := known.among(found.names)) for name in names]


def preamble(context: Context, tables: list[ProductTable]) -> list[int]:
    """The lines before the first series is named, from a title that names our parts. They speak of every series."""
    found: list[int] = []
    for at in context.text_lines(range(tables[0].grid.first if tables else 0)):
        topic = topic_of(context.lines[at])
        if topic == Belonging.OTHER or heading(context.lines[at]):
            return found if topic != Belonging.OTHER else []
        found += [at] if found or topic == Belonging.OURS else []
    return found
