"""Tell from its bare text that a page is about other parts, before time is spent on its drawing and its tables.

It errs on one side: whatever could make a table ours, or raise a question about it, has the page read in full.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from catproof.headers import units, vocabulary
from catproof.headers.meanings import PRESSURES, Meaning, usual_for
from catproof.headers.vocabulary import KINDS, Concept
from catproof.model.field import Quantity
from catproof.tables.tokens import without_telephones

MOST_TITLE_WORDS, LONGEST_TITLE = 10, 150
_LONGEST_TABLE = 6  # pages over which one of ours may run on without its header
_SAID_OF_OURS = KINDS | {Concept.PRESSURE, Concept.YIELD, Concept.PRELOAD}
_SOUGHT = _SAID_OF_OURS | {Concept.FORCE, Concept.TORQUE}
_OTHER = frozenset({Concept.OTHER_PART})
_SHORT_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,7}(?:/[^\W\d_]{1,4}\s?\^?[2²]|(?![^\W\d_]))")
_WORD = re.compile(r"[^\W\d_]{2,}")
_THREAD = re.compile(r"^[MМ] ?[0-9]{1,2}", re.M)  # as it begins a row
_TORQUE_UNIT = re.compile(
    r"(?:[NnНн]|kgf?|kp)[ .·⋅•*×-]{0,3}[mм]\b|(?:ft|in)[ ./·-]{0,3}lb|lb[fs]?[ ./·-]{0,3}(?:ft|in)"
)
_ANY_THREAD = re.compile(r"\b[MМ] ?[0-9]{1,2}\b")
_SCREW_CLASS = re.compile(r"(?<![\d.,])(8[.,]8|10[.,]9|12[.,]9)(?![\d.,])")
_VAGUE_UNITS = ("N", "Pa", "bar")  # a dimension, a plastic and a word, far more often


def titles_of_other_parts(text_of: Callable[[int], str], page: int) -> list[str]:
    """Return the titles that show a page to be about other parts, or nothing if it may hold ours.

    A page that names no torque may hold the rest of a table of ours. It is passed over only if it has a new title,
    and not merely the running head of the pages before.
    """
    text = text_of(page)
    if _shows_ours(text):
        return []
    titles = _titles(text) or _titles_of_section(text_of, page)
    if not titles or Concept.TORQUE in _said(text):
        return titles
    earlier = map(text_of, range(page - 1, max(page - 1 - _LONGEST_TABLE, 0), -1))
    known = {_letters(title) for title in _titles(next(filter(_shows_ours, earlier), ""))}
    return titles if any(_letters(title) not in known for title in titles) else []


def _titles_of_section(text_of: Callable[[int], str], page: int) -> list[str]:
    """A page without a title, a torque and a thread goes on with the pages before it, unless those may be ours."""
    text = text_of(page)
    if Concept.TORQUE in _said(text) or _TORQUE_UNIT.search(text) or _ANY_THREAD.search(text):
        return []
    earlier = [text_of(number) for number in range(page - 1, max(page - 1 - _LONGEST_TABLE, 0), -1)]
    return [] if any(map(_shows_ours, earlier)) else next(filter(None, map(_titles, earlier)), [])


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))


@lru_cache(maxsize=2 * _LONGEST_TABLE)
def _titles(text: str) -> list[str]:
    lines = (line.strip() for line in text.splitlines() if len(line) <= LONGEST_TITLE)
    short = (line for line in dict.fromkeys(lines) if 0 < len(_WORD.findall(line)) <= MOST_TITLE_WORDS)
    return [line for line in short if vocabulary.concepts_among(line, _OTHER)]


@lru_cache(maxsize=2 * _LONGEST_TABLE)
def _said(text: str) -> frozenset[Concept]:
    return vocabulary.concepts_among(" ".join(text.split()), _SOUGHT)


@lru_cache(maxsize=2 * _LONGEST_TABLE)
def _shows_ours(text: str) -> bool:
    """By a kind's name, by a pressure or an axial force in word, symbol or unit, or by a table of screws.

    A force in newtons counts only beside a torque, since every chain has one.
    """
    words = set(_SHORT_WORD.findall(without_telephones(text)[0]))
    if any(map(_is_sign, words)) or _said(text) & _SAID_OF_OURS:
        return True
    forces = (unit for word in words for unit in units.parse(word) if unit.quantity == Quantity.FORCE)
    has_force = (
        Concept.FORCE in _said(text) and bool(_TORQUE_UNIT.search(text)) and any(forces)
    )  # a chain has no torque
    return has_force or (len(set(_SCREW_CLASS.findall(text))) > 1 and len(set(_THREAD.findall(text))) > 1)


@lru_cache(maxsize=1 << 14)
def _is_sign(word: str) -> bool:
    """Whether a word is a unit or symbol of a pressure or a force. "lb" is not, since it may also be a mass."""
    quantities = {unit.quantity for unit in units.parse(word) if unit.name not in _VAGUE_UNITS}
    return quantities in ({Quantity.PRESSURE}, {Quantity.FORCE}) or bool(usual_for(word) & {*PRESSURES, Meaning.FORCE})
