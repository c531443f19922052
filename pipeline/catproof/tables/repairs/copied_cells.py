"""A converter may fill the lower places of a merged cell from the cell to their left: "M8 | M8" for "M8 | 41"."""

from itertools import pairwise

from catproof.model.grid import Token
from catproof.tables.shapes import mismatch, shapes_of
from catproof.tables.slots import SlottedRow

_FEWEST_COPIES = 2  # one may be a misprint, which the laws should see
_UNLIKE = 0.7  # as a logarithm: a factor of two


def without_copies_from_the_left(slotted: list[SlottedRow], decimal: str) -> list[SlottedRow]:
    """Such a copy is unlike the last cell above it that is none. It is left empty."""
    rows = [dict(row) for row in slotted]
    for left, slot in pairwise(sorted({slot for row in slotted for slot in row})):
        copies = []
        above: list[Token] = []
        for index, row in enumerate(slotted):
            if slot in row and _texts(row[slot]) != _texts(row.get(left, [])):
                above = row[slot]
            elif slot in row and above:
                is_unlike = mismatch(shapes_of(row[slot], decimal), shapes_of(above, decimal)) > _UNLIKE
                copies += [index] if is_unlike or (left not in rows[index]) else []
        for index in copies if len(copies) >= _FEWEST_COPIES else ():
            del rows[index][slot]
    return rows


def _texts(cell: list[Token]) -> list[str]:
    return [token.text for token in cell]
