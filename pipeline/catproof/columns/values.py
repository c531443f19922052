"""A grid's columns as kinds and as samples of their values."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from catproof.columns import limits
from catproof.headers import units
from catproof.model.grid import Grid, Kind, Token
from catproof.proof.ratios import Figures, power_of
from catproof.tables.threads import thread_diameter

_SAMPLE = 48  # rows; more tell no more about what a column is
_RUN = 24  # rows next to each other, of which the checker gets `_RUNS` from a long table
_RUNS = 4
_NUT = re.compile(r"K ?M ?[0-9]+")
_NUMBER_LED_CODE = re.compile(r"[0-9][\w.-]{6,}")
_ARTICLE = re.compile(r"[0-9]{7,}")
_BRACKETED = re.compile(r"[({][0-9.,]+[)}]")  # the value before it, in another unit
Logs = NDArray[np.float64]


def middle(values: Logs) -> float:
    return float(np.sort(values)[len(values) // 2])


def spread(values: Logs) -> float:
    return middle(np.abs(values - middle(values)))


def _kind(column: Sequence[Token]) -> Kind:
    counts = Counter([token.kind for token in column])
    del counts[Kind.DASH]
    if counts[Kind.JUNK] == len(column) > 2 and all(_NUMBER_LED_CODE.fullmatch(token.text) for token in column):
        return Kind.CODE
    if counts[Kind.JUNK] > 0.8 * len(column):
        return Kind.JUNK
    del counts[Kind.JUNK]
    return max(counts, key=lambda kind: counts[kind], default=Kind.JUNK)


def _usual_unit(column: Sequence[Token]) -> str:
    """The commonest unit in the cells of a column, if most of them have one."""
    printed = [token.unit for token in column if token.unit]
    return Counter(printed).most_common(1)[0][0] if 2 * len(printed) > len(column) else ""


def _in_usual_unit(column: Sequence[Token | None], usual: str) -> list[float | None]:
    return [token and (token.value if token.value and not token.unit else _size(token, usual)) for token in column]


def _size(token: Token, usual: str) -> float | None:
    if token.kind == Kind.THREAD:
        return thread_diameter(token.text)
    if token.value and usual and token.unit not in ("", usual):
        sizes = {unit.quantity: unit.size for unit in units.parse(usual)}
        shares = [unit.size / sizes[unit.quantity] for unit in units.parse(token.unit) if unit.quantity in sizes]
        return token.value * (shares or [1.0])[0]
    return token.value


class Values:
    """Numbers are held as logarithms, for the same sample of rows in each column."""

    def __init__(self, grid: Grid) -> None:
        cells = [grid.column(j) for j in range(len(grid.slots))]
        self.width, self.height = len(cells), len(grid.rows)
        self.slots = grid.slots
        self.tokens = [[token for token in column if token] for column in cells]
        self.cell_units = [_usual_unit(column) for column in self.tokens]
        self.kinds = [_kind(column) for column in self.tokens]
        for j in range(self.width):
            beside_code = Kind.CODE in self.kinds[max(j - 1, 0) : j + 2]
            if beside_code and all(_ARTICLE.fullmatch(token.text) for token in self.tokens[j]):
                self.kinds[j] = Kind.CODE
        self.paired = [2 * sum(token.paired for token in column) > len(column) for column in self.tokens]
        self.printed: dict[int, Logs] = {}  # of all rows, and NaN where there is none
        self.logs: dict[int, Logs] = {}  # with the gaps filled from the rows next to them
        self._complete: set[int] = set()  # the columns without a gap
        sample = np.unique(np.linspace(0, self.height - 1, _SAMPLE).round())
        for j, kind in enumerate(self.kinds):
            values = _in_usual_unit(cells[j], self.cell_units[j]) if kind in (Kind.NUMBER, Kind.THREAD) else []
            if known := {row: math.log(value) for row, value in enumerate(values) if value}:
                self.printed[j] = np.full(self.height, np.nan)
                self.printed[j][list(known)] = list(known.values())
                self.logs[j] = np.interp(sample, list(known), list(known.values()))
                self._complete.update([j] if len(known) == self.height else [])
        starts = np.linspace(0, max(self.height - _RUN, 0), _RUNS).astype(int)
        checked = np.unique(np.add.outer(starts, np.arange(min(_RUN, self.height))))
        self._figures = {j: np.exp(logs[checked]).round(9) for j, logs in self.printed.items()}
        self._medians = {j: middle(logs) for j, logs in self.logs.items()}
        # Each choice of d and D asks these again.
        self.together, self.power = cache(self._together), cache(self._power)
        self.numbers, self.distinct = cache(self._numbers), cache(self._distinct)
        self.numeric = [j for j in self.logs if self.kinds[j] == Kind.NUMBER]
        self.threads = [j for j in self.logs if self.kinds[j] == Kind.THREAD]
        self.nuts = [j for j, column in enumerate(self.tokens) if _mostly(column, _NUT)]
        self.fractions = [j for j in self.numeric if _has_fractions(self.tokens[j])]
        self.bracketed = [j for j, column in enumerate(self.tokens) if _mostly(column, _BRACKETED)]

    def _together(self, *columns: int) -> list[Logs]:
        """From the rows that print them all, if there are any: a size spanning several shafts cannot be filled in."""
        if self._complete.issuperset(columns):
            return [self.printed[j][:: self.height // _SAMPLE + 1] for j in columns]
        rows = np.flatnonzero(~np.isnan(sum(self.printed[j] for j in columns)))
        rows = rows[:: len(rows) // _SAMPLE + 1]
        return [self.printed[j][rows] if len(rows) else self.logs[j] for j in columns]

    def side_by_side(self, *columns: int) -> list[Figures]:
        """The printed numbers, for the checker. Where no row has them all, the gaps are filled from the rows around."""
        figures = [self._figures[j] for j in columns]
        if self._complete.issuperset(columns) or not np.isnan(sum(figures)).all():
            return figures
        return [np.exp(self.logs[j]) for j in columns]

    def median(self, column: int) -> float:
        """Its logarithm."""
        return self._medians[column]

    def changes(self, column: int) -> float:
        """The share of rows that differ from the one before."""
        return float(np.mean(np.diff(self.known(column)) != 0)) if len(self.known(column)) > 1 else 0.0

    def forget(self) -> None:
        """A catalog keeps the values of all its tables, and would keep every answer that was given on them."""
        for answers in (self.together, self.power, self.numbers, self.distinct):
            answers.cache_clear()

    def known(self, column: int) -> list[float]:
        """The logarithms of all rows that have one."""
        found: list[float] = self.printed[column][~np.isnan(self.printed[column])].tolist()
        return found

    def _numbers(self, column: int) -> list[float]:
        return [token.value for token in self.tokens[column] if token.value is not None]

    def _distinct(self, column: int) -> int:
        return len({token.text for token in self.tokens[column]})

    def _power(self, column: int, base: int) -> float | None:
        """The power of `base` that the column goes with. Too narrow a range of sizes cannot tell."""
        rises, runs = self.together(column, base)
        power = power_of(np.exp(rises), np.exp(runs), limits.LEAST_SPAN)
        return None if math.isnan(power) else power


def _has_fractions(column: Sequence[Token]) -> bool:
    """A few may be damaged cells, such as "1/2 1110" where two have run together."""
    return sum("/" in token.text for token in column) > max(2, len(column) / 4)


def _mostly(column: Sequence[Token], pattern: re.Pattern[str]) -> bool:
    others = [token.text for token in column if token.value is None and token.kind != Kind.NUMBER]
    return 2 * len([*filter(pattern.fullmatch, others)]) > len(column)
