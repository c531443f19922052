"""`work/records/` to a release that waits in `work/release/`, and to `work/review.json` for the report."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from catproof.model.errors import GateError
from catproof.model.fields import TABLES
from catproof.model.records import Catalog
from catproof.publish.rows import Rows, rows_of, vouched_for
from catproof.publish.swap import fresh_folder, write_file
from catproof.report.review import Review, review_of
from catproof.stages.normalise import unread
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.workers import Failure, Workers
from catproof.validate import peers
from catproof.validate.catalog import validate
from catproof.validate.decisions import Decision
from catproof.validate.params import Params


class Rulings(NamedTuple):
    """What people have laid down for a build."""

    params: Params
    decisions: list[Decision]
    decisions_file: str


class Checked(NamedTuple):
    rows: Rows
    review: Review
    vouched_for: list[str]
    stale: list[str]


def peer_index(project: Project, names: Sequence[str]) -> tuple[dict[str, peers.Index], dict[str, dict[str, Any]]]:
    """Per source what other catalogs print in its places, and its file's name and digest."""
    heads: dict[str, dict[str, Any]] = {}

    def prints() -> Iterator[tuple[str, peers.Prints]]:
        for name in names:
            with project.records(name).open("rb") as file:
                heads[name] = head = json.loads(file.readline())
            yield name, {place: tuple(values) for place, values in head.pop("prints").items()}

    return peers.build_index(prints()), heads


def run(project: Project, sources: Sequence[Source], rulings: Rulings, workers: Workers) -> None:
    index, heads = peer_index(project, sorted(source.name for source in sources))
    tasks = (
        (
            project.records(s.name).read_bytes(),
            rulings.params,
            index.pop(s.name),
            [d for d in rulings.decisions if d.source == s.name],
        )
        for s in sources
    )
    stale = [_orphaned(decision, sources) for decision in rulings.decisions if decision.source not in heads]
    parts: dict[str, dict[str, Any]] = {name: {} for name in TABLES}
    reviews, exempt = [], []
    for source, result in zip(sources, workers.map(check_text, tasks, "Checking", len(sources)), strict=True):
        workers.await_chore()
        from catproof.publish import files  # only now, so that the workers have begun while this is imported

        if isinstance(result, Failure):
            result = check(unread(source.name, heads[source.name]["file"], result.cause), rulings.params, {}, [])
        for name, rows in result.rows.items():
            parts[name] |= {source.name: files.to_arrow(name, rows)} if rows else {}
        reviews.append(result.review | {"sha256": heads[source.name]["sha256"]})
        exempt += result.vouched_for
        stale += result.stale
    reviews.sort(key=lambda review: review["source"])
    decisions = [decision.to_entry() for decision in rulings.decisions]
    review = {"params": asdict(rulings.params), "decisions": decisions, "catalogs": reviews}
    write_file(project / "work/review.json", json.dumps(review, ensure_ascii=False, separators=(",", ":")))
    if stale:  # after the review, which `decide` needs to decide again
        fresh_folder(project / "work/release")
        listed = "".join(f"\n  {entry}" for entry in stale)
        raise GateError(
            f"{rulings.decisions_file}: stale entries, so nothing was published. Decide again, or delete them:{listed}"
        )
    _write_release(project, parts, reviews, exempt)


def _orphaned(decision: Decision, sources: Sequence[Source]) -> str:
    namesakes = sorted(source.name for source in sources if source.whole_path.stem == decision.source)
    if namesakes:
        return f"{decision.name}: {' and '.join(namesakes)} now share this name. Rename the newcomer"
    return f"{decision.name}: there is no such catalog"


def check_text(content: bytes, params: Params, index: peers.Index, decisions: list[Decision]) -> Checked:
    return check(Catalog.from_json(content.partition(b"\n")[2].decode()), params, index, decisions)


def check(catalog: Catalog, params: Params, index: peers.Index, decisions: list[Decision]) -> Checked:
    case, stale = validate(catalog, params, index, [] if catalog.error else decisions)
    return Checked(rows_of(catalog), review_of(case), vouched_for(catalog), stale)


def _write_release(
    project: Project, parts: dict[str, dict[str, Any]], reviews: list[Review], exempt: list[str]
) -> None:
    from catproof.publish import files
    from catproof.validate import schemas

    tables = {
        name: files.joined(name, [by_source[source] for source in sorted(by_source)])
        for name, by_source in parts.items()
    }
    for name, table in tables.items():
        schemas.enforce(name, files.to_frame(table), exempt)
    sources = [
        {"title": review["source"], "file": review["file"], "sha256": review["sha256"], "rows": review["rows"]}
        for review in reviews
        if not review["error"]
    ]
    files.write_release(fresh_folder(project / "work/release"), tables, sources)
