"""Coordinates to slots: the columns of a PDF page, a scan, or text laid out with runs of spaces."""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from catproof.model.document import Line, Piece
from catproof.model.grid import Caption
from catproof.read.lines import SPACE

Phrase = list[Piece]
Extent = tuple[float, float]
MOST_HEADER_LINES = 16
_LONGEST_LABEL = 7  # characters of a symbol or a unit
_INSET = 1.0  # points, so that the cells on both sides of a rule do not touch
_THREAD = re.compile(r"M[0-9]{1,2}(?:[.,]5)?(?:[xX×][0-9.,]*)?")  # often set with wide gaps inside


@dataclass(eq=False)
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
    """The extents of the columns that these cells make, each of which comes with its row.

    Narrow cells found the columns. A wider one that reaches into two which share rows is two cells run together.
    """
    rows_by_extent = defaultdict(list)
    for extent, row in cells:
        rows_by_extent[extent].append(row)
    clusters: list[_Cluster] = []
    for left, right in sorted(rows_by_extent, key=lambda extent: (extent[1] - extent[0], extent)):
        touched = [cluster for cluster in clusters if cluster.left < right and left < cluster.right]
        if _share_no_row(touched):
            clusters = [cluster for cluster in clusters if cluster not in touched]
            clusters.append(_merged([_Cluster(left, right, set(rows_by_extent[left, right])), *touched]))
    return sorted((cluster.left, cluster.right) for cluster in clusters)


def _share_no_row(clusters: list[_Cluster]) -> bool:
    return all(one.rows.isdisjoint(other.rows) for one, other in combinations(clusters, 2))


def _merged(clusters: list[_Cluster]) -> _Cluster:
    rows = set[int]().union(*(cluster.rows for cluster in clusters))
    return _Cluster(min(cluster.left for cluster in clusters), max(cluster.right for cluster in clusters), rows)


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
    """One caption over the columns that a phrase covers, or one for each if it is their labels set close together."""
    left, right = extent_of(phrase)
    covered = [i for i, (a, b) in enumerate(columns) if a < right and left < b and _covers(left, right, a, b)]
    if len(covered) > 1 and (apart := _labels_set_tightly(phrase, borders, len(covered))):
        return apart
    covered = covered or [bisect_right(borders, (left + right) / 2)]
    return [Caption(" ".join(word.text for word in phrase), covered[0], covered[-1] + 1)]


def _labels_set_tightly(phrase: Phrase, borders: Sequence[float], columns: int) -> list[Caption]:
    """Empty unless the phrase is short words with some over each column, and has no ruled cell to itself."""
    by_slot = defaultdict(list)
    for word in phrase:
        by_slot[slot_of(word, borders)].append(word.text)
    if phrase[0].cell or len(by_slot) < columns or any(len(word.text) > _LONGEST_LABEL for word in phrase):
        return []
    return [Caption(" ".join(words), slot, slot + 1) for slot, words in by_slot.items()]
