"""A decision follows its printed cell when the id of its row changes.

An id is made from the source, the series and the printed size. So the ids that a row had under another series name
can be made again, from the names that its table may have gone by. Failing that, the row is found by what it prints.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from catproof.model.findings import Finding
from catproof.model.ids import stable_id
from catproof.model.records import Catalog, Record
from catproof.validate.decisions import Action, Decision
from catproof.validate.printed import cell_to_set, holds_words, printed_row, prints

_FEWEST_WORDS = 4


class Trail:
    """The rows of a catalog by their present ids, and by those they had when the catalog went by `source`."""

    def __init__(self, catalog: Catalog, source: str) -> None:
        self.records, self.source = list(catalog.records), source
        self.aliases = catalog.aliases
        self.present = {record.id: record for record in self.records}

    @cached_property
    def former(self) -> dict[str, Record]:
        seen: Counter[tuple[object, ...]] = Counter()
        found = {}
        for record in self.records:
            for key in self._keys(record):
                seen[key] += 1
                found[stable_id(record.table[0], self.source, *key, seen[key])] = record
        return found

    def _keys(self, record: Record) -> Iterator[tuple[object, ...]]:
        if record.table != "products":
            yield record.table, *record.key
            return
        for name in dict.fromkeys([record.group, *self.aliases[record.printed_in]]):
            yield record.table, name, *record.key[1:]

    @cached_property
    def _ids(self) -> dict[str, list[str]]:
        ids = defaultdict(list)
        for former, record in self.former.items():
            ids[record.id].append(former)
        return ids

    def row_of(self, decision: Decision) -> Record | None:
        named = self.row_named(decision)
        return named if named and _is_decided_on(named, decision) else self._by_print(decision) or named

    def row_named(self, decision: Decision) -> Record | None:
        """By series and size. A row may now have the id that another had: then the printed text tells them apart."""
        present = self.present.get(decision.row or "")
        if present and _is_decided_on(present, decision):
            return present
        former = self.former.get(decision.row or "")
        return former if former and _is_decided_on(former, decision) else present or former

    @cached_property
    def _printed(self) -> list[tuple[Record, str]]:
        return [(record, printed_row(record)) for record in self.records if record.cells]

    def _by_print(self, decision: Decision) -> Record | None:
        """The one row that prints the same, with more columns or with fewer."""
        text = decision.printed if decision.action == Action.DROP else decision.within or ""
        alike = [
            record
            for record, printed in (self._printed if len(text.split()) >= _FEWEST_WORDS else ())
            if holds_words(printed, text) or (printed.count(" ") >= _FEWEST_WORDS and holds_words(text, printed))
        ]
        is_found = len(alike) == 1 and (decision.action == Action.DROP or _is_decided_on(alike[0], decision))
        return alike[0] if is_found else None

    def knows(self, decision: Decision, findings: Sequence[Finding]) -> bool:
        """Whether a decision that was made under another name of a catalog was made on this one.

        The printed row alone does not show that, since makers copy each other's tables.
        """
        if not decision.row:
            return self.finding_of(decision, findings) is not None
        record = self.row_named(decision)
        return record is not None and _is_decided_on(record, decision)

    def finding_of(self, decision: Decision, findings: Sequence[Finding]) -> Finding | None:
        by_id = next((finding for finding in findings if finding.finding_id == decision.finding), None)
        if by_id or not decision.finding:
            return by_id
        record = self.row_of(decision) if decision.row else None
        if record and decision.row and decision.row not in self._ids[record.id]:
            self._ids[record.id].append(decision.row)
        if decision.series and not decision.row:
            self._add_name(decision.series)
        return next((finding for finding in findings if decision.finding in set(self._former_ids(finding))), None)

    def _add_name(self, name: str) -> None:
        """A finding on a stretch has the id of its first row in its own, under the series name of that time."""
        for record in (record for record in self.records if record.table == "products"):
            self._ids[record.id].append(stable_id("p", self.source, record.table, name, *record.key[1:], 1))

    def _former_ids(self, finding: Finding) -> Iterator[str]:
        if finding.key:
            yield stable_id("f", self.source, *finding.key)
            row = next((row for row in self.present.keys() & {*finding.key, finding.row_id} if row), "")
            for former in self._ids.get(row, ()):
                yield stable_id("f", self.source, *(part.replace(row, former) for part in finding.key))


def _is_decided_on(record: Record, decision: Decision) -> bool:
    if decision.action == Action.DROP:
        return prints(record, decision.printed)
    cell = cell_to_set(record, decision.column)
    return cell is not None and cell.printed == decision.printed


class Trails(dict[str, Trail]):
    """One per name that the decisions know the catalog by. Made before any row is dropped."""

    def __init__(self, catalog: Catalog, decisions: Sequence[Decision]) -> None:
        super().__init__({source: Trail(catalog, source) for source in {decision.source for decision in decisions}})

    def followed(self, decisions: Sequence[Decision]) -> list[tuple[Decision, Record | None]]:
        """Each with its row. Of two that have come to decide the same thing, the later counts."""
        latest: dict[object, tuple[Decision, Record | None]] = {}
        for decision in decisions:
            record = self[decision.source].row_of(decision) if decision.row else None
            now = replace(decision, row=record.id) if record else decision
            latest[now.subjects[-1]] = (decision, record)
        return list(latest.values())
