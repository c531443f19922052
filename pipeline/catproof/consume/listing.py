"""Offers as the rows of a table for people, in the terminal and on the review's page."""

from catproof.consume.design import Product
from catproof.consume.discs import is_disc, printed_pressures
from catproof.consume.quantities import rounded_down, rounded_up
from catproof.model.fields import FIELDS


def named(product: Product) -> dict[str, str]:
    names = {"maker": product["maker"], "series": product["series"], "size": product["designation"]}
    return {key: value or "" for key, value in names.items()} | {
        "Mt, Nm": f"{round(product['torque_nm'] or 0, 2):.10g}"
    }


def placed(product: Product) -> dict[str, str]:
    place = f"{product['source']}:{product['line']}"
    return {"quality": product["quality"], "source": place, "id": product["product_id"]}


def without_empty_columns(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    names = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    return [{name: row[name] for name in names} for row in rows]


def row_of(offer: Product) -> dict[str, str]:
    bore, share, torque = (
        offer[key] for key in ("max_shaft_bore_mm", "tightening_share", "applied_tightening_torque_nm")
    )
    laws = offer["confirmed_by"]
    return {
        **named(offer),
        "units": str(offer["units"]),
        "used": f"{offer['utilisation']:.0%}",
        "width": f"{offer['width_mm']:g}" if offer.get("width_mm") else "",
        "hub ≥ mm": _hub(offer),
        "tighten to": f"{share:.0%}" + (f", {rounded_down(torque)} Nm" if torque else "") if share < 1 else "",
        "bore ≤ mm": "" if bore is None else rounded_down(bore) if bore else "solid shaft only",
        "screws": _screws(offer) if "ring_screw" in offer else "",
        "a law confirms": " ".join(FIELDS[name].symbol for name in laws if laws[name]) or "nothing",
        **placed(offer),
        "caution": "; ".join(offer["cautions"]),
    }


def _hub(offer: Product) -> str:
    if not offer["min_hub_diameter_mm"]:
        is_checked = is_disc(offer) and any(printed_pressures(offer))
        return "" if not offer["hub_note"] else "bears the disc" if is_checked else "not checked"
    shape = f" ({offer['arrangement']})" if offer["arrangement_note"] and offer["arrangement"] else ""
    return rounded_up(offer["min_hub_diameter_mm"]) + shape


def _screws(offer: Product) -> str:
    places = []
    if offer["bolt_circle_hub_mm"]:
        places.append(f"{offer['bolt_circle_hub_mm']:g} in a hub ≥ {offer['hub_diameter_for_screws_mm']:g}")
    if offer["bolt_circle_shaft_mm"]:
        places.append(f"{offer['bolt_circle_shaft_mm']:g} in the shaft")
    count = f"{offer['ring_screw_count']} × {offer['ring_screw']}"
    return f"{count}, circle {' or '.join(places)}, flange {offer['flange_thickness_mm']:g}"
