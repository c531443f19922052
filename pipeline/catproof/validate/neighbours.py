"""A column of one series, seen along its sizes: how it is rounded, and what each cell's neighbours expect of it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from catproof.model.fields import FIELDS
from catproof.model.records import EXTRA, Cell, Record

_ROUNDED = frozenset(name for name, field in FIELDS.items() if field.is_rounded)
# As logarithms.
_LONGEST_RUN_ON = 0.8  # beyond the last value of a column
_SKIPPED_SIZES = (0.4, 1.0)  # a step of the bore between these leaves sizes out
_NEXT_SHAFT = 0.2  # from one shaft of a size to the next, at most
_NEAR_SHAFTS = 0.25
_ON_THE_LINE = 0.005


Range = tuple[float, float]
"""The logarithms of the least and the greatest value that is expected."""


class Trend(NamedTuple):
    """The neighbours' range for a cell, and how far this column's cells usually stray from theirs. In logarithms."""

    low: float
    high: float
    scatter: float = 0.0
    at_end: bool = False  # there are neighbours on one side only

    def distance(self, value: float) -> float:
        size = math.log(value) if value > 0 else -20.0
        return max(self.low - size, size - self.high, 0.0)


class Neighbours:
    """Per cell: its trend, the step it was rounded to, the finest step printed in its column, and that column."""

    def __init__(self) -> None:
        self.trend: dict[Cell, Trend] = {}
        self.rounding: dict[Cell, float] = {}
        self.finest: dict[Cell, float] = {}
        self.column: dict[Cell, list[Cell]] = {}

    def beside(self, cell: Cell, reach: int) -> list[Cell]:
        cells = self.column.get(cell, [cell])
        index = cells.index(cell)
        return cells[max(index - reach, 0) : index] + cells[index + 1 : index + 1 + reach]

    def add(self, records: Sequence[Record]) -> None:
        lines: dict[tuple[str, object], dict[Cell, Record]] = defaultdict(dict)
        table = records[0].table
        for record in records:
            usual = _along(record, "")
            for column, cell in record.cells.items():
                if not column.startswith(EXTRA) and (cell.text is None or cell.value):
                    along = usual if column not in ("k", "thread") else _along(record, column)
                    lines[column, along].setdefault(cell, record)
        for (column, _), line in lines.items():
            cells = list(line)
            finest = min((cell.step for cell in cells if cell.step), default=0.0)
            self.finest.update(dict.fromkeys(cells, finest))
            self.column.update(dict.fromkeys(cells, cells))
            if column == "k":
                self.rounding.update(dict.fromkeys(cells, finest))
            elif (column in _ROUNDED and table != "hub_factors") or (table, column) == _SCREW_TORQUE:
                self.rounding.update(_roundings(cells))
            if column != "c_factor":
                self.trend.update(_trends(line))


_SCREW_TORQUE = ("screws", "tightening_torque_nm")
_POWERS = {"torque_nm": (2.0, 6.0), "axial_force_kn": (1.0, 5.0)}  # of the shaft, within one size


def _along(record: Record, column: str) -> tuple[object, ...]:
    """What a cell's neighbours have in common with it, besides the column."""
    if column == "k" and record.table == "hub_factors":
        return record.cells["yield_mpa"].printed, record.value("c_factor")
    return (record.facts.get("strength_class"),) if column != "thread" else ()


def _grain(cell: Cell) -> float:
    """The coarsest step that the printed number is a multiple of, leaving it two significant digits."""
    if not cell.value or not cell.step:
        return cell.step
    digits = round(cell.value / cell.step)
    grain = 1
    for factor in (5, 2) * 7:
        if digits % (grain * factor) or digits < 10 * grain * factor:
            break
        grain *= factor
    return grain * cell.step


def _roundings(cells: list[Cell]) -> dict[Cell, float]:
    """16.000 may be rounded to thousands, but only among numbers that are. One damaged neighbour does not count."""
    grains = [_grain(cell) for cell in cells]
    steps = {}
    for index, cell in enumerate(cells):
        around = sorted(g for g in grains[max(index - 2, 0) : index] + grains[index + 1 : index + 3] if g)
        usual = around[min(1, len(around) - 1)] if around else cell.step
        steps[cell] = max(min(usual, grains[index]), min(cell.step, 10 * usual)) if cell.value else usual
    return steps


