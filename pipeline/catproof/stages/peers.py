"""What the catalogs of one build have to know of each other."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from catproof.model.errors import CatproofError
from catproof.stages.normalise import Summary, prints_in, summary_in
from catproof.stages.project import Project
from catproof.validate import peers
from catproof.validate.editions import Others

Summaries = dict[str, Summary]
Superseded = dict[str, dict[str, str]]
"""Per source and key of a series, the source that replaces it."""


def summaries_of(project: Project, names: Sequence[str]) -> Summaries:
    return {name: summary_in(project.records(name)) for name in names}


def others_of(project: Project, summaries: Summaries) -> dict[str, Others]:
    superseded = _superseded(summaries)
    index = peers.build_index(_prints(project, summaries, superseded)) if len(summaries) > 1 else {}
    others = {}
    for name in summaries:
        shared = index.get(name, {})
        witnesses = {source for variants in shared.values() for sources in variants.values() for source in sources}
        makers = {source: summaries[source].maker for source in sorted(witnesses)}
        others[name] = Others(shared, makers, superseded[name], _misnamed(name, summaries, superseded))
    return others


def _prints(project: Project, summaries: Summaries, superseded: Superseded) -> Iterator[tuple[str, peers.Prints]]:
    """A series that is superseded bears no witness."""
    for name in summaries:
        prints = prints_in(project.records(name)).items()
        yield name, {place: values for place, values in prints if peers.series_at(place) not in superseded[name]}


def _names_of(summary: Summary) -> set[str]:
    """All that a hint may call a catalog."""
    return {summary.source, summary.file, PurePath(summary.file).stem}


def _misnamed(name: str, summaries: Summaries, superseded: Superseded) -> dict[str, list[str]]:
    """Per name in `supersedes` that no catalog has, the catalogs that may be meant since they share a series."""
    unknown = [old for old in summaries[name].supersedes if not any(old in _names_of(s) for s in summaries.values())]
    if not unknown:
        return {}

    def published(source: str) -> set[str]:
        return set(summaries[source].series) - set(superseded[source])

    rivals = [other for other in summaries if other != name and published(name) & published(other)]
    return dict.fromkeys(unknown, rivals) if rivals else {}


def _superseded(summaries: Summaries) -> Superseded:
    found: Superseded = defaultdict(dict)
    for name, summary in summaries.items():
        older = _all_older(summary, summaries)
        if name in older:
            raise CatproofError(f"{summary.file}: by the hints `supersedes`, it would supersede itself")
        for other in older:
            found[other] |= dict.fromkeys(summary.series, name)
    return found


def _all_older(newest: Summary, summaries: Summaries) -> set[str]:
    """An edition also supersedes what its predecessor did."""
    older: set[str] = set()
    pending = [newest] if newest.supersedes else []
    while pending:
        edition = pending.pop()
        for name, other in summaries.items():
            if other is not edition and name not in older and _names_of(other) & set(edition.supersedes):
                older.add(name)
                pending.append(other)
    return older
