"""Tables that go on where the one before has ended, with their header repeated or without one."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catproof.assemble.product_table import ProductTable
from catproof.columns.column import Column
from catproof.columns.header import Header
from catproof.columns.values import Values
from catproof.headers import vocabulary
from catproof.headers.atoms import Sort, atoms
from catproof.headers.meanings import Meaning
from catproof.headers.notes import units_stated
from catproof.headers.units import Unit
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Grid, Kind
from catproof.model.records import EXTRA
from catproof.outline.outline import Outline

_MOST_LINES_BETWEEN_PAGES = 12  # a running foot and a running head
_MOST_LINES_INSIDE_TABLE = 4  # that interrupt a table on one page
_ABOUT_AS_WIDE = 0.7
_FEWEST_LABELS = 3  # that make a header
_LONGEST_HEADER = 100  # characters
_NEAR = 1.2  # as a logarithm: a value within a factor of 3.3 of a column's range may go on with it
_MOST_COLUMNS = 0.85
_WIDEST_STEP, _WIDEST_STEP_WITHOUT_HEADER = 1.5, 2.0  # from the last bore of one table to the first of the next
_PAGE_NUMBER = re.compile(r"(?<!\S)[0-9]{1,3} ?/ ?[0-9]{1,3}\s*$")  # "3 / 12"


def follows(outline: Outline, before: ProductTable, table: ProductTable) -> bool:
    """Whether a table may go on where the one before ended: close after it, with its columns and the next size."""
    earlier_bores, bores = before.values(Meaning.BORE, -1), table.values(Meaning.BORE)
    if _fields(before) != _fields(table) or not earlier_bores or not bores:
        return False
    widest_step = _WIDEST_STEP_WITHOUT_HEADER if table.is_headerless else _WIDEST_STEP
    return earlier_bores[-1] <= bores[0] <= widest_step * earlier_bores[-1] and _is_close(outline, before.grid, table)


def _fields(table: ProductTable) -> list[list[str]]:
    """In their order, without what is kept in `cells` only, such as the letters of a drawing beside the first page."""
    return [sorted((name for name in part if not name.startswith(EXTRA)), key=part.__getitem__) for part in table.parts]


def _is_close(outline: Outline, before: Grid, table: ProductTable) -> bool:
    """Lines that also stand above the table before are its repeated header, and do not count."""
    header = set(outline.texts(outline.above(before)))
    between = [text for text in outline.texts(range(before.last + 1, table.grid.first)) if text not in header]
    if outline.page_number(before.last) != outline.page_number(table.grid.first) or any(map(_turns_page, between)):
        return len(between) <= _MOST_LINES_BETWEEN_PAGES
    return len(between) <= (_MOST_LINES_INSIDE_TABLE if table.is_headerless else 0)


def _turns_page(text: str) -> bool:
    return bool(_PAGE_NUMBER.search(text)) or Concept.CONTINUED in vocabulary.concepts(text)


def is_right_after(outline: Outline, table: Grid, grid: Grid) -> bool:
    """Whether a grid stands where the rest of a table would: close and about as wide, or on one of the next lines."""
    gap = grid.first - table.last
    is_as_wide = len(grid.slots) >= _ABOUT_AS_WIDE * len(table.slots)
    is_on_same_page = outline.page_number(grid.first) == outline.page_number(table.last)
    return (0 < gap <= _MOST_LINES_BETWEEN_PAGES and is_as_wide) or (0 < gap <= 2 and is_on_same_page)


def may_be_rest(outline: Outline, previous: ProductTable, header: Header) -> bool:
    """Whether a steward should be asked about a table without a header that does not fit the one before it."""
    has_header = sum(bool(label.symbols or label.concepts) for label in header.labels) >= _FEWEST_LABELS
    has_figures = header.grid.rows[0].count_of(Kind.NUMBER) >= 3
    return has_figures and not has_header and is_right_after(outline, previous.grid, header.grid)


def as_rest_of(previous: ProductTable, grid: Grid) -> ProductTable:
    """A table without a header, read with the columns of the one before."""
    reading = replace(previous.readings[0], grid=grid)
    return ProductTable(grid, previous.columns, previous.parts, [reading], is_headerless=True)


def is_headerless_rest(outline: Outline, previous: ProductTable, header: Header) -> bool:
    """Whether a table without a header has the columns of the one just before it, and values like its values."""
    before, grid = previous.grid, header.grid
    between = outline.texts(range(before.last + 1, grid.first))
    if len(grid.slots) != len(before.slots) or len(between) > _MOST_LINES_BETWEEN_PAGES:
        return False
    if any(map(_is_header_line, between[-3:])) or _changes_unit(previous.columns, header, between):
        return False
    return _has_like_values(Values(before), Values(grid))


def _is_header_line(text: str) -> bool:
    return len(text) < _LONGEST_HEADER and sum(atom.sort == Sort.SYMBOL for atom in atoms(text)) >= _FEWEST_LABELS


def _has_like_values(old: Values, new: Values) -> bool:
    if not all(a == b or Kind.JUNK in (a, b) for a, b in zip(old.kinds, new.kinds, strict=True)):
        return False
    both = [j for j in new.numeric if j in old.logs]
    near = [j for j in both if old.logs[j].min() - _NEAR < new.logs[j][0] < old.logs[j].max() + _NEAR]
    return bool(both) and len(near) >= _MOST_COLUMNS * len(both)


def _changes_unit(columns: Sequence[Column], header: Header, between: Sequence[str]) -> bool:
    """Whether anything between the two tables gives a unit that the table before is not in."""
    return (
        _label_changes_unit(columns, header)
        or any(_row_changes_unit(columns, text) for text in between)
        or any(_sentence_changes_unit(columns, text) for text in between)
    )


def _label_changes_unit(columns: Sequence[Column], header: Header) -> bool:
    over = zip(columns, header.over_columns if header.is_final else (), strict=False)
    return any(column.unit and label.units and not _is_among(column.unit, label.units) for column, label in over)


def _row_changes_unit(columns: Sequence[Column], text: str) -> bool:
    """For a line without words, such as "mm  Nm  kN"."""
    found = atoms(text)
    if any(atom.sort == Sort.WORD for atom in found):
        return False
    used = [unit for column in columns for unit in ([column.unit] if column.unit else column.label.units)]
    return any(atom.units and not any(_is_among(unit, used) for unit in atom.units) for atom in found)


def _sentence_changes_unit(columns: Sequence[Column], text: str) -> bool:
    """A plain sentence such as "Torques in ft-lb" has to fit all columns that it speaks of, and any other one."""
    for stated in units_stated(text):
        meant = [column.unit for column in columns if column.unit and column.meaning in stated.meanings]
        agree = [_is_among(unit, [stated.unit]) for unit in meant]
        if meant and not (all(agree) if stated.is_plain else any(agree)):
            return True
    return False


def _is_among(unit: Unit, others: Sequence[Unit]) -> bool:
    """Whether one of the others is the same unit, however it is spelt."""
    return any((unit.quantity, unit.size) == (other.quantity, other.size) for other in others)
