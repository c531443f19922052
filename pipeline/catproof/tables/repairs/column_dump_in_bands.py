"""A table that was dumped column by column comes in bands, one for each group of rows between its gaps."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from catproof.model.document import Line
from catproof.model.grid import Grid, Kind, Token

_CODE = re.compile(r"(?=.*[0-9]{2})[A-Z]{2}.{2,22}")


def with_bands_joined(grids: Iterable[Grid], lines: Sequence[Line]) -> list[Grid]:
    """`grids` are in the order of their lines."""
    whole: list[Grid] = []
    for found in grids:
        grid = _with_codes(found, lines) if found.is_by_columns else found
        if whole and _goes_on(whole[-1], grid):
            whole[-1] = replace(whole[-1], rows=whole[-1].rows + grid.rows, last=grid.last)
        else:
            whole.append(grid)
    return whole


def _with_codes(band: Grid, lines: Sequence[Line]) -> Grid:
    """A last column of part codes follows the figures, with one line for each row."""
    places = range(len(lines))[band.last + 1 : band.last + 1 + len(band.rows)]
    texts = [lines[at].text.strip() for at in places]
    if len(set(texts)) < len(band.rows) or not all(_CODE.fullmatch(t) and t[:2] == texts[0][:2] for t in texts):
        return band
    codes = (Token(text, Kind.CODE, at, lines[at].text.index(text)) for at, text in zip(places, texts, strict=True))
    rows = [row._replace(cells=[*row.cells, code]) for row, code in zip(band.rows, codes, strict=True)]
    return replace(band, slots=[*band.slots, band.slots[-1] + 1], rows=rows, last=places[-1])


def _goes_on(before: Grid, band: Grid) -> bool:
    if not (before.is_by_columns and band.is_by_columns and band.first == before.last + 1):
        return False
    end, start = before.rows[-1].cells[0], band.rows[0].cells[0]
    return band.slots == before.slots and bool(end and start and 0 < (end.value or 0) <= (start.value or 0))
