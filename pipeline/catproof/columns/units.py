"""A reading with its units. The header is believed until a law proves it wrong, and an unknown unit stays unknown."""

import math
import re
from collections.abc import Sequence

import numpy as np

from catproof.columns import limits
from catproof.columns.column import IN_NEWTONS, Column, UnitSource, where
from catproof.columns.judge import Judge
from catproof.columns.several_elements import for_one_element
from catproof.columns.trial import Choice
from catproof.columns.unit_sources import with_unit
from catproof.columns.values import middle
from catproof.headers import units
from catproof.headers.labels import claim_of, read_label
from catproof.headers.meanings import Meaning
from catproof.headers.units import CUSTOMARY, Unit
from catproof.model.field import Quantity
from catproof.model.grid import Token
from catproof.proof import ratios
from catproof.proof.checker import check, failing

_OPTIONAL = (
    Meaning.FORCE, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE, Meaning.COUNT, Meaning.TIGHTENING, Meaning.MASS,
)  # fmt: skip
_CHECKED = (Meaning.SHAFT, Meaning.TORQUE, Meaning.THREAD, *_OPTIONAL)
_FACTOR = re.compile(r"(?<![\w.,])10{1,3}(?![0-9.,A-Za-z]| ?%)")  # as in "Weight per 100"
_FAR_OFF = 2.5  # a factor between torque and axial force that no misprint or margin explains, but only a unit
_INFERABLE = {
    Quantity.TORQUE: ("Nm", "kNm", "daNm", "kgf·m", "ft·lb", "in·lb"),
    Quantity.FORCE: ("kN", "N", "daN", "kgf", "lbf"),
}
"""The units that a law may give to a column. Rarer ones are believed where they are printed."""


def scale_of(column: Column, token: Token | None = None) -> float:
    """What turns the printed number into the unit of the published field."""
    unit = column.unit
    if token and token.unit and unit and column.unit_source != UnitSource.LAW:
        unit = next((found for found in units.parse(token.unit) if found.quantity == unit.quantity), unit)
    size = unit.size if unit else 1.0
    return size * 1000 if column.meaning in IN_NEWTONS else size


def with_units(given: Sequence[Column], judge: Judge, by_order: bool) -> list[Column]:
    columns = [with_unit(given, j, judge, by_order) for j in range(len(given))]
    for torque, force in zip(where(columns, Meaning.TORQUE), where(columns, Meaning.FORCE), strict=False):
        _hold_against_the_law(columns, torque, force, judge)
    columns = [_with_garbled_unit_read(columns, j, judge) for j in range(len(columns))]
    return [*map(_withheld_without_unit, for_one_element(columns, judge.header, by_order))]


def choices_of(columns: Sequence[Column], judge: Judge) -> list[Choice]:
    """The fields of a reading that the checker knows, but for d and D. Of series side by side, the first."""
    found = (where(columns, meaning) for meaning in _CHECKED)
    first = [indexes[0] for indexes in found if indexes and indexes[0] in judge.values.logs]
    return [Choice(meaning, j, scale_of(columns[j])) for j in first if (meaning := columns[j].meaning)]


def columns_left_for(index: int, columns: Sequence[Column], judge: Judge) -> list[Column]:
    """A withheld column as each field that no other has, and that the checker leaves possible beside the others."""
    others = choices_of(columns, judge)
    left = []
    for meaning in (meaning for meaning in _OPTIONAL if not where(columns, meaning)):
        if judge.trial.has_form_of(meaning, index):
            named = [*columns[:index], Column(columns[index].label, meaning), *columns[index + 1 :]]
            column = _withheld_without_unit(with_unit(named, index, judge, not judge.header.is_final))
            if column.meaning and judge.trial.is_possible(Choice(meaning, index, scale_of(column)), *others):
                left.append(column)
    return left


def _with_garbled_unit_read(columns: Sequence[Column], index: int, judge: Judge) -> Column:
    """A garbled unit is the customary one, if the checker refutes every other that catalogs use."""
    column = columns[index]
    quantity = column.meaning and column.meaning.quantity
    if column.unit or not (quantity and column.label.printed_unit and column.meaning in _CHECKED):
        return column
    left = [unit for unit in units.common_units(quantity) if _holds_with(columns, index, unit, judge)]
    if [unit.size for unit in left] == [CUSTOMARY[quantity].size]:
        return column._replace(unit=CUSTOMARY[quantity], unit_source=UnitSource.CHECKER)
    return column


