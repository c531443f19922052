"""The halves or thirds of a long table, set side by side under the same header."""

from dataclasses import replace

from catproof.columns.header import Header
from catproof.model.grid import Grid, Row

_FEWEST_COLUMNS = 3  # of one half


def with_halves_stacked(header: Header) -> Header:
    """The header of the table in which the halves stand one below the other. Any other header is returned as it is."""
    columns = len(header.grid.slots)
    for pieces in (2, 3):
        width = columns // pieces
        if columns % pieces == 0 and width >= _FEWEST_COLUMNS and _repeats_every(width, header):
            return replace(header, grid=_stacked(header.grid, width))
    return header


def _repeats_every(width: int, header: Header) -> bool:
    """Whether the kinds of the cells and the labels over them come again after so many columns."""
    grid = header.grid
    kinds = [next((token.kind for token in grid.column(j) if token), None) for j in range(len(grid.slots))]
    if kinds[width:] != kinds[:-width]:
        return False
    texts = [label.text for label in header.one_label_per_column]
    is_labelled = len(texts) == len(kinds) and all(texts) and len(set(texts)) >= _FEWEST_COLUMNS
    return is_labelled and texts[width:] == texts[:-width]


def _stacked(grid: Grid, width: int) -> Grid:
    rows = []
    for start in range(0, len(grid.slots), width):
        for row in grid.rows:
            if any(cells := row.cells[start : start + width]):
                rows.append(Row(row.at, cells, row.strays if start == 0 else []))
    captions = [[caption for caption in row if caption.first <= grid.slots[width - 1]] for row in grid.captions]
    return replace(grid, slots=grid.slots[:width], captions=captions, rows=rows)
