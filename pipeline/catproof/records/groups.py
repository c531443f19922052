"""Which shaft rows belong to which size, when the size is printed on the first, the middle or the last of them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

MOST_ROWS_PER_SIZE = 12


class ShaftRow(NamedTuple):
    is_anchor: bool  # the size is printed here
    limit: float | None  # the bore, which every shaft of the size stays below
    shaft: float | None
    torque: float | None
    filled: frozenset[int]  # the columns, printed once per size, that this row fills


def group_rows(rows: Sequence[ShaftRow]) -> list[range]:
    """The cheapest way to cut the rows so that each group has one anchor.

    Within a size, shaft and torque rise; and a table mostly keeps its number of shafts and the place of the anchor.
    """
    anchors = [index for index, row in enumerate(rows) if row.is_anchor]
    paths: dict[tuple[int, int], tuple[float, tuple[int, int] | None]] = {(0, 0): (0.0, None)}
    steps = []
    for number, anchor in enumerate(anchors):
        following = anchors[number + 1] if number + 1 < len(anchors) else None
        ends = range(anchor + 1, min(following, anchor + MOST_ROWS_PER_SIZE) + 1) if following else [len(rows)]
        reached: dict[tuple[int, int], tuple[float, tuple[int, int] | None]] = {}
        for (before, start), (cost, _) in paths.items():
            for end in ends:
                total = cost + _disorder(rows[start:end], rows[anchor])
                if number:
                    total += 0.8 * (end - start != start - before)
                    total += 0.6 * (anchor - start != anchors[number - 1] - before)
                if total < reached.get((start, end), (math.inf, None))[0]:
                    reached[start, end] = (total, (before, start))
        steps.append(paths := reached)
    groups: list[range] = []
    state = min(paths, key=lambda key: paths[key][0])
    for step in reversed(steps):
        groups.append(range(*state))
        state = step[state][1] or (0, 0)
    return groups[::-1]


def _disorder(group: Sequence[ShaftRow], anchor: ShaftRow) -> float:
    limit = anchor.limit or math.inf
    cost = 3.0 * (sum(len(row.filled) for row in group) > len(frozenset().union(*(row.filled for row in group))))
    cost += 2.0 * sum(row.shaft is not None and row.shaft > limit for row in group)
    rated = [row for row in group if row.torque]
    for upper, lower in pairwise(rated):
        weaker = (lower.torque or 0) < (upper.torque or 0)
        if upper.shaft and lower.shaft and max(upper.shaft, lower.shaft) <= limit:
            cost += (1.0 + 0.5 * weaker) * (lower.shaft <= upper.shaft)
            cost += 0.5 * min(abs(math.log(lower.shaft / upper.shaft)), 0.5)
        cost += 2.0 * weaker
    return cost
