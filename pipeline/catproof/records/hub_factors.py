"""K tables to records: one per pressure, yield limit and C."""

from catproof.assemble.hub_factor_table import C_FACTOR, PRESSURE, YIELD, HubFactorTable, KColumn, KRow
from catproof.model.findings import Severity
from catproof.model.grid import Row, Token, is_printed
from catproof.model.notices import Notice
from catproof.model.records import BLOCK, Cell, Record
from catproof.outline.outline import Outline
from catproof.physics.hub import hub_factor_or_none
from catproof.records.making import Made, RecordMaker, missing_cell, number_cell
from catproof.records.materials import material_records
from catproof.records.strays import stray_notices


def hub_factor_records(outline: Outline, table: HubFactorTable, making: RecordMaker) -> Made:
    """With the records of the materials that its header names."""
    grid = table.grid
    if table.scale is None:
        message = "a table of hub factors is withheld. In which unit are its pressures and yield limits?"
        return Made([], [Notice("table-not-recognised", Severity.WARNING, grid.key, grid.span, message)])
    heads = _Heads(table, table.scale)
    records = [_record(table, row, column, heads, making) for row in table.rows for column in table.columns]
    notices = [notice for row in grid.rows for notice in stray_notices(row, "hub_factors")]
    materials = material_records(outline, table, table.scale, making) if table.across == YIELD else Made([], [])
    return Made(records + materials.records, notices + materials.notices)


class _Heads:
    """The cells of pressure, yield limit and C. All K in one row or column share the cell that heads them."""

    def __init__(self, table: HubFactorTable, scale: float) -> None:
        self._table, self._scale = table, scale
        self._cells: dict[tuple[str, Token | int], Cell] = {}

    def of(self, row: KRow, column: KColumn) -> list[Cell]:
        table, at = self._table, row.row.at
        down = PRESSURE if table.across == YIELD else YIELD
        stresses = {
            down: self._cell(down, row.stress, table.side_column + 1, at),
            table.across: self._cell(table.across, column.stress, column.column + 1, at),
        }
        position = table.columns[0].column if row.factor else column.column + 1
        return [stresses[PRESSURE], stresses[YIELD], self._cell(C_FACTOR, row.factor or column.factor, position, at)]

    def _cell(self, field: str, token: Token | None, position: int, at: int) -> Cell:
        scale = 1.0 if field == C_FACTOR else self._scale
        cell = number_cell(field, token, position, scale) if token else missing_cell(field, at)
        return self._cells.setdefault((field, token or at), cell)


def _record(table: HubFactorTable, row: KRow, column: KColumn, heads: _Heads, making: RecordMaker) -> Record:
    """A place without K gets a record too, until the laws have run, since a value that slid may belong there."""
    cells = heads.of(row, column)
    pressure, limit, factor = (cell.printed or "?" for cell in cells)
    if cells[2].value:
        factor = f"{cells[2].value:g}"
    token, position = row.row.cells[column.column], column.column + 1
    if token and is_printed(token):
        cells.append(number_cell("k", token, position))
    elif token is None and hub_factor_or_none(*(cell.value for cell in cells)) and _is_hole(table, row.row, column):
        cells.append(missing_cell("k", row.row.at, position))
    label = f"K at pn {pressure}, σ {limit}, C {factor}"
    facts = {} if row.stress else {BLOCK: table.rows[row.block].row.at}
    group = f"K table {table.grid.key}"
    return making.record("hub_factors", (pressure, limit, factor), row.row.at, group, label, cells, facts)


def _is_hole(table: HubFactorTable, row: Row, empty: KColumn) -> bool:
    """Makers leave out the largest factors, at one end of a row. The one gap after a printed K is a loss."""
    printed = [column.column for column in table.columns if is_printed(row.cells[column.column])]
    return len(printed) == len(table.columns) - 1 and printed[0] < empty.column and bool(row.cells[empty.column - 1])
