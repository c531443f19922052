"""Keep a release from being older than its catalogs, its settings or the code.

DVC cannot see an upgrade or a linked folder, and hashes a dependency only after its stage has run. So `extract` always
runs, and leaves stamps on which the other stages depend.
"""

import hashlib
import json
import secrets
from collections.abc import Iterable, Sequence
from pathlib import Path

from catproof.model.errors import CatproofError
from catproof.publish.swap import write_file
from catproof.stages import extract
from catproof.stages.inputs import digest_of
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.version import code_version


def write_stamps(project: Project, settings: Iterable[Path]) -> None:
    rulings = hashlib.sha256(json.dumps([*map(digest_of, settings)]).encode()).hexdigest()
    code = secrets.token_hex(32) if project.has_failed_tasks else code_version()  # DVC then runs every stage again
    write_file(project.code_stamp, f"catproof {code}\n")
    write_file(project.rulings_stamp, f"catproof {rulings}\n")


def require_same_catalogs(project: Project, before: Sequence[Source], now: Sequence[Source]) -> None:
    changed = set(before) ^ set(now) or [source for source in now if not extract.is_current(project, source)]
    _refuse({source.file for source in changed})


def require_same_settings(project: Project, digests: dict[str, str]) -> None:
    _refuse({name for name, digest in digests.items() if digest_of(project.root.resolve() / name) != digest})


def _refuse(names: set[str]) -> None:
    if names:
        raise CatproofError(f"{', '.join(sorted(names))}: changed during the build. clean/ is as it was. Build again")


def is_of_this_code(project: Project, stage: str, sources: Sequence[Source]) -> bool:
    """Whether the work that a later stage starts from is there, and was done by the code that runs now."""
    if stage == "normalise":
        return all(extract.is_current(project, source) for source in sources)
    paths = [project.records(s.name) for s in sources] if stage == "validate" else [project / "work/review.json"]
    return all(code_version().encode() in _opening(path) for path in paths)


def _opening(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.readline(4096)
