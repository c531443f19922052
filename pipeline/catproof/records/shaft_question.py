"""If the ratings belong to a shaft that was not recognised, every row overstates the shaft that it fits."""

from collections.abc import Iterator

from catproof.columns.column import Ground
from catproof.columns.judge import Judge
from catproof.columns.trial import Choice
from catproof.headers import vocabulary
from catproof.headers.labels import claim_of
from catproof.headers.meanings import Meaning
from catproof.headers.vocabulary import Concept
from catproof.identify.named_table import NamedTable
from catproof.model.findings import Severity
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.records.header_notice import header_notice
from catproof.records.quoting import quoted_column

_LONGEST_TITLE = 80  # characters
_BORE_AS_SHAFT = (
    0.65  # a column that would pass as a shaft when shrunk so much may be the bore around the one read as d
)


def shaft_questions(outline: Outline, table: NamedTable, rows: list[str]) -> Iterator[Notice]:
    """At most one, which makes all rows suspect."""
    part, judge = table.parts[0], table.readings[0].judge
    bore = part[Meaning.BORE]
    if Meaning.SHAFT in part or not judge or table.columns[bore].ground == Ground.STEWARD:
        return
    titles = outline.texts(outline.text_around(table.grid))
    is_shrink_disc = any(Concept.SHRINK_DISC in vocabulary.concepts(text[:_LONGEST_TITLE]) for text in titles)
    if is_shrink_disc and Meaning.SHAFT in claim_of(table.columns[bore].label).says:
        message = (
            "a shrink disc has a bore and a smaller shaft, and this table gives only "
            f"{quoted_column(table.columns[bore], bore + 1)}. Is that the bore too? The rows are suspect."
        )
        yield header_notice(table, "column-ambiguous", Severity.WARNING, message, bore, rows=rows)
    elif (rival := _second_diameter(table, judge, is_shrink_disc)) is not None:
        message = (
            f"is {quoted_column(table.columns[rival], rival + 1)} the shaft or the bore? It lies as near to d as they "
            "do to each other, and its header does not say. The rows are suspect."
        )
        yield header_notice(table, "column-ambiguous", Severity.WARNING, message, rival, rows=rows)


def _second_diameter(table: NamedTable, judge: Judge, is_shrink_disc: bool) -> int | None:
    """A column that may be the shaft or the bore, unless Mt = Fa × d / 2 shows that the ratings are for d."""
    part = table.parts[0]
    if any(one.shaft == part[Meaning.BORE] and one.force == part.get(Meaning.FORCE) for one in judge.trial.balances):
        return None
    open_columns = (j for j in judge.trial.free if table.columns[j].meaning in (None, Meaning.DIMENSION))
    return next((j for j in open_columns if _may_be_diameter(table, j, judge, is_shrink_disc)), None)


def _may_be_diameter(table: NamedTable, j: int, judge: Judge, is_shrink_disc: bool) -> bool:
    part, column, trial = table.parts[0], table.columns[j], judge.trial
    scale = column.unit.size if column.unit else judge.size.bore_scale
    is_beside_bore = abs(j - part[Meaning.BORE]) == 1 and j < part[Meaning.OUTER]
    if (
        is_beside_bore
        and column.meaning is None
        and trial.is_possible(Choice(Meaning.SHAFT, j, scale * _BORE_AS_SHAFT))
    ):
        return True
    has_fitting_label = not column.label.text or (is_shrink_disc and column.label.text.startswith("d"))
    stands_out = is_beside_bore or has_fitting_label or trial.varies_within_sizes(j)
    return stands_out and trial.is_possible(Choice(Meaning.SHAFT, j, scale))
