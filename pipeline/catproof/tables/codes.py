"""Part codes with spaces in them, at the start of rows that have nothing but spaces between their columns."""

import re
from collections.abc import Sequence

from catproof.model.grid import CODE, JUNK, NUMBER, WORD, Token
from catproof.tables.blocks import Scanned

_BRAND = re.compile(r"[A-Z][A-Za-z-]*[A-Z]")
_FEWEST_ROWS = 4


def join_codes(block: Sequence[Scanned]) -> list[list[Token]]:
    """The rows' tokens, with "XY 24-72" as one, and "XY 15 20 47" too where 15 is in every row and 20 47 follows."""
    coded = {
        row.at: row.tokens
        for row in block
        if len(row.tokens) > 4 and row.tokens[0].kind == WORD and _BRAND.fullmatch(row.tokens[0].text)
    }
    length = _code_length(list(coded.values())) if len(coded) >= max(2, 0.25 * len(block)) else 1
    return [_joined(row, length) if length > 1 and row.at in coded else row.tokens for row in block]


def _code_length(rows: list[list[Token]]) -> int:
    seconds = [row[1] for row in rows]
    hyphenated = all(token.kind == JUNK and re.fullmatch(r"[0-9]+[-/][\w./-]+", token.text) for token in seconds)
    constant = len(rows) >= _FEWEST_ROWS and len({token.text for token in seconds}) == 1 and seconds[0].kind == NUMBER
    length = 2 if hyphenated or constant else 1
    texts = [[token.text.lstrip("0") for token in row[length:]] for row in rows]
    for size in (2, 1):
        if len(rows) >= _FEWEST_ROWS and all(own[:size] == own[size : 2 * size] for own in texts):
            return length + size
    return length


def _joined(row: Scanned, length: int) -> list[Token]:
    first, last = row.tokens[0], row.tokens[length - 1]
    code = first._replace(text=row.line.text[first.start : last.start + len(last.text)], kind=CODE)
    return [code, *row.tokens[length:]]
