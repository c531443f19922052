"""A finding as plain data: where it is, what is published there now, and what a steward can do about it."""

from collections import defaultdict
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any

from catproof.hints.misfits import MISFIT
from catproof.model.document import Box, box_around
from catproof.model.fields import TABLES
from catproof.model.findings import Finding, Severity, Status
from catproof.model.ids import stable_id
from catproof.model.lines import Places
from catproof.model.records import BLOCK, EXTRA, Cell, Record, column_name
from catproof.validate import wording
from catproof.validate.case import Case
from catproof.validate.decisions import Action, can_be_withheld
from catproof.validate.lapsing import Stale
from catproof.validate.printed import find_cell, heads_block, printed_row, published_value

STALE = "decision-stale"
_PAST_DECIDING = ("file-unreadable", MISFIT, "decision-unneeded")
_PLOTTED = ("products", "screws")
_FEWEST_POINTS = 4
_MOST_CELLS = 200  # of one finding, that are offered to be set one by one

Described = dict[str, Any]
Held = dict[Cell, Record]
"""Cells, each with a row that has it."""


class FindingDescriber:
    """For one catalog. Findings on the same column share its plot, and those plots are gathered in `plots`."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._records = {record.id: record for record in case.catalog.records if record.table in TABLES}
        self.plots: dict[str, Any] = {}

    def described(self, finding: Finding) -> Described:
        record, cells = self._records.get(finding.row_id or ""), self._cells_of(finding)
        places = self._case.catalog.places
        data = asdict(finding) | _place(places, finding)
        data["published"] = published_value(record, finding.column) if record else finding.covered
        data["stretch"] = [row.id for row in self._rows_of(finding, cells)]
        data["marks"] = [
            mark if places[mark.at][0] == data["page"] else mark._replace(box=None) for mark in finding.marks
        ]
        data["cells"] = [_offered(cell, row, places) for cell, row in _one_per_block(cells)[:_MOST_CELLS]]
        data["withholdable"] = _withholdable(finding, cells)
        data["actions"] = _actions(finding, data)
        doubted = self._case.doubts.get(finding.finding_id)
        return data | self._plotted(doubted) if doubted and finding.column != "header" else data

    def _cells_of(self, finding: Finding) -> Held:
        """The published cells that it speaks of. Those of its own column come first."""
        if record := self._records.get(finding.row_id or ""):
            named = (find_cell(record, name) for name in [finding.column, *finding.candidates])
            cells = {cell: record for cell in named if cell}
        else:
            marked = (self._at_mark.get((mark.at, mark.start, finding.column), {}) for mark in finding.marks)
            cells = {cell: row for held in marked for cell, row in held.items()}
        for cell in self._case.doubts.get(finding.finding_id, ()):
            if self._case.owner[cell].id in self._records:
                cells.setdefault(cell, self._case.owner[cell])
        return {cell: row for cell, row in cells.items() if not cell.column.startswith(EXTRA)}

    @cached_property
    def _at_mark(self) -> dict[tuple[int, int, str | None], Held]:
        lines = {mark.at for finding in self._case.catalog.findings for mark in finding.marks}
        found: dict[tuple[int, int, str | None], Held] = defaultdict(dict)
        for record in self._records.values():
            for cell in (cell for cell in record.cells.values() if cell.at in lines):
                found[cell.at, cell.start, column_name(cell.column)].setdefault(cell, record)
        return found

    def _rows_of(self, finding: Finding, cells: Held) -> list[Record]:
        """The published rows that it doubts."""
        if finding.row_id in self._records and len(finding.rows) <= 1:
            return [self._records[finding.row_id]]
        ids = set(finding.rows)
        rows = self._records.values() if cells or ids else ()
        return [row for row in rows if row.id in ids or not cells.keys().isdisjoint(row.cells.values())]

    def _plotted(self, doubted: list[Cell]) -> Described:
        """The key of the plot of the first cell's column over the sizes, and which of its points are doubted."""
        owner, column = self._case.owner[doubted[0]], doubted[0].column
        strength = owner.facts.get("strength_class")
        across = "thread" if strength else "shaft_mm" if "shaft_mm" in owner.cells else "bore_mm"
        if owner.table not in _PLOTTED or column == across:
            return {}
        group = self._case.groups[owner.table, owner.group]
        line = [row for row in group if row.facts.get("strength_class") == strength]
        points = [(x, row.cells[column]) for row in line if (x := row.value(across)) and row.value(column)]
        if len(points) < _FEWEST_POINTS:
            return {}
        key = f"{self._case.catalog.source} {owner.group} {strength} {column}"
        labels = {"x": wording.name(across), "y": wording.name(column)}
        self.plots.setdefault(key, labels | {"points": [[x, cell.value] for x, cell in points]})
        return {"plot": key, "marked": [index for index, (_, cell) in enumerate(points) if cell in doubted]}


