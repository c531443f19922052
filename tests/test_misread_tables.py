"""The benchmark of misread tables, on one catalog."""

from misread_tables import FORMS, measure
from support import ROOT


def test_real_series_are_read_with_and_without_labels_and_few_misreadings_pass():
    totals = measure([ROOT / "raw/sit-lock-4-de.txt", ROOT / "raw/sit-lock-14-de.txt"], each=1, seed=1)
    assert totals["as printed"]["usable"] > 0.95 * totals["as printed"]["rows"]
    assert totals["no labels"]["usable"] > 0
    assert [form for form in FORMS if totals[form]["misled"]] == []
