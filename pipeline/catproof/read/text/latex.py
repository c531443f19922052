"""Tables in LaTeX, as Nougat and Mathpix write them into Markdown."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catproof.read import limits
from catproof.read.cells import SpanningCell
from catproof.read.markup import INVISIBLE_LATEX, latex_to_text

_TABULAR = r"\{(?:tabular[x*]?|longtable|array)\}"
BEGIN = re.compile(rf"\\begin{_TABULAR}")
END = re.compile(rf"\\end{_TABULAR}")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPENING = re.compile(rf"\\begin(?:\{{tabular[x*]\}}{_GROUP}|{_TABULAR})\s*(?:\[\w\])?\s*{_GROUP}")
_BOX_BEGIN, _BOX_END = re.compile(rf"\\begin\{{minipage\}}(?:\[\w\])?{_GROUP}"), re.compile(r"\\end\{minipage\}")
_COMMENT = re.compile(r"(?:^|(?<=\s)|(?<=\\\\))%.*", re.M)  # after a figure, the sign is likelier a per cent
_PARTS = re.compile(
    rf"(?P<begin>{_OPENING.pattern}|{_BOX_BEGIN.pattern})|(?P<end>{END.pattern}|{_BOX_END.pattern})"
    r"|(?P<row>\\\\(?:\[[^\[\]]{{0,12}}\])?|\\tabularnewline)"
    r"|\\.|(?P<cell>&)|(?P<open>\{)|(?P<close>\})"
)
_MULTICOLUMN = re.compile(rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}")
_MULTIROW = re.compile(rf"\\multirow(?:\[\w\])?\{{(-?\d{{1,3}})\}}(?:\[\d\])?(?:{_GROUP}|\*)(?:\[[^\[\]]{{0,12}}\])?")


class Tabular(NamedTuple):
    cells: list[SpanningCell]
    starts: list[int]  # of each row, in the text
    end: int


def without_comments(text: str) -> str:
    """Only in a table of several lines: one on a single line would end at its first comment."""
    return _COMMENT.sub("", text) if "\n" in text else text


def printed_part(text: str) -> str:
    """For the ledger: a table's source without the figures that only say how to set it."""
    for markup in (_OPENING, _BOX_BEGIN, _MULTICOLUMN, _MULTIROW, INVISIBLE_LATEX, re.compile(r"\\\\\[[^\[\]]*\]")):
        text = markup.sub(" ", text)
    return text


def read_tabular(text: str, start: int) -> Tabular:
    """The table that begins at `start`. One that was cut off ends with the text."""
    cells: list[SpanningCell] = []
    starts: list[int] = []
    end = start
    for row, end in _rows(text, start):  # noqa: B007 (the last end is the table's)
        if any(INVISIBLE_LATEX.sub("", cell).strip() for _, cell in row):
            first, cell = row[0]
            starts.append(first + len(cell) - len(INVISIBLE_LATEX.sub(lambda rule: " " * len(rule[0]), cell).lstrip()))
            cells += _cells_of([cell for _, cell in row], len(starts) - 1)
    return Tabular(cells, starts, end)


def _rows(text: str, start: int) -> Iterator[tuple[list[tuple[int, str]], int]]:
    """Each row as its cells with their places, and where it ends. Braces and inner tables hide their separators."""
    opening = _OPENING.match(text, start) or BEGIN.match(text, start)
    assert opening
    row, position, depth = [], opening.end(), 0
    for part in _PARTS.finditer(text, position):
        depth += (part.lastgroup in ("begin", "open")) - (part.lastgroup in ("end", "close"))
        is_last = depth < 0 and part.lastgroup == "end"
        if is_last or (depth <= 0 and part.lastgroup in ("cell", "row")):
            row.append((position, text[position : part.start()]))
            position, depth = part.end(), 0
            if part.lastgroup != "cell":
                yield row, position
                row = []
        if is_last:
            return
    yield [*row, (position, text[position:])], len(text)


def _cells_of(texts: list[str], row: int) -> Iterator[SpanningCell]:
    column = 0
    for text in texts:
        across, down = (int(found[1]) if (found := span.search(text)) else 1 for span in (_MULTICOLUMN, _MULTIROW))
        for markup in (_MULTICOLUMN, _MULTIROW, INVISIBLE_LATEX, _OPENING, END, _BOX_BEGIN, _BOX_END):
            text = markup.sub("", text)
        lines = re.split(r"\\\\|\\newline\b", re.sub(r"\n\s*\n", r"\\newline ", text).replace("\n", " "))
        shown = "\n".join(latex_to_text(line.replace("--", "–")) for line in lines)
        rows = range(row, row + down) if down > 0 else range(max(row + down + 1, 0), row + 1)
        yield SpanningCell(shown, rows, range(column, column := column + min(max(across, 1), limits.COLUMNS)))
