"""What converters do to the cells of a table, and layouts that need more than one line of sight."""

import random

import pytest

from catproof.read.markup import latex_to_text
from catproof.read.stacks import unstacked
from support import FIELDS, PRODUCTS, TITLE, Result, table, text_of
from synthetic import series


def piped(rows):
    header, *body = ("| " + " | ".join(row) + " |" for row in rows)
    return "\n".join([f"# {TITLE}", "", header, "|---|---|", *body]) + "\n"


def assert_none_misleads(result, products):
    """Every row is there, and has its right values or nulls, or is suspect."""
    assert len(result.products) == len(products)
    for row, product in zip(result.products, products, strict=True):
        wrong = [name for name in FIELDS if row[name] not in (None, getattr(product, name))]
        assert not wrong or row["quality"] == "suspect", (wrong, row)


@pytest.mark.parametrize("seed", range(24))
def test_rows_that_slid_left_never_mislead(seed):
    chance, products = random.Random(seed), series(seed, 14)
    rows, dropped = table(products), chance.sample([2, 3, 5, 6, 7, 8, 9, 10], chance.randint(1, 3))
    for number in chance.sample(range(2, 15), chance.randint(1, 11)):
        rows[number] = [cell for j, cell in enumerate(rows[number]) if j not in dropped]
    result = Result(piped(rows), "a.md")
    assert_none_misleads(result, products)
    assert result.column("torque_nm") == [product.torque_nm for product in products]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("gap", ["", " ", "<br>"])
def test_two_rows_joined_in_their_cells(seed, gap):
    products, number = series(seed, 14), random.Random(seed).randint(2, 12)
    rows = table(products)
    rows[number : number + 2] = [[gap.join(pair) for pair in zip(*rows[number : number + 2], strict=True)]]
    result = Result(piped(rows), "a.md")
    assert_none_misleads(result, products)
    assert result.column("bore_mm") == [product.bore_mm for product in products]


@pytest.mark.parametrize("column", range(11))
@pytest.mark.parametrize("side", [0, 1])
def test_a_value_in_the_cell_of_its_neighbour(column, side):
    rows = table()
    for row in rows[4:8]:
        both = " ".join(row[column : column + 2])
        row[column : column + 2] = ["", both] if side else [both, ""]
    Result(piped(rows), "a.md").assert_reads()


def test_a_border_through_a_line_of_type():
    rows = table()
    rows[3][11], rows[4][11] = rows[3][11].replace(",", ""), f",<br>{rows[4][11]}"
    Result(piped(rows), "a.md").assert_reads()


def test_a_stack_of_another_depth_is_unreadable_and_not_guessed():
    assert unstacked(["20\n22\n24", "47", "1\n2\n3", "4\n5\n6", "6\n8"])[1] == ["22", "47", "2", "5", "6¦8"]


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\(1\frac{3}{8}\)", "1 3/8"),
        ("$1 2 0 , 5$", "120,5"),
        (r"\textbf{0{,}25}", "0,25"),
        (r"0.91\tnote{1}", "0.91¹"),
        (r"\textcolor{red}{41}\phantom{0}", "41"),
        (r"41\unknown{7}", "41 7"),
        (r"1\,250\(^{2)}\)", "1 250²⁾"),
    ],
)
def test_figures_in_latex(latex, text):
    assert latex_to_text(latex) == text


def test_latex_with_spans_and_an_inner_table():
    header, *body = table()
    header[4] = r"\begin{tabular}[c]{@{}l@{}}Mt\\ Nm\end{tabular}"
    body[0][9], body[1][9] = r"\multirow{2}{*}{M6}", ""
    rows = " \\\\ \\hline\n".join(" & ".join(row) for row in [header, *body])
    Result(
        f"\\section*{{{TITLE}}}\n\\begin{{tabular}}{{|l|p{{2cm}}|}}\n{rows}\n\\end{{tabular}}", "a.mmd"
    ).assert_reads()


