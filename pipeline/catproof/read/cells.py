"""Rows of cells to lines, for every format that has real cells."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from catproof.model.document import Box, Layout, Line, Piece, Topic
from catproof.read import limits
from catproof.read.markup import SUPERSCRIPT
from catproof.read.omissions import Omissions
from catproof.read.stacks import unstacked

_GAP = re.compile(r"[ \t\n]+")


class Run(NamedTuple):
    """A stretch of text in one style."""

    text: str
    is_raised: bool = False
    unseen: Topic | None = None


@dataclass(frozen=True)
class SpanningCell:
    text: str
    rows: range
    columns: range
    box: Box | None = None


def shown_text(runs: Iterable[Run], page: int, place: str, omissions: Omissions) -> str:
    """Raised digits stay raised, so a footnote never becomes part of a number."""
    seen = (run for run in runs if not (run.unseen and omissions.leaves_out(run.unseen, page, place, run.text)))
    return "".join(run.text.translate(SUPERSCRIPT) if run.is_raised else run.text for run in seen)


def pieces_of(texts: Iterable[str]) -> list[Piece]:
    return [Piece(sys.intern(text), slot, slot + 1) for slot, text in enumerate(texts)]


def row_to_lines(
    number: int, page: int, pieces: Sequence[Piece], *, exact: bool, layout: Layout = "cells"
) -> list[Line]:
    """One line, or several where cells hold figures stacked on top of each other, as shafts and their torques are."""
    pieces = [piece for piece in pieces if piece.text.strip()]
    limits.enforce(sum(len(piece.text) for piece in pieces), limits.LINE_CHARACTERS, f"characters in line {number}")
    rows = [tuple(pieces)] if all(_is_tidy(piece.text) for piece in pieces) else _unstacked(pieces)
    return [Line(number, page, _joined(row), layout, row, exact=exact) for row in rows]


def table_to_lines(cells: Iterable[SpanningCell], numbers: Sequence[int] | None, page: int) -> list[Line]:
    """For a converter's table. A cell is repeated in each of its rows. Without `numbers`, lines are numbered later."""
    rows: dict[int, dict[int, Piece]] = defaultdict(dict)
    for cell in (cell for cell in cells if cell.text.strip() and cell.columns):
        limits.enforce(cell.columns.stop, 10 * limits.COLUMNS, "columns")
        for row in cell.rows[: limits.COLUMNS]:
            rows[row][cell.columns.start] = Piece(cell.text, cell.columns.start, cell.columns.stop, box=cell.box)
    lines = []
    for row in sorted(row for row in rows if numbers is None or row < len(numbers)):
        pieces = [piece for _, piece in sorted(rows[row].items())]
        lines += row_to_lines(numbers[row] if numbers else 0, page, pieces, exact=False)
    return lines


def text_to_lines(text: str, page: int, *, is_heading: bool = False) -> list[Line]:
    """For a converter's running text. The lines are numbered later."""
    limits.enforce(len(text), limits.LINE_CHARACTERS, f"characters in a text on page {page}")
    return [Line(0, page, part, emphasis=2.0 if is_heading else 0.0) for part in text.split("\n") if part.strip()]


def _unstacked(pieces: Sequence[Piece]) -> list[tuple[Piece, ...]]:
    return [
        tuple(piece._replace(text=_GAP.sub(" ", text)) for piece, text in zip(pieces, row, strict=True) if text)
        for row in unstacked([piece.text for piece in pieces])
    ]


def _is_tidy(text: str) -> bool:
    return not ("\n" in text or "\t" in text or "  " in text or text != text.strip())


def _joined(pieces: Sequence[Piece]) -> str:
    parts, slot = [], 0
    for piece in pieces:
        parts.append("\t" * min(int(piece.left) - slot, limits.COLUMNS) + piece.text)
        slot = int(piece.left)
    return "".join(parts)
