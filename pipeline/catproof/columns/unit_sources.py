"""Where a column's unit comes from: a list of sources, of which the first that speaks decides."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from catproof.columns.column import IN_NEWTONS, Column, UnitSource, where
from catproof.columns.judge import Judge
from catproof.headers import units
from catproof.headers.labels import claim_of, unknown_end
from catproof.headers.meanings import Meaning
from catproof.headers.units import CUSTOMARY, Unit
from catproof.model.field import Quantity

_NEWTON = units.unit("N", Quantity.FORCE)


@dataclass
class _Unitless:
    """A column that has its field and no unit yet, among the others of its table."""

    columns: Sequence[Column]
    index: int
    meaning: Meaning
    judge: Judge
    by_order: bool  # its label has lost its place

    @property
    def column(self) -> Column:
        return self.columns[self.index]

    @cached_property
    def of_the_table(self) -> list[Unit]:
        """The units of its quantity that the table has anywhere."""
        found = _unclaimed_units(self.columns, self.meaning, self.judge)
        return [unit for unit in found if unit.quantity == self.meaning.quantity]

    @property
    def table_prints_one(self) -> bool:
        """Whether one of those is printed in the header or the cells, and not merely stated beside the table."""
        header = self.judge.header
        return any(header.prints(unit) or unit not in header.units for unit in self.of_the_table)

    def may_be_in(self, unit: Unit) -> bool:
        return self.judge.trial.can_be(self.meaning, self.index, {unit.size})

    def taking(self, unit: Unit | None, source: UnitSource = UnitSource.HEADER) -> Column:
        return self.column._replace(unit=unit, unit_source=source)


def with_unit(columns: Sequence[Column], index: int, judge: Judge, by_order: bool) -> Column:
    """The column with the unit that the first source gives it. It has none if that is unknown or leaves a choice."""
    column = columns[index]
    if column.meaning is None or column.meaning.quantity is None or column.unit:
        return column
    unitless = _Unitless(columns, index, column.meaning, judge, by_order)
    return next(filter(None, (source(unitless) for source in _SOURCES)), column)


def _own_label(one: _Unitless) -> Column | None:
    label = one.column.label
    source = UnitSource.CELLS if one.judge.values.cell_units[one.index] else UnitSource.HEADER
    return one.taking(label.unit(one.meaning), source) if label.printed_unit else None


def _elsewhere_in_the_header(one: _Unitless) -> Column | None:
    if not one.by_order:
        return None
    unit = _from_row_of_units(one.columns, one.index, one.judge) or _from_namesake(one.columns, one.meaning, one.judge)
    return one.taking(unit) if unit else None


def _legend(one: _Unitless) -> Column | None:
    listed = (unit for symbol in one.column.label.symbols for unit in one.judge.header.legend.get(symbol, ()))
    stated = {unit for unit in listed if unit.quantity == one.meaning.quantity}
    return one.taking(stated.pop(), UnitSource.LEGEND) if len(stated) == 1 and not one.table_prints_one else None


def _sentences(one: _Unitless) -> Column | None:
    """The one unit that the text gives, or that the values leave of several. Else the choice stays open."""
    noted = _noted(one) if one.meaning.quantity != Quantity.LENGTH else []
    fitting = noted if len(noted) == 1 else [unit for unit in noted if one.may_be_in(unit)]
    if len(fitting) == 1:
        return one.taking(fitting[0], UnitSource.LEGEND)
    return one.column._replace(unit_choice=tuple(noted)) if noted else None


def _noted(one: _Unitless) -> list[Unit]:
    header = one.judge.header
    if one.table_prints_one and not header.is_final:  # a unit that has lost its place may be this column's
        rivals = header.rivals_of_printed(one.meaning)
        return rivals and list({unit.size: unit for unit in (*rivals, *one.of_the_table)}.values())
    # What the text states for another column of this quantity says nothing sure about this one.
    return header.stated(one.meaning) or ([] if one.table_prints_one else header.choice(one.meaning, one.of_the_table))


def _unknown_last_word(one: _Unitless) -> Column | None:
    """The "gms" of "Weight gms" is taken for a unit that we do not know."""
    label = one.column.label
    strange = unknown_end(label.text) if one.meaning.quantity != Quantity.LENGTH else ""
    return one.column._replace(label=label._replace(strange_unit=strange)) if strange else None


def _only_one_of_the_table(one: _Unitless) -> Column | None:
    is_only = len({unit.size for unit in one.of_the_table}) == 1
    return one.taking(one.of_the_table[0]) if is_only and one.may_be_in(one.of_the_table[0]) else None


def _custom(one: _Unitless) -> Column | None:
    """The table's units and, in a metric table, the customary one, if only one of them is possible."""
    assert one.meaning.quantity
    options = list(one.of_the_table)
    customary = _NEWTON if one.meaning in IN_NEWTONS else CUSTOMARY.get(one.meaning.quantity)
    if customary and not one.judge.header.is_imperial and customary not in options:
        options.append(customary)
    possible = {unit.size: unit for unit in options if one.may_be_in(unit)}
    if len(possible) == 1 or len({unit.size for unit in options}) == 1:
        return one.taking(next(iter(possible.values() or options)), UnitSource.CUSTOM)
    return None


