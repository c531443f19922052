"""The strength class of a series' screws, where no column gives it."""

import re

from catproof.headers import vocabulary
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Grid
from catproof.outline.outline import Outline

_CLASS = re.compile(r"(?<![0-9.,])(8|10|12)[.,]([89])(?![0-9])")
_HEADER_LINES = 14  # where the text has lost the header's rows
_LINES_BELOW = 29


def screw_class_of(outline: Outline, grid: Grid) -> str | None:
    """From the header, or else from a line on screws below the table on its page. Two classes give none."""
    classes = _classes_in(outline.texts(outline.above(grid, len(grid.captions) or _HEADER_LINES)))
    if not classes and outline.is_paged:
        page = outline.page_of(grid.last)
        classes = _classes_in(outline.texts(at for at in outline.below(grid, _LINES_BELOW) if at in page))
    return classes.pop() if len(classes) == 1 else None


def _classes_in(texts: list[str]) -> set[str]:
    return {f"{whole}.{tenths}" for text in filter(_is_about_screws, texts) for whole, tenths in _CLASS.findall(text)}


def _is_about_screws(text: str) -> bool:
    return bool(re.search("DIN|ISO|UNI", text) or vocabulary.concepts(text) & {Concept.SCREW, Concept.CLASS})
