"""Boxes of recognised text that overlap, and so may both have read the same character."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from catproof.read.pdf.characters import Floats

Reading = tuple[str, float]  # a text, and how sure it is


def without_echoes(
    readings: Sequence[Reading], corners: Floats, read: Callable[[Floats], list[Reading]]
) -> list[Reading]:
    """If one box ends as the next begins, they are read again as one, which shows if the character stands twice."""
    texts = [text.strip() for text, _ in readings]
    for left, right in _overlapping(corners):
        first, second = texts[left], texts[right]
        if first and second and _glyphs(first[-1]) == _glyphs(second[0]):
            both = np.array([[corners[left, 0], corners[right, 1], corners[right, 2], corners[left, 3]]])
            ((together, _),) = read(both)
            for one, other in ((first, second[1:]), (first[:-1], second)):
                if _glyphs(together).split() == _glyphs(f"{one} {other}").split():
                    texts[left], texts[right] = one.strip(), other.strip()
                    break
    return [(text, score) for text, (_, score) in zip(texts, readings, strict=True)]


def _glyphs(text: str) -> str:
    """A raised digit at the edge of a box is read as a plain one."""
    return unicodedata.normalize("NFKC", text)


def _overlapping(corners: Floats) -> Iterator[tuple[int, int]]:
    """Each box with those that begin within it, on its line, and end beyond it."""
    (lefts, tops), (rights, bottoms) = corners.min(axis=1).T, corners.max(axis=1).T
    middles = (tops + bottoms) / 2
    for box in range(len(corners)):
        on_line = (tops[box] < middles) & (middles < bottoms[box])
        for other in np.flatnonzero(on_line & (lefts[box] < lefts) & (lefts < rights[box]) & (rights[box] < rights)):
            yield box, int(other)
