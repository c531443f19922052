"""What the reading of a published table leaves open. Each notice asks one question and quotes the header."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from catproof.columns.column import Column, Ground, where
from catproof.headers.labels import claim_of, contradicts_itself
from catproof.headers.meanings import PRESSURES, Meaning, Meanings, of_words
from catproof.hints.anchors import Anchors
from catproof.identify.named_table import NamedTable
from catproof.model.findings import Severity
from catproof.model.grid import Grid, Kind
from catproof.model.notices import Notice
from catproof.model.records import EXTRA, Record
from catproof.outline.outline import Outline
from catproof.records import offers
from catproof.records.header_notice import header_notice
from catproof.records.quoting import language_help, quoted_column, quoted_header
from catproof.records.shaft_question import shaft_questions
from catproof.records.unit_notices import unit_notices

_MEASURED = {Meaning.TORQUE, Meaning.FORCE, Meaning.TIGHTENING, *PRESSURES}


def questions_on_columns(
    outline: Outline, anchors: Anchors, table: NamedTable, records: Sequence[Record]
) -> Iterator[Notice]:
    rows = [record.id for record in records]
    yield from unit_notices(table)
    yield from _overruled_labels(table, rows)
    yield from _other_torques(table)
    yield from _withheld_columns(anchors, table)
    yield from shaft_questions(outline, table, rows)
    yield from _label_over_nothing(table, rows)


def _quoted(table: NamedTable, index: int) -> str:
    return quoted_column(table.columns[index], table.position(index))


def _overruled_labels(table: NamedTable, rows: list[str]) -> Iterator[Notice]:
    """Extractors shift the cells of a header, which keeps their order. Any other change is a question."""
    places = [
        f"column {table.position(j)} stands under “{column.overruled.text}” and is read as {column.meaning}"
        for j, column in enumerate(table.columns)
        if column.overruled and column.ground != Ground.STEWARD
    ]
    if not places:
        return
    message = f"the labels do not fit the columns below them: {'; '.join(places)}. "
    if _keeps_order(table):
        message += "They fit in their order, so the cells of the header are taken to have shifted."
        yield header_notice(table, "header-shifted", Severity.INFO, message)
    else:
        message += "They do not fit in their order either. Is the reading right? The rows are suspect."
        yield header_notice(table, "header-shifted", Severity.WARNING, message, rows=rows)


def _keeps_order(table: NamedTable) -> bool:
    """Whether the fields that the labels name come in the same order as the columns that are read as them."""
    said = [claim_of(label).says for label in table.readings[0].header.over_columns if not contradicts_itself(label)]
    named_once = [next(iter(meanings)) for meanings in said if len(meanings) == 1 and said.count(meanings) == 1]
    places = [found[0] for meaning in named_once if len(found := where(table.columns, meaning)) == 1]
    return places == sorted(places)


def _other_torques(table: NamedTable) -> Iterator[Notice]:
    others = [_quoted(table, j) for j in where(table.columns, Meaning.OTHER_TORQUE)]
    if not others:
        return
    index = table.parts[0][Meaning.TORQUE]
    message = (
        f"the table has several torques. The rating is taken from {_quoted(table, index)}, since "
        f"{table.columns[index].why}. Kept in `cells` only: {', '.join(others)}."
    )
    severity = Severity.WARNING if table.columns[index].is_cautious_guess else Severity.INFO
    yield header_notice(table, "several-torques", severity, message, column=str(Meaning.TORQUE))


def _withheld_columns(anchors: Anchors, table: NamedTable) -> Iterator[Notice]:
    """It needs a steward only if one of the columns may hold a published field."""
    withheld = _withheld_figures(table)
    if not withheld:
        return
    subject = "do these columns" if len(withheld) > 1 else "does this column"
    message = f"what {subject} hold? Withheld, and kept in `cells` only: {_causes(table, withheld)}."
    message += offers.fields_in_words(
        {table.position(j): table.fields_left[j] for j in withheld if j in table.fields_left}
    )
    is_steered = any(column.ground == Ground.STEWARD for column in table.columns)
    is_foreign = not is_steered and table.readings[0].header.is_in_unknown_language
    if is_foreign:
        message += language_help(anchors, table.grid)
    may_be_wanted = is_steered or is_foreign or _lacks_named_field(table)
    may_be_wanted = may_be_wanted or any(_may_hold_field(table.columns[j]) for j in withheld)
    yield header_notice(table, "column-unnamed", Severity.WARNING if may_be_wanted else Severity.INFO, message)


def _withheld_figures(table: NamedTable) -> list[int]:
    kept = {j for part in table.parts for name, j in part.items() if name.startswith(EXTRA)}
    open_columns = (j for j in sorted(kept) if table.columns[j].meaning is None or _is_headed_as_lost_field(table, j))
    return [j for j in open_columns if _holds_figures(table.grid, j)]


def _is_headed_as_lost_field(table: NamedTable, index: int) -> bool:
    """Whether it was taken for a further torque, though its words name a field that no column has."""
    column = table.columns[index]
    return column.meaning == Meaning.OTHER_TORQUE and _is_lacking(of_words(column.label.concepts), table)


def _causes(table: NamedTable, withheld: list[int]) -> str:
    by_cause = defaultdict(list)
    for j in withheld:
        by_cause[table.columns[j].why].append(_quoted(table, j))
    causes = "; ".join(f"{', '.join(columns)}: {why}" for why, columns in by_cause.items())
    if all(table.columns[j].label.text for j in withheld):
        return causes
    return f"{causes}. The header reads “{quoted_header(table.readings[0].header)}”"


def _holds_figures(grid: Grid, index: int) -> bool:
    """Whether more than a tenth of its cells are filled, and most of those with a figure."""
    tokens = [token for token in grid.column(index) if token]
    return 2 * sum(token.kind in (Kind.NUMBER, Kind.THREAD) for token in tokens) > len(tokens) > len(grid.rows) / 10


def _may_hold_field(column: Column) -> bool:
    """Whether it has no label, or one that may name a published field."""
    return not column.label.text or any(meaning.is_published for meaning in claim_of(column.label).says)


def _lacks_named_field(table: NamedTable) -> bool:
    """Whether the header names a published field somewhere, and no column was found for it."""
    labels = [label for reading in table.readings for label in reading.header.labels]
    return any(_is_lacking(claim_of(label).says or of_words(label.concepts), table) for label in labels) or any(
        _is_headed_as_lost_field(table, j) for j in range(len(table.columns))
    )


def _is_lacking(meanings: Meanings, table: NamedTable) -> bool:
    are_fields = all(meaning.is_published and meaning != Meaning.DIMENSION for meaning in meanings)
    return bool(meanings) and are_fields and not where(table.columns, *meanings)


def _label_over_nothing(table: NamedTable, rows: list[str]) -> Iterator[Notice]:
    """If a converter drops a column, the last label stands over nothing, and those before it over the wrong values."""
    reading, columns = table.readings[-1], table.columns
    empty = [label for label in reading.header.beyond_the_columns if claim_of(label).says]
    if reading.judge is None or not empty or len(table.readings) > 1:
        return
    doubted = [j for j, column in enumerate(columns) if column.meaning is None and claim_of(column.label).says]
    last = len(columns) - 1
    is_rating_lacking = claim_of(empty[0]).says <= _MEASURED - {column.meaning for column in columns}
    if is_rating_lacking and last not in reading.judge.proven and _rests_on_its_label(columns[last]):
        doubted.append(last)
    if doubted:
        message = (
            f"“{empty[0].text}” stands over no values, and no law bears out {_quoted(table, doubted[0])}. "
            "Has a column been lost, so that those after it have moved left? The rows are suspect."
        )
        yield header_notice(table, "column-ambiguous", Severity.WARNING, message, "empty", rows=rows)


def _rests_on_its_label(column: Column) -> bool:
    return column.ground == Ground.HEADER and column.meaning in {*_MEASURED, Meaning.THREAD}
