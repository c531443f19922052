"""How far a page was turned when it was scanned."""

import math
from typing import Any

import numpy as np


def skew(corners: Any) -> float:
    """The angle, up to five degrees, at which the boxes line up best in rows."""
    middles = corners.mean(axis=1)
    band = float(np.median(corners[:, :, 1].max(axis=1) - corners[:, :, 1].min(axis=1))) / 6 or 1.0

    def sharpness(angle: float) -> float:
        levels = np.sort(middles[:, 1] * math.cos(angle) - middles[:, 0] * math.sin(angle))
        return float(sum(np.exp(-(((levels[n:] - levels[:-n]) / band) ** 2)).sum() for n in range(1, 12)))

    return max((math.radians(step / 20) for step in sorted(range(-100, 101), key=abs)), key=sharpness)
