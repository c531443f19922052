"""`review` and `explain`."""

import re
import sys
import threading
import webbrowser
from argparse import Namespace

from catproof.model.records import Record, column_name
from catproof.report.excerpts import Excerpt, excerpt
from catproof.stages.lookup import Found, look_up
from catproof.stages.project import Project
from catproof.validate import wording


def review(arguments: Namespace) -> int:
    from catproof.steward.server import serve
    from catproof.steward.session import Session, inputs_of

    def announce(address: str) -> None:
        print(f"Review:   {address}\nEach action is saved at once. Ctrl-C ends the review.", flush=True)
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    print("catproof: checking the catalogs as they are now", file=sys.stderr)
    session = Session(inputs_of(Project(arguments.data)), lambda text: print(f"catproof: {text}", file=sys.stderr))
    serve(session, arguments.port, announce)
    return 0


def explain(arguments: Namespace) -> int:
    found = look_up(Project(arguments.data), arguments.id)
    if finding := found.finding:
        state = [finding["severity"], finding["status"]]
        if finding["unsafe"]:
            state.append("unsafe")
        print(f"{finding['finding_id']}: {found.extract.file}, {finding['rule']} ({', '.join(state)})")
        print(finding["message"], end="\n\n")
        _print_lines(excerpt(found.extract, finding["first"], finding["last"], finding["marks"]))
        print(*finding["arithmetic"], sep="\n")
    elif record := found.record:
        _explain_row(found, record)
    elif table := found.table:
        print(f"{table.id}: {found.extract.file}, a table of {table.height} rows ({table.state})\n")
        _print_lines(excerpt(found.extract, table.first, table.first, []))
    if found.table:
        print("", *map(_harmless, found.table.rulings), sep="\n")
    return 0


def _harmless(text: str) -> str:
    """A catalog must not steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def _explain_row(found: Found, record: Record) -> None:
    cells = sorted(record.cells.values(), key=lambda cell: cell.position)
    quality = record.quality if record in found.case.catalog.records else "not published"
    print(f"{record.id}: {found.extract.file}, {record.label} ({quality})\n")
    _print_lines(excerpt(found.extract, record.at, record.at, [cell.mark for cell in cells]))
    for cell in cells:
        value = cell.text or ("null" if cell.value is None else wording.figure(cell.value))
        reading = f"{cell.printed:>12} → {value:11} {cell.status:10}{cell.confirmed_by}"
        is_quote = record.table == "series"
        print(_harmless(f"{column_name(cell.column):24}{cell.printed if is_quote else reading}").rstrip())
    checks = dict.fromkeys(check for cell in cells for check in found.case.checks_on.get(cell, ()))
    print("", *(wording.arithmetic(check) for check in checks if set(check.cells) <= set(cells)), sep="\n")
    for finding in found.case.catalog.findings:
        if finding.row_id == record.id or set(found.case.doubts.get(finding.finding_id, ())) & set(cells):
            print(f"\n{finding.finding_id} ({finding.status}): {finding.message}")


def _print_lines(lines: Excerpt) -> None:
    for number, text, marks, _ in lines:
        text = _harmless(text)
        print(f"{number or '⋮':>7}  {text.expandtabs(8)}".rstrip())
        under = ""
        for start, length in marks:
            under = under.ljust(len(text[:start].expandtabs(8))) + "^" * length
        if under:
            print(f"{'':9}{under}")
    print()
