"""The findings of all catalogs in one order, as a CSV file, as metrics, and as the build's last lines."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from catproof.model.findings import Severity, Status
from catproof.model.records import Quality
from catproof.model.spreadsheet import FORMULA_START

COLUMNS = (
    "finding_id", "source", "page", "line", "line_end", "series", "table", "row_id", "column", "rule", "severity",
    "status", "printed", "expected", "unsafe", "message", "candidates", "related",
)  # fmt: skip
_SEVERITIES = (Severity.ERROR, Severity.WARNING, Severity.INFO)
_STATUSES = (Status.OPEN, Status.REPAIRED, Status.DECIDED)
_MOST_RELATED = 20

Reviews = Sequence[dict[str, Any]]


def ordered_findings(reviews: Reviews) -> list[dict[str, Any]]:
    """Unsafe first, then what is open and grave. A misprint that catalogs share links its findings."""
    findings = [finding for review in reviews for finding in review["findings"]]
    sharing = defaultdict(list)
    for finding in findings:
        if finding["shared_key"]:
            sharing[finding["shared_key"]].append(finding["finding_id"])
    for finding in findings:
        others = sharing.get(finding["shared_key"], [])[: _MOST_RELATED + 1]
        finding["related"] = [other for other in others if other != finding["finding_id"]]

    def rank(f: dict[str, Any]) -> tuple[Any, ...]:
        urgency = (
            not f["unsafe"],
            f["severity"] == Severity.INFO,
            _STATUSES.index(f["status"]),
            _SEVERITIES.index(f["severity"]),
        )
        return (*urgency, f["source"], f["first"] or 0, f["finding_id"])

    return sorted(findings, key=rank)


def needs_steward(finding: dict[str, Any]) -> bool:
    return bool(finding["status"] == Status.OPEN and finding["severity"] != Severity.INFO)


def discrepancies_csv(findings: Sequence[dict[str, Any]]) -> str:
    def text(value: Any) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        value = ";".join(value) if isinstance(value, list) else value
        return re.sub(FORMULA_START, r"'\1", value) if isinstance(value, str) else value

    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows([COLUMNS, *([text(f[c]) for c in COLUMNS] for f in findings)])
    return file.getvalue()


def metrics(reviews: Reviews) -> dict[str, Any]:
    def total(key: str) -> Counter[str]:
        return sum((Counter(review[key]) for review in reviews), Counter())

    findings = [finding for review in reviews for finding in review["findings"]]
    waiting = [finding for finding in findings if needs_steward(finding)]
    values = sum(review["values"] for review in reviews)
    return {
        "sources": {"read": sum(not r["error"] for r in reviews), "unread": sum(bool(r["error"]) for r in reviews)},
        "rows": {table: total("rows")[table] for table in ("products", "hub_factors", "screws")},
        "quality": {
            quality.value: total("quality")[quality] for quality in (Quality.OK, Quality.REPAIRED, Quality.SUSPECT)
        },
        "findings": {
            "open": len(waiting),
            "unsafe": sum(finding["unsafe"] for finding in waiting),
            **{status.value: sum(finding["status"] == status for finding in findings) for status in _STATUSES[1:]},
        },
        "confirmed_share": round(sum(review["confirmed"] for review in reviews) / values, 4) if values else 0.0,
    }


def rule_counts(reviews: Reviews) -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for review in reviews:
        for rule, tally in review["rules"].items():
            counts[rule].update(tally)
    return dict(counts)


def closing_lines(figures: dict[str, Any]) -> list[str]:
    rows, quality, findings = figures["rows"], figures["quality"], figures["findings"]
    return [
        f"Rows:     {rows['products']:,} products, {rows['hub_factors']:,} hub factors, {rows['screws']:,} screws "
        f"from {figures['sources']['read']} of {sum(figures['sources'].values())} files "
        f"({quality['repaired']:,} repaired, {quality['suspect']:,} suspect)",
        f"Findings: {findings['open']:,} open ({findings['unsafe']:,} unsafe), {findings['repaired']:,} repaired, "
        f"{findings['decided']:,} decided",
    ]
