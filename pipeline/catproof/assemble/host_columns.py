"""A table of couplings may list the element that is built into each. Its first columns are then not the element's."""

from dataclasses import replace

from catproof.assemble.parts import split_parts
from catproof.assemble.product_table import ProductTable
from catproof.columns.column import Column, Ground
from catproof.headers.meanings import Meaning
from catproof.headers.vocabulary import Concept
from catproof.outline.outline import Outline

_OF_EITHER = (Meaning.CODE, Meaning.DIMENSION, Meaning.MASS, Meaning.SPEED)


def without_columns_of_host(outline: Outline, table: ProductTable) -> ProductTable:
    """For a table on a page of another part. If that part's own torque stands before d, so does all else of it."""
    bore = table.parts[0][Meaning.BORE]
    if not any(map(_is_another_torque, table.columns[:bore])):
        return table
    columns = [_as_of_host(column) if j < bore else column for j, column in enumerate(table.columns)]
    return replace(
        table,
        host_columns=bore,
        columns=columns,
        parts=split_parts(table.grid, columns, outline.lines[table.grid.first].exact),
    )


def _is_another_torque(column: Column) -> bool:
    return column.meaning == Meaning.OTHER_TORQUE or (
        column.meaning is None and Concept.TORQUE in column.label.concepts
    )


def _as_of_host(column: Column) -> Column:
    if column.meaning not in _OF_EITHER or column.ground == Ground.STEWARD:
        return column
    return column._replace(meaning=Meaning.OTHER, why="it describes the part that the element is built into")
