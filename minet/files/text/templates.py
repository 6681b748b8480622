"""Reading lines that all follow one template, as formatting.py writes them, in compiled code."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.files.text.scanner import (
    EMPTY,
    INFINITE,
    WORD,
    Bytes,
    Offsets,
    Places,
    byte_at,
    read_field,
    read_places,
    unspaced_syntax,
)
from minet.network import Integers

_QUOTE, _LINE_FEED = b'"\n'


class Spans(NamedTuple):
    """One field of some lines, as the scanner reads it, and where it stands."""

    kind: Bytes
    digits: Integers
    places: Places
    start: Offsets
    stop: Offsets


class Template:
    """The texts before each field and after the last. That one ends the line, and no other has a line end.

    A field is `nothing`, or in quotes, within which `escape` hides the next byte, or else it lasts until
    the first byte of any text but the first. Where there is a word for nothing, as in JSON, all other
    words must be in quotes.
    """

    def __init__(self, texts: Sequence[bytes], escape: bytes, nothing: bytes = b"") -> None:
        self._fields, self._last = len(texts) - 1, len(texts[-1])
        self._pool = np.frombuffer(b"".join([*texts, nothing]), np.uint8)
        self._starts = np.cumsum([0, *map(len, texts), len(nothing)])
        self._roles = unspaced_syntax(bytes(text[0] for text in texts[1:]))
        self._escape = ord(escape)

    def match(self, data: bytes, at: int) -> tuple[list[Spans], int]:
        """Each field of the lines from this offset up to the first that differs, and where that starts."""
        shape = self._fields, (len(data) - at) // int(self._starts[-2]) + 1
        kind, digits, start, stop = (np.empty(shape, dtype) for dtype in ("u1", "i8", "i4", "i4"))
        codes = np.frombuffer(data, np.uint8)
        lines = _match(
            codes, at, self._roles, self._pool, self._starts, self._escape, kind, digits, start, stop
        )
        kind, digits, start, stop = (array[:, :lines].copy() for array in (kind, digits, start, stop))
        places = read_places(codes, kind.ravel(), digits.ravel(), start.ravel(), stop.ravel())
        end = int(stop[-1, -1]) + self._last if lines else at
        return list(map(Spans, kind, digits, places.reshape(kind.shape), start, stop)), end


@kernel
def _match(
    data: Bytes,
    at: int,
    roles: Bytes,
    pool: Bytes,
    starts: Integers,
    escape: int,
    kind: Bytes,
    digits: Integers,
    start: Offsets,
    stop: Offsets,
) -> int:
    """Fill the arrays, and return the number of lines."""
    fields, line, has_word_for_nothing = kind.shape[0], 0, starts[-1] > starts[-2]
    while at < data.size:
        for field in range(fields + 1):
            if not _follows(data, at, pool, starts[field], starts[field + 1]):
                return line
            at += starts[field + 1] - starts[field]
            if field == fields:
                break
            first, found, value = at, EMPTY, 0
            if byte_at(data, at) == _QUOTE:
                at = _closing_quote(data, at + 1, escape) + 1
                if byte_at(data, at - 1) != _QUOTE:
                    return line
                found, value = WORD, byte_at(data, first + 1) * (at == first + 3)
            elif has_word_for_nothing and _follows(data, at, pool, starts[-2], starts[-1]):
                at += starts[-1] - starts[-2]
            else:
                if not roles[byte_at(data, at)]:
                    at, found, value = read_field(data, roles, at)
                if has_word_for_nothing and INFINITE <= found <= EMPTY:
                    return line
            kind[field, line], digits[field, line] = found, value
            start[field, line], stop[field, line] = first, at
        line += 1
    return line


@compiled
def _follows(data: Bytes, at: int, pool: Bytes, start: int, stop: int) -> bool:
    while start < stop and byte_at(data, at) == byte_at(pool, start):
        at, start = at + 1, start + 1
    return start == stop


@compiled
def _closing_quote(data: Bytes, at: int, escape: int) -> int:
    """Where it is, or else the end of the line. In CSV the escape is itself a quote, and hides only one."""
    while byte_at(data, at) != _LINE_FEED:
        following = byte_at(data, at + 1)
        if byte_at(data, at) == escape and (following == escape) | (following == _QUOTE):
            at += 1
        elif byte_at(data, at) == _QUOTE:
            break
        at += 1
    return at
