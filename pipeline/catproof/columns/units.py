"""The unit of each column. The header is believed until Mt = Fa × d / 2 proves it wrong. An unknown unit is unknown."""

import math
import re
from collections.abc import Sequence

import numpy as np

from catproof.columns import limits
from catproof.columns.header import Header
from catproof.columns.judge import Judge
from catproof.columns.reading import Column, UnitSource, where
from catproof.columns.several import for_one_element
from catproof.columns.trial import Choice
from catproof.columns.values import middle
from catproof.headers import units
from catproof.headers.labels import claim_of, read_label, unknown_end
from catproof.headers.meanings import Meaning
from catproof.headers.units import CUSTOMARY, Quantity, Unit
from catproof.model.grid import Token
from catproof.proof import ratios
from catproof.proof.checker import check, failing

_IN_NEWTONS = (Meaning.PRECLAMP, Meaning.TOTAL)
_OPTIONAL = (
    Meaning.FORCE, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE, Meaning.COUNT, Meaning.TIGHTENING, Meaning.MASS,
)  # fmt: skip
_CHECKED = (Meaning.SHAFT, Meaning.TORQUE, Meaning.THREAD, *_OPTIONAL)
_FACTOR = re.compile(r"(?<![\w.,])10{1,3}(?![0-9.,A-Za-z]| ?%)")  # as in "Weight per 100"
_OPEN = "the text leaves open whether it is in"
_NEWTON = units.unit("N", Quantity.FORCE)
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
    return size * 1000 if column.meaning in _IN_NEWTONS else size


def with_units(given: Sequence[Column], judge: Judge, by_order: bool) -> list[Column]:
    columns = [_with_unit(given, j, judge, by_order) for j in range(len(given))]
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
            column = _withheld_without_unit(_with_unit(named, index, judge, not judge.header.is_final))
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


def _holds_with(columns: Sequence[Column], index: int, unit: Unit, judge: Judge) -> bool:
    """Whether no ratio on this column fails with it in that unit."""
    changed = [*columns[:index], columns[index]._replace(unit=unit), *columns[index + 1 :]]
    failures = failing(check(judge.trial.numbers(*choices_of(changed, judge))))
    return not any(columns[index].meaning in verdict.ratio.fields and not verdict.is_local for verdict in failures)


def _withheld_without_unit(column: Column) -> Column:
    meaning, label = column.meaning, column.label
    if not (meaning and meaning.is_published and meaning.quantity):
        return column
    if column.unit:
        is_explained = column.unit_source == UnitSource.LAW or not _has_factor(label.text, meaning, column.unit)
        return column if is_explained else column.withheld(f"it is {meaning}, but its header may scale it by a factor")
    printed = label.printed_unit
    cause = f"“{printed}” is no unit of {meaning.quantity} that we know" if printed else "its unit cannot be told"
    return column.withheld(f"it is {meaning}, but {column.why if column.why.startswith(_OPEN) else cause}")


def _has_factor(text: str, meaning: Meaning, unit: Unit) -> bool:
    """A power of ten that follows the column's name, and is no part of its unit."""
    found = (factor for factor in _FACTOR.finditer(text) if factor[0] not in unit.name)
    named = (claim_of(read_label(text[: factor.start()])).all for factor in found)
    return meaning.quantity != Quantity.LENGTH and any(meaning in meanings for meanings in named)


