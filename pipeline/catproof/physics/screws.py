"""Metric coarse threads (ISO 261), strength classes (ISO 898-1) and tightening limits (VDI 2230)."""

import math
from functools import lru_cache

PITCH_MM = {
    1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 3.5: 0.6, 4: 0.7, 5: 0.8, 6: 1, 7: 1, 8: 1.25, 9: 1.25, 10: 1.5, 12: 1.75,
    14: 2, 16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5, 33: 3.5, 36: 4, 39: 4, 42: 4.5, 45: 4.5, 48: 5,
    52: 5, 56: 5.5, 60: 5.5, 64: 6,
}  # fmt: skip
CLAMPING_THREADS = (3.0, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30)  # the threads that clamping screws have
CLASSES = (4.6, 4.8, 5.6, 5.8, 6.8, 8.8, 9.8, 10.9, 12.9)
STANDARDS = {912, 931, 933, 6912, 7984, 4762, 4014, 4017}  # the DIN and ISO numbers of clamping screws
STRONGEST_CLASS = 12.9
_HEXAGON_HEADS_MM: dict[float, float] = {4: 2.8, 5: 3.5, 6: 4, 8: 5.3, 10: 6.4, 12: 7.5, 16: 10, 20: 12.5, 24: 15}
_NUMBERED_INCH_MM = [25.4 * (0.06 + 0.013 * number) for number in range(13)]  # #0 to #12, by ASME B1.1
_FRACTIONAL_INCH_MM = [25.4 * sixteenths / 16 for sixteenths in (4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 24)]


@lru_cache(maxsize=1024)
def nearest_thread(diameter_mm: float) -> float:
    """The diameter of the nearest standard thread, metric or inch: 42 for 41."""
    return min([*PITCH_MM, *_NUMBERED_INCH_MM, *_FRACTIONAL_INCH_MM], key=lambda size: abs(size - diameter_mm))


def pitch(thread_mm: float) -> float:
    """The coarse pitch of the nearest standard thread."""
    return PITCH_MM.get(thread_mm) or PITCH_MM[min(PITCH_MM, key=lambda size: abs(size - thread_mm))]


def hexagon_head(thread_mm: float) -> float:
    """The height of the head by ISO 4014, which is about 0.65 times the thread."""
    return _HEXAGON_HEADS_MM.get(thread_mm, 0.63 * thread_mm)


def stress_area(thread_mm: float) -> float:
    return math.pi / 4 * (thread_mm - 0.9382 * pitch(thread_mm)) ** 2


def nominal_yield(strength_class: float) -> float:
    """In MPa. Class 10.9 has a tensile strength of 1000 and yields at nine tenths of it."""
    hundreds, tenths = divmod(round(strength_class * 10), 10)
    return hundreds * tenths * 10.0


def least_yield_of(thread_mm: float, strength_class: float) -> float:
    """In MPa. Class 8.8 has more above M16."""
    least = {8.8: 640.0 if thread_mm <= 16 else 660.0, 10.9: 940.0, 12.9: 1100.0}
    return least.get(strength_class) or nominal_yield(strength_class)


def yield_force(thread_mm: float, strength_class: float) -> float:
    return stress_area(thread_mm) * nominal_yield(strength_class)


@lru_cache(maxsize=1024)
def max_tightening_torque(thread_mm: float, strength_class: float) -> float:
    """The torque in Nm that takes a screw to 90 % of its least yield limit, with a friction of 0.14 throughout."""
    friction, lead = 0.14, pitch(thread_mm)
    least_yield = least_yield_of(thread_mm, strength_class)
    flank, core = thread_mm - 0.6495 * lead, thread_mm - 0.9382 * lead
    torsion = 1.5 * flank / core * (lead / (math.pi * flank) + 1.155 * friction)
    preload = stress_area(thread_mm) * 0.9 * least_yield / math.sqrt(1 + 3 * torsion**2)
    head = 1.3 * thread_mm  # mean diameter of the bearing face
    return preload * (0.16 * lead + 0.58 * flank * friction + head / 2 * friction) / 1000
