"""How each column of each printed table was read: the rows of the published table `columns`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from catproof.columns.column import Column, Ground, UnitSource
from catproof.columns.reader import choices_for
from catproof.columns.reading import Reading
from catproof.identify.named_table import NamedTable
from catproof.identify.sorting import Cause, SetAside
from catproof.model.ids import Ids
from catproof.model.records import DIMENSION, WIDTH, Record
from catproof.records import offers
from catproof.records.lengths import Width
from catproof.records.making import RecordMaker
from catproof.records.products import ProductRun

_UNIT_REASONS = {
    UnitSource.CELLS: "the unit is printed in its cells",
    UnitSource.LEGEND: "the unit is the legend's",
    UnitSource.CUSTOM: "no unit is printed, and the table is metric",
    UnitSource.LAW: "the unit is the one for which Mt = Fa × dw / 2 holds",
    UnitSource.CHECKER: "the checker refutes every other unit",
}


class ColumnFacts(NamedTuple):
    """Under the names of the fields of `columns`."""

    header: str | None
    field: str | None
    unit: str | None
    ground: str | None
    reason: str


@dataclass(frozen=True)
class DescribedTable:
    """One printed table that is or may be ours. It is either part of a product table, or set aside for a cause."""

    reading: Reading
    columns: list[ColumnFacts]
    series: list[str | None]  # per column, the one series that it belongs to
    published_in: NamedTable | None = None
    set_aside: SetAside | None = None
    choices: offers.Choices = ()  # of a table that was not read, the readings that would hold
    fields_left: Mapping[int, Sequence[Column]] = field(default_factory=dict)  # per withheld column, what would hold
    id: str = ""

    @property
    def cause(self) -> Cause | None:
        return self.set_aside.cause if self.set_aside else None


def describe_tables(source: str, set_aside: Sequence[SetAside], products: Sequence[ProductRun]) -> list[DescribedTable]:
    """A list of several series is several product tables, and is described by the first of them."""
    by_first_line = {table.reading.grid.first: _describe_set_aside(table) for table in set_aside}
    for run in products:
        widths = [part.width for part in run.parts if part.width]
        for table in run.tables:
            for described in _describe_published(table, widths if table is run.tables[0] else []):
                by_first_line.setdefault(described.reading.grid.first, described)
    ids = Ids(source)
    return [replace(table, id=ids.new("t", table.reading.grid.key)) for table in by_first_line.values()]


def column_records(tables: Sequence[DescribedTable], making: RecordMaker) -> list[Record]:
    records = []
    for table in tables:
        at = table.reading.grid.first
        for index, column in enumerate(table.columns):
            facts = column._asdict() | {"table": table.id, "position": index + 1, "series": table.series[index]}
            records.append(making.record("columns", (table.id, index), at, "columns", f"column {index + 1}", (), facts))
    return records


def _describe_set_aside(table: SetAside) -> DescribedTable:
    reading = table.reading
    columns = [_facts(column, None) for column in reading.columns]
    if table.cause == Cause.SKIPPED:
        columns = [column._replace(reason="a hint skips the table") for column in columns]
    choices = choices_for(reading) if table.cause == Cause.UNREAD else []
    return DescribedTable(reading, columns, [None] * len(columns), set_aside=table, choices=choices)


def _describe_published(table: NamedTable, widths: Sequence[Width]) -> Iterator[DescribedTable]:
    """Its sizes and its ratings may be two printed tables."""
    columns = _with_widths_explained(table.columns, widths)
    start = 0
    for reading in table.readings:
        span = range(start, start + len(reading.columns))
        yield DescribedTable(
            replace(reading, columns=columns[span.start : span.stop]),
            [_facts(columns[j], _field(table, j)) for j in span],
            [_sole_series(table, j) for j in span],
            published_in=table,
            fields_left=table.fields_left if start == 0 else {},
        )
        start = span.stop


def _with_widths_explained(columns: Sequence[Column], widths: Sequence[Width]) -> list[Column]:
    columns = list(columns)
    for width in {width.column: width for width in widths}.values():
        why = columns[width.column].why or "its header names it"
        columns[width.column] = columns[width.column]._replace(why=f"{why}; it is `{WIDTH}`, since {width.reason}")
    return columns


def _field(table: NamedTable, index: int) -> str | None:
    """The field or dimension that a column is published as."""
    names = [name for part in table.parts for name, j in part.items() if j == index]
    is_published = names and (names[-1].startswith(DIMENSION) or names[-1] == table.columns[index].meaning)
    return str(names[-1]) if is_published else None


def _sole_series(table: NamedTable, index: int) -> str | None:
    owners = {name for name, part in zip(table.names, table.parts, strict=True) if index in part.values()}
    return owners.pop() if len(owners) == 1 else None


def _facts(column: Column, published_as: str | None) -> ColumnFacts:
    reasons = [column.why or _plain_reason(column, published_as)]
    if published_as and column.unit_source in _UNIT_REASONS:
        reasons.append(_UNIT_REASONS[column.unit_source])
    if column.overruled and column.label.text:
        reasons.append(f"its label is taken to be “{column.label.text}”")
    return ColumnFacts(
        header=(column.overruled or column.label).text or None,
        field=published_as,
        unit=column.unit.name if column.unit else None,
        ground=column.ground.value if published_as and column.ground else None,
        reason="; ".join(reasons),
    )


def _plain_reason(column: Column, published_as: str | None) -> str:
    if published_as:
        return "a hint names it" if column.ground == Ground.STEWARD else "its header names it"
    if column.meaning and column.meaning.is_published:
        return f"it is {column.meaning}, but the table is withheld"
    return "no published field holds what it gives"
