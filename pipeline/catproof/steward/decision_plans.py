"""Requests to accept, set, withhold, drop or renew, as plans."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from catproof.model.errors import CatproofError
from catproof.report.changes import in_words
from catproof.report.findings import STALE
from catproof.steward import requests
from catproof.steward.entries import Described, Entries, as_one_change, open_copies, value_for_copy
from catproof.steward.plan import Plan
from catproof.steward.snapshot import Snapshot
from catproof.validate.decisions import Decision

_Deciding = requests.Accept | requests.Set | requests.Withhold | requests.Drop


class _EntriesBySource(dict[str, Entries]):
    def __init__(self, snapshot: Snapshot, reason: str) -> None:
        self._snapshot, self._reason = snapshot, reason

    def __missing__(self, source: str) -> Entries:
        review = self._snapshot.review(source)
        self[source] = Entries(self._snapshot.built[source].catalog(), review, self._reason)
        return self[source]


def plan_for(request: requests.OnDecisions, snapshot: Snapshot) -> Plan:
    if isinstance(request, requests.Renew | requests.Remove):
        return _for_stale(request, snapshot.finding(request.finding))
    entries = _EntriesBySource(snapshot, request.reason)
    decisions = list(_decisions(request, snapshot, entries))
    if not decisions:
        raise CatproofError("Nothing was chosen")
    replaced = [old for name, own in entries.items() for old in own.giving_way_to(_of_source(decisions, name))]
    decisions = as_one_change(decisions, [old.change_id for old in replaced])
    steps = [f"{one.source}, {in_words(one)}" if len(entries) > 1 else in_words(one) for one in decisions]
    return Plan(steps, decisions, list(dict.fromkeys(replaced)))


def _of_source(decisions: Sequence[Decision], source: str) -> list[Decision]:
    return [decision for decision in decisions if decision.source == source]


def _decisions(request: _Deciding, snapshot: Snapshot, entries: _EntriesBySource) -> Iterator[Decision]:
    if isinstance(request, requests.Set):
        yield from _settings(request, snapshot, entries)
        return
    for finding in map(snapshot.finding, request.findings):
        _require_undecided(finding)
        yield from _on_finding(request, finding, entries[finding["source"]])
    if isinstance(request, requests.Drop) and request.rows:
        yield from entries[request.source].dropping(request.rows)
    if isinstance(request, requests.Withhold) and request.rows:
        for column in request.columns or ():
            yield from entries[request.source].withholding(request.rows, column)


def _require_undecided(finding: Described) -> None:
    if not finding["actions"] or finding["rule"] == STALE:
        raise CatproofError(f"This is decided already, or cannot be decided so: {finding['message']}")


def _on_finding(request: _Deciding, finding: Described, entries: Entries) -> list[Decision]:
    if isinstance(request, requests.Withhold):
        return [] if request.columns == [] else entries.withholding_doubted(finding, request.columns or ())
    if isinstance(request, requests.Drop):
        return entries.dropping(finding["stretch"], finding)
    return [entries.accepting(finding)]


def _settings(request: requests.Set, snapshot: Snapshot, entries: _EntriesBySource) -> Iterator[Decision]:
    finding = snapshot.finding(request.finding) if request.finding else None
    for cell in request.cells:
        yield entries[request.source].setting(cell.row, cell.column, cell.value, finding)
        if finding and request.everywhere:
            for copy in open_copies(finding, list(snapshot.findings.values())):
                value = value_for_copy(copy, finding, cell.value.strip())
                yield entries[copy["source"]].setting(copy["row_id"], cell.column, value, copy)


def _for_stale(request: requests.Renew | requests.Remove, finding: Described) -> Plan:
    if finding["rule"] != STALE:
        raise CatproofError("Only a stale decision can be renewed or removed")
    old = Decision(**finding["entry"])
    if isinstance(request, requests.Remove):
        return Plan([f"Remove the stale decision: {in_words(old)}"], replaced=[old])
    if not finding["renewed"]:
        raise CatproofError("It cannot be renewed, since its cell is gone. Remove it")
    if not request.reason.strip():
        raise CatproofError("Renewing needs a reason: the catalog prints something else now")
    renewed = as_one_change([replace(Decision(**finding["renewed"]), reason=request.reason.strip())])
    return Plan([f"Renew: {in_words(renewed[0])}"], renewed, [old])
