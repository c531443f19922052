"""Tolerances, from `params.yaml` laid over the packaged defaults."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from catproof.laws.handbook import LAWS
from catproof.model.errors import CatproofError
from catproof.model.settings import SettingsError, parse_versioned

VERSION = 1


@dataclass(frozen=True)
class Params:
    slack: dict[str, float]
    least_change: float


def load_params(path: Path | None = None) -> Params:
    data = _parse((files("catproof") / "templates" / "params.yaml").read_bytes())
    known = {"slack": {*data["slack"], *(law.name for law in LAWS)}, "repair": set(data["repair"])}
    try:
        for section, values in _parse(path.read_bytes()).items() if path else ():
            if not isinstance(values, dict):
                raise SettingsError(f"`{section}` must hold names with numbers")
            for name, value in values.items():
                if name not in known[section]:
                    raise SettingsError(f"unknown name `{section}.{name}`")
                if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 10:
                    raise SettingsError(f"`{section}.{name}` must be a number from 0 to 10, such as 0.025")
            data[section] |= values
    except SettingsError as error:
        raise CatproofError(f"{path}: {error}") from None
    return Params(data["slack"], data["repair"]["least_change"])


def _parse(content: bytes) -> dict[str, Any]:
    return parse_versioned(content, VERSION, ("slack", "repair"))
