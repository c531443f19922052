"""Published tables as data frames."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from catproof.model.errors import CatproofError
from catproof.model.field import FIRST_VERSION
from catproof.model.fields import TABLES
from catproof.model.records import Quality


def load(table: str, data: Path, include_suspect: bool = False) -> pd.DataFrame:
    if table not in TABLES:
        raise CatproofError(f"there is no table {table!r}; the tables are {', '.join(TABLES)}")
    frame = _read(table, data)
    if include_suspect:
        return frame
    if table in ("dimensions", "cells"):
        owners = [
            name
            for name in ("products", "hub_factors", "screws", "stacking_factors")
            if table == "cells" or name == "products"
        ]
        rows = (_read(name, data) for name in owners)
        suspect = pd.concat([owner.iloc[:, 0][owner["quality"] == Quality.SUSPECT] for owner in rows])
        frame = frame[~frame["row_id" if table == "cells" else "product_id"].isin(suspect)]
    elif "quality" in frame:
        frame = frame[frame["quality"] != Quality.SUSPECT]
    return frame.reset_index(drop=True)


def _path(table: str, folder: Path) -> Path | None:
    return next(
        (file for file in (folder / "clean" / f"{table}.parquet", folder / f"{table}.parquet") if file.is_file()), None
    )


def has_table(table: str, folder: Path) -> bool:
    return _path(table, folder) is not None


def cells_of(row_ids: Sequence[str], folder: Path) -> dict[str, dict[str, dict[str, Any]]]:
    """Per row and column."""
    found: dict[str, dict[str, dict[str, Any]]] = {row_id: {} for row_id in row_ids}
    for cell in plain_rows(_read("cells", folder, [("row_id", "in", list(row_ids))])) if row_ids else ():
        found[cell["row_id"]][cell["column"]] = cell
    return found


def _read(table: str, folder: Path, filters: Any = None) -> pd.DataFrame:
    path = _path(table, folder)
    if path is None and TABLES[table].since != FIRST_VERSION:
        raise CatproofError(
            f"{folder}: no table {table} here. Releases have it from schema version {TABLES[table].since}"
        )
    if path is None:
        raise CatproofError(f"{folder}: no published tables here. Build first, or name the build's folder")
    try:
        frame = pd.read_parquet(path, filters=filters)
    except (OSError, ValueError) as error:
        raise CatproofError(f"{path}: not readable as Parquet ({error})") from None
    nullable = {"integer": "Int64", "boolean": "boolean"}
    return frame.astype(
        {f.name: nullable[f.type] for f in TABLES[table].fields if f.type in nullable and f.name in frame}
    )


def records(table: str, data: Path, include_suspect: bool = False) -> list[dict[str, Any]]:
    return plain_rows(load(table, data, include_suspect))


def plain_rows(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """With None for what is missing."""
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    return [{str(key): value for key, value in row.items()} for row in rows]


def frame_of(products: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(products) if products else pd.DataFrame(columns=[f.name for f in TABLES["products"].fields])
