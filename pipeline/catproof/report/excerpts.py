"""The source of a finding or a table: its lines with the cell marked, and for a PDF or a scan a crop of the page."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from catproof.model.document import Box
from catproof.model.grid import Extract

_MOST_LINES, _MOST_CHARACTERS = 9, 400
_CROP_DPI, _CROP_WIDTH = 110, 1100

Excerpt = list[tuple[int | None, str, list[tuple[int, int]], bool]]
"""Per line: its number, or None for lines left out; its text; the stretches to mark; whether the finding is on it."""


def excerpt(extract: Extract, first: int | None, last: int | None, marks: Sequence[Sequence[Any]]) -> Excerpt:
    """The lines themselves with two on either side, below the table's header where it has a short one."""
    if first is None or last is None or not extract.lines:
        return []
    shown = list(range(max(first - 2, 0), min(last + 3, first + _MOST_LINES, len(extract.lines))))
    grid = next((grid for grid in extract.grids if grid.first <= first <= grid.last), None)
    if grid:
        row = next((row for row in reversed(grid.rows) if row.at <= first), grid.rows[0])
        if len({token.at for token in row.cells if token}) > 1:  # one cell per line
            shown = list(range(row.at, max(token.at for token in row.cells if token) + 1))[: 3 * _MOST_LINES]
        header = range(max(grid.first - (min(len(grid.captions), 3) or 2), 0), grid.first)
        shown = sorted({*header, *(at for at in shown if at <= max(grid.last, last))})
    lines: Excerpt = []
    for before, at in zip([shown[0] - 1, *shown], shown, strict=False):
        if at > before + 1:
            lines.append((None, "", [], False))
        stretches = sorted({(mark[1], mark[2]) for mark in marks if mark[0] == at and mark[2]})
        lines.append(
            (extract.lines[at].number, extract.lines[at].text[:_MOST_CHARACTERS], stretches, first <= at <= last)
        )
    return lines


def pictures(
    path: Path | bytes, wanted: dict[int, tuple[list[list[Box]], list[Box]]]
) -> list[tuple[list[str], list[tuple[str, Box]]]]:
    """Per page: those of its findings, given their marks, and those of its tables, given their areas."""
    from catproof.read import images
    from catproof.read.formats import format_of

    pages = images.pictures(path, wanted, is_pdf=format_of(path) == "pdf", dpi=_CROP_DPI)
    return [
        (_crops(image, scale, marked), _table_pictures(image, scale, areas))
        for (image, scale), (marked, areas) in zip(pages, wanted.values(), strict=True)
    ]


def _crops(image: Any, scale: float, marked: Sequence[Sequence[Box]]) -> list[str]:
    """For each list of boxes a strip of the page around the first, with them outlined, as a data URL."""
    from PIL import ImageDraw

    urls = []
    for boxes in marked:
        height = (boxes[0][3] - boxes[0][1]) * scale
        top = max(boxes[0][1] * scale - 3.6 * height, 0)
        strip = image.crop((0, top, image.width, min(top + 8.2 * height + 1, image.height))).convert("RGB")
        for left, upper, right, lower in ([edge * scale for edge in box] for box in boxes):
            outline = (left - height / 4, upper - top - 2, right + height / 4, lower - top + 2)
            ImageDraw.Draw(strip).rectangle(outline, outline="#d4200c", width=max(round(height / 8), 2))
        strip.thumbnail((_CROP_WIDTH, _CROP_WIDTH))
        urls.append(_data_url(strip, 70))
    return urls


def source_lines(extract: Extract, top: int, last: int, most: int) -> list[tuple[int, str]]:
    lines = map(extract.lines.__getitem__, range(top, last + 1)[:most])
    return [(line.number, line.text[:_MOST_CHARACTERS]) for line in lines]


def _table_pictures(image: Any, scale: float, areas: Sequence[Box]) -> list[tuple[str, Box]]:
    """For each body of a table the page from well above it, where its header is, as a data URL. Also what it shows."""
    found = []
    for area in areas:
        left, top, right, bottom = (edge * scale for edge in area)
        margin, above = 0.03 * image.width, 0.2 * image.height
        box = (
            max(left - margin, 0),
            max(top - above, 0),
            min(right + margin, image.width),
            min(bottom + margin, image.height),
        )
        part = image.crop(box)
        part.thumbnail((_CROP_WIDTH, 2 * _CROP_WIDTH))
        found.append((_data_url(part, 60), (box[0] / scale, box[1] / scale, box[2] / scale, box[3] / scale)))
    return found


def _data_url(image: Any, quality: int) -> str:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=quality)
    return "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
