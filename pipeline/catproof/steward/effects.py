"""What a trial has changed, in words, and whether that is a reason to refuse it or to ask first."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from catproof.hints.misfits import MISFIT
from catproof.report import summary
from catproof.report.changes import column_in_words, in_words, table_in_words
from catproof.report.findings import STALE
from catproof.stages.release import gives_rows, is_meant_to_be_empty
from catproof.steward.plan import Plan
from catproof.steward.snapshot import Snapshot
from catproof.validate.decisions import Decision

Data = dict[str, Any]
_UNUSED = "hint-unused"
_NAMING = ("series", "rename", "kind")
_MOST_FINDINGS = 5


class Effects(NamedTuple):
    refusals: list[str]  # why it must not be saved
    warnings: list[str]  # what it does to other decisions and hints
    tables: list[str]  # one line for each table that is read or named in another way
    totals: list[str]
    findings: list[str]  # that it opens


def effects_of(plan: Plan, before: Snapshot, after: Snapshot) -> Effects:
    new = [finding for name, finding in after.findings.items() if _is_new(finding, before.findings.get(name))]
    refusals = [finding for finding in new if _is_refusal(finding, plan)]
    lapsed = [finding["message"] for finding in new if finding["rule"] in (STALE, _UNUSED)]
    opened = [f["message"] for f in new if summary.needs_steward(f) and f["rule"] not in (STALE, _UNUSED)]
    if len(opened) > _MOST_FINDINGS:
        opened[_MOST_FINDINGS:] = [f"{len(opened) - _MOST_FINDINGS} more findings"]
    return Effects(
        refusals=[finding["message"].removesuffix(" Correct it, or delete it.") for finding in refusals],
        warnings=[*_replaced(plan, before), *lapsed, *_lapsed_marks(before, after), *_emptied(before, after)],
        tables=list(_changed_tables(before, after)),
        totals=list(_changed_totals(before, after)),
        findings=opened,
    )


def _is_new(finding: Data, earlier: Data | None) -> bool:
    return earlier is None or (earlier["rule"], earlier["status"]) != (finding["rule"], finding["status"])


def _is_refusal(finding: Data, plan: Plan) -> bool:
    """The plan's own hint or decision does not fit."""
    if finding["rule"] == STALE:
        return Decision(**finding["entry"]) in plan.decisions
    if finding["rule"] == _UNUSED:
        values = plan.hints.get(finding["source"], {})
        return not plan.undone and any(setting.key in _NAMING and value for setting, value in values.items())
    return finding["rule"] in (MISFIT, "file-unreadable")


def _replaced(plan: Plan, before: Snapshot) -> Iterator[str]:
    """A stale decision that is renewed gives way as the steward has asked."""
    stale = [Decision(**finding["entry"]) for finding in before.findings.values() if finding["rule"] == STALE]
    for decision in plan.replaced:
        if not plan.decisions:
            yield f"The entry is deleted, with its reason: {decision.reason}"
        elif decision not in stale:
            yield f"It replaces “{in_words(decision)}”, whose reason was: {decision.reason}"


def _lapsed_marks(before: Snapshot, after: Snapshot) -> Iterator[str]:
    for source, review in after.reviews.items():
        if before.reviews[source]["signed_off"] and not review["signed_off"] and "signed_off" in review["hints"]:
            yield f"{review['file']} is signed off, and that mark lapses since its rows change."


def _emptied(before: Snapshot, after: Snapshot) -> Iterator[str]:
    for source, review in after.reviews.items():
        if gives_rows(before.reviews[source]) and not gives_rows(review):
            is_last = not any(map(gives_rows, after.reviews.values()))
            if is_last or not is_meant_to_be_empty(review, {review["sha256"]}):
                yield f"{review['file']} then gives no rows, and a build publishes nothing until it does or is removed."


def _changed_tables(before: Snapshot, after: Snapshot) -> Iterator[str]:
    for name, table in (before.tables | after.tables).items():
        old, new = (_facts(snapshot.tables.get(name)) for snapshot in (before, after))
        if changes := [f"{what} {old.get(what, 'none')} → {new[what]}" for what in new if new[what] != old.get(what)]:
            shown = changes if old["state"] == new["state"] else [one for one in changes if "column " not in one]
            yield f"In {table_in_words(before.tables.get(name, table))}: {'; '.join(shown)}"


def _facts(table: Data | None) -> dict[str, str]:
    if table is None:
        return {"state": "not listed"}
    columns = {f"column {j}": column_in_words(column) for j, column in enumerate(table["columns"], 1)}
    series = ", ".join(name or "unnamed" for name in table["series"]) or "none"
    return {"state": table["state"], "series": series, "kind": (table["kind"] or "none").replace("_", " "), **columns}


def _changed_totals(before: Snapshot, after: Snapshot) -> Iterator[str]:
    old, new = _totals(before), _totals(after)
    return (f"{what} {old[what]:,} → {new[what]:,}" for what in new if old[what] != new[what])


def _totals(snapshot: Snapshot) -> dict[str, int]:
    figures = summary.metrics(snapshot.build["catalogs"])
    return {
        "products": figures["rows"]["products"],
        "suspect rows": figures["quality"]["suspect"],
        "open findings": figures["findings"]["open"],
    }
