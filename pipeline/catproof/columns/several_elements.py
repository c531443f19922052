"""Columns that are for several elements together. The laws cannot tell, since torque and axial force grow alike."""

import re
from collections.abc import Sequence
from functools import lru_cache

from catproof.columns.column import Column, where
from catproof.columns.header import Header
from catproof.headers import vocabulary
from catproof.headers.atoms import Sort, atoms
from catproof.headers.meanings import Meaning
from catproof.headers.vocabulary import KINDS, Statement

_ADDING_UP = (Meaning.TORQUE, Meaning.FORCE, Meaning.MASS, Meaning.PRECLAMP, Meaning.TOTAL)
_HEADER_LINES = 4
_WORDS = re.compile(r"(?<![^\W\u3040-\u9fff])[0-9]{1,2}(?![0-9)])|[^\W\d_]+")


def for_one_element(given: Sequence[Column], header: Header, by_order: bool) -> list[Column]:
    """The columns, with those withheld whose header counts more than one.

    Labels that have lost their places keep only the words that we know. So there a count anywhere in the row speaks
    of all, unless the table has several torques, of which one was chosen.
    """
    is_unplaced = by_order and not where(given, Meaning.OTHER_TORQUE)
    rows = list(filter(_is_row_of_labels, header.lines_above[-_HEADER_LINES:])) if is_unplaced else []
    columns = list(given)
    for j in where(given, *_ADDING_UP):
        if any(map(_counts_several, [given[j].label.text, *header.texts_over(j), *rows])):
            why = f"it is {given[j].meaning}, but its header may give it for several elements together"
            columns[j] = given[j].withheld(why)
    return columns


def _is_row_of_labels(line: str) -> bool:
    sorts = [atom.sort for atom in atoms(line)]
    return Sort.UNIT in sorts and sorts.count(Sort.SYMBOL) >= 3


@lru_cache(maxsize=1 << 10)
def _counts_several(text: str) -> bool:
    """Whether a header gives its values for more than one element: "Torque with 2 units"."""
    words = _WORDS.findall(vocabulary.fold(text))
    counted = (" ".join(words[at + 1 : at + 3]) for at, word in enumerate(words) if _count_in(word) > 1)
    return any(Statement.PIECES in vocabulary.statements(what) or vocabulary.concepts(what) & KINDS for what in counted)


def _count_in(word: str) -> int:
    return int(word) if word.isdecimal() else vocabulary.numerals().get(word, 0)
