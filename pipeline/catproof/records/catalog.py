"""One extract to one catalog of records. Every grid ends in records, in a finding, or among the other parts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from catproof.columns.header import Header
from catproof.columns.reader import read_table
from catproof.columns.reading import where
from catproof.columns.table import Reading
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.model.grid import Extract, Grid, Kind
from catproof.model.progress import counted
from catproof.model.records import Catalog
from catproof.records import facts, joins, legend, questions, witnesses
from catproof.records.belonging import (
    Belonging,
    Surroundings,
    belonging_of,
    is_worth_reading,
    may_be_ours,
    surroundings_of,
)
from catproof.records.context import Context
from catproof.records.corrections import close_checked, corrected
from catproof.records.examples import add_examples
from catproof.records.halves import one_below_the_other
from catproof.records.hints import Hints
from catproof.records.hub_factors import read_hub_factors
from catproof.records.leftovers import report_leftovers
from catproof.records.makers import find_maker
from catproof.records.parts import split_parts
from catproof.records.products import ProductReader
from catproof.records.readings import add_columns, add_reading
from catproof.records.remarks import report_remarks
from catproof.records.rests import is_headerless_rest, may_be_rest
from catproof.records.screws import read_screws
from catproof.records.series import is_hinted, name_tables, split_by_series_column
from catproof.records.sizes import with_sizes_parted
from catproof.records.table import ProductTable


def normalise(extract: Extract, hints: Hints) -> Catalog:
    context = Context(extract, hints)
    stated = legend.read_legend(context)
    tables, others = _sort_out(context, corrected(context, _read_all(context, stated)))
    name_tables(context, tables)
    tables = list(_without_copies(context, tables))
    maker = context.catalog.maker = find_maker(context)
    context.catalog.hints = hints.written
    reader = ProductReader(context, maker)
    last_of = {table.readings[0].grid.first: table for table in tables}  # a list of several series is several tables
    for run in counted(runs := _runs(tables), len(runs), "making rows"):
        for table in run:
            table.kind = run[0].kind or facts.kind_of(context, run[0])
        records = reader.read(run)
        questions.ask_about_columns(context, run[0], records)
        witnesses.hear_witnesses(context, run[0], records)
        for table in run:
            add_columns(context, table)
        if context.catalog.is_large:
            _let_go([table for table in run if last_of[table.readings[0].grid.first] is table])
    witnesses.report_clashes(context, reader.runs)
    facts.add_series(context, tables, maker)
    add_examples(context)
    legend.compare_units(context, stated, tables)
    report_leftovers(context, others, [table.grid for table in tables], extract.remarks)
    report_remarks(context, extract.remarks)
    close_checked(context)
    return context.catalog


def _let_go(run: list[ProductTable]) -> None:
    """Once a table's rows are records, only its place is needed. Its tokens take as much memory as they do."""
    for table in run:
        for row in table.grid.rows[1:]:
            row.cells.clear()
        for judge in filter(None, (reading.judge for reading in table.readings)):
            judge.values.tokens = []


def _read_all(context: Context, stated: legend.Entries) -> list[Reading]:
    found: list[Reading] = []
    units = legend.units_by_symbol(stated)
    notes, floor = legend.NoteReader(context), 0
    for grid in counted(context.grids, len(context.grids), "reading columns"):
        span, page = context.above(grid), context.lines[max(grid.first - 1, 0)].page
        above = [context.lines[at].text for at in span if at >= floor and context.lines[at].page == page]
        header = with_sizes_parted(one_below_the_other(Header(grid, above, units, notes=notes.notes_on(grid))))
        reading = read_table(header, trust_labels=is_worth_reading(header))
        floor = grid.last + 1 if reading.judge else floor
        found.append(reading)
    rated = {context.lines[reading.grid.first].page for reading in found if joins.holds_ratings(reading)}
    pages = {page + step for page in rated for step in (-1, 0, 1)}
    return [_as_sizes(r) if not r.judge and context.lines[r.grid.last].page in pages else r for r in found]


def _as_sizes(skipped: Reading) -> Reading:
    """A table that names no torque is read only for the sake of ratings nearby."""
    header = skipped.header
    is_sized = header.mentions(Meaning.BORE) and header.mentions(Meaning.OUTER) and not is_worth_reading(header)
    return reading if is_sized and joins.lacks_ratings(reading := read_table(header)) else skipped


