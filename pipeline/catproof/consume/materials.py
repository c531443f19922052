"""The yield limit of a hub's material, from the standards and from the catalogs at hand."""

from pathlib import Path

from catproof.model.errors import CatproofError
from catproof.physics.materials import MATERIALS, Material, by_current_name, by_former_name, plain_name


def material_named(name: str, data: Path) -> Material:
    """The lowest figure. A former name counts as the catalogs give it, and by its successor only where none does."""
    printed = _in_catalogs(data)
    found = [known for known in printed if plain_name(known.name) == plain_name(name)]
    found += filter(None, [by_current_name(name) or (None if found else by_former_name(name))])
    if not found:
        known = ", ".join([*(material.name for material in MATERIALS), *sorted({m.name for m in printed})])
        raise CatproofError(f"no yield limit is known for {name}; give --yield, or one of: {known}")
    return min(found, key=lambda material: material.yield_mpa)


def _in_catalogs(data: Path) -> list[Material]:
    if not any((folder / "materials.parquet").is_file() for folder in (data / "clean", data)):
        return []
    from catproof.consume.tables import records

    rows = (row for row in records("materials", data) if row["yield_mpa"])
    return [Material(row["material"], row["yield_mpa"], f"the K table of {row['source']}") for row in rows]
