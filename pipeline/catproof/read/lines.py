"""Words with coordinates to lines, for PDF text and OCR alike."""

from collections.abc import Iterable
from operator import attrgetter, itemgetter

from catproof.model.document import Line, Piece

SPACE = 0.42
"""Words closer than this share of their height belong to one phrase."""
_FIRST, _LEFT = itemgetter(0), attrgetter("left")


def middle_of(word: Piece) -> float:
    return (word.top + word.bottom) / 2


def rows_of(words: Iterable[Piece]) -> list[list[Piece]]:
    """The words that stand at one height, from left to right."""
    rows: list[list[Piece]] = []
    middle = height = 0.0
    for level, word in sorted([((word.top + word.bottom) / 2, word) for word in words], key=_FIRST):
        drop = level - middle
        if rows and not drop:
            rows[-1].append(word)
        elif rows and drop < 0.36 * min(height, word.bottom - word.top):
            rows[-1].append(word)
            middle += drop / len(rows[-1])
        else:
            rows.append([word])
            middle, height = level, word.bottom - word.top
    for row in rows:
        row.sort(key=_LEFT)
    return rows


def words_to_lines(words: Iterable[Piece], page: int, usual_height: float, *, exact: bool) -> list[Line]:
    """Lines are numbered later, when the pages of the whole document are together."""
    return [_line(row, page, usual_height, exact) for row in rows_of(words)]


def _line(row: list[Piece], page: int, usual: float, exact: bool) -> Line:
    kept = [row[0]]
    text, last = row[0].text, row[0]
    tallest = before = last.bottom - last.top
    for word in row[1:]:
        own = word.bottom - word.top
        height = own if own > before else before
        if word.text == last.text and word.left - last.left < 0.15 * height:
            continue  # bold type faked by printing the word twice
        text += (" " if word.left - last.right < SPACE * height and word.cell == last.cell else "   ") + word.text
        kept.append(word)
        last, before, tallest = word, own, own if own > tallest else tallest
    size = tallest / usual
    return Line(0, page, text, "boxes", tuple(kept), round(size, 1) if size >= 1.3 else 0.0, exact)
