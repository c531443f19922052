"""One definition per published field. Schemas, Parquet metadata, the data dictionary and messages come from here.

A new field stands last in its table, so that the others keep their places. `docs/extending.md` has the steps.
"""

from dataclasses import replace
from typing import Any

from catproof.model import lengths
from catproof.model.field import FIRST_VERSION, Field, Quantity, Role, Table, Unsafe

SCHEMA_VERSION = "1.2.0"
KINDS = ("locking_assembly", "clamping_ring", "shrink_disc", "rigid_coupling")
GROUNDS = ("header", "law", "steward")


def _id(name: str) -> Field:
    return Field(name, "string", "Stable id: it survives rebuilds and inserted lines", required=True)


def _number(name: str, description: str, unit: str, limits: tuple[float, float], **more: Any) -> Field:
    return Field(name, "number", description, unit, limits, **more)


# Fields that several tables have

_SOURCE = Field("source", "string", "The catalog: its file's stem, or its path where stems collide", required=True)
_PAGE = Field("page", "integer", "Page or sheet, from 1", required=True, limits=(1, 1e9))
_LINE = Field(
    "line", "integer", "Line from 1; for a product, where its torque is printed", required=True, limits=(1, 1e9)
)
_QUALITY = Field(
    "quality",
    "string",
    "`ok`; `repaired` if reading damage was undone, or a steward set or withheld a value; "
    "`suspect` if an open finding doubts it",
    required=True,
    choices=("ok", "repaired", "suspect"),
)
_PLACE = (_SOURCE, _PAGE, _LINE, _QUALITY)
_MAKER = Field("maker", "string", "Maker, from the hints or the catalog's imprint")
_SERIES = Field("series", "string", "Series name; null where the text does not tell")
_NAMED_SERIES = replace(_SERIES, description="Series name", required=True)
_KIND = Field("kind", "string", "Kind of clamping element", choices=KINDS)
_YIELD = _number(
    "yield_mpa", "Yield limit of the hub material", "MPa", (20, 3000), symbol="σ", words="yield limit", role=Role.RATING
)

# fmt: off
_HUB_PRESSURE = _number(
    "hub_pressure_mpa", "Pressure on the hub, pn", "MPa", (1, 3000),
    symbol="pn", words="hub pressure", quantity=Quantity.PRESSURE,
    role=Role.DEMAND, unsafe=Unsafe.TOO_LOW, is_rounded=True,
)
_TIGHTENING = _number(
    "tightening_torque_nm", "Tightening torque of one screw or the nut, Ms", "Nm", (0.01, 1e5),
    symbol="Ms", words="tightening torque", quantity=Quantity.TORQUE,
    role=Role.MOUNTING, unsafe=Unsafe.TOO_HIGH, is_compared=True,
)

