"""How a decision ends: it is stale if the catalog has changed under it, and unneeded if there is nothing to decide."""

from dataclasses import replace
from typing import NamedTuple

from catproof.model.findings import Finding, Severity
from catproof.model.ids import stable_id
from catproof.model.records import Catalog, Record
from catproof.validate.decisions import Action, Decision
from catproof.validate.printed import find_cell, holds_words, prints


class Stale(NamedTuple):
    decision: Decision
    cause: str
    record: Record | None = None
    renewed: Decision | None = None  # the same decision on what is printed now


def changed(decision: Decision, printed: str, record: Record | None) -> Stale:
    cause = f"it was decided for “{decision.printed}”, and the catalog now prints “{printed}”"
    return Stale(decision, cause, record, replace(decision, printed=printed))


def is_unpublished(catalog: Catalog, decision: Decision) -> bool:
    """Whether what it quotes is still printed, in a table of other parts or a withheld one, and in no published row."""
    if decision.within and any(holds_words(row, decision.within) for row in catalog.unpublished):
        return True
    if decision.action == Action.DROP:
        is_published = any(prints(record, decision.printed) for record in catalog.records)
    else:
        cells = (find_cell(record, decision.column) for record in catalog.records)
        is_published = any(cell and cell.printed == decision.printed for cell in cells)
    return not is_published and any(holds_words(row, decision.printed) for row in catalog.unpublished)


def retire(catalog: Catalog, decision: Decision, cause: str) -> None:
    message = f"The decision “{decision.name}” is no longer needed: {cause}. Its entry can be deleted."
    finding_id = stable_id("f", catalog.source, "unneeded", *decision.subjects)
    catalog.findings.append(Finding(finding_id, catalog.source, "decision-unneeded", Severity.INFO, message))
