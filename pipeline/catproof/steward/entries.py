"""Make the entries of decisions.yaml for one catalog. `catproof decide` and the review both do it here."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.findings import Status
from catproof.model.ids import stable_id
from catproof.model.records import DIMENSION, WIDTH, Catalog, Cell, Record, column_name
from catproof.model.settings import SettingsError
from catproof.validate import wording
from catproof.validate.decisions import Action, Decision, can_be_withheld, is_text_column, parse_entry
from catproof.validate.printed import cell_to_set, find_cell, printed_row
from catproof.validate.slides import restore_slides
from catproof.validate.trails import Trails

Described = dict[str, Any]
"""A finding as `work/review.json` holds it."""

_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")
_DIGITS_OF_DIGEST = 12


class Entries:
    """`catalog` is as normalising left it, and `review` what validating it gave."""

    def __init__(self, catalog: Catalog, review: dict[str, Any], reason: str) -> None:
        if not reason.strip():
            raise CatproofError("a decision needs a reason")
        restore_slides(catalog)
        self._catalog, self._review, self._reason = catalog, review, reason.strip()
        self._records = {record.id: record for record in catalog.records}

    def accepting(self, finding: Described) -> Decision:
        if finding["status"] == Status.DECIDED and finding["rule"] == "decision":
            raise CatproofError(f"{finding['finding_id']} is decided already. Undo that decision to reopen it")
        if finding["status"] != Status.DECIDED and Action.ACCEPT not in finding["actions"]:
            raise CatproofError(f"{finding['finding_id']} is not a finding that can be accepted")
        record = self._records.get(finding["row_id"])
        seen = {"column": finding["column"], "printed": finding["printed"] or "", "published": finding["published"]}
        where = {} if record else {"series": finding["series"], "label": _place_of(finding)}
        return self._entry(Action.ACCEPT, record, finding=finding["finding_id"], **seen, **where)

    def setting(self, row: str, column: str | None, text: str, finding: Described | None = None) -> Decision:
        record = self._record(row)
        cell = self._cell(record, column)
        text = text.strip()
        is_number = not is_text_column(cell.column) and _NUMBER.fullmatch(text)
        value = (float(text) if "." in text else int(text)) if is_number else text
        return self._on_cell(Action.SET, record, cell, finding, value=value)

    def withholding(self, rows: Sequence[str], column: str, finding: Described | None = None) -> list[Decision]:
        """One entry per printed cell. Rows that have no such cell are passed over."""
        cells = {cell: record for record in map(self._record, reversed(rows)) if (cell := find_cell(record, column))}
        if not cells:
            raise CatproofError(f"there is no {wording.name(column)} to withhold in {self._record(rows[0]).label}")
        if not all(can_be_withheld(record.table, cell.column) for cell, record in cells.items()):
            name = wording.name(column)
            raise CatproofError(f"the {name} tells which row this is, and cannot be withheld. Set it, or drop the row")
        return [self._on_cell(Action.WITHHOLD, record, cell, finding) for cell, record in reversed(cells.items())]

    def withholding_doubted(self, finding: Described, columns: Sequence[str] = ()) -> list[Decision]:
        """In the given columns, or else in the one that the finding names."""
        if not finding.get("stretch"):
            raise CatproofError(f"{finding['finding_id']} concerns no rows, so there is nothing to withhold")
        if not columns and finding["column"] not in finding["withholdable"]:
            others = ", ".join(finding["withholdable"]) or "none"
            raise CatproofError(f"{_place_of(finding)}: name the column to withhold. Those in doubt are: {others}")
        decisions = []
        for column in columns or [finding["column"]]:
            rows = [*finding["stretch"], *(cell["row"] for cell in finding["cells"] if cell["column"] == column)]
            decisions += self.withholding(rows, column, finding)
        return decisions

    def dropping(self, rows: Sequence[str], finding: Described | None = None) -> list[Decision]:
        if not rows:
            raise CatproofError("this finding concerns no rows. Accept it, or give the id of a row to drop")
        answer = finding and finding["finding_id"]
        return [
            self._entry(Action.DROP, record, finding=answer, printed=printed_row(record), within=None)
            for record in map(self._record, rows)
        ]

    def rows_between(self, first: str, last: str) -> list[str]:
        one = self._record(first)
        alike = [other.id for other in self._catalog.records if (other.table, other.group) == (one.table, one.group)]
        if last not in alike:
            raise CatproofError(f"{last} is no row of the same table as {first}")
        start, end = sorted((alike.index(first), alike.index(last)))
        return alike[start : end + 1]

    def giving_way_to(self, new: Sequence[Decision]) -> list[Decision]:
        """The catalog's decisions on the same findings and printed cells, under whatever id they know the row."""
        old = [Decision(**entry) for entry in self._review["decisions"]]
        trails = Trails(self._catalog, [*old, *new])
        decided = {subject for decision in new for subject in _subjects(decision, trails)}
        return [decision for decision in old if decided.intersection(_subjects(decision, trails))]

    def _record(self, row: str) -> Record:
        if row not in self._records:
            raise CatproofError(f"{self._catalog.file} has no row {row}")
        return self._records[row]

    def _cell(self, record: Record, column: str | None) -> Cell:
        if cell := cell_to_set(record, column):
            return cell
        cause = f"this row has no {column}" if column else "no cell is named"
        raise CatproofError(f"{cause}. Name one of these with --column: {', '.join(map(column_name, record.cells))}")

    def _on_cell(self, action: Action, record: Record, cell: Cell, finding: Described | None, **more: Any) -> Decision:
        """The entry answers the finding only if that doubts this column. Without one, it answers any on this cell."""
        name = column_name(cell.column) if cell.column in record.cells else cell.column
        on_cell = (f for f in self._review["findings"] if (f["row_id"], f["column"]) == (record.id, name))
        finding = finding or next((one for one in on_cell if one["actions"]), None)
        is_answer = finding and any(name == doubted["column"] for doubted in finding.get("cells", ()))
        answer = finding["finding_id"] if finding and is_answer else None
        return self._entry(action, record, finding=answer, column=name, printed=cell.printed, **more)

    def _entry(self, action: Action, record: Record | None, **more: Any) -> Decision:
        entry = {"action": action, "source": self._catalog.source, "reason": self._reason}
        entry["digest"] = self._review["sha256"][:_DIGITS_OF_DIGEST]
        if record:
            entry |= {"row": record.id, "label": record.label, "within": printed_row(record)}
        try:
            return parse_entry(entry | more, record.label if record else self._catalog.source)
        except SettingsError as error:
            raise CatproofError(str(error)) from None


