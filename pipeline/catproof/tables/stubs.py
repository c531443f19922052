"""A size that spans several shafts may come out of a PDF on a line of its own, above them all."""

from collections.abc import Sequence

from catproof.model.grid import Kind, Token
from catproof.tables.blocks import Scanned
from catproof.tables.numbers import COMMA, magnitude

_MOST_SHAFTS = 5
_FEWEST_SIZES = 3


def join_stubs(lines: Sequence[Scanned]) -> list[Scanned]:
    """Put each such line in front of the one row of its size that has the other shared values."""
    owners = {index: owner for index in range(len(lines) - 2) if (owner := _owner(lines, index))}
    reach = _FEWEST_SIZES * (_MOST_SHAFTS + 1)
    stubs = {
        owner: index
        for index, owner in owners.items()
        if sum(near in owners for near in range(index - reach, index + reach)) >= _FEWEST_SIZES
    }
    taken = set(stubs.values())
    return [
        line._replace(tokens=_code_and_bore(lines[stubs[index]]) + line.tokens) if index in stubs else line
        for index, line in enumerate(lines)
        if index not in taken
    ]


def _is_plain(line: Scanned) -> bool:
    return line.line.layout == "words" and bool(line.tokens) and "  " not in line.line.text


def _owner(lines: Sequence[Scanned], index: int) -> int | None:
    stub, below = lines[index], lines[index + 1]
    if not (len(stub.tokens) <= 4 and _is_plain(stub) and _is_plain(below) and len(below.tokens) >= 2):
        return None
    bore, shaft = (magnitude(token.text, COMMA) for token in (stub.tokens[-1], below.tokens[0]))
    figures = [token.text for token in stub.tokens if token.kind in (Kind.NUMBER, Kind.THREAD)]
    named = stub.tokens[0].kind != Kind.NUMBER or len(set(figures)) == 1
    sized = bore is not None and shaft is not None and named and 0 < bore - shaft < 0.45
    if not (sized and len(stub.tokens) > 1) and [token.kind for token in stub.tokens] != [Kind.CODE]:
        return None
    for owner in range(index + 1, min(index + 1 + _MOST_SHAFTS, len(lines))):
        if not _is_plain(lines[owner]) or lines[owner].tokens[0].kind != Kind.NUMBER:
            break
        if len(lines[owner].tokens) >= 6:
            return owner if owner > index + 1 else None
    return None


def _code_and_bore(stub: Scanned) -> list[Token]:
    if len(stub.tokens) == 1:
        return stub.tokens
    first, *_, bore = stub.tokens
    return [first.replaced(text=stub.line.text[first.start : bore.start].strip(), kind=Kind.CODE), bore]