def _place(places: Places, finding: Finding) -> Described:
    first, last = (places[at] if at is not None and places else (None, None) for at in (finding.first, finding.last))
    return {"page": first[0], "line": first[1], "line_end": last[1]}


def _one_per_block(cells: Held) -> list[tuple[Cell, Record]]:
    firsts: dict[object, tuple[Cell, Record]] = {}
    for cell, record in cells.items():
        firsts.setdefault(record.facts[BLOCK] if heads_block(record, cell) else cell, (cell, record))
    return list(firsts.values())


def _offered(cell: Cell, record: Record, places: Places) -> Described:
    name = column_name(cell.column)
    return {
        "row": record.id,
        "column": name,
        "label": record.label,
        "words": wording.amount(cell, f"{wording.name(cell.column)} in").removesuffix(" in"),
        "printed": cell.printed,
        "published": published_value(record, name),
        "at": cell.at,
        "page": places[cell.at][0],
        "line": places[cell.at][1],
        "box": cell.box or _box_of_line(record, cell.at),
    }


def _box_of_line(record: Record, at: int) -> Box | None:
    """A cell that is missing has no box, but the others of its line show where it belongs."""
    boxes = [cell.box for cell in record.cells.values() if cell.box and cell.at == at]
    return box_around(boxes) if boxes else None


def _withholdable(finding: Finding, cells: Held) -> dict[str, str]:
    """Per column its name in words. A finding on a table's header doubts what its columns mean, and no value."""
    columns = [cell.column for cell, row in cells.items() if can_be_withheld(row.table, cell.column)]
    return {column_name(column): wording.name(column) for column in columns if finding.column != "header"}


def _actions(finding: Finding, data: Described) -> list[str]:
    if finding.status == Status.DECIDED or finding.rule in _PAST_DECIDING:
        return []
    means = {Action.ACCEPT: True, Action.SET: data["cells"], Action.WITHHOLD: data["withholdable"]}
    return [action for action, is_there in (means | {Action.DROP: data["stretch"]}).items() if is_there]


def stale_finding(stale: Stale, source: str, places: Places) -> Described:
    decision, record, renewed = stale.decision, stale.record, stale.renewed
    label = record.label if record else decision.label or decision.series
    message = f"The decision “{decision.name}”{f' on {label}' if label else ''} is stale: {stale.cause}."
    finding_id = stable_id("f", source, STALE, decision.source, *decision.subjects)
    finding = Finding(finding_id, source, STALE, Severity.ERROR, message)
    value = f" {decision.value}" if decision.value else ""
    finding.arithmetic = [f"It was to {decision.action}{value}: {decision.reason}"]
    if record:
        cell = find_cell(record, decision.column)
        finding.first = finding.last = cell.at if cell else record.at
        finding.marks, finding.series = [cell.mark] if cell else [], record.facts.get("series")
        renewed = renewed and replace(renewed, within=printed_row(record), label=label, digest=None, batch=None)
    texts = {"label": label, "old": decision.within or decision.printed, "new": record and printed_row(record)}
    entries = {"entry": decision.to_entry(), "renewed": renewed and renewed.to_entry(), "stale": texts}
    actions = ["renew", "remove"] if renewed else ["remove"]
    return asdict(finding) | _place(places, finding) | entries | {"actions": actions}
