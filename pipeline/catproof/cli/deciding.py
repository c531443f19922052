"""`decide`."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.settings import SettingsError
from catproof.publish.swap import rewrite_file
from catproof.report.findings import STALE
from catproof.stages.lookup import holder_of, not_found
from catproof.stages.normalise import catalog_in
from catproof.stages.project import Project
from catproof.stages.report import load_own_review
from catproof.steward.decision_file import with_entries
from catproof.steward.download import Download, read_download
from catproof.steward.entries import Described, Entries, as_one_change, open_copies, value_for_copy
from catproof.validate import decisions, wording
from catproof.validate.decisions import Action, Decision

_MOST_NAMED = 5


def decide(arguments: Namespace) -> int:
    project = Project(arguments.data)
    path: Path = arguments.decisions or project / "decisions.yaml"
    if not arguments.merge:
        load_own_review(project)  # before the lock is taken, which would be a write into a folder that is no build
    with project.locked(print):
        taken = _downloaded(arguments.merge, project) if arguments.merge else _from_the_flags(project, arguments)
        content = path.read_bytes() if path.exists() else b""
        old = decisions.decisions_in(content, path)
        if taken.decisions or taken.removed or not taken.hints:
            rewrite_file(path, with_entries(content, old, taken.decisions, taken.removed))
            print(f"{path}: {_named(taken, list(old))}. Build again to apply it.")
        for file, text in taken.hints.items():
            rewrite_file(file, text)
            print(f"{file}: hints written. Build again to apply them.")
    replaced = decisions.replaced_by(taken.decisions, old) + (taken.removed if taken.decisions else [])
    for decision in (one for one in old if one in replaced and one not in taken.decisions):
        value = f" ({decision.column} = {decision.value})" if decision.action == Action.SET else ""
        print(f"It replaces the earlier {decision.name}{value}.")
    for edit in taken.unplaced:
        print(f"Not taken in, since this build has no such table or catalog: {edit}")
    return 0


def _downloaded(path: Path, project: Project) -> Download:
    try:
        return read_download(path, project)
    except SettingsError as error:
        raise CatproofError(f"{path}: {error}") from None


def _named(taken: Download, old: list[Decision]) -> str:
    names = [decision.name for decision in taken.decisions]
    names += [f"removed {decision.name}" for decision in taken.removed if decision in old and not taken.decisions]
    more = [f"{len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else []
    return wording.listing(names[:_MOST_NAMED] + more or ["nothing new"])


def _from_the_flags(project: Project, arguments: Namespace) -> Download:
    reviews = {review["source"]: review for review in load_own_review(project)["catalogs"]}
    findings = list(chain.from_iterable(review["findings"] for review in reviews.values()))
    finding = {one["finding_id"]: one for one in findings}.get(arguments.id)
    if arguments.renew or arguments.remove or (finding and finding["rule"] == STALE):
        return _for_stale(finding, arguments)
    if not arguments.id or not (arguments.reason or "").strip():
        raise CatproofError("decide needs a finding's id and a --reason")
    source = finding["source"] if finding else _source_of_row(project, list(reviews), arguments)
    new, replaced = _in_catalog(project, reviews[source], finding, arguments, arguments.set)
    if finding and arguments.everywhere:
        for more, more_replaced in _in_copies(project, reviews, finding, findings, arguments):
            new, replaced = new + more, replaced + more_replaced
    return Download(as_one_change(new) if len(new) > 1 else new, replaced, {})


def _source_of_row(project: Project, sources: list[str], arguments: Namespace) -> str:
    source = holder_of(project, sources, _row_named(arguments, None))
    if source is None:
        raise not_found(project, arguments.id)
    return source


def _in_copies(
    project: Project, reviews: dict[str, Any], finding: Described, findings: list[Described], arguments: Namespace
) -> Iterator[tuple[list[decisions.Decision], list[decisions.Decision]]]:
    for copy in open_copies(finding, findings):
        value = arguments.set and value_for_copy(copy, finding, arguments.set)
        yield _in_catalog(project, reviews[copy["source"]], copy, arguments, value)


def _in_catalog(
    project: Project, review: dict[str, Any], finding: Described | None, arguments: Namespace, value: str | None
) -> tuple[list[Decision], list[Decision]]:
    """The new decisions, and those that give way to them."""
    entries = Entries(catalog_in(project.records(review["source"])), review, arguments.reason)
    if arguments.through and not (arguments.drop or arguments.withhold):
        raise CatproofError("--through goes with --drop or --withhold")
    if arguments.drop:
        new = entries.dropping(_rows(entries, finding, arguments), finding)
    elif arguments.withhold:
        new = _withholding(entries, finding, arguments)
    elif arguments.accept and finding:
        new = [entries.accepting(finding)]
    elif arguments.accept:
        raise CatproofError(f"{arguments.id} is not a finding that can be accepted")
    else:
        new = [entries.setting(_row_named(arguments, finding), _column(arguments, finding), value or "", finding)]
    return new, entries.giving_way_to(new)


def _row_named(arguments: Namespace, finding: Described | None) -> str:
    """The id may also be that of one of the row's cells."""
    if finding and not finding["row_id"]:
        raise CatproofError(f"{arguments.id} concerns no single row. Give the id of a row, or decide it as a whole")
    return str(finding["row_id"] if finding else arguments.id.partition(":")[0])


def _column(arguments: Namespace, finding: Described | None) -> str | None:
    column: str | None = arguments.column or (finding["column"] if finding else arguments.id.partition(":")[2])
    return column or None


def _rows(entries: Entries, finding: Described | None, arguments: Namespace) -> list[str]:
    if arguments.through:
        return entries.rows_between(_row_named(arguments, finding), arguments.through)
    return list(finding["stretch"]) if finding else [_row_named(arguments, finding)]


def _withholding(entries: Entries, finding: Described | None, arguments: Namespace) -> list[Decision]:
    column = _column(arguments, finding)
    if finding and not arguments.through:
        new = entries.withholding_doubted(finding, [arguments.column] if arguments.column else [])
        if rivals := [name for name in finding["candidates"] if name != column]:
            print(f"The fault may instead be in {wording.listing(rivals, 'or')}, which stays published.")
        return new
    if column is None:
        raise CatproofError("--withhold needs a --column where it is given the id of a row")
    return entries.withholding(_rows(entries, finding, arguments), column, finding)


def _for_stale(finding: Described | None, arguments: Namespace) -> Download:
    if not finding or finding["rule"] != STALE or not (arguments.renew or arguments.remove):
        raise CatproofError("--renew and --remove go with the id of a `decision-stale` finding, and only they do")
    if arguments.renew and not finding["renewed"]:
        raise CatproofError(f"{arguments.id} cannot be renewed, since its cell is gone. Use --remove")
    reason = {"reason": arguments.reason} if (arguments.reason or "").strip() else {}
    new = [decisions.parse_entry(finding["renewed"] | reason, arguments.id)] if arguments.renew else []
    return Download(new, [decisions.parse_entry(finding["entry"], arguments.id)], {})
