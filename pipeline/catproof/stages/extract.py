"""Catalogs to `interim/`. A file is read again only for other content, other code, or a hint on how to read it."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from catproof.headers.other_pages import titles_of_other_parts
from catproof.hints.hint_file import Hints, parse_hints
from catproof.model import progress
from catproof.model.document import Line, Remark, Scan, Sheet, Sieve, Topic
from catproof.model.errors import CatproofError, UnreadableError
from catproof.model.extract_file import extract_to_lines
from catproof.model.grid import Extract
from catproof.model.lines import Lines, TextLine
from catproof.model.packing import compressed, expanded
from catproof.publish.ownership import is_ours
from catproof.publish.swap import write_file
from catproof.read import formats
from catproof.read.ledger import has_something_to_tell
from catproof.read.omissions import Omissions
from catproof.read.scan.text_layer import Recognised, reconciled, unchecked
from catproof.stages import interim, pictures, sealed
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.version import extraction_version, ocr_version
from catproof.stages.workers import Failure, Workers, guarded
from catproof.tables.grids import find_grids
from catproof.tables.regions import lines_of, lines_of_all
from catproof.tables.repairs.run_together_rows import with_rows_parted
from catproof.tables.repairs.tables_sharing_lines import one_after_the_other

PAGES_PER_TASK = 48
_FAILED = "failed-"  # before a key, so that the next run tries again: the cause may have been the machine
_DIGITS_OF_HINTS = 12  # at the end of a key
Found = Line | Scan | Remark


class Job(NamedTuple):
    source: Source
    head: Extract  # without lines and grids as yet
    hints: Hints
    digest: str  # of its content
    state: tuple[int, ...]  # of its file, before anything was read from it


class Unfinished(NamedTuple):
    """A file that needs more tasks: a PDF with many pages, or pages for OCR."""

    pages: int
    found: list[Found]


def run(project: Project, sources: Sequence[Source], workers: Workers) -> None:
    jobs, digests = [], []
    for source in sources:
        job = guarded(_job, source)
        if isinstance(job, Failure):
            _store(project, Extract("", source.name, source.file), job)
            continue
        digests.append(job.digest)
        if not _reuse(project.extract(source.name), job.head):
            jobs.append(job)
    pictures.keep_only(project, digests)
    tasks = (
        (job.head, job.source.content(as_bytes=not workers.shares_disk), job.hints, _album(project, job, workers))
        for job in jobs
    )
    for job, result in zip(jobs, workers.map(read_whole, tasks, "Reading", len(jobs), risky=True), strict=True):
        whole = _finish(project, job, result, workers) if isinstance(result, Unfinished) else result
        _require_untouched(job)
        _store(project, job.head, whole)
    current = {project.extract(source.name) for source in sources}
    for path in (project / "interim").glob("*.json"):
        if path not in current and is_ours(path, "interim"):
            path.unlink()


def _reuse(path: Path, head: Extract) -> bool:
    """Whether the file was read in the same way before. If only with other hints, it gets the new ones."""
    key = interim.key_of(path) or ""
    if key[:-_DIGITS_OF_HINTS] != head.key[:-_DIGITS_OF_HINTS]:
        return False
    if key != head.key:
        interim.give_other_hints(path, head.key, head.hints)
    return True


def is_current(project: Project, source: Source) -> bool:
    """Whether `interim/` speaks of the file and its hints as they are now, be it only to say that they failed."""
    job = guarded(_job, source)
    keys = [""] if isinstance(job, Failure) else [job.head.key, _FAILED + job.head.key]
    return interim.key_of(project.extract(source.name)) in keys


def _require_untouched(job: Job) -> None:
    """Else what was read from one content would be cached as that of another."""
    if guarded(_state, job.source) != job.state:
        raise CatproofError(f"{job.head.file}: changed while it was read. clean/ is as it was. Build again")


def _state(source: Source) -> tuple[int, ...]:
    status = source.path.stat()
    return status.st_mtime_ns, status.st_size, status.st_ino


def _job(source: Source) -> Job:
    state, content = _state(source), source.digest()
    hints, name = source.hints()
    parsed = parse_hints(hints, name)
    key = f"{content}-{_digest(_way_of_reading(source, parsed))[:16]}{_digest(parsed.to_json())[:_DIGITS_OF_HINTS]}"
    return Job(source, Extract(key, source.name, source.file, parsed.to_json()), parsed, content, state)


def _way_of_reading(source: Source, hints: Hints) -> str:
    """All besides its content that an extract's lines and grids depend on."""
    is_unsieved = sieve_for(hints) is None and formats.format_of(source.content()) in ("pdf", "text")
    means = extraction_version(), formats.can_ocr()
    return str((source.file, *means, hints.encoding, hints.include_hidden, is_unsieved))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _album(project: Project, job: Job, workers: Workers) -> pictures.Album | None:
    return pictures.album_of(project, job.digest) if workers.shares_disk else None


def _store(project: Project, head: Extract, result: list[bytes] | Failure) -> None:
    if isinstance(result, Failure):
        failed = Extract(head.key and _FAILED + head.key, head.source, head.file, error=result.cause)
        sealed.store(project.extract(head.source), extract_to_lines(failed))
    else:
        sealed.store(project.extract(head.source), expanded(result))


