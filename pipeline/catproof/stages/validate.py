"""`work/records/` to a release that waits in `work/release/`, and to `work/review.json` for the report."""

import os
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from catproof.model import progress
from catproof.model.fields import TABLES
from catproof.model.lines import Places
from catproof.model.packing import batches, json_line, pack, unpack
from catproof.model.records import MANY_RECORDS, Catalog
from catproof.publish.rows import Rows, rows_of, vouched_for
from catproof.publish.swap import emptied, write_file
from catproof.report.review import Review, review_of, stale_finding
from catproof.stages.decision_owners import decisions_by_source
from catproof.stages.normalise import catalog_in, unread
from catproof.stages.peers import Summaries, others_of, summaries_of
from catproof.stages.project import Project, Stored, handed
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers
from catproof.validate.catalog import validate
from catproof.validate.decisions import Decision
from catproof.validate.editions import Others
from catproof.validate.overruling import Stale
from catproof.validate.params import Params

Parts = dict[str, list[Any]]
"""One catalog's share of each published table, as Arrow tables."""


class Rulings(NamedTuple):
    """What people have laid down for a build."""

    params: Params
    decisions: list[Decision]
    decisions_file: str
    digests: dict[str, str]  # of the files that all this was or could have been read from
    borrowed: Sequence[Decision] = ()  # from another folder's project, for files that may not be in this build


class Checked(NamedTuple):
    rows: list[bytes]  # batches of them, packed and compressed
    review: Review
    vouched_for: list[str]


def run(project: Project, sources: Sequence[Source], rulings: Rulings, workers: Workers) -> None:
    summaries = summaries_of(project, sorted(source.name for source in sources))
    others = others_of(project, summaries)
    meant = [decision for decision in rulings.decisions if _is_meant(decision, rulings, summaries)]
    decisions, lost = decisions_by_source(project, summaries, meant)
    tasks = (
        (handed(project.records(s.name), workers.shares_disk), rulings.params, others.pop(s.name), decisions[s.name])
        for s in sources
    )
    parts: dict[str, Parts] = {}
    reviews: list[Review] = []
    exempt: list[str] = []
    for source, result in zip(sources, workers.map(check_text, tasks, "Checking", len(sources)), strict=True):
        workers.await_chore()
        if isinstance(result, Failure):
            result = check(unread(source.name, source.file, result.cause), rulings.params, Others(), [])
        parts[source.name] = _as_arrow(result.rows)
        hints_file = os.path.relpath(_hints_file(source, sources).resolve(), project.root.resolve())
        reviews.append(result.review | {"sha256": summaries[source.name].sha256, "hints_file": hints_file})
        exempt += result.vouched_for
    reviews.sort(key=lambda review: review["source"])
    reviews[0]["findings"] += [stale_finding(Stale(d, "there is no such catalog"), d.source, Places()) for d in lost]
    _write_review(project, rulings, meant, reviews)
    _write_release(project, parts, reviews, exempt)


def _is_meant(decision: Decision, rulings: Rulings, summaries: Summaries) -> bool:
    """One that is borrowed from another project counts only if this build has the very file that it was made on."""
    if decision not in rulings.borrowed:
        return True
    return any(decision.digest and summary.sha256.startswith(decision.digest) for summary in summaries.values())


def _as_arrow(compressed_rows: list[bytes]) -> Parts:
    from catproof.publish import files  # only now, so that the workers have begun while this is imported

    parts: Parts = {name: [] for name in TABLES}
    for batch in compressed_rows:
        for name, rows in rows_in(batch).items():
            if rows:
                parts[name].append(files.to_arrow(name, rows))
    return parts


def _write_review(project: Project, rulings: Rulings, decisions: list[Decision], reviews: list[Review]) -> None:
    review = {
        "code": code_version(),
        "params": asdict(rulings.params),
        "settings": rulings.digests,
        "decisions_file": rulings.decisions_file,
        "decisions": [decision.to_entry() for decision in decisions],
        "catalogs": reviews,
    }
    write_file(project / "work/review.json", pack(review))


def _hints_file(source: Source, sources: Sequence[Source]) -> Path:
    """Where `decide --merge` writes. Hints that are named for a stem would also steer another file with that stem."""
    path = source.hints_file()
    is_shared = source.name != source.whole_path.stem and any(s != source and s.hints_file() == path for s in sources)
    return path.with_name(f"{source.whole_path.name}.yaml") if is_shared else path


def check_text(stored: Stored, params: Params, others: Others, decisions: list[Decision]) -> Checked:
    return check(catalog_in(stored), params, others, decisions)


def rows_in(batch: bytes) -> Rows:
    rows: Rows = unpack(zlib.decompress(batch))
    return rows


def check(catalog: Catalog, params: Params, others: Others, decisions: list[Decision]) -> Checked:
    progress.begin(catalog.file)
    case, stale = validate(catalog, params, others, [] if catalog.error else decisions)
    review, exempt = review_of(case, stale), vouched_for(catalog)
    portions = list(batches(catalog.records, MANY_RECORDS // 4))
    rows = (rows_of(catalog, records) for records in progress.counted(portions, len(portions), "writing rows"))
    return Checked([zlib.compress(json_line(batch), level=1) for batch in rows], review, exempt)


def _write_release(project: Project, parts: dict[str, Parts], reviews: list[Review], exempt: list[str]) -> None:
    from catproof.publish import files
    from catproof.validate import schemas

    tables = {
        name: files.joined(name, [part for source in sorted(parts) for part in parts[source][name]]) for name in TABLES
    }
    for name, table in tables.items():
        schemas.enforce(name, files.to_frame(table), exempt)
    sources = [
        {"title": review["source"], "file": review["file"], "sha256": review["sha256"], "rows": review["rows"]}
        for review in reviews
        if not review["error"]
    ]
    files.write_release(emptied(project / "work/release"), tables, sources)
