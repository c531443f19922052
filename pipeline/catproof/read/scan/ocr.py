"""Pictures of pages to words, with RapidOCR."""

import math
import os
import re
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from catproof.model.document import Box, Piece
from catproof.read.lines import rows_of
from catproof.read.markup import narrowed
from catproof.read.pdf.characters import Floats, turned
from catproof.read.pdf.document import SCAN_DPI
from catproof.read.pixels import struck_out
from catproof.read.scan.images import picture
from catproof.read.scan.overlaps import without_echoes
from catproof.read.scan.skew import skew
from catproof.read.scan.text_layer import Recognised
from catproof.read.scan.thousands import with_thousands_closed_up

_LEAST_BOX_SCORE = 0.25  # a symbol with a subscript fills its box so poorly that the default of 0.5 may drop it
_LEAST_TEXT_SCORE = 0.3
_SURE = 0.9
_MOST_BOXES = 100_000  # the default of 1,000 drops the rest of a dense page without a word
_SAMPLE = 16  # boxes that tell which way up a page is
_FIGURES = re.compile(r"[0-9][0-9.,xX× ]*")


@cache
def _engine() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime
    from rapidocr import RapidOCR

    onnxruntime.disable_telemetry_events()
    # The orientation classifier turns "90" into "06". The models are in the wheel, so nothing is fetched.
    return RapidOCR(params={"Global.use_cls": False, "Global.log_level": "critical", "Det.max_candidates": _MOST_BOXES})


def _detect(image: Image.Image) -> Floats:
    """The corners of each box of text, clockwise from its top left."""
    boxes = _engine()(image, use_det=True, use_rec=False, box_thresh=_LEAST_BOX_SCORE).boxes
    return np.asarray([] if boxes is None else boxes, dtype=float).reshape(-1, 4, 2)


def _sides(corners: Floats) -> tuple[Floats, Floats]:
    width, height = (np.linalg.norm(corners[:, 0] - corners[:, n], axis=1) for n in (1, 3))
    return width, height


def _read(image: Image.Image, corners: Floats) -> list[tuple[str, float]]:
    """The text of each box and how sure that is. A box far higher than the others holds a header set on end."""
    if not len(corners):
        return []
    widths, heights = _sides(corners)
    on_end = (heights > 1.5 * widths) & (heights > 1.6 * np.median(heights))
    crops = []
    for quad, width, height, is_on_end in zip(corners, widths, heights, on_end, strict=True):
        size = max(round(width), 1), max(round(height), 1)
        crop = image.transform(
            size, Image.Transform.QUAD, quad[[0, 3, 2, 1]].ravel().tolist(), Image.Resampling.BICUBIC
        )
        crops.append(np.ascontiguousarray(np.rot90(np.asarray(crop), -int(is_on_end))[:, :, ::-1]))
    result = _engine().recognize_txt(crops)
    return list(zip(result.txts, result.scores, strict=True))


def _quarters(image: Image.Image, corners: Floats) -> int:
    """How often the page has to be turned anticlockwise: the way in which its longest boxes read best."""
    widths, heights = _sides(corners)
    first = int((heights - widths).sum() > 0)
    longest = corners[np.argsort(-(heights if first else widths) / (np.minimum(widths, heights) + 1))[:_SAMPLE]]

    def legibility(quarters: int) -> float:
        return float(np.mean([score for _, score in _read(image, np.roll(longest, -quarters, axis=1))] or [1.0]))

    as_it_is = legibility(first)
    return (
        first if (as_it_is > 0.97 and not first) or as_it_is + 0.02 * (not first) > legibility(first + 2) else first + 2
    )


def recognise(content: Path | bytes, page: int, is_pdf: bool) -> Recognised:
    """The words of one page. Their extents are straightened for layout; their boxes stay where the scan has them."""
    image, scale = picture(content, page, is_pdf=is_pdf, dpi=SCAN_DPI)
    corners = _detect(image)
    if quarters := _quarters(image, corners):
        image = image.rotate(90 * quarters, expand=True)
        corners = _detect(image)
    if not len(corners):
        return Recognised([], [], False)
    texts, angle = without_echoes(_read(image, corners), corners, partial(_read, image)), skew(corners)
    legible = [(text, quad) for (text, score), quad in zip(texts, corners, strict=True) if score >= _LEAST_TEXT_SCORE]
    words = with_thousands_closed_up([word for text, quad in legible for word in _words(text, quad / scale, angle)])
    crossed = struck_out(words, np.asarray(image.convert("L")), scale)
    struck = [word for row in rows_of(crossed) if len(row) > 2 for word in row]  # one alone may be a glyph's own bar

    def as_scanned(found: list[Piece]) -> list[Piece]:
        boxes = np.array([word.box for word in found], dtype=float).reshape(-1, 4)
        boxes = turned(boxes, (image.width / scale, image.height / scale), quarters).round(1)
        return [word._replace(box=(a, b, c, d)) for word, (a, b, c, d) in zip(found, boxes.tolist(), strict=True)]

    kept = [word for word in words if word not in struck]
    return Recognised(as_scanned(kept), as_scanned(struck), _is_foreign(texts, corners))


def _is_foreign(texts: list[tuple[str, float]], corners: Floats) -> bool:
    """In a script that the model lacks, it finds the boxes of long words and reads little in them."""
    widths, heights = _sides(corners)
    long = [
        score < _SURE or len(text.replace(" ", "")) < 0.5 * width / height
        for (text, score), width, height in zip(texts, widths, heights, strict=True)
        if width > 3 * height and not (score > _SURE and _FIGURES.fullmatch(text))
    ]
    return bool(sum(long) >= max(3, 0.4 * len(long)))


def _words(text: str, quad: Floats, angle: float) -> Iterator[Piece]:
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    (left, top), (right, bottom) = (quad @ turn).min(axis=0).tolist(), (quad @ turn).max(axis=0).tolist()
    (x0, y0), (x1, y1) = quad.min(axis=0).tolist(), quad.max(axis=0).tolist()
    margin = min(0.2 * (bottom - top), 0.3 * (right - left))  # the detector pads its boxes until they touch
    width, inset = right - left - 2 * margin, 0.12 * (bottom - top)
    text = re.sub(r"(?<=\d)([.,]) (?=\d)", r"\1", narrowed(text).strip())
    for word in re.finditer(r"\S+", "–" if text == "一" else text):
        start, end = word.start() / len(text), word.end() / len(text)
        box: Box = (x0 + start * (x1 - x0), y0, x0 + end * (x1 - x0), y1)
        yield Piece(
            word[0], left + margin + start * width, left + margin + end * width, top + inset, bottom - inset, box
        )
