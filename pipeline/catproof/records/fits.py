"""The fits of a series: one record per range of diameters."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from catproof.identify.named_table import NamedTable
from catproof.model.records import Record
from catproof.records.making import RecordMaker
from catproof.records.statements import Fit


def fit_records(
    name: str, table: NamedTable, stated: dict[Fit, int], hinted: dict[str, Any], making: RecordMaker
) -> list[Record]:
    """The shaft's fit and the hub's may stand on a line each. A fit in the hints replaces all of the text's."""
    is_hinted = "shaft_fit" in hinted or "hub_fit" in hinted
    if is_hinted:
        stated = {Fit(hinted.get("shaft_fit"), hinted.get("hub_fit")): table.grid.first}
    by_range = defaultdict(list)
    for fit in stated:
        place = "bore" if fit.is_of_bore and table.kind == "shrink_disc" else "shaft"
        by_range[place, fit.low, fit.high].append(fit)
    records = []
    for (place, low, high), fits in by_range.items():
        facts = {
            "series": name,
            "applies_to": place,
            "from_mm": low,
            "to_mm": high,
            "is_hinted": is_hinted,
            "shaft_fit": _listed(fit.shaft for fit in fits),
            "hub_fit": _listed(fit.hub for fit in fits),
        }
        records.append(making.record("fits", (name, place, low, high), stated[fits[0]], name, name, (), facts))
    return records


def fits_of_series(fits: Sequence[Record]) -> dict[str, str | None]:
    """What the table `series` lists: the fits of all ranges, but for those of a shrink disc's seat."""
    on_shaft = [fit.facts for fit in fits if fit.facts["applies_to"] == "shaft"]
    return {field: _listed(facts[field] for facts in on_shaft) for field in ("shaft_fit", "hub_fit")}


def _listed(lists: Iterable[str | None]) -> str | None:
    """Each grade once: "h8" and "h8, h9" give "h8, h9"."""
    return ", ".join(dict.fromkeys(grade for text in lists if text for grade in text.split(", "))) or None
