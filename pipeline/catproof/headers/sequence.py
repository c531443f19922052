"""A header that has lost its positions, as a sequence of labels in reading order."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import Atom, Sort, atoms
from catproof.headers.labels import Label, claim_of
from catproof.headers.meanings import PHRASES, PRESSURES, Meaning, Meanings
from catproof.headers.subscripts import rejoined
from catproof.headers.titles import free_name, heading
from catproof.headers.units import Unit
from catproof.headers.vocabulary import Concept
from catproof.model.lines import TextLine

_GO_TOGETHER = [words for words, _ in PHRASES] + [
    frozenset(map(Concept, words.split()))
    for words in (
        "torque screw tightening transmissible",
        "screw tightening",
        "total axial force screw",
        "preload force",
        "transmissible axial force",
        "hub least diameter outer",
        "hub inner pressure",
        "inner diameter",
        "outer diameter",
        "code count",
        "wrench type",
        "torque bending",
        "pressure shaft bending",
        "pressure hub bending",
        "torque inertia",
        "release screw count",
        "release screw type",
        "hub outer tolerance",
        "trade count",
    )
]
"""The concepts that one label may hold."""
_TELLING = frozenset[Concept]().union(*_GO_TOGETHER)
_LETTER_SPACED = re.compile(r"\s*(?:[^a-z\s]\s+){5,}[^a-z\s]{1,2}(?:\s+[^a-z\s])*\s*")


class Sequenced(NamedTuple):
    labels: list[Label]
    loose_units: list[tuple[Unit, ...]]  # printed in a row of their own, and so tied to no one label


class _Piece(NamedTuple):
    atom: Atom
    line: int
    cell: int  # changes where a tab or a wide gap is printed
    is_fresh: bool  # a name that we do not know comes before it in its line, so it goes on from no line above


def label_sequence(lines: Sequence[str]) -> Sequenced:
    kept = [line for line in rejoined(_unwrapped(lines)) if not (_is_prose(line) or _is_name(line))]
    labels, loose_units = _Joiner(list(_pieces(kept))).joined()
    telling = [label for label in labels if claim_of(label).all or label.units or not label.concepts]
    return Sequenced([*_with_spares(_without_translations(_with_symbols_below(telling)))], loose_units)


class _Joiner:
    """Joins words, symbols and units to labels, one after the other."""

    def __init__(self, pieces: list[_Piece]) -> None:
        self._pieces = pieces
        self._symbols_in_line = Counter(piece.line for piece in pieces if piece.atom.sort == Sort.SYMBOL)
        self._lines_with_more_than_units = {piece.line for piece in pieces if piece.atom.sort != Sort.UNIT}
        self._labels: list[Label] = []
        self._loose_units: list[tuple[Unit, ...]] = []
        self._last: _Piece | None = None  # the end of the label that is still open

    def joined(self) -> Sequenced:
        for piece, following in zip_longest(self._pieces, self._pieces[1:]):
            if piece.atom.sort in (Sort.UNIT, Sort.STRANGE_UNIT):
                self._add_unit(piece, is_unit_next=following is not None and following.atom.sort == Sort.UNIT)
            else:
                self._add_word_or_symbol(piece)
        return Sequenced(self._labels, self._loose_units)

    def _add_word_or_symbol(self, piece: _Piece) -> None:
        label = _label_of(piece.atom)
        if self._goes_on(piece, label):
            self._labels[-1] = _joined(self._labels[-1], label)
        else:
            self._labels.append(label)
        self._last = piece

    def _goes_on(self, piece: _Piece, label: Label) -> bool:
        last = self._last
        if last is None or (last.cell != piece.cell if last.line == piece.line else piece.is_fresh):
            return False
        return _continues(self._labels[-1], label, last.line == piece.line, self._symbols_in_line[piece.line] == 1)

    def _add_unit(self, piece: _Piece, *, is_unit_next: bool) -> None:
        """A unit ends its label. One that begins a row of units belongs to no label."""
        atom, labels, last = piece.atom, self._labels, self._last
        if last and (last.line == piece.line or not is_unit_next) and _takes_unit(labels[-1], atom):
            strange = atom.text if atom.sort == Sort.STRANGE_UNIT else ""
            text = f"{labels[-1].text} {atom.text}"
            labels[-1] = labels[-1]._replace(text=text, units=atom.units, strange_unit=strange)
        elif atom.units:
            self._loose_units.append(atom.units)
            labels += _named_by_unit(atom, labels[-1:] if piece.line in self._lines_with_more_than_units else labels)
        self._last = None


def _unwrapped(lines: Sequence[str]) -> list[str]:
    """Join the lines of a cell that broke inside a word or inside brackets."""
    whole: list[str] = []
    for line in filter(None, (line.strip(" ") for line in lines)):
        if whole and re.search(r"[^\W\d_]{2}-$", whole[-1]) and re.match(r"[^\W\d_A-ZА-Я]{2}", line):
            whole[-1] = whole[-1][:-1] + line
        elif whole and re.search(r"[(\[][^()\[\]]{1,8}$", whole[-1]) and re.match(r"[^()\[\]]{0,8}[)\]]", line):
            whole[-1] += line if whole[-1][-1] == "/" else f" {line}"
        elif line == "g" and whole and _may_precede_grams(whole[-1]):
            whole.append("(g)")
        else:
            whole.append(line)
    return whole


def _may_precede_grams(line: str) -> bool:
    """Else "g" is a length's symbol."""
    after_unit = any(atom.units and not Label(units=atom.units).unit(Meaning.BORE) for atom in atoms(line)[-1:])
    return after_unit or Concept.MASS in vocabulary.concepts(line)


