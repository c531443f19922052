"""What a joint has to do, and what it has to fit into."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from catproof.consume.quantities import amount
from catproof.model.errors import CatproofError
from catproof.model.fields import KINDS
from catproof.physics.hub import C_FACTORS
from catproof.physics.joint import combined_torque, torque_from_power

_QUANTITIES = {"mm": "length", "nm": "torque", "kn": "force", "mpa": "pressure", "rpm": "speed", "kw": "power"}
_FACTOR = "[0-9]{1,3}([.,][0-9]{1,6})?"
_SCREW = re.compile(r"M ?([0-9]{1,2}(?:[.,]5)?)(?:[ ,:-]+([0-9]{1,2}[.,][0-9]))?", re.I)


@dataclass(frozen=True)
class Duty:
    shaft_mm: float
    torque_nm: float | None = None
    power_kw: float | None = None
    speed_rpm: float | None = None
    axial_force_kn: float = 0.0
    bending_moment_nm: float = 0.0
    service_factor: float | None = None
    max_units: int = 1
    material: str | None = None
    yield_mpa: float | None = None
    c_factor: float | None = None
    arrangement: str | None = None
    hub_length_mm: float | None = None
    hub_diameter_mm: float | None = None
    shaft_yield_mpa: float | None = None
    shaft_bore_mm: float | None = None
    screw: str | None = None
    screw_class: str | None = None
    max_width_mm: float | None = None
    kind: str | None = None
    maker: str | None = None
    self_centring: bool = False
    include_suspect: bool = False

    def __post_init__(self) -> None:
        """A value may come as text with its unit."""
        for name, value in list(vars(self).items()):
            if value is not None and (quantity := _QUANTITIES.get(name.rpartition("_")[2])):
                object.__setattr__(self, name, amount(value, quantity))
        if fault := self._zero() or self._fault():
            raise CatproofError(fault)

    def _zero(self) -> str | None:
        may_be_zero = ("torque_nm", "axial_force_kn", "bending_moment_nm", "power_kw", "shaft_bore_mm")
        numbers = {name: value for name, value in vars(self).items() if not isinstance(value, bool)}
        return next(
            (f"{name} must be above 0" for name in numbers if numbers[name] == 0 and name not in may_be_zero), None
        )

    def _fault(self) -> str | None:
        faults = {
            "give either the torque, or the power with its speed": (self.torque_nm is None) == (self.power_kw is None),
            "the power needs its speed": self.power_kw is not None and not self.speed_rpm,
            "the service factor and the number of units must be at least 1": min(self.factor, self.max_units) < 1,
            "give the hub's material or its yield limit, not both": self.material and self.yield_mpa,
            "a hub's diameter needs its material or yield limit": self.hub_diameter_mm
            and not (self.material or self.yield_mpa or self.kind in (None, "shrink_disc")),
            "give the arrangement or C, not both": self.arrangement and self.c_factor,
            "the arrangement is A, B or C": self.arrangement not in (None, *C_FACTORS),
            "a shaft's bore needs the shaft's yield limit": self.shaft_bore_mm and not self.shaft_yield_mpa,
            "the shaft's bore must be less than its diameter": (self.shaft_bore_mm or 0) >= self.shaft_mm,
            "a screw is written as M8, or with its class as M8-12.9": self.screw and not _SCREW.fullmatch(self.screw),
            "a screw's class needs the screw": self.screw_class and not self.screw,
            f"the kinds are {', '.join(KINDS)}": self.kind not in (None, *KINDS),
        }
        return next((message for message, is_at_fault in faults.items() if is_at_fault), None)

    @property
    def factor(self) -> float:
        return self.service_factor or 1.0

    @property
    def lacks_peak_torque(self) -> bool:
        return self.power_kw is not None and self.service_factor is None

    @property
    def load_nm(self) -> float:
        return (
            self.torque_nm if self.torque_nm is not None else torque_from_power(self.power_kw or 0, self.speed_rpm or 1)
        )

    @property
    def required_nm(self) -> float:
        return self.required_on(self.shaft_mm)

    def asks_for(self, kind: str | None, maker: str | None) -> bool:
        return self.kind in (None, kind) and (self.maker or "").casefold() in (maker or "").casefold()

    def required_on(self, shaft_mm: float) -> float:
        return self.factor * combined_torque(self.load_nm, self.axial_force_kn * 1000, self.bending_moment_nm, shaft_mm)

    @property
    def ring_screw(self) -> tuple[str, str] | None:
        """Its thread and class. Without a class the weakest usual one, whose torque any screw bears."""
        found = _SCREW.fullmatch(self.screw or "")
        strength = str(self.screw_class or (found and found[2]) or "8.8")
        return (f"M{found[1]}".replace(",", "."), strength.replace(",", ".")) if found else None


def duty_of_form(form: Mapping[str, str]) -> Duty:
    """From fields as they were typed, under the names of `Duty`. An empty one is not given."""
    given: dict[str, Any] = {field.name: text for field in fields(Duty) if (text := form.get(field.name, "").strip())}
    if "shaft_mm" not in given:
        raise CatproofError("give the shaft's diameter")
    for name, form_of_number, kind in (
        ("service_factor", _FACTOR, float),
        ("c_factor", _FACTOR, float),
        ("max_units", "[1-9]", int),
    ):
        if name in given and not re.fullmatch(form_of_number, given[name]):
            raise CatproofError(f"“{given[name]}” is no number for the {name.replace('_', ' ')}")
        given |= {name: kind(given[name].replace(",", "."))} if name in given else {}
    given |= {name: given.get(name) == "yes" for name in ("self_centring", "include_suspect")}
    return Duty(**given)
