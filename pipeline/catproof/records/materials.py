"""The hub materials that a K table names over its yield limits."""

import re
from typing import NamedTuple

from catproof.assemble.hub_factor_table import YIELD, HubFactorTable
from catproof.model.findings import Severity
from catproof.model.grid import Token
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.records.making import Made, RecordMaker, number_cell

_GRADE = re.compile(r"(?<![\w-])([A-Z][A-Za-z]{0,3})[ .-]?([0-9]{1,3}(?:-[0-9])?[A-Za-z]*[0-9]?)(?![\w,])")  # "St 52-3"


class _Material(NamedTuple):
    at: int
    limit: Token | None  # None where the text has lost the column that it stood over


def material_records(outline: Outline, table: HubFactorTable, scale: float, making: RecordMaker) -> Made:
    materials = _over_columns(table) or _in_order(outline, table)
    records = []
    for name, (at, limit) in materials.items():
        cells = [number_cell(YIELD, limit, 0, scale)] if limit else []
        records.append(making.record("materials", (name,), at, "materials", name, cells, {"material": name}))
    unplaced = [material.at for material in materials.values() if material.limit is None]
    if not unplaced:
        return Made(records, [])
    message = f"{len(unplaced)} materials have no yield limit: the text has lost which column each one stood over."
    span = min(unplaced), max(unplaced)
    return Made(records, [Notice("material-unplaced", Severity.INFO, table.grid.key, span, message, table="materials")])


def _over_columns(table: HubFactorTable) -> dict[str, _Material]:
    """From the rows of the header in which several cells name a grade."""
    grid = table.grid
    limits = {grid.slots[column.column]: column.stress for column in table.columns}
    found: dict[str, _Material] = {}
    for at, row in enumerate(grid.captions, grid.first - len(grid.captions)):
        if sum(bool(_grades(caption.text)) for caption in row) < 2:
            continue
        for caption in row:
            if caption.first in limits:
                found |= dict.fromkeys(_grades(caption.text) or [caption.text], _Material(at, limits[caption.first]))
    return found


def _in_order(outline: Outline, table: HubFactorTable) -> dict[str, _Material]:
    """From the lines below the yield limits. Only a line with one grade for each limit tells which has which."""
    limits = list(dict.fromkeys(column.stress for column in table.columns))
    found = {}
    for at in range(limits[0].at + 1, table.grid.first):
        grades = _grades(outline.text(at))
        if len(grades) > 1:
            for index, grade in enumerate(grades):
                found[grade] = _Material(at, limits[index] if len(grades) == len(limits) else None)
    return found


def _grades(text: str) -> list[str]:
    return [letters + digits for letters, digits in _GRADE.findall(text)]
