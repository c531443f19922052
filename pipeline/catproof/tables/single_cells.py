"""Find the runs of lines that hold one cell each, as text copied out of a PDF often has."""

import re
from collections.abc import Iterator, Sequence

from catproof.model.grid import Kind, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import COMMA, magnitude
from catproof.tables.repairs.lost_row_ends import WIDEST, period_costs
from catproof.tables.shapes import shapes_of
from catproof.tables.tokens import scan

_SHORTEST_RUN = 10  # values
_SHORTEST_TO_RESUME = 5
_LONGEST_CELL = 24  # characters
_LONGEST_BREAK = 4  # lines that frame a page break
_TIMES = frozenset("xX×")
_TICKS = frozenset("•●○■□▪✓✔*")
_RANGE = re.compile(r"[-+±]? ?[0-9][0-9., ]*(?:[–—]| - | ?/ ?[-+]) ?[0-9][0-9., ]*|[-+±] ?[0-9.][0-9., ]*")
_FIGURES = frozenset({Kind.NUMBER, Kind.THREAD})
Cells = list[list[Token]]
"""Per line, its tokens if it is one cell."""


def single_cell_runs(all_lines: Sequence[Scanned]) -> Iterator[list[Token]]:
    """The tokens of each long run of lines that hold one value each. "20 x 47" and "6 x M8" count as one."""
    times = {scanned.at for scanned in all_lines if scanned.line.text.strip() in _TIMES}
    lines = [scanned for scanned in all_lines if scanned.at not in times]
    for run in _runs(lines, _cells_of(lines, times)):
        if len(run) >= _SHORTEST_RUN and sum(token.kind == Kind.NUMBER for token in run) > len(run) / 2:
            yield _without_odd_ticks(run)


def _cells_of(lines: Sequence[Scanned], times: set[int]) -> Cells:
    """`times` are the lines that hold a lone "x", which pairs the value after it with the one before."""
    plain = [single_cell(scanned) or _coded_cell(lines, index) for index, scanned in enumerate(lines)]
    cells = [cell or _fused_cells(plain, lines, index) for index, cell in enumerate(plain)]
    return [[cell[0].replaced(paired=True), *cell[1:]] if cell and cell[0].at - 1 in times else cell for cell in cells]


def _runs(lines: Sequence[Scanned], cells: Cells) -> Iterator[list[Token]]:
    run: list[Token] = []
    index = 0
    while index < len(lines):
        following = index + 1
        if cells[index]:
            run += cells[index]
        elif len(run) >= _SHORTEST_TO_RESUME and (resumed := _resumes(lines, cells, index)):
            if lines[index - 1].line.page == lines[resumed].line.page:  # so it is one damaged cell
                run.append(Token(lines[index].line.text.strip(), Kind.JUNK, lines[index].at, 0))
            following = resumed
        elif run:
            yield run
            run = []
        index = following
    yield run


def _resumes(lines: Sequence[Scanned], cells: Cells, index: int) -> int | None:
    """Where the run goes on: after one damaged cell, or after the few lines that frame a page break."""
    for at in range(index + 1, min(index + 1 + _LONGEST_BREAK, len(lines) - 2)):
        if all(cells[at : at + 3]):
            is_damaged_cell = at == index + 1 and len(lines[index].line.text.split()) == 1
            return at if is_damaged_cell or lines[index - 1].line.page != lines[at].line.page else None
    return None


def _without_odd_ticks(run: list[Token]) -> list[Token]:
    """A mark for "in stock" stands in some rows. It keeps the period only if the others have a dash in its place."""
    plain = [token for token in run if token.text not in _TICKS]

    def unevenness(tokens: list[Token]) -> float:
        return min(cost for period, cost in period_costs(shapes_of(tokens, COMMA)).items() if period > 1)

    return run if len(plain) == len(run) or len(plain) < 4 else min(plain, run, key=unevenness)


def single_cell(scanned: Scanned) -> list[Token]:
    """The tokens of a line if it is one cell of a table's body, and else none."""
    text, tokens = scanned.line.text.strip(), scanned.tokens
    if scanned.line.layout == "boxes" or not 0 < len(text) <= _LONGEST_CELL:
        return []
    if len(tokens) == 1 and tokens[0].kind in _FIGURES and tokens[0].text == text:
        return tokens
    if text in _TICKS or _RANGE.fullmatch(text):
        return [Token(text, Kind.DASH if text in _TICKS else Kind.JUNK, scanned.at, scanned.line.text.index(text))]
    if not tokens:
        return [token for token in scan(text, scanned.at) if token.kind == Kind.DASH and token.text == text]
    return _as_one_cell(text, tokens)


def _as_one_cell(text: str, tokens: list[Token]) -> list[Token]:
    """A number in pieces such as "12 500" or "1   1/8", a pair such as "20 x 47", or a count and its thread."""
    figures = text.removesuffix(tokens[-1].unit).strip()
    if len(tokens) > 1 and tokens[0].kind == Kind.NUMBER and magnitude(figures, COMMA) is not None:
        return [tokens[0].replaced(text=figures, unit=tokens[-1].unit)]
    kinds = [token.kind for token in tokens]
    is_one = all(token.paired for token in tokens[1:]) or kinds == [Kind.NUMBER, Kind.THREAD]
    return list(tokens) if is_one and Kind.WORD not in kinds else []


def _fused_cells(cells: Cells, lines: Sequence[Scanned], index: int) -> list[Token]:
    """Neighbours that nearly touch come out on one line, among lines of single cells."""
    tokens = lines[index].tokens
    if not 0 < len(tokens) <= 3 or {token.kind for token in tokens} not in ({Kind.NUMBER}, {Kind.CODE}):
        return []
    are_part_codes = all(token.kind == Kind.CODE and len(token.text) > 5 for token in tokens)  # they may begin a table
    is_inside = index > 0 and bool(cells[index - 1])
    is_among_cells = sum(map(bool, cells[max(index - 1, 0) : index + 7])) >= 6
    return list(tokens) if (is_inside or are_part_codes) and is_among_cells else []


def _coded_cell(lines: Sequence[Scanned], index: int) -> list[Token]:
    """A part code with spaces in it. Unlike a heading, it stands among single cells, and the next row has its like."""
    at, line, tokens = lines[index]
    if not 2 <= len(tokens) <= 4 or line.layout == "boxes" or len(line.text) > _LONGEST_CELL:
        return []
    if _has_its_like(lines, index, 1) or _has_its_like(lines, index, -1):
        return [Token(line.text.strip(), Kind.CODE, at, line.text.index(tokens[0].text))]
    return []


def _has_its_like(lines: Sequence[Scanned], index: int, step: int) -> bool:
    """Whether the next line in this direction that is no single cell begins with the same word, a row away."""
    near = (lines[at] for at in range(index + step, index + step * WIDEST, step) if 0 <= at < len(lines))
    for between, other in enumerate(near):
        if len(other.tokens) != 1 and not single_cell(other):
            return between >= 3 and bool(other.tokens) and other.tokens[0].text == lines[index].tokens[0].text
    return False
