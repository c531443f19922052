"""What rules and shading tell of a table: which words share a cell, and which cells span columns or rows."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from statistics import median

from catproof.model.document import Box, Piece, box_around
from catproof.read.lines import middle_of, rows_of
from catproof.tables.positions import Extent, Phrase, phrases

_TOLERANCE = 1.5  # points, within which two rules are one
_LONGEST_SPAN = 30  # rows
Point = tuple[float, float]


def ruled_cells(rules: Sequence[Box], area: Box) -> list[Box]:
    """The cells between the rules that reach into an area. pdfplumber's table finder joins and crosses the rules."""
    left, top, right, bottom = area
    near = [r for r in rules if r[0] <= right and r[2] >= left and r[1] <= bottom and r[3] >= top]
    if not any(left < rule[0] and rule[2] < right and rule[3] - rule[1] > rule[2] - rule[0] for rule in near):
        return []
    from pdfplumber import table

    x0, y0, x1, y1 = box_around([*near, area])  # many tables leave out their outer rules
    frame = [(x0, y0, x0, y1), (x1, y0, x1, y1), (x0, y0, x1, y0), (x0, y1, x1, y1)]
    edges = table.merge_edges([*map(_edge, {*near, *frame})], _TOLERANCE, _TOLERANCE, 2 * _TOLERANCE, 2 * _TOLERANCE)
    return cells_between(table.edges_to_intersections(edges, 2 * _TOLERANCE, 2 * _TOLERANCE))


def cells_between(crossings: Mapping[Point, Mapping[str, Sequence[object]]]) -> list[Box]:
    """From each crossing, the first rectangle that closes. pdfplumber finds the same, in quadratic time."""
    points = sorted(crossings)
    edges = {way: {point: set(map(id, crossings[point][way])) for point in points} for way in "vh"}
    lines: dict[tuple[str, float], list[Point]] = defaultdict(list)
    for point in points:
        lines["v", point[0]].append(point)
        lines["h", point[1]].append(point)

    def are_joined(way: str, one: Point, other: Point) -> bool:
        return other in crossings and not edges[way][one].isdisjoint(edges[way][other])

    def onward(way: str, start: Point) -> Iterator[Point]:
        line = lines[way, start[way == "h"]]
        return (point for point in line[bisect_right(line, start) :] if are_joined(way, start, point))

    def closed(start: Point) -> Iterator[Box]:
        for below in onward("v", start):
            for beside in onward("h", start):
                corner = beside[0], below[1]
                if are_joined("v", beside, corner) and are_joined("h", below, corner):
                    yield *start, *corner

    return [cell for point in points if (cell := next(closed(point), None))]


