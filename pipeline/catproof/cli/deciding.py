"""`decide`."""

import re
from argparse import Namespace
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.findings import Status
from catproof.model.records import Record, column_name
from catproof.model.settings import SettingsError
from catproof.publish.swap import write_file
from catproof.report.review import STALE
from catproof.stages.download import Download, hints_files, read_download
from catproof.stages.lookup import Found, look_up
from catproof.stages.project import Project
from catproof.stages.report import load_review
from catproof.validate import decisions, printed, wording
from catproof.validate.decisions import Action, Decision

_MOST_NAMED = 5
Entry = dict[str, Any]


def decide(arguments: Namespace) -> int:
    project = Project(arguments.data)
    try:
        taken = read_download(arguments.merge) if arguments.merge else _from_the_flags(project, arguments)
    except SettingsError as error:
        raise CatproofError(f"{arguments.merge}: {error}" if arguments.merge else str(error)) from None
    path: Path = arguments.decisions or project / "decisions.yaml"
    with project.locked(print):
        old = decisions.load_decisions(path if path.exists() else None)
        hints = hints_files(project, taken.hints) if taken.hints else {}
        if taken.decisions or taken.removed or not hints:
            content = path.read_bytes() if path.exists() else b""
            write_file(path, decisions.with_entries(content, old, taken.decisions, taken.removed))
            print(f"{path}: {_named(taken, old)}. Build again to apply it.")
        for file, text in hints.items():
            write_file(file, text)
            print(f"{file}: hints written. Build again to apply them.")
    for decision in decisions.replaced_by(taken.decisions, old):
        value = f" ({decision.column} = {decision.value})" if decision.action == Action.SET else ""
        print(f"It replaces the earlier {decision.name}{value}.")
    return 0


def _named(taken: Download, old: list[Decision]) -> str:
    names = [decision.name for decision in taken.decisions]
    names += [f"removed {decision.name}" for decision in taken.removed if decision in old and not taken.decisions]
    more = [f"{len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else []
    return wording.listing(names[:_MOST_NAMED] + more or ["nothing new"])


def _from_the_flags(project: Project, arguments: Namespace) -> Download:
    findings = [finding for review in load_review(project)["catalogs"] for finding in review["findings"]]
    finding: Entry = next((finding for finding in findings if finding["finding_id"] == arguments.id), {})
    if arguments.renew or arguments.remove or finding.get("rule") == STALE:
        return _for_stale(finding, arguments)
    if not arguments.id or not (arguments.reason or "").strip():
        raise CatproofError("decide needs a finding's id and a --reason")
    found = look_up(project, arguments.id)
    entries = _entries(found, arguments, arguments.set)
    if arguments.everywhere:
        for other in _open_copies(finding, findings):
            value = _value_for(other, finding, arguments.set)
            entries += _entries(look_up(project, other["finding_id"]), arguments, value)
    new = [decisions.parse_entry(entry, arguments.id) for entry in entries]
    return Download(new, decisions.replaced_by(new, _stale_decisions(findings, found.source)), {})


def _open_copies(finding: Entry, findings: list[Entry]) -> list[Entry]:
    """The undecided findings on the same misprint in other catalogs."""
    key = finding.get("shared_key")
    same = (other for other in findings if key and other["shared_key"] == key and other is not finding)
    return [other for other in same if other["status"] != Status.DECIDED]


def _stale_decisions(findings: list[Entry], source: str) -> list[Decision]:
    return [Decision(**f["entry"]) for f in findings if f["rule"] == STALE and f["source"] == source]


def _for_stale(finding: dict[str, Any], arguments: Namespace) -> Download:
    if finding.get("rule") != STALE or not (arguments.renew or arguments.remove):
        raise CatproofError("--renew and --remove go with the id of a `decision-stale` finding, and only they do")
    if arguments.renew and not finding["renewed"]:
        raise CatproofError(f"{arguments.id} cannot be renewed, since its cell is gone. Use --remove")
    reason = {"reason": arguments.reason} if arguments.reason else {}
    new = [decisions.parse_entry(finding["renewed"] | reason, arguments.id)] if arguments.renew else []
    return Download(new, [decisions.parse_entry(finding["entry"], arguments.id)], {})


def _value_for(other: dict[str, Any], finding: dict[str, Any], value: str | None) -> str | None:
    """A K table may add a constant of its own. Then it prints the same misprint, and its cure, that much higher."""
    shift = [float(f["published"]) if re.fullmatch(r"[0-9.]+", f["published"] or "") else 0 for f in (finding, other)]
    is_number = value and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value)
    return wording.figure(float(value) + shift[1] - shift[0]) if value and is_number and shift[0] != shift[1] else value


def _entries(found: Found, arguments: Namespace, value: str | None) -> list[Entry]:
    finding, record = found.finding or {}, found.record
    entry = {"finding": finding.get("finding_id"), "source": found.source, "row": record and record.id}
    entry |= {"reason": arguments.reason, "digest": found.sha256[:12]}
    if arguments.drop:
        rows = _rows_to_drop(found, arguments.through)
        drops = [entry | {"action": Action.DROP, "finding": None, "row": row, "printed": text} for row, text in rows]
        return [drops[0] | {"finding": entry["finding"]}, *drops[1:]]
    if arguments.through:
        raise CatproofError("--through goes with --drop")
    entry |= {"within": printed.printed_row(record)} if record else {"series": finding.get("series")}
    return [
        entry | (_acceptance(finding, arguments.id) if arguments.accept else _setting(found, arguments, value or ""))
    ]


def _rows_to_drop(found: Found, through: str | None) -> list[tuple[str, str]]:
    record, records = found.record, found.case.catalog.records
    if stretch := not through and (found.finding or {}).get("stretch"):
        return [(row, text) for row, text in stretch]
    if record is None:
        raise CatproofError("this finding concerns no rows. Accept it, or give the id of a row to drop")
    rows: list[Record] = [record]
    if through:
        alike = [other for other in records if (other.table, other.group) == (record.table, record.group)]
        ends = sorted(n for n, other in enumerate(alike) if other.id in (record.id, through))
        if through not in (other.id for other in alike):
            raise CatproofError(f"{through} is no row of the same table as {record.id}")
        rows = alike[ends[0] : ends[-1] + 1]
    return [(row.id, printed.printed_row(row)) for row in rows]


def _acceptance(finding: dict[str, Any], name: str) -> Entry:
    if finding.get("status") == Status.DECIDED and finding.get("rule") == "decision":
        raise CatproofError(f"{name} is decided already. Delete its entry and build again to reopen it")
    if not finding or finding["rule"] in ("file-unreadable", "hint-misfit"):
        raise CatproofError(f"{name} is not a finding that can be accepted")
    seen = {"printed": finding["printed"] or "", "published": finding.get("published")}
    return {"action": Action.ACCEPT, "column": finding["column"]} | seen


def _setting(found: Found, arguments: Namespace, text: str) -> Entry:
    record, column = found.record, arguments.column or (found.finding or {}).get("column")
    if record is None:
        raise CatproofError(f"{arguments.id} concerns no single row. Accept or drop it, or give the id of a row to set")
    cell = printed.cell_to_set(record, column)
    if cell is None:
        cause = f"this row has no {column}" if column else f"{arguments.id} names no cell"
        raise CatproofError(f"{cause}. Name one of these with --column: {', '.join(map(column_name, record.cells))}")
    is_number = not decisions.is_text_column(cell.column) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)
    value = (float(text) if "." in text else int(text)) if is_number else text
    return {"action": Action.SET, "column": column, "printed": cell.printed, "value": value}
