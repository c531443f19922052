"""What XLSX, XLS and ODS have in common: each sheet is a page and each row a line, with what a person sees in it."""

import datetime
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from catproof.model.document import Line, Piece, Topic
from catproof.read import limits
from catproof.read.cells import Run, row_to_lines, shown_text
from catproof.read.markup import plain
from catproof.read.office import number_formats
from catproof.read.omissions import Omissions


class Unsaved(NamedTuple):
    """A formula without a result."""

    formula: str


class Entry(NamedTuple):
    value: float | datetime.date | list[Run] | Unsaved
    code: str = "General"  # its number format
    unseen: Topic | None = None  # struck out, or in the colour of its ground


@dataclass
class Worksheet:
    title: str
    is_hidden: bool = False
    rows: dict[int, dict[int, Entry]] = field(default_factory=dict)  # rows count from 1, and columns from 0
    hidden_rows: Container[int] = ()
    hidden_columns: Container[int] = ()
    merges: list[tuple[range, range]] = field(default_factory=list)  # rows and columns


_Rows = dict[int, dict[int, Piece]]


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def lines_of_sheets(sheets: Sequence[Worksheet], omissions: Omissions) -> list[Line]:
    lines = []
    for page, sheet in enumerate(sheets, 1):
        if sheet.rows and not (sheet.is_hidden and omissions.leaves_out(Topic.SHEETS, page, "", sheet.title or "?")):
            lines += [Line(1, page, sheet.title, exact=True), *_lines(sheet, page, omissions)]
    return lines


def _lines(sheet: Worksheet, page: int, omissions: Omissions) -> list[Line]:
    rows = {
        number: {j: _piece(entry, page, number, j, omissions) for j, entry in entries.items()}
        for number, entries in sheet.rows.items()
    }
    left_out = _columns_left_out(sheet, rows, page, omissions)
    _fill_merged(rows, sheet.merges, left_out)
    lines = []
    for number in sorted(rows):
        pieces = [piece for j, piece in sorted(rows[number].items()) if j not in left_out]
        text = " ".join(piece.text for piece in pieces)
        if number not in sheet.hidden_rows or not omissions.leaves_out(Topic.ROWS, page, f"row {number}", text):
            lines += row_to_lines(number, page, pieces, exact=True)
    return lines


def _columns_left_out(sheet: Worksheet, rows: _Rows, page: int, omissions: Omissions) -> set[int]:
    left_out = set()
    for column in sorted({j for row in rows.values() for j in row if j in sheet.hidden_columns}):
        text = " ".join(row[column].text for row in rows.values() if column in row)
        if omissions.leaves_out(Topic.COLUMNS, page, f"column {column_letters(column)}", text):
            left_out.add(column)
    return left_out


def _fill_merged(rows: _Rows, merges: list[tuple[range, range]], left_out: set[int]) -> None:
    """A merged cell is repeated in each of its rows, and begins at its first column that is shown."""
    last_row = max(rows)
    for spanned, all_columns in merges:
        piece, columns = rows.get(spanned.start, {}).get(all_columns.start), all_columns[: limits.COLUMNS]
        left = next((j for j in columns if j not in left_out), None)
        if piece and left is not None:
            for number in range(spanned.start, min(spanned.stop, last_row + 1))[: limits.COLUMNS]:
                rows.setdefault(number, {})[left] = piece._replace(left=left, right=columns.stop)


def _piece(entry: Entry, page: int, row: int, column: int, omissions: Omissions) -> Piece:
    value, number, unseen = entry.value, None, entry.unseen
    if isinstance(value, list):
        text = plain(shown_text(value, page, f"row {row}", omissions))
    elif isinstance(value, Unsaved):
        omissions.tell(Topic.FORMULA, page, f"{column_letters(column)}{row}", value.formula)
        text = ""
    elif isinstance(value, datetime.date):
        text = number_formats.shown_date(value, entry.code) or f"{value:%Y-%m-%d}"
        if text == f"{value:%Y-%m-%d}":
            omissions.tell(Topic.DATE, page, f"{column_letters(column)}{row}", text)
    elif 0 <= value < 1e15:
        before, figures, after = number_formats.shown(value, entry.code)
        if not (before.strip() or figures):
            figures, unseen = number_formats.shown(value, "General").figures, Topic.TEXT
        text, number = plain(before + figures + after).strip(), float(figures) if figures else None
    else:
        text = f"{value:g}"
    if unseen and omissions.leaves_out(unseen, page, f"row {row}", text):
        text, number = "", None
    return Piece(text, column, column + 1, number=number)
