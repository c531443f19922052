"""Great Expectations audits a release as a consumer finds it: from the files alone."""

import json
import logging
import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from catproof.model.errors import GateError
from catproof.model.field import FIRST_VERSION, Table
from catproof.model.fields import TABLES
from catproof.publish.files import digest

Suite = tuple[str, pd.DataFrame, list[Any]]
_RATED = ("bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm", "k", "thread", "value_mm")
_OF_CELLS = ["cell_id", "table", "row_id", "column", "value", "value_text", "status"]


def audit(folder: Path) -> dict[str, Any]:
    """The result of one checkpoint, without its times and run ids, so that equal releases give equal bytes."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import great_expectations as gx
        from great_expectations.data_context.types import base

        config = base.DataContextConfig(
            store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            analytics_enabled=False,
            progress_bars=base.ProgressBarsConfig(globally=False),
        )
        context: Any = gx.get_context(project_config=config, mode="ephemeral")
        source = context.data_sources.add_pandas("release")
        results = []
        for name, frame, expectations in _suites(folder):
            batch = source.add_dataframe_asset(name).add_batch_definition_whole_dataframe("whole")
            suite = context.suites.add(gx.ExpectationSuite(name, expectations=expectations))
            definition = context.validation_definitions.add(gx.ValidationDefinition(name=name, data=batch, suite=suite))
            checkpoint = context.checkpoints.add(gx.Checkpoint(name=name, validation_definitions=[definition]))
            for run in checkpoint.run(batch_parameters={"dataframe": frame}).run_results.values():
                results += [_plain(name, result) for result in run.results]
    results.sort(key=lambda result: (result["suite"], result["column"] or "", result["expectation"]))
    return {"success": all(result["success"] for result in results), "results": results}


def _plain(suite: str, result: Any) -> dict[str, Any]:
    config = result.expectation_config
    found = result.result.get("partial_unexpected_list") or result.result.get("observed_value")
    return {
        "suite": suite,
        "expectation": config.type,
        "column": config.kwargs.get("column"),
        "meaning": config.description,
        "success": bool(result.success),
    } | ({} if result.success else {"found": str(found)[:300]})


def _suites(folder: Path) -> Iterator[Suite]:
    """One for each table, and one for each ledger: a list of statements about the release that must all hold."""
    try:
        package = json.loads((folder / "datapackage.json").read_bytes())
        files = [(r["path"], digest(folder / r["path"]) == r["hash"]) for r in package["resources"]]
        cells = pd.read_parquet(folder / "cells.parquet", columns=_OF_CELLS)
        version = package["schema_version"]
        frames = {name: pd.read_parquet(folder / f"{name}.parquet") for name in _table_names(package)}
    except (OSError, ValueError, KeyError) as error:
        raise GateError(f"{folder} is not a whole release: {error}") from None
    for name, frame in frames.items():
        yield _table_suite(TABLES[name], frame, version, _filled_columns(cells.loc[cells["table"] == name]))
    hashes = pd.DataFrame(files, columns=["what", "holds"])
    yield _ledger_suite("files", hashes, "each file has the hash in the data package")
    yield _ledger_suite("sources", _counts(package, frames), "each source has the rows that were read from it")
    yield _ledger_suite("provenance", _provenance(package, frames, cells), "`cells` and `dimensions` are whole")
    yield _ledger_suite("references", _references(frames, cells), "each reference leads to a row")


def _table_names(package: dict[str, Any]) -> list[str]:
    """Those that a release has to have, but for `cells`. An older one lacks the later tables."""
    listed = {resource["path"] for resource in package["resources"]}
    tables = (table for table in TABLES.values() if table.since == FIRST_VERSION or f"{table.name}.parquet" in listed)
    return [table.name for table in tables if table.name != "cells"]


def _filled_columns(cells: pd.DataFrame) -> set[str]:
    """Those for which `cells` has values, and those that every table has unless a steward has withheld them."""
    has_value = cells["value"].notna() | cells["value_text"].notna()
    columns = cells["column"].where(cells["table"] != "dimensions", "value_mm")
    withheld = columns[~has_value & (cells["status"] == "decided")]
    return set(columns[has_value].unique()) | (set(_RATED) - set(withheld.unique()))


def _table_suite(table: Table, frame: pd.DataFrame, version: str, with_values: set[str]) -> Suite:
    """Checks of single values pass on an empty column, so that is looked for apart."""
    from great_expectations import expectations

    columns = [field.name for field in table.fields if field.since <= version]
    filled = [field.name for field in table.fields if field.required or field.name in with_values]
    suite: list[Any] = [
        expectations.ExpectTableColumnsToMatchOrderedList(
            column_list=columns, description="the columns are those of the contract"
        )
    ]
    suite += [
        expectations.ExpectColumnUniqueValueCountToBeBetween(
            column=name, min_value=1, description="the column is not empty"
        )
        for name in filled
        if len(frame) and name in frame
    ]
    suite += [expectations.ExpectColumnValuesToBeUnique(column=key, description="ids are unique") for key in table.key]
    return table.name, frame, suite


def _ledger_suite(name: str, ledger: pd.DataFrame, meaning: str) -> Suite:
    from great_expectations import expectations

    broken = ledger["what"].astype(object).where(~ledger["holds"].astype(bool), None)
    suite = [
        expectations.ExpectColumnValuesToBeNull(column="broken", description=meaning),
        expectations.ExpectTableRowCountToBeBetween(min_value=1, description="there is something to check"),
    ]
    return name, pd.DataFrame({"broken": broken}), suite


def _counts(package: dict[str, Any], frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = []
    for name, frame in frames.items():
        if "source" in frame:
            found = frame["source"].value_counts().to_dict()
            promised = {source["title"]: source["rows"].get(name, 0) for source in package["sources"]}
            for source in dict.fromkeys([*promised, *found]):
                have, want = found.get(source, 0), promised.get(source, 0)
                rows.append((f"{source}: {have} of {want} rows in {name}", have == want))
    return pd.DataFrame(rows, columns=["what", "holds"])


def _provenance(package: dict[str, Any], frames: dict[str, pd.DataFrame], cells: pd.DataFrame) -> pd.DataFrame:
    """No source promises a count of these two. So they are held against the rows that they belong to."""
    dimensions = frames["dimensions"].dropna(subset="value_mm")["dimension_id"]
    lengths = cells.loc[cells["table"] == "dimensions", "cell_id"]
    lacking = {
        "dimensions without a cell": ~_among(dimensions, cells["cell_id"]),
        "cells without their dimension": ~_among(lengths, frames["dimensions"]["dimension_id"]),
    }
    for name in ("products", "hub_factors", "screws"):
        lacking[f"{name} without a cell"] = ~_among(frames[name][TABLES[name].key[0]], cells["row_id"])
    rows = [(f"{found.sum()} {what}", not found.any()) for what, found in lacking.items()]
    promised = {resource["name"]: resource.get("rows") for resource in package["resources"]}
    for name, frame in (("cells", cells), ("dimensions", frames["dimensions"])):
        rows.append((f"{len(frame)} of {promised.get(name)} rows in {name}", len(frame) == promised.get(name)))
    return pd.DataFrame(rows, columns=["what", "holds"])


def _references(frames: dict[str, pd.DataFrame], cells: pd.DataFrame) -> pd.DataFrame:
    ids = pd.concat([frame[TABLES[name].key[0]] for name, frame in frames.items()])
    links = [(cells["row_id"].drop_duplicates(), ids)]
    for table in (TABLES[name] for name in frames):
        pointing = ((column, other) for column, other in table.references if other in frames)
        links += [(frames[table.name][column], frames[other][TABLES[other].key[0]]) for column, other in pointing]
    named = {
        name: (frames[name]["source"] + ": " + frames[name]["series"]).dropna()
        for name in ("products", "stacking_factors", "fits", "series")
        if name in frames
    }
    links += [(references, named["series"]) for references in named.values()]
    return pd.concat(
        [pd.DataFrame({"what": references, "holds": _among(references, known)}) for references, known in links],
        ignore_index=True,
    )


def _among(texts: "pd.Series[Any]", known: "pd.Series[Any]") -> "pd.Series[bool]":
    """On Arrow's strings, `isin` makes an Arrow scalar of each known one, which takes seconds."""
    return texts.astype(object).isin(known.to_numpy(dtype=object))
