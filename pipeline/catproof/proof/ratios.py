"""The ratios in which all real series are alike, each with the band in which it lies.

A function's parameters name the fields that it reads, and the first is the one that it speaks of. It gets whole
columns in the published units, with NaN where a row has no value, and returns one figure per row.

The bands come from mechanics and from the series of nine makers, whose least and greatest medians stand in each
docstring. `usual` widens those by about a quarter. `possible` leaves room for the smallest and the largest sizes.
"""

import inspect
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import TypeVar

import numpy as np

from catproof.laws import handbook
from catproof.physics import joint, screws
from catproof.proof.figures import Figures, growth, middle, of_each, spread

Band = tuple[float, float]
_Formula = TypeVar("_Formula", bound=Callable[..., Figures])

_COARSEST_MASS_KG = 0.1
_NUT_RATING = 3.2  # Mt / Ms. One nut stays below it, and several screws above


class Element(Enum):
    ANY = auto()
    INSIDE_THE_HUB = auto()  # locking assemblies and clamping rings, whose bore is the shaft
    SHRINK_DISC = auto()


@dataclass(frozen=True, eq=False)
class Ratio:
    name: str
    words: str  # what the figure is, for a steward
    formula: Callable[..., Figures]
    fields: tuple[str, ...]
    usual: Band  # of the median of a whole series
    usual_for_discs: Band
    possible: Band  # of any few sizes
    applies_to: Element
    steady: float | None  # for a constant of the design, the most that its upper quartile is over its lower


RATIOS: list[Ratio] = []


def ratio(
    name: str,
    words: str,
    usual: Band,
    possible: Band | None = None,
    *,
    discs: Band | None = None,
    applies_to: Element = Element.ANY,
    steady: float | None = None,
) -> Callable[[_Formula], _Formula]:
    def register(formula: _Formula) -> _Formula:
        fields = tuple(inspect.signature(formula).parameters)
        bands = usual, discs or usual, possible or usual
        RATIOS.append(Ratio(name, words, formula, fields, *bands, applies_to, steady))
        return formula

    return register


@cache
def named(name: str) -> Ratio:
    return next(found for found in RATIOS if found.name == name)


def _as_weighed(masses: Figures) -> Figures:
    """Without the least mass where that may be only the least that the table prints, as 0.1 lb for all small rings."""
    return np.where(masses > min(np.nanmin(masses, initial=math.inf), _COARSEST_MASS_KG), masses, math.nan)


# Sizes


@ratio("wall", "(D − d) / √d", (0.75, 17), (0.6, 25), discs=(2.8, 23))
def wall(outer_diameter_mm: Figures, bore_mm: Figures) -> Figures:
    """Thin rings have 1.0, heavy flanges 13, and shrink discs 4.2 to 18."""
    return (outer_diameter_mm - bore_mm) / np.sqrt(bore_mm)


@ratio("outer-growth", "the power of d that D goes with", (-0.05, 1.5))
def outer_growth(outer_diameter_mm: Figures, bore_mm: Figures) -> Figures:
    """Real series have 0.4 to 1.0. One outer ring may serve many bores, but none shrinks."""
    return growth(outer_diameter_mm, bore_mm)


@ratio("sizes-in-step", "the share of steps from row to row in which d and D move apart", (0, 0.25))
def sizes_in_step(outer_diameter_mm: Figures, bore_mm: Figures) -> Figures:
    """Where d rises D does not fall, however the table is sorted. A second D for some bores makes up to 0.1."""
    known = ~np.isnan(outer_diameter_mm * bore_mm)
    steps = np.diff(outer_diameter_mm[known]) * np.diff(bore_mm[known])
    share = float(np.mean(steps < 0)) if len(steps) > 4 else math.nan
    return np.where(known, share, math.nan)


