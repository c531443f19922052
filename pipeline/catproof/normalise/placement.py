"""The ways in which a header may lie over a table's columns. Each is a guess; `roles` keeps the best."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from catproof.model.grid import Caption, Grid, Row
from catproof.normalise.labels import DIMENSION, Label, evidence, read_label
from catproof.normalise.sequence import label_sequence

Gain = Callable[[Label, int], tuple[float, str | None]]
"""How much better a column is explained with a label than without, and the role it then takes."""


def as_printed(grid: Grid, lines_above: Sequence[str]) -> list[Label]:
    """The plainest reading: what stands over each column, or without positions the last labels, one to a column."""
    if grid.captions:
        return stacked(grid, grid.captions)
    return ([Label()] * len(grid.slots) + label_sequence(lines_above)[0])[-len(grid.slots) :]


def is_complete(grid: Grid) -> bool:
    """A single header row with one cell over each column cannot have shifted."""
    rows = [row for row in grid.captions if len(row) > 1]
    return len(rows) == 1 and [caption.first for caption in rows[0]] == list(dict.fromkeys(grid.slots))


def one_below_the_other(grid: Grid, lines_above: Sequence[str]) -> Grid:
    """Where the halves of a long table stand side by side under the same header, the table that they are."""
    kinds = [next((token.kind for token in grid.column(j) if token), "") for j in range(len(grid.slots))]
    for width in (len(kinds) // n for n in (2, 3) if len(kinds) % n == 0 and len(kinds) >= 3 * n):
        if kinds[width:] != kinds[:-width]:
            continue
        labels = [label._replace(context=frozenset()) for label in as_printed(grid, lines_above)]
        if labels[width:] == labels[:-width] and all(label.text for label in labels):
            rows = [
                Row(row.at, cells, row.strays if start == 0 else [])
                for start in range(0, len(labels), width)
                for row in grid.rows
                if any(cells := row.cells[start : start + width])
            ]
            return replace(grid, slots=grid.slots[:width], rows=rows)
    return grid


def stacked(grid: Grid, captions: Sequence[Sequence[Caption]]) -> list[Label]:
    """Each column takes the captions that stand over its slot. A caption with gaps to its right also spans those."""
    labels: list[Label] = []
    captions = [row for row in captions if not _is_title(row, grid.slots[0])]
    for slot in dict.fromkeys(grid.slots):
        own: list[Label] = []
        spanning: list[Label] = []
        for row in captions:
            left = [caption for caption in row if caption.first <= slot]
            over = [caption for caption in left if slot < caption.last]
            for caption in over:
                wide = sum(caption.first <= other < caption.last for other in set(grid.slots)) > 1
                (spanning if wide else own).append(read_label(caption.text))
            if left and not over and row is not captions[-1]:
                spanning.append(read_label(left[-1].text))
        labels += _shared_out(_merged(own, spanning), grid.slots.count(slot))
    return labels


def _is_title(row: Sequence[Caption], first_slot: int) -> bool:
    """A sentence alone in the first cell of its row, as spreadsheets have them, says nothing about any one column."""
    return len(row) == 1 and row[0].last <= first_slot + 1 and len(row[0].text.split()) > 3


def _merged(own: list[Label], spanning: list[Label]) -> Label:
    """The lowest symbol and unit count. "1" under "Distance W" is W1, and "max" under "M" is Mmax."""
    symbols = next((label.symbols for label in reversed(own) if label.symbols and label.symbols != ("N",)), ())
    symbols = symbols or next((label.symbols for label in own if label.symbols), ())
    text = " ".join(label.text for label in own)
    joined = read_label(" ".join(label.text for label in own[-3:]))
    if len(joined.symbols) == 1 and all(len(label.symbols) <= 1 for label in own):
        symbols = joined.symbols
    index = re.match(r"([0-9])(?![0-9.,/])", own[-1].text) if own else None
    parent = symbols or next((label.symbols for label in reversed(spanning) if label.symbols), ())
    if index and len(parent) == 1 and parent[0].isalpha():
        symbols = (parent[0] + index[1],)
    units = next((label.units for label in reversed(own) if label.units), joined.units)
    context = frozenset().union(*(label.concepts for label in spanning))
    concepts = read_label(text).concepts.union(*(label.concepts for label in own))
    label = Label(text, symbols, concepts, units, context)
    inherited = next((above.units for above in reversed(spanning) if above.units), ())
    if (
        not units
        and "count" not in concepts
        and any(label._replace(units=inherited).unit(role) for role in evidence(label))
    ):
        return label._replace(units=inherited)
    return label


def _shared_out(label: Label, columns: int) -> list[Label]:
    if columns > 1 and len(label.symbols) == columns:
        return [label._replace(symbols=(symbol,)) for symbol in label.symbols]
    return [label] * columns


def closed_up(grid: Grid) -> Iterator[list[Label]]:
    """The header with the empty cells of some rows taken out: extractors add them where a cell above is tall."""
    rows = grid.captions[-3:]
    for choice in product((False, True), repeat=len(rows)):
        changed = [_without_gaps(row, grid.slots) if close else row for row, close in zip(rows, choice, strict=True)]
        if any(choice) and all(new != old for new, old, close in zip(changed, rows, choice, strict=True) if close):
            yield stacked(grid, changed)


def _without_gaps(row: Sequence[Caption], slots: list[int]) -> list[Caption]:
    free = [slot for slot in dict.fromkeys(slots) if slot >= row[0].first] if row else []
    return [Caption(caption.text, slot, slot + 1) for caption, slot in zip(row, free, strict=False)]


def in_order(labels: Sequence[Label], width: int, gain: Gain) -> list[Label]:
    """Match labels to columns in their order, passing over labels that fit none and columns that have none."""
    labels = labels[-(4 * width + 20) :]
    best = [[(0.0, "")] * (width + 1) for _ in range(len(labels) + 1)]
    for i, j in product(range(1, len(labels) + 1), range(1, width + 1)):
        worth, role = gain(labels[i - 1], j - 1)
        # Once matching has begun, passing over a label has a price: the header is the run of them nearest the body.
        price = 1.0 if labels[i - 1].symbols not in ((), ("|",)) else 0.3
        moves = [(max(best[i - 1][j][0] - price, 0), "label"), (best[i][j - 1][0], "column")]
        if role and worth > 0:
            moves.append((best[i - 1][j - 1][0] + worth, "match"))
        best[i][j] = max(moves, key=lambda move: move[0])
    matched: dict[int, int] = {}
    i, j = len(labels), width
    while i and j:
        move = best[i][j][1]
        if move == "match":
            matched[j - 1] = i - 1
        i, j = i - (move != "column"), j - (move != "label")
    for column in _unsure_dimensions(labels, matched, width, gain):
        del matched[column]
    return [labels[matched[j]] if j in matched else Label() for j in range(width)]


def _unsure_dimensions(labels: Sequence[Label], matched: dict[int, int], width: int, gain: Gain) -> list[int]:
    """No law tells one length from another, so their symbols count only where they are as many as their columns."""
    firm = sorted(j for j, i in matched.items() if gain(labels[i], j)[1] != DIMENSION)
    unsure = []
    for left, right in zip([-1, *firm], [*firm, width], strict=True):
        named = [j for j in range(left + 1, right) if j in matched]
        if named:
            probe = labels[matched[named[0]]]
            bare = [j for j in range(left + 1, right) if j not in matched and gain(probe, j)[1] == DIMENSION]
            between = labels[matched.get(left, matched[named[0]] - 1) + 1 : matched.get(right, matched[named[-1]] + 1)]
            offered = [label for label in between if label.symbols and gain(label, named[0])[1] == DIMENSION]
            if bare or sum(label.symbols != ("|",) for label in offered) > len(named):
                unsure += named
    return unsure


def line_by_line(lines: Sequence[str], width: int, gain: Gain) -> list[Label]:
    """For headers scattered so that each line is in order, but the lines are not: the fullest line chooses first."""
    placed = [Label()] * width
    sequences = sorted(
        (label_sequence([line])[0] for line in lines), key=lambda own: -sum(bool(o.symbols) for o in own)
    )

    def unplaced(label: Label, column: int, dimensions: bool) -> tuple[float, str | None]:
        worth, role = gain(label, column)
        if placed[column].text:
            return (worth, role) if placed[column] == label else (0.0, None)
        return (worth, role) if role != "extra" and (role == DIMENSION) == dimensions else (0.0, None)

    for dimensions, labels in product((False, True), sequences[:6]):  # lengths fit anywhere, so they come last
        found = in_order(labels, width, partial(unplaced, dimensions=dimensions))
        placed[:] = [old if old.text else new for old, new in zip(placed, found, strict=True)]
    return placed