_PRODUCTS = (
    _id("product_id"),
    _MAKER,
    _SERIES,
    _KIND,
    Field("designation", "string", "The maker's part code, else the size as `d x D`", symbol="code", words="part code"),
    _number("bore_mm", "Bore, d", "mm", (1, 5000), symbol="d", words="bore", quantity=Quantity.LENGTH),
    _number(
        "outer_diameter_mm", "Outer diameter, D", "mm", (1, 10000),
        symbol="D", words="outer diameter", quantity=Quantity.LENGTH,
    ),
    _number(
        "shaft_mm", "Shaft diameter: dw where the catalog prints one, else d", "mm", (1, 5000),
        symbol="dw", words="shaft", quantity=Quantity.LENGTH,
    ),
    _number(
        "torque_nm", "Transmissible torque without axial force, Mt", "Nm", (0.01, 1e9),
        symbol="Mt", words="torque", quantity=Quantity.TORQUE,
        role=Role.RATING, unsafe=Unsafe.TOO_HIGH, is_rounded=True, is_compared=True,
    ),
    _number(
        "axial_force_kn", "Transmissible axial force without torque, Fa", "kN", (0.001, 1e6),
        symbol="Fa", words="axial force", quantity=Quantity.FORCE,
        role=Role.RATING, unsafe=Unsafe.TOO_HIGH, is_rounded=True, is_compared=True,
    ),
    _number(
        "shaft_pressure_mpa", "Pressure on the shaft, pw", "MPa", (1, 3000),
        symbol="pw", words="shaft pressure", quantity=Quantity.PRESSURE,
        role=Role.DEMAND, is_rounded=True, is_compared=True,
    ),
    replace(_HUB_PRESSURE, is_compared=True),
    Field(
        "screw_count", "integer", "Number of clamping screws", limits=(1, 500),
        symbol="screws", words="screw count", role=Role.MOUNTING,
    ),
    Field(
        "screw_thread", "string", "Thread of the clamping screws, such as `M8`, `M2.5` or `3/8-16`",
        symbol="thread", words="thread", role=Role.MOUNTING, unsafe=Unsafe.TOO_LOW,
    ),
    Field(
        "screw_class", "string", "Strength class of the clamping screws, such as `12.9`",
        symbol="class", words="screw class", role=Role.MOUNTING,
    ),
    _TIGHTENING,
    Field("lock_nut", "string", "Lock nut, such as `KM4`", symbol="nut", words="lock nut"),
    _number(
        "preclamp_force_n", "Force that closes the clearances, Pt", "N", (1, 1e9),
        symbol="Pt", words="preclamp force", quantity=Quantity.FORCE, role=Role.DEMAND, is_rounded=True,
    ),
    _number(
        "total_force_n", "Total clamping force, Pa", "N", (1, 1e9),
        symbol="Pa", words="total force", quantity=Quantity.FORCE, role=Role.MOUNTING, is_rounded=True,
    ),
    _number(
        "mass_kg", "Mass", "kg", (1e-5, 1e5),
        symbol="mass", words="mass", quantity=Quantity.MASS, is_rounded=True, is_compared=True,
    ),
    Field("note", "string", "Footnote marks printed in the row"),
    *_PLACE,
    _number(
        "width_mm", "Overall width with the screws; null where no length is shown to be it", "mm", (0, 20000),
        since="1.1.0", symbol="width", words="overall width", quantity=Quantity.LENGTH, role=Role.DEMAND,
    ),
    _number(
        "max_speed_rpm", "Greatest speed", "1/min", (10, 500000),
        since="1.1.0", symbol="n", words="greatest speed", quantity=Quantity.SPEED,
        role=Role.RATING, unsafe=Unsafe.TOO_HIGH, is_compared=True,
    ),
    _number(
        "max_bending_moment_nm", "Greatest bending moment, where a column gives it", "Nm", (0.01, 1e9),
        since="1.2.0", symbol="Mb", words="greatest bending moment", quantity=Quantity.TORQUE,
        role=Role.RATING, unsafe=Unsafe.TOO_HIGH, is_rounded=True,
    ),
    Field("article_id", "string", "The orderable part that this row rates", required=True, since="1.2.0"),
)
_OF_PRODUCTS = {field.name: replace(field, since=FIRST_VERSION) for field in _PRODUCTS}


def _comparable(name: str, description: str, words: str) -> tuple[Field, Field]:
    length = _number(
        name, description, "mm", (0, 20000), symbol=words, words=words, quantity=Quantity.LENGTH, role=Role.DEMAND
    )
    grounds = tuple(ground.value for ground in lengths.Ground)
    return length, Field(lengths.ground_of(name), "string", f"What shows that this is the {words}", choices=grounds)


_FAMILY = Field("family", "string", "The design that it shares with other series, named after one of them")
_ARTICLES = (
    Field("article_id", "string", "Stable id: it survives new editions and new names", required=True),
    _MAKER,
    _SERIES,
    _FAMILY,
    _KIND,
    Field("order_code", "string", "As printed, else by the pattern in the hints, else null", words="order code"),
    Field("order_code_ground", "string", "Where the order code comes from", choices=("printed", "pattern")),
    replace(_OF_PRODUCTS["bore_mm"], description="Bore, d. A metric size in inches has its nominal value", limits=None),
    replace(_OF_PRODUCTS["outer_diameter_mm"], description="Outer diameter, D, nominal likewise", limits=None),
    Field("min_shaft_mm", "number", "The least shaft that is rated", "mm", words="least shaft"),
    Field("max_shaft_mm", "number", "The greatest shaft that is rated", "mm", words="greatest shaft"),
    *_comparable(lengths.WIDTH, "Overall width. See `width_has_screws`", "overall width"),
    Field(
        "width_has_screws", "boolean",
        "False for a shrink disc whose catalog gives its width without screws only: their heads stand out of it",
    ),
    *_comparable(lengths.BODY, "Width without the screws", "body width"),
    *_comparable(lengths.CONTACT, "Length of the face that presses on the hub", "contact length"),
    *_comparable(lengths.FLANGE, "Diameter of a flange or a nut that reaches beyond D", "flange diameter"),
    *(replace(_OF_PRODUCTS[name], limits=None) for name in ("screw_count", "screw_thread", "mass_kg", "note")),
    Field("sources", "string", "The catalogs that print it, `;` between", required=True),
    Field(
        "quality", "string", "`suspect` if all its products are. Suspect lengths and masses are null in any case",
        required=True, choices=("ok", "suspect"),
    ),
)