def read_whole(
    head: Extract, content: Path | bytes, hints: Hints, album: pictures.Album | None
) -> list[bytes] | Unfinished:
    progress.begin(head.file)
    if formats.format_of(content) == "pdf":
        from catproof.read.pdf.document import page_count

        if (pages := page_count(content)) > PAGES_PER_TASK:
            return Unfinished(pages, [])
    found = in_lines(
        formats.read_file(head.file, content, hints.encoding, hints.include_hidden, sieve_for(hints)), album
    )
    return Unfinished(0, found) if any(isinstance(item, Scan) for item in found) else _file_of(head, found)


def sieve_for(hints: Hints) -> Sieve | None:
    """A hint may point to a table on any page."""
    return None if hints.tables else titles_of_other_parts


def in_lines(found: Sequence[Found | Sheet], album: pictures.Album | None = None) -> list[Found]:
    if album:
        album.keep(found)
    return [line for item in found for line in (lines_of(item) if isinstance(item, Sheet) else [item])]


def read_pages(content: Path | bytes, pages: range, hints: Hints, album: pictures.Album | None) -> list[Found]:
    from catproof.read.pdf.document import read_pdf

    omissions = Omissions(hints.include_hidden)
    return in_lines([*read_pdf(content, pages, omissions, sieve_for(hints)), *omissions.remarks], album)


def read_scan(content: Path | bytes, page: int) -> Recognised:
    from catproof.read.scan.ocr import recognise

    return recognise(content, page, formats.format_of(content) == "pdf")


def extract_of(head: Extract, found: Sequence[Found]) -> Extract:
    """The head of an extract, with the lines and remarks that were found in its file and the grids in those lines."""
    lines = [item for item in found if isinstance(item, Line)]
    remarks = [item for item in found if isinstance(item, Remark)]
    if not lines and any(remark.topic == Topic.UNREAD for remark in remarks):
        raise UnreadableError(f"a scan, or a PDF without usable text. To read it, {formats.OCR_HELP}")
    lines = one_after_the_other(with_rows_parted(lines))
    grids = find_grids(lines)
    if not grids and not has_something_to_tell(remarks):
        raise UnreadableError("no table was found in it" if lines else "the file is empty: no text was found in it")
    texts = Lines(
        TextLine(line.number or at, line.page, line.text, line.emphasis, line.exact, _indent(line))
        for at, line in enumerate(lines, 1)
    )
    return replace(head, remarks=remarks, grids=grids, lines=texts)


def _indent(line: Line) -> float:
    return round(line.pieces[0].left) if line.layout == "boxes" and line.pieces else 0


def _file_of(head: Extract, found: Sequence[Found]) -> list[bytes]:
    """The compressed parts of its file in `interim/`."""
    return compressed(extract_to_lines(extract_of(head, found)))


def _finish(project: Project, job: Job, unfinished: Unfinished, workers: Workers) -> list[bytes] | Failure:
    _require_untouched(job)
    content, found = job.source.content(as_bytes=not workers.shares_disk), unfinished.found
    progress.begin(job.head.file)
    starts = range(1, unfinished.pages + 1, PAGES_PER_TASK)
    stretches = (range(start, min(start + PAGES_PER_TASK, unfinished.pages + 1)) for start in starts)
    chunks = ((content, pages, job.hints, _album(project, job, workers)) for pages in stretches)
    results = workers.map(read_pages, chunks, job.head.file, len(starts), risky=True)
    for chunk in progress.counted(results, len(starts), "reading pages"):
        if isinstance(chunk, Failure):
            return chunk
        found += chunk
    scans = [item for item in found if isinstance(item, Scan)]
    if failure := next(_recognise(project, job, content, scans, workers), None):
        return failure
    omissions = Omissions(job.hints.include_hidden)
    found[:] = [
        line for item in found for line in (_lines_of(project, item, omissions) if isinstance(item, Scan) else [item])
    ]
    found += omissions.remarks
    return guarded(_file_of, job.head, found)


def _lines_of(project: Project, scan: Scan, omissions: Omissions) -> list[Line]:
    if not formats.can_ocr():
        return lines_of_all(unchecked(scan, omissions))
    return lines_of_all(reconciled(scan, Recognised.from_json(_ocr_file(project, scan).read_bytes()), omissions))


def _ocr_file(project: Project, scan: Scan) -> Path:
    return project.page_cache / f"ocr/{scan.digest}-{ocr_version()[:8]}.json"


def _is_recognised(project: Project, scan: Scan) -> bool:
    """A file that was cut or edited counts as none."""
    try:
        Recognised.from_json(_ocr_file(project, scan).read_bytes())
    except (FileNotFoundError, ValueError, TypeError, LookupError):
        return False
    return True


def _recognise(
    project: Project, job: Job, content: Path | bytes, scans: list[Scan], workers: Workers
) -> Iterator[Failure]:
    """OCR the pages that the cache lacks. It is keyed by pixels, so it outlasts a changed or renamed file."""
    new = list({s.digest: s for s in scans if not _is_recognised(project, s)}.values()) if formats.can_ocr() else []
    results = workers.map(read_scan, ((content, scan.page) for scan in new), "OCR", len(new), risky=True)
    for scan, seen in zip(new, progress.counted(results, len(new), "OCR"), strict=True):
        if isinstance(seen, Failure):
            yield Failure(f"page {scan.page}: {seen.cause}")
        else:
            _require_untouched(job)
            write_file(_ocr_file(project, scan), json.dumps(seen))