@ratio("sizes-distinct", "the number of different torques at one size", (1, 2), (1, 3))
def sizes_distinct(bore_mm: Figures, outer_diameter_mm: Figures, shaft_mm: Figures, torque_nm: Figures) -> Figures:
    """A size has one rating, or two in two materials. Lengths stay the same over many sizes."""
    sizes = list(zip(bore_mm.tolist(), outer_diameter_mm.tolist(), shaft_mm.tolist(), strict=True))
    known = ~np.isnan(bore_mm * outer_diameter_mm * shaft_mm * torque_nm)
    torques = defaultdict(set)
    for row in np.flatnonzero(known):
        torques[sizes[row]].add(torque_nm[row])
    return np.where(known, [len(torques[size]) for size in sizes], math.nan)


@ratio("shaft-in-bore", "dw / d", (0.6, 1.001), (0.45, 1.001), applies_to=Element.SHRINK_DISC)
def shaft_in_bore(shaft_mm: Figures, bore_mm: Figures) -> Figures:
    """The hub between a shrink disc and its shaft leaves 0.71 to 0.92."""
    return shaft_mm / bore_mm


@ratio("length", "the longest dimension over D", (0, 4))
def length(dimension: Figures, outer_diameter_mm: Figures) -> Figures:
    """The longest bushes have 2, and the least hub for a small ring 3."""
    return dimension / outer_diameter_mm


# Ratings


@ratio("torque-force", "Mt / (Fa × dw / 2)", (0.78, 1.28), (0.55, 1.5), steady=1.5)
def torque_force(axial_force_kn: Figures, torque_nm: Figures, shaft_mm: Figures) -> Figures:
    """It is 1 by law. Careless catalogs have 0.83 to 1.17, and ft·lb taken for Nm makes 0.74."""
    return torque_nm / (axial_force_kn * shaft_mm / 2)


@ratio("ring-torque", "Mt over what Pa − Pt gives", (0.7, 1.4), (0.5, 2))
def ring_torque(total_force_n: Figures, preclamp_force_n: Figures, torque_nm: Figures, bore_mm: Figures) -> Figures:
    """It is 1 for the usual cone and friction."""
    return torque_nm / ((total_force_n - preclamp_force_n) * joint.ring_torque(1, 0, 1) * bore_mm)


@ratio("shaft-stress", "the shear stress in MPa that Mt puts on its shaft", (5, 600), (2, 2000))
def shaft_stress(torque_nm: Figures, shaft_mm: Figures) -> Figures:
    """The lightest shrink discs have 7, thin rings 17, and bushes for the smallest shafts 480."""
    return 16_000 * torque_nm / (math.pi * shaft_mm**3)


@ratio("torque-growth", "the power of dw that Mt goes with", (0.85, 5.3), (0.7, 6))
def torque_growth(torque_nm: Figures, shaft_mm: Figures) -> Figures:
    """Real series have 1.4 to 4.3. With the same screws in all sizes it would be 1."""
    return growth(torque_nm, shaft_mm)


@ratio("speed-growth", "the power of d that the speed goes with", (-2, 0.05))
def speed_growth(max_speed_rpm: Figures, bore_mm: Figures) -> Figures:
    """The speed of the rim is limited, which makes it about −1."""
    return growth(max_speed_rpm, bore_mm)


@ratio("inertia-growth", "the power of d that the inertia goes with", (1.2, 7))
def inertia_growth(inertia: Figures, bore_mm: Figures) -> Figures:
    """It grows faster than the mass."""
    return growth(inertia, bore_mm)


# Pressures


@ratio("shaft-pressure", "pw in MPa", (28, 500), (15, 1500))
def shaft_pressure(shaft_pressure_mpa: Figures) -> Figures:
    """Stainless units press with 36, and the strongest with 310. No steel bears 1,500."""
    return shaft_pressure_mpa


@ratio("hub-pressure", "pn in MPa", (13, 450), (8, 1500))
def hub_pressure(hub_pressure_mpa: Figures) -> Figures:
    """Stainless units press with 17, and shrink discs with up to 300."""
    return hub_pressure_mpa


@ratio("shaft-pressure-level", "the upper quartile of pw over the lower", (1, 3.2))
def shaft_pressure_level(shaft_pressure_mpa: Figures) -> Figures:
    """A pressure stays about level while the ratings grow a hundredfold."""
    return spread(shaft_pressure_mpa)


