"""Which catalog of a build each decision was made on. A file may have been renamed since, or its name reused."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from catproof.stages.normalise import catalog_in
from catproof.stages.peers import Summaries
from catproof.stages.project import Project
from catproof.validate.decisions import Decision
from catproof.validate.trails import Trail

Owners = dict[Decision, list[str]]
"""Per decision, the sources that it applies to."""


class _Search(NamedTuple):
    """What looking through all catalogs has found."""

    knowing: Owners  # they have the decision's row or finding, and print what it quotes
    changed: Owners  # they have its row, whatever they print there


def decisions_by_source(
    project: Project, summaries: Summaries, decisions: Sequence[Decision]
) -> tuple[dict[str, list[Decision]], list[Decision]]:
    """Also those that no catalog knows. A file is known by its content, else by its name, else by the decided cell."""
    owners = {decision: _by_content_or_name(decision, summaries) for decision in decisions}
    lost = [decision for decision in owners if not owners[decision]]
    displaced = _displaced(project, summaries, owners)
    search = _search(project, summaries, [*lost, *displaced])
    for decision in displaced:
        owners[decision] = _with_other_series(decision.source, search.knowing[decision], summaries) or owners[decision]
    for decision in lost:
        owners[decision] = search.knowing[decision]
    for decision in lost:
        owners[decision] = (
            owners[decision] or _likeliest(decision, lost, owners, summaries) or search.changed[decision][:1]
        )
    by_source: dict[str, list[Decision]] = {name: [] for name in summaries}
    for decision in decisions:
        for name in owners[decision]:
            by_source[name].append(decision)
    return by_source, [decision for decision in decisions if not owners[decision]]


def _by_content_or_name(decision: Decision, summaries: Summaries) -> list[str]:
    digest = decision.digest
    same_content = [name for name, summary in summaries.items() if digest and summary.sha256.startswith(digest)]
    return [decision.source] if decision.source in (same_content or summaries) else same_content


def _displaced(project: Project, summaries: Summaries, owners: Owners) -> list[Decision]:
    """Those without a digest whose catalog has no such row. Another file may have taken that catalog's name."""
    by_name = defaultdict(list)
    for decision, names in owners.items():
        if len(summaries) > 1 and names == [decision.source] and decision.row and not decision.digest:
            by_name[decision.source].append(decision)
    found = []
    for name, decisions in by_name.items():
        trail = Trail(catalog_in(project.records(name)), name)
        found += [decision for decision in decisions if not trail.row_of(decision)]
    return found


def _search(project: Project, summaries: Summaries, decisions: Sequence[Decision]) -> _Search:
    found = _Search(defaultdict(list), defaultdict(list))
    for name in summaries if decisions else ():
        catalog = catalog_in(project.records(name))
        trails = {source: Trail(catalog, source) for source in {decision.source for decision in decisions}}
        for decision in decisions:
            if trails[decision.source].knows(decision, catalog.findings):
                found.knowing[decision].append(name)
            if decision.row and trails[decision.source].row_named(decision):
                found.changed[decision].append(name)
    return found


def _with_other_series(source: str, names: list[str], summaries: Summaries) -> list[str]:
    """The last of these catalogs that shares no series with the source. One that does is another edition of it."""
    return [name for name in names if set(summaries[name].series).isdisjoint(summaries[source].series)][-1:]


def _likeliest(decision: Decision, lost: Sequence[Decision], owners: Owners, summaries: Summaries) -> list[str]:
    """A decision on a stretch of rows goes where the others from its file went, or else to a file with that stem."""
    of_fellows = {name for other in lost if other.source == decision.source for name in owners[other]}
    namesakes = {name for name, summary in summaries.items() if PurePath(summary.file).stem == decision.source}
    return sorted(of_fellows or namesakes)
