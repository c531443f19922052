"""How a steward's decisions overrule the laws."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from catproof.model.damage import Damage
from catproof.model.findings import Finding, Severity, Status
from catproof.model.ids import stable_id
from catproof.model.records import Catalog, Cell, Quality, Record
from catproof.tables.threads import thread_diameter
from catproof.validate import wording
from catproof.validate.decisions import Action, Decision, is_text_column
from catproof.validate.printed import cell_to_set, find_cell, holds_words, printed_row, prints, published_value
from catproof.validate.trails import Trails

_NO_PRODUCT = "its table is no longer taken for products"


class Stale(NamedTuple):
    decision: Decision
    cause: str
    record: Record | None = None
    renewed: Decision | None = None  # the same decision on what is printed now


class Accepted(NamedTuple):
    """What became of one acceptance: it closes a finding, is stale, or is no longer needed for this cause."""

    finding: Finding | None = None
    stale: Stale | None = None
    unneeded: str = ""


def apply_edits(catalog: Catalog, decisions: Sequence[Decision], trails: Trails) -> list[Stale]:
    """Set values and drop rows before the laws run. Returns what is stale."""
    stale: list[Stale] = []
    dropped = set()
    setters: dict[Cell, Decision] = {}
    for decision, record in trails.followed([decision for decision in decisions if decision.action != Action.ACCEPT]):
        cell = cell_to_set(record, decision.column) if record else None
        if cause := _why_unneeded(catalog, decision, record, cell):
            _retire(catalog, decision, cause)
        elif record is None:
            stale.append(Stale(decision, "the catalog no longer has this row"))
        elif outdated := _outdated(decision, record, cell, setters):
            stale.append(outdated)
        else:
            if cell:
                record.cells[cell.column], setters[cell] = cell, setters.get(cell, decision)
                _set(cell, decision.value)
            else:
                dropped.add(record.id)
            _replace_finding(catalog, decision, trails, _decided(catalog, decision, record, cell))
    catalog.records = [record for record in catalog.records if record.id not in dropped]
    return stale


def _why_unneeded(catalog: Catalog, decision: Decision, record: Record | None, cell: Cell | None) -> str | None:
    if record is None:
        return _NO_PRODUCT if _is_unpublished(catalog, decision) else None
    if cell and cell.printed != decision.printed and _is_read_so(record, cell, decision):
        return f"{wording.name(cell.column)} is now read as it was set"
    return None


def _outdated(decision: Decision, record: Record, cell: Cell | None, setters: dict[Cell, Decision]) -> Stale | None:
    """`setters` are the decisions that have set a cell so far."""
    if cell is None and decision.column:
        return Stale(decision, "the catalog no longer has this cell")
    if cell is None:
        return None if prints(record, decision.printed) else _changed(decision, printed_row(record), record)
    if cell.printed != decision.printed:
        return _changed(decision, cell.printed, record)
    other = setters.get(cell, decision)
    if other.value != decision.value:
        cause = f"its row shares this printed cell with {other.row}, which sets it to {other.value}"
        return Stale(decision, cause, record)
    return None


def _replace_finding(catalog: Catalog, decision: Decision, trails: Trails, decided: Finding) -> None:
    answered = trails[decision.source].finding_of(decision, catalog.findings) if decision.finding else None
    catalog.findings = [*(finding for finding in catalog.findings if finding is not answered), decided]


def _changed(decision: Decision, printed: str, record: Record | None) -> Stale:
    cause = f"it was decided for “{decision.printed}”, and the catalog now prints “{printed}”"
    return Stale(decision, cause, record, replace(decision, printed=printed))


def _is_unpublished(catalog: Catalog, decision: Decision) -> bool:
    """Whether what it quotes is still printed, in a table of other parts or a withheld one, and in no published row."""
    if decision.action == Action.DROP:
        is_published = any(prints(record, decision.printed) for record in catalog.records)
    else:
        cells = (find_cell(record, decision.column) for record in catalog.records)
        is_published = any(cell and cell.printed == decision.printed for cell in cells)
    return not is_published and any(holds_words(row, decision.printed) for row in catalog.unpublished)


def _is_read_so(record: Record, cell: Cell, decision: Decision) -> bool:
    """A steward put right what was read from the wrong column, or from none. That text still stands in the row."""
    return decision.value in (cell.value, cell.text) and prints(record, decision.printed)


def _retire(catalog: Catalog, decision: Decision, cause: str) -> None:
    message = f"The decision “{decision.name}” is no longer needed: {cause}. Its entry can be deleted."
    finding_id = stable_id("f", catalog.source, "unneeded", *decision.subjects)
    catalog.findings.append(Finding(finding_id, catalog.source, "decision-unneeded", Severity.INFO, message))


def _set(cell: Cell, value: float | str | None) -> None:
    cell.status, cell.damage, cell.witnesses = Quality.DECIDED, Damage.SET, "decisions.yaml"
    if not is_text_column(cell.column):
        cell.value, cell.text = float(value or 0), None
    else:
        cell.text = str(value)
        cell.value = thread_diameter(cell.text) if "thread" in cell.column or "class" in cell.column else None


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


def judge_acceptance(catalog: Catalog, decision: Decision, row: Record | None, trails: Trails) -> Accepted:
    """An acceptance holds as long as the same is printed and the same would be published."""
    record = row if row and row in catalog.records else None
    if finding := trails[decision.source].finding_of(decision, catalog.findings):
        published = finding.covered or published_value(record, decision.column)
        stale = _stale_acceptance(decision, record, finding.printed or "", published)
        return Accepted(stale=stale) if stale else Accepted(finding)
    if decision.row and not row and not _is_unpublished(catalog, decision):
        return Accepted(stale=Stale(decision, "the catalog no longer has this row"))
    return _judge_without_finding(decision, record)


def _judge_without_finding(decision: Decision, record: Record | None) -> Accepted:
    cell = find_cell(record, decision.column) if record else None
    if not record or not cell or (cell.printed != decision.printed and prints(record, decision.printed)):
        return Accepted(unneeded="the catalog is read in another way now, and no longer gives this finding")
    is_set_since = cell.damage == Damage.SET and cell.printed == decision.printed
    stale = _stale_acceptance(decision, record, cell.printed, published_value(record, decision.column))
    return (
        Accepted(stale=stale)
        if stale and not is_set_since
        else Accepted(unneeded="no check doubts this value any more")
    )


def _stale_acceptance(decision: Decision, record: Record | None, printed: str, published: str | None) -> Stale | None:
    renewed = replace(decision, printed=printed, published=published)
    if printed != decision.printed:
        return _changed(decision, printed, record)._replace(renewed=renewed)
    if decision.published not in (None, published):
        cause = f"it accepted {decision.published}, and now {published} would be published"
        return Stale(decision, cause, record, renewed)
    return None


def apply_acceptances(
    catalog: Catalog,
    decisions: Sequence[Decision],
    trails: Trails,
    successors: Callable[[Decision], list[Finding] | None],
) -> list[Stale]:
    """Close the accepted findings. `successors` tells what other decisions have left of one. Returns what is stale."""
    stale = []
    for decision, row in trails.followed([decision for decision in decisions if decision.action == Action.ACCEPT]):
        outcome = judge_acceptance(catalog, decision, row, trails)
        left = [outcome.finding] if outcome.finding else successors(decision)
        for finding in left or ():
            finding.status = Status.DECIDED
            finding.message += f" Accepted. Reason: {decision.reason}"
        if left is None and outcome.stale:
            stale.append(outcome.stale)
        elif not left:
            _retire(catalog, decision, outcome.unneeded or "another decision has settled its finding")
    return stale
