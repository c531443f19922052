from pathlib import Path

import pytest

import catproof
from catproof.cli import main
from support import PRODUCTS, bytes_in, findings_in, text_of, with_cell

CATALOG, OUT = Path("maker.txt"), Path()
TEXT = text_of(with_cell(5, 4, "4500"))


def build():
    return main(["build", str(CATALOG), "--out", ".", "--no-audit", "--jobs", "1"])


def row():
    return catproof.load(include_suspect=True).query("bore_mm == 60")


@pytest.fixture
def finding():
    CATALOG.write_text(TEXT, "utf-8")
    assert build() == 0
    assert row().quality.tolist() == ["suspect"]
    return findings_in(OUT).finding_id[0]


@pytest.mark.parametrize(
    ("flags", "wanted"),
    [(["--accept"], [(4500, "ok")]), (["--set", "3200"], [(3200, "repaired")]), (["--drop"], [])],
)
def test_a_decision_is_applied_and_survives_inserted_lines(finding, flags, wanted):
    assert main(["decide", finding, *flags, "--reason", "no: asked the maker"]) == 0
    CATALOG.write_text("Foreword\n\n\n" + TEXT, "utf-8")
    assert build() == 0
    assert list(zip(row().torque_nm, row().quality, strict=True)) == wanted
    assert findings_in(OUT)[["finding_id", "status", "line"]].to_numpy().tolist() == [[finding, "decided", 11]]


def test_a_set_value_is_checked_by_the_laws(finding):
    main(["decide", finding, "--set", "8200", "--reason", "a slip of the steward"])
    build()
    assert (row().torque_nm.tolist(), row().quality.tolist()) == ([8200], ["suspect"])
    (again,) = findings_in(OUT).query("status == 'open'").finding_id
    main(["decide", again, "--set", "3200", "--reason", "better"])
    assert (build(), row().quality.tolist()) == (0, ["repaired"])


def test_an_accepted_value_may_lie_outside_its_range():
    CATALOG.write_text(text_of(with_cell(5, 11, "0")), "utf-8")
    build()
    main(["decide", findings_in(OUT).finding_id[0], "--accept", "--reason", "as printed"])
    assert (build(), row().mass_kg.tolist(), row().quality.tolist()) == (0, [0], ["ok"])


@pytest.mark.parametrize("flags", [["--accept"], ["--set", "3200"], ["--drop"]])
def test_a_stale_decision_fails_the_build_and_leaves_the_release(finding, flags, capsys):
    main(["decide", finding, *flags, "--reason", "checked"])
    before = bytes_in(OUT / "clean")
    CATALOG.write_text(TEXT.replace("4500", "4600"), "utf-8")
    assert build() == 1
    message = capsys.readouterr().err
    assert all(part in message for part in ("decisions.yaml", "stale", "4500", "4600"))
    assert bytes_in(OUT / "clean") == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("decisions: [", "not valid YAML"),
        ("version: 4", "version 4"),
        ("- 1", "expected the keys"),
        ("decisions: [{action: erase}]", "accept, set, withhold or drop"),
        ("decisions: [{action: accept, finding: f, source: s, printed: '1'}]", "`reason` is missing"),
        ("decisions: [{action: drop, row: r, source: s, printed: 1.50, reason: r}]", "quotation marks"),
        ("decisions: [{action: set, row: r, column: k, value: '1,5', source: s, printed: '1', reason: r}]", "number"),
        ("decisions: []\ndecisions: []", "twice"),
        ("decisions: [{value: 01710}]", "plain number"),
    ],
)
def test_a_malformed_file_is_named_with_its_fault(content, cause, capsys):
    CATALOG.write_text(TEXT, "utf-8")
    Path("decisions.yaml").write_text(content)
    assert build() == 2
    message = capsys.readouterr().err
    assert "decisions.yaml" in message
    assert cause in message


