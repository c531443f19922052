"""One cause is one entry in the list of findings: one law in one series, or one misprint in several catalogs."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from catproof.model.ids import stable_id
from catproof.report.summary import needs_steward
from catproof.validate.wording import listing

_MOST_NAMED = 3
_TABLES = {"hub_factors": "K table", "screws": "Screw table"}
Described = dict[str, Any]


def causes_of(findings: Sequence[Described]) -> list[Described]:
    """The findings come in their order of urgency, and a cause stands where its first open one does."""
    members = defaultdict(list)
    for finding in sorted(findings, key=lambda finding: not needs_steward(finding)):
        members[_key(finding)].append(finding)
    return [_cause(key, own) for key, own in members.items()]


def _key(finding: Described) -> tuple[str, ...]:
    if finding["related"]:
        return (finding["shared_key"],)
    return finding["source"], finding["series"] or _TABLES.get(finding["table"], ""), finding["rule"]


def _cause(key: tuple[str, ...], findings: list[Described]) -> Described:
    first = findings[0]
    sources = sorted({finding["source"] for finding in findings})
    waiting = list(filter(needs_steward, findings))
    in_order = sorted(findings, key=lambda finding: (finding["source"], finding["first"] or 0))
    return {
        "id": stable_id("e", *key),
        "title": first["series"] or _TABLES.get(first["table"]) or first["source"],
        "rule": first["rule"],
        "where": listing(sources) if len(sources) <= _MOST_NAMED else f"{len(sources)} catalogs",
        "is_one_misprint": bool(first["related"]),
        "findings": [finding["finding_id"] for finding in in_order],
        "open": len(waiting),
        "unsafe": any(finding["unsafe"] for finding in waiting),
    }
