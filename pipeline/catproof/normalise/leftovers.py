"""Nothing vanishes: what looks like table data and gave no record gets a finding."""

from collections.abc import Sequence

from catproof.model import grid as kinds
from catproof.model.findings import Severity
from catproof.model.grid import Grid
from catproof.normalise import vocabulary
from catproof.normalise.columns import Columns
from catproof.normalise.context import Context
from catproof.normalise.headings import KINDS
from catproof.normalise.labels import atoms
from catproof.read.formats import OCR_HELP
from catproof.tables.tokens import has_digit, scan


def report_leftovers(context: Context, unknown: Sequence[Grid], read: Sequence[Grid], scans: Sequence[int]) -> None:
    for grid in unknown:
        _report_table(context, grid, any(_is_beside(context, other, grid) for other in read))
    taken = {at for grid in context.grids for at in range(grid.first, grid.last + 1)}
    for at in sorted({at for grid in read for at in (grid.first - 1, grid.last + 1)} - taken):
        if 0 <= at < len(context.lines) and _looks_like_a_row(context.lines[at].text):
            text = " ".join(context.lines[at].text.split())
            message = f"“{text}” stands at the edge of a product table and may be a damaged row of it. It is not read."
            context.report("row-unreadable", "warning", text, (at, at), message, table="products", printed=text)
    if scans:
        pages = ", ".join(map(str, scans[:20])) + (" and more" if len(scans) > 20 else "")
        message = f"pages without text were not read ({pages}). To read them, {OCR_HELP}."
        context.report("page-not-read", "warning", "", (0, 0), message)


def _looks_like_a_row(text: str) -> bool:
    tokens = scan(text)
    figures = sum(token.kind != kinds.CODE and has_digit(token.text) for token in tokens)
    return figures >= max(3, 0.6 * len(tokens)) and not any(atom.kind == "unit" for atom in atoms(text))


def _is_beside(context: Context, table: Grid, grid: Grid) -> bool:
    """Whether the grid may be the rest of a product table: close after it, and of about its width or a row of it."""
    gap = grid.first - table.last
    same_page = context.lines[grid.first].page == context.lines[table.last].page
    return (0 < gap <= 12 and len(grid.slots) >= 0.7 * len(table.slots)) or (0 < gap <= 2 and same_page)


def _has_sizes(columns: Columns) -> bool:
    """In two of its columns, or hidden in a part code."""
    coded = columns.kinds[:1] == [kinds.CODE] and len(columns.tokens[0]) >= 4 and len(columns.numeric) >= 3
    return coded or (len(columns.numeric) >= 5 and any(columns.size_pairs()))


def _report_table(context: Context, grid: Grid, beside_products: bool) -> None:
    figures = sum(bool(token and token.kind == kinds.NUMBER) for token in grid.rows[0].cells)
    if len(grid.rows) == 1 and figures < (3 if beside_products else 5):
        return  # a sentence with figures in it
    near = context.texts(context.above(grid, 25))
    said = frozenset().union(*(vocabulary.concepts(text) for text in near if len(text) < 200))
    symbols = {atom.text.lower() for text in near[-20:] for atom in atoms(text) if atom.kind == "symbol"}
    rated = ("torque" in said or "mt" in symbols) and "other_part" not in said
    if len(grid.slots) == 1:
        shape, ours = f"{len(grid.rows)} values, one per line,", rated and bool(said & {"shaft", *KINDS})
    else:
        shape = f"{len(grid.rows)} row{'s' * (len(grid.rows) > 1)}"
        titled = any(vocabulary.concepts(text) & KINDS for text in context.texts(context.above(grid, 200)))
        screwed = any(token and token.kind == kinds.THREAD for row in grid.rows[:3] for token in row.cells)
        wide = titled and screwed and len(grid.slots) >= 7 and "other_part" not in said
        ours = wide or (rated and _has_sizes(Columns(grid)))
    message = f"a table of {shape} is not recognised as products, hub factors or screws. Its grid is in interim/."
    if ours or beside_products:
        message += " It may hold products, but its bore, outer diameter and torque cannot be told."
    span = grid.first, grid.last
    severity: Severity = "warning" if ours or beside_products else "info"
    context.report("table-not-recognised", severity, context.grid_key(grid), span, message)
