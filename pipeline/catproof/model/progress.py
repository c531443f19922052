"""Long work on one file tells how far it is, from whichever process does it. Only the command line asks for that."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

Item = TypeVar("Item")
SETTING = "CATPROOF_PROGRESS"  # seconds between two lines; in the environment, so that workers have it too
_file, _last = "", 0.0


def begin(file: str) -> None:
    global _file, _last
    _last, _file = _last if file == _file else time.monotonic(), file


def counted(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    global _last
    pause = float("inf")
    with suppress(ValueError):
        pause = float(os.environ.get(SETTING, "")) or pause
    for done, item in enumerate(items):
        if time.monotonic() - _last > pause and _file:
            _last = time.monotonic()
            print(f"catproof: {_file}: {what}, {100 * done // max(total, 1)} %", file=sys.stderr, flush=True)
        yield item
