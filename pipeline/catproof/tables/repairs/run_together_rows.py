"""Text whose rows have run together: all on one line, or wrapped like prose. They are parted by their period."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from catproof.model.document import Line
from catproof.model.grid import Kind, Token
from catproof.tables.numbers import COMMA
from catproof.tables.repairs.lost_row_ends import fold
from catproof.tables.shapes import mismatch, shapes_of
from catproof.tables.tokens import scan

_FEWEST_VALUES = 18
_FEWEST_ROWS = 3
_WORDS_PER_GAP = 40  # an empty cell leaves two spaces, and text in columns has them all over
_LONG = 60  # characters
_TITLE = re.compile(r".{0,80}?\b[A-Z][A-Za-z®-]* ?[0-9]{2,}[A-Z]?(?= )")


def with_rows_parted(lines: Sequence[Line]) -> list[Line]:
    """Each row gets a line, with the number of the line on which it begins."""
    parted: list[Line] = []
    for is_long, found in groupby(range(len(lines)), key=lambda at: _is_long(lines, at)):
        block = [lines[at] for at in found]
        if is_long and _is_wrapped(block):
            parted += _parted(block) or block
        else:
            parted += [part for line in block for part in (is_long and _holds_rows(line) and _parted([line])) or [line]]
    return parted


def _is_long(lines: Sequence[Line], at: int) -> bool:
    """A short line counts too if it may be the end of a long one."""

    def is_long(line: Line) -> bool:
        if line.layout != "words" or len(line.text) < _LONG:
            return False
        return line.text.strip().count("  ") * _WORDS_PER_GAP < line.text.count(" ") or "  " not in line.text.strip()

    line = lines[at]
    is_end = at > 0 and line.layout == "words" and line.number == lines[at - 1].number + 1 and is_long(lines[at - 1])
    return is_long(line) or (is_end and bool(re.match(r"M?[0-9]", line.text)))


def _holds_rows(line: Line) -> bool:
    return line.text.count(" ") >= _FEWEST_VALUES and len(re.findall(r" [0-9]", line.text)) >= _FEWEST_VALUES


def _is_wrapped(block: list[Line]) -> bool:
    """Its lines are about equally long, and each is unlike the one before."""
    rows = [line for line in block[:-1][:40] if len(re.findall(r" [0-9]", line.text)) > line.text.count(" ") / 2]
    if len(rows) < _FEWEST_ROWS or min(len(line.text) for line in rows) < max(len(line.text) for line in rows) - 12:
        return False
    shapes = [shapes_of(scan(line.text), COMMA) for line in rows]
    return median(mismatch(one, other) for one, other in pairwise(shapes)) > 0.7


def _parted(block: list[Line]) -> list[Line]:
    """Empty if no rows are found in it."""
    text = " ".join(line.text.strip() for line in block)
    cuts = [0]
    for run in _runs_of_values(scan(text)):
        rows = fold(run, [0] * len(run), COMMA) or []
        if len(rows) >= _FEWEST_ROWS and _rises([row[0] for row in rows]):
            title = _TITLE.match(text, cuts[-1], rows[0][0].start)
            cuts += [*([title.end()] if title else []), *(row[0].start for row in rows)]
            cuts.append(rows[-1][-1].start + len(text[rows[-1][-1].start :].partition(" ")[0]))
    starts = [0]
    for line in block[:-1]:
        starts.append(starts[-1] + len(line.text.strip()) + 1)
    parts = ((start, text[start:end].strip()) for start, end in pairwise([*cuts, len(text)]) if cuts[1:])
    return [block[bisect_right(starts, start) - 1]._replace(text=part) for start, part in parts if part]


def _rises(firsts: list[Token]) -> bool:
    """As sizes do, and the factors in one row of a table do not. Part codes pass."""
    sizes = [size for _, size in shapes_of(firsts, COMMA) if size is not None]
    return sum(a <= b for a, b in pairwise(sizes)) >= 0.8 * (len(sizes) - 1) and max(sizes, default=2.0) > 1.6


def _runs_of_values(tokens: list[Token]) -> Iterator[list[Token]]:
    for is_value, found in groupby(tokens, key=lambda token: token.kind != Kind.WORD and token.text[0] not in "[("):
        if is_value and len(run := list(found)) >= _FEWEST_VALUES:
            yield run
