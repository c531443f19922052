"""`work/review.json` to `reports/`."""

import json
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from catproof.model.document import Box, box_around
from catproof.model.errors import CatproofError
from catproof.model.grid import Extract
from catproof.model.packing import unpack
from catproof.publish.swap import write_file
from catproof.report import excerpts, summary
from catproof.stages.extract import PAGES_PER_TASK
from catproof.stages.project import Project, Stored, content_of, handed
from catproof.stages.sources import Source
from catproof.stages.workers import Failure, Workers

_MOST_LINES = 600  # of one table
MOST_CROPS = 400  # of findings, and as many of tables. Those further down keep their lines of text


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
    _add_pictures(findings, [table for catalog in reviews for table in catalog["tables"]], sources, workers)
    write_file(project / "reports/discrepancies.csv", summary.discrepancies_csv(findings))
    write_file(project / "reports/metrics.json", json.dumps(summary.metrics(reviews), indent=2) + "\n")
    write_file(project / "reports/index.html", render(reviews, findings, review["decisions"]))


def _lines_shown(table: dict[str, Any]) -> int:
    """Enough for the rows that are shown, were each cell on a line of its own."""
    return (
        min(table["first"] - table["top"] + (len(table["rows"]) + 1) * (len(table["columns"]) + 1), _MOST_LINES)
        if len(table["rows"]) < table["height"]
        else _MOST_LINES
    )


def excerpts_of(
    stored: Stored, places: list[tuple[int | None, int | None, list[Any]]], tables: list[tuple[int, int, int]]
) -> tuple[list[excerpts.Excerpt], list[list[tuple[int, str]]]]:
    extract = Extract.from_json(content_of(stored), {first for first, _, _ in places if first is not None})
    return [excerpts.excerpt(extract, *p) for p in places], [excerpts.source_lines(extract, *span) for span in tables]


def _add_pictures(
    findings: list[dict[str, Any]], tables: list[dict[str, Any]], sources: Sequence[Source], workers: Workers
) -> None:
    def boxes(finding: dict[str, Any]) -> list[Any]:
        return [box for at, _, _, box in finding["marks"] if box and finding["first"] <= at < finding["first"] + 5]

    def area(table: dict[str, Any]) -> Box | None:
        return box_around(found) if (found := [row["box"] for row in table["rows"] if "box" in row]) else None

    named = {source.name: source for source in sources}
    pages: dict[tuple[str, int], tuple[list[Any], list[Any]]] = defaultdict(lambda: ([], []))
    for finding in [finding for finding in findings if boxes(finding)][:MOST_CROPS]:
        pages[finding["source"], finding["page"]][0].append(finding)
    for table in sorted(filter(area, tables), key=lambda table: not table["findings"])[:MOST_CROPS]:
        pages[table["source"], table["page"]][1].append(table)
    batches = [
        (name, numbers[start : start + PAGES_PER_TASK])
        for name, places in groupby(sorted(pages), key=itemgetter(0))
        for numbers in [[page for _, page in places]]
        for start in range(0, len(numbers), PAGES_PER_TASK)
    ]
    wanted = {place: ([*map(boxes, marked)], [*map(area, shown)]) for place, (marked, shown) in pages.items()}
    tasks = (
        (named[name].content(as_bytes=not workers.shares_disk), {page: wanted[name, page] for page in numbers})
        for name, numbers in batches
    )
    results = workers.map(excerpts.pictures, tasks, "Cropping", len(batches), risky=True)
    for (name, numbers), found in zip(batches, results, strict=True):
        for page, (crops, pictures) in () if isinstance(found, Failure) else zip(numbers, found, strict=True):
            for finding, url in zip(pages[name, page][0], crops, strict=True):
                finding["crop"] = url
            for table, (url, box) in zip(pages[name, page][1], pictures, strict=True):
                table |= {"picture": url, "area": box, "lines": None}
