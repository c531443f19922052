"""The numbers of one column, all read with the same decimal mark."""

import re
from collections.abc import Sequence

from catproof.model.damage import Damage
from catproof.model.grid import Kind, Token
from catproof.tables import numbers
from catproof.tables.tokens import DITTO, INCHES

Column = Sequence[Token | None]
_FRACTION_RUN_TOGETHER = re.compile(r"[1-9][0-9]{1,3}/(?:2|4|8|16|32|64)")
_REACH = 4  # rows on each side


def read_column(column: Column, mark_of_table: str | None) -> list[Token | None]:
    """The tokens with their values. One that looks like a number and is none becomes junk."""
    tokens = _without_lone_grams(_undoubled(_without_dittos(column)))
    if mark_of_table is None and any(token and token.unit in INCHES for token in tokens):
        mark_of_table = numbers.POINT
    decimal = numbers.column_mark([token.text for token in tokens if token and _is_unread(token)], mark_of_table)
    read = [_read(token, decimal) if token else None for token in tokens]
    for index, token in enumerate(read):
        if token and _is_unread(token):
            read[index] = _with_other_mark(token, decimal, read[max(index - _REACH, 0) : index + _REACH + 1])
    return [_with_fraction_parted(token, read, index) if token else None for index, token in enumerate(read)]


def _is_unread(token: Token) -> bool:
    return token.kind == Kind.NUMBER and token.value is None


def _read(token: Token, decimal: str) -> Token:
    number = numbers.parse(token.text, decimal) if _is_unread(token) else None
    return token.replaced(value=number.value, step=number.step) if number else token


def _with_other_mark(token: Token, decimal: str, neighbours: Column) -> Token:
    """Among decimal commas, "5.5" can only mean 5,5 or be a damaged 5.500. The neighbours tell which."""
    number = numbers.parse(token.text, numbers.other(decimal))
    near = [other.value for other in neighbours if other and other.value]
    if number and (not near or any(1 / 2 < number.value / value < 2 for value in near)):
        return token.replaced(value=number.value, step=number.step)
    return token.replaced(kind=Kind.JUNK)


def _with_fraction_parted(token: Token, column: Column, index: int) -> Token:
    """Among inch fractions, "515/16" has lost its space. The neighbours tell whether it is 5 15/16 or 51 5/16."""
    if token.kind != Kind.JUNK or not _FRACTION_RUN_TOGETHER.fullmatch(token.text):
        return token
    near = [other.value for other in column[max(index - _REACH, 0) : index + _REACH + 1] if other and other.value]
    texts = (f"{token.text[:cut]} {token.text[cut:]}" for cut in (1, 2))
    found = [(text, number) for text in texts if (number := numbers.parse(text, numbers.POINT))]
    fitting = [(text, number) for text, number in found if any(0.7 < number.value / value < 1.4 for value in near)]
    if len(fitting) != 1:
        return token
    text, (value, step) = fitting[0]
    return token.replaced(text=text, kind=Kind.NUMBER, value=value, step=step, mended=Damage.CUT, printed=token.text)


def _without_dittos(column: Column) -> Column:
    """A ditto mark stands for the cell above it. With none there, it is unreadable."""
    tokens: list[Token | None] = []
    for token in column:
        if token and token.kind == Kind.DASH and DITTO.fullmatch(token.text):
            token = (tokens[-1] if tokens else None) or token.replaced(kind=Kind.JUNK)
        tokens.append(token)
    return tokens


def _without_lone_grams(column: Column) -> Column:
    """Where no other cell has a unit, the end of "12g" is a misread 9."""
    if sum(bool(token and token.unit) for token in column) != 1:
        return column
    return [t.replaced(text=t.text + t.unit, kind=Kind.JUNK, unit="") if t and t.unit == "g" else t for t in column]


def _undoubled(column: Column) -> Column:
    """Undo a bold column that was faked by printing every character twice: 2200, 2255, 3300."""
    filled = [token for token in column if token]
    if not all(token.text[::2] == token.text[1::2] and token.value is None for token in filled):
        return column
    if len({token.text for token in filled if re.fullmatch(r"(.)\1([^0])\2.*", token.text)}) < 2:
        return column  # 11, 22 or 1100, 2200 may well be what is meant
    return [t and t.replaced(text=t.text[::2], kind=Kind.NUMBER if t.text[0].isdigit() else t.kind) for t in column]
