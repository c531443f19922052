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
    """How many labels an alignment with this merit has placed, less one for each that it has passed over."""
    return merit // _FAULT


def align(labels: Sequence[Label], columns: Sequence[int], offer: Offer) -> Alignment:
    """A header in several tiers comes as one tier after the other.

    So the labels that the best alignments leave over are aligned in their turn, around the columns that are settled.
    That is done again until nothing more settles. A label that was passed over inside a tier belongs to no other.
    """
    aligner = _Aligner(labels, columns, offer)
    merits = aligner.align_all_tiers()
    known = 0
    while len(aligner.settled) > known:
        known = len(aligner.settled)
        aligner.align_all_tiers()
    return Alignment(aligner.settled, aligner.unsettled - aligner.settled.keys(), (max(merits, default=0), sum(merits)))


class _Aligner:
    def __init__(self, labels: Sequence[Label], columns: Sequence[int], offer: Offer) -> None:
        self._labels, self._columns, self._offer = labels, columns, offer
        self.settled: dict[int, Placed] = {}
        self.unsettled: set[int] = set()

    def align_all_tiers(self) -> list[int]:
        """The best tier first. Returns the merit of each."""
        waiting, start = list(range(len(self._labels))), None
        tiers: list[Options] = []
        merits = []
        while waiting and len(self.settled) < len(self._columns):
            merit, options = self._best_tier(waiting, _Around(self.settled, tiers, self._offer).offer)
            tiers.append(options)
            merits.append(merit)
            used = [placed.at for found in options.values() for placed in found if placed]
            if not used:
                break
            tier = range(min(used), max(used) + 1)
            self._settle(options, tier)
            start = tier.start if start is None else start
            # What stands before the header, such as the letters of a drawing, names no length.
            waiting = [i for i in waiting if i not in tier and (i > start or self._says(i) - _PLACEHOLDERS)]
        return merits

    def _says(self, index: int) -> Meanings:
        return claim_of(self._labels[index]).says

    def _best_tier(self, waiting: list[int], offer: Offer) -> tuple[int, Options]:
        """Tiers of equal length share no column, and so settle none. Then the one with d goes first."""
        labels, columns = self._labels, self._columns
        rows = [list(row) for _, row in groupby(waiting, key=lambda i: labels[i].tier)]
        merit, options = max((_best_alignments(labels, row, columns, offer) for row in rows[::-1]), key=itemgetter(0))
        if len(rows) > 1 or self.settled or any(any(found) and _agreed(found) for found in options.values()):
            return merit, options
        last_bore = max((n for n, i in enumerate(waiting) if Meaning.BORE in self._says(i)), default=0)
        return _best_alignments(labels, waiting[last_bore:], columns, offer)

    def _settle(self, options: Options, tier: range) -> None:
        for column, found in options.items():
            if column in self.settled or not any(found):
                continue
            if agreed := _agreed(found):
                self.settled[column] = agreed._replace(tier=tier)
            else:
                self.unsettled.add(column)


class _Around:
    """A label must agree with the settled columns, and a later tier may only narrow what the earlier ones left open."""

    def __init__(self, settled: dict[int, Placed], tiers: list[Options], offer: Offer) -> None:
        self._settled, self._offer, self._is_first_tier = dict(settled), offer, not tiers
        self._symbols = {placed.label.symbols for placed in settled.values() if placed.label.symbols}
        self._places: dict[Meaning, set[int]] = {}  # per field, the columns that it may have been given to
        self._bound: dict[int, Meanings] = {}  # per column, all that it may still be
        firm: Options = {column: [placed] for column, placed in settled.items()}
        for options in [*reversed(tiers), firm] if tiers else ():
            self._note(options)
        self._series = max(len(self._places.get(Meaning.TORQUE, set()) & settled.keys()), 1)

    def _note(self, options: Options) -> None:
        places: dict[Meaning, set[int]] = {}
        for column, found in options.items():
            meanings = [placed.meanings if placed else frozenset() for placed in found]
            if all(meanings):
                self._bound[column] = frozenset[Meaning]().union(*meanings)
            for (meaning,) in (one for one in meanings if len(one) == 1):
                places.setdefault(meaning, set()).add(column)
        self._places |= places

    def offer(self, label: Label, column: int) -> Meanings | None:
        meanings = self._offer(label, column)
        if meanings is None:
            return None
        if placed := self._settled.get(column):
            return placed.meanings if label == placed.label else meanings & placed.meanings - _PLACEHOLDERS or None
        if self._is_first_tier:
            return meanings
        if Meaning.DIMENSION in meanings and (label.symbols in self._symbols or column in self._bound):
            return None
        return frozenset(m for m in meanings & self._bound.get(column, meanings) if self._is_free(m, column)) or None

    def _is_free(self, meaning: Meaning, column: int) -> bool:
        """Each series side by side has a field once."""
        taken = self._places.get(meaning, set())
        return meaning in _PLACEHOLDERS or column in taken or len(taken) < self._series


def _best_alignments(
    labels: Sequence[Label], indexes: list[int], columns: Sequence[int], offer: Offer
) -> tuple[int, Options]:
    """Their merit, and what they put over each column."""
    offers = [[offer(labels[index], column) for column in columns] for index in indexes]
    gains = [list(map(_gain, row)) for row in offers]
    costs = [_cost_of_passing_over(labels[index]) for index in indexes]
    ahead = _merits(gains, costs, len(columns))
    behind = _reversed(_merits(_reversed(gains), costs[::-1], len(columns)))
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


def _gain(meanings: Meanings | None) -> int:
    if meanings is None:
        return 0
    return _FAULT if meanings - _IDLE else 1


def _cost_of_passing_over(label: Label) -> int:
    return _FAULT if claim_of(label).all - _IDLE and not label.is_spare else 0


def _reversed(table: list[list[int]]) -> list[list[int]]:
    return [row[::-1] for row in table[::-1]]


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
