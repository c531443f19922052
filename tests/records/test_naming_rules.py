"""Which rule names a table and gives its kind, and what a new name by a hint leaves alone."""

import pytest

from support import PRODUCTS, Result, run, table, text_of
from synthetic import series

OTHER = series(2, 14)
FIRST, REST = table(PRODUCTS[:7]), table(PRODUCTS[7:])


def coded(pattern, products=PRODUCTS):
    codes = ["Designation", *(pattern.format(d=p.bore_mm, D=p.outer_diameter_mm) for p in products)]
    return [[*row, code] for row, code in zip(table(products), codes, strict=True)]


def names(result):
    return list(dict.fromkeys(result.column("series")))


def rules(result):
    return [finding.rule for finding in result.raised]


def test_the_rule_and_its_line_are_published():
    text = "Our range\n" + text_of(table()) + "\f" + text_of(coded("XY200-{d}x{D}", OTHER), title="")
    named_by = [row["named_by"] for row in Result(text).tables["series"]]
    assert named_by[0] == "title-above, page 1, line 2"
    assert named_by[1].startswith("part-codes, page 2, line ")


@pytest.mark.parametrize("rest", [REST, REST[1:]], ids=["with a header", "without one"])
@pytest.mark.parametrize(
    "following",
    ["Locking assembly XY 200\n", "\fLocking assembly XY 200\n", ""],
    ids=["further down", "on the next page", "with no title of its own"],
)
def test_the_rest_of_a_table_does_not_take_the_running_head_of_the_next_series(rest, following):
    second_page = text_of(rest, title="Locking assembly XY 200") + following + text_of(table(OTHER), title="")
    result = Result(text_of(FIRST) + "\f" + second_page)
    assert result.column("series") == ["XY 100"] * 14 + ["XY 200"] * 14


def test_a_title_between_a_table_and_its_headerless_rest_is_a_question():
    result = Result(text_of(FIRST) + "\f" + text_of(REST[1:], title="Locking assembly XY 200"))
    assert (names(result), rules(result)) == (["XY 100", None], ["series-unclear"])


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Locking assembly KLBB", "KLBB"),
        ("Keyless locking device POWER-LOCK SS", "POWER-LOCK SS"),
        ("POWER-LOCK® AS keyless locking device", "POWER-LOCK AS"),
        ("Locking assembly QuickGrip", None),
        ("Technical data", "XY 100"),
        ("Locking assembly, dimensions", "XY 100"),
    ],
)
def test_a_title_on_the_page_before_counts_only_without_one_of_its_own(title, name):
    assert names(Result("Locking assembly XY 100\nSome words on it.\n\f" + text_of(table(), title=title))) == [name]


def test_a_withheld_table_keeps_its_title():
    hints = "skip_pages: [1]"
    result = Result(text_of(table()) + "\f" + text_of(table(OTHER), title=""), hints=hints)
    assert (names(result), rules(result)) == ([None], ["series-unnamed"])


@pytest.mark.parametrize("remark", ["Lubricate with OKS 200", "Also available as XY 200", "Drawing ZN 4711"])
def test_a_remark_is_no_title(remark):
    result = Result(text_of(FIRST, title=f"Locking assembly XY 100\n{remark}") + "\f" + text_of(REST, title=remark))
    assert names(result) == ["XY 100"]


def test_a_running_head_that_did_not_name_the_table_before_names_nothing():
    assert names(Result(f"ACME 2024\n{text_of(FIRST)}\f{text_of(REST, title='ACME 2024')}")) == ["XY 100"]


@pytest.mark.parametrize("before", ["Jaw coupling JC 20", "Contents\nLocking assembly XY 1\nLocking assembly XY 2"])
def test_other_parts_and_lists_on_the_page_before_name_nothing(before):
    assert names(Result(f"{before}\n\f{text_of(table(), title='')}")) == [None]


def test_a_title_may_say_more_than_the_part_codes():
    assert names(Result(text_of(coded("XY100-{d}x{D}-L"), title="Locking assembly XY 100L"))) == ["XY 100L"]


