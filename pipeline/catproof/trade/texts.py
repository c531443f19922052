"""Names and sizes in a buyer's free text, however it is spaced and cased."""

import re
import unicodedata
from collections.abc import Container, Sequence
from typing import NamedTuple

_LONGEST_TEXT = 500  # characters
_LONGEST_NAME = 14  # tokens
_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+")
_NUMBER = r"([0-9]+(?:[.,][0-9]+)?)"
_MARK = r"(?:\b(?:d|id|od|dia)\.?|ø) ?[=:]? ?"
_BY = r" ?(?:mm)? ?[x*/] ?(?:[dø] ?)?"
_SIZES = [
    re.compile(rf"(?<![0-9.,]){_NUMBER}{_BY}{_NUMBER}(?:{_BY}{_NUMBER})?"),
    re.compile(rf"{_MARK}{_NUMBER} ?(?:mm)?[ ,;]*{_MARK}{_NUMBER}"),
    re.compile(rf"\0[ -]*{_NUMBER} ?- ?{_NUMBER}(?![0-9/-])"),  # straight after the series
    re.compile(rf"{_MARK}{_NUMBER}(?![0-9/]| ?(?:\"|in\b|[0-9]))"),
]


class Mention(NamedTuple):
    key: str
    start: int
    stop: int

    def is_within(self, other: "Mention") -> bool:
        return other.start <= self.start and self.stop <= other.stop


def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKC", re.sub("[®™]", "", text).replace("×", "x").replace("⌀", "ø")).casefold()
    return " ".join(re.sub("[‐-―−]", "-", plain).replace("\0", " ").split())


def _joined(tokens: Sequence[str]) -> str:
    """Two numbers stay apart, so "XY 1 42" is not "XY 14 2". Zeros in front of a number do not count."""
    key = ""
    for token in tokens:
        is_number = token[0].isdecimal()
        key += "|" * (is_number and key[-1:].isdecimal())
        key += re.sub(r"^0+(?=[0-9])", "", token).replace(",", ".") if is_number else token
    return key


def key_of(name: str) -> str:
    """Equal for "XY-LOCK 4" and "xylock4"."""
    return _joined(_TOKEN.findall(_folded(name)))


class Text:
    def __init__(self, text: str) -> None:
        self._text = _folded(text[:_LONGEST_TEXT])
        self._tokens = list(_TOKEN.finditer(self._text))

    def _runs(self, first: int, longest: int) -> list[Mention]:
        """The runs of tokens that begin with this one, the longest first."""
        runs = (self._tokens[first : first + count] for count in range(longest, 0, -1))
        return [Mention(_joined([token[0] for token in run]), run[0].start(), run[-1].end()) for run in runs]

    def mentions(self, known: Container[str]) -> list[Mention]:
        """From left to right, each as long as it can be."""
        found: list[Mention] = []
        for first, token in enumerate(self._tokens):
            if not found or token.start() >= found[-1].stop:
                found += [run for run in self._runs(first, _LONGEST_NAME) if run.key in known][:1]
        return found

    def phrases(self) -> list[str]:
        """What may be a misspelt name."""
        runs = (run.key for first in range(len(self._tokens)) for run in self._runs(first, 3))
        return [key for key in dict.fromkeys(runs) if len(key) > 3]

    def after(self, mention: Mention) -> str:
        return self._text[mention.stop :]

    def _rest(self, without: Sequence[Mention]) -> str:
        rest = self._text
        for mention in reversed(without):
            rest = f"{rest[: mention.start]}\0{rest[mention.stop :]}"
        return rest

    def sizes(self, without: Sequence[Mention]) -> list[tuple[float, ...]]:
        """As d x D, perhaps with a third figure; or a lone d that is marked as a diameter."""
        rest = self._rest(without)
        found = next(filter(None, (list(form.finditer(rest)) for form in _SIZES)), [])
        return [tuple(_number(text) for text in size.groups() if text) for size in found]

    def numbers(self, without: Sequence[Mention]) -> list[float]:
        return list(map(_number, re.findall(_NUMBER, self._rest(without))))

    def words(self, without: Sequence[Mention]) -> list[str]:
        return re.findall(r"[^\W\d_]+", self._rest(without))


def _number(text: str) -> float:
    return float(text.replace(",", "."))
