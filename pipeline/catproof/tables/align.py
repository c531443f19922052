"""Put rows of tokens into columns when their order is all that is known.

The rows that look complete are the template. Each other row is fitted to it by the kind of its tokens and by how
near each number is to the nearest numbers above and below, so a missing cell leaves a gap and slides nothing.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from catproof.model.grid import CODE, DASH, JUNK, NUMBER, THREAD, WORD, Token
from catproof.tables.numbers import magnitude
from catproof.tables.tokens import has_digit

GAP = 1.0  # the cost of an empty column; the other costs are on the same scale
MISFIT = 3.0
_FUSED = 5.0  # a number some 150 times its neighbours is more likely two numbers
WIDEST = 120  # tokens in a row; beyond this the row is no table of ours and is laid out as it comes
_TRIPLE = re.compile(r"[0-9]{3}(?: [0-9]{3})*(?:[.,][0-9]+)?")
_UNBROKEN = re.compile(r"[0-9]{4}|[1-9][0-9]*[.,][0-9]{3}")
_HEAD = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})*")


class Fit(NamedTuple):
    cells: list[Token | None]
    strays: list[Token]
    cost: float


class Expectation(NamedTuple):
    """What a column holds around one row. Sizes are logarithms."""

    kind: str
    sizes: tuple[float, float, float] | None  # the lower neighbour, the value between them, and the higher
    decimals: int  # the most that any of its numbers has


class Columns:
    """The rows placed so far, from which the next row takes its expectations."""

    def __init__(self, kinds: Sequence[str], height: int, decimal: str, spaced: bool) -> None:
        self.kinds, self.decimal, self.spaced = list(kinds), decimal, spaced
        self._sizes: list[list[float | None]] = [[None] * height for _ in kinds]
        self._decimals = [0] * len(kinds)

    def place(self, row: int, cells: Sequence[Token | None]) -> None:
        for column, token in enumerate(cells):
            if token and token.kind == NUMBER:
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
        if token.kind == DASH:
            return 0.3
        if token.kind == NUMBER == expected.kind:
            if token.mended.startswith("joined") and len(token.text.partition(self.decimal)[2]) > expected.decimals:
                return 2 * MISFIT
            size = magnitude(token.text, self.decimal)
            if size is None or expected.sizes is None:
                return 0.7
            low, middle, high = expected.sizes
            outside = max(low - size, size - high, 0)
            return min(1.2 * outside + 0.4 * abs(size - middle), MISFIT) + 2.0 * (size - high > _FUSED)
        if token.kind == expected.kind:
            return 0.0
        if THREAD in (token.kind, expected.kind):
            return 1.0 if token.kind in (JUNK, CODE) else 2 * MISFIT
        if token.kind == NUMBER:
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
                    moves.append((_stray_cost(tokens[i]), 1, ()))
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
        return sum(self.cost(t, e) for t, e in zip(cells, self.around(row), strict=True) if t and t.kind != DASH)


def _stray_cost(token: Token) -> float:
    if token.kind in (NUMBER, THREAD):
        return MISFIT + 0.5
    return 1.2 if has_digit(token.text) else 0.4


def _readings(
    tokens: Sequence[Token], i: int, decimal: str, spaced: bool
) -> Iterator[tuple[float, int, tuple[Token, ...]]]:
    """The token as it is; joined with the next, undoing a space inside a number; or cut, undoing a lost space."""
    token = tokens[i]
    yield 0.0, 1, (token,)
    if token.kind != NUMBER:
        if fused := re.fullmatch(r"([0-9][0-9.,]*)M[0-9.,]+(?:x[0-9]+)?", token.text):
            yield 0.5, 1, _cut(token, len(fused[1]), THREAD)
        return
    whole = token
    for used, following in enumerate(tokens[i + 1 : i + 3], 2):
        if not (spaced and may_join(whole, following)):
            break
        whole = with_group(whole, following)
        yield 0.3, used, (whole,)
    following = tokens[min(i + 1, len(tokens) - 1)]
    if _continues(token, following) and (token.text + following.text).isdigit() and len(following.text) <= 3:
        joined = f"{token.text}{decimal}{following.text}"
        if magnitude(joined, decimal) is not None:
            yield 0.9, 2, (token._replace(text=joined, mended=f"joined:{token.text} {following.text}"),)
    for cut in range(1, len(token.text)) if 3 <= len(token.text) <= 24 else ():
        halves = _cut(token, cut)
        if all(magnitude(half.text, decimal) is not None for half in halves):
            yield 1.2, 1, halves


def _continues(token: Token, following: Token) -> bool:
    adjacent = following.at == token.at and following.start == token.start + len(token.text) + 1
    return adjacent and following.kind == NUMBER and not following.paired


def may_join(token: Token, following: Token) -> bool:
    return _continues(token, following) and bool(_HEAD.fullmatch(token.text) and _TRIPLE.fullmatch(following.text))


def with_group(token: Token, following: Token) -> Token:
    return token._replace(text=f"{token.text} {following.text}", note=following.note, unit=following.unit)


def _cut(token: Token, at: int, second: str = NUMBER) -> tuple[Token, Token]:
    mended = f"cut:{token.text}"
    return (
        token._replace(text=token.text[:at], kind=NUMBER, mended=mended),
        token._replace(text=token.text[at:], kind=second, start=token.start + at, paired=False, mended=mended),
    )


def _signature(tokens: Sequence[Token]) -> tuple[str, ...]:
    return tuple(NUMBER if token.kind == DASH else token.kind for token in tokens)


def join_padded_groups(tokens: Sequence[Token]) -> list[Token]:
    """ "050" and "000" cannot stand alone, so after "1 " they are the rest of a number."""
    joined: list[Token] = []
    for token in tokens:
        if token.text[0] == "0" and joined and may_join(joined[-1], token):
            joined[-1] = with_group(joined[-1], token)
        else:
            joined.append(token)
    return joined


def may_be_spaced(rows: Sequence[Sequence[Token]]) -> bool:
    """Whether spaces may mark thousands: some number shows that they do, or hardly any shows that they do not."""
    texts = [token.text for row in rows for token in row if token.kind == NUMBER]
    unbroken = sum(bool(_UNBROKEN.match(text)) for text in texts)
    return unbroken <= len(rows) / 10 or any(" " in text for text in texts)


def align(rows: Sequence[Sequence[Token]], decimal: str) -> list[Fit]:
    """One fit per row, all of the same width."""
    rows = [join_padded_groups(row) for row in rows]
    width = max(map(len, rows))
    signatures = Counter(_signature(row) for row in rows if row)
    if len(signatures) <= 1 or width > WIDEST:
        return [Fit([*row, *[None] * (width - len(row))], [], 0.0) for row in rows]
    attempts = {template: _fit_all(rows, template, decimal) for template in _templates(rows, signatures)}
    if len(attempts) == 1:
        return attempts.popitem()[1]
    return attempts[min(attempts, key=lambda template: _roughness(attempts[template], template, decimal))]


def _roughness(fits: Sequence[Fit], template: tuple[str, ...], decimal: str) -> float:
    """The cost of a finished layout. A row's own cost will not do: it depends on which rows were placed before it."""
    columns = Columns(template, len(fits), decimal, True)
    for index, fit in enumerate(fits):
        columns.place(index, fit.cells)
    flaws = (GAP * (token is None or bool(token.mended)) for fit in fits for token in fit.cells)
    strays = (_stray_cost(token) for fit in fits for token in fit.strays)
    return sum(columns.cost_of(fit.cells, index) for index, fit in enumerate(fits)) + sum(flaws) + sum(strays)


