"""Tables as found, before any judgement of what they mean."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

from catproof.model.document import Box, Remark, Topic
from catproof.model.lines import Lines
from catproof.model.packing import pack, pack_lines, unpack, unpack_lines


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

    def to_json(self) -> Iterator[str]:
        """In parts. One line of the file per table row, so that it can be read and compared by eye."""
        yield pack({name: getattr(self, name) for name in ("key", "source", "file", "hints", "error", "remarks")})[:-1]
        yield _GRIDS
        for number, grid in enumerate(self.grids):
            names = ("first", "last", "is_drawn", "is_by_columns", "slots", "captions")
            head = {name: getattr(grid, name) for name in names}
            yield (",\n" if number else "") + pack(head)[:-1] + _ROWS
            yield from pack_lines([row.at, [*map(_short, row.cells)], [*map(_short, row.strays)]] for row in grid.rows)
            yield _END
        yield _LINES
        yield from pack_lines(self.lines)
        yield _END

    @classmethod
    def from_json(cls, text: bytes, with_rows_at: Collection[int] | None = None) -> "Extract":
        """`with_rows_at` keeps only the grids that hold one of these lines."""
        start, end = text.index(_GRIDS.encode()), text.rindex(_LINES.encode())
        data = unpack(text[:start] + b"}")
        data["remarks"] = [Remark(Topic(topic), *rest) for topic, *rest in data["remarks"]]
        lines = Lines(unpack_lines(text, end + len(_LINES), len(text) - len(_END)))
        return cls(**data, grids=list(_grids(text, start + len(_GRIDS), end, with_rows_at)), lines=lines)


_GRIDS, _ROWS, _LINES, _END = ',\n"grids":[\n', ',"rows":[\n', '],\n"lines":[\n', "\n]}"
_KINDS = {kind.value: kind for kind in Kind}


def _grids(text: bytes, start: int, end: int, with_rows_at: Collection[int] | None) -> Iterator[Grid]:
    known: dict[Any, Any] = {}  # texts and numbers come again and again, and are held once

    def token(fields: list[Any]) -> Token:
        printed, kind, at, start, value, step, *rest = fields
        if rest and rest[2]:
            rest[2] = tuple(rest[2])  # the box, which JSON gives as a list
        printed, value, step = known.setdefault(same := (printed, value, step), same)
        return Token(printed, _KINDS[kind], at, start, value, step, *rest)

    while start < end:
        rows_start = text.index(_ROWS.encode(), start)
        rows_end = text.index(_END.encode(), rows_start + len(_ROWS))
        head = unpack(text[start:rows_start] + b"}")
        if with_rows_at is None or any(head["first"] <= at <= head["last"] for at in with_rows_at):
            head["captions"] = [[Caption(*caption) for caption in row] for row in head["captions"]]
            rows = unpack_lines(text, rows_start + len(_ROWS), rows_end)
            yield Grid(
                **head, rows=[Row(at, [t and token(t) for t in row], [*map(token, rest)]) for at, row, rest in rows]
            )
        start = rows_end + len(_END) + 2


def _short(token: Token | None) -> tuple[Any, ...] | None:
    if token is None or token.mended or token.box or token.paired or token.note or token.unit or token.rival:
        return token
    return token[:6]
