"""Header text to its symbols, words and units."""

import re
import unicodedata
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.meanings import DIMENSION_SYMBOL, possible_for
from catproof.headers.units import Unit, find_units
from catproof.headers.vocabulary import Concept
from catproof.model.field import Quantity

_ATOM = re.compile(r"[^\W\d_]+'[^\W\d_]+|[∆Δ]?[^\W\d_][^\W_]*[°+']?|[0-9][0-9.,]*|\|")
_BRACKETED = re.compile(r"[(\[]\s*([^\W\d_][^()\[\]\s]{0,11}(?: [^()\[\]\s]{1,6})?)\s*[)\]]")
_NUMBERED = re.compile(r"(\w+)\W{1,2}N° ")
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТ", "ABEKMHOPCT")
_SPELLINGS = (
    (r"\b[Nn]\s?(?:\^o|[º°]|[or]\.)|№", "N° "),
    (r"\b(?:DIN|ISO|UNI|EN)[ -]?[0-9]{3,5}\b", " "),
    (r"10(?:³|\^3)", " x1000 "),
    (r"(?<![0-9])10(?:²|\^2)", " x100 "),
    (r"(?<=[^\W\d_])\^2", "2"),
    (r"(/[^\W\d_]{1,4}) 2\)", r"\g<1>2)"),
    (r"(?<=[^\W\d_]{2})\s?[¹³⁴-⁹]⁾?|\s?[¹²³⁴-⁹]⁾|(?<![^\W_])[1-9]\)(?!\S)", " "),  # footnote marks
    (r"[Øø⌀∅Φφ]\s?", " "),
    (r"(?<![^\W\d_])([dD])\s?[Hhgjk][6-9]\b", r"\1"),  # a fit, as in dH7
    (r"(?<!\S)[I1J](?=[^\s\[]+\])", "["),  # an opening bracket that OCR took for a letter
    (r"\b([dD])\s?(?:[xX×*]\s?/?|[/–-])\s?([dD])(?:\s?[xX×]\s?([A-Z]))?\b", r"\1 x \2 \3"),
    (r"\b([A-Za-z][a-z]?)[ ,.]{1,2}(max|ax|ass|(?<!\bn[ ,.])min(?!\s?-))\b", r"\1\2"),
    (r"(?<=[A-Za-z])_(?=\w)", ""),
    (r"(?<!\S)(?i:at|with|bei|mit|con|avec|při|przy|@) M[bBf] ?(?:max)?\b(?! ?= ?0)", "underbending"),
    (r"(?<=\S) \(M[bB] ?(?:max)?\)|(?:(?<=\bM[tT])|(?<=\bp[wnWN])),[bB]\b", " underbending"),
    (r"da (?<!\wda )(?=N[m/·.]|N m\b)", "da"),
    (r"I(?<!\wI)(?=b[sf]\b|b[-·.] ?(?:ft|in)\b)|I(?<=(?:ft|in)[-·.]I)(?=b\b)", "l"),  # a pound, as OCR leaves it
    (r"/(?:sq\.? ?(in)\b\.?|([mc]m)q\b)", r"/\1\g<2>2"),
    (rf"(?<={vocabulary.UNSPACED})(?=[A-Za-z0-9])|(?<=[A-Za-z0-9])(?={vocabulary.UNSPACED})", " "),
)


class Sort(Enum):
    SYMBOL = auto()
    WORD = auto()
    UNIT = auto()
    STRANGE_UNIT = auto()  # stands in brackets as a unit does, and is none that we know


class Atom(NamedTuple):
    sort: Sort
    text: str
    units: tuple[Unit, ...] = ()


@cache
def _spellings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), replacement) for pattern, replacement in _SPELLINGS]


