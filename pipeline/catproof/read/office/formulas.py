"""Plain arithmetic in a formula whose result was never saved. Anything else is left uncomputed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial

_LONGEST = 400
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: math.pow,
}  # fmt: skip
Lookup = Callable[[str, int], float]
"""The number in a column and row. Raises ValueError where there is none."""


def _round(mode: str, value: float, digits: float) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-int(digits)), mode))


_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ROUND": partial(_round, ROUND_HALF_UP), "ROUNDUP": partial(_round, ROUND_UP),
    "ROUNDDOWN": partial(_round, ROUND_DOWN), "INT": math.floor, "ABS": abs, "SQRT": math.sqrt, "POWER": math.pow,
    "PI": lambda: math.pi, "MIN": min, "MAX": max, "SUM": lambda *values: math.fsum(values),
}  # fmt: skip


def computed(formula: str, lookup: Lookup) -> float | None:
    """A spreadsheet binds a sign and a chain of powers otherwise than Python does, so those are not computed."""
    text = formula.removeprefix("=").replace("$", "").upper().strip()
    if len(text) > _LONGEST or text.count("^") > 1 or ("^" in text and re.search(r"(?:^|[(,*/+-])\s*-", text)):
        return None
    try:
        value = float(_value(ast.parse(text.replace("^", "**"), mode="eval").body, lookup))
    except (SyntaxError, ValueError, TypeError, KeyError, ArithmeticError, RecursionError):
        return None
    return float(f"{value:.15g}") if math.isfinite(value) else None


def _value(node: ast.expr, lookup: Lookup) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name) if found := _REFERENCE.fullmatch(name):
            return lookup(found[1], int(found[2]))
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return _value(operand, lookup) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left=left, op=op, right=right):
            return _OPERATORS[type(op)](_value(left, lookup), _value(right, lookup))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            return _FUNCTIONS[name](*(_value(argument, lookup) for argument in arguments))
    raise ValueError("not plain arithmetic")