def _pieces(lines: list[str]) -> Iterator[_Piece]:
    for number, line in enumerate(lines):
        cells = [atoms(cell) for cell in re.split(r"\t| {2,}", line) if cell.strip()]
        below = atoms(lines[number + 1]) if number + 1 < len(lines) else ()
        has_place = ("\t" in line and len(cells) > 2) or [atom.sort for atom in below] == [Sort.UNIT]
        for place, cell in enumerate(cells):
            kept = _kept_of(cell, has_place)
            is_fresh = len(cell) > 2 and cell[0] not in kept and cell[0].text.istitle()
            yield from (_Piece(atom, number, place, is_fresh) for atom in kept)


def _kept_of(cell: Sequence[Atom], has_place: bool) -> list[Atom]:
    """Words that mean nothing to us are dropped, unless they fill a cell of a row or stand before a unit."""
    known = [atom for atom in cell if atom.sort != Sort.WORD or vocabulary.concepts(atom.text) & _TELLING]
    words = " ".join(atom.text for atom in cell if atom.sort == Sort.WORD and atom.text[0].isalpha())
    is_unknown = words and all(atom.sort == Sort.UNIT for atom in known) and not vocabulary.concepts(words)
    return [Atom(Sort.WORD, words), *known] if is_unknown and (has_place or known) else known


def _label_of(atom: Atom) -> Label:
    if atom.sort == Sort.SYMBOL:
        return Label(atom.text, (atom.text,))
    return Label(atom.text, (), vocabulary.concepts(atom.text))


def _continues(label: Label, more: Label, same_line: bool, is_only_symbol: bool) -> bool:
    """Whether a word or a symbol belongs to the label before it, as in "Tightening torque Ms"."""
    if Concept.UNDER_BENDING in more.concepts:
        return same_line
    if more.symbols:
        return not label.symbols and _symbol_fits(claim_of(label).says, more, same_line, is_only_symbol)
    if more.concepts:
        return _word_fits(label, more, same_line)
    return bool(claim_of(label).says) and not label.symbols  # the last word of a cell that wraps before its unit


def _symbol_fits(said: Meanings, symbol: Label, same_line: bool, is_only_symbol: bool) -> bool:
    """In a row of symbols below the words, only what a symbol usually means counts."""
    claim = claim_of(symbol)
    if same_line and Meaning.TOTAL in said and Meaning.FORCE in claim.all:
        return True
    return bool(said & (claim.all if same_line or is_only_symbol else claim.says))


def _word_fits(label: Label, word: Label, same_line: bool) -> bool:
    said = claim_of(label).says
    if label.symbols and not label.concepts:
        shared = said & claim_of(word).says
        return bool(shared) and (same_line or Meaning.DIMENSION not in shared)
    known, added = label.concepts & _TELLING, word.concepts & _TELLING
    if not known or added <= known or not any(known | added <= group for group in _GO_TOGETHER):
        return False
    return not label.symbols or bool(said & claim_of(_joined(label, word)).says)


def _joined(label: Label, more: Label) -> Label:
    return Label(f"{label.text} {more.text}", label.symbols or more.symbols, label.concepts | more.concepts)


