"""The series that a product table belongs to. Where the text does not tell, it stays unknown."""

import re
from bisect import bisect_left
from collections import Counter
from dataclasses import replace
from operator import attrgetter

from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.titles import Mention, mention, name_key, number_of, title_name
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind, Row
from catproof.model.records import EXTRA
from catproof.records.context import LONGEST_PAGE, MOST_TITLE_LINES, Context
from catproof.records.table import ProductTable

_MOST_LINES_BETWEEN_PAGES = 12
_MOST_PAGES_BEFORE = 2  # that a title may stand before its table
_PAGE_NUMBER = re.compile(r"(?<!\S)[0-9]{1,3} ?/ ?[0-9]{1,3}\s*$")
# What to take from a part code, for "XY-G-C", "XY-G" and "XY" of "XY-G-50-C".
_NOT_OF_NAME = (r"-[0-9][0-9.xX]*(?=-[A-Z]+$)", r"(?!-[A-Z]+\b)[^A-Z].*", r"[^A-Z].*")
Headings = list[tuple[int, Mention]]


def split_by_series_column(table: ProductTable) -> list[ProductTable]:
    """A list that names the series in each row, as one table per series. Part codes differ: they name one size."""
    for j, column in enumerate(table.columns):
        tokens = table.grid.column(j)
        if table.variants > 1 or not tokens[0] or not all(t.kind in (Kind.CODE, Kind.WORD) for t in tokens if t):
            continue
        rows: dict[str, list[Row]] = {}
        name = ""
        for row, token in zip(table.grid.rows, tokens, strict=True):
            name = token.text if token else name
            rows.setdefault(name, []).append(row)
        bore = table.parts[0][Meaning.BORE]
        sizes = sum(len({t.value for row in found if (t := row.cells[bore])}) for found in rows.values())
        said = column.label.concepts
        headed = Concept.SERIES in said and not said & {Concept.SCREW, Concept.NUT}
        if sizes >= 3 * len(rows) and (headed or j == 0) and all(_is_series(text, headed) for text in rows):
            parts = [{field: k for field, k in part.items() if k != j} for part in table.parts]
            return [
                replace(table, grid=replace(table.grid, rows=found), parts=parts, names=[series])
                for series, found in rows.items()
            ]
    return [table]


def _is_series(text: str, headed: bool) -> bool:
    is_acronym = text.isupper() and text.isalpha() and len(text) > 2 and text not in vocabulary.not_series()
    return bool(mention(text)) or (headed and is_acronym)


def name_tables(context: Context, tables: list[ProductTable]) -> None:
    _add_naming_hints(context, tables)
    spellings = {name_key(hint.series): hint.series for hint in context.hints.tables if hint.series}
    previous: ProductTable | None = None
    for table in tables:
        follows = previous is not None and _follows(context, previous, table)
        hints = context.table_hints.get(table.grid.first, [])
        table.kind = next((hint.kind for hint in reversed(hints) if hint.kind), None)
        table.maker = next((hint.maker for hint in reversed(hints) if hint.maker), None)
        names: list[str | None] = [hint.series for hint in hints if hint.series]
        names = names or table.names or _printed_names(context, table, tables, previous, follows)
        names = [name and spellings.setdefault(name_key(name), name) for name in names]
        table.names = [names[n % len(names)] for n in range(len(table.parts))]
        same = previous is not None and (table.names, table.parts) == (previous.names, previous.parts)
        table.continues = follows and same
        previous = table


def is_hinted(context: Context, grid: Grid) -> bool:
    """Whether a hint names it or its columns, and so says that it holds our parts."""
    if any(hint.columns or hint.series or hint.kind for hint in context.table_hints.get(grid.first, ())):
        return True
    span = range(context.above(grid).start, grid.last + 1)
    naming = (hint for hint in context.hints.tables if not hint.corrects)
    return any(at in span for hint in naming for at in context.anchors.lines_with(hint.anchor, hint.page))


def _add_naming_hints(context: Context, tables: list[ProductTable]) -> None:
    """Such a hint leads to the next product table, unless it stands in one that is withheld or skipped."""

    def owner(at: int) -> int | None:
        aside = (view.first for view in context.catalog.tables if view.first <= at <= view.last)
        return next(aside, None) or next((table.grid.first for table in tables if table.grid.last >= at), None)

    for hint in (hint for hint in context.hints.tables if not hint.corrects):
        owners = set(map(owner, context.anchors.lines_with(hint.anchor, hint.page)))
        first = next(iter(owners)) if len(owners) == 1 else None
        if first is not None and any(table.grid.first == first for table in tables):
            context.table_hints.setdefault(first, []).append(hint)
        elif context.lines and first not in context.skipped:
            cause = "leads to several tables" if len(owners) > 1 else "leads to no product table"
            message = f"the hint for {hint.series or 'a table'} is not used: its anchor “{hint.anchor}” {cause}."
            context.report("hint-unused", Severity.WARNING, hint.anchor, (0, 0), message, series=hint.series)


