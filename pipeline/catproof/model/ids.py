"""Ids are made from what a thing is and never from where it stands, so that they survive inserted lines.

Decisions refer to ids, so the way in which they are made is part of the format of `decisions.yaml`.
"""

import hashlib
from collections import Counter


def stable_id(prefix: str, *parts: object) -> str:
    """Such as "p-3f2a9c01d4e7". The same parts always give the same id."""
    return f"{prefix}-{hashlib.sha256('|'.join(map(str, parts)).encode()).hexdigest()[:12]}"


class Ids:
    """Gives out the ids of one catalog. Things that are alike in all their parts are told apart by their order."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._given: Counter[tuple[object, ...]] = Counter()

    def new(self, prefix: str, *parts: object) -> str:
        self._given[prefix, *parts] += 1
        return stable_id(prefix, self._source, *parts, self._given[prefix, *parts])
