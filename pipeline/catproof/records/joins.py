"""Sizes in one table and their ratings in another, joined by the bore."""

from collections.abc import Sequence
from dataclasses import replace

from catproof.columns import limits
from catproof.columns.reading import Column, where
from catproof.columns.table import Reading
from catproof.columns.units import scale_of
from catproof.headers.meanings import Meaning
from catproof.headers.titles import Mention, name_key
from catproof.model.grid import Grid, Row
from catproof.records.context import Context


def lacks_ratings(reading: Reading) -> bool:
    return reading.has(Meaning.BORE, Meaning.OUTER) and not where(reading.columns, Meaning.TORQUE)


def holds_ratings(reading: Reading) -> bool:
    return reading.has(Meaning.BORE, Meaning.TORQUE) and not where(reading.columns, Meaning.OUTER, Meaning.SHAFT)


def _rows_by_bore(reading: Reading) -> dict[float, Row]:
    """Empty if a bore is printed twice, since then it cannot tell which row is meant."""
    (column,) = where(reading.columns, Meaning.BORE)
    scale = scale_of(reading.columns[column])
    rows = [(round(t.value * scale, 1), row) for row in reading.grid.rows if (t := row.cells[column]) and t.value]
    return dict(rows) if len(dict(rows)) == len(rows) else {}


def _title_of(context: Context, reading: Reading) -> frozenset[str]:
    """The series that were named last before it. Text copied out of a PDF may have its title anywhere on the page."""

    def titles(span: range) -> list[Mention]:
        return [named for _, named in context.headings(span) if not named.size]

    grid = reading.grid
    on_page = titles(context.page_of(grid.last)) if context.is_paged and not grid.is_drawn else []
    return frozenset(name_key(name) for named in on_page or titles(range(grid.first))[-1:] for name in named.names)


def ratings_for(context: Context, sizes: Reading, readings: Sequence[Reading]) -> Reading | None:
    """The one table with the same bores and no other series' title, on the same page or else on one next to it."""
    bores = _rows_by_bore(sizes).keys()
    page = context.lines[sizes.grid.last].page
    title = _title_of(context, sizes)
    for pages in ((page,), (page - 1, page + 1)):
        near = [other for other in readings if context.lines[other.grid.first].page in pages]
        alike = [
            other
            for other in near
            if (holds_ratings(other) or lacks_ratings(other))
            and len(bores & _rows_by_bore(other).keys()) >= limits.MOST * len(bores | _rows_by_bore(other).keys()) > 0
        ]
        alike = [other for other in alike if not (title and (own := _title_of(context, other))) or own & title]
        ratings = list(filter(holds_ratings, alike))
        if ratings:
            is_sole = len(ratings) == 1 and all(other is sizes or other is ratings[0] for other in alike)
            return ratings[0] if is_sole else None
    return None


def joined(sizes: Reading, ratings: Reading) -> tuple[Grid, list[Column]]:
    """One wide table. A size without ratings keeps its row, and so does a rating without a size."""
    left, right = _rows_by_bore(sizes), _rows_by_bore(ratings)
    partners = {id(row): right.get(bore) for bore, row in left.items()}
    widths = len(sizes.columns), len(ratings.columns)
    rows = []
    for row in sizes.grid.rows:
        partner = partners.get(id(row)) or Row(row.at, [None] * widths[1], [])
        rows.append(Row(row.at, row.cells + partner.cells, row.strays + partner.strays))
    used = {id(row) for row in partners.values()}
    rows += [Row(r.at, [*[None] * widths[0], *r.cells], r.strays) for r in ratings.grid.rows if id(r) not in used]
    slots = sizes.grid.slots + [max(sizes.grid.slots) + 1 + slot for slot in ratings.grid.slots]
    known = {column.meaning for column in sizes.columns} - {None, Meaning.DIMENSION}
    further = [
        column._replace(meaning=Meaning.OTHER, why="the table of sizes has it too")
        if column.meaning in known
        else column
        for column in ratings.columns
    ]
    return replace(sizes.grid, slots=slots, rows=rows), sizes.columns + further