def _edge(rule: Box) -> dict[str, float | str]:
    left, top, right, bottom = rule
    orientation = "h" if right - left > bottom - top else "v"
    extent = {"x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top}
    return {**extent, "width": right - left, "height": bottom - top, "orientation": orientation, "object_type": "line"}


def in_their_cells(words: Sequence[Piece], cells: Sequence[Box], body_top: float) -> list[Piece]:
    """The words, each with the extent of its cell if it has that to itself, and repeated in every row that it spans."""
    inside = _by_cell(words, cells)
    lines = {cell: _lines_in(found) for cell, found in inside.items() if cell}
    crowded = _crowded_columns(lines, body_top)
    levels = _row_levels({cell: rows for cell, rows in lines.items() if middle_of(rows[0][0][0]) > body_top})
    placed = list(inside.get(None, []))
    downwards = sorted(words, key=middle_of)
    for cell, rows in lines.items():
        found, extent = inside[cell], (cell[0], cell[2])
        is_in_body = middle_of(found[0]) > body_top
        has_cell = extent not in crowded if is_in_body else all(len(row) == 1 and _heads(row[0], cell) for row in rows)
        if has_cell:
            found = [word._replace(cell=extent) for word in found]
        may_span = has_cell and is_in_body and len(rows) == 1
        placed += _in_each_row(found, cell, levels, downwards) if may_span else found
    return placed


def _lines_in(words: list[Piece]) -> list[list[Phrase]]:
    return [phrases(row) for row in rows_of(words)] if len(words) > 1 else [[words]]


def _crowded_columns(lines: dict[Box, list[list[Phrase]]], body_top: float) -> set[Extent]:
    """Those in whose body some cell holds phrases side by side, so that the rules do not show all columns."""
    in_body = {cell: rows for cell, rows in lines.items() if cell[3] > body_top}
    return {(cell[0], cell[2]) for cell, rows in in_body.items() if any(len(row) > 1 for row in rows)}


def _in_each_row(words: list[Piece], cell: Box, levels: list[float], downwards: Sequence[Piece]) -> list[Piece]:
    """A broken rule makes cells overlap, so a cell spans rows only if no other words stand in it."""
    spanned = levels[bisect_left(levels, cell[1]) : bisect_right(levels, cell[3])]
    if not 2 <= len(spanned) <= _LONGEST_SPAN or _count_in(cell, downwards) != len(words):
        return words
    shifts = [level - middle_of(words[0]) for level in spanned]
    return [word._replace(top=word.top + shift, bottom=word.bottom + shift) for shift in shifts for word in words]


def _count_in(cell: Box, downwards: Sequence[Piece]) -> int:
    first, last = (bisect_left(downwards, edge, key=middle_of) for edge in (cell[1], cell[3]))
    return sum(cell[0] <= (word.left + word.right) / 2 < cell[2] for word in downwards[first:last])


def _by_cell(words: Sequence[Piece], cells: Sequence[Box]) -> dict[Box | None, list[Piece]]:
    """The smallest cell around the middle of each word."""
    stacks: dict[tuple[float, float], list[Box]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell[2] - cell[0], cell[1])):
        stacks[cell[0], cell[2]].append(cell)
    tops = {extent: [cell[1] for cell in stack] for extent, stack in stacks.items()}
    inside: dict[Box | None, list[Piece]] = defaultdict(list)
    edges = sorted({edge for extent in stacks for edge in extent})
    across = [[], *([(stacks[e], tops[e]) for e in stacks if e[0] <= x < e[1]] for x in edges)]

    def around(x: float, y: float) -> Box | None:
        for stack, heights in across[bisect_right(edges, x)]:
            cell = stack[bisect_right(heights, y) - 1]
            if cell[1] <= y < cell[3]:
                return cell
        return None

    for word in words:
        inside[around((word.left + word.right) / 2, middle_of(word))].append(word)
    return inside


def _row_levels(lines: dict[Box, list[list[list[Piece]]]]) -> list[float]:
    """The heights of the body's rows: of all figures but those in a cell beside which another column has several."""
    figures = {
        cell: [row[0][0] for row in rows if row[0][0].text[0].isdigit() or len(rows) == 1]
        for cell, rows in lines.items()
    }
    columns: dict[tuple[float, float], list[float]] = defaultdict(list)
    for cell, words in figures.items():
        columns[cell[0], cell[2]] += map(middle_of, words)
    heights = [sorted(column) for column in columns.values()]

    @cache
    def spans(top: float, bottom: float) -> bool:
        return any(bisect_right(column, bottom) - bisect_left(column, top) > 1 for column in heights)

    plain = [word for cell, words in figures.items() if len(words) > 1 or not spans(cell[1], cell[3]) for word in words]
    return [median(map(middle_of, row)) for row in rows_of(plain)]


def _heads(phrase: Sequence[Piece], cell: Box) -> bool:
    """Whether a phrase is set in the middle of its cell, or at its beginning."""
    before, after = phrase[0].left - cell[0], cell[2] - phrase[-1].right
    height = phrase[0].bottom - phrase[0].top
    return min(before, after) > -height / 2 and (abs(before - after) < 2 * height or before < height)
