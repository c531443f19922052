"""A buyer's list as CSV or XLSX, and the same list with its articles."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from catproof.model.errors import CatproofError
from catproof.model.spreadsheet import FORMULA_START
from catproof.read.text.encoding import decode

_ROWS_ABOVE_HEADER = 20
_ADDED = ("article_id", "article", "order_code", "quality", "candidates", "note")


class BuyersList(NamedTuple):
    header: list[Any]
    rows: list[list[Any]]
    queries: list[str]


def read_list(path: Path, column: str) -> BuyersList:
    """The header is the first row that has the column's name, so a title may stand above it."""
    try:
        data = path.read_bytes()
        tables = _sheets(data) if data.startswith(b"PK") else _readings(decode(data))
    except Exception as error:  # openpyxl's errors have no common base
        raise CatproofError(
            f"{path}: not readable as CSV or XLSX ({getattr(error, 'strerror', '') or error})"
        ) from None
    for rows in tables:
        for at, header in enumerate(rows[:_ROWS_ABOVE_HEADER]):
            names = [_text(name).strip().casefold() for name in header]
            if column.strip().casefold() in names:
                return _list_of(header, rows[at + 1 :], names.index(column.strip().casefold()))
    widest = max((rows[0] for rows in tables if rows), key=len, default=[])
    raise CatproofError(
        f"{path}: no column “{column}”. Its first row has: {', '.join(map(_text, widest)) or 'nothing'}"
    )


def _list_of(header: list[Any], rows: list[list[Any]], position: int) -> BuyersList:
    filled = [row for row in rows if any(map(_text, row))]
    width = max(map(len, [header, *filled]))
    header, *filled = ([*row, *[None] * (width - len(row))] for row in [header, *filled])
    return BuyersList(header, filled, [_text(row[position]) for row in filled])


def _sheets(data: bytes) -> list[list[list[Any]]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # many programs write a wrong size
    return [[list(row) for row in sheet.values] for sheet in book.worksheets]


def _readings(text: str) -> list[list[list[Any]]]:
    """By each separator. That which splits the first lines most comes first, and a tab if none does."""
    readings = [list(csv.reader(io.StringIO(text, newline=""), delimiter=mark)) for mark in "\t;,"]
    return sorted(readings, key=lambda rows: -len(rows[0]) if rows else 0)


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def with_articles(given: BuyersList, matches: Sequence[Mapping[str, Any]]) -> list[list[Any]]:
    """The header, and then the rows."""
    taken = set(map(_text, given.header))
    rows = [[*given.header, *(f"matched_{name}" if name in taken else name for name in _ADDED)]]
    for row, found in zip(given.rows, matches, strict=True):
        named = zip(found["candidates"], found["candidate_names"], strict=True)
        shown = {**found, "candidates": "; ".join(f"{article_id} {name}" for article_id, name in named) or None}
        rows.append([*row, *(shown[name] for name in _ADDED)])
    return rows


def as_csv(rows: Sequence[Sequence[Any]]) -> str:
    text = io.StringIO()
    defused = ([re.sub(FORMULA_START, r"'\1", v) if isinstance(v, str) else v for v in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(defused)
    return text.getvalue()
