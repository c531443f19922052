"""Series names of the usual form, a brand and a number, wherever they stand: "XY 100", or "XY-LOCK 4 - 20x47"."""

import re
from functools import lru_cache
from typing import NamedTuple

from catproof.headers import vocabulary
from catproof.headers.meanings import possible_for, usual_for

NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:[A-Z]{1,2}\b|(?: [A-Z]{1,2}|/[A-Z]{1,2})(?![\w./-]| \w))?"
"""The number of a series with its letters: "100", "401.0", "250L", "350 SS" or "7/B"."""

NAME = re.compile(
    rf"(?<!\w)(?<!\w[/-])(?P<brand>(?:[A-Z]-)?[A-Z][a-z]*[A-Z][A-Za-z]*(?:-[A-Z][A-Za-z]+)*|[A-Z][a-z]+(?=®))®?"
    rf"(?: ?-? ?)(?P<number>(?:(?<= )[A-Z](?=[0-9]{{3}}))?{NUMBER})"
    rf"(?P<more>(?:\s?[,/-]\s?{NUMBER}(?![0-9]|\s?[xX×]))*)"  # further series of the brand, as in "XY 1, 2, 3"
    r"(?:\s?-?\s?Ø? ?(?P<d>[0-9.,]+)\s?[xX×]\s?(?P<D>[0-9]+))?(?![0-9])"  # the size of an ordering example
)
_DECIMAL = re.compile(r"[0-9]+([.,][0-9]+)?")
_LONGEST_TEXT = 400  # characters that are searched


class Mention(NamedTuple):
    names: tuple[str, ...]
    size: tuple[float, float] | None = None  # of an ordering example
    is_title: bool = False  # by its form, however it is printed


def name_key(name: str) -> str:
    """Equal for all spellings of one name, such as "XY-LOCK® 4" and "XY LOCK4"."""
    return re.sub(r"[\s®-]", "", name).upper()


def number_of(name: str) -> str:
    """What follows the brand: "250L" of "XY 250L"."""
    return re.sub(r"^\D*", "", name_key(name))


@lru_cache(maxsize=1 << 12)
def mention(text: str) -> Mention | None:
    """Every series that a text names, whatever else it says."""
    names: list[str] = []
    size = None
    for found in NAME.finditer(text[:_LONGEST_TEXT]):
        if not _is_brand(found["brand"]):
            continue
        numbers = [found["number"], *re.findall(NUMBER, found["more"])]
        names += [f"{found['brand']} {_with_its_letters(number)}" for number in numbers]
        if found["d"] and _DECIMAL.fullmatch(found["d"]):
            size = float(found["d"].replace(",", ".")), float(found["D"])
    return Mention(tuple(dict.fromkeys(names)), size) if names else None


def _is_brand(word: str) -> bool:
    """A standard such as "DIN" is none, nor is the symbol of a column."""
    is_symbol = usual_for(word) or (possible_for(word) and not word.isupper())
    return not is_symbol and word.upper() not in vocabulary.not_series()


def _with_its_letters(number: str) -> str:
    """One letter joins its number: "250 L" is "250L". Two stay apart, or are left out if they are a unit or a word."""
    figure, _, letters = number.partition(" ")
    if len(letters) < 2:
        return figure + letters
    return figure if letters in vocabulary.not_series() or vocabulary.concepts(letters) else number
