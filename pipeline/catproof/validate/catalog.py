"""Validate one catalog: decisions, slides, the checker, laws, diagnosis, and at last the state of every cell."""

import sys
from collections.abc import Callable, Sequence
from functools import cache

from catproof.model.catalog_file import catalog_from_lines, catalog_to_lines
from catproof.model.damage import Damage
from catproof.model.findings import Status
from catproof.model.ids import stable_id
from catproof.model.records import Catalog, Quality
from catproof.validate.acceptances import apply_acceptances
from catproof.validate.case import Case, Repair
from catproof.validate.decisions import Action, Decision
from catproof.validate.diagnosis import diagnose_damage, diagnose_failures
from catproof.validate.editions import Others, compare_editions, leave_out_superseded, report_misnamed
from catproof.validate.edits import apply_edits
from catproof.validate.lapsing import Stale
from catproof.validate.merging import merge_findings
from catproof.validate.params import Params
from catproof.validate.plausibility import review_cells
from catproof.validate.refutations import fold_into_refutations, refute_stretches, refute_tables
from catproof.validate.runs import report_runs
from catproof.validate.slides import restore_slides
from catproof.validate.successors import Successors
from catproof.validate.trails import Trails
from catproof.validate.two_readings import choose_readings


def validate(
    catalog: Catalog,
    params: Params,
    others: Others | None = None,
    decisions: Sequence[Decision] = (),
    watched: str = "",
) -> tuple[Case, list[Stale]]:
    """Repairs the catalog's cells in place and adds its findings. Also returns the decisions that are stale."""
    others = others or Others()
    successors = Successors(catalog, decisions, lambda earlier, kept: _examine(earlier, params, others, kept)[:2])
    case, trails, stale = _examine(catalog, params, others, decisions, watched)
    stale += apply_acceptances(catalog, decisions, trails, lambda decision: successors.of(decision, case))
    fold_into_refutations(case)
    _settle_states(case)
    leave_out_superseded(case, others)
    return case, stale


def _examine(
    catalog: Catalog, params: Params, others: Others, decisions: Sequence[Decision], watched: str = ""
) -> tuple[Case, Trails, list[Stale]]:
    allowed_repairs = _repairs_without_drops(catalog, params, others, decisions)
    restore_slides(catalog)
    trails = Trails(catalog, decisions)
    stale = apply_edits(catalog, decisions, trails)
    catalog.records = [r for r in catalog.records if r.table != "hub_factors" or "k" in r.cells]
    for record in catalog.records:
        count = record.cells.get("screw_count")
        if count and count.value is not None and not count.value.is_integer():
            count.value, count.damage = None, Damage.UNREADABLE
    case = Case(catalog, params, others.index)
    case.allowed_repairs = allowed_repairs
    for _ in case.in_portions(watched):
        refute_tables(case)
        case.bind_laws()
        choose_readings(case)
        report_runs(case)
        diagnose_damage(case)
        diagnose_failures(case)
        _note_confirmations(case)
        compare_editions(case, others)
        review_cells(case)
        refute_stretches(case)
    report_misnamed(case, others)
    merge_findings(case)
    _locate(case)
    _note_what_is_covered(case)
    return case, trails, stale


def _repairs_without_drops(
    catalog: Catalog, params: Params, others: Others, decisions: Sequence[Decision]
) -> Callable[[], set[Repair]] | None:
    """The repairs that are made with all rows and cells in place, or None if none is dropped or withheld.

    Both take witnesses away. That must not make a value look wrong enough to be repaired. Finding them means checking
    the catalog once more, so it waits until a repair is about to be made.
    """
    kept = [decision for decision in decisions if decision.action not in (Action.DROP, Action.WITHHOLD)]
    if len(kept) == len(decisions):
        return None
    untouched = list(catalog_to_lines(catalog))

    @cache
    def repairs() -> set[Repair]:
        whole = catalog_from_lines(untouched)
        _examine(whole, params, others, kept)
        cells = (cell for record in whole.records for cell in record.cells.values())
        return {(cell.at, cell.start, cell.column, cell.value) for cell in cells if cell.status == Quality.REPAIRED}

    return repairs


def _note_confirmations(case: Case) -> None:
    for batch in case.batches:
        name = batch[0].law.name
        if batch[0].law.rough:
            continue
        for cell in dict.fromkeys(cell for check in batch for cell in check.confirmed()):
            if name not in cell.confirmed_by.split(";"):
                cell.confirmed_by = sys.intern(f"{cell.confirmed_by};{name}") if cell.confirmed_by else name


def _note_what_is_covered(case: Case) -> None:
    """An acceptance quotes only the ends of a stretch, and must not vouch for what comes to stand between them."""
    findings = [finding for finding in case.catalog.findings if finding.row_id is None]
    rows = {row for finding in findings for row in finding.rows}
    ratings = {record.id: record.cells.get("torque_nm") for record in case.catalog.records if record.id in rows}
    for finding in findings:
        if cells := {*case.doubts.get(finding.finding_id, ()), *filter(None, map(ratings.get, finding.rows))}:
            values = sorted(f"{cell.value or 0:.9g}" for cell in cells)
            finding.covered = f"{len(values)} values ({stable_id('', *values)[1:9]})"


def _locate(case: Case) -> None:
    """Begin each message with where it is."""
    catalog = case.catalog
    labels = {record.id: record.label for record in catalog.records}
    for finding in catalog.findings:
        if finding.first is not None and finding.last is not None and catalog.places and finding.rule != "decision":
            (page, first, _), (last_page, last, _) = catalog.places[finding.first], catalog.places[finding.last]
            lines = f"line {first}" if first == last else f"lines {first}–{last}"
            if last_page != page and last <= first:  # each sheet counts its own
                lines = f"line {first} to page {last_page}, line {last}"
            place = f"page {page}, {lines}" if catalog.places[finding.first][2] and catalog.places[-1][0] > 1 else lines
            finding.message = (
                f"{labels.get(finding.row_id or '') or finding.series or catalog.source}, {place}: {finding.message}"
            )


def _settle_states(case: Case) -> None:
    records = {record.id: record for record in case.catalog.records}
    for status in (Status.DECIDED, Status.OPEN):  # an open finding outweighs a decided one on the same cell
        for finding in (finding for finding in case.catalog.findings if finding.status == status):
            for cell in case.doubts.get(finding.finding_id, ()):
                if status == Status.OPEN or cell.status == Quality.OK:
                    cell.status = Quality.SUSPECT if status == Status.OPEN else Quality.DECIDED
            if status == Status.OPEN:
                for row in finding.rows:
                    if row in records:
                        records[row].doubted = True
