"""A tightening torque is often one merged cell for all sizes with the same thread. Converters keep it in one row."""

from itertools import groupby

from catproof.model.grid import Kind, Token
from catproof.tables.threads import thread_name

_Column = list[Token | None]


def with_values_of_threads(columns: list[_Column]) -> list[_Column]:
    """The column after the threads is filled in if it has exactly one number for each stretch of one thread."""
    filled = list(columns)
    for j, column in enumerate(columns[1:], 1):
        if not all(column) and all(token and token.kind == Kind.THREAD for token in columns[j - 1]):
            filled[j] = _spread(column, columns[j - 1]) or column
    return filled


def _spread(column: _Column, threads: _Column) -> _Column:
    """Empty unless there are several stretches, and the numbers rise with them as a screw's torque does."""
    stretches = groupby(zip(threads, column, strict=True), key=lambda pair: pair[0] and thread_name(pair[0].text))
    cells = [[token for _, token in stretch] for _, stretch in stretches]
    printed = [[token for token in own if token] for own in cells]
    if len(cells) < 2 or any(len(own) != 1 or not own[0].value for own in printed):
        return []
    values = [own[0].value or 0 for own in printed]
    return (
        [one[0] for one, own in zip(printed, cells, strict=True) for _ in own] if values == sorted(set(values)) else []
    )
