"""Columns that give one quantity twice. Their ratio tells which is in which unit."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import filterfalse, product
from typing import NamedTuple

from catproof.columns import limits
from catproof.columns.values import Values
from catproof.headers.units import CUSTOMARY, Unit, unit
from catproof.model.field import Quantity
from catproof.model.grid import Grid, Token

INCH = unit("inch", Quantity.LENGTH)
_THOUSANDTHS = re.compile(r"[0-9]{1,2}([.,])[0-9]{3}")


class Twin(NamedTuple):
    """What is known of a column that only repeats another."""

    of: int
    unit: Unit | None  # of the repeating column; None where both are in the same
    other_unit: Unit | None


def find_twins(grid: Grid, values: Values, printed: Collection[Unit]) -> dict[int, Twin]:
    """The metric one of two columns is published, or the first of a fraction and its decimals."""
    twins: dict[int, Twin] = {}
    cells = {j: grid.column(j) for j in values.numeric}
    conversions = _conversions(printed)
    for j in values.numeric:
        near = [k for k in (j - 1, j + 1, j - 2, j + 2) if k in cells and k not in twins]
        if twin := _in_foreign_unit(j, near, cells, conversions):
            twins[j] = twin
        elif j - 1 in near and _is_in_other_form(cells[j], cells[j - 1]):
            twins[j] = Twin(j - 1, INCH, INCH)
    return twins | {j: Twin(j - 1, None, None) for j in values.bracketed}


def _conversions(printed: Collection[Unit]) -> list[tuple[Unit, Unit]]:
    """Each foreign unit with each metric one of its quantity. Inches always count: "in" is too common to be sought."""
    units = list(dict.fromkeys([*printed, INCH, CUSTOMARY[Quantity.LENGTH]]))
    pairs = product(filter(_is_foreign, units), filterfalse(_is_foreign, units))
    return [(foreign, ours) for foreign, ours in pairs if foreign.quantity == ours.quantity]


def _in_foreign_unit(
    column: int, near: list[int], cells: dict[int, list[Token | None]], conversions: list[tuple[Unit, Unit]]
) -> Twin | None:
    """Only inches may stand two columns from their millimetres, with a fraction between."""
    for other, (foreign, ours) in product(near, conversions):
        is_beside = abs(other - column) == 1 or foreign == INCH
        if is_beside and _converts(cells[column], cells[other], foreign.size / ours.size):
            return Twin(other, foreign, ours)
    return None


def _is_in_other_form(column: list[Token | None], before: list[Token | None]) -> bool:
    return _has_fractions(before) != _has_fractions(column) and _converts(column, before, 1.0)


def _is_foreign(found: Unit) -> bool:
    """A power of ten is a ratio that other columns have too."""
    return not f"{found.size:e}".startswith("1.000000")


def _has_fractions(column: list[Token | None]) -> bool:
    return any(token and "/" in token.text for token in column)


def agree(foreign: Token, ours: Token, size: float) -> bool:
    assert foreign.value and ours.value
    leeway = (0.01 if size != 1 else 0.002) * ours.value  # a conversion is often rounded to three digits
    return abs(foreign.value * size - ours.value) <= max(leeway, 0.55 * (foreign.step * size + ours.step) + 1e-9)


def _converts(foreign: list[Token | None], ours: list[Token | None], size: float) -> bool:
    pairs = [(a, b) for a, b in zip(foreign, ours, strict=True) if a and b and a.value and b.value]
    if not pairs or not any(agree(*pair, size) for pair in (pairs[0], pairs[len(pairs) // 2], pairs[-1])):
        return False
    varied = len({b.value for _, b in pairs}) >= 3 and len(pairs) >= limits.MOST * sum(map(bool, foreign))
    return varied and sum(agree(*pair, size) for pair in pairs) >= 0.9 * len(pairs)


def with_thousandths(grid: Grid, in_inches: Collection[int], marks: str) -> Grid:
    """No element measures a thousand inches: "1.850" in such a column has three decimals."""

    def read(token: Token | None) -> Token | None:
        found = _THOUSANDTHS.fullmatch(token.text) if token and (token.value or 0) >= 1000 else None
        return token.replaced(value=token.value / 1000, step=0.001) if token and token.value and found else token

    def has_thousandths(column: int) -> bool:
        found = [_THOUSANDTHS.fullmatch(token.text) for token in grid.column(column) if token and token.value]
        return sum(bool(match and match[1] in marks) for match in found) > len(found) / 2

    chosen = set(filter(has_thousandths, in_inches))
    rows = [row._replace(cells=[read(t) if j in chosen else t for j, t in enumerate(row.cells)]) for row in grid.rows]
    return replace(grid, rows=rows) if chosen else grid
