"""Read a table's columns: by its labels if they give d, D and a torque, and else by what the laws prove."""

from dataclasses import replace

from catproof.columns import limits, sizes
from catproof.columns.by_labels import read_by_labels
from catproof.columns.by_proof import read_by_proof, readings_to_offer
from catproof.columns.column import Column
from catproof.columns.header import Header
from catproof.columns.parsed import ParsedTable
from catproof.columns.reading import Reading, unread
from catproof.headers.labels import Label, claim_of, contradicts_itself
from catproof.headers.meanings import ESSENTIAL, Meaning


def read_table(header: Header, *, trust_labels: bool = True) -> Reading:
    """Without `trust_labels`, as where none names a torque, the table is read only if the laws show it to be ours."""
    if not trust_labels and len(header.grid.rows) < limits.FEWEST_ROWS_WITHOUT_LABELS:
        return unread(header)
    table = ParsedTable(header)
    reading = _read(table, trust_labels) if table.is_readable else None
    table.release_caches()
    return replace(reading, columns=_with_overruled_marked(reading)) if reading else unread(header)


def _read(table: ParsedTable, trust_labels: bool) -> Reading | None:
    by_labels = read_by_labels(table) if trust_labels else None
    if by_labels and by_labels.has(*ESSENTIAL):
        return by_labels
    by_proof = read_by_proof(table)
    if by_proof and not trust_labels:
        by_labels = read_by_labels(table)
    ranked = [reading for reading in (by_labels, by_proof) if reading]
    ranked.sort(key=lambda reading: (not reading.has(*ESSENTIAL), not reading.choices))
    return next(iter(ranked), None)


def _with_overruled_marked(reading: Reading) -> list[Column]:
    """The columns, each with the label over it where that plainly names another field than it is read as."""
    over = reading.header.over_columns
    return [
        column._replace(overruled=over[j]) if over and _is_overruled(over[j], column) else column
        for j, column in enumerate(reading.columns)
    ]


def _is_overruled(over: Label, column: Column) -> bool:
    claim = claim_of(over)
    if column.label.text == over.text or contradicts_itself(over) or column.meaning in claim.all:
        return False
    names_field = any(meaning.is_published and meaning != Meaning.DIMENSION for meaning in claim.says)
    return names_field and column.meaning is not None and column.meaning.is_published


def choices_for(reading: Reading) -> list[list[Column]]:
    """The readings of a withheld table that the checker does not refute."""
    if reading.is_by_proof:
        return reading.choices
    table = ParsedTable(reading.header)
    lawful = readings_to_offer(table) if table.is_readable else []
    return [one.columns for one in lawful] or [*filter(_is_plainly_sized, reading.choices)]


def _is_plainly_sized(columns: list[Column]) -> bool:
    """Whether the labels of d and D say so. With no law to speak for it, any other reading is a mere guess."""
    diameters = (column for column in columns if column.meaning in (Meaning.BORE, Meaning.OUTER))
    return all(column.meaning in claim_of(column.label).says for column in diameters)


def looks_rated(header: Header) -> bool:
    """Whether the values alone begin as d and D do, and a later column has the size and the growth of a torque."""
    table = ParsedTable(header)
    trials = sizes.possible_sizes(table) if table.is_readable else ()
    first = next((trial for trial in trials if list(trial.size[:2]) == table.numeric[:2]), None)
    return bool(first and any(first.outgrows_lengths(choice.column) for choice in first.choices(Meaning.TORQUE)))
