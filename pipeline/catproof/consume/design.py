"""The catalogs' design procedure for one product: units, tightening, hub, hollow shaft, and a ring's screws."""

import math
from enum import StrEnum
from typing import Any, NamedTuple

from catproof.consume.duty import Duty
from catproof.physics import hub, joint, shaft

Product = dict[str, Any]
_SCALED = ("torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa", "tightening_torque_nm")


class Refusal(StrEnum):
    """Why a product for the shaft is not offered, as the end of a sentence on several. The mildest come last."""

    FILTERED = "are of another kind or maker, or were not read to centre"
    WEAK = "carry too little"
    SLOW = "are not made for this speed"
    NO_WIDTH = "have no published width"
    WIDE = "are too wide"
    NO_HUB = "have no hub pressure to check the hub with, or do not sit in a hub"
    ANY_HUB = "press harder than any hub of this material bears"
    THIS_HUB = "need a thicker hub"
    NO_SHAFT_PRESSURE = "have no shaft pressure to check the hollow shaft with"
    THIS_SHAFT = "need a smaller bore in the shaft"
    MORE_UNITS = "would do with several units in a row (--max-units)"


class Known(NamedTuple):
    """What the other tables say of a product."""

    series: Product
    stacking: dict[int, float]
    screw: Product | None  # the chosen one, for a clamping ring


def design(product: Product, known: Known, duty: Duty, yield_mpa: float | None) -> Product | Refusal:
    """With the fewest units that do, and the most tightening that hub and shaft bear."""
    is_wanted = duty.asks_for(product["kind"], product["maker"])
    if not is_wanted or (duty.self_centring and not known.series.get("self_centring")):
        return Refusal.FILTERED
    refusal = Refusal.WEAK
    for units, factor in sorted(({1: 1.0} | known.stacking).items()):
        outcome = _with_units(product, known, duty, yield_mpa, units, factor)
        if not isinstance(outcome, Refusal):
            return outcome if units <= duty.max_units else Refusal.MORE_UNITS
        refusal = outcome if refusal == Refusal.WEAK and units <= duty.max_units else refusal
    return refusal


def _with_units(
    product: Product, known: Known, duty: Duty, yield_mpa: float | None, units: int, factor: float
) -> Product | Refusal:
    ring = _ring_screws(product, known.screw)
    rating = factor * min(product["torque_nm"], ring.get("ring_torque_nm", math.inf))
    width = units * product["width_mm"] if product.get("width_mm") else None
    if refusal := _refusal_by_ratings(product, duty, rating, width):
        return refusal
    arrangement, c_factor, reason = _arrangement(duty, width)
    pressed = max(ring.get("ring_pressure_factor", 1.0), 1.0)  # whole screws press harder than the table's Pa
    limits = _shares(product, duty, yield_mpa, c_factor, pressed)
    if isinstance(limits, Refusal):
        return limits
    share = min([1.0, *limits.values()])
    least = max(known.series.get("min_tightening_share") or 1.0, duty.required_nm / rating)
    if share < least - 1e-12:
        return min(limits, key=limits.__getitem__)
    applied = _applied(product, share, pressed)
    in_hub = _hub(product, applied["hub_pressure_mpa"], yield_mpa, c_factor)
    if in_hub is None:
        return Refusal.ANY_HUB
    on_shaft = applied["shaft_pressure_mpa"]
    return {
        **product,
        "required_torque_nm": duty.required_nm,
        "units": units,
        "capacity_nm": rating * share,
        "utilisation": duty.required_nm / (rating * share),
        "stacking_factors": known.stacking or None,
        **in_hub,
        "arrangement": arrangement,
        "c_factor": c_factor,
        "arrangement_note": reason,
        "tightening_share": share,
        **{f"applied_{name}": value for name, value in applied.items()},
        "max_shaft_bore_mm": _greatest_shaft_bore(duty, on_shaft),
        "cautions": _cautions(duty, width, on_shaft),
        **ring,
    }


def _refusal_by_ratings(product: Product, duty: Duty, rating: float, width: float | None) -> Refusal | None:
    if rating < duty.required_nm:
        return Refusal.WEAK
    if (duty.speed_rpm or 0) > (product.get("max_speed_rpm") or math.inf):
        return Refusal.SLOW
    if duty.max_width_mm and (width is None or width > duty.max_width_mm):
        return Refusal.WIDE if width else Refusal.NO_WIDTH
    return None


def _applied(product: Product, share: float, pressed: float) -> Product:
    """The table's values at this share of the full tightening."""
    return {name: product[name] and product[name] * share * (pressed if "pressure" in name else 1) for name in _SCALED}


def _greatest_shaft_bore(duty: Duty, pressure: float | None) -> float | None:
    if pressure and duty.shaft_yield_mpa:
        return shaft.max_shaft_bore(duty.shaft_mm, pressure, duty.shaft_yield_mpa)
    return None


