"""Where a build keeps its files."""

import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO
from urllib.parse import quote

Tell = Callable[[str], None]
_LONGEST_NAME = 200  # bytes


@dataclass(frozen=True)
class Project:
    root: Path
    lender: Path | None = None  # another build's folder, whose results of OCR and pictures of pages this one uses

    def __truediv__(self, part: str) -> Path:
        return self.root / part

    @property
    def code_stamp(self) -> Path:
        return self.root / "work/code.stamp"

    @property
    def rulings_stamp(self) -> Path:
        return self.root / "work/rulings.stamp"

    @property
    def lock(self) -> Path:
        return self.root / ".catproof/lock"

    @property
    def page_cache(self) -> Path:
        return (self.lender or self.root) / ".catproof"

    def note_outcome(self, stage: str, *, has_failed: bool) -> None:
        """A task may fail for a passing cause, such as a lack of memory. The note has the next build try again."""
        note = self.root / ".catproof/failed" / stage
        if has_failed:
            note.parent.mkdir(parents=True, exist_ok=True)
            note.touch()
        else:
            note.unlink(missing_ok=True)

    @property
    def has_failed_tasks(self) -> bool:
        return any((self.root / ".catproof/failed").glob("*"))

    def checked(self, source: str) -> Path:
        return self.root / ".catproof/checked" / file_name(source)

    def extract(self, source: str) -> Path:
        return self.root / "interim" / file_name(source)

    def records(self, source: str) -> Path:
        return self.root / "work/records" / file_name(source)

    @contextmanager
    def locked(self, tell: Tell) -> Iterator[None]:
        """Two builds into one folder take turns. The system frees the lock when its holder dies."""
        import filelock

        self.lock.parent.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(self.lock)
        try:
            lock.acquire(timeout=0)
        except filelock.Timeout:
            tell(f"Waiting for another build into {self.root}")
            lock.acquire()
        try:
            yield
        finally:
            lock.release()


Stored = Path | bytes
"""A file of the build, as a task gets it: by its path, or whole where the worker has another disk."""


def handed(path: Path, shares_disk: bool) -> Stored:
    return path if shares_disk else path.read_bytes()


def opened(stored: Stored) -> BinaryIO:
    return stored.open("rb") if isinstance(stored, Path) else io.BytesIO(stored)


def file_name(source: str) -> str:
    """A long name is cut and gets a digest, since most file systems allow 255 bytes and a draft needs some more."""
    name = "".join(quote(char, safe="") if char in '/\\%:*?"<>|' else char for char in source).encode()
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 17] + b"-" + hashlib.sha256(name).hexdigest()[:16].encode()
    return name.decode(errors="ignore") + ".json"
