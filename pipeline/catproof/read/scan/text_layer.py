"""A page that has two readings: that of its text layer, and that of its picture."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from catproof.model.document import Doubt, Piece, Scan, Sheet, Topic
from catproof.read.omissions import Omissions

_FIGURE = re.compile(r"M?[0-9]+(?:[.,][0-9]+)*")


class Recognised(NamedTuple):
    words: list[Piece]
    struck: list[Piece]
    is_foreign: bool  # its script is one that the model lacks

    @classmethod
    def from_json(cls, text: bytes) -> "Recognised":
        *lists, is_foreign = json.loads(text)
        words, struck = ([Piece(*plain)._replace(box=tuple(plain[5])) for plain in found] for found in lists)
        return cls(words, struck, is_foreign)


def unchecked(scan: Scan, omissions: Omissions) -> list[Sheet]:
    """What can be had of a page without OCR."""
    topic = {Doubt.LAYER: Topic.UNCHECKED, Doubt.WRONG_MAP: Topic.FALSE_DIGITS}.get(scan.doubt, Topic.UNREAD)
    omissions.tell(topic, scan.page, "", "")
    return [scan.text] if scan.text and scan.doubt != Doubt.NO_MAP else []


def reconciled(scan: Scan, seen: Recognised, omissions: Omissions) -> list[Sheet]:
    """What the picture shows counts. A figure for which the layer gives another keeps that as its rival."""
    if seen.is_foreign and scan.doubt not in (Doubt.WRONG_MAP, Doubt.LAYER):
        omissions.tell(Topic.SCRIPT, scan.page, "", "")
    words = _with_struck_if_wanted(seen, scan.page, omissions)
    if scan.text is None or scan.doubt == Doubt.NO_MAP:
        return [Sheet(scan.page, words, [], exact=False)]
    if scan.doubt == Doubt.WRONG_MAP or (scan.doubt == Doubt.LAYER and seen.is_foreign):
        return [scan.text._replace(words=_with_shown_digits(scan.text.words, words))]
    pairs = zip(words, _counterparts(words, scan.text.words), strict=True)
    if scan.doubt == Doubt.PICTURE:
        return [scan.text, Sheet(scan.page, [word for word, other in pairs if other is None], [], exact=False)]
    return [Sheet(scan.page, [_compared(word, other) for word, other in pairs], [], exact=False)]


def _with_struck_if_wanted(seen: Recognised, page: int, omissions: Omissions) -> list[Piece]:
    text = " ".join(word.text for word in seen.struck)
    return seen.words if omissions.leaves_out(Topic.STRUCK, page, "", text) else seen.words + seen.struck


def _with_shown_digits(layer: list[Piece], seen: list[Piece]) -> list[Piece]:
    """A digit about which the layer lies elsewhere is unknown wherever the picture was not read."""
    pairs = [
        (word, other if other and _form(other) == _form(word) else None)
        for word, other in zip(layer, _counterparts(layer, seen), strict=True)
    ]
    lies = Counter(a for word, other in pairs if other for a, b in zip(word.text, other.text, strict=True) if a != b)
    unknown = {ord(digit): "?" for digit, count in lies.items() if count > 2 and digit.isdigit()}

    def shown(word: Piece, other: Piece | None) -> Piece:
        if other is None:
            return word._replace(text=word.text.translate(unknown))
        text = "".join(b if b.isdigit() else a for a, b in zip(word.text, other.text, strict=True))
        return word._replace(text=text, rival=word.text if text != word.text else "")

    return [shown(*pair) for pair in pairs]


def _form(word: Piece) -> str:
    return re.sub("[0-9]", "0", word.text).replace(",", ".")


def _compared(shown: Piece, written: Piece | None) -> Piece:
    """The shown word, with the written one as its rival if both are figures. "l27O" is no second reading of "1270"."""
    if not (written and _FIGURE.fullmatch(written.text)):
        return shown
    if not _FIGURE.fullmatch(shown.text):
        return shown._replace(text=written.text) if len(shown.text) == len(written.text) else shown
    is_same = shown.text.replace(",", ".") == written.text.replace(",", ".")
    is_part = _is_group_of(shown, written) or _is_group_of(written, shown)
    return shown if is_same or is_part else shown._replace(rival=written.text)


def _is_group_of(part: Piece, whole: Piece) -> bool:
    """One reading may part "1 500" in two, and the other not."""
    is_narrower = part.right - part.left < 0.85 * (whole.right - whole.left)
    return is_narrower and len(whole.text) > 3 and part.text in (whole.text[:-3], whole.text[-3:])


def _counterparts(words: Sequence[Piece], others: Sequence[Piece]) -> list[Piece | None]:
    """Per word, the one of the other reading that covers most of it."""
    if not others:
        return [None] * len(words)
    boxes = np.array([other.box for other in others], dtype=float)
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    found: list[Piece | None] = []
    for box in np.array([word.box for word in words], dtype=float):
        shared = (np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])).clip(0).prod(axis=1)
        best = int(shared.argmax())
        found.append(others[best] if shared[best] > 0.4 * min(areas[best], (box[2:] - box[:2]).prod()) else None)
    return found
