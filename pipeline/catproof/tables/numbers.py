"""Number formats. The decimal mark is decided from the document and the column, never from one token."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

COMMA, POINT = ",", "."
SPACES = " \u00a0\u202f\u2009"
MOST_DIGITS = 15  # what a float holds exactly
_MOST_DECIMALS = 20

_FRACTION = re.compile(r"(?:([0-9]{1,2})(?:-|\s+))?([0-9]{1,2})[/⁄](2|4|8|16|32|64)")
_VULGAR = re.compile(r" ?[¼½¾⅛⅜⅝⅞]")
_EXPONENT = re.compile(r"([1-9])(?:[.,]([0-9]{1,15}))?[Ee]([+-][0-9]{2})")  # as spreadsheets write it
_FORMATS = {
    decimal: re.compile(
        rf"(?P<whole>0|[1-9][0-9]*|[1-9][0-9]{{0,2}}(?P<mark>[{group}'’{SPACES}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"
        rf"|(?=\.))(?:[{decimal}](?P<part>[0-9]+))?"
    )
    for decimal, group in ((COMMA, POINT), (POINT, COMMA))
}
# Strength classes keep their point in every language, and some makers give them a comma: they say nothing.
_GRADES = re.compile(r"(8[.,]8|10[.,]9|12[.,]9)")


class Number(NamedTuple):
    value: float
    step: float  # the unit of the last printed digit


@lru_cache(maxsize=1 << 16)
def parse(text: str, decimal: str) -> Number | None:
    """The number that `text` is under the given decimal mark, or None if it is none."""
    if len(text) <= MOST_DIGITS and text.isascii() and text.isdigit() and text[0] != "0":
        return Number(float(text), 1.0)
    text = _VULGAR.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0].strip()), text).strip()
    return _decimal(text, decimal) or _with_exponent(text) or _fraction(text)


def _decimal(text: str, mark: str) -> Number | None:
    found = _FORMATS[mark].fullmatch(text.replace(". ", "."))
    if not found:
        return None
    whole, part = "".join(filter(str.isdigit, found["whole"])), found["part"] or ""
    if not whole + part or len(whole) > MOST_DIGITS or len(part) > _MOST_DECIMALS:
        return None
    return Number(float(f"{whole or 0}.{part or 0}"), 10.0 ** -len(part))


def _with_exponent(text: str) -> Number | None:
    found = _EXPONENT.fullmatch(text)
    if not found or abs(int(found[3])) >= MOST_DIGITS:
        return None
    whole, part, power = found[1], found[2] or "", int(found[3])
    return Number(float(f"{whole}.{part or 0}e{power}"), 10.0 ** (power - len(part)))


def _fraction(text: str) -> Number | None:
    """Of an inch, such as "1 3/8"."""
    found = _FRACTION.fullmatch(text)
    if not found or int(found[2]) >= int(found[3]):
        return None
    return Number(int(found[1] or 0) + int(found[2]) / int(found[3]), 1e-4)


def other(decimal: str) -> str:
    return COMMA if decimal == POINT else POINT


def votes(texts: Iterable[str]) -> Counter[str]:
    """Count the tokens that are a number under one decimal mark only."""
    count: Counter[str] = Counter()
    for text in texts:
        if COMMA in text or POINT in text:
            as_comma, as_point = parse(text, COMMA), parse(text, POINT)
            if (as_comma is None) != (as_point is None) and not _GRADES.fullmatch(text):
                count[COMMA if as_comma else POINT] += 1
    return count


def decimal_mark(texts: Iterable[str], fallback: str | None = None) -> str | None:
    """The mark that a table or document prefers. A few damaged tokens cannot overrule the context."""
    marked = [text for text in texts if COMMA in text or POINT in text]
    count = votes(marked)
    needed = max(2 + 2 * count[fallback], 0.25 * len(marked)) if fallback and count[fallback] else 3
    outvoted = fallback and count[other(fallback)] >= needed
    if count[COMMA] == count[POINT] or (fallback and not outvoted):
        return fallback
    return count.most_common(1)[0][0]


def column_mark(texts: Sequence[str], context: str | None) -> str:
    """The column's own evidence first, then whether 950 is followed by 1.050 or by 1,050, then the wider context."""
    marked = [text for text in texts if COMMA in text or POINT in text]
    if not marked:
        return context or POINT
    count = votes(marked)
    if count:
        voted = count.most_common(1)[0][0]
        if voted == context or context is None or count[voted] >= max(2, 0.3 * len(marked)):
            return voted
    rough = {mark: _roughness(texts, mark) for mark in (COMMA, POINT)}
    if abs(rough[COMMA] - rough[POINT]) > 4 and (context is None or not count):
        return min(rough, key=lambda mark: rough[mark])
    # With no evidence at all, three digits after a mark are far more often thousands than thousandths.
    return context or (COMMA if POINT in marked[0] else POINT)


def _roughness(texts: Sequence[str], decimal: str) -> float:
    sizes = [math.log(number.value) for text in texts if (number := parse(text, decimal)) and number.value > 0]
    return sum(abs(a - b) for a, b in pairwise(sizes))


@lru_cache(maxsize=1 << 16)
def magnitude(text: str, decimal: str) -> float | None:
    """The logarithm of a token, for comparing it with its neighbours before its column is known."""
    number = parse(text, decimal) or parse(text, other(decimal))
    return math.log(number.value) if number and number.value > 0 else None
