"""Give whole series the names that `rename` has for them.

It is done last, to the finished catalog, so that nothing changes but the name. Ids stay as they are.
"""

from collections.abc import Mapping
from dataclasses import replace

from catproof.headers.series_names import name_key
from catproof.hints.hint_file import Hints
from catproof.hints.misfits import unused_notice
from catproof.model.findings import Finding
from catproof.model.notices import Notice, findings_of
from catproof.model.records import Catalog, Record, TableView


def with_series_renamed(catalog: Catalog, hints: Hints) -> Catalog:
    if not hints.rename or catalog.error:
        return catalog
    names = [record.facts["series"] for record in catalog.records if record.table == "series"]
    new_names, notices = _new_names(hints.rename, names)
    return replace(
        catalog,
        records=[_record(record, new_names) for record in catalog.records],
        findings=[*(_finding(one, new_names) for one in catalog.findings), *findings_of(catalog.source, notices)],
        tables=[_view(view, new_names) for view in catalog.tables],
    )


def _new_names(wanted: Mapping[str, str], names: list[str]) -> tuple[dict[str, str], list[Notice]]:
    """A rename that finds no series is reported, and so is one that would make two series one."""
    by_key = {name_key(name): name for name in names}
    new_names = {by_key[name_key(old)]: new for old, new in wanted.items() if name_key(old) in by_key}
    notices = [_unused(old, "the catalog has no such series") for old in wanted if name_key(old) not in by_key]
    while old := _first_to_clash(new_names, names):
        taken = new_names.pop(old)
        notices.append(_unused(old, f"another series is called {taken}. To join the two, name their tables"))
    return new_names, notices


def _first_to_clash(new_names: Mapping[str, str], names: list[str]) -> str | None:
    keys = [name_key(new_names.get(name, name)) for name in names]
    return next((old for old, new in new_names.items() if keys.count(name_key(new)) > 1), None)


def _unused(old: str, cause: str) -> Notice:
    return unused_notice(f"rename {old}", f"the new name for {old} is not used: {cause}.")


def _record(record: Record, new_names: Mapping[str, str]) -> Record:
    old = record.facts.get("series") or ""
    if old not in new_names:
        return record
    label = new_names[old] + record.label.removeprefix(old) if record.label.startswith(old) else record.label
    return replace(record, label=label, facts=record.facts | {"series": new_names[old]})


def _finding(finding: Finding, new_names: Mapping[str, str]) -> Finding:
    return replace(finding, series=new_names.get(finding.series, finding.series)) if finding.series else finding


def _view(view: TableView, new_names: Mapping[str, str]) -> TableView:
    renamed = [f"A hint renames {old} to {new_names[old]}." for old in view.series if old and old in new_names]
    series = [name and new_names.get(name, name) for name in view.series]
    return replace(view, series=series, rulings=[*view.rulings, *renamed])
