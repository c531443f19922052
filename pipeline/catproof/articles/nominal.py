"""The millimetres that a maker meant by a figure in inches: 230, where 9.055 inches give 229.997."""

import math

from catproof.model.damage import Damage
from catproof.model.records import Cell

_INCH_MM = 25.4
_COARSEST_STEP_MM = 0.255  # a hundredth of an inch. A figure with fewer decimals lies near any millimetre
_ROUNDING = 0.6  # of the last printed digit; makers also cut digits off


def nominal(cell: Cell | None, grid_mm: float = 1.0) -> float | None:
    """The nearest multiple of `grid_mm` if the figure is that, rounded. A sixteenth of an inch stays what it is."""
    if cell is None or cell.value is None:
        return None
    is_converted = math.isclose(cell.scale, _INCH_MM) and cell.damage != Damage.SET
    if not is_converted or not 0 < cell.step <= _COARSEST_STEP_MM or "/" in cell.printed:
        return cell.value
    sixteenth = _INCH_MM / 16
    off_sixteenth = abs(cell.value - round(cell.value / sixteenth) * sixteenth)
    is_coarse = cell.step > _COARSEST_STEP_MM / 2
    grid_mm = 1.0 if is_coarse else grid_mm
    metric = round(cell.value / grid_mm) * grid_mm
    is_inch_size = off_sixteenth <= (_ROUNDING * cell.step if is_coarse else 1e-6)
    return metric if abs(metric - cell.value) <= _ROUNDING * cell.step and not is_inch_size else cell.value
