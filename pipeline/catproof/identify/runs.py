"""From the tables of ours to runs: each a named table with those that continue it, and with its kind."""

from collections import defaultdict
from dataclasses import replace

from catproof.hints.hint_file import Hints
from catproof.hints.placing import PlacedHints
from catproof.identify.kinds import kind_of
from catproof.identify.named_table import NamedTable, Run
from catproof.identify.naming import name_tables
from catproof.identify.sorting import SortedTables
from catproof.model.findings import Severity
from catproof.model.grid import Grid
from catproof.model.notices import Notice
from catproof.outline.outline import Outline


def identify_runs(
    outline: Outline, tables: SortedTables, placed: PlacedHints, hints: Hints
) -> tuple[list[Run], list[Notice]]:
    named, notices = _without_copies(outline, name_tables(outline, tables, placed, hints))
    runs = []
    for run in _runs(named):
        kind, rivals = kind_of(outline, run[0], placed.of_all(run[0].printed_grids))
        runs.append([replace(table, kind_by=kind, rival_kinds=rivals) for table in run])
    return runs, notices


def _without_copies(outline: Outline, tables: list[NamedTable]) -> tuple[list[NamedTable], list[Notice]]:
    """An extractor may emit a table a second time. Under another name it is another series."""
    by_first_row: dict[str, list[NamedTable]] = defaultdict(list)
    kept, notices = [], []
    for table in tables:
        earlier = by_first_row[table.grid.key]
        if original := next((other for other in earlier if _is_copy(table, other)), None):
            notices.append(_copy_notice(outline, table.grid, original.grid))
        else:
            kept.append(table)
        earlier.append(table)
    return kept, notices


def _is_copy(table: NamedTable, earlier: NamedTable) -> bool:
    has_other_name = any(table.names) and table.names != earlier.names
    return not has_other_name and _texts(table.grid) == _texts(earlier.grid)


def _texts(grid: Grid) -> list[list[str | None]]:
    return [[token.text if token else None for token in row.cells] for row in grid.rows]


def _copy_notice(outline: Outline, grid: Grid, original: Grid) -> Notice:
    first = outline.lines[original.first]
    message = f"this table repeats the one on page {first.page}, line {first.number}, and is published once."
    return Notice("row-repeated", Severity.INFO, grid.key, grid.span, message, table="products")


def _runs(tables: list[NamedTable]) -> list[Run]:
    runs: list[Run] = []
    for table in tables:
        if runs and table.continues and [c.unit for c in table.columns] == [c.unit for c in runs[-1][0].columns]:
            runs[-1].append(table)
        else:
            runs.append([table])
    return runs
