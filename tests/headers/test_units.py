import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catproof.headers.labels import read_label
from catproof.headers.units import find_units, parse
from catproof.model.field import Quantity

PINT = pint.UnitRegistry()
OURS = {Quantity.TORQUE: "N*m", Quantity.FORCE: "kN", Quantity.PRESSURE: "MPa"}
FORCES = {"N": "N", "kN": "kN", "daN": "daN", "kgf": "kgf", "kp": "kgf", "Н": "N", "кН": "kN", "кгс": "kgf"}
LENGTHS = {"m": "m", "cm": "cm", "mm": "mm", "м": "m", "мм": "mm"}
POUNDS = {"lb": "lbf", "lbs": "lbf", "lbf": "lbf", "pounds": "lbf", "kip": "kip", "ozf": "ozf"}
FEET = {"ft": "ft", "foot": "ft", "in": "inch", "inch": "inch"}
PAIRS = st.sampled_from([(FORCES, LENGTHS), (POUNDS, FEET)]).flatmap(
    lambda system: st.tuples(*(st.sampled_from(sorted(spellings.items())) for spellings in system))
)


def size_of(text, quantity):
    return next(unit.size for unit in read_label(f"Value ({text})").units if unit.quantity == quantity)


@given(PAIRS, st.sampled_from(["·", "•", "-", ".", " ", "*", "⋅"]), st.booleans(), st.sampled_from([str, str.lower]))
def test_any_product_of_a_force_and_a_length_is_the_torque_that_pint_makes_of_it(pair, joint, turned, case):
    (force, known_force), (length, known_length) = pair
    text = case(joint.join((length, force) if turned else (force, length)))
    wanted = PINT(f"{known_force}*{known_length}").to("N*m").magnitude
    assert size_of(text, Quantity.TORQUE) == pytest.approx(wanted, rel=1e-9)


@given(PAIRS, st.sampled_from(["²", "2", "^2", " 2"]))
def test_any_force_over_a_square_is_the_pressure_that_pint_makes_of_it(pair, square):
    (force, known_force), (length, known_length) = pair
    wanted = PINT(f"{known_force}/{known_length}**2").to("MPa").magnitude
    assert size_of(f"{force}/{length}{square}", Quantity.PRESSURE) == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "known"),
    [("kNcm", "kN*cm"), ("foot-pounds", "ft*lbf"), ("ft/lbs", "ft*lbf"), ("Нм", "N*m"), ("mdaN", "daN*m"),
     ("ksi", "ksi"), ("МПа", "MPa"), ("kPa", "kPa"), ("KN", "kN")],
)  # fmt: skip
def test_spellings(text, known):
    (unit,) = parse(text)
    assert unit.size == pytest.approx(PINT(known).to(OURS[unit.quantity]).magnitude, rel=1e-9)


def test_in_a_row_of_units_a_space_parts_them():
    found = find_units("mm inch Lb-ft Lbf inch kN mm N m")
    assert [units[0].name for *_, units in found] == ["mm", "inch", "lbf·ft", "lbf", "inch", "kN", "mm", "Nm"]


@pytest.mark.parametrize("text", ["Pa", "m", "Mn", "Ft", "N/mm", "made in Italy"])
def test_symbols_and_words_are_no_units(text):
    assert [units for *_, units in find_units(text) if units[0].quantity == Quantity.TORQUE] == []
    assert text == "N/mm" or find_units(text) == []


def test_a_bracket_that_holds_no_known_unit_is_remembered():
    labels = [read_label(text) for text in ("Mt (sthène·m)", "Mt (max.)", "Weight (approx.)")]
    assert [label.strange_unit for label in labels] == ["sthène·m", "", ""]
