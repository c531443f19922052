"""One extract to one catalog of records. Every grid ends in records or in a finding."""

from catproof.model import grid as kinds
from catproof.model.grid import Extract, Grid
from catproof.model.records import Catalog
from catproof.normalise import facts
from catproof.normalise import labels as roles
from catproof.normalise.columns import Columns
from catproof.normalise.context import Context
from catproof.normalise.examples import add_examples
from catproof.normalise.header import report_rival_columns, report_unnamed_columns, settle_header
from catproof.normalise.hints import Hints
from catproof.normalise.hub_factors import read_hub_factors
from catproof.normalise.layout import split_parts
from catproof.normalise.leftovers import report_leftovers
from catproof.normalise.legend import compare_units, read_legend, take_units
from catproof.normalise.placement import one_below_the_other
from catproof.normalise.products import ProductReader
from catproof.normalise.roles import names_other_parts, read_columns
from catproof.normalise.screws import read_screws
from catproof.normalise.series import ProductTable, name_tables, split_by_series_column
from catproof.normalise.subscripts import rejoined


def normalise(extract: Extract, hints: Hints) -> Catalog:
    context = Context(extract, hints)
    tables: list[ProductTable] = []
    unknown: list[Grid] = []
    for grid in extract.grids:
        if table := _product_table(context, grid, tables[-1] if tables else None):
            tables += split_by_series_column(table)
        elif not (read_screws(context, grid) or read_hub_factors(context, grid)):
            unknown.append(grid)
    name_tables(context, tables)
    tables = [table for number, table in enumerate(tables) if not _is_copy(context, table, tables[:number])]
    maker = facts.find_maker(context)
    reader = ProductReader(context, maker)
    legend = read_legend(context) if tables else []
    for run in _runs(tables):
        for table in run:
            table.kind = run[0].kind or facts.kind_of(context, run[0])
        take_units(context, legend, run[0])
        settle_header(context, run)
        before = len(context.catalog.records)
        reader.read(run)
        report_rival_columns(context, run[0], context.catalog.records[before:])
        report_unnamed_columns(context, run[0], context.catalog.records[before:])
    facts.add_series(context, tables, maker)
    add_examples(context)
    compare_units(context, legend, tables)
    report_leftovers(context, unknown, [table.grid for table in tables], extract.unread_pages)
    return context.catalog


def _product_table(context: Context, grid: Grid, previous: ProductTable | None) -> ProductTable | None:
    span = context.above(grid)
    if previous:
        span = range(max(span.start, previous.grid.last + 1), span.stop)
    page = context.lines[max(grid.first - 1, 0)].page
    above = [context.lines[at].text for at in span if context.lines[at].page == page]
    above = above if grid.captions else rejoined(above)
    grid = one_below_the_other(grid, above)
    columns = read_columns(grid, above)
    if columns:
        parts = split_parts(grid, columns, context.lines[grid.first].exact)
        return None if names_other_parts(columns, above) or not parts else ProductTable(grid, columns, parts)
    if previous and _is_headerless_rest(context, previous.grid, grid):
        return ProductTable(grid, list(previous.columns), previous.parts, headerless=True)
    return None


def _is_headerless_rest(context: Context, before: Grid, grid: Grid) -> bool:
    """Whether a table without a header has the columns of the one just before it, and values like its values."""
    between = context.texts(range(before.last + 1, grid.first))
    if len(grid.slots) != len(before.slots) or len(between) > 12:
        return False
    if any(
        sum(atom.kind == "symbol" for atom in roles.atoms(text)) >= 3 and len(text) < 25 * 4 for text in between[-3:]
    ):
        return False
    old, new = Columns(before), Columns(grid)
    same_kinds = all(a == b or kinds.JUNK in (a, b) for a, b in zip(old.kinds, new.kinds, strict=True))
    near = [old.logs[j].min() - 1.2 < new.logs[j][0] < old.logs[j].max() + 1.2 for j in new.numeric if j in old.logs]
    return same_kinds and bool(near) and sum(near) >= 0.85 * len(near)


def _is_copy(context: Context, table: ProductTable, earlier: list[ProductTable]) -> bool:
    """Whether an extractor emitted the table a second time. Under another name it is another series."""

    def texts(grid: Grid) -> list[list[str | None]]:
        return [[token and token.text for token in row.cells] for row in grid.rows]

    for other in earlier:
        alike = len(other.grid.rows) == len(table.grid.rows) and (other.names == table.names or not any(table.names))
        if alike and texts(other.grid) == texts(table.grid):
            first = context.lines[other.grid.first]
            message = f"this table repeats the one on page {first.page}, line {first.number}, and is published once."
            span = table.grid.first, table.grid.last
            context.report("row-repeated", "info", context.grid_key(table.grid), span, message, table="products")
            return True
    return False


def _runs(tables: list[ProductTable]) -> list[list[ProductTable]]:
    runs: list[list[ProductTable]] = []
    for table in tables:
        if runs and table.continues and [c.unit for c in table.columns] == [c.unit for c in runs[-1][0].columns]:
            runs[-1].append(table)
        else:
            runs.append([table])
    return runs
