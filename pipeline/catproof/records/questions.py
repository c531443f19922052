"""What the reading of a table leaves open. Each finding asks one question and quotes the header."""

from collections.abc import Sequence
from itertools import groupby

from catproof.columns import rivals
from catproof.columns.header import Header
from catproof.columns.reader import choices_for
from catproof.columns.reading import Column, Ground, UnitSource, where
from catproof.columns.table import Reading
from catproof.columns.trial import Choice
from catproof.headers import vocabulary
from catproof.headers.labels import claim_of, contradicts_itself
from catproof.headers.meanings import ESSENTIAL, PRESSURES, Meaning
from catproof.headers.vocabulary import Concept
from catproof.model.findings import Severity, Status
from catproof.model.grid import Grid, Kind
from catproof.model.records import EXTRA, Record
from catproof.records import offers
from catproof.records.belonging import is_in_unknown_language
from catproof.records.context import Context
from catproof.records.readings import add_reading
from catproof.records.table import ProductTable

_LONGEST_QUOTE = 240
_MEASURED = {Meaning.TORQUE, Meaning.FORCE, Meaning.TIGHTENING, *PRESSURES}
_LANGUAGE_HELP = (
    " Its words seem to be in a language that catproof lacks. Name its columns in the report, or by a hint such as "
    '`tables: [{{anchor: "{anchor}", columns: {{1: bore_mm, 2: outer_diameter_mm, 3: torque_nm}}}}]`.'
)


def _head(grid: Grid) -> tuple[int, int]:
    return max(grid.first - max(len(grid.captions), 1), 0), grid.first


def _quoted(column: Column, position: int) -> str:
    return f"column {position}" + (f" (“{column.label.text}”)" if column.label.text else "")


def _whole_header(header: Header) -> str:
    labels = header.over_columns or header.in_order.labels[-40:]
    text = " | ".join(text for text, _ in groupby(label.text for label in labels) if text)
    return text if len(text) <= _LONGEST_QUOTE else "…" + text[-_LONGEST_QUOTE:]


def ask_about_table(context: Context, reading: Reading) -> None:
    """A table that may hold products, and lacks d, D or the torque."""
    grid = reading.grid
    lacking = [name for meaning, name in ESSENTIAL.items() if not where(reading.columns, meaning)]
    causes = [
        f"{_quoted(column, j + 1)}: {column.why}"
        for j, column in enumerate(reading.columns)
        if reading.judge and column.meaning is None and claim_of(column.label).says & set(ESSENTIAL)
    ]
    if len(grid.slots) == 1:
        shape, question = f"{len(grid.rows)} values, one per line,", "Where do its rows begin?"
    else:
        shape = f"{len(grid.rows)} row{'s' if len(grid.rows) > 1 else ''}"
        question = f"Which column is {', and which '.join(lacking)}?" if lacking else "Which column is which?"
    quote = _whole_header(reading.header)
    message = (
        f"a table of {shape} may hold products, and is withheld. {question}"
        + "".join(f" {cause[0].upper()}{cause[1:]}." for cause in filter(None, [reading.doubt, *causes[:2]]))
        + (f" Its header reads “{quote}”." if quote else " No header was found above it.")
    )
    choices = choices_for(reading)
    message += offers.readings_in_words(choices)
    if is_in_unknown_language(reading.header) and not choices:
        message += _LANGUAGE_HELP.format(anchor=context.anchors.of_table(grid)[0])
    context.report("table-not-recognised", Severity.WARNING, context.grid_key(grid), (grid.first, grid.last), message)
    if view := add_reading(context, reading):
        offers.offer_readings(view, choices)


def ask_whether_ours(context: Context, reading: Reading) -> None:
    grid = reading.grid
    quote = " | ".join(column.label.text for column in reading.columns if column.label.text)[:_LONGEST_QUOTE]
    message = (
        f"a table of {len(grid.rows)} rows has d, D and a torque (“{quote}”), as a coupling's has too, and no title or "
        "column shows that it holds clamping elements. It is withheld. Does it? Then a hint publishes it."
    )
    context.report("table-not-recognised", Severity.WARNING, context.grid_key(grid), (grid.first, grid.last), message)
    add_reading(context, reading)


def note_copy(context: Context, grid: Grid, original: Grid) -> None:
    first = context.lines[original.first]
    message = f"this table repeats the one on page {first.page}, line {first.number}, and is published once."
    span = grid.first, grid.last
    context.report("row-repeated", Severity.INFO, context.grid_key(grid), span, message, table="products")


