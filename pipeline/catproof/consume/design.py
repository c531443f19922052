"""The catalogs' design procedure for one product: loads, units, tightening, hub and hollow shaft."""

import math
from typing import Any, NamedTuple

from catproof.consume import discs, rings
from catproof.consume.duty import Duty
from catproof.consume.quantities import SAME_SIZE_MM
from catproof.consume.refusals import Refusal
from catproof.physics import hub, shaft

Product = dict[str, Any]
_EXACT = 1 + 1e-12  # a load that equals its limit is carried


class Known(NamedTuple):
    """What the other tables say of a product."""

    series: Product
    article: Product
    stacking: dict[int, float]
    screw: Product | None  # the chosen one, for a clamping ring


class _Joint(NamedTuple):
    product: Product
    known: Known
    duty: Duty
    hub_yield: float | None
    screws: Product  # of a clamping ring, else empty

    @property
    def pressed(self) -> float:
        """Whole screws press harder than the table's Pa."""
        return float(max(self.screws.get("ring_pressure_factor", 1.0), 1.0))

    @property
    def bending_limit(self) -> float | None:
        """Of one unit at full tightening. The lower, if the series has a share and the row a value."""
        share = self.known.series.get("max_bending_share")
        limits = (share and share * self.product["torque_nm"], self.product.get("max_bending_moment_nm"))
        return min(filter(None, limits), default=None)


def design(product: Product, known: Known, duty: Duty, hub_yield: float | None) -> Product | Refusal:
    """With the fewest units that do, and the most tightening that hub and shaft bear."""
    is_wanted = duty.asks_for(product["kind"], product["maker"])
    if not is_wanted or (duty.self_centring and not known.series.get("self_centring")):
        return Refusal.FILTERED
    joint = _Joint(product, known, duty, hub_yield, rings.screws_for(product, known.screw, duty))
    refusal = Refusal.WEAK
    for units, factor in sorted(({1: 1.0} | known.stacking).items()):
        outcome = _with_units(joint, units, factor)
        if not isinstance(outcome, Refusal):
            return outcome if units <= duty.max_units else Refusal.MORE_UNITS
        refusal = outcome if refusal == Refusal.WEAK and units <= duty.max_units else refusal
    return refusal


def _with_units(joint: _Joint, units: int, factor: float) -> Product | Refusal:
    product, duty = joint.product, joint.duty
    width = units * product["width_mm"] if product.get("width_mm") else None
    if refusal := _overload(joint, factor, 1.0) or _misfit(joint, width) or _too_soft(joint):
        return refusal
    arrangement, c_factor, reason = _arrangement(duty, width)
    limits = _bearable_shares(joint, c_factor)
    if isinstance(limits, Refusal):
        return limits
    share = min([1.0, *limits.values()])
    if share * _EXACT < (joint.known.series.get("min_tightening_share") or 1.0) or _overload(joint, factor, share):
        return min(limits, key=limits.__getitem__)
    applied = _applied(joint, share)
    in_hub = _hub(joint, applied["applied_hub_pressure_mpa"], c_factor)
    if in_hub is None:
        return Refusal.ANY_HUB
    capacity = factor * applied["applied_torque_nm"]
    return {
        "scaled_from": None,
        **product,
        "required_torque_nm": duty.required_nm,
        "units": units,
        "capacity_nm": capacity,
        "utilisation": duty.required_nm / capacity,
        "stacking_factors": joint.known.stacking or None,
        **in_hub,
        "arrangement": arrangement,
        "c_factor": c_factor,
        "arrangement_note": reason,
        "tightening_share": share,
        **applied,
        "max_shaft_bore_mm": _greatest_shaft_bore(duty, applied["applied_shaft_pressure_mpa"]),
        **joint.screws,
    }


def _overload(joint: _Joint, factor: float, share: float) -> Refusal | None:
    """Stacking factors are printed for torque, so the axial force and the bending are held against one unit."""
    product, duty = joint.product, joint.duty
    carried = rings.carried_share(product, joint.screws, share) * _EXACT
    if duty.required_nm > factor * carried * product["torque_nm"]:
        return Refusal.WEAK
    if duty.factor * duty.axial_force_kn > carried * (product["axial_force_kn"] or math.inf):
        return Refusal.AXIAL_FORCE
    if duty.bending_moment_nm and joint.bending_limit is None:
        return Refusal.NO_BENDING_LIMIT
    if duty.factor * duty.bending_moment_nm > carried * (joint.bending_limit or 0):
        return Refusal.BENDING
    return None


def _misfit(joint: _Joint, width: float | None) -> Refusal | None:
    duty, screws = joint.duty, joint.screws
    if (duty.speed_rpm or 0) > (joint.product.get("max_speed_rpm") or math.inf):
        return Refusal.SLOW
    if duty.max_width_mm and (width is None or width > duty.max_width_mm):
        return Refusal.WIDE if width else Refusal.NO_WIDTH
    if screws and not (screws["bolt_circle_hub_mm"] or screws["bolt_circle_shaft_mm"]):
        return Refusal.SCREWS
    return None


