"""Why a table has its series and its kind, in words, and the questions where the rules gave no answer or two."""

from collections.abc import Iterator, Sequence
from typing import Any

from catproof.identify.named_table import NamedTable, Ruling
from catproof.model.findings import Severity
from catproof.model.notices import Notice
from catproof.outline.outline import Outline
from catproof.records.header_notice import header_notice

_LONGEST_QUOTE = 70  # characters
_MOST_NAMES = 6


def rule_and_place(outline: Outline, ruling: Ruling[Any]) -> str:
    """Such as "title-above, page 3, line 12". A hint has no place."""
    if ruling.at is None:
        return ruling.rule
    line = outline.lines[ruling.at]
    return f"{ruling.rule}, page {line.page}, line {line.number}"


def rulings_in_words(outline: Outline, table: NamedTable) -> list[str]:
    """What `explain` prints about a published table."""
    names = [table.named_by._replace(answer=table.names)] if table.named_by else table.rival_names
    series = [f"{' and '.join(dict.fromkeys(filter(None, one.answer)))} by {_quoted(outline, one)}" for one in names]
    kinds = [f"{one.answer} by {_quoted(outline, one)}" for one in filter(None, [table.kind_by, *table.rival_kinds])]
    return [
        f"The table is ours by the rule {table.ours_by}.",
        f"Its series is {', or '.join(series) or 'not known.' + _names_on_its_page(outline, table)}",
        f"Its kind is {', or '.join(kinds) or 'not known.'}",
    ]


def _names_on_its_page(outline: Outline, table: NamedTable) -> str:
    """A sentence, or nothing."""
    headings = outline.headings(outline.page_of(table.grid.last)) if outline.is_paged else []
    names = list(dict.fromkeys(name for _, named in headings for name in named.names))[:_MOST_NAMES]
    return f" Its page names {', '.join(names)}, but no rule ties one of them to this table." if names else ""


def _quoted(outline: Outline, ruling: Ruling[Any]) -> str:
    if ruling.at is None:
        return "an entry under `tables` in the catalog's hints."
    text = " ".join(outline.text(ruling.at).split())[:_LONGEST_QUOTE]
    return f"the rule {rule_and_place(outline, ruling)}: “{text}”"


def questions_on_names(outline: Outline, table: NamedTable) -> Iterator[Notice]:
    if table.rival_names:
        message = _which(outline, "series", [rival.answer[0] for rival in table.rival_names], table.rival_names)
        yield header_notice(table, "series-unclear", Severity.WARNING, message, column="series")
    elif None in table.names:
        near = _names_on_its_page(outline, table)
        message = f"nothing tells which series this table holds, so that is null.{near} A hint can name it."
        yield header_notice(table, "series-unnamed", Severity.WARNING, message, column="series")
    if table.rival_kinds:
        message = _which(outline, "kind", [rival.answer for rival in table.rival_kinds], table.rival_kinds)
        yield header_notice(table, "kind-unclear", Severity.WARNING, message, column="kind")


def _which(outline: Outline, field: str, answers: Sequence[str | None], rivals: Sequence[Ruling[Any]]) -> str:
    one, other = (f"{answer} ({rule_and_place(outline, rival)})" for answer, rival in zip(answers, rivals, strict=True))
    return f"is the {field} of this table {one}, or {other}? It is null until a hint says which."
