"""A steward's corrections to whole tables: which table a hint means, and what it makes of the columns."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from catproof.columns.header import Header, Named
from catproof.columns.reader import read_table
from catproof.columns.reading import IN_NEWTONS, Column, Ground, UnitSource, where
from catproof.columns.table import Reading
from catproof.columns.twins import INCH, with_thousandths
from catproof.columns.values import Values
from catproof.headers import units
from catproof.headers.meanings import ESSENTIAL, Meaning
from catproof.headers.units import CUSTOMARY, Unit
from catproof.model.findings import Severity, Status
from catproof.model.grid import Grid
from catproof.records.context import Context
from catproof.records.hints import ColumnHint, TableHint

MISFIT = "hint-misfit"
_QUESTIONS = (
    "header-shifted",
    "column-unnamed",
    "column-ambiguous",
    "column-sparse",
    "several-torques",
    "table-not-recognised",
)
_NEWTON = units.parse("N")[0]


class _MisfitError(Exception):
    """Why a hint does not fit its table."""


def header_text(header: Header) -> str:
    """Equal for tables with the same header."""
    labels = header.over_columns or header.in_order.labels[-len(header.grid.slots) :]
    return " | ".join(label.text for label in labels) if any(label.text for label in labels) else ""


def fingerprint(grid: Grid) -> str:
    printed = " ".join(token.text for row in grid.rows for token in row.cells if token)
    return "c" + hashlib.sha256(printed.encode(errors="replace")).hexdigest()[:10]


def corrected(context: Context, readings: list[Reading]) -> list[Reading]:
    """The readings with the hints' columns. `context.table_hints` and `context.skipped` get the rest."""
    own: dict[int, list[TableHint]] = defaultdict(list)
    shared: dict[int, list[TableHint]] = defaultdict(list)
    for hint in (hint for hint in context.hints.tables if hint.corrects):
        try:
            index = _table_of(context, hint, readings)
        except _MisfitError as error:
            _report(context, hint, str(error), None)
            continue
        own[index].append(hint)
        for other in _alike(readings, index) if hint.same_header else ():
            shared[other].append(hint._replace(series=None, checked=False))
    found = []
    for index, reading in enumerate(readings):
        grid, hints = reading.grid, shared[index] + own[index]
        context.table_hints[grid.first] = hints
        page = context.lines[grid.first].page
        if any(hint.skip for hint in hints) or any(page in pages for pages in context.hints.skip_pages):
            context.skipped.add(grid.first)
        for hint in (hint for hint in hints if hint.columns and grid.first not in context.skipped):
            try:
                reading = _with_columns(reading, hint)
            except _MisfitError as error:
                _report(context, hint, str(error), grid)
                reading = replace(reading, doubt="a hint does not fit it")
        found.append(reading)
    return found


def _report(context: Context, hint: TableHint, cause: str, grid: Grid | None) -> None:
    message = f"the hint “{hint.anchor}” for {context.catalog.file} does not fit: {cause}. Correct it, or delete it."
    finding = context.report(MISFIT, Severity.ERROR, hint.anchor, (grid.first, grid.last) if grid else (0, 0), message)
    if grid is None:
        finding.first = finding.last = None


def _table_of(context: Context, hint: TableHint, readings: Sequence[Reading]) -> int:
    """The table that holds the anchor, or else the next one below it. Of several, the one that may be ours."""
    lines = context.anchors.lines_with(hint.anchor, hint.page)
    grids = {n: reading.grid for n, reading in enumerate(readings) if len(reading.grid.slots) >= len(ESSENTIAL)}
    tables = {n: grid for n, grid in grids.items() if len(grid.rows) > 1}
    found = (
        {n for n, grid in tables.items() for at in lines if grid.first <= at <= grid.last}
        or {n for at in lines for n in [next((n for n, g in tables.items() if at in context.above(g)), -1)] if n >= 0}
        or {n for n, grid in grids.items() for at in lines if at <= grid.last and at >= context.above(grid).start}
    )
    found = {n for n in found if readings[n].has(*ESSENTIAL)} or found if len(found) > 1 else found
    if len(found) != 1:
        pages = ", ".join(str(page) for page in sorted({context.lines[grids[n].first].page for n in found}))
        several = f"it leads to {len(found)} tables, on page {pages}. Make it longer, or add `page`"
        raise _MisfitError(several if found else "it leads to no table" if lines else "the catalog does not print it")
    return found.pop()


def _alike(readings: Sequence[Reading], index: int) -> list[int]:
    width, text = len(readings[index].columns), header_text(readings[index].header)
    as_wide = (n for n, other in enumerate(readings) if n != index and len(other.columns) == width)
    return [n for n in as_wide if text and header_text(readings[n].header) == text]


