"""The unit of each column. The header is believed until Mt = Fa × d / 2 proves it wrong."""

import math
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from catproof.model.grid import Grid, Row, Token
from catproof.normalise import cell_units
from catproof.normalise import labels as roles
from catproof.normalise.columns import thread_diameter
from catproof.normalise.labels import QUANTITIES, Column, Label
from catproof.normalise.layout import Part
from catproof.normalise.vocabulary import Unit, units_of
from catproof.physics import joint

_IN_NEWTONS = (roles.PRECLAMP, roles.TOTAL)
_RARE = ("Ncm", "Nmm")  # believed where printed, and never inferred
_USUAL_TORQUE_PER_CUBED_SHAFT = 0.015
_USUAL_FORCE_PER_SCREW_LOAD = 2.7  # kN of Fa per unit of screws × Ms / thread; catalogs lie between 1.2 and 7


class Correction(NamedTuple):
    column: int
    printed: str
    unit: Unit


def scale_of(column: Column, token: Token | None = None) -> float:
    """What turns the printed number into the unit of the published field."""
    unit = column.unit
    if token and token.unit and (own := cell_units.meanings(token.unit)) != column.label.units:
        unit = Label(units=own).unit(column.role or "") or unit
    if column.role in _IN_NEWTONS:
        return unit.size * 1000 if unit else 1.0
    return unit.size if unit and column.role != roles.BENDING else 1.0


def settle_units(grid: Grid, columns: Sequence[Column], part: Part) -> Correction | None:
    """The one change of unit, to torque or to axial force, that makes them agree. None if none is needed or sure."""
    if roles.FORCE not in part:
        return None
    torque, force = part[roles.TORQUE], part[roles.FORCE]
    shaft = part.get(roles.SHAFT, part[roles.BORE])

    def read(row: Row, index: int) -> float:
        token = row.cells[index]
        return (token.value or 0) * scale_of(columns[index], token) if token else 0

    rows = [row for row in grid.rows if all(read(row, j) for j in (torque, force, shaft))]
    if not rows:
        return None
    ratio = median(read(r, torque) / joint.torque_from_force(read(r, force), read(r, shaft)) for r in rows)
    misnamed = [j for j in (force, torque) if columns[j].label.units and not columns[j].unit]
    if 0.4 < ratio < 2.5 and not misnamed:
        return None
    in_kilograms = any(c.unit and c.unit.name.startswith("kgf") for c in columns)  # kgf and daN are 2 % apart
    options = [
        (index, unit)
        for index, wanted in ((force, ratio), (torque, 1 / ratio))
        for unit in [
            u
            for u in sorted(
                units_of(QUANTITIES[columns[index].role or ""]), key=lambda u: u.name.startswith("kgf") != in_kilograms
            )
            if abs(math.log(_change(u, columns[index]) / wanted)) < 0.06 and u.name not in _RARE
        ][:1]
    ]
    unstated = [option for option in options if not columns[option[0]].unit]
    options = unstated if len(unstated) == 1 else options
    if len(options) == 2:
        oddity = _oddity(rows, part, torque, shaft, read)
        as_is, changed = (abs(math.log(oddity * factor)) for factor in (1, 1 / ratio))
        sure = abs(as_is - changed) > (0.7 if _has_screws(part) else 2.5)
        options = [options[0] if as_is < changed else options[1]] if sure else []
    if len(options) != 1:
        return None
    index, unit = options[0]
    printed = columns[index].unit or next(iter(columns[index].label.units), None)
    return Correction(index, printed.name if printed else "", unit)


def _change(unit: Unit, column: Column) -> float:
    return unit.size / scale_of(column)


def _has_screws(part: Part) -> bool:
    return all(role in part for role in (roles.COUNT, roles.THREAD, roles.TIGHTENING))


def _oddity(rows: list[Row], part: Part, torque: int, shaft: int, read: Callable[[Row, int], float]) -> float:
    """The torque as the header has it, over what elements with such screws, or else of such a size, carry."""
    by_screws = []
    for row in rows if _has_screws(part) else ():
        thread = row.cells[part[roles.THREAD]]
        load = read(row, part[roles.COUNT]) * read(row, part[roles.TIGHTENING])
        if thread and load and (diameter := thread_diameter(thread.text)):
            usual = joint.torque_from_force(_USUAL_FORCE_PER_SCREW_LOAD * load / diameter, read(row, shaft))
            by_screws.append(read(row, torque) / usual)
    return median(by_screws or [read(r, torque) / read(r, shaft) ** 3 / _USUAL_TORQUE_PER_CUBED_SHAFT for r in rows])
