"""Rows of a product table that give no product, and columns that are filled for some sizes only."""

from catproof.headers.meanings import Meaning
from catproof.identify.named_table import NamedTable
from catproof.model.findings import Severity
from catproof.model.grid import Kind, Row
from catproof.model.notices import Notice
from catproof.model.records import Record, column_name
from catproof.outline.outline import Outline


def sparse_notices(table: NamedTable, series: str | None, columns: list[str]) -> list[Notice]:
    if not columns:
        return []
    message = (
        f"{', '.join(map(column_name, columns))}: printed for some sizes only. If a value is meant to span several "
        "sizes, the text does not show which, so the others are null."
    )
    grid = table.grid
    return [Notice("column-sparse", Severity.WARNING, grid.key, grid.span, message, series=series, table="products")]


def unused_notices(outline: Outline, table: NamedTable, rows: list[Row]) -> list[Notice]:
    """For those of the rows that hold a figure."""
    with_figures = (row for row in rows if any(t and t.kind == Kind.NUMBER for t in [*row.cells, *row.strays]))
    return [_unused_notice(outline, table, row) for row in with_figures]


def _unused_notice(outline: Outline, table: NamedTable, row: Row) -> Notice:
    """A row with a dash for its torque and no axial force is a size that the maker does not rate, which is no loss."""
    torques = [row.cells[part[Meaning.TORQUE]] for part in table.parts]
    is_dashed = all(token and token.kind == Kind.DASH for token in torques) and not row.strays
    forces = [row.cells[part[Meaning.FORCE]] for part in table.parts if Meaning.FORCE in part]
    is_unrated = is_dashed and not any(token and token.value for token in forces)
    text = " ".join(outline.text(row.at).split())
    cause = "has a dash for its torque" if is_dashed else "shows no rating that can be read"
    return Notice(
        "row-unreadable",
        Severity.INFO if is_unrated else Severity.WARNING,
        text,
        (row.at, row.at),
        f"“{text}” stands in a product table but {cause}, so it gives no row.",
        series=table.names[0],
        table="products",
        printed=text,
    )


def repeat_notices(outline: Outline, repeats: list[tuple[Row, Record]], height: int) -> list[Notice]:
    """One notice for all rows of a table that repeat earlier ones. If the whole table does, nothing is in doubt."""
    if not repeats:
        return []
    first_repeat, earlier = repeats[0]
    lines = sorted({row.at for row, _ in repeats})
    what = "this row repeats line" if len(lines) == 1 else f"{len(lines)} rows repeat those from line"
    notice = Notice(
        "row-repeated",
        Severity.INFO if len(lines) == height else Severity.WARNING,
        earlier.id,
        (lines[0], lines[-1]),
        f"{what} {outline.lines[earlier.at].number} and the values are published once. "
        "Check that no other row was meant.",
        series=earlier.facts["series"],
        table="products",
        printed=first_repeat.text,
    )
    return [notice]