def _printed_names(
    context: Context, table: ProductTable, tables: list[ProductTable], previous: ProductTable | None, follows: bool
) -> list[str | None]:
    """From the table itself, then from its page, then from the pages before."""
    since = range(previous.grid.last + 1 if previous else 0, table.grid.first)
    first_page = context.lines[table.grid.first].page - _MOST_PAGES_BEFORE
    headings = [(at, named) for at, named in context.headings(since) if context.lines[at].page >= first_page]
    if table.variants > 1:
        names = _side_by_side(context, table, headings)
        return previous.names if previous and follows and not any(names) else names
    page = context.page_of(table.grid.first)
    headings = _without_asides(context, table, headings, follows)
    on_page = [(at, named) for at, named in headings if at in page]
    if name := _from_codes(context, table, context.headings(page)) or _from_header(table):
        goes_on = previous and follows and not on_page and (previous.names[0] or "").startswith(f"{name} ")
        return previous.names if previous and goes_on else [name]
    taken = {name_key(name) for name in previous.names if name} if previous else set()
    free = _free_names(context, [at for at in since[-80:] if at in page], previous)
    named_since = {named.names[0] for _, named in headings} | (free if taken else set())
    if previous and follows and not on_page and set(map(name_key, named_since)) <= taken:
        return previous.names
    if name := _title_below(context, table, tables):
        return [name]
    sizes = set(zip(table.values(Meaning.BORE), table.values(Meaning.OUTER), strict=False))
    titles = [(at, named) for at, named in on_page if context.lines[at].emphasis or named.is_title]
    for at, named in reversed(titles[-1:] or headings):
        is_stale = name_key(named.names[0]) in taken and (named.size or at not in page)
        if not is_stale and (named.size is None or named.size in sizes):
            return [named.names[0] if len(named.names) == 1 else None]
    return [free.pop() if len(free) == 1 else None]


def _without_asides(context: Context, table: ProductTable, headings: Headings, follows: bool) -> Headings:
    """A running head may name the series that begins further down, and a line below a title may name any."""
    page = context.page_of(table.grid.last)
    if follows and context.is_paged:
        later = context.headings(range(table.grid.last + 1, page.stop))
        begun = {named.names for at, named in later if context.grids_on(range(at, page.stop))}
        headings = [(at, named) for at, named in headings if not (at in page and named.names in begun)]

    def is_aside(at: int) -> bool:
        words = re.findall(r"\b[a-z]{2,}\b", context.lines[at].text)
        return not context.lines[at].emphasis and sum(not vocabulary.concepts(word) for word in words) > 2

    titled = [at for at, named in headings[-3:] if vocabulary.concepts(context.lines[at].text) & KINDS]
    return [(at, named) for at, named in headings if not (titled and at > titled[-1] and is_aside(at))]


def _free_names(context: Context, lines: list[int], previous: ProductTable | None) -> set[str]:
    """A line that stood above the table before, and did not name that, is a running head."""
    heads = set(context.texts(context.above(previous.grid))) if previous else set()
    named = ((text, title_name(text)) for text in (context.lines[at].text for at in lines))
    return {name for text, name in named if name and (text not in heads or (previous and name in previous.names))}


def _title_below(context: Context, table: ProductTable, tables: list[ProductTable]) -> str | None:
    """PDF text often gives a title after its table. Then no title precedes the first, and one follows the last."""
    page = context.page_of(table.grid.last)
    if not context.is_paged and (len(page) > LONGEST_PAGE or len(context.text_lines(page)) > MOST_TITLE_LINES):
        return None
    start, stop = (bisect_left(tables, at, key=attrgetter("grid.last")) for at in (page.start, page.stop))
    grids = [other.grid for other in tables[start:stop]]
    found_on_page = [(at, named) for at, named in context.headings(page) if not named.size]
    has_titles = any(named.is_title for _, named in found_on_page)
    titles = [(at, named.names) for at, named in found_on_page if named.is_title or not has_titles]
    if not titles or titles[0][0] < grids[0].first or titles[-1][0] < grids[-1].last:
        return None
    others = (grid for grid in context.grids_on(page) if all(grid.first != own.first for own in grids))
    is_in_order = table.grid.is_drawn or not context.is_paged  # so a later title may be that of a later table
    if is_in_order and any(grid.first > table.grid.last and len(grid.rows) > 2 for grid in others):
        return None
    ends = [grid.first for grid in grids[1:]] + [page.stop]
    below = [
        {n for at, names in titles if grid.last < at < end for n in names}
        for grid, end in zip(grids, ends, strict=True)
    ]
    everywhere = set[str]().union(*below)
    found = everywhere if len(everywhere) == 1 else below[grids.index(table.grid)] if all(below) else set()
    return found.pop() if len(found) == 1 else None


