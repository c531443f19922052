"""`work/review.json` to `reports/`."""

import json
from collections.abc import Sequence
from typing import Any

from catproof.model.document import box_around
from catproof.model.errors import CatproofError
from catproof.model.packing import unpack
from catproof.publish.swap import write_file
from catproof.report import excerpts, summary
from catproof.stages import pictures
from catproof.stages.interim import extract_in
from catproof.stages.project import Project, Stored, handed
from catproof.stages.sources import Source
from catproof.stages.workers import Failure, Workers

_MOST_LINES = 600  # of one table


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


def run(project: Project, sources: Sequence[Source], workers: Workers) -> None:
    from catproof.report.page import render

    review = load_review(project)
    reviews = review["catalogs"]
    findings = summary.ordered_findings(reviews)
    _add_source_lines(project, reviews, workers)
    tables = [table for catalog in reviews for table in catalog["tables"]]
    digests = {catalog["source"]: catalog["sha256"] for catalog in reviews}
    shown = pictures.of_pages(project, _pictured_pages(findings, tables), sources, digests, workers)
    for table in filter(_has_boxes, tables):
        if (table["source"], table["page"]) in shown:
            table |= {"area": box_around([row["box"] for row in table["rows"] if "box" in row]), "lines": None}
    write_file(project / "reports/discrepancies.csv", summary.discrepancies_csv(findings))
    write_file(project / "reports/metrics.json", json.dumps(summary.metrics(reviews), indent=2) + "\n")
    write_file(project / "reports/index.html", render(reviews, findings, review["decisions"], shown))


def _add_source_lines(project: Project, reviews: Sequence[dict[str, Any]], workers: Workers) -> None:
    """Give each finding its `excerpt`, and each table its `lines`."""
    located = [c for c in reviews if c["tables"] or any(finding["first"] is not None for finding in c["findings"])]
    tasks = (
        (
            handed(project.extract(catalog["source"]), workers.shares_disk),
            [(f["first"], f["last"], f["marks"]) for f in catalog["findings"]],
            [(table["top"], table["last"], _lines_shown(table)) for table in catalog["tables"]],
        )
        for catalog in located
    )
    for catalog, found in zip(located, workers.map(excerpts_of, tasks, "Quoting", len(located)), strict=True):
        if not isinstance(found, Failure):
            for finding, excerpt in zip(catalog["findings"], found[0], strict=True):
                finding["excerpt"] = excerpt
            for table, lines in zip(catalog["tables"], found[1], strict=True):
                table["lines"] = lines


def _lines_shown(table: dict[str, Any]) -> int:
    """Enough for the rows that are shown, were each cell on a line of its own."""
    if len(table["rows"]) == table["height"]:
        return _MOST_LINES
    header_lines = table["first"] - table["top"]
    return min(header_lines + (len(table["rows"]) + 1) * (len(table["columns"]) + 1), _MOST_LINES)


def excerpts_of(
    stored: Stored, places: list[tuple[int | None, int | None, list[Any]]], tables: list[tuple[int, int, int]]
) -> tuple[list[excerpts.Excerpt], list[list[tuple[int, str]]]]:
    extract = extract_in(stored, {first for first, _, _ in places if first is not None})
    return [excerpts.excerpt(extract, *p) for p in places], [excerpts.source_lines(extract, *span) for span in tables]


def _pictured_pages(findings: list[dict[str, Any]], tables: list[dict[str, Any]]) -> list[pictures.Place]:
    """Those with findings first. What lies on further pages keeps its lines of text."""
    for finding in findings:
        finding["boxes"] = [
            box for at, _, _, box in finding["marks"] if box and finding["first"] <= at < finding["first"] + 5
        ]
    marked = [finding for finding in findings if finding["boxes"]]
    shown = sorted(filter(_has_boxes, tables), key=lambda table: not table["findings"])
    return list(dict.fromkeys((item["source"], item["page"]) for item in [*marked, *shown]))[: pictures.MOST_PAGES]


def _has_boxes(table: dict[str, Any]) -> bool:
    return any("box" in row for row in table["rows"])
