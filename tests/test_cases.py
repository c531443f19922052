"""Small files from `fixtures/cases`, each with a fault that generated tests cannot easily have."""

import csv

import pytest

import catproof
from support import FIELDS, ROOT

CASES = ROOT / "tests/fixtures/cases"


@pytest.mark.parametrize("file", sorted(path.name for path in CASES.glob("*_*")))
def test_the_rows_that_a_person_reads(file):
    if file.startswith("scan"):
        pytest.importorskip("rapidocr", reason="needs the extra `ocr`")
    catproof.build(CASES / file, "out", audit=False)
    rows = csv.DictReader((CASES / "expected.csv").read_text().splitlines())
    wanted = [[row[name] for name in FIELDS] for row in rows if row["source"] == file.partition(".")[0]]
    found = catproof.load("products", "out")[FIELDS].to_numpy().tolist()
    assert found == [[text if text[0] == "M" else float(text) for text in row] for row in wanted]
