"""Tables as found, before any judgement of what they mean."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

from msgspec import Struct, structs

from catproof.model.damage import Damage
from catproof.model.document import Box, Remark
from catproof.model.lines import Lines


class Kind(StrEnum):
    NUMBER = auto()
    THREAD = auto()
    CODE = auto()
    WORD = auto()
    DASH = auto()
    JUNK = auto()


class Token(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    """One printed value. `at` indexes the document's lines and `start` that line's text."""

    text: str
    kind: Kind
    at: int
    start: int
    value: float | None = None
    step: float = 0.0  # the unit of the last printed digit
    note: str = ""  # footnote marks
    paired: bool = False  # follows an "x", as D does in "20 x 47"
    box: Box | None = None
    unit: str = ""  # a unit or currency printed in the cell
    rival: str = ""  # a second reading of it
    mended: Damage = Damage.NONE  # whether it was cut, joined or moved to fit its column
    printed: str = ""  # the text that it was cut or joined from

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def replaced(self, **changes: Any) -> "Token":
        return structs.replace(self, **changes)


def is_printed(token: Token | None) -> bool:
    """Whether a cell holds anything but a dash."""
    return token is not None and token.kind != Kind.DASH


class Caption(NamedTuple):
    """A header cell over the slots from `first` up to, and without, `last`."""

    text: str
    first: int
    last: int


class Row(NamedTuple):
    at: int
    cells: list[Token | None]
    strays: list[Token]  # tokens of this line that fit no column

    @property
    def text(self) -> str:
        """Its cells, with a space between them."""
        return " ".join(token.text for token in self.cells if token)

    def count_of(self, kind: Kind) -> int:
        return sum(token is not None and token.kind == kind for token in self.cells)


@dataclass(slots=True)
class Grid:
    slots: list[int]  # per column, the printed cell it came from; "20 x 47" gives two columns in one slot
    captions: list[list[Caption]]  # header rows, top down; empty where the text has no positions
    rows: list[Row]
    first: int  # index of the first and last line of the body
    last: int
    is_drawn: bool = False  # the captions have their places from coordinates on a page
    is_by_columns: bool = False  # the text has one whole column after the other, and its header apart
    rivals: list["Grid"] = field(default_factory=list)  # less likely ways to lay out the same lines

    def column(self, index: int) -> list[Token | None]:
        return [row.cells[index] for row in self.rows]

    @property
    def span(self) -> tuple[int, int]:
        return self.first, self.last

    @property
    def key(self) -> str:
        """What ids are made from. A table is known by its first row, wherever it comes to stand."""
        return self.rows[0].text


@dataclass(slots=True)
class Extract:
    """Everything taken from one file. This is what `interim/` holds."""

    key: str  # digest of the content, the hints and the code that read it
    source: str
    file: str
    hints: str = ""  # as JSON, so that later stages need nothing from raw/
    error: str = ""  # why the file could not be read
    remarks: list[Remark] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    lines: Lines = field(default_factory=Lines)
