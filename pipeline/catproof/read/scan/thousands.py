"""An OCR engine takes the space between thousands for one between words."""

import re
from itertools import pairwise

from catproof.model.document import Piece
from catproof.read.lines import SPACE, rows_of

_TOUCHING = 0.65  # heights of the type between two words whose padded boxes meet
_GROUPS = re.compile(r"[0-9]{1,3} [0-9]{3}(?:[.,][0-9]+)?")


def with_thousands_closed_up(words: list[Piece]) -> list[Piece]:
    """The detector may give "1" and "500" a box each. Boxes that touch are one cell: no two columns stand so close."""
    closed = []
    for row in rows_of(words):
        for word, following in pairwise(row):
            height = word.bottom - word.top
            if following.left - word.right < _TOUCHING * height and _GROUPS.fullmatch(f"{word.text} {following.text}"):
                word = word._replace(right=max(word.right, following.left - SPACE / 2 * height))
            closed.append(word)
        closed.append(row[-1])
    return closed
