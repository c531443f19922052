"""Words with coordinates to lines, for PDF text and OCR alike."""

from collections.abc import Iterable
from statistics import median

from catproof.model.document import Line, Piece

SPACE = 0.42
"""Words closer than this share of their height belong to one phrase."""


def words_to_lines(words: Iterable[Piece], page: int, *, exact: bool) -> list[Line]:
    """Lines are numbered later, when the pages of the whole document are together."""
    ordered = sorted(words, key=lambda word: word.top + word.bottom)
    if not ordered:
        return []
    usual = median(word.bottom - word.top for word in ordered) or 1.0
    rows: list[list[Piece]] = []
    middle = height = 0.0
    for word in ordered:
        own_middle, own_height = (word.top + word.bottom) / 2, word.bottom - word.top
        if rows and own_middle - middle < 0.36 * min(height, own_height):
            rows[-1].append(word)
            middle += (own_middle - middle) / len(rows[-1])
        else:
            rows.append([word])
            middle, height = own_middle, own_height
    return [_line(sorted(row, key=lambda word: word.left), page, usual, exact) for row in rows]


def _line(row: list[Piece], page: int, usual: float, exact: bool) -> Line:
    kept = [row[0]]
    text = row[0].text
    for word in row[1:]:
        last = kept[-1]
        height = max(word.bottom - word.top, last.bottom - last.top)
        if word.text == last.text and word.left - last.left < 0.15 * height:
            continue  # bold type faked by printing the word twice
        text += (" " if word.left - last.right < SPACE * height else "   ") + word.text
        kept.append(word)
    size = max(word.bottom - word.top for word in kept) / usual
    return Line(0, page, text, "boxes", tuple(kept), round(size, 1) if size >= 1.3 else 0.0, exact)
