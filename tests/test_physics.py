import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from catproof import hub_factor, min_hub_diameter, required_torque
from catproof.physics import screws

STRESS = st.floats(10, 1000)


@given(STRESS, STRESS, st.sampled_from([0.6, 0.8, 1.0]))
def test_k_makes_the_hoop_stress_equal_the_yield_limit(pressure, limit, c):
    assume(c * pressure < 0.99 * limit)
    k = hub_factor(pressure, limit, c)
    assert c * pressure * (k**2 + 1) / (k**2 - 1) == pytest.approx(limit)


@pytest.mark.parametrize("arguments", [(150, 150, 1), (250, 150, 0.6), (0, 150, 1), (float("nan"), 150, 1)])
def test_k_is_refused_where_it_has_no_value(arguments):
    with pytest.raises(ValueError, match=r"yield limit"):
        hub_factor(*arguments)


def test_the_worked_examples():
    assert min_hub_diameter(80, 125, 150, 0.6) == pytest.approx(138.6, abs=0.05)
    assert min_hub_diameter(90, 85, 250) == pytest.approx(128.2, abs=0.05)


def test_torque_and_axial_force_add_as_a_right_triangle():
    assert required_torque(300, 16_000, 50) == pytest.approx(500)


@pytest.mark.parametrize(("thread", "area"), [(6, 20.1), (10, 58.0), (24, 353)])
def test_stress_areas_are_those_of_iso_898(thread, area):
    assert screws.stress_area(thread) == pytest.approx(area, rel=0.003)


@pytest.mark.parametrize(("thread", "printed"), [(6, 17), (10, 83), (16, 355), (24, 1200)])
def test_catalog_torques_are_about_nine_tenths_of_the_limit(thread, printed):
    assert 0.86 < printed / screws.max_tightening_torque(thread, 12.9) < 0.92


@pytest.mark.parametrize(("thread", "limit"), [(6, 640), (16, 640), (20, 660)])
def test_class_8_8_yields_earlier_up_to_m16(thread, limit):
    assert screws.least_yield_of(thread, 8.8) == limit
