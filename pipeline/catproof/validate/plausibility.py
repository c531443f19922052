"""What is left to ask of the cells that no law has blamed or confirmed: range, trend, other catalogs, symbols."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from catproof.headers.meanings import Meaning
from catproof.laws import choosers
from catproof.laws.law import Relation
from catproof.model.damage import Damage
from catproof.model.findings import Severity, Status
from catproof.model.records import DIMENSION, Cell, Quality, Record
from catproof.validate import peers, wording
from catproof.validate.case import Case
from catproof.validate.checks import Check
from catproof.validate.diagnosis import is_unsafe, limits_of

_MENDED = {
    Damage.JOINED: "has a space for its decimal mark",
    Damage.CUT: "is two values run together",
    Damage.MOVED: "stood in another column",
    Damage.GUESSED: "stood in another column, or is in the wrong one",
}
_FEW = 3  # rows
_SLID = (Damage.MOVED, Damage.GUESSED)
_FEWEST_ALIKE = 3  # rows that share a finding
_WELL_BELOW = 0.9


def review_cells(case: Case) -> None:
    doubted = case.blamed_by_laws()
    out_of_range: dict[tuple[str, str], list[Cell]] = defaultdict(list)
    mended: dict[int, list[Cell]] = defaultdict(list)
    for cell, record in case.owner.items():
        is_outside = _test_range(case, cell)
        if is_outside and (cell not in doubted or cell.status == Quality.REPAIRED):
            out_of_range[record.group, cell.column].append(cell)
        elif cell.value is None or cell in doubted:
            continue
        elif cell.damage in _MENDED:
            mended[cell.at].append(cell)
        elif record.table == "products":
            _review_trend(case, cell)
    for cells in out_of_range.values():
        _report_out_of_range(case, cells)
    _review_mended(case, mended.values(), doubted)
    for (table, _), records in case.groups.items():
        _compare_catalogs(case, records, doubted)
        if table == "products":
            _review_symbols(case, records)


def _test_range(case: Case, cell: Cell) -> bool:
    """Whether a value lies outside the limits of its field. The test is counted."""
    limits, tally = limits_of(case, cell), case.tallies["range"]
    if limits is None:
        return False
    if cell.value is None:
        tally.untestable += 1
        return False
    is_outside = not limits[0] <= cell.value <= limits[1]
    tally.tested += 1
    tally.failed += is_outside
    return is_outside


def _report_out_of_range(case: Case, cells: list[Cell]) -> None:
    """Many in one column are one finding."""
    low, high = limits_of(case, cells[0]) or (0, 0)
    for together in [cells] if len(cells) > _FEW else [[cell] for cell in cells]:
        more = f", as are {len(together) - 1} more in its column" if len(together) > 1 else ""
        message = f"{wording.reads(together[0])}, which is outside {low:g} to {high:g}{more}."
        case.report("range", Severity.ERROR, together, message)


def _review_trend(case: Case, cell: Cell) -> None:
    trend, tally = case.neighbours.trend.get(cell), case.tallies["rising"]
    if trend is None or cell.value is None or _has_a_thread_of_its_own(case, cell):
        if cell.column in ("bore_mm", "torque_nm"):
            tally.untestable += 1
        return
    tally.tested += 1
    slack = case.params.slack["rising"]
    if trend.at_end:
        slack *= 2
    allowed = max(slack, 5 * trend.scatter) + case.neighbours.rounding.get(cell, 0) / (cell.value or 1)
    if trend.distance(cell.value) > allowed and not any(_vouches(check, cell) for check in case.checks_on[cell]):
        tally.failed += 1
        low, high = (wording.figure(math.exp(size), cell.step or 1) for size in (trend.low, trend.high))
        near = low if low == high else f"{low} to {high}"
        message = (
            f"{wording.reads(cell)}, out of step with the sizes around it, which suggest {wording.amount(cell, near)}."
        )
        case.report(
            "rising", Severity.WARNING, [cell], message, expected=near, unsafe=is_unsafe(cell, math.exp(trend.high))
        )


def _has_a_thread_of_its_own(case: Case, cell: Cell) -> bool:
    """Ms goes with the thread, so sizes with other screws say nothing about it."""
    if cell.column != "tightening_torque_nm":
        return False
    record = case.owner[cell]
    thread = record.value("screw_thread")
    alike = (other for other in case.groups[record.table, record.group] if other.value("screw_thread") == thread)
    return thread is not None and all(other.cells.get(cell.column) is cell for other in alike)


def _vouches(check: Check, cell: Cell) -> bool:
    """Even a loose law that holds says that a jump of a half is meant."""
    return not check.is_bound and not check.fails() and check.tolerance < 0.3 * check.leverage.get(cell, 0)


def _review_mended(case: Case, lines: Iterable[list[Cell]], doubted: set[Cell]) -> None:
    """The reader cut, joined or moved the cells of these lines by their size alone.

    That stands if the laws and the neighbours agree. Rows of a table that have all slid alike then share a finding.
    """
    slid_alike: dict[tuple[object, ...], list[list[Cell]]] = defaultdict(list)
    for cells in lines:
        is_proven = _is_borne_out(case, cells, doubted)
        if case.owner[cells[0]].table == "products" and all(cell.damage in _SLID for cell in cells):
            slid_alike[is_proven, case.owner[cells[0]].printed_in, *(cell.column for cell in cells)].append(cells)
        else:
            _report_mended(case, [cells], is_proven=is_proven)
    for key, rows in slid_alike.items():
        for group in [rows] if len(rows) >= _FEWEST_ALIKE else [[cells] for cells in rows]:
            _report_mended(case, group, is_proven=bool(key[0]))


def _is_borne_out(case: Case, cells: list[Cell], doubted: set[Cell]) -> bool:
    def supported(cell: Cell) -> bool:
        if cell.damage == Damage.GUESSED:  # a law with a learnt factor may hold for the value beside it too
            return any(_vouches(check, cell) and check.law.relation == Relation.EQUAL for check in case.checks_on[cell])
        trend = case.neighbours.trend.get(cell)
        near = trend is not None and trend.distance(cell.value or 0) <= trend.scatter + 0.15
        return near or any(_vouches(check, cell) for check in case.checks_on[cell])

    row = case.owner[cells[0]].cells.values()
    return all(map(supported, cells)) and not any(cell in doubted and cell.damage != Damage.MISSING for cell in row)


def _report_mended(case: Case, rows: list[list[Cell]], *, is_proven: bool) -> None:
    first, cells = rows[0][0], [cell for row in rows for cell in row]
    read = wording.listing([f"{wording.name(c.column)} {wording.expected(c, c.value or 0)}" for c in rows[0][:6]])
    message = f"“{first.printed}” {_MENDED[first.damage]}; read as {read}."
    message += f" So it is in {len(rows) - 1} more rows." if rows[1:] else ""
    message += " The neighbours and the laws agree." if is_proven else " Nothing confirms that reading."
    status = Status.REPAIRED if is_proven else Status.OPEN
    expected = wording.expected(first, first.value or 0)
    case.report("cell-mended", Severity.WARNING, cells, message, status=status, expected=expected)
    for cell in cells if is_proven else ():
        cell.status, cell.witnesses = Quality.REPAIRED, "; ".join(filter(None, [cell.confirmed_by, "neighbours"]))


def _compare_catalogs(case: Case, records: Sequence[Record], doubted: set[Cell]) -> None:
    """Where two catalogs print the same table, a cell that differs and that no law confirms is in question."""
    for column in peers.COMPARED.get(records[0].table, ()):
        if column == Meaning.SPEED:
            continue  # no law ties it, so `editions` takes any difference for a new rating
        cells = [cell for record in records if (cell := record.cells.get(column)) and cell.value is not None]
        for cell, other in _differing_from_copies(case, list(dict.fromkeys(cells))):
            if peers.is_apart(cell, other.value) and not cell.confirmed_by and cell not in doubted:
                _report_difference(case, cell, other)


def _differing_from_copies(case: Case, cells: list[Cell]) -> list[tuple[Cell, peers.Seen]]:
    """Empty unless other catalogs print nearly the same column. The tests are counted."""
    tally = case.tallies["catalogs-agree"]
    compared = [(cell, seen) for cell in cells if (seen := case.elsewhere(cell))] if case.index else []
    differing = [(c, seen[0]) for c, seen in compared if all(abs(s.value - (c.value or 0)) > 1e-6 for s in seen)]
    if len(compared) < peers.FEWEST_ROWS or len(differing) > peers.MOST_SLIPS * len(compared):
        compared, differing = [], []
    tally.untestable += len(cells) - len(compared)
    tally.tested += len(compared)
    tally.failed += len(differing)
    return differing


def _report_difference(case: Case, cell: Cell, other: peers.Seen) -> None:
    text = wording.figure(other.value)
    message = (
        f"{wording.reads(cell)}, and {wording.amount(cell, text)} in {wording.listing(other.sources)}, "
        "whose table is otherwise the same."
    )
    case.report("catalogs-agree", Severity.WARNING, [cell], message, expected=text, unsafe=is_unsafe(cell, other.value))


def _review_symbols(case: Case, records: Sequence[Record]) -> None:
    """D1 is a flange or a spacer about as wide as D, and B the overall width. If neither holds, the header is off."""
    width = DIMENSION + "B"
    diameters = [column for column in records[0].cells if re.fullmatch(DIMENSION + "D[0-9]", column)]
    tally = case.tallies["header-symbols"]
    if not diameters or width not in records[0].cells:
        tally.untestable += 1
        return
    tally.tested += 1
    narrow = [column for column in diameters if _is_always_below(records, column, "outer_diameter_mm", _WELL_BELOW)]
    longer = [column for column in choosers.lengths(records) if _is_always_below(records, width, column, 1.0)]
    if narrow and longer:
        tally.failed += 1
        _report_symbols(case, records, [width, longer[0], narrow[0]])


def _is_always_below(records: Sequence[Record], column: str, other: str, share: float) -> bool:
    pairs = [(a, b) for record in records if (a := record.value(column)) and (b := record.value(other))]
    return len(pairs) >= _FEW and all(a < share * b for a, b in pairs)


def _report_symbols(case: Case, records: Sequence[Record], columns: list[str]) -> None:
    width, length, diameter = map(wording.symbol, columns)
    cells = [cell for record in records for column in columns if (cell := record.cells.get(column))]
    message = (
        f"{diameter} is well below D and {width} is below {length} in every row, so the header's symbols do not fit "
        "their columns. They are published as printed; the ratings are not affected."
    )
    printed = f"{width} {length} {diameter}"
    case.report(
        "header-symbols", Severity.WARNING, cells, message, key="header", row_id=None, column="header", printed=printed
    )
