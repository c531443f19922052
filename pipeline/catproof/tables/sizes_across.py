"""Tables that come one quantity after the other: with their sizes across the top, or dumped column by column."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import fmean
from typing import NamedTuple

from catproof.model.grid import Kind, Token
from catproof.tables import numbers
from catproof.tables.blocks import Scanned
from catproof.tables.shapes import difference, shapes_of
from catproof.tables.single_cells import single_cell
from catproof.tables.slots import slots_from_cells
from catproof.tables.spaced_numbers import continues, join_padded_groups

_FEWEST = 3  # quantities, and sizes
_MOST_LABEL_LINES = 4
_ALIKE = 0.45  # as a logarithm: the usual step of a quantity from one size to the next is less
_UNLIKE = 0.6  # and that from one quantity to the next is more
_GAP = Token("", Kind.DASH, 0, 0)
Cell = list[Token]


class Strip(NamedTuple):
    """One quantity: its label, and its cell for each size."""

    label: str
    cells: list[Cell]
    first: int
    last: int


def find_strips(lines: Sequence[Scanned]) -> list[list[Strip]]:
    """The strips of each such table."""
    across = [strip for line in lines if len(line.tokens) > _FEWEST and (strip := _strip_across(line))]
    groups = [*_adjoining(across), *_adjoining(list(_strips_down(lines)))]
    return [group for group in groups if _runs_across(group)]


def _is_value(token: Token) -> bool:
    return token.kind in (Kind.NUMBER, Kind.THREAD, Kind.DASH) or (token.kind == Kind.JUNK and token.text[0].isdigit())


def _strip_across(line: Scanned) -> Strip | None:
    """A line that begins with a label and goes on with values."""
    text = line.line.text
    if not re.match(r"\s*[^\W\d_]|\s*[Øø⌀]\s?[^\W\d]", text):
        return None
    has_cells = line.line.layout in ("cells", "tabs") and len(line.line.pieces) > _FEWEST
    cells = _values_in_cells(line) if has_cells else _values_at_end(line)
    if sum(map(bool, cells)) < _FEWEST or not cells[0]:
        return None
    return Strip(" ".join(text[: cells[0][0].start].split()), cells, line.at, line.at)


def _values_in_cells(line: Scanned) -> list[Cell]:
    """From the first value after the label on. A cell that spans several sizes is repeated for each."""
    slotted = slots_from_cells(line)
    values = [slot for slot, cell in slotted.items() if slot > min(slotted) and (_is_value(cell[0]) or _is_code(cell))]
    if not values:
        return []
    starts = {j: int(piece.left) for piece in line.line.pieces for j in range(int(piece.left), int(piece.right))}
    return [_whole(slotted.get(starts.get(j, -1), []), line.line.text) for j in range(min(values), max(starts) + 1)]


def _values_at_end(line: Scanned) -> list[Cell]:
    start = len(line.tokens)
    while start > 1 and (_is_value(line.tokens[start - 1]) or _is_code([line.tokens[start - 1]])):
        start -= 1
    return _cells_of(line.tokens[start:], line.line.text)


def _is_code(cell: Cell) -> bool:
    return cell[0].kind in (Kind.CODE, Kind.WORD) and len(re.findall("[0-9]", "".join(t.text for t in cell))) > 2


def _cells_of(tokens: list[Token], text: str) -> list[Cell]:
    """Where wide gaps part the cells, a single space is inside one."""
    has_gaps = bool(tokens) and text.count("  ", tokens[0].start) >= _FEWEST - 1
    cells: list[Cell] = []
    for token in join_padded_groups(tokens):
        if cells and (token.paired or (has_gaps and continues(cells[-1][-1], token))):
            cells[-1].append(token)
        else:
            cells.append([token])
    return [_whole(cell, text) for cell in cells]


def _whole(cell: Cell, text: str) -> Cell:
    """A number with spaces in it, or a part code, as one token."""
    if len(cell) < 2 or (_is_value(cell[0]) and cell[1].paired) or cell[1].kind == Kind.THREAD:
        return cell
    printed = text[cell[0].start : cell[-1].start + len(cell[-1].text)]
    is_number = numbers.magnitude(printed, numbers.COMMA) is not None
    return [
        cell[0].replaced(text=printed, kind=Kind.NUMBER if is_number else Kind.CODE if _is_code(cell) else Kind.JUNK)
    ]


def _strips_down(lines: Sequence[Scanned]) -> Iterator[Strip]:
    """A label of a few lines, then a value to a line."""
    label: list[Scanned] = []

    def holds_value(line: Scanned) -> bool:
        return bool(cell := single_cell(line)) and (_is_value(cell[0]) or _is_code(cell))

    for is_value, found in groupby(lines, key=holds_value):
        run = list(found)
        if is_value and label and len(run) >= _FEWEST:
            text = "\n".join(line.line.text.strip() for line in label)
            yield Strip(text, list(map(single_cell, run)), label[0].at, run[-1].at)
        label = [] if is_value else run[-_MOST_LABEL_LINES:]


def _adjoining(strips: list[Strip]) -> Iterator[list[Strip]]:
    """A label that comes again begins the next band of sizes."""
    group: list[Strip] = []
    for strip in strips:
        goes_on = group and len(strip.cells) == len(group[0].cells) and strip.first - group[-1].last <= 2
        if not goes_on or (f"\n{group[0].label}".endswith(f"\n{strip.label}") and len(group) >= _FEWEST):
            yield from [_with_title_apart(group)] if len(group) >= _FEWEST else []
            group = []
        group.append(strip)
    yield from [_with_title_apart(group)] if len(group) >= _FEWEST else []


def _with_title_apart(group: list[Strip]) -> list[Strip]:
    """The first label has no more lines than the longest of the others, and no name with a number in it."""
    own = group[0].label.split("\n")
    kept = own[-max(strip.label.count("\n") + 1 for strip in group[1:]) :]
    kept = kept[max((n + 1 for n, text in enumerate(kept[:-1]) if re.search(r" [A-Z]*[0-9]{2}", text)), default=0) :]
    first = group[0]._replace(label="\n".join(kept), first=group[0].first + len(own) - len(kept))
    return [strip._replace(label=" ".join(strip.label.split())) for strip in (first, *group[1:])]


def _runs_across(group: list[Strip]) -> bool:
    """In an ordinary table the values are alike down the page, and here along each strip."""
    if len({strip.label for strip in group}) <= 0.7 * len(group):
        return False
    shapes = [shapes_of([cell[-1] if cell else _GAP for cell in strip.cells], numbers.COMMA) for strip in group]
    along = fmean(difference(a, b) for strip in shapes for a, b in pairwise(strip))
    between = fmean(difference(a, b) for one, other in pairwise(shapes) for a, b in zip(one, other, strict=True))
    return along < _ALIKE and between > max(_UNLIKE, 2 * along)


def unlabelled_columns(run: list[Token], decimal: str) -> list[list[Token]] | None:
    """The rows of a run of values that holds whole columns, each after the other, with their header apart."""
    start = next((n for n, token in enumerate(run[:3]) if token.kind == Kind.NUMBER), 0)
    shapes = shapes_of(run[start:], decimal)
    steps = [difference(a, b) for a, b in pairwise(shapes)]
    height = _height_of_columns(steps)
    if not height:
        return None
    width = len(shapes) // height
    within_columns = [step for n, step in enumerate(steps[: width * height - 1], 1) if n % height]
    is_rising = all(a[1] and b[1] and a[1] <= b[1] for a, b in pairwise(shapes[:height]))
    if not is_rising or fmean(within_columns) > _ALIKE / 2 or max(within_columns) > 3 * _ALIKE:
        return None
    return [run[start + row : start + width * height : height] for row in range(height)]


def _height_of_columns(steps: list[float]) -> int | None:
    """The one that has the largest steps where a column ends. One value may be left over, such as a page number."""
    count = len(steps) + 1
    heights = [n for n in range(_FEWEST + 1, count // (_FEWEST + 1) + 1) if count % n <= 1]
    gains = {n: sum(step - _ALIKE for step in steps[n - 1 : count // n * n - 1 : n]) for n in heights}
    return max((n for n in heights if gains[n] > 0), key=gains.__getitem__, default=None)
