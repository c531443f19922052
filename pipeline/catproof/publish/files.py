"""Rows to Parquet, CSV and a Frictionless data package. The bytes depend on the rows alone."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from catproof.model.field import Field, Table
from catproof.model.fields import SCHEMA_VERSION, TABLES
from catproof.model.spreadsheet import FORMULA_START
from catproof.publish.ownership import PACKAGE, TABLE_FILES
from catproof.publish.swap import write_file

_TYPES = {"string": pa.string(), "number": pa.float64(), "integer": pa.int64(), "boolean": pa.bool_()}
_PANDAS_TYPES = {pa.string(): pd.StringDtype("pyarrow"), pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


def arrow_schema(table: Table) -> Any:
    def arrow_field(field: Field) -> Any:
        metadata = {"description": field.description} | ({"unit": field.unit} if field.unit else {})
        return pa.field(field.name, _TYPES[field.type], metadata=metadata)

    metadata = {"description": table.description, "key": ",".join(table.key), "schema_version": SCHEMA_VERSION}
    return pa.schema(map(arrow_field, table.fields), metadata=metadata)


def to_arrow(name: str, rows: Sequence[tuple[Any, ...]]) -> Any:
    schema = arrow_schema(TABLES[name])
    columns = list(zip(*rows, strict=True)) or [()] * len(schema)
    return pa.Table.from_arrays([pa.array(c, f.type) for c, f in zip(columns, schema, strict=True)], schema=schema)


def joined(name: str, parts: Sequence[Any]) -> Any:
    return pa.concat_tables(parts or [to_arrow(name, [])])


def with_column(table: Any, name: str, values: Sequence[Any]) -> Any:
    index = table.schema.get_field_index(name)
    return table.set_column(index, table.field(index), pa.array(values, table.field(index).type))


def to_frame(table: Any) -> pd.DataFrame:
    frame: pd.DataFrame = table.to_pandas(types_mapper=_PANDAS_TYPES.get)
    return frame


def write_release(folder: Path, tables: Mapping[str, Any], sources: Sequence[Mapping[str, Any]]) -> None:
    """The data package comes first, so that what a kill leaves behind is known as a build's."""
    _write_package(folder, [], [{"path": name} for name in TABLE_FILES])
    resources = []
    for name, table in tables.items():
        pyarrow.parquet.write_table(table, folder / f"{name}.parquet", compression="zstd", row_group_size=200_000)
        with pyarrow.csv.CSVWriter(folder / f"{name}.csv", table.schema, write_options=_CSV) as writer:
            for batch in table.to_batches(50_000):
                writer.write_batch(_as_text(batch))
        resources += [_resource(folder, TABLES[name], suffix, table.num_rows) for suffix in ("csv", "parquet")]
    _write_package(folder, sources, resources)


def _write_package(folder: Path, sources: Sequence[Mapping[str, Any]], resources: list[dict[str, Any]]) -> None:
    package = {
        "profile": "data-package",
        "name": "catproof",
        "title": "Shaft-hub clamping elements, read from makers' catalogs and checked against physics",
        "version": SCHEMA_VERSION,
        "schema_version": SCHEMA_VERSION,
        "sources": list(sources),
        "resources": resources,
    }
    write_file(folder / PACKAGE, json.dumps(package, indent=2, ensure_ascii=False) + "\n")


_CSV = pyarrow.csv.WriteOptions(quoting_header="none")


def _as_text(batch: Any) -> Any:
    columns = [_defused(column) if column.type == pa.string() else column for column in batch.columns]
    return pa.RecordBatch.from_arrays(columns, schema=batch.schema)


def _defused(texts: Any) -> Any:
    """Most columns have no text that begins with anything but a letter or a digit, which is far quicker to tell."""
    is_plain = pc.all(pc.ascii_is_alnum(pc.utf8_slice_codeunits(texts, 0, 1))).as_py()
    return texts if is_plain else pc.replace_substring_regex(texts, FORMULA_START, r"'\1")


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return "sha256:" + hashlib.file_digest(file, "sha256").hexdigest()


def _resource(folder: Path, table: Table, suffix: str, rows: int) -> dict[str, Any]:
    path = folder / f"{table.name}.{suffix}"
    resource = {
        "name": table.name if suffix == "csv" else f"{table.name}-parquet",
        "path": path.name,
        "description": table.description,
        "format": suffix,
        "bytes": path.stat().st_size,
        "hash": digest(path),
    }
    if suffix != "csv":  # a plain file: its fields are those of the CSV beside it, and stand in its own metadata
        return resource | {"type": "file", "mediatype": "application/vnd.apache.parquet"}
    keys = [
        {"fields": [c], "reference": {"resource": other, "fields": list(TABLES[other].key)}}
        for c, other in table.references
    ]
    schema = {
        "fields": [_described(field) for field in table.fields],
        "primaryKey": list(table.key),
    } | ({"foreignKeys": keys} if keys else {})  # the profile allows no empty list
    return resource | {"type": "table", "mediatype": "text/csv", "encoding": "utf-8", "rows": rows, "schema": schema}


def _described(field: Field) -> dict[str, Any]:
    constraints: dict[str, Any] = {"required": True} if field.required else {}
    constraints |= {"enum": list(field.choices)} if field.choices else {}
    optional = {"unit": field.unit, "constraints": constraints}
    return {"name": field.name, "type": field.type, "description": field.description} | {
        k: v for k, v in optional.items() if v
    }
