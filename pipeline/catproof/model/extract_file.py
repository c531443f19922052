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
        yield json_line(
            _GridHead(*grid.span, grid.is_drawn, grid.is_by_columns, grid.slots, grid.captions, len(grid.rows))
        )
        yield from map(json_line, grid.rows)
    yield from map(json_line, batches(extract.lines, _TEXT_LINES_AT_ONCE))


def extract_from_lines(lines: Iterable[bytes], with_rows_at: Collection[int] | None = None) -> Extract:
    """`with_rows_at` keeps only the grids that hold one of these lines."""
    rest = iter(lines)
    head = _HEAD.decode(next(rest))
    grids = []
    for _ in range(head.grids):
        grid = _GRID_HEAD.decode(next(rest))
        row_lines = list(islice(rest, grid.rows))
        if with_rows_at is None or any(grid.first <= at <= grid.last for at in with_rows_at):
            rows = list(map(_ROW.decode, row_lines))
            grids.append(
                Grid(grid.slots, grid.captions, rows, grid.first, grid.last, grid.is_drawn, grid.is_by_columns)
            )
    text = Lines(chain.from_iterable(map(_TEXT.decode, islice(rest, head.text_batches))))
    return Extract(head.key, head.source, head.file, head.hints, head.error, head.remarks, grids, text)
