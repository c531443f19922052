"""What a damaged token may have been, undoing one slip of the reader at a time."""

import re
from collections.abc import Iterable, Iterator
from enum import IntEnum, auto
from itertools import product
from typing import NamedTuple

from catproof.tables import numbers

_CONFUSED = ("38", "17", "14", "56", "68", "08", "06", "09", "89", "27", "49", "35", "58", "59", "39", "23")
_LOOK_ALIKES = {
    **dict.fromkeys("OoQDU°Оо", "0"), **dict.fromkeys("Iil!|j[]í", "1"), **dict.fromkeys("Zz", "2"),
    **dict.fromkeys("Ss§$", "58"), **dict.fromkeys("gq", "9"), **dict.fromkeys(";:'·`", ","),
    "B": "83", "b": "6", "G": "6", "T": "7", "A": "4", "E": "3", "&": "8", ")": "1", "(": "1", "/": "17", "t": "1",
}  # fmt: skip
_DIGITS = "0123456789"
_LONGEST = 24  # characters
_MOST_DECIMALS = 4
_MOST_FOREIGN = 3  # characters of one token that are no digits


class Slip(IntEnum):
    """The sorts of slip that the choice between candidates goes by."""

    SEPARATOR = auto()  # lost or misplaced, so every digit is kept
    DOUBLED = auto()
    STRAY = auto()  # a speck was read as a character
    OTHER = auto()


class Candidate(NamedTuple):
    value: float
    how: str  # in a steward's words, such as "3 read as 8"
    likely: bool  # a slip that readers are known to make. The others only count against a repair's uniqueness.
    slip: Slip


class _Text(NamedTuple):
    """A candidate that is not parsed yet."""

    text: str
    how: str
    likely: bool
    slip: Slip = Slip.OTHER
    is_of_separator: bool = False


def candidates(printed: str, readable: bool) -> list[list[Candidate]]:
    """Tiers of candidates, the least changed first. A later tier matters only if no earlier one fits."""
    if len(printed) > _LONGEST:
        return []
    if readable:
        return [_parsed(_slips(printed))]
    forms = list(_cleaned(printed))
    return [_parsed(forms), _parsed(_both(form, second) for form in forms for second in _slips(form.text))]


def _both(first: _Text, second: _Text) -> _Text:
    """Two slips in one token are believed only if the second concerns a separator."""
    if not first.how:
        return second._replace(likely=first.likely and second.likely)
    likely = first.likely and second.likely and second.is_of_separator
    slip = Slip.DOUBLED if second.slip == Slip.DOUBLED else first.slip
    return _Text(second.text, f"{first.how}, {second.how}", likely, slip)


def _parsed(texts: Iterable[_Text]) -> list[Candidate]:
    """One for each value that the texts give under either decimal mark."""
    found: dict[float, Candidate] = {}
    for one in texts:
        for mark in (numbers.COMMA, numbers.POINT):
            number = numbers.parse(one.text, mark)
            if number and number.value and (number.value not in found or one.likely > found[number.value].likely):
                found[number.value] = Candidate(number.value, one.how, one.likely, one.slip)
    return list(found.values())


def _cleaned(printed: str) -> Iterator[_Text]:
    """The text with each reading of its foreign characters."""
    foreign = [i for i, char in enumerate(printed) if char not in "0123456789.,"]
    if len(foreign) > _MOST_FOREIGN:
        return
    for choice in product(*(_readings_of(printed[i], is_alone=len(foreign) == 1) for i in foreign)):
        chars = list(printed)
        for index, reading in zip(foreign, choice, strict=True):
            chars[index] = reading.text
        how, likely = ", ".join(reading.how for reading in choice), all(reading.likely for reading in choice)
        yield from _without_loose_separator(
            _Text("".join(chars), how, likely, choice[0].slip if choice else Slip.OTHER)
        )


def _readings_of(char: str, *, is_alone: bool) -> list[_Text]:
    """A foreign character is a speck, or a digit that it looks like. A lone one that looks like none may be any."""
    speck = _Text("", f"stray {char}", True, Slip.STRAY)
    if char in _LOOK_ALIKES:
        return [speck, *(_Text(digit, f"{digit} read as {char}", True) for digit in _LOOK_ALIKES[char])]
    return [speck, *(_Text(digit, f"{digit} read as {char}", False) for digit in _DIGITS)] if is_alone else [speck]


def _without_loose_separator(form: _Text) -> Iterator[_Text]:
    """A separator at either end is a speck, or else its digit is lost."""
    text, bare = form.text, form.text.strip(".,")
    if text == bare:
        yield form
        return
    yield form._replace(text=bare) if form.how else _Text(bare, "stray separator", True, Slip.STRAY)
    for digit in _DIGITS:
        yield _Text(digit + text if text[0] in ".," else text + digit, f"{digit} lost", False)


def _slips(text: str) -> Iterator[_Text]:
    """What a well-formed number may have been before one slip."""
    digits = re.sub(r"\D", "", text)
    for places in range(min(len(digits), _MOST_DECIMALS) + 1):
        whole, part = digits[: len(digits) - places].lstrip("0") or "0", digits[len(digits) - places :]
        moved = f"{whole},{part:0<4}" if part else whole
        yield _Text(moved, "separator lost or misplaced", True, Slip.SEPARATOR, is_of_separator=True)
    if text[::2] == text[1::2]:
        yield _Text(text[::2], "every glyph doubled", True, Slip.DOUBLED)
    for i, char in enumerate(text):
        if char in _DIGITS:
            yield from _slips_of_digit(text[:i], char, text[i + 1 :])
    for i, digit in product(range(len(text) + 1), _DIGITS):
        yield from _regrouped(_Text(text[:i] + digit + text[i:], f"{digit} lost", False))


def _slips_of_digit(before: str, char: str, after: str) -> Iterator[_Text]:
    if char in before[-1:] + after[:1]:
        yield from _regrouped(_Text(before + after, f"{char} doubled", True, Slip.DOUBLED))
    else:
        yield from _regrouped(_Text(before + after, f"stray {char}", True, Slip.STRAY))
    if char == "1":
        yield _Text(f"{before},{after}", "comma read as 1", True, is_of_separator=True)
    for digit in _DIGITS.replace(char, ""):
        likely = digit + char in _CONFUSED or char + digit in _CONFUSED
        yield from _regrouped(_Text(before + digit + after, f"{digit} read as {char}", likely))
    if after[:1].isdigit():
        yield _Text(before + after[0] + char + after[1:], "digits swapped", False)


def _regrouped(slipped: _Text) -> Iterator[_Text]:
    """With a digit more or fewer, a space between thousands no longer stands in its place."""
    yield slipped
    if " " in slipped.text:
        yield slipped._replace(text=slipped.text.replace(" ", ""))
