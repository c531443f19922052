"""How a steward's decisions overrule the laws."""

from collections.abc import Sequence

from catproof.model.findings import Finding, Severity, Status, stable_id
from catproof.model.records import Catalog, Cell, Damage, Quality, Record, column_name
from catproof.validate import wording
from catproof.validate.decisions import Action, Decision, is_text_column

ADDABLE = (
    "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa", "screw_count", "screw_thread", "screw_class",
    "tightening_torque_nm", "lock_nut", "mass_kg",
)  # fmt: skip
"""What a steward may set in a product whose table has no such column."""


def printed_row(record: Record) -> str:
    return " ".join(cell.printed for cell in sorted(record.cells.values(), key=lambda c: c.position) if cell.printed)


def find_cell(record: Record, column: str | None) -> Cell | None:
    return next((cell for cell in record.cells.values() if column_name(cell.column) == column), None)


def cell_to_set(record: Record, column: str | None) -> Cell | None:
    if column in ADDABLE and record.table == "products" and column not in record.cells:
        return Cell(column, "", None, record.at)
    return find_cell(record, column)


def published_value(record: Record | None, column: str | None) -> str | None:
    cell = find_cell(record, column) if record else None
    if cell is None:
        return None
    return cell.text or ("null" if cell.value is None else f"{cell.value:.12g}")


def apply_edits(catalog: Catalog, decisions: Sequence[Decision]) -> list[str]:
    """Set values and drop rows before the laws run. Returns what is stale."""
    records = {record.id: record for record in catalog.records}
    stale, dropped = [], set()
    setters: dict[Cell, Decision] = {}
    for decision in (decision for decision in decisions if decision.action != Action.ACCEPT):
        record = records.get(decision.row or "")
        cell = cell_to_set(record, decision.column) if record else None
        if record is None or (decision.column and cell is None):
            stale.append(f"{decision.name}: the catalog no longer has this {'cell' if record else 'row'}")
            continue
        printed = cell.printed if cell else printed_row(record)
        if printed != decision.printed:
            stale.append(
                f"{decision.name}: it was decided for “{decision.printed}”, and the catalog now prints “{printed}”"
            )
            continue
        if decision.action == Action.DROP:
            dropped.add(record.id)
        elif cell and (other := setters.setdefault(cell, decision)).value != decision.value:
            stale.append(
                f"{decision.name}: its row shares this printed cell with {other.row}, which sets it to {other.value}"
            )
            continue
        elif cell:
            record.cells[cell.column] = cell
            _set(cell, decision.value)
        catalog.findings = [finding for finding in catalog.findings if finding.finding_id != decision.finding]
        catalog.findings.append(_decided(catalog, decision, record, cell))
    catalog.records = [record for record in catalog.records if record.id not in dropped]
    return stale


def _set(cell: Cell, value: float | str | None) -> None:
    cell.status, cell.damage, cell.witnesses = Quality.DECIDED, Damage.SET, "decisions.yaml"
    if not is_text_column(cell.column):
        cell.value, cell.text = float(value or 0), None
    else:
        cell.text = str(value)
        cell.value = float(cell.text.lstrip("M")) if "thread" in cell.column or "class" in cell.column else None


def _decided(catalog: Catalog, decision: Decision, record: Record, cell: Cell | None) -> Finding:
    value = wording.figure(decision.value) if isinstance(decision.value, int | float) else decision.value
    done = (
        f"{wording.name(cell.column)} is set to {value}"
        if cell and decision.action == Action.SET
        else "the row is dropped"
    )
    sharing = sum(other.cells.get(cell.column) is cell for other in catalog.records) if cell else 0
    done += f", in all {sharing} rows that share this printed cell" if sharing > 1 else ""
    source, at = catalog.source, cell.at if cell else record.at
    return Finding(
        decision.finding or stable_id("f", source, decision.row, decision.column, decision.action),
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


def apply_acceptances(catalog: Catalog, decisions: Sequence[Decision]) -> list[str]:
    """Close the accepted findings. Returns what is stale."""
    findings = {finding.finding_id: finding for finding in catalog.findings}
    records = {record.id: record for record in catalog.records}
    stale = []
    for decision in (decision for decision in decisions if decision.action == Action.ACCEPT):
        finding = findings.get(decision.finding or "")
        cell = find_cell(records[decision.row], decision.column) if decision.row in records else None
        printed = (finding.printed or "") if finding else cell.printed if cell else None
        now = published_value(records.get(decision.row or ""), decision.column)
        if printed is None:
            stale.append(f"{decision.name}: the catalog no longer gives this finding")
        elif printed != decision.printed:
            stale.append(
                f"{decision.name}: it was decided for “{decision.printed}”, and the catalog now prints “{printed}”"
            )
        elif decision.published not in (None, now) and (finding or not cell or cell.damage != Damage.SET):
            stale.append(f"{decision.name}: it accepted {decision.published}, and now {now} would be published")
        elif finding:  # else the cell is unchanged, and a wider tolerance has closed the matter
            finding.status = Status.DECIDED
            finding.message += f" Accepted. Reason: {decision.reason}"
    return stale
