"""Values that slid along a line of a matrix table, put back where the table's law wants them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from msgspec import structs

from catproof.laws.handbook import LAWS
from catproof.laws.law import Law, Relation
from catproof.model.damage import Damage
from catproof.model.findings import Finding, Severity, Status
from catproof.model.ids import stable_id
from catproof.model.records import Catalog, Cell, Quality, Record
from catproof.validate import wording
from catproof.validate.blame import solve
from catproof.validate.checks import Check, learn_offset

_MATRIX_TABLES = ("hub_factors",)  # where one line holds the same column of many rows


def restore_slides(catalog: Catalog) -> None:
    for law in (law for law in LAWS if law.table in _MATRIX_TABLES and law.relation == Relation.EQUAL):
        rows = (record for record in catalog.records if record.table == law.table)
        for _, table in groupby(rows, key=lambda record: record.group):
            _restore_table(catalog, law, list(table))


def _restore_table(catalog: Catalog, law: Law, records: list[Record]) -> None:
    checks = [_check_of(law, record) for record in records]
    offset = learn_offset(checks)
    slid: list[tuple[int, int, list[Cell]]] = []
    for at, on_line in groupby(checks, key=lambda check: check.record.at):
        line = list(on_line)
        printed = [(place, check.subject) for place, check in enumerate(line) if check.subject.value is not None]
        is_exact = catalog.places[at][2]
        if not is_exact and (places := _places_if_slid(line, printed, offset)):
            slid.append((at, *_move(line, printed, places, law)))
    for _, adjoining in groupby(enumerate(slid), key=lambda item: item[1][0] - item[0]):
        _report(catalog, law, [item for _, item in adjoining], records)


def _check_of(law: Law, record: Record) -> Check:
    """A place without a value gets a check too."""
    subject = record.cells.get(law.subject) or Cell(law.subject, "", None, record.at)
    return Check(law, record, {}, [subject, *(record.cells[name] for name in law.operands)], 0.0)


def _places_if_slid(line: list[Check], printed: list[tuple[int, Cell]], offset: float) -> dict[Cell, int]:
    """Where the printed values belong. Empty unless clearly more of them fit there than where they stand."""
    wanted = [_wanted(check, offset) for check in line]
    in_place = sum(_matches(cell, wanted[place]) for place, cell in printed)
    if len(printed) - in_place < 2 or any(cell.damage == Damage.SET for _, cell in printed):
        return {}
    places = _best_places(printed, wanted)
    is_better = len(places) >= max(in_place + 3, len(printed) / 2) or len(places) == len(printed)
    return places if is_better and not _head_explains(line, offset, len(places)) else {}


def _wanted(check: Check, offset: float) -> float | None:
    values = check.values(check.subject, 1.0)
    result = check.formula(values) if values else None
    return result + offset if result else None


def _head_explains(line: list[Check], offset: float, as_many: int) -> bool:
    """Whether another value in the cell that heads the line would make as many values fit where they stand."""
    filled = [replace(check, offset=offset) for check in line if check.subject.value]
    for head in (cell for cell in line[0].cells if all(cell in check.inputs for check in line)):
        for steep in sorted(filled, key=lambda check: -(check.subject.value or 0))[:3]:
            value = solve(steep, head)
            departures = (check.departure(head, value) for check in filled)
            if value and sum(d is not None and abs(d) < 0.015 for d in departures) >= min(as_many, 0.9 * len(filled)):
                return True
    return False


def _matches(cell: Cell, wanted: float | None) -> bool:
    return wanted is not None and cell.value is not None and abs(cell.value - wanted) <= 1.05 * cell.step


def _best_places(printed: Sequence[tuple[int, Cell]], wanted: Sequence[float | None]) -> dict[Cell, int]:
    """The most values that fit in their printed order, each as closely and as little moved as can be."""
    best: list[tuple[float, dict[Cell, int]]] = [(0.0, {})] * (len(wanted) + 1)
    for place, cell in printed:
        row = [best[0]]
        for target, value in enumerate(wanted):
            options = [row[-1], best[target + 1]]
            if value and cell.value and _matches(cell, value) and abs(target - place) <= 8:
                worth = 1 - 0.2 * abs(cell.value - value) / cell.step - 0.001 * abs(target - place)
                options.append((best[target][0] + worth, {**best[target][1], cell: target}))
            row.append(max(options, key=lambda option: option[0]))
        best = row
    return best[-1][1]


def _move(
    line: list[Check], printed: list[tuple[int, Cell]], places: dict[Cell, int], law: Law
) -> tuple[int, list[Cell]]:
    """How many values were moved, and those that fit nowhere."""
    moved = 0
    before = [check.record.cells.pop(law.subject) for check in line if law.subject in check.record.cells]
    for place, cell in printed:
        if cell in places:
            shifted = places[cell] != place or cell.damage in (Damage.MOVED, Damage.GUESSED)
            witnesses = f"{law.name}; the order of the line"
            mended = structs.replace(cell, status=Quality.REPAIRED, witnesses=witnesses, damage=Damage.NONE)
            line[places[cell]].record.cells[law.subject] = mended if shifted else cell
            if shifted:
                moved += 1
    return moved, [cell for cell in before if cell not in places and cell.printed]


def _report(catalog: Catalog, law: Law, lines: list[tuple[int, int, list[Cell]]], records: list[Record]) -> None:
    moved = sum(count for _, count, _ in lines)
    lost = [cell for _, _, cells in lines for cell in cells]
    noun = "lines" if len(lines) > 1 else "line"
    message = (
        f"values of {wording.name(law.subject)} slid across the columns in {len(lines)} {noun}. "
        f"{moved} are put back where the formula gives them in their printed order."
    )
    if lost:
        message += f" {len(lost)} fit nowhere and are not published: {' '.join(cell.printed for cell in lost)}."
    first = next(record for record in records if record.at == lines[0][0])
    catalog.findings.append(
        Finding(
            stable_id("f", catalog.source, first.id, "slid"),
            catalog.source,
            "values-slid",
            Severity.WARNING,
            message,
            Status.OPEN if lost else Status.REPAIRED,
            lines[0][0],
            lines[-1][0],
            table=law.table,
            column=law.subject,
            printed=" ".join(cell.printed for cell in lost) or None,
            marks=[cell.mark for cell in lost],
        )
    )
