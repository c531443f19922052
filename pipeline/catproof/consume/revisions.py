"""The release of a git revision, from the cache or the remote of a DVC project."""

import logging
import os
from pathlib import Path

from catproof.model.errors import CatproofError


def folder_of(name: str, project: Path, scratch: Path) -> Path:
    """A folder is taken as it is. A revision's tables are copied into `scratch`."""
    if Path(name).is_dir():
        return Path(name)
    os.environ["DVC_NO_ANALYTICS"] = "1"
    from dvc.api import DVCFileSystem

    logging.getLogger("dvc").setLevel(logging.CRITICAL)
    scratch.mkdir()
    try:
        files = DVCFileSystem(str(project.resolve()), rev=name)
        for table in ("products.parquet", "dimensions.parquet"):
            (scratch / table).write_bytes(files.read_bytes(f"/clean/{table}"))
    except Exception as error:  # those of DVC, of git and of the file system have no common base
        cause = "its clean/ is not in DVC's cache: run `dvc fetch` for it" if isinstance(error, OSError) else error
        raise CatproofError(f"{name} is no folder, and no revision with a release in {project} ({cause})") from None
    return scratch
