"""Find a finding or a row in a finished build, with its source and its checks."""

from typing import Any, NamedTuple

from catproof.model.errors import CatproofError
from catproof.model.grid import Extract
from catproof.model.records import Record, TableView
from catproof.stages.decision_owners import decisions_by_source
from catproof.stages.interim import extract_in
from catproof.stages.normalise import catalog_in
from catproof.stages.peers import others_of, summaries_of
from catproof.stages.project import Project
from catproof.stages.report import load_own_review
from catproof.validate.case import Case
from catproof.validate.catalog import validate
from catproof.validate.decisions import Decision
from catproof.validate.params import Params


class Found(NamedTuple):
    source: str
    extract: Extract
    finding: dict[str, Any] | None
    record: Record | None  # as the build left it
    case: Case
    table: TableView | None  # that is asked for, or that the row or the finding is about


def look_up(project: Project, wanted: str) -> Found:
    """`wanted` is the id of a finding, of a table, of a row or of one of its cells, or the name of a series."""
    review = load_own_review(project)
    names = [reviewed["source"] for reviewed in review["catalogs"]]
    findings = (finding for reviewed in review["catalogs"] for finding in reviewed["findings"])
    finding = next((finding for finding in findings if finding["finding_id"] == wanted), None)
    row = finding["row_id"] if finding else wanted.partition(":")[0]
    source = finding["source"] if finding else holder_of(project, names, row)
    if source is not None and source in names:
        summaries, catalog = summaries_of(project, names), catalog_in(project.records(source))
        record = next((record for record in catalog.records if _is_known_by(record, row)), None)
        decisions, _ = decisions_by_source(project, summaries, [Decision(**entry) for entry in review["decisions"]])
        others = others_of(project, summaries)[source]
        case, _ = validate(catalog, Params(**review["params"]), others, decisions[source], watched=row)
        table = _table_of(catalog.tables, wanted, finding, record)
        if finding or record or table:
            extract = extract_in(project.extract(source))
            return Found(source, extract, finding, record, case, table)
    raise not_found(project, wanted)


def not_found(project: Project, wanted: str) -> CatproofError:
    return CatproofError(
        f"{project.root}: this build has no finding or row {wanted}. The ids stand first in each CSV file"
    )


def _is_known_by(record: Record, wanted: str | None) -> bool:
    return record.id == wanted or (record.table == "series" and record.facts["series"] == wanted)


def _table_of(
    tables: list[TableView], wanted: str, finding: dict[str, Any] | None, record: Record | None
) -> TableView | None:
    """A finding counts only if it asks what a table is."""
    at = record.at if record else None
    if finding:
        at = finding["last"] if finding["rule"].startswith(("series-", "kind-", "table-not-")) else None
    holding = (table for table in tables if table.id == wanted or (at is not None and table.first <= at <= table.last))
    return next(holding, None)


def holder_of(project: Project, names: list[str], row: str) -> str | None:
    """Searching the bytes is far quicker than reading the records."""
    return next((name for name in names if f'"{row}"'.encode() in project.records(name).read_bytes()), None)
