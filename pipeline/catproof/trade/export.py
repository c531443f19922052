"""The sheets of `catproof export`: articles, ratings, and which series stand for which."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from pathlib import Path
from typing import Any

from catproof.consume.tables import load, records
from catproof.model.fields import FIELDS, TABLES
from catproof.model.records import Quality
from catproof.trade.workbook import Sheet, Suspect

Row = dict[str, Any]
Torques = dict[tuple[float, float, float], float | None]
"""Of one series, per d, D and shaft. None if it is suspect."""

_FIRST = ("article_id", "maker", "series")
_CROSS_REFERENCE = (
    "Family", "Maker", "Series", "Other maker", "Other series", "Shared sizes", "From bore (mm)", "To bore (mm)",
    "Least torque ratio (other / this)", "Greatest torque ratio (other / this)", "Sizes (d x D, mm)",
)  # fmt: skip


def sheets_of(data: Path) -> dict[str, Sheet]:
    articles, products = (records(table, data, include_suspect=True) for table in ("articles", "products"))
    cells = load("cells", data, include_suspect=True).query("status == 'suspect'")
    doubted = set(zip(cells["row_id"], cells["column"], strict=True))
    return {
        "Articles": _sheet("articles", articles, doubted),
        "Ratings": _sheet("products", products, doubted),
        "Cross-reference": Sheet([_CROSS_REFERENCE, *_cross_reference(articles, products)], len(_FIRST)),
    }


def _sheet(table: str, rows: Iterable[Row], doubted: set[tuple[str, str]]) -> Sheet:
    """The doubted values are marked, and so is the id of their row, which stays in sight."""
    names = [*_FIRST, *(field.name for field in TABLES[table].fields if field.name not in _FIRST)]

    def shown(row: Row, name: str) -> Any:
        marks_row = name in ("article_id", "quality") and row["quality"] == Quality.SUSPECT
        return Suspect(row[name]) if marks_row or (row.get("product_id"), name) in doubted else row[name]

    return Sheet([list(map(_heading, names)), *([shown(row, name) for name in names] for row in rows)], len(_FIRST))


def _heading(name: str) -> str:
    field = FIELDS[name]
    words = field.words or name.replace("_", " ")
    return words[0].upper() + words[1:] + (f" ({field.unit})" if field.unit else "")


def _cross_reference(articles: Iterable[Row], products: Iterable[Row]) -> Iterator[list[Any]]:
    """Each pair stands both ways round, so that a filter on one series shows all that may replace it."""
    by_id = {article["article_id"]: article for article in articles if article["family"] and article["series"]}
    families: dict[str, dict[tuple[str, str], Torques]] = defaultdict(lambda: defaultdict(dict))
    for product in products:
        article = by_id.get(product["article_id"])
        if article and article["bore_mm"] and article["outer_diameter_mm"]:
            torques = families[article["family"]][article["maker"] or "", article["series"] or ""]
            size = article["bore_mm"], article["outer_diameter_mm"], round(product["shaft_mm"] or 0, 1)
            sound = None if product["quality"] == Quality.SUSPECT else product["torque_nm"]
            torques[size] = min(filter(None, [torques.get(size), sound]), default=None)
    for family, series in sorted(families.items()):
        for one, other in permutations(sorted(series), 2):
            if shared := _shared(series[one], series[other]):
                yield [family, *one, *other, *shared]


def _shared(own: Torques, other: Torques) -> Sequence[Any]:
    sizes = sorted({size[:2] for size in own} & {size[:2] for size in other})
    ratios = [round(theirs / torque, 2) for size, torque in own.items() if torque and (theirs := other.get(size))]
    if not sizes:
        return []
    listed = ", ".join(f"{bore:g} x {outer:g}" for bore, outer in sizes)
    return [len(sizes), sizes[0][0], sizes[-1][0], min(ratios, default=None), max(ratios, default=None), listed]