@ratio("hub-pressure-level", "the upper quartile of pn over the lower", (1, 3.2))
def hub_pressure_level(hub_pressure_mpa: Figures) -> Figures:
    """It falls most in bushes with one nut, which have 2.6."""
    return spread(hub_pressure_mpa)


@ratio("pressure-ratio", "pw × d / (pn × D)", (0.52, 1.6), (0.42, 2.2), applies_to=Element.INSIDE_THE_HUB, steady=1.5)
def pressure_ratio(
    shaft_pressure_mpa: Figures, hub_pressure_mpa: Figures, bore_mm: Figures, outer_diameter_mm: Figures
) -> Figures:
    """It is 1 where shaft and hub are gripped over the same length, and else 0.66 to 1.28."""
    return shaft_pressure_mpa * bore_mm / (hub_pressure_mpa * outer_diameter_mm)


@ratio(
    "pressure-order", "the power of D / d that pw / pn equals", (-0.6, 9), (-0.9, 9), applies_to=Element.INSIDE_THE_HUB
)
def pressure_order(
    shaft_pressure_mpa: Figures, hub_pressure_mpa: Figures, bore_mm: Figures, outer_diameter_mm: Figures
) -> Figures:
    """The shaft bears more than the hub, which makes it about 1. Swapped pressures make it −1, even in thin rings."""
    return np.log(shaft_pressure_mpa / hub_pressure_mpa) / np.log(outer_diameter_mm / bore_mm)


@ratio(
    "shaft-contact", "the length on the shaft that Mt and pw need, over D", (0.08, 1.3), (0.04, 1.9), discs=(0.06, 0.5)
)
def shaft_contact(
    shaft_pressure_mpa: Figures, torque_nm: Figures, shaft_mm: Figures, outer_diameter_mm: Figures
) -> Figures:
    """Rings have 0.15, long bushes up to 1.0, and shrink discs 0.15 to 0.26."""
    torque_per_mm = joint.FRICTION * shaft_pressure_mpa * math.pi * shaft_mm**2 / 2000
    return torque_nm / torque_per_mm / outer_diameter_mm


@ratio(
    "hub-contact",
    "the length in the hub that Mt and pn need, over D",
    (0.08, 1.0),
    (0.04, 1.5),
    applies_to=Element.INSIDE_THE_HUB,
)
def hub_contact(hub_pressure_mpa: Figures, torque_nm: Figures, bore_mm: Figures, outer_diameter_mm: Figures) -> Figures:
    """Rings have 0.15, and long bushes up to 0.78."""
    torque_per_mm = joint.FRICTION * hub_pressure_mpa * math.pi * outer_diameter_mm * bore_mm / 2000
    return torque_nm / torque_per_mm / outer_diameter_mm


@ratio(
    "disc-contact",
    "the length on the hub that Mt and pn need, over D",
    (0.055, 0.4),
    (0.04, 1.5),
    applies_to=Element.SHRINK_DISC,
)
def disc_contact(
    hub_pressure_mpa: Figures, torque_nm: Figures, shaft_mm: Figures, bore_mm: Figures, outer_diameter_mm: Figures
) -> Figures:
    """A shrink disc presses on its hub at d. Half discs have 0.08, and heavy ones 0.26."""
    torque_per_mm = joint.FRICTION * hub_pressure_mpa * math.pi * bore_mm * shaft_mm / 2000
    return torque_nm / torque_per_mm / outer_diameter_mm


# Screws and nuts


@ratio("standard-thread", "the thread over the nearest standard one", (0.99, 1.01))
def standard_thread(screw_thread: Figures) -> Figures:
    """There is no M41."""
    return screw_thread / of_each(screws.nearest_thread, screw_thread)


@ratio("thread-in-wall", "the thread over the wall (D − d) / 2", (0.09, 1.7), (0.06, 2.2))
def thread_in_wall(screw_thread: Figures, bore_mm: Figures, outer_diameter_mm: Figures) -> Figures:
    """Large shrink discs have 0.12. Bushes whose screws stand in a flange have 1.3."""
    return 2 * screw_thread / (outer_diameter_mm - bore_mm)


