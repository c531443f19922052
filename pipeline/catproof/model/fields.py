"""One definition per published field. The pandera models, Parquet metadata, data package and docs come from here."""

from typing import Literal, NamedTuple

SCHEMA_VERSION = "1.1.0"


class Field(NamedTuple):
    name: str
    type: Literal["string", "number", "integer", "boolean"]
    description: str
    unit: str = ""
    required: bool = False
    limits: tuple[float, float] | None = None  # what a row that is not suspect may hold
    choices: tuple[str, ...] = ()
    since: str = "1.0.0"  # the schema version that first had it


class Table(NamedTuple):
    name: str
    description: str
    key: tuple[str, ...]
    fields: tuple[Field, ...]
    references: tuple[tuple[str, str], ...] = ()  # (column, the table whose key it holds)


def _id(name: str) -> Field:
    return Field(name, "string", "Stable id: it survives rebuilds and inserted lines", required=True)


def _number(name: str, description: str, unit: str, low: float, high: float) -> Field:
    return Field(name, "number", description, unit, limits=(low, high))


def _new(*fields: Field) -> tuple[Field, ...]:
    """They stand last in their table, so that the others keep their places."""
    return tuple(field._replace(since="1.1.0") for field in fields)


KINDS = ("locking_assembly", "clamping_ring", "shrink_disc", "rigid_coupling")
GROUNDS = ("header", "law", "steward")
_SOURCE = Field("source", "string", "The catalog: its file's stem, or its path where stems collide", required=True)
_PAGE = Field("page", "integer", "Page or sheet, from 1", required=True, limits=(1, 1e9))
_LINE = Field(
    "line", "integer", "Line from 1; for a product, where its torque is printed", required=True, limits=(1, 1e9)
)
_QUALITY = Field(
    "quality",
    "string",
    "`ok`; `repaired` if reading damage was undone or a steward set a value; `suspect` if an open finding doubts it",
    required=True,
    choices=("ok", "repaired", "suspect"),
)
_PLACE = (_SOURCE, _PAGE, _LINE, _QUALITY)
_MAKER = Field("maker", "string", "Maker, from the hints or the catalog's imprint")
_SERIES = Field("series", "string", "Series name; null where the text does not tell")
_KIND = Field("kind", "string", "Kind of clamping element", choices=KINDS)
_HUB_PRESSURE = _number("hub_pressure_mpa", "Pressure on the hub, pn", "MPa", 1, 3000)
_YIELD = _number("yield_mpa", "Yield limit of the hub material", "MPa", 20, 3000)
_TIGHTENING = _number("tightening_torque_nm", "Tightening torque of one screw or the nut, Ms", "Nm", 0.01, 1e5)

