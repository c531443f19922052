"""Screw tables to records: one per thread and strength class."""

import math
import re
from statistics import median

from catproof.model.grid import Grid, Kind, Row
from catproof.model.records import Cell, Damage
from catproof.physics import screws
from catproof.records.context import Context, is_printed, number_cell, thread_cell
from catproof.tables.threads import thread_diameter

PRELOAD, TIGHTENING = "preload_n", "tightening_torque_nm"
_FIGURE = re.compile(r"(?<![0-9.,])([0-9]{1,2})[.,]([0-9])(?![0-9])")


def read_screws(context: Context, grid: Grid) -> bool:
    """Read the table if it begins with threads, and its columns grow as a preload or a torque does."""
    threads = grid.column(0) if grid.slots else []
    if len(threads) < 2 or sum(bool(t and t.kind == Kind.THREAD) for t in threads) < 0.7 * len(threads):
        return False
    others = range(1, len(grid.slots))
    listed = next((j for j in others if all(t and t.value in screws.CLASSES for t in grid.column(j))), None)
    readings = {j: found for j in others if j != listed and (found := _reading(grid, j, listed))}
    classes = _classes(context, grid) if listed is None else [0.0]
    by_field = {field: [j for j in readings if readings[j][0] == field] for field in (PRELOAD, TIGHTENING)}
    if not readings or any(len(columns) not in (0, len(classes)) for columns in by_field.values()):
        return False
    group = f"screw table {context.grid_key(grid)}"
    for row in grid.rows:
        head = row.cells[0]
        thread = thread_cell("thread", head, 1) if head else Cell("thread", "", None, row.at, damage=Damage.MISSING)
        for number, strength in enumerate([_listed_class(row, listed)] if listed else classes):
            cells = [thread]
            for field, columns in by_field.items():
                token = row.cells[columns[number]] if columns else None
                if token and is_printed(token):
                    cells.append(number_cell(field, token, columns[number] + 1, readings[columns[number]][1]))
                elif columns and token is None:
                    cells.append(Cell(field, "", None, row.at, position=columns[number] + 1, damage=Damage.MISSING))
            if len(cells) > 1:
                label = f"screw {thread.text or thread.printed}, class {strength:g}"
                record = context.add("screws", (thread.printed, strength), row.at, group, label, cells)
                record.facts["strength_class"] = f"{strength:g}"
        context.report_strays(row, "screws")
    return True


def _listed_class(row: Row, column: int | None) -> float | None:
    """Some tables have a row, and not a column, per class."""
    token = row.cells[column] if column else None
    return token.value if token else None


def _classes(context: Context, grid: Grid) -> list[float]:
    for text in reversed(context.texts(context.above(grid, 8))):
        found = [float(f"{a}.{b}") for a, b in _FIGURE.findall(text)]
        if classes := [value for value in dict.fromkeys(found) if value in screws.CLASSES]:
            return classes
    return []


def _reading(grid: Grid, column: int, listed: int | None) -> tuple[str, float] | None:
    """The field and scale under which the column stays the steadiest share of what such screws take."""
    pairs = [
        (diameter, token.value, _listed_class(row, listed) or screws.STRONGEST_CLASS)
        for row, head, token in zip(grid.rows, grid.column(0), grid.column(column), strict=True)
        if head and token and token.value and (diameter := thread_diameter(head.text)) and diameter >= 1
    ]
    options = []
    for field, scale, limit in (
        (PRELOAD, 1.0, screws.yield_force),
        (PRELOAD, 1000.0, screws.yield_force),
        (TIGHTENING, 1.0, screws.max_tightening_torque),
    ):
        shares = [math.log(value * scale / limit(diameter, strength)) for diameter, value, strength in pairs]
        if shares and math.log(0.12) < (middle := median(shares)) < math.log(1.4):
            options.append((median(abs(share - middle) for share in shares), field, scale))
    return min(options)[1:] if options and min(options)[0] < 0.1 else None
