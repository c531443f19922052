"""Tidy records whose every value still knows how and where it was printed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from msgspec import Struct

from catproof.model.coverage import Coverage
from catproof.model.damage import BY_STEWARD, Damage
from catproof.model.document import Box
from catproof.model.findings import Finding, Mark
from catproof.model.lengths import Roles
from catproof.model.lines import Places

DIMENSION = "dimension:"  # prefix of a column that goes to the `dimensions` table
EXTRA = "extra:"  # prefix of a column that is kept in `cells` only
WIDTH = "width_mm"  # among a product's facts, the dimension that is published under this name as well
LEGEND = "legend"  # among a series' facts: per role of a length, the symbol that its legend gives for it
BLOCK = "block"  # among the facts of a K without its pressure: equal for the lines that one lost figure heads
MANY_RECORDS = 10_000  # the work on a catalog with more is done in portions, to bound its memory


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


class Cell(Struct, eq=False, array_like=True, omit_defaults=True, gc=False):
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
    def quality(self) -> Quality:
        """A value that a steward has set or withheld counts as repaired, and one that is accepted as sound."""
        if self.status != Quality.DECIDED:
            return self.status
        return Quality.REPAIRED if self.damage in BY_STEWARD else Quality.OK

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
    printed_in: int = 0  # equal for the rows of one series in one printed table. It indexes `aliases` and `designs`
    doubted: bool = False  # a finding concerns the row as a whole

    def value(self, column: str) -> float | None:
        cell = self.cells.get(column)
        return cell.value if cell else None

    @property
    def quality(self) -> str:
        """That of its worst cell."""
        states = {cell.quality for cell in self.cells.values()}
        if self.doubted or Quality.SUSPECT in states:
            return Quality.SUSPECT.value
        return Quality.REPAIRED.value if Quality.REPAIRED in states else Quality.OK.value


class Design(NamedTuple):
    """What the articles of one series in one printed table are known by, and what their dimensions mean."""

    printed_maker: str | None  # as the catalog's own text has them, whatever the hints say
    printed_series: str | None
    code_pattern: str | None
    roles: Roles
    lengths: list[str]  # the dimensions that are no diameters


class ColumnChoice(NamedTuple):
    """What a steward may make of a column."""

    field: str
    unit: str | None


class ShownCell(NamedTuple):
    text: str
    at: int
    start: int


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
    rows: list[list[ShownCell | None]]
    boxes: list[Box | None]  # of the rows on their page
    height: int  # of the whole table, of which `rows` may be the first
    series: list[str | None] = field(default_factory=list)
    kind: str | None = None
    hints: list[dict[str, Any]] = field(default_factory=list)  # the entries that lead to it, as written
    is_checked: bool = False
    title: str | None = None  # the nearest on its page, by which a withheld table is known in the list
    offers: list[dict[str, Any]] = field(default_factory=list)  # readings that would hold; see `offer`
    rulings: list[str] = field(default_factory=list)  # why it is ours, and has its series and its kind

    def offer(self, text: str, columns: Mapping[int, ColumnChoice]) -> None:
        """Let the steward choose these columns, by their positions from 1, at once."""
        chosen = {str(position): choice._asdict() for position, choice in columns.items()}
        self.offers.append({"text": text, "columns": chosen})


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
    coverage: Coverage = field(default_factory=Coverage)
    designs: list[Design] = field(default_factory=list)  # per product table, as `aliases`
    dropped: list[Record] = field(default_factory=list)  # by decisions, and so no longer among `records`

    @property
    def is_large(self) -> bool:
        return len(self.records) > MANY_RECORDS
