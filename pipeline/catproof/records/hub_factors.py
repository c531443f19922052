"""K tables to records, and the materials named over their yield limits."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import median
from typing import NamedTuple

from catproof.headers.atoms import atoms
from catproof.headers.units import Quantity
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind, Row, Token
from catproof.model.records import Cell, Damage
from catproof.physics.hub import C_FACTORS, hub_factor_or_none
from catproof.records.context import Context, is_printed, number_cell
from catproof.tables import numbers
from catproof.tables.tokens import scan

PRESSURE, YIELD, C_FACTOR = "hub_pressure_mpa", "yield_mpa", "c_factor"
_STRESS_MPA = (50, 1000)  # the middle of a header of yield limits or of pressures
_LOOK_ALIKES = {"©": "C", "c": "C", "(": "C", "€": "C", "С": "C", "8": "B", "В": "B", "А": "A"}
_GRADE = re.compile(r"(?<![\w-])([A-Z][A-Za-z]{0,3})[ .-]?([0-9]{1,3}(?:-[0-9])?[A-Za-z]*[0-9]?)(?![\w,])")


class _Axes(NamedTuple):
    """One way to read the header: per K column its figure from the header, and its C where that is in the header."""

    across: list[Token]
    factors: Sequence[Token | None]
    field: str  # what runs across; the other of yield and pressure runs down


def read_hub_factors(context: Context, grid: Grid) -> bool:
    """Read the table if the formula for K fits it under some reading of its header."""
    middles = [
        median(v) if (v := [t.value for t in grid.column(j) if t and t.value]) else 0 for j in range(len(grid.slots))
    ]
    factor_columns = [j for j, middle in enumerate(middles) if 1.01 < middle < 12]
    down = next((j for j, middle in enumerate(middles) if middle >= 12), None)
    if down is None or len(factor_columns) < max(2, len(middles) - 5):
        return False
    row_factors = _row_factors(grid, factor_columns[0], down)
    row_heads = _row_heads(grid, down, row_factors)

    def agreement(axes: _Axes) -> float:
        hits = []
        for row, head, factor in zip(grid.rows, row_heads, row_factors, strict=True):
            for j, across, stated in zip(factor_columns, axes.across, axes.factors, strict=True):
                if (token := row.cells[j]) and token.value and head and (c := factor or stated):
                    pressure, limit = (head.value, across.value)[:: 1 if axes.field == YIELD else -1]
                    k = hub_factor_or_none(pressure, limit, c.value)
                    hits.append(k is not None and abs(token.value / k - 1) < 0.015)
        return sum(hits) / len(hits) if hits else 0.0

    scored = [(agreement(axes), axes) for axes in _readings(context, grid, len(factor_columns), any(row_factors))]
    share, axes = max(scored, key=lambda pair: pair[0], default=(0.0, None))
    if axes is None or share < 0.5:
        return False
    scale = _stress_scale(context, grid, axes)
    if scale is None:
        message = "a table of hub factors is withheld. In which unit are its pressures and yield limits?"
        context.report(
            "table-not-recognised", Severity.WARNING, context.grid_key(grid), (grid.first, grid.last), message
        )
        return True
    _add_records(context, grid, factor_columns, axes, down, row_heads, row_factors, scale)
    if axes.field == YIELD:
        _add_materials(context, grid, factor_columns, axes.across, scale)
    return True


def _stress_scale(context: Context, grid: Grid, axes: _Axes) -> float | None:
    """K is the same in any unit, so only the header can tell. Of two units, that in which the figures are a metal's."""
    found = (atom.units for text in context.texts(context.above(grid, 16)) for atom in atoms(text))
    sizes = {unit.size for units in found for unit in units if unit.quantity == Quantity.PRESSURE} or {1.0}
    level = median(token.value or 0 for token in axes.across)
    possible = [size for size in sizes if _STRESS_MPA[0] < level * size < _STRESS_MPA[1]]
    return possible[0] if len(possible) == 1 else None


def _factor(token: Token | None) -> Token | None:
    """C as a number, as "C=0,6", or as the letter of its arrangement."""
    if token is None:
        return None
    letter = _LOOK_ALIKES.get(token.text, token.text)
    number = re.fullmatch(r"(?:[CcXx] ?= ?)?([01](?:[.,][0-9]{1,2})?)", token.text)
    value = float(number[1].replace(",", ".")) if number else C_FACTORS.get(letter)
    return token._replace(value=value) if value and value <= 1 else None


def _row_factors(grid: Grid, before: int, down: int) -> list[Token | None]:
    """The column of C, if there is one. A damaged entry is what its place in the cycle makes it."""
    columns = [[_factor(token) for token in grid.column(j)] for j in range(before) if j != down]
    for factors in reversed(columns):
        period = len({token.value for token in factors if token})
        if sum(map(bool, factors)) > 0.7 * len(factors) and (period > 1 or len(columns) == 1):
            usual = [Counter(t.value for t in factors[n::period] if t).most_common(1) for n in range(period)]
            return [
                token or Token("", Kind.JUNK, row.at, 0, (usual[i % period] or [(None, 0)])[0][0], mended="moved:")
                for i, (token, row) in enumerate(zip(factors, grid.rows, strict=True))
            ]
    return [None] * len(grid.rows)


