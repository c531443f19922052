"""A space between thousands in every row leaves two columns, and no short row to show that they are one."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from catproof.model.grid import Kind, Token
from catproof.tables.fitting import Fit
from catproof.tables.spaced_numbers import may_be_spaced, may_join, with_group

_MOST_GAPS = 0.6


def join_split_columns(fits: list[Fit]) -> list[Fit]:
    """Join two columns if the second jumps about, as last digits do, while the two together rise steadily.

    Where the columns of a table stand two spaces apart or more, one space is enough to show it.
    """
    if not may_be_spaced([[token for token in fit.cells if token] for fit in fits]):
        return fits
    fullest = max(([token for token in fit.cells if token] for fit in fits), key=len)
    is_set_wide = sum(b.start - a.end > 1 for a, b in pairwise(fullest)) > _MOST_GAPS * len(fullest)
    for j in reversed(range(len(fits[0].cells) - 1)):
        if whole := _joined_column([(fit.cells[j], fit.cells[j + 1]) for fit in fits], is_set_wide):
            rows = zip(fits, whole, strict=True)
            fits = [fit._replace(cells=[*fit.cells[:j], token, *fit.cells[j + 2 :]]) for fit, token in rows]
    return fits


def _joined_column(pairs: list[tuple[Token | None, Token | None]], is_set_wide: bool) -> list[Token | None]:
    """Empty if the two are columns of their own."""
    both = [(head, tail) for head, tail in pairs if head and tail]
    if not both or not all(may_join(head, tail) for head, tail in both):
        return []
    whole = [with_group(head, tail) if head and tail else head or tail for head, tail in pairs]
    are_thousands = is_set_wide and all(len(head.text) < len(tail.text) for head, tail in both)
    return whole if are_thousands or _are_last_digits([tail for _, tail in both], whole) else []


def _are_last_digits(tails: Sequence[Token], whole: Sequence[Token | None]) -> bool:
    tail_steps, whole_steps = _steps(tails), _steps(whole)
    if len(tail_steps) < 3:
        return False
    jumps = fmean(map(abs, tail_steps)) > 0.3 and sum(step < -0.2 for step in tail_steps) >= 0.2 * len(tail_steps)
    return jumps and sum(-0.01 < step < 1 for step in whole_steps) >= 0.9 * len(whole_steps)


def _steps(tokens: Sequence[Token | None]) -> list[float]:
    wholes = (
        re.match(r"[0-9]+", token.text.replace(" ", "")) for token in tokens if token and token.kind == Kind.NUMBER
    )
    return [b - a for a, b in pairwise(math.log1p(float(found[0][:15])) for found in wholes if found)]
