"""A column of one series, seen along its sizes: how it is rounded, and what each cell's neighbours expect of it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from catproof.model.records import EXTRA, Cell, Record

MEASURED = frozenset({
    "torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa", "preclamp_force_n", "total_force_n",
    "mass_kg", "preload_n", "hub_diameter_mm",
})  # fmt: skip
"""Columns that are rounded results. Diameters, counts and lengths are chosen, and so exact."""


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
            elif (column in MEASURED and table != "hub_factors") or (table, column) == _SCREW_TORQUE:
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
    cells = list(line)
    known = [(index, math.log(cell.value)) for index, cell in enumerate(cells) if cell.value]
    if len(known) < 3:
        return {}
    ranges: dict[Cell, tuple[float, float]] = {}
    after = 0
    for index, cell in enumerate(cells):
        before = after
        if after < len(known) and known[after][0] == index:
            after += 1
        if before and after < len(known):
            a, b = known[before - 1][1], known[after][1]
        else:  # at an end, the trend goes on for a while
            (_, a), (_, far) = (
                (known[after], known[after + 1]) if not before else (known[before - 1], known[before - 2])
            )
            b = a + max(min(2.5 * (a - far), 0.8), -0.8)
            inner = cells[known[before - 1 if before else after][0]]
            step = math.log((line[cell].value("bore_mm") or 1) / (line[inner].value("bore_mm") or 1))
            b += 2 * step if 0.4 < abs(step) < 1 and cell.column != "bore_mm" else 0  # sizes in between are skipped
        ranges[cell] = (a, b) if a < b else (b, a)
    if any(one.size == other.size for one, other in pairwise(line.values())):
        for _, same_size in groupby(cells, key=lambda cell: line[cell].size):
            ranges |= _within_size(list(same_size), line)
    strays = sorted([max(ranges[cells[n]][0] - size, size - ranges[cells[n]][1], 0.0) for n, size in known])
    scatter = strays[len(strays) * 4 // 5]
    ends = {line[cells[0]].size, line[cells[-1]].size} - {0}
    outermost = (cells[0], cells[-1])
    return {c: Trend(*ranges[c], scatter, record.size in ends or c in outermost) for c, record in line.items()}


def _within_size(cells: list[Cell], line: dict[Cell, Record]) -> dict[Cell, tuple[float, float]]:
    """Among the shafts of one size a rating follows a power of the shaft, so two of them give the third."""
    if len(cells) < 2 or not all(shafts := [line[cell].value("shaft_mm") for cell in cells]):
        return {}
    ranges = {}
    if len(cells) == 2:
        for index, other in ((0, 1), (1, 0)):
            powers, value = _POWERS.get(cells[index].column), cells[other].value
            run = math.log((shafts[index] or 1) / (shafts[other] or 1))
            if powers and value and 0 < abs(run) < 0.25:
                ranges[cells[index]] = (
                    math.log(value) + min(run * p for p in powers),
                    math.log(value) + max(run * p for p in powers),
                )
        return ranges
    for index, (cell, shaft) in enumerate(zip(cells, shafts, strict=True)):
        nearest = sorted((n for n in range(len(cells)) if n != index), key=lambda n: abs(n - index))[:2]
        points = [(math.log(s), math.log(v)) for n in sorted(nearest) if (s := shafts[n]) and (v := cells[n].value)]
        if len(points) < 2 or not shaft:
            continue
        (x0, y0), (x1, y1) = points
        if cell.column == "shaft_mm":
            low, high = (y0, y1) if 0 < index < len(cells) - 1 else (y0 - 0.2, y0) if index == 0 else (y1, y1 + 0.2)
            ranges[cell] = (min(low, high), max(low, high))
        elif x1 > x0:
            size = y0 + (y1 - y0) * (math.log(shaft) - x0) / (x1 - x0)
            ranges[cell] = (size - 0.005, size + 0.005)
    return ranges
