"""The units that a legend or a note gives. They serve where a header has none, and never overrule one."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property, partial
from itertools import pairwise

from catproof.columns.header import Legend, Notes
from catproof.headers.atoms import Sort, atoms
from catproof.headers.meanings import Meaning, possible_for, usual_for
from catproof.headers.notes import Stated, names_quantity, sides_defined, unit_in_footnote, units_stated
from catproof.headers.units import Unit
from catproof.headers.vocabulary import Concept
from catproof.model.findings import Severity
from catproof.model.grid import Grid
from catproof.records.context import Context
from catproof.records.table import ProductTable

_RATINGS = (Meaning.TORQUE, Meaning.FORCE, Meaning.TIGHTENING, Meaning.SHAFT_PRESSURE, Meaning.HUB_PRESSURE)
_DEFINITION = re.compile(r"\s*\S{1,6}\s*=\s*[^\W\d_]{4}[^=]*")
_CELLS = re.compile(r"\t|\s{3}|\|")
_MOST_NOTES = 12  # lines below a table
Entries = list[tuple[int, str, tuple[Unit, ...]]]
"""The line, the symbol, and the meanings of its unit."""


class NoteReader:
    """Units are sought only once a table lacks one, which few do."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._headers = _header_lines(context)
        self._text = context.text_lines(range(len(context.lines)))
        self._sides = self._sides_in(self._text)

    def notes_on(self, grid: Grid) -> Notes:
        near = self._beside(grid)
        sides = self._sides | self._sides_in(near)
        above_first = sorted(near, key=lambda at: (at > grid.last, -abs(at - grid.last)))  # the nearest below prevails
        footnotes = dict(filter(all, (unit_in_footnote(self.context.lines.texts[at]) for at in above_first)))
        return Notes(cache(partial(self._stated_in, near)), lambda: self._anywhere, sides, footnotes)

    def _beside(self, grid: Grid) -> list[int]:
        """Its page. In a file without pages, the text above it and that below, up to the next title."""
        context = self.context
        below = context.text_lines(range(grid.last + 1, grid.last + 1 + _MOST_NOTES))
        end = next((at for at in below if context.lines[at].emphasis or context.heading(at)), len(context.lines))
        above = context.text_around(grid)
        start = max((at for at in above if context.lines[at].emphasis and not context.is_paged), default=0)
        page = context.lines[grid.last].page
        below = [at for at in below if at < end and context.lines[at].page == page]
        return sorted({*(at for at in above if at >= start), *below})

    @cached_property
    def _anywhere(self) -> list[Stated]:
        naming = (at for at in self._text if names_quantity(self.context.lines.texts[at]))
        return list(dict.fromkeys(stated for stated in self._stated_in(naming) if stated.is_worded))

    def _stated_in(self, lines: Iterable[int]) -> list[Stated]:
        texts = self.context.lines.texts
        return [stated for at in lines if not self._heads_columns(at) for stated in units_stated(texts[at])]

    def _heads_columns(self, at: int) -> bool:
        return at in self._headers and bool(_CELLS.search(self.context.lines.texts[at].strip()))

    def _sides_in(self, lines: Iterable[int]) -> dict[str, Concept]:
        found = defaultdict(set)
        for text in (text for at in lines if "=" in (text := self.context.lines.texts[at]) or ":" in text):
            for symbol, side in sides_defined(text):
                found[symbol].add(side)
        return {symbol: min(sides) for symbol, sides in found.items() if len(sides) == 1}


def _header_lines(context: Context) -> set[int]:
    return {at for grid in context.grids for at in range(grid.first - len(grid.captions), grid.first)}


def units_by_symbol(entries: Entries) -> Legend:
    legend: Legend = {}
    for _, symbol, units in entries:
        legend[symbol] = legend.get(symbol, ()) + units
    return legend


def compare_units(context: Context, entries: Entries, tables: list[ProductTable]) -> None:
    used = {(column.meaning, column.unit) for table in tables for column in table.columns if column.unit}
    reported = set()
    for at, symbol, units in (entry for entry in entries if "=" not in context.lines[entry[0]].text):
        for field in usual_for(symbol).intersection(_RATINGS):
            stated = next((unit for unit in units if unit.quantity == field.quantity), None)
            headers = sorted((unit for meaning, unit in used if meaning == field), key=lambda unit: unit.name)
            if stated and headers and all(unit.size != stated.size for unit in headers) and field not in reported:
                reported.add(field)
                context.report(
                    "legend-unit",
                    Severity.INFO,
                    str(field),
                    (at, at),
                    f"the legend gives {symbol} in {stated.name} and the table's header in {headers[0].name}. "
                    "The header's unit is published, and the laws test it.",
                    table="products",
                    column=str(field),
                    printed=stated.name,
                    expected=headers[0].name,
                )


def read_legend(context: Context) -> Entries:
    """Lines of "symbol, words, unit". The units may follow a group of such lines on lines of their own."""
    headers = _header_lines(context)
    entries = []
    waiting: list[tuple[int, str]] = []
    for before, at in pairwise([-1, *context.text_lines(range(len(context.lines)))]):
        line, waiting = context.lines[at], waiting if at == before + 1 else []
        first = line.text.split(maxsplit=1)[0].rstrip(":=") if line.text.strip() else ""
        formula = "=" in line.text and not _DEFINITION.fullmatch(line.text)
        if at in headers or len(line.text) > 70 or formula or not (waiting or possible_for(first)):
            waiting = []
            continue
        found = atoms(line.text)
        sorts = [atom.sort for atom in found]
        if sorts == [Sort.UNIT] and waiting:
            entries.append((*waiting.pop(0), found[0].units))
        elif sorts[:1] == [Sort.SYMBOL] and Sort.WORD in sorts and sorts.count(Sort.UNIT) == 1:
            entries.append((at, found[0].text, found[sorts.index(Sort.UNIT)].units))
        elif sorts[:2] == [Sort.SYMBOL, Sort.WORD]:
            waiting.append((at, found[0].text))
        else:
            waiting = []
    return entries
