"""Sheets to an XLSX file that is ready to work in: with filters, frozen panes, and text that stays text."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from catproof.model.errors import CatproofError

_AUTHOR = "catproof"
_SUSPECT = PatternFill("solid", start_color="FFC7CE")
_HEADER = PatternFill("solid", start_color="E7E9EC")
_WIDTHS = (12, 40)  # of a column, in characters


class Suspect(NamedTuple):
    """A value that an open finding doubts."""

    value: Any


class Sheet(NamedTuple):
    rows: Sequence[Sequence[Any]]  # the first is the header
    frozen_columns: int = 0


def write_workbook(path: Path, sheets: Mapping[str, Sheet]) -> None:
    """It replaces only a workbook that catproof wrote, and that no one has saved since."""
    if path.suffix.lower() != ".xlsx":
        raise CatproofError(f"{path}: the name of a workbook has to end in .xlsx")
    if path.exists() and not _is_ours(path):
        raise CatproofError(f"{path} exists, and is not as catproof wrote it. Name another file")
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = book.properties.lastModifiedBy = _AUTHOR
    for title, sheet in sheets.items():
        _fill(book.create_sheet(title), sheet)
    content = io.BytesIO()
    book.save(content)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.getvalue())


def _is_ours(path: Path) -> bool:
    try:
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True)
    except Exception:  # openpyxl's errors have no common base
        return False
    return bool(book.properties.lastModifiedBy == _AUTHOR)


def _fill(target: Any, sheet: Sheet) -> None:
    header, *rows = sheet.rows
    for at in range(len(header)):
        longest = max((len(row[at]) for row in rows if isinstance(row[at], str)), default=0)
        target.column_dimensions[get_column_letter(at + 1)].width = min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1])
    target.row_dimensions[1].height = 48
    target.freeze_panes = f"{get_column_letter(sheet.frozen_columns + 1)}2"
    target.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(sheet.rows)}"
    target.append([_heading(_cell(target, name)) for name in header])
    for row in rows:
        target.append([None if value is None else _cell(target, value) for value in row])


def _heading(cell: Cell) -> Cell:
    cell.font, cell.fill, cell.alignment = Font(bold=True), _HEADER, Alignment(wrap_text=True, vertical="top")
    return cell


def _cell(target: Any, value: Any) -> Cell:
    if isinstance(value, Suspect):
        cell = _cell(target, value.value)
        cell.fill = _SUSPECT
        return cell
    if not isinstance(value, str):
        return WriteOnlyCell(target, value)
    cell = WriteOnlyCell(target, ILLEGAL_CHARACTERS_RE.sub("", value))
    cell.data_type, cell.number_format = "s", "@"
    return cell