def test_a_file_of_format_version_1_keeps_working(finding):
    """Ids and keys are what stewards have stored. This text may never need a change."""
    Path("decisions.yaml").write_text(
        """version: 1
decisions:
  # a comment
  - {finding: f-cb166aeb78b3, action: set, source: maker, row: p-8122cb03eecf, column: torque_nm,
     printed: "4500", value: 3200, reason: misprint}
"""
    )
    assert (build(), row().torque_nm.tolist(), findings_in(OUT).finding_id.tolist()) == (0, [3200], [finding])
    main(["decide", catproof.load().product_id[0], "--drop", "--reason", "withdrawn"])
    assert "# a comment" in Path("decisions.yaml").read_text()
    assert (build(), len(catproof.load())) == (0, len(PRODUCTS) - 1)


def test_explain_prints_source_lines_and_arithmetic(finding, capsys):
    for wanted in (finding, row().product_id.iloc[0]):
        capsys.readouterr()
        assert main(["explain", wanted]) == 0
        printed = capsys.readouterr().out
        assert all(part in printed for part in ("4500", "^^^^", "106.7 × 60 / 2 = 3201"))
    assert main(["explain", "f-unknown"]) == 2


def test_an_acceptance_holds_only_for_the_value_that_was_accepted(capsys):
    CATALOG.write_text(text_of(with_cell(5, 4, "8201")), "utf-8")
    build()
    assert (row().torque_nm.tolist(), row().quality.tolist()) == ([3201], ["repaired"])
    main(["decide", findings_in(OUT).finding_id[0], "--accept", "--reason", "the repair is right"])
    Path("params.yaml").write_text("repair: {least_change: 2}")
    assert (build(), row().torque_nm.tolist()) == (1, [3201])
    assert "it accepted 3201, and now 8201 would be published" in capsys.readouterr().err


def test_accepting_one_set_value_does_not_accept_the_next(finding):
    main(["decide", finding, "--set", "3600", "--reason", "first"])
    build()
    main(["decide", findings_in(OUT).query("status == 'open'").finding_id.iloc[0], "--accept", "--reason", "meant"])
    main(["decide", finding, "--set", "36000", "--reason", "a slip"])
    assert (build(), row().torque_nm.tolist()) == (1, [3600])


def test_a_stale_entry_can_be_decided_again(finding):
    main(["decide", finding, "--accept", "--reason", "checked"])
    CATALOG.write_text(TEXT.replace("4500", "4600"), "utf-8")
    assert build() == 1
    main(["decide", finding, "--accept", "--reason", "checked again"])
    assert (build(), row().torque_nm.tolist(), row().quality.tolist()) == (0, [4600], ["ok"])


def test_a_build_elsewhere_adds_its_decisions_to_the_projects(finding):
    main(["decide", finding, "--set", "3200", "--reason", "misprint"])
    catproof.build(CATALOG, "result", audit=False)
    main(["decide", catproof.load().product_id[0], "--drop", "--reason", "withdrawn", "--data", "result"])
    catproof.build(CATALOG, "result", audit=False)
    torques = catproof.load("products", "result").torque_nm.tolist()
    assert (3200 in torques, len(torques)) == (True, len(PRODUCTS) - 1)


def test_merging_an_old_download_reverts_nothing(finding, capsys):
    main(["decide", finding, "--set", "3600", "--reason", "first"])
    Path("download.yaml").write_text(Path("decisions.yaml").read_text() + "# Decided in the report\n")
    main(["decide", finding, "--set", "3200", "--reason", "better"])
    assert "replaces the earlier set" in capsys.readouterr().out
    assert (main(["decide", "--merge", "download.yaml"]), build(), row().torque_nm.tolist()) == (0, 0, [3200])


def test_a_value_that_the_table_has_no_column_for_can_be_set(finding):
    main(["decide", finding, "--column", "screw_class", "--set", "12.9", "--reason", "from the drawing"])
    assert (build(), row().screw_class.tolist()) == (0, ["12.9"])


def test_two_values_for_one_printed_cell_fail_the_build(capsys):
    CATALOG.write_text(
        "Shrink disc XY 1\nd\tD\tdw\tMt Nm\n24\t50\t19\t170\n\t\t20\t210\n30\t60\t24\t300\n\t\t25\t340\n"
    )
    build()
    for product_id, value in zip(catproof.load(include_suspect=True).product_id, ("51", "52"), strict=False):
        main(["decide", product_id, "--column", "outer_diameter_mm", "--set", value, "--reason", "measured"])
    assert build() == 1
    assert "shares this printed cell" in capsys.readouterr().err
