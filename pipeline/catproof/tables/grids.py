"""Lines to grids: choose how each block's columns are found, then read its numbers column by column."""

import re
from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from catproof.model.document import Line
from catproof.model.grid import Caption, Grid, Kind, Row, Token
from catproof.model.progress import counted
from catproof.read import limits
from catproof.tables import numbers, positions
from catproof.tables.align import align
from catproof.tables.blocks import Scanned, find_blocks, scan_lines
from catproof.tables.codes import with_coded_size
from catproof.tables.column_values import read_column
from catproof.tables.delimited import layout_by_order, layouts_by_cells
from catproof.tables.fitting import Fit
from catproof.tables.layout import Layout
from catproof.tables.repairs.column_dump_in_bands import with_bands_joined
from catproof.tables.repairs.lost_row_ends import fold
from catproof.tables.repairs.once_per_thread import with_values_of_threads
from catproof.tables.repairs.ranges import with_ranges_parted
from catproof.tables.repairs.shafts_run_into_row import with_further_shafts
from catproof.tables.repairs.size_on_own_line import with_sizes_in_their_rows
from catproof.tables.repairs.slid_cells import fused_rows, refit
from catproof.tables.single_cells import single_cell_runs
from catproof.tables.sizes_across import Strip, find_strips, unlabelled_columns
from catproof.tables.slots import slots_from_positions, split_slots

MOST_HEADER_ROWS = 12
_FEWEST_DELIMITED = 2  # rows, that show the columns of the plain lines after them
_NO_TOKENS: list[Token] = []


def find_grids(lines: Sequence[Line]) -> list[Grid]:
    across, runs, blocks = _bodies(lines)
    figures = [_figures(block) for block in blocks] + [[t.text for t in run if t.kind == Kind.NUMBER] for run in runs]
    document_mark = numbers.decimal_mark(text for texts in figures for text in texts)
    marks = [numbers.decimal_mark(texts, document_mark) for texts in figures]
    grids, floor = [], -1
    for mark in counted(marks, len(marks), "finding tables"):  # each body is let go once it is a grid
        if blocks:
            block = blocks.popleft()
            grids.append(_grid_of_block(block, lines, floor, mark))
            floor = block[-1].at if len(block) > 2 else floor
        else:
            grids.append(_grid_of_run(runs.popleft(), lines, mark))
    grids += [_grid_of_strips(strips, document_mark) for strips in across]
    return with_bands_joined(sorted(grids, key=lambda grid: grid.first), lines)


def _bodies(lines: Sequence[Line]) -> tuple[list[list[Strip]], deque[list[Token]], deque[list[Scanned]]]:
    """Those that run across, those with one cell per line, and those with a row per line."""
    scanned = with_sizes_in_their_rows(scan_lines(lines))
    across = find_strips(scanned)
    in_strips = {at for strips in across for at in range(strips[0].first, strips[-1].last + 1)}
    scanned = [
        Scanned(line.at, line.line._replace(text="taken"), []) if line.at in in_strips else line for line in scanned
    ]
    runs = deque(single_cell_runs(scanned))
    is_folded = bytearray(len(lines))
    for token in chain.from_iterable(runs):
        is_folded[token.at] = True
    for index, line in enumerate(scanned):
        if is_folded[line.at]:
            scanned[index] = Scanned(line.at, line.line, _NO_TOKENS)
    return across, runs, deque(block for block in find_blocks(scanned) if sum(len(row.tokens) for row in block) >= 4)


def _figures(block: list[Scanned]) -> list[str]:
    """A spreadsheet's own numbers were written by us, so they have no say in the format of its text."""
    cells = (piece.text for row in block for piece in row.line.pieces if piece.number is not None)
    written = set(re.findall(r"[0-9.]+", " ".join(cells)))
    return [
        token.text for row in block for token in row.tokens if token.kind == Kind.NUMBER and token.text not in written
    ]


def _grid_of_strips(strips: list[Strip], document_mark: str | None) -> Grid:
    widths = [max(map(len, strip.cells)) for strip in strips]
    slots = [slot for slot, width in enumerate(widths) for _ in range(width)]
    fits = [
        Fit(
            [token for cell, width in zip(cells, widths, strict=True) for token in [*cell, *[None] * width][:width]],
            [],
            0,
        )
        for cells in zip(*(strip.cells for strip in strips), strict=True)
    ]
    texts = (token.text for fit in fits for token in fit.cells if token and token.value is None)
    captions = [[Caption(strip.label, slot, slot + 1) for slot, strip in enumerate(strips)]]
    ats = [cell[0].at if cell else strips[0].first for cell in strips[0].cells]
    grid = _grid(slots, captions, ats, fits, numbers.decimal_mark(texts, document_mark), strips[-1].last)
    return replace(grid, first=strips[0].first)


def _grid_of_run(run: list[Token], lines: Sequence[Line], mark: str | None) -> Grid:
    """Values whose rows cannot be found make a grid of one column."""
    decimal = mark or numbers.COMMA
    if rows := fold(run, [lines[token.at].page for token in run], decimal):
        if len(rows[0]) == 1:
            ways = [_as_they_are(rows)]
        else:
            ways = [*filter(None, [with_further_shafts(rows, decimal)]), align(rows, decimal)]
        return _with_rivals(list(map(_layout_of_single_cells, ways)), mark, rows[-1][-1].at)
    by_columns = unlabelled_columns(run, decimal)
    rows = by_columns or [[token] for token in run]
    grid = _grid(list(range(len(rows[0]))), [], [row[0].at for row in rows], _as_they_are(rows), mark, run[-1].at)
    return replace(grid, is_by_columns=bool(by_columns))


