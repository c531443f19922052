"""A grid's columns as kinds and as samples of their values."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from catproof.model import grid as kinds
from catproof.model.grid import Grid, Token
from catproof.normalise import cell_units

_SAMPLE = 24
_NUT = re.compile(r"K ?M ?[0-9]+")
_NUMBER_LED_CODE = re.compile(r"[0-9][\w.-]{6,}")
_BRACKETED = re.compile(r"[({][0-9.,]+[)}]")  # the value before it, in another unit
Logs = NDArray[np.float64]


@lru_cache(maxsize=1024)
def thread_diameter(text: str) -> float | None:
    found = re.match(r"(?:[Mm]-?)?\s*([0-9]+(?:[.,][0-9]+)?)", text)
    return (float(found[1].replace(",", ".")) or None) if found else None


def _kind(column: Sequence[Token | None]) -> str:
    counts = Counter(token.kind for token in column if token and token.kind != kinds.DASH)
    if counts[kinds.JUNK] == len(column) > 2 and all(t and _NUMBER_LED_CODE.fullmatch(t.text) for t in column):
        return kinds.CODE
    counts[kinds.JUNK] = min(counts[kinds.JUNK], 0)
    return max(counts, key=lambda kind: counts[kind]) if counts.total() else kinds.JUNK


def _without_spikes(logs: Logs) -> Logs:
    """A damaged value must not sway what its column is taken for."""
    if len(logs) < 5:
        return logs
    padded = np.r_[logs[2], logs, logs[-3]]
    middle = np.sort([padded[:-2], logs, padded[2:]], axis=0)[1]
    return np.where(np.abs(logs - middle) > 1.0, middle, logs)


class Columns:
    """Kinds and a sample of the values, as logarithms, with gaps filled from the rows next to them."""

    def __init__(self, grid: Grid) -> None:
        cells = [grid.column(j) for j in range(len(grid.slots))]
        self.tokens = [[token for token in column if token] for column in cells]
        self.captioned = bool(grid.captions)
        self.slots = grid.slots if grid.captions else list(range(len(grid.slots)))
        self.units = [cell_units.usual(column) for column in self.tokens]
        self.kinds = [_kind(column) for column in self.tokens]
        self.paired = [sum(token.paired for token in column) > len(column) / 2 for column in self.tokens]
        picked = sorted({round(n * (len(grid.rows) - 1) / (_SAMPLE - 1)) for n in range(_SAMPLE)})
        self._printed: dict[int, dict[int, float]] = {}
        self.logs: dict[int, Logs] = {}
        self.spans: dict[int, slice] = {}  # the part of the sample between a column's first and last value
        for j, kind in enumerate(self.kinds):
            values = [t and (thread_diameter(t.text) if t.kind == kinds.THREAD else t.value) for t in cells[j]]
            factors = cell_units.factors(cells[j])
            known = [(i, math.log(value * factors[i])) for i, value in enumerate(values) if value]
            if known and kind in (kinds.NUMBER, kinds.THREAD):
                self._printed[j] = dict(known)
                rows, logs = np.array(known).T
                logs = _without_spikes(logs)
                self.logs[j] = np.interp(picked, rows, logs)
                first = min(bisect_left(picked, rows[0]), len(picked) - 1)
                self.spans[j] = slice(first, max(bisect_right(picked, rows[-1]), first + 1))
        self.repeats = {j for j, own in enumerate(self.tokens) if all(_BRACKETED.fullmatch(t.text) for t in own)}
        self.numeric = [j for j in self.logs if self.kinds[j] == kinds.NUMBER]
        self.threads = [j for j in self.logs if self.kinds[j] == kinds.THREAD]
        self.nuts = [
            j
            for j, own in enumerate(self.tokens)
            if self.kinds[j] == kinds.CODE and sum(bool(_NUT.fullmatch(t.text)) for t in own) > len(own) / 2
        ]

    def set_aside(self, column: int, twin: int, unit: str) -> None:
        """The column only repeats its twin, which is in the given unit."""
        self.numeric = [j for j in self.numeric if j != column]
        self.repeats.add(column)
        self.units[twin] = unit

    def ratios(self, column: int, other: int) -> Logs:
        """From the rows that print both, if there are any: a size spanning several shafts cannot be filled in."""
        own, theirs = self._printed[column], self._printed[other]
        logs = [own[row] - theirs[row] for row in own if row in theirs]
        return np.exp(logs or self.logs[column] - self.logs[other])

    def values(self, column: int) -> list[float]:
        return [token.value for token in self.tokens[column] if token.value is not None]

    def size_pairs(self) -> Iterator[tuple[int, int]]:
        """Columns that stand to each other as d to D: a pair printed as "20 x 47" first, then from the left."""
        pairs = [(i, j) for j in self.numeric for i in self.numeric if i < j]
        for i, j in sorted(pairs, key=lambda pair: not (pair[1] == pair[0] + 1 and self.paired[pair[1]])):
            ratio = np.exp(self.logs[j] - self.logs[i])
            varies = len(ratio) < 3 or np.ptp(self.logs[i]) > 0
            if varies and np.mean((ratio > 1.02) & (ratio < 4.5)) >= 0.7:
                yield i, j
