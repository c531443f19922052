"""How alike two values are before their columns are known: by their kinds, and by the logarithms of their numbers."""

from collections.abc import Sequence
from functools import lru_cache
from statistics import fmean

from catproof.model.grid import Kind, Token
from catproof.tables.numbers import magnitude

Shape = tuple[Kind, float | None]
_VAGUE = frozenset({Kind.DASH, Kind.JUNK})  # either may stand in a column of any kind
_VAGUELY_ALIKE, _UNLIKE = 0.4, 2.0


def shapes_of(tokens: Sequence[Token], decimal: str) -> list[Shape]:
    return [_shape(token.kind, token.text, decimal) for token in tokens]


@lru_cache(maxsize=1 << 16)
def _shape(kind: Kind, text: str, decimal: str) -> Shape:
    return kind, magnitude(text, decimal) if kind == Kind.NUMBER else None


def difference(a: Shape, b: Shape) -> float:
    """From 0 for the same value to 2 for those that have nothing in common."""
    if a[1] is not None and b[1] is not None:
        return apart if (apart := abs(a[1] - b[1])) < _UNLIKE else _UNLIKE
    if a[0] in _VAGUE or b[0] in _VAGUE:
        return _VAGUELY_ALIKE
    return 0.0 if a[0] == b[0] else _UNLIKE


def mismatch(first: Sequence[Shape], second: Sequence[Shape]) -> float:
    """The mean difference of two rows, place by place."""
    return fmean([*map(difference, first, second)] or [0.0])
