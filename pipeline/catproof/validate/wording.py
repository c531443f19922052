"""Laws and cells in a steward's words."""

import math

from catproof.laws.law import Binding, Law, Relation
from catproof.model.damage import Damage
from catproof.model.fields import FIELDS
from catproof.model.records import DIMENSION, Cell, column_name
from catproof.physics import screws
from catproof.validate.checks import Check


def symbol(column: str) -> str:
    """Such as "Mt". A worked example's "table_torque_nm" is "Mt of the table"."""
    if column.startswith("table_"):
        return f"{symbol(column.removeprefix('table_'))} of the table"
    field = FIELDS.get(column)
    return field.symbol if field and field.symbol else column_name(column)


def name(column: str) -> str:
    """Such as "torque"."""
    field = FIELDS.get(column)
    return field.words if field and field.words else column_name(column).replace("_", " ")


def figure(value: float, step: float = 0.0) -> str:
    """With a decimal point and no grouping. Given the printed step, one digit finer than that and no more."""
    if step and value > 0:
        decimals = round(-math.log10(step))
        if value < 500 * step:
            decimals += 1
        value = round(value, max(decimals, 0))
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{float(f'{value:.6g}'):.8f}".rstrip("0").rstrip(".")


def amount(cell: Cell, text: str) -> str:
    field = FIELDS.get(cell.column)
    unit = "mm" if cell.column.startswith(DIMENSION) else field.unit if field else ""
    return f"{text} {unit}".strip()


def expected(cell: Cell, value: float, step: float = 0.0) -> str:
    if cell.column in ("thread", "screw_thread"):
        return f"M{min((size for size in screws.PITCH_MM if size > 0.97 * value), default=round(value)):g}"
    return figure(round(value)) if cell.column == "screw_count" else figure(value, step)


def reads(cell: Cell) -> str:
    """Such as "axial force reads 18.777 (18777 kN)": the value is spelt out where the print could be misread."""
    if cell.damage == Damage.SET:
        return f"{name(cell.column)} was set to {amount(cell, expected(cell, cell.value or 0))}"
    if cell.value is None or cell.text or cell.printed == figure(cell.value):
        return f"{name(cell.column)} reads {amount(cell, cell.printed) if cell.value is not None else cell.printed}"
    if cell.printed.replace(",", ".").strip("0.") == figure(cell.value).strip("0.") and cell.value < 1000:
        return f"{name(cell.column)} reads {amount(cell, cell.printed)}"
    return f"{name(cell.column)} reads {cell.printed} ({amount(cell, figure(cell.value))})"


def statement(law: Law, names: Binding | None = None) -> str:
    symbols = {key: symbol((names or {}).get(key, key)) for key in (law.subject, *law.operands)}
    return f"{symbols[law.subject]} {law.relation} {law.expression.format(**symbols)}".replace(
        "class class", "its class"
    )


def arithmetic(check: Check, cell: Cell | None = None, value: float | None = None) -> str:
    """The law with its numbers filled in, and how far the subject is from the result."""
    law, values = check.law, check.values(cell, value)
    head = f"{law.name}: {statement(law, check.names)}"
    if values is None:
        return f"{head}: cannot be tested, since a value is lacking"
    figures = {key: figure(v) for key, v in zip((law.subject, *law.operands), values, strict=True)}
    figures |= {key: f"M{figures[key]}" for key in figures if "thread" in key and "for {" in law.expression}
    filled, result = law.expression.format(**figures), check.formula(values)
    departure = check.departure(cell, value) or 0.0
    if not result:
        return f"{head}: {filled} has no value, yet {figures[law.subject]} is printed"
    if law.relation == Relation.PROPORTIONAL or check.shifts != (0.0,):
        factor = math.exp(min(check.shifts, key=lambda shift: abs(shift - check.ratio(values))))
        origin = "the middle of what is possible" if check.is_windowed else "from the rows around"
        filled, result = f"{factor:.3g} ({origin}) × {filled}", result * factor
    filled += f" {'+' if check.offset > 0 else '−'} {abs(check.offset):g}" if check.offset else ""
    verdict = "fails" if abs(departure) > check.tolerance else "holds"
    margin = f"{values[0] / result - 1:+.1%}" + ("" if check.is_bound else f", allowed ±{check.tolerance:.1%}")
    return f"{head}: {filled} = {float(f'{result:.5g}'):.10g}, against {figures[law.subject]} ({margin}): {verdict}"


def listing(items: list[str], joint: str = "and") -> str:
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)
