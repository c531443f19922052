"""Neighbouring columns that give one quantity in two units. Their ratio tells which is which."""

from collections.abc import Collection
from itertools import pairwise, permutations

from catproof.model.grid import Grid, Token
from catproof.normalise.vocabulary import Unit, units_of

_QUANTITIES = ("length", "torque", "force", "pressure", "mass")


def find_twins(grid: Grid, printed: Collection[Unit]) -> dict[int, tuple[int, Unit]]:
    """For each column in a foreign unit that the header prints: its twin, and our unit that the twin is in."""
    twins: dict[int, tuple[int, Unit]] = {}
    cells = [grid.column(j) for j in range(len(grid.slots))]
    printed = [*printed, *units_of("length")]  # "in" is too common a word to be looked for
    for unit in dict.fromkeys(printed):
        if unit.quantity not in _QUANTITIES or f"{unit.size:e}".startswith("1.000000"):
            continue  # a power of ten is a ratio that other columns have too
        ours = units_of(unit.quantity)[0]
        for pair in pairwise(range(len(grid.slots))) if ours in printed else ():
            for foreign, own in permutations(pair):
                if _converts(cells[foreign], cells[own], unit.size):
                    twins[foreign] = own, ours
    return twins


def _converts(foreign: list[Token | None], own: list[Token | None], size: float) -> bool:
    rows = [
        abs(a.value * size - b.value) <= max(0.01 * b.value, 0.55 * (a.step * size + b.step))
        for a, b in zip(foreign, own, strict=True)
        if a and b and a.value and b.value
    ]
    values = {token.value for token in own if token and token.value}
    return len(values) >= 3 and len(rows) >= 0.8 * sum(map(bool, foreign)) and sum(rows) >= 0.9 * len(rows)
