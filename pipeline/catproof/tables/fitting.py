"""Lay one row of tokens over columns, by their kinds and by how near each number is to those above and below."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catproof.model.damage import Damage
from catproof.model.grid import Kind, Token
from catproof.tables.numbers import magnitude
from catproof.tables.spaced_numbers import continues, may_join, with_group
from catproof.tables.tokens import has_digit

# The costs, all on one scale.
GAP = 1.0  # an empty column
MISFIT = 3.0  # a value that has no business in its column
_DASH = 0.3  # a dash may stand in any column
_UNCOMPARED = 0.7  # a number without neighbours, or a damaged one
_PER_EXCESS, _PER_DISTANCE = (
    1.2,
    0.4,
)  # per logarithm by which a number lies outside its neighbours, and off their middle
_LOOKS_FUSED = 2.0  # more for a number that is likelier two
_DAMAGED_THREAD = 1.0
_SHORT_WORD, _LONG_WORD = 1.0, 2.0  # in a column of another kind
_UNUSUAL_COLUMN = 2.5  # a value where the short rows have none
_STRAY_FIGURE, _STRAY_WITH_DIGIT, _STRAY_WORD = MISFIT + 0.5, 1.2, 0.4
_JOINED_THOUSANDS, _JOINED_DECIMALS = 0.3, 0.9
_CUT_FROM_THREAD, _CUT_IN_TWO = 0.5, 1.2

_FUSED = 5.0  # as a logarithm: a number some 150 times its neighbours is likelier two numbers


class Fit(NamedTuple):
    cells: list[Token | None]
    strays: list[Token]
    cost: float


class Expectation(NamedTuple):
    """What a column holds around one row. Sizes are logarithms."""

    kind: Kind
    sizes: tuple[float, float, float] | None  # the lower neighbour, the value between them, and the higher
    decimals: int  # the most that any of its numbers has


class _Step(NamedTuple):
    """The cheapest way to have used so many tokens and filled so many columns."""

    cost: float
    tokens_before: int
    columns_before: int
    filled: tuple[Token | None, ...]  # by this step. Nothing, if it leaves a token as a stray


_Reading = tuple[float, int, tuple[Token, ...]]
"""Its cost, the number of tokens that it uses, and the tokens that it makes of them."""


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
            return _DASH
        if token.kind == expected.kind:
            return self._cost_of_number(token, expected) if token.kind == Kind.NUMBER else 0.0
        if Kind.THREAD in (token.kind, expected.kind):
            return _DAMAGED_THREAD if token.kind in (Kind.JUNK, Kind.CODE) else 2 * MISFIT
        if token.kind == Kind.NUMBER:
            return MISFIT
        return _UNCOMPARED if has_digit(token.text) else _SHORT_WORD if len(token.text) <= 3 else _LONG_WORD

    def _cost_of_number(self, token: Token, expected: Expectation) -> float:
        if token.mended == Damage.JOINED and len(token.text.partition(self.decimal)[2]) > expected.decimals:
            return 2 * MISFIT
        size = magnitude(token.text, self.decimal)
        if size is None or expected.sizes is None:
            return _UNCOMPARED
        low, middle, high = expected.sizes
        distance = _PER_EXCESS * max(low - size, size - high, 0) + _PER_DISTANCE * abs(size - middle)
        return min(distance, MISFIT) + _LOOKS_FUSED * (size - high > _FUSED)

    def fit(self, tokens: Sequence[Token], row: int, usual: frozenset[int] | None = None) -> Fit:
        """The cheapest way to lay the tokens over the columns in order. Columns outside `usual` are likely empty."""
        expected = self.around(row)
        is_odd = [usual is not None and column not in usual for column in range(len(expected))]
        best = [[_Step(math.inf, 0, 0, ())] * (len(expected) + 1) for _ in range(len(tokens) + 1)]
        best[0][0] = _Step(0.0, 0, 0, ())
        for i in range(len(tokens) + 1):
            readings = list(_readings(tokens, i, self.decimal, self.spaced)) if i < len(tokens) else []
            for j in range(len(expected) + 1):
                for cost, used, filled in self._moves(readings, expected, is_odd, j):
                    total = best[i][j].cost + cost
                    if total < best[i + used][j + len(filled)].cost - 1e-9:
                        best[i + used][j + len(filled)] = _Step(total, i, j, filled)
        return _traced_back(best, tokens)

    def _moves(
        self, readings: list[_Reading], expected: list[Expectation], is_odd: list[bool], column: int
    ) -> Iterator[tuple[float, int, tuple[Token | None, ...]]]:
        """Leave the column empty, leave the next token out, or fill the column with a reading of that token."""
        if column < len(expected):
            yield 0.0 if is_odd[column] else GAP, 0, (None,)
        if readings:
            yield stray_cost(readings[0][2][0]), 1, ()
        for extra, used, made in readings:
            if column + len(made) <= len(expected):
                costs = (self.cost(t, expected[j]) + _UNUSUAL_COLUMN * is_odd[j] for j, t in enumerate(made, column))
                yield extra + sum(costs), used, made

    def cost_of(self, cells: Sequence[Token | None], row: int) -> float:
        return sum(self.cost(t, e) for t, e in zip(cells, self.around(row), strict=True) if t and t.kind != Kind.DASH)


def _traced_back(best: list[list[_Step]], tokens: Sequence[Token]) -> Fit:
    cells: list[Token | None] = []
    strays: list[Token] = []
    i, j = len(tokens), len(best[0]) - 1
    while i or j:
        _, i, j, filled = best[i][j]
        cells[:0] = filled
        if not filled:
            strays.insert(0, tokens[i])
    return Fit(cells, strays, best[-1][-1].cost)


def stray_cost(token: Token) -> float:
    if token.kind in (Kind.NUMBER, Kind.THREAD):
        return _STRAY_FIGURE
    return _STRAY_WITH_DIGIT if has_digit(token.text) else _STRAY_WORD


def _readings(tokens: Sequence[Token], i: int, decimal: str, spaced: bool) -> Iterator[_Reading]:
    """The token as it is; joined with the next, undoing a space inside a number; or cut, undoing a lost space."""
    token = tokens[i]
    yield 0.0, 1, (token,)
    if token.kind != Kind.NUMBER:
        if fused := re.fullmatch(r"([0-9][0-9.,]*)M[0-9.,]+(?:x[0-9]+)?", token.text):
            yield _CUT_FROM_THREAD, 1, _cut(token, len(fused[1]), Kind.THREAD)
        return
    whole = token
    for used, following in enumerate(tokens[i + 1 : i + 3], 2):
        if not (spaced and may_join(whole, following)):
            break
        whole = with_group(whole, following)
        yield _JOINED_THOUSANDS, used, (whole,)
    following = tokens[min(i + 1, len(tokens) - 1)]
    if continues(token, following) and (token.text + following.text).isdigit() and len(following.text) <= 3:
        joined = f"{token.text}{decimal}{following.text}"
        if magnitude(joined, decimal) is not None:
            yield (
                _JOINED_DECIMALS,
                2,
                (token.replaced(text=joined, mended=Damage.JOINED, printed=f"{token.text} {following.text}"),),
            )
    for cut in range(1, len(token.text)) if 3 <= len(token.text) <= 24 else ():
        halves = _cut(token, cut)
        if all(magnitude(half.text, decimal) is not None for half in halves):
            yield _CUT_IN_TWO, 1, halves


def _cut(token: Token, at: int, second: Kind = Kind.NUMBER) -> tuple[Token, Token]:
    token = token.replaced(mended=Damage.CUT, printed=token.text)
    return (
        token.replaced(text=token.text[:at], kind=Kind.NUMBER),
        token.replaced(text=token.text[at:], kind=second, start=token.start + at, paired=False),
    )
