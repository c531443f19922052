"""One release in memory, of whatever schema version."""

import csv
from collections import defaultdict
from pathlib import Path
from typing import Any

from catproof.consume.tables import has_table, records
from catproof.model.errors import CatproofError
from catproof.model.fields import TABLES

Row = dict[str, Any]
FINDINGS = "reports/discrepancies.csv"


class Release:
    def __init__(self, folder: Path) -> None:
        names = (name for name in TABLES if name == "products" or has_table(name, folder))
        self.tables = {name: records(name, folder, include_suspect=True) for name in names}
        self.articles = {row["article_id"]: row for row in self.tables.get("articles", ())}
        self.dimensions: dict[str, dict[str, float | None]] = defaultdict(dict)  # per product and symbol
        for row in self.tables.get("dimensions", ()):
            self.dimensions[row["product_id"]][row["symbol"]] = row["value_mm"]
        self.cells: dict[str, dict[str, Row]] = defaultdict(dict)  # per row and column
        for cell in self.tables.get("cells", ()):
            self.cells[cell["row_id"]][cell["column"]] = cell
        self.findings = _open_findings(folder)

    @property
    def sources(self) -> set[str]:
        return {row["source"] for rows in self.tables.values() for row in rows if "source" in row}


def id_of(row: Row) -> str:
    """The first column of every table is its key."""
    return str(next(iter(row.values())))


def _open_findings(folder: Path) -> list[Row] | None:
    """None if the release comes without its report."""
    project = folder.resolve().parent if folder.resolve().name == "clean" else folder
    if not (project / FINDINGS).is_file():
        return None
    try:
        with (project / FINDINGS).open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["status"] == "open" and row["severity"] != "info"]
        return [row | {"series": row["series"] or None, "line": int(row["line"] or 0) or None} for row in rows]
    except (KeyError, ValueError, csv.Error) as error:
        raise CatproofError(f"{project / FINDINGS}: not readable as a list of findings ({error})") from None
