"""XLS, with xlrd."""

import io
import struct
from itertools import pairwise
from typing import Any

import xlrd

from catproof.model.document import Topic
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import Run
from catproof.read.office.sheets import Entry, Worksheet
from catproof.read.refusals import refuse_old_office_file

_WHITE = (255, 255, 255)


def read_xls(data: bytes) -> list[Worksheet]:
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO(), ragged_rows=True)
        cells = sum(sheet.row_len(row) for sheet in book.sheets() for row in range(sheet.nrows))
        limits.enforce(cells, limits.CELLS, "cells")
        return [_sheet(book, sheet) for sheet in book.sheets()]
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise UnreadableError("an encrypted Office file: save a copy without the password") from None
        refuse_old_office_file(data)
        raise UnreadableError(f"an old Office file that is no sound workbook ({error}): save it anew") from None
    except (xlrd.compdoc.CompDocError, struct.error, LookupError, AssertionError, ValueError, OverflowError):
        raise UnreadableError("a damaged or truncated XLS workbook: get the file again") from None


def _sheet(book: Any, sheet: Any) -> Worksheet:
    found = Worksheet(sheet.name, bool(sheet.visibility))
    found.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    found.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden or not info.width}
    found.merges = [(range(top + 1, bottom + 1), range(left, right)) for top, bottom, left, right in sheet.merged_cells]
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                entry = _entry(book, cell, sheet.rich_text_runlist_map.get((row, column), []))
                found.rows.setdefault(row + 1, {})[column] = entry
    return found


def _entry(book: Any, cell: Any, changes: list[tuple[int, int]]) -> Entry:
    style = book.xf_list[cell.xf_index]
    ground = book.colour_map.get(style.background.pattern_colour_index) if style.background.fill_pattern else _WHITE

    def unseen(font: Any) -> Topic | None:
        is_alike = ground and book.colour_map.get(font.colour_index) == ground
        return Topic.STRUCK if font.struck_out else Topic.TEXT if is_alike else None

    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        value = xlrd.xldate_as_datetime(cell.value, book.datemode) if cell.ctype == xlrd.XL_CELL_DATE else cell.value
        code = book.format_map[style.format_key].format_str if style.format_key in book.format_map else "General"
        return Entry(value, code or "General", unseen(book.font_list[style.font_index]))
    if cell.ctype != xlrd.XL_CELL_TEXT:
        return Entry(
            [Run(xlrd.error_text_from_code.get(cell.value, "#N/A") if cell.ctype == xlrd.XL_CELL_ERROR else "?")]
        )
    stretches = pairwise([(0, style.font_index), *changes, (len(cell.value), 0)])
    fonts = [(cell.value[start:end], book.font_list[font]) for (start, font), (end, _) in stretches]
    return Entry([Run(text, font.escapement == 1, unseen(font)) for text, font in fonts])
