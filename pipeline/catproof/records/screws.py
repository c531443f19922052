"""Screw tables to records: one per thread and strength class."""

from catproof.assemble.screw_table import ScrewColumn, ScrewTable
from catproof.model.grid import Row, is_printed
from catproof.model.records import Cell
from catproof.records.making import Made, RecordMaker, missing_cell, number_cell, thread_cell
from catproof.records.strays import stray_notices


def screw_records(table: ScrewTable, making: RecordMaker) -> Made:
    group = f"screw table {table.grid.key}"
    records, notices = [], []
    for row in table.grid.rows:
        thread = thread_cell("thread", row.cells[0], 1) if row.cells[0] else missing_cell("thread", row.at)
        for number, strength in enumerate(table.classes_in(row)):
            cells = [cell for columns in table.columns.values() if (cell := _cell(row, columns[number]))]
            if cells:
                key = thread.printed, strength
                label = f"screw {thread.text or thread.printed}, class {strength:g}"
                facts = {"strength_class": f"{strength:g}"}
                records.append(making.record("screws", key, row.at, group, label, [thread, *cells], facts))
        notices += stray_notices(row, "screws")
    return Made(records, notices)


def _cell(row: Row, column: ScrewColumn) -> Cell | None:
    """A dash means that the maker gives no value."""
    token = row.cells[column.column]
    if token is None:
        return missing_cell(column.field, row.at, column.column + 1)
    return number_cell(column.field, token, column.column + 1, column.scale) if is_printed(token) else None
