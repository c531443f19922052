"""Every name that a table may have gone by, in an earlier release or before a hint. Ids were made from them."""

import re

from catproof.assemble.product_table import ProductTable
from catproof.headers.series_names import mention
from catproof.outline.outline import Outline

_LINES_ABOVE = 400
_LINES_BELOW = 40


def stand_in_name(table: ProductTable, variant: int) -> str:
    """What the ids of a table without a name are made from."""
    return f"table {table.grid.key} {variant}"


def aliases_of(outline: Outline, table: ProductTable, variant: int) -> list[str]:
    names = [stand_in_name(table, variant), *_names_in_first_code(table), *_names_in_text(outline, table)]
    return [name for name in dict.fromkeys(names) if name]


def _names_in_first_code(table: ProductTable) -> list[str]:
    for code in table.part_codes():
        found = mention(code)
        return [re.sub(r"[^A-Z].*", "", code), *(found.names if found else ())]
    return []


def _names_in_text(outline: Outline, table: ProductTable) -> list[str]:
    """Whatever a line names that stands on the table's page, or between it and the table before."""
    grid = table.grid
    page, above = outline.page_of(grid.first), outline.above(grid)
    names: list[str] = []
    for at in outline.text_lines(range(max(grid.first - _LINES_ABOVE, 0), grid.last + _LINES_BELOW)):
        if at in page or at in above:
            found = outline.heading(at) or outline.mention(at)
            names += [*(found.names if found else ()), outline.free_name(at) or ""]
    return names
