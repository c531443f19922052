"""The release of a git revision, from the cache or the remote of a DVC project."""

import logging
import os
from contextlib import suppress
from pathlib import Path

from catproof.compare.release import FINDINGS
from catproof.model.errors import CatproofError


def folder_of(name: str, project: Path, scratch: Path) -> Path:
    """A folder is taken as it is. A revision's tables and findings are copied into `scratch`."""
    if Path(name).is_dir():
        return Path(name)
    os.environ["DVC_NO_ANALYTICS"] = "1"
    from dvc.api import DVCFileSystem

    logging.getLogger("dvc").setLevel(logging.CRITICAL)
    try:
        files = DVCFileSystem(str(project.resolve()), rev=name)
        has_release = b"path: clean\n" in files.read_bytes("/dvc.lock")
    except Exception as error:  # those of DVC, of git and of the file system have no common base
        cause = "it has no dvc.lock" if isinstance(error, FileNotFoundError) else error
        raise CatproofError(f"{name} is no folder, and no revision with a release in {project} ({cause})") from None
    if not has_release:
        raise CatproofError(f"{name} has no release: its dvc.lock does not name clean/")
    (scratch / FINDINGS).parent.mkdir(parents=True)
    try:
        listed = {Path(path).name for path in files.ls("/clean", detail=False) if path.endswith(".parquet")}
        for table in sorted({"products.parquet", *listed}):
            (scratch / table).write_bytes(files.read_bytes(f"/clean/{table}"))
    except Exception:
        raise CatproofError(
            f"the tables of {name} are not in DVC's cache. If the project has a remote, run `dvc fetch --all-commits`. "
            f"Else build them: `git worktree add ../other {name}`, `dvc repro` there, and name that folder instead"
        ) from None
    with suppress(Exception):  # `diff` says so if it has no findings to compare
        (scratch / FINDINGS).write_bytes(files.read_bytes(f"/{FINDINGS}"))
    return scratch
