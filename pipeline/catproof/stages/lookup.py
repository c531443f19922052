"""Find a finding or a row in a finished build, with its source and its checks."""

from typing import Any, NamedTuple

from catproof.model.errors import CatproofError
from catproof.model.grid import Extract
from catproof.model.records import Record
from catproof.stages.normalise import catalog_in
from catproof.stages.peers import decisions_by_source, heads_of, others_of
from catproof.stages.project import Project
from catproof.stages.report import load_review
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
    sha256: str


def look_up(project: Project, wanted: str) -> Found:
    review = load_review(project)
    names = [reviewed["source"] for reviewed in review["catalogs"]]
    finding = next(
        (f for reviewed in review["catalogs"] for f in reviewed["findings"] if f["finding_id"] == wanted), None
    )
    row = finding["row_id"] if finding else wanted.partition(":")[0]
    holders = (
        [finding["source"]] if finding else (n for n in names if f'"{row}"'.encode() in project.records(n).read_bytes())
    )
    source = next(iter(holders), None)
    if source is not None and source in names:
        catalog, heads = catalog_in(project.records(source)), heads_of(project, names)
        records = {record.id: record for record in catalog.records}
        decisions = decisions_by_source(project, heads, [Decision(**entry) for entry in review["decisions"]])[0][source]
        case, _ = validate(
            catalog, Params(**review["params"]), others_of(project, heads)[source], decisions, watched=row
        )
        if finding or row in records:
            return Found(
                source,
                Extract.from_json(project.extract(source).read_bytes()),
                finding,
                records.get(row),
                case,
                heads[source]["sha256"],
            )
    raise CatproofError(f"{project.root}: this build has no finding or row {wanted}")
