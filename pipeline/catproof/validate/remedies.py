"""The small changes to a refuted reading with which it would hold. They are told to the steward, and never made."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from catproof.headers.meanings import ESSENTIAL
from catproof.headers.units import Unit, common_units
from catproof.model.fields import TABLES
from catproof.model.records import DIMENSION, Cell, ColumnChoice, Record, TableView
from catproof.proof.checker import Numbers, Verdict, check, failing
from catproof.validate import wording

_SAMPLE = 60  # rows; more tell no more about a reading
_EXACT = 0.05  # a remedy that leaves Mt = Fa × dw / 2 further off than this has only moved the fault
_NOT_MEASURED = ("screw_thread", "screw_class")
_QUANTITIES = {
    field.name: field.quantity for field in TABLES["products"].fields if field.is_compared and field.quantity
}
"""The ratings, whose unit may have been misread."""


class Remedy(NamedTuple):
    words: str  # such as "with column 5 (torque) in daNm"
    changes: dict[str, str]  # per column as it is read now, the field that it would be
    unit: Unit | None = None  # of the one changed column, where only that is wrong

    def by_position(self, record: Record, view: TableView) -> dict[int, ColumnChoice]:
        """Per printed column, its field and its unit. A field keeps the unit of its label."""
        chosen: dict[int, ColumnChoice] = {}
        for column, field in self.changes.items():
            label = next((found for found in view.columns if found["field"] == field), {})
            unit = self.unit.name if self.unit else label.get("unit")
            if column in record.cells:
                chosen[record.cells[column].position] = ColumnChoice(field, unit)
        return chosen


def with_longest_dimension(numbers: Numbers) -> Numbers:
    """The checker knows one dimension. If the longest is possible, so are the others."""
    lengths = [values for column, values in numbers.items() if column.startswith(DIMENSION)]
    return {**numbers, "dimension": np.fmax.reduce(lengths)} if lengths else numbers


def remedies_for(
    records: Sequence[Record], numbers: Numbers, verdicts: Sequence[Verdict], is_shrink_disc: bool
) -> list[Remedy]:
    """Each exchange of two columns, and each other unit for one, that leaves the checker nothing to refute."""
    cells = {column: cell for record in records for column, cell in record.cells.items() if cell.position}
    refuted = np.flatnonzero(np.any([verdict.refuted for verdict in verdicts], axis=0))
    numbers = {column: values[refuted[:: len(refuted) // _SAMPLE + 1]] for column, values in numbers.items()}
    suspected = {field for verdict in verdicts for field in verdict.ratio.fields}
    holding = [
        remedy
        for remedy in (*_exchanges(cells, numbers), *_other_units(cells, numbers))
        if suspected & remedy.changes.keys() and _holds(_changed(numbers, remedy, cells), suspected, is_shrink_disc)
    ]
    # Nearly any figure can be a length, so an exchange with one holds too easily.
    return [remedy for remedy in holding if not any(c.startswith(DIMENSION) for c in remedy.changes)] or holding


def _named(cell: Cell) -> str:
    return f"{cell.position} ({wording.name(cell.column)})"


def _exchanges(cells: dict[str, Cell], numbers: Numbers) -> Iterator[Remedy]:
    measured = [cell for column, cell in cells.items() if column in numbers and column not in _NOT_MEASURED]
    for one, other in combinations(sorted(measured, key=lambda cell: cell.position), 2):
        words = f"with columns {_named(one)} and {_named(other)} exchanged"
        yield Remedy(words, {one.column: other.column, other.column: one.column})


def _other_units(cells: dict[str, Cell], numbers: Numbers) -> Iterator[Remedy]:
    for column, quantity in _QUANTITIES.items():
        for unit in common_units(quantity) if column in numbers and column in cells else ():
            if not math.isclose(unit.size, cells[column].scale):
                yield Remedy(f"with column {_named(cells[column])} in {unit.name}", {column: column}, unit)


def _changed(numbers: Numbers, remedy: Remedy, cells: dict[str, Cell]) -> Numbers:
    changed = dict(numbers)
    for column, field in remedy.changes.items():
        printed = numbers[column] / cells[column].scale
        changed[field] = printed * (remedy.unit.size if remedy.unit else cells[field].scale)
    return changed


def _holds(numbers: Numbers, suspected: set[str], is_shrink_disc: bool) -> bool:
    counts = numbers.get("screw_count", np.array([]))
    is_lacking = any(np.isnan(numbers[field]).all() for field in ESSENTIAL if field in numbers)
    if is_lacking or (counts % 1 > 0).any():
        return False
    verdicts = check(with_longest_dimension(numbers), is_shrink_disc=is_shrink_disc)
    balances = [v.figure for v in verdicts if v.ratio.name == "torque-force" and "axial_force_kn" in suspected]
    return not failing(verdicts) and not any(abs(figure - 1) > _EXACT for figure in balances)
