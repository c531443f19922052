"""What a damaged token may have been, undoing one slip of the reader at a time."""

import re
from collections.abc import Iterator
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


class Candidate(NamedTuple):
    value: float
    how: str
    likely: bool  # a slip that readers are known to make. The others only count against a repair's uniqueness.


def candidates(printed: str, readable: bool) -> list[list[Candidate]]:
    """Tiers of candidates, the least changed first. A later tier matters only if no earlier one fits."""
    if len(printed) > 24:
        return []
    if readable:
        return [_parsed(_slips(printed))]
    forms = list(_cleaned(printed))
    # Two slips in one token are believed only if the second concerns a separator.
    twice = (
        (text, f"{first}, {second}".strip(", "), a and b and (not first or second.startswith(("separator", "comma"))))
        for form, first, a in forms
        for text, second, b in _slips(form)
    )
    return [_parsed(forms), _parsed(twice)]


def _parsed(texts: Iterator[tuple[str, str, bool]] | list[tuple[str, str, bool]]) -> list[Candidate]:
    found: dict[float, Candidate] = {}
    for text, how, likely in texts:
        for mark in (numbers.COMMA, numbers.POINT):
            number = numbers.parse(text, mark)
            if number and number.value and (number.value not in found or likely > found[number.value].likely):
                found[number.value] = Candidate(number.value, how, likely)
    return list(found.values())


def _cleaned(printed: str) -> Iterator[tuple[str, str, bool]]:
    """Each foreign character is either a digit that it looks like, or a speck, or else could be any digit."""
    foreign = [i for i, char in enumerate(printed) if char not in "0123456789.,"]
    if len(foreign) > 3:
        return
    options = []
    for index in foreign:
        char = printed[index]
        alike = [(digit, f"{digit} read as {char}", True) for digit in _LOOK_ALIKES.get(char, "")]
        anything = [] if alike or len(foreign) > 1 else [(d, f"{d} read as {char}", False) for d in _DIGITS]
        options.append([("", f"stray {char}", True), *alike, *anything])
    for choice in product(*options):
        chars = list(printed)
        for index, (replacement, _, _) in zip(foreign, choice, strict=True):
            chars[index] = replacement
        text, how, likely = "".join(chars), ", ".join(c[1] for c in choice), all(c[2] for c in choice)
        if text == text.strip(".,"):
            yield text, how, likely
        else:  # a separator at either end is a speck, or else its digit is lost
            yield text.strip(".,"), how or "stray separator", likely
            yield from (
                (digit + text if text[0] in ".," else text + digit, f"{digit} lost", False) for digit in _DIGITS
            )


def _slips(text: str) -> Iterator[tuple[str, str, bool]]:
    digits = re.sub(r"\D", "", text)
    for places in range(min(len(digits), 4) + 1):
        whole, part = digits[: len(digits) - places].lstrip("0") or "0", digits[len(digits) - places :]
        yield f"{whole},{part:0<4}" if part else whole, "separator lost or misplaced", True
    if text[::2] == text[1::2]:
        yield text[::2], "every glyph doubled", True
    for i, char in enumerate(text):
        before, after = text[:i], text[i + 1 :]
        if char not in _DIGITS:
            continue
        how = f"{char} doubled" if char in before[-1:] + after[:1] else f"stray {char}"
        yield from _regrouped(before + after, how, True)
        if char == "1":
            yield f"{before},{after}", "comma read as 1", True
        for digit in _DIGITS.replace(char, ""):
            likely = digit + char in _CONFUSED or char + digit in _CONFUSED
            yield from _regrouped(before + digit + after, f"{digit} read as {char}", likely)
        if after[:1].isdigit():
            yield before + after[0] + char + after[1:], "digits swapped", False
    for i, digit in product(range(len(text) + 1), _DIGITS):
        yield from _regrouped(text[:i] + digit + text[i:], f"{digit} lost", False)


def _regrouped(text: str, how: str, likely: bool) -> Iterator[tuple[str, str, bool]]:
    yield text, how, likely
    if " " in text:
        yield text.replace(" ", ""), how, likely
