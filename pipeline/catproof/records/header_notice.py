"""A notice that points at the header of a product table."""

from typing import Any

from catproof.identify.named_table import NamedTable
from catproof.model.findings import Severity
from catproof.model.notices import Notice


def header_notice(
    table: NamedTable, rule: str, severity: Severity, message: str, about: object = None, **more: Any
) -> Notice:
    """`about`, such as a column, tells it from other notices of the same rule on this table."""
    grid = table.grid
    key = grid.key if about is None else (grid.key, about)
    span = max(grid.first - max(len(grid.captions), 1), 0), grid.first
    return Notice(rule, severity, key, span, message, series=table.names[0], table="products", **more)
