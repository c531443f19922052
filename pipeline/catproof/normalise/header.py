"""What a product table's header got wrong or left unsaid."""

from collections.abc import Sequence

from catproof.model.fields import FIELDS
from catproof.model.findings import Severity
from catproof.model.records import EXTRA, Record
from catproof.normalise import labels as roles
from catproof.normalise import vocabulary
from catproof.normalise.columns import Columns
from catproof.normalise.context import Context
from catproof.normalise.labels import Column
from catproof.normalise.layout import Part
from catproof.normalise.series import ProductTable
from catproof.normalise.units import settle_units


def _head(table: ProductTable) -> tuple[int, int]:
    return max(table.grid.first - 1, 0), table.grid.first


def settle_header(context: Context, run: Sequence[ProductTable]) -> None:
    """Correct a unit that the laws disprove, and report a series without a name."""
    table = run[0]
    key = context.grid_key(table.grid)
    for part, name in zip(table.parts, table.names, strict=True):
        if correction := settle_units(table.grid, table.columns, part):
            column = table.columns[correction.column]
            table.columns[correction.column] = column._replace(unit=correction.unit)
            stated = f"is headed {correction.printed}" if correction.printed else "has no unit"
            context.report(
                "header-unit",
                "warning" if correction.printed else "info",
                (key, column.role),
                _head(table),
                f"“{column.label.text}” {stated}, but Mt = Fa × d / 2 holds with {correction.unit.name}. "
                f"The column is read as {correction.unit.name}.",
                status="repaired",
                series=name,
                table="products",
                column=column.role,
                printed=correction.printed or None,
                expected=correction.unit.name,
            )
    _report_other_torques(context, table)
    if None in table.names:
        message = "no heading names the series of this table, so it is null. A hint can name it."
        context.report("series-unnamed", "warning", key, _head(table), message, table="products", column="series")


def _report_other_torques(context: Context, table: ProductTable) -> None:
    others = dict.fromkeys(f"“{c.label.text}”" for c in table.columns if c.role == roles.OTHER_TORQUE)
    if others:
        part = table.parts[0]
        chosen = table.columns[part[roles.TORQUE]]
        proven = roles.FORCE in part and chosen.fit > 2
        why = "it agrees with the axial force" if proven else "no law tells which is meant, and it is the lowest"
        message = (
            f"the table has several torques. Column {part[roles.TORQUE] + 1}, “{chosen.label.text}”, is published, "
            f"since {why}. {', '.join(others)}: kept in `cells` only."
        )
        severity: Severity = "info" if proven else "warning"
        where = {"series": table.names[0], "table": "products", "column": roles.TORQUE}
        context.report("several-torques", severity, context.grid_key(table.grid), _head(table), message, **where)


def _report_ambiguous(
    context: Context, table: ProductTable, key: object, doubt: str, records: Sequence[Record]
) -> None:
    context.report(
        "column-ambiguous",
        "warning",
        key,
        _head(table),
        f"{doubt}. The rows are suspect.",
        series=table.names[0],
        table="products",
        rows=[record.id for record in records],
    )


def report_rival_columns(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    rivals = [f"column {j + 1} may be {roles.ESSENTIAL[c.rival]}" for j, c in enumerate(table.columns) if c.rival]
    if rivals:
        doubt = f"the header fits the table nearly as well in another way: {' and '.join(rivals)}"
        _report_ambiguous(context, table, context.grid_key(table.grid), doubt, records)


def report_unnamed_columns(context: Context, table: ProductTable, records: Sequence[Record]) -> None:
    columns = Columns(table.grid)
    extras = {j for part in table.parts for role, j in part.items() if role.startswith(EXTRA) and j in columns.numeric}
    unexplained = {j for j in extras if _is_unexplained(table.columns[j])}
    roleless = {j for j in extras if table.columns[j].role is None and "trade" not in table.columns[j].label.concepts}
    varying = {j for j in roleless if len(set(columns.values(j))) > 3}
    part = table.parts[0]
    unnamed = sorted(unexplained | varying)
    lacks_shaft = not {roles.SHAFT, roles.FORCE} & set(part)
    may_be_shaft = lacks_shaft and any(_is_near_bore(columns, part, j) for j in unnamed)
    if lacks_shaft and not may_be_shaft:
        _report_dimension_like_a_shaft(context, table, columns, records)
    if not unnamed:
        return
    which = f"column{'s' * (len(unnamed) > 1)} {', '.join(str(j + 1) for j in unnamed)}"
    message = f"neither the header nor a law tells the meaning of {which}. The values are kept in `cells` only."
    if may_be_shaft:
        message += " One of them lies so near d that the two may be a shaft and a bore, so the rows are suspect."
    context.report(
        "column-unnamed",
        "warning" if unexplained or may_be_shaft else "info",
        context.grid_key(table.grid),
        _head(table),
        message,
        series=table.names[0],
        table="products",
        rows=[record.id for record in records if may_be_shaft],
    )


def _report_dimension_like_a_shaft(
    context: Context, table: ProductTable, columns: Columns, records: Sequence[Record]
) -> None:
    """Lengths are printed after D. One that stands beside d and just below it may be "dw" with a letter lost."""
    part = table.parts[0]
    for j in (part[roles.BORE] - 1, part[roles.BORE] + 1):
        dimension = 0 <= j < part[roles.OUTER] and table.columns[j].role == roles.DIMENSION
        if dimension and _is_just_below_bore(columns, part, j):
            doubt = (
                f"column {j + 1} (“{table.columns[j].label.text}”) is taken as a dimension, but it stands beside d and "
                "lies just below it, as a shaft does"
            )
            _report_ambiguous(context, table, (context.grid_key(table.grid), j), doubt, records)


def _is_just_below_bore(columns: Columns, part: Part, index: int) -> bool:
    above_bore = columns.logs[index] - columns.logs[part[roles.BORE]]
    return bool(((above_bore > -0.5) & (above_bore < 0)).all())


def _is_near_bore(columns: Columns, part: Part, index: int) -> bool:
    """Just below d, as a shaft is; or just above it and well below D, as a bore is if d is in truth the shaft."""
    above_bore, above_outer = (columns.logs[index] - columns.logs[part[role]] for role in (roles.BORE, roles.OUTER))
    between = (above_bore > 0) & (above_bore < 0.4) & (above_outer < -0.1)
    return _is_just_below_bore(columns, part, index) or bool(between.all())


def _is_unexplained(column: Column) -> bool:
    """It has no header, or one that names a published field which its values cannot be."""
    claims = (weight for role, weight in roles.evidence(column.label).items() if role in FIELDS)
    named = column.label.symbols or any(atom.kind == "word" for atom in roles.atoms(column.label.text))
    named = named or "trade" in column.label.concepts
    return column.role is None and (not named or max(claims, default=0) >= vocabulary.USUAL)
