"""Columns that give one quantity twice. Their ratio tells which is in which unit."""

import re
from collections.abc import Collection
from dataclasses import replace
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
    units = list(dict.fromkeys([*printed, INCH, CUSTOMARY[Quantity.LENGTH]]))  # "in" is too common a word to be sought
    conversions = [
        (foreign, ours)
        for foreign in units
        for ours in units
        if foreign.quantity == ours.quantity and _is_foreign(foreign) and not _is_foreign(ours)
    ]
    for j in values.numeric:
        for other in (k for k in (j - 1, j + 1, j - 2, j + 2) if k in cells and k not in twins):
            for foreign, ours in conversions:
                beside = abs(other - j) == 1 or foreign == INCH
                if beside and _converts(cells[j], cells[other], foreign.size / ours.size):
                    twins.setdefault(j, Twin(other, foreign, ours))
        is_other_form = j - 1 in cells and _has_fractions(cells[j - 1]) != _has_fractions(cells[j])
        if is_other_form and not {j, j - 1} & twins.keys() and _converts(cells[j], cells[j - 1], 1.0):
            twins[j] = Twin(j - 1, INCH, INCH)
    return twins | {j: Twin(j - 1, None, None) for j in values.bracketed}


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
