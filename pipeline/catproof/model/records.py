"""Tidy records whose every value still knows how and where it was printed."""

from dataclasses import dataclass, field
from enum import StrEnum
from itertools import starmap
from operator import attrgetter
from typing import Any

from catproof.model.document import Box
from catproof.model.findings import Finding, Mark
from catproof.model.packing import pack, unpack

DIMENSION = "dimension:"  # prefix of a column that goes to the `dimensions` table
EXTRA = "extra:"  # prefix of a column that is kept in `cells` only
WIDTH = "width_mm"  # among a product's facts, the dimension that is published under this name as well


class Damage(StrEnum):
    """What is wrong with a cell as it was read, or how it came by its value."""

    NONE = ""
    UNREADABLE = "unreadable"
    MISSING = "missing"
    JOINED = "joined"  # over a space that stood for its decimal mark
    CUT = "cut"  # from a neighbour that it had run into
    MOVED = "moved"  # from another column
    SET = "set"  # by a steward


class Quality(StrEnum):
    """Of a cell or a row. Only a cell can be `DECIDED`."""

    OK = "ok"
    REPAIRED = "repaired"
    SUSPECT = "suspect"
    DECIDED = "decided"


def column_name(column: str) -> str:
    """The name under which a column is published: the field, or the dimension's symbol."""
    return column.partition(":")[2] or column


@dataclass(slots=True, eq=False)
class Cell:
    """One printed value. Rows that share it on the page, such as the shafts of one size, share this object."""

    column: str
    printed: str
    value: float | None  # in our units; a thread's value is its diameter
    at: int
    start: int = 0
    position: int = 0  # the column of the grid, from 1
    step: float = 0.0  # what the printed value may have been rounded to
    scale: float = 1.0  # value = printed number × scale
    box: Box | None = None
    text: str | None = None  # the published value, where that is text
    damage: Damage = Damage.NONE
    status: Quality = Quality.OK
    witnesses: str = ""
    confirmed_by: str = ""
    rival: str = ""  # what the page's text layer gives, where its picture shows `printed`

    @property
    def mark(self) -> Mark:
        return Mark(self.at, self.start, len(self.printed), self.box)


@dataclass(slots=True, eq=False)
class Record:
    table: str
    id: str
    at: int
    group: str  # rows that laws may compare with each other: a series, or one K or screw table
    label: str  # how a message names the row
    cells: dict[str, Cell]
    facts: dict[str, Any] = field(default_factory=dict)  # published values that come from no single cell
    size: int = 0  # equal for the shaft rows of one size
    key: list[str] = field(default_factory=list)  # what its id is made from, besides the source and the table
    aliases: int = 0  # which of the catalog's lists of aliases is its table's
    doubted: bool = False  # a finding concerns the row as a whole

    def value(self, column: str) -> float | None:
        cell = self.cells.get(column)
        return cell.value if cell else None

    @property
    def quality(self) -> str:
        states = {"repaired" if c.damage == "set" and c.status == "decided" else c.status for c in self.cells.values()}
        return "suspect" if self.doubted or "suspect" in states else "repaired" if "repaired" in states else "ok"


@dataclass(slots=True)
class TableView:
    """A printed table that is or may be ours, as the steward's page shows it."""

    id: str
    top: int  # indexes into the document's lines: of its title, and of its first and last row
    first: int
    last: int
    state: str  # published, withheld or skipped
    anchor: tuple[str, int | None]  # for a new hint, with a page where that is needed
    header: str
    fingerprint: str
    columns: list[dict[str, Any]]
    rows: list[list[tuple[str, float | None, int, int] | None]]  # per cell its text, number, line and start
    boxes: list[Box | None]  # of the rows on their page
    height: int  # of the whole table, of which `rows` may be the first
    series: list[str | None] = field(default_factory=list)
    kind: str | None = None
    hints: list[dict[str, Any]] = field(default_factory=list)  # the entries that lead to it, as written
    is_checked: bool = False
    title: str | None = None  # the nearest on its page, by which a withheld table is known in the list


@dataclass(slots=True)
class Catalog:
    source: str
    file: str
    error: str = ""
    places: list[tuple[int, int, bool]] = field(default_factory=list)  # per line: page, number, exact
    records: list[Record] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    aliases: list[list[str]] = field(default_factory=list)  # per product table, the names it may have gone by
    unpublished: list[str] = field(default_factory=list)  # the rows of tables with a torque that give no products
    tables: list[TableView] = field(default_factory=list)
    hints: dict[str, Any] = field(default_factory=dict)  # as written
    maker: str | None = None

    def to_json(self) -> str:
        index: dict[Cell, int] = {}
        records = [
            [
                r.table,
                r.id,
                r.at,
                r.group,
                r.label,
                [index.setdefault(c, len(index)) for c in r.cells.values()],
                r.facts,
                r.size,
                r.key,
                r.aliases,
            ]
            for r in self.records
        ]
        cells = list(map(attrgetter(*Cell.__slots__), index))
        parts = [
            self.source,
            self.file,
            self.error,
            self.places,
            cells,
            records,
            self.findings,
            self.aliases,
            self.unpublished,
            [list(attrgetter(*TableView.__slots__)(view)) for view in self.tables],
            self.hints,
            self.maker,
        ]
        return pack(parts)

    @classmethod
    def from_json(cls, text: str) -> "Catalog":
        source, file, error, places, plain_cells, plain_records, findings, aliases, rest, views, *more = unpack(text)
        cells = list(starmap(Cell, plain_cells))
        records = [
            Record(table, id_, at, group, label, {cells[i].column: cells[i] for i in indexes}, *others)
            for table, id_, at, group, label, indexes, *others in plain_records
        ]
        found = [Finding(**{**f, "marks": [Mark(*m) for m in f["marks"]]}) for f in findings]
        return cls(source, file, error, places, records, found, aliases, rest, [TableView(*v) for v in views], *more)
