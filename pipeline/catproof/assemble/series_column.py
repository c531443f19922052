"""A list that names the series in each row, as a shop's does, is one table per series."""

from dataclasses import replace

from catproof.assemble.product_table import ProductTable
from catproof.headers import vocabulary
from catproof.headers.meanings import Meaning
from catproof.headers.series_names import mention
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Kind, Row

_FEWEST_SIZES = 3  # per name, on average. A part code names one size only


def split_by_series_column(table: ProductTable) -> list[ProductTable]:
    """A table without such a column is returned as it is."""
    if table.variants > 1:
        return [table]
    for column in range(len(table.columns)):
        rows = _rows_by_name(table, column)
        if rows and _names_series(table, column, rows):
            return [_table_of(table, column, name, own) for name, own in rows.items()]
    return [table]


def _rows_by_name(table: ProductTable, column: int) -> dict[str, list[Row]]:
    """Empty unless the column holds names. An empty cell stands for the name above it."""
    tokens = table.grid.column(column)
    if not tokens[0] or not all(token.kind in (Kind.CODE, Kind.WORD) for token in tokens if token):
        return {}
    rows: dict[str, list[Row]] = {}
    name = ""
    for row, token in zip(table.grid.rows, tokens, strict=True):
        name = token.text if token else name
        rows.setdefault(name, []).append(row)
    return rows


def _names_series(table: ProductTable, column: int, rows: dict[str, list[Row]]) -> bool:
    bore = table.parts[0][Meaning.BORE]
    sizes = sum(len({token.value for row in own if (token := row.cells[bore])}) for own in rows.values())
    said = table.columns[column].label.concepts
    is_headed = Concept.SERIES in said and not said & {Concept.SCREW, Concept.NUT}
    if sizes < _FEWEST_SIZES * len(rows) or not (is_headed or column == 0):
        return False
    return all(mention(name) or (is_headed and _is_acronym(name)) for name in rows)


def _is_acronym(text: str) -> bool:
    return text.isupper() and text.isalpha() and len(text) > 2 and text not in vocabulary.not_series()


def _table_of(table: ProductTable, column: int, name: str, rows: list[Row]) -> ProductTable:
    parts = [{field: j for field, j in part.items() if j != column} for part in table.parts]
    return replace(table, grid=replace(table.grid, rows=rows), parts=parts, listed_series=name)
