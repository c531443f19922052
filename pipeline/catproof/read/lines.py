"""Words with coordinates to lines, for PDF text and OCR alike."""

from collections.abc import Iterable
from operator import attrgetter

from catproof.model.document import Line, Piece

SPACE = 0.42
"""Words closer than this share of their height belong to one phrase."""


def middle_of(word: Piece) -> float:
    return (word.top + word.bottom) / 2


def rows_of(words: Iterable[Piece]) -> list[list[Piece]]:
    """The words that stand at one height, from left to right."""
    rows: list[list[Piece]] = []
    middle = height = 0.0
    for word in sorted(words, key=middle_of):
        drop = (word.top + word.bottom) / 2 - middle
        if rows and (not drop or drop < 0.36 * min(height, word.bottom - word.top)):
            rows[-1].append(word)
            middle += drop / len(rows[-1])
        else:
            rows.append([word])
            middle, height = middle_of(word), word.bottom - word.top
    return [sorted(row, key=attrgetter("left")) for row in rows]


def words_to_lines(words: Iterable[Piece], page: int, usual_height: float, *, exact: bool) -> list[Line]:
    """Lines are numbered later, when the pages of the whole document are together."""
    return [_line(row, page, usual_height, exact) for row in rows_of(words)]


def _line(row: list[Piece], page: int, usual: float, exact: bool) -> Line:
    kept = [row[0]]
    text = row[0].text
    for word in row[1:]:
        last = kept[-1]
        height = max(word.bottom - word.top, last.bottom - last.top)
        if word.text == last.text and word.left - last.left < 0.15 * height:
            continue  # bold type faked by printing the word twice
        text += (" " if word.left - last.right < SPACE * height and word.cell == last.cell else "   ") + word.text
        kept.append(word)
    size = max(word.bottom - word.top for word in kept) / usual
    return Line(0, page, text, "boxes", tuple(kept), round(size, 1) if size >= 1.3 else 0.0, exact)
