import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catproof.hints.hint_file import Hints
from catproof.laws.handbook import LAWS
from catproof.laws.law import law
from catproof.normalise import normalise
from catproof.physics.hub import hub_factor
from catproof.validate import peers
from catproof.validate.catalog import validate
from catproof.validate.editions import Others
from planted_faults import measure
from support import PARAMS, ROOT, Result, table, text_of
from synthetic import series

LONG = series(1)
ROW = 13  # 50 x 83: 2222 Nm, 88,9 kN, 168 and 101 MPa


def damaged(column, printed, name="catalog.txt", without=()):
    rows = table(LONG)
    rows[ROW + 1][column] = printed
    rows = [[cell for j, cell in enumerate(row) if j not in without] for row in rows]
    return Result(text_of(rows, ";" if name.endswith("csv") else "\t"), name)


def badly_scanned(column, printed):
    """The same in a file with three more damaged figures, which are repaired."""
    rows = table(LONG)
    rows[ROW + 1][column] = printed
    for row in (3, 25, 33):
        rows[row][4] = rows[row][4][0] + ";" + rows[row][4][1:]
    return Result(text_of(rows))


def test_the_row_is_as_the_tests_below_assume():
    assert table(LONG)[ROW + 1][:8] == ["50", "83", "28", "36", "2222", "88,9", "168", "101"]


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.integers(5, 40))
def test_a_sound_series_gets_no_finding(seed, sizes):
    Result(text_of(table(series(seed, sizes)))).assert_reads(series(seed, sizes))


@settings(max_examples=60)
@given(st.integers(1, 38), st.sampled_from([4, 5, 6, 7]), st.floats(1.12, 3), st.booleans())
def test_a_rating_that_is_off_is_blamed_and_nothing_else(row, column, factor, up):
    wrong = round(LONG[row][column] * factor ** (1 if up else -1))
    name = LONG[row]._fields[column]
    result = Result(text_of(table([*LONG[:row], LONG[row]._replace(**{name: wrong}), *LONG[row + 1 :]]), ";"), "a.csv")
    (finding,) = result.raised
    assert name in [finding.column, *finding.candidates]
    assert [i for i, quality in enumerate(result.column("quality")) if quality != "ok"] == [row]
    assert result.products[row][name] == wrong


@pytest.mark.parametrize(
    ("column", "printed"),
    [(4, "7222"), (4, "22222"), (4, "Z222"), (4, "2222)"), (5, "38,9"), (0, "S0"), (3, "86"), (6, "768")],
)
def test_reading_damage_is_repaired_to_the_printed_value(column, printed):
    result = badly_scanned(column, printed)
    result.assert_reads(LONG, findings=[finding.rule for finding in result.raised])
    assert [finding.status for finding in result.raised] == ["repaired"] * 4
    assert printed in [finding.printed for finding in result.raised]
    assert result.products[ROW]["quality"] == "repaired"


@pytest.mark.parametrize(("column", "printed"), [(5, "38,9"), (6, "768")], ids=["a lower rating", "a higher pressure"])
def test_in_a_clean_file_no_well_formed_number_is_made_bolder(column, printed):
    result = damaged(column, printed)
    assert [(finding.status, finding.printed) for finding in result.raised] == [("open", printed)]
    assert result.products[ROW][LONG[0]._fields[column]] == float(printed.replace(",", "."))


def test_in_a_clean_file_a_rating_may_still_be_made_more_cautious():
    result = damaged(4, "7222")
    assert (result.products[ROW]["torque_nm"], result.products[ROW]["quality"]) == (2222, "repaired")


@pytest.mark.parametrize(
    "printed", ["222", "4500", "2100"], ids=["a lost digit", "no slip explains it", "too small a change"]
)
def test_what_cannot_be_proved_is_published_as_printed_with_the_expected_value(printed):
    result = damaged(4, printed)
    (finding,) = result.raised
    assert (finding.status, result.products[ROW]["torque_nm"], result.products[ROW]["quality"]) == (
        "open",
        float(printed),
        "suspect",
    )
    assert float(finding.expected) == pytest.approx(2222, abs=1)
    assert finding.unsafe == (float(printed) > 2222)


def test_a_spreadsheet_has_no_reading_damage():
    assert [(f.status, f.column) for f in damaged(4, "7222", "a.csv").raised] == [("open", "torque_nm")]


def test_where_the_evidence_cannot_choose_the_candidates_are_named():
    (finding,) = Result("XY 1\nd\tD\tMt Nm\tFa kN\n20\t47\t300\t30\n30\t55\t900\t45\n").raised
    assert {"torque_nm", "axial_force_kn"} <= set(finding.candidates)
    assert "cannot choose" in finding.message


def test_a_value_that_another_catalog_prints_too_is_not_repaired():
    catalogs = [normalise(damaged(4, "7222").extract, Hints()) for _ in "ab"]
    catalogs[1].source = "other"
    index = peers.build_index((catalog.source, peers.prints_of(catalog)) for catalog in catalogs)
    validate(catalogs[0], PARAMS, Others(index["catalog"]))
    (finding,) = catalogs[0].findings
    assert finding.status == "open"
    assert "The same misprint stands in other" in finding.message


