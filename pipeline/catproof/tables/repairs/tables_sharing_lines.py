"""Tables side by side in a sheet or in text of fixed width. Each begins with the same two labels, after a gutter."""

import re
from collections.abc import Sequence
from itertools import pairwise

from catproof.model.document import Line, Piece
from catproof.read.cells import row_to_lines

_FEWEST_COLUMNS = 3
_MOST_LINES_ABOVE = 4
_CELL = re.compile(r"\S+(?: \S+)*")


def one_after_the_other(lines: Sequence[Line]) -> list[Line]:
    parted: list[Line] = []
    done = 0
    for at, line in enumerate(lines):
        if at < done or not (starts := _starts(line)):
            continue
        first, last = at, at
        while first > max(done, at - _MOST_LINES_ABOVE) and _keeps_gutters(lines[first - 1], line, starts):
            first -= 1
        while last + 1 < len(lines) and _keeps_gutters(lines[last + 1], line, starts):
            last += 1
        if last - at >= 2:
            parted += lines[done:first]
            for left, right in pairwise([0, *starts, None]):
                parted += [part for whole in lines[first : last + 1] for part in _between(whole, left or 0, right)]
            done = last + 1
    return [*parted, *lines[done:]]


def _cells(line: Line) -> Sequence[Piece]:
    if line.layout == "words":
        return [Piece(cell[0], cell.start(), cell.end()) for cell in _CELL.finditer(line.text)]
    return () if line.layout == "boxes" else line.pieces


def _starts(line: Line) -> list[int]:
    """Where the gutters begin, in a line of labels."""
    cells = _cells(line) if line.text.lstrip()[:1].isalpha() else ()
    texts = [cell.text for cell in cells]
    if len(texts) < 2 * _FEWEST_COLUMNS or texts[0] == texts[1] or not any(map(str.isalpha, texts[1])):
        return []
    again = [k for k in range(_FEWEST_COLUMNS, len(texts)) if texts[k : k + 2] == texts[:2]]
    gaps = [(cells[k - 1].right, cells[k].left) for k in again]
    return [int((left + right) / 2) for left, right in gaps if right > left]


def _keeps_gutters(line: Line, header: Line, starts: list[int]) -> bool:
    is_near = line.page == header.page and (line.layout == header.layout or len(line.text) < starts[0])
    return is_near and not any(cell.left <= start < cell.right for cell in _cells(line) for start in starts)


def _between(line: Line, left: int, right: int | None) -> list[Line]:
    if line.layout == "words":
        return [line._replace(text=line.text[left:right].rstrip())] if line.text[left:right].strip() else []
    cells = [cell for cell in line.pieces if left <= cell.left and (right is None or cell.left < right)]
    shift = left and left + 1
    shifted = [cell._replace(left=cell.left - shift, right=cell.right - shift) for cell in cells]
    return row_to_lines(line.number, line.page, shifted, exact=line.exact, layout=line.layout) if cells else []
