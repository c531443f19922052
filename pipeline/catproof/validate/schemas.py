"""The pandera models of the published tables: types, ranges and keys, made from the field definitions."""

import json
from collections.abc import Collection
from functools import cache

import pandas as pd
import pandera.pandas as pa

from catproof.model.errors import GateError
from catproof.model.field import Field
from catproof.model.fields import TABLES
from catproof.model.records import Quality

DTYPES = {"string": "string", "number": "float64", "integer": "Int64", "boolean": "boolean"}


def _column(field: Field, is_key: bool) -> pa.Column:
    checks = [pa.Check.in_range(*field.limits)] if field.limits else []
    checks += [pa.Check.isin(list(field.choices))] if field.choices else []
    return pa.Column(
        DTYPES[field.type], checks, nullable=not field.required, unique=is_key, description=field.description
    )


@cache
def schema(name: str) -> pa.DataFrameSchema:
    table = TABLES[name]
    columns = {field.name: _column(field, field.name in table.key) for field in table.fields}
    return pa.DataFrameSchema(columns, strict=True, ordered=True, name=name, description=table.description)


def exported(name: str) -> str:
    """The model as pandera writes it, less pandera's own version, so that `schemas/` changes only with the contract."""
    data = json.loads(schema(name).to_json() or "{}")
    data.pop("version", None)
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def enforce(name: str, frame: pd.DataFrame, exempt: Collection[str] = ()) -> None:
    """A suspect row holds what was printed, and an accepted one what a steward vouched for: ranges skip those."""
    table = TABLES[name]
    ranged = [field.name for field in table.fields if field.limits and not field.required]
    if ranged:
        skipped = frame[table.key[0]].astype(object).isin(exempt)
        skipped |= frame["quality"] == Quality.SUSPECT if "quality" in frame else False
        frame = frame.assign(**{column: frame[column].mask(skipped) for column in ranged})
    try:
        schema(name).validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as error:
        cases = error.failure_cases.head(5).to_dict("records")
        shown = "; ".join(f"{case['column']} fails {case['check']} with {case['failure_case']}" for case in cases)
        raise GateError(f"table {name} breaks its schema, so nothing was published: {shown}") from None