def _layout_of_single_cells(fits: list[Fit]) -> Layout:
    fits = [fit for fit in fits if any(fit.cells) or fit.strays]
    return Layout(list(range(len(fits[0].cells))), [], _first_lines(fits), fits)


def _as_they_are(rows: list[list[Token]]) -> list[Fit]:
    return [Fit([*row], [], 0) for row in rows]


def _first_lines(fits: list[Fit]) -> list[int]:
    """Of each row, the first line with a value that it does not share with the row above."""
    printed = ({token for token in [*fit.cells, *fit.strays] if token} for fit in fits)
    return [min(token.at for token in tokens - above or tokens) for above, tokens in pairwise(chain([set()], printed))]


def _grid_of_block(block: list[Scanned], lines: Sequence[Line], floor: int, mark: str | None) -> Grid:
    form = Counter(row.line.layout for row in block).most_common(1)[0][0]
    limits.enforce(max(len(row.tokens) for row in block), 10 * limits.COLUMNS, f"values in line {block[0].line.number}")
    layouts = _layouts_of(block, form, lines, floor, mark or numbers.COMMA)
    return _with_rivals(layouts, mark, block[-1].at, is_drawn=form == "boxes")


def _layouts_of(block: list[Scanned], form: str, lines: Sequence[Line], floor: int, decimal: str) -> list[Layout]:
    first = block[0].at
    begins_in_cells = form == "words" and all(row.line.layout == "cells" for row in block[:_FEWEST_DELIMITED])
    if form == "cells" or begins_in_cells or (form == "tabs" and _tabs_mark_columns(block)):
        return layouts_by_cells(block, _cell_captions(lines, first, floor), decimal)
    if placed := _place_by_position(block, form):
        columns, cells = placed
        slotted = [slots_from_positions(row, found, columns) for row, found in zip(block, cells, strict=True)]
        slots, fits = split_slots(block, slotted, decimal)
        captions = positions.captions_above(lines, first, floor, columns)
        return [Layout(slots, captions, [row.at for row in block], refit(fits, fused_rows(cells, columns), decimal))]
    return [layout_by_order(block, decimal)]


def _with_rivals(layouts: list[Layout], mark: str | None, last: int, *, is_drawn: bool = False) -> Grid:
    """The grid of the likeliest layout. Whether figures such as "19-21" are ranges is left to the checker too."""
    layouts = [*layouts, *filter(None, [with_ranges_parted(layouts[0])])]
    grid, *rivals = (replace(_grid(*layout, mark, last), is_drawn=is_drawn) for layout in layouts)
    return replace(grid, rivals=[replace(rival, first=grid.first) for rival in rivals])


def _tabs_mark_columns(block: list[Scanned]) -> bool:
    """Some extractors write a tab for every wide gap. Then rows differ in length and yet no cell is ever empty."""
    counts = Counter(len(row.line.pieces) for row in block)
    has_empty_cell = sum(bool(p := row.line.pieces) and p[-1].right > len(p) for row in block)
    regular, by_words = (c.most_common(1)[0][1] for c in (counts, Counter(len(row.tokens) for row in block)))
    return has_empty_cell > len(block) / 10 or regular >= max(0.8 * len(block), by_words - 1)


def _place_by_position(
    block: list[Scanned], layout: str
) -> tuple[list[positions.Extent], list[list[positions.Phrase]]] | None:
    if layout == "tabs" or (
        layout == "words" and sum(row.line.text.count("  ") >= 2 for row in block) < len(block) / 2
    ):
        return None
    cells = [positions.phrases(positions.words_of(row.line)) for row in block]
    columns = positions.find_columns(cells)
    if layout == "words":  # runs of spaces are only trusted where they line up
        borders = positions.borders_of(columns)
        slots = [[positions.slot_of(p[0]._replace(right=p[-1].right), borders) for p in row] for row in cells]
        usual = Counter(tuple(row) for row in slots).most_common(2)
        crowded = any(len(set(row)) < len(row) for row in slots)
        if crowded or len(columns) != max(map(len, cells)) or sum(n for _, n in usual) < 0.7 * len(block):
            return None
    return (columns, cells) if len(columns) >= 3 else None


def _cell_captions(lines: Sequence[Line], first: int, floor: int) -> list[list[Caption]]:
    rows: list[list[Caption]] = []
    for at in range(first - 1, max(floor, first - 1 - MOST_HEADER_ROWS), -1):
        line = lines[at]
        if line.layout not in ("cells", "tabs") or line.page != lines[first].page:
            break
        rows.insert(0, [Caption(piece.text, int(piece.left), int(piece.right)) for piece in line.pieces])
    subheading = len(rows) > 1 and len(rows[-1]) == 1 and len(rows[-2]) > 2 and rows[-1][0].first == 0
    return rows[:-1] if subheading and re.search(r"\w{2} .*[0-9]|\w{4} \w{4}", rows[-1][0].text) else rows


def _grid(
    slots: list[int], captions: list[list[Caption]], ats: list[int], fits: list[Fit], mark: str | None, last: int
) -> Grid:
    printed = list(zip(*(fit.cells for fit in fits), strict=True))
    slots = [slot for slot, column in zip(slots, printed, strict=True) if any(column)]
    columns = [read_column(column, mark) for column in printed if any(column)]
    cells = zip(*with_values_of_threads(columns), strict=True) if columns else [() for _ in fits]
    rows = [Row(at, list(row), fit.strays) for at, row, fit in zip(ats, cells, fits, strict=True)]
    return with_coded_size(Grid(slots, captions, rows, ats[0], last))
