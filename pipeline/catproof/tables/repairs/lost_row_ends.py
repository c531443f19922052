"""Values whose rows have lost their ends, folded back into rows by the period at which their sizes repeat."""

import math
from collections import Counter
from itertools import accumulate, pairwise
from statistics import median
from typing import Any

from catproof.model.grid import Kind, Token
from catproof.tables.shapes import Shape, difference, mismatch, shapes_of

WIDEST = 60  # values in a row
_ODD_ROW = 2.5  # the price of a row with a cell too few or too many


def period_costs(shapes: list[Shape]) -> dict[int, float]:
    """Per length of a row, how unlike each value is the one that would stand below it."""
    sample = shapes[:1500]
    return {n: mismatch(sample, sample[n:]) for n in range(1, min(len(sample) // 2, WIDEST) + 1)}


def fold(tokens: list[Token], pages: list[int], decimal: str) -> list[list[Token]] | None:
    """The rows, or None if the values show no period."""
    if rows := _cut_at_threads(tokens):
        return rows
    shapes = shapes_of(tokens, decimal)
    costs = period_costs(shapes)
    period = min(n for n, cost in costs.items() if cost <= 1.1 * min(costs.values()) + 0.01)
    if period < 4 or costs[period] > min(0.7, 0.55 * median(costs.values())):
        return None
    for index in _page_numbers(shapes, pages, period):
        tokens, shapes = tokens[:index] + tokens[index + 1 :], shapes[:index] + shapes[index + 1 :]
    start = 0
    while start < 3 and tokens[start].kind not in (Kind.NUMBER, tokens[start + period].kind):
        start += 1  # the last symbol of the header, such as "L3"
    cuts = _row_starts_at_codes(tokens, start, period) or _row_starts(shapes, start, period, costs[period])
    rows = [tokens[begin:end] for begin, end in pairwise(cuts)]
    if len(rows[-1]) == 1:
        rows.pop()  # a page number
    return rows


def _cut_at_threads(tokens: list[Token]) -> list[list[Token]] | None:
    """Sizes with different numbers of shafts have no period. But each has one thread, as far from its beginning."""
    marks = [index for index, token in enumerate(tokens) if token.kind == Kind.THREAD]
    lengths = Counter(b - a for a, b in pairwise(marks))
    usual = [length for length, count in lengths.items() if count >= 2]
    if len(usual) < 2 or min(lengths) < 6 or math.gcd(*(length - min(lengths) for length in lengths)) < 2:
        return None
    start = max(marks[0] - min(lengths) + 1, 0)
    while tokens[start].kind != tokens[start + marks[1] - marks[0]].kind:
        start += 1  # the last symbols of the header
    cuts = [mark - marks[0] + start for mark in marks]
    return [tokens[begin:end] for begin, end in pairwise([*cuts, len(tokens)])]


def _page_numbers(shapes: list[Shape], pages: list[int], period: int) -> list[int]:
    """The values at the edge of a page without which the period goes on across the break. The last first."""
    found: list[int] = []
    for edge in (i for i in range(len(pages) - 1, period, -1) if pages[i] != pages[i - 1]):

        def cost(left_out: tuple[int, ...], edge: int = edge) -> float:
            near = [
                shapes[i]
                for i in range(max(edge - 1 - period, 0), min(edge + period, len(shapes)))
                if i not in left_out
            ]
            return mismatch(near, near[period:]) + 0.02 * len(left_out)

        found += min([(), (edge - 1,), (edge,), (edge, edge - 1)], key=cost)
    return found


def _row_starts_at_codes(tokens: list[Token], start: int, period: int) -> list[int]:
    """Where each row begins with a part code, those show the rows."""
    kinds = [token.kind for token in tokens]
    codes = [i for i in range(start, len(kinds)) if kinds[i] == Kind.CODE and (i == start or kinds[i - 1] != Kind.CODE)]
    lengths = [b - a for a, b in pairwise(codes)]
    if not lengths or codes[0] != start or lengths.count(period) < 0.8 * len(lengths) or max(lengths) > period + 2:
        return []
    rest = len(tokens) - codes[-1] - period
    return [*codes, codes[-1] + period] if 0 <= rest < 4 else [*codes, len(tokens)] if rest < 0 else []


def _row_starts(shapes: list[Shape], start: int, period: int, usual: float) -> list[int]:
    """Where the rows begin: at every period, unless a row that lost or gained a cell makes the rest fit far better."""

    def likeness(row: list[Shape], model: list[Shape]) -> float:
        """Zero for rows as alike as usual, so that comparing fewer cells gains nothing."""
        if len(row) == len(model):
            return sum(map(difference, row, model)) - usual * len(row)
        short, long = sorted((row, model), key=len)
        heads = [0.0, *accumulate(map(difference, short, long))]
        tails = [0.0, *accumulate(map(difference, short[::-1], long[::-1]))]
        return min(head + tail for head, tail in zip(heads, reversed(tails), strict=True)) - usual * len(short)

    paths: list[tuple[float, int, list[Shape], Any]] = [(0.0, start, [], None)]  # cost, end, last whole row, before
    done = []
    while paths:
        reached: dict[int, tuple[float, int, list[Shape], Any]] = {}
        for path in paths:
            cost, begin, model, _ = path
            if len(shapes) - begin < period - 2:
                done.append((cost + _ODD_ROW * (begin < len(shapes)), path))
            for end in (begin + period + n for n in (0, -1, 1, -2) if begin + period + n <= len(shapes)):
                row = shapes[begin:end]
                total = cost + likeness(row, model) + _ODD_ROW * abs(len(row) - period)
                if end not in reached or total < reached[end][0]:
                    reached[end] = (total, end, row if len(row) == period or not model else model, path)
        paths = sorted(reached.values(), key=lambda path: path[0])[:5]
    cuts, last = [len(shapes)], min(done, key=lambda pair: pair[0])[1]
    while last:
        cuts.append(last[1])
        last = last[3]
    return sorted(set(cuts))
