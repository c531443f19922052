"""A label is what a header says about one column, and its claim is what that may mean."""

import re
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.atoms import Sort, atoms, respelled
from catproof.headers.meanings import DIMENSION_SYMBOL, Meaning, Meanings, of_words, possible_for, usual_for
from catproof.headers.units import Unit
from catproof.headers.vocabulary import Concept

_NOTHING: Meanings = frozenset()
_SIZES = frozenset({Meaning.BORE, Meaning.OUTER, Meaning.SHAFT})
_RATINGS = frozenset({Meaning.TORQUE, Meaning.FORCE})
_STRESS = re.compile(r"σ ?(?:[tv]\b|0[.,]2)|\bR(?:[em]|eH|p ?0[.,]2)\b")
_FEW_WORDS = r"(?:\.?\s+[^\W\d_]+){1,3}"
_WITHOUT = re.compile(rf"\b(?:without|w/o|no|ohne|senza|sans|sin|sem|bez|без){_FEW_WORDS}", re.I)
_WITH = re.compile(rf"\b(?:with|under|at|mit|bei|unter|con|com|avec|sous|při|przy|при){_FEW_WORDS}", re.I)


class Label(NamedTuple):
    text: str = ""
    symbols: tuple[str, ...] = ()
    concepts: frozenset[Concept] = frozenset()
    units: tuple[Unit, ...] = ()  # the meanings of one printed unit
    strange_unit: str = ""  # printed in the place of a unit, and none that we know
    context: frozenset[Concept] = frozenset()  # of the headers that span this one
    tier: int = 0  # the row of a header whose cells have shifted within their rows
    is_spanning: bool = False  # it is one cell over several columns, which have no names of their own
    is_spare: bool = False  # a second copy of a label that may head two columns

    @property
    def printed_unit(self) -> str:
        """What stands in the place of the unit, whether we know it or not."""
        return self.strange_unit or "".join(unit.name for unit in self.units[:1])

    def unit(self, meaning: Meaning) -> Unit | None:
        return next((unit for unit in self.units if unit.quantity == meaning.quantity), None)


class Claim(NamedTuple):
    says: Meanings = _NOTHING  # what the label means unless the values cannot be that
    allows: Meanings = _NOTHING  # what it means only if a law holds

    @property
    def all(self) -> Meanings:
        return self.says | self.allows


@lru_cache(maxsize=1 << 14)
def read_label(text: str) -> Label:
    """One header cell."""
    found, symbols = atoms(text), _symbols_in(text)
    units = [atom.units for atom in found if atom.sort == Sort.UNIT]
    strange = "" if units else next((atom.text for atom in found if atom.sort == Sort.STRANGE_UNIT), "")
    if found and found[0].text == "N" and len(units) == 1 and not symbols:
        symbols, units = ["N"], []  # a count, or a dimension: newtons would follow a symbol
    return Label(" ".join(text.split()), tuple(symbols), _concepts_in(text), units[0] if units else (), strange)


def _concepts_in(text: str) -> frozenset[Concept]:
    """A torque "without bending moment" is the plain torque, and one "with bending moment" is no bending moment."""
    concepts = vocabulary.concepts(text) | (vocabulary.concepts(respelled(text)) & {Concept.UNDER_BENDING})
    if Concept.BENDING not in concepts:
        return concepts
    if (without := _WITHOUT.search(text)) and Concept.BENDING in vocabulary.concepts(without[0]):
        return vocabulary.concepts(text.replace(without[0], " "))
    is_under = (under := _WITH.search(text)) and Concept.BENDING in vocabulary.concepts(under[0])
    return concepts | {Concept.UNDER_BENDING} if is_under else concepts


def _symbols_in(text: str) -> list[str]:
    """A subscript or an index that was set apart joins its symbol: "M t" is Mt, and "L 1" is L1."""
    symbols = [atom.text for atom in atoms(text) if atom.sort == Sort.SYMBOL and atom.text != "|"]
    if len(symbols) == 2 and possible_for("".join(symbols)) and " x " not in respelled(text):
        symbols = ["".join(symbols)]
    if len(symbols) == 1 and (index := re.search(rf"\b{re.escape(symbols[0])} ([0-9])\b(?![.,])", respelled(text))):
        return [symbols[0] + index[1]]
    return symbols


def _of_symbols(symbols: tuple[str, ...]) -> Claim:
    says = _NOTHING.union(*map(usual_for, symbols))
    if not says and any(map(DIMENSION_SYMBOL.fullmatch, symbols)):
        says = frozenset({Meaning.DIMENSION})
    return Claim(says, _NOTHING.union(*map(possible_for, symbols)) - says)


