"""Writing files whole or not at all: each is made under another name, and moved into place at the end."""

import contextlib
import errno
import os
import secrets
import stat
import sys
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from minet.errors import InputError
from minet.files.text.paths import FilePath, is_packed

_MAX_LINKS = 40


def write_files(contents: Mapping[Path, Iterable[bytes]], protect: Iterable[FilePath] = ()) -> list[Path]:
    """Write each file from its chunks, and return the paths. After any failure all are as they were.

    A name that ends in .gz is packed. A link is followed, and a device or a pipe is written to directly.
    Raises InputError for one of the files to `protect`, and otherwise OSError with the path as its filename.
    """
    refuse_clashes(list(contents), protect)
    drafts: list[_Draft] = []
    try:
        for path, plain in contents.items():
            chunks = _packed(plain) if is_packed(path) else plain
            with _blaming(path):
                if (stream := _stream(path)) is not None:
                    _write_stream(stream, chunks)
                else:
                    drafts.append(_Draft(path))  # listed before it exists, so that Ctrl-C finds no gap
                    drafts[-1].write(chunks)
        _publish(drafts)
        for folder in {draft.target.parent for draft in drafts}:
            _sync_folder(folder)
    finally:
        for draft in drafts:
            draft.discard()
    return list(contents)


def _packed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(wbits=16 + zlib.MAX_WBITS)  # the 16 asks for gzip's header
    yield from map(packer.compress, chunks)
    yield packer.flush()


class _Draft:
    """The next version of a file, beside it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.target = Path(os.path.realpath(path))
        self.new = self.target.parent / f".minet-{secrets.token_hex(8)}.new"
        self.old = self.new.with_suffix(".old")

    def write(self, chunks: Iterable[bytes]) -> None:
        existing = _status(self.target)
        if existing and not os.access(self.target, os.W_OK):  # a rename would ignore the protection
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        with self.new.open("xb") as file:
            if existing:
                self._inherit(existing)
            file.writelines(chunks)
            file.flush()
            _sync(file.fileno())  # or a power cut could leave the new name without its contents

    def _inherit(self, existing: os.stat_result) -> None:
        """Take over the owner and the permissions, as far as this user and this file system allow."""
        if hasattr(os, "chown"):
            for owner in (-1, existing.st_gid), (existing.st_uid, -1):
                with contextlib.suppress(OSError):
                    os.chown(self.new, *owner)
        with contextlib.suppress(OSError):
            self.new.chmod(stat.S_IMODE(existing.st_mode))

    def restore(self) -> None:
        if self.old.exists():
            self.old.replace(self.target)
        elif not self.new.exists():
            self.target.unlink()

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.new.unlink()


def _publish(drafts: list[_Draft]) -> None:
    """The last rename decides. Until then the files that the others replace are kept, to be put back."""
    try:
        for draft in drafts:
            with _blaming(draft.path):
                if draft is not drafts[-1] and draft.target.exists():
                    draft.target.replace(draft.old)
                draft.new.replace(draft.target)
    finally:
        for draft in drafts[:-1]:
            if drafts[-1].new.exists():
                draft.restore()
            draft.old.unlink(missing_ok=True)


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (
            errno.EINVAL,
            errno.ENOTSUP,
            errno.ENOSYS,
        ):  # the file system has no such thing
            raise


def _sync_folder(folder: Path) -> None:
    """Make the renames last. The files are in place by now, so a folder that refuses is no failure."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def refuse_clashes(paths: list[Path], protect: Iterable[FilePath]) -> None:
    """Raise InputError if a path names no file, one of the files to `protect`, or the same as another."""
    inputs = [Path(path) for path in protect]
    for index, path in enumerate(paths):
        if "\0" in str(path):
            raise InputError(f"{str(path)!r} is not a file name: it holds a null character")
        if any(_same_file(path, other) for other in inputs):
            raise InputError(f"{path} is an input file, which is never overwritten; choose another name")
        for other in paths[:index]:
            if _same_file(path, other):
                raise InputError(f"{other} and {path} are the same file; choose another name")


def _same_file(one: Path, other: Path) -> bool:
    """A terminal may well be both input and output, so only regular files count."""
    try:
        return one.is_file() and one.samefile(other)
    except OSError:
        return False


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _stream(path: Path) -> Path | int | None:
    """What to open if the path must not be replaced: a device, a pipe, or the descriptor that it names."""
    existing = _status(path)
    if existing is None:
        return None
    link = path
    for _ in range(_MAX_LINKS):  # /dev/stdout may lead on to a log file that the shell holds open
        if os.path.realpath(link.parent) == os.path.realpath("/dev/fd") and link.name.isdecimal():
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None if stat.S_ISREG(existing.st_mode) else path


def _write_stream(stream: Path | int, chunks: Iterable[bytes]) -> None:
    if sys.stdout:
        sys.stdout.flush()  # it may be the same stream
    with open(stream, "wb", closefd=isinstance(stream, Path)) as file:
        file.writelines(chunks)


@contextlib.contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Make an OSError name the user's file instead of the draft."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
