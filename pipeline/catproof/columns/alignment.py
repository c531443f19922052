"""Labels to columns where only their order is known.

An alignment has a fault for each column without a fitting label, and for each label that it passes over inside the
header. What stands before and after the header costs nothing. A column is settled if all alignments with the fewest
faults agree on it.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import Meaning, Meanings

Offer = Callable[[Label, int], Meanings | None]
"""What a label would make of a column: None if it cannot stand there, and nothing if it only holds the place."""

_PLACEHOLDERS = frozenset({Meaning.DIMENSION, Meaning.OTHER, Meaning.RELEASE})
_IDLE = frozenset({Meaning.OTHER})
_FAULT = 1000  # more than there are columns, so that words we do not understand only ever break a tie


class Placed(NamedTuple):
    at: int  # in the sequence of labels
    label: Label
    meanings: Meanings
    tier: range = range(0)  # the stretch of labels that it was aligned with


Options = dict[int, list[Placed | None]]
"""Per column, what stands over it in any of the best alignments. None is for no label."""


class Alignment(NamedTuple):
    settled: dict[int, Placed]
    unsettled: set[int]  # columns over which the alignments put different labels
    merits: tuple[int, int]  # of the longest tier and of all: the higher, the fewer faults


def labels_placed(merit: int) -> int:
    """Less those that were passed over."""
    return merit // _FAULT


def align(labels: Sequence[Label], columns: Sequence[int], offer: Offer) -> Alignment:
    """A header in several tiers comes as one tier after the other.

    So the labels that the best alignments leave over are aligned in their turn, around the columns that are settled,
    until nothing more settles. One that was passed over inside a tier belongs to no other.
    """
    settled: dict[int, Placed] = {}
    unsettled: set[int] = set()
    merits: list[int] = []
    while True:
        before, waiting, start = len(settled), list(range(len(labels))), None
        tiers: list[Options] = []
        while waiting and len(settled) < len(columns):
            rows = [list(row) for _, row in groupby(waiting, key=lambda i: labels[i].tier)]
            offered = _around(settled, tiers, offer)
            merit, options = max(
                (_best_alignments(labels, row, columns, offered) for row in rows[::-1]), key=itemgetter(0)
            )
            if len(rows) == 1 and not settled and not any(any(found) and _agreed(found) for found in options.values()):
                # Tiers of equal length share no column. The one with d goes first.
                tail = waiting[
                    max((n for n, i in enumerate(waiting) if Meaning.BORE in claim_of(labels[i]).says), default=0) :
                ]
                merit, options = _best_alignments(labels, tail, columns, offered)
            tiers.append(options)
            merits += [] if before else [merit]
            used = {placed.at for found in options.values() for placed in found if placed}
            for column, found in options.items():
                if column not in settled and any(found):
                    if agreed := _agreed(found):
                        settled[column] = agreed._replace(tier=range(min(used), max(used) + 1))
                    else:
                        unsettled.add(column)
            if not used:
                break
            start = min(used) if start is None else start
            # What stands before the header, such as the letters of a drawing, names no length.
            waiting = [
                i
                for i in waiting
                if not min(used) <= i <= max(used) and (i > start or claim_of(labels[i]).says - _PLACEHOLDERS)
            ]
        if len(settled) == before:
            return Alignment(settled, unsettled - settled.keys(), (max(merits, default=0), sum(merits)))


def _around(settled: dict[int, Placed], tiers: list[Options], offer: Offer) -> Offer:
    """A label must agree with the settled columns, and a later tier may only narrow what the earlier ones left open."""
    anchors = dict(settled)
    symbols = {placed.label.symbols for placed in anchors.values() if placed.label.symbols}
    places: dict[Meaning, set[int]] = {}
    bound: dict[int, Meanings] = {}
    firm: Options = {column: [placed] for column, placed in anchors.items()}
    for options in [*reversed(tiers), firm] if tiers else ():
        found: dict[Meaning, set[int]] = {}
        for column, labels in options.items():
            if all(placed and placed.meanings for placed in labels):
                bound[column] = frozenset[Meaning]().union(*(placed.meanings for placed in labels if placed))
            for placed in (placed for placed in labels if placed and len(placed.meanings) == 1):
                found.setdefault(next(iter(placed.meanings)), set()).add(column)
        places |= found
    series = len(places.get(Meaning.TORQUE, ()) & anchors.keys()) if Meaning.TORQUE in places else 1

    def is_free_for(meaning: Meaning, column: int) -> bool:
        taken = places.get(meaning, set())
        return meaning in _PLACEHOLDERS or column in taken or len(taken) < max(series, 1)

    def offered(label: Label, column: int) -> Meanings | None:
        meanings = offer(label, column)
        if meanings is None:
            return None
        if anchor := anchors.get(column):
            return anchor.meanings if label == anchor.label else meanings & anchor.meanings - _PLACEHOLDERS or None
        if not tiers:
            return meanings
        if Meaning.DIMENSION in meanings and (label.symbols in symbols or column in bound):
            return None
        return frozenset(m for m in meanings & bound.get(column, meanings) if is_free_for(m, column)) or None

    return offered


def _best_alignments(
    labels: Sequence[Label], indexes: list[int], columns: Sequence[int], offer: Offer
) -> tuple[int, Options]:
    """Their merit, and what they put over each column."""
    offers = [[offer(labels[index], column) for column in columns] for index in indexes]
    gains = [[0 if meanings is None else _FAULT if meanings - _IDLE else 1 for meanings in row] for row in offers]
    costs = [_FAULT if claim_of(labels[index]).all - _IDLE and not labels[index].is_spare else 0 for index in indexes]
    ahead = _merits(gains, costs, len(columns))
    behind = [row[::-1] for row in _merits([row[::-1] for row in gains[::-1]], costs[::-1], len(columns))[::-1]]
    best = max(row[-1] for row in ahead)
    options: Options = {column: [] for column in columns}
    for j, column in enumerate(columns):
        for i, index in enumerate(indexes):
            meanings = offers[i][j]
            if ahead[i][j] + gains[i][j] + behind[i + 1][j + 1] == best:
                options[column].append(None if meanings is None else Placed(index, labels[index], meanings))
        if any(ahead[i][j] + behind[i][j + 1] == best for i in range(len(indexes) + 1)):
            options[column].append(None)
    return best, options


def _merits(gains: list[list[int]], costs: list[int], width: int) -> list[list[int]]:
    """For the first i labels and the first j columns, the best that can be had with a header that is not yet over."""
    table = [[0] * (width + 1)]
    for row, cost in zip(gains, costs, strict=True):
        above, line = table[-1], [0]
        for j, gain in enumerate(row):
            line.append(max(line[j], above[j + 1] - cost, above[j] + gain))
        table.append(line)
    return table


def _agreed(options: list[Placed | None]) -> Placed | None:
    """The label nearest the body speaks for those that agree with it, and of these one with a symbol."""
    found = [placed for placed in options if placed]
    if len(found) < len(options):
        return None
    narrowest = min(found, key=lambda placed: len(placed.meanings)).meanings
    if not all(placed.meanings >= narrowest and bool(placed.meanings) == bool(narrowest) for placed in found):
        return None
    if Meaning.DIMENSION in narrowest and len({placed.label.symbols for placed in found} - {()}) > 1:
        return None
    chosen = max(found, key=lambda placed: (placed.meanings == narrowest, bool(placed.label.symbols), placed.at))
    return chosen._replace(meanings=frozenset[Meaning]().union(*(placed.meanings for placed in found)))