def _trends(line: dict[Cell, Record]) -> dict[Cell, Trend]:
    """For the cells of one column, each with its row. A column with fewer than three values has none."""
    cells = list(line)
    logs = {cell: math.log(cell.value) for cell in cells if cell.value}
    if len(logs) < 3:
        return {}
    ranges = _ranges_along_sizes(line, logs)
    if any(one.size == other.size for one, other in pairwise(line.values())):
        for _, same_size in groupby(cells, key=lambda cell: line[cell].size):
            ranges |= _ranges_within_size(list(same_size), line)
    strays = sorted(max(ranges[cell][0] - log, log - ranges[cell][1], 0.0) for cell, log in logs.items())
    scatter = strays[len(strays) * 4 // 5]
    ends = {line[cells[0]].size, line[cells[-1]].size} - {0}
    outermost = (cells[0], cells[-1])
    return {c: Trend(*ranges[c], scatter, record.size in ends or c in outermost) for c, record in line.items()}


def _ranges_along_sizes(line: dict[Cell, Record], logs: dict[Cell, float]) -> dict[Cell, Range]:
    """Each value is expected between the one before it and the one after it."""
    known = list(logs)
    ranges = {}
    before = 0  # how many known values stand before the cell
    for cell in line:
        after = before + (cell in logs)
        if before and after < len(known):
            a, b = logs[known[before - 1]], logs[known[after]]
        else:
            inner, further = (known[before - 1], known[before - 2]) if before else (known[after], known[after + 1])
            a, b = logs[inner], _run_on(logs[inner], logs[further]) + _leap(cell, line[cell], line[inner])
        ranges[cell] = (a, b) if a < b else (b, a)
        before = after
    return ranges


def _run_on(inner: float, further: float) -> float:
    """At an end of the column, the trend of the last two values goes on for a while."""
    return inner + max(min(2.5 * (inner - further), _LONGEST_RUN_ON), -_LONGEST_RUN_ON)


def _leap(cell: Cell, record: Record, inner: Record) -> float:
    """Where sizes are left out before the last one, its values may leap with the square of the bore."""
    step = math.log((record.value("bore_mm") or 1) / (inner.value("bore_mm") or 1))
    return 2 * step if _SKIPPED_SIZES[0] < abs(step) < _SKIPPED_SIZES[1] and cell.column != "bore_mm" else 0


def _ranges_within_size(cells: list[Cell], line: dict[Cell, Record]) -> dict[Cell, Range]:
    """Among the shafts of one size a rating follows a power of the shaft, so two of them give the third."""
    shafts = [shaft for cell in cells if (shaft := line[cell].value("shaft_mm"))]
    if len(cells) < 2 or len(shafts) < len(cells):
        return {}
    find = _range_by_one_other if len(cells) == 2 else _range_by_two_others
    return {cell: found for index, cell in enumerate(cells) if (found := find(index, cells, shafts))}


def _range_by_one_other(index: int, cells: list[Cell], shafts: list[float]) -> Range | None:
    powers, other = _POWERS.get(cells[index].column), cells[1 - index].value
    run = math.log(shafts[index] / shafts[1 - index])
    if not (powers and other and 0 < abs(run) < _NEAR_SHAFTS):
        return None
    low, high = sorted(math.log(other) + run * power for power in powers)
    return low, high


def _range_by_two_others(index: int, cells: list[Cell], shafts: list[float]) -> Range | None:
    nearest = sorted((n for n in range(len(cells)) if n != index), key=lambda n: abs(n - index))[:2]
    points = [(math.log(shafts[n]), math.log(value)) for n in sorted(nearest) if (value := cells[n].value)]
    if len(points) < 2:
        return None
    (x0, y0), (x1, y1) = points
    if cells[index].column == "shaft_mm":
        if index == 0:
            return y0 - _NEXT_SHAFT, y0
        return (y1, y1 + _NEXT_SHAFT) if index == len(cells) - 1 else (min(y0, y1), max(y0, y1))
    if x1 <= x0:
        return None
    expected = y0 + (y1 - y0) * (math.log(shafts[index]) - x0) / (x1 - x0)
    return expected - _ON_THE_LINE, expected + _ON_THE_LINE
