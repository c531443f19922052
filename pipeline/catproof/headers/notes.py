"""What the sentences around a table say of its columns: "Torques in ft-lb", or "P1 = pressure on the hub"."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import respelled
from catproof.headers.meanings import PRESSURES, Meaning, Meanings, of_words, possible_for, usual_for
from catproof.headers.units import Quantity, Unit, find_units
from catproof.headers.vocabulary import Concept, Statement

_LONGEST = 300  # characters
_SENTENCE = re.compile(r"[;。]|\.\s")
_PREPOSITION = re.compile(r"in +[^\s.)]")
_BY_SYMBOL = re.compile(r"(?:^|, )([^\W\d_]\w{0,3}) [^\W\d_]{1,2} $")  # "Mt in Nm"
_WORD = re.compile(rf"[^\W\d_]{{4}}|{vocabulary.UNSPACED}")
_FIGURE_LAST = re.compile(r"[0-9][\s(\[]*$")
_DEFINITION = re.compile(r"(?<![^\s;,])(\S{1,4}) ?[=:] ?([^=:;]+?)(?=\s+\S{1,4} ?[=:]|;|$)")
_SIDES = frozenset({Concept.SHAFT, Concept.HUB})
_QUANTITIES = frozenset({Concept.TORQUE, Concept.FORCE, Concept.PRESSURE, Concept.MASS})
_ALL_LENGTHS = frozenset({Concept.GROUP, Concept.TYPE})  # "Dimensions", "Sizes"


class Stated(NamedTuple):
    """A unit, and the columns that it is stated for."""

    unit: Unit
    meanings: Meanings
    is_worded: bool  # else it is for whatever has this quantity, as in "All values in daNm"
    is_plain: bool  # its sentence says nothing else. "To obtain torques in ft-lb, multiply by ..." does


def names_quantity(line: str) -> bool:
    """Far quicker than the search for units."""
    return len(line) <= _LONGEST and bool(vocabulary.concepts_among(line, _QUANTITIES))


@lru_cache(maxsize=1 << 12)
def units_stated(line: str) -> tuple[Stated, ...]:
    """Each unit that follows words and no figure. A row of symbols or cells is a header, and states nothing."""
    if len(line) > _LONGEST or "=" in line or "\t" in line.strip():
        return ()
    return tuple(stated for sentence in _SENTENCE.split(respelled(line)) for stated in _of_sentence(sentence))


def _of_sentence(sentence: str) -> Iterator[Stated]:
    found = [(s, e, units) for s, e, units in find_units(sentence) if not _PREPOSITION.match(sentence, s)]
    between = [
        sentence[a:b] for a, b in zip([0, *(e for _, e, _ in found)], [*(s for s, _, _ in found), None], strict=True)
    ]
    is_plain = bool(found) and all(map(_is_plain, re.findall(r"\w+", " ".join(between))))
    for words, (_, _, units) in zip(between, found, strict=False):
        by_symbol = _BY_SYMBOL.search(words)
        if _FIGURE_LAST.search(words) or not (by_symbol or _WORD.search(words)):
            continue
        said = vocabulary.concepts(words)
        for unit in units:
            of_quantity = frozenset(m for m in Meaning if m.quantity == unit.quantity)
            if unit.quantity == Quantity.LENGTH:
                yield from [Stated(unit, of_quantity, True, True)] if said & _ALL_LENGTHS and is_plain else []
            elif named := of_quantity & (usual_for(by_symbol[1]) if by_symbol else _named(said)):
                yield Stated(unit, named, True, is_plain)
            elif len(units) == 1 and not (of_words(said) or by_symbol):
                yield Stated(unit, of_quantity, False, is_plain)


def _is_plain(word: str) -> bool:
    if word.isdigit() or Concept.REFERENCE in (said := vocabulary.concepts(word)):
        return False
    is_short = len(word) < 4 and not re.search(vocabulary.UNSPACED, word)
    return is_short or bool(said) or Statement.GIVEN in vocabulary.statements(word)


def _named(said: frozenset[Concept]) -> Meanings:
    """ "Shaft and hub pressures" names both."""
    return PRESSURES if said >= _SIDES | {Concept.PRESSURE} else of_words(said)


def sides_defined(line: str) -> Iterator[tuple[str, Concept]]:
    """Each symbol that is defined as the pressure on the shaft, or on the hub. Makers use the same ones for either."""
    for symbol, words in _DEFINITION.findall(line) if len(line) <= _LONGEST else ():
        if possible_for(symbol) & PRESSURES:
            said = vocabulary.concepts(words)
            if Concept.PRESSURE in said and len(said & _SIDES) == 1:
                yield symbol, min(said & _SIDES)
