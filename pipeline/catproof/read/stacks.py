"""Cells that hold several rows, one above the other: shafts with their torques, or rows that a converter has joined."""

import re
from collections import Counter
from collections.abc import Sequence

_NUMBER = r"(?:[\d.,' ]*\d(?:/\d+)?[*⁰¹²³⁴⁵⁶⁷⁸⁹⁾]*|[-–—]+)"
_THREAD = r"M ?\d[\d.,]*(?: ?[x×] ?\d[\d.,]*)?"
_FORMS = [
    re.compile(form) for form in (_NUMBER, rf"{_NUMBER} ?[xX×] ?{_NUMBER}", rf"(?:\d+ ?[x×-]? ?)?{_THREAD}|[-–—]")
]
_WRAPPED = re.compile(r"\d+[.,]\d*\n\d")
_FEWEST_LABELS = 3
_MOST = 0.6
_UNPLACED = "¦"  # between values of which nothing tells the rows. It makes the cell unreadable


def unstacked(cells: Sequence[str]) -> list[list[str]]:
    """The rows that one row of cells holds. A cell with one value stands in each of them."""
    stacks = [[line.strip() for line in cell.split("\n") if line.strip()] for cell in cells]
    labels = [_labels_on_top(stack) for stack in stacks]
    if sum(map(bool, labels)) >= max(_FEWEST_LABELS, _MOST * len(cells)):
        rest = ["\n".join(stack[len(own) :]) for stack, own in zip(stacks, labels, strict=True)]
        return [[" ".join(own) for own in labels], *unstacked(rest)]
    depths = Counter(len(stack) for stack in stacks if len(stack) > 1 and _are_figures(stack))
    depth, count = depths.most_common(1)[0] if depths else (1, 0)
    if count < max(2, _MOST * depths.total()):
        return [[_on_one_line(stack) for stack in stacks]]
    columns = [_levels(cell, stack, depth) for cell, stack in zip(cells, stacks, strict=True)]
    return [list(row) for row in zip(*columns, strict=True)]


def _on_one_line(stack: list[str]) -> str:
    """A digit below "1.0" may be the end of a number that has wrapped, so the cell must not pass for 1.0."""
    return (_UNPLACED if _WRAPPED.fullmatch("\n".join(stack)) else " ").join(stack)


def _are_figures(lines: Sequence[str]) -> bool:
    """Whether all are numbers, or all sizes such as "20 x 47", or all threads."""
    return any(all(map(form.fullmatch, lines)) for form in _FORMS)


def _labels_on_top(stack: list[str]) -> list[str]:
    """The last line of a header may share its cells with the first row: "Nm" over "240"."""
    labels = [line for line in stack if not _are_figures([line])]
    is_on_top = labels == stack[: len(labels)] and len(labels) < len(stack)
    return labels if is_on_top else []


def _levels(cell: str, stack: list[str], depth: int) -> list[str]:
    """What a cell gives to each of the rows."""
    are_alike = len({re.sub(r"\d+", "0", line) for line in stack}) == 1 and bool(re.search(r"\d", cell))  # part codes
    if len(stack) == depth and (are_alike or _are_figures(stack)):
        return stack
    if len(stack) > 1 and _are_figures(stack):
        with_blanks = [line.strip() for line in cell.split("\n")]
        return with_blanks if len(with_blanks) == depth else [_UNPLACED.join(stack).replace(" ", "")] * depth
    return [" ".join(stack)] * depth
