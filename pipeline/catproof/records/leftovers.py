"""Nothing vanishes: what looks like table data and gave no record gets a finding."""

from collections.abc import Sequence

from catproof.headers.atoms import Sort, atoms
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind
from catproof.records.context import Context
from catproof.records.remarks import stretches
from catproof.tables.tokens import has_digit, scan


def report_leftovers(context: Context, others: Sequence[Grid], read: Sequence[Grid]) -> None:
    if others:
        _list_other_parts(context, others)
    edges = sorted({at for grid in read for at in (grid.first - 1, grid.last + 1) if 0 <= at < len(context.lines)})
    for at in edges:
        if context.text_lines(range(at, at + 1)) and _looks_like_a_row(context.lines[at].text):
            text = " ".join(context.lines[at].text.split())
            message = f"“{text}” stands at the edge of a product table and may be a damaged row of it. It is not read."
            context.report("row-unreadable", Severity.WARNING, text, (at, at), message, table="products", printed=text)


def _list_other_parts(context: Context, grids: Sequence[Grid]) -> None:
    lines = [context.lines[grid.first] for grid in grids]
    places = sorted({line.page if context.is_paged else line.number for line in lines})
    count = f"{len(grids)} tables hold" if len(grids) > 1 else "1 table holds"
    where = ("page" if context.is_paged else "line") + ("s" if len(places) > 1 else "")
    message = f"{count} other parts or other data, and nothing is published from there: {where} {stretches(places)}."
    finding = context.report("other-tables", Severity.INFO, "", (0, 0), message)
    finding.first = finding.last = None


def _looks_like_a_row(text: str) -> bool:
    tokens = scan(text)
    figures = sum(token.kind != Kind.CODE and has_digit(token.text) for token in tokens)
    return figures >= max(3, 0.6 * len(tokens)) and not any(atom.sort == Sort.UNIT for atom in atoms(text))
