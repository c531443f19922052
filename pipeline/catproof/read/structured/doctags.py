"""DocTags, which Docling's vision models write. Its tables are in OTSL: one token for each place of the grid."""

import re
from dataclasses import replace

from catproof.model.document import Line
from catproof.read.cells import SpanningCell, table_to_lines, text_to_lines
from catproof.read.ledger import Passage
from catproof.read.markup import plain
from catproof.read.omissions import Omissions

_LOCATION = re.compile(r"<loc_\d+>")
_TAG = re.compile(r"</?[a-z][a-z_0-9]*>")
_PART = re.compile(
    r"(?P<turn><page_break>|</doctag>\s*<doctag>)|<otsl>(?P<table>.*?)(?:</otsl>|\Z)"
    r"|<(?P<tag>[a-z_0-9]+)>(?P<text>(?:[^<]|<(?![a-z/]))+)",
    re.S,
)
_CAPTION = re.compile(r"<caption>(.*?)</caption>", re.S)
_PLACE = re.compile(r"<(fcel|ecel|lcel|ucel|xcel|ched|rhed|srow)>")
_HEADINGS = ("title", "section_header", "caption")


def read_doctags(text: str, omissions: Omissions) -> list[Line]:
    text = _LOCATION.sub("", text)
    lines: list[Line] = []
    page = 1
    for part in _PART.finditer(text):
        if part["turn"]:
            page += 1
        elif part["table"]:
            for caption in _CAPTION.findall(part["table"]):
                lines += text_to_lines(plain(caption), page, is_heading=True)
            lines += table_to_lines(_cells(_CAPTION.sub("", part["table"])), None, page)
        elif part["text"]:
            lines += text_to_lines(plain(part["text"]), page, is_heading=part["tag"].startswith(_HEADINGS))
    passages = (Passage(1, plain(_TAG.sub(" ", row))) for row in text.split("<nl>"))
    omissions.account_for(passages, (line.text for line in lines))
    return lines


def _cells(table: str) -> list[SpanningCell]:
    """`lcel` widens the cell to its left, `ucel` deepens the one above, and `xcel` does both."""
    cells: list[SpanningCell] = []
    owner: dict[tuple[int, int], int] = {}
    for row, tokens in enumerate(table.split("<nl>")):
        _, *parts = _PLACE.split(tokens)
        for column, (token, text) in enumerate(zip(parts[::2], parts[1::2], strict=True)):
            beside = {"lcel": (row, column - 1), "ucel": (row - 1, column), "xcel": (row - 1, column)}.get(token)
            if beside in owner:
                index = owner[row, column] = owner[beside]
                cell = cells[index]
                rows, columns = range(cell.rows.start, row + 1), range(cell.columns.start, column + 1)
                cells[index] = replace(cell, rows=rows, columns=max(cell.columns, columns, key=len))
            else:
                owner[row, column] = len(cells)
                cells.append(SpanningCell(plain(_TAG.sub(" ", text)), range(row, row + 1), range(column, column + 1)))
    return cells