_SOURCES: tuple[Callable[[_Unitless], Column | None], ...] = (
    _own_label,
    _elsewhere_in_the_header,
    _legend,
    _sentences,
    _unknown_last_word,
    _only_one_of_the_table,
    _custom,
)


def _unclaimed_units(columns: Sequence[Column], meaning: Meaning, judge: Judge) -> list[Unit]:
    """The units that a column may share with others. A kilogram in a table with masses is no force."""
    header = judge.header
    foreign = [twin.unit for twin in judge.twins.values() if twin.unit != twin.other_unit]
    if header.is_final and not foreign and (of_outer := _units_of_outer(columns, meaning)):
        return of_outer
    in_cells = [unit for printed in judge.values.cell_units for unit in units.parse(printed)]
    found = [unit for unit in [*header.units, *in_cells] if unit not in foreign or header.is_imperial]
    if meaning.quantity == Quantity.FORCE and header.names(Meaning.MASS):
        return [unit for unit in found if unit.name != "kgf"]
    return found


def _units_of_outer(columns: Sequence[Column], meaning: Meaning) -> list[Unit]:
    """Further lengths are in the unit of D, though d may be in another."""
    if meaning.quantity != Quantity.LENGTH or meaning in (Meaning.BORE, Meaning.OUTER):
        return []
    return [unit for j in where(columns, Meaning.OUTER) if (unit := columns[j].label.unit(Meaning.OUTER))]


def _from_row_of_units(columns: Sequence[Column], index: int, judge: Judge) -> Unit | None:
    """A row of units below the symbols goes to the columns of each quantity in order."""
    meaning = columns[index].meaning
    assert meaning
    row = _loose_units_for(meaning, columns, judge)
    placed = {column.label for column in columns}
    unplaced = (label for label in judge.header.in_order.labels if label not in placed)
    rivals = [unit for label in unplaced if meaning in claim_of(label).all and (unit := label.unit(meaning))]
    if row and len({unit.size for unit in [*row, *rivals]}) == 1:
        return row[0]
    alike = (j for j, column in enumerate(columns) if _quantity_of(column) == meaning.quantity)
    bare = [j for j in alike if not columns[j].label.units or j in _twinned(judge)]
    return row[bare.index(index)] if len(bare) == len(row) else None


def _loose_units_for(meaning: Meaning, columns: Sequence[Column], judge: Judge) -> list[Unit]:
    """A last "kg" or "lb" may be a force too, but in a table with a mass it is that of the mass."""
    loose = judge.header.in_order.loose_units
    row = [unit for meanings in loose for unit in meanings if unit.quantity == meaning.quantity]
    ends_in_mass = len(row) > 1 and row[-1].name in ("kgf", "lbf") and len(loose[-1]) > 1
    return row[:-1] if ends_in_mass and where(columns, Meaning.MASS) else row


def _quantity_of(column: Column) -> Quantity | None:
    if column.unit:
        return column.unit.quantity
    return column.meaning.quantity if column.meaning else None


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
