"""The tables and pages that give no products: one finding for those of other parts, and the text of their rows."""

from collections.abc import Sequence

from catproof.identify.sorting import SetAside
from catproof.model.document import Remark, Topic
from catproof.model.findings import Severity
from catproof.model.grid import Grid
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.records.remarks import stretches


def unpublished_rows(set_aside: Sequence[SetAside], remarks: Sequence[Remark]) -> list[str]:
    """The text of the rows that have a torque and gave no product."""
    in_tables = [row.text for table in set_aside if table.is_rated for row in table.reading.grid.rows]
    return in_tables + [line for remark in _passed_over(remarks) for line in remark.text.splitlines()]


def _passed_over(remarks: Sequence[Remark]) -> list[Remark]:
    return [remark for remark in remarks if remark.topic == Topic.OTHER_PARTS]


def other_parts_notices(outline: Outline, others: Sequence[Grid], remarks: Sequence[Remark]) -> list[Notice]:
    pages = {remark.page for remark in _passed_over(remarks)}
    return [_other_parts(outline, others, pages)] if others or pages else []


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
