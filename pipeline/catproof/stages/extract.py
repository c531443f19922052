"""Catalogs to `interim/`. A file is read again only when its content, its hints or the reading code have changed."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from catproof.model.document import Line, Piece, Scan, Sheet
from catproof.model.errors import UnreadableError
from catproof.model.grid import Extract, TextLine
from catproof.publish.swap import write_file
from catproof.read import formats, limits
from catproof.records.hints import parse_hints
from catproof.stages.project import Project, Source
from catproof.stages.version import extraction_version, ocr_version
from catproof.stages.workers import Failure, Workers, guarded
from catproof.tables.grids import find_grids
from catproof.tables.regions import lines_of

PAGES_PER_TASK = 48
_OURS = '{"key":"'


class Job(NamedTuple):
    source: Source
    head: Extract  # without lines and grids as yet
    encoding: str | None


class Unfinished(NamedTuple):
    """A file that needs more tasks: a PDF with many pages, or pages for OCR."""

    pages: int
    found: list[Line | Scan]


def run(project: Project, sources: Sequence[Source], workers: Workers) -> None:
    jobs = []
    for source in sources:
        job = guarded(_job, source)
        if isinstance(job, Failure):
            _store(project, Extract("", source.name, source.path.name), job)
        elif not _is_cached(project.extract(source.name), job.head.key):
            jobs.append(job)
    tasks = ((job.head, _content(job.source, workers), job.encoding) for job in jobs)
    for job, result in zip(jobs, workers.map(read_whole, tasks, "Reading", len(jobs), risky=True), strict=True):
        _store(project, job.head, _finish(project, job, result, workers) if isinstance(result, Unfinished) else result)
    current = {project.extract(source.name) for source in sources}
    for path in (project / "interim").glob("*.json"):
        if path not in current and _is_cached(path, ""):
            path.unlink()


def _job(source: Source) -> Job:
    if not source.path.is_file():
        raise UnreadableError("not a regular file")
    limits.enforce(source.path.stat().st_size, limits.FILE_BYTES, "bytes")
    hints = source.hints.read_bytes() if source.hints else b""
    parsed = parse_hints(hints, source.hints.name if source.hints else "")
    with source.path.open("rb") as file:
        content = hashlib.file_digest(file, "sha256").hexdigest()
    name = source.path.name.encode(errors="replace").decode()
    rest = hashlib.sha256(f"{name} {extraction_version()} {formats.can_ocr()} ".encode() + hints).hexdigest()[:16]
    return Job(source, Extract(f"{content}-{rest}", source.name, name, parsed.to_json()), parsed.encoding)


def _is_cached(path: Path, key: str) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(200).startswith(f"{_OURS}{key}".encode())
    except FileNotFoundError:
        return False


def _content(source: Source, workers: Workers) -> Path | bytes:
    return source.path if workers.shares_disk else source.path.read_bytes()


def _store(project: Project, head: Extract, result: str | Failure) -> None:
    """A failure is stored without its key, so the next run tries again: the cause may have been the machine."""
    text = Extract("", head.source, head.file, error=result.cause).to_json() if isinstance(result, Failure) else result
    write_file(project.extract(head.source), text)


def read_whole(head: Extract, content: Path | bytes, encoding: str | None) -> str | Unfinished:
    if formats.format_of(content) == "pdf":
        from catproof.read.pdf import page_count

        if (pages := page_count(content)) > PAGES_PER_TASK:
            return Unfinished(pages, [])
    found = in_lines(formats.read_file(head.file, content, encoding))
    lines = [line for line in found if isinstance(line, Line)]
    return assemble(head, lines, []) if len(lines) == len(found) else Unfinished(0, found)


def in_lines(found: Iterable[Line | Sheet | Scan]) -> list[Line | Scan]:
    return [line for item in found for line in (lines_of(item) if isinstance(item, Sheet) else [item])]


def read_pages(content: Path | bytes, pages: range) -> list[Line | Scan]:
    from catproof.read.pdf import read_pdf

    return in_lines(read_pdf(content, pages))


def read_scan(content: Path | bytes, page: int) -> list[Piece]:
    from catproof.read.ocr import recognise

    return recognise(content, page, formats.format_of(content) == "pdf")


def assemble(head: Extract, lines: list[Line], unread_pages: list[int]) -> str:
    if unread_pages and not lines:
        raise UnreadableError(f"a scan without text. To read it, {formats.OCR_HELP}")
    grids = find_grids(lines)
    if not grids and not unread_pages:
        raise UnreadableError("no table was found in it" if lines else "the file is empty: no text was found in it")
    texts = [
        TextLine(line.number or at, line.page, line.text, line.emphasis, line.exact) for at, line in enumerate(lines, 1)
    ]
    return Extract(head.key, head.source, head.file, head.hints, "", unread_pages, grids, texts).to_json()


def _finish(project: Project, job: Job, unfinished: Unfinished, workers: Workers) -> str | Failure:
    content, found = _content(job.source, workers), unfinished.found
    starts = range(1, unfinished.pages + 1, PAGES_PER_TASK)
    chunks = ((content, range(start, min(start + PAGES_PER_TASK, unfinished.pages + 1))) for start in starts)
    for chunk in workers.map(read_pages, chunks, job.head.file, len(starts), risky=True):
        if isinstance(chunk, Failure):
            return chunk
        found += chunk
    scans = [item for item in found if isinstance(item, Scan)]
    if failure := next(_recognise(project, content, scans, workers), None):
        return failure
    lines, unread = [], []
    for item in found:
        if isinstance(item, Line):
            lines.append(item)
        elif (cached := _ocr_file(project, item)).exists():
            lines += lines_of(Sheet(item.page, [*map(_piece, json.loads(cached.read_bytes()))], [], exact=False))
        else:
            unread.append(item.page)
    return guarded(assemble, job.head, lines, unread)


def _ocr_file(project: Project, scan: Scan) -> Path:
    return project / f".catproof/ocr/{scan.digest}-{ocr_version()[:8]}.json"


def _recognise(project: Project, content: Path | bytes, scans: list[Scan], workers: Workers) -> Iterator[Failure]:
    """OCR the pages that the cache lacks. It is keyed by pixels, so it outlasts a changed or renamed file."""
    new = list({s.digest: s for s in scans if not _ocr_file(project, s).exists()}.values()) if formats.can_ocr() else []
    results = workers.map(read_scan, ((content, scan.page) for scan in new), "OCR", len(new), risky=True)
    for scan, words in zip(new, results, strict=True):
        if isinstance(words, Failure):
            yield Failure(f"page {scan.page}: {words.cause}")
        else:
            write_file(_ocr_file(project, scan), json.dumps(words))


def _piece(plain: list[Any]) -> Piece:
    return Piece(*plain)._replace(box=tuple(plain[5]))
