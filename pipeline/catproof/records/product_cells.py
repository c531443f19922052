"""The cells of one product, from the tokens of its row."""

from collections.abc import Collection, Mapping

from catproof.assemble.parts import Part
from catproof.assemble.product_table import ProductTable
from catproof.columns.units import scale_of
from catproof.headers.meanings import Meaning
from catproof.model.grid import Kind, Row, Token
from catproof.model.records import EXTRA, Cell
from catproof.physics import screws
from catproof.records.making import missing_cell, number_cell, text_cell, thread_cell
from catproof.records.sizes import PER_SHAFT, Size

Tokens = Mapping[str, Token | None]
"""What a row prints for each column of one part."""

_ESSENTIAL = (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT, Meaning.TORQUE)
_NOWHERE = -1


class CellMaker:
    """For one table. Products that share a printed value, such as the shafts of one size, get the same cell."""

    def __init__(self, table: ProductTable) -> None:
        self._table = table
        self._made: dict[tuple[str, int, int, int], Cell] = {}  # by field, column, line and place in the line

    def cells_of(self, tokens: Tokens, part: Part, row: Row, size: Size, dense: Collection[int]) -> list[Cell]:
        """An empty cell is missing if its column is dense, that is filled for nearly all sizes. A dash is no value."""
        cells = []
        for field, token in tokens.items():
            is_dash = token is not None and token.value is None and token.kind == Kind.DASH
            is_hole = token is None and part[field] in dense and not field.startswith(EXTRA)
            if token and not is_dash:
                cells.append(self._printed(field, part[field], token))
            elif is_hole or field in _ESSENTIAL:
                at = row.at if field in PER_SHAFT else _fullest(size.rows).at
                missing = missing_cell(field, at, self._table.position(part[field]))
                cells.append(self._made.setdefault((field, part[field], at, _NOWHERE), missing))
        return cells

    def _printed(self, field: str, column: int, token: Token) -> Cell:
        key = (field, column, token.at, token.start)
        if key not in self._made:
            self._made[key] = self._new_cell(field, column, token)
        return self._made[key]

    def _new_cell(self, field: str, column: int, token: Token) -> Cell:
        table, position = self._table, self._table.position(column)
        if field == Meaning.THREAD:
            has_slid_here = token.kind == Kind.NUMBER and table.names_threads(column)
            return text_cell(field, token, position, None) if has_slid_here else thread_cell(field, token, position)
        if field == Meaning.CLASS:
            text = f"{token.value:g}" if token.value in screws.CLASSES else None
            return text_cell(field, token, position, text, token.value)
        if field == Meaning.NUT:
            return text_cell(field, token, position, token.text.replace(" ", "").replace(",", "."))
        if field == Meaning.CODE:
            code = token.text.removesuffix(marks_after(token.text))
            return text_cell(field, token, position, " ".join(code.split()))
        if field.startswith(EXTRA) and token.value is None:
            return text_cell(field, token, position, " ".join(token.text.split()))
        scale = 1.0 if field.startswith(EXTRA) else scale_of(table.columns[column], token)
        return number_cell(field, token, position, scale)


def marks_after(code: str) -> str:
    """The footnote marks at the end of a part code, which are no part of it."""
    return code[len(code.rstrip("*†‡")) :] if code.strip("*†‡") else ""


def _fullest(rows: list[Row]) -> Row:
    return max(rows, key=lambda row: sum(map(bool, row.cells)))
