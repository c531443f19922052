"""`work/records/` to a release that waits in `work/release/`, and to `work/review.json` for the report."""

import os
from collections.abc import Sequence
from typing import Any

from catproof.articles.table import Articles, articles_of
from catproof.model.fields import TABLES
from catproof.model.packing import pack
from catproof.publish.swap import emptied, write_file
from catproof.report.review import Review
from catproof.stages.checking import Checking, rows_in, sizes_in
from catproof.stages.inputs import Inputs, Rulings
from catproof.stages.sources import Source, hints_files_of
from catproof.stages.workers import Workers

Parts = dict[str, list[Any]]
"""One catalog's share of each published table, as Arrow tables."""


def run(inputs: Inputs, sources: Sequence[Source], rulings: Rulings, workers: Workers) -> None:
    project = inputs.project
    checking, hints_files = Checking(project, sources, rulings), hints_files_of(sources)
    parts: dict[str, Parts] = {}
    sizes: dict[str, bytes] = {}
    reviews: list[Review] = []
    exempt: list[str] = []
    for result in checking.results(workers):
        workers.await_chore()
        name = result.review["source"]
        parts[name], sizes[name] = _as_arrow(result.rows), result.sizes
        hints_file = os.path.relpath(os.path.realpath(hints_files[name]), project.root.resolve())
        reviews.append(result.review | {"hints_file": hints_file})
        exempt += result.vouched_for
    review: dict[str, Any] = checking.review_of_build(reviews) | {"inputs": inputs.to_json()}
    write_file(project / "work/review.json", pack(review))

    from catproof.publish import files

    sources_read = [described(catalog) for catalog in review["catalogs"] if not catalog["error"]]
    tables = _tables(parts, articles_of([size for name in sorted(sizes) for size in sizes_in(sizes[name])]), exempt)
    files.write_release(emptied(project / "work/release"), tables, sources_read)


def described(review: Review) -> dict[str, Any]:
    """A catalog as `datapackage.json` lists it."""
    facts = {key: review[key] for key in ("file", "sha256", "rows", "rows_sha256", "signed_off")}
    return {"title": review["source"], **facts}


def _as_arrow(compressed_rows: list[bytes]) -> Parts:
    from catproof.publish import files  # only now, so that the workers have begun while this is imported

    parts: Parts = {name: [] for name in TABLES}
    for batch in compressed_rows:
        for name, rows in rows_in(batch).items():
            if rows:
                parts[name].append(files.to_arrow(name, rows))
    return parts


def _tables(parts: dict[str, Parts], articles: Articles, exempt: list[str]) -> dict[str, Any]:
    from catproof.publish import files
    from catproof.validate import schemas

    tables = {
        name: files.joined(name, [part for source in sorted(parts) for part in parts[source][name]]) for name in TABLES
    }
    products, series = tables["products"], tables["series"]
    article_ids = [articles.id_of_product[name] for name in products["product_id"].to_pylist()]
    named = zip(series["source"].to_pylist(), series["series"].to_pylist(), strict=True)
    tables["articles"] = files.to_arrow("articles", articles.rows)
    tables["products"] = files.with_column(products, "article_id", article_ids)
    tables["series"] = files.with_column(series, "family", list(map(articles.family_of_series.get, named)))
    for name, table in tables.items():
        schemas.enforce(name, files.to_frame(table), exempt)
    return tables