def _takes_unit(label: Label, unit: Atom) -> bool:
    claim = claim_of(label)
    if unit.sort == Sort.STRANGE_UNIT or not claim.all or Meaning.OTHER in claim.says:
        return True
    with_unit = label._replace(units=unit.units)
    if claim.says == {Meaning.DIMENSION} and not with_unit.unit(Meaning.MASS):
        return True  # a symbol that we do not know, such as "Tm (kN)"
    return any(map(with_unit.unit, claim.all))


def _named_by_unit(unit: Atom, labels: list[Label]) -> list[Label]:
    """A mass or an inertia is often headed by its unit alone."""
    label = Label(unit.text, units=unit.units)
    says = claim_of(label).says
    is_named = any(says & claim_of(other).says for other in labels[-40:])
    return [label] if says & {Meaning.MASS, Meaning.INERTIA} and not is_named else []


def _with_symbols_below(labels: list[Label]) -> list[Label]:
    """Cells side by side may come out line by line: "Axial force", "Torque", "Fa", "Mt" are two labels."""

    def belong(words: Label, symbol: Label) -> bool:
        is_pair = words.concepts and not (words.symbols or words.units) and symbol.symbols and not symbol.concepts
        return bool(is_pair and claim_of(words).says & claim_of(symbol).all - {Meaning.DIMENSION})

    kept: list[Label] = []
    for label in labels:
        kept.append(label)
        for count in range(2, len(kept) // 2 + 1):
            above, below = kept[-2 * count : -count], kept[-count:]
            if all(map(belong, above, below)):
                kept[-2 * count :] = [_joined(a, b)._replace(units=b.units) for a, b in zip(above, below, strict=True)]
                break
    return kept


def _with_spares(labels: list[Label]) -> Iterator[Label]:
    """One word may head two columns: "Screws" a count and a thread, or "Pressure" those on shaft and hub."""
    for label in labels:
        first = _label_of(Atom(Sort.WORD, label.text.partition(" ")[0]))
        if first.concepts == {Concept.SCREW} and claim_of(label).says == {Meaning.TIGHTENING}:
            yield from [first._replace(is_spare=True)] * 2  # "Screws Tightening torque" may be one label or two
        yield label
        if not label.symbols and claim_of(label).says in ({Meaning.COUNT, Meaning.THREAD}, PRESSURES):
            yield label._replace(is_spare=True)


def _without_translations(labels: list[Label]) -> list[Label]:
    """A header in several languages names each column several times running."""
    kept: list[Label] = []
    for label in labels:
        says = claim_of(label).says
        if kept and says and says == claim_of(kept[-1]).says and not says & {Meaning.DIMENSION, Meaning.OTHER}:
            is_open = not (kept[-1].symbols or kept[-1].units) and kept[-1].text != label.text
            if is_open or says == {Meaning.COUNT}:
                kept[-1] = label._replace(symbols=label.symbols or kept[-1].symbols)
                continue
        kept.append(label)
    return kept


@lru_cache(maxsize=1 << 12)
def _is_name(line: str) -> bool:
    """The letters of "Type B 12" are no symbols."""
    sorts = [atom.sort for atom in atoms(line)]
    plain = Sort.UNIT not in sorts and sorts.count(Sort.SYMBOL) <= 2 and len(sorts) > 1
    return plain and bool(
        heading(TextLine(0, 0, line, 0.0, True)) or free_name(line) or vocabulary.concepts(line) & vocabulary.KINDS
    )


@lru_cache(maxsize=1 << 12)
def _is_prose(line: str) -> bool:
    """Whether a line is a sentence, a formula or a letter-spaced title, and so no part of a header."""
    if _LETTER_SPACED.fullmatch(line) or re.match(r"(?:[A-Z-] ){6}", line):
        return True
    return "\t" not in line.strip() and ("=" in line or _has_words_of_a_sentence(line))


def _has_words_of_a_sentence(line: str) -> bool:
    """Those are words in lower case that say nothing of a column. A few do beside other signs of a sentence."""
    found = atoms(line)
    idle = sum(atom.sort == Sort.WORD and atom.text.islower() and not vocabulary.concepts(atom.text) for atom in found)
    if not idle:
        return False
    is_item = re.match(r"\s*[•–-]\s+\w{3}", line)
    ends_as_sentence = len(found) > 9 and re.search(r"(?:\w{2}\.|\w{4}\))\s*$", line)
    figures = sum(atom.text[0].isdigit() for atom in found)
    is_remark = idle >= 2 and figures >= 2 and found[0].sort == Sort.WORD and len(found) < 10
    return (idle >= 3 and idle > 0.35 * len(found)) or bool(is_item or ends_as_sentence) or is_remark
