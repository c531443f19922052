"""Text with one cell per line, folded back into rows by the period at which its values repeat."""

import itertools
from collections.abc import Iterator, Sequence
from statistics import fmean

from catproof.model.grid import CODE, DASH, JUNK, NUMBER, THREAD, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import magnitude
from catproof.tables.tokens import scan

SHORTEST_RUN = 10
WIDEST = 40
Shape = tuple[str, float | None]


def single_cell_runs(lines: Sequence[Scanned]) -> Iterator[list[Token]]:
    """The tokens of each long run of lines that hold one value each. "20 x 47" and "6 x M8" count as one."""
    run: list[Token] = []
    for scanned in [*lines, None]:
        tokens = _single_cell(scanned) if scanned else []
        if not tokens:
            if len(run) >= SHORTEST_RUN and sum(token.kind == NUMBER for token in run) > len(run) / 2:
                yield run
            run = []
        run += tokens


def _single_cell(scanned: Scanned) -> list[Token]:
    text = scanned.line.text.strip()
    if scanned.line.layout == "boxes" or len(text) > 24:
        return []
    tokens = scanned.tokens or [token for token in scan(text, scanned.at) if token.kind == DASH and token.text == text]
    if len(tokens) > 1 and tokens[0].kind == NUMBER and magnitude(text, ",") is not None:
        return [tokens[0]._replace(text=text)]  # "12 500"
    single = all(token.paired for token in tokens[1:])
    return tokens if single and all(t.kind in (NUMBER, THREAD, CODE, DASH, JUNK) for t in tokens) else []


def fold(tokens: list[Token], decimal: str) -> list[list[Token]] | None:
    """The rows, or None if the values show no period."""
    shapes = [(t.kind, magnitude(t.text, decimal) if t.kind == NUMBER else None) for t in tokens]
    sample = shapes[:1500]
    costs = {n: _mismatch(sample, sample[n:]) for n in range(1, min(len(sample) // 2, WIDEST) + 1)}
    period = min(n for n, cost in costs.items() if cost <= 1.1 * min(costs.values()) + 0.01)
    if period < 3 or costs[period] > 0.45:
        return None
    start = 0
    while start < 3 and tokens[start].kind != NUMBER and tokens[start].kind != shapes[start + period - len(shapes)][0]:
        start += 1  # the last symbol of the header, such as "L3"
    rows: list[list[Token]] = []
    while start < len(tokens):
        model = shapes[start - period : start] if rows and len(rows[-1]) != period else shapes[start : start + period]
        length = period if len(model) < period else _row_length(shapes, start, model)
        rows.append(tokens[start : start + length])
        start += length
    if len(rows[-1]) == 1:
        rows.pop()  # a page number
    return _unpack_tails(rows, period, decimal)


def _difference(a: Shape, b: Shape) -> float:
    if DASH in (a[0], b[0]) or JUNK in (a[0], b[0]):
        return 0.4
    if a[1] is None or b[1] is None:
        return 0.0 if a[0] == b[0] else 2.0
    return min(abs(a[1] - b[1]), 2.0)


def _mismatch(first: Sequence[Shape], second: Sequence[Shape]) -> float:
    return fmean([*map(_difference, first, second)] or [0.0])


def _row_length(shapes: list[Shape], start: int, model: list[Shape]) -> int:
    """The period, unless the next row clearly begins sooner or later because this one lost or gained a cell."""
    period = len(model)
    before = shapes[start - period : start] if start >= period else model

    def cost(length: int) -> float:
        following = shapes[start + length : start + length + period]
        if not following:
            return 0.0 if start + length == len(shapes) else 1.0
        half = period // 2 + 1
        return min(_mismatch(following[:half], row) for row in (shapes[start : start + half], before, model))

    if cost(period) < 0.3:
        return period
    lengths = range(max(period - 3, 2), period + 3)
    return min(lengths, key=lambda length: cost(length) + 0.1 * (length != period) + 0.02 * abs(length - period))


def _unpack_tails(rows: list[list[Token]], period: int, decimal: str) -> list[list[Token]]:
    """Give their own rows to the cells of further shafts, which follow the first shaft's row and rise in step."""
    whole = [[magnitude(t.text, decimal) or 0.0 for t in row] for row in rows if len(row) == period]

    def rises(earlier: int, later: int, most: float) -> bool:
        return sum(0 < row[later] - row[earlier] < most for row in whole) >= 0.85 * len(whole)

    def below_size(column: int) -> bool:
        return any(all(0 < row[size] - row[column] < 0.5 for row in whole) for size in (0, 1))

    for count, width in ((3, 3), (3, 2), (2, 4), (2, 3), (2, 2), (1, 3), (1, 2)):
        head = period - count * width
        if len(whole) < 2 or head < width + 3 or not below_size(head):
            continue
        stepped = all(rises(j, j + width, 0.7) for j in range(head, period - width))
        if stepped and all(any(rises(i, j, 0.7) for i in range(head)) for j in range(head, head + width)):
            cuts = [0, *range(head, period + 1, width)]
            parts = [[row[a:b] for a, b in itertools.pairwise(cuts)] if len(row) == period else [row] for row in rows]
            return [part for row in parts for part in row]
    return rows
