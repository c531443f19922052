"""Cells with two readings, as where a text layer and its picture differ. The laws may choose between them."""

import re

from catproof.model.damage import BY_STEWARD
from catproof.model.findings import Severity, Status
from catproof.model.records import EXTRA, Cell, Quality
from catproof.tables import numbers
from catproof.tables.threads import thread_diameter, thread_name
from catproof.validate import wording
from catproof.validate.case import Case

RULE = "readings-differ"


def choose_readings(case: Case) -> None:
    for cell in case.owner:
        if cell.rival and cell.damage not in BY_STEWARD and not cell.column.startswith(EXTRA):
            _choose_reading(case, cell)


def _choose_reading(case: Case, cell: Cell) -> None:
    """A reading is chosen if some law holds for it and fails for the other, and no law does the reverse."""
    other = _value_of_rival(cell)
    strict = [check for check in case.checks_on[cell] if other and not check.law.rough]
    telling = [check for check in strict if check.fails() != check.fails(cell, other)]
    message = f"{wording.name(cell.column)} shows as {cell.printed} on the page, and its text gives {cell.rival}. "
    if len({check.fails() for check in telling}) != 1:
        message += "No law tells which is right. What the page shows is published."
        case.report(RULE, Severity.WARNING, [cell], message, key=RULE, expected=cell.rival)
        return
    if telling[0].fails():
        cell.value, cell.text = other, cell.text and thread_name(cell.rival)
        for check in case.checks_on[cell]:
            check.refresh()
    laws = sorted({check.law.name for check in telling})
    cell.status, cell.witnesses = Quality.REPAIRED, "; ".join(laws)
    text = wording.expected(cell, cell.value or 0)
    message += f"Only {text} satisfies {wording.listing(laws)}, so that is published."
    shown = [wording.arithmetic(check) for check in telling]
    case.report(
        RULE, Severity.WARNING, [cell], message, key=RULE, status=Status.REPAIRED, expected=text, arithmetic=shown
    )


def _value_of_rival(cell: Cell) -> float | None:
    """With the decimal mark that the printed text was read with."""
    if cell.text:
        return thread_diameter(cell.rival) if "thread" in cell.column else None
    for mark in (numbers.POINT, numbers.COMMA):
        printed = numbers.parse(cell.printed, mark)
        is_its_mark = printed and cell.value and abs(printed.value * cell.scale / cell.value - 1) < 1e-9
        if is_its_mark and (rival := numbers.parse(cell.rival, mark)) and re.search("[1-9]", cell.rival):
            return rival.value * cell.scale
    return None
