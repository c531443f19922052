"""Nothing vanishes: what looks like table data and gave no record gets a finding."""

from collections.abc import Iterator, Sequence

from catproof.assemble.product_table import ProductTable
from catproof.headers.atoms import Sort, atoms
from catproof.identify.sorting import SetAside
from catproof.model.document import Remark, Topic
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.records.remarks import stretches
from catproof.tables.tokens import has_digit, scan

_FEWEST_FIGURES = 3
_MOSTLY = 0.6


def unpublished_rows(set_aside: Sequence[SetAside], remarks: Sequence[Remark]) -> list[str]:
    """The text of the rows that have a torque and gave no product."""
    in_tables = [row.text for table in set_aside if table.is_rated for row in table.reading.grid.rows]
    return in_tables + [line for remark in _passed_over(remarks) for line in remark.text.splitlines()]


def _passed_over(remarks: Sequence[Remark]) -> list[Remark]:
    return [remark for remark in remarks if remark.topic == Topic.OTHER_PARTS]


def leftover_notices(
    outline: Outline, others: Sequence[Grid], read: Sequence[ProductTable], remarks: Sequence[Remark]
) -> Iterator[Notice]:
    pages = {remark.page for remark in _passed_over(remarks)}
    if others or pages:
        yield _other_parts(outline, others, pages)
    edges = {at for table in read for at in (table.grid.first - 1, table.grid.last + 1)}
    for at in sorted(edges):
        if outline.text_lines(range(at, at + 1)) and _looks_like_a_row(outline.text(at)):
            text = " ".join(outline.text(at).split())
            message = f"“{text}” stands at the edge of a product table and may be a damaged row of it. It is not read."
            yield Notice("row-unreadable", Severity.WARNING, text, (at, at), message, table="products", printed=text)


def _other_parts(outline: Outline, grids: Sequence[Grid], pages: set[int]) -> Notice:
    lines = [outline.lines[grid.first] for grid in grids]
    is_paged = outline.is_paged or bool(pages)
    places = sorted(pages | {line.page if is_paged else line.number for line in lines})
    counts = {"table": len(grids), "whole page": len(pages)}
    what = " and ".join(f"{count} {_plural(noun, count)}" for noun, count in counts.items() if count)
    verb = "hold" if len(grids) + len(pages) > 1 else "holds"
    where = f"{_plural('page' if is_paged else 'line', len(places))} {stretches(places)}"
    message = f"{what} {verb} other parts or other data, and nothing is published from there: {where}."
    return Notice("other-tables", Severity.INFO, "", None, message)


def _plural(noun: str, count: int) -> str:
    return f"{noun}s" if count > 1 else noun


def _looks_like_a_row(text: str) -> bool:
    tokens = scan(text)
    figures = sum(token.kind != Kind.CODE and has_digit(token.text) for token in tokens)
    has_unit = any(atom.sort == Sort.UNIT for atom in atoms(text))
    return figures >= max(_FEWEST_FIGURES, _MOSTLY * len(tokens)) and not has_unit
