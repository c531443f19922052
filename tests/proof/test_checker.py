"""The checker, on bare numbers."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catproof.proof.checker import Answer, check, check_possible, failing
from catproof.proof.figures import power_of
from catproof.proof.ratios import RATIOS
from synthetic import series


def numbers_of(products, without=()):
    columns = {name: [getattr(product, name) for product in products] for name in products[0]._fields}
    columns["screw_thread"] = [float(thread[1:]) for thread in columns["screw_thread"]]
    return {name: np.array(values, dtype=float) for name, values in columns.items() if name not in without}


def failures(numbers, **more):
    return {verdict.ratio.name: verdict for verdict in failing(check(numbers, **more))}


def rows_of(verdict):
    return np.flatnonzero(verdict.refuted).tolist()


@given(st.integers(0, 10_000), st.integers(1, 40))
def test_a_sound_series_holds_in_any_order(seed, sizes):
    products = series(seed, sizes)
    random.Random(seed).shuffle(products)
    assert failures(numbers_of(products)) == {}


def test_a_ratio_answers_with_its_figure_and_its_rows():
    verdicts = {verdict.ratio.name: verdict for verdict in check(numbers_of(series(1, 12)))}
    balance = verdicts["torque-force"]
    assert (balance.answer, balance.rows_tested) == (Answer.HOLDS, 12)
    assert balance.figure == pytest.approx(1, abs=0.01)
    assert verdicts["nut-grip"].answer == Answer.CANNOT_TELL
    assert "ring-torque" not in verdicts


@pytest.mark.parametrize(
    ("field", "factor", "ratio"),
    [
        ("torque_nm", 0.7376, "torque-force"),
        ("axial_force_kn", 100, "torque-force"),
        ("hub_pressure_mpa", 0.145, "pressure-ratio"),
        ("tightening_torque_nm", 0.1, "screw-share"),
        ("tightening_torque_nm", 8.851, "screw-share"),
        ("mass_kg", 1000, "ring-length"),
        ("screw_count", 6, "bolt-circle"),
        ("screw_thread", 1.1, "standard-thread"),
    ],
)
def test_a_column_that_is_off_by_a_factor_fails_in_every_row(field, factor, ratio):
    numbers = numbers_of(series(1, 12))
    numbers[field] *= factor
    assert rows_of(failures(numbers)[ratio]) == list(range(12))


@pytest.mark.parametrize("field", ["torque_nm", "hub_pressure_mpa", "screw_count", "tightening_torque_nm", "mass_kg"])
def test_a_length_is_no_other_field_even_without_a_force_or_a_second_pressure(field):
    numbers = numbers_of(series(1, 20), without=["axial_force_kn", "shaft_pressure_mpa"])
    numbers[field] = numbers["body"] / (2 if field == "hub_pressure_mpa" else 1)
    assert failures(numbers)


def test_swapped_pressures_fail_even_in_thin_rings():
    bore = np.array([50.0, 60, 70, 80, 100, 120])
    numbers = {"bore_mm": bore, "outer_diameter_mm": 1.13 * bore}
    higher, lower = np.full(6, 113.0), np.full(6, 100.0)
    assert not failures(numbers | {"shaft_pressure_mpa": higher, "hub_pressure_mpa": lower})
    assert list(failures(numbers | {"shaft_pressure_mpa": lower, "hub_pressure_mpa": higher})) == ["pressure-order"]


def test_lengths_that_stay_the_same_over_many_sizes_are_no_diameters():
    numbers = numbers_of(series(1))
    lengths = {"bore_mm": numbers["body"], "outer_diameter_mm": numbers["overall"] + 9, "shaft_mm": numbers["body"] - 4}
    assert "sizes-distinct" in failures(lengths | {"torque_nm": numbers["torque_nm"]})


def test_four_stray_figures_are_no_shrink_disc():
    strays = {"bore_mm": 5.0, "outer_diameter_mm": 6.0, "shaft_mm": 4.0, "torque_nm": 1.0}
    assert "wall" in failures({field: np.array([value]) for field, value in strays.items()})


@settings(max_examples=60)
@given(st.sets(st.integers(0, 39), min_size=1, max_size=5), st.sampled_from([0.01, 0.1, 10, 100]), st.integers(4, 8))
def test_a_few_damaged_cells_cost_only_their_rows(rows, factor, column):
    numbers = numbers_of(series(1))
    list(numbers.values())[column][list(rows)] *= factor
    assert all(verdict.is_local and set(rows_of(verdict)) <= rows for verdict in failures(numbers).values())
    assert not failing(check_possible(numbers))


def test_a_stretch_fails_though_the_table_holds():
    numbers = numbers_of(series(1))
    numbers["tightening_torque_nm"][30:36] /= 100
    assert rows_of(failures(numbers)["screw-share"]) == list(range(30, 36))


def test_rows_that_have_slid_fail_alone_even_where_they_are_most():
    numbers, slid = numbers_of(series(1, 16)), [row for row in range(16) if row % 6]
    numbers["tightening_torque_nm"][slid] = numbers["mass_kg"][slid]
    numbers["mass_kg"][slid] = math.nan
    assert {tuple(rows_of(verdict)) for verdict in failures(numbers).values()} == {tuple(slid)}


def test_an_unusual_series_fails_and_is_still_possible():
    numbers = numbers_of(series(1, 12))
    numbers["mass_kg"] /= 4.5
    assert (list(failures(numbers)), failing(check_possible(numbers))) == (["ring-length"], [])


def test_every_usual_figure_is_possible():
    for ratio in RATIOS:
        for least, greatest in (ratio.usual, ratio.usual_for_discs):
            assert ratio.possible[0] <= least < greatest <= ratio.possible[1], ratio.name


@given(st.floats(-2, 5), st.integers(0, 99))
def test_the_power_of_a_power_law_is_found_in_any_order(power, seed):
    sizes = np.random.default_rng(seed).permutation([10.0, 14, 20, 28, 40, 56, 80])
    assert power_of(3 * sizes**power, sizes, 1.35) == pytest.approx(power, abs=1e-6)


def test_sizes_close_together_show_no_power():
    sizes = np.array([50.0, 52, 54, 56, 58, 60])
    assert math.isnan(power_of(sizes**2, sizes, 1.35))


def test_rows_that_lack_a_cell_must_have_the_design_of_the_others():
    numbers = numbers_of(series(1, 16))
    numbers["mass_kg"][8:] = math.nan
    assert not failures(numbers)
    numbers["tightening_torque_nm"][8:] /= 2
    assert rows_of(failures(numbers)["screw-share"]) == list(range(8, 16))
