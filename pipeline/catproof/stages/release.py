"""The gates between `work/release/` and `clean/`."""

import json
from pathlib import Path
from typing import Any

from catproof.model.errors import CatproofError, GateError
from catproof.model.fields import TABLES
from catproof.model.result import BuildResult
from catproof.publish import swap
from catproof.report import summary
from catproof.stages.project import Project
from catproof.stages.report import load_review


def audit(project: Project) -> None:
    from catproof.publish.audit import audit

    has_rows = any(map(_gives_rows, load_review(project)["catalogs"]))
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


def _gives_rows(review: dict[str, Any]) -> bool:
    """`columns` also describes the tables that are withheld."""
    return bool(review["rows"].keys() - {"columns"})


def _holds_other_parts(review: dict[str, Any]) -> bool:
    """An earlier release may have taken them for products."""
    return {finding["rule"] for finding in review["findings"]} - {"decision-unneeded"} == {"other-tables"}


def _is_lost(review: dict[str, Any]) -> bool:
    return not (_gives_rows(review) or _holds_other_parts(review))


def publish(project: Project) -> BuildResult:
    """Replace `clean/`, unless that would empty it or lose a source that is still among the inputs."""
    reviews = load_review(project)["catalogs"]
    clean = project / "clean"
    swap.recover(clean)
    before = _published_sources(clean)
    unread = {
        review["file"] if review["source"] in review["file"] else review["source"]: review["error"]
        for review in reviews
        if review["error"]
    }
    before -= {review["file"] for review in reviews if _gives_rows(review) or _holds_other_parts(review)}
    lost = [review for review in reviews if {review["source"], review["file"]} & before and _is_lost(review)]
    publishable = not lost and any(map(_gives_rows, reviews))
    if publishable:
        swap.replace_folder(project / "work/release", clean)
    elif not unread:
        names = ", ".join(review["file"] for review in lost or reviews[:5])
        cause = (
            "gave rows before and gives none now"
            if lost
            else "no table was recognised as products, hub factors or screws"
        )
        way_on = " If that is right, delete clean/ and build again." if lost else ""
        raise GateError(f"{names}: {cause}, so nothing was published.{way_on} See {project / 'reports/index.html'}")
    return BuildResult(summary.metrics(reviews), unread, publishable)


def _published_sources(clean: Path) -> set[str]:
    """By name and by file, since a second file with the same stem changes the name."""
    if not clean.exists() or not any(clean.iterdir()):
        return set()
    try:
        package = json.loads((clean / "datapackage.json").read_bytes())
        return {source[key] for source in package["sources"] if source["rows"] for key in ("title", "file")}
    except (OSError, ValueError, KeyError, TypeError):
        if all(path.stem in (*TABLES, "datapackage") for path in clean.iterdir()):
            return set()  # ours, and damaged since
        raise CatproofError(
            f"{clean} holds files that are no catproof release. Move them, or build elsewhere"
        ) from None
