"""The one way by which text reaches the user, in the console and in batch."""

import io
import itertools
import os
import textwrap
from collections.abc import Iterable, Iterator
from typing import TextIO

from minet.printable import printable, printable_lines


class Output:
    """A stream that never gets a control character from outside. A terminal also has a progress line."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._progress = ""
        self.is_terminal = is_window(stream)

    @property
    def width(self) -> int | None:
        """The columns of the window, if there is one."""
        return (os.get_terminal_size(self._stream.fileno()).columns or 80) if self.is_terminal else None

    def say(self, *lines: str) -> None:
        self.write("".join(f"{printable(line)}\n" for line in lines))

    def explain(self, *sentences: str) -> None:
        """Like say, but a window's edge falls between words."""
        width = self.width
        for sentence in map(printable, sentences):
            if width and len(sentence) > width:
                wrapper = textwrap.TextWrapper(
                    width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
                )
                self.say(*wrapper.wrap(sentence))
            else:
                self.say(sentence)

    def write(self, text: str) -> None:
        self.show_progress("")
        self._send(printable_lines(text))

    def write_table(self, chunks: Iterable[str]) -> None:
        for chunk in chunks:
            self.write(chunk)

    def write_file(self, chunks: Iterable[str]) -> None:
        """A table that stands for a file: off the screen it is UTF-8, whatever the locale."""
        if isinstance(self._stream, io.TextIOWrapper) and not self.is_terminal:
            self._stream.reconfigure(encoding="utf-8", errors=self._stream.errors)
        self.write_table(chunks)

    def show_progress(self, line: str) -> None:
        """Show a line that the next output wipes out."""
        if line != self._progress and (width := self.width):
            previous, self._progress = self._progress, printable(line)[: width - 1]
            # A terminal echoes Ctrl-C as ^C, so the whole row is blanked.
            blank = " " * (width - 1 if previous else 0)
            self._send(f"\r{blank}\r{self._progress}")

    def _send(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


def in_chunks(lines: Iterable[str]) -> Iterator[str]:
    """The lines of a table, in pieces that are worth a write each."""
    rest = iter(lines)
    while chunk := "".join(f"{line}\n" for line in itertools.islice(rest, 500)):
        yield chunk


def is_window(stream: TextIO) -> bool:
    """isatty will not do: on Windows it also holds for NUL, which has no size."""
    try:
        os.get_terminal_size(stream.fileno())
    except (OSError, ValueError):
        return False
    return True


def describe(error: Exception) -> str:
    """A fault that is not the user's, in one line."""
    if isinstance(error, MemoryError):
        return "There is not enough memory for this problem; close other programs, or use a larger machine."
    if isinstance(error, OSError) and error.strerror:  # the readers turn their faults into InputError
        return f"{error.filename or 'output'}: cannot be written: {error.strerror}"
    return f"minet failed unexpectedly: {type(error).__name__}: {error}"
