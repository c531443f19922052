"""`explain` and `decide`."""

import re
from argparse import Namespace
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.findings import Status
from catproof.model.records import Record, column_name
from catproof.model.settings import SettingsError
from catproof.publish.swap import write_file
from catproof.report.excerpts import Excerpt, excerpt
from catproof.stages.lookup import Found, look_up
from catproof.stages.project import Project
from catproof.validate import decisions, printed, wording
from catproof.validate.decisions import Action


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
    return 0


def _explain_row(found: Found, record: Record) -> None:
    cells = sorted(record.cells.values(), key=lambda cell: cell.position)
    quality = record.quality if record in found.case.catalog.records else "not published"
    print(f"{record.id}: {found.extract.file}, {record.label} ({quality})\n")
    _print_lines(excerpt(found.extract, record.at, record.at, [cell.mark for cell in cells]))
    for cell in cells:
        value = cell.text or ("null" if cell.value is None else wording.figure(cell.value))
        print(
            f"{column_name(cell.column):24}{cell.printed:>12} → {value:12}{cell.status:10}{cell.confirmed_by}".rstrip()
        )
    checks = dict.fromkeys(check for cell in cells for check in found.case.checks_on.get(cell, ()))
    print("", *(wording.arithmetic(check) for check in checks if set(check.cells) <= set(cells)), sep="\n")
    for finding in found.case.catalog.findings:
        if finding.row_id == record.id or set(found.case.doubts.get(finding.finding_id, ())) & set(cells):
            print(f"\n{finding.finding_id} ({finding.status}): {finding.message}")


def _print_lines(lines: Excerpt) -> None:
    for number, text, marks, _ in lines:
        text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)  # a catalog must not steer the terminal
        print(f"{number or '⋮':>7}  {text.expandtabs(8)}".rstrip())
        under = ""
        for start, length in marks:
            under = under.ljust(len(text[:start].expandtabs(8))) + "^" * length
        if under:
            print(f"{'':9}{under}")
    print()


def decide(arguments: Namespace) -> int:
    project = Project(arguments.data)
    if arguments.merge:
        new = decisions.made_on_the_page(arguments.merge)
    elif not arguments.id or not (arguments.reason or "").strip():
        raise CatproofError("decide needs a finding's id and a --reason")
    else:
        try:
            new = [decisions.parse_entry(_entry(look_up(project, arguments.id), arguments), arguments.id)]
        except SettingsError as error:
            raise CatproofError(str(error)) from None
    path: Path = arguments.decisions or project / "decisions.yaml"
    with project.locked(print):
        old = decisions.load_decisions(path if path.exists() else None)
        write_file(path, decisions.with_entries(path.read_bytes() if path.exists() else b"", old, new))
    print(
        f"{path}: {wording.listing([decision.name for decision in new] or ['nothing new'])}. Build again to apply it."
    )
    for decision in decisions.replaced_by(new, old):
        value = f" ({decision.column} = {decision.value})" if decision.action == Action.SET else ""
        print(f"It replaces the earlier {decision.name}{value}.")
    return 0


def _entry(found: Found, arguments: Namespace) -> dict[str, Any]:
    finding, record = found.finding or {}, found.record
    entry = {
        "finding": finding.get("finding_id"),
        "source": found.source,
        "row": record and record.id,
        "reason": arguments.reason,
    }
    if finding.get("status") == Status.DECIDED and finding.get("rule") == "decision" and arguments.accept:
        raise CatproofError(f"{arguments.id} is decided already. Delete its entry and build again to reopen it")
    if arguments.accept:
        if not finding or finding["rule"] == "file-unreadable":
            raise CatproofError(f"{arguments.id} is not a finding that can be accepted")
        seen = {"printed": finding["printed"] or "", "published": finding.get("published")}
        return entry | {"action": Action.ACCEPT, "column": finding["column"]} | seen
    if record is None:
        raise CatproofError(f"{arguments.id} concerns no single row. Accept it, or give the id of a row to set or drop")
    if arguments.drop:
        return entry | {"action": Action.DROP, "printed": printed.printed_row(record)}
    column = arguments.column or finding.get("column")
    cell = printed.cell_to_set(record, column)
    if cell is None:
        cause = f"this row has no {column}" if column else f"{arguments.id} names no cell"
        raise CatproofError(f"{cause}. Name one of these with --column: {', '.join(map(column_name, record.cells))}")
    is_number = not decisions.is_text_column(cell.column) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", arguments.set)
    value = (float(arguments.set) if "." in arguments.set else int(arguments.set)) if is_number else arguments.set
    return entry | {"action": Action.SET, "column": column, "printed": cell.printed, "value": value}
