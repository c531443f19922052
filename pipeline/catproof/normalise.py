"""One extract to one catalog of records. Each step takes values and returns values, with its notices for the steward.

Every grid ends in records, in a finding, or among the other parts.
"""

from collections.abc import Sequence
from typing import NamedTuple

from catproof.assemble.printed_tables import read_printed_tables
from catproof.assemble.screw_table import ScrewTable
from catproof.hints.anchors import Anchors
from catproof.hints.checked import with_checked_closed
from catproof.hints.columns import with_hinted_columns
from catproof.hints.hint_file import Hints
from catproof.hints.placing import PlacedHints, place_corrections, place_names
from catproof.hints.renaming import with_series_renamed
from catproof.identify.named_table import NamedTable, Run
from catproof.identify.runs import identify_runs
from catproof.identify.sorting import SortedTables, sort_tables
from catproof.model.grid import Extract
from catproof.model.notices import Notice, findings_of
from catproof.model.records import Catalog
from catproof.outline.legend import LegendEntry, read_legend, units_by_symbol
from catproof.outline.maker import find_maker
from catproof.outline.outline import Outline
from catproof.records import leftovers
from catproof.records.column_rows import column_records, describe_tables
from catproof.records.coverage import coverage_of
from catproof.records.designs import designs_of, unused_length_notices
from catproof.records.examples import example_records
from catproof.records.hub_factors import hub_factor_records
from catproof.records.ledger import ledger_notices
from catproof.records.making import Made, RecordMaker
from catproof.records.products import ProductRun, product_runs
from catproof.records.questions import questions_on_columns
from catproof.records.remarks import notices_of_remarks
from catproof.records.rulings import questions_on_names
from catproof.records.screws import screw_records
from catproof.records.series import series_records
from catproof.records.set_aside import questions_on_tables
from catproof.records.unit_notices import legend_notices
from catproof.records.views import table_views
from catproof.records.witnesses import clash_notices, witness_notices


class _Identified(NamedTuple):
    """All that is known of a catalog's tables before any record is made."""

    sorted: SortedTables
    runs: list[Run]
    placed: PlacedHints
    notices: list[Notice]

    @property
    def tables(self) -> list[NamedTable]:
        return [table for run in self.runs for table in run]


def normalise(extract: Extract, hints: Hints) -> Catalog:
    outline = Outline(extract.lines, extract.grids)
    anchors = Anchors(extract.lines, extract.grids)
    legend = read_legend(outline)
    printed_maker = find_maker(outline)
    maker = hints.maker or printed_maker
    found = _identify(outline, legend, anchors, hints, extract.file)

    making = RecordMaker(extract.source)
    standards = _standard_records(outline, found.sorted, making)
    products = product_runs(outline, found.runs, maker, making)
    series = series_records(outline, found.tables, hints, maker, making)
    described = describe_tables(extract.source, found.sorted.shown, products)
    product_records = [record for run in products for record in run.records]
    records = [
        *standards.records,
        *product_records,
        *column_records(described, making),
        *series.records,
        *example_records(outline, [pair for run in products for pair in run.named_as_printed], making),
    ]
    designs = designs_of(products, series.records, printed_maker)

    notices = [
        *found.notices,
        *standards.notices,
        *questions_on_tables(anchors, described),
        *_product_notices(outline, anchors, products),
        *series.notices,
        *unused_length_notices(designs, records),
        *legend_notices(outline, legend, found.tables),
        *leftovers.other_parts_notices(outline, found.sorted.others, extract.remarks),
        *ledger_notices(outline, [table.grid for table in found.tables], extract.remarks),
        *notices_of_remarks(outline, extract.remarks, records),
    ]
    views = table_views(outline, anchors, described, found.placed, hints)
    views, notices = with_checked_closed(views, notices, found.placed)
    catalog = Catalog(
        extract.source,
        extract.file,
        extract.error,
        extract.lines.places,
        records=records,
        findings=findings_of(extract.source, notices),
        aliases=[part.aliases for run in products for part in run.parts],
        unpublished=leftovers.unpublished_rows(found.sorted.set_aside, extract.remarks),
        tables=views,
        hints=hints.written,
        maker=maker,
        designs=designs,
        coverage=coverage_of(outline, found.sorted, found.tables, extract.remarks),
    )
    return with_series_renamed(catalog, hints)


def _identify(outline: Outline, legend: list[LegendEntry], anchors: Anchors, hints: Hints, file: str) -> _Identified:
    """Read the columns, apply the hints, sort out the tables of ours, and name them."""
    readings = read_printed_tables(outline, units_by_symbol(legend))
    placed, unplaced = place_corrections(outline, anchors, hints, readings, file)
    readings, misfits = with_hinted_columns(readings, placed, file)
    tables = sort_tables(outline, readings, placed)
    ours = [grid for table in tables.products for grid in table.printed_grids]
    placed, unused = place_names(placed, anchors, hints, ours, tables.withheld)
    runs, copies = identify_runs(outline, tables, placed, hints)
    return _Identified(tables, runs, placed, [*unplaced, *misfits, *unused, *copies])


def _standard_records(outline: Outline, tables: SortedTables, making: RecordMaker) -> Made:
    made = [
        screw_records(table, making) if isinstance(table, ScrewTable) else hub_factor_records(outline, table, making)
        for table in tables.standards
    ]
    return Made([record for one in made for record in one.records], [notice for one in made for notice in one.notices])


def _product_notices(outline: Outline, anchors: Anchors, products: Sequence[ProductRun]) -> list[Notice]:
    notices = []
    for run in products:
        notices += run.notices
        notices += questions_on_columns(outline, anchors, run.tables[0], run.records)
        notices += questions_on_names(outline, run.tables[0])
        notices += witness_notices(run.tables[0], run.records)
    return notices + clash_notices(outline, [part.records for run in products for part in run.parts])
