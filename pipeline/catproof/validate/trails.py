"""A decision follows its printed cell when the id of its row changes.

An id is made from the source, the series and the printed size. So the ids that a row had under another series name
can be made again, from the names that its table may have gone by. Failing that, the row is found by what it prints.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
        self._index: _FindingIndex | None = None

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
    def _by_word(self) -> dict[str, dict[Record, str]]:
        """Per word, the rows that print it, each with all that it prints."""
        found: dict[str, dict[Record, str]] = defaultdict(dict)
        for record in (record for record in self.records if record.cells):
            printed = printed_row(record)
            for word in printed.split():
                found[word][record] = printed
        return found

    def _sharing_a_word(self, text: str) -> dict[Record, str]:
        """A row that is printed alike has at least `_FEWEST_WORDS` of them, so the commonest need not be looked up."""
        words = sorted(text.split(), key=lambda word: len(self._by_word.get(word, ())))
        rarest = words[: len(words) - _FEWEST_WORDS + 1] if len(words) >= _FEWEST_WORDS else []
        return {record: printed for word in rarest for record, printed in self._by_word.get(word, {}).items()}

    def _by_print(self, decision: Decision) -> Record | None:
        """The one row that prints the same, with more columns or with fewer."""
        text = decision.printed if decision.action == Action.DROP else decision.within or ""
        alike = [
            record
            for record, printed in self._sharing_a_word(text).items()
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
        """A finding's id is made from that of its row, or of the first row of its stretch."""
        if not decision.finding:
            return None
        if self._index is None or not self._index.is_of(findings):
            self._index = _FindingIndex(self.source, findings, self.present, self._ids)
        if decision.finding not in self._index.by_id:
            if decision.row and (record := self.row_of(decision)):
                self._index.add_former_id(record.id, decision.row)
            elif decision.series and not decision.row:
                self._index.add_former_name(decision.series)
        return self._index.by_id.get(decision.finding)


class _FindingIndex:
    """The findings of a catalog by their present ids, and by those that they had under the former ids of their rows."""

    def __init__(
        self, source: str, findings: Sequence[Finding], rows: Mapping[str, Record], former_ids: Mapping[str, list[str]]
    ) -> None:
        self._source, self._findings, self._rows = source, list(findings), rows
        self._names: set[str] = set()
        self._of_row: dict[str, list[Finding]] = defaultdict(list)
        self.by_id = {finding.finding_id: finding for finding in reversed(findings)}
        for finding in (finding for finding in findings if finding.key):
            self.by_id.setdefault(stable_id("f", source, *finding.key), finding)
            if row := next((row for row in (*finding.key, finding.row_id) if row in rows), None):
                self._of_row[row].append(finding)
        for row in list(self._of_row):
            for former in former_ids.get(row, ()):
                self.add_former_id(row, former)

    def is_of(self, findings: Sequence[Finding]) -> bool:
        """Notes on retired decisions are added at the end meanwhile, and no decision is on those."""
        return bool(self._findings) and self._findings == findings[: len(self._findings)]

    def add_former_id(self, row: str, former: str) -> None:
        for finding in self._of_row.get(row, ()):
            key = (part.replace(row, former) for part in finding.key)
            self.by_id.setdefault(stable_id("f", self._source, *key), finding)

    def add_former_name(self, series: str) -> None:
        rows = [] if series in self._names else [self._rows[row] for row in self._of_row]
        self._names.add(series)
        for row in (row for row in rows if row.table == "products"):
            self.add_former_id(row.id, stable_id("p", self._source, row.table, series, *row.key[1:], 1))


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
