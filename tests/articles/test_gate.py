"""`diff` over every table, as a gate."""

import json
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import catproof
from catproof.cli import main
from support import PRODUCTS, findings_in, table, text_of, with_cell

TEXT = "Locking assembly XY 100\nshaft h8 - hub H8\n2 units: Mt = Mt x 1.9\n3 units: Mt = Mt x 2.7\n" + text_of(table())


def built(folder, text=TEXT, hints="maker: Acme", name="a"):
    Path(folder, "raw").mkdir(parents=True, exist_ok=True)
    Path(folder, "raw", f"{name}.txt").write_text(text, "utf-8")
    Path(folder, "raw", f"{name}.yaml").write_text(hints)
    catproof.build(Path(folder, "raw"), folder, audit=False, jobs=1)


@pytest.fixture
def changes(capsys):
    def between(*keys):
        capsys.readouterr()
        assert main(["diff", "old", "new", "--json"]) == 0
        return [tuple(map(change.get, keys)) for change in json.loads(capsys.readouterr().out)]

    built("old")
    return between


def test_a_lowered_stacking_factor_and_a_changed_fit_are_unsafe(changes):
    built("new", TEXT.replace("1.9", "1.8").replace("h8", "h6"), name="b")
    assert set(changes("table", "column", "old", "new", "unsafe")) == {
        ("stacking_factors", "factor", 1.9, 1.8, True),
        ("series", "shaft_fit", "h8", "h6", True),
        ("fits", "shaft_fit", "h8", "h6", True),
    }
    assert main(["diff", "old", "new", "--fail-on", "unsafe"]) == 1


@pytest.mark.parametrize("has_articles", [True, False])
def test_new_names_are_renames_and_nothing_else(changes, has_articles):
    if not has_articles:
        Path("old/clean/articles.parquet").unlink()
        pd.read_parquet("old/clean/products.parquet").drop(columns="article_id").to_parquet(
            "old/clean/products.parquet"
        )
    built("new", hints="maker: Zenith\nrename: {XY 100: Z 1}", name="b" if has_articles else "a")
    assert changes("change", "old", "new") == [("renamed", "Acme", "Zenith"), ("renamed", "XY 100", "Z 1")]
    assert [main(["diff", "old", "new", "--fail-on", level]) for level in ("unsafe", "any")] == [0, 1]
    assert main(["diff", "new", "new", "--fail-on", "any"]) == 0


def test_findings_are_new_or_resolved_and_a_misprint_under_a_decision_is_listed(changes):
    misprinted = TEXT.replace(text_of(table()), text_of(with_cell(5, 4, "4500")))
    built("new", misprinted)
    assert {("new_finding", False), ("changed", True)} <= set(changes("change", "unsafe"))
    assert main(["diff", "new", "old", "--html", "back.html"]) == 0
    page = Path("back.html").read_text("utf-8")
    assert all(text in page for text in ("resolved finding", "torque 4500 → 3200 Nm", "a, line 12"))
    finding = findings_in(Path("new")).finding_id[0]
    assert main(["decide", finding, "--set", str(PRODUCTS[5].torque_nm), "--reason", "asked", "--data", "new"]) == 0
    built("new", misprinted)
    assert ("reprinted", "torque_nm", "3200", "4500") in changes("change", "column", "old", "new")


def test_catalog_text_stays_text_in_markdown(changes, capsys):
    built("new", hints='maker: "<b>[x](http://e.test) | @all"')
    capsys.readouterr()
    assert main(["diff", "old", "new", "--markdown"]) == 0
    row = capsys.readouterr().out.splitlines()[-1]
    assert "&lt;b&gt;\\[x\\]" in row
    assert not any(markup in row for markup in ("://", "@all"))
    assert row.replace("\\|", "").count("|") == 5


def test_a_revision_that_is_not_in_the_cache_says_what_to_do(capsys):
    subprocess.run(["git", "init", "-q"], check=True)
    Path(".dvc").mkdir()
    Path(".dvc/config").write_text("[core]\n    analytics = false\n")
    Path("dvc.yaml").write_text("stages:\n  publish: {cmd: 'true', outs: [clean]}\n")
    out = f"    outs:\n    - path: clean\n      hash: md5\n      md5: {'1' * 32}.dir\n"
    Path("dvc.lock").write_text(f"schema: '2.0'\nstages:\n  publish:\n    cmd: 'true'\n{out}")
    subprocess.run(
        "git add -A; git -c user.name=t -c user.email=t@example.invalid commit -qm x", shell=True, check=True
    )
    assert main(["diff", "HEAD", "HEAD"]) == 2
    assert "dvc fetch" in capsys.readouterr().err


def test_a_renamed_series_is_still_compared(changes):
    weaker = [p._replace(torque_nm=p.torque_nm * 0.8, axial_force_kn=p.axial_force_kn * 0.8) for p in PRODUCTS]
    built("new", TEXT.replace(text_of(table()), text_of(table(weaker))), "maker: Acme\nrename: {XY 100: Rapid}")
    assert changes("series", "unsafe") == [("Rapid", True)] * 28 + [("Rapid", False)]
