"""Machine code on disk. Each file stands alone and has a checksum, so sharing them takes no lock."""

import contextlib
import hashlib
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_VERSIONS_KEPT = 8  # of one kernel for one machine, so that several installations can share a folder

missed = threading.Event()  # some kernel has had to be compiled
unsaved: list[str] = []  # why some machine code was not kept


class Entry(NamedTuple):
    kernel: str
    machine: str  # a fingerprint of the processor, the Python and the types of the arguments
    version: str  # and one of all that the code was made from

    @property
    def file_name(self) -> str:
        return f"{self.kernel}-{self.machine}-{self.version}.nbc"

    def checksum(self, code: bytes) -> bytes:
        """Loading damaged code would crash the process."""
        return hashlib.sha256(self.file_name.encode() + code).digest()


def load(entry: Entry) -> bytes | None:
    """The code, from the folder that it would be saved in or from a read-only one before that."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            saved = (folder / entry.file_name).read_bytes()
            if saved[:32] == entry.checksum(saved[32:]):
                return saved[32:]
        if _is_writable(folder):
            break
    return None


def save(entry: Entry, code: bytes) -> None:
    """Raises OSError if no folder takes the file."""
    folder = writable_folder()
    if folder is None:
        raise PermissionError("no folder is writable")
    draft = folder / f"{os.urandom(8).hex()}.new"
    try:
        draft.write_bytes(entry.checksum(code) + code)
        draft.replace(folder / entry.file_name)
    finally:
        draft.unlink(missing_ok=True)
    versions = folder.glob(entry._replace(version="*").file_name)
    with contextlib.suppress(OSError):  # another process may be at it too
        for old in sorted(versions, key=os.path.getmtime)[:-_VERSIONS_KEPT]:
            old.unlink()


def writable_folder() -> Path | None:
    """Where new machine code goes."""
    return next(filter(_is_writable, _folders()), None)


def _folders() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "minet")
    if not getattr(sys, "frozen", False):  # a frozen program may be unpacked anew for each run
        yield Path(__file__).parents[1] / "__pycache__"
    if caches := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        yield Path(caches, "minet")
    else:
        with contextlib.suppress(RuntimeError):  # a user with no home
            yield Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "minet"


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)
