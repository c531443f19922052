"""Where damage can be undone in several ways, the table is read in each, and the checker chooses."""

from collections.abc import Callable
from typing import NamedTuple

from catproof.columns.column import where
from catproof.columns.reading import Reading
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.model.grid import Grid

_CLEARLY = 1.1  # times as many figures


class _Merit(NamedTuple):
    is_sound: bool
    figures: int  # that would be published, less those that fit no column

    def exceeds(self, other: "_Merit") -> bool:
        """A layout that is sound only by leaving out what was refuted is no better."""
        if self.is_sound != other.is_sound and other.figures:
            return self.is_sound and _CLEARLY * self.figures > other.figures
        return self.figures > _CLEARLY * other.figures


def best_reading(grid: Grid, read: Callable[[Grid], Reading]) -> Reading:
    """The likeliest layout stands unless another is clearly better. A table that names no torque has only that."""
    best = read(grid)
    if not grid.rivals or not (best.judge or best.header.speaks_of_torque):
        return best
    for reading in map(read, grid.rivals):
        if _merit_of(reading).exceeds(_merit_of(best)):
            best = reading
    return best


def _merit_of(reading: Reading) -> _Merit:
    """A value that several rows share counts once. A row that only repeats the size and torque of another is none."""
    if not reading.has(*ESSENTIAL):
        return _Merit(False, 0)
    published = [j for j, column in enumerate(reading.columns) if column.meaning and column.meaning.is_published]
    telling = where(reading.columns, *ESSENTIAL, Meaning.SHAFT)
    rows = {tuple(row.cells[j] for j in telling): row for row in reading.grid.rows}.values()
    figures = {row.cells[j] for row in rows for j in published} - {None}
    return _Merit(not reading.is_refuted(), max(len(figures) - sum(len(row.strays) for row in rows), 1))
