"""`match` and `export`."""

import json
import random
import re
import shlex
import subprocess
from pathlib import Path

import openpyxl
import pytest

import catproof
from catproof.cli import main
from catproof.trade.matching import match_all
from support import PRODUCTS, ROOT, build, put, table, text_of, with_cell


def article(maker, series, bore, outer, code=None, kind="locking_assembly", shafts=None):
    lengths = {"width_mm": 32, "body_width_mm": 24, "contact_length_mm": None}
    low, high = shafts or (bore, bore)
    return {
        "article_id": f"{maker}/{series}/{bore}", "maker": maker, "series": series, "order_code": code, "kind": kind,
        "bore_mm": bore, "outer_diameter_mm": outer, "min_shaft_mm": low, "max_shaft_mm": high, "quality": "ok",
        **lengths,
    }  # fmt: skip


ARTICLES = [
    *(article("Acme", "XY 200", bore, bore + 30) for bore in range(5, 100, 5)),
    article("Acme", "XY 200L", 50, 80),
    article("Acme", "XY 20", 50, 80),
    article("Acme", "XY 300", 50, 57),
    article("Zenith", "XY 300", 50, 57),
    article("Zenith", "FX40", 50, 80, "PHF FX40-50X80"),
    article("Zenith", "KLGG", 50, 80, "KLGG050"),
    article("Zenith", "3073 Mini", 50, 90, "5206", "shrink_disc", (38, 42)),
]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("XY200 50x80 Spannsatz", "Acme/XY 200/50"),
        ("10 pcs xy-200, 50 mm × 80 mm", "Acme/XY 200/50"),
        ("XY 200 d=50 D=80", "Acme/XY 200/50"),
        ("XY 200-50-80", "Acme/XY 200/50"),
        ("XY 200 Ø50", "Acme/XY 200/50"),
        ("XY 200 50x80x24", "Acme/XY 200/50"),
        ("XY 200 L 50/80", "Acme/XY 200L/50"),
        ("XY20 50x80", "Acme/XY 20/50"),
        ("zenith phf fx40-50x80", "Zenith/FX40/50"),
        ("klgg 50", "Zenith/KLGG/50"),
        ("XY 300 50x57 (Zenith)", "Zenith/XY 300/50"),
        ("3073 50x90x40", "Zenith/3073 Mini/50"),
        ("Zenith 5206", "Zenith/3073 Mini/50"),
    ],
)
def test_an_exact_code_or_series_and_size_is_its_article(text, meant):
    assert match_all([text], ARTICLES)[0]["article_id"] == meant


@pytest.mark.parametrize(
    ("text", "candidate"),
    [
        ("XY 200 50x81", "Acme/XY 200/50"),
        ("XY 200 50,5x80", "Acme/XY 200/50"),
        ("XY 200 50x80x60", "Acme/XY 200/50"),
        ("XY 200 50 pieces", "Acme/XY 200/50"),
        ("XY 200SS 50x80", "Acme/XY 200/50"),
        ("XY 200 50x80 stainless", "Acme/XY 200/50"),
        ("YX 200 50x80", "Acme/XY 200/50"),
        ("Zenith XY 200 50x80", "Acme/XY 200/50"),
        ("XY 200 50x80 or 55x85", "Acme/XY 200/55"),
        ("XY 300 50x57", "Zenith/XY 300/50"),
        ("PHF FX40-50X800", "Zenith/FX40/50"),
        ("KLGG050 55x85", "Zenith/KLGG/50"),
        ("3073 d50", "Zenith/3073 Mini/50"),
        ("order 5206 of Monday", None),
        ("", None),
    ],
)
def test_what_is_not_certain_has_only_candidates(text, candidate):
    (found,) = match_all([text], ARTICLES)
    assert found["article_id"] is None
    assert candidate is None or candidate in found["candidates"]


