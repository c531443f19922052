"""Figures in a row that fit no column."""

import re
from collections.abc import Sequence

from catproof.model.findings import Mark, Severity
from catproof.model.grid import Row, Token
from catproof.model.notices import Notice
from catproof.model.records import Record
from catproof.tables.tokens import has_digit

_DEBRIS = re.compile("[A-Za-z]{0,2}[0-9]")  # such as "3" or "L1"


def stray_notices(row: Row, table: str, records: Sequence[Record] = ()) -> list[Notice]:
    """One notice for all strays of a row, or none. If they may be lost values, the row's records become suspect."""
    strays = [token for token in row.strays if has_digit(token.text)]
    if not strays:
        return []
    is_loss = not _is_debris(strays, row, records)
    texts = " ".join(token.text for token in strays)
    first = records[0] if records else None
    notice = Notice(
        "stray-value",
        Severity.WARNING if is_loss else Severity.INFO,
        first.id if first else texts,
        (row.at, row.at),
        f"“{texts}” fits no column and is not published" + ("." if is_loss else "; the row is whole without it."),
        series=first.facts["series"] if first else None,
        table=table,
        row_id=first.id if first else None,
        printed=texts,
        rows=[record.id for record in records] if is_loss else [],
        marks=[Mark(token.at, token.start, len(token.text), token.box) for token in strays],
    )
    return [notice]


def _is_debris(strays: list[Token], row: Row, records: Sequence[Record]) -> bool:
    """A lone digit or symbol before or after a complete row comes from a drawing beside the table."""
    places = [(token.at, token.start) for token in row.cells if token]
    if not places or any(min(places) < (token.at, token.start) < max(places) for token in strays):
        return False
    is_complete = not any(cell.damage for record in records for cell in record.cells.values())
    return is_complete and all(_DEBRIS.fullmatch(token.text) for token in strays)
