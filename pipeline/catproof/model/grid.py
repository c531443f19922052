"""Tables as found, before any judgement of what they mean."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

from catproof.model.document import Box, Remark, Topic
from catproof.model.packing import pack, unpack


class Kind(StrEnum):
    NUMBER = auto()
    THREAD = auto()
    CODE = auto()
    WORD = auto()
    DASH = auto()
    JUNK = auto()


class Token(NamedTuple):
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
    mended: str = ""  # how the token was cut or moved to fit its column, if it was
    unit: str = ""  # a unit or currency printed in the cell
    rival: str = ""  # a second reading of it


class Caption(NamedTuple):
    """A header cell over the slots from `first` up to, and without, `last`."""

    text: str
    first: int
    last: int


class Row(NamedTuple):
    at: int
    cells: list[Token | None]
    strays: list[Token]  # tokens of this line that fit no column


@dataclass(slots=True)
class Grid:
    slots: list[int]  # per column, the printed cell it came from; "20 x 47" gives two columns in one slot
    captions: list[list[Caption]]  # header rows, top down; empty where the text has no positions
    rows: list[Row]
    first: int  # index of the first and last line of the body
    last: int
    is_drawn: bool = False  # the captions have their places from coordinates on a page

    def column(self, index: int) -> list[Token | None]:
        return [row.cells[index] for row in self.rows]


class TextLine(NamedTuple):
    number: int
    page: int
    text: str
    emphasis: float
    exact: bool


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
    lines: list[TextLine] = field(default_factory=list)

    def to_json(self) -> str:
        """One line of the file per table row, so that it can be read and compared by eye."""
        head = {name: getattr(self, name) for name in ("key", "source", "file", "hints", "error", "remarks")}
        grids = [
            pack({"first": g.first, "last": g.last, "is_drawn": g.is_drawn, "slots": g.slots, "captions": g.captions})[
                :-1
            ]
            + ',"rows":[\n'
            + ",\n".join(pack([r.at, [_short(t) for t in r.cells], [_short(t) for t in r.strays]]) for r in g.rows)
            + "]}"
            for g in self.grids
        ]
        lines = ",\n".join(map(pack, self.lines))
        return pack(head)[:-1] + ',\n"grids":[\n' + ",\n".join(grids) + '],\n"lines":[\n' + lines + "]}\n"

    @classmethod
    def from_json(cls, text: str, with_grids: bool = True) -> "Extract":
        data = unpack(text) | ({} if with_grids else {"grids": []})
        for grid in data["grids"]:
            grid["captions"] = [[Caption(*c) for c in row] for row in grid["captions"]]
            grid["rows"] = [
                Row(at, [t and _token(t) for t in cells], [_token(t) for t in strays])
                for at, cells, strays in grid["rows"]
            ]
        data["grids"] = [Grid(**grid) for grid in data["grids"]]
        data["lines"] = [TextLine(*line) for line in data["lines"]]
        data["remarks"] = [Remark(Topic(topic), *rest) for topic, *rest in data["remarks"]]
        return cls(**data)


def _token(fields: list[Any]) -> Token:
    if len(fields) > 8 and fields[8]:
        fields[8] = tuple(fields[8])  # the box, which JSON gives as a list
    return Token(fields[0], Kind(fields[1]), *fields[2:])


def _short(token: Token | None) -> tuple[Any, ...] | None:
    if token is None or token.mended or token.box or token.paired or token.note or token.unit or token.rival:
        return token
    return token[:6]
