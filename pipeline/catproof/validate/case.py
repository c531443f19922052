"""One catalog under examination: its checks, what its neighbours and peers expect, and the findings so far."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from typing import Any

from catproof.laws.handbook import LAWS
from catproof.model.damage import Damage
from catproof.model.findings import Finding, Severity
from catproof.model.ids import stable_id
from catproof.model.packing import batches
from catproof.model.progress import counted
from catproof.model.records import EXTRA, MANY_RECORDS, Catalog, Cell, Record, column_name
from catproof.tables.tokens import has_digit
from catproof.validate import peers
from catproof.validate.checks import Check, bind
from catproof.validate.neighbours import Neighbours
from catproof.validate.params import Params

_READING_DAMAGE = (Damage.UNREADABLE, Damage.JOINED, Damage.CUT)

Repair = tuple[int, int, str, float | None]
"""A cell's line, start and column, and the value that it was repaired to."""


@dataclass
class Tally:
    tested: int = 0
    failed: int = 0
    untestable: int = 0


class Case:
    def __init__(self, catalog: Catalog, params: Params, index: peers.Index) -> None:
        self.catalog, self.params, self.index = catalog, params, index
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.doubts: dict[str, list[Cell]] = {}  # per finding, the cells it makes suspect while it is open
        self.departures: dict[str, float] = {}  # per finding on one value, the share by which that is off
        self.refuted: dict[Cell, str] = {}  # the cells that a refutation rests on, each with that finding's id
        self.refuted_by: dict[str, list[str]] = defaultdict(list)  # per refutation, the ratios that fail
        self.set_apart: set[Record] = set()  # refuted rows, from which the sound rows of their series learn nothing
        self.allowed_repairs: Callable[[], set[Repair]] | None = None  # those made with dropped rows in place
        self._turn_to([])

    def _turn_to(self, records: Sequence[Record]) -> None:
        self.groups = _grouped(records)
        self.owner: dict[Cell, Record] = {}
        for record in records:
            for cell in record.cells.values():
                if cell not in self.owner or (cell.at == record.at != self.owner[cell].at):
                    self.owner[cell] = record
        self.neighbours = Neighbours()
        self.batches: list[list[Check]] = []  # the checks of one law on one series
        self.checks_on: dict[Cell, list[Check]] = defaultdict(list)

    def in_portions(self, watched: str = "") -> Iterator[None]:
        """Turn to one portion of the records after the other, since checks take far more memory than their cells.

        After several, only that is known which the findings, the K tables and the row with the watched id need.
        """
        records = self.catalog.records
        if not self.catalog.is_large:
            self._turn_to(records)
            yield
            return
        owners: dict[Cell, Record] = {}
        checks: dict[Cell, list[Check]] = {}
        for portion in counted(portions := list(_portions(records)), len(portions), "checking"):
            self._turn_to(portion)
            yield
            owners |= {cell: self.owner[cell] for cells in self.doubts.values() for cell in cells if cell in self.owner}
            kept = (record for record in portion if record.table == "hub_factors" or record.id == watched)
            checks |= {cell: self.checks_on[cell] for record in kept for cell in record.cells.values()}
        self._turn_to([])
        self.groups, self.owner = _grouped(records), owners
        self.checks_on |= checks

    def bind_laws(self) -> None:
        for records in self._comparable_rows():
            self.neighbours.add(records)
            for law in (law for law in LAWS if law.table == records[0].table):
                tally, tested = self.tallies[law.name], set()
                for names in law.choose(records) if law.choose else [{}]:
                    checks = bind(law, names, records, self.params.slack.get(law.name, 0.0), self.neighbours)
                    if checks:
                        self.batches.append(checks)
                    for check in checks:
                        for cell in check.cells:
                            self.checks_on[cell].append(check)
                        if (departure := check.departure()) is not None:
                            tested.add(check.subject)
                            tally.tested += 1
                            tally.failed += abs(departure) > check.tolerance
                rows = (record for record in records if tested and not tested.isdisjoint(record.cells.values()))
                tally.untestable += len(records) - sum(1 for _ in rows)

    def _comparable_rows(self) -> Iterator[list[Record]]:
        for records in self.groups.values():
            sound = [record for record in records if record not in self.set_apart]
            refuted = [record for record in records if record in self.set_apart]
            yield from filter(None, (sound, refuted))

    @cached_property
    def damaged_lines(self) -> set[int]:
        """The lines on which a figure is no number, or had to be cut or joined. A maker prints none of that.

        A value that stood in another column does not count: lost delimiters say nothing of how characters were read.
        """
        cells = (cell for record in self.catalog.records for cell in record.cells.values() if cell.damage)
        return {
            cell.at
            for cell in cells
            if cell.damage in _READING_DAMAGE and not cell.column.startswith(EXTRA) and has_digit(cell.printed)
        }

    def blamed_by_laws(self) -> set[Cell]:
        """The cells that have a finding. A refutation does not count: if it is accepted, the others have to stand."""
        refutations = set(self.refuted.values())
        return {cell for finding_id, cells in self.doubts.items() if finding_id not in refutations for cell in cells}

    def is_exact(self, cell: Cell) -> bool:
        return self.catalog.places[cell.at][2]

    def elsewhere(self, cell: Cell) -> list[peers.Seen]:
        offset = next((check.offset for check in self.checks_on.get(cell, ()) if check.offset), 0.0)
        return peers.seen_elsewhere(self.index, self.catalog.source, self.owner[cell], cell.column, offset)

    def report(
        self, rule: str, severity: Severity, cells: Sequence[Cell], message: str, *, key: str = "", **more: Any
    ) -> Finding:
        """A finding on the first cell that doubts them all. Its id names the cell, whichever law came to blame it."""
        cell, record = cells[0], self.owner[cells[0]]
        key = key or ("set" if cell.damage == Damage.SET else "")
        more = {
            "first": min(doubted.at for doubted in cells),
            "last": max(doubted.at for doubted in cells),
            "row_id": record.id,
            "column": column_name(cell.column),
            "printed": cell.printed,
            "marks": [doubted.mark for doubted in cells[:200]],
            "series": record.facts.get("series"),
            "table": record.table,
        } | more
        source = self.catalog.source
        finding = Finding(stable_id("f", source, record.id, cell.column, key), source, rule, severity, message, **more)
        finding.key = [record.id, str(cell.column), key]
        while finding.finding_id in self.doubts:
            finding.finding_id = stable_id("f", finding.finding_id, rule)
        self.catalog.findings.append(finding)
        self.doubts[finding.finding_id] = list(cells) if severity != Severity.INFO else []
        return finding

    def withdraw(self, findings: Sequence[Finding]) -> None:
        """For findings that another one now stands for."""
        gone = {finding.finding_id for finding in findings}
        self.catalog.findings = [finding for finding in self.catalog.findings if finding.finding_id not in gone]


def _grouped(records: Sequence[Record]) -> dict[tuple[str, str], list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[record.table, record.group].append(record)
    return groups


def _portions(records: Sequence[Record]) -> Iterator[list[Record]]:
    """Of whole series. One that is too long alone is cut evenly, between two sizes."""
    portion: list[Record] = []
    for group in _grouped(records).values():
        sizes = [list(rows) for _, rows in groupby(group, key=lambda record: record.size or id(record))]
        for piece in batches(sizes, math.ceil(len(sizes) / math.ceil(len(group) / MANY_RECORDS))):
            if len(portion) >= MANY_RECORDS / 2:
                yield portion
                portion = []
            portion += chain.from_iterable(piece)
    yield portion
