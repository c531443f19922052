"""The pictures of pages that the report shows. Reading a PDF draws its pages anyway, so those are kept for it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from catproof.model.document import Picture, Sheet
from catproof.model.packing import batches, pack, unpack
from catproof.publish.swap import write_file
from catproof.read.formats import format_of
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.version import extraction_version
from catproof.stages.workers import Failure, Workers

MOST_PAGES = 400  # in a report, and kept of one catalog
_PAGES_PER_TASK = 48
_NAME = re.compile(r"([0-9a-f]{24})-[0-9]+\.json")
Place = tuple[str, int]  # a source and a page


class Album(NamedTuple):
    """The kept pictures of one file's content. It only saves time: what it lacks is drawn again."""

    folder: Path
    key: str

    def keep(self, found: Iterable[object]) -> None:
        for item in found:
            if isinstance(item, Sheet) and item.picture and item.page <= MOST_PAGES:
                with suppress(OSError):
                    write_file(self._file(item.page), pack(item.picture))

    def get(self, page: int) -> Picture | None:
        try:
            return Picture(*unpack(self._file(page).read_bytes()))
        except (OSError, ValueError, TypeError):
            return None

    def _file(self, page: int) -> Path:
        return self.folder / f"{self.key}-{page}.json"


def album_of(project: Project, digest: str) -> Album:
    return Album(_folder(project), digest[:16] + extraction_version()[:8])


def _folder(project: Project) -> Path:
    return project.page_cache / "pages"


def keep_only(project: Project, digests: Iterable[str]) -> None:
    keys = {album_of(project, digest).key for digest in digests}
    for path in _folder(project).glob("*.json"):
        if (name := _NAME.fullmatch(path.name)) and name[1] not in keys:
            path.unlink()


def of_pages(
    project: Project, places: Sequence[Place], sources: Sequence[Source], digests: Mapping[str, str], workers: Workers
) -> dict[Place, Picture]:
    """Without those of a file that can no longer be drawn."""
    found = {(name, page): kept for name, page in places if (kept := album_of(project, digests[name]).get(page))}
    lacking = groupby(sorted(set(places) - set(found)), key=itemgetter(0))
    wanted = [(name, pages) for name, own in lacking for pages in batches(map(itemgetter(1), own), _PAGES_PER_TASK)]
    named = {source.name: source for source in sources}
    tasks = ((named[name].content(as_bytes=not workers.shares_disk), pages) for name, pages in wanted)
    for (name, pages), drawn in zip(wanted, workers.map(draw, tasks, "Drawing", len(wanted), risky=True), strict=True):
        if not isinstance(drawn, Failure):
            found |= {(name, page): picture for page, picture in zip(pages, drawn, strict=True)}
    return found


def draw(content: Path | bytes, pages: Sequence[int]) -> list[Picture]:
    from catproof.read.scan import images

    return images.pictures(content, pages, is_pdf=format_of(content) == "pdf")
