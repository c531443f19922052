"""What the sentences around a table say of its columns: "Torques in ft-lb", or "P1 = pressure on the hub"."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import respelled
from catproof.headers.meanings import PRESSURES, Meaning, Meanings, of_words, possible_for
from catproof.headers.units import Quantity, Unit, find_units
from catproof.headers.vocabulary import Concept

_LONGEST = 300  # characters
_CLAUSE = re.compile(r"[;；。]|[.,，]\s")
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


def names_quantity(line: str) -> bool:
    """Far quicker than the search for units."""
    return len(line) <= _LONGEST and bool(vocabulary.concepts_among(line, _QUANTITIES))


@lru_cache(maxsize=1 << 12)
def units_stated(line: str) -> tuple[Stated, ...]:
    """Each unit that follows words and no figure. A row of symbols or cells is a header, and states nothing."""
    if len(line) > _LONGEST or "=" in line or "\t" in line.strip():
        return ()
    return tuple(stated for clause in _CLAUSE.split(respelled(line)) for stated in _of_clause(clause))


def _of_clause(clause: str) -> Iterator[Stated]:
    cursor = 0
    for start, end, units in find_units(clause):
        if clause[start:end] == "in" and clause[end:].strip(" .)"):
            continue  # the preposition
        words, cursor = clause[cursor:start], end
        if _FIGURE_LAST.search(words) or not re.search(rf"[^\W\d_]{{4}}|{vocabulary.UNSPACED}", words):
            continue
        said = vocabulary.concepts(words)
        for unit in units:
            of_quantity = frozenset(m for m in Meaning if m.quantity == unit.quantity)
            if unit.quantity == Quantity.LENGTH:
                yield from [Stated(unit, of_quantity, True)] if said & _ALL_LENGTHS else []
            elif named := of_quantity & _named(said):
                yield Stated(unit, named, True)
            elif len(units) == 1 and not of_words(said):
                yield Stated(unit, of_quantity, False)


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
