"""Tidy records whose every value still knows how and where it was printed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple

from catproof.model.document import Box
from catproof.model.findings import Finding, Mark
from catproof.model.lines import Places
from catproof.model.packing import batches, pack, unpack

DIMENSION = "dimension:"  # prefix of a column that goes to the `dimensions` table
EXTRA = "extra:"  # prefix of a column that is kept in `cells` only
WIDTH = "width_mm"  # among a product's facts, the dimension that is published under this name as well
MANY_RECORDS = 10_000  # the work on a catalog with more is done in portions, to bound its memory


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


@lru_cache(maxsize=1 << 10)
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


class ColumnChoice(NamedTuple):
    """What a steward may make of a column."""

    field: str
    unit: str | None
    size: float | None  # of that unit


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
    offers: list[dict[str, Any]] = field(default_factory=list)  # readings that would hold; see `offer`

    def offer(self, text: str, columns: Mapping[int, ColumnChoice], *, is_whole: bool = True) -> None:
        """Let the steward choose these columns, by their positions from 1, at once. A whole reading replaces others."""
        chosen = {str(position - 1): choice._asdict() for position, choice in columns.items()}
        self.offers.append({"text": text, "columns": chosen, "is_whole": is_whole})


@dataclass(slots=True)
class Catalog:
    source: str
    file: str
    error: str = ""
    places: Places = field(default_factory=Places)
    records: list[Record] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    aliases: list[list[str]] = field(default_factory=list)  # per product table, the names it may have gone by
    unpublished: list[str] = field(default_factory=list)  # the rows of tables with a torque that give no products
    tables: list[TableView] = field(default_factory=list)
    hints: dict[str, Any] = field(default_factory=dict)  # as written
    maker: str | None = None

    @property
    def is_large(self) -> bool:
        return len(self.records) > MANY_RECORDS

    def to_json(self) -> Iterator[str]:
        """As lines: the catalog without its records, then batches of them, each with the cells that it adds."""
        views = [list(attrgetter(*TableView.__slots__)(view)) for view in self.tables]
        parts = (self.findings, self.aliases, self.unpublished, views, self.hints, self.maker)
        yield pack([self.source, self.file, self.error, self.places.as_lists(), *parts]) + "\n"
        shared, numbers = self._shared_cells(), count()
        index: dict[Cell, int] = {}
        for batch in batches(self.records, 500):
            new = dict.fromkeys(cell for record in batch for cell in record.cells.values() if cell not in index)
            index.update(zip(new, numbers, strict=False))
            records = [[*_OF_RECORD(r), [*map(index.__getitem__, r.cells.values())]] for r in batch]
            for cell in (cell for cell in new if id(cell) not in shared):
                del index[cell]
            yield pack([[*map(_short, new)], records]) + "\n"

    def _shared_cells(self) -> set[int]:
        """By their `id`. A set of all cells would take half the memory of the cells themselves."""
        import numpy as np

        ids = np.sort(np.fromiter((id(cell) for record in self.records for cell in record.cells.values()), np.int64))
        return set(ids[1:][ids[1:] == ids[:-1]].tolist())

    @classmethod
    def from_json(cls, lines: Iterable[str | bytes]) -> "Catalog":
        parts = map(unpack, lines)
        source, file, error, places, findings, aliases, rest, views, *more = next(parts)
        places, views = Places(*places), [TableView(*view) for view in views]
        cells: list[Cell] = []
        records = []
        known: dict[Any, Any] = {}  # what comes again and again is held once
        for new, batch in parts:
            for at, start, *fields in new:
                same = tuple(fields[:6])
                column, printed, value, position, step, scale = known.setdefault(same, same)
                cells.append(Cell(column, printed, value, at, start, position, step, scale, *fields[6:]))
            for table, id_, at, group, label, facts, *others, indexes in batch:
                own = {cell.column: cell for cell in map(cells.__getitem__, indexes)}
                table, group = known.setdefault((table, group), (table, group))
                records.append(Record(table, id_, at, group, label, own, facts, *others))
        found = [Finding(**{**f, "marks": [Mark(*m) for m in f["marks"]]}) for f in findings]
        return cls(source, file, error, places, records, found, aliases, rest, views, *more)


_OF_RECORD = attrgetter("table", "id", "at", "group", "label", "facts", "size", "key", "aliases")
_USUAL = attrgetter("at", "start", "column", "printed", "value", "position", "step", "scale")
_RARE = attrgetter("box", "text", "damage", "status", "witnesses", "confirmed_by", "rival")
_PLAIN = _RARE(Cell("", "", None, 0))


def _short(cell: Cell) -> Any:
    return _USUAL(cell) if (rare := _RARE(cell)) == _PLAIN else _USUAL(cell) + rare
