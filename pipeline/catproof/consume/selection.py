"""Which products carry a load and fit their place. Where none does, why."""

import math
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from catproof.consume.cautions import PEAK_TORQUE, cautions, not_checked
from catproof.consume.design import Known, Product, design
from catproof.consume.discs import between_printed_shafts, is_disc
from catproof.consume.duty import Duty
from catproof.consume.materials import material_named
from catproof.consume.quantities import SAME_SIZE_MM
from catproof.consume.refusals import Refusal
from catproof.consume.tables import cells_of, has_table, load, plain_rows, records
from catproof.model.errors import CatproofError
from catproof.model.records import Quality
from catproof.physics.hub import C_FACTORS
from catproof.physics.materials import Material

RATINGS = ("torque_nm", "axial_force_kn", "shaft_pressure_mpa", "hub_pressure_mpa")


class Selection(NamedTuple):
    products: list[Product]
    notes: list[str]
    material: Material | None
    refused: list[tuple[Product, Refusal]]


class _Trial(NamedTuple):
    """What became of the products for one shaft."""

    fitting: list[Product]
    refused: list[tuple[Product, Refusal]]
    suspect: int  # how many more would fit, were they not suspect


class _Tables:
    def __init__(self, duty: Duty, data: Path) -> None:
        self.series = {(row["source"], row["series"]): row for row in records("series", data)}
        self.stacking: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        for row in records("stacking_factors", data):
            self.stacking[row["source"], row["series"]][row["units"]] = row["factor"]
        articles = load("articles", data, include_suspect=True) if has_table("articles", data) else None
        discs = [] if articles is None else plain_rows(articles[articles["kind"] == "shrink_disc"])
        self.discs = {row["article_id"]: row for row in discs}
        self.fits = records("fits", data) if has_table("fits", data) else []
        rated = (row for row in (records("screws", data) if duty.screw else ()) if row["preload_n"])
        self.screws = [row for row in rated if (row["thread"], row["strength_class"]) == duty.ring_screw]
        if duty.ring_screw and not self.screws:
            raise CatproofError("no catalog here gives the preload of {} in class {}".format(*duty.ring_screw))

    def known(self, product: Product) -> Known:
        """A screw as the product's own catalog gives it, or else with the lowest preload."""
        screw = min(self.screws, key=lambda row: (row["source"] != product["source"], row["preload_n"]), default=None)
        key = product["source"], product["series"]
        return Known(
            self.series.get(key, {}), self.discs.get(product.get("article_id"), {}), self.stacking.get(key, {}), screw
        )

    def fit(self, product: Product, place: str) -> Product:
        """Where two ranges meet, the lower one holds, as in ISO 286."""
        size = product[f"{place}_mm"] or 0
        own = (
            f
            for f in self.fits
            if (f["source"], f["series"], f["applies_to"]) == (product["source"], product["series"], place)
        )
        fitting = [fit for fit in own if (fit["from_mm"] or 0) <= size <= (fit["to_mm"] or math.inf)]
        return min(fitting, key=lambda fit: (fit["to_mm"] or math.inf, not fit["from_mm"]), default={})


def select(duty: Duty, data: Path) -> Selection:
    """The smallest first."""
    material = material_named(duty.material, data) if duty.material else None
    limit = material.yield_mpa if material else duty.yield_mpa
    products = load("products", data, include_suspect=True).dropna(subset=["torque_nm", "shaft_mm"])
    tables = _Tables(duty, data)
    on_shaft = plain_rows(products[(products["shaft_mm"] - duty.shaft_mm).abs() < SAME_SIZE_MM])
    on_shaft += between_printed_shafts(plain_rows(products[products["kind"] == "shrink_disc"]), duty.shaft_mm)
    trial = _try_each(on_shaft, tables, duty, limit)
    chosen = sorted(trial.fitting, key=_smallness)
    cells = cells_of([row["product_id"] for offer in chosen for row in offer["scaled_from"] or [offer]], data)
    for offer in chosen:
        offer |= _fits(offer, tables) | _assurance(offer, cells, tables.known(offer).series, duty, limit)
    notes = [f"{len(chosen)} products carry {duty.required_nm:.0f} Nm on a {duty.shaft_mm:g} mm shaft."]
    notes += _conditions(duty, material, limit, chosen) + reservations(chosen) + _left_out(duty, trial)
    if not chosen:
        if not trial.refused:
            notes.append(
                "Every product for this shaft is suspect." if on_shaft else "No product is made for this shaft."
            )
        usable = products if duty.include_suspect else products[products["quality"] != Quality.SUSPECT]
        considered = [product for product, cause in trial.refused if cause != Refusal.FILTERED]
        notes += _alternatives(duty, plain_rows(usable), considered)
    return Selection(chosen, notes, material, trial.refused)


