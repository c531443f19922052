"""The words and symbols of catalog headers, loaded from the data files in `vocabularies/`."""

import re
import unicodedata
from collections import defaultdict
from enum import StrEnum, auto
from functools import cache, lru_cache
from importlib.resources import files
from itertools import filterfalse, pairwise
from typing import Any

import yaml

_NO_LETTERS = re.compile(r"[\W\d_]+")
# These begin with a plain character and look behind it, since the search for such a one is far quicker.
DIAMETER_SIGN = re.compile(r"[Øø⌀∅Φφ](?<![^\W\d_].)(?=\s?(?:[^\W\d_]{3}|de |d['’]))")  # where it stands for the word
HYPHENATION = re.compile(r"- (?<=[^\W\d_]{2}- )(?=[a-zá-žа-я])")
UNSPACED = r"[\u3040-\u30ff\u3400-\u9fff]"  # Chinese and Japanese, which part no words
_ALWAYS = ("", "")
_LETTER_SPACED = re.compile(r"\b(?:\S ){3,}\S\b")
_MAY_BE_SPACED = re.compile(r" \S \S \S")
_FOREIGN = re.compile(r"[^\0-\x7f]+")
_GAP_IN_UNSPACED = re.compile(f" (?<={UNSPACED} )(?={UNSPACED})")
_FOLDER = files("catproof.headers") / "vocabularies"


class Concept(StrEnum):
    """What a word is about, whatever its language."""

    TORQUE = auto()
    TRANSMISSIBLE = auto()
    TIGHTENING = auto()
    WRENCH = auto()
    BENDING = auto()
    UNDER_BENDING = auto()  # said of a pressure or a torque that holds while the greatest bending moment acts
    FORCE = auto()
    AXIAL = auto()
    PRELOAD = auto()
    TOTAL = auto()
    PRESSURE = auto()
    SHAFT = auto()
    HUB = auto()
    DIAMETER = auto()
    INNER = auto()
    OUTER = auto()
    LENGTH = auto()
    SCREW = auto()
    NUT = auto()
    COUNT = auto()
    TYPE = auto()
    CLASS = auto()
    RELEASE = auto()
    MASS = auto()
    CODE = auto()
    SPEED = auto()
    INERTIA = auto()
    TRADE = auto()
    GROUP = auto()  # heads several columns, and says nothing about any one
    REMARK = auto()  # may stand in brackets, and is no unit
    DUTY = auto()
    VARIANT = auto()
    LEAST = auto()
    ONLY = auto()
    SERIES = auto()
    REFERENCE = auto()
    CONTINUED = auto()
    YIELD = auto()
    STRENGTH = auto()
    ARRANGEMENT = auto()
    TOLERANCE = auto()
    SELF_CENTRING = auto()
    NOT_SELF_CENTRING = auto()
    LOCKING_ASSEMBLY = auto()
    SHRINK_DISC = auto()
    CLAMPING_RING = auto()
    RIGID_COUPLING = auto()
    OTHER_PART = auto()


_ALL = frozenset(Concept)
KINDS = frozenset({Concept.LOCKING_ASSEMBLY, Concept.SHRINK_DISC, Concept.CLAMPING_RING, Concept.RIGID_COUPLING})


@cache
def load(*path: str) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(_FOLDER.joinpath(*path).read_text(encoding="utf-8"), loader)


@cache
def languages() -> dict[str, Any]:
    names = sorted(entry.name for entry in (_FOLDER / "languages").iterdir() if entry.name.endswith(".yaml"))
    return {name.removesuffix(".yaml"): load("languages", name) for name in names}


def fold(text: str) -> str:
    """Lower case without accents, with words rejoined that a line break or letter-spacing tore apart."""
    text = HYPHENATION.sub("", text).replace("’", "'")
    if not text.isascii():
        text = DIAMETER_SIGN.sub(" diam ", text) if len(text) > 1 else text
        text = _FOREIGN.sub(lambda run: _unaccented(run[0]), text)
    if _MAY_BE_SPACED.search(text):
        text = _LETTER_SPACED.sub(lambda spaced: spaced[0].replace(" ", ""), text)
    return text.casefold().replace("ı", "i").replace("ł", "l")