@pytest.mark.parametrize("sign", ["–", " - ", "...", "÷", "--"])
@pytest.mark.parametrize("separator", ["\t", " "])
def test_ranges_give_a_row_for_each_end(sign, separator):
    sizes = [
        (24, 50, 19, 21),
        (30, 60, 24, 26),
        (36, 72, 28, 31),
        (44, 80, 32, 36),
        (50, 90, 38, 42),
        (55, 100, 42, 48),
    ]
    rows = [["d mm", "D mm", "dw mm", "Mt Nm"]]
    rows += [[str(d), str(outer), f"{a}{sign}{b}", f"{a**3 // 40}{sign}{b**3 // 40}"] for d, outer, a, b in sizes]
    result = Result(text_of(rows, separator, "Shrink disc XY 100"))
    shafts = [shaft for size in sizes for shaft in size[2:]]
    found = zip(result.column("shaft_mm"), result.column("torque_nm"), strict=True)
    assert sorted(found) == sorted((shaft, shaft**3 // 40) for shaft in shafts)


def halves(right_products, kept):
    return (
        text_of([row[:6] for row in table()])
        + "\f"
        + text_of([[row[j] for j in kept] for row in table(right_products)])
    )


@pytest.mark.parametrize("key", [[], [0], [0, 1]])
def test_facing_pages_are_one_table(key):
    Result(halves(PRODUCTS, [*key, *range(6, 12)])).assert_reads()


def test_two_series_on_facing_pages_pair_off_in_order():
    both = {"Locking assembly XY 100": PRODUCTS, "Locking assembly XY 200": series(2, 14)}
    left = "".join(text_of([row[:6] for row in table(own)], title=title) for title, own in both.items())
    right = "".join(text_of([[row[0], *row[6:]] for row in table(own)], title="Further data") for own in both.values())
    Result(f"{left}\f{right}").assert_reads([product for own in both.values() for product in own])


def test_a_value_that_may_belong_to_either_of_two_columns_is_suspect_unless_a_law_proves_it():
    rows = table()
    for row in rows[3:12]:
        del row[5:7]
    assert_none_misleads(Result(piped(rows), "a.md"), PRODUCTS)


def test_merged_cells_that_were_filled_from_the_left():
    rows = table()
    for above, row in zip(table()[1:], rows[2:], strict=False):
        row[10] = row[9] if row[9] == above[9] else row[10]
    Result(piped(rows), "a.md").assert_reads()


def test_links_in_cells():
    header, *body = table()
    Result(piped([header, *([f"[{row[0]}](parts/{row[0]}.html)", *row[1:]] for row in body)]), "a.md").assert_reads()


def test_a_facing_page_that_nothing_ties_to_the_table_stays_apart():
    result = Result(halves(PRODUCTS[::-1], range(6, 12)))
    assert (set(result.column("hub_pressure_mpa")), result.column("quality")) == ({None}, ["ok"] * 14)
    assert [finding.rule for finding in result.raised] == ["table-not-recognised"]


@pytest.mark.parametrize("separator", ["\t", "\n", " "])
def test_more_than_twenty_columns(separator):
    labels = [f"{'LXH'[k % 3]}{k // 3 + 2} mm" for k in range(18)]
    lengths = ([str(round(p.bore_mm * (0.2 + 0.07 * k) + k)) for k in range(18)] for p in PRODUCTS)
    result = Result(text_of([[*row, *more] for row, more in zip(table(), [labels, *lengths], strict=True)], separator))
    result.assert_reads()
    assert len(result.tables["dimensions"]) == 20 * len(PRODUCTS)


@pytest.mark.parametrize("separator", ["\t", "\n"])
@pytest.mark.parametrize(
    "labels",
    [
        ["Mb max Nm", "pw at Mb max N/mm²", "pn at Mb max N/mm²", "Mt at Mb max Nm"],
        ["Biegemoment Mb Nm", "Flächenpressung Welle bei Biegung N/mm²", "pn max (Mb) N/mm²", "Mt res Nm"],
        ["Mb Nm", "pw,b N/mm²", "pn,b N/mm²", "Mt,b Nm"],
    ],
)
def test_what_holds_under_a_bending_moment_is_not_the_rating(labels, separator):
    figures = (
        [p.torque_nm * 0.6, p.shaft_pressure_mpa * 1.4, p.hub_pressure_mpa * 1.4, p.torque_nm * 0.8] for p in PRODUCTS
    )
    more = [labels, *([f"{figure:.0f}" for figure in row] for row in figures)]
    Result(text_of([[*row, *own] for row, own in zip(table(), more, strict=True)], separator)).assert_reads()


@pytest.mark.parametrize("title", ["002 ZYX XYZ 200 DIMENSIONS", "X YZ 200 D IMENSIONS"])
def test_titles_as_converters_garble_them(title):
    assert set(Result(text_of(table(), title=title)).column("series")) == {"XYZ 200"}


@pytest.mark.parametrize(
    "conditions",
    [("Without bending moment", "With bending moment"), ("Mb = 0", "at Mb max"), ("ohne Biegung", "mit Biegung")],
)
@pytest.mark.parametrize("is_spanning", [True, False])
def test_ratings_with_and_without_a_bending_moment_are_one_series(conditions, is_spanning):
    header, *body = table()
    labels = [*header, "Mt Nm", "pw N/mm²", "pn N/mm²"]
    over = f"<tr><td colspan=4><td colspan=4>{conditions[0]}<td colspan=4><td colspan=3>{conditions[1]}"
    for j in () if is_spanning else (4, 6, 7, 12, 13, 14):
        labels[j] = labels[j].replace(" ", f" {conditions[j > 11]} ")
    rows = [
        labels,
        *([*row, *(f"{int(row[j]) * share:.0f}" for j, share in ((4, 0.8), (6, 1.3), (7, 1.3)))] for row in body),
    ]
    lines = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    Result(f"<h1>{TITLE}</h1><table>{over if is_spanning else ''}{lines}</table>", "a.html").assert_reads()


def test_a_number_that_wraps_in_its_cell_is_not_published_without_its_last_digit():
    rows = table(decimal=".")
    rows[-1][-1] = f"{rows[-1][-1][:-1]}<br>{rows[-1][-1][-1]}"
    lines = [f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * 12, *rows[1:])]
    last = Result("\n".join([f"# {TITLE}", "", *lines]), "a.md").products[-1]
    assert last["mass_kg"] == PRODUCTS[-1].mass_kg or (last["mass_kg"], last["quality"]) == (None, "suspect")
