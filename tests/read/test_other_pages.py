"""Pages of other parts are passed over by their text alone, and no page that may hold ours is."""

import pytest

from catproof.headers.other_pages import titles_of_other_parts
from support import TITLE, Result, table
from synthetic import RULED, pdf_of

COUPLINGS = [
    ["Size", "Torque Nm", "d mm", "D mm"],
    *([f"{n}", f"{n * 37}", f"{n + 4}", f"{n * 3}"] for n in range(20, 40)),
]
CONTENT = pdf_of([["Jaw couplings", (COUPLINGS, RULED)], [TITLE, (table(), RULED)], ["Pulleys", (COUPLINGS, RULED)]])


def test_they_are_one_line_of_the_report_and_give_no_grid():
    result = Result(CONTENT, "a.pdf")
    result.assert_reads()
    assert [finding.message for finding in result.findings] == [
        "2 whole pages hold other parts or other data, and nothing is published from there: pages 1, 3."
    ]
    assert (len(result.extract.grids), "20 740 24 60" in result.catalog.unpublished) == (1, True)


def test_a_hint_reaches_their_tables():
    hints = (
        "tables: [{anchor: '20 740', page: 1, series: ZZ 1, columns: {2: torque_nm, 3: bore_mm, 4: outer_diameter_mm}}]"
    )
    assert Result(CONTENT, "a.pdf", hints).column("series").count("ZZ 1") == 20


@pytest.mark.parametrize(
    "sign",
    [
        "Shrink discs", "Fa", "pw", "kN", "N/mm²", "N/mm 2", "psi", "Axial force N", "Hub pressure", "Yield point",
        "кН", "8.8 10.9\nM6 9000\nM8 16500",
    ],
)  # fmt: skip
def test_any_sign_of_ours_has_a_page_read_in_full(sign):
    text = "Couplings\nd D N Mt\nmm mm Nm kg\n20 47 12 280"
    assert titles_of_other_parts(lambda _: text, 1) == ["Couplings"]
    assert titles_of_other_parts(lambda _: f"{text}\n{sign}", 1) == []


def test_a_running_head_does_not_end_a_table_of_ours():
    pages = [
        "",
        "Acme Couplings 1\nLocking assemblies",
        "Acme Couplings 2",
        "Acme Couplings 3",
        "Acme Couplings 4\nChains",
    ]
    assert [bool(titles_of_other_parts(pages.__getitem__, n)) for n in (1, 2, 3, 4)] == [False, False, False, True]