def _row_heads(grid: Grid, down: int, factors: list[Token | None]) -> list[Token | None]:
    """The pressure of each row. It is printed once, on any row, for each cycle of C."""
    cycles: list[list[int]] = []
    for index, factor in enumerate(factors):
        seen = [factors[i] for i in cycles[-1]] if cycles else []
        if not cycles or factor is None or any(other and other.value == factor.value for other in seen):
            cycles.append([])
        cycles[-1].append(index)
    printed = grid.column(down)
    shared = [next((printed[i] for i in cycle if is_printed(printed[i])), None) for cycle in cycles]
    return [
        printed[i] if is_printed(printed[i]) else head
        for cycle, head in zip(cycles, shared, strict=True)
        for i in cycle
    ]


def _readings(context: Context, grid: Grid, width: int, factor_in_rows: bool) -> Iterator[_Axes]:
    lines = [scan(context.lines[at].text, at) for at in reversed(context.above(grid, 16))]
    figures = [
        [t._replace(value=n.value, step=n.step) for t in line if (n := _number(t)) and n.value >= 15] for line in lines
    ]
    stated = [found for line in lines if (found := [factor for token in line if (factor := _factor(token))])]
    assumed = [[Token("", Kind.NUMBER, grid.first, 0, value)] for value in C_FACTORS.values()]
    for across, field in product(figures, (YIELD, PRESSURE)):
        if len(across) < 2 or width % len(across):
            continue
        spread = [token for token in across for _ in range(width // len(across))]
        if factor_in_rows:
            yield _Axes(spread, [None] * width, field)
            continue
        for factors in stated + assumed:
            if width % len(factors) == 0:
                yield _Axes(spread, [token for token in factors for _ in range(width // len(factors))], field)
                yield _Axes(spread, factors * (width // len(factors)), field)


def _number(token: Token) -> numbers.Number | None:
    """No yield limit has three decimals, so a mark before three digits parts thousands."""
    found = (numbers.parse(token.text, mark) for mark in (numbers.COMMA, numbers.POINT))
    return max(filter(None, found), default=None) if token.kind == Kind.NUMBER else None


def _add_records(
    context: Context,
    grid: Grid,
    columns: list[int],
    axes: _Axes,
    down: int,
    heads: list[Token | None],
    factors: list[Token | None],
    scale: float,
) -> None:
    made: dict[tuple[str, Token], Cell] = {}

    def shared(field: str, token: Token | None, position: int, at: int) -> Cell:
        if token is None:
            return made.setdefault(
                (field, Token("", Kind.JUNK, at, 0)), Cell(field, "", None, at, damage=Damage.MISSING)
            )
        return made.setdefault((field, token), number_cell(field, token, position, 1.0 if field == C_FACTOR else scale))

    group = f"K table {context.grid_key(grid)}"
    for row, head, factor in zip(grid.rows, heads, factors, strict=True):
        for j, across, stated in zip(columns, axes.across, axes.factors, strict=True):
            cells = [
                *[
                    shared(PRESSURE if axes.field == YIELD else YIELD, head, down + 1, row.at),
                    shared(axes.field, across, j + 1, row.at),
                ][:: 1 if axes.field == YIELD else -1],
                shared(C_FACTOR, factor or stated, columns[0] if factor else j + 1, row.at),
            ]
            pressure, limit, c = (cell.printed or "?" for cell in cells)
            c = f"{cells[2].value:g}" if cells[2].value else c
            token = row.cells[j]
            if token and is_printed(token):
                cells.append(number_cell("k", token, j + 1))
            elif token is None and hub_factor_or_none(*(cell.value for cell in cells)) and _is_hole(row, j, columns):
                cells.append(Cell("k", "", None, row.at, position=j + 1, damage=Damage.MISSING))
            # A place without K is kept until the laws have run, since a value that slid may belong there.
            context.add(
                "hub_factors", (pressure, limit, c), row.at, group, f"K at pn {pressure}, σ {limit}, C {c}", cells
            )
        context.report_strays(row, "hub_factors")


def _is_hole(row: Row, column: int, columns: list[int]) -> bool:
    """Makers leave out the largest factors, at one end of a row. A gap between two printed ones is a loss."""
    printed = [j for j in columns if is_printed(row.cells[j])]
    return len(printed) == len(columns) - 1 and printed[0] < column and bool(row.cells[column - 1])


def _add_materials(context: Context, grid: Grid, columns: list[int], limits: list[Token], scale: float) -> None:
    under = {grid.slots[j]: limit for j, limit in zip(columns, limits, strict=True)}
    distinct = list(dict.fromkeys(limits))
    found: dict[str, tuple[Token | None, int]] = {}
    for offset, row in enumerate(grid.captions, grid.first - len(grid.captions)):
        if sum(bool(_GRADE.search(caption.text)) for caption in row) >= 2:
            for caption in row:
                if limit := under.get(caption.first):
                    found |= dict.fromkeys(_grades(caption.text) or [caption.text], (limit, offset))
    for at in () if found else range(limits[0].at + 1, grid.first):
        grades = _grades(context.lines[at].text)
        for index, grade in enumerate(grades if len(grades) > 1 else []):
            found[grade] = (distinct[index] if len(grades) == len(distinct) else None, at)
    for name, (limit, at) in found.items():
        cells = [number_cell(YIELD, limit, 0, scale)] if limit else []
        context.add("materials", (name,), at, "materials", name, cells).facts["material"] = name
    if unplaced := [at for limit, at in found.values() if limit is None]:
        message = f"{len(unplaced)} materials have no yield limit: the text has lost which column each one stood over."
        span = min(unplaced), max(unplaced)
        context.report("material-unplaced", Severity.INFO, context.grid_key(grid), span, message, table="materials")


def _grades(text: str) -> list[str]:
    return [letters + digits for letters, digits in _GRADE.findall(text)]