def test_no_size_is_ever_taken_for_another():
    rng = random.Random(2)
    sizes = [(rng.randrange(1, 110), rng.randrange(28, 33)) for _ in range(400)]
    forms = ["XY 200 {}x{}", "xy200-{} X {} mm", "XY 200 d {} D {}"]
    found = match_all([rng.choice(forms).format(bore, bore + wall) for bore, wall in sizes], ARTICLES)
    exact = [f"Acme/XY 200/{bore}" if wall == 30 and bore in range(5, 100, 5) else None for bore, wall in sizes]
    assert [entry["article_id"] for entry in found] == exact


@pytest.fixture
def built():
    put("a.txt", text_of(with_cell(5, 4, "4500")))
    put("a.yaml", 'maker: "=Acme"')
    weaker = [p._replace(torque_nm=round(p.torque_nm / 2), axial_force_kn=p.axial_force_kn / 2) for p in PRODUCTS[:9]]
    put("b.txt", text_of(table(weaker), title="Locking assembly ZZ 2"))
    assert build() == 0
    return catproof.load("articles").set_index(["series", "bore_mm"]).article_id


def test_a_list_keeps_its_rows_and_gets_their_articles(built, capsys):
    Path("list.csv").write_text("Order 7\nNo.;Text\n1;xy100 20x45\n2;=2+2\n3;XY 100 20x46\n", "cp1252")
    capsys.readouterr()
    assert main(["match", "list.csv", "--column", "text", "--json", "--out", "found.xlsx"]) == 0
    wanted = built["XY 100", 20]
    found = [(one["query"], one["article_id"], one["candidates"]) for one in json.loads(capsys.readouterr().out)]
    assert found == [("xy100 20x45", wanted, []), ("=2+2", None, []), ("XY 100 20x46", None, [wanted])]
    assert openpyxl.load_workbook("found.xlsx").active["B3"].data_type == "s"
    assert catproof.match("found.xlsx", column="Text").article_id.tolist() == [wanted, None, None]
    assert main(["match", "list.csv", "--column", "Text"]) == 0
    assert "2,'=2+2," in capsys.readouterr().out
    assert main(["match", "list.csv", "--column", "Name"]) == main(["match", "none.csv", "--column", "Text"]) == 2
    assert "list.csv: no column “Name”" in capsys.readouterr().err


def test_the_workbook_is_ready_to_work_in(built):
    assert main(["export", "--xlsx", "all.xlsx"]) == 0
    articles, ratings, crossed = openpyxl.load_workbook("all.xlsx").worksheets
    assert all(sheet.auto_filter.ref and sheet.freeze_panes == "D2" for sheet in (articles, ratings, crossed))
    assert (articles.max_row, articles["B2"].value, articles["B2"].data_type) == (24, "=Acme", "s")
    torques = next(column for column in ratings.columns if column[0].value == "Torque (Nm)")
    assert [cell.value for cell in torques[1:] if cell.fill.fill_type] == [4500]
    row = next(row for row in crossed.values if row[2] == "XY 100")
    assert row[4:10] == ("ZZ 2", 9, 20, PRODUCTS[8].bore_mm, 0.5, 0.5)


def test_a_workbook_of_someone_else_is_never_replaced(built):
    openpyxl.Workbook().save("mine.xlsx")
    assert [main(["export", "--xlsx", name]) for name in ("mine.xlsx", "a.csv", "new.xlsx", "new.xlsx")] == [2, 2, 0, 0]


def test_the_buyers_list_in_the_docs_runs(five, capsys):
    recipe = re.search(r"### A buyer's list\n\n```sh\n(.*?)```", (ROOT / "docs/consuming.md").read_text("utf-8"), re.S)
    first, *commands = recipe[1].splitlines()
    subprocess.run(first, shell=True, check=True)
    assert [main([*shlex.split(command)[1:], "--data", str(five)]) for command in commands] == [0, 0, 0]
    assert "Of 3 texts, 2 have their article and 1 have candidates" in capsys.readouterr().err