def _too_soft(joint: _Joint) -> Refusal | None:
    """Against the least yield limits that the series states."""
    if (joint.hub_yield or math.inf) < (joint.known.series.get("min_hub_yield_mpa") or 0):
        return Refusal.SOFT_HUB
    if (joint.duty.shaft_yield_mpa or math.inf) < (joint.known.series.get("min_shaft_yield_mpa") or 0):
        return Refusal.SOFT_SHAFT
    return None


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


def _bearable_shares(joint: _Joint, c_factor: float) -> dict[Refusal, float] | Refusal:
    """The share of the full tightening that hub and shaft bear, each under the refusal that it may come to."""
    shares = _shares_under_disc(joint) if discs.is_disc(joint.product) else _share_of_hub(joint, c_factor)
    duty, pressure = joint.duty, joint.product["shaft_pressure_mpa"]
    if isinstance(shares, Refusal) or not (duty.shaft_bore_mm and duty.shaft_yield_mpa):
        return shares
    if not pressure:
        return Refusal.NO_SHAFT_PRESSURE
    bearable = shaft.bearable_pressure(duty.shaft_mm, duty.shaft_bore_mm, duty.shaft_yield_mpa)
    return shares | {Refusal.THIS_SHAFT: bearable / (pressure * joint.pressed)}


def _share_of_hub(joint: _Joint, c_factor: float) -> dict[Refusal, float] | Refusal:
    diameter = joint.duty.hub_diameter_mm
    pressure, outer = joint.product["hub_pressure_mpa"], joint.product["outer_diameter_mm"]
    if not diameter:
        return {}
    if not joint.hub_yield:
        return Refusal.NO_MATERIAL
    if not (pressure and outer):
        return Refusal.NO_HUB
    bearable = hub.bearable_pressure(outer, diameter, joint.hub_yield, c_factor)
    return {Refusal.THIS_HUB: bearable / (pressure * joint.pressed)}


def _shares_under_disc(joint: _Joint) -> dict[Refusal, float] | Refusal:
    """The hub is pressed from both sides, so its wall has no say: it bears a pressure up to its yield limit."""
    disc, duty = joint.product, joint.duty
    if duty.hub_diameter_mm and abs((disc["bore_mm"] or 0) - duty.hub_diameter_mm) > SAME_SIZE_MM:
        return Refusal.OTHER_SEAT
    least = discs.least_pressure(disc, joint.known.article) or 0
    shares = {}
    parts = zip((Refusal.ANY_HUB, Refusal.ANY_SHAFT), (joint.hub_yield, duty.shaft_yield_mpa), strict=True)
    for (refusal, limit), pressure in zip(parts, discs.printed_pressures(disc), strict=True):
        if limit and pressure:
            shares[refusal] = limit / pressure
        elif limit and limit < least:
            return refusal
    return shares


def _applied(joint: _Joint, share: float) -> Product:
    """The values of one unit at this share of the full tightening."""
    product = joint.product
    carried, pressed = rings.carried_share(product, joint.screws, share), share * joint.pressed
    values = {
        "torque_nm": (product["torque_nm"], carried),
        "axial_force_kn": (product["axial_force_kn"], carried),
        "bending_limit_nm": (joint.bending_limit, carried),
        "shaft_pressure_mpa": (product["shaft_pressure_mpa"], pressed),
        "hub_pressure_mpa": (product["hub_pressure_mpa"], pressed),
        "tightening_torque_nm": (joint.screws.get("ring_tightening_torque_nm", product["tightening_torque_nm"]), share),
    }
    return {f"applied_{name}": value and value * scale for name, (value, scale) in values.items()}


def _hub(joint: _Joint, pressure: float | None, c_factor: float) -> Product | None:
    """None if no hub is thick enough. It has to hold a ring's screws too, where the shaft cannot."""
    outer, screws = joint.product["outer_diameter_mm"], joint.screws
    if not joint.hub_yield:
        return {"k": None, "min_hub_diameter_mm": None, "hub_note": None}
    if discs.is_disc(joint.product) or not (pressure and outer):
        note = "a shrink disc sits outside the hub" if discs.is_disc(joint.product) else "no hub pressure is published"
        return {"k": None, "min_hub_diameter_mm": None, "hub_note": note}
    if (k := hub.hub_factor_or_none(pressure, joint.hub_yield, c_factor)) is None:
        return None
    for_screws = screws["hub_diameter_for_screws_mm"] if screws and not screws["bolt_circle_shaft_mm"] else 0
    return {"k": k, "min_hub_diameter_mm": max(k * outer, for_screws), "hub_note": None}


def _greatest_shaft_bore(duty: Duty, pressure: float | None) -> float | None:
    if pressure and duty.shaft_yield_mpa:
        return shaft.max_shaft_bore(duty.shaft_mm, pressure, duty.shaft_yield_mpa)
    return None