def _with_columns(reading: Reading, hint: TableHint) -> Reading:
    named = {position - 1: column for position, column in (hint.columns or {}).items()}
    if max(named) >= len(reading.columns):
        raise _MisfitError(f"it names column {max(named) + 1}, and the table has {len(reading.columns)}")
    if hint.header and hint.header != (text := header_text(reading.header)):
        raise _MisfitError(f"it was written for the header “{hint.header}”, and that now reads “{text}”")
    reading = _read_again(reading, named)
    values, fields = Values(reading.grid), {column.meaning for column in named.values()} - {None, Meaning.DIMENSION}
    resizes = any(c.meaning in ESSENTIAL and c.meaning != reading.columns[j].meaning for j, c in named.items())
    columns = surely_read(reading) if resizes else list(reading.columns)
    for j, column in enumerate(columns):
        if j in named:
            columns[j] = _named(column, named[j], j, values, reading.header)
        elif column.ground != Ground.STEWARD and (reading.doubt or column.meaning in fields):
            columns[j] = column.withheld(reading.doubt or f"a hint gives {column.meaning} to another column")
    counts = Counter(column.meaning for column in columns if column.meaning in fields | {Meaning.TORQUE})
    if twice := [str(meaning) for meaning, n in counts.items() if n not in (1, counts[Meaning.TORQUE])]:
        raise _MisfitError(f"it gives {twice[0]} to several columns, and not to one for each torque")
    grid = with_thousandths(reading.grid, [j for j in named if columns[j].unit == INCH], ".,")
    twins = {j: twin for j, twin in reading.twins.items() if not {j, twin.of} & named.keys()}
    return replace(reading, grid=grid, columns=columns, doubt="", twins=twins)


def surely_read(reading: Reading) -> list[Column]:
    """Where aligning labels by their order has missed d, D or the torque, it may have missed the others too."""
    return [
        column
        if reading.header.is_final or column.ground != Ground.HEADER
        else column.withheld("the header has lost its positions, and does not fit the table")
        for column in reading.columns
    ]


def _read_again(reading: Reading, named: dict[int, ColumnHint]) -> Reading:
    """With the named columns out of the way, the header and the laws may tell those that were withheld."""
    earlier = {j: c for j, c in enumerate(reading.columns) if c.ground == Ground.STEWARD and c.meaning}
    given = {j: Named(hint.meaning or Meaning.OTHER, hint.unit) for j, hint in (earlier | named).items()}
    again = read_table(replace(reading.header, named=given))
    if not again.has(*ESSENTIAL):
        return reading
    is_same_size = all(where(reading.columns, meaning) == where(again.columns, meaning) for meaning in ESSENTIAL)
    if reading.doubt or not is_same_size:
        columns = [earlier.get(j, column) for j, column in enumerate(again.columns)]
        return replace(again, header=reading.header, columns=columns)
    columns = [old if old.meaning else new for old, new in zip(reading.columns, again.columns, strict=True)]
    return replace(reading, columns=columns)


def _named(column: Column, hint: ColumnHint, index: int, values: Values, header: Header) -> Column:
    if hint.meaning is None:
        return Column(column.label, Meaning.OTHER, Ground.STEWARD, "a hint leaves it out")
    is_figure = hint.meaning.quantity or hint.meaning in (Meaning.COUNT, Meaning.CLASS)
    if index not in (values.numeric if is_figure else values.logs if hint.meaning == Meaning.THREAD else [index]):
        sample = ", ".join(token.text for token in values.tokens[index][:3])
        raise _MisfitError(f"column {index + 1} holds {sample}, which cannot be {hint.meaning}")
    symbol = hint.symbol or ("".join(column.label.symbols[-1:]) or "width" if hint.is_width else "")
    unit = hint.unit or _unit(column, hint.meaning, index, values, header)
    return Column(column.label, hint.meaning, Ground.STEWARD, "", unit, UnitSource.HEADER, symbol, hint.is_width)


def _unit(column: Column, meaning: Meaning, index: int, values: Values, header: Header) -> Unit | None:
    """The printed one. Where none is printed, the one in the field's name."""
    if meaning.quantity is None:
        return None
    printed = [*units.parse(values.cell_units[index]), *filter(None, [column.unit]), *column.label.units]
    if fitting := [unit for unit in printed if unit.quantity == meaning.quantity]:
        return fitting[0]
    ours = _NEWTON if meaning in IN_NEWTONS else CUSTOMARY[meaning.quantity]
    others = [unit for unit in header.units if unit.quantity == meaning.quantity and unit.size != ours.size]
    if column.label.strange_unit or others:
        text = column.label.strange_unit or others[0].name
        raise _MisfitError(f"the header prints “{text}”, so column {index + 1} needs its `unit`")
    return ours


def close_checked(context: Context) -> None:
    """A table that is marked as checked has no open questions about its columns. The laws still test its values."""
    for view in context.catalog.tables:
        for hint in (hint for hint in context.table_hints.get(view.first, ()) if hint.checked):
            if hint.checked not in (True, view.fingerprint):
                message = f"the table of the hint “{hint.anchor}” has changed since it was checked. Check it again."
                context.report("hint-unused", Severity.WARNING, hint.anchor, (view.first, view.last), message)
                continue
            view.is_checked = True
            for finding in context.catalog.findings:
                if finding.rule in _QUESTIONS and finding.last in (view.first, view.last):
                    finding.status = Status.DECIDED
                    finding.message += " A hint marks the table as checked."
