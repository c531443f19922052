"""`work/review.json` to `reports/`."""

import json
from collections.abc import Sequence
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.packing import unpack
from catproof.publish.swap import write_file
from catproof.report import summary
from catproof.report.content import content_of
from catproof.report.passages import Passages, Wanted, passages_of, wanted_by
from catproof.stages import pictures
from catproof.stages.interim import extract_in
from catproof.stages.project import Project, Stored, handed
from catproof.stages.sources import Source
from catproof.stages.version import code_version
from catproof.stages.workers import Failure, Workers


def load_review(project: Project) -> dict[str, Any]:
    try:
        review: dict[str, Any] = unpack((project / "work/review.json").read_bytes())
    except FileNotFoundError:
        raise CatproofError(
            f"{project.root}: no build here. Build first, or name the build's folder with --data"
        ) from None
    except ValueError:
        raise CatproofError(f"{project / 'work/review.json'} is damaged. Build again") from None
    return review


def load_own_review(project: Project) -> dict[str, Any]:
    """For what goes on to read `work/` and `interim/`, whose formats differ from release to release."""
    review = load_review(project)
    if review.get("code") != code_version():
        raise CatproofError(f"{project.root}: this was built by another release of catproof, so build again first")
    return review


def run(project: Project, sources: Sequence[Source], workers: Workers) -> None:
    from catproof.report.page import render

    build = load_review(project)
    reviews = build["catalogs"]
    tasks = ((handed(project.extract(review["source"]), workers.shares_disk), wanted_by(review)) for review in reviews)
    quoted = workers.map(passages_in, tasks, "Quoting", len(reviews))
    content = content_of(build, [passages for passages in quoted if not isinstance(passages, Failure)])
    digests = {review["source"]: review["sha256"] for review in reviews}
    shown = pictures.of_pages(project, _pictured_pages(content), sources, digests, workers)
    content["pictures"] = {f"{page} {source}": picture for (source, page), picture in sorted(shown.items())}
    write_file(project / "reports/discrepancies.csv", summary.discrepancies_csv(summary.ordered_findings(reviews)))
    write_file(project / "reports/metrics.json", json.dumps(summary.metrics(reviews), indent=2) + "\n")
    write_file(project / "reports/index.html", render(content))


def passages_in(stored: Stored, wanted: Wanted) -> Passages:
    if not wanted.tables and not wanted.findings:
        return Passages({}, {})
    return passages_of(extract_in(stored, with_rows_at={span.first for span in wanted.findings.values()}), wanted)


def _pictured_pages(content: dict[str, Any]) -> list[pictures.Place]:
    """Those with findings first. What lies on further pages is shown by its lines of text."""
    marked = [finding for finding in content["findings"] if _has_box(finding)]
    tables = [table for table in content["tables"] if any("box" in row for row in table["rows"])]
    tables.sort(key=lambda table: not table["findings"])
    return list(dict.fromkeys((item["source"], item["page"]) for item in [*marked, *tables]))[: pictures.MOST_PAGES]


def _has_box(finding: dict[str, Any]) -> bool:
    return any(box for *_, box in finding.get("marks", ())) or any(cell["box"] for cell in finding.get("cells", ()))
