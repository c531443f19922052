"""The tables that pandoc draws with characters: grid tables, and simple or multiline ones under a line of dashes."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple
from unicodedata import east_asian_width

from catproof.read.cells import SpanningCell
from catproof.read.markup import plain

GRID_BORDER = re.compile(r"\s*\+(?:[-=:]+\+)+\s*")
COLUMN_DASHES = re.compile(r"\s*-{2,}(?: +-{2,}){2,}\s*")
_ANY_BORDER = re.compile(r"\+[-=:]{2}")
_FRAME = re.compile(r"\s*-{10,}\s*")
_FILLER = "\0"  # after a character that is two columns wide
_MOST_HEADER_LINES = 12


class DrawnTable(NamedTuple):
    cells: list[SpanningCell]
    starts: list[int]  # the index of each row's first line
    lines: range  # all that it takes up


def grid_table(lines: Sequence[str], first: int) -> DrawnTable | None:
    """The table whose top border is the line `first`. None if its borders do not line up."""
    is_drawn = (lines[at].lstrip().startswith(("+", "|")) for at in range(first, len(lines)))
    drawn = [_widened(lines[at]).rstrip() for at, _ in enumerate(takewhile(bool, is_drawn), first)]
    levels = [y for y, line in enumerate(drawn) if _ANY_BORDER.search(line)]
    if len(levels) < 2 or len(set(map(len, drawn))) > 1:
        return None
    edges = sorted({x for y in levels for x, char in enumerate(drawn[y]) if char == "+"})
    cells = list(_grid_cells(drawn, levels, edges))
    return DrawnTable(cells, [first + y + 1 for y in levels[:-1]], range(first, first + levels[-1] + 1))


def _grid_cells(drawn: list[str], levels: list[int], edges: list[int]) -> Iterator[SpanningCell]:
    """A cell reaches right to the next bar, and down to the next border that closes it."""

    def is_closed(row: int, column: int) -> bool:
        return not drawn[levels[row]][edges[column] + 1 : edges[column + 1]].strip("-=:")

    for row, top in enumerate(levels[:-1]):
        bars = [column for column, x in enumerate(edges) if drawn[top + 1][x] in "|+"]
        for left, right in (pair for pair in pairwise(bars) if is_closed(row, pair[0])):
            end = next((below for below in range(row + 1, len(levels)) if is_closed(below, left)), len(levels) - 1)
            inside = [line[edges[left] + 1 : edges[right]] for line in drawn[top + 1 : levels[end]]]
            yield SpanningCell(_text(inside), range(row, end), range(left, right))


def dashed_table(lines: Sequence[str], dashes: int) -> DrawnTable | None:
    """The table whose columns the line `dashes` marks. None if a word reaches from one column into the next."""
    edges = [0, *(found.start() for found in re.finditer("(?<= )-", lines[dashes].lstrip()))]
    edges[1:] = [edge + len(lines[dashes]) - len(lines[dashes].lstrip()) for edge in edges[1:]]
    above = range(dashes - 1, max(dashes - _MOST_HEADER_LINES, -1), -1)
    header = list(takewhile(lambda at: lines[at].strip() and not _FRAME.fullmatch(lines[at]), above))[::-1]
    body, end = _body(lines, dashes, edges)
    rows = [row for row in (header, *body) if row]
    if not body or not all(_fits(lines[at], edges) for at in header):
        return None
    cells = [
        SpanningCell(_text([_widened(lines[at])[left:right] for at in row]), range(n, n + 1), range(j, j + 1))
        for n, row in enumerate(rows)
        for j, (left, right) in enumerate(pairwise([*edges, None]))
    ]
    return DrawnTable(cells, [row[0] for row in rows], range(dashes - len(header), end))


def _body(lines: Sequence[str], dashes: int, edges: list[int]) -> tuple[list[list[int]], int]:
    """The lines of each row, and where the table ends. Only a table that dashes close has rows of several lines."""
    end = dashes + 1
    while end < len(lines) and _fits(lines[end], edges) and not _closes(lines[end]):
        end += 1
    groups = groupby(range(dashes + 1, end), key=lambda at: bool(lines[at].strip()))
    paragraphs = [list(found) for is_filled, found in groups if is_filled]
    is_closed = end < len(lines) and _closes(lines[end]) and bool(lines[end - 1].strip())
    if is_closed and len(paragraphs) > 1:
        return paragraphs, end + 1
    if not paragraphs or (not is_closed and paragraphs[0][-1] + 1 == end < len(lines)):
        return [], end
    return [[at] for at in paragraphs[0]], paragraphs[0][-1] + 1 + is_closed


def _closes(line: str) -> bool:
    return bool(_FRAME.fullmatch(line) or COLUMN_DASHES.fullmatch(line))


def _fits(line: str, edges: list[int]) -> bool:
    return _closes(line) or all(_widened(line)[edge - 1 : edge] in ("", " ") for edge in edges[1:])


def _widened(line: str) -> str:
    return line if line.isascii() else "".join(char + _FILLER * (east_asian_width(char) in "WF") for char in line)


def _text(lines: list[str]) -> str:
    """A backslash ends a line that the author broke."""
    return plain("\n".join(line.replace(_FILLER, "").strip().removesuffix("\\") for line in lines))
