"""Tables of the hub factor K, known by their figures: the formula for K fits them under some reading of the header.

One of yield limit and pressure runs across the top, and the other down the side. C stands in the rows or on top.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import median
from typing import NamedTuple

from catproof.headers.atoms import atoms
from catproof.model.damage import Damage
from catproof.model.field import Quantity
from catproof.model.grid import Grid, Kind, Row, Token, is_printed
from catproof.outline.outline import Outline
from catproof.physics.hub import C_FACTORS, hub_factor_or_none
from catproof.tables import numbers
from catproof.tables.tokens import scan

PRESSURE, YIELD, C_FACTOR = "hub_pressure_mpa", "yield_mpa", "c_factor"
_LEAST_K, _GREATEST_K = 1.01, 12  # the middle of a column of K. A column with more holds stresses
_LEAST_STRESS = 15  # in any unit
_STRESS_MPA = (50, 1000)  # the middle of a header of yield limits or of pressures
_MOST_OTHER_COLUMNS = 5
_HEADER_LINES = 16
_AGREES = 0.015  # how near a printed K is to the formula's
_MOSTLY = 0.7
_LOOK_ALIKES = {"©": "C", "c": "C", "(": "C", "€": "C", "С": "C", "8": "B", "В": "B", "А": "A"}


class KRow(NamedTuple):
    row: Row
    stress: Token | None
    factor: Token | None  # C, where that stands in the rows
    block: int = 0  # equal for the rows that one printed stress heads


class KColumn(NamedTuple):
    column: int
    stress: Token
    factor: Token | None  # C, where that stands in the header


class _Top(NamedTuple):
    """One way to read the header."""

    field: str  # which of yield limit and pressure runs across
    columns: list[KColumn]


@dataclass(frozen=True)
class HubFactorTable:
    grid: Grid
    rows: list[KRow]
    columns: list[KColumn]
    across: str  # the field of the columns' stresses
    side_column: int  # holds the stresses of the rows
    scale: float | None  # the MPa in the unit of the stresses; None if the header does not tell it


def hub_factor_table(outline: Outline, grid: Grid) -> HubFactorTable | None:
    middles = [_middle(grid, j) for j in range(len(grid.slots))]
    k_columns = [j for j, middle in enumerate(middles) if _LEAST_K < middle < _GREATEST_K]
    side = next((j for j, middle in enumerate(middles) if middle >= _GREATEST_K), None)
    if side is None or len(k_columns) < max(2, len(middles) - _MOST_OTHER_COLUMNS):
        return None
    factors = _factors_of_rows(grid, k_columns[0], side)
    blocks = [cycle[0] for cycle in _cycles(factors) for _ in cycle]
    rows = list(map(KRow, grid.rows, _stresses_of_rows(grid, side, factors), factors, blocks))
    tops = _tops(outline, grid, k_columns, is_factor_in_rows=any(factors))
    best = max(tops, key=lambda top: _agreement(rows, top), default=None)
    if best is None or _agreement(rows, best) < 0.5:
        return None
    return HubFactorTable(grid, rows, best.columns, best.field, side, _stress_scale(outline, grid, best))


def _middle(grid: Grid, column: int) -> float:
    return median([token.value for token in grid.column(column) if token and token.value] or [0])


def _agreement(rows: list[KRow], top: _Top) -> float:
    """The share of the printed K that the formula gives."""
    hits = []
    for row, column in product(rows, top.columns):
        printed, factor = row.row.cells[column.column], row.factor or column.factor
        if printed and printed.value and row.stress and factor:
            pressure, limit = (row.stress, column.stress) if top.field == YIELD else (column.stress, row.stress)
            k = hub_factor_or_none(pressure.value, limit.value, factor.value)
            hits.append(k is not None and abs(printed.value / k - 1) < _AGREES)
    return sum(hits) / len(hits) if hits else 0.0


def _stress_scale(outline: Outline, grid: Grid, top: _Top) -> float | None:
    """K is the same in any unit, so only the header can tell. Of two units, that in which the figures are a metal's."""
    texts = outline.texts(outline.above(grid, _HEADER_LINES))
    units = [unit for text in texts for atom in atoms(text) for unit in atom.units]
    sizes = {unit.size for unit in units if unit.quantity == Quantity.PRESSURE} or {1.0}
    level = median(column.stress.value or 0 for column in top.columns)
    possible = [size for size in sizes if _STRESS_MPA[0] < level * size < _STRESS_MPA[1]]
    return possible[0] if len(possible) == 1 else None


