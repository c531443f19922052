"""`interim/` to `work/records/`.

Each file there has a line on what the catalog is, one on what other catalogs are compared with, and then the records.
"""

from itertools import chain, islice

import msgspec

from catproof.headers.series_names import name_key
from catproof.hints.hint_file import Hints, listed
from catproof.model import progress
from catproof.model.catalog_file import catalog_from_lines, catalog_to_lines
from catproof.model.findings import Finding, Severity
from catproof.model.grid import Extract
from catproof.model.ids import stable_id
from catproof.model.packing import compressed, expanded, json_line
from catproof.model.records import Catalog
from catproof.normalise import normalise
from catproof.publish.swap import emptied, write_file
from catproof.stages.interim import extract_in
from catproof.stages.project import Project, Stored, handed, opened
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers
from catproof.validate.peers import Prints, prints_of


class Summary(msgspec.Struct):
    """What a catalog is, as far as the other catalogs of its build have to know."""

    source: str
    file: str
    sha256: str  # empty if the file could not be read
    code: str  # the version that made its records
    maker: str | None
    series: list[str]  # by their keys
    supersedes: list[str]


def run(project: Project, sources: list[Source], workers: Workers) -> None:
    emptied(project / "work/records")
    tasks = ((handed(project.extract(source.name), workers.shares_disk), code_version()) for source in sources)
    for source, result in zip(sources, workers.map(normalise_text, tasks, "Normalising", len(sources)), strict=True):
        if isinstance(result, Failure):
            result = _file_of(unread(source.name, source.file, result.cause), "", code_version())
        write_file(project.records(source.name), expanded(result))


def normalise_text(stored: Stored, code: str = "") -> list[bytes]:
    """The compressed parts of its file in `work/records/`."""
    catalog, digest = _normalised(extract_in(stored))
    return _file_of(catalog, digest, code)


def _normalised(extract: Extract) -> tuple[Catalog, str]:
    """The catalog, and the digest of the file that it was read from."""
    if extract.error:
        return unread(extract.source, extract.file, extract.error), ""
    progress.begin(extract.file)
    return normalise(extract, Hints.from_json(extract.hints)), extract.key.partition("-")[0]


def _file_of(catalog: Catalog, digest: str, code: str) -> list[bytes]:
    series = [name_key(record.facts["series"]) for record in catalog.records if record.table == "series"]
    older = listed(catalog.hints.get("supersedes", []))
    summary = Summary(catalog.source, catalog.file, digest, code, catalog.maker, series, older)
    return compressed(chain([json_line(summary), json_line(prints_of(catalog))], catalog_to_lines(catalog)))


def summary_in(stored: Stored) -> Summary:
    with opened(stored) as file:
        return msgspec.json.decode(file.readline(), type=Summary)


def prints_in(stored: Stored) -> Prints:
    with opened(stored) as file:
        file.readline()
        return msgspec.json.decode(file.readline(), type=Prints)


def catalog_in(stored: Stored) -> Catalog:
    with opened(stored) as file:
        return catalog_from_lines(islice(file, 2, None))


def unread(source: str, file: str, cause: str) -> Catalog:
    finding = Finding(
        stable_id("f", source, "unread"), source, "file-unreadable", Severity.ERROR, f"{file} was not read: {cause}."
    )
    return Catalog(source, file, cause, findings=[finding])
