"""`interim/` to `work/records/`. A catalog is done again only if its extract or the code has changed.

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
from catproof.publish.ownership import members
from catproof.stages import sealed
from catproof.stages.interim import extract_in, key_of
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
    key: str = ""  # of its extract; empty if that could not be read or normalised, so that it is tried again


def run(project: Project, sources: list[Source], workers: Workers) -> None:
    for path in set(members(project / "work/records")) - {project.records(source.name) for source in sources}:
        path.unlink()
    due = [source for source in sources if not is_current(project, source)]
    tasks = ((handed(project.extract(source.name), workers.shares_disk), code_version()) for source in due)
    project.note_outcome("normalise", has_failed=False)
    for source, result in zip(due, workers.map(normalise_text, tasks, "Normalising", len(due)), strict=True):
        if isinstance(result, Failure):
            project.note_outcome("normalise", has_failed=True)
            result = _file_of(unread(source.name, source.file, result.cause), "", code_version())
        sealed.store(project.records(source.name), expanded(result))


def is_current(project: Project, source: Source) -> bool:
    summary = sealed.head_of(project.records(source.name), Summary)
    if summary is None or not summary.key:
        return False
    return (summary.code, summary.key) == (code_version(), key_of(project.extract(source.name)))


def normalise_text(stored: Stored, code: str = "") -> list[bytes]:
    """The compressed parts of its file in `work/records/`."""
    catalog, key = _normalised(extract_in(stored))
    return _file_of(catalog, key, code)


def _normalised(extract: Extract) -> tuple[Catalog, str]:
    """The catalog, and the key of its extract."""
    if extract.error:
        return unread(extract.source, extract.file, extract.error), ""
    progress.begin(extract.file)
    return normalise(extract, Hints.from_json(extract.hints)), extract.key


def _file_of(catalog: Catalog, key: str, code: str) -> list[bytes]:
    series = [name_key(record.facts["series"]) for record in catalog.records if record.table == "series"]
    older = listed(catalog.hints.get("supersedes", []))
    summary = Summary(catalog.source, catalog.file, key.partition("-")[0], code, catalog.maker, series, older, key)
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
        return catalog_from_lines(sealed.without_checksum(islice(file, 2, None)))


def unread(source: str, file: str, cause: str) -> Catalog:
    finding = Finding(
        stable_id("f", source, "unread"), source, "file-unreadable", Severity.ERROR, f"{file} was not read: {cause}."
    )
    return Catalog(source, file, cause, findings=[finding])
