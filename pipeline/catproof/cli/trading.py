"""`match` and `export`."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from catproof.consume.tables import records
from catproof.model.errors import CatproofError
from catproof.trade import lists
from catproof.trade.export import sheets_of
from catproof.trade.matching import match_all
from catproof.trade.workbook import Sheet, write_workbook


def match(arguments: Namespace) -> int:
    given = lists.read_list(arguments.file, arguments.column)
    found = match_all(given.queries, records("articles", arguments.data, include_suspect=True))
    rows = lists.with_articles(given, found)
    if arguments.out:
        _write_list(arguments.out, rows)
    if arguments.json:
        print(json.dumps(found, indent=2))
    elif not arguments.out:
        print(lists.as_csv(rows), end="")
    certain, open_ = (sum(bool(entry[key]) for entry in found) for key in ("article_id", "candidates"))
    print(f"Of {len(found)} texts, {certain} have their article and {open_} have candidates.", file=sys.stderr)
    return 0


def _write_list(path: Path, rows: list[list[Any]]) -> None:
    if path.suffix.lower() != ".csv":
        write_workbook(path, {"Matches": Sheet(rows)})
    elif path.exists():
        raise CatproofError(f"{path} exists. Name another file, or delete it first")
    else:
        path.write_text(lists.as_csv(rows), "utf-8-sig")


def export(arguments: Namespace) -> int:
    sheets = sheets_of(arguments.data)
    write_workbook(arguments.xlsx, sheets)
    counts = ", ".join(f"{title} ({len(sheet.rows) - 1} rows)" for title, sheet in sheets.items())
    print(f"{arguments.xlsx}: {counts}. Suspect values are red.")
    return 0
