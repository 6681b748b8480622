"""A text file as blocks of whole lines: opened, unpacked, decoded and held to the limits."""

import codecs
import contextlib
import gzip
import io
import itertools
import os
import re
import sys
import zlib
from collections import deque
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from minet.errors import InputError
from minet.files.text.paths import FilePath
from minet.printable import printable, spelled_out

BLOCK_SIZE = 2**18  # small enough for a block and its fields to stay in the processor's cache
MAX_LINE = 2**24
# Beyond this much, and this much more for each record, a file is taken to be endless filler.
MAX_FILLER, FILLER_PER_RECORD = 2**25, 2**11

SAVE_AS = "save it as .xlsx or as CSV"
_ZIP = b"PK\x03\x04"
_SIGNATURES = {
    _ZIP: "a packed workbook or a zip archive; unpack it first",
    rb"\xd0\xcf\x11\xe0": f"an old workbook (.xls) or an encrypted one; {SAVE_AS}, with no password",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": "packed, but not with gzip; unpack it first",
    rb"\s*<(?:\?xml|(?i:!doctype html|html|table))": f"a web page or an XML document; {SAVE_AS}",
    rb"%PDF-|\{\\rtf": "a formatted document; save it as plain text",
}
_BYTE_ORDER_MARKS = {  # UTF-32's begins like UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Block(NamedTuple):
    """Whole lines, each ended by LF. The bytes are UTF-8, or those of the file's own code page."""

    data: bytes
    line: int  # the number of the first

    def after(self, offset: int) -> "Block":
        """The rest, from a line that starts at this offset."""
        return Block(self.data[offset:], self.line + self.data.count(b"\n", 0, offset))


class Text:
    """An open file. Iterating gives the blocks that have not been taken yet."""

    def __init__(self, name: str, stream: IO[bytes]) -> None:
        self.name = name
        self._stream = stream
        self.stored_size = 0  # in bytes, if the file has one
        with contextlib.suppress(OSError, ValueError):
            self.stored_size = os.fstat(stream.fileno()).st_size
        self.lines = 0  # read so far
        self.lacks_line_end = False  # known once the last block is taken
        self._size = 0
        self._records = 0
        self._ahead: deque[Block] = deque()
        self._blocks = self._whole_lines(self._decoded())

    @cached_property
    def stream(self) -> io.BufferedReader:
        """The bytes as they are stored."""
        stream = self._stream
        return (
            stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(io.BytesIO(stream.read()))
        )

    @cached_property
    def is_workbook(self) -> bool:
        """Whether this is a zip archive instead of text. Ask before taking a block."""
        try:
            return self.stream.peek(4).startswith(_ZIP)
        except OSError as error:
            raise self._unreadable(error) from None

    def __iter__(self) -> Iterator[Block]:
        return self

    def __next__(self) -> Block:
        return self._ahead.popleft() if self._ahead else next(self._blocks)

    def put_back(self, block: Block) -> None:
        """Make this the next block."""
        self._ahead.appendleft(block)

    def preview(self) -> Iterator[Block]:
        """The coming blocks, without taking them."""
        yield from list(self._ahead)
        for block in self._blocks:
            self._ahead.append(block)
            yield block

    def skip_to(self, line: int) -> None:
        """Make the next block start with this line, which `preview` has shown."""
        while len(self._ahead) > 1 and self._ahead[1].line <= line:
            self._ahead.popleft()
        block = self._ahead[0]
        self._ahead[0] = Block(block.data.split(b"\n", line - block.line)[-1], line)

    def error(self, line: int | None, message: str) -> InputError:
        """An error in the form FILE:LINE: message."""
        return InputError(f"{self.name}:{line}: {message}" if line else f"{self.name}: {message}")

    def tally(self, records: int) -> None:
        """Count the records or fields found in a block, and refuse a file that goes on and on without any."""
        self._records += records
        if self._size > MAX_FILLER + FILLER_PER_RECORD * self._records:
            raise self.error(
                self.lines,
                f"found {self._size >> 20} MB of text, far more than its data can need; "
                f"the limit for blanks and comments is {MAX_FILLER >> 20} MB",
            )

    def _decoded(self) -> Iterator[bytes]:
        """Pieces of any length, with UTF-16 and UTF-32 turned into UTF-8."""
        try:
            pieces = _unpacked(self.stream)
            first = next(pieces, b"")
            for signature, what in _SIGNATURES.items():
                if re.match(signature, first):
                    raise self.error(None, f"this is {what}")
            encoding = _wide_encoding(first)
            pieces = itertools.chain([first.removeprefix(codecs.BOM_UTF8)], pieces)
            yield from map(str.encode, codecs.iterdecode(pieces, encoding)) if encoding else pieces
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise self.error(None, f"the gzip data is damaged or cut off ({error})") from None
        except UnicodeError:
            raise self.error(None, f"this starts as {encoding}, but is cut off or is no text") from None
        except OSError as error:
            raise self._unreadable(error) from None

    def _unreadable(self, error: OSError) -> InputError:
        return self.error(None, f"cannot be read: {error.strerror or error}")

    def _whole_lines(self, pieces: Iterator[bytes]) -> Iterator[Block]:
        rest = b""
        for piece in pieces:
            if b"\0" in piece:
                line = self.lines + len((rest + piece[: piece.index(0) + 1]).splitlines())
                raise self.error(line, "found a zero byte, expected text; this looks like a binary file")
            # A CR at the very end waits, since its LF may follow.
            end = max(piece.rfind(b"\n"), piece.rfind(b"\r", 0, -1)) + 1
            if len(rest) + len(piece) > MAX_LINE and len((rest + piece).splitlines()[0]) > MAX_LINE:
                raise self.error(self.lines + 1, f"the line is too long: the limit is {MAX_LINE >> 20} MB")
            if end or (rest.endswith(b"\r") and piece):
                yield self._block(rest + piece[:end])
                rest = b""
            rest += piece[end:]
        if rest := rest.rstrip(b"\x1a"):
            self.lacks_line_end = not rest.endswith(b"\r")
            yield self._block(rest + b"\n")

    def _block(self, data: bytes) -> Block:
        self._size += len(data)
        if b"\r" in data:
            data = _with_plain_line_ends(data)
        if b"\x1a" in data:  # Ctrl-Z, with which DOS ends a file
            data = re.sub(rb"(?<!\x1a)\x1a++\n", b"\n", data)
        block = Block(data, self.lines + 1)
        self.lines += int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
        return block


@contextlib.contextmanager
def open_text(path: FilePath) -> Iterator[Text]:
    """Open a file, or standard input for "-". Whatever is wrong with it becomes an InputError."""
    name = os.fspath(path)
    with contextlib.ExitStack() as stack:
        if name == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed")
            text = Text("<stdin>", sys.stdin.buffer)
        else:
            shown = printable(name)
            try:
                text = Text(shown, stack.enter_context(Path(name).open("rb")))
            except FileNotFoundError:
                raise InputError(f"{shown}: there is no such file") from None
            except (OSError, ValueError) as error:
                if os.path.isdir(name or "."):  # noqa: PTH112 (Path.is_dir raises on some bad names)
                    raise InputError(f"{shown or '.'}: this is a folder, expected a file") from None
                cause = getattr(error, "strerror", None) or error
                raise InputError(f"{shown}: cannot be read: {cause}") from None
        yield text


def quoted(found: str | bytes) -> str:
    """A piece of a file as a message shows it: short, and harmless to a terminal."""
    text = found[:400].decode(errors="replace") if isinstance(found, bytes) else found
    text = text.replace("\t", " ")
    return f"'{spelled_out(text[:60])}{'...' * (len(text) > 60)}'"


def _unpacked(stream: io.BufferedReader) -> Iterator[bytes]:
    source = gzip.GzipFile(fileobj=stream) if stream.peek(1).startswith(b"\x1f") else stream
    yield source.read(max(BLOCK_SIZE, 64))  # enough to tell the kind of file by
    yield from iter(lambda: source.read(BLOCK_SIZE), b"")


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of its digits, blanks and Latin letters.
    even, odd = start[:1000:2].count(0), start[1:1000:2].count(0)
    if max(even, odd) > len(start[:1000]) // 4 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _with_plain_line_ends(data: bytes) -> bytes:
    codes = np.frombuffer(data, np.uint8)
    has_lone_cr = data.endswith(b"\r") or ((codes[:-1] == ord("\r")) & (codes[1:] != ord("\n"))).any()
    if has_lone_cr:
        return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\r", b"")  # the same, and several times faster