def test_an_outdated_running_head_gives_way_to_a_new_title():
    assert names(Result(text_of(table()) + "\fXY 100\n" + text_of(table(OTHER), title="Locking assembly KLBB"))) == [
        "XY 100",
        "KLBB",
    ]


@pytest.mark.parametrize("stray", ["KLPP024", "Ordering example KLPP 024"])
@pytest.mark.parametrize(("title", "name"), [("Locking assembly KLRR", "KLRR"), ("", None)])
def test_a_part_code_of_the_table_before_is_no_name(stray, title, name):
    first = text_of(coded("KLPP{d:03.0f}"), title="Locking assembly KLPP")
    assert names(Result(f"{first}\n{stray}\n\n{text_of(table(OTHER), title=title)}")) == ["KLPP", name]


@pytest.mark.parametrize("code", ["HSD {d}-20", "HSD {d}", "HSD{d}-20"])
@pytest.mark.parametrize("title", ["Series 20", "Locking assembly Series 20"])
def test_a_bare_number_gets_the_letters_of_the_part_codes(code, title):
    assert names(Result(text_of(coded(code), title=title))) == ["HSD 20"]


def test_a_title_that_contradicts_the_part_codes_is_a_question():
    text = text_of(coded("XY200-{d}x{D}"))
    result = Result(text)
    assert (names(result), rules(result)) == ([None], ["series-unclear"])
    assert "XY 200 (part-codes, page 1, line 3), or XY 100 (title-above, page 1, line 1)" in result.raised[0].message
    answered = Result(text, hints="tables: [{anchor: XY 100, series: XY 200}]")
    assert (names(answered), rules(answered)) == (["XY 200"], [])


def test_words_between_a_name_and_its_duty_tell_another_series():
    pages = [text_of(table(), title="SD10 — Light Duty"), text_of(table(OTHER), title="SD10 — Split — Light Duty")]
    assert names(Result("\f".join(pages))) == ["SD 10", "SD 10 Split"]


def without_pressures(sizes):
    rows = [["d mm", "D mm", "L mm", "Mt Nm", "Fa kN", "Screws", "Thread", "Ms Nm"]]
    for bore, outer, length, count, thread, tightening in sizes:
        force = round(0.2 * count * tightening / thread * 5, 1)
        rows.append(
            [*map(str, (bore, outer, length, round(force * bore / 2), force, count)), f"M{thread}", str(tightening)]
        )
    return text_of(rows, title="XY 130")


@pytest.mark.parametrize(
    ("sizes", "kind"),
    [
        ([(d, d + 35, d + 40, 6, 8, 41) for d in (25, 30, 35, 40, 45, 50)], "rigid_coupling"),
        ([(d, d + 7, d + 14, 3, 4, 4) for d in (6, 8, 10, 12, 14, 16)], "locking_assembly"),
        ([(d, d + 35, 30, 6, 8, 41) for d in (25, 30, 35, 40, 45, 50)], None),
    ],
)
def test_the_shape_tells_the_kind_where_no_word_does(sizes, kind):
    assert set(Result(without_pressures(sizes)).column("kind")) == {kind}


@pytest.mark.parametrize("rows", [table(), coded("XY100-{d}x{D}")], ids=["named by the title", "by part codes"])
def test_a_title_that_contradicts_the_columns_leaves_the_kind_open(rows):
    result = Result(text_of(rows, title="Shrink disc XY 100"))
    assert (set(result.column("kind")), rules(result)) == ({None}, ["kind-unclear"])


def test_a_reference_to_another_kind_is_no_title():
    rows = [row[:7] + row[8:] for row in table()]
    result = Result(text_of(rows, title="Locking assembly XY 100\nFor hollow shafts see our shrink discs"))
    assert set(result.column("kind")) == {"locking_assembly"}


