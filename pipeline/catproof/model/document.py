"""A catalog as a reader delivers it: lines of text that remember where they were printed."""

from collections.abc import Callable, Iterable
from enum import StrEnum, auto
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
    rival: str = ""  # what a text layer gives for it, where the picture shows something else


class Line(NamedTuple):
    number: int
    page: int
    text: str
    layout: Layout = "words"
    pieces: tuple[Piece, ...] = ()
    emphasis: float = 0.0  # above zero for a heading; the larger, the more prominent
    exact: bool = False  # the file holds the maker's own characters, so there is no reading damage to repair
    region: int = 0  # the table of its page that it was found in, from 1


class Picture(NamedTuple):
    """A page as a person sees it, in grey. Its size is in the units of a `Box`."""

    url: str
    width: float
    height: float


class Sheet(NamedTuple):
    """The words of a page, and its rules. Each rule is a box without width or without height."""

    page: int
    words: list[Piece]
    rules: list[Box]
    exact: bool
    picture: Picture | None = None  # if it was drawn, and surely has a table


DIGITS_OF_A_TABLE = 100  # on a page whose tables are surely set as text. Only such a page is passed over
Sieve = Callable[[Callable[[int], str], int], list[str]]
"""Given the text of any page and the number of one, the titles by which that one is about other parts only."""


class Doubt(StrEnum):
    """Why the picture of a page has to be read."""

    NO_TEXT = auto()
    PICTURE = auto()  # beside its text, it has a picture that looks like a table
    LAYER = auto()  # its text lies unseen over a picture
    NO_MAP = auto()  # a font does not say which characters it draws
    WRONG_MAP = auto()  # a font draws one digit and says another


class Scan(NamedTuple):
    """A page for OCR, with whatever text it has. The digest of its pixels keys the cache."""

    page: int
    digest: str
    doubt: Doubt = Doubt.NO_TEXT
    text: Sheet | None = None


class Topic(StrEnum):
    """What a reader has to tell. The first six are left out, unless a hint names them."""

    TEXT = auto()
    STRUCK = auto()
    WATERMARKS = auto()
    SHEETS = auto()
    ROWS = auto()
    COLUMNS = auto()
    DATE = auto()
    FORMULA = auto()
    UNREAD = auto()  # a picture, for want of OCR
    UNCHECKED = auto()  # a text layer, for want of OCR
    FALSE_DIGITS = auto()  # the same, where its font is known to lie
    SCRIPT = auto()  # one that the OCR model lacks
    OTHER_PARTS = auto()  # a page of them, whose tables were not looked for
    PICTURED = auto()  # a table that a converter has kept only as a picture
    LOST = auto()  # figures that the file holds, and that its reader neither gave nor left out on purpose


HIDDEN = tuple(Topic)[:6]


class Remark(NamedTuple):
    topic: Topic
    page: int
    place: str = ""  # such as "row 6"
    text: str = ""


def box_around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
