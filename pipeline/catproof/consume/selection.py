"""The catalogs' design procedure: which products carry a load, and how thick their hub must be."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from catproof.consume.tables import load
from catproof.model.errors import CatproofError
from catproof.model.records import Quality
from catproof.physics.hub import hub_factor
from catproof.physics.joint import required_torque

Product = dict[str, Any]


@dataclass(frozen=True)
class Duty:
    shaft_mm: float
    torque_nm: float
    axial_force_kn: float = 0.0
    service_factor: float = 1.0
    max_units: int = 1
    yield_mpa: float | None = None
    c_factor: float = 1.0

    @property
    def required_nm(self) -> float:
        return self.service_factor * required_torque(self.torque_nm, self.axial_force_kn * 1000, self.shaft_mm)


class Selection(NamedTuple):
    products: list[Product]
    suspect_left_out: int
    need_more_units: int


def yield_of(material: str, data: Path) -> float:
    """The lowest yield limit that any catalog gives for the material."""
    materials = load("materials", data).dropna(subset="yield_mpa")
    limits = materials.loc[materials["material"].map(_plain) == _plain(material), "yield_mpa"]
    if limits.empty:
        known = ", ".join(sorted(set(materials["material"]))) or "none"
        raise CatproofError(f"no catalog gives a yield limit for {material}; give --yield, or one of: {known}")
    return float(limits.min())


def _plain(material: str) -> str:
    return re.sub(r"[\s.-]", "", material).upper()


def select(duty: Duty, data: Path, include_suspect: bool = False) -> Selection:
    """The products for the shaft that carry the load, each with the fewest units that do, the smallest first."""
    products = load("products", data, include_suspect=True)
    products = products[((products["shaft_mm"] - duty.shaft_mm).abs() < 0.005) & products["torque_nm"].notna()]
    stacking: dict[tuple[str, str], dict[int, float]] = {}
    for row in load("stacking_factors", data).to_dict("records"):
        stacking.setdefault((row["source"], row["series"]), {})[row["units"]] = row["factor"]
    chosen, suspect, stacked = [], 0, 0
    for plain in products.astype(object).where(products.notna(), None).to_dict("records"):
        product: Product = {str(key): value for key, value in plain.items()}
        factors = stacking.get((product["source"], product["series"]), {})
        enough = [
            (n, f) for n, f in sorted(({1: 1.0} | factors).items()) if product["torque_nm"] * f >= duty.required_nm
        ]
        wanted = include_suspect or product["quality"] != Quality.SUSPECT
        if enough and enough[0][0] > duty.max_units:
            if wanted:
                stacked += 1
        elif enough and not wanted:
            suspect += 1
        elif enough:
            capacity = product["torque_nm"] * enough[0][1]
            added = {"required_torque_nm": duty.required_nm, "units": enough[0][0], "capacity_nm": capacity}
            added |= {"utilisation": duty.required_nm / capacity, "stacking_factors": factors or None}
            chosen.append(product | added | _hub(product, duty))
    chosen.sort(
        key=lambda product: (
            product["units"],
            product["outer_diameter_mm"] or math.inf,
            product["capacity_nm"],
            product["product_id"],
        )
    )
    return Selection(chosen, suspect, stacked)


def _hub(product: Product, duty: Duty) -> Product:
    k, note = None, None
    if duty.yield_mpa is None:
        pass
    elif product["kind"] == "shrink_disc":
        note = "a shrink disc sits outside the hub"
    elif not (product["hub_pressure_mpa"] and product["outer_diameter_mm"]):
        note = "no hub pressure is published"
    else:
        try:
            k = hub_factor(product["hub_pressure_mpa"], duty.yield_mpa, duty.c_factor)
        except ValueError:
            note = "no hub of this material is thick enough"
    return {"k": k, "min_hub_diameter_mm": k and k * product["outer_diameter_mm"], "hub_note": note}
