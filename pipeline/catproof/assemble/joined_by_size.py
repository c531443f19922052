"""Sizes in one table and their ratings in another, joined by the bore."""

from collections.abc import Sequence
from dataclasses import replace

from catproof.columns import limits
from catproof.columns.column import Column, where
from catproof.columns.reading import Reading
from catproof.columns.units import scale_of
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import Mention, name_key
from catproof.model.grid import Grid, Row
from catproof.outline.outline import Outline


def lacks_ratings(reading: Reading) -> bool:
    return reading.has(Meaning.BORE, Meaning.OUTER) and not where(reading.columns, Meaning.TORQUE)


def holds_ratings(reading: Reading) -> bool:
    return reading.has(Meaning.BORE, Meaning.TORQUE) and not where(reading.columns, Meaning.OUTER, Meaning.SHAFT)


def ratings_for(outline: Outline, sizes: Reading, readings: Sequence[Reading]) -> Reading | None:
    """The table of ratings that belongs to a table of sizes: on the same page, or else on one next to it.

    There is none if any third table could belong to either of them as well.
    """
    page = outline.page_number(sizes.grid.last)
    for pages in ((page,), (page - 1, page + 1)):
        near = (other for other in readings if other is not sizes and outline.page_number(other.grid.first) in pages)
        partners = [other for other in near if _may_belong_together(outline, sizes, other)]
        if any(map(holds_ratings, partners)):
            return partners[0] if len(partners) == 1 else None
    return None


def _may_belong_together(outline: Outline, sizes: Reading, other: Reading) -> bool:
    """Whether the two have nearly the same bores, and do not stand under the titles of different series."""
    if not (holds_ratings(other) or lacks_ratings(other)):
        return False
    bores, other_bores = _rows_by_bore(sizes).keys(), _rows_by_bore(other).keys()
    if not bores or len(bores & other_bores) < limits.MOST * len(bores | other_bores):
        return False
    return are_titled_alike(outline, sizes.grid, other.grid)


def are_titled_alike(outline: Outline, one: Grid, other: Grid) -> bool:
    """False only if the two stand under the titles of different series."""
    titles, other_titles = _titles_of(outline, one), _titles_of(outline, other)
    return not (titles and other_titles and titles.isdisjoint(other_titles))


def _rows_by_bore(reading: Reading) -> dict[float, Row]:
    """Empty if a bore is printed twice, since then it cannot tell which row is meant."""
    (column,) = where(reading.columns, Meaning.BORE)
    scale = scale_of(reading.columns[column])
    rows = [(round(t.value * scale, 1), row) for row in reading.grid.rows if (t := row.cells[column]) and t.value]
    return dict(rows) if len(dict(rows)) == len(rows) else {}


def _titles_of(outline: Outline, grid: Grid) -> frozenset[str]:
    """The series that were named last before it. Text copied out of a PDF may have its title anywhere on the page."""

    def titles(span: range) -> list[Mention]:
        return [named for _, named in outline.headings(span) if not named.size]

    on_page = titles(outline.page_of(grid.last)) if outline.is_paged and not grid.is_drawn else []
    return frozenset(name_key(name) for named in on_page or titles(range(grid.first))[-1:] for name in named.names)


def joined(sizes: Reading, ratings: Reading) -> tuple[Grid, list[Column]]:
    """One wide table. A field that both have is published from the table of sizes."""
    slots = sizes.grid.slots + [max(sizes.grid.slots) + 1 + slot for slot in ratings.grid.slots]
    known = {column.meaning for column in sizes.columns} - {None, Meaning.DIMENSION}
    further = [
        column._replace(meaning=Meaning.OTHER, why="the table of sizes has it too")
        if column.meaning in known
        else column
        for column in ratings.columns
    ]
    return replace(sizes.grid, slots=slots, rows=_joined_rows(sizes, ratings)), sizes.columns + further


def _joined_rows(sizes: Reading, ratings: Reading) -> list[Row]:
    """A size without ratings keeps its row, and so does a rating without a size."""
    rated = _rows_by_bore(ratings)
    partners = {id(row): rated.get(bore) for bore, row in _rows_by_bore(sizes).items()}
    rows = []
    for row in sizes.grid.rows:
        partner = partners.get(id(row)) or Row(row.at, [None] * len(ratings.columns), [])
        rows.append(Row(row.at, row.cells + partner.cells, row.strays + partner.strays))
    used = {id(row) for row in partners.values()}
    no_size = [None] * len(sizes.columns)
    return rows + [Row(row.at, [*no_size, *row.cells], row.strays) for row in ratings.grid.rows if id(row) not in used]
