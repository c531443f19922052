"""A table before any choice is made: its header, its values, and what holds whichever columns are d and D."""

from collections.abc import Hashable

from catproof.columns.balances import Balance, find_balances
from catproof.columns.header import Header
from catproof.columns.twins import INCH, find_twins, with_thousandths
from catproof.columns.values import Values
from catproof.headers import units
from catproof.model.field import Quantity
from catproof.model.grid import Grid
from catproof.proof.checker import Verdict

Scales = frozenset[float]
"""The sizes of the units that a column may be in."""

_WIDEST = 80  # columns; a table with more is a matrix


class ParsedTable:
    def __init__(self, header: Header) -> None:
        self.header = header
        self.grid = _with_inches_read(header)
        self.values = Values(self.grid)
        self.is_readable = len(self.values.numeric) >= 3 and self.values.width <= _WIDEST
        self.twins = find_twins(self.grid, self.values, header.units) if self.is_readable else {}
        self.numeric = [j for j in self.values.numeric if j not in self.twins]
        self.cell_units = [unit for printed in self.values.cell_units for unit in units.parse(printed)]
        self.scales = {quantity: self._scales(quantity) for quantity in Quantity}
        self.verdicts: dict[Hashable, Verdict] = {}  # most are asked again for each choice of d and D
        self._balances: dict[tuple[int, float], list[Balance]] = {}

    def _scales(self, quantity: Quantity) -> Scales:
        found = [*self.header.units_of(quantity), *self.cell_units]
        return frozenset(unit.size for unit in found if unit.quantity == quantity) or frozenset({1.0})

    def release_caches(self) -> None:
        """A catalog keeps all its tables, and would keep every answer that was given on them."""
        self.verdicts.clear()
        self.values.release_caches()

    def balances_on(self, shaft: int, scale: float) -> list[Balance]:
        if (shaft, scale) not in self._balances:
            factors = [
                force / torque for force in self.scales[Quantity.FORCE] for torque in self.scales[Quantity.TORQUE]
            ]
            self._balances[shaft, scale] = find_balances(self.values, self.numeric, shaft, scale, factors)
        return self._balances[shaft, scale]


def _with_inches_read(header: Header) -> Grid:
    if INCH not in header.units:
        return header.grid
    if header.over_columns:
        in_inches = [j for j, label in enumerate(header.over_columns) if INCH in label.units]
        return with_thousandths(header.grid, in_inches, ".,")
    return with_thousandths(header.grid, range(len(header.grid.slots)), ".")
