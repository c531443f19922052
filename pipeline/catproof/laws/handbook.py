"""The laws. Each reads like its line in a handbook; `docs/laws.md` says how to add one."""

import math

from catproof.laws import choosers
from catproof.laws.law import REGISTRY, law
from catproof.physics import hub, joint, screws

LAWS = REGISTRY

# Products


@law("torque-force", "products", "{torque_nm} = {axial_force_kn} × {shaft_mm} / 2", "one friction carries either load")
def torque_force(axial_force_kn: float, shaft_mm: float) -> float:
    return joint.torque_from_force(axial_force_kn, shaft_mm)


@law(
    "ring-torque",
    "products",
    "{torque_nm} = ({total_force_n} − {preclamp_force_n}) / 0.54 × 0.12 × {bore_mm} / 2000",
    "the cone and friction of clamping rings",
)
def ring_torque(total_force_n: float, preclamp_force_n: float, bore_mm: float) -> float:
    return joint.ring_torque(total_force_n, preclamp_force_n, bore_mm)


@law(
    "pressure-ratio",
    "products",
    "{shaft_pressure_mpa} ∝ {hub_pressure_mpa} × {outer_diameter_mm} / {bore_mm}",
    "one radial force presses on shaft and hub",
    window=(0.5, 2.2),
    choose=choosers.without("shaft_mm"),  # a shrink disc has the hub's wall between its two pressures
)
def pressure_ratio(hub_pressure_mpa: float, outer_diameter_mm: float, bore_mm: float) -> float:
    return hub_pressure_mpa * outer_diameter_mm / bore_mm


@law(
    "screw-force",
    "products",
    "{axial_force_kn} ∝ {screw_count} × {tightening_torque_nm} / {screw_thread} × {shaft_mm} / {bore_mm}",
    "the screws' preload makes the friction",
    rough=True,
)
def screw_force(
    screw_count: float, tightening_torque_nm: float, screw_thread: float, shaft_mm: float, bore_mm: float
) -> float:
    return screw_count * tightening_torque_nm / screw_thread * shaft_mm / bore_mm


@law(
    "screw-torque",
    "products",
    "{torque_nm} ∝ {screw_count} × {tightening_torque_nm} / {screw_thread} × {shaft_mm}² / {bore_mm}",
    "the same, where no axial force is printed",
    rough=True,
    choose=choosers.without("axial_force_kn"),
)
def screw_torque(
    screw_count: float, tightening_torque_nm: float, screw_thread: float, shaft_mm: float, bore_mm: float
) -> float:
    return screw_count * tightening_torque_nm / screw_thread * shaft_mm**2 / bore_mm


@law(
    "friction",
    "products",
    "{torque_nm} ∝ 0.12 × {pressure} × π × {shaft_mm}² × {length} / 2000",
    "pressure times area times friction",
    window=(0.15, 8),
    rough=True,
    choose=choosers.contact_length,
)
def friction(pressure: float, shaft_mm: float, length: float) -> float:
    return joint.FRICTION * pressure * math.pi * shaft_mm**2 * length / 2000


@law("torque-ceiling", "products", "{torque_nm} ≤ 0.4 × {shaft_mm}³", "twice what a hardened shaft takes")
def torque_ceiling(shaft_mm: float) -> float:
    return joint.TORQUE_PER_CUBED_SHAFT[1] * shaft_mm**3


@law("torque-floor", "products", "{torque_nm} ≥ 0.0004 × {shaft_mm}³", "a fifth of what thin rings carry")
def torque_floor(shaft_mm: float) -> float:
    return joint.TORQUE_PER_CUBED_SHAFT[0] * shaft_mm**3


@law(
    "screw-limit",
    "products",
    "{tightening_torque_nm} ≤ the VDI 2230 limit for {screw_thread} in class {screw_class}",
    "VDI 2230, with a friction of 0.14",
)
def screw_limit(screw_thread: float, screw_class: float = screws.STRONGEST_CLASS) -> float:
    return screws.max_tightening_torque(max(screw_thread, 1), screw_class)


@law(
    "shaft-in-bore",
    "products",
    "{shaft_mm} ≤ {bore_mm}",
    "geometry",
    choose=choosers.having("shaft_mm"),
)
def shaft_in_bore(bore_mm: float) -> float:
    return bore_mm


@law("bore-in-outer", "products", "{outer_diameter_mm} ≥ {bore_mm} + 0.5", "geometry")
def bore_in_outer(bore_mm: float) -> float:
    return bore_mm + 0.5


