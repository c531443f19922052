"""A size that spans several shafts may come out of a PDF on a line of its own, above them all."""

from collections.abc import Sequence

from catproof.model.grid import Kind, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import COMMA, magnitude

_MOST_SHAFTS = 5
_FEWEST_SIZES = 3
_FULL_ROW = 6  # values
_WIDEST_HUB = 0.45  # the logarithm of bore over shaft


def with_sizes_in_their_rows(lines: Sequence[Scanned]) -> list[Scanned]:
    """Put each such line in front of the one row of its size that has the other shared values."""
    full_rows = {index: row for index in range(len(lines) - 2) if (row := _full_row_of(lines, index))}
    reach = _FEWEST_SIZES * (_MOST_SHAFTS + 1)
    sizes = {
        row: index
        for index, row in full_rows.items()
        if sum(near in full_rows for near in range(index - reach, index + reach)) >= _FEWEST_SIZES
    }
    taken = set(sizes.values())
    return [
        line._replace(tokens=_code_and_bore(lines[sizes[index]]) + line.tokens) if index in sizes else line
        for index, line in enumerate(lines)
        if index not in taken
    ]


def _full_row_of(lines: Sequence[Scanned], index: int) -> int | None:
    """If a line is a size, the row of its shafts that has all columns. That is never the first of them."""
    if not _may_be_size(lines[index], lines[index + 1]):
        return None
    for row in range(index + 1, min(index + 1 + _MOST_SHAFTS, len(lines))):
        if not _is_plain(lines[row]) or lines[row].tokens[0].kind != Kind.NUMBER:
            break
        if len(lines[row].tokens) >= _FULL_ROW:
            return row if row > index + 1 else None
    return None


def _may_be_size(line: Scanned, below: Scanned) -> bool:
    """It is a lone part code, or a name and a bore that is a little wider than the shaft below it."""
    tokens = line.tokens
    if not (len(tokens) <= 4 and _is_plain(line) and _is_plain(below) and len(below.tokens) >= 2):
        return False
    if len(tokens) == 1:
        return tokens[0].kind == Kind.CODE
    bore, shaft = magnitude(tokens[-1].text, COMMA), magnitude(below.tokens[0].text, COMMA)
    figures = {token.text for token in tokens if token.kind in (Kind.NUMBER, Kind.THREAD)}
    is_named = tokens[0].kind != Kind.NUMBER or len(figures) == 1
    return is_named and bore is not None and shaft is not None and 0 < bore - shaft < _WIDEST_HUB


def _is_plain(line: Scanned) -> bool:
    return line.line.layout == "words" and bool(line.tokens) and "  " not in line.line.text


def _code_and_bore(size: Scanned) -> list[Token]:
    if len(size.tokens) == 1:
        return size.tokens
    first, *_, bore = size.tokens
    return [first.replaced(text=size.line.text[first.start : bore.start].strip(), kind=Kind.CODE), bore]
