"""Rows of cells to lines, for every format that has real cells."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from catproof.model.document import Layout, Line, Piece, Topic
from catproof.read import limits
from catproof.read.markup import SUPERSCRIPT
from catproof.read.omissions import Omissions

_GAP = re.compile(r"[ \t\n]+")
_FIGURE = re.compile(r"[\d.,' ]*\d|[-–—]+")


class Run(NamedTuple):
    """A stretch of text in one style."""

    text: str
    is_raised: bool = False
    unseen: Topic | None = None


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


def _is_tidy(text: str) -> bool:
    return not ("\n" in text or "\t" in text or "  " in text or text != text.strip())


def _unstacked(pieces: Sequence[Piece]) -> list[tuple[Piece, ...]]:
    """A row for each level, if several cells stack equally many figures. The other cells are repeated in each."""
    stacks = [_stack(piece.text) for piece in pieces]
    depths = [len(stack) for stack in stacks if len(stack) > 1]
    if len(depths) < 2 or len(set(depths)) > 1:
        stacks, depths = [[piece.text] for piece in pieces], [1]
    return [
        tuple(
            piece._replace(text=_GAP.sub(" ", stack[min(level, len(stack) - 1)].strip()))
            for piece, stack in zip(pieces, stacks, strict=True)
        )
        for level in range(depths[0])
    ]


def _stack(text: str) -> list[str]:
    if "\n" not in text:
        return [text]
    parts = [part.strip() for part in text.strip().split("\n")]
    return parts if all(_FIGURE.fullmatch(part) for part in parts) else [text]


def _joined(pieces: Sequence[Piece]) -> str:
    parts, slot = [], 0
    for piece in pieces:
        parts.append("\t" * min(int(piece.left) - slot, limits.COLUMNS) + piece.text)
        slot = int(piece.left)
    return "".join(parts)
