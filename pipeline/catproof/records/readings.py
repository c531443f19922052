"""How each column was read, as rows of the published table `columns` and for the steward's page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from catproof.columns.reading import Column, Ground, UnitSource
from catproof.columns.table import Reading
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.headers.titles import heading
from catproof.model.document import box_around
from catproof.model.grid import Grid
from catproof.model.records import DIMENSION, TableView
from catproof.records import offers
from catproof.records.context import Context
from catproof.records.corrections import fingerprint, header_text, surely_read
from catproof.records.table import ProductTable

_MOST_ROWS = 1000  # of one table, that the page shows
_MOST_ROWS_IN_ALL, _FEWEST_ROWS = 20_000, 3  # of one catalog, and of each table beyond that
_LINES_ABOVE = 14
_UNIT_REASONS = {
    UnitSource.CELLS: "the unit is printed in its cells",
    UnitSource.LEGEND: "the unit is the legend's",
    UnitSource.CUSTOM: "no unit is printed, and the table is metric",
    UnitSource.LAW: "the unit is the one for which Mt = Fa × dw / 2 holds",
    UnitSource.CHECKER: "the checker refutes every other unit",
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
        if view := add_reading(context, replace(reading, columns=table.columns[start : span.stop]), fields, series):
            offers.offer_fields(view, offers.fields_left(table) if start == 0 else {})
            view.series, view.kind = table.names[: table.variants], table.kind
        start = span.stop


def _field(column: Column, name: str) -> str | None:
    if name.startswith(DIMENSION):
        return name
    return column.meaning.value if column.meaning and column.meaning == name else None


def add_reading(
    context: Context, reading: Reading, fields: Sequence[str | None] = (), series: Sequence[str | None] = ()
) -> TableView | None:
    """Without fields, the table is withheld as a whole. None if it was added before."""
    grid = reading.grid
    table = context.table_id(grid)
    if table in context.described:
        return None
    context.described.add(table)
    state = "published" if fields else "skipped" if grid.first in context.skipped else "withheld"
    shown = []
    sure = reading.columns if reading.has(*ESSENTIAL) else surely_read(reading)
    for index, column in enumerate(reading.columns):
        field = fields[index] if fields else None
        reasons = [column.why or _plain_reason(column, field), _UNIT_REASONS.get(column.unit_source) if field else ""]
        reasons.append(
            f"its label is taken to be “{column.label.text}”" if column.overruled and column.label.text else ""
        )
        facts = {
            "header": (column.overruled or column.label).text or None,
            "field": field,
            "unit": column.unit.name if column.unit else None,
            "ground": column.ground.value if field and column.ground else None,
            "reason": "a hint skips the table" if state == "skipped" else "; ".join(filter(None, reasons)),
        }
        record = context.add("columns", (table, index), grid.first, "columns", f"column {index + 1}", [])
        record.facts.update(facts, table=table, position=index + 1, series=series[index] if series else None)
        meaning = column.meaning if fields else None if reading.doubt else sure[index].meaning
        known = meaning if meaning and meaning.is_published else None
        proposed = DIMENSION + "".join(column.label.symbols[-1:] or "L") if known == Meaning.DIMENSION else known
        size = column.unit.size if column.unit else None
        shown.append(facts | {"proposed": None if fields else proposed, "size": size, "is_open": not meaning})
    context.catalog.tables.append(view := _view(context, reading, table, state, shown))
    return view


def _view(context: Context, reading: Reading, table: str, state: str, columns: list[dict[str, Any]]) -> TableView:
    grid = reading.grid
    rows = grid.rows[: _MOST_ROWS if context.rows_shown < _MOST_ROWS_IN_ALL else _FEWEST_ROWS]
    context.rows_shown += len(rows)
    page = context.page_of(grid.first)
    top = max(context.above(grid, _LINES_ABOVE + (0 if grid.captions else 3 * len(columns))).start, page.start)
    cells = [[token and (token.text, token.value, token.at, token.start) for token in row.cells] for row in rows]
    boxes = [[token.box for token in row.cells if token and token.box] for row in rows]
    anchors = {hint.anchor for hint in context.table_hints.get(grid.first, ())}
    anchors = {a for a in anchors if any(top <= at <= grid.last for at in context.anchors.lines_with(a))}
    return TableView(
        table,
        top,
        grid.first,
        grid.last,
        state,
        context.anchors.of_table(grid),
        header_text(reading.header),
        fingerprint(grid),
        columns,
        cells,
        [box_around(found) if found else None for found in boxes],
        len(grid.rows),
        title=_title(context, grid) if state != "published" else None,
        hints=[
            entry for entry in context.hints.written.get("tables", ()) if " ".join(entry["anchor"].split()) in anchors
        ],
    )


def _title(context: Context, grid: Grid) -> str | None:
    near = sorted(context.text_around(grid), key=lambda at: (at > grid.first, abs(at - grid.first)))[:200]
    titles = [found for at in near if (found := heading(context.lines[at]))]
    return min(titles, key=lambda found: not found.is_title).names[0] if titles else None


def _plain_reason(column: Column, field: str | None) -> str:
    if field:
        return "a hint names it" if column.ground == Ground.STEWARD else "its header names it"
    if column.meaning and column.meaning.is_published:
        return f"it is {column.meaning}, but the table is withheld"
    return "no published field holds what it gives"
