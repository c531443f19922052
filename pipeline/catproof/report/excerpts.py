"""The few source lines that `explain` prints, with the cell marked."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from catproof.model.grid import Extract

_MOST_LINES, _MOST_CHARACTERS = 9, 400

Excerpt = list[tuple[int | None, str, list[tuple[int, int]], bool]]
"""Per line: its number, or None for lines left out; its text; the stretches to mark; whether the finding is on it."""


def excerpt(extract: Extract, first: int | None, last: int | None, marks: Sequence[Sequence[Any]]) -> Excerpt:
    """The lines themselves with two on either side, below the table's header where it has a short one."""
    if first is None or last is None or not extract.lines:
        return []
    shown = _lines_to_show(extract, first, last)
    lines: Excerpt = []
    for before, at in pairwise([shown[0] - 1, *shown]):
        if at > before + 1:
            lines.append((None, "", [], False))
        stretches = sorted({(start, length) for line, start, length, _ in marks if line == at and length})
        line = extract.lines[at]
        lines.append((line.number, line.text[:_MOST_CHARACTERS], stretches, first <= at <= last))
    return lines


def _lines_to_show(extract: Extract, first: int, last: int) -> Sequence[int]:
    shown = range(max(first - 2, 0), min(last + 3, first + _MOST_LINES, len(extract.lines)))
    grid = next((grid for grid in extract.grids if grid.first <= first <= grid.last), None)
    if grid is None:
        return shown
    row = next((row for row in reversed(grid.rows) if row.at <= first), grid.rows[0])
    lines_of_row = {token.at for token in row.cells if token}
    if len(lines_of_row) > 1:  # one cell per line
        shown = range(row.at, max(lines_of_row) + 1)[: 3 * _MOST_LINES]
    header = range(max(grid.first - (min(len(grid.captions), 3) or 2), 0), grid.first)
    return sorted({*header, *(at for at in shown if at <= max(grid.last, last))})
