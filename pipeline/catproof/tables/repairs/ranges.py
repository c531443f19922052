"""A size may give its least and its greatest shaft as a range, "19–21", and its ratings likewise. Each end is a row."""

import re
from collections.abc import Sequence

from catproof.model.grid import Kind, Token
from catproof.tables.fitting import Fit
from catproof.tables.layout import Layout
from catproof.tables.tokens import RANGE_SIGN

_NUMBER = r"[0-9]+(?:[.,'’ \u00a0\u202f][0-9]+)*"
_RANGE = re.compile(rf"(?P<low>{_NUMBER}){RANGE_SIGN}(?P<high>{_NUMBER})")
_SIGN = re.compile(rf"{RANGE_SIGN}|to|bis")
_MOST_ROWS = 0.6
_FEWEST_RANGES = 2  # columns: the shaft and a rating

_Ends = tuple[Token | None, Token | None]


def with_ranges_parted(layout: Layout) -> Layout | None:
    """None unless at least two columns hold ranges."""
    columns = list(zip(*(fit.cells for fit in layout.fits), strict=True))
    slots: list[int] = []
    ends: list[Sequence[_Ends]] = []
    ranges = j = 0
    while j < len(columns):
        is_spaced = _is_spaced_range(columns[j : j + 3])
        is_range = is_spaced or _mostly(columns[j], _RANGE)
        ends.append(list(map(_of_three, *columns[j : j + 3]) if is_spaced else map(_of_one, columns[j])))
        if not is_range:
            ends[-1] = [(token, token) for token in columns[j]]
        slots.append(layout.slots[j])
        ranges, j = ranges + is_range, j + (3 if is_spaced else 1)
    if ranges < _FEWEST_RANGES:
        return None
    rows = [
        (at, one)
        for at, fit, cells in zip(layout.ats, layout.fits, zip(*ends, strict=True), strict=True)
        for one in _rows_of(cells, fit)
    ]
    return Layout(slots, layout.captions, [at for at, _ in rows], [fit for _, fit in rows])


def _mostly(column: Sequence[Token | None], pattern: re.Pattern[str]) -> bool:
    may_be = [token for token in column if token and token.kind != Kind.NUMBER]
    return sum(bool(pattern.fullmatch(token.text)) for token in may_be) >= _MOST_ROWS * len(column)


def _is_spaced_range(columns: Sequence[Sequence[Token | None]]) -> bool:
    """Such as "19 – 21", which was taken for three columns."""
    return len(columns) == 3 and _mostly(columns[1], _SIGN) and not any(_mostly(c, _SIGN) for c in columns[::2])


def _of_three(low: Token | None, sign: Token | None, high: Token | None) -> _Ends:
    return (low, high) if low and high else (low or high, low or high)


def _of_one(token: Token | None) -> _Ends:
    found = _RANGE.fullmatch(token.text) if token else None
    if not (token and found):
        return token, token
    low, high = (token.replaced(text=found[n], kind=Kind.NUMBER, start=token.start + found.start(n)) for n in (1, 2))
    return low, high


def _rows_of(cells: Sequence[_Ends], fit: Fit) -> list[Fit]:
    low, high = ([ends[n] for ends in cells] for n in (0, 1))
    return [fit._replace(cells=low), *([Fit(high, [], 0.0)] if high != low else [])]
