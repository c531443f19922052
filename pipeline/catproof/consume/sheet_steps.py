"""The steps of a calculation sheet, in the order in which each can be worked out from those before."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from catproof.consume import discs
from catproof.consume.design import Product
from catproof.consume.duty import Duty
from catproof.consume.quantities import rounded_down, rounded_up
from catproof.physics import joint
from catproof.validate import wording


class Step(NamedTuple):
    name: str
    formula: str
    filled: str  # the formula with its numbers
    result: str


def text_of(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return wording.figure(float(f"{value:.5g}") if value < 1e5 else value)
    return str(value)


class Calculation:
    def __init__(self, offer: Product, series: Product, duty: Duty, hub_yield: float | None) -> None:
        self.offer, self.series, self.duty, self.hub_yield = offer, series, duty, hub_yield
        self.shown = {key: text_of(value) for key, value in offer.items() if value is not None}
        self.share = text_of(offer["tightening_share"])
        self.is_lowered = offer["tightening_share"] < 1
        self.presses_harder = offer.get("ring_pressure_factor", 1) > 1

    def steps(self) -> list[Step]:
        parts = (
            self._load,
            self._scaling,
            self._ring,
            self._tightening,
            self._ratings,
            self._disc,
            self._hub,
            self._shaft,
        )
        return [step for part in parts for step in part()]

    def _filled(self, name: str, formula: str, filled: str, result: str) -> Step:
        """`filled` and `result` may name the offer's values in braces."""
        return Step(name, formula, filled.format_map(self.shown), result.format_map(self.shown))

    def _load(self) -> Iterator[Step]:
        duty, load = self.duty, text_of(self.duty.load_nm)
        if duty.torque_nm is None:
            filled = f"60000 × {duty.power_kw:g} / (2π × {duty.speed_rpm:g})"
            yield Step("Torque", "Ma = 60000 × P / (2π × n)", filled, f"{load} Nm")
        terms = {"Ma²": f"{load}²"}
        if duty.bending_moment_nm:
            terms["(2 × Mb)²"] = f"(2 × {text_of(duty.bending_moment_nm)})²"
        if duty.axial_force_kn:
            terms["(Fax × dw / 2)²"] = f"({text_of(duty.axial_force_kn)} × {duty.shaft_mm:g} / 2)²"
        formula, filled = f"M = S × √({' + '.join(terms)})", f"{duty.factor:g} × √({' + '.join(terms.values())})"
        yield self._filled("Required torque", formula, filled, "{required_torque_nm} Nm")

    def _scaling(self) -> Iterator[Step]:
        if rows := self.offer["scaled_from"]:
            terms = (f"{text_of(row['torque_nm'])} × ({self.duty.shaft_mm:g} / {row['shaft_mm']:g})²" for row in rows)
            formula = "Mt = min(Mt₁ × (dw / dw₁)²; Mt₂ × (dw / dw₂)²)"
            yield self._filled("Torque between printed shafts", formula, f"min({'; '.join(terms)})", "{torque_nm} Nm")

    def _ring(self) -> Iterator[Step]:
        if "ring_screw" not in self.offer:
            return
        thread, strength = self.offer["ring_screw"][1:].split("-")
        preclamp, factor = self.shown.get("preclamp_force_n", "0"), joint.flange_factor(float(strength))
        yield self._filled(
            "Screws", "z ≥ Pa / Pv", "{total_force_n} / {ring_preload_n}", "{ring_screw_count} × {ring_screw}"
        )
        yield self._filled(
            "Their force", "Pz = z × Pv", "{ring_screw_count} × {ring_preload_n}", "{ring_total_force_n} N"
        )
        filled = f"({{ring_total_force_n}} − {preclamp}) / ({{total_force_n}} − {preclamp})"
        yield self._filled("Rise of the pressures", "r = (Pz − Pt) / (Pa − Pt)", filled, "{ring_pressure_factor}")
        head = joint.screw_head(float(thread))
        yield Step("Their heads", "dk = 1.5 × dg + 1", f"1.5 × {thread} + 1", f"{head:g} mm")
        yield from self._bolt_circles(thread, head)
        yield self._filled("Flange thickness", f"{factor} × dg", f"{factor} × {thread}", "{flange_thickness_mm} mm")

    def _bolt_circles(self, thread: str, head: float) -> Iterator[Step]:
        offer, count = self.offer, self.offer["ring_screw_count"]
        circles = {
            "hub": ("tH", "D + 12 + dg", f"{{outer_diameter_mm}} + 12 + {thread}"),
            "shaft": ("tS", "d − 12 − dg", f"{{bore_mm}} − 12 − {thread}"),
        }
        for place, (symbol, formula, filled) in circles.items():
            circle = offer[f"bolt_circle_{place}_mm"]
            yield self._filled(
                f"Bolt circle in the {place}",
                f"{symbol} = {formula}",
                filled,
                f"{circle:g} mm" if circle else "no room",
            )
            if circle:
                spacing = f"{joint.screw_spacing(circle, count):.1f} ≥ {head:g} mm"
                yield Step(
                    "Their spacing there",
                    f"{symbol} × sin(180° / z) ≥ dk",
                    f"{circle:g} × sin(180° / {max(count, 2)})",
                    spacing,
                )
        if offer["bolt_circle_hub_mm"]:
            filled = f"{{bolt_circle_hub_mm}} + {head:g}"
            yield self._filled("Hub that holds them", "Dz = tH + dk", filled, "{hub_diameter_for_screws_mm} mm")

    def _tightening(self) -> Iterator[Step]:
        if self.is_lowered:
            terms = dict(self._bearable_shares())
            frame = "min({})" if len(terms) > 1 else "{}"
            formula, filled = frame.format("; ".join(terms)), frame.format("; ".join(terms.values()))
            yield self._filled("Tightening share", f"s = {formula}", filled, self.share)
        if self.is_lowered and self.offer["applied_tightening_torque_nm"]:
            full = self.shown.get("ring_tightening_torque_nm") or self.shown["tightening_torque_nm"]
            lowered = rounded_down(self.offer["applied_tightening_torque_nm"])
            yield Step("Tightening torque", "s × Ms", f"{self.share} × {full}", f"{lowered} Nm")
        factors = {"s": self.share} if self.is_lowered else {}
        factors |= {"r": self.shown["ring_pressure_factor"]} if self.presses_harder else {}
        for name, symbol in (("shaft_pressure_mpa", "pw"), ("hub_pressure_mpa", "pn")):
            if factors and self.offer[name]:
                formula, filled = " × ".join([*factors, symbol]), " × ".join([*factors.values(), self.shown[name]])
                yield Step(
                    wording.name(name).capitalize(),
                    f"{symbol}′ = {formula}",
                    filled,
                    f"{self.shown[f'applied_{name}']} MPa",
                )

    def _bearable_shares(self) -> Iterator[tuple[str, str]]:
        """Each is the pressure that hub or shaft bears, over the table's: as a formula, and with its numbers."""
        duty = self.duty
        rise, filled_rise = ("r × ", "{ring_pressure_factor} × ") if self.presses_harder else ("", "")
        for _, symbol, limit, pressure, value in self._under_disc():
            yield f"{symbol} / {pressure}", f"{limit:g} / {text_of(value)}"
        if duty.hub_diameter_mm and self.offer["k"]:
            hub, outer = f"{duty.hub_diameter_mm:g}²", "{outer_diameter_mm}²"
            bearable = f"{self.hub_yield:g} × ({hub} − {outer}) / ({hub} + {outer})"
            filled = f"{bearable} / ({{c_factor}} × {filled_rise}{{hub_pressure_mpa}})"
            yield f"σH × (DH² − D²) / (DH² + D²) / (C × {rise}pn)", filled
        if duty.shaft_bore_mm and duty.shaft_yield_mpa:
            ratio = f"{duty.shaft_bore_mm:g}² / {duty.shaft_mm:g}²"
            filled = f"{duty.shaft_yield_mpa:g} × (1 − {ratio}) / (2 × {filled_rise}{{shaft_pressure_mpa}})"
            yield f"σS × (1 − dB² / dw²) / (2 × {rise}pw)", filled

    def _under_disc(self) -> Iterator[tuple[str, str, float, str, float]]:
        """The part, its yield limit with its symbol, and the printed pressure on it with its symbol."""
        pressures = discs.printed_pressures(self.offer) if discs.is_disc(self.offer) else (None, None)
        parts = (("hub", "σH", self.hub_yield), ("shaft", "σS", self.duty.shaft_yield_mpa))
        for (part, symbol, limit), pressure in zip(parts, pressures, strict=True):
            if limit and pressure:
                yield part, symbol, limit, "pw" if pressure == self.offer["shaft_pressure_mpa"] else "pn", pressure

    def _carried_share(self) -> Step:
        offer, preclamp = self.offer, self.shown.get("preclamp_force_n", "0")
        result = text_of(offer["applied_torque_nm"] / offer["torque_nm"])
        if "ring_screw" in offer:
            formula = "c = min(s; (s × Pz − Pt) / 0.54 × 0.12 × d / 2000 / Mt)"
            torque = f"({self.share} × {{ring_total_force_n}} − {preclamp}) / 0.54 × 0.12 × {{bore_mm}} / 2000"
            filled = f"min({self.share}; {torque} / {{torque_nm}})"
        elif (offer["total_force_n"] or 0) > (offer["preclamp_force_n"] or 0):
            formula = "c = (s × Pa − Pt) / (Pa − Pt)"
            filled = f"({self.share} × {{total_force_n}} − {preclamp}) / ({{total_force_n}} − {preclamp})"
        else:
            formula, filled = "c = s", self.share
        if not self.is_lowered:
            formula = formula.replace("(s;", "(1;").replace("s × ", "")
        return self._filled("Share of the ratings", formula, filled, result)

    def _ratings(self) -> Iterator[Step]:
        offer, duty = self.offer, self.duty
        scale, filled_scale = "", ""
        if self.is_lowered or "ring_screw" in offer:
            carried = self._carried_share()
            scale, filled_scale = "c × ", f"{carried.result} × "
            yield carried
        factor = (offer["stacking_factors"] or {}).get(offer["units"], 1)
        stack, filled_stack = ("f × ", f"{factor:g} × ") if offer["units"] > 1 else ("", "")
        name = f"Capacity of {offer['units']} units" if stack else "Capacity"
        yield self._filled(
            name, f"Mc = {stack}{scale}Mt", f"{filled_stack}{filled_scale}{{torque_nm}}", "{capacity_nm} Nm"
        )
        yield self._filled(
            "Utilisation", "M / Mc", "{required_torque_nm} / {capacity_nm}", f"{offer['utilisation']:.0%}"
        )
        if duty.axial_force_kn and offer["axial_force_kn"]:
            filled = f"{duty.factor:g} × {text_of(duty.axial_force_kn)} ≤ {filled_scale}{{axial_force_kn}}"
            yield self._filled("Axial force", f"S × Fax ≤ {scale}Fa", filled, "holds")
        if duty.bending_moment_nm:
            yield from self._bending(scale, filled_scale)
        if duty.speed_rpm and offer.get("max_speed_rpm"):
            yield self._filled("Speed", "n ≤ nmax", f"{duty.speed_rpm:g} ≤ {{max_speed_rpm}}", "holds")

    def _bending(self, scale: str, filled_scale: str) -> Iterator[Step]:
        limits = {"b × Mt": f"{share:g} × {{torque_nm}}"} if (share := self.series.get("max_bending_share")) else {}
        limits |= {"Mbmax": "{max_bending_moment_nm}"} if self.offer.get("max_bending_moment_nm") else {}
        load = f"{self.duty.factor:g} × {text_of(self.duty.bending_moment_nm)}"
        for formula, filled in limits.items():
            yield self._filled("Bending", f"S × Mb ≤ {scale}{formula}", f"{load} ≤ {filled_scale}{filled}", "holds")

    def _disc(self) -> Iterator[Step]:
        scale, filled_scale = ("s × ", f"{self.share} × ") if self.is_lowered else ("", "")
        for part, symbol, limit, pressure, value in self._under_disc():
            filled = f"{filled_scale}{text_of(value)} ≤ {limit:g}"
            yield Step(f"Pressure on the {part}", f"{scale}{pressure} ≤ {symbol}", filled, "holds")
        for part, symbol, given in (("hub", "σH", self.hub_yield), ("shaft", "σS", self.duty.shaft_yield_mpa)):
            if given and (least := self.series.get(f"min_{part}_yield_mpa")):
                yield Step(f"Material of the {part}", f"{symbol} ≥ {symbol}min", f"{given:g} ≥ {least:g}", "holds")

    def _as_applied(self, symbol: str) -> str:
        return f"{symbol}′" if self.is_lowered or self.presses_harder else symbol

    def _hub(self) -> Iterator[Step]:
        offer, duty, limit, pressure = self.offer, self.duty, self.hub_yield, self._as_applied("pn")
        if not offer["k"]:
            return
        shape = f"{offer['arrangement']}, " if offer["arrangement"] else ""
        reason = offer["arrangement_note"] or (
            "as asked" if duty.arrangement or duty.c_factor else "it holds for any hub"
        )
        yield self._filled("Arrangement", "a C below 1 needs LH ≥ 2 × width", reason, f"{shape}C = {{c_factor}}")
        load = "{c_factor} × {applied_hub_pressure_mpa}"
        formula = f"K = √((σH + C × {pressure}) / (σH − C × {pressure}))"
        yield self._filled("Hub factor", formula, f"√(({limit:g} + {load}) / ({limit:g} − {load}))", "{k}")
        formula, filled = "DM = D × K", "{outer_diameter_mm} × {k}"
        if "ring_screw" in offer and not offer["bolt_circle_shaft_mm"]:
            formula, filled = "DM = max(D × K; Dz)", f"max({filled}; {{hub_diameter_for_screws_mm}})"
        least = rounded_up(offer["min_hub_diameter_mm"])
        yield self._filled("Least hub diameter", formula, filled, f"{least} mm")
        if duty.hub_diameter_mm:
            yield self._filled("This hub", "DH ≥ DM", f"{duty.hub_diameter_mm:g} ≥ {{min_hub_diameter_mm}}", "holds")

    def _shaft(self) -> Iterator[Step]:
        bore, duty, pressure = self.offer["max_shaft_bore_mm"], self.duty, self._as_applied("pw")
        if bore:
            filled = f"{duty.shaft_mm:g} × √(1 − 2 × {{applied_shaft_pressure_mpa}} / {duty.shaft_yield_mpa:g})"
            formula = f"dw × √(1 − 2 × {pressure} / σS)"
            yield self._filled("Greatest bore in the shaft", formula, filled, f"{rounded_down(bore)} mm")
        elif bore is not None:
            filled = f"2 × {{applied_shaft_pressure_mpa}} ≥ {duty.shaft_yield_mpa:g}"
            yield self._filled(
                "Greatest bore in the shaft", f"none from 2 × {pressure} ≥ σS", filled, "solid shaft only"
            )
