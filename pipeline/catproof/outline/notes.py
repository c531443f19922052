"""The sentences and footnotes that say something about a table's columns."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property, partial

from catproof.headers.notes import Notes, Stated, names_quantity, sides_defined, unit_in_footnote, units_stated
from catproof.headers.units import Unit
from catproof.headers.vocabulary import Concept
from catproof.model.grid import Grid
from catproof.outline.outline import Outline

_CELL_BORDER = re.compile(r"\t|\s{3}|\|")
_MOST_NOTES = 12  # lines below a table


class NoteReader:
    """Units are sought only once a table lacks one, which few do."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._headers = outline.header_lines()
        self._text = outline.text_lines(outline.whole)
        self._sides = self._sides_in(self._text)

    def notes_on(self, grid: Grid) -> Notes:
        near = self._lines_beside(grid)
        return Notes(
            near=cache(partial(self._stated_in, near)),
            far=lambda: self._stated_anywhere,
            sides=self._sides | self._sides_in(near),
            footnotes=self._footnotes(near, grid),
        )

    def _lines_beside(self, grid: Grid) -> list[int]:
        """The text of its page. In a file without pages, that from the title above it to the next title."""
        outline = self._outline
        above = outline.text_around(grid)
        if not outline.is_paged:
            title = max(filter(outline.is_emphasised, above), default=0)
            above = [at for at in above if at >= title]
        below = []
        for at in outline.text_lines(outline.below(grid, _MOST_NOTES)):
            if outline.is_emphasised(at) or outline.heading(at):
                break
            if outline.page_number(at) == outline.page_number(grid.last):
                below.append(at)
        return sorted({*above, *below})

    def _footnotes(self, lines: list[int], grid: Grid) -> dict[str, tuple[Unit, ...]]:
        """Of two footnotes with the same mark, the nearest below the table prevails."""
        weakest_first = sorted(lines, key=lambda at: (at > grid.last, -abs(at - grid.last)))
        found = map(unit_in_footnote, self._outline.texts(weakest_first))
        return {mark: units for mark, units in found if mark and units}

    @cached_property
    def _stated_anywhere(self) -> list[Stated]:
        naming = (at for at in self._text if names_quantity(self._outline.text(at)))
        return list(dict.fromkeys(stated for stated in self._stated_in(naming) if stated.is_worded))

    def _stated_in(self, lines: Iterable[int]) -> list[Stated]:
        sentences = self._outline.texts(at for at in lines if not self._heads_columns(at))
        return [stated for text in sentences for stated in units_stated(text)]

    def _heads_columns(self, at: int) -> bool:
        return at in self._headers and bool(_CELL_BORDER.search(self._outline.text(at).strip()))

    def _sides_in(self, lines: Iterable[int]) -> dict[str, Concept]:
        """The symbols that these lines define as the pressure on the shaft, or on the hub, and never as both."""
        found = defaultdict(set)
        for text in self._outline.texts(lines):
            if "=" in text or ":" in text:
                for symbol, side in sides_defined(text):
                    found[symbol].add(side)
        return {symbol: min(sides) for symbol, sides in found.items() if len(sides) == 1}
