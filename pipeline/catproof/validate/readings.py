"""Cells with two readings, as where a text layer and its picture differ. The laws may choose between them."""

import re

from catproof.model.findings import Severity, Status
from catproof.model.records import EXTRA, Cell, Damage, Quality
from catproof.tables import numbers
from catproof.tables.threads import thread_diameter, thread_name
from catproof.validate import wording
from catproof.validate.case import Case

RULE = "readings-differ"


def choose_readings(case: Case) -> None:
    """A reading is chosen if some law holds for it and fails for the other, and no law does the reverse."""
    doubled = [c for c in case.owner if c.rival and c.damage != Damage.SET and not c.column.startswith(EXTRA)]
    for cell in doubled:
        other = _value_of_rival(cell)
        checks = [check for check in case.checks_on[cell] if other and not check.law.rough]
        for_shown = [check for check in checks if not check.fails() and check.fails(cell, other)]
        for_written = [check for check in checks if check.fails() and not check.fails(cell, other)]
        message = f"{wording.name(cell.column)} shows as {cell.printed} on the page, and its text gives {cell.rival}. "
        if bool(for_shown) == bool(for_written):
            message += "No law tells which is right. What the page shows is published."
            case.report(RULE, Severity.WARNING, [cell], message, key=RULE, expected=cell.rival)
            continue
        if for_written:
            cell.value, cell.text = other, cell.text and thread_name(cell.rival)
            for check in case.checks_on[cell]:
                check.refresh()
        laws = sorted({check.law.name for check in for_shown + for_written})
        cell.status, cell.witnesses = Quality.REPAIRED, "; ".join(laws)
        text = wording.expected(cell, cell.value or 0)
        message += f"Only {text} satisfies {wording.listing(laws)}, so that is published."
        shown = [wording.arithmetic(check) for check in for_shown + for_written]
        facts = {"status": Status.REPAIRED, "expected": text, "arithmetic": shown}
        case.report(RULE, Severity.WARNING, [cell], message, key=RULE, **facts)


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
