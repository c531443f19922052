"""The decisions that close a finding after the laws have run, and leave what is published as it is."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from catproof.model.damage import BY_STEWARD
from catproof.model.findings import Finding, Status
from catproof.model.records import Catalog, Record
from catproof.validate.decisions import Action, Decision
from catproof.validate.lapsing import Stale, changed, is_unpublished, retire
from catproof.validate.printed import find_cell, prints, published_value
from catproof.validate.trails import Trails


class Accepted(NamedTuple):
    """What became of one acceptance: it closes a finding, is stale, or is no longer needed for this cause."""

    finding: Finding | None = None
    stale: Stale | None = None
    unneeded: str = ""


def judge_acceptance(catalog: Catalog, decision: Decision, row: Record | None, trails: Trails) -> Accepted:
    """An acceptance holds as long as the same is printed and the same would be published."""
    record = row if row and row in catalog.records else None
    if finding := trails[decision.source].finding_of(decision, catalog.findings):
        published = finding.covered or published_value(record, decision.column)
        stale = _stale_acceptance(decision, record, finding.printed or "", published)
        return Accepted(stale=stale) if stale else Accepted(finding)
    if decision.row and not row and not is_unpublished(catalog, decision):
        return Accepted(stale=Stale(decision, "the catalog no longer has this row"))
    return _judge_without_finding(decision, record)


def _judge_without_finding(decision: Decision, record: Record | None) -> Accepted:
    cell = find_cell(record, decision.column) if record else None
    if not record or not cell or (cell.printed != decision.printed and prints(record, decision.printed)):
        return Accepted(unneeded="the catalog is read in another way now, and no longer gives this finding")
    is_changed_since = cell.damage in BY_STEWARD and cell.printed == decision.printed
    stale = _stale_acceptance(decision, record, cell.printed, published_value(record, decision.column))
    return (
        Accepted(stale=stale)
        if stale and not is_changed_since
        else Accepted(unneeded="no check doubts this value any more")
    )


def _stale_acceptance(decision: Decision, record: Record | None, printed: str, published: str | None) -> Stale | None:
    renewed = replace(decision, printed=printed, published=published)
    if printed != decision.printed:
        return changed(decision, printed, record)._replace(renewed=renewed)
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
            retire(catalog, decision, outcome.unneeded or "another decision has settled its finding")
    return stale
