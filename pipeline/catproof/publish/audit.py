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
from catproof.model.fields import LATER_TABLES, TABLES
from catproof.publish.files import digest

Suite = tuple[str, pd.DataFrame, list[Any]]
_RATED = ("bore_mm", "outer_diameter_mm", "shaft_mm", "torque_nm", "k", "thread", "value_mm")
_OF_CELLS = ["cell_id", "table", "row_id", "column", "value", "value_text"]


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
    import great_expectations as gx

    try:
        package = json.loads((folder / "datapackage.json").read_bytes())
        files = [(r["path"], digest(folder / r["path"]) == r["hash"]) for r in package["resources"]]
        cells = pd.read_parquet(folder / "cells.parquet", columns=_OF_CELLS)
        version = package["schema_version"]
        listed = {resource["path"] for resource in package["resources"]}
        names = [name for name in TABLES if name not in LATER_TABLES or f"{name}.parquet" in listed]
        frames = {name: pd.read_parquet(folder / f"{name}.parquet") for name in names if name != "cells"}
    except (OSError, ValueError, KeyError) as error:
        raise GateError(f"{folder} is not a whole release: {error}") from None
    read = cells.loc[cells["value"].notna() | cells["value_text"].notna(), ["table", "column"]].drop_duplicates()
    for name, frame in frames.items():
        table = TABLES[name]
        contract = [
            gx.expectations.ExpectTableColumnsToMatchOrderedList(
                column_list=[f.name for f in table.fields if f.since <= version],
                description="the columns are those of the contract",
            )
        ]
        # Checks of single values pass on an empty column, so a column for which `cells` has values must have some.
        filled = {*read.loc[read["table"] == name, "column"], *_RATED} if len(frame) else set()
        more: list[Any] = [
            gx.expectations.ExpectColumnUniqueValueCountToBeBetween(
                column=field.name, min_value=1, description="the column is not empty"
            )
            for field in table.fields
            if len(frame) and field.name in frame and (field.required or field.name in filled)
        ]
        more += [
            gx.expectations.ExpectColumnValuesToBeUnique(column=key, description="ids are unique") for key in table.key
        ]
        yield name, frame, contract + more
    ledgers = {
        "files": (pd.DataFrame(files, columns=["what", "holds"]), "each file has the hash in the data package"),
        "sources": (_counts(package, frames), "each source has the rows that were read from it"),
        "provenance": (_provenance(package, frames, cells), "`cells` and `dimensions` are whole"),
        "references": (_references(frames, cells), "each reference leads to a row"),
    }
    for name, (ledger, meaning) in ledgers.items():
        verdicts = pd.DataFrame({"broken": ledger["what"].astype(object).where(~ledger["holds"].astype(bool), None)})
        yield (
            name,
            verdicts,
            [
                gx.expectations.ExpectColumnValuesToBeNull(column="broken", description=meaning),
                gx.expectations.ExpectTableRowCountToBeBetween(min_value=1, description="there is something to check"),
            ],
        )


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
        "dimensions without a cell": ~dimensions.isin(cells["cell_id"]),
        "cells without their dimension": ~lengths.isin(frames["dimensions"]["dimension_id"]),
    }
    for name in ("products", "hub_factors", "screws"):
        lacking[f"{name} without a cell"] = ~frames[name][TABLES[name].key[0]].isin(cells["row_id"])
    rows = [(f"{found.sum()} {what}", not found.any()) for what, found in lacking.items()]
    promised = {resource["name"]: resource.get("rows") for resource in package["resources"]}
    for name, frame in (("cells", cells), ("dimensions", frames["dimensions"])):
        rows.append((f"{len(frame)} of {promised.get(name)} rows in {name}", len(frame) == promised.get(name)))
    return pd.DataFrame(rows, columns=["what", "holds"])


def _references(frames: dict[str, pd.DataFrame], cells: pd.DataFrame) -> pd.DataFrame:
    ids = pd.concat([frame[TABLES[name].key[0]] for name, frame in frames.items()])
    links = [(cells["row_id"].drop_duplicates(), ids)]
    links += [
        (frames[t.name][c], frames[other][TABLES[other].key[0]]) for t in TABLES.values() for c, other in t.references
    ]
    named = {
        name: (frames[name]["source"] + ": " + frames[name]["series"]).dropna()
        for name in ("products", "stacking_factors", "fits", "series")
        if name in frames
    }
    links += [(references, named["series"]) for references in named.values()]
    return pd.concat(
        [pd.DataFrame({"what": references, "holds": references.isin(known)}) for references, known in links],
        ignore_index=True,
    )
