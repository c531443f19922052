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
from catproof.proof.figures import Figures, power_of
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
    return [(t.value if t.value and not t.unit else _size(t, usual)) if t else None for t in column]


def _size(token: Token, usual: str) -> float | None:
    if token.kind == Kind.THREAD:
        return thread_diameter(token.text)
    if token.value and usual and token.unit not in ("", usual):
        sizes = {unit.quantity: unit.size for unit in units.parse(usual)}
        shares = [unit.size / sizes[unit.quantity] for unit in units.parse(token.unit) if unit.quantity in sizes]
        return token.value * (shares or [1.0])[0]
    return token.value


def _kinds(columns: Sequence[Sequence[Token]]) -> list[Kind]:
    """Long numbers beside a column of codes are article numbers."""
    kinds = [_kind(column) for column in columns]
    for j, column in enumerate(columns):
        is_beside_code = Kind.CODE in kinds[max(j - 1, 0) : j + 2]
        if is_beside_code and all(_ARTICLE.fullmatch(token.text) for token in column):
            kinds[j] = Kind.CODE
    return kinds


def _printed_logs(
    columns: Sequence[Sequence[Token | None]], kinds: Sequence[Kind], cell_units: Sequence[str]
) -> dict[int, Logs]:
    """Of each column that has any number or thread."""
    found = {}
    for j, (column, kind, unit) in enumerate(zip(columns, kinds, cell_units, strict=True)):
        values = _in_usual_unit(column, unit) if kind in (Kind.NUMBER, Kind.THREAD) else []
        if any(values):
            found[j] = np.array([math.log(value) if value else math.nan for value in values])
    return found


def _filled_sample(logs: Logs) -> Logs:
    """Rows from all over the table, with the gaps filled from the rows next to them."""
    sample = np.unique(np.linspace(0, len(logs) - 1, _SAMPLE).round())
    known = np.flatnonzero(~np.isnan(logs))
    filled: Logs = np.interp(sample, known, logs[known])
    return filled


def _in_runs(logs: Logs) -> Logs:
    """All rows of a short table, or a few runs of a long one. A run keeps the shafts of a size together."""
    starts = np.linspace(0, max(len(logs) - _RUN, 0), _RUNS).astype(int)
    rows = sorted({start + step for start in starts.tolist() for step in range(min(_RUN, len(logs)))})
    return logs[rows]


class Values:
    """Numbers are held as logarithms, for the same sample of rows in each column."""

    def __init__(self, grid: Grid) -> None:
        cells = list(map(grid.column, range(len(grid.slots))))
        self.width, self.height = len(cells), len(grid.rows)
        self.slots = grid.slots
        self.tokens = [list(filter(None, column)) for column in cells]
        self.cell_units = [_usual_unit(column) for column in self.tokens]
        self.kinds = _kinds(self.tokens)
        self.paired = [2 * sum(token.paired for token in column) > len(column) for column in self.tokens]
        self.printed = _printed_logs(cells, self.kinds, self.cell_units)  # of all rows, and NaN where there is none
        self.logs = {j: _filled_sample(logs) for j, logs in self.printed.items()}
        self._complete = {j for j, logs in self.printed.items() if not np.isnan(logs).any()}
        self._figures = {j: np.exp(_in_runs(logs)).round(9) for j, logs in self.printed.items()}
        # Each choice of d and D asks these again.
        self.together, self.power, self.excess = cache(self._together), cache(self._power), cache(self._excess)
        self.numbers, self.distinct = cache(self._numbers), cache(self._distinct)
        self.numeric = [j for j in self.logs if self.kinds[j] == Kind.NUMBER]
        self.threads = [j for j in self.logs if self.kinds[j] == Kind.THREAD]
        self.nuts = _columns_of(self.tokens, _NUT)
        self.fractions = [j for j in self.numeric if _has_fractions(self.tokens[j])]
        self.bracketed = _columns_of(self.tokens, _BRACKETED)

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

    def _excess(self, column: int, base: int) -> float:
        """The logarithm of one column over the other in the usual row."""
        return middle(np.subtract(*self.together(column, base)))

    def changes(self, column: int) -> float:
        """The share of rows that differ from the one before."""
        return float(np.mean(np.diff(self.known(column)) != 0)) if len(self.known(column)) > 1 else 0.0

    def release_caches(self) -> None:
        """A catalog keeps the values of all its tables, and would keep every answer that was given on them."""
        for answers in (self.together, self.power, self.excess, self.numbers, self.distinct):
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


def _columns_of(columns: Sequence[Sequence[Token]], pattern: re.Pattern[str]) -> list[int]:
    return [j for j, column in enumerate(columns) if _mostly(column, pattern)]


def _mostly(column: Sequence[Token], pattern: re.Pattern[str]) -> bool:
    others = [token.text for token in column if token.value is None and token.kind != Kind.NUMBER]
    return 2 * len([*filter(pattern.fullmatch, others)]) > len(column)
