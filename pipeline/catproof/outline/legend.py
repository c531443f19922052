"""The legend of a catalog: lines such as "Mt  transmissible torque  Nm".

Its units serve where a header has none, and never overrule one.
"""

import re
from typing import NamedTuple

from catproof.headers.atoms import Sort, atoms
from catproof.headers.meanings import possible_for
from catproof.headers.notes import Legend
from catproof.headers.units import Unit
from catproof.outline.outline import Outline

_DEFINITION = re.compile(r"\s*\S{1,6}\s*=\s*[^\W\d_]{4}[^=]*")  # "Mt = torque", which is no formula
_LONGEST_ENTRY = 70  # characters


class LegendEntry(NamedTuple):
    at: int
    symbol: str
    units: tuple[Unit, ...]  # all that the printed unit may mean


def read_legend(outline: Outline) -> list[LegendEntry]:
    """The units may also follow a group of such lines, each on a line of its own and in the same order."""
    headers = outline.header_lines()
    entries = []
    waiting: list[tuple[int, str]] = []  # the lines and symbols that have no unit yet
    before = -1
    for at in outline.text_lines(outline.whole):
        if at != before + 1:
            waiting = []
        before = at
        is_candidate = at not in headers and _may_be_entry(outline.text(at), is_unit_awaited=bool(waiting))
        found = atoms(outline.text(at)) if is_candidate else ()
        sorts = [atom.sort for atom in found]
        if sorts == [Sort.UNIT] and waiting:
            entries.append(LegendEntry(*waiting.pop(0), found[0].units))
        elif sorts[:1] == [Sort.SYMBOL] and Sort.WORD in sorts and sorts.count(Sort.UNIT) == 1:
            entries.append(LegendEntry(at, found[0].text, found[sorts.index(Sort.UNIT)].units))
        elif sorts[:2] == [Sort.SYMBOL, Sort.WORD]:
            waiting.append((at, found[0].text))
        else:
            waiting = []
    return entries


def _may_be_entry(text: str, *, is_unit_awaited: bool) -> bool:
    is_formula = "=" in text and not _DEFINITION.fullmatch(text)
    if is_formula or len(text) > _LONGEST_ENTRY:
        return False
    first_word = text.split(maxsplit=1)[0].rstrip(":=") if text.strip() else ""
    return is_unit_awaited or bool(possible_for(first_word))


def units_by_symbol(entries: list[LegendEntry]) -> Legend:
    legend: Legend = {}
    for entry in entries:
        legend[entry.symbol] = legend.get(entry.symbol, ()) + entry.units
    return legend