def _with_unit(columns: Sequence[Column], index: int, judge: Judge, by_order: bool) -> Column:
    column, header = columns[index], judge.header
    meaning, label = column.meaning, column.label
    if meaning is None or meaning.quantity is None or column.unit:
        return column
    if label.units or label.strange_unit:
        source = UnitSource.CELLS if judge.values.cell_units[index] else UnitSource.HEADER
        return column._replace(unit=label.unit(meaning), unit_source=source)
    if by_order and (unit := _from_row_of_units(columns, index, judge) or _from_namesake(columns, meaning, judge)):
        return column._replace(unit=unit)
    stated = {u for symbol in label.symbols for u in header.legend.get(symbol, ()) if u.quantity == meaning.quantity}
    printed = [unit for unit in _unclaimed_units(columns, meaning, judge) if unit.quantity == meaning.quantity]
    is_printed = any(header.prints(unit) or unit not in header.units for unit in printed)
    if len(stated) == 1 and not is_printed:
        return column._replace(unit=stated.pop(), unit_source=UnitSource.LEGEND)
    if meaning.quantity != Quantity.LENGTH:
        noted = _noted(meaning, printed, is_printed, header)
        fitting = [unit for unit in noted if len(noted) == 1 or _may_be_in(unit, meaning, index, judge)]
        if len(fitting) == 1:
            return column._replace(unit=fitting[0], unit_source=UnitSource.LEGEND)
        if noted:
            return column._replace(why=f"{_OPEN} {' or '.join(unit.name for unit in noted)}")
        if strange := unknown_end(label.text):
            return column._replace(label=label._replace(strange_unit=strange))
    if len({unit.size for unit in printed}) == 1 and _may_be_in(printed[0], meaning, index, judge):
        return column._replace(unit=printed[0])
    customary = _NEWTON if meaning in _IN_NEWTONS else CUSTOMARY.get(meaning.quantity)
    options = dict.fromkeys([*printed, *([customary] if customary and not header.is_imperial else [])])
    possible = {unit.size: unit for unit in options if _may_be_in(unit, meaning, index, judge)}
    if len(possible) == 1 or len({unit.size for unit in options}) == 1:
        return column._replace(unit=next(iter(possible.values() or options)), unit_source=UnitSource.CUSTOM)
    return column


def _noted(meaning: Meaning, printed: list[Unit], is_printed: bool, header: Header) -> list[Unit]:
    """The one unit that the text gives a column, or those among which it leaves a choice."""
    if is_printed and not header.is_final:  # a unit that has lost its place may be this column's
        rivals = header.rivals_of_printed(meaning)
        return rivals and list({unit.size: unit for unit in (*rivals, *printed)}.values())
    # What the text states for another column of this quantity says nothing sure about this one.
    return header.stated(meaning) or ([] if is_printed else header.choice(meaning, printed))


def _may_be_in(unit: Unit, meaning: Meaning, index: int, judge: Judge) -> bool:
    return judge.trial.can_be(meaning, index, {unit.size})


def _unclaimed_units(columns: Sequence[Column], meaning: Meaning, judge: Judge) -> list[Unit]:
    """What the header prints for this quantity. A pound or a kilogram over a mass is no force, and the reverse."""
    foreign = [twin.unit for twin in judge.twins.values() if twin.unit != twin.other_unit]
    is_of_size = meaning.quantity == Quantity.LENGTH and meaning not in (Meaning.BORE, Meaning.OUTER)
    sizes = [column.label.unit(Meaning.BORE) for column in columns if column.meaning == Meaning.OUTER]
    if is_of_size and any(sizes) and not foreign and judge.header.is_final:
        return [unit for unit in sizes if unit]
    in_cells = [unit for printed in judge.values.cell_units for unit in units.parse(printed)]
    found = [unit for unit in [*judge.header.units, *in_cells] if unit not in foreign or judge.header.is_imperial]
    if meaning.quantity == Quantity.FORCE and judge.header.names(Meaning.MASS):
        return [unit for unit in found if unit.name != "kgf"]
    return found