@lru_cache(maxsize=1 << 12)
def _unaccented(text: str) -> str:
    return "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", text)))


@cache
def _stems(wanted: frozenset[Concept]) -> dict[tuple[str, str], list[tuple[str, Concept]]]:
    """Each stem as it is looked for in a text whose words are set off by spaces, under its first two characters."""
    stems = {
        (fold(stem), Concept(concept))
        for language in languages().values()
        for concept, listed in language["concepts"].items()
        for stem in (listed if concept in wanted else ())
    }
    found = defaultdict(list)
    for stem, concept in ((_sought(stem), concept) for stem, concept in stems):
        found[(stem[0], stem[1]) if stem[1:] else _ALWAYS].append((stem, concept))
    return found


def _sought(stem: str) -> str:
    begins_word = stem[-1] == "$" or (len(stem) < 5 and not re.match(UNSPACED, stem))
    return (" " if begins_word else "") + _NO_LETTERS.sub(" ", stem)  # ^ and $ become spaces


@lru_cache(maxsize=1 << 14)
def concepts(text: str) -> frozenset[Concept]:
    return concepts_among(text, _ALL)


def concepts_among(text: str, wanted: frozenset[Concept]) -> frozenset[Concept]:
    words = f" {_NO_LETTERS.sub(' ', fold(text))} "
    if not words.isascii():
        words = _GAP_IN_UNSPACED.sub("", words)  # a cell may wrap after any character
    if len(words) <= 3 and words.isascii():  # a symbol
        return frozenset()
    stems = _stems(wanted)
    begun = stems.keys() & {_ALWAYS, *pairwise(words)} if len(words) < 3 * len(stems) else stems  # a page has most
    found = [(stem, concept) for opening in begun for stem, concept in stems[opening] if stem in words]
    return frozenset(concept for stem, concept in found if concept not in KINDS or _stands_alone(stem, found, words))


def _stands_alone(kind: str, found: list[tuple[str, Concept]], words: str) -> bool:
    """A word for our parts may be a piece of another part's name: a "Taper-Spannbuchse" is a taper bush."""
    longer = [stem for stem, concept in found if concept == Concept.OTHER_PART and kind in stem]
    return words.count(kind) > sum(map(words.count, longer))


@cache
def numerals() -> dict[str, int]:
    return {fold(word): n for language in languages().values() for word, n in language["numerals"].items()}


@cache
def not_series() -> frozenset[str]:
    return frozenset(load("symbols.yaml")["not_series"])


@cache
def roughness_symbols() -> frozenset[str]:
    return frozenset(load("symbols.yaml")["roughness"])


class Statement(StrEnum):
    """What a word of running text is about. These never name a column."""

    DISPLACEMENT = auto()
    NEGATION = auto()
    HAPPENS = auto()
    REDUCE = auto()
    LEAVE = auto()
    PROVISO = auto()
    TEMPERATURE = auto()
    GIVEN = auto()  # a word of "All values are given in ..."
    PIECES = auto()  # what a count counts in "Torque with 2 units"
    OILED = auto()
    DRY = auto()
    BODY_WIDTH = auto()  # these three say what a dimension is
    CONTACT_LENGTH = auto()
    FLANGE_DIAMETER = auto()


@cache
def _statement_stems() -> list[tuple[str, Statement]]:
    listed = (language.get("statements", {}) for language in languages().values())
    return [(_sought(fold(stem)), Statement(key)) for found in listed for key in found for stem in found[key]]


def statements(text: str) -> frozenset[Statement]:
    words = f" {_NO_LETTERS.sub(' ', fold(text))} "
    return frozenset(statement for stem, statement in _statement_stems() if stem in words)


@cache
def range_words(end: str) -> str:
    """A pattern for the words before the number that a range runs `from`, or `to`."""
    words = {fold(word) for language in languages().values() for word in language.get("ranges", {}).get(end, ())}
    return "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))
