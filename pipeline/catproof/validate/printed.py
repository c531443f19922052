"""What a row prints and publishes, in the words that a decision quotes."""

from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.model.records import BLOCK, DIMENSION, WIDTH, Cell, Record, column_name

_ALWAYS_THERE = (*ESSENTIAL, Meaning.SHAFT, Meaning.CODE, Meaning.DIMENSION)
ADDABLE = [meaning.value for meaning in Meaning if meaning.is_published and meaning not in _ALWAYS_THERE] + [WIDTH]
"""What a steward may set in a product whose table has no such column. So may any dimension, as "dimension:L1"."""


def printed_row(record: Record) -> str:
    return " ".join(cell.printed for cell in sorted(record.cells.values(), key=lambda c: c.position) if cell.printed)


def holds_words(text: str, words: str) -> bool:
    """Whether the text has all these words in their order. A better reading finds more cells in the same row."""
    rest = iter(text.split())
    return all(word in rest for word in words.split())


def prints(record: Record, text: str) -> bool:
    return holds_words(printed_row(record), text)


def find_cell(record: Record, column: str | None) -> Cell | None:
    """A dimension goes by its symbol, with or without its prefix. The width may be one of the dimensions."""
    if column == WIDTH:
        column = record.facts.get(WIDTH, WIDTH)
    return next((cell for cell in record.cells.values() if column in (cell.column, column_name(cell.column))), None)


def cell_to_set(record: Record, column: str | None) -> Cell | None:
    """The row's own cell, or a new and empty one."""
    if column is None or record.table != "products":
        return find_cell(record, column)
    if column == WIDTH or (column.startswith(DIMENSION) and column != DIMENSION):
        return find_cell(record, column) or Cell(record.facts.get(column, column), "", None, record.at)
    if column in ADDABLE and column not in record.cells:
        return Cell(column, "", None, record.at)
    return find_cell(record, column)


def heads_block(record: Record, cell: Cell) -> bool:
    """Whether it is the figure that a K table has lost for a whole block of lines."""
    return BLOCK in record.facts and not cell.printed and cell.column != "k"


def published_value(record: Record | None, column: str | None) -> str | None:
    cell = find_cell(record, column) if record else None
    if cell is None:
        return None
    return cell.text or ("null" if cell.value is None else f"{cell.value:.12g}")