def respelled(text: str) -> str:
    """The many ways to print one thing, made into one."""
    text = vocabulary.DIAMETER_SIGN.sub(" diam ", vocabulary.HYPHENATION.sub("", text))
    for pattern, replacement in _spellings():
        text = pattern.sub(replacement, text)
    if "N° " in text:
        text = _NUMBERED.sub(lambda m: m[1] + " " if Concept.CODE in vocabulary.concepts(m[1]) else m[0], text)
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").replace("′", "'")


@lru_cache(maxsize=1 << 14)
def atoms(text: str) -> tuple[Atom, ...]:
    text = respelled(text[:400])
    units = [(start, end, Atom(Sort.UNIT, text[start:end], _multiplied(found, text[:start], text[end:])))
             for start, end, found in find_units(text)]  # fmt: skip
    units += [
        (*found.span(1), Atom(Sort.STRANGE_UNIT, found[1]))
        for found in _BRACKETED.finditer(text)
        if _may_be_unit(found[1]) and not any(found.start() <= start < found.end() for start, _, _ in units)
    ]
    found: list[Atom] = []
    cursor = 0
    for start, end, unit in [*sorted(units, key=lambda entry: entry[0]), (len(text), len(text), None)]:
        words = [_in_latin(word) for word in _ATOM.findall(text[cursor:start]) if not re.fullmatch(r"[xX]10+", word)]
        found += [Atom(Sort.SYMBOL if _is_symbol(words, i) else Sort.WORD, word) for i, word in enumerate(words)]
        found += [unit] if unit else []
        cursor = end
    return tuple(found)


def _may_be_unit(text: str) -> bool:
    is_letter = len(text) == 1 and not re.match(vocabulary.UNSPACED, text)
    return not (vocabulary.concepts(text) or possible_for(text) or is_letter or re.search(r"[0-9]{2}", text))


def _in_latin(word: str) -> str:
    """A symbol that was typed on a Cyrillic keyboard."""
    latin = word.translate(_LOOK_ALIKES)
    return latin if len(word) <= 2 and latin.isascii() else word


def _multiplied(units: tuple[Unit, ...], before: str, after: str) -> tuple[Unit, ...]:
    """A factor beside a unit makes a larger unit, as in "x10 Nm", "(1000 psi)" and "Nm x 1000"."""
    factor = re.search(r"(?:\b[xX]|[×(\[])\s*(10{1,3})\s*[(\[]?$", before[-12:])
    factor = factor or re.match(r"[)\]]?\s*[xX×]\s*(10{1,3})(?![0-9.,])", after)
    if not factor or units[0].quantity == Quantity.LENGTH:
        return units
    return tuple(Unit(unit.quantity, f"{factor[1]} {unit.name}", int(factor[1]) * unit.size) for unit in units)


def _is_symbol(words: list[str], index: int) -> bool:
    word = words[index]
    before, after = "".join(words[index - 1 : index]), "".join(words[index + 1 : index + 2])
    if word in ("x", "X") and before and after:
        return False
    return bool(possible_for(word) or _may_name_length(word, before, after)) and not _is_preposition(
        word, before, after
    )


def _may_name_length(word: str, before: str, after: str) -> bool:
    """Any few letters may, unless they are a word, as they are in "Prix HT" and "Cap screws"."""
    if not DIMENSION_SYMBOL.fullmatch(word) or (len(word) > 1 and vocabulary.concepts(word)):
        return False
    is_of_price = Concept.TRADE in vocabulary.concepts(before)
    names_screw = len(word) == 3 and Concept.SCREW in vocabulary.concepts(after)
    return not (len(word) > 1 and word.isalpha() and (is_of_price or names_screw))


def _is_preposition(word: str, before: str, after: str) -> bool:
    """A short word in lower case between words is one. But "di" is a symbol at the end of "Diametro di"."""
    if word in ("de", "di", "da") and len(before) > 2 and vocabulary.concepts(before):
        return bool(after) or Concept.DIAMETER not in vocabulary.concepts(before)
    is_between_words = len(before) > 3 and len(after) > 3 and after.isalpha() and not possible_for(after)
    return is_between_words and word.islower() and word.isalpha() and word != "d"
