"""Tell the steward of each column that is read in another unit than its header prints or its legend gives."""

from collections.abc import Iterator, Sequence

from catproof.columns.column import Column, UnitSource
from catproof.headers.meanings import Meaning, usual_for
from catproof.headers.units import Unit
from catproof.identify.named_table import NamedTable
from catproof.model.findings import Severity, Status
from catproof.model.notices import Notice
from catproof.outline.legend import LegendEntry
from catproof.outline.outline import Outline
from catproof.records.header_notice import header_notice

_RATINGS = (Meaning.TORQUE, Meaning.FORCE, Meaning.TIGHTENING, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE)


def unit_notices(table: NamedTable) -> Iterator[Notice]:
    for j, column in enumerate(table.columns):
        label, unit = column.label, column.unit
        if unit and column.unit_source == UnitSource.LAW:
            headed = f"is headed {label.printed_unit}" if label.printed_unit else "has no unit"
            why = f"{headed}, but Mt = Fa × d / 2 holds with {unit.name}. The column is read as {unit.name}."
            yield _repaired(table, column, unit, why)
        elif unit and column.unit_source == UnitSource.CHECKER:
            why = (
                f"is headed “{label.printed_unit}”, which is no unit for it. The column is read "
                f"as {unit.name}, since no real series has such values in any other usual unit."
            )
            yield _repaired(table, column, unit, why)
        elif unit and column.unit_source == UnitSource.LEGEND and unit.size != 1:
            message = f"the header gives no unit for “{label.text}”, so it is read in {unit.name}, as the text states."
            field = str(column.meaning)
            yield header_notice(table, "legend-unit", Severity.INFO, message, j, column=field, expected=unit.name)


def _repaired(table: NamedTable, column: Column, unit: Unit, why: str) -> Notice:
    label, field = column.label, str(column.meaning)
    is_merely_lacking = column.unit_source == UnitSource.LAW and not label.printed_unit
    return header_notice(
        table,
        "header-unit",
        Severity.INFO if is_merely_lacking else Severity.WARNING,
        f"“{label.text}” {why}",
        field,
        status=Status.REPAIRED,
        column=field,
        printed=label.printed_unit or None,
        expected=unit.name,
    )


def legend_notices(outline: Outline, legend: Sequence[LegendEntry], tables: Sequence[NamedTable]) -> list[Notice]:
    """One for each rating to which the legend gives a unit that no table has for it."""
    used = {field: _units_used(tables, field) for field in _RATINGS}
    notices: dict[Meaning, Notice] = {}
    for entry in legend:
        if "=" in outline.text(entry.at):
            continue  # it explains the symbol of a formula
        for field in usual_for(entry.symbol).intersection(_RATINGS):
            stated = next((unit for unit in entry.units if unit.quantity == field.quantity), None)
            if stated and used[field] and all(unit.size != stated.size for unit in used[field]):
                notices.setdefault(field, _legend_notice(entry, field, stated, used[field][0]))
    return list(notices.values())


def _units_used(tables: Sequence[NamedTable], field: Meaning) -> list[Unit]:
    columns = (column for table in tables for column in table.columns if column.meaning == field)
    return sorted({column.unit for column in columns if column.unit}, key=lambda unit: unit.name)


def _legend_notice(entry: LegendEntry, field: Meaning, stated: Unit, used: Unit) -> Notice:
    return Notice(
        "legend-unit",
        Severity.INFO,
        str(field),
        (entry.at, entry.at),
        f"the legend gives {entry.symbol} in {stated.name} and the table's header in {used.name}. "
        "The header's unit is published, and the laws test it.",
        table="products",
        column=str(field),
        printed=stated.name,
        expected=used.name,
    )
