from hypothesis import given, settings
from hypothesis import strategies as st

from support import Result, text_of


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.integers(2, 3), st.integers(0, 2)), min_size=6, max_size=9),
    st.sampled_from(["\t", " "]),
)
def test_shafts_find_their_size_wherever_it_is_printed(sizes, separator):
    """Each size begins below the last shaft of the size before, as catalogs mostly have it."""
    rows, wanted, shaft = [["d x D", "dw", "Mt Nm", "Fa kN", "L", "Ms Nm"]], [], 60
    for number, (shafts, place) in enumerate(sizes):
        bore = 90 + 10 * number
        for index in range(shafts):
            force = round(shaft**2 / 30)
            is_anchor = index == min(place, shafts - 1)
            cells = [
                f"{bore} x {2 * bore}" * is_anchor,
                shaft,
                round(force * shaft / 2),
                force,
                str(30 + number) * is_anchor,
                "12" * is_anchor,
            ]
            rows.append([str(cell) for cell in cells if cell or separator == "\t"])
            wanted.append((bore, shaft))
            shaft += 5
        shaft -= 7
    result = Result(text_of(rows, separator))
    assert list(zip(result.column("bore_mm"), result.column("shaft_mm"), strict=True)) == wanted


def test_two_series_side_by_side_share_what_is_printed_once():
    rows = [["", "", "", "AB 1", "", "AB 2", ""], ["d x D", "L", "D1", "Mt", "Fa", "Mt", "Fa", "kg"]]
    rows.insert(1, ["", "", "only AB 2"])
    rows += [[f"{d} x {d + 30}", "20", str(d + 36), str(d * 20), "40", str(d * 15), "30", "0,5"] for d in (20, 25, 30)]
    rows[-1][5:7] = ["-", "-"]
    result = Result(text_of(rows, title=""))
    assert [(r["series"], r["torque_nm"], r["mass_kg"]) for r in result.products] == [
        *[("AB 1", torque, 0.5) for torque in (400, 500, 600)],
        *[("AB 2", torque, 0.5) for torque in (300, 375)],
    ]
    assert [row["symbol"] for row in result.tables["dimensions"]] == ["L"] * 3 + ["L", "D1"] * 2
