"""Catalogs of locking assemblies and shrink discs as tables checked against physics.

The names in `__all__` are the public API. Every module below this one is internal.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from catproof.model.errors import CatproofError
from catproof.model.result import BuildResult
from catproof.physics.hub import hub_factor, min_hub_diameter
from catproof.physics.joint import required_torque

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["BuildResult", "CatproofError", "build", "hub_factor", "load", "min_hub_diameter", "required_torque"]

_Path = str | os.PathLike[str]


def load(table: str = "products", data: _Path = ".", *, include_suspect: bool = False) -> "pd.DataFrame":
    """One published table. `data` is a build's folder, or its `clean/`.

    Suspect rows are left out unless asked for, and with them their dimensions and cells.
    """
    from catproof.consume import tables

    return tables.load(table, Path(data), include_suspect)


def build(paths: _Path | Iterable[_Path], out: _Path, *, audit: bool = True, jobs: int | None = None) -> BuildResult:
    """Do what `catproof build` does. A file that cannot be read is listed in the result; a failed gate raises."""
    from catproof.stages.build import Options, run_all

    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    return run_all([Path(path) for path in given], Path(out), Options(jobs=jobs), audit=audit)
