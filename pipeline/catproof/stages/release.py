"""The gates between `work/release/` and `clean/`."""

import json
from pathlib import Path
from typing import Any

from catproof.hints.misfits import MISFIT
from catproof.model.errors import GateError
from catproof.model.result import BuildResult
from catproof.publish import swap
from catproof.report import summary
from catproof.report.findings import STALE
from catproof.stages.freshness import require_same_settings
from catproof.stages.project import Project
from catproof.stages.report import load_review


def audit(project: Project) -> None:
    from catproof.publish.audit import audit

    has_rows = any(map(gives_rows, load_review(project)["catalogs"]))
    result = audit(project / "work/release") if has_rows else {"success": True, "results": []}
    swap.write_file(project / "reports/audit.json", json.dumps(result, indent=2, ensure_ascii=False) + "\n")
    require_success(result)


def require_success(result: dict[str, Any]) -> None:
    failed = [outcome for outcome in result["results"] if not outcome["success"]]
    if failed:
        listed = "".join(
            f"\n  {outcome['suite']} {outcome['column'] or ''}: "
            f"expected that {outcome['meaning']}; found {outcome['found']}"
            for outcome in failed
        )
        raise GateError(f"the release failed its audit:{listed}")


def _require_fitting(reviews: list[dict[str, Any]], decisions_file: str, project: Project) -> None:
    causes = {STALE: f"{decisions_file}: stale entries", MISFIT: "hints that do not fit their tables"}
    found = {rule: [f for review in reviews for f in review["findings"] if f["rule"] == rule] for rule in causes}
    if any(found.values()):
        listed = "".join(f"\n  {f['finding_id']}: {f['message']}" for findings in found.values() for f in findings)
        named = " and ".join(cause for rule, cause in causes.items() if found[rule])
        raise GateError(f"{named}, so nothing was published. See {project / 'reports/index.html'}{listed}")


def gives_rows(review: dict[str, Any]) -> bool:
    """`columns` also describes the tables that are withheld."""
    return bool(review["rows"].keys() - {"columns"})


def is_meant_to_be_empty(review: dict[str, Any], digests: set[str]) -> bool:
    """The same file is now read as other parts, or a hint skips or supersedes its tables."""
    rules = {finding["rule"] for finding in review["findings"]} - {"decision-unneeded", "hidden-content"}
    is_skipped = any(table["state"] == "skipped" for table in review["tables"])
    return "superseded" in rules or (rules == {"other-tables"} and (is_skipped or review["sha256"] in digests))


def publish(project: Project) -> BuildResult:
    """Replace `clean/`, unless that would empty it or lose a source that is still among the inputs."""
    review = load_review(project)
    reviews = review["catalogs"]
    require_same_settings(project, review["settings"])
    _require_fitting(reviews, review["decisions_file"], project)
    clean = project / "clean"
    swap.recover(clean)
    unread = {_name_for_user(review): review["error"] for review in reviews if review["error"]}
    lost = _lost_sources(reviews, published_sources(clean))
    is_publishable = not lost and any(map(gives_rows, reviews))
    if is_publishable:
        swap.replace_folder(project / "work/release", clean)
    elif not unread:
        raise GateError(f"{_why_not_published(lost, reviews)} See {project / 'reports/index.html'}")
    return BuildResult(summary.metrics(reviews), unread, is_publishable)


def _name_for_user(review: dict[str, Any]) -> str:
    """The file's name, unless it takes a path to tell the file from another."""
    return str(review["file"] if review["source"] in review["file"] else review["source"])


def _lost_sources(reviews: list[dict[str, Any]], published: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Those that gave rows before and give none now.

    They are known by their name and by their file, since a second file with the same stem changes the name.
    """
    digests = {source["sha256"] for source in published}
    empty = [review for review in reviews if not (gives_rows(review) or is_meant_to_be_empty(review, digests))]
    before = {source[key] for source in published for key in ("title", "file")}
    before -= {review["file"] for review in reviews if review not in empty}
    return [review for review in empty if {review["source"], review["file"]} & before]


def _why_not_published(lost: list[dict[str, Any]], reviews: list[dict[str, Any]]) -> str:
    names = ", ".join(review["file"] for review in lost or reviews[:5])
    if lost:
        cause = "gave rows before and gives none now"
        return f"{names}: {cause}, so nothing was published. If that is right, delete clean/ and build again."
    return f"{names}: no table was recognised as products, hub factors or screws, so nothing was published."


def published_sources(clean: Path) -> list[dict[str, Any]]:
    """Those that gave rows. None, if there is no release or a damaged one."""
    try:
        sources = json.loads((clean / "datapackage.json").read_bytes())["sources"]
        return [source for source in sources if gives_rows(source) and {"title", "file", "sha256"} <= source.keys()]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return []
