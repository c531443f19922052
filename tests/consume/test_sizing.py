import json
import re
from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from support import ROOT


@pytest.fixture
def select(five, capsys):
    def run(flags):
        assert main(["select", *flags.split(), "--data", str(five), "--json"]) == 0
        printed = capsys.readouterr()
        return {row["series"]: row for row in json.loads(printed.out)}, printed.err

    return run


def test_hub(capsys):
    assert (
        main(["hub", "--outer-diameter", "90", "--pressure", "85", "--yield", "250", "--c-factor", "1", "--json"]) == 0
    )
    assert json.loads(capsys.readouterr().out) == pytest.approx({"k": 1.425, "min_hub_diameter_mm": 128.24}, abs=0.005)
    assert main(["hub", "--outer-diameter", "90", "--pressure", "250", "--yield", "150", "--arrangement", "C"]) == 2
    assert "reaches the yield limit" in capsys.readouterr().err


def test_the_worked_example_of_sit_lock_1(select):
    row = select("--shaft 50 --torque 1500 --material gg-20 --arrangement C")[0]["SIT-LOCK 1"]
    assert (row["designation"], row["torque_nm"], round(row["min_hub_diameter_mm"], 1)) == ("50 x 80", 1889, 138.6)


def test_the_worked_example_of_tlk_131_with_the_pressure_of_its_table(select):
    row = select("--shaft 60 --torque 2500 --material GGG40")[0]["TLK 131"]
    assert (row["hub_pressure_mpa"], round(row["min_hub_diameter_mm"], 1)) == (83, 127.1)


def test_axial_force_and_service_factor_raise_the_torque_needed(select):
    rows, _ = select("--shaft 50 --torque 1200 --axial-force 36 --service-factor 1.5")
    assert {round(row["required_torque_nm"]) for row in rows.values()} == {2250}
    assert min(row["torque_nm"] for row in rows.values()) >= 2250
    assert {row["maker"] for row in rows.values()} == {"SIT", "Tollok"}


def test_units_in_a_row_are_offered_only_when_asked_for(select):
    rows, note = select("--shaft 50 --torque 4500")
    assert "TLK 200" not in rows
    assert "--max-units" in note
    row = select("--shaft 50 --torque 4500 --max-units 3")[0]["TLK 200"]
    assert (row["units"], row["capacity_nm"]) == (2, pytest.approx(2440 * 1.9))


def test_suspect_rows_are_left_out_and_counted(select):
    sound, note = select("--shaft 50 --torque 2100")
    assert "TLK 603" not in sound
    assert "left out: 2" in note
    assert select("--shaft 50 --torque 2100 --include-suspect")[0]["TLK 603"]["quality"] == "suspect"


def test_load_leaves_out_suspect_rows_and_what_hangs_on_them(five):
    products = catproof.load("products", five)
    assert len(products) < len(catproof.load("products", five / "clean", include_suspect=True))
    assert set(products.quality) == {"ok", "repaired"}
    assert set(catproof.load("dimensions", five).product_id) == set(products.product_id)
    with pytest.raises(catproof.CatproofError, match="no table"):
        catproof.load("prices", five)


def test_the_python_recipes_in_the_docs_run(five, capsys):
    Path("clean").symlink_to(five / "clean")
    recipes = re.findall(r"```python\n(.*?)```", (ROOT / "docs/consuming.md").read_text("utf-8"), re.S)
    assert len(recipes) == 4
    for recipe in recipes:
        exec(recipe, {})
        assert "SIT-LOCK 1" in (capsys.readouterr().out or Path("shop.csv").read_text("utf-8"))
