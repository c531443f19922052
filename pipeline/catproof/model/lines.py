"""The lines of a document, held by column: a file with one cell to a line has millions."""

from array import array
from collections.abc import Iterable, Iterator
from typing import NamedTuple


class TextLine(NamedTuple):
    number: int
    page: int
    text: str
    emphasis: float
    exact: bool
    indent: float = 0.0  # where it begins on a drawn page


class Places:
    """Per line: its page, its number, and whether its characters are the maker's own."""

    def __init__(self, pages: Iterable[int] = (), numbers: Iterable[int] = (), exacts: Iterable[int] = ()) -> None:
        self.pages, self.numbers, self.exacts = array("i", pages), array("i", numbers), array("b", exacts)

    def __len__(self) -> int:
        return len(self.pages)

    def __getitem__(self, at: int) -> tuple[int, int, bool]:
        return self.pages[at], self.numbers[at], self.exacts[at] == 1

    def as_lists(self) -> list[list[int]]:
        return [self.pages.tolist(), self.numbers.tolist(), self.exacts.tolist()]


class Lines:
    def __init__(self, lines: Iterable[TextLine] = ()) -> None:
        self.places, self.texts, self._emphases = Places(), list[str](), array("d")
        self._indents = array("f")
        known: dict[str, str] = {}
        for number, page, text, emphasis, exact, indent in lines:
            self._indents.append(indent)
            self.places.numbers.append(number)
            self.places.pages.append(page)
            self.places.exacts.append(exact)
            self.texts.append(known.setdefault(text, text))
            self._emphases.append(emphasis)

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, at: int) -> TextLine:
        page, number, exact = self.places[at]
        return TextLine(number, page, self.texts[at], self._emphases[at], exact, self._indents[at])

    def __iter__(self) -> Iterator[TextLine]:
        places, exacts = self.places, map(bool, self.places.exacts)
        return map(TextLine, places.numbers, places.pages, self.texts, self._emphases, exacts, self._indents)
