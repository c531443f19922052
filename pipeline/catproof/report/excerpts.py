"""The source of a finding or a table: its lines with the cell marked."""

from collections.abc import Sequence
from typing import Any

from catproof.model.grid import Extract

_MOST_LINES, _MOST_CHARACTERS = 9, 400

Excerpt = list[tuple[int | None, str, list[tuple[int, int]], bool]]
"""Per line: its number, or None for lines left out; its text; the stretches to mark; whether the finding is on it."""


def excerpt(extract: Extract, first: int | None, last: int | None, marks: Sequence[Sequence[Any]]) -> Excerpt:
    """The lines themselves with two on either side, below the table's header where it has a short one."""
    if first is None or last is None or not extract.lines:
        return []
    shown = list(range(max(first - 2, 0), min(last + 3, first + _MOST_LINES, len(extract.lines))))
    grid = next((grid for grid in extract.grids if grid.first <= first <= grid.last), None)
    if grid:
        row = next((row for row in reversed(grid.rows) if row.at <= first), grid.rows[0])
        if len({token.at for token in row.cells if token}) > 1:  # one cell per line
            shown = list(range(row.at, max(token.at for token in row.cells if token) + 1))[: 3 * _MOST_LINES]
        header = range(max(grid.first - (min(len(grid.captions), 3) or 2), 0), grid.first)
        shown = sorted({*header, *(at for at in shown if at <= max(grid.last, last))})
    lines: Excerpt = []
    for before, at in zip([shown[0] - 1, *shown], shown, strict=False):
        if at > before + 1:
            lines.append((None, "", [], False))
        stretches = sorted({(mark[1], mark[2]) for mark in marks if mark[0] == at and mark[2]})
        lines.append(
            (extract.lines[at].number, extract.lines[at].text[:_MOST_CHARACTERS], stretches, first <= at <= last)
        )
    return lines


def source_lines(extract: Extract, top: int, last: int, most: int) -> list[tuple[int, str]]:
    lines = map(extract.lines.__getitem__, range(top, last + 1)[:most])
    return [(line.number, line.text[:_MOST_CHARACTERS]) for line in lines]