@law(
    "length-sum",
    "products",
    "{whole} = {part} + {rest}",
    "geometry, where the series keeps it",
    choose=choosers.identity(lambda whole, part, rest: abs(whole - part - rest) < 0.01),
)
def length_sum(part: float, rest: float) -> float:
    return part + rest


@law(
    "length-two-sides",
    "products",
    "{whole} = {part} + 2 × {rest}",
    "geometry, where the series keeps it",
    choose=choosers.identity(lambda whole, part, rest: abs(whole - part - 2 * rest) < 0.01),
)
def length_two_sides(part: float, rest: float) -> float:
    return part + 2 * rest


@law(
    "length-with-head",
    "products",
    "{whole} = {part} + {rest}",
    "a socket head is as high as its thread is wide, where the series keeps it",
    choose=choosers.identity(lambda whole, part, rest: abs(whole - part - rest) < 0.01, last="screw_thread"),
)
def length_with_head(part: float, rest: float) -> float:
    return part + rest


@law(
    "mass-volume",
    "products",
    "{mass_kg} ∝ π / 4 × ({outer_diameter_mm}² − {bore_mm}²) × {length} × 7.85e-6",
    "the ring's volume of steel",
    window=(0.2, choosers.MOST_FILL),
    choose=choosers.overall_length,
)
def mass_volume(outer_diameter_mm: float, bore_mm: float, length: float) -> float:
    return joint.ring_mass(bore_mm, outer_diameter_mm, length)


# Hub factors

_K = "√(({yield_mpa} + {c_factor} × {hub_pressure_mpa}) / ({yield_mpa} − {c_factor} × {hub_pressure_mpa}))"


@law("hub-factor", "hub_factors", "{k} = " + _K, "the thick-walled cylinder", offset=True)
def hub_factor(hub_pressure_mpa: float, yield_mpa: float, c_factor: float) -> float | None:
    return hub.hub_factor_or_none(hub_pressure_mpa, yield_mpa, c_factor)


# Screws


@law(
    "preload",
    "screws",
    "{preload_n} ∝ stress area of {thread} × nominal yield of class {strength_class}",
    "ISO 898-1; catalogs use about 0.71, and VDI 2230 is the ceiling",
    window=(0.5, 0.92),
)
def preload(thread: float, strength_class: float) -> float:
    return screws.yield_force(thread, strength_class)


@law(
    "tightening",
    "screws",
    "{tightening_torque_nm} ∝ {preload_n} × {thread} / 1000",
    "the nut factor, 0.17 to 0.20 for oiled screws",
    window=(0.11, 0.24),
)
def tightening(preload_n: float, thread: float) -> float:
    return preload_n * thread / 1000


@law(
    "screw-limit",
    "screws",
    "{tightening_torque_nm} ≤ the VDI 2230 limit for {thread} in class {strength_class}",
    "VDI 2230, with a friction of 0.14",
)
def table_screw_limit(thread: float, strength_class: float) -> float:
    return screws.max_tightening_torque(max(thread, 1), strength_class)


@law("stacking", "stacking_factors", "{factor} ≤ {units}", "units in a row carry at most their sum")
def stacking(units: float) -> float:
    return units


# Worked examples


@law("example-diameter", "examples", "{hub_diameter_mm} = {outer_diameter_mm} × {k}", "the catalogs' procedure")
def example_diameter(outer_diameter_mm: float, k: float) -> float:
    return outer_diameter_mm * k


@law("example-factor", "examples", "{k} = " + _K, "the thick-walled cylinder")
def example_factor(hub_pressure_mpa: float, yield_mpa: float, c_factor: float) -> float | None:
    return hub.hub_factor_or_none(hub_pressure_mpa, yield_mpa, c_factor)


@law("example-torque", "examples", "{torque_nm} = {table_torque_nm}", "the product table")
def example_torque(table_torque_nm: float) -> float:
    return table_torque_nm


@law("example-tightening", "examples", "{tightening_torque_nm} = {table_tightening_torque_nm}", "the product table")
def example_tightening(table_tightening_torque_nm: float) -> float:
    return table_tightening_torque_nm


@law(
    "example-pressure",
    "examples",
    "{hub_pressure_mpa} ≥ {table_hub_pressure_mpa}",
    "the product table; an example may round up to the next row of the K table",
)
def example_pressure(table_hub_pressure_mpa: float) -> float:
    return table_hub_pressure_mpa
