"""What the sentences around a table say of its columns: "Torques in ft-lb", or "P1 = pressure on the hub"."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import respelled
from catproof.headers.meanings import PRESSURES, Meaning, Meanings, of_words, possible_for, usual_for
from catproof.headers.units import Quantity, Unit, find_units, parse
from catproof.headers.vocabulary import Concept, Statement

_LONGEST = 300  # characters
_SENTENCE = re.compile(r"[;。]|\.\s")
_PREPOSITION = re.compile(r"in +[^\s.)]")
_MARK = r"\*+|[†‡]|[1-9](?=\))|[¹²³⁴-⁹]"
_SHORT_WORD_FIRST = re.compile(r"^[^\W\d_]{1,2} ")
_LONE = re.compile(rf"(?:\(?({_MARK})[)⁾]?\s*|(?=[(\[]|[^\W\d_]{{1,2}} ))(\S.{{0,20}})")
_MARK_IN_LABEL = re.compile(rf"(?<![0-9])(?:{_MARK})(?![^\W_])")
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
    if units := [unit for unit in lone_unit(line)[1] if unit.quantity != Quantity.LENGTH]:
        return tuple(Stated(unit, _of_quantity(unit), False, False) for unit in units)
    return tuple(stated for sentence in _SENTENCE.split(respelled(line)) for stated in _of_sentence(sentence))


def _of_sentence(sentence: str) -> Iterator[Stated]:
    found = list(_units_in(sentence))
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
            of_quantity = _of_quantity(unit)
            if unit.quantity == Quantity.LENGTH:
                yield from [Stated(unit, of_quantity, True, True)] if said & _ALL_LENGTHS and is_plain else []
            elif named := of_quantity & (usual_for(by_symbol[1]) if by_symbol else _named(said)):
                yield Stated(unit, named, True, is_plain)
            elif not (of_words(said) or by_symbol):
                yield Stated(unit, of_quantity, False, is_plain and len(units) == 1)


def _of_quantity(unit: Unit) -> Meanings:
    return frozenset(meaning for meaning in Meaning if meaning.quantity == unit.quantity)


def _units_in(sentence: str) -> Iterator[tuple[int, int, tuple[Unit, ...]]]:
    """ "in lb" may be a torque, or a preposition and a pound. The words before it choose."""
    for start, end, units in find_units(sentence):
        if not _PREPOSITION.match(sentence, start):
            yield start, end, units
        elif after := parse(sentence[start + 2 : end]):
            yield start + 3, end, units + after


def _is_plain(word: str) -> bool:
    if word.isdigit() or Concept.REFERENCE in (said := vocabulary.concepts(word)):
        return False
    is_short = len(word) < 4 and not re.search(vocabulary.UNSPACED, word)
    return is_short or bool(said) or Statement.GIVEN in vocabulary.statements(word)


def _named(said: frozenset[Concept]) -> Meanings:
    """ "Shaft and hub pressures" names both."""
    return PRESSURES if said >= _SIDES | {Concept.PRESSURE} else of_words(said)


def lone_unit(line: str) -> tuple[str, tuple[Unit, ...]]:
    """The mark, if any, and the unit of a note that says nothing else: "* ft-lb", "1) in kgm", "(in lb-ft)"."""
    note = _LONE.fullmatch(line.strip())
    if not note:
        return "", ()
    text = respelled(note[2]).strip("()[]. ")
    return unicodedata.normalize("NFKC", note[1] or ""), parse(text) or parse(_SHORT_WORD_FIRST.sub("", text))


def marks_in(label: str) -> list[str]:
    return [unicodedata.normalize("NFKC", mark) for mark in _MARK_IN_LABEL.findall(label)]


def sides_defined(line: str) -> Iterator[tuple[str, Concept]]:
    """Each symbol that is defined as the pressure on the shaft, or on the hub. Makers use the same ones for either."""
    for symbol, words in _DEFINITION.findall(line) if len(line) <= _LONGEST else ():
        if possible_for(symbol) & PRESSURES:
            said = vocabulary.concepts(words)
            if Concept.PRESSURE in said and len(said & _SIDES) == 1:
                yield symbol, min(said & _SIDES)
