"""Friction joints between a shaft and a hub."""

import math

STEEL_KG_PER_MM3 = 7.85e-6
FRICTION = 0.12  # oiled steel, as the catalogs assume
DRY_FRICTION = 0.15
CONE_FACTOR = 0.54  # tan α + 2μ of a pair of clamping rings

TORQUE_PER_CUBED_SHAFT = (4e-4, 0.4)
"""Nm per mm³ of shaft diameter. Thin rings on large shafts reach 0.002, and stout small elements 0.1."""


def torque_from_force(axial_force_kn: float, shaft_mm: float) -> float:
    """The same friction carries either load: Mt = Fa × dw / 2, in Nm."""
    return axial_force_kn * shaft_mm / 2


def ring_torque(total_force_n: float, preclamp_force_n: float, bore_mm: float) -> float:
    """Torque of one pair of clamping rings, in Nm."""
    return (total_force_n - preclamp_force_n) / CONE_FACTOR * FRICTION * bore_mm / 2000


def combined_torque(torque_nm: float, axial_force_n: float, bending_moment_nm: float, shaft_mm: float) -> float:
    """Fenner counts bending as (2 × Mb)², and TAS as 2 × Mb². Fenner's is the more cautious."""
    return math.hypot(required_torque(torque_nm, axial_force_n, shaft_mm), 2 * bending_moment_nm)


def torque_on_other_shaft(torque_nm: float, rated_shaft_mm: float, shaft_mm: float) -> float:
    """Of a shrink disc, by TAS's rule for shafts near a printed one."""
    return torque_nm * (shaft_mm / rated_shaft_mm) ** 2


def pressure_for_torque(torque_nm: float, shaft_mm: float, length_mm: float) -> float:
    """In MPa, on dry faces of this length."""
    return 2000 * torque_nm / (DRY_FRICTION * math.pi * shaft_mm**2 * length_mm)


def required_torque(torque_nm: float, axial_force_n: float, shaft_mm: float) -> float:
    """The rating that carries a torque and an axial force together: √(Ma² + (Fax × d / 2000)²), in Nm."""
    return math.hypot(torque_nm, axial_force_n * shaft_mm / 2000)


def ring_mass(bore_mm: float, outer_diameter_mm: float, length_mm: float) -> float:
    """Mass of a solid steel ring, in kg."""
    return math.pi / 4 * (outer_diameter_mm**2 - bore_mm**2) * length_mm * STEEL_KG_PER_MM3


def torque_from_power(power_kw: float, speed_rpm: float) -> float:
    return 60_000 * power_kw / (2 * math.pi * speed_rpm)


def bolt_circles(bore_mm: float, outer_diameter_mm: float, thread_mm: float) -> tuple[float, float]:
    """Of the flange that presses clamping rings: with its screws in the hub, and in the shaft."""
    return outer_diameter_mm + 12 + thread_mm, bore_mm - 12 - thread_mm


def screw_head(thread_mm: float) -> float:
    """The diameter of a socket head. By ISO 4762 it is this from M4 to M10, and 1 mm less above."""
    return 1.5 * thread_mm + 1


def screw_spacing(circle_mm: float, count: int) -> float:
    """From the centre of one screw to that of the next."""
    return circle_mm * math.sin(math.pi / max(count, 2))


def flange_factor(strength_class: float) -> float:
    """The flange's thickness over the thread. Tollok gives it for 8.8 and 12.9, so 10.9 takes the thicker."""
    return 1.3 if strength_class <= 8.8 else 1.8