def _holds_with(columns: Sequence[Column], index: int, unit: Unit, judge: Judge, about: Meaning | None = None) -> bool:
    """Whether no ratio on this column, or on the field `about`, fails with the column in that unit."""
    changed = [*columns[:index], columns[index]._replace(unit=unit), *columns[index + 1 :]]
    failures = failing(check(judge.trial.numbers(*choices_of(changed, judge))))
    field = about or columns[index].meaning
    return not any(field in verdict.ratio.fields and not verdict.is_local for verdict in failures)


def _withheld_without_unit(column: Column) -> Column:
    meaning, label = column.meaning, column.label
    if not (meaning and meaning.is_published and meaning.quantity):
        return column
    if column.unit:
        is_explained = column.unit_source == UnitSource.LAW or not _has_factor(label.text, meaning, column.unit)
        return column if is_explained else column.withheld(f"it is {meaning}, but its header may scale it by a factor")
    if column.unit_choice:
        cause = f"the text leaves open whether it is in {' or '.join(unit.name for unit in column.unit_choice)}"
    elif label.printed_unit:
        cause = f"“{label.printed_unit}” is no unit of {meaning.quantity} that we know"
    else:
        cause = "its unit cannot be told"
    return column.withheld(f"it is {meaning}, but {cause}")


def _has_factor(text: str, meaning: Meaning, unit: Unit) -> bool:
    """A power of ten that follows the column's name, and is no part of its unit."""
    found = (factor for factor in _FACTOR.finditer(text) if factor[0] not in unit.name)
    named = (claim_of(read_label(text[: factor.start()])).all for factor in found)
    return meaning.quantity != Quantity.LENGTH and any(meaning in meanings for meanings in named)


def _hold_against_the_law(columns: list[Column], torque: int, force: int, judge: Judge) -> None:
    """Make the one change of unit, to torque or to axial force, by which they agree. None, unless it is sure."""
    excess = _excess_of_torque(columns, torque, force, judge)
    unknown = [j for j in (force, torque) if not columns[j].unit]
    if excess is None or len(unknown) == 2 or (not unknown and abs(excess) < math.log(_FAR_OFF)):
        return
    mending = {
        force: _unit_larger_by(excess, columns[force], Quantity.FORCE, judge),
        torque: _unit_larger_by(-excess, columns[torque], Quantity.TORQUE, judge),
    }
    options = {j: unit for j, unit in mending.items() if unit}
    changed = _likeliest_wrong(columns, options, unknown, judge)
    if len(changed) == 1:
        columns[changed[0]] = columns[changed[0]]._replace(unit=options[changed[0]], unit_source=UnitSource.LAW)


def _excess_of_torque(columns: Sequence[Column], torque: int, force: int, judge: Judge) -> float | None:
    """The logarithm of Mt over Fa × dw / 2 in the usual row, with the units as they are."""
    shaft = (where(columns, Meaning.SHAFT) or [judge.size.bore])[0]
    if not (columns[shaft].unit and {torque, force, shaft} <= set(judge.values.logs)):
        return None
    torques, forces, shafts = (
        np.exp(logs + math.log(scale_of(columns[j])))
        for j, logs in zip((torque, force, shaft), judge.values.together(torque, force, shaft), strict=True)
    )
    return middle(np.log(ratios.torque_force(forces, torques, shafts)))


def _unit_larger_by(logarithm: float, column: Column, quantity: Quantity, judge: Judge) -> Unit | None:
    """kgf and daN are 2 % apart, so the header decides between them."""
    in_kilograms = any("kgf" in unit.name for unit in judge.header.units)
    names = sorted(_INFERABLE[quantity], key=lambda name: ("kgf" in name) != in_kilograms)
    known = (units.unit(name, quantity) for name in names)
    return next((u for u in known if abs(math.log(u.size / scale_of(column)) - logarithm) < limits.SAME_UNIT), None)


def _likeliest_wrong(
    columns: Sequence[Column], options: dict[int, Unit], unknown: list[int], judge: Judge
) -> list[int]:
    """The one column whose header prints no unit. Else those with whose other unit the checker accepts the torque."""
    unstated = unknown or [j for j in options if columns[j].unit_source in (UnitSource.CUSTOM, UnitSource.LEGEND)]
    changed = [j for j in options if j in unstated] if len(unstated) == 1 else list(options)
    if len(changed) == 2:
        return [j for j in changed if _holds_with(columns, j, options[j], judge, Meaning.TORQUE)]
    return changed
