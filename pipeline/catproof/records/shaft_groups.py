"""Which shaft rows belong to which size, when the size is printed on the first, the middle or the last of them."""

import math
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

MOST_ROWS_PER_SIZE = 12

# What speaks against a group, the gravest first.
_PRINTED_TWICE = 3.0  # it has two values in a column that is printed once per size
_SHAFT_BEYOND_BORE = 2.0
_TORQUE_FALLS = 2.0
_SHAFT_FALLS = 1.0
_OTHER_LENGTH = 0.8  # than the group before
_OTHER_PLACE_OF_ANCHOR = 0.6
_BOTH_FALL = 0.5  # on top of the two
_SHAFT_LEAPS, _WIDEST_LEAP = 0.5, 0.5  # per logarithm of the step from one shaft to the next, and the most that counts


class ShaftRow(NamedTuple):
    is_anchor: bool  # the size is printed here
    limit: float | None  # the bore, which every shaft of the size stays below
    shaft: float | None
    torque: float | None
    filled: frozenset[int]  # the columns, printed once per size, that this row fills


class _Path(NamedTuple):
    """One way to cut the rows up to the end of a group."""

    cost: float
    group: range
    before: "_Path | None"


def group_rows(rows: Sequence[ShaftRow]) -> list[range]:
    """The cheapest way to cut the rows so that each group has one anchor.

    Within a size, shaft and torque rise; and a table mostly keeps its number of shafts and the place of the anchor.
    """
    anchors = [index for index, row in enumerate(rows) if row.is_anchor]
    paths = [_Path(0.0, range(0), None)]
    for number, anchor in enumerate(anchors):
        cheapest: dict[tuple[int, int], _Path] = {}
        for path, end in product(paths, _possible_ends(anchors, number, len(rows))):
            group = range(path.group.stop, end)
            cost = path.cost + _disorder(rows[group.start : end], rows[anchor])
            if number:
                cost += _OTHER_LENGTH * (len(group) != len(path.group))
                cost += _OTHER_PLACE_OF_ANCHOR * (anchor - group.start != anchors[number - 1] - path.group.start)
            if (group.start, end) not in cheapest or cost < cheapest[group.start, end].cost:
                cheapest[group.start, end] = _Path(cost, group, path)
        paths = list(cheapest.values())
    best, groups = min(paths, key=lambda path: path.cost), []
    while best.before:
        groups.append(best.group)
        best = best.before
    return groups[::-1]


def _possible_ends(anchors: list[int], number: int, height: int) -> Sequence[int]:
    if number + 1 == len(anchors):
        return [height]
    return range(anchors[number] + 1, min(anchors[number + 1], anchors[number] + MOST_ROWS_PER_SIZE) + 1)


def _disorder(group: Sequence[ShaftRow], anchor: ShaftRow) -> float:
    limit = anchor.limit or math.inf
    filled = [column for row in group for column in row.filled]
    cost = _PRINTED_TWICE * (len(filled) > len(set(filled)))
    cost += _SHAFT_BEYOND_BORE * sum(row.shaft is not None and row.shaft > limit for row in group)
    for upper, lower in pairwise(row for row in group if row.torque):
        is_weaker = (lower.torque or 0) < (upper.torque or 0)
        if upper.shaft and lower.shaft and max(upper.shaft, lower.shaft) <= limit:
            cost += (_SHAFT_FALLS + _BOTH_FALL * is_weaker) * (lower.shaft <= upper.shaft)
            cost += _SHAFT_LEAPS * min(abs(math.log(lower.shaft / upper.shaft)), _WIDEST_LEAP)
        cost += _TORQUE_FALLS * is_weaker
    return cost
