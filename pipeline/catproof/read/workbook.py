"""XLSX: each sheet is a page, and each row a line."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries

from catproof.model.document import Line, Piece
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import row_to_lines
from catproof.read.markup import plain

_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


def read_workbook(data: bytes) -> list[Line]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.enforce(sum(entry.file_size for entry in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise UnreadableError("a ZIP archive that is no XLSX workbook: unpack it, or save it as XLSX")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not bear on values
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [line for page, sheet in enumerate(book.worksheets, 1) for line in _sheet(sheet, page, archive)]
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, EOFError, OSError) as error:
        raise UnreadableError(f"a damaged or truncated XLSX workbook ({error})") from None


def _sheet(sheet: Any, page: int, archive: zipfile.ZipFile) -> list[Line]:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows: dict[int, dict[int, Piece]] = defaultdict(dict)
    for row in sheet.iter_rows():
        for cell in row:
            if cell.value is not None:
                rows[cell.row][cell.column - 1] = _piece(cell)
    # The streaming reader leaves merges out, and the other one would build an object for every merged cell.
    last_row = max(rows, default=0)
    for reference in _MERGE.findall(archive.read(sheet._worksheet_path)):
        left, top, right, bottom = range_boundaries(reference.decode())
        piece = rows[top].get(left - 1)
        for number in range(top, min(bottom, last_row, top + limits.COLUMNS) + 1) if piece else ():
            assert piece
            rows[number][left - 1] = piece._replace(right=min(right, left + limits.COLUMNS))
    lines = [Line(1, page, sheet.title, exact=True)] if rows else []
    for number in sorted(rows):
        lines += row_to_lines(number, page, [piece for _, piece in sorted(rows[number].items())], exact=True)
    return lines


def _piece(cell: Any) -> Piece:
    value, slot = cell.value, cell.column - 1
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e15:
        text = f"{value:.10f}".rstrip("0").rstrip(".")
        return Piece(text, slot, slot + 1, number=float(text))
    return Piece(plain(str(value)), slot, slot + 1)