def _try_each(products: list[Product], tables: _Tables, duty: Duty, limit: float | None) -> _Trial:
    fitting, refused, suspect = [], [], 0
    for product in products:
        outcome = design(product, tables.known(product), duty, limit)
        if product["quality"] == Quality.SUSPECT and not duty.include_suspect:
            suspect += not isinstance(outcome, Refusal)
        elif isinstance(outcome, Refusal):
            refused.append((product, outcome))
        else:
            fitting.append(outcome)
    return _Trial(fitting, refused, suspect)


def _smallness(product: Product) -> tuple[int, float, float, str]:
    return product["units"], product["outer_diameter_mm"] or math.inf, product["capacity_nm"], product["product_id"]


def _fits(offer: Product, tables: _Tables) -> Product:
    fit, seat = tables.fit(offer, "shaft"), tables.fit(offer, "bore")
    return {key: fit.get(key) for key in ("shaft_fit", "hub_fit", "fit_id")} | {"seat_fit": seat.get("shaft_fit")}


def _assurance(offer: Product, cells: Product, series: Product, duty: Duty, limit: float | None) -> Product:
    """How far an offer can be relied on. No law confirms a value that is not printed."""
    rows = [cells[row["product_id"]] for row in offer["scaled_from"] or [offer]]
    statuses = {name: cell["status"] for row in rows for name, cell in row.items() if cell["status"] != Quality.OK}
    laws = {
        name: None if offer["scaled_from"] else rows[0][name]["confirmed_by"] for name in RATINGS if name in rows[0]
    }
    return {
        "cautions": list(cautions(offer, duty, statuses)),
        "not_checked": list(not_checked(offer, series, duty, limit)),
        "confirmed_by": laws,
    }


def reservations(offers: list[Product]) -> list[str]:
    notes = []
    if cautioned := sum(bool(offer["cautions"]) for offer in offers):
        notes.append(f"Caution: {cautioned} of them have one in their row.")
    unchecked = Counter(what for offer in offers for what in offer["not_checked"])
    if listed := [
        what if count == len(offers) else f"for {count} of them {what}" for what, count in unchecked.most_common()
    ]:
        notes.append(f"Not checked: {'; '.join(listed)}.")
    return notes


def _left_out(duty: Duty, trial: _Trial) -> list[str]:
    """Beside products that fit, it goes without saying that others are too weak or were not asked for."""
    notes = []
    if not duty.include_suspect:
        notes.append(f"Suspect rows left out: {trial.suspect} (--include-suspect lists them).")
    counts = Counter(cause for _, cause in trial.refused)
    obvious, more = ((Refusal.FILTERED, Refusal.WEAK), "more ") if trial.fitting else ((), "")
    return notes + [f"{counts[cause]} {more}{cause}." for cause in Refusal if counts[cause] and cause not in obvious]


def _conditions(duty: Duty, material: Material | None, limit: float | None, offers: list[Product]) -> list[str]:
    notes = [PEAK_TORQUE] if duty.lacks_peak_torque else []
    if limit and not (offers and all(map(is_disc, offers))):
        source = f" ({material.name}: {material.source})" if material else ""
        factor = duty.c_factor or C_FACTORS[duty.arrangement or "A"]
        shape = "the arrangement that the hub's length allows" if duty.hub_length_mm else f"C = {factor:g}"
        notes.append(f"Hub diameters are for a yield limit of {limit:g} MPa{source} and {shape}.")
        if factor < 1 and not duty.hub_length_mm:
            notes.append("That needs a hub at least twice as long as the element. --hub-length checks it.")
    if any(offer["max_shaft_bore_mm"] is not None for offer in offers):
        notes.append("The shaft's bore is by the thick-walled cylinder. Makers ask to be consulted on hollow shafts.")
    return notes


def _alternatives(duty: Duty, products: list[Product], considered: list[Product]) -> list[str]:
    """What comes nearest when nothing fits, judged by the torque alone."""
    notes = []
    if considered:
        best = max(considered, key=lambda product: product["torque_nm"])
        notes.append(f"The strongest for this shaft is {name_of(best)}, with {round(best['torque_nm'], 1):.10g} Nm.")
    wanted = (product for product in products if duty.asks_for(product["kind"], product["maker"]))
    shafts = {
        product["shaft_mm"] for product in wanted if product["torque_nm"] >= duty.required_on(product["shaft_mm"])
    }
    below = max((size for size in shafts if size < duty.shaft_mm - SAME_SIZE_MM), default=None)
    above = min((size for size in shafts if size > duty.shaft_mm + SAME_SIZE_MM), default=None)
    if below or above:
        nearest = " and ".join(f"{size:g} mm" for size in (below, above) if size)
        notes.append(f"The nearest shafts with a product for this torque: {nearest}.")
    return notes


def name_of(product: Product) -> str:
    return " ".join(filter(None, [product["maker"], product["series"], product["designation"]]))
