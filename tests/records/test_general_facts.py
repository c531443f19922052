"""What a catalog states of its series on other pages than theirs, and the conditions of its ratings."""

import pytest

from support import Result, table, text_of
from synthetic import series

TWO_SERIES = text_of(table()) + "\f" + text_of(table(series(2, 14)), title="Locking assembly XY 200")


def facts(text, name):
    return [row[name] for row in Result(text).tables["series"]]


def test_fits_on_an_opening_page_hold_for_each_series_without_its_own():
    text = "Locking assemblies\nTolerances: shaft h8, hub H8\n\f" + TWO_SERIES + "Tolerances: shaft h11, hub H11\n"
    assert facts(text, "shaft_fit") == ["h8", "h11"]


def test_a_table_of_fits_gives_each_range_its_own():
    text = "Locking assemblies\nTolerances\n18   30   0,026   H6/h6\n30   400   0,05   H7/g6\n\f" + text_of(table())
    fits = [(row["from_mm"], row["to_mm"], row["shaft_fit"], row["hub_fit"]) for row in Result(text).tables["fits"]]
    assert fits == [(18, 30, "h6", "H6"), (30, 400, "g6", "H7")]


@pytest.mark.parametrize(
    ("before", "after", "shares"),
    [
        ("", "\fBending moment capacity\nXY 100\t0.28 × Mt\nXY 200\t0.65 × Mt\n", [0.28, 0.65]),
        ("", "\fBending moment capacity\nXY 200\n0.22 × Mt\nXY 900\n0.65 × Mt\n", [None, 0.22]),
        ("Locking assemblies\nwith MB ≤ 0,3 Mmax\n\f", "", [0.3, 0.3]),
        ("", "\fWith dry faces\nXY 100\t0.8 × Mt\n", [None, None]),
    ],
)
def test_a_limit_of_bending_is_read_for_the_series_that_it_names(before, after, shares):
    assert facts(before + TWO_SERIES + after, "max_bending_share") == shares


@pytest.mark.parametrize(
    ("said", "name", "value"),
    [
        ("Do not use oil that contains MoS2.", "forbids_mos2", True),
        ("Grease the screws with MoS2.", "forbids_mos2", None),
        ("It transfers no   with lubricant. Molykote G", "forbids_mos2", None),
        ("Lightly oil the shaft and the hub.", "lubrication", "oiled"),
        ("Tighten the screws in turn. " * 15 + "Do not use oil with MoS2.", "forbids_mos2", True),
        ("min. yield strength N/mm²\nHub 350", "min_hub_yield_mpa", 350),
    ],
)
def test_conditions_are_read_where_they_are_stated(said, name, value):
    assert facts(f"Locking assembly XY 100\n{said}\n{text_of(table())}", name) == [value]
