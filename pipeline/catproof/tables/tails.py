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
_FEWEST_SHARED = 3  # columns that are printed once for a size

_CODE = -100.0  # stands for a part code among the logarithms of a row

Sizes = list[float | None]


def with_further_shafts(rows: Sequence[Sequence[Token]], decimal: str) -> list[Fit] | None:
    """A row for each shaft, with the cells that it shares with the first. None if the rows have no such tails."""
    sizes = [[_CODE if t.kind == Kind.CODE else magnitude(t.text, decimal) for t in row] for row in rows]
    for head, width in _shapes(Counter(map(len, rows))):
        whole = [row for row in sizes if len(row) > head and (len(row) - head) % width == 0]
        if len(whole) >= 2 and (columns := _repeated_columns(whole, head, width)):
            break
    else:
        return None
    is_whole = [len(row) >= head and (len(row) - head) % width == 0 for row in rows]
    heads = align([row[:head] for row in rows], decimal)
    if len(heads[0].cells) != head:
        return None
    fits = []
    for row, first, complete in zip(rows, heads, is_whole, strict=True):
        fits.append(first if complete else first._replace(strays=[*first.strays, *row[head:]]))
        for start in range(head, len(row), width) if complete else ():
            placed = dict(zip(columns, row[start : start + width], strict=True))
            fits.append(Fit([placed.get(column, cell) for column, cell in enumerate(first.cells)], [], 0.0))
    return fits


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

    def steps(earlier: int, later: int) -> list[float]:
        pairs = ((row[earlier], row[later]) for row in rows if later < len(row))
        return [9.0 if a is None or b is None else b - a for a, b in pairs]

    def goes_on(earlier: int, later: int, least: float) -> bool:
        found = steps(earlier, later)
        return sum(least < step < _FURTHEST for step in found) >= 0.85 * len(found)

    def least_step(place: int) -> float:
        return 0.0 if codes <= place < codes + 2 else -0.15  # a pressure may stay level

    if not all(goes_on(j, j + width, least_step((j - head) % width)) for j in range(head, max(map(len, rows)) - width)):
        return None

    @cache
    def nearest(place: int, first: int) -> tuple[float, tuple[int, ...]] | None:
        if place == width:
            return 0.0, ()
        found = [
            (median(map(abs, steps(column, head + place))) + rest[0], (column, *rest[1]))
            for column in range(first, head)
            if goes_on(column, head + place, least_step(place)) and (rest := nearest(place + 1, column + 1))
        ]
        return min(found, default=None)

    best = nearest(0, 0)
    below_bore = codes or any(all(0 < step < 0.5 for step in steps(head, bore)) for bore in range(4))
    return best[1] if best and below_bore else None
