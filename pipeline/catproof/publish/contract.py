"""The files that state the published contract, made from the field definitions. A test keeps them in step."""

import sys
from pathlib import Path

from catproof.model.field import FIRST_VERSION, Field
from catproof.model.fields import SCHEMA_VERSION, TABLES
from catproof.validate import schemas

_INTRODUCTION = f"""# Data dictionary

Schema version {SCHEMA_VERSION}. Each table is `clean/<name>.parquet` and `clean/<name>.csv`, and its first column is
its key. A missing value is null. The ranges hold for every row that is neither suspect nor accepted by a steward.

`make contract` writes this page from `pipeline/catproof/model/fields.py`.
"""


def contract_files() -> dict[str, str]:
    files = {f"schemas/{name}.json": schemas.exported(name) for name in TABLES}
    sections = [
        f"\n## `{table.name}`\n\n{table.description}.\n\n"
        "| Column | Type | Unit | Values | Meaning |\n|---|---|---|---|---|\n" + "".join(map(_row, table.fields))
        for table in TABLES.values()
    ]
    return files | {"docs/data-dictionary.md": _INTRODUCTION + "".join(sections)}


def _row(field: Field) -> str:
    values = ["never null"] if field.required else []
    values += [f"since {field.since}"] if field.since != FIRST_VERSION else []
    values += [f"`{choice}`" for choice in field.choices]
    values += [f"{field.limits[0]:g} to {field.limits[1]:g}"] if field.limits else []
    return f"| `{field.name}` | {field.type} | {field.unit} | {', '.join(values)} | {field.description} |\n"


if __name__ == "__main__":
    for name, text in contract_files().items():
        (Path(sys.argv[1]) / name).write_bytes(text.encode())
