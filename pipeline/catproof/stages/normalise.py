"""`interim/` to `work/records/`."""

import json
from typing import Any

from catproof.headers.titles import name_key
from catproof.model.findings import Finding, Severity, stable_id
from catproof.model.grid import Extract
from catproof.model.records import Catalog
from catproof.publish.swap import emptied, write_file
from catproof.records.catalog import normalise
from catproof.records.hints import Hints, listed
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers
from catproof.validate.peers import prints_of


def run(project: Project, sources: list[Source], workers: Workers) -> None:
    """Each file holds three lines: what the catalog is, what other catalogs are compared with, and the records."""
    emptied(project / "work/records")
    tasks = ((project.extract(source.name).read_text("utf-8"), code_version()) for source in sources)
    for source, result in zip(sources, workers.map(normalise_text, tasks, "Normalising", len(sources)), strict=True):
        if isinstance(result, Failure):
            result = _three_lines(unread(source.name, source.file, result.cause), "", code_version())
        write_file(project.records(source.name), result)


def normalise_text(text: str, code: str = "") -> str:
    extract = Extract.from_json(text)
    if extract.error:
        return _three_lines(unread(extract.source, extract.file, extract.error), "", code)
    return _three_lines(normalise(extract, Hints.from_json(extract.hints)), extract.key.partition("-")[0], code)


def _three_lines(catalog: Catalog, digest: str, code: str) -> str:
    head: dict[str, Any] = {"source": catalog.source, "file": catalog.file, "sha256": digest, "code": code}
    head["maker"] = catalog.maker
    head["series"] = [name_key(record.facts["series"]) for record in catalog.records if record.table == "series"]
    head["supersedes"] = listed(catalog.hints.get("supersedes", []))
    return f"{json.dumps(head)}\n{json.dumps(prints_of(catalog))}\n{catalog.to_json()}\n"


def catalog_in(content: bytes) -> Catalog:
    return Catalog.from_json(content.split(b"\n", 2)[2].decode())


def unread(source: str, file: str, cause: str) -> Catalog:
    finding = Finding(
        stable_id("f", source, "unread"), source, "file-unreadable", Severity.ERROR, f"{file} was not read: {cause}."
    )
    return Catalog(source, file, cause, findings=[finding])
