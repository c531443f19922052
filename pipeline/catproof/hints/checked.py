"""A table that a hint marks as checked has no open questions about its columns. The laws still test its values."""

from collections.abc import Sequence
from dataclasses import replace

from catproof.hints.misfits import unused_notice
from catproof.hints.placing import PlacedHints
from catproof.model.findings import Status
from catproof.model.notices import Notice
from catproof.model.records import TableView

_QUESTIONS = (
    "header-shifted",
    "column-unnamed",
    "column-ambiguous",
    "column-sparse",
    "several-torques",
    "table-not-recognised",
)


def with_checked_closed(
    views: Sequence[TableView], notices: Sequence[Notice], placed: PlacedHints
) -> tuple[list[TableView], list[Notice]]:
    """A mark that holds the fingerprint of a table counts only as long as the table prints the same."""
    marked = []
    outdated = []
    for view in views:
        hints = [hint for hint in placed.by_table.get(view.first, ()) if hint.checked]
        stale = [hint for hint in hints if hint.checked not in (True, view.fingerprint)]
        for hint in stale:
            message = f"the table of the hint “{hint.anchor}” has changed since it was checked. Check it again."
            outdated.append(unused_notice(hint.anchor, message, (view.first, view.last)))
        marked.append(replace(view, is_checked=len(hints) > len(stale)))
    edges = {at for view in marked if view.is_checked for at in (view.first, view.last)}
    return marked, [*(_closed(notice, edges) for notice in notices), *outdated]


def _closed(notice: Notice, edges_of_checked: set[int]) -> Notice:
    """A question on a table ends on the table's first line if it is about the header, and else on its last."""
    if notice.rule in _QUESTIONS and notice.span and notice.span[1] in edges_of_checked:
        return replace(notice, status=Status.DECIDED, message=f"{notice.message} A hint marks the table as checked.")
    return notice
