"""The few statistics that the checker uses. A row without a value has NaN, and is left out of each."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Figures = NDArray[np.float64]

_LEAST_SPAN = 1.35  # sizes that are closer than this factor do not show how a value grows


def middle(figures: Figures) -> float:
    """The median of the figures that are known, or NaN if none is."""
    known = np.sort(figures[~np.isnan(figures)])
    if not len(known):
        return math.nan
    return float(known[len(known) // 2] + known[(len(known) - 1) // 2]) / 2


def power_of(values: Figures, sizes: Figures, least_span: float) -> float:
    """The power of the size that the values go with: 2 if twice the size has four times as much.

    Each size of the smaller half is compared with one of the larger half, so the order of the rows does not matter.
    It is NaN unless half of those pairs are `least_span` times apart, since fewer may be damaged cells.
    """
    known = ~np.isnan(values * sizes)
    order = np.argsort(sizes[known], kind="stable")
    rises, runs = np.log(values[known][order]), np.log(sizes[known][order])
    half = (len(order) + 1) // 2
    rises, runs = rises[half:] - rises[: len(order) - half], runs[half:] - runs[: len(order) - half]
    apart = runs > math.log(least_span)
    return middle(rises[apart] / runs[apart]) if 2 * apart.sum() >= len(apart) else math.nan


def growth(values: Figures, sizes: Figures) -> Figures:
    """That power, as every row's figure. One pair of rows alone does not show it."""
    known = ~np.isnan(values * sizes)
    return np.where(known, power_of(values, sizes, _LEAST_SPAN) if known.sum() > 3 else math.nan, math.nan)


def quartile_ratio(values: Figures) -> float:
    """The upper quartile over the lower, or NaN for fewer than four values."""
    known = np.sort(values[~np.isnan(values)])
    quarter = len(known) // 4
    return float(known[-1 - quarter] / known[quarter]) if quarter and known[quarter] > 0 else math.nan


def spread(values: Figures) -> Figures:
    """The quartile ratio, as every row's figure."""
    return np.where(np.isnan(values), math.nan, quartile_ratio(values))


def of_each(function: Callable[[float], float], values: Figures) -> Figures:
    return np.array([math.nan if math.isnan(value) else function(value) for value in values.tolist()])
