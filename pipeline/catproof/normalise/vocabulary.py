"""The words, symbols and units of catalog headers, loaded from the data files in `vocabularies/`."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import yaml

USUAL, POSSIBLE = 3.0, 1.5
_NO_LETTERS = re.compile(r"[\W\d_]+")
DIAMETER_SIGN = re.compile(r"(?<![^\W\d_])[Øø⌀∅Φφ](?=\s?(?:[^\W\d_]{3}|de |d['’]))")  # where it stands for the word
_FOLDER = files("catproof.normalise") / "vocabularies"


class Unit(NamedTuple):
    quantity: str
    name: str
    size: float


def _load(*path: str) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(_FOLDER.joinpath(*path).read_text(encoding="utf-8"), loader)


@cache
def languages() -> dict[str, Any]:
    names = sorted(entry.name for entry in (_FOLDER / "languages").iterdir() if entry.name.endswith(".yaml"))
    return {name.removesuffix(".yaml"): _load("languages", name) for name in names}


def fold(text: str) -> str:
    """Lower case without accents, with words rejoined that a line break or letter-spacing tore apart."""
    text = re.sub(r"(?<=[^\W\d_]{2})- (?=[a-zá-ž])", "", text).replace("’", "'")
    if not text.isascii():
        text = DIAMETER_SIGN.sub(" diam ", text)
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.sub(r"\b(?:\S ){3,}\S\b", lambda spaced: spaced[0].replace(" ", ""), text).casefold()


@cache
def _stems() -> list[tuple[str, str]]:
    """Each stem as it is looked for in a text whose words are set off by spaces."""
    stems = {(s, c) for language in languages().values() for c, own in language["concepts"].items() for s in own}
    return [
        (" " * (len(stem) < 5 or stem[-1] == "$") + _NO_LETTERS.sub(" ", stem), concept)
        for stem, concept in sorted(stems)
    ]


@lru_cache(maxsize=1 << 14)
def concepts(text: str) -> frozenset[str]:
    words = f" {_NO_LETTERS.sub(' ', fold(text))} "
    return frozenset([concept for stem, concept in _stems() if stem in words] if len(words) > 3 else ())


@cache
def numerals() -> dict[str, int]:
    return {word: n for language in languages().values() for word, n in language["numerals"].items()}


@cache
def _symbols() -> dict[str, dict[str, float]]:
    meanings: dict[str, dict[str, float]] = defaultdict(dict)
    for role, symbols in _load("symbols.yaml")["roles"].items():
        for name, weight in (("usual", USUAL), ("possible", POSSIBLE)):
            for symbol in symbols[name]:
                meanings[symbol][role] = weight
    return dict(meanings)


def meanings(symbol: str) -> dict[str, float]:
    """Mt2 is a second Mt. After a single letter, a number makes another symbol."""
    key = symbol if len(symbol) == 1 else symbol.lower()
    return _symbols().get(key) or (_symbols().get(key[:-1], {}) if len(key) > 2 and key[-1] in "12345" else {})


@cache
def not_series() -> frozenset[str]:
    return frozenset(_load("symbols.yaml")["not_series"])


@cache
def roughness_symbols() -> frozenset[str]:
    return frozenset(_load("symbols.yaml")["roughness"])


@cache
def _units() -> list[tuple[Unit, str]]:
    return [(Unit(q, name, size), pattern) for q, own in _load("units.yaml").items() for name, size, pattern in own]


def units_of(quantity: str) -> list[Unit]:
    return [unit for unit, _ in _units() if unit.quantity == quantity]


@cache
def _unit_pattern() -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(pattern for _, pattern in _units())})(?![^\W_]|°)", re.I)


@cache
def _unit_patterns() -> list[tuple[Unit, re.Pattern[str]]]:
    return [(unit, re.compile(pattern, re.I)) for unit, pattern in _units()]


def find_units(text: str) -> list[tuple[int, int, tuple[Unit, ...]]]:
    """Each printed unit with its extent, and all it may mean: "lb" is a force or a mass."""
    return [
        (start, end, tuple(unit for unit, own in _unit_patterns() if (m := own.match(text, start)) and m.end() >= end))
        for start, end in (match.span() for match in _unit_pattern().finditer(text))
    ]