def concepts_of(label: Label) -> frozenset[Concept]:
    """A unit of pressure says as much as the word. A stress inside the material has that unit too."""
    if not label.unit(Meaning.HUB_PRESSURE):
        return label.concepts
    return label.concepts | {Concept.PRESSURE, *([Concept.STRENGTH] if _STRESS.search(label.text) else [])}


@lru_cache(maxsize=1 << 14)
def claim_of(label: Label) -> Claim:
    """Words and symbol narrow each other. Where they differ the words count. Then the unit narrows what is left."""
    words, symbol = of_words(concepts_of(label)), _of_symbols(label.symbols)
    if not words:
        claim = symbol
    elif words & symbol.says - {Meaning.DIMENSION}:
        claim = Claim(words & symbol.says, (words & symbol.all | symbol.allows & _SIZES) - symbol.says)
    elif words & symbol.allows:
        claim = Claim(words & symbol.allows)
    elif len(words) > 1 and symbol.says and Meaning.DIMENSION not in symbol.says:
        claim = symbol  # "Screws" over "Ms", or "Size" over "d"
    elif words == {Meaning.DIMENSION} and symbol.says & _SIZES and Concept.HUB not in label.concepts:
        claim = symbol  # "Diameter" over "d"
    else:
        claim = Claim(words)
    if not label.units:
        return claim
    fitting = frozenset(filter(label.unit, symbol.all)) & _RATINGS
    if fitting and claim.says <= _RATINGS | {Meaning.TOTAL} and claim.says and not any(map(label.unit, claim.all)):
        return Claim(allows=fitting | claim.says)  # "T Nm" under the end of "Torque or axial force"
    return _with_unit(claim, label)


def _with_unit(claim: Claim, label: Label) -> Claim:
    """What is left of a claim, given the label's unit."""
    if claim.says & {Meaning.OTHER, Meaning.RELEASE}:
        return claim
    says, allows = (frozenset(filter(label.unit, meanings)) for meanings in claim)
    if says or allows:
        return Claim(says, allows) if says else Claim(allows)
    return _by_unit_alone(claim, label)


def _by_unit_alone(claim: Claim, label: Label) -> Claim:
    """For a label whose unit fits nothing that its words or its symbol claim."""
    for meaning in (Meaning.INERTIA, Meaning.SPEED):
        if label.unit(meaning):
            return Claim(frozenset({meaning}))
    has_words = any(atom.sort == Sort.WORD for atom in atoms(label.text))
    if label.unit(Meaning.DIMENSION):
        if claim.says & {Meaning.THREAD, Meaning.CODE} and not label.symbols:
            return Claim(claim.says, frozenset({Meaning.BORE}))  # "Size (mm)"
        return Claim(frozenset({Meaning.DIMENSION})) if has_words or label.symbols else Claim()
    if claim.says & _RATINGS:
        return Claim(claim.says & _RATINGS)  # the unit is misprinted, and a law has to settle it
    if label.unit(Meaning.MASS) and not has_words:
        return Claim(frozenset({Meaning.MASS}))
    return Claim(allows=frozenset(filter(label.unit, _SHOWN_BY_LAW)))


_SHOWN_BY_LAW = (Meaning.TORQUE, Meaning.TIGHTENING, Meaning.FORCE, Meaning.MASS)


def narrowed_by_context(label: Label, meanings: Meanings) -> Meanings:
    """A label is read with the one above it: "Shaft" under "Pressure" is a pressure on the shaft."""
    return meanings & of_words(concepts_of(label) | label.context) or meanings


def unknown_end(text: str) -> str:
    """What stands last in a label, where its unit would, if it means nothing to us: "Weight gms", "Torque ft#"."""
    words = respelled(text).split()
    last = words[-1].strip("*†‡.,:()[]") if words[1:] else ""
    if not re.search(r"[^\W\d_]{2}|#", last) or possible_for(last) or vocabulary.statements(last):
        return ""
    ends_phrase = vocabulary.concepts(" ".join(words)) != vocabulary.concepts(" ".join(words[:-1]))
    return "" if ends_phrase or vocabulary.concepts(last) or read_label(text).symbols[-1:] == (last,) else last


def contradicts_itself(label: Label) -> bool:
    """Whether its words name one field and its symbol another, as where the rows of a header have shifted."""
    words = of_words(label.concepts)
    usual = _NOTHING.union(*map(usual_for, label.symbols))
    same_quantity = {meaning.quantity for meaning in words} & {meaning.quantity for meaning in usual}
    return bool(usual and words) and not same_quantity and not words & {Meaning.THREAD, Meaning.COUNT}
