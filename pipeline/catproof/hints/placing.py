"""Which table a hint means. A hint that does not lead to exactly one table is reported."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from catproof.columns.reading import Reading
from catproof.headers.meanings import ESSENTIAL
from catproof.hints.anchors import Anchors
from catproof.hints.hint_file import Hints, TableHint
from catproof.hints.misfits import MisfitError, misfit_notice, unused_notice
from catproof.model.grid import Grid
from catproof.model.notices import Notice
from catproof.outline.outline import Outline


@dataclass(frozen=True)
class PlacedHints:
    """A catalog's hints with the tables that they mean. A table is known by the index of its first line."""

    by_table: Mapping[int, Sequence[TableHint]]  # of two hints that differ, the later counts
    skipped: frozenset[int]
    naming_lines: frozenset[int]  # the lines that hold the anchor of a hint that only names a table

    def of(self, grid: Grid) -> Sequence[TableHint]:
        return self.by_table.get(grid.first, ())

    def of_all(self, grids: Sequence[Grid]) -> list[TableHint]:
        return [hint for grid in grids for hint in self.of(grid)]

    def skips(self, grid: Grid) -> bool:
        return grid.first in self.skipped


def place_corrections(
    outline: Outline, anchors: Anchors, hints: Hints, readings: Sequence[Reading], file: str
) -> tuple[PlacedHints, list[Notice]]:
    """Place the hints that give columns, or skip or check a table. They can mean any table, read or not."""
    own: dict[int, list[TableHint]] = defaultdict(list)
    shared: dict[int, list[TableHint]] = defaultdict(list)
    notices = []
    for hint in (hint for hint in hints.tables if hint.corrects):
        try:
            reading = _table_of(outline, anchors.lines_with(hint.anchor, hint.page), readings)
        except MisfitError as error:
            notices.append(misfit_notice(hint, file, error, None))
            continue
        own[reading.grid.first].append(hint)
        if hint.same_header:
            for other in _with_same_header(reading, readings):
                shared[other.grid.first].append(hint._replace(series=None, checked=False))
    by_table = {first: shared[first] + own[first] for first in {*shared, *own}}
    return PlacedHints(by_table, _skipped(outline, hints, by_table), _naming_lines(anchors, hints)), notices


def _skipped(outline: Outline, hints: Hints, by_table: Mapping[int, Sequence[TableHint]]) -> frozenset[int]:
    by_hint = {first for first, own in by_table.items() if any(hint.skip for hint in own)}
    firsts = (grid.first for grid in outline.grids)
    by_page = {first for first in firsts if any(outline.page_number(first) in pages for pages in hints.skip_pages)}
    return frozenset(by_hint | by_page)


def _naming_lines(anchors: Anchors, hints: Hints) -> frozenset[int]:
    naming = (hint for hint in hints.tables if not hint.corrects)
    return frozenset(at for hint in naming for at in anchors.lines_with(hint.anchor, hint.page))


def _table_of(outline: Outline, lines: list[int], readings: Sequence[Reading]) -> Reading:
    """The one table to which the lines of an anchor lead. Of several, only those count that have d, D and a torque."""
    if not lines:
        raise MisfitError("the catalog does not print it")
    found = _tables_at(outline, lines, [one for one in readings if len(one.grid.slots) >= len(ESSENTIAL)])
    if len(found) > 1:
        found = [reading for reading in found if reading.has(*ESSENTIAL)] or found
    if not found:
        raise MisfitError("it leads to no table")
    if len(found) > 1:
        pages = ", ".join(map(str, sorted({outline.page_number(reading.grid.first) for reading in found})))
        raise MisfitError(f"it leads to {len(found)} tables, on page {pages}. Make it longer, or add `page`")
    return found[0]


def _tables_at(outline: Outline, lines: list[int], readings: list[Reading]) -> list[Reading]:
    """The tables that hold one of the lines, or else the next below each. A single row is the last resort."""

    def holds(grid: Grid) -> bool:
        return any(grid.first <= at <= grid.last for at in lines)

    def is_below(grid: Grid) -> bool:
        return any(at in outline.above(grid) for at in lines)

    tables = [reading for reading in readings if len(reading.grid.rows) > 1]
    if holding := [reading for reading in tables if holds(reading.grid)]:
        return holding
    nearest = {_first_below(outline, at, tables) for at in lines}
    if below := [reading for reading in tables if reading.grid.first in nearest]:
        return below
    return [reading for reading in readings if holds(reading.grid) or is_below(reading.grid)]


def _first_below(outline: Outline, at: int, tables: list[Reading]) -> int | None:
    return next((reading.grid.first for reading in tables if at in outline.above(reading.grid)), None)


def _with_same_header(reading: Reading, readings: Sequence[Reading]) -> list[Reading]:
    text = reading.header.text
    as_wide = (other for other in readings if other is not reading and len(other.columns) == len(reading.columns))
    return [other for other in as_wide if text and other.header.text == text]


def place_names(
    placed: PlacedHints, anchors: Anchors, hints: Hints, products: Sequence[Grid], set_aside: Sequence[Grid]
) -> tuple[PlacedHints, list[Notice]]:
    """Place the hints that only name a table. Each means the next product table, unless it stands in one set aside."""
    by_table = {first: list(own) for first, own in placed.by_table.items()}
    firsts = {grid.first for grid in products}
    notices = []
    for hint in (hint for hint in hints.tables if not hint.corrects):
        meant = {_table_from(at, products, set_aside) for at in anchors.lines_with(hint.anchor, hint.page)}
        first = next(iter(meant)) if len(meant) == 1 else None
        if first is not None and first in firsts:
            by_table.setdefault(first, []).append(hint)
        elif anchors.lines and first not in placed.skipped:
            notices.append(_leads_nowhere(hint, is_ambiguous=len(meant) > 1))
    return PlacedHints(by_table, placed.skipped, placed.naming_lines), notices


def _table_from(at: int, products: Sequence[Grid], set_aside: Sequence[Grid]) -> int | None:
    """The table that holds a line, or else the next product table below it."""
    holding = [grid for grid in (*set_aside, *products) if grid.first <= at <= grid.last]
    below = sorted((grid for grid in products if grid.first > at), key=lambda grid: grid.first)
    return next((grid.first for grid in (*holding, *below)), None)


def _leads_nowhere(hint: TableHint, *, is_ambiguous: bool) -> Notice:
    cause = "leads to several tables" if is_ambiguous else "leads to no product table"
    message = f"the hint for {hint.series or 'a table'} is not used: its anchor “{hint.anchor}” {cause}."
    return unused_notice(hint.anchor, message, series=hint.series)
