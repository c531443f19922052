"""Run the real stages on the hints and decisions as they are, or as they would be, and keep the result in memory.

The stages run in `.catproof/review/`, so a build's own folders are never written. What has not changed is not redone.
"""

import hashlib
import os
import shutil
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from catproof.model.errors import CatproofError
from catproof.model.grid import Extract
from catproof.model.records import Catalog
from catproof.read.formats import format_of
from catproof.report.content import content_of
from catproof.report.passages import Passages, wanted_by
from catproof.stages import extract, normalise
from catproof.stages.build import largest_first
from catproof.stages.checking import Checked, Checking
from catproof.stages.inputs import Inputs
from catproof.stages.interim import extract_in
from catproof.stages.project import Project, Tell
from catproof.stages.report import passages_in
from catproof.stages.sources import Source, find_sources, hints_files_of
from catproof.stages.workers import DEFAULT_TIMEOUT, open_workers

Data = dict[str, Any]


@dataclass(frozen=True)
class Files:
    """The catalogs, and the content of each settings file that exists, at one moment."""

    sources: Sequence[Source]
    states: Sequence[object]  # per source, what changes when its file does
    contents: Mapping[Path, bytes]

    @classmethod
    def read(cls, inputs: Inputs) -> "Files":
        sources = largest_first(find_sources(inputs.paths, inputs.project))
        paths = {*inputs.settings_files, *(source.hints_file() for source in sources)}
        contents = {path: path.read_bytes() for path in paths if os.path.isfile(path)}
        return cls(sources, [_state(source.path) for source in sources], contents)

    @cached_property
    def revision(self) -> str:
        causes = self.sources, self.states, sorted(self.contents.items())
        return hashlib.sha256(repr(causes).encode(errors="replace")).hexdigest()[:16]

    @cached_property
    def hints_files(self) -> dict[str, Path]:
        return hints_files_of(self.sources)

    def with_texts(self, texts: Mapping[Path, str]) -> "Files":
        drafts = {path: text.encode(errors="replace") for path, text in texts.items()}
        return Files(self.sources, self.states, {**self.contents, **drafts})

    def with_their_hints(self) -> list[Source]:
        def hints_of(source: Source) -> bytes | None:
            return self.contents.get(self.hints_files[source.name], self.contents.get(source.hints_file()))

        return [source._replace(draft=hints_of(source)) for source in self.sources]


def _state(path: Path) -> object:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


class Built(NamedTuple):
    """One catalog. Its files of `interim/` and `work/records/` are kept, since the next trial may replace them."""

    checked: Checked
    passages: Passages
    has_pictures: bool
    packed_extract: bytes
    packed_records: bytes

    def extract(self) -> Extract:
        return extract_in(zlib.decompress(self.packed_extract))

    def catalog(self) -> Catalog:
        return normalise.catalog_in(zlib.decompress(self.packed_records))


@dataclass(frozen=True)
class Snapshot:
    files: Files
    built: Mapping[str, Built]
    build: Data  # what `work/review.json` would hold

    @cached_property
    def reviews(self) -> dict[str, Data]:
        return {review["source"]: review for review in self.build["catalogs"]}

    @cached_property
    def findings(self) -> dict[str, Data]:
        return {finding["finding_id"]: finding for review in self.build["catalogs"] for finding in review["findings"]}

    @cached_property
    def tables(self) -> dict[str, Data]:
        return {table["id"]: table for review in self.build["catalogs"] for table in review["tables"]}

    def content(self) -> Data:
        return content_of(self.build, [built.passages for built in self.built.values()], most_rows=float("inf"))

    def review(self, source: str) -> Data:
        review = _named(self.reviews, source, "catalog")
        if review["error"]:
            raise CatproofError(f"{review['file']} was not read: {review['error']}")
        return review

    def finding(self, finding_id: str) -> Data:
        return _named(self.findings, finding_id, "finding")

    def table(self, table_id: str) -> Data:
        return _named(self.tables, table_id, "table")


def _named(things: Mapping[str, Data], name: str, what: str) -> Data:
    if name not in things:
        raise CatproofError(f"There is no such {what} any more. It may have been changed in another tab or an editor")
    return things[name]


def snapshot_of(inputs: Inputs, files: Files, earlier: Snapshot | None, tell: Tell) -> Snapshot:
    scratch = Project(inputs.project / ".catproof/review", lender=inputs.project.root)
    sources = files.with_their_hints()
    rulings = inputs.rulings(sources, files.contents)
    with scratch.locked(tell), open_workers(None, None, DEFAULT_TIMEOUT) as workers:
        _take_over_newer_work(inputs.project, scratch, sources)
        extract.run(scratch, sources, workers)
        normalise.run(scratch, sources, workers)
        checking = Checking(scratch, sources, rulings)
        results = sorted(checking.results(workers), key=lambda checked: checked.review["source"])
        in_order = zip(sorted(sources, key=lambda source: source.name), results, strict=True)
        built = {source.name: _built(scratch, source, checked, earlier) for source, checked in in_order}
    return Snapshot(files, built, checking.review_of_build([one.checked.review for one in built.values()]))


def _take_over_newer_work(project: Project, scratch: Project, sources: Sequence[Source]) -> None:
    """Each file says what it was made from, so one that does not fit is only made anew."""
    for name in (source.name for source in sources):
        for place in (Project.extract, Project.records, Project.checked):
            original, copy = place(project, name), place(scratch, name)
            with suppress(OSError):
                if not copy.exists() or copy.stat().st_mtime_ns < original.stat().st_mtime_ns:
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(original, copy)


def _built(scratch: Project, source: Source, checked: Checked, earlier: Snapshot | None) -> Built:
    name, key = source.name, checked.review["key"]
    if earlier and key and name in earlier.built and earlier.reviews[name]["key"] == key:
        return earlier.built[name]
    packed = (zlib.compress(path.read_bytes(), level=1) for path in (scratch.extract(name), scratch.records(name)))
    has_pictures = not checked.review["error"] and format_of(source.content()) in ("pdf", "image")
    return Built(checked, passages_in(scratch.extract(name), wanted_by(checked.review)), has_pictures, *packed)
