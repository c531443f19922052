"""The scorer for a folder of one's own catalogs."""

from pathlib import Path

from support import PRODUCTS, text_of, with_cell
from whole_rows import is_same, published_rows, score


def test_rows_are_counted_as_right_usable_misleading_lost_and_unexpected():
    Path("maker.txt").write_text(text_of(with_cell(5, 4, "4500")), "utf-8")
    fields = ("bore_mm", "outer_diameter_mm", "torque_nm", "screw_thread")
    expected = [{"series": "xy100", **{name: str(getattr(p, name)) for name in fields}} for p in PRODUCTS[1:]]
    expected[0]["screw_thread"] = "M5"
    expected.append({"bore_mm": "999", "outer_diameter_mm": "1200"})
    counts, faults = score(expected, published_rows(Path("maker.txt")))
    assert counts == {"expected": 14, "right": 11, "usable": 11, "misleading": 1, "unexpected": 1}
    assert faults == [
        "ok: line 4: screw_thread is M6, not M5",
        "suspect: line 8: torque_nm is 4500, not 3200",
        "lost: 999 × 1200",
        "unexpected, ok: line 3",
    ]


def test_a_name_may_lack_its_brand_and_no_digit():
    assert (is_same("CE01", "Optibelt CE 01"), is_same("FX12", "FX120"), is_same("47", "")) == (True, False, False)
