"""Header cells that are set at a right angle to their table."""

from collections.abc import Sequence

from catproof.model.document import Box, Piece, box_around
from catproof.read.lines import rows_of

_TALLEST_HEADER = 150.0  # points
_WORD_GAP = 0.8  # of the type's height


def laid_flat(words: Sequence[Piece], page_boxes: dict[Piece, Box]) -> list[Piece]:
    """Each run of words, read in its own direction, as one word at the foot of the tallest run beside it."""
    runs: list[list[Piece]] = []
    for row in rows_of(words):
        runs.append([])
        for word in row:
            if runs[-1] and word.left - runs[-1][-1].right > _WORD_GAP * (word.bottom - word.top):
                runs.append([])
            runs[-1].append(word)
    extents = [box_around([page_boxes[word] for word in run]) for run in runs]
    flat = []
    for run, (left, top, right, bottom) in zip(runs, extents, strict=True):
        beside = [b for _, t, _, b in extents if t <= (top + bottom) / 2 <= b and b - t < _TALLEST_HEADER]
        foot, height = max([bottom, *beside]), run[0].bottom - run[0].top
        shown = box_around([word.box for word in run if word.box])
        flat.append(Piece(" ".join(word.text for word in run), left, right, foot - height, foot, shown))
    return flat
