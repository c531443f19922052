"""What a steward is told about a hint that does not fit its table, or that has no effect."""

from catproof.hints.hint_file import TableHint
from catproof.model.findings import Severity
from catproof.model.grid import Grid
from catproof.model.notices import Notice

MISFIT = "hint-misfit"


class MisfitError(Exception):
    """Why a hint does not fit its table."""


def misfit_notice(hint: TableHint, file: str, cause: MisfitError, grid: Grid | None) -> Notice:
    """An error, which stops the release."""
    message = f"the hint “{hint.anchor}” for {file} does not fit: {cause}. Correct it, or delete it."
    return Notice(MISFIT, Severity.ERROR, hint.anchor, grid.span if grid else None, message)


def unused_notice(key: str, message: str, span: tuple[int, int] = (0, 0), series: str | None = None) -> Notice:
    return Notice("hint-unused", Severity.WARNING, key, span, message, series=series)
