"""`interim/` to `work/records/`."""

import json

from catproof.model.findings import Finding, Severity, stable_id
from catproof.model.grid import Extract
from catproof.model.records import Catalog
from catproof.publish.swap import fresh_folder
from catproof.records.catalog import normalise
from catproof.records.hints import Hints
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.workers import Failure, Workers
from catproof.validate.peers import prints_of


def run(project: Project, sources: list[Source], workers: Workers) -> None:
    """Each file holds two lines: what other catalogs are compared with, and the records."""
    fresh_folder(project / "work/records")
    tasks = ((project.extract(source.name).read_text("utf-8"),) for source in sources)
    for source, result in zip(sources, workers.map(normalise_text, tasks, "Normalising", len(sources)), strict=True):
        text = _two_lines(unread(source.name, source.file, result.cause), "") if isinstance(result, Failure) else result
        project.records(source.name).write_bytes(text.encode(errors="replace"))


def normalise_text(text: str) -> str:
    extract = Extract.from_json(text)
    if extract.error:
        return _two_lines(unread(extract.source, extract.file, extract.error), "")
    return _two_lines(normalise(extract, Hints.from_json(extract.hints)), extract.key.partition("-")[0])


def _two_lines(catalog: Catalog, digest: str) -> str:
    head = {"source": catalog.source, "file": catalog.file, "sha256": digest, "prints": prints_of(catalog)}
    return f"{json.dumps(head)}\n{catalog.to_json()}\n"


def unread(source: str, file: str, cause: str) -> Catalog:
    finding = Finding(
        stable_id("f", source, "unread"), source, "file-unreadable", Severity.ERROR, f"{file} was not read: {cause}."
    )
    return Catalog(source, file, cause, findings=[finding])
