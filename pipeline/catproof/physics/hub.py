"""The hub as a thick-walled cylinder under internal pressure."""

import math

C_FACTORS = {"A": 1.0, "B": 0.8, "C": 0.6}
"""The catalogs' arrangements. A holds for any hub. B and C need one at least twice as long as the element, which in B
sits at one end of it, and in C in its middle."""
LONG_HUB = 2.0


def hub_factor(pressure_mpa: float, yield_mpa: float, c_factor: float = 1.0) -> float:
    """K = √((σ + C·pn) / (σ − C·pn)). Raises ValueError from C·pn ≥ σ, where no hub is thick enough."""
    if not (0 < pressure_mpa < math.inf and 0 < yield_mpa < math.inf and 0 < c_factor < math.inf):
        raise ValueError("pressure, yield limit and C must be positive numbers")
    load = c_factor * pressure_mpa
    if load >= yield_mpa * (1 - 1e-12):
        raise ValueError(
            f"C × pn = {load:g} MPa reaches the yield limit of {yield_mpa:g} MPa, so no hub is thick enough: "
            "choose a stronger material or an element with less pressure"
        )
    return math.sqrt((yield_mpa + load) / (yield_mpa - load))


def hub_factor_or_none(pressure_mpa: float | None, yield_mpa: float | None, c_factor: float | None) -> float | None:
    try:
        return hub_factor(pressure_mpa or 0, yield_mpa or 0, c_factor or 0)
    except ValueError:
        return None


def min_hub_diameter(outer_diameter_mm: float, pressure_mpa: float, yield_mpa: float, c_factor: float = 1.0) -> float:
    """DM = D × K, in mm."""
    if not (math.isfinite(outer_diameter_mm) and outer_diameter_mm > 0):
        raise ValueError("the outer diameter must be a positive number")
    return outer_diameter_mm * hub_factor(pressure_mpa, yield_mpa, c_factor)


def bearable_pressure(outer_diameter_mm: float, hub_diameter_mm: float, yield_mpa: float, c_factor: float) -> float:
    """The pn for which D × K is this hub's diameter."""
    square = (hub_diameter_mm / outer_diameter_mm) ** 2
    return yield_mpa * (square - 1) / (square + 1) / c_factor
