"""Cells that span several rows of a ruled PDF table, found from the rules with pdfplumber."""

import io
import logging
from collections import Counter
from pathlib import Path

from catproof.model.document import Line, Piece
from catproof.read.layout import words_to_lines

_LONGEST_SPAN = 30


def _figures(line: Line) -> int:
    count = sum(piece.text[0].isdigit() for piece in line.pieces)
    return count if count >= 2 and count >= 0.5 * len(line.pieces) else 0


def has_ragged_rows(lines: list[Line]) -> bool:
    """Whether many rows are well short of the others. Only then are the rules worth pdfplumber's time."""
    counts = Counter(count for count in map(_figures, lines) if count)
    widest = max((count for count, rows in counts.items() if rows >= 2), default=0)
    return widest >= 5 and sum(rows for count, rows in counts.items() if count < widest) >= 0.3 * counts.total()


def spread_spanning_cells(content: Path | bytes, page: int, lines: list[Line]) -> list[Line]:
    """Repeat the words of a ruled cell in every row that it spans, as a merged cell of a spreadsheet is."""
    cells = _ruled_cells(content, page)
    words = [word for line in lines for word in line.pieces]
    inside: dict[tuple[float, ...], list[Piece]] = {}
    for cell in cells:
        own = [word for word in words if _within(word, cell)]
        if own and max(w.top for w in own) - min(w.top for w in own) < 0.4 * (own[0].bottom - own[0].top):
            inside[cell] = own
    # A body row is a cell with one line of figures in it and no rule through it anywhere in the table.
    bands = {(top, bottom): own[0] for (_, top, _, bottom), own in inside.items() if own[0].text[0].isdigit()}
    rows = [band for band in bands if not any(other != band and _covers(band, other) for other in bands)]
    spanning: set[Piece] = set()
    copies: list[Piece] = []
    for (_, top, _, bottom), own in inside.items():
        spanned = [bands[row] for row in rows if _covers((top, bottom), row)]
        if 2 <= len(spanned) <= _LONGEST_SPAN and any(char.isdigit() for word in own for char in word.text):
            spanning.update(own)
            copies += [word._replace(top=row.top, bottom=row.bottom) for row in spanned for word in own]
    if not copies:
        return lines
    return words_to_lines([word for word in words if word not in spanning] + copies, page, exact=True)


def _ruled_cells(content: Path | bytes, page: int) -> list[tuple[float, ...]]:
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with pdfplumber.open(io.BytesIO(content) if isinstance(content, bytes) else content, pages=[page]) as document:
            sheet = document.pages[0]
            left, top = sheet.cropbox[:2]
            cells = [cell for table in sheet.find_tables() for cell in table.cells]
    except (PdfminerException, MalformedPDFException, IndexError):
        return []  # the rows are then grouped by their values, as in a table without rules
    return [tuple(round(x - origin, 1) for x, origin in zip(cell, (left, top) * 2, strict=True)) for cell in cells]


def _within(word: Piece, cell: tuple[float, ...]) -> bool:
    left, top, right, bottom = word.box or (0, 0, 0, 0)
    return cell[0] <= (left + right) / 2 < cell[2] and cell[1] <= (top + bottom) / 2 < cell[3]


def _covers(outer: tuple[float, float], inner: tuple[float, float]) -> bool:
    return outer[0] <= inner[0] + 1 and inner[1] - 1 <= outer[1]
