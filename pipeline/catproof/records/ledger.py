"""A check on finding tables: in and around those of ours, every figure of the text ends in a cell or in a finding.

`read/ledger.py` checks the step before. What either of them has left over is one warning.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from catproof.headers.atoms import Sort, atoms
from catproof.model.document import Remark, Topic
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind, Token
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.read.ledger import FEWEST_OF_A_TABLE, figures_in
from catproof.records.remarks import quoted
from catproof.tables.tokens import has_digit, scan

_FEWEST_FIGURES = 3  # of a row
_MOSTLY, _NEARLY_ALL = 0.6, 0.8
_LAST_FIGURE = re.compile(r"(?<!\S)(M?[0-9][0-9.,]*)$")
_LONE_FIGURE = re.compile(r"\s*M?[0-9][0-9., ]*")
_DIGIT = re.compile("[0-9]")


def ledger_notices(outline: Outline, ours: Sequence[Grid], remarks: Sequence[Remark]) -> Iterator[Notice]:
    """`ours` are the product tables. A row at the very edge of one has a notice of its own."""
    edges = {at for grid in ours for at in (grid.first - 1, grid.last + 1)}
    below = {grid.last + 1 for grid in ours}
    for at in sorted(edges):
        if _is_loose_row(outline, at) or (_is_row_of_codes if at in below else _is_row_in_header)(outline, at):
            text = " ".join(outline.text(at).split())
            message = f"“{text}” stands at the edge of a product table and may be a damaged row of it. It is not read."
            yield Notice("row-unreadable", Severity.WARNING, text, (at, at), message, table="products", printed=text)
    unplaced = _unplaced(outline, ours)
    lost = [*_lost_in_reading(outline, ours, remarks), *(_remark(outline, at) for at in unplaced)]
    if lost:
        count = sum(len(figures_in(remark.text)) for remark in lost)
        message = (
            f"the file holds some {count} figures that are in no cell and in no other finding: "
            f"{quoted(outline, lost)}. If they belong to a product table, save the catalog in another format."
        )
        span = (unplaced[0], unplaced[0]) if unplaced else None
        yield Notice("figures-lost", Severity.WARNING, "", span, message if span else message[0].upper() + message[1:])


def _lost_in_reading(outline: Outline, ours: Sequence[Grid], remarks: Sequence[Remark]) -> list[Remark]:
    """Those on a page of ours, and those of any page that has lost as many figures as a table has."""
    pages = {outline.page_number(at) for grid in ours for at in grid.span}
    lost = defaultdict(list)
    for remark in (remark for remark in remarks if remark.topic == Topic.LOST):
        lost[remark.page].append(remark)

    def matters(page: int) -> bool:
        is_near = page in pages or (page == 1 and bool(pages))  # a format without fixed pages has all on the first
        return is_near or sum(len(figures_in(remark.text)) for remark in lost[page]) >= FEWEST_OF_A_TABLE

    return [remark for page in filter(matters, lost) for remark in lost[page]]


def _unplaced(outline: Outline, ours: Sequence[Grid]) -> list[int]:
    """The lines inside a table of which most figures are in no row, and further loose rows after its edge."""
    placed: dict[int, set[Token]] = defaultdict(set)
    for token in (token for grid in ours for row in grid.rows for token in (*row.cells, *row.strays) if token):
        placed[token.at].add(token)
    inside = (at for grid in ours for at in range(grid.first, grid.last + 1))
    found = [at for at in inside if _has_unplaced_figures(outline.text(at), placed.get(at, set()))]
    starts = {grid.first for grid in ours}
    for grid in ours:
        found += _row_down_the_page(outline, grid, starts)
        found += list(takewhile(lambda at: _is_loose_row(outline, at), range(grid.last + 1, len(outline.lines))))[1:]
    return sorted(set(found))


def _has_unplaced_figures(text: str, placed: set[Token]) -> bool:
    digits = len(_DIGIT.findall(text))
    return digits > 2 * sum(len(token.text) for token in placed) + 1 and _looks_like_a_row(text)


def _remark(outline: Outline, at: int) -> Remark:
    line = outline.lines[at]
    return Remark(Topic.LOST, line.page, f"line {line.number}", " ".join(line.text.split()))


def _is_loose_row(outline: Outline, at: int) -> bool:
    return bool(outline.text_lines(range(at, at + 1))) and _looks_like_a_row(outline.text(at))


def _is_row_of_codes(outline: Outline, at: int) -> bool:
    """Whether a line has as many cells as the row above it, and a digit in each, however it is garbled."""
    if not outline.text_lines(range(at, at + 1)):
        return False
    cells, above = (outline.text(line).split("\t") for line in (at, at - 1))
    return len(cells) == len(above) > _FEWEST_FIGURES and all(map(has_digit, cells))


def _is_row_in_header(outline: Outline, at: int) -> bool:
    """Whether most cells of a header's last line end in a figure of their own, as "d [mm] 28" does."""
    cells = outline.text(at).split("\t") if at >= 0 else []
    figures = [found[1] for cell in cells if (found := _LAST_FIGURE.search(cell))]
    return len(set(figures)) > _FEWEST_FIGURES and len(figures) >= _NEARLY_ALL * len(cells)


def _row_down_the_page(outline: Outline, grid: Grid, starts: set[int]) -> list[int]:
    """The lines after a table with cells side by side, if they are as many lone figures as a row has."""
    if "\t" not in outline.text(grid.last):
        return []
    following = (at for at in range(grid.last + 1, len(outline.lines)) if outline.text(at).strip())
    run = list(takewhile(lambda at: at not in starts and _LONE_FIGURE.fullmatch(outline.text(at)), following))
    return run if len(run) >= len(grid.slots) else []


def _looks_like_a_row(text: str) -> bool:
    tokens = scan(text)
    figures = sum(token.kind != Kind.CODE and has_digit(token.text) for token in tokens)
    if figures < max(_FEWEST_FIGURES, _MOSTLY * len(tokens)):
        return False
    return not any(atom.sort == Sort.UNIT for atom in atoms(text))
