"""The halves of a long table, set side by side under the same header."""

from dataclasses import replace

from catproof.columns.header import Header
from catproof.model.grid import Row


def one_below_the_other(header: Header) -> Header:
    """The header of the table that the halves are, or the given one."""
    grid = header.grid
    kinds = [next((token.kind for token in grid.column(j) if token), "") for j in range(len(grid.slots))]
    for width in (len(kinds) // n for n in (2, 3) if len(kinds) % n == 0 and len(kinds) >= 3 * n):
        if kinds[width:] != kinds[:-width]:
            continue
        labels = header.over_columns or header.in_order.labels[-len(kinds) :]
        texts = [label.text for label in labels]
        if len(texts) == len(kinds) and texts[width:] == texts[:-width] and all(texts) and len(set(texts)) > 2:
            rows = [
                Row(row.at, cells, row.strays if start == 0 else [])
                for start in range(0, len(labels), width)
                for row in grid.rows
                if any(cells := row.cells[start : start + width])
            ]
            captions = [[c for c in row if c.first <= grid.slots[width - 1]] for row in grid.captions]
            return replace(header, grid=replace(grid, slots=grid.slots[:width], captions=captions, rows=rows))
    return header
