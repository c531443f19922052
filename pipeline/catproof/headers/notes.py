"""What the sentences around a table say of its columns: "Torques in ft-lb", or "P1 = pressure on the hub"."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import respelled
from catproof.headers.meanings import PRESSURES, Meaning, Meanings, of_words, possible_for, usual_for
from catproof.headers.units import Unit, find_units, parse
from catproof.headers.vocabulary import Concept, Statement
from catproof.model.field import Quantity

_LONGEST = 300  # characters
_LONGEST_UNIT = 20
_SENTENCE_END = re.compile(r"[;。]|\.\s+(?=([^\W\d_]*))")
_PREPOSITION = re.compile(r"in +[^\s.)]")
_MARK = r"\*+|[†‡]|[1-9](?=\))|[¹²³⁴-⁹]"
_SHORT_WORD_FIRST = re.compile(r"^[^\W\d_]{1,2} ")
_FOOTNOTE = re.compile(rf"\s*\(?({_MARK})[)⁾]?[\s:=]*")
_SYMBOL = re.compile(r"\b[^\W\d_]\w{0,3}\b")
_MARK_IN_LABEL = re.compile(rf"(?<![0-9])(?:{_MARK})(?![^\W_])")
_BY_SYMBOL = re.compile(r"(?:^|, )([^\W\d_]\w{0,3}) [^\W\d_]{1,2} $")  # "Mt in Nm"
_WORD = re.compile(rf"[^\W\d_]{{4}}|{vocabulary.UNSPACED}")
_FIGURE_LAST = re.compile(r"[0-9][\s(\[]*$")
_DEFINITION = re.compile(r"(?<![^\s;,])(\S{1,4}) ?[=:] ?([^=:;]+?)(?=\s+\S{1,4} ?[=:]|;|$)")
_SIDES = frozenset({Concept.SHAFT, Concept.HUB})
_QUANTITIES = frozenset({Concept.TORQUE, Concept.FORCE, Concept.PRESSURE, Concept.MASS})
_ELSEWHERE = frozenset({Concept.REFERENCE, Concept.SERIES})
_ALL_LENGTHS = frozenset({Concept.GROUP, Concept.TYPE})  # "Dimensions", "Sizes"


class Stated(NamedTuple):
    """A unit, and the columns that it is stated for."""

    unit: Unit
    meanings: Meanings
    is_worded: bool  # else it is for whatever has this quantity, as in "All values in daNm"
    is_plain: bool  # its sentence says nothing else. "To obtain torques in ft-lb, multiply by ..." does


class Notes(NamedTuple):
    """What sentences say of a table's columns. The units are sought only when they are asked for."""

    near: Callable[[], Sequence[Stated]] = tuple  # the units stated on its page
    far: Callable[[], Sequence[Stated]] = tuple  # and those stated anywhere in the catalog
    sides: Mapping[str, Concept] = {}  # per symbol of a pressure, the shaft or the hub
    footnotes: Mapping[str, tuple[Unit, ...]] = {}  # per mark, the unit that its footnote gives


Legend = dict[str, tuple[Unit, ...]]
"""The units that the running text gives to symbols."""


def names_quantity(line: str) -> bool:
    """Far quicker than the search for units."""
    return len(line) <= _LONGEST and bool(vocabulary.concepts_among(line, _QUANTITIES))


@lru_cache(maxsize=1 << 12)
def units_stated(line: str) -> tuple[Stated, ...]:
    """Each unit that follows no figure. Few state anything plainly, but none may be passed over.

    A row of several cells is a header, and states nothing.
    """
    if len(line) > _LONGEST or line.strip().count("\t") > 2:
        return ()
    note = _FOOTNOTE.match(line)
    return tuple(
        stated
        for sentence in _sentences(respelled(line[note.end() if note else 0 :]))
        for stated in _of_sentence(sentence)
    )


def _sentences(text: str) -> list[str]:
    """A full stop ends none before a small letter, nor inside "Ft. Lbs."."""
    ends = [end for end in _SENTENCE_END.finditer(text) if not end[1] or _parts_sentences(text[: end.start()], end[1])]
    return [text[a:b] for a, b in zip([0, *(e.end() for e in ends)], [*(e.start() for e in ends), None], strict=True)]


