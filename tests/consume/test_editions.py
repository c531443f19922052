"""`diff`, and two editions in one build."""

import json
from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from support import PRODUCTS, findings_in, table, text_of

SIXTY = PRODUCTS[5]
DERATED = SIXTY._replace(torque_nm=2880, axial_force_kn=96.0, mass_kg=0.91)
OLD, NEW = PRODUCTS[:-1], [*PRODUCTS[1:5], DERATED, *PRODUCTS[6:]]


def put(name, products):
    Path(name).write_text(text_of(table(products)), "utf-8")
    return name


def printed_json(capsys, *arguments):
    capsys.readouterr()
    assert main([*arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_diff_matches_products_whatever_the_files_are_called(capsys):
    catproof.build(put("2019.txt", OLD), "old", audit=False)
    Path("b.yaml").write_text("maker: <b>Acme")
    catproof.build(put("b.txt", NEW), "new", audit=False)
    keys = ("change", "series", "bore_mm", "outer_diameter_mm", "shaft_mm", "column", "old", "new", "unsafe")
    assert [tuple(entry[key] for key in keys) for entry in printed_json(capsys, "diff", "old", "new")] == [
        ("changed", "XY 100", 60, 93, 60, "torque_nm", 3200, 2880, True),
        ("changed", "XY 100", 60, 93, 60, "axial_force_kn", 106.7, 96, True),
        ("renamed", None, None, None, None, "maker", None, "<b>Acme", False),
        ("removed", "XY 100", 20, 45, 20, None, None, None, False),
        ("changed", "XY 100", 60, 93, 60, "mass_kg", 0.9, 0.91, False),
        ("added", "XY 100", 320, 385, 320, None, None, None, False),
    ]
    assert not any(entry["unsafe"] for entry in printed_json(capsys, "diff", "new/clean", "old"))
    assert printed_json(capsys, "diff", "old", "old") == []
    assert main(["diff", "old", "new", "--html", "changes.html"]) == 0
    assert "1 added, 1 removed. Values: 3 changed, 2 unsafe" in capsys.readouterr().out
    assert "&lt;b&gt;Acme XY 100, 60 × 93" in Path("changes.html").read_text("utf-8")
    assert (main(["diff", "old", "new", "--html", "b.txt"]), main(["diff", "old", "nowhere"])) == (2, 2)


@pytest.fixture
def editions():
    return [put("old.txt", OLD), put("new.txt", NEW)]


def offered(capsys, shaft):
    found = printed_json(capsys, "select", "--shaft", str(shaft), "--torque", "100", "--data", "out")
    return [(product["source"], product["torque_nm"]) for product in found]


def test_of_two_editions_that_disagree_the_bolder_is_suspect(editions, capsys):
    catproof.build(editions, "out", audit=False)
    assert findings_in(Path("out"))[["source", "rule", "unsafe"]].to_numpy().tolist() == [
        ["old", "editions-differ", True]
    ]
    assert offered(capsys, 60) == [("new", 2880)]


def test_a_superseded_rating_is_never_offered(editions, capsys):
    catproof.build(editions, "out", audit=False)
    Path("new.yaml").write_text("supersedes: old")
    catproof.build(editions, "out")
    assert (offered(capsys, 60), offered(capsys, 20)) == ([("new", 2880)], [])
    assert findings_in(Path("out")).rule.tolist() == ["superseded"]
    Path("old.yaml").write_text("supersedes: new.txt")
    with pytest.raises(catproof.CatproofError, match="would supersede itself"):
        catproof.build(editions, "out", audit=False)


def test_two_makers_may_use_one_name(editions):
    for name, maker in (("old", "Acme"), ("new", "Zenith")):
        Path(f"{name}.yaml").write_text(f"maker: {maker}")
    catproof.build(editions, "out", audit=False)
    assert findings_in(Path("out")).empty


def test_a_mistyped_edition_is_told_of_while_another_competes(editions):
    Path("new.yaml").write_text("supersedes: olde")
    catproof.build(editions, "out", audit=False)
    assert "Is old meant" in findings_in(Path("out")).set_index("rule").message["hint-unused"]
    catproof.build("new.txt", "alone", audit=False)
    assert findings_in(Path("alone")).empty


def test_a_lowered_speed_limit_makes_the_older_one_suspect():
    for name, first in (("old.txt", "9000"), ("new.txt", "7000")):
        speeds = ["n max rpm", first, *(str(6800 - 400 * n) for n in range(13))]
        Path(name).write_text(text_of([[*row, n] for row, n in zip(table(), speeds, strict=True)]), "utf-8")
    catproof.build(["old.txt", "new.txt"], "out", audit=False)
    assert catproof.load("products", "out").query("bore_mm == 20").max_speed_rpm.tolist() == [7000]
