"""`interim/` to `work/records/`."""

import json
from itertools import chain, islice
from typing import Any

from catproof.headers.series_names import name_key
from catproof.hints.hint_file import Hints, listed
from catproof.model import progress
from catproof.model.findings import Finding, Severity
from catproof.model.grid import Extract
from catproof.model.ids import stable_id
from catproof.model.packing import compressed, expanded, pack
from catproof.model.records import Catalog
from catproof.normalise import normalise
from catproof.publish.swap import emptied, write_file
from catproof.stages.project import Project, Stored, content_of, handed, opened
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers
from catproof.validate.peers import prints_of


def run(project: Project, sources: list[Source], workers: Workers) -> None:
    """Each file has a line on what the catalog is, one on what other catalogs are compared with, then the records."""
    emptied(project / "work/records")
    tasks = ((handed(project.extract(source.name), workers.shares_disk), code_version()) for source in sources)
    for source, result in zip(sources, workers.map(normalise_text, tasks, "Normalising", len(sources)), strict=True):
        if isinstance(result, Failure):
            result = _as_lines(unread(source.name, source.file, result.cause), "", code_version())
        write_file(project.records(source.name), expanded(result))


def normalise_text(stored: Stored, code: str = "") -> list[bytes]:
    """The lines of its file, each compressed."""
    return _as_lines(*_normalised(Extract.from_json(content_of(stored))), code)


def _normalised(extract: Extract) -> tuple[Catalog, str]:
    if extract.error:
        return unread(extract.source, extract.file, extract.error), ""
    progress.begin(extract.file)
    return normalise(extract, Hints.from_json(extract.hints)), extract.key.partition("-")[0]


def _as_lines(catalog: Catalog, digest: str, code: str) -> list[bytes]:
    head: dict[str, Any] = {"source": catalog.source, "file": catalog.file, "sha256": digest, "code": code}
    head["maker"] = catalog.maker
    head["series"] = [name_key(record.facts["series"]) for record in catalog.records if record.table == "series"]
    head["supersedes"] = listed(catalog.hints.get("supersedes", []))
    return compressed(
        chain([f"{json.dumps(head)}\n{pack(prints_of(catalog))}\n"], catalog.to_json()), is_large=catalog.is_large
    )


def catalog_in(stored: Stored) -> Catalog:
    with opened(stored) as file:
        return Catalog.from_json(islice(file, 2, None))


def unread(source: str, file: str, cause: str) -> Catalog:
    finding = Finding(
        stable_id("f", source, "unread"), source, "file-unreadable", Severity.ERROR, f"{file} was not read: {cause}."
    )
    return Catalog(source, file, cause, findings=[finding])
