"""Coordinates to slots: the columns of a PDF page, a scan, or text laid out with runs of spaces."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from catproof.model.document import Line, Piece
from catproof.model.grid import Caption
from catproof.read.lines import SPACE

Phrase = list[Piece]
Extent = tuple[float, float]
MOST_HEADER_LINES = 16
_INSET = 1.0  # points, so that the cells on both sides of a rule do not touch
_THREAD = re.compile(r"M[0-9]{1,2}(?:[.,]5)?(?:[xX×][0-9.,]*)?")  # often set with wide gaps inside


@dataclass
class _Cluster:
    left: float
    right: float
    rows: set[int]


def words_of(line: Line) -> Sequence[Piece]:
    """Characters of plain text count as boxes one unit wide, and so high that one space joins and two do not."""
    if line.layout == "boxes":
        return line.pieces
    return [Piece(word[0], word.start(), word.end(), 0, 1.5 / SPACE) for word in re.finditer(r"\S+", line.text)]


def phrases(words: Sequence[Piece]) -> list[Phrase]:
    found: list[Phrase] = []
    end, before, cell = -math.inf, 0.0, None
    for word in words:
        height = word.bottom - word.top
        gap = (word.left - end) / ((height if height > before else before) or 1)
        if found and gap < 1.2 and word.cell == cell and (gap < SPACE or _continues_thread(found[-1], word)):
            found[-1].append(word)
        else:
            found.append([word])
        end, before, cell = word.right, height, word.cell
    return found


def _continues_thread(phrase: Phrase, word: Piece) -> bool:
    may_join = phrase[-1].text[-1] in "MxX×" or word.text[0] in "xX×"
    return may_join and bool(_THREAD.fullmatch("".join(part.text for part in phrase[-3:]) + word.text))


def extent_of(phrase: Phrase) -> Extent:
    """In a ruled cell of its own a phrase counts as wide as the cell, wherever it stands in it."""
    cell = phrase[0].cell
    return (cell[0] + _INSET, cell[1] - _INSET) if cell else (phrase[0].left, phrase[-1].right)


def find_columns(rows: Sequence[Sequence[Phrase]]) -> list[Extent]:
    return columns_of([(extent, n) for n, row in enumerate(rows) for extent in map(extent_of, row)])


def columns_of(cells: Iterable[tuple[Extent, int]]) -> list[Extent]:
    """Of cells, each with its row.

    Narrow cells found the columns. A wider one that reaches into two which share rows is two cells run together.
    """
    clusters: list[_Cluster] = []
    only, last = None, None
    for _, extent, row in sorted([(extent[1] - extent[0], extent, row) for extent, row in cells]):
        if only and extent == last:  # most cells have the very extent of the one above
            only.rows.add(row)
            continue
        only, (left, right) = None, (last := extent)
        touched = [c for c in clusters if c.left < right and left < c.right]
        if len(touched) == 1:
            only = touched[0]
            only.left, only.right = min(only.left, left), max(only.right, right)
            only.rows.add(row)
        elif sum(len(c.rows) for c in touched) == len(shared := set().union(*(c.rows for c in touched))):
            clusters = [c for c in clusters if not any(c is t for t in touched)]
            edges = [left, right, *(c.left for c in touched), *(c.right for c in touched)]
            clusters.append(_Cluster(min(edges), max(edges), shared | {row}))
    return sorted((c.left, c.right) for c in clusters)


def borders_of(columns: Sequence[Extent]) -> list[float]:
    return [(a[1] + b[0]) / 2 for a, b in pairwise(columns)]


def slot_of(word: Piece, borders: Sequence[float]) -> int:
    return bisect_right(borders, (word.left + word.right) / 2)


def captions_above(lines: Sequence[Line], first: int, floor: int, columns: Sequence[Extent]) -> list[list[Caption]]:
    """The lines that stand close above the body, each phrase over the columns it covers."""
    borders = borders_of(columns)
    reach = (columns[-1][1] - columns[0][0]) / len(columns)
    rows: list[list[Caption]] = []
    for at in range(first - 1, max(floor, first - 1 - MOST_HEADER_LINES), -1):
        line, below = lines[at], lines[at + 1]
        elsewhere = (line.page, line.layout, line.region) != (below.page, below.layout, below.region)
        if elsewhere or (rows and _far_apart(line, below)):
            break
        within = [w for w in words_of(line) if w.right > columns[0][0] - reach and w.left < columns[-1][1] + reach]
        found = phrases(within)
        if line.emphasis and len(found) == 1:
            break  # the title
        rows.insert(0, [caption for phrase in found for caption in _captions(phrase, columns, borders)])
    return rows


def _far_apart(line: Line, below: Line) -> bool:
    if line.layout != "boxes":
        return below.number - line.number > 2
    word = below.pieces[0]
    return word.top - max(piece.bottom for piece in line.pieces) > 3 * (word.bottom - word.top)


def _covers(left: float, right: float, a: float, b: float) -> bool:
    return min(b, right) - max(a, left) > 0.3 * min(b - a, right - left)


def _captions(phrase: Phrase, columns: Sequence[Extent], borders: Sequence[float]) -> list[Caption]:
    left, right = extent_of(phrase)
    covered = [i for i, (a, b) in enumerate(columns) if a < right and left < b and _covers(left, right, a, b)]
    text = " ".join(word.text for word in phrase)
    if len(covered) <= 1:
        slot = covered[0] if covered else bisect_right(borders, (left + right) / 2)
        return [Caption(text, slot, slot + 1)]
    slots = [slot_of(word, borders) for word in phrase]
    set_tightly = len(set(slots)) >= len(covered) and all(len(word.text) <= 7 for word in phrase)
    if set_tightly and not phrase[0].cell:
        parts = {slot: [w.text for w, s in zip(phrase, slots, strict=True) if s == slot] for slot in slots}
        return [Caption(" ".join(words), slot, slot + 1) for slot, words in parts.items()]
    return [Caption(text, covered[0], covered[-1] + 1)]
