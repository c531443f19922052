"""The cells of a Markdown table, without what converters put into them."""

import re
from itertools import pairwise
from statistics import mode

from catproof.read.markup import plain

_PLACEHOLDER = re.compile(r"NaN|nan|NaT|Unnamed: \d+(?:_level_\d+)?|Col\d+")  # for an empty cell
_LINE_BREAK = re.compile(r"(?:_x000D_)?\\n(?![a-z]{1,12}\b[^$]*\$)|_x000D_")  # of a spreadsheet, and no LaTeX command
_MARKS = (",", ".", "x")
_Cell = list[str]
"""Its lines."""


def cells_of(row: str) -> list[str]:
    cells = (cell.strip() for cell in re.split(r"(?<!\\)\|", row.strip().removeprefix("|")))
    return ["" if _PLACEHOLDER.fullmatch(cell) else plain(_LINE_BREAK.sub("\n", cell)) for cell in cells]


def with_cut_lines_mended(rows: list[list[str]]) -> list[list[str]]:
    """A converter may lay the border between two rows through a line of type.

    The digits of that line then stay above the border, and its decimal marks begin the cells below: "275" over ",".
    """
    if not any("\n" in cell for row in rows for cell in row):
        return rows
    table = [[[line.strip() for line in cell.split("\n")] for cell in row] for row in rows]
    usual_depth = mode(max(map(_depth, row)) for row in table)
    for above, below in pairwise(table):
        if len(above) == len(below):
            for upper, lower in zip(above, below, strict=True):
                _put_mark_back(upper, lower)
            _hand_last_line_down(above, below, usual_depth)
    return [["\n".join(cell) for cell in row] for row in table]


def _put_mark_back(upper: _Cell, lower: _Cell) -> None:
    """It gets as many digits after it as it has in the next number of the column."""
    if lower[0] not in _MARKS or len(lower) < 2 or not upper[-1].isdigit():
        return
    digits = lower[1].partition(lower[0])[2].strip()
    if digits.isdigit() and len(digits) < len(upper[-1]):
        upper[-1] = upper[-1][: -len(digits)] + lower[0] + upper[-1][-len(digits) :]
        lower[0] = ""


def _hand_last_line_down(above: list[_Cell], below: list[_Cell], usual_depth: int) -> None:
    """In stacked cells the cut line may be the first of the lower row. It is, if the upper has one more than usual."""
    stacked = [(upper, lower) for upper, lower in zip(above, below, strict=True) if _depth(upper) > 1]
    is_cut = len(stacked) > 1 and all(upper[-1] and not lower[0] and _depth(lower) for upper, lower in stacked)
    if is_cut and all(_depth(upper) == usual_depth + 1 for upper, _ in stacked):
        for upper, lower in stacked:
            lower[0] = upper.pop()


def _depth(cell: _Cell) -> int:
    return sum(map(bool, cell))
