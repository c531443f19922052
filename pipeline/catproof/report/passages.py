"""The source lines that the page shows beside a table or a finding. A table's are never cut short."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from catproof.model.grid import Extract

_AROUND = 3  # lines on either side of a finding that stands in no table
_ABOVE_TABLE = 8
_SHORT_LINE = 24  # characters
_FURTHEST = 2000  # lines that are shown of one finding outside the tables of products


class Span(NamedTuple):
    """The indexes of a first and a last line."""

    first: int
    last: int


class Wanted(NamedTuple):
    """What passages are needed for in one catalog."""

    tables: dict[str, Span]  # by their ids
    findings: dict[str, Span]


class Passages(NamedTuple):
    by_key: dict[str, dict[str, Any]]
    key_of: dict[str, str]  # per id of a table or a finding


def wanted_by(review: dict[str, Any]) -> Wanted:
    located = (finding for finding in review["findings"] if finding["first"] is not None)
    return Wanted(
        {table["id"]: Span(table["top"], table["last_shown"]) for table in review["tables"]},
        {finding["finding_id"]: Span(finding["first"], finding["last"]) for finding in located},
    )


def passages_of(extract: Extract, wanted: Wanted) -> Passages:
    """A finding within a table shares that table's passage."""
    spans = dict(wanted.tables)
    for finding_id, span in wanted.findings.items() if extract.lines else ():
        holding = (table for table in wanted.tables.values() if table.first <= span.first and span.last <= table.last)
        spans[finding_id] = next(holding, None) or _around(extract, span)
    keys = {span: f"{span.first}-{span.last} {extract.source}" for span in spans.values()}
    by_key = {key: passage(extract, span) for span, key in keys.items()}
    return Passages(by_key, {name: keys[span] for name, span in spans.items()})


def _around(extract: Extract, span: Span) -> Span:
    """With all of the printed tables that it touches, and the lines above them."""
    touched = [grid for grid in extract.grids if grid.first <= span.last and span.first <= grid.last]
    first = min([span.first - _AROUND, *(grid.first - _ABOVE_TABLE for grid in touched)])
    last = max([span.last + _AROUND, *(grid.last for grid in touched)])
    return Span(max(first, span.first - _FURTHEST, 0), min(last, span.first + _FURTHEST, len(extract.lines) - 1))


def passage(extract: Extract, span: Span) -> dict[str, Any]:
    lines = [extract.lines[at] for at in range(span.first, span.last + 1)]
    texts = [line.text for line in lines]
    return {"top": span.first, "numbers": [line.number for line in lines], "texts": texts, "layout": _layout(texts)}


def _layout(texts: Sequence[str]) -> str:
    """How the lines are best shown: as cells between tabs, joined to one line per row, or as they are."""
    if any("\t" in text for text in texts):
        return "cells"
    return "joined" if 5 * sum(len(text) > _SHORT_LINE for text in texts) < len(texts) else "lines"
