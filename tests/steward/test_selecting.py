"""The view in which an engineer selects a product and prints its sheet."""

import pytest

from support import build, put, table, text_of


@pytest.fixture(autouse=True)
def built():
    put("a.txt", text_of(table()))
    put("a.yaml", 'maker: "<i>Acme"')
    assert build() == 0


def test_from_the_load_to_the_sheet_in_the_browser(page, review):
    review("select")
    page.fill("[name=shaft_mm]", "6 cm")
    page.fill("[name=torque_nm]", "1.600")
    page.keyboard.press("Enter")
    assert "ambiguous" in page.inner_text("#offers [role=alert]")
    page.fill("[name=torque_nm]", "1,6 kNm")
    page.keyboard.press("Enter")
    assert all(text in page.inner_text("#offers tbody") for text in ("<i>Acme", "60 x 93", "50%"))
    with page.context.expect_page() as opened:
        page.click("#offers a")
    assert "1600 / 3200" in opened.value.inner_text("body")
    assert opened.value.inner_text("thead h1") == "<i>Acme XY 100 60 x 93"
    opened.value.close()


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ({}, "shaft"),
        ({"shaft_mm": "60", "torque_nm": "5", "service_factor": "nan"}, "no number"),
        ({"shaft_mm": "60", "torque_nm": "5", "service_factor": "0,5"}, "at least 1"),
        ({"shaft_mm": "60", "torque_nm": "5", "material": "cheese"}, "no yield limit"),
    ],
)
def test_a_bad_form_gets_its_cause(new_tab, form, cause):
    assert cause in new_tab().post("select", form).json["refused"]
