"""An extract as lines of JSON: its head, each grid with one line per row, and then the lines of its text."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

import msgspec
from msgspec import Struct

from catproof.model.document import Remark
from catproof.model.grid import Caption, Extract, Grid, Row
from catproof.model.lines import Lines, TextLine
from catproof.model.packing import batches, json_line

_TEXT_LINES_AT_ONCE = 100


class ExtractHead(Struct):
    key: str
    source: str
    file: str
    hints: str
    error: str
    remarks: list[Remark]
    grids: int  # how many follow
    text_batches: int


class _GridHead(Struct):
    first: int
    last: int
    is_drawn: bool
    is_by_columns: bool
    slots: list[int]
    captions: list[list[Caption]]
    rows: int  # how many follow
    rivals: int  # how many such grids follow those


_HEAD = msgspec.json.Decoder(ExtractHead)
_GRID_HEAD = msgspec.json.Decoder(_GridHead)
_ROW = msgspec.json.Decoder(Row)
_TEXT = msgspec.json.Decoder(list[TextLine])


def extract_to_lines(extract: Extract) -> Iterator[bytes]:
    text_batches = len(range(0, len(extract.lines), _TEXT_LINES_AT_ONCE))
    names = extract.key, extract.source, extract.file
    yield json_line(
        ExtractHead(*names, extract.hints, extract.error, extract.remarks, len(extract.grids), text_batches)
    )
    for grid in extract.grids:
        yield from _grid_to_lines(grid)
    yield from map(json_line, batches(extract.lines, _TEXT_LINES_AT_ONCE))


def _grid_to_lines(grid: Grid) -> Iterator[bytes]:
    counts = len(grid.rows), len(grid.rivals)
    yield json_line(_GridHead(*grid.span, grid.is_drawn, grid.is_by_columns, grid.slots, grid.captions, *counts))
    yield from map(json_line, grid.rows)
    for rival in grid.rivals:
        yield from _grid_to_lines(rival)


def extract_from_lines(lines: Iterable[bytes], with_rows_at: Collection[int] | None = None) -> Extract:
    """`with_rows_at` keeps only the grids that hold one of these lines."""
    rest = iter(lines)
    head = _HEAD.decode(next(rest))
    grids = _next_grids(rest, head.grids, with_rows_at)
    text = Lines(chain.from_iterable(map(_TEXT.decode, islice(rest, head.text_batches))))
    return Extract(head.key, head.source, head.file, head.hints, head.error, head.remarks, grids, text)


def _next_grids(lines: Iterator[bytes], count: int, with_rows_at: Collection[int] | None) -> list[Grid]:
    grids = []
    for _ in range(count):
        head = _GRID_HEAD.decode(next(lines))
        row_lines = list(islice(lines, head.rows))
        rivals = _next_grids(lines, head.rivals, with_rows_at)
        if with_rows_at is None or any(head.first <= at <= head.last for at in with_rows_at):
            rows, forms = list(map(_ROW.decode, row_lines)), (head.is_drawn, head.is_by_columns)
            grids.append(Grid(head.slots, head.captions, rows, head.first, head.last, *forms, rivals))
    return grids