@ratio(
    "screw-share",
    "Ms over the VDI 2230 limit of its thread in class 12.9",
    (0.25, 1.15),
    (0.14, 1.45),
    steady=1.9,
)
def screw_share(tightening_torque_nm: Figures, screw_thread: Figures) -> Figures:
    """Class 12.9 is tightened to 0.88, class 10.9 to 0.62, and stainless steel to 0.38."""
    return tightening_torque_nm / of_each(lambda thread: handbook.screw_limit(round(thread, 2)), screw_thread)


@ratio("tightening-growth", "the power of the thread that Ms goes with", (2.2, 4.6), (1.5, 6))
def tightening_growth(tightening_torque_nm: Figures, screw_thread: Figures) -> Figures:
    """It is 3 by law, and more where the smallest screws are spared."""
    return growth(tightening_torque_nm, screw_thread)


@ratio("bolt-circle", "screws × thread over the circumference at (d + D) / 2", (0.11, 0.72), (0.03, 0.85))
def bolt_circle(screw_count: Figures, screw_thread: Figures, bore_mm: Figures, outer_diameter_mm: Figures) -> Figures:
    """Real series have 0.14 to 0.6. At 0.67 the heads would touch."""
    return screw_count * screw_thread / (math.pi * (bore_mm + outer_diameter_mm) / 2)


@ratio("screw-grip", "Mt / (screws × Ms / thread × dw² / d)", (0.4, 2.7), (0.3, 7.5), discs=(0.9, 6))
def screw_grip(
    screw_count: Figures,
    torque_nm: Figures,
    tightening_torque_nm: Figures,
    screw_thread: Figures,
    shaft_mm: Figures,
    bore_mm: Figures,
) -> Figures:
    """The cone sets it: 0.52 for a steep one, 2.1 for two flat ones, and 1.8 to 3.9 in shrink discs."""
    return torque_nm / (screw_count * tightening_torque_nm / screw_thread * shaft_mm**2 / bore_mm)


@ratio("nut-grip", "Mt / Ms, with one nut", (0.33, _NUT_RATING), (0.25, 5))
def nut_grip(tightening_torque_nm: Figures, torque_nm: Figures) -> Figures:
    """A nut is tightened with about the torque that its bush carries: 0.46 to 2.4."""
    figures = torque_nm / tightening_torque_nm
    return figures if middle(figures) <= _NUT_RATING else figures * math.nan


@ratio("screws-grip", "Mt / (Ms × dw), with several screws", (0.22, 9), (0.12, 14))
def screws_grip(tightening_torque_nm: Figures, torque_nm: Figures, shaft_mm: Figures) -> Figures:
    """Screws fill their circle, so this bounds Ms where neither their number nor their thread is printed."""
    figures = torque_nm / tightening_torque_nm
    return figures / shaft_mm if middle(figures) > _NUT_RATING else figures * math.nan


# Mass


@ratio("ring-length", "the length of a solid ring of that mass, over D", (0.08, 5), (0.04, 12), discs=(0.07, 0.6))
def ring_length(mass_kg: Figures, bore_mm: Figures, outer_diameter_mm: Figures) -> Figures:
    """Rings have 0.17, shrink discs 0.1 to 0.34, and thin bushes with a wide flange 2.2."""
    solid_kg_per_mm = math.pi / 4 * (outer_diameter_mm**2 - bore_mm**2) * joint.STEEL_KG_PER_MM3
    return _as_weighed(mass_kg) / solid_kg_per_mm / outer_diameter_mm


@ratio("mass-growth", "the power of D that the mass goes with", (1.1, 3.9))
def mass_growth(mass_kg: Figures, outer_diameter_mm: Figures) -> Figures:
    """Real series have 1.4 to 3.1. A length grows less, and an inertia more."""
    return growth(_as_weighed(mass_kg), outer_diameter_mm)
