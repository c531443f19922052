"""Validate each catalog of a build. One is checked again only if its records or what bears on them have changed."""

import hashlib
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import msgspec

from catproof.articles.sizes import Size, sizes_of
from catproof.model import progress
from catproof.model.lines import Places
from catproof.model.packing import batches, json_line, unpack
from catproof.model.records import MANY_RECORDS, Catalog
from catproof.publish.ownership import members
from catproof.publish.rows import Rows, rows_of, vouched_for
from catproof.publish.sign_off import RowsDigest, fingerprint
from catproof.report.findings import stale_finding
from catproof.report.review import Review, review_of
from catproof.stages import sealed
from catproof.stages.decision_owners import decisions_by_source
from catproof.stages.inputs import Rulings
from catproof.stages.normalise import catalog_in, unread
from catproof.stages.peers import others_of, summaries_of
from catproof.stages.project import Project, Stored, handed
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers
from catproof.validate.catalog import validate
from catproof.validate.decisions import Decision
from catproof.validate.editions import Others
from catproof.validate.lapsing import Stale
from catproof.validate.params import Params


class Checked(NamedTuple):
    rows: list[bytes]  # batches of them, packed and compressed
    review: Review
    vouched_for: list[str]
    sizes: bytes  # for the articles, packed and compressed


class Checking:
    """The catalogs of one build, with the decisions and the other catalogs that bear on each."""

    def __init__(self, project: Project, sources: Sequence[Source], rulings: Rulings) -> None:
        self._project, self._sources, self._rulings = project, sources, rulings
        self._summaries = summaries_of(project, sorted(source.name for source in sources))
        self._others = others_of(project, self._summaries)
        self._meant = list(filter(self._is_meant, rulings.decisions))
        self._decisions, self._lost = decisions_by_source(project, self._summaries, self._meant)

    def _is_meant(self, decision: Decision) -> bool:
        """One that is borrowed from another project counts only if this build has the very file that it was made on."""
        if decision not in self._rulings.borrowed:
            return True
        return any(decision.digest and one.sha256.startswith(decision.digest) for one in self._summaries.values())

    def results(self, workers: Workers) -> Iterator[Checked]:
        """In no fixed order."""
        project = self._project
        keys = {source.name: self._key(source.name) for source in self._sources}
        for path in set(members(project / ".catproof/checked")) - set(map(project.checked, keys)):
            path.unlink()
        due = [source for source in self._sources if not self._is_kept(source.name, keys[source.name])]
        tasks = ((handed(project.records(s.name), workers.shares_disk), *self._bearing_on(s.name)) for s in due)
        project.note_outcome("validate", has_failed=False)
        for source, result in zip(due, workers.map(check_text, tasks, "Checking", len(due)), strict=True):
            key = keys.pop(source.name)
            if isinstance(result, Failure):
                project.note_outcome("validate", has_failed=True)
                key, result = "", check(unread(source.name, source.file, result.cause), self._rulings.params)
            result.review.update(sha256=self._summaries[source.name].sha256, key=key)
            sealed.store(project.checked(source.name), map(json_line, (key, result)))
            yield result
        yield from (checked_in(project, name) for name in keys)

    def _bearing_on(self, name: str) -> tuple[Params, Others, list[Decision]]:
        return self._rulings.params, self._others[name], self._decisions[name]

    def _key(self, name: str) -> str:
        """Empty for a catalog that was not read, since its cause may be another each time."""
        if not self._summaries[name].key:
            return ""
        causes = code_version(), name, self._summaries[name].key, self._bearing_on(name)
        return hashlib.sha256(repr(causes).encode(errors="replace")).hexdigest()

    def _is_kept(self, name: str, key: str) -> bool:
        return bool(key) and sealed.head_of(self._project.checked(name), str) == key

    def review_of_build(self, reviews: Sequence[Review]) -> dict[str, Any]:
        """What `work/review.json` holds."""
        first, *rest = sorted(reviews, key=lambda review: review["source"])
        lost = [stale_finding(Stale(one, "there is no such catalog"), one.source, Places()) for one in self._lost]
        return {
            "code": code_version(),
            "params": asdict(self._rulings.params),
            "settings": self._rulings.digests,
            "decisions_file": self._rulings.decisions_file,
            "decisions": [decision.to_entry() for decision in self._meant],
            "catalogs": [first | {"findings": first["findings"] + lost}, *rest],
        }


def checked_in(project: Project, name: str) -> Checked:
    with project.checked(name).open("rb") as file:
        file.readline()
        return msgspec.json.decode(file.readline(), type=Checked)


def check_text(stored: Stored, params: Params, others: Others, decisions: list[Decision]) -> Checked:
    return check(catalog_in(stored), params, others, decisions)


def check(
    catalog: Catalog, params: Params, others: Others | None = None, decisions: Sequence[Decision] = ()
) -> Checked:
    progress.begin(catalog.file)
    case, stale = validate(catalog, params, others, [] if catalog.error else decisions)
    review, exempt = review_of(case, stale), vouched_for(catalog)
    portions = list(batches(catalog.records, MANY_RECORDS // 4))
    digest, rows = RowsDigest(), []
    for records in progress.counted(portions, len(portions), "writing rows"):
        batch = rows_of(catalog, records)
        for table, its_rows in batch.items():
            digest.add(table, its_rows)
        rows.append(zlib.compress(json_line(batch), level=1))
    sizes = sizes_of(catalog)
    digest.add("articles", sizes)
    mark = catalog.hints.get("signed_off")
    review |= {"rows_sha256": digest.hexdigest(), "signed_off": bool(mark) and mark == fingerprint(map(rows_in, rows))}
    review["decisions"] = [decision.to_entry() for decision in decisions]
    return Checked(rows, review, exempt, zlib.compress(json_line(sizes), level=1))


def sizes_in(packed: bytes) -> list[Size]:
    return msgspec.json.decode(zlib.decompress(packed), type=list[Size])


def rows_in(batch: bytes) -> Rows:
    rows: Rows = unpack(zlib.decompress(batch))
    return rows
