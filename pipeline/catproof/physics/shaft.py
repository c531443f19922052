"""A hollow shaft as a thick-walled cylinder under external pressure. Its hoop stress is greatest at the bore."""

import math


def max_shaft_bore(shaft_mm: float, pressure_mpa: float, yield_mpa: float) -> float:
    """d × √(1 − 2 pw / σ). Zero where only a solid shaft will do."""
    return shaft_mm * math.sqrt(max(1 - 2 * pressure_mpa / yield_mpa, 0))


def bearable_pressure(shaft_mm: float, bore_mm: float, yield_mpa: float) -> float:
    return yield_mpa * (1 - (bore_mm / shaft_mm) ** 2) / 2
