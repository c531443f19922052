"""The rows of a table, grouped by size. A shrink disc has several shafts to a size, and prints its d and D once."""

from typing import NamedTuple

from catproof.assemble.parts import Part
from catproof.headers.meanings import Meaning
from catproof.model.grid import Row, Token, is_printed
from catproof.records.shaft_groups import ShaftRow, group_rows

PER_SHAFT = (Meaning.SHAFT, Meaning.TORQUE, Meaning.FORCE)
_FAR_FEWER = 0.75  # D is printed once for several bores if it is this much rarer than d
_ABOUT_AS_OFTEN = 1.3


class Size(NamedTuple):
    rows: list[Row]
    shared: dict[int, Token]  # per column, what is printed once for all of them


def sizes_of(rows: list[Row], part: Part) -> list[Size]:
    anchor = _anchor_column(rows, part)
    if anchor is None or not _count(rows, anchor):
        return [Size([row], {}) for row in rows]
    most = _ABOUT_AS_OFTEN * _count(rows, anchor) + 1
    once = [j for field, j in part.items() if field not in PER_SHAFT and _count(rows, j) <= most]
    groups = group_rows([_shaft_row(row, part, anchor, once) for row in rows])
    return [_size(rows[group.start : group.stop], anchor, once) for group in groups]


def _count(rows: list[Row], column: int) -> int:
    return sum(is_printed(row.cells[column]) for row in rows)


def _anchor_column(rows: list[Row], part: Part) -> int | None:
    """The column that is printed once per size. None if each row is a size."""
    bore, outer, torque = part[Meaning.BORE], part[Meaning.OUTER], part[Meaning.TORQUE]
    has_rows_without_size = any(row.cells[torque] and not (row.cells[bore] or row.cells[outer]) for row in rows)
    if Meaning.SHAFT in part and has_rows_without_size:
        return bore if _count(rows, bore) >= _count(rows, outer) else outer
    return outer if _count(rows, outer) < _FAR_FEWER * _count(rows, bore) else None


def _shaft_row(row: Row, part: Part, anchor: int, once: list[int]) -> ShaftRow:
    """In a table without shafts, the bores of one D take their place."""

    def value(field: Meaning) -> float | None:
        token = row.cells[part[field]]
        return token.value if token else None

    shaft, limit = (Meaning.SHAFT, Meaning.BORE) if Meaning.SHAFT in part else (Meaning.BORE, Meaning.OUTER)
    filled = frozenset(j for j in once if is_printed(row.cells[j]))
    return ShaftRow(is_printed(row.cells[anchor]), value(limit), value(shaft), value(Meaning.TORQUE), filled)


def _size(rows: list[Row], anchor: int, once: list[int]) -> Size:
    """What the row of the anchor prints prevails."""
    anchor_last = sorted(rows, key=lambda row: is_printed(row.cells[anchor]))
    return Size(rows, {j: token for row in anchor_last for j in once if (token := row.cells[j])})


def share_filled(sizes: list[Size], column: int) -> float:
    return sum(any(row.cells[column] for row in size.rows) for size in sizes) / len(sizes)