def ask_about_columns(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    _tell_of_units(context, table)
    _ask_about_overruled(context, table, records)
    _tell_of_other_torques(context, table)
    _ask_about_withheld(context, table)
    _ask_about_shaft(context, table, records)
    _ask_about_empty_column(context, table, records)
    if None in table.names:
        message = "no title or part code names the series of this table, so it is null. A hint can name it."
        _report(context, table, "series-unnamed", Severity.WARNING, None, message, column="series")


def _report(
    context: Context, table: ProductTable, rule: str, severity: Severity, key: object, message: str, **more: object
) -> None:
    whole = context.grid_key(table.grid)
    span, series = _head(table.grid), table.names[0]
    context.report(
        rule, severity, whole if key is None else (whole, key), span, message, series=series, table="products", **more
    )


def _tell_of_units(context: Context, table: ProductTable) -> None:
    for j, column in enumerate(table.columns):
        label, unit, field = column.label, column.unit, str(column.meaning)
        if unit and column.unit_source == UnitSource.LAW:
            printed = label.printed_unit
            message = (
                f"“{label.text}” {f'is headed {printed}' if printed else 'has no unit'}, but Mt = Fa × d / 2 holds "
                f"with {unit.name}. The column is read as {unit.name}."
            )
            severity = Severity.WARNING if printed else Severity.INFO
            facts = {"status": Status.REPAIRED, "column": field, "printed": printed or None, "expected": unit.name}
            _report(context, table, "header-unit", severity, field, message, **facts)
        elif unit and column.unit_source == UnitSource.CHECKER:
            message = (
                f"“{label.text}” is headed “{label.printed_unit}”, which is no unit for it. The column is read "
                f"as {unit.name}, since no real series has such values in any other usual unit."
            )
            facts = {"status": Status.REPAIRED, "column": field, "printed": label.printed_unit, "expected": unit.name}
            _report(context, table, "header-unit", Severity.WARNING, field, message, **facts)
        elif unit and column.unit_source == UnitSource.LEGEND and unit.size != 1:
            message = f"the header gives no unit for “{label.text}”, so it is read in {unit.name}, as the text states."
            _report(context, table, "legend-unit", Severity.INFO, j, message, column=field, expected=unit.name)


def _ask_about_overruled(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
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
        _report(context, table, "header-shifted", Severity.INFO, None, message)
    else:
        message += "They do not fit in their order either. Is the reading right? The rows are suspect."
        _report(context, table, "header-shifted", Severity.WARNING, None, message, rows=[r.id for r in records])


def _keeps_order(table: ProductTable) -> bool:
    """Whether the fields that the labels name come in the same order as the columns that are read as them."""
    said = [claim_of(label).says for label in table.readings[0].header.over_columns if not contradicts_itself(label)]
    named_once = [next(iter(meanings)) for meanings in said if len(meanings) == 1 and said.count(meanings) == 1]
    places = [found[0] for meaning in named_once if len(found := where(table.columns, meaning)) == 1]
    return places == sorted(places)


def _tell_of_other_torques(context: Context, table: ProductTable) -> None:
    others = [_quoted(table.columns[j], table.position(j)) for j in where(table.columns, Meaning.OTHER_TORQUE)]
    if others:
        index = table.parts[0][Meaning.TORQUE]
        chosen = table.columns[index]
        message = (
            f"the table has several torques. The rating is taken from {_quoted(chosen, table.position(index))}, since "
            f"{chosen.why}. Kept in `cells` only: {', '.join(others)}."
        )
        severity = Severity.WARNING if chosen.why == rivals.LOWEST else Severity.INFO
        _report(context, table, "several-torques", severity, None, message, column=str(Meaning.TORQUE))


def _ask_about_withheld(context: Context, table: ProductTable) -> None:
    kept = {j for part in table.parts for name, j in part.items() if name.startswith(EXTRA)}
    withheld = [j for j in sorted(kept) if table.columns[j].meaning is None and _holds_figures(table.grid, j)]
    if not withheld:
        return
    by_cause: dict[str, list[str]] = {}
    for j in withheld:
        by_cause.setdefault(table.columns[j].why, []).append(_quoted(table.columns[j], table.position(j)))
    causes = "; ".join(f"{', '.join(columns)}: {why}" for why, columns in by_cause.items())
    if not all(table.columns[j].label.text for j in withheld):
        causes += f". The header reads “{_whole_header(table.readings[0].header)}”"
    subject = "do these columns" if withheld[1:] else "does this column"
    message = f"what {subject} hold? Withheld, and kept in `cells` only: {causes}."
    left = offers.fields_left(table)
    message += offers.fields_in_words({table.position(j): left[j] for j in withheld if j in left})
    may_be_wanted = _is_steered(table) or any(_may_hold_field(table.columns[j]) for j in withheld)
    if is_in_unknown_language(table.readings[0].header) and not _is_steered(table):
        message, may_be_wanted = message + _LANGUAGE_HELP.format(anchor=context.anchors.of_table(table.grid)[0]), True
    _report(context, table, "column-unnamed", Severity.WARNING if may_be_wanted else Severity.INFO, None, message)


def _is_steered(table: ProductTable) -> bool:
    return any(column.ground == Ground.STEWARD for column in table.columns)


def _holds_figures(grid: Grid, index: int) -> bool:
    tokens = [token for token in grid.column(index) if token]
    return 2 * sum(token.kind in (Kind.NUMBER, Kind.THREAD) for token in tokens) > len(tokens) > len(grid.rows) / 10


def _may_hold_field(column: Column) -> bool:
    """It has no header, or one that may name a published field. Words and a unit that we have no field for do not."""
    return not column.label.text or any(meaning.is_published for meaning in claim_of(column.label).says)


def _ask_about_empty_column(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    """If a converter drops a column, the last label stands over nothing, and those before it over the wrong values."""
    reading, columns = table.readings[-1], table.columns
    read = {column.meaning for column in columns}
    empty = [label for label in reading.header.beyond_the_columns if claim_of(label).says]
    if reading.judge is None or not empty or len(table.readings) > 1:
        return
    doubted = [j for j, column in enumerate(columns) if column.meaning is None and claim_of(column.label).says]
    last = len(columns) - 1
    is_last_unproven = last not in reading.judge.proven and columns[last].meaning in {*_MEASURED, Meaning.THREAD}
    if is_last_unproven and columns[last].ground == Ground.HEADER and claim_of(empty[0]).says <= _MEASURED - read:
        doubted.append(last)
    if doubted:
        unproven = _quoted(columns[doubted[0]], doubted[0] + 1)
        message = (
            f"“{empty[0].text}” stands over no values, and no law bears out {unproven}. "
            "Has a column been lost, so that those after it have moved left? The rows are suspect."
        )
        rows = [record.id for record in records]
        _report(context, table, "column-ambiguous", Severity.WARNING, "empty", message, rows=rows)


def _ask_about_shaft(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    """If the ratings belong to a shaft that was not recognised, every row overstates the shaft it fits."""
    part, judge = table.parts[0], table.readings[0].judge
    if Meaning.SHAFT in part or not judge or table.columns[part[Meaning.BORE]].ground == Ground.STEWARD:
        return
    trial, bore = judge.trial, part[Meaning.BORE]
    titles = (vocabulary.concepts(context.lines[at].text[:80]) for at in context.text_around(table.grid))
    is_shrink_disc = any(Concept.SHRINK_DISC in said for said in titles)
    if Meaning.SHAFT in claim_of(table.columns[bore].label).says and is_shrink_disc:
        message = (
            "a shrink disc has a bore and a smaller shaft, and this table gives only "
            f"{_quoted(table.columns[bore], bore + 1)}. Is that the bore too? The rows are suspect."
        )
        _report(context, table, "column-ambiguous", Severity.WARNING, bore, message, rows=[r.id for r in records])
        return
    if any(b.shaft == bore and b.force == part.get(Meaning.FORCE) for b in trial.balances):
        return
    for j in (j for j in trial.free if table.columns[j].meaning in (None, Meaning.DIMENSION)):
        unit = table.columns[j].unit
        is_beside = abs(j - bore) == 1 and j < part[Meaning.OUTER]
        stands_out = is_beside or trial.varies_within_sizes(j) or not table.columns[j].label.text
        stands_out |= is_shrink_disc and table.columns[j].label.text.startswith("d")
        scale = unit.size if unit else judge.size.bore_scale
        may_be_bore = (
            is_beside and table.columns[j].meaning is None and trial.is_possible(Choice(Meaning.SHAFT, j, scale * 0.65))
        )
        if may_be_bore or (stands_out and trial.is_possible(Choice(Meaning.SHAFT, j, scale))):
            message = (
                f"is {_quoted(table.columns[j], j + 1)} the shaft or the bore? It lies as near to d as they do to "
                "each other, and its header does not say. The rows are suspect."
            )
            rows = [record.id for record in records]
            _report(context, table, "column-ambiguous", Severity.WARNING, j, message, rows=rows)
            return