def _parts_sentences(before: str, word: str) -> bool:
    last = before.rpartition(" ")[2].lstrip("([")
    return not (word[0].islower() or (last[:1].isupper() and parse(f"{last} {word}")) or parse(word))


def _of_sentence(sentence: str) -> Iterator[Stated]:
    found = list(_units_in(sentence))
    if not found:
        return
    starts, ends, units = zip(*found, strict=True)
    between = [sentence[a:b] for a, b in zip([0, *ends], [*starts, None], strict=True)]
    is_formula_or_row = re.search("[=\t]", sentence.strip())
    says_no_more = not is_formula_or_row and all(map(_is_plain, re.findall(r"\w+", " ".join(between))))
    for words, meanings in zip(between, units, strict=False):
        if not _FIGURE_LAST.search(words):
            is_plain = says_no_more and bool(_BY_SYMBOL.search(words) or _WORD.search(words))
            yield from _stated_for(words, meanings, is_plain)


def _stated_for(words: str, units: tuple[Unit, ...], is_plain: bool) -> list[Stated]:
    """`units` are the meanings of one printed unit, and `words` stand before it. Millimetres need "Dimensions in"."""
    said = vocabulary.concepts(words)
    others = [unit for unit in units if unit.quantity != Quantity.LENGTH]
    if not others:
        return [Stated(units[0], _of_quantity(units[0]), True, True)] if said & _ALL_LENGTHS and is_plain else []
    if named := [Stated(unit, meanings, True, is_plain) for unit in others if (meanings := _named_by(words, unit))]:
        return named
    is_of_all = is_plain and len(units) == 1 and not of_words(said) and not _BY_SYMBOL.search(words)
    return [Stated(unit, _of_quantity(unit), False, is_of_all) for unit in others]


def _named_by(words: str, unit: Unit) -> Meanings:
    """Words and symbols narrow each other."""
    by_words = _of_quantity(unit) & _named(vocabulary.concepts(words))
    by_symbols = _of_quantity(unit) & frozenset().union(*map(usual_for, _SYMBOL.findall(words)))
    return by_words & by_symbols or by_words or by_symbols


def _of_quantity(unit: Unit) -> Meanings:
    return frozenset(meaning for meaning in Meaning if meaning.quantity == unit.quantity)


def _units_in(sentence: str) -> Iterator[tuple[int, int, tuple[Unit, ...]]]:
    """The words "in lb" may be a torque, or a preposition and a pound. The words before them choose."""
    for start, end, units in find_units(sentence):
        if not _PREPOSITION.match(sentence, start):
            yield start, end, units
        elif after := parse(sentence[start + 2 : end]):
            yield start + 3, end, units + after


def _is_plain(word: str) -> bool:
    if word.isdigit() or (said := vocabulary.concepts(word)) & _ELSEWHERE:
        return False
    is_short = len(word) < 4 and not re.search(vocabulary.UNSPACED, word)
    return is_short or bool(said) or Statement.GIVEN in vocabulary.statements(word)


def _named(said: frozenset[Concept]) -> Meanings:
    """A phrase such as "Shaft and hub pressures" names both pressures."""
    return PRESSURES if said >= _SIDES | {Concept.PRESSURE} else of_words(said)


def unit_in_footnote(line: str) -> tuple[str, tuple[Unit, ...]]:
    """The mark and the unit of a footnote that says nothing else, such as "* ft-lb" or "1) in kgm"."""
    note = _FOOTNOTE.match(line)
    if not note or len(line) > note.end() + _LONGEST_UNIT:
        return "", ()
    text = respelled(line[note.end() :]).strip("()[]. ")
    return unicodedata.normalize("NFKC", note[1]), parse(text) or parse(_SHORT_WORD_FIRST.sub("", text))


def marks_in(label: str) -> list[str]:
    return [unicodedata.normalize("NFKC", mark) for mark in _MARK_IN_LABEL.findall(label)]


def sides_defined(line: str) -> Iterator[tuple[str, Concept]]:
    """Each symbol that is defined as the pressure on the shaft, or on the hub. Makers use the same ones for either."""
    for symbol, words in _DEFINITION.findall(line) if len(line) <= _LONGEST else ():
        if possible_for(symbol) & PRESSURES:
            said = vocabulary.concepts(words)
            if Concept.PRESSURE in said and len(said & _SIDES) == 1:
                yield symbol, min(said & _SIDES)
