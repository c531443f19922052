"""Digests of a catalog's rows. They do not depend on the batches that the rows come in."""

import hashlib
from collections.abc import Iterable, Sequence

from catproof.model.fields import TABLES
from catproof.model.packing import json_line
from catproof.publish.rows import Rows

_ABOUT_THE_READING = ("cells", "columns")
_PLACES = ("source", "page", "line", "named_by")


class RowsDigest:
    """Of all that is published. By it the review tells whether the release is behind."""

    def __init__(self) -> None:
        self._of_tables = {name: hashlib.sha256() for name in TABLES}

    def add(self, table: str, rows: Sequence[object]) -> None:
        if rows:
            self._of_tables[table].update(json_line(rows)[1:-2] + b",")

    def hexdigest(self) -> str:
        return hashlib.sha256(b"".join(digest.digest() for digest in self._of_tables.values())).hexdigest()


def fingerprint(batches: Iterable[Rows]) -> str:
    """What a sign-off holds. Ids and places do not count, so it outlasts a renamed file and an inserted line."""
    digest = RowsDigest()
    for batch in batches:
        for table in batch.keys() - _ABOUT_THE_READING:
            names = [field.name for field in TABLES[table].fields]
            digest.add(table, [_what_counts(names, row) for row in batch[table]])
    return "s" + digest.hexdigest()[:16]


def _what_counts(names: list[str], row: Iterable[object]) -> dict[str, object]:
    values = ((name, value) for name, value in zip(names, row, strict=True) if value is not None)
    return {name: value for name, value in values if name not in _PLACES and not name.endswith("_id")}
