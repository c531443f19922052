"""Catalogs of locking assemblies and shrink discs as tables checked against physics.

The names in `__all__` are the public API. Every module below this one is internal.
"""

# Nothing is imported until it is used, not even `typing`: the command line cannot catch Ctrl-C before this has run.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from catproof.api import build, equivalents, load, match, select
    from catproof.model.errors import CatproofError
    from catproof.model.result import BuildResult
    from catproof.physics.hub import hub_factor, min_hub_diameter
    from catproof.physics.joint import required_torque

__all__ = [
    "BuildResult",
    "CatproofError",
    "build",
    "equivalents",
    "hub_factor",
    "load",
    "match",
    "min_hub_diameter",
    "required_torque",
    "select",
]

_HOMES = {
    "BuildResult": "model.result", "CatproofError": "model.errors", "hub_factor": "physics.hub",
    "min_hub_diameter": "physics.hub", "required_torque": "physics.joint",
}  # fmt: skip


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in __all__:
        raise AttributeError(f"module 'catproof' has no attribute {name!r}")
    return getattr(import_module(f"catproof.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