def _cautions(duty: Duty, width: float | None, on_shaft: float | None) -> list[str]:
    """Screw heads and a flange may stand out of the hub, so one that is shorter than the element can still do."""
    cautions = []
    if duty.hub_length_mm and width and duty.hub_length_mm < width:
        cautions.append(f"the hub is shorter than the overall {width:g} mm, and has to cover all clamping faces")
    if duty.shaft_yield_mpa and on_shaft and on_shaft > duty.shaft_yield_mpa:
        cautions.append(f"pw is {on_shaft:.0f} MPa: even a solid shaft yields")
    return cautions


def _arrangement(duty: Duty, width: float | None) -> tuple[str | None, float, str | None]:
    """Its letter, C, and why, where the hub's length had a say."""
    asked = duty.c_factor or hub.C_FACTORS.get(duty.arrangement or "")
    c_factor, reason = asked or 1.0, None
    if duty.hub_length_mm and (asked or 0) < 1:
        if width is None:
            c_factor, reason = 1.0, "the element's width is not published, so the hub counts as short"
        elif duty.hub_length_mm < hub.LONG_HUB * width:
            c_factor, reason = 1.0, f"{duty.hub_length_mm:g} mm is less than 2 × {width:g} mm"
        else:
            c_factor, reason = asked or hub.C_FACTORS["B"], f"{duty.hub_length_mm:g} mm is at least 2 × {width:g} mm"
    return next((letter for letter, value in hub.C_FACTORS.items() if value == c_factor), None), c_factor, reason


def _shares(
    product: Product, duty: Duty, yield_mpa: float | None, c_factor: float, pressed: float
) -> dict[Refusal, float] | Refusal:
    """The share of the full tightening that a given hub bears, and that a given hollow shaft does."""
    shares = {}
    on_hub, on_shaft, outer = (
        product[name] for name in ("hub_pressure_mpa", "shaft_pressure_mpa", "outer_diameter_mm")
    )
    if duty.hub_diameter_mm and yield_mpa:
        if product["kind"] != "shrink_disc" and on_hub and outer:
            bearable = hub.bearable_pressure(outer, duty.hub_diameter_mm, yield_mpa, c_factor)
            shares[Refusal.THIS_HUB] = bearable / (on_hub * pressed)
        elif product["kind"] != "shrink_disc" or abs((product["bore_mm"] or 0) - duty.hub_diameter_mm) > 0.005:
            return Refusal.NO_HUB
    if duty.shaft_bore_mm and duty.shaft_yield_mpa:
        if not on_shaft:
            return Refusal.NO_SHAFT_PRESSURE
        bearable = shaft.bearable_pressure(duty.shaft_mm, duty.shaft_bore_mm, duty.shaft_yield_mpa)
        shares[Refusal.THIS_SHAFT] = bearable / (on_shaft * pressed)
    return shares


def _hub(product: Product, pressure: float | None, yield_mpa: float | None, c_factor: float) -> Product | None:
    """None if no hub is thick enough."""
    k, note = None, None
    if yield_mpa and product["kind"] == "shrink_disc":
        note = "a shrink disc sits outside the hub"
    elif yield_mpa and not (pressure and product["outer_diameter_mm"]):
        note = "no hub pressure is published"
    elif yield_mpa and (k := hub.hub_factor_or_none(pressure, yield_mpa, c_factor)) is None:
        return None
    return {"k": k, "min_hub_diameter_mm": k and k * product["outer_diameter_mm"], "hub_note": note}


def _ring_screws(product: Product, screw: Product | None) -> Product:
    """Enough screws for the table's Pa, and what they then give."""
    total, bore, outer = (product[name] for name in ("total_force_n", "bore_mm", "outer_diameter_mm"))
    preclamp = product["preclamp_force_n"] or 0
    if not (screw and total and bore and outer and total > preclamp):
        return {}
    count, thread = math.ceil(total / screw["preload_n"] - 1e-9), float(screw["thread"][1:])
    force = count * screw["preload_n"]
    in_hub, in_shaft = joint.bolt_circles(bore, outer, thread)
    return {
        "ring_screw": f"{screw['thread']}-{screw['strength_class']}",
        "ring_screw_id": screw["screw_id"],
        "ring_screw_count": count,
        "ring_preload_n": screw["preload_n"],
        "ring_tightening_torque_nm": screw["tightening_torque_nm"],
        "ring_total_force_n": force,
        "ring_torque_nm": joint.ring_torque(force, preclamp, bore),
        "ring_pressure_factor": (force - preclamp) / (total - preclamp),
        "bolt_circle_hub_mm": in_hub,
        "bolt_circle_shaft_mm": in_shaft if math.pi * in_shaft >= 1.5 * thread * count else None,  # room for the heads
        "flange_thickness_mm": thread * joint.flange_factor(float(screw["strength_class"])),
    }
