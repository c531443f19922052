"""How each column was read, as rows of the published table `columns`."""

from collections.abc import Sequence

from catproof.columns.reading import Column, Ground, UnitSource
from catproof.model.grid import Grid
from catproof.model.records import DIMENSION
from catproof.records.context import Context
from catproof.records.table import ProductTable

_UNIT_REASONS = {
    UnitSource.CELLS: "the unit is printed in its cells",
    UnitSource.LEGEND: "the unit is the legend's",
    UnitSource.CUSTOM: "no unit is printed, and the table is metric",
    UnitSource.LAW: "the unit is the one for which Mt = Fa × dw / 2 holds",
}


def add_columns(context: Context, table: ProductTable) -> None:
    names = {j: name for part in table.parts for name, j in part.items()}
    start = 0
    for reading in table.readings:
        span = range(start, start + len(reading.columns))
        owners = [
            {name for name, part in zip(table.names, table.parts, strict=True) if j in part.values()} for j in span
        ]
        series = [found.pop() if len(found) == 1 else None for found in owners]
        fields = [_field(table.columns[j], names.get(j, "")) for j in span]
        add_reading(context, reading.grid, table.columns[span.start : span.stop], fields, series)
        start = span.stop


def _field(column: Column, name: str) -> str | None:
    if name.startswith(DIMENSION):
        return name
    return column.meaning.value if column.meaning and column.meaning == name else None


def add_reading(
    context: Context,
    grid: Grid,
    columns: Sequence[Column],
    fields: Sequence[str | None] = (),
    series: Sequence[str | None] = (),
) -> None:
    """Without fields, the table is withheld as a whole."""
    table = context.table_id(grid)
    if table in context.described:
        return
    context.described.add(table)
    for index, column in enumerate(columns):
        field = fields[index] if fields else None
        reasons = [column.why or _plain_reason(column, field), _UNIT_REASONS.get(column.unit_source) if field else ""]
        record = context.add("columns", (table, index), grid.first, "columns", f"column {index + 1}", [])
        record.facts.update(
            table=table,
            position=index + 1,
            header=column.label.text or None,
            field=field,
            unit=column.unit.name if column.unit else None,
            ground=column.ground.value if field and column.ground else None,
            reason="; ".join(filter(None, reasons)),
            series=series[index] if series else None,
        )


def _plain_reason(column: Column, field: str | None) -> str:
    if field:
        return "a hint names it" if column.ground == Ground.STEWARD else "its header names it"
    if column.meaning and column.meaning.is_published:
        return f"it is {column.meaning}, but the table is withheld"
    return "no published field holds what it gives"
