"""What is peculiar to shrink discs: shafts between the printed ones, and the pressure on the hub's outside."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from catproof.consume.quantities import SAME_SIZE_MM
from catproof.model.records import Quality
from catproof.physics import joint

Product = dict[str, Any]
_WORST_FIRST = (Quality.SUSPECT, Quality.REPAIRED, Quality.OK)


def is_disc(product: Product) -> bool:
    return bool(product["kind"] == "shrink_disc")


def between_printed_shafts(products: Iterable[Product], shaft_mm: float) -> Iterator[Product]:
    """For each disc that is rated for a thinner and a thicker shaft, and not for this one."""
    discs = defaultdict(list)
    for product in products:
        if is_disc(product) and product["series"] and product["bore_mm"] and product["outer_diameter_mm"]:
            discs[tuple(map(product.get, ("source", "series", "article_id", "bore_mm", "outer_diameter_mm")))].append(
                product
            )
    for rows in discs.values():
        thinner = [row for row in rows if row["shaft_mm"] <= shaft_mm - SAME_SIZE_MM]
        thicker = [row for row in rows if row["shaft_mm"] >= shaft_mm + SAME_SIZE_MM]
        if thinner and thicker and len(thinner) + len(thicker) == len(rows):
            below = max(thinner, key=lambda row: (row["shaft_mm"], -row["torque_nm"]))
            above = min(thicker, key=lambda row: (row["shaft_mm"], row["torque_nm"]))
            yield _between(below, above, shaft_mm)


def _between(below: Product, above: Product, shaft_mm: float) -> Product:
    """It takes the worse of its neighbours in everything."""

    def scaled(row: Product) -> float:
        return joint.torque_on_other_shaft(row["torque_nm"], row["shaft_mm"], shaft_mm)

    def printed(name: str) -> list[float]:
        return [row[name] for row in (below, above) if row.get(name)]

    weaker = min(below, above, key=scaled)
    return {
        **weaker,
        **{name: min(printed(name), default=None) for name in ("axial_force_kn", "max_bending_moment_nm")},
        **{name: max(printed(name), default=None) for name in ("shaft_pressure_mpa", "hub_pressure_mpa")},
        "shaft_mm": shaft_mm,
        "torque_nm": scaled(weaker),
        "quality": min(below["quality"], above["quality"], key=_WORST_FIRST.index),
        "scaled_from": [{key: row[key] for key in ("product_id", "shaft_mm", "torque_nm")} for row in (below, above)],
    }


def printed_pressures(disc: Product) -> tuple[float | None, float | None]:
    """On the hub, and on the shaft. Most makers print one at most, which then stands for both."""
    on_hub, on_shaft = disc["hub_pressure_mpa"], disc["shaft_pressure_mpa"]
    return max(filter(None, [on_hub, on_shaft]), default=None), on_shaft or on_hub


def least_pressure(disc: Product, article: Product) -> float | None:
    """What its torque takes at the least. That can refuse a material, and never vouch for one."""
    length = article.get("width_mm") or disc.get("width_mm")
    return joint.pressure_for_torque(disc["torque_nm"], disc["shaft_mm"], length) if length else None