def _place_of(finding: Described) -> str:
    line = f", line {finding['line']}" if finding["line"] else ""
    return f"{finding['series'] or finding['source']}{line} ({finding['rule']})"


def _subjects(decision: Decision, trails: Trails) -> list[object]:
    record = trails[decision.source].row_of(decision) if decision.row else None
    if record is None or decision.action == Action.ACCEPT:
        return decision.subjects
    cell = cell_to_set(record, decision.column)
    subject: object = record if decision.action == Action.DROP else cell
    if cell and cell.column not in record.cells:  # it is made anew each time. A length holds for the whole size
        subject = (record.size if cell.column.startswith((WIDTH, DIMENSION)) else record.id, cell.column)
    return [*decision.subjects, subject or record]


def as_one_change(decisions: Sequence[Decision], replaced_ids: Sequence[str] = ()) -> list[Decision]:
    """Marked as one batch. Only the first entry on a finding names it, and only the first on a cell or row is kept."""
    batch = stable_id("c", *decisions, *replaced_ids)  # a return to an earlier value is a change of its own
    kept = []
    decided: set[object] = set()
    for decision in decisions:
        if decision.subjects[-1] not in decided:
            finding = None if decision.finding in decided else decision.finding
            kept.append(replace(decision, batch=batch, finding=finding))
            decided.update(decision.subjects)
    return kept


def open_copies(finding: Described, findings: Sequence[Described]) -> list[Described]:
    """The undecided findings on the same misprint in other catalogs."""
    key = finding.get("shared_key")
    same = (other for other in findings if key and other["shared_key"] == key and other is not finding)
    return [other for other in same if other["status"] != Status.DECIDED]


def value_for_copy(copy: Described, finding: Described, text: str) -> str:
    """A K table may add a constant of its own. Then it prints the same misprint, and its cure, that much higher."""
    texts = [text, copy["published"] or "", finding["published"] or ""]
    if copy["published"] == finding["published"] or not all(map(_NUMBER.fullmatch, texts)):
        return text
    value, there, here = map(float, texts)
    return wording.figure(value + there - here)
