"""Tables of screws, known by their figures: threads, and columns that grow as a preload or a torque does."""

import math
import re
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from catproof.model.grid import Grid, Kind, Row
from catproof.outline.outline import Outline
from catproof.physics import screws
from catproof.tables.threads import thread_diameter

PRELOAD, TIGHTENING = "preload_n", "tightening_torque_nm"
_CLASS = re.compile(r"(?<![0-9.,])([0-9]{1,2})[.,]([0-9])(?![0-9])")
_MOSTLY = 0.7
_HEADER_LINES = 8
_LEAST_SHARE, _GREATEST_SHARE = 0.12, 1.4  # of what a screw takes, that a table gives as its preload or torque
_STEADY = 0.1  # as a logarithm, how far that share may scatter over the threads
_READINGS = (
    (PRELOAD, 1.0, screws.yield_force),
    (PRELOAD, 1000.0, screws.yield_force),  # in kN
    (TIGHTENING, 1.0, screws.max_tightening_torque),
)


class ScrewColumn(NamedTuple):
    column: int
    field: str
    scale: float


@dataclass(frozen=True)
class ScrewTable:
    """It has a column per strength class, or else a row per class and a column that lists the classes."""

    grid: Grid
    columns: dict[str, list[ScrewColumn]]  # per field that it prints, in the order of the classes
    classes: list[float]  # from the header
    class_column: int | None

    def classes_in(self, row: Row) -> list[float]:
        listed = _listed_class(row, self.class_column)
        return [listed] if listed else self.classes


def screw_table(outline: Outline, grid: Grid) -> ScrewTable | None:
    if not _begins_with_threads(grid):
        return None
    others = range(1, len(grid.slots))
    class_column = next((j for j in others if _lists_classes(grid, j)), None)
    read = [found for j in others if j != class_column and (found := _read_column(grid, j, class_column))]
    columns = _by_field(read)
    classes = [] if class_column else _classes_in_header(outline, grid)
    wanted = 1 if class_column else len(classes)
    if not columns or any(len(own) != wanted for own in columns.values()):
        return None
    return ScrewTable(grid, columns, classes, class_column)


def _by_field(columns: list[ScrewColumn]) -> dict[str, list[ScrewColumn]]:
    found = {field: [column for column in columns if column.field == field] for field in (PRELOAD, TIGHTENING)}
    return {field: own for field, own in found.items() if own}


def _begins_with_threads(grid: Grid) -> bool:
    tokens = grid.column(0) if grid.slots else []
    threads = sum(token is not None and token.kind == Kind.THREAD for token in tokens)
    return len(tokens) >= 2 and threads >= _MOSTLY * len(tokens)


def _lists_classes(grid: Grid, column: int) -> bool:
    return all(token and token.value in screws.CLASSES for token in grid.column(column))


def _listed_class(row: Row, column: int | None) -> float | None:
    token = row.cells[column] if column else None
    return token.value if token else None


def _classes_in_header(outline: Outline, grid: Grid) -> list[float]:
    for text in reversed(outline.texts(outline.above(grid, _HEADER_LINES))):
        figures = [float(f"{whole}.{tenths}") for whole, tenths in _CLASS.findall(text)]
        if classes := [figure for figure in dict.fromkeys(figures) if figure in screws.CLASSES]:
            return classes
    return []


def _read_column(grid: Grid, column: int, class_column: int | None) -> ScrewColumn | None:
    """The field and scale under which the column stays the steadiest share of what such screws take."""
    rows = _figures(grid, column, class_column)
    if not rows:
        return None
    options = []
    for field, scale, limit in _READINGS:
        shares = [math.log(value * scale / limit(diameter, strength)) for diameter, value, strength in rows]
        middle = median(shares)
        scatter = median(abs(share - middle) for share in shares)
        if math.log(_LEAST_SHARE) < middle < math.log(_GREATEST_SHARE) and scatter < _STEADY:
            options.append((scatter, ScrewColumn(column, field, scale)))
    return min(options)[1] if options else None


def _figures(grid: Grid, column: int, class_column: int | None) -> list[tuple[float, float, float]]:
    """Per row the thread's diameter, the column's value and the strength class."""
    figures = []
    for row in grid.rows:
        thread, token = row.cells[0], row.cells[column]
        diameter = thread_diameter(thread.text) if thread else None
        if token and token.value and diameter and diameter >= 1:
            figures.append((diameter, token.value, _listed_class(row, class_column) or screws.STRONGEST_CLASS))
    return figures
