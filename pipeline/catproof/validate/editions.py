"""Two editions of one series in one build: where they disagree, and which a hint says is superseded."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from catproof.headers.series_names import name_key
from catproof.model.findings import Finding, Severity
from catproof.model.ids import stable_id
from catproof.model.records import Quality, Record
from catproof.validate import peers, wording
from catproof.validate.case import Case
from catproof.validate.diagnosis import is_unsafe


@dataclass(frozen=True)
class Others:
    """What one catalog has to know of the rest of its build."""

    index: peers.Index = field(default_factory=dict)
    makers: dict[str, str | None] = field(default_factory=dict)  # per source
    superseded: dict[str, str] = field(default_factory=dict)  # per key of a series, the catalog that replaces it
    misnamed: dict[str, list[str]] = field(default_factory=dict)  # per name in `supersedes`, who may be meant


class _Difference(NamedTuple):
    record: Record
    column: str
    other: float


def is_same_maker(one: str | None, other: str | None) -> bool:
    """Makers go by their first word, so "SIT" and "Sit S.p.A." are the same. An unknown maker may be any."""
    return not (one and other) or one.casefold().split()[0] == other.casefold().split()[0]


def compare_editions(case: Case, others: Others) -> None:
    """The bolder of two figures is suspect. A slip in one cell is none of this: the laws of its own row find that."""
    if not others.index:
        return
    doubted = {cell for cells in case.doubts.values() for cell in cells}
    for (table, _), records in case.groups.items():
        if table != "products" or name_key(records[0].facts["series"] or "") in others.superseded:
            continue
        sound = [record for record in records if doubted.isdisjoint(record.cells.values())]
        for source, rows in _compared_rows(sound, case.catalog.source, others).items():
            if bolder := [found for found in _meant(rows) if is_unsafe(found.record.cells[found.column], found.other)]:
                _report(case, source, bolder)


def _compared_rows(records: list[Record], own_source: str, others: Others) -> dict[str, list[list[_Difference]]]:
    """Per other catalog of the same maker, the differences in each size that both print."""
    rows = defaultdict(list)
    for record in records:
        for values, sources in others.index.get(peers.size_of(record) or "", {}).items():
            for source in sources:
                if source != own_source and is_same_maker(record.facts["maker"], others.makers.get(source)):
                    rows[source].append(_differences(record, values))
    return rows


def _meant(rows: list[list[_Difference]]) -> list[_Difference]:
    """The differences that are no slips: those that agree within their row, and those of a column that has many."""
    every = [found for row in rows for found in row]
    coherent = [found for row in rows if _is_coherent(row) for found in row]
    counts = Counter(found.column for found in every)
    most_slips = max(peers.MOST_SLIPS * len(rows), peers.FEWEST_ROWS - 1)
    return coherent + [found for found in every if counts[found.column] > most_slips and found not in coherent]


def _differences(record: Record, values: peers.Values) -> list[_Difference]:
    found = []
    for column, other in zip(peers.COMPARED["products"], values, strict=True):
        cell = record.cells.get(column)
        if cell and cell.value and other and cell.status == Quality.OK and peers.is_apart(cell, other):
            found.append(_Difference(record, column, other))
    return found


def _is_coherent(row: list[_Difference]) -> bool:
    """Whether the values that a law ties together have changed together. No law ties the speed."""
    columns = {found.column for found in row}
    is_alone = bool(row) and "axial_force_kn" not in row[0].record.cells
    is_rerated = "torque_nm" in columns and ("axial_force_kn" in columns or is_alone)
    return is_rerated or "max_speed_rpm" in columns or {"shaft_pressure_mpa", "hub_pressure_mpa"} <= columns


def _report(case: Case, source: str, bolder: list[_Difference]) -> None:
    cells = list(dict.fromkeys(found.record.cells[found.column] for found in bolder))
    sizes, first = len({found.record for found in bolder}), bolder[0]
    shown = [
        f"{found.record.label}: {wording.reads(cell)}, and {wording.amount(cell, wording.figure(found.other))} there"
        for found in bolder[:20]
        for cell in [found.record.cells[found.column]]
    ]
    message = (
        f"{source} rates {sizes} size{'s' if sizes > 1 else ''} of this series more cautiously ({shown[0]}). Are they "
        f"two editions? Then give the newer one the hint `supersedes`, with the name of the older. Until then "
        "these rows are suspect."
    )
    expected = wording.figure(first.other)
    facts = {"row_id": None, "expected": expected, "arithmetic": shown, "unsafe": True}
    case.report("editions-differ", Severity.ERROR, cells, message, key="editions", **facts)


def report_misnamed(case: Case, others: Others) -> None:
    source = case.catalog.source
    for name, meant in others.misnamed.items():
        message = (
            f"the hint `supersedes: {name}` is not used: the build has no such catalog. "
            f"Is {' or '.join(meant)} meant, which has a series of this one?"
        )
        finding_id = stable_id("f", source, "supersedes", name)
        case.catalog.findings.append(Finding(finding_id, source, "hint-unused", Severity.WARNING, message))


def leave_out_superseded(case: Case, others: Others) -> None:
    """A series that the newer edition has is published from there alone, also its sizes that were withdrawn."""
    catalog = case.catalog

    def is_superseded(series: str | None) -> bool:
        return name_key(series or "") in others.superseded

    gone = {r for r in catalog.records if r.table != "columns" and is_superseded(r.facts.get("series"))}
    if not gone:
        return
    catalog.records = [record for record in catalog.records if record not in gone]
    catalog.findings = [finding for finding in catalog.findings if not is_superseded(finding.series)]
    for view in (view for view in catalog.tables if view.series and all(map(is_superseded, view.series))):
        view.state = "superseded"
    names = wording.listing(sorted({record.facts["series"] for record in gone}))
    newer = wording.listing(sorted({others.superseded[name_key(record.facts["series"])] for record in gone}))
    message = f"{names}: superseded by {newer}, and so not published from {catalog.file}."
    finding_id = stable_id("f", catalog.source, "superseded")
    catalog.findings.append(Finding(finding_id, catalog.source, "superseded", Severity.INFO, message))
