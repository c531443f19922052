"""A catalog as a reader delivers it: lines of text that remember where they were printed."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Box = tuple[float, float, float, float]
"""Left, top, right, bottom from the page's top left corner: points in a PDF, pixels in an image."""

Layout = Literal["words", "tabs", "cells", "boxes"]
"""How a line is divided: by spaces alone, by tabs that may or may not mark columns, into cells, or by coordinates."""


class Piece(NamedTuple):
    """A cell with the columns it covers, or a word with its extent on the page."""

    text: str
    left: float
    right: float
    top: float = 0.0
    bottom: float = 0.0
    box: Box | None = None
    number: float | None = None  # a spreadsheet's own value, which has no format to guess
    cell: tuple[float, float] | None = None  # left and right of the ruled cell that its phrase has to itself


class Line(NamedTuple):
    number: int
    page: int
    text: str
    layout: Layout = "words"
    pieces: tuple[Piece, ...] = ()
    emphasis: float = 0.0  # above zero for a heading; the larger, the more prominent
    exact: bool = False  # the file holds the maker's own characters, so there is no reading damage to repair
    region: int = 0  # the table of its page that it was found in, from 1


class Sheet(NamedTuple):
    """The words of a page, and its rules. Each rule is a box without width or without height."""

    page: int
    words: list[Piece]
    rules: list[Box]
    exact: bool


class Scan(NamedTuple):
    """A page that holds a picture and no text. The digest of its pixels keys the OCR cache."""

    page: int
    digest: str


def box_around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
