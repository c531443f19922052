"""Sizes printed as "20/47" or "20-47". A fraction and a range look the same, so the header has to allow it."""

import re
from dataclasses import replace

from catproof.columns import limits
from catproof.columns.header import Header
from catproof.headers.labels import claim_of
from catproof.headers.meanings import Meaning
from catproof.model.grid import Kind, Row, Token

_OUTER_PER_BORE = (1.02, 5.5)  # thin rings have 1.03, and bushes for the smallest shafts 5.3
_FIRST_COLUMNS = 3  # among which a size stands
_SIZE = re.compile(r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)[/–-]([0-9]{1,4}(?:[.,][0-9])?)")


def with_sizes_parted(header: Header) -> Header:
    """The header of the table with a column each for d and D. Any other header is returned as it is."""
    grid = header.grid
    for j in range(min(len(grid.slots), _FIRST_COLUMNS)):
        if _holds_sizes(grid.column(j)) and _allows(header, j):
            rows = [_with_size_parted(row, j) for row in grid.rows]
            return replace(header, grid=replace(grid, slots=[*grid.slots[: j + 1], *grid.slots[j:]], rows=rows))
    return header


def _holds_sizes(column: list[Token | None]) -> bool:
    tokens = [token for token in column if token]
    if all(token.kind == Kind.NUMBER for token in tokens):  # fractions, such as 3/4
        return False
    return sum(bool(_parted(token)) for token in tokens) >= limits.MOST * len(tokens)


def _with_size_parted(row: Row, column: int) -> Row:
    token = row.cells[column]
    return row._replace(cells=[*row.cells[:column], *(_parted(token) or (token, None)), *row.cells[column + 1 :]])


def _parted(token: Token | None) -> tuple[Token, Token] | None:
    found = _SIZE.fullmatch(token.text) if token else None
    if not (token and found):
        return None
    bore, outer = (
        token.replaced(
            text=found[n],
            kind=Kind.NUMBER,
            start=token.start + found.start(n),
            value=float(found[n].replace(",", ".")),
            step=1.0 if found[n].isdigit() else 0.1,
            paired=n == 2,
        )
        for n in (1, 2)
    )
    low, high = _OUTER_PER_BORE
    return (bore, outer) if low * (bore.value or 0) < (outer.value or 0) < high * (bore.value or 0) else None


def _allows(header: Header, column: int) -> bool:
    """Whether the header names d and D together, or calls the column a size and names no D elsewhere.

    Under "Bore", the cell "20-47" is a range.
    """
    claims = [claim_of(label).says for label in header.labels]
    if not header.over_columns:
        together = re.search(r"\bd ?[/–x×-] ?D\b", " ".join(header.lines_above[-12:]))
        return bool(together) or not ({Meaning.OUTER} in claims or any(Meaning.BORE in said for said in claims))
    said = claims[column]
    is_size = (not said or Meaning.CODE in said) and {Meaning.OUTER} not in claims
    return {Meaning.BORE, Meaning.OUTER} <= said or is_size
