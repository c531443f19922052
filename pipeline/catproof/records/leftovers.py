"""Nothing vanishes: what looks like table data and gave no record gets a finding."""

from collections.abc import Sequence

from catproof.headers.atoms import Sort, atoms
from catproof.model.document import Remark, Topic
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind
from catproof.records.context import Context
from catproof.records.remarks import stretches
from catproof.tables.tokens import has_digit, scan


def report_leftovers(context: Context, others: Sequence[Grid], read: Sequence[Grid], remarks: Sequence[Remark]) -> None:
    passed_over = [remark for remark in remarks if remark.topic == Topic.OTHER_PARTS]
    context.catalog.unpublished += [line for remark in passed_over for line in remark.text.splitlines()]
    if others or passed_over:
        _list_other_parts(context, others, {remark.page for remark in passed_over})
    edges = sorted({at for grid in read for at in (grid.first - 1, grid.last + 1) if 0 <= at < len(context.lines)})
    for at in edges:
        if context.text_lines(range(at, at + 1)) and _looks_like_a_row(context.lines[at].text):
            text = " ".join(context.lines[at].text.split())
            message = f"“{text}” stands at the edge of a product table and may be a damaged row of it. It is not read."
            context.report("row-unreadable", Severity.WARNING, text, (at, at), message, table="products", printed=text)


def _list_other_parts(context: Context, grids: Sequence[Grid], pages: set[int]) -> None:
    lines = [context.lines[grid.first] for grid in grids]
    is_paged = context.is_paged or bool(pages)
    places = sorted(pages | {line.page if is_paged else line.number for line in lines})
    counts = [
        f"{n} {what}{'s' if n > 1 else ''}" for n, what in ((len(grids), "table"), (len(pages), "whole page")) if n
    ]
    count = " and ".join(counts) + (" hold" if len(grids) + len(pages) > 1 else " holds")
    where = ("page" if is_paged else "line") + ("s" if len(places) > 1 else "")
    message = f"{count} other parts or other data, and nothing is published from there: {where} {stretches(places)}."
    finding = context.report("other-tables", Severity.INFO, "", (0, 0), message)
    finding.first = finding.last = None


def _looks_like_a_row(text: str) -> bool:
    tokens = scan(text)
    figures = sum(token.kind != Kind.CODE and has_digit(token.text) for token in tokens)
    return figures >= max(3, 0.6 * len(tokens)) and not any(atom.sort == Sort.UNIT for atom in atoms(text))
