"""The calculation sheet of one product: inputs, each formula with its numbers, and where each value is printed."""

from collections.abc import Iterator
from pathlib import Path

from catproof.consume.cautions import PEAK_TORQUE
from catproof.consume.design import Product
from catproof.consume.duty import Duty
from catproof.consume.quantities import rounded_down
from catproof.consume.selection import name_of
from catproof.consume.sheet_sources import series_of, sources_of
from catproof.consume.sheet_steps import Calculation, text_of
from catproof.model.errors import CatproofError
from catproof.physics.materials import Material
from catproof.report.documents import render_document, write_page

_NOT_READ = "not read"
_INPUTS = {
    "shaft_mm": ("Shaft dw", "mm"), "torque_nm": ("Torque Ma", "Nm"), "power_kw": ("Power P", "kW"),
    "speed_rpm": ("Speed n", "1/min"), "axial_force_kn": ("Axial force Fax", "kN"),
    "bending_moment_nm": ("Bending moment Mb", "Nm"), "factor": ("Service factor S", ""),
    "material": ("Hub material", ""), "yield_mpa": ("Hub yield limit σH", "MPa"),
    "hub_length_mm": ("Hub length LH", "mm"), "hub_diameter_mm": ("Hub diameter DH", "mm"),
    "arrangement": ("Arrangement", ""), "c_factor": ("Hub shape factor C", ""),
    "shaft_yield_mpa": ("Shaft yield limit σS", "MPa"), "shaft_bore_mm": ("Shaft bore dB", "mm"),
    "max_width_mm": ("Greatest width", "mm"),
}  # fmt: skip


def write_sheet(path: Path, offer: Product, duty: Duty, material: Material | None, data: Path) -> None:
    if path.suffix.lower() != ".html":
        raise CatproofError(f"{path}: a sheet is a web page, so its name has to end in .html. Print that for a PDF")
    write_page(path, sheet_of(offer, duty, material, data))


def sheet_of(offer: Product, duty: Duty, material: Material | None, data: Path) -> str:
    series = series_of(offer, data)
    return render_document(
        "sheet",
        title=name_of(offer),
        product=offer,
        warnings=list(_warnings(offer, duty)),
        inputs=list(_inputs(offer, duty, material)),
        assembly=list(_assembly(offer, series)),
        steps=Calculation(offer, series, duty, material.yield_mpa if material else duty.yield_mpa).steps(),
        printed=list(sources_of(offer, series, data)),
    )


def _inputs(offer: Product, duty: Duty, material: Material | None) -> Iterator[tuple[str, str]]:
    for key, (name, unit) in _INPUTS.items():
        if (value := getattr(duty, key)) or (key == "torque_nm" and value == 0):
            yield name, f"{text_of(value)} {unit}"
    if material:
        yield "Hub yield limit σH", f"{material.yield_mpa:g} MPa ({material.source})"
    if "ring_screw" in offer:
        yield "Thread of the screws dg", f"{offer['ring_screw'][1:].split('-')[0]} mm"


def _assembly(offer: Product, series: Product) -> Iterator[tuple[str, str]]:
    yield "Shaft fit", offer["shaft_fit"] or _NOT_READ
    yield "Hub bore fit", offer["hub_fit"] or _NOT_READ
    if offer["seat_fit"]:
        yield "Fit of the hub's outside", offer["seat_fit"]
    if screws := offer.get("ring_screw") or offer["screw_thread"] or offer["lock_nut"]:
        count = offer.get("ring_screw_count") or offer["screw_count"]
        yield "Screws or nut", " ".join(filter(None, [count and f"{count} ×", screws, offer["screw_class"]]))
    torque, share = offer["applied_tightening_torque_nm"], offer["tightening_share"]
    if torque and share < 1:
        yield "Tightening torque to use", f"{rounded_down(torque)} Nm ({share:.0%} of the table's)"
    else:
        yield "Tightening torque to use", f"{text_of(torque)} Nm" if torque else _NOT_READ
    faces = {"oiled": "lightly oiled", "dry": "dry and free of grease"}.get(series.get("lubrication") or "")
    yield "The ratings hold for faces that are", faces or f"{_NOT_READ}: see the catalog"
    if series.get("forbids_mos2"):
        yield "Never use on them", "oil or grease with MoS₂"


def _warnings(offer: Product, duty: Duty) -> Iterator[str]:
    if duty.lacks_peak_torque:
        yield PEAK_TORQUE
    yield from (f"Caution: {caution}." for caution in offer["cautions"])
    if offer["quality"] == "suspect":
        yield "An open finding doubts this row of the catalog. Do not build from it before that is decided."
    if not (offer["confirmed_by"].get("torque_nm") or offer["scaled_from"]):
        yield "No law confirms the torque. Compare it with the catalog's page."
    if offer["k"] and offer["c_factor"] < 1 and not duty.hub_length_mm:
        yield "This arrangement needs a hub at least twice as long as the element. Its length was not given."
    if duty.shaft_bore_mm or offer["max_shaft_bore_mm"]:
        yield "Makers ask to be consulted on hollow shafts."
