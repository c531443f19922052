"""Refuse a build that would delete or overwrite a file which catproof did not write."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from catproof.model.errors import CatproofError
from catproof.publish import ownership, swap
from catproof.stages.project import Project
from catproof.stages.sources import Source

_FOLDERS = ("interim", "work", "work/records", "work/release", "reports", "clean")
_FILES = (
    "work/review.json", "reports/index.html", "reports/discrepancies.csv", "reports/metrics.json", "reports/audit.json",
)  # fmt: skip
_MOST_NAMED = 5


def require_room(project: Project, sources: Sequence[Source]) -> None:
    """Every stage looks at the places of all, since DVC clears an output that does not persist before its stage."""
    if foreign := [str(path) for path in _foreign(project, sources)]:
        more = f" and {len(foreign) - _MOST_NAMED} more" if len(foreign) > _MOST_NAMED else ""
        raise CatproofError(
            f"{', '.join(foreign[:_MOST_NAMED])}{more}: not written by catproof, and a build would replace or delete "
            "it. Move it away, or give another --out. Nothing was changed"
        )


def _foreign(project: Project, sources: Sequence[Source]) -> Iterator[Path]:
    leftovers = [swap.beside(project / "clean", role) for role in ("old", "new")]
    folders = [*(project / name for name in _FOLDERS), *leftovers]
    yield from (path for path in folders if os.path.lexists(path) and not path.is_dir())
    yield from (path for path, kind in _single_files(project, sources) if ownership.is_foreign(path, kind))
    yield from (path for path in ownership.foreign_in_release(project / "work/release") if not _is_empty(path))
    yield from ownership.foreign_in_release(project / "clean")
    names = {ownership.PACKAGE, *ownership.TABLE_FILES}
    yield from (path for folder in leftovers for path in ownership.members(folder) if path.name not in names)


def _single_files(project: Project, sources: Sequence[Source]) -> list[tuple[Path, str]]:
    """Each with its kind, where its name does not tell that."""
    files = [(project / name, "") for name in _FILES]
    files += [(path, "stamp") for path in (project.code_stamp, project.rulings_stamp)]
    files += [(project.extract(source.name), "interim") for source in sources]
    return files + [(path, "records") for path in ownership.members(project / "work/records")]


def _is_empty(path: Path) -> bool:
    return path.is_file() and not path.stat().st_size
