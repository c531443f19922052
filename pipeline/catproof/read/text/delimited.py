"""CSV as spreadsheets save it."""

import csv
import io
import re
from collections import Counter

from catproof.model.document import Line
from catproof.model.errors import UnreadableError
from catproof.read import limits
from catproof.read.cells import pieces_of, row_to_lines
from catproof.read.markup import plain


def read_csv(text: str) -> list[Line]:
    for number, raw in enumerate(text.split("\n"), 1):
        limits.enforce(len(raw), limits.LINE_CHARACTERS, f"characters in line {number}")
    reader = csv.reader(io.StringIO(text), delimiter=_delimiter(text), skipinitialspace=True)
    lines: list[Line] = []
    number = 1
    try:
        for row in reader:
            if sum(cell.count("\n") for cell in row) > 60:
                raise UnreadableError(f"line {number}: a quotation mark is never closed")
            cells = (plain(re.sub(r'^="(.*)"$', r"\1", cell)) for cell in row)
            lines += row_to_lines(number, 1, pieces_of(cells), exact=True)
            number = reader.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {number}: not valid CSV ({error})") from None
    return lines


def _delimiter(text: str) -> str:
    """The comma comes last: it is also a decimal mark, so it can be regular without being the delimiter."""
    rows = [row for row in re.sub(r'"[^"]*"', "", text[:200_000]).split("\n") if row.strip()]
    counts = Counter({mark: sum(row.count(mark) >= 2 for row in rows) for mark in ";\t|,"})
    best = max(counts.values())
    return next(mark for mark in ";\t|," if counts[mark] >= 0.6 * best)