def _templates(rows: Sequence[Sequence[Token]], signatures: Counter[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """The longest common shape. Where spaces may mark thousands, the shorter shapes near it are tried as well."""
    total = signatures.total()
    longest_sound = max((len(s) for s in signatures if JUNK not in s), default=0)
    # Junk in the same place of all the full rows is a column: a currency sign, or a code.
    regular = {s for s, n in signatures.items() if n >= max(2, 0.2 * total) and len(s) - s.count(JUNK) > longest_sound}
    clean = Counter({s: n for s, n in signatures.items() if JUNK not in s or s in regular}) or signatures
    lengths = Counter(len(row) for row in rows)  # damaged rows of the same length speak for a shape too
    common = [
        s
        for s, n in clean.items()
        if n >= max(2, 0.15 * total) or (n >= 2 and lengths[len(s)] >= 0.2 * total and n >= 0.25 * lengths[len(s)])
    ]
    if total <= 6 or not common:
        common = [s for s in clean if len(s) >= max(map(len, common), default=0)]
        longest = max(common, key=lambda s: (clean[s] * len(s) ** 3, -s.count(WORD)))
    else:
        longest = max(common, key=lambda s: (len(s) - s.count(WORD), clean[s]))
    full = [row for row in rows if _signature(row).count(NUMBER) >= longest.count(NUMBER) + 4]
    if len(full) >= max(2, 0.2 * total):  # one row in each size is full, but not all in the same way
        return _templates(full, Counter(map(_signature, full)))
    spaced = sum(any(map(may_join, row, row[1:])) for row in rows if _signature(row) == longest)
    if spaced < 0.9 * clean[longest] or not may_be_spaced(rows):
        return [longest]
    shorter = [s for s, _ in clean.most_common() if 0.6 * len(longest) <= len(s) < len(longest)]
    return [longest, *sorted(shorter, key=len)[:3]]


def _fit_all(rows: Sequence[Sequence[Token]], template: tuple[str, ...], decimal: str) -> list[Fit]:
    columns = Columns(template, len(rows), decimal, may_be_spaced(rows))
    empty = Fit([None] * len(template), [], 0.0)
    fits = {i: Fit(list(row), [], 0.0) for i, row in enumerate(rows) if _signature(row) == template}
    for index, fit in fits.items():
        columns.place(index, fit.cells)
    seeds = list(fits)
    pending = [i for i, row in enumerate(rows) if row and i not in fits]
    for index in pending:
        if direct := _direct(rows[index], index, frozenset(range(len(template))), columns):
            fits[index] = direct
            columns.place(index, direct.cells)
    pending = [index for index in pending if index not in fits]
    usual = _usual_columns(rows, pending, columns)
    for index in _outwards(pending, seeds):
        row = rows[index]
        pattern = usual if usual and sum(t.kind in (NUMBER, THREAD) for t in row) <= len(usual) + 1 else None
        fits[index] = _direct(row, index, usual, columns) or columns.fit(row, index, pattern)
        columns.place(index, fits[index].cells)
    for index in seeds:  # a row may have the right length by two faults that cancel
        cost = columns.cost_of(fits[index].cells, index)
        refit = columns.fit(rows[index], index) if cost > 2 * MISFIT else None
        fits[index] = refit if refit and refit.cost < cost - 1.5 * MISFIT else fits[index]._replace(cost=cost)
    return [fits.get(index, empty) for index in range(len(rows))]


def _outwards(pending: list[int], seeds: list[int]) -> list[int]:
    """From the first complete row upwards, then downwards, so that each row has a placed neighbour."""
    return [i for i in reversed(pending) if i < seeds[0]] + [i for i in pending if i > seeds[0]]


def _usual_columns(rows: Sequence[Sequence[Token]], pending: list[int], columns: Columns) -> frozenset[int] | None:
    """The columns that the common kind of short row fills, such as shaft, torque and force."""
    shapes = Counter(_signature(rows[i]) for i in pending if len(rows[i]) < len(columns.kinds))
    if not shapes or shapes.most_common(1)[0][1] < max(2, 0.2 * len(rows)):
        return None
    shape = shapes.most_common(1)[0][0]
    in_pieces = all(any(map(may_join, rows[i], rows[i][1:])) for i in pending if _signature(rows[i]) == shape)
    if columns.spaced and in_pieces and shapes[shape[1:]] >= 2:
        shape = shape[1:]  # the same kind of row, where its numbers are below a thousand
    return _favourite_columns(rows, [i for i in pending if _signature(rows[i]) == shape], columns)


def _favourite_columns(rows: Sequence[Sequence[Token]], alike: list[int], columns: Columns) -> frozenset[int] | None:
    sample = [i for i in alike if all(token.kind != DASH for token in rows[i])] or alike
    fits = [columns.fit(rows[i], i) for i in sample[:2] + sample[-2:] + sample[2 :: len(sample) // 4 + 1]]
    patterns = dict.fromkeys(tuple(j for j, token in enumerate(fit.cells) if token) for fit in fits if not fit.strays)
    whole = [pattern for pattern in patterns if len(pattern) == len(rows[alike[0]])]

    def favourite(index: int) -> tuple[int, ...]:
        def cost(own: tuple[int, ...]) -> float:
            apart = sum(b - a > 1 for a, b in pairwise(own))
            return columns.cost_of(_spread(rows[index], own, len(columns.kinds)), index) + 0.3 * apart

        return min(whole, key=cost)

    return frozenset(mode(map(favourite, sample[-60:])) if len(whole) > 1 else whole[0]) if whole else None


def _spread(row: Sequence[Token], over: Sequence[int], width: int) -> list[Token | None]:
    placed = dict(zip(over, row, strict=True))
    return [placed.get(column) for column in range(width)]


def _direct(row: Sequence[Token], index: int, usual: frozenset[int] | None, columns: Columns) -> Fit | None:
    """A row with one token for each of these columns, even a damaged one, takes them unless much speaks against it."""
    if usual is None or len(row) != len(usual) or not all(map(_may_be, row, (columns.kinds[j] for j in sorted(usual)))):
        return None
    cells = _spread(row, sorted(usual), len(columns.kinds))
    cost = columns.cost_of(cells, index)
    return Fit(cells, [], cost) if cost < MISFIT or cost < columns.fit(row, index, usual).cost + 2 * MISFIT else None


def _may_be(token: Token, kind: str) -> bool:
    if token.kind in (kind, DASH):
        return True
    damaged = token.kind in (JUNK, CODE, WORD)
    return damaged and (has_digit(token.text) or kind not in (NUMBER, THREAD))
