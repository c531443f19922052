"""Spaces inside a number: which neighbouring tokens may be the groups of one number, as in "1 250 000"."""

import re
from collections.abc import Sequence

from catproof.model.grid import Kind, Token

_TRIPLE = re.compile(r"[0-9]{3}(?: [0-9]{3})*(?:[.,][0-9]+)?")
_UNBROKEN = re.compile(r"[0-9]{4}|[1-9][0-9]*[.,][0-9]{3}")
_HEAD = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})*")


def continues(token: Token, following: Token) -> bool:
    adjacent = following.at == token.at and following.start == token.start + len(token.text) + 1
    return adjacent and following.kind == Kind.NUMBER and not following.paired


def may_join(token: Token, following: Token) -> bool:
    return continues(token, following) and bool(_HEAD.fullmatch(token.text) and _TRIPLE.fullmatch(following.text))


def with_group(token: Token, following: Token) -> Token:
    return token.replaced(text=f"{token.text} {following.text}", note=following.note, unit=following.unit)


def join_padded_groups(tokens: Sequence[Token]) -> list[Token]:
    """Digits such as "050" cannot stand alone, so after "1 " they are the rest of a number."""
    joined: list[Token] = []
    for token in tokens:
        if token.text[0] == "0" and joined and may_join(joined[-1], token):
            joined[-1] = with_group(joined[-1], token)
        else:
            joined.append(token)
    return joined


def may_be_spaced(rows: Sequence[Sequence[Token]]) -> bool:
    """Whether spaces may mark thousands: some number shows that they do, or hardly any shows that they do not."""
    texts = [token.text for row in rows for token in row if token.kind == Kind.NUMBER]
    unbroken = sum(bool(_UNBROKEN.match(text)) for text in texts)
    return unbroken <= len(rows) / 10 or any(" " in text for text in texts)