def _as_factor(token: Token | None) -> Token | None:
    """The token with the value of C, if it gives that as a number, as "C=0,6", or by the letter of an arrangement."""
    if token is None:
        return None
    letter = _LOOK_ALIKES.get(token.text, token.text)
    number = re.fullmatch(r"(?:[CcXx] ?= ?)?([01](?:[.,][0-9]{1,2})?)", token.text)
    value = float(number[1].replace(",", ".")) if number else C_FACTORS.get(letter)
    return token.replaced(value=value) if value and value <= 1 else None


def _factors_of_rows(grid: Grid, first_k_column: int, side: int) -> list[Token | None]:
    """The column of C, if there is one. Its values come in a cycle, such as A, B, C, A, B, C."""
    columns = [list(map(_as_factor, grid.column(j))) for j in range(first_k_column) if j != side]
    for factors in reversed(columns):
        period = len({token.value for token in factors if token})
        if sum(map(bool, factors)) > _MOSTLY * len(factors) and (period > 1 or len(columns) == 1):
            return [token or _by_cycle(factors[n % period :: period], grid.rows[n]) for n, token in enumerate(factors)]
    return [None] * len(grid.rows)


def _by_cycle(at_same_place: Sequence[Token | None], row: Row) -> Token:
    """A damaged C is what the other rows have at its place in the cycle."""
    commonest = Counter(token.value for token in at_same_place if token).most_common(1)
    return Token("", Kind.JUNK, row.at, 0, commonest[0][0] if commonest else None, mended=Damage.MOVED)


def _stresses_of_rows(grid: Grid, side: int, factors: list[Token | None]) -> list[Token | None]:
    """A stress may be printed only once, on any row, for each cycle of C."""
    printed = [token if is_printed(token) else None for token in grid.column(side)]
    stresses: list[Token | None] = []
    for cycle in _cycles(factors):
        shared = next(filter(None, (printed[n] for n in cycle)), None)
        stresses += [printed[n] or shared for n in cycle]
    return stresses


def _cycles(factors: list[Token | None]) -> list[list[int]]:
    """The rows in groups, each of which ends before a value of C comes again."""
    cycles: list[list[int]] = []
    seen: set[float | None] = set()
    for index, factor in enumerate(factors):
        if not cycles or factor is None or factor.value in seen:
            cycles.append([])
            seen = set()
        cycles[-1].append(index)
        if factor:
            seen.add(factor.value)
    return cycles


def _tops(outline: Outline, grid: Grid, k_columns: list[int], *, is_factor_in_rows: bool) -> Iterator[_Top]:
    """Every way to take the stresses from one line of the header, and C from one."""
    width = len(k_columns)
    lines = [scan(outline.text(at), at) for at in reversed(outline.above(grid, _HEADER_LINES))]
    factor_lines = [[None] * width] if is_factor_in_rows else _factor_lines(lines, grid, width)
    for stresses, field in product(map(_stresses_in, lines), (YIELD, PRESSURE)):
        if len(stresses) >= 2 and width % len(stresses) == 0:
            for factors in factor_lines:
                yield _Top(field, list(map(KColumn, k_columns, _spread(stresses, width), factors)))


def _factor_lines(lines: list[list[Token]], grid: Grid, width: int) -> Sequence[Sequence[Token | None]]:
    """Every way to give each column a C: each printed one over a block of columns, all in turn, or a usual one."""
    printed = [list(filter(None, map(_as_factor, line))) for line in lines]
    usual = [[Token("", Kind.NUMBER, grid.first, 0, value)] for value in C_FACTORS.values()]
    found = []
    for factors in printed + usual:
        if factors and width % len(factors) == 0:
            found += [_spread(factors, width), factors * (width // len(factors))]
    return found


def _spread(tokens: list[Token], width: int) -> list[Token]:
    return [token for token in tokens for _ in range(width // len(tokens))]


def _stresses_in(line: list[Token]) -> list[Token]:
    """No stress has three decimals, so a mark before three digits parts thousands."""
    stresses = []
    for token in (token for token in line if token.kind == Kind.NUMBER):
        readings = (numbers.parse(token.text, mark) for mark in (numbers.COMMA, numbers.POINT))
        number = max(filter(None, readings), default=None)
        if number and number.value >= _LEAST_STRESS:
            stresses.append(token.replaced(value=number.value, step=number.step))
    return stresses
