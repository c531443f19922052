"""Where damage can be undone in several ways, the table is read in each, and the checker chooses."""

from collections.abc import Callable
from typing import NamedTuple

from catproof.columns.reading import Reading
from catproof.headers.meanings import ESSENTIAL
from catproof.model.grid import Grid

_CLEARLY_MORE = 1.1  # times the figures of the likelier layout


class _Merit(NamedTuple):
    is_read: bool
    is_sound: bool
    figures: int  # that would be published, less those that fit no column

    def exceeds(self, other: "_Merit") -> bool:
        return self[:2] > other[:2] or (self[:2] == other[:2] and self.figures > _CLEARLY_MORE * other.figures > 0)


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
    if not reading.has(*ESSENTIAL):
        return _Merit(False, False, 0)
    published = [j for j, column in enumerate(reading.columns) if column.meaning and column.meaning.is_published]
    figures = sum(sum(row.cells[j] is not None for j in published) - len(row.strays) for row in reading.grid.rows)
    return _Merit(True, not reading.is_refuted(), max(figures, 1))
