import json
import re
import shutil
from pathlib import Path

import frictionless
import pandas as pd
import pyarrow.parquet
import pytest

import catproof
from catproof.model.errors import GateError
from catproof.model.fields import TABLES
from catproof.publish import files
from catproof.publish.audit import audit
from catproof.publish.contract import contract_files
from catproof.validate import schemas
from support import ROOT, findings_in, table, text_of


def test_schemas_and_the_data_dictionary_are_in_step_with_the_fields():
    for name, text in contract_files().items():
        assert (ROOT / name).read_text("utf-8") == text, "run `make contract`"


def test_the_data_package_passes_the_frictionless_validator(five, monkeypatch):
    monkeypatch.chdir(five / "clean")
    assert frictionless.validate("datapackage.json").flatten(["type", "note"]) == []
    assert '"foreignKeys": []' not in Path("datapackage.json").read_text("utf-8")


def test_units_stand_in_the_parquet_metadata_and_the_package(five):
    assert pyarrow.parquet.read_schema(five / "clean/products.parquet").field("torque_nm").metadata[b"unit"] == b"Nm"
    package = json.loads((five / "clean/datapackage.json").read_bytes())
    assert {field["name"]: field.get("unit") for field in package["resources"][0]["schema"]["fields"]}[
        "mass_kg"
    ] == "kg"
    assert all(re.fullmatch("[0-9a-f]{64}", source["sha256"]) for source in package["sources"])


@pytest.mark.parametrize("name", ["products", "hub_factors", "screws", "dimensions"])
def test_csv_and_parquet_hold_the_same_numbers(five, name):
    numbers = [field.name for field in TABLES[name].fields if field.type == "number"]
    as_csv = pd.read_csv(five / f"clean/{name}.csv")[numbers].astype(float)
    pd.testing.assert_frame_equal(as_csv, pd.read_parquet(five / f"clean/{name}.parquet")[numbers], check_exact=True)


@pytest.mark.parametrize(("column", "value"), [("torque_nm", -1.0), ("quality", "fine"), ("product_id", "twice")])
def test_pandera_refuses_a_broken_range_choice_or_key(five, column, value):
    frame = files.to_frame(pyarrow.parquet.read_table(five / "clean/products.parquet"))
    frame.loc[:1, column] = value
    with pytest.raises(GateError, match=column):
        schemas.enforce("products", frame)


def test_the_audit_passes_a_sound_release(five):
    result = audit(five / "clean")
    assert result["success"]
    assert len(result["results"]) > 50


@pytest.mark.parametrize(
    ("name", "change", "suite", "found"),
    [
        ("products", lambda frame: frame.assign(hub_pressure_mpa=float("nan")), "products", "hub_pressure_mpa"),
        ("screws", lambda frame: frame[frame.source != "tlk-cs"], "sources", "tlk-cs: 0 of 48"),
        (
            "dimensions",
            lambda frame: frame.assign(product_id=["p-gone", *frame.product_id[1:]]),
            "references",
            "p-gone",
        ),
        ("cells", lambda frame: frame[:0], "provenance", "1569 products without a cell"),
        ("dimensions", lambda frame: frame[:0], "provenance", "cells without their dimension"),
    ],
    ids=["an empty column", "a lost source", "a broken reference", "no cells", "no dimensions"],
)
def test_the_audit_can_fail(five, name, change, suite, found):
    folder = shutil.copytree(five / "clean", Path("clean"))
    change(pd.read_parquet(folder / f"{name}.parquet")).to_parquet(folder / f"{name}.parquet", index=False)
    failed = {result["suite"]: str(result) for result in audit(folder)["results"] if not result["success"]}
    assert found in failed[suite]
    assert "files" in failed


def test_a_failed_audit_publishes_nothing(monkeypatch):
    Path("a.txt").write_text(text_of(table()), "utf-8")
    write = files.write_release
    monkeypatch.setattr(files, "write_release", lambda f, t, s: write(f, t | {"products": t["products"][1:]}, s))
    with pytest.raises(GateError, match="13 of 14 rows"):
        catproof.build("a.txt", "out")
    assert not Path("out/clean").exists()


def test_catalog_text_stays_text_in_every_csv():
    rows = [[*row, "Code" if i == 0 else f"=1+{i}"] for i, row in enumerate(table())]
    rows[3][5] = "@SUM(1)"
    Path("=a.txt").write_text(text_of(rows), "utf-8")
    catproof.build("=a.txt", ".", audit=False)
    for path in [*Path("clean").glob("*.csv"), Path("reports/discrepancies.csv")]:
        cells = pd.read_csv(path, dtype=str).stack().dropna()
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells), path
    assert "'@SUM(1)" in findings_in(Path()).printed.tolist()
    assert "=1+1" in catproof.load("cells").printed.tolist()
