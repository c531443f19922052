"""The decisions that change rows before the laws run: set, withhold and drop."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from catproof.model.damage import Damage
from catproof.model.findings import Finding, Severity, Status
from catproof.model.ids import stable_id
from catproof.model.records import BLOCK, DIMENSION, WIDTH, Catalog, Cell, Quality, Record
from catproof.tables.threads import thread_diameter
from catproof.validate import wording
from catproof.validate.decisions import Action, Decision, is_text_column
from catproof.validate.lapsing import Stale, changed, is_unpublished, retire
from catproof.validate.printed import cell_to_set, heads_block, printed_row, prints
from catproof.validate.trails import Trails


class _Edit(NamedTuple):
    decision: Decision
    record: Record
    cell: Cell | None  # None if the row is dropped


def apply_edits(catalog: Catalog, decisions: Sequence[Decision], trails: Trails) -> list[Stale]:
    """Returns the decisions that are stale."""
    edits, stale = _fitting(catalog, [one for one in decisions if one.action != Action.ACCEPT], trails)
    if edits:
        _change_cells(catalog, edits)
        _replace_findings(catalog, edits, trails)
    dropped = {edit.record for edit in edits if edit.cell is None}
    catalog.dropped = [record for record in catalog.records if record in dropped]
    catalog.records = [record for record in catalog.records if record not in dropped]
    return stale


def _fitting(catalog: Catalog, decisions: list[Decision], trails: Trails) -> tuple[list[_Edit], list[Stale]]:
    edits, stale = [], []
    setters: dict[Cell, Decision] = {}
    for decision, record in trails.followed(decisions):
        cell = cell_to_set(record, decision.column) if record else None
        if cause := _why_unneeded(catalog, decision, record, cell):
            retire(catalog, decision, cause)
        elif record is None:
            stale.append(Stale(decision, "the catalog no longer has this row"))
        elif outdated := _outdated(decision, record, cell, setters):
            stale.append(outdated)
        else:
            edits.append(_Edit(decision, record, cell))
            if cell:
                setters.setdefault(cell, decision)
    return edits, stale


def _why_unneeded(catalog: Catalog, decision: Decision, record: Record | None, cell: Cell | None) -> str | None:
    if record is None:
        return "its table is no longer taken for products" if is_unpublished(catalog, decision) else None
    if decision.action == Action.WITHHOLD and decision.printed and not (cell and cell.printed):
        return "no such value is published any more"
    if decision.action == Action.SET and cell and cell.printed != decision.printed:
        is_read_so = decision.value in (cell.value, cell.text) and prints(record, decision.printed)
        return f"{wording.name(cell.column)} is now read as it was set" if is_read_so else None
    return None


def _outdated(decision: Decision, record: Record, cell: Cell | None, setters: dict[Cell, Decision]) -> Stale | None:
    """`setters` are the decisions that have changed a cell so far."""
    if cell is None and decision.column:
        return Stale(decision, "the catalog no longer has this cell")
    if cell is None:
        return None if prints(record, decision.printed) else changed(decision, printed_row(record), record)
    if cell.printed != decision.printed:
        return changed(decision, cell.printed, record)
    if _is_known_by_its_order(record) and decision.within and not prints(record, decision.within):
        cause = f"its row printed “{decision.within}”, and the row in its place prints “{printed_row(record)}”"
        return Stale(decision, cause, record, decision)
    other = setters.get(cell, decision)
    if other.value != decision.value:
        done = "withholds it" if other.value is None else f"sets it to {other.value}"
        return Stale(decision, f"its row shares this printed cell with {other.row}, which {done}", record)
    return None


def _is_known_by_its_order(record: Record) -> bool:
    """A row of a K table whose pressure is not printed has nothing else to make its id from."""
    return record.table == "hub_factors" and "?" in record.key


def _change_cells(catalog: Catalog, edits: list[_Edit]) -> None:
    """A length that the catalog does not print is the same for all shafts of one size."""
    shafts = defaultdict(list)
    for product in (record for record in catalog.records if record.table == "products"):
        shafts[product.size].append(product)
    for decision, record, cell in edits:
        if cell is None:
            continue
        if record.cells.get(cell.column) is not cell and cell.column.startswith((WIDTH, DIMENSION)):
            for other in shafts[record.size]:
                other.cells.setdefault(cell.column, cell)
        record.cells[cell.column] = cell
        _change(cell, decision)
    _fill_blocks(catalog, edits)


def _fill_blocks(catalog: Catalog, edits: list[_Edit]) -> None:
    """A K table prints a pressure once for several lines. Setting one that is lost sets it for all of them."""
    lost = {
        (record.facts[BLOCK], cell.column): decision
        for decision, record, cell in edits
        if cell and heads_block(record, cell)
    }
    for record in catalog.records if lost else ():
        for cell in record.cells.values():
            if cell.damage == Damage.MISSING and (decision := lost.get((record.facts.get(BLOCK), cell.column))):
                _change(cell, decision)


def _change(cell: Cell, decision: Decision) -> None:
    cell.status, cell.witnesses = Quality.DECIDED, "decisions.yaml"
    if decision.value is None:
        cell.damage, cell.value, cell.text = Damage.WITHHELD, None, None
    elif is_text_column(cell.column):
        cell.damage, cell.text = Damage.SET, str(decision.value)
        cell.value = thread_diameter(cell.text) if "thread" in cell.column or "class" in cell.column else None
    else:
        cell.damage, cell.value, cell.text = Damage.SET, float(decision.value), None


def _replace_findings(catalog: Catalog, edits: list[_Edit], trails: Trails) -> None:
    """Each edit gets a finding that tells of it, in place of the one that it answers."""
    answers = [edit.decision for edit in edits if edit.decision.finding]
    answered = {id(trails[decision.source].finding_of(decision, catalog.findings)) for decision in answers}
    holders = Counter(cell for record in catalog.records for cell in record.cells.values())
    catalog.findings = [finding for finding in catalog.findings if id(finding) not in answered]
    catalog.findings += [_decided(catalog.source, edit, holders[edit.cell] if edit.cell else 1) for edit in edits]


def id_of_finding(source: str, decision: Decision) -> str:
    """Of the finding that tells of a decision."""
    return decision.finding or stable_id("f", source, decision.row, decision.column, decision.action)


def _decided(source: str, edit: _Edit, holders: int) -> Finding:
    decision, record, cell = edit
    value = wording.figure(decision.value) if isinstance(decision.value, int | float) else decision.value
    done = "the row is dropped"
    if cell:
        done = f"{wording.name(cell.column)} is {'withheld' if value is None else f'set to {value}'}"
    if holders > 1:
        done += f", in all {holders} rows that share this printed cell"
    at = cell.at if cell else record.at
    return Finding(
        id_of_finding(source, decision),
        source,
        "decision",
        Severity.WARNING,
        f"{record.label}: {done}. Reason: {decision.reason}",
        Status.DECIDED,
        at,
        at,
        record.facts.get("series"),
        record.table,
        record.id,
        decision.column,
        decision.printed,
        value,
        marks=[cell.mark] if cell else [],
    )
