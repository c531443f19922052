"""Tell from its bare text that a page is about other parts, before time is spent on its drawing and its tables.

It errs on one side: whatever could make a table ours, or raise a question about it, has the page read in full.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from catproof.headers import units, vocabulary
from catproof.headers.meanings import PRESSURES, Meaning, usual_for
from catproof.headers.units import Quantity
from catproof.headers.vocabulary import KINDS, Concept

MOST_TITLE_WORDS, LONGEST_TITLE = 10, 150
_LONGEST_TABLE = 6  # pages over which one of ours may run on without its header
_SAID_OF_OURS = KINDS | {Concept.PRESSURE, Concept.YIELD, Concept.PRELOAD}
_SHORT_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,7}(?:/[^\W\d_]{1,4}\s?\^?[2²]|(?![^\W\d_]))")
_THREAD = re.compile(r"^[MМ] ?[0-9]{1,2}", re.M)  # as it begins a row
_SCREW_CLASS = re.compile(r"(?<![\d.,])(8[.,]8|10[.,]9|12[.,]9)(?![\d.,])")


def titles_of_other_parts(text_of: Callable[[int], str], page: int) -> list[str]:
    """None if the page may hold our parts. After a page that may, it takes a new title: a running head is none."""
    if _shows_ours(text_of(page)):
        return []
    titles = _titles(text_of(page))
    earlier = map(text_of, range(page - 1, max(page - 1 - _LONGEST_TABLE, 0), -1) if titles else ())
    known = {_letters(title) for title in _titles(next(filter(_shows_ours, earlier), ""))}
    return titles if any(_letters(title) not in known for title in titles) else []


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))


def _titles(text: str) -> list[str]:
    lines = (line.strip() for line in text.splitlines() if len(line) <= LONGEST_TITLE)
    short = (line for line in lines if 0 < len(re.findall(r"[^\W\d_]{2,}", line)) <= MOST_TITLE_WORDS)
    return [line for line in short if Concept.OTHER_PART in vocabulary.concepts(line)]


@lru_cache(maxsize=2 * _LONGEST_TABLE)
def _shows_ours(text: str) -> bool:
    """By a kind's name, by a pressure or an axial force in word, symbol or unit, or by a table of screws."""
    words = set(_SHORT_WORD.findall(text))
    if any(map(_is_sign, words)):
        return True
    said = vocabulary.concepts(" ".join(text.split()))
    has_force = Concept.FORCE in said and any(u.quantity == Quantity.FORCE for w in words for u in units.parse(w))
    has_screws = len(set(_SCREW_CLASS.findall(text))) > 1 and len(set(_THREAD.findall(text))) > 1
    return bool(said & _SAID_OF_OURS) or has_force or has_screws


@lru_cache(maxsize=1 << 14)
def _is_sign(word: str) -> bool:
    """A lone N or lb is as often a dimension or a mass, and nobody gives these pressures in pascals."""
    quantities = {unit.quantity for unit in units.parse(word) if unit.name not in ("N", "Pa")}
    return quantities in ({Quantity.PRESSURE}, {Quantity.FORCE}) or bool(usual_for(word) & {*PRESSURES, Meaning.FORCE})
