"""Each printed table that is or may be ours, as the steward's page shows it."""

import hashlib
from collections.abc import Sequence
from typing import Any

from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.hints.anchors import Anchors
from catproof.hints.hint_file import Hints
from catproof.hints.placing import PlacedHints
from catproof.identify.sorting import Cause
from catproof.model.document import Box, box_around
from catproof.model.grid import Grid, Row
from catproof.model.records import DIMENSION, ShownCell, TableView
from catproof.outline.outline import Outline
from catproof.records import offers
from catproof.records.column_rows import DescribedTable
from catproof.records.rulings import rulings_in_words

_MOST_ROWS = 1000  # of one table, that the page shows
_MOST_ROWS_IN_ALL, _FEWEST_ROWS = 20_000, 3  # of one catalog, and of each table beyond that
_LINES_ABOVE = 14
_LINES_PER_LABEL = 3  # where the header has one cell to a line
_NEAREST_LINES = 200  # among which a withheld table's title is sought


def table_views(
    outline: Outline, anchors: Anchors, tables: Sequence[DescribedTable], placed: PlacedHints, hints: Hints
) -> list[TableView]:
    views = []
    rows_shown = 0
    for table in tables:
        grid = table.reading.grid
        rows = grid.rows[: _MOST_ROWS if rows_shown < _MOST_ROWS_IN_ALL else _FEWEST_ROWS]
        rows_shown += len(rows)
        top = _top(outline, grid)
        view = TableView(
            id=table.id,
            top=top,
            first=grid.first,
            last=grid.last,
            state=_state(table),
            anchor=anchors.of_table(grid),
            header=table.reading.header.text,
            fingerprint=_fingerprint(grid),
            columns=_columns(table),
            rows=[[ShownCell(t.text, t.at, t.start) if t else None for t in row.cells] for row in rows],
            boxes=list(map(_box, rows)),
            height=len(grid.rows),
            hints=_entries_anchored_in(range(top, grid.last + 1), grid, anchors, placed, hints),
        )
        if published := table.published_in:
            view.series, view.kind = published.names[: published.variants], published.kind
            view.rulings = rulings_in_words(outline, published)
        elif table.set_aside:
            view.title = _nearest_title(outline, grid)
            view.rulings = [f"It is {view.state} by the rule {table.set_aside.rule}."]
        offers.offer_readings(view, table.choices)
        offers.offer_fields(view, table.fields_left)
        views.append(view)
    return views


def _state(table: DescribedTable) -> str:
    if table.published_in:
        return "published"
    return "skipped" if table.cause == Cause.SKIPPED else "withheld"


def _top(outline: Outline, grid: Grid) -> int:
    """The first line that is shown of a table's source."""
    reach = _LINES_ABOVE if grid.captions else _LINES_ABOVE + _LINES_PER_LABEL * len(grid.slots)
    return max(outline.above(grid, reach).start, outline.page_of(grid.first).start)


def _fingerprint(grid: Grid) -> str:
    """It changes if any cell does."""
    printed = " ".join(token.text for row in grid.rows for token in row.cells if token)
    return "c" + hashlib.sha256(printed.encode(errors="replace")).hexdigest()[:10]


def _box(row: Row) -> Box | None:
    boxes = [token.box for token in row.cells if token and token.box]
    return box_around(boxes) if boxes else None


def _columns(table: DescribedTable) -> list[dict[str, Any]]:
    """For a table that is set aside, the page proposes the fields that were found all the same."""
    shown: list[dict[str, Any]] = []
    for facts, column, meaning in zip(table.columns, table.reading.columns, _meanings(table), strict=True):
        as_length = DIMENSION + (column.label.symbols[-1] if column.label.symbols else f"L{len(shown) + 1}")
        proposed = None if table.published_in else _proposal(meaning, as_length)
        shown.append(facts._asdict() | {"proposed": proposed, "as_length": as_length, "is_open": not meaning})
    return shown


def _meanings(table: DescribedTable) -> list[Meaning | None]:
    reading = table.reading
    if table.published_in or reading.has(*ESSENTIAL):
        return [column.meaning for column in reading.columns]
    return [None if reading.doubt else column.meaning for column in reading.surely_read()]


def _proposal(meaning: Meaning | None, as_length: str) -> str | None:
    if meaning == Meaning.DIMENSION:
        return as_length
    return meaning if meaning and meaning.is_published else None


def _entries_anchored_in(
    span: range, grid: Grid, anchors: Anchors, placed: PlacedHints, hints: Hints
) -> list[dict[str, Any]]:
    """The table's own hints as they are written, without those that reach it by `same_header`."""
    own = {hint.anchor for hint in placed.of(grid) if any(at in span for at in anchors.lines_with(hint.anchor))}
    return [entry for entry in hints.written.get("tables", ()) if " ".join(entry["anchor"].split()) in own]


def _nearest_title(outline: Outline, grid: Grid) -> str | None:
    """One above the table outranks one below it, and one with the form of a title outranks both."""
    nearest = sorted(outline.text_around(grid), key=lambda at: (at > grid.first, abs(at - grid.first)))
    titles = list(filter(None, map(outline.heading, nearest[:_NEAREST_LINES])))
    return min(titles, key=lambda found: not found.is_title).names[0] if titles else None
