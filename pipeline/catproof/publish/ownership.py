"""Tell the files of a build from a user's own. It goes by their content, which also knows those of older releases."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path

from catproof.model.fields import TABLES

PACKAGE = "datapackage.json"
TABLE_FILES = [f"{name}.{suffix}" for name in TABLES for suffix in ("csv", "parquet")]
SYSTEM_FILES = ("thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r")
_OPENINGS = {
    "interim": rb'\{"key":"((failed-)?[0-9a-f]{64}-[0-9a-f]+)?(\.[0-9a-f]{8})?","source":',
    "records": rb'\{"source": ?".*?", ?"file": ?".*?", ?"sha256":',
    "stamp": rb"catproof [0-9a-f]{64}\s*$",
    "review.json": rb'\{("code":"[0-9a-f]+",)?"params":\{"slack":',
    "index.html": rb'(?s)<!doctype html>.*(<title>catproof: |<meta name="generator" content="catproof">)',
    "discrepancies.csv": rb"finding_id,source,page,line,[a-z_,]+,candidates,related\r?\n",
    "metrics.json": rb'\{\s*"sources": \{\s*"read": \d+,\s*"unread": ',
    "audit.json": rb'\{\s*"success": \w+,\s*"results": \[(\]|\s*\{\s*"suite": )',
    PACKAGE: rb'\{\s*"profile": "data-package",\s*"name": "catproof"',
}


def is_ours(path: Path, kind: str = "") -> bool:
    """`kind` names the opening of a file that has no fixed name. An empty file is what a crash leaves of one."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        opening = file.read(4096)
    return not opening or re.match(_OPENINGS[kind or path.name], opening) is not None


def is_foreign(path: Path, kind: str = "") -> bool:
    return os.path.lexists(path) and not is_ours(path, kind)


def is_guest(path: Path) -> bool:
    """What file managers, editors and git leave in a folder. It hinders nothing, and is kept."""
    return path.is_file() and (path.name.startswith((".", "~$")) or path.name.lower() in SYSTEM_FILES)


def members(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not is_guest(path)) if folder.is_dir() else []


def foreign_in_release(folder: Path) -> Iterator[Path]:
    """A release is its data package and the files that this lists, whatever has become of them."""
    listed = []
    if is_ours(folder / PACKAGE):
        try:
            listed = [PACKAGE, *(entry["path"] for entry in json.loads((folder / PACKAGE).read_bytes())["resources"])]
        except (ValueError, KeyError, TypeError):
            listed = [PACKAGE, *TABLE_FILES]
    return (path for path in members(folder) if path.name not in listed or path.is_dir())
