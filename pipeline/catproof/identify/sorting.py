"""Sort the printed tables of a catalog. Each ends as products, as screws or hub factors, set aside, or as other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from catproof.assemble import continued, joined_by_size
from catproof.assemble.facing_pages import may_be_right_half
from catproof.assemble.host_columns import without_columns_of_host
from catproof.assemble.hub_factor_table import HubFactorTable, hub_factor_table
from catproof.assemble.product_table import ProductTable, product_table
from catproof.assemble.screw_table import ScrewTable, screw_table
from catproof.assemble.series_column import split_by_series_column
from catproof.columns.reading import Reading
from catproof.hints.placing import PlacedHints
from catproof.identify.belonging import Belonging, belonging_of
from catproof.identify.unread_tables import belonging_of_unread
from catproof.model.grid import Grid, Kind
from catproof.outline.outline import Outline
from catproof.outline.sections import surroundings_of

_FEWEST_FIGURES = 5  # that make a single line a row of a table, and no sentence


class Cause(Enum):
    """Why a table gives no rows."""

    SKIPPED = auto()  # by a hint
    UNREAD = auto()  # it may be ours, but d, D or the torque was not found
    UNCLEAR = auto()  # it was read, but nothing shows that it is ours
    OTHER = auto()  # it holds other parts or other data


class SetAside(NamedTuple):
    reading: Reading
    cause: Cause
    is_shown: bool  # in `columns` and on the steward's page
    is_rated: bool  # its rows are kept as text, so that a decision on one of them does not become stale
    rule: str = "hint"  # that set it aside


@dataclass(frozen=True)
class SortedTables:
    products: list[ProductTable]
    standards: list[ScrewTable | HubFactorTable]
    set_aside: list[SetAside]

    @property
    def shown(self) -> list[SetAside]:
        return [table for table in self.set_aside if table.is_shown]

    @property
    def withheld(self) -> list[Grid]:
        return [table.reading.grid for table in self.shown]

    @property
    def others(self) -> list[Grid]:
        return [table.reading.grid for table in self.set_aside if table.cause in (Cause.SKIPPED, Cause.OTHER)]


def sort_tables(outline: Outline, readings: Sequence[Reading], placed: PlacedHints) -> SortedTables:
    products: list[ProductTable] = []
    standards = []
    set_aside = [_skipped(reading, placed) for reading in readings if placed.skips(reading.grid)]
    kept = [reading for reading in readings if not placed.skips(reading.grid)]
    for reading, ratings in _with_their_ratings(outline, kept):
        table = product_table(outline, reading, ratings)
        outcome = _sorted(outline, reading, table, products[-1] if products else None, placed)
        if isinstance(outcome, SetAside | None) and any(hint.ask for hint in placed.of(reading.grid)):
            outcome = _set_aside(reading, Cause.UNCLEAR if table else Cause.UNREAD, "hint")
        match outcome:
            case ProductTable() as ours:
                products += [ours] if ours.is_headerless else split_by_series_column(ours)
            case ScrewTable() | HubFactorTable() as standard:
                standards.append(standard)
            case SetAside() as aside:
                set_aside.append(aside)
    return SortedTables(products, standards, set_aside)


def _skipped(reading: Reading, placed: PlacedHints) -> SetAside:
    is_shown = bool(placed.of(reading.grid)) or reading.header.speaks_of_torque
    return SetAside(reading, Cause.SKIPPED, is_shown, is_rated=True)


def _with_their_ratings(outline: Outline, readings: list[Reading]) -> list[tuple[Reading, Reading | None]]:
    """Each table, with the table of its ratings if those are printed apart. That one is then not listed itself."""
    pairs = [
        (one, joined_by_size.ratings_for(outline, one, readings) if joined_by_size.lacks_ratings(one) else None)
        for one in readings
    ]
    joined = {ratings.grid.first for _, ratings in pairs if ratings}
    return [(reading, ratings) for reading, ratings in pairs if reading.grid.first not in joined]


def _sorted(
    outline: Outline, reading: Reading, table: ProductTable | None, previous: ProductTable | None, placed: PlacedHints
) -> ProductTable | ScrewTable | HubFactorTable | SetAside | None:
    if table is None and any(hint.columns for hint in placed.of(reading.grid)):
        return SetAside(reading, Cause.UNREAD, is_shown=True, is_rated=False)
    has_own_header = table is not None and not reading.is_by_proof
    if previous and not has_own_header and continued.is_headerless_rest(outline, previous, reading.header):
        return replace(continued.as_rest_of(previous, reading.grid), ours_by="continued")
    if table is None:
        return _sorted_unread(outline, reading, previous)
    around = surroundings_of(outline, reading.grid, previous.grid if previous else None)
    rule = belonging_of(table, around, is_hinted=any(_is_hinted(outline, grid, placed) for grid in table.printed_grids))
    if rule.answer == Belonging.OURS:
        return replace(
            without_columns_of_host(outline, table) if around.page_names_others else table, ours_by=rule.name
        )
    return _set_aside(reading, Cause.UNCLEAR if rule.answer == Belonging.ASK else Cause.OTHER, rule.name)


def _sorted_unread(
    outline: Outline, reading: Reading, previous: ProductTable | None
) -> ScrewTable | HubFactorTable | SetAside | None:
    """None for a sentence with a few figures in it, which is no table at all."""
    grid = reading.grid
    if standard := screw_table(outline, grid) or hub_factor_table(outline, grid):
        return standard
    is_sentence = len(grid.rows) == 1 and grid.rows[0].count_of(Kind.NUMBER) < _FEWEST_FIGURES
    if is_sentence and not (previous and continued.is_right_after(outline, previous.grid, grid)):
        return None
    rule = belonging_of_unread(reading, surroundings_of(outline, grid, previous.grid if previous else None))
    if rule.answer == Belonging.ASK:
        return _set_aside(reading, Cause.UNREAD, rule.name)
    if previous and continued.may_be_rest(outline, previous, reading.header):
        return _set_aside(reading, Cause.UNREAD, "continued")
    if previous and may_be_right_half(outline, previous, reading):
        return _set_aside(reading, Cause.UNREAD, "facing-page")
    return _set_aside(reading, Cause.OTHER, rule.name)


def _set_aside(reading: Reading, cause: Cause, rule: str) -> SetAside:
    return SetAside(reading, cause, is_shown=cause != Cause.OTHER, is_rated=reading.header.speaks_of_torque, rule=rule)


def _is_hinted(outline: Outline, grid: Grid, placed: PlacedHints) -> bool:
    """Whether a hint names the table or its columns, and so says that it holds our parts."""
    if any(hint.columns or hint.series or hint.kind for hint in placed.of(grid)):
        return True
    return any(outline.above(grid).start <= at <= grid.last for at in placed.naming_lines)
