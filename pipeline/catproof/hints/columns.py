"""What a hint with `columns` makes of a table's reading."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from catproof.columns.column import IN_NEWTONS, Column, Ground, UnitSource, where
from catproof.columns.header import Header, Named
from catproof.columns.reader import read_table
from catproof.columns.reading import Reading
from catproof.columns.twins import INCH, with_thousandths
from catproof.columns.values import Values
from catproof.headers import units
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.headers.units import CUSTOMARY, Unit
from catproof.hints.hint_file import ColumnHint, TableHint
from catproof.hints.misfits import MisfitError, misfit_notice
from catproof.hints.placing import PlacedHints
from catproof.model.notices import Notice

_NEWTON = units.parse("N")[0]
_ByIndex = dict[int, ColumnHint]


def with_hinted_columns(
    readings: Sequence[Reading], placed: PlacedHints, file: str
) -> tuple[list[Reading], list[Notice]]:
    """A table whose hint does not fit is withheld."""
    corrected = []
    notices = []
    for reading in readings:
        hints = [] if placed.skips(reading.grid) else [hint for hint in placed.of(reading.grid) if hint.columns]
        for hint in hints:
            try:
                reading = _with_hint(reading, hint)
            except MisfitError as error:
                notices.append(misfit_notice(hint, file, error, reading.grid))
                reading = replace(reading, doubt="a hint does not fit it")
        corrected.append(reading)
    return corrected, notices


def _with_hint(reading: Reading, hint: TableHint) -> Reading:
    named = {position - 1: column for position, column in (hint.columns or {}).items()}
    if max(named) >= len(reading.columns):
        raise MisfitError(f"it names column {max(named) + 1}, and the table has {len(reading.columns)}")
    if hint.header and hint.header != reading.header.text:
        raise MisfitError(f"it was written for the header “{hint.header}”, and that now reads “{reading.header.text}”")
    reading = _read_again(reading, named)
    columns = _columns_as_named(reading, named)
    _require_one_column_per_torque(columns, named)
    grid = with_thousandths(reading.grid, [j for j in named if columns[j].unit == INCH], ".,")
    twins = {j: twin for j, twin in reading.twins.items() if j not in named and twin.of not in named}
    return replace(reading, grid=grid, columns=columns, doubt="", twins=twins)


def _fields(named: _ByIndex) -> set[Meaning | None]:
    return {hint.meaning for hint in named.values()} - {None, Meaning.DIMENSION}


def _columns_as_named(reading: Reading, named: _ByIndex) -> list[Column]:
    """The named columns get their fields. Any other that had one of those fields is withheld."""
    values, fields = Values(reading.grid), _fields(named)
    moves_size = any(
        hint.meaning in ESSENTIAL and hint.meaning != reading.columns[j].meaning for j, hint in named.items()
    )
    columns = reading.surely_read() if moves_size else list(reading.columns)
    for j, column in enumerate(columns):
        if j in named:
            columns[j] = _named(column, named[j], j, values, reading.header)
        elif column.ground != Ground.STEWARD and (reading.doubt or column.meaning in fields):
            columns[j] = column.withheld(reading.doubt or f"a hint gives {column.meaning} to another column")
    return columns


def _require_one_column_per_torque(columns: list[Column], named: _ByIndex) -> None:
    """Series side by side share a field, or each has a column for it."""
    counts = Counter(column.meaning for column in columns)
    for meaning, count in counts.items():
        if meaning in _fields(named) and count not in (1, counts[Meaning.TORQUE]):
            raise MisfitError(f"it gives {meaning} to several columns, and not to one for each torque")


def _read_again(reading: Reading, named: _ByIndex) -> Reading:
    """With the named columns out of the way, the header and the laws may tell those that were withheld."""
    earlier = {j: c for j, c in enumerate(reading.columns) if c.ground == Ground.STEWARD and c.meaning}
    given = {j: Named(hint.meaning or Meaning.OTHER, hint.unit) for j, hint in (earlier | named).items()}
    again = read_table(replace(reading.header, named=given))
    if not again.has(*ESSENTIAL):
        return reading
    is_same_size = all(where(reading.columns, meaning) == where(again.columns, meaning) for meaning in ESSENTIAL)
    if reading.doubt or not is_same_size:
        columns = [earlier.get(j, column) for j, column in enumerate(again.columns)]
        return replace(again, header=reading.header, columns=columns)
    columns = [old if old.meaning else new for old, new in zip(reading.columns, again.columns, strict=True)]
    return replace(reading, columns=columns)


def _named(column: Column, hint: ColumnHint, index: int, values: Values, header: Header) -> Column:
    if hint.meaning is None:
        return Column(column.label, Meaning.OTHER, Ground.STEWARD, "a hint leaves it out")
    if not _can_hold(hint.meaning, index, values):
        sample = ", ".join(token.text for token in values.tokens[index][:3])
        raise MisfitError(f"column {index + 1} holds {sample}, which cannot be {hint.meaning}")
    symbol = hint.symbol
    if hint.is_width:
        symbol = column.label.symbols[-1] if column.label.symbols else "width"
    unit = hint.unit or _unit(column, hint.meaning, index, values, header)
    return Column(column.label, hint.meaning, Ground.STEWARD, "", unit, UnitSource.HEADER, symbol, hint.is_width)


def _can_hold(meaning: Meaning, index: int, values: Values) -> bool:
    if meaning.quantity or meaning in (Meaning.COUNT, Meaning.CLASS):
        return index in values.numeric
    return meaning != Meaning.THREAD or index in values.logs


def _unit(column: Column, meaning: Meaning, index: int, values: Values, header: Header) -> Unit | None:
    """The unit of a column whose hint gives none: the printed one, or else the one in the field's name."""
    if meaning.quantity is None:
        return None
    printed = [*units.parse(values.cell_units[index]), *filter(None, [column.unit]), *column.label.units]
    if fitting := [unit for unit in printed if unit.quantity == meaning.quantity]:
        return fitting[0]
    ours = _NEWTON if meaning in IN_NEWTONS else CUSTOMARY[meaning.quantity]
    others = [unit for unit in header.units if unit.quantity == meaning.quantity and unit.size != ours.size]
    if column.label.strange_unit or others:
        text = column.label.strange_unit or others[0].name
        raise MisfitError(f"the header prints “{text}”, so column {index + 1} needs its `unit`")
    return ours