def test_a_value_that_only_the_other_catalog_contradicts():
    catalogs = [normalise(damaged(11, mass).extract, Hints()) for mass in ("0,9", "0,78")]
    catalogs[1].source = "other"
    validate(
        catalogs[0],
        PARAMS,
        Others(peers.build_index((catalog.source, peers.prints_of(catalog)) for catalog in catalogs)["catalog"]),
    )
    assert [(f.rule, f.expected) for f in catalogs[0].findings] == [("catalogs-agree", "0.78")]


def test_a_run_is_one_finding_and_an_outlier_in_it_another():
    products = [
        p._replace(axial_force_kn=round(p.axial_force_kn * (1.9 if i == 12 else 1.2 if i < 25 else 1)))
        for i, p in enumerate(LONG)
    ]
    run, outlier = Result(text_of(table(products))).raised
    assert (run.last - run.first, run.unsafe, outlier.last - outlier.first, outlier.status) == (24, True, 0, "open")


def test_an_overloaded_screw_is_unsafe():
    rows = [[*row[:10], row[10] if i == 0 else str(int(row[10]) * 3 // 2), row[11]] for i, row in enumerate(table())]
    assert [(f.rule, f.unsafe) for f in Result(text_of(rows)).raised] == [("table-refuted", True)]


def test_a_new_law_takes_part_in_blame_and_repair_with_no_further_code():
    def doubled_width():
        rows = [[*row, "D2 mm" if i == 0 else str(3 * int(row[0]) - 7)] for i, row in enumerate(table(LONG))]
        rows[ROW + 1][-1] = "193"
        return Result(text_of(rows))

    assert "repaired" not in doubled_width().column("quality")

    @law(
        "test-width",
        "products",
        "{width} = 3 × {bore_mm} − 7",
        "invented",
        choose=lambda _: [{"width": "dimension:D2"}],
    )
    def width(bore_mm):
        return 3 * bore_mm - 7

    try:
        assert [(f.rule, f.status, f.expected) for f in doubled_width().raised] == [("test-width", "repaired", "143")]
    finally:
        LAWS.pop()


def k_table(edit=lambda rows: None, offset=0.0):
    limits = [200, 220, 250, 270, 300, 350, 400, 450]
    rows = [[str(pn), *(f"{hub_factor(pn, limit) + offset:.2f}" for limit in limits)] for pn in range(60, 150, 10)]
    edit(rows)
    return Result(text_of([["pn", *map(str, limits)], *rows], title="K"))


def test_a_constant_added_to_k_is_one_finding():
    result = k_table(offset=0.01)
    assert [(f.rule, f.severity) for f in result.findings] == [("convention", "info")]
    assert {row["quality"] for row in result.tables["hub_factors"]} == {"ok"}


def test_values_that_slid_are_put_back():
    def slide(rows):
        rows[5][1:] = [*rows[5][2:], "9.99"]

    result = k_table(slide)
    moved = [row for row in result.tables["hub_factors"] if row["hub_pressure_mpa"] == 110]
    assert [(row["quality"], row["k"]) for row in moved] == [("repaired", round(row["k_formula"], 2)) for row in moved]
    assert (len(moved), [(f.rule, f.printed) for f in result.raised]) == (7, [("values-slid", "9.99")])


def test_a_wrong_pressure_is_blamed_and_not_its_whole_line():
    result = k_table(lambda rows: rows[2].__setitem__(0, "30"))
    assert [(f.column, f.status, f.expected) for f in result.raised] == [("hub_pressure_mpa", "repaired", "80")]


def test_a_worked_example_that_does_not_follow_is_reported():
    example = "Example\nHub pressure pn = 85 N/mm²\nYield limit = 250 N/mm²\nC = 1\nDM ≥ 90 × 1,42 ≥ {} mm\n"
    assert not Result(text_of(table()) + example.format("127,8")).raised
    assert [(f.rule, f.unsafe) for f in Result(text_of(table()) + example.format("112")).raised] == [
        ("example-diameter", True)
    ]


def test_planted_faults_are_seen_blamed_and_never_wrongly_repaired():
    count = measure([ROOT / "raw/sit-lock-14-de.txt", ROOT / "raw/sit-lock-1-en.md"], rounds=4, seed=1)["all"]
    assert count["seen"] >= 0.98 * count["planted"]
    assert count["blamed"] >= 0.9 * count["planted"]
    assert count["restored"] >= 0.7 * count["planted"]
    assert (count["wrongly repaired"], count["planted"] > 200) == (0, True)


@pytest.mark.parametrize("sizes", [3, 4])
def test_a_series_too_short_to_learn_a_factor_from_must_still_have_a_possible_one(sizes):
    rows = table(LONG[10 : 10 + sizes])
    Result(text_of(rows, ";"), "catalog.csv").assert_reads(LONG[10 : 10 + sizes])
    rows[2][7] += "0"
    result = Result(text_of(rows, ";"), "catalog.csv")
    assert [finding.rule for finding in result.raised] == ["pressure-ratio"]
    assert result.column("quality") == ["ok", "suspect", "ok", "ok"][:sizes]


def test_exchanged_pressures_are_suspect_however_their_ratio_scatters():
    rows = table(LONG[::4])
    rows[0][6:8] = rows[0][7], rows[0][6]
    result = Result(text_of(rows, ";"), "catalog.csv")
    assert [finding.rule for finding in result.raised] == ["table-refuted"]
    assert result.column("quality")[:3] == ["suspect"] * 3
