"""What a steward downloads from the report: decisions, and changes to the catalogs' hints."""

from pathlib import Path
from typing import Any, NamedTuple

from catproof.hints import hint_file
from catproof.model.errors import CatproofError
from catproof.model.settings import SettingsError, as_text, editable, parse_versioned, quoted
from catproof.stages.project import Project
from catproof.stages.report import load_review
from catproof.validate import decisions
from catproof.validate.decisions import FROM_THE_PAGE, NEW_BELOW, Decision, decisions_of

_CHANGES = {"maker", "skip_pages", "keep_pages", "rename", "replaces", "tables"}


class Download(NamedTuple):
    decisions: list[Decision]
    removed: list[Decision]
    hints: dict[str, dict[str, Any]]  # per source


def read_download(path: Path) -> Download:
    """It also carries the entries of its build, so that it is a whole file. They may be outdated by now."""
    content, keys = path.read_bytes(), ("decisions", *FROM_THE_PAGE)
    data = parse_versioned(content, decisions.VERSION, keys)
    carried, marked, _ = content.partition(f"\n{NEW_BELOW}".encode())
    count = len(parse_versioned(carried, decisions.VERSION, keys).get("decisions") or []) if marked else 0
    changes = data.get("hints") or {}
    if not isinstance(changes, dict) or not all(isinstance(c, dict) and set(c) <= _CHANGES for c in changes.values()):
        raise SettingsError(f"`hints` must give each catalog some of {', '.join(sorted(_CHANGES))}")
    return Download(decisions_of(data.get("decisions") or [])[count:], decisions_of(data.get("remove") or []), changes)


def hints_files(project: Project, changes: dict[str, dict[str, Any]]) -> dict[Path, str]:
    """The new text of each file. Its place comes from the build, never from the download."""
    reviews = {review["source"]: review for review in load_review(project)["catalogs"]}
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
        except (SettingsError, TypeError, KeyError, ValueError, AttributeError) as error:
            raise CatproofError(f"{path}: with the download's hints: {error}. Nothing was changed") from None
    return files


def _sound(content: bytes) -> bytes:
    hint_file.hints_of(parse_versioned(content, hint_file.VERSION, hint_file.KEYS))
    return content


def _apply(change: dict[str, Any], data: Any) -> None:
    if change.get("maker"):
        data["maker"] = quoted(change["maker"])
    if change.get("rename"):
        data["rename"] = quoted(_renamed_again(dict(data.get("rename") or {}), change["rename"]))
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


def _renamed_again(earlier: dict[str, str], later: dict[str, str]) -> dict[str, str]:
    """The page knows a series by its present name, and the hints by its first one."""
    first_names = {new: old for old, new in earlier.items()}
    return earlier | {first_names.get(present, present): new for present, new in later.items()}


def _tidy(entry: dict[str, Any]) -> Any:
    """With its columns on one line, as a person would type them."""
    from ruamel.yaml.comments import CommentedMap

    tidy = quoted(entry)
    if "columns" in entry:
        tidy["columns"] = CommentedMap(sorted((int(position), given) for position, given in entry["columns"].items()))
        tidy["columns"].fa.set_flow_style()
    return tidy
