"""The columns that keep Mt = Fa × dw / 2. It is the one law that needs no D, so it is sought once for each shaft."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from catproof.columns import forms, limits
from catproof.columns.values import Values
from catproof.proof import ratios

_POWERS_OF_TEN = (1e-3, 0.01, 0.1, 1.0, 10.0, 100.0, 1e3)
_NEWTONS = 1e-3  # a metric table that prints no unit may give its force in these


class Balance(NamedTuple):
    """Three columns for which the law nearly holds in some units."""

    shaft: int
    torque: int
    force: int
    miss: float  # beyond what rounding explains
    as_printed: bool  # in units that the header prints, or with the force in newtons

    @property
    def is_exact(self) -> bool:
        return self.as_printed and self.miss < limits.HOLDS


def find_balances(
    values: Values, columns: Sequence[int], shaft: int, shaft_scale: float, printed_factors: Collection[float]
) -> list[Balance]:
    """Among `columns`. A printed factor is the size of a force's unit over that of a torque's."""
    forces = [j for j in columns if j != shaft]
    torques = [j for j in forces if _grows_as_rating(values, j, shaft)]
    if not torques or len(forces) < 2:
        return []
    factors = np.log([*printed_factors, *(_POWERS_OF_TEN if shaft_scale == 1 else ())])
    force_figures = np.exp([values.logs[j] for j in forces])
    found = []
    for torque in torques:
        figures = ratios.torque_force(force_figures, np.exp(values.logs[torque]), np.exp(values.logs[shaft]))
        excess = np.log(figures / shaft_scale)
        usual = np.median(excess, axis=1)
        nearest = factors[np.abs(usual[:, None] - factors).argmin(axis=1)]
        misses = np.median(np.abs(excess - nearest[:, None]), axis=1)
        for force, factor, miss in zip(forces, np.exp(nearest).tolist(), misses.tolist(), strict=True):
            if force == torque or miss > limits.NEARLY_HOLDS + 2 * limits.HOLDS:
                continue
            as_printed = any(math.isclose(factor, size) for size in [*printed_factors, _NEWTONS])
            beyond_rounding = miss - _rounding(values, torque) - _rounding(values, force)
            found.append(Balance(shaft, torque, force, beyond_rounding, as_printed))
    return [balance for balance in found if balance.miss < limits.NEARLY_HOLDS]


def _grows_as_rating(values: Values, column: int, shaft: int) -> bool:
    return forms.is_often_new(values, column) and (values.power(column, shaft) or 1) >= limits.RATING_POWER


def _rounding(values: Values, column: int) -> float:
    """By how much the printed digits leave the usual row uncertain."""
    shares = sorted(token.step / token.value / 4 for token in values.tokens[column] if token.value)
    return min(shares[len(shares) // 2], limits.HOLDS) if shares else 0.0
