"""What a table prints twice must agree: a size in its part code, a quantity in two units, a size in two tables."""

import re
from collections import defaultdict
from collections.abc import Sequence

from catproof.columns.twins import INCH, agree
from catproof.headers.meanings import Meaning
from catproof.model.findings import Mark, Severity
from catproof.model.records import Cell, Record
from catproof.records.context import Context
from catproof.records.table import ProductTable

_CODED_SIZE = re.compile(r"(?<![0-9.,M/])([0-9]{1,4}(?:[.,][0-9]{1,2})?) ?[xX×] ?([0-9]{1,4})(?![0-9.,])")
_SAME_RATING = 0.02


def hear_witnesses(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    _compare_codes(context, records)
    _compare_twins(context, table, records)


def _doubt(context: Context, rule: str, records: Sequence[Record], cell: Cell, message: str, *marks: Mark) -> None:
    first = records[0]
    context.report(
        rule,
        Severity.WARNING,
        (first.id, str(cell.column)),
        (cell.at, cell.at),
        message,
        series=first.facts["series"],
        table="products",
        row_id=first.id,
        column=str(cell.column),
        printed=cell.printed,
        rows=[record.id for record in records],
        marks=[cell.mark, *marks],
    )


def _compare_codes(context: Context, records: Sequence[Record]) -> None:
    """Only codes that give d and D in most rows are witnesses. Others may count in inches, or name something else."""
    sizes: dict[tuple[Cell, Cell, Cell], list[Record]] = defaultdict(list)
    for record in records:
        code, bore, outer = (record.cells.get(m) for m in (Meaning.CODE, Meaning.BORE, Meaning.OUTER))
        if code and bore and outer and bore.value and outer.value and _CODED_SIZE.search(code.printed):
            sizes[code, bore, outer].append(record)
    differing: dict[tuple[Cell, Cell, Cell], Cell] = {}
    halfway = []  # right in one diameter only
    for code, *cells in sizes:
        stated = [float(text.replace(",", ".")) for text in _CODED_SIZE.findall(code.printed)[-1]]
        off = [cell for cell, value in zip(cells, stated, strict=True) if abs((cell.value or 0) - value) >= 1]
        differing |= {(code, cells[0], cells[1]): off[0]} if off else {}
        if len(off) == 1 and (off[0] is cells[1] or not _is_other_bore(stated[0], sizes[code, cells[0], cells[1]])):
            halfway.append((code, cells[0], cells[1]))
    if len(halfway) > len(sizes) / 2:
        cell, code = differing[halfway[0]], halfway[0][0]
        right, wrong = ("D", "d") if cell.column == Meaning.BORE else ("d", "D")
        message = (
            f"the part codes agree with {right}, and not with {wrong}: “{code.printed}” stands beside "
            f"{cell.printed}. Is column {cell.position} read rightly? The rows are suspect."
        )
        _doubt(context, "code-size", records, cell, message, code.mark)
    for key, cell in differing.items() if len(differing) < len(sizes) / 2 else ():
        symbol = "d" if cell.column == Meaning.BORE else "D"
        message = f"{symbol} reads {cell.printed}, and the part code “{key[0].printed}” gives another. Which is right?"
        _doubt(context, "code-size", sizes[key], cell, message, key[0].mark)


def _is_other_bore(stated: float, size: Sequence[Record]) -> bool:
    """A code may give the bore in inches, or one of the shafts."""
    inches = (size[0].value(Meaning.BORE) or 0) / INCH.size
    return any(abs(value - stated) < 1 for value in (inches, *(record.value(Meaning.SHAFT) or 0 for record in size)))


def _compare_twins(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    owners: dict[tuple[int, int], list[Record]] = defaultdict(list)
    twins = table.readings[0].twins
    for record in records if twins else ():
        for cell in record.cells.values():
            owners[cell.at, cell.start].append(record)
    for j, twin in twins.items():
        meaning = table.columns[twin.of].meaning
        if not (twin.unit and twin.other_unit and meaning and meaning.is_published):
            continue
        size = twin.unit.size / twin.other_unit.size
        for again, token in zip(table.grid.column(j), table.grid.column(twin.of), strict=True):
            rows = owners.get((token.at, token.start)) if token and token.value else None
            if again and again.value and token and rows and not agree(again, token, size):
                cell = next(c for c in rows[0].cells.values() if (c.at, c.start) == (token.at, token.start))
                message = (
                    f"the row gives one quantity as {token.text} {twin.other_unit.name} and as {again.text} "
                    f"{twin.unit.name}, which is not the same. Which is right?"
                )
                mark = Mark(again.at, again.start, len(again.text), again.box)
                _doubt(context, "units-differ", rows, cell, message, mark)


def report_clashes(context: Context, runs: Sequence[Sequence[Record]]) -> None:
    """Two tables that rate one size differently are two series, or two editions. One name must not hide that."""
    first: dict[tuple[object, ...], tuple[int, Record]] = {}
    clashes: dict[tuple[int, int], list[tuple[Record, Record]]] = defaultdict(list)
    for number, run in enumerate(runs):
        for record in (record for record in run if record.facts["series"] and record.value(Meaning.TORQUE)):
            size = (record.facts["series"], *map(record.value, (Meaning.BORE, Meaning.OUTER, Meaning.SHAFT)))
            origin, earlier = first.setdefault(size, (number, record))
            torques = [earlier.value(Meaning.TORQUE) or 0, record.value(Meaning.TORQUE) or 0]
            if origin != number and min(torques) < (1 - _SAME_RATING) * max(torques):
                clashes[origin, number].append((earlier, record))
    for pairs in clashes.values():
        earlier, later = pairs[0]
        line = context.lines[earlier.at]
        message = (
            f"this table and the one on page {line.page}, line {line.number} both go by “{later.facts['series']}”, and "
            f"rate {len(pairs)} of its sizes differently: {later.label.partition(', ')[2]} has "
            f"{later.value(Meaning.TORQUE):g} Nm here and {earlier.value(Meaning.TORQUE):g} Nm there. Those rows are "
            "suspect. Is one of them another series? A hint can name it."
        )
        rows = [record.id for pair in pairs for record in pair]
        span = min(record.at for _, record in pairs), max(record.at for _, record in pairs)
        context.report(
            "series-clash",
            Severity.WARNING,
            later.id,
            span,
            message,
            series=later.facts["series"],
            table="products",
            rows=rows,
        )
