"""Replace files and folders so that a reader, a kill or a full disk finds the old one or the new one, never half."""

import ctypes
import os
import shutil
import sys
from pathlib import Path

_AT_FDCWD, _RENAME_EXCHANGE, _RENAME_SWAP = -100, 2, 2


def write_file(path: Path, content: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_bytes(content.encode())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def fresh_folder(path: Path) -> Path:
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


def _beside(target: Path, role: str) -> Path:
    return target.with_name(f".{target.name}.{role}")


def recover(target: Path) -> None:
    """Finish off what a killed `replace_folder` left behind."""
    target = target.resolve()
    if _beside(target, "old").exists() and not target.exists():
        _beside(target, "old").rename(target)
    for role in ("old", "new"):
        shutil.rmtree(_beside(target, role), ignore_errors=True)


def replace_folder(source: Path, target: Path) -> None:
    recover(target)
    target = target.resolve()
    new = _beside(target, "new")
    try:
        shutil.copytree(source, new)
        for path in new.iterdir():
            with path.open("rb+") as file:
                os.fsync(file.fileno())
        if not (target.exists() and _exchange(new, target)):
            if target.exists():
                target.rename(_beside(target, "old"))
            new.rename(target)
    finally:
        recover(target)


def _exchange(a: Path, b: Path) -> bool:
    """Swap two folders in one step, where the system can. Elsewhere the target is absent for an instant."""
    library = ctypes.CDLL(None) if sys.platform != "win32" else None
    if call := getattr(library, "renameat2", None):
        return bool(call(_AT_FDCWD, bytes(a), _AT_FDCWD, bytes(b), _RENAME_EXCHANGE) == 0)
    if call := getattr(library, "renamex_np", None):
        return bool(call(bytes(a), bytes(b), _RENAME_SWAP) == 0)
    return False
