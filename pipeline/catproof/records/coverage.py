"""What became of the pages and tables that give no products, and which series the text names in vain."""

import re
from collections.abc import Iterator, Sequence

from catproof.assemble.screw_table import ScrewTable
from catproof.headers.series_names import name_key
from catproof.identify.named_table import NamedTable
from catproof.identify.sorting import Cause, SortedTables
from catproof.model.coverage import Coverage, Fate, FurtherTable, NamedSeries, PassedPage
from catproof.model.document import Remark, Topic
from catproof.model.grid import Grid
from catproof.outline.outline import Outline
from catproof.outline.subjects import Subject
from catproof.records.scope import Known

_LONGEST_QUOTE = 140
_PART_NUMBER = re.compile("[0-9]{5}")
_BRAND = re.compile(r"[^\W\d]{2,}")


def coverage_of(
    outline: Outline, tables: SortedTables, ours: Sequence[NamedTable], remarks: Sequence[Remark]
) -> Coverage:
    pages = max([*outline.lines.places.pages[-1:], *(remark.page for remark in remarks), 0])
    further = sorted(_further_tables(tables), key=lambda table: table.first)
    return Coverage(pages, further, list(_passed_pages(remarks)), _unpublished_series(outline, tables, ours))


def _further_tables(tables: SortedTables) -> Iterator[FurtherTable]:
    for standard in tables.standards:
        yield _further("screws" if isinstance(standard, ScrewTable) else "hub_factors", standard.grid)
    for table in tables.set_aside:
        if not table.is_shown:
            fate: Fate = "skipped" if table.cause == Cause.SKIPPED else "other"
            yield _further(fate, table.reading.grid, table.reading.header.text, table.rule)


def _further(fate: Fate, grid: Grid, header: str = "", rule: str = "") -> FurtherTable:
    quotes = header[:_LONGEST_QUOTE], grid.key[:_LONGEST_QUOTE]
    return FurtherTable(fate, grid.first, grid.last, len(grid.rows), *quotes, rule)


def _passed_pages(remarks: Sequence[Remark]) -> Iterator[PassedPage]:
    for remark in remarks:
        if remark.topic == Topic.OTHER_PARTS:
            yield PassedPage(remark.page, "other parts", remark.place[:_LONGEST_QUOTE])
        elif remark.topic in (Topic.UNREAD, Topic.SCRIPT, Topic.PICTURED):
            yield PassedPage(remark.page, "not read", "")


def _unpublished_series(outline: Outline, tables: SortedTables, ours: Sequence[NamedTable]) -> list[NamedSeries]:
    """The names of the brands that are published, and those in titles of our parts, that no table of ours has."""
    names = {name for table in ours for name in (*table.names, *table.printed_names) if name}
    known = Known(names)
    found: dict[str, NamedSeries] = {}
    for at, name in sorted([*_of_known_brands(outline, names), *_in_titles(outline, tables.withheld)]):
        if not known.among([name]):
            found.setdefault(name_key(name), NamedSeries(name, at, " ".join(outline.text(at).split())[:_LONGEST_QUOTE]))
    return list(found.values())


def _of_known_brands(outline: Outline, names: set[str]) -> Iterator[tuple[int, str]]:
    """With "XY 100" published, "XY 200" is a series wherever it stands. A part code such as "XY 100-20" is not."""
    brands = {brand[0] for name in names if (brand := _BRAND.match(name))}
    if not brands:
        return
    has_brand = re.compile("|".join(map(re.escape, brands)))
    for at in outline.text_lines(outline.whole):
        if has_brand.search(outline.text(at)) and (named := outline.mention(at)):
            own = named.names[:1] if re.search(r"[0-9]-[0-9]", outline.text(at)) else named.names
            yield from ((at, name) for name in own if has_brand.match(name) and not _PART_NUMBER.search(name))


def _in_titles(outline: Outline, withheld: Sequence[Grid]) -> Iterator[tuple[int, str]]:
    """The names that stand near a withheld table, in a title or a line that speaks of our parts."""
    for at in sorted({at for grid in withheld for at in outline.text_around(grid)}):
        heading = outline.heading(at)
        if outline.subject(at) == Subject.OURS or (heading and heading.is_title):
            yield from ((at, name) for name in (heading.names if heading else [outline.free_name(at)]) if name)