TABLES = {
    table.name: table
    for table in (
        Table(
            "products",
            "One row per source, series, size and shaft",
            ("product_id",),
            (
                _id("product_id"),
                _MAKER,
                _SERIES,
                _KIND,
                Field("designation", "string", "The maker's part code, else the size as `d x D`"),
                _number("bore_mm", "Bore, d", "mm", 1, 5000),
                _number("outer_diameter_mm", "Outer diameter, D", "mm", 1, 10000),
                _number("shaft_mm", "Shaft diameter: dw where the catalog prints one, else d", "mm", 1, 5000),
                _number("torque_nm", "Transmissible torque without axial force, Mt", "Nm", 0.01, 1e9),
                _number("axial_force_kn", "Transmissible axial force without torque, Fa", "kN", 0.001, 1e6),
                _number("shaft_pressure_mpa", "Pressure on the shaft, pw", "MPa", 1, 3000),
                _HUB_PRESSURE,
                Field("screw_count", "integer", "Number of clamping screws", limits=(1, 500)),
                Field("screw_thread", "string", "Thread of the clamping screws, such as `M8`, `M2.5` or `3/8-16`"),
                Field("screw_class", "string", "Strength class of the clamping screws, such as `12.9`"),
                _TIGHTENING,
                Field("lock_nut", "string", "Lock nut, such as `KM4`"),
                _number("preclamp_force_n", "Force that closes the clearances, Pt", "N", 1, 1e9),
                _number("total_force_n", "Total clamping force, Pa", "N", 1, 1e9),
                _number("mass_kg", "Mass", "kg", 1e-5, 1e5),
                Field("note", "string", "Footnote marks printed in the row"),
                *_PLACE,
                *_new(
                    _number(
                        "width_mm",
                        "Overall width with the screws; null where no length is shown to be it",
                        "mm",
                        0,
                        20000,
                    ),
                    _number("max_speed_rpm", "Greatest speed", "1/min", 10, 500000),
                ),
            ),
        ),
        Table(
            "dimensions",
            "One row per product and dimension",
            ("dimension_id",),
            (
                _id("dimension_id"),
                Field("product_id", "string", "The product", required=True),
                Field("symbol", "string", "The symbol as printed; see the maker's drawing", required=True),
                _number("value_mm", "The dimension", "mm", 0, 20000),
                _QUALITY,
            ),
            (("product_id", "products"),),
        ),
        Table(
            "hub_factors",
            "One row per source, pressure, yield limit and C for which K is printed",
            ("hub_factor_id",),
            (
                _id("hub_factor_id"),
                _HUB_PRESSURE,
                _YIELD,
                _number("c_factor", "Factor for the hub's length and shape: A is 1, B is 0.8, C is 0.6", "", 0.1, 1.5),
                _number("k", "Hub factor as printed: least hub diameter over D", "", 1, 100),
                Field("k_formula", "number", "K by the formula; null from C × pn ≥ yield"),
                *_PLACE,
            ),
        ),
        Table(
            "screws",
            "One row per source, thread and strength class",
            ("screw_id",),
            (
                _id("screw_id"),
                Field("thread", "string", "Thread, such as `M8`"),
                Field("strength_class", "string", "Strength class, such as `10.9`", required=True),
                _number("preload_n", "Preload, Pv", "N", 10, 1e8),
                _TIGHTENING,
                *_PLACE,
            ),
        ),
        Table(
            "materials",
            "One row per source and hub material named over a K table",
            ("material_id",),
            (_id("material_id"), _SOURCE, Field("material", "string", "Grade, without spaces", required=True), _YIELD),
        ),
        Table(
            "series",
            "One row per source and named series, with the facts the catalog states",
            ("series_id",),
            (
                _id("series_id"),
                _SOURCE,
                _SERIES._replace(description="Series name", required=True),
                _MAKER,
                _KIND,
                Field("self_centring", "boolean", "Whether the element centres the hub"),
                Field("shaft_fit", "string", "Shaft tolerance; several where it depends on the size: see `fits`"),
                Field("hub_fit", "string", "Hub bore tolerance; several where it depends on the size"),
                _number("roughness_um", "Greatest roughness depth, Rt or else Rz", "µm", 0.01, 1000),
                Field("screw_standard", "string", "Standard of the clamping screws, such as `DIN 912`"),
                *_new(
                    Field("axial_displacement", "boolean", "Whether tightening moves the hub along the shaft"),
                    _number("min_temperature_c", "Lowest temperature in operation", "°C", -273, 100),
                    _number("max_temperature_c", "Highest temperature in operation", "°C", 0, 1000),
                    _number("min_tightening_share", "Least share of Ms that may be used", "", 0.1, 1),
                ),
            ),
        ),
        Table(
            "fits",
            "One row per source, series and range of diameters for which fits are stated",
            ("fit_id",),
            (
                _id("fit_id"),
                _SOURCE,
                _SERIES._replace(description="Series name", required=True),
                Field(
                    "applies_to",
                    "string",
                    "`shaft`; or `bore` for the seat of a shrink disc, whose `shaft_fit` is that of the hub's outside",
                    required=True,
                    choices=("shaft", "bore"),
                ),
                _number("from_mm", "Least diameter; null if there is none", "mm", 0, 10000),
                _number("to_mm", "Greatest diameter; null if there is none", "mm", 0, 10000),
                Field("shaft_fit", "string", "Shaft tolerance"),
                Field("hub_fit", "string", "Hub bore tolerance"),
                _PAGE._replace(description="Page from 1; null if a hint gives it", required=False),
                _LINE._replace(description="Line from 1; null if a hint gives it", required=False),
            ),
        ),
        Table(
            "stacking_factors",
            "One row per source, series and number of units in a row",
            ("stacking_factor_id",),
            (
                _id("stacking_factor_id"),
                _SOURCE,
                _SERIES,
                Field("units", "integer", "Number of units mounted in a row", required=True, limits=(1, 20)),
                _number("factor", "Torque of the stack over that of one unit", "", 1, 20),
                _QUALITY,
            ),
        ),
        Table(
            "columns",
            "One row per column of each table that holds products or may hold them: how it was read",
            ("column_id",),
            (
                _id("column_id"),
                _SOURCE,
                Field("table", "string", "Id of the printed table; equal for all its columns", required=True),
                Field("position", "integer", "Column of the printed table, from 1", required=True),
                Field("header", "string", "The header as printed; null where none can be tied to the column"),
                Field("field", "string", "The field it is published as, or `dimension:` and a symbol; else null"),
                Field("unit", "string", "The unit that its numbers were read in"),
                Field("ground", "string", "What the field rests on; null without a field", choices=GROUNDS),
                Field("reason", "string", "Why it was read so, or why it is not published", required=True),
                _SERIES._replace(description="The series that it belongs to, if that is one"),
                _PAGE,
                _LINE._replace(description="Line of the table's first row, from 1"),
            ),
        ),
        Table(
            "cells",
            "One row per value read from a cell, with its provenance",
            ("cell_id",),
            (
                _id("cell_id"),
                Field("table", "string", "The table of the row", required=True),
                Field("row_id", "string", "The row; for a dimension, its product", required=True),
                Field("column", "string", "Field name, dimension symbol, or a column kept only here", required=True),
                _SOURCE,
                _PAGE,
                _LINE._replace(description="Line from 1"),
                Field("position", "integer", "Column of the printed table, from 1; null in running text"),
                Field("box", "string", "`left top right bottom` on the page: points in a PDF, pixels in an image"),
                Field("printed", "string", "The text as printed; null for a missing cell"),
                Field("value", "number", "The published number, in the unit of its column"),
                Field("value_text", "string", "The published value, where it is text"),
                Field(
                    "status",
                    "string",
                    "`ok`, `repaired`, `suspect`, or `decided` by a steward",
                    required=True,
                    choices=("ok", "repaired", "suspect", "decided"),
                ),
                Field("confirmed_by", "string", "Laws that hold and would fail were the value 8 % off, `;` between"),
                Field("witnesses", "string", "What pointed to a repaired cell, `;` between"),
            ),
        ),
    )
}

LATER_TABLES = {"columns": "1.1.0", "fits": "1.1.0"}
"""The tables that a release of the first schema version lacks, with the version that has them."""

FIELDS = {field.name: field for table in TABLES.values() if table.name != "columns" for field in table.fields}
