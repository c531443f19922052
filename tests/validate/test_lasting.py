"""Decisions follow their printed cell, and never void each other."""

from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from support import findings_in, table, text_of, with_cell

TEXT = text_of(with_cell(5, 4, "4500"))


def build():
    return main(["build", "raw", "--out", ".", "--no-audit", "--jobs", "1"])


def put(name, text):
    Path("raw").mkdir(exist_ok=True)
    Path("raw", name).write_text(text, "utf-8")


def decide(*flags):
    assert main(["decide", *flags, "--reason", "asked the maker"]) == 0


def sixty():
    rows = catproof.load(include_suspect=True).query("bore_mm == 60")
    return {
        source: (torque, quality) for source, torque, quality in rows[["source", "torque_nm", "quality"]].to_numpy()
    }


def as_version_1():
    lines = Path("decisions.yaml").read_text().replace("version: 2", "version: 1").splitlines()
    Path("decisions.yaml").write_text(
        "\n".join(x for x in lines if not x.startswith(("  within", "  digest", "  series")))
    )


def name_the_series(name):
    put("a.yaml", f'tables: [{{anchor: "20 45", series: {name}, columns: {{3: null}}}}]')


@pytest.mark.parametrize("is_old", [False, True], ids=["version 2", "version 1"])
@pytest.mark.parametrize(
    ("flags", "wanted"), [(["--accept"], (4500, "ok")), (["--set", "3200"], (3200, "repaired")), (["--drop"], None)]
)
def test_through_a_hint_a_new_name_and_a_namesake(flags, wanted, is_old):
    put("a.txt", TEXT)
    build()
    decide(findings_in(Path()).finding_id[0], *flags)
    if is_old:
        as_version_1()
    name_the_series("Q 7")
    assert (build(), sixty().get("a")) == (0, wanted)
    put("a.csv", text_of(table(), ";", "Locking assembly ZZ 900").replace("3200", "3190"))
    Path("raw/a.yaml").rename("raw/a.txt.yaml")
    assert (build(), sixty().get("a.txt"), sixty()["a.csv"]) == (0, wanted, (3190, "ok"))
    Path("raw/a.txt").rename("raw/renamed.txt")
    assert (build(), sixty().get("renamed"), sixty()["a"]) == (0, wanted, (3190, "ok"))


def test_from_one_hinted_name_to_another_and_not_to_a_namesake_with_the_same_misprint():
    put("a.txt", TEXT)
    name_the_series("Q 7")
    build()
    decide(findings_in(Path()).finding_id[0], "--accept")
    name_the_series("R 8")
    put("a.md", TEXT + "\nAnother edition\n")
    assert (build(), sixty()) == (0, {"a.md": (4500, "suspect"), "a.txt": (4500, "ok")})


def test_a_decision_on_a_catalog_that_is_gone_is_stale_and_can_be_removed(capsys):
    put("a.txt", TEXT)
    put("b.txt", text_of(table(), title="Locking assembly ZZ 900"))
    build()
    decide(findings_in(Path()).finding_id[0], "--set", "3200")
    Path("raw/a.txt").unlink()
    assert (build(), "no such catalog" in capsys.readouterr().err) == (1, True)
    (stale,) = findings_in(Path()).query("rule == 'decision-stale'").finding_id
    assert (main(["decide", stale, "--renew"]), main(["decide", stale, "--remove"]), build()) == (2, 0, 0)


@pytest.fixture
def stretch():
    rows = table()
    for row in rows[3:9]:
        row[4] = str(round(1.2 * int(row[4])))
    put("a.txt", text_of(rows))
    build()
    (finding,) = findings_in(Path()).finding_id
    return finding


@pytest.mark.parametrize("dropped", [[2], [4], [7], [2, 3, 4]])
def test_dropping_a_row_keeps_the_stretch_around_it_accepted(stretch, dropped):
    ids = catproof.load(include_suspect=True).product_id
    for index in dropped:
        decide(ids[index], "--drop")
    decide(stretch, "--accept")
    assert (build(), len(catproof.load())) == (0, 14 - len(dropped))


def test_an_accepted_stretch_follows_a_new_name(stretch):
    decide(stretch, "--accept")
    name_the_series("Q 7")
    Path("raw/a.txt").rename("raw/b.txt")
    Path("raw/a.yaml").rename("raw/b.yaml")
    assert (build(), len(catproof.load())) == (0, 14)


def test_a_stretch_is_dropped_at_once(stretch):
    decide(stretch, "--drop")
    assert (build(), catproof.load(include_suspect=True).quality.tolist()) == (0, ["ok"] * 8)
    ids = catproof.load().product_id
    decide(ids[5], "--drop", "--through", ids[7])
    assert (build(), len(catproof.load())) == (0, 5)


def test_one_misprint_in_four_catalogs_is_decided_once():
    for name in "abcd":
        put(f"{name}.txt", f"{name}\n{TEXT}")
    build()
    decide(findings_in(Path()).finding_id[0], "--set", "3200", "--everywhere")
    assert (build(), set(sixty().values())) == (0, {(3200, "repaired")})


def test_an_accepted_stretch_vouches_for_no_later_value_inside_it(stretch):
    decide(stretch, "--accept")
    put("a.txt", Path("raw/a.txt").read_text("utf-8").replace("3840", "4000"))
    assert build() == 1
    (stale,) = findings_in(Path()).query("rule == 'decision-stale'").finding_id
    assert (main(["decide", stale, "--renew"]), build(), sixty()) == (0, 0, {"a": (4000, "ok")})


def test_a_decision_can_be_renewed_when_its_file_has_a_new_name_and_a_new_misprint():
    put("a.txt", TEXT)
    build()
    decide(findings_in(Path()).finding_id[0], "--set", "3200")
    Path("raw/a.txt").unlink()
    put("b.txt", TEXT.replace("4500", "4600"))
    assert build() == 1
    (stale,) = findings_in(Path()).query("rule == 'decision-stale'").finding_id
    assert (main(["decide", stale, "--renew"]), build(), sixty()) == (0, 0, {"b": (3200, "repaired")})


@pytest.mark.parametrize("is_old", [False, True], ids=["version 2", "version 1"])
@pytest.mark.parametrize("flags", [["--accept"], ["--set", "3200"], ["--drop"], None])
def test_no_decision_passes_to_another_series_that_copies_the_table(flags, is_old, stretch):
    if flags:
        put("a.txt", TEXT)
    put("b.txt", Path("raw/a.txt").read_text("utf-8").replace("XY 100", "ZZ 900"))
    build()
    decide(findings_in(Path()).query("source == 'a'").finding_id.iloc[0], *(flags or ["--accept"]))
    if is_old:
        as_version_1()
    Path("raw/a.txt").unlink()
    assert build() == 1
    assert findings_in(Path()).query("source == 'b'").status.tolist() == ["open"]
