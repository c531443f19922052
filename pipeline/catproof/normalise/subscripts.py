"""PDF text may part a header's symbols from their subscripts: "d w M t", or "d M" on the line above "w t"."""

import re
from collections.abc import Sequence
from functools import cache

from catproof.normalise import vocabulary
from catproof.normalise.labels import atoms

_SUBSCRIPT = re.compile(r"[A-Za-z]{1,3}\.?|[0-9]")
_MOST_WORDS = 40
Match = tuple[float, tuple[tuple[int, int], ...]]
"""What a match is worth, and its pairs of symbol and subscript."""


def rejoined(lines: Sequence[str]) -> list[str]:
    whole: list[str] = []
    for line in lines:
        if whole and (joined := _joined(whole[-1].split(), line.split())):
            whole[-1] = joined
        else:
            whole.append(_closed_up(line))
    return whole


def _closed_up(line: str) -> str:
    """A capital may be a subscript or the next symbol. It counts as one in a line that has other subscripts apart."""
    words = line.split()
    if not any(_belongs(words, i) and (words[i].islower() or words[i].isdigit()) for i in range(1, len(words))):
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
    return mark in ("min", "max") or (bool(vocabulary.meanings(letter + mark)) and letter + mark not in ("Mn", "Tn"))


def _joined(upper: list[str], lower: list[str]) -> str | None:
    letters = [word for word in upper if len(word) == 1 and word.isalpha()]
    short = sum(bool(_SUBSCRIPT.fullmatch(word)) for word in lower)
    if len(letters) < 3 or not 0.7 * len(lower) <= short < len(upper) <= _MOST_WORDS or {"d", "D"} <= set(lower):
        return None
    if any(atom.kind == "unit" and atom.text not in ("N", "min") for atom in atoms(" ".join(lower))):
        return None
    pairs = dict(_match(upper, lower))
    known = sum(bool(vocabulary.meanings(upper[i] + lower[j].rstrip("."))) for i, j in pairs.items())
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

    def worth(i: int, j: int) -> float:
        if len(upper[i]) > 1 or not _SUBSCRIPT.fullmatch(lower[j]):
            return 0.0
        known = max(vocabulary.meanings(upper[i] + lower[j].rstrip(".")).values(), default=0.0)
        repeated = upper[i] in upper[:i]
        if upper[i] in "dD" and not repeated:
            return 0.0  # a table needs its plain d and D
        return known * (not lower[j].isdigit()) + 0.1 * (repeated and (known > 0 or upper[i] == "d"))

    @cache
    def best(i: int, j: int) -> Match:
        if i == len(upper) or j == len(lower):
            return 0.0, ()
        rest = best(i + 1, j + 1)
        paired = [(rest[0] + worth(i, j), ((i, j), *rest[1]))] if worth(i, j) else []
        return max([*paired, best(i + 1, j), best(i, j + 1)], key=lambda match: match[0])

    return best(0, 0)[1]