FACTS = "Locking assembly XY 100\nSelf-centring\nTolerances: shaft h8, hub H8\n"
TWO_PAGES = FACTS + text_of(FIRST, title="") + "\f" + text_of(REST) + "\f" + text_of(table(OTHER), title="XY 200")


def test_a_rename_changes_the_name_everywhere_and_nothing_else():
    before, after = Result(TWO_PAGES), Result(TWO_PAGES, hints="version: 3\nrename: {XY100: Rapid}")
    assert before.tables["fits"]
    for name, rows in before.tables.items():
        renamed = [row | {"series": "Rapid"} if row.get("series") == "XY 100" else row for row in rows]
        assert after.tables[name] == renamed
    assert rules(after) == []


@pytest.mark.parametrize("rename", ["{XY 300: Rapid}", "{XY 100: XY 200}"], ids=["no such series", "name is taken"])
def test_a_rename_that_cannot_be_made_is_reported(rename):
    result = Result(TWO_PAGES, hints=f"rename: {rename}")
    assert (names(result), rules(result)) == (["XY 100", "XY 200"], ["hint-unused"])


def test_facts_in_the_hints_may_use_the_new_name():
    result = Result(TWO_PAGES, hints="rename: {XY 100: Rapid}\nseries: [{names: Rapid, max_temperature_c: 90}]")
    assert [row["max_temperature_c"] for row in result.tables["series"]] == [90, None]


def test_a_hint_on_one_table_names_that_table_and_keeps_its_facts():
    result = Result(TWO_PAGES, hints="version: 2\ntables: [{anchor: Self-centring, series: Rapid}]")
    assert result.column("series") == ["Rapid"] * 7 + ["XY 100"] * 7 + ["XY 200"] * 14
    rapid = result.tables["series"][0]
    assert (rapid["self_centring"], rapid["shaft_fit"], rapid["named_by"]) == (True, "h8", "hint")


def test_a_hint_in_a_table_of_ratings_names_the_sizes_that_it_is_joined_with():
    sizes, ratings = ([[row[j] for j in kept] for row in table()] for kept in ([0, 1, 2, 3, 11], [0, 4, 5, 6, 7]))
    text = "\f".join(
        [text_of(sizes), text_of(ratings, title="Ratings"), "Notes", text_of(table(OTHER), title="XY 200")]
    )
    result = Result(text, hints=f"tables: [{{anchor: '{' '.join(ratings[1])}', series: Rapid}}]")
    assert names(result) == ["Rapid", "XY 200"]


def test_explain_says_why_a_table_has_its_name(tmp_path):
    (tmp_path / "maker.txt").write_text(text_of(table()))
    run("build", "maker.txt", "--out", "out", "--no-audit", cwd=tmp_path)
    for published, column in [("products", 0), ("series", 0), ("columns", 2)]:
        wanted = (tmp_path / f"out/clean/{published}.csv").read_text().splitlines()[1].split(",")[column]
        said = run("explain", wanted.strip('"'), "--data", "out", cwd=tmp_path).stdout
        assert "Its series is XY 100 by the rule title-above, page 1, line 1: “Locking assembly XY 100”" in said
        assert "The table is ours by the rule pressure-column." in said


@pytest.mark.parametrize(
    ("title", "name"),
    [("Keyless locking device QUICK-LOCK AD-N", "QUICK-LOCK AD-N"), ("QUICK-LOCK KE Series", "QUICK-LOCK KE Series")],
)
def test_a_brand_with_a_hyphen_keeps_its_letters(title, name):
    assert set(Result(text_of(table(), title=title)).column("series")) == {name}


def test_a_rename_into_a_name_that_another_series_gives_up_moves_no_hinted_fact():
    text = text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 200")
    hints = 'version: 3\nrename: {"XY 100": "XY 200", "XY 200": "XY 300"}\nseries: [{names: [XY 200], hub_fit: H7}]'
    fits = {row["series"]: row["hub_fit"] for row in Result(text, hints=hints).tables["series"]}
    assert fits == {"XY 200": None, "XY 300": "H7"}
