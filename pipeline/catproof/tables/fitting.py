"""Lay one row of tokens over columns, by their kinds and by how near each number is to those above and below."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.model.damage import Damage
from catproof.model.grid import Kind, Token
from catproof.tables.numbers import magnitude
from catproof.tables.spacing import continues, may_join, with_group
from catproof.tables.tokens import has_digit

GAP = 1.0  # the cost of an empty column; the other costs are on the same scale
MISFIT = 3.0
_FUSED = 5.0  # a number some 150 times its neighbours is more likely two numbers


class Fit(NamedTuple):
    cells: list[Token | None]
    strays: list[Token]
    cost: float


class Expectation(NamedTuple):
    """What a column holds around one row. Sizes are logarithms."""

    kind: Kind
    sizes: tuple[float, float, float] | None  # the lower neighbour, the value between them, and the higher
    decimals: int  # the most that any of its numbers has


class Columns:
    """The rows placed so far, from which the next row takes its expectations."""

    def __init__(self, kinds: Sequence[Kind], height: int, decimal: str, spaced: bool) -> None:
        self.kinds, self.decimal, self.spaced = list(kinds), decimal, spaced
        self._sizes: list[list[float | None]] = [[None] * height for _ in kinds]
        self._decimals = [0] * len(kinds)

    def place(self, row: int, cells: Sequence[Token | None]) -> None:
        for column, token in enumerate(cells):
            if token and token.kind == Kind.NUMBER:
                self._sizes[column][row] = magnitude(token.text, self.decimal)
                self._decimals[column] = max(self._decimals[column], len(token.text.partition(self.decimal)[2]))

    def around(self, row: int) -> list[Expectation]:
        expectations = []
        for kind, sizes, decimals in zip(self.kinds, self._sizes, self._decimals, strict=True):
            sides = (range(row - 1, max(row - 41, -1), -1), range(row + 1, min(row + 41, len(sizes))))
            nearest = (next(((abs(n - row), s) for n in side if (s := sizes[n]) is not None), None) for side in sides)
            near = [found for found in nearest if found]
            if near:
                middle = sum(size / rows for rows, size in near) / sum(1 / rows for rows, _ in near)
                low, high = sorted((near[0][1], near[-1][1]))
            expectations.append(Expectation(kind, (low, middle, high) if near else None, decimals))
        return expectations

    def cost(self, token: Token, expected: Expectation) -> float:
        if token.kind == Kind.DASH:
            return 0.3
        if token.kind == Kind.NUMBER == expected.kind:
            if token.mended == Damage.JOINED and len(token.text.partition(self.decimal)[2]) > expected.decimals:
                return 2 * MISFIT
            size = magnitude(token.text, self.decimal)
            if size is None or expected.sizes is None:
                return 0.7
            low, middle, high = expected.sizes
            outside = max(low - size, size - high, 0)
            return min(1.2 * outside + 0.4 * abs(size - middle), MISFIT) + 2.0 * (size - high > _FUSED)
        if token.kind == expected.kind:
            return 0.0
        if Kind.THREAD in (token.kind, expected.kind):
            return 1.0 if token.kind in (Kind.JUNK, Kind.CODE) else 2 * MISFIT
        if token.kind == Kind.NUMBER:
            return MISFIT
        return 0.7 if has_digit(token.text) else 1.0 if len(token.text) <= 3 else 2.0

    def fit(self, tokens: Sequence[Token], row: int, usual: frozenset[int] | None = None) -> Fit:
        """The cheapest way to lay the tokens over the columns in order. Columns outside `usual` are likely empty."""
        expected = self.around(row)
        width = len(expected)
        odd = [usual is not None and column not in usual for column in range(width)]
        best: list[list[tuple[float, int, int, tuple[Token | None, ...]]]] = [
            [(math.inf, 0, 0, ())] * (width + 1) for _ in range(len(tokens) + 1)
        ]
        best[0][0] = (0.0, 0, 0, ())
        for i in range(len(tokens) + 1):
            readings = list(_readings(tokens, i, self.decimal, self.spaced)) if i < len(tokens) else []
            for j in range(width + 1):
                base = best[i][j][0]
                moves: list[tuple[float, int, tuple[Token | None, ...]]] = []
                if j < width:
                    moves.append((0.0 if odd[j] else GAP, 0, (None,)))
                if readings:
                    moves.append((stray_cost(tokens[i]), 1, ()))
                for extra, used, made in readings:
                    if j + len(made) <= width:
                        fits = sum(self.cost(t, expected[j + n]) + 2.5 * odd[j + n] for n, t in enumerate(made))
                        moves.append((extra + fits, used, made))
                for cost, used, filled in moves:
                    if base + cost < best[i + used][j + len(filled)][0] - 1e-9:
                        best[i + used][j + len(filled)] = (base + cost, i, j, filled)
        cells: list[Token | None] = []
        strays: list[Token] = []
        i, j = len(tokens), width
        while i or j:
            _, i, j, filled = best[i][j]
            cells[:0] = filled
            strays[:0] = [] if filled else [tokens[i]]
        return Fit(cells, strays, best[-1][-1][0])

    def cost_of(self, cells: Sequence[Token | None], row: int) -> float:
        return sum(self.cost(t, e) for t, e in zip(cells, self.around(row), strict=True) if t and t.kind != Kind.DASH)


def stray_cost(token: Token) -> float:
    if token.kind in (Kind.NUMBER, Kind.THREAD):
        return MISFIT + 0.5
    return 1.2 if has_digit(token.text) else 0.4


def _readings(
    tokens: Sequence[Token], i: int, decimal: str, spaced: bool
) -> Iterator[tuple[float, int, tuple[Token, ...]]]:
    """The token as it is; joined with the next, undoing a space inside a number; or cut, undoing a lost space."""
    token = tokens[i]
    yield 0.0, 1, (token,)
    if token.kind != Kind.NUMBER:
        if fused := re.fullmatch(r"([0-9][0-9.,]*)M[0-9.,]+(?:x[0-9]+)?", token.text):
            yield 0.5, 1, _cut(token, len(fused[1]), Kind.THREAD)
        return
    whole = token
    for used, following in enumerate(tokens[i + 1 : i + 3], 2):
        if not (spaced and may_join(whole, following)):
            break
        whole = with_group(whole, following)
        yield 0.3, used, (whole,)
    following = tokens[min(i + 1, len(tokens) - 1)]
    if continues(token, following) and (token.text + following.text).isdigit() and len(following.text) <= 3:
        joined = f"{token.text}{decimal}{following.text}"
        if magnitude(joined, decimal) is not None:
            yield 0.9, 2, (token.replaced(text=joined, mended=Damage.JOINED, printed=f"{token.text} {following.text}"),)
    for cut in range(1, len(token.text)) if 3 <= len(token.text) <= 24 else ():
        halves = _cut(token, cut)
        if all(magnitude(half.text, decimal) is not None for half in halves):
            yield 1.2, 1, halves


def _cut(token: Token, at: int, second: Kind = Kind.NUMBER) -> tuple[Token, Token]:
    token = token.replaced(mended=Damage.CUT, printed=token.text)
    return (
        token.replaced(text=token.text[:at], kind=Kind.NUMBER),
        token.replaced(text=token.text[at:], kind=second, start=token.start + at, paired=False),
    )
