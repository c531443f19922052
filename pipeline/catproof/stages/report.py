"""`work/review.json` to `reports/`."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from catproof.model.errors import CatproofError
from catproof.model.grid import Extract
from catproof.publish.swap import write_file
from catproof.report import excerpts, summary
from catproof.stages.project import Project
from catproof.stages.sources import Source
from catproof.stages.workers import Failure, Workers

MOST_CROPS = 400  # about 25 kB each; the findings further down keep their lines of text


def load_review(project: Project) -> dict[str, Any]:
    try:
        review: dict[str, Any] = json.loads((project / "work/review.json").read_bytes())
    except FileNotFoundError:
        raise CatproofError(
            f"{project.root}: no build here. Build first, or name the build's folder with --data"
        ) from None
    except ValueError:
        raise CatproofError(f"{project / 'work/review.json'} is damaged. Build again") from None
    return review


def run(project: Project, sources: Sequence[Source], workers: Workers) -> None:
    from catproof.report.page import render

    review = load_review(project)
    reviews = review["catalogs"]
    findings = summary.ordered_findings(reviews)
    located = [catalog for catalog in reviews if any(finding["first"] is not None for finding in catalog["findings"])]
    tasks = (
        (
            project.extract(catalog["source"]).read_text("utf-8"),
            [(f["first"], f["last"], f["marks"]) for f in catalog["findings"]],
        )
        for catalog in located
    )
    for catalog, found in zip(located, workers.map(excerpts_of, tasks, "Quoting", len(located)), strict=True):
        for finding, excerpt in zip(catalog["findings"], [] if isinstance(found, Failure) else found, strict=False):
            finding["excerpt"] = excerpt
    _add_crops(findings, sources, workers)
    write_file(project / "reports/discrepancies.csv", summary.discrepancies_csv(findings))
    write_file(project / "reports/metrics.json", json.dumps(summary.metrics(reviews), indent=2) + "\n")
    write_file(project / "reports/index.html", render(reviews, findings, review["decisions"]))


def excerpts_of(text: str, places: list[tuple[int | None, int | None, list[Any]]]) -> list[excerpts.Excerpt]:
    extract = Extract.from_json(text)
    return [excerpts.excerpt(extract, *place) for place in places]


def _add_crops(findings: list[dict[str, Any]], sources: Sequence[Source], workers: Workers) -> None:
    def boxes(finding: dict[str, Any]) -> list[Any]:
        return [box for at, _, _, box in finding["marks"] if box and finding["first"] <= at < finding["first"] + 5]

    named = {source.name: source for source in sources}
    pages = defaultdict(list)
    for finding in [finding for finding in findings if boxes(finding)][:MOST_CROPS]:
        pages[named[finding["source"]], finding["page"]].append(finding)
    tasks = (
        (source.content(as_bytes=not workers.shares_disk), page, [*map(boxes, on_page)])
        for (source, page), on_page in pages.items()
    )
    for on_page, urls in zip(
        pages.values(), workers.map(excerpts.crops, tasks, "Cropping", len(pages), risky=True), strict=True
    ):
        for finding, url in zip(on_page, [] if isinstance(urls, Failure) else urls, strict=False):
            finding["crop"] = url
