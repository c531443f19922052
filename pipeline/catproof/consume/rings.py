"""The screws of a clamping ring. The designer supplies them, with a flange that they pull against the ring."""

import math
from typing import Any

from catproof.consume.duty import Duty
from catproof.physics import joint

Product = dict[str, Any]


def screws_for(product: Product, screw: Product | None, duty: Duty) -> Product:
    """Enough of them for the table's Pa, and what they then give. A bolt circle is None if they have no room on it."""
    total, bore, outer = (product[name] for name in ("total_force_n", "bore_mm", "outer_diameter_mm"))
    preclamp = product["preclamp_force_n"] or 0
    if not (screw and total and bore and outer and total > preclamp):
        return {}
    count, thread = math.ceil(total / screw["preload_n"] - 1e-9), float(screw["thread"][1:])
    force, head = count * screw["preload_n"], joint.screw_head(thread)
    in_hub, in_shaft = joint.bolt_circles(bore, outer, thread)
    fits_hub = joint.screw_spacing(in_hub, count) >= head and in_hub + head <= (duty.hub_diameter_mm or math.inf)
    fits_shaft = joint.screw_spacing(in_shaft, count) >= head and in_shaft - head >= (duty.shaft_bore_mm or 0)
    return {
        "ring_screw": f"{screw['thread']}-{screw['strength_class']}",
        "ring_screw_id": screw["screw_id"],
        "ring_screw_count": count,
        "ring_preload_n": screw["preload_n"],
        "ring_tightening_torque_nm": screw["tightening_torque_nm"],
        "ring_total_force_n": force,
        "ring_torque_nm": joint.ring_torque(force, preclamp, bore),
        "ring_pressure_factor": (force - preclamp) / (total - preclamp),
        "bolt_circle_hub_mm": in_hub if fits_hub else None,
        "bolt_circle_shaft_mm": in_shaft if fits_shaft else None,
        "hub_diameter_for_screws_mm": in_hub + head if fits_hub else None,
        "flange_thickness_mm": thread * joint.flange_factor(float(screw["strength_class"])),
    }


def carried_share(product: Product, screws: Product, share: float) -> float:
    """The share of the printed ratings that is left at this share of the tightening.

    In a ring it falls faster than the tightening, since the force that closes the clearances stays the same.
    """
    total, preclamp = product["total_force_n"], product["preclamp_force_n"] or 0
    if screws:
        torque = joint.ring_torque(share * screws["ring_total_force_n"], preclamp, product["bore_mm"])
        return float(min(share, torque / product["torque_nm"]))
    if total and total > preclamp:
        return float((share * total - preclamp) / (total - preclamp))
    return share
