"""Tables without a header, which may be the rest of the one before."""

from collections.abc import Sequence

from catproof.columns.header import Header
from catproof.columns.values import Values
from catproof.headers.atoms import Sort, atoms
from catproof.headers.notes import units_stated
from catproof.headers.units import Unit
from catproof.model.grid import Kind
from catproof.records.context import Context
from catproof.records.table import ProductTable


def may_be_rest(context: Context, previous: ProductTable | None, header: Header) -> bool:
    figures = sum(bool(token and token.kind == Kind.NUMBER) for token in header.grid.rows[0].cells)
    has_header = sum(bool(label.symbols or label.concepts) for label in header.labels) >= 3
    return bool(previous and context.is_beside(previous.grid, header.grid)) and figures >= 3 and not has_header


def is_headerless_rest(context: Context, previous: ProductTable, header: Header) -> bool:
    """Whether a table without a header has the columns of the one just before it, and values like its values."""
    before, grid = previous.grid, header.grid
    between = context.texts(range(before.last + 1, grid.first))
    if len(grid.slots) != len(before.slots) or len(between) > 12 or _changes_unit(previous, header, between):
        return False
    if any(sum(atom.sort == Sort.SYMBOL for atom in atoms(text)) >= 3 and len(text) < 100 for text in between[-3:]):
        return False
    old, new = Values(before), Values(grid)
    same_kinds = all(a == b or Kind.JUNK in (a, b) for a, b in zip(old.kinds, new.kinds, strict=True))
    near = [old.logs[j].min() - 1.2 < new.logs[j][0] < old.logs[j].max() + 1.2 for j in new.numeric if j in old.logs]
    return same_kinds and bool(near) and sum(near) >= 0.85 * len(near)


def _changes_unit(previous: ProductTable, header: Header, between: Sequence[str]) -> bool:
    """Whether a cell, a row of units or a sentence between the two gives a unit that the table before is not in."""
    columns = previous.columns
    over = zip(columns, header.over_columns if header.is_final else (), strict=False)
    if any(column.unit and label.units and not _is_among(column.unit, label.units) for column, label in over):
        return True
    used = [unit for column in columns for unit in ([column.unit] if column.unit else column.label.units)]
    rows = [found for found in map(atoms, between) if all(atom.sort != Sort.WORD for atom in found)]
    printed = [atom.units for row in rows for atom in row if atom.units]
    if any(not any(_is_among(unit, used) for unit in meanings) for meanings in printed):
        return True
    for stated in (stated for text in between for stated in units_stated(text)):
        meant = [column.unit for column in columns if column.unit and column.meaning in stated.meanings]
        agree = [_is_among(unit, [stated.unit]) for unit in meant]
        if meant and not (all(agree) if stated.is_plain else any(agree)):
            return True
    return False


def _is_among(unit: Unit, others: Sequence[Unit]) -> bool:
    """However it is spelt."""
    return any((unit.quantity, unit.size) == (other.quantity, other.size) for other in others)