_DIMENSIONS = (
    _id("dimension_id"),
    Field("product_id", "string", "The product", required=True),
    Field("symbol", "string", "The symbol as printed; see the maker's drawing", required=True),
    _number("value_mm", "The dimension", "mm", (0, 20000)),
    _QUALITY,
)

_HUB_FACTORS = (
    _id("hub_factor_id"),
    _HUB_PRESSURE,
    _YIELD,
    _number(
        "c_factor", "Factor for the hub's length and shape: A is 1, B is 0.8, C is 0.6", "", (0.1, 1.5),
        symbol="C", words="C",
    ),
    _number(
        "k", "Hub factor as printed: least hub diameter over D", "", (1, 100),
        symbol="K", words="K", role=Role.DEMAND, unsafe=Unsafe.TOO_LOW, is_compared=True,
    ),
    Field("k_formula", "number", "K by the formula; null from C × pn ≥ yield"),
    *_PLACE,
)

_SCREWS = (
    _id("screw_id"),
    Field("thread", "string", "Thread, such as `M8`"),
    Field(
        "strength_class", "string", "Strength class, such as `10.9`", required=True, symbol="class", words="screw class"
    ),
    _number(
        "preload_n", "Preload, Pv", "N", (10, 1e8),
        symbol="Pv", words="preload", role=Role.MOUNTING, unsafe=Unsafe.TOO_HIGH, is_rounded=True, is_compared=True,
    ),
    _TIGHTENING,
    *_PLACE,
)

_MATERIALS = (_id("material_id"), _SOURCE, Field("material", "string", "Grade, without spaces", required=True), _YIELD)

SERIES_FACTS = (
    Field("self_centring", "boolean", "Whether the element centres the hub", words="centres the hub", role=Role.RATING),
    Field(
        "shaft_fit", "string", "Shaft tolerance; several where it depends on the size: see `fits`", role=Role.MOUNTING
    ),
    Field("hub_fit", "string", "Hub bore tolerance; several where it depends on the size", role=Role.MOUNTING),
    _number(
        "roughness_um", "Greatest roughness depth, Rt or else Rz", "µm", (0.01, 1000),
        words="greatest roughness depth", role=Role.RATING,
    ),
    Field("screw_standard", "string", "Standard of the clamping screws, such as `DIN 912`", words="screw standard"),
    Field(
        "axial_displacement", "boolean", "Whether tightening moves the hub along the shaft",
        since="1.1.0", words="tightening moves the hub", role=Role.DEMAND,
    ),
    _number(
        "min_temperature_c", "Lowest temperature in operation", "°C", (-273, 100),
        since="1.1.0", words="lowest temperature", role=Role.DEMAND,
    ),
    _number(
        "max_temperature_c", "Highest temperature in operation", "°C", (0, 1000),
        since="1.1.0", words="highest temperature", role=Role.RATING,
    ),
    _number(
        "min_tightening_share", "Least share of Ms that may be used", "", (0.1, 1),
        since="1.1.0", words="least share of Ms", role=Role.DEMAND,
    ),
    _number(
        "max_bending_share", "Greatest bending moment, as a share of Mt", "", (0.01, 1),
        since="1.2.0", words="greatest bending moment over Mt", role=Role.RATING,
    ),
    _number(
        "min_hub_yield_mpa", "Least yield limit that the hub must have", "MPa", (20, 3000),
        since="1.2.0", words="least yield limit of the hub", role=Role.DEMAND,
    ),
    _number(
        "min_shaft_yield_mpa", "Least yield limit that the shaft must have", "MPa", (20, 3000),
        since="1.2.0", words="least yield limit of the shaft", role=Role.DEMAND,
    ),
    Field(
        "lubrication", "string", "How the faces that carry the torque must be for the ratings to hold",
        choices=("oiled", "dry"), since="1.2.0", words="faces must be", role=Role.MOUNTING,
    ),
    Field(
        "forbids_mos2", "boolean", "Whether the catalog forbids MoS₂ on those faces",
        since="1.2.0", words="MoS₂ is forbidden", role=Role.DEMAND,
    ),
)
"""What the text or a hint may state of a series. Null means that it was not read, and not that it is not stated."""

_NAMED_BY = Field(
    "named_by", "string",
    "The rule that named its first table, and where: `title-above, page 3, line 12`, or `hint`", since="1.2.0",
)
_SERIES_FIELDS = (
    _id("series_id"), _SOURCE, _NAMED_SERIES, _MAKER, _KIND, *SERIES_FACTS, _NAMED_BY, replace(_FAMILY, since="1.2.0"),
)

