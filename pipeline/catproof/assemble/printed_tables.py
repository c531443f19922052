"""Have the columns of each printed table read, with the header and the notes that belong to it."""

from dataclasses import replace
from functools import partial

from catproof.assemble import joined_by_size
from catproof.assemble.facing_pages import with_facing_halves_joined
from catproof.assemble.rival_layouts import best_reading
from catproof.assemble.side_by_side import with_halves_stacked
from catproof.assemble.slashed_sizes import with_sizes_parted
from catproof.columns.header import Header
from catproof.columns.reader import read_table
from catproof.columns.reading import Reading
from catproof.headers.meanings import Meaning
from catproof.headers.notes import Legend
from catproof.model.grid import Grid
from catproof.model.progress import counted
from catproof.outline.notes import NoteReader
from catproof.outline.outline import Outline


def read_printed_tables(outline: Outline, legend: Legend) -> list[Reading]:
    """One reading per table, in the order of the document."""
    notes = NoteReader(outline)
    readings = []
    after_last_read = 0
    for grid in counted(outline.grids, len(outline.grids), "reading columns"):
        header = Header(grid, _lines_above(outline, grid, after_last_read), legend, notes=notes.notes_on(grid))
        reading = best_reading(grid, partial(_read_under, header))
        if reading.judge:
            after_last_read = grid.last + 1
        readings.append(reading)
    return _with_tables_of_sizes(outline, with_facing_halves_joined(outline, readings, _read_under))


def _read_under(header: Header, grid: Grid) -> Reading:
    header = with_sizes_parted(with_halves_stacked(header if grid is header.grid else replace(header, grid=grid)))
    return read_table(header, trust_labels=header.speaks_of_torque)


def _lines_above(outline: Outline, grid: Grid, earliest: int) -> list[str]:
    """The lines that may hold a table's header. They may stand at the foot of the page before, but not on both."""
    page = outline.page_number(max(grid.first - 1, 0))
    return outline.texts(at for at in outline.above(grid) if at >= earliest and outline.page_number(at) == page)


def _with_tables_of_sizes(outline: Outline, readings: list[Reading]) -> list[Reading]:
    """A table that names no torque is read only if a table of ratings stands on its page or on one next to it."""
    rated = {outline.page_number(one.grid.first) for one in readings if joined_by_size.holds_ratings(one)}
    pages = {page + step for page in rated for step in (-1, 0, 1)}
    return [
        _read_as_sizes(one) if not one.judge and outline.page_number(one.grid.last) in pages else one
        for one in readings
    ]


def _read_as_sizes(unread: Reading) -> Reading:
    header = unread.header
    if header.speaks_of_torque or not (header.mentions(Meaning.BORE) and header.mentions(Meaning.OUTER)):
        return unread
    reading = read_table(header)
    return reading if joined_by_size.lacks_ratings(reading) else unread
