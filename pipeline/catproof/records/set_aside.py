"""The one question on each table that is withheld as a whole."""

from collections.abc import Sequence

from catproof.columns.column import where
from catproof.columns.reading import Reading
from catproof.headers.labels import claim_of
from catproof.headers.meanings import ESSENTIAL
from catproof.hints.anchors import Anchors
from catproof.identify.sorting import Cause
from catproof.model.findings import Severity
from catproof.model.notices import Notice
from catproof.records import offers
from catproof.records.column_rows import DescribedTable
from catproof.records.quoting import LONGEST_QUOTE, language_help, quoted_column, quoted_header

_MOST_CAUSES = 2


def questions_on_tables(anchors: Anchors, tables: Sequence[DescribedTable]) -> list[Notice]:
    notices = []
    for table in tables:
        if table.cause in (Cause.UNREAD, Cause.UNCLEAR):
            grid = table.reading.grid
            message = _ask_for_columns(anchors, table) if table.cause == Cause.UNREAD else _ask_if_ours(table.reading)
            notices.append(Notice("table-not-recognised", Severity.WARNING, grid.key, grid.span, message))
    return notices


def _ask_for_columns(anchors: Anchors, table: DescribedTable) -> str:
    reading = table.reading
    quote = quoted_header(reading.header)
    message = _what_is_lacking(reading)
    message += "".join(f" {cause[0].upper()}{cause[1:]}." for cause in _causes(reading))
    message += f" Its header reads “{quote}”." if quote else " No header was found above it."
    if table.choices:
        return message + offers.readings_in_words(table.choices)
    return message + language_help(anchors, reading.grid) if reading.header.is_in_unknown_language else message


def _what_is_lacking(reading: Reading) -> str:
    rows = len(reading.grid.rows)
    if len(reading.grid.slots) == 1:
        return f"a table of {rows} values, one per line, may hold products, and is withheld. Where do its rows begin?"
    lacking = [name for meaning, name in ESSENTIAL.items() if not where(reading.columns, meaning)]
    question = f"Which column is {', and which '.join(lacking)}?" if lacking else "Which column is which?"
    return f"a table of {rows} row{'s' if rows > 1 else ''} may hold products, and is withheld. {question}"


def _causes(reading: Reading) -> list[str]:
    """What is wrong with the table as a whole, and why the columns labelled as d, D or the torque were not taken."""
    refused = [
        f"{quoted_column(column, j + 1)}: {column.why}"
        for j, column in enumerate(reading.columns)
        if reading.judge and column.meaning is None and claim_of(column.label).says & set(ESSENTIAL)
    ]
    return [*filter(None, [reading.doubt]), *refused[:_MOST_CAUSES]]


def _ask_if_ours(reading: Reading) -> str:
    quote = " | ".join(column.label.text for column in reading.columns if column.label.text)[:LONGEST_QUOTE]
    return (
        f"a table of {len(reading.grid.rows)} rows has d, D and a torque (“{quote}”), as a coupling's has too, and no "
        "title or column shows that it holds clamping elements. It is withheld. Does it? Then a hint publishes it."
    )