def _from_header(table: ProductTable) -> str | None:
    """A name that spans the sizes and their torque."""
    bore, torque = (table.grid.slots[table.parts[0][meaning]] for meaning in (Meaning.BORE, Meaning.TORQUE))
    spanning = (c for row in reversed(table.grid.captions) for c in row if c.first <= bore <= torque < c.last)
    found = next(filter(None, (mention(caption.text) for caption in spanning if len(caption.text.split()) <= 4)), None)
    return found.names[0] if found and len(found.names) == 1 else None


def _side_by_side(context: Context, table: ProductTable, headings: Headings) -> list[str | None]:
    """The header names them from left to right. It may abbreviate the brand that the title spells out."""
    titled = {number_of(name): name for _, named in headings[::-1] if len(named.names) > 1 for name in named.names}
    for at in reversed(context.above(table.grid, 10 if table.grid.captions else 10 + 2 * len(table.columns))):
        cells = re.split(r"\t|\s{3,}", context.lines[at].text)
        named = [mention(cell) for cell in cells if Concept.ONLY not in vocabulary.concepts(cell)]
        names = [name for found in named if found for name in found.names]
        if len(names) == table.variants:
            return [titled.get(number_of(name), name) for name in names]
    return [None]


def _from_codes(context: Context, table: ProductTable, headings: Headings) -> str | None:
    """The name that all part codes hold before their size, or the letters they begin with if the text uses those."""
    if Meaning.CODE not in table.parts[0]:
        return None
    codes = list(dict.fromkeys(token.text for token in table.grid.column(table.parts[0][Meaning.CODE]) if token))
    name, count = Counter(found.names[0] if (found := mention(code)) else None for code in codes).most_common(1)[0]
    if name and count > max(1, 0.8 * len(codes)):
        unspaced = name.replace(" ", "")
        is_title = any(context.lines[at].text.strip() == unspaced for at in context.around(table.grid, 150))
        return unspaced if unspaced in codes[0] and is_title else name
    prefixes = ({re.sub(end, "", code) for code in codes} for end in _NOT_OF_NAME)
    named = (_named_prefix(context, table, headings, found.pop(), codes[0]) for found in prefixes if len(found) == 1)
    return next(filter(None, named), None)


def _named_prefix(context: Context, table: ProductTable, headings: Headings, prefix: str, code: str) -> str | None:
    is_part_of_name = any(name.startswith(f"{prefix} ") for _, named in headings for name in named.names)
    if not re.fullmatch("[A-Z][A-Z-]{2,}", prefix) or is_part_of_name or re.match(rf"{prefix} [A-Z]", code):
        return None
    for at in (at for at, _ in reversed(headings) if at < table.grid.first):
        found = re.search(rf"\b{prefix} (\w+) ([0-9]+)\b", context.lines[at].text)
        if found and Concept.SERIES in vocabulary.concepts(found[1]):
            return f"{prefix} {found[2]}"
    alone = re.compile(rf"\b{prefix}\b(?![ -]?[0-9])")
    return prefix if any(alone.search(context.lines[at].text) for at in context.around(table.grid, 150)) else None


def _fields(table: ProductTable) -> list[list[str]]:
    """Without what is kept in `cells` only, such as the letters of a drawing beside the first page."""
    return [sorted((name for name in part if not name.startswith(EXTRA)), key=part.__getitem__) for part in table.parts]


def _follows(context: Context, before: ProductTable, table: ProductTable) -> bool:
    """Whether a table goes on where the one before ended: the same columns, and the next size."""
    if _fields(before) != _fields(table) or not before.values(Meaning.BORE, -1) or not table.values(Meaning.BORE):
        return False
    last, first = before.values(Meaning.BORE, -1)[-1], table.values(Meaning.BORE)[0]
    header = set(context.texts(context.above(before.grid)))
    between = [text for text in context.texts(range(before.grid.last + 1, table.grid.first)) if text not in header]
    turned = (_PAGE_NUMBER.search(text) or Concept.CONTINUED in vocabulary.concepts(text) for text in between)
    new_page = context.lines[before.grid.last].page != context.lines[table.grid.first].page or any(turned)
    close = len(between) <= (_MOST_LINES_BETWEEN_PAGES if new_page else 4 if table.headerless else 0)
    return close and last <= first <= (2.0 if table.headerless else 1.5) * last