_FITS = (
    _id("fit_id"),
    _SOURCE,
    _NAMED_SERIES,
    Field(
        "applies_to", "string",
        "`shaft`; or `bore` for the seat of a shrink disc, whose `shaft_fit` is that of the hub's outside",
        required=True, choices=("shaft", "bore"),
    ),
    _number("from_mm", "Least diameter; null if there is none", "mm", (0, 10000)),
    _number("to_mm", "Greatest diameter; null if there is none", "mm", (0, 10000)),
    Field("shaft_fit", "string", "Shaft tolerance", role=Role.MOUNTING),
    Field("hub_fit", "string", "Hub bore tolerance", role=Role.MOUNTING),
    replace(_PAGE, description="Page from 1; null if a hint gives it", required=False),
    replace(_LINE, description="Line from 1; null if a hint gives it", required=False),
)

_STACKING_FACTORS = (
    _id("stacking_factor_id"),
    _SOURCE,
    _SERIES,
    Field("units", "integer", "Number of units mounted in a row", required=True, limits=(1, 20)),
    _number(
        "factor", "Torque of the stack over that of one unit", "", (1, 20),
        words="stacking factor", role=Role.RATING, unsafe=Unsafe.TOO_HIGH,
    ),
    _QUALITY,
)

_COLUMNS = (
    _id("column_id"),
    _SOURCE,
    Field("table", "string", "Id of the printed table; equal for all its columns", required=True),
    Field("position", "integer", "Column of the printed table, from 1", required=True),
    Field("header", "string", "The header as printed; null where none can be tied to the column"),
    Field("field", "string", "The field it is published as, or `dimension:` and a symbol; else null"),
    Field("unit", "string", "The unit that its numbers were read in"),
    Field("ground", "string", "What the field rests on; null without a field", choices=GROUNDS),
    Field("reason", "string", "Why it was read so, or why it is not published", required=True),
    replace(_SERIES, description="The series that it belongs to, if that is one"),
    _PAGE,
    replace(_LINE, description="Line of the table's first row, from 1"),
)

_CELLS = (
    _id("cell_id"),
    Field("table", "string", "The table of the row", required=True),
    Field("row_id", "string", "The row; for a dimension, its product", required=True),
    Field("column", "string", "Field name, dimension symbol, or a column kept only here", required=True),
    _SOURCE,
    _PAGE,
    replace(_LINE, description="Line from 1"),
    Field("position", "integer", "Column of the printed table, from 1; null in running text"),
    Field("box", "string", "`left top right bottom` on the page: points in a PDF, pixels in an image"),
    Field("printed", "string", "The text as printed; null for a missing cell"),
    Field("value", "number", "The published number, in the unit of its column"),
    Field("value_text", "string", "The published value, where it is text"),
    Field(
        "status", "string", "`ok`, `repaired`, `suspect`, or `decided` by a steward",
        required=True, choices=("ok", "repaired", "suspect", "decided"),
    ),
    Field("confirmed_by", "string", "Laws that hold and would fail were the value 8 % off, `;` between"),
    Field("witnesses", "string", "What pointed to a repaired cell, `;` between"),
)

_OF_EXAMPLES = _number(  # it is checked, and not published
    "hub_diameter_mm", "Least hub diameter of a worked example", "", (1, 1e5),
    symbol="DM", words="hub diameter", unsafe=Unsafe.TOO_LOW, is_rounded=True,
)
# fmt: on

_TABLES = (
    Table(
        "products", "One row per source, series, size and shaft", _PRODUCTS, references=(("article_id", "articles"),)
    ),
    Table(
        "articles",
        "One row per orderable part, whatever shafts it is rated for and catalogs print it",
        _ARTICLES,
        since="1.2.0",
    ),
    Table("dimensions", "One row per product and dimension", _DIMENSIONS, references=(("product_id", "products"),)),
    Table("hub_factors", "One row per source, pressure, yield limit and C for which K is printed", _HUB_FACTORS),
    Table("screws", "One row per source, thread and strength class", _SCREWS),
    Table("materials", "One row per source and hub material named over a K table", _MATERIALS),
    Table("series", "One row per source and named series, with the facts the catalog states", _SERIES_FIELDS),
    Table("fits", "One row per source, series and range of diameters for which fits are stated", _FITS, since="1.1.0"),
    Table("stacking_factors", "One row per source, series and number of units in a row", _STACKING_FACTORS),
    Table(
        "columns",
        "One row per column of each table that holds products or may hold them: how it was read",
        _COLUMNS,
        since="1.1.0",
    ),
    Table("cells", "One row per value read from a cell, with its provenance", _CELLS),
)
TABLES = {table.name: table for table in _TABLES}

_LOOKED_UP = [
    *_ARTICLES,
    *(field for table in _TABLES if table.name not in ("articles", "columns") for field in table.fields),
]
FIELDS = {field.name: field for field in (*_LOOKED_UP, _OF_EXAMPLES)}
"""By their names. Those that several tables have are alike in all that is looked up here."""
