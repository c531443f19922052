"""Every name that a table may have gone by, in an earlier release or before a hint. Ids were made from them."""

import re

from catproof.headers.meanings import Meaning
from catproof.headers.titles import heading, mention, title_name
from catproof.records.context import Context
from catproof.records.table import ProductTable

_LINES_ABOVE = 400
_LINES_BELOW = 40


def aliases_of(context: Context, table: ProductTable, variant: int) -> list[str]:
    grid = table.grid
    names: list[str | None] = [f"table {context.grid_key(grid)} {variant}"]
    if Meaning.CODE in table.parts[0]:
        codes = [token.text for token in grid.column(table.parts[0][Meaning.CODE]) if token]
        names += [re.sub(r"[^A-Z].*", "", code) for code in codes[:1]]
        names += [name for code in codes[:1] if (found := mention(code)) for name in found.names]
    span = range(max(grid.first - _LINES_ABOVE, 0), min(grid.last + _LINES_BELOW, len(context.lines)))
    page = context.page_of(grid.first)
    for at in context.text_lines(span):
        line = context.lines[at]
        if at in page or at in context.above(grid):
            found = heading(line, context.lines[at - 1].text if at else "") or mention(line.text)
            names += [*(found.names if found else ()), title_name(line.text)]
    return [name for name in dict.fromkeys(names) if name]
