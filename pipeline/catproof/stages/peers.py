"""What the catalogs of one build have to know of each other, and which of them a decision was made on."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any

from catproof.model.errors import CatproofError
from catproof.stages.normalise import catalog_in
from catproof.stages.project import Project
from catproof.validate import peers
from catproof.validate.decisions import Decision
from catproof.validate.editions import Others
from catproof.validate.following import Trail

Heads = dict[str, dict[str, Any]]


def heads_of(project: Project, names: Sequence[str]) -> Heads:
    """Per source its file's name and digest, its maker and its series."""
    heads = {}
    for name in names:
        with project.records(name).open("rb") as file:
            heads[name] = json.loads(file.readline())
    return heads


def others_of(project: Project, heads: Heads) -> dict[str, Others]:
    superseded = _superseded(heads)

    def prints() -> Iterator[tuple[str, peers.Prints]]:
        for name in heads if len(heads) > 1 else ():
            with project.records(name).open("rb") as file:
                file.readline()
                found = json.loads(file.readline()).items()
            yield name, {place: tuple(v) for place, v in found if place.partition("\n")[0] not in superseded[name]}

    index, makers = peers.build_index(prints()), {name: head["maker"] for name, head in heads.items()}
    return {
        name: Others(index.get(name, {}), makers, superseded[name], _misnamed(name, heads, superseded))
        for name in heads
    }


def _names_of(source: str, heads: Heads) -> set[str]:
    return {source, heads[source]["file"], PurePath(heads[source]["file"]).stem}


def _misnamed(name: str, heads: Heads, superseded: dict[str, dict[str, str]]) -> dict[str, list[str]]:
    """A catalog that has left the build is passed over, unless another still competes with this one."""
    unknown = [old for old in heads[name]["supersedes"] if not any(old in _names_of(other, heads) for other in heads)]
    own = set(heads[name]["series"]) - set(superseded[name]) if unknown else set()
    rivals = [o for o in heads if own and o != name and own & (set(heads[o]["series"]) - set(superseded[o]))]
    return dict.fromkeys(unknown, rivals) if rivals else {}


def _superseded(heads: Heads) -> dict[str, dict[str, str]]:
    """An edition also supersedes what its predecessor did."""

    def older_than(name: str) -> set[str]:
        return {other for other in heads if other != name and _names_of(other, heads) & set(heads[name]["supersedes"])}

    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name in (name for name in heads if heads[name]["supersedes"]):
        older, pending = set(), older_than(name)
        while pending:
            older |= pending
            pending = set().union(*map(older_than, pending)) - older
        if name in older:
            raise CatproofError(f"{heads[name]['file']}: by the hints `supersedes`, it would supersede itself")
        for other in older:
            found[other] |= dict.fromkeys(heads[name]["series"], name)
    return found


def decisions_by_source(
    project: Project, heads: Heads, decisions: Sequence[Decision]
) -> tuple[dict[str, list[Decision]], list[Decision]]:
    """Also those that no catalog knows. A file is known by its content, else by its name, else by the cell."""
    owners: dict[Decision, list[str]] = {}
    for decision in decisions:
        same = [name for name, head in heads.items() if decision.digest and head["sha256"].startswith(decision.digest)]
        owners[decision] = [decision.source] if decision.source in (same or heads) else same
    lost = [decision for decision, names in owners.items() if not names]
    usurped = _usurped(project, heads, [d for d in decisions if owners[d] == [d.source] and d.row and not d.digest])
    changed: dict[Decision, list[str]] = defaultdict(list)  # who has its row, and prints something else there
    for name in heads if lost or usurped else ():
        catalog = catalog_in(project.records(name))
        trails = {source: Trail(catalog, source) for source in {decision.source for decision in (*lost, *usurped)}}
        for decision in lost:
            owners[decision] += [name] if trails[decision.source].knows(decision, catalog.findings) else []
            changed[decision] += [name] if decision.row and trails[decision.source].row_named(decision) else []
        for decision in (decision for decision in usurped if trails[decision.source].knows(decision, [])):
            if set(heads[name]["series"]).isdisjoint(heads[decision.source]["series"]):
                owners[decision] = [name]
    for decision in lost:  # one on a stretch goes where the others from its file went, or to a file of that stem
        fellows = {name for other in lost if other.source == decision.source for name in owners[other]}
        namesakes = {name for name, head in heads.items() if PurePath(head["file"]).stem == decision.source}
        owners[decision] = owners[decision] or sorted(fellows or namesakes or changed[decision][:1])
    found = {name: [decision for decision in decisions if name in owners[decision]] for name in heads}
    return found, [decision for decision in decisions if not owners[decision]]


def _usurped(project: Project, heads: Heads, decisions: Sequence[Decision]) -> list[Decision]:
    """Those whose catalog has no such row. It may be another file that has taken the name."""
    found = []
    for name in {decision.source for decision in decisions} if len(heads) > 1 else ():
        trail = Trail(catalog_in(project.records(name)), name)
        found += [decision for decision in decisions if decision.source == name and not trail.row_of(decision)]
    return found
