"""PDF text may part a header's symbols from their subscripts: "d w M t", or "d M" on the line above "w t"."""

import re
from collections.abc import Sequence
from functools import cache

from catproof.headers.atoms import Sort, atoms
from catproof.headers.meanings import possible_for, usual_for

_SUBSCRIPT = re.compile(r"[A-Za-z]{1,3}\.?|[0-9]")
_MOST_WORDS = 40
Match = tuple[tuple[int, ...], tuple[tuple[int, int], ...]]
"""How many usual, known and repeated symbols a match makes, and its pairs of symbol and subscript."""


def rejoined(lines: Sequence[str]) -> list[str]:
    whole: list[str] = []
    for above, line in zip(["", *lines], lines, strict=False):
        if "\t" not in line and (joined := _joined(above.split(), line.split())):
            whole[-1] = joined
        else:
            whole.append(_closed_up(line))
    return whole


def _closed_up(line: str) -> str:
    """A capital may be a subscript or the next symbol. It counts as one in a line that has other subscripts apart."""
    words = line.split()
    if "\t" in line or not any(
        _belongs(words, i) and (words[i].islower() or words[i].isdigit()) for i in range(1, len(words))
    ):
        return line
    whole = words[:1]
    for i in range(1, len(words)):
        if len(whole[-1]) == 1 and _belongs(words, i):
            whole[-1] += words[i]
        else:
            whole.append(words[i])
    return " ".join(whole)


def _belongs(words: list[str], index: int) -> bool:
    letter, mark = words[index - 1 : index + 1]
    if len(letter) > 1 or not letter.isalpha() or letter in "xX" or not _SUBSCRIPT.fullmatch(mark) or mark in "dD":
        return False
    if mark.isdigit():
        return letter not in "MmNaàe" and not "".join(words[index + 1 : index + 2]).isdigit()
    if letter in "dD" and letter not in words[: index - 1]:
        return letter + mark == "dw" and "d" in words[index + 1 :]
    return mark in ("min", "max") or (bool(possible_for(letter + mark)) and letter + mark not in ("Mn", "Tn"))


def _joined(upper: list[str], lower: list[str]) -> str | None:
    letters = [word for word in upper if len(word) == 1 and word.isalpha()]
    short = sum(bool(_SUBSCRIPT.fullmatch(word)) for word in lower)
    if len(letters) < 3 or not 0.7 * len(lower) <= short < len(upper) <= _MOST_WORDS or {"d", "D"} <= set(lower):
        return None
    if any(atom.sort == Sort.UNIT and atom.text not in ("N", "min") for atom in atoms(" ".join(lower))):
        return None
    pairs = dict(_match(upper, lower))
    known = sum(bool(possible_for(upper[i] + lower[j].rstrip("."))) for i, j in pairs.items())
    if known < min(2, len(lower)) or not known:
        return None
    words, taken = [], 0
    for i, word in enumerate(upper):
        if i in pairs:  # what is no subscript heads a column of its own, and keeps its place
            words += [*lower[taken : pairs[i]], word + lower[pairs[i]]]
            taken = pairs[i] + 1
        else:
            words.append(word)
    return " ".join([*words, *lower[taken:]])


def _match(upper: list[str], lower: list[str]) -> tuple[tuple[int, int], ...]:
    """The pairs, in order, that make the most known symbols. Of two like letters, the second takes a subscript."""

    def makes(i: int, j: int) -> tuple[bool, bool, bool]:
        symbol, repeated = upper[i] + lower[j].rstrip("."), upper[i] in upper[:i]
        is_plain_size = upper[i] in "dD" and not repeated  # a table needs its plain d and D
        if len(upper[i]) > 1 or not _SUBSCRIPT.fullmatch(lower[j]) or is_plain_size or upper[i] == "m":
            return False, False, False
        known = bool(possible_for(symbol))
        return bool(usual_for(symbol)), known and not lower[j].isdigit(), repeated and (known or upper[i] == "d")

    @cache
    def best(i: int, j: int) -> Match:
        if i == len(upper) or j == len(lower):
            return (0, 0, 0), ()
        rest = best(i + 1, j + 1)
        counts = tuple(map(sum, zip(rest[0], makes(i, j), strict=True)))
        paired = [(counts, ((i, j), *rest[1]))] if any(makes(i, j)) else []
        return max([*paired, best(i + 1, j), best(i, j + 1)], key=lambda match: match[0])

    return best(0, 0)[1]
