"""How a question quotes a table's header."""

from itertools import groupby

from catproof.columns.column import Column
from catproof.columns.header import Header
from catproof.hints.anchors import Anchors
from catproof.model.grid import Grid

LONGEST_QUOTE = 240  # characters
_MOST_LABELS = 40


def quoted_column(column: Column, position: int) -> str:
    """Such as: column 3 (“Mt Nm”)."""
    return f"column {position}" + (f" (“{column.label.text}”)" if column.label.text else "")


def quoted_header(header: Header) -> str:
    labels = header.over_columns or header.in_order.labels[-_MOST_LABELS:]
    text = " | ".join(text for text, _ in groupby(label.text for label in labels) if text)
    return text if len(text) <= LONGEST_QUOTE else "…" + text[-LONGEST_QUOTE:]


def language_help(anchors: Anchors, grid: Grid) -> str:
    anchor, _ = anchors.of_table(grid)
    return (
        " Its words seem to be in a language that catproof lacks. Name its columns in the report, or by a hint such as "
        f'`tables: [{{anchor: "{anchor}", columns: {{1: bore_mm, 2: outer_diameter_mm, 3: torque_nm}}}}]`.'
    )
