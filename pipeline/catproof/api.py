"""The functions of the public API that read or write a build."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from catproof.model.result import BuildResult

if TYPE_CHECKING:
    import pandas as pd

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


def select(
    shaft_mm: float | str, torque_nm: float | str | None = None, data: _Path = ".", **limits: Any
) -> "pd.DataFrame":
    """The products that carry a load, as `catproof select --json` gives them. Its notes are in `attrs["notes"]`.

    Each further flag is a keyword with its unit at the end, such as `hub_length_mm=120` or `material="S355"`.
    """
    from catproof.consume import selection, tables
    from catproof.consume.duty import Duty

    found = selection.select(Duty(**{"shaft_mm": shaft_mm, "torque_nm": torque_nm, **limits}), Path(data))
    frame = tables.frame_of(found.products)
    frame.attrs["notes"] = found.notes
    return frame


def match(texts: Iterable[str] | _Path, data: _Path = ".", *, column: str | None = None) -> "pd.DataFrame":
    """The article that each text means, or its candidates, as `catproof match --json` gives them.

    With `column`, the first argument is the path of a CSV or XLSX file.
    """
    import pandas as pd

    from catproof.consume import tables
    from catproof.trade import lists, matching

    if isinstance(texts, str | os.PathLike):
        texts = lists.read_list(Path(texts), column).queries if column else [str(texts)]
    queries = ["" if pd.isna(text) else str(text) for text in texts]
    found = matching.match_all(queries, tables.records("articles", Path(data), include_suspect=True))
    return pd.DataFrame(found, columns=None if found else ["query", "article_id", "candidates"], dtype=object)


def equivalents(product: str, data: _Path = ".", *, include_suspect: bool = False) -> "pd.DataFrame":
    """The other products of the same kind and size. `product` is an id, or a series and size: "TLK 200 50 x 80"."""
    from catproof.consume import equivalents, tables

    return tables.frame_of(equivalents.equivalents(product, Path(data), include_suspect)[1])
