"""Text with one cell per line, folded back into rows by the period at which its values repeat."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from statistics import fmean, median
from typing import Any

from catproof.model.grid import Kind, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import COMMA, magnitude
from catproof.tables.tokens import scan

SHORTEST_RUN = 10
WIDEST = 40
_ODD_ROW = 2.5  # the price of a row with a cell too few or too many
_TIMES = frozenset("xX×")
_TICKS = frozenset("•●○■□▪✓✔*")
_RANGE = re.compile(r"[-+±]? ?[0-9][0-9., ]*(?:[–—]| - | ?/ ?[-+]) ?[0-9][0-9., ]*|[-+±] ?[0-9.][0-9., ]*")
_FIGURES, _VAGUE = frozenset({Kind.NUMBER, Kind.THREAD}), frozenset({Kind.DASH, Kind.JUNK})
Shape = tuple[Kind, float | None]


def single_cell_runs(lines: Sequence[Scanned]) -> Iterator[list[Token]]:
    """The tokens of each long run of lines that hold one value each. "20 x 47" and "6 x M8" count as one."""
    times = {scanned.at for scanned in lines if scanned.line.text.strip() in _TIMES}
    lines = [scanned for scanned in lines if scanned.at not in times] if times else lines
    cells = [single_cell(scanned) or _coded_cell(lines, index) for index, scanned in enumerate(lines)]
    cells = [cell or _fused_cells(cells, lines, index) for index, cell in enumerate(cells)]
    for index, cell in enumerate(cells):
        if cell and cell[0].at - 1 in times:
            cells[index] = [cell[0].replaced(paired=True), *cell[1:]]
    run: list[Token] = []
    index = 0
    while index <= len(lines):
        if index < len(lines) and cells[index]:
            run += cells[index]
        elif len(run) >= 5 and (resumed := _resumes(lines, cells, index)):
            if resumed == index + 1 and lines[index - 1].line.page == lines[resumed].line.page:
                run.append(Token(lines[index].line.text.strip(), Kind.JUNK, lines[index].at, 0))
            index = resumed - 1
        else:
            if len(run) >= SHORTEST_RUN and sum(token.kind == Kind.NUMBER for token in run) > len(run) / 2:
                yield _without_odd_ticks(run)
            run = []
        index += 1


def _without_odd_ticks(run: list[Token]) -> list[Token]:
    """A mark for "in stock" stands in some rows. It keeps the period only if the others have a dash in its place."""
    plain = [token for token in run if token.text not in _TICKS]

    def unevenness(tokens: list[Token]) -> float:
        return min(cost for period, cost in _period_costs(shapes_of(tokens, COMMA)).items() if period > 1)

    return run if len(plain) in (len(run), *range(4)) else min(plain, run, key=unevenness)


def shapes_of(tokens: list[Token], decimal: str) -> list[Shape]:
    return [_shape(token.kind, token.text, decimal) for token in tokens]


@lru_cache(maxsize=1 << 16)
def _shape(kind: Kind, text: str, decimal: str) -> Shape:
    return kind, magnitude(text, decimal) if kind == Kind.NUMBER else None


def _period_costs(shapes: list[Shape]) -> dict[int, float]:
    sample = shapes[:1500]
    return {n: mismatch(sample, sample[n:]) for n in range(1, min(len(sample) // 2, WIDEST) + 1)}


def _resumes(lines: Sequence[Scanned], cells: list[list[Token]], index: int) -> int | None:
    """Where the run goes on: after one damaged cell, or after the few lines that frame a page break."""
    for at in range(index + 1, min(index + 5, len(lines) - 2)):
        if all(cells[at : at + 3]):
            damaged = at == index + 1 and len(lines[index].line.text.split()) == 1
            return at if damaged or lines[index - 1].line.page != lines[at].line.page else None
    return None


def single_cell(scanned: Scanned) -> list[Token]:
    text = scanned.line.text.strip()
    if scanned.line.layout == "boxes" or not 0 < len(text) <= 24:
        return []
    if len(scanned.tokens) == 1 and scanned.tokens[0].kind in _FIGURES and scanned.tokens[0].text == text:
        return scanned.tokens
    whole = Token(text, Kind.DASH, scanned.at, scanned.line.text.index(text))
    if text in _TICKS:
        return [whole]
    if _RANGE.fullmatch(text):
        return [whole.replaced(kind=Kind.JUNK)]
    tokens = scanned.tokens or [t for t in scan(text, scanned.at) if t.kind == Kind.DASH and t.text == text]
    figures = text.removesuffix(tokens[-1].unit).strip() if tokens else ""
    if len(tokens) > 1 and tokens[0].kind == Kind.NUMBER and magnitude(figures, COMMA) is not None:
        return [tokens[0].replaced(text=figures, unit=tokens[-1].unit)]  # "12 500" or "1   1/8"
    single = all(token.paired for token in tokens[1:]) or [t.kind for t in tokens] == [Kind.NUMBER, Kind.THREAD]
    return list(tokens) if single and all(token.kind != Kind.WORD for token in tokens) else []


def _fused_cells(cells: list[list[Token]], lines: Sequence[Scanned], index: int) -> list[Token]:
    """Neighbours that nearly touch come out on one line, among lines of single cells."""
    tokens = lines[index].tokens
    alike = len({token.kind for token in tokens}) == 1 and tokens[0].kind in (Kind.NUMBER, Kind.CODE)
    are_part_codes = all(token.kind == Kind.CODE and len(token.text) > 5 for token in tokens)  # they may begin a table
    is_inside = index > 0 and bool(cells[index - 1])
    among_cells = (is_inside or are_part_codes) and sum(map(bool, cells[max(index - 1, 0) : index + 7])) >= 6
    return list(tokens) if alike and len(tokens) <= 3 and among_cells else []


def _coded_cell(lines: Sequence[Scanned], index: int) -> list[Token]:
    """A part code with spaces in it. Unlike a heading, it stands among single cells, and the next row has its like."""
    line = lines[index]
    if not 2 <= len(line.tokens) <= 4 or line.line.layout == "boxes" or len(line.line.text) > 24:
        return []
    for step in (1, -1):
        near = (lines[at] for at in range(index + step, index + step * WIDEST, step) if 0 <= at < len(lines))
        for between, other in enumerate(near):
            if (len(other.tokens) > 1 and not single_cell(other)) or not (other.tokens or single_cell(other)):
                if between >= 3 and other.tokens and other.tokens[0].text == line.tokens[0].text:
                    return [
                        Token(line.line.text.strip(), Kind.CODE, line.at, line.line.text.index(line.tokens[0].text))
                    ]
                break
    return []


def fold(tokens: list[Token], pages: list[int], decimal: str) -> list[list[Token]] | None:
    """The rows, or None if the values show no period."""
    if rows := _cut_at_landmarks(tokens):
        return rows
    shapes = shapes_of(tokens, decimal)
    costs = _period_costs(shapes)
    period = min(n for n, cost in costs.items() if cost <= 1.1 * min(costs.values()) + 0.01)
    if period < 4 or costs[period] > min(0.7, 0.55 * median(costs.values())):
        return None
    for index in _page_numbers(shapes, pages, period):
        tokens, shapes = tokens[:index] + tokens[index + 1 :], shapes[:index] + shapes[index + 1 :]
    start = 0
    while start < 3 and tokens[start].kind not in (Kind.NUMBER, tokens[start + period].kind):
        start += 1  # the last symbol of the header, such as "L3"
    cuts = _cuts_at_codes(tokens, start, period) or _cuts(shapes, start, period, costs[period])
    rows = [tokens[begin:end] for begin, end in pairwise(cuts)]
    if len(rows[-1]) == 1:
        rows.pop()  # a page number
    return rows


def _cut_at_landmarks(tokens: list[Token]) -> list[list[Token]] | None:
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


def difference(a: Shape, b: Shape) -> float:
    if a[1] is None or b[1] is None:
        return 0.4 if a[0] in _VAGUE or b[0] in _VAGUE else 0.0 if a[0] == b[0] else 2.0
    return apart if (apart := abs(a[1] - b[1])) < 2.0 else 2.0


def mismatch(first: Sequence[Shape], second: Sequence[Shape]) -> float:
    return fmean([*map(difference, first, second)] or [0.0])


def _cuts_at_codes(tokens: list[Token], start: int, period: int) -> list[int]:
    """Where each row begins with a part code, those show the rows."""
    kinds = [token.kind for token in tokens]
    codes = [i for i in range(start, len(kinds)) if kinds[i] == Kind.CODE and (i == start or kinds[i - 1] != Kind.CODE)]
    lengths = [b - a for a, b in pairwise(codes)]
    if not lengths or codes[0] != start or lengths.count(period) < 0.8 * len(lengths) or max(lengths) > period + 2:
        return []
    rest = len(tokens) - codes[-1] - period
    return [*codes, codes[-1] + period] if 0 <= rest < 4 else [*codes, len(tokens)] if rest < 0 else []


def _cuts(shapes: list[Shape], start: int, period: int, usual: float) -> list[int]:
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
