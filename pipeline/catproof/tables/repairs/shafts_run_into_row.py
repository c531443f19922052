"""In text with one cell per line, the cells of a size's further shafts follow the row of its first.

So do those of further bores in one body, each after a part code of its own.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median

from catproof.model.grid import Kind, Token
from catproof.tables.align import align
from catproof.tables.fitting import Fit
from catproof.tables.numbers import magnitude

_MOST_SHAFTS = 5
_WIDEST_TAIL = 6
_FURTHEST = 0.7  # as a logarithm: a further shaft's value is at most twice that of the one before
_LEVEL = -0.15  # and at least this, since a pressure may stay level. Shaft and torque have to rise
_WIDEST_HUB = 0.5  # the logarithm of bore over shaft
_FAR = 9.0  # stands for the step to or from what is no number
_FEWEST_SHARED = 3  # columns that are printed once for a size

_CODE = -100.0  # stands for a part code among the logarithms of a row

Sizes = list[float | None]


def with_further_shafts(rows: Sequence[Sequence[Token]], decimal: str) -> list[Fit] | None:
    """A row for each shaft, with the cells that it shares with the first. None if the rows have no such tails."""
    layout = _layout_of(rows, decimal)
    if layout is None:
        return None
    head, columns = layout
    heads = align([row[:head] for row in rows], decimal)
    if len(heads[0].cells) != head:
        return None
    return [fit for row, first in zip(rows, heads, strict=True) for fit in _rows_of_size(first, row[head:], columns)]


def _layout_of(rows: Sequence[Sequence[Token]], decimal: str) -> tuple[int, tuple[int, ...]] | None:
    """The length of a size's first row, which is its head, and the columns that each tail after it fills again."""
    sizes = [[_CODE if t.kind == Kind.CODE else magnitude(t.text, decimal) for t in row] for row in rows]
    for head, width in _shapes(Counter(map(len, rows))):
        whole = [row for row in sizes if len(row) > head and (len(row) - head) % width == 0]
        if len(whole) >= 2 and (columns := _repeated_columns(whole, head, width)):
            return head, columns
    return None


def _rows_of_size(first: Fit, tails: Sequence[Token], columns: tuple[int, ...]) -> list[Fit]:
    """Tails that have lost a value cannot be told apart, and are left as strays."""
    width = len(columns)
    if len(tails) % width:
        return [first._replace(strays=[*first.strays, *tails])]
    further = (dict(zip(columns, tails[n : n + width], strict=True)) for n in range(0, len(tails), width))
    return [first, *(Fit([own.get(j, cell) for j, cell in enumerate(first.cells)], [], 0.0) for own in further)]


def _shapes(lengths: Counter[int]) -> Iterator[tuple[int, int]]:
    """Each way to part the usual row into a head and tails of one width, those with the most tails first."""
    usual = max(length for length, count in lengths.items() if count >= max(lengths.values()) / 2)
    for count in range(_MOST_SHAFTS - 1, 0, -1):
        for width in range(_WIDEST_TAIL, 1, -1):
            if usual - count * width >= width + _FEWEST_SHARED:
                yield usual - count * width, width


def _repeated_columns(rows: list[Sizes], head: int, width: int) -> tuple[int, ...] | None:
    """The columns of the head that the tails go on from.

    The first figure of a tail rises. It is a shaft below the bore, unless the tail has a part code of its own.
    """
    codes = int(all(row[head] == _CODE for row in rows))
    least_steps = [0.0 if codes <= place < codes + 2 else _LEVEL for place in range(width)]
    in_tails = range(head, max(map(len, rows)) - width)
    if not all(_goes_on(rows, j, j + width, least_steps[(j - head) % width]) for j in in_tails):
        return None
    is_below_bore = any(all(0 < step < _WIDEST_HUB for step in _steps(rows, head, bore)) for bore in range(4))
    return _nearest_columns(rows, head, least_steps) if codes or is_below_bore else None


def _steps(rows: list[Sizes], earlier: int, later: int) -> list[float]:
    pairs = ((row[earlier], row[later]) for row in rows if later < len(row))
    return [_FAR if a is None or b is None else b - a for a, b in pairs]


def _goes_on(rows: list[Sizes], earlier: int, later: int, least_step: float) -> bool:
    steps = _steps(rows, earlier, later)
    return sum(least_step < step < _FURTHEST for step in steps) >= 0.85 * len(steps)


def _nearest_columns(rows: list[Sizes], head: int, least_steps: list[float]) -> tuple[int, ...] | None:
    """A column of the head for each place of the first tail, in their order and with the smallest steps in all."""

    @cache
    def nearest(place: int, first: int) -> tuple[float, tuple[int, ...]] | None:
        if place == len(least_steps):
            return 0.0, ()
        found = [
            (median(map(abs, _steps(rows, column, head + place))) + rest[0], (column, *rest[1]))
            for column in range(first, head)
            if _goes_on(rows, column, head + place, least_steps[place]) and (rest := nearest(place + 1, column + 1))
        ]
        return min(found, default=None)

    best = nearest(0, 0)
    return best[1] if best else None
