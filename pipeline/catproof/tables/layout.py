"""One way to lay the lines of a table over columns, before its numbers are read."""

from typing import NamedTuple

from catproof.model.grid import Caption
from catproof.tables.fitting import Fit


class Layout(NamedTuple):
    slots: list[int]  # per column, the printed cell that it comes from
    captions: list[list[Caption]]
    ats: list[int]  # per row, its line
    fits: list[Fit]
