"""Pictures of pages to words, with RapidOCR."""

import math
import os
import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from catproof.model.document import Piece
from catproof.read.images import picture
from catproof.read.lines import SPACE, rows_of
from catproof.read.pdf import SCAN_DPI

_LEAST_BOX_SCORE = 0.25  # a symbol with a subscript fills its box so poorly that the default of 0.5 may drop it
_TOUCHING = 0.65  # heights of the type between two words whose padded boxes meet
_GROUPS = re.compile(r"[0-9]{1,3} [0-9]{3}(?:[.,][0-9]+)?")


@cache
def _engine() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime
    from rapidocr import RapidOCR

    onnxruntime.disable_telemetry_events()
    # The orientation classifier turns "90" into "06". The models are in the wheel, so nothing is fetched.
    return RapidOCR(params={"Global.use_cls": False, "Global.log_level": "critical", "Global.text_score": 0.3})


def recognise(content: Path | bytes, page: int, is_pdf: bool) -> list[Piece]:
    """The words of one page. Their extents are straightened for layout; their boxes stay where the scan has them."""
    image, scale = picture(content, page, is_pdf=is_pdf, dpi=SCAN_DPI)
    result = _engine()(image, box_thresh=_LEAST_BOX_SCORE)
    if result.boxes is None or result.txts is None:
        return []
    corners = np.asarray(result.boxes, dtype=float) / scale
    angle = skew(corners)
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    words = []
    for text, quad in zip(result.txts, corners, strict=True):
        (left, top), (right, bottom) = (quad @ turn).min(axis=0).tolist(), (quad @ turn).max(axis=0).tolist()
        (x0, y0), (x1, y1) = quad.min(axis=0).tolist(), quad.max(axis=0).tolist()
        margin = min(0.2 * (bottom - top), 0.3 * (right - left))  # the detector pads its boxes until they touch
        text = re.sub(r"(?<=\d)([.,]) (?=\d)", r"\1", text.strip().replace("，", ","))
        text = "–" if text == "一" else text
        for word in re.finditer(r"\S+", text):
            start, end = word.start() / len(text), word.end() / len(text)
            width = right - left - 2 * margin
            box = (round(x0 + start * (x1 - x0), 1), round(y0, 1), round(x0 + end * (x1 - x0), 1), round(y1, 1))
            inset = 0.12 * (bottom - top)
            extent = (left + margin + start * width, left + margin + end * width, top + inset, bottom - inset)
            words.append(Piece(word[0], *extent, box))
    return with_thousands_closed_up(words)


def with_thousands_closed_up(words: list[Piece]) -> list[Piece]:
    """The detector may give "1" and "500" a box each. Boxes that touch are one cell: no two columns stand so close."""
    closed = []
    for row in rows_of(words):
        for word, following in pairwise(row):
            height = word.bottom - word.top
            if following.left - word.right < _TOUCHING * height and _GROUPS.fullmatch(f"{word.text} {following.text}"):
                word = word._replace(right=max(word.right, following.left - SPACE / 2 * height))
            closed.append(word)
        closed.append(row[-1])
    return closed


def skew(corners: Any) -> float:
    """The angle, up to five degrees, at which the boxes line up best in rows."""
    middles = corners.mean(axis=1)
    band = float(np.median(corners[:, :, 1].max(axis=1) - corners[:, :, 1].min(axis=1))) / 6 or 1.0

    def sharpness(angle: float) -> float:
        levels = np.sort(middles[:, 1] * math.cos(angle) - middles[:, 0] * math.sin(angle))
        return float(sum(np.exp(-(((levels[n:] - levels[:-n]) / band) ** 2)).sum() for n in range(1, 12)))

    return max((math.radians(step / 20) for step in sorted(range(-100, 101), key=abs)), key=sharpness)
