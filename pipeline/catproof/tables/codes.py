"""Part codes: those with spaces in them, and those that hold the only mention of a size."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, takewhile

from catproof.model.grid import Grid, Kind, Token
from catproof.tables.blocks import Scanned

_BRAND = re.compile(r"[A-Z][A-Za-z-]*[A-Z]")
_SIZE = re.compile(r"(?<![0-9.,M/])0*([1-9][0-9]{0,2}) ?[xX×] ?0*([1-9][0-9]{1,3})(?![0-9.,])")
_SIZE_OF_CODE = re.compile(r"([0-9][0-9.,]*)(?:(?: ?[-–/] ?| )([0-9][0-9.,]*))?")
_FEWEST_ROWS = 4
_MOST = 0.8


def join_codes(block: Sequence[Scanned]) -> list[list[Token]]:
    """The rows' tokens, with "XY 24-72" as one, and "XY 15 20 47" too where 15 is in every row and 20 47 follows."""
    if length := article_length([row.tokens for row in block]):
        return [_joined(row, length) for row in block]
    if spans := _spans_of_sized_codes([row.tokens for row in block]):
        return [
            _joined(row, span.stop, span.start) if span else row.tokens for row, span in zip(block, spans, strict=True)
        ]
    coded = {
        row.at: row.tokens
        for row in block
        if len(row.tokens) > 4 and row.tokens[0].kind == Kind.WORD and _BRAND.fullmatch(row.tokens[0].text)
    }
    length = _code_length(list(coded.values())) if len(coded) >= max(2, 0.25 * len(block)) else 1
    return [_joined(row, length) if length > 1 and row.at in coded else row.tokens for row in block]


def _spans_of_sized_codes(rows: Sequence[Sequence[Token]]) -> list[range]:
    """Per row, the tokens of a code such as "XY100 8 - 15": one that all rows have, and then the row's size again.

    Empty unless most rows have one.
    """
    codes = Counter(token.text for row in rows for token in row if token.kind == Kind.CODE)
    code, count = codes.most_common(1)[0] if codes else ("", 0)
    if count < max(_FEWEST_ROWS, _MOST * len(rows)):
        return []
    spans = [_span_of_code(row, code) for row in rows]
    return spans if sum(map(bool, spans)) >= _MOST * count else []


def _span_of_code(row: Sequence[Token], code: str) -> range:
    texts = [token.text for token in row]
    start = texts.index(code) if code in texts else len(row)
    for stop in range(min(start + 4, len(row)), start + 1, -1):
        size = _SIZE_OF_CODE.fullmatch(" ".join(texts[start + 1 : stop]))
        figures = [figure.lstrip("0") for figure in size.groups() if figure] if size else []
        if figures and [*texts[:start], *texts[stop:]][: len(figures)] == figures:
            return range(start, stop)
    return range(0)


def article_length(rows: Sequence[Sequence[Token]]) -> int:
    """How many groups of digits, as in "615 020 00", begin every row. The first is constant, and zeros pad the last."""
    groups = [[token.text for token in column] for column in islice(zip(*rows, strict=False), 4)]
    even = list(takewhile(lambda group: "".join(group).isdigit() and len(set(map(len, group))) == 1, groups))
    if len(rows) < _FEWEST_ROWS or not even or len(set(even[0])) > 1:
        return 0
    padded = [n for n, group in enumerate(even, 1) if sum(t[0] == "0" and t != "0" for t in group) > len(group) / 4]
    return padded[-1] if padded and padded[-1] > 1 else 0


def with_coded_size(grid: Grid) -> Grid:
    """Give columns to the d and D of codes such as "XY020X047", unless the table prints one of them as well."""
    for j in range(len(grid.slots)):
        sizes = [_size_in(token) for token in grid.column(j)]
        found = [size for size in sizes if size]
        if len(found) < max(3, 0.8 * len(sizes)) or any(_is_printed(grid, sizes, side) for side in (0, 1)):
            continue
        rows = [
            row._replace(cells=[*row.cells[: j + 1], *(size or (None, None)), *row.cells[j + 1 :]])
            for row, size in zip(grid.rows, sizes, strict=True)
        ]
        return replace(grid, slots=[*grid.slots[:j], *[grid.slots[j]] * 2, *grid.slots[j:]], rows=rows)
    return grid


def _size_in(code: Token | None) -> tuple[Token, Token] | None:
    found = _SIZE.search(code.text) if code and code.kind == Kind.CODE else None
    if not (code and found and 1 < int(found[2]) / int(found[1]) < 5):
        return None

    def diameter(group: int) -> Token:
        text, start = found[group], code.start + found.start(group)
        return Token(text, Kind.NUMBER, code.at, start, float(text), 1.0, paired=group == 2, box=code.box, unit="mm")

    return diameter(1), diameter(2)


def _is_printed(grid: Grid, sizes: Sequence[tuple[Token, Token] | None], side: int) -> bool:
    """In millimetres or in inches."""
    for j in range(len(grid.slots)):
        pairs = zip(sizes, grid.column(j), strict=True)
        ratios = [(size[side].value or 0) / token.value for size, token in pairs if size and token and token.value]
        if sum(min(abs(ratio - 1), abs(ratio / 25.4 - 1)) < 0.02 for ratio in ratios) > len(sizes) / 2:
            return True
    return False


def _code_length(rows: list[list[Token]]) -> int:
    seconds = [row[1] for row in rows]
    hyphenated = all(token.kind == Kind.JUNK and re.fullmatch(r"[0-9]+[-/][\w./-]+", token.text) for token in seconds)
    constant = (
        len(rows) >= _FEWEST_ROWS and len({token.text for token in seconds}) == 1 and seconds[0].kind == Kind.NUMBER
    )
    length = 2 if hyphenated or constant else 1
    texts = [[token.text.lstrip("0") for token in row[length:]] for row in rows]
    for size in (2, 1):
        if len(rows) >= _FEWEST_ROWS and all(group[:size] == group[size : 2 * size] for group in texts):
            return length + size
    return length


def _joined(row: Scanned, stop: int, start: int = 0) -> list[Token]:
    first, last = row.tokens[start], row.tokens[stop - 1]
    code = first.replaced(text=row.line.text[first.start : last.start + len(last.text)], kind=Kind.CODE)
    return [*row.tokens[:start], code.replaced(note=code.note or last.note), *row.tokens[stop:]]
