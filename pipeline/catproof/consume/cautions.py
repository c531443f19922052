"""What a designer has to know about an offer: what speaks against it, and what was not checked."""

from collections.abc import Iterator, Mapping

from catproof.consume import discs
from catproof.consume.design import Product
from catproof.consume.duty import Duty
from catproof.model.fields import FIELDS
from catproof.model.records import Quality

PEAK_TORQUE = (
    "The power gives the nominal torque. The catalogs ask for the peak torque, which at start-up may be four times as "
    "much: give a service factor."
)


def cautions(offer: Product, duty: Duty, statuses: Mapping[str, str]) -> Iterator[str]:
    """`statuses` are those of its cells, by column."""
    width, on_shaft = offer["units"] * (offer.get("width_mm") or 0), offer["applied_shaft_pressure_mpa"] or 0
    if duty.hub_length_mm and duty.hub_length_mm < width:  # screw heads and a flange may stand out of it
        yield f"the hub is shorter than the overall {width:g} mm, and has to cover all clamping faces"
    if duty.shaft_yield_mpa and on_shaft > duty.shaft_yield_mpa:
        yield f"pw is {on_shaft:.0f} MPa: even a solid shaft yields"
    if offer["units"] > 1 and duty.axial_force_kn:
        yield "stacking factors are printed for torque: ask the maker before adding an axial force"
    if offer["scaled_from"]:
        shafts = " and ".join(f"{row['shaft_mm']:g}" for row in offer["scaled_from"])
        yield f"the torque is not a printed value: it is scaled from those for shafts of {shafts} mm"
    yield from _on_changed_values(statuses)


def _on_changed_values(statuses: Mapping[str, str]) -> Iterator[str]:
    """Only on those that a design rests on, and so not on a mass."""
    for name, status in statuses.items():
        if status in (Quality.REPAIRED, Quality.DECIDED) and name in FIELDS and FIELDS[name].role:
            how = "was repaired" if status == Quality.REPAIRED else "rests on a steward's decision"
            yield f"the {FIELDS[name].words} {how}: compare it with the catalog's page"


def not_checked(offer: Product, series: Product, duty: Duty, hub_yield: float | None) -> Iterator[str]:
    is_disc = discs.is_disc(offer)
    on_hub, on_shaft = (
        discs.printed_pressures(offer) if is_disc else (offer["hub_pressure_mpa"], offer["shaft_pressure_mpa"])
    )
    yield from _of_part("hub", hub_yield, on_hub, series.get("min_hub_yield_mpa"))
    yield from _of_part("shaft", duty.shaft_yield_mpa, on_shaft, series.get("min_shaft_yield_mpa"))
    if offer["kind"] == "clamping_ring" and "ring_screw" not in offer:
        yield "the ring's screws, " + ("as no clamping force is published" if duty.screw else "as none were given")
    if duty.axial_force_kn and not offer["axial_force_kn"]:
        yield "the axial force against a printed one, as none is published"
    if duty.speed_rpm and not offer.get("max_speed_rpm"):
        yield "the speed, as no limit is published"
    if not duty.bending_moment_nm:
        yield "bending, as no bending moment was given"
    yield "radial loads, fatigue and temperature"


def _of_part(part: str, limit: float | None, pressure: float | None, least: float | None) -> Iterator[str]:
    if not limit:
        yield f"the {part}, as no material was given" + (f" (the series asks for {least:g} MPa)" if least else "")
    elif not pressure:
        yield f"the {part}, as no pressure on it is published"