def _sort_out(context: Context, readings: list[Reading]) -> tuple[list[ProductTable], list[Grid]]:
    """The tables of our parts, and those of others. One that may be ours and cannot be read gets its finding here."""
    others = [_skip(context, reading) for reading in readings if reading.grid.first in context.skipped]
    readings = [reading for reading in readings if reading.grid.first not in context.skipped]
    partners = {id(r): joins.ratings_for(context, r, readings) for r in readings if joins.lacks_ratings(r)}
    joined = {id(partner) for partner in partners.values()}
    tables: list[ProductTable] = []
    for reading in (reading for reading in readings if id(reading) not in joined):
        header, grid, previous = reading.header, reading.grid, tables[-1] if tables else None
        table = _product_table(context, reading, partners.get(id(reading)))
        is_steered = any(hint.columns for hint in context.table_hints[grid.first])
        if table is None and is_steered:
            questions.ask_about_table(context, reading)
            continue
        if (table is None or reading.is_by_proof) and previous and is_headerless_rest(context, previous, header):
            rest = replace(previous.readings[0], grid=grid)
            tables.append(ProductTable(grid, list(previous.columns), previous.parts, [rest], headerless=True))
            continue
        if table is None and (read_screws(context, grid) or read_hub_factors(context, grid)):
            continue
        if table is None and _is_sentence(grid) and not (previous and context.is_beside(previous.grid, grid)):
            continue
        around = surroundings_of(context, grid, previous.grid if previous else None)
        verdict = _verdict(context, table, around)
        if table and verdict == Belonging.OURS:
            tables += split_by_series_column(table)
            continue
        if is_worth_reading(header):
            context.catalog.unpublished += _printed_rows(grid)
        if table and verdict == Belonging.UNCLEAR:
            questions.ask_whether_ours(context, reading)
        elif not table and (may_be_ours(reading, around) or may_be_rest(context, previous, header)):
            questions.ask_about_table(context, reading)
        else:
            others.append(grid)
    return tables, others


def _printed_rows(grid: Grid) -> list[str]:
    return [" ".join(token.text for token in row.cells if token) for row in grid.rows]


def _skip(context: Context, reading: Reading) -> Grid:
    context.catalog.unpublished += _printed_rows(reading.grid)
    if context.table_hints[reading.grid.first] or is_worth_reading(reading.header):
        add_reading(context, reading)
    return reading.grid


def _verdict(context: Context, table: ProductTable | None, around: Surroundings) -> Belonging:
    if table is None:
        return Belonging.OTHER
    if is_hinted(context, table.grid) or table.readings[0].judge is None:
        return Belonging.OURS
    return belonging_of(replace(table.readings[0], columns=table.columns), around)


def _product_table(context: Context, reading: Reading, ratings: Reading | None) -> ProductTable | None:
    grid, columns = joins.joined(reading, ratings) if ratings else (reading.grid, reading.columns)
    if not replace(reading, columns=columns).has(*ESSENTIAL):
        return None
    if len(where(columns, Meaning.SHAFT)) not in (0, 1, len(where(columns, Meaning.TORQUE))):
        return None
    parts = split_parts(grid, columns, context.lines[grid.first].exact)
    return ProductTable(grid, columns, parts, [reading, *filter(None, [ratings])])


def _is_sentence(grid: Grid) -> bool:
    figures = sum(bool(token and token.kind == Kind.NUMBER) for token in grid.rows[0].cells)
    return len(grid.rows) == 1 and figures < 5


def _without_copies(context: Context, tables: list[ProductTable]) -> Iterator[ProductTable]:
    """An extractor may emit a table a second time. Under another name it is another series."""
    earlier: dict[int, list[ProductTable]] = defaultdict(list)

    def texts(grid: Grid) -> tuple[tuple[str | None, ...], ...]:
        return tuple(tuple(token and token.text for token in row.cells) for row in grid.rows)

    for table in tables:
        alike = earlier[hash(own := texts(table.grid))]
        named = (other for other in alike if other.names == table.names or not any(table.names))
        if original := next((other for other in named if texts(other.grid) == own), None):
            questions.note_copy(context, table.grid, original.grid)
        else:
            yield table
        alike.append(table)


def _runs(tables: list[ProductTable]) -> list[list[ProductTable]]:
    runs: list[list[ProductTable]] = []
    for table in tables:
        if runs and table.continues and [c.unit for c in table.columns] == [c.unit for c in runs[-1][0].columns]:
            runs[-1].append(table)
        else:
            runs.append([table])
    return runs
