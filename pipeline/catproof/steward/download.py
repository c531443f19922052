"""What a steward has downloaded from the report of an earlier release: decisions, and changes to the hints."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from catproof.hints import hint_file
from catproof.hints.editing import on_one_line, with_values
from catproof.model.errors import CatproofError
from catproof.model.settings import SettingsError, as_text, editable, parse_versioned, quoted
from catproof.stages.project import Project
from catproof.stages.report import load_review
from catproof.steward.browser_edits import edits_in
from catproof.validate import decisions
from catproof.validate.decisions import FROM_THE_PAGE, Decision, decisions_of

_CHANGES = {"maker", "skip_pages", "keep_pages", "replaces", "tables"}
_NEW_BELOW = b"\n# Decided in the report"
_MALFORMED = (TypeError, KeyError, ValueError, AttributeError)


class Download(NamedTuple):
    decisions: list[Decision]
    removed: list[Decision]
    hints: dict[Path, str]  # the new text of each file. Its place comes from the build, never from the download
    unplaced: Sequence[str] = ()


def read_download(path: Path, project: Project) -> Download:
    """It also carries the entries of its build, so that it is a whole file. They may be outdated by now."""
    content, keys = path.read_bytes(), ("decisions", decisions.REPLACED, *FROM_THE_PAGE)
    data = parse_versioned(content, decisions.VERSION, keys)
    if "browser" in data:
        return _from_the_browser(data["browser"], project)
    carried, marked, _ = content.partition(_NEW_BELOW)
    count = len(parse_versioned(carried, decisions.VERSION, keys).get("decisions") or []) if marked else 0
    changes = data.get("hints") or {}
    if not isinstance(changes, dict) or not all(isinstance(c, dict) and set(c) <= _CHANGES for c in changes.values()):
        raise SettingsError(f"`hints` must give each catalog some of {', '.join(sorted(_CHANGES))}")
    new, removed = decisions_of(data.get("decisions") or [])[count:], decisions_of(data.get("remove") or [])
    return Download(new, removed, _hints_files(project, changes) if changes else {})


def _from_the_browser(stored: Any, project: Project) -> Download:
    reviews = _reviews(project)
    files = {}
    try:
        edits = edits_in(stored, list(reviews.values()))
        for source in (source for source, values in edits.hints.items() if values):
            path = (project / reviews[source]["hints_file"]).resolve()
            content = path.read_bytes() if path.exists() else None
            files[path] = with_values(content, reviews[source]["hints"], edits.hints[source])
    except _MALFORMED as error:
        raise SettingsError(f"`browser` is not what a report has stored ({error})") from None
    return Download(edits.decisions, edits.removed, files, edits.unplaced)


def _hints_files(project: Project, changes: dict[str, dict[str, Any]]) -> dict[Path, str]:
    reviews = _reviews(project)
    files = {}
    for source, change in changes.items():
        if source not in reviews:
            raise CatproofError(f"{project.root}: this build has no catalog {source}. Nothing was changed")
        path = (project / reviews[source]["hints_file"]).resolve()
        try:
            data = editable(_sound(path.read_bytes()) if path.exists() else b"", hint_file.VERSION)
            data.update({} if path.exists() else quoted(reviews[source]["hints"]))
            _apply(change, data)
            files[path] = _sound(as_text(data).encode()).decode()
        except _MALFORMED as error:
            raise CatproofError(f"{path}: with the download's hints: {error}. Nothing was changed") from None
    return files


def _reviews(project: Project) -> dict[str, Any]:
    return {review["source"]: review for review in load_review(project)["catalogs"]}


def _sound(content: bytes) -> bytes:
    hint_file.hints_of(parse_versioned(content, hint_file.VERSION, hint_file.KEYS))
    return content


def _apply(change: dict[str, Any], data: Any) -> None:
    if change.get("maker"):
        data["maker"] = quoted(change["maker"])
    if change.get("skip_pages") or change.get("keep_pages"):
        stretches = hint_file.hints_of({"skip_pages": data.get("skip_pages")}).skip_pages
        pages = set(change.get("skip_pages", [])).union(*stretches)
        data["skip_pages"] = sorted(pages - set(change.get("keep_pages", [])))
    _replace_tables(change, data)


def _replace_tables(change: dict[str, Any], data: Any) -> None:
    new = [_tidy(entry) for entry in change.get("tables", [])]
    gone = {*change.get("replaces", []), *(entry["anchor"] for entry in new)}
    places = {None, *(entry.get("page") for entry in new)}
    entries = data.get("tables") or []
    for index in reversed(range(len(entries))):
        if entries[index]["anchor"] in gone and (entries[index].get("page") in places or not new):
            del entries[index]
    if entries or new:
        entries += new
        data["tables"] = entries
    else:
        data.pop("tables", None)


def _tidy(entry: dict[str, Any]) -> Any:
    return quoted(entry) | ({"columns": on_one_line(entry["columns"])} if "columns" in entry else {})
