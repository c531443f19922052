"""Hints that correct a whole table."""

from pathlib import Path

import pytest

from catproof.cli import main
from catproof.model.errors import UnreadableError
from support import FIELDS, PRODUCTS, Result, findings_in, table, text_of
from synthetic import HEADER, series

FOREIGN = ["내경", "외경", "길이", "전장", "토크", "추력", "축면압", "보스면압", "개수", "나사", "조임", "무게"]


def hint(text, anchor="20 45 22"):
    return f'tables:\n  - {{anchor: "{anchor}", {text}}}'


@pytest.mark.parametrize("separator", [";", " ", "\n"])
def test_any_grid_can_be_published_and_the_laws_still_test_it(separator):
    names = [*FIELDS[:2], "dimension:L1", "dimension:L", *FIELDS[2:]]
    columns = ", ".join(f"{n}: {name}" for n, name in enumerate(names, 1))
    rows = table(header=FOREIGN)
    Result(text_of(rows, separator, "표 XY 100"), hints=hint(f"series: Q, columns: {{{columns}}}")).assert_reads()
    rows[6][4] = "4500"
    result = Result(text_of(rows, separator, "표"), hints=hint(f"series: Q, columns: {{{columns}}}"))
    assert [finding.rule for finding in result.raised] == ["torque-force"]
    assert {row["symbol"] for row in result.tables["dimensions"]} == {"L1", "L"}


def test_with_the_size_named_the_header_tells_the_rest():
    text = text_of(table(header=[*FOREIGN[:2], *HEADER[2:]]), ";")
    Result(text, "a.csv", hint("columns: {1: bore_mm, 2: outer_diameter_mm}")).assert_reads()


def test_a_hint_outranks_the_header():
    result = Result(text_of(table()), hints=hint("columns: {3: {field: mass_kg, unit: g}, 8: null}", "XY 100"))
    assert result.column("mass_kg") == pytest.approx([product.body / 1000 for product in PRODUCTS])
    assert set(result.column("hub_pressure_mpa")) == {None}


def test_kind_and_maker_need_no_series():
    (product, *_) = Result(text_of(table()), hints=hint("kind: rigid_coupling, maker: Acme")).products
    assert (product["series"], product["kind"], product["maker"]) == ("XY 100", "rigid_coupling", "Acme")


def test_a_checked_table_has_no_questions_until_it_changes():
    text = text_of(table(header=[*HEADER[:-1], "Weight (stone)"]), ";")
    (view,) = Result(text, "a.csv").catalog.tables
    checked = hint(f"checked: {view.fingerprint}")
    assert [finding.status for finding in Result(text, "a.csv", checked).raised] == ["decided"]
    changed = Result(text.replace("0,22", "0,23"), "a.csv", checked)
    assert [(f.rule, f.status) for f in changed.raised] == [("column-unnamed", "open"), ("hint-unused", "open")]


@pytest.mark.parametrize(
    ("hints", "cause"),
    [
        (hint("columns: {14: mass_kg}"), "names column 14, and the table has 12"),
        (hint("columns: {10: mass_kg}"), "column 10 holds M6"),
        (hint("columns: {3: mass_kg, 4: mass_kg}"), "to several columns"),
        (hint('header: "d | D", columns: {3: mass_kg}'), "was written for the header “d | D”"),
        (hint("skip: true", "21 45 22"), "the catalog does not print it"),
        (hint("skip: true", "Locking assembly"), "it leads to 2 tables"),
    ],
)
def test_a_hint_that_does_not_fit_is_an_error_that_names_it(hints, cause, capsys):
    Path("a.txt").write_text(text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 200"), "utf-8")
    Path("a.yaml").write_text(hints, "utf-8")
    assert main(["build", "a.txt", "--out", "out", "--no-audit"]) == 1
    told = capsys.readouterr().err
    assert (cause in told, hints.split('"')[1] in told, Path("out/clean").exists()) == (True, True, False)
    assert findings_in(Path("out")).query("rule == 'hint-misfit'").severity.tolist() == ["error"]


@pytest.mark.parametrize(
    ("hints", "cause"),
    [
        (hint("columns: {3: weight}"), "`weight` is no field"),
        (hint("columns: {3: {field: mass_kg, unit: Nm}}"), "“Nm” is no unit for mass_kg"),
        (hint("columns: {0: mass_kg}"), "positions from 1"),
        (hint("skip: maybe"), "true or false"),
        ("skip_pages: [9-7]", "skip_pages"),
    ],
)
def test_malformed_corrections(hints, cause):
    with pytest.raises(UnreadableError, match=cause):
        Result(text_of(table()), hints=hints)


def test_a_hint_that_corrects_the_size_has_the_other_labels_placed_anew_but_those_of_lengths():
    text = text_of(table(header=["d mm", "B mm", *HEADER[2:]]), "\n")
    result = Result(text, hints=hint("columns: {1: bore_mm, 2: outer_diameter_mm, 5: torque_nm}"))
    result.assert_reads(findings=["column-unnamed"])
    assert result.tables["dimensions"] == []


def test_a_column_that_a_steward_has_named_is_no_rival_for_another_field():
    header, *body = table()
    rows = [
        [*header, "Weight kg"],
        *([*row, str(round(1.1 * p.mass_kg, 2))] for row, p in zip(body, PRODUCTS, strict=True)),
    ]
    text = text_of([[cell.replace(".", ",") if n else cell for cell in row] for n, row in enumerate(rows)])
    assert set(Result(text).column("mass_kg")) == {None}
    Result(text, hints=hint("columns: {13: null}")).assert_reads()