def _from_row_of_units(columns: Sequence[Column], index: int, judge: Judge) -> Unit | None:
    """A row of units below the symbols goes to the columns of each quantity in order."""
    meaning = columns[index].meaning
    assert meaning
    loose = judge.header.in_order.loose_units
    row = [unit for meanings in loose for unit in meanings if unit.quantity == meaning.quantity]
    if meaning.quantity == Quantity.FORCE and where(columns, Meaning.MASS) and len(row) > 1:
        row = row[:-1] if row[-1].name in ("kgf", "lbf") and any(len(m) > 1 for m in loose[-1:]) else row
    if len({unit.size for unit in row}) == 1:
        return row[0]

    def quantity(column: Column) -> Quantity | None:
        return column.unit.quantity if column.unit else column.meaning.quantity if column.meaning else None

    bare = [
        j
        for j, column in enumerate(columns)
        if quantity(column) == meaning.quantity and (not column.label.units or j in _twinned(judge))
    ]
    return row[bare.index(index)] if len(bare) == len(row) else None


def _twinned(judge: Judge) -> set[int]:
    return {column for j, twin in judge.twins.items() for column in (j, twin.of)}


def _from_namesake(columns: Sequence[Column], meaning: Meaning, judge: Judge) -> Unit | None:
    """Another tier of the header names the column again, with its unit: "Ma" above "Install torque (in lb)"."""
    placed = {column.label for column in columns}
    labels = [label for label in judge.header.in_order.labels if label.unit(meaning) and label not in placed]
    exactly = [label for label in labels if claim_of(label).says == {meaning}]
    loosely = [label for label in labels if meaning in claim_of(label).says]
    found = {label.unit(meaning) for label in exactly or loosely}
    return found.pop() if len(found) == 1 and meaning != Meaning.DIMENSION else None


def _hold_against_the_law(columns: list[Column], torque: int, force: int, judge: Judge) -> None:
    """Make the one change of unit, to torque or to axial force, by which they agree. None, unless it is sure."""
    shaft = (where(columns, Meaning.SHAFT) or [judge.size.bore])[0]
    if not (columns[shaft].unit and {torque, force, shaft} <= set(judge.values.logs)):
        return
    torques, forces, shafts = (
        logs + math.log(scale_of(columns[j]))
        for j, logs in zip((torque, force, shaft), judge.values.together(torque, force, shaft), strict=True)
    )
    excess = middle(np.log(ratios.torque_force(np.exp(forces), np.exp(torques), np.exp(shafts))))
    unknown = [j for j in (force, torque) if not columns[j].unit]
    if len(unknown) == 2 or (not unknown and abs(excess) < math.log(2.5)):
        return
    in_kilograms = any("kgf" in unit.name for unit in judge.header.units)  # kgf and daN are 2 % apart
    options = {}
    for j, wanted in ((force, excess), (torque, -excess)):
        quantity = Quantity.FORCE if j == force else Quantity.TORQUE
        names = sorted(_INFERABLE[quantity], key=lambda name: ("kgf" in name) != in_kilograms)
        for unit in (units.unit(name, quantity) for name in reversed(names)):
            if abs(math.log(unit.size / scale_of(columns[j])) - wanted) < limits.SAME_UNIT:
                options[j] = unit
    unstated = unknown or [j for j in options if columns[j].unit_source in (UnitSource.CUSTOM, UnitSource.LEGEND)]
    changed = [j for j in options if j in unstated] if len(unstated) == 1 else list(options)
    if len(changed) == 2:
        changed = [j for j in changed if _is_usual_with(columns, j, options[j], judge)]
    if len(changed) == 1:
        columns[changed[0]] = columns[changed[0]]._replace(unit=options[changed[0]], unit_source=UnitSource.LAW)


def _is_usual_with(columns: Sequence[Column], index: int, unit: Unit, judge: Judge) -> bool:
    """Whether the torque is a usual one for such an element, with this column in that unit."""
    changed = [*columns[:index], columns[index]._replace(unit=unit), *columns[index + 1 :]]
    failures = failing(check(judge.trial.numbers(*choices_of(changed, judge))))
    return not any(Meaning.TORQUE in verdict.ratio.fields and not verdict.is_local for verdict in failures)
