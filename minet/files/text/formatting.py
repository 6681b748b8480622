"""Columns of scaled integers and names as lines of text, in compiled code and a chunk at a time."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.files.text.scanner import Bytes
from minet.files.text.spelling import byte_order_mark
from minet.network import OUTSIDE, Integers, Network
from minet.printable import decimal_text

_CHUNK_ROWS = 8192
_CHUNK_BYTES = 1 << 22
_LONGEST_NUMBER = 22  # without its places: a sign, 19 digits, a point and a leading zero

# What the kernel knows of a column. A text is an index into the pool, or _NONE.
_BEFORE, _FIRST_WORD, _SPECIAL_VALUE, _SPECIAL_TEXT, _OFFSET, _PLACES, _WIDTH = range(7)
_NONE = -1
_BLANK, _MINUS, _POINT, _ZERO = np.frombuffer(b" -.0", np.uint8)  # as literals each would compile _put anew


class Column(NamedTuple):
    """One field of every line."""

    values: NDArray[Any] | Callable[[slice], NDArray[Any]]  # or a function that gives those of some rows
    places: int = 0  # shown as value / 10**places, exactly and without trailing zeros
    width: int = 0  # blanks on the left fill it to this many bytes
    offset: int = 0  # added to each value, as in node + first_node
    words: Sequence[str] | None = None  # if given, words[value + offset] is shown instead of a number
    special: tuple[int, str] | None = None  # one value with a text of its own, as in (UNLIMITED, "inf")

    def at(self, rows: slice) -> NDArray[Any]:
        return self.values(rows) if callable(self.values) else self.values[rows]


def row_numbers(rows: slice) -> Integers:
    """The values of a column that counts its rows from 0."""
    return np.arange(rows.start, rows.stop, dtype=np.int64)


def node_columns(
    network: Network, spell: Callable[[str], str], names: Sequence[str] | None
) -> tuple[Column, Column, Column]:
    """The nodes, the arcs' tails and their heads: by name, as the format spells it, or else by number."""
    names = [spell(name) for name in names] if names else None
    node = Column(row_numbers, offset=0 if names else network.first_node, words=names)
    return node, node._replace(values=network.tail), node._replace(values=network.head)


def looped_heads(network: Network, arcs: slice) -> Integers:
    """The heads as the guide's formats give them: a MINET loop ends where it starts."""
    head = network.head[arcs]
    return np.where(head == OUTSIDE, network.tail[arcs], head) if network.has_loops else head


def row_slices(count: int, size: int = _CHUNK_ROWS) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def format_rows(count: int, *parts: str | Column) -> Iterator[bytes]:
    """That many rows in UTF-8, in chunks of whole rows. A row is its parts in order, so end them with "\\n".

    For example: format_rows(n, "a ", Column(tail, offset=1), " ", Column(cost, places=2), "\\n")
    """
    if not count:
        return
    layout = _Layout([part if isinstance(part, str) else _narrowed(part, count) for part in parts])
    size = max(1, min(count, _CHUNK_ROWS, _CHUNK_BYTES // layout.longest_row))
    values = np.empty((len(layout.columns), size), np.int64)
    out = np.empty(size * layout.longest_row, np.uint8)
    for rows in row_slices(count, size):
        length = rows.stop - rows.start
        for index, column in enumerate(layout.columns):
            values[index, :length] = column.at(rows)
            if column.words is not None:
                _check_words(column, values[index, :length])
        start = _format(values, length, layout.table, layout.pool, layout.starts, out)
        yield out[start:].tobytes()


def delimited_rows(count: int, separator: str, *fields: str | Column) -> Iterator[bytes]:
    """Lines with the separator between their fields."""
    parts = [part for field in fields for part in (separator, field)]
    return format_rows(count, *parts[1:], "\n")


def column_texts(count: int, column: Column) -> Iterator[str]:
    """What the column shows in each of that many rows."""
    if column.words is None:
        for chunk in format_rows(count, column, "\n"):
            yield from chunk.decode().splitlines()
        return
    special, text = column.special or (None, "")
    for rows in row_slices(count):
        yield from [
            text if k == special else column.words[k + column.offset] for k in column.at(rows).tolist()
        ]


def csv_table(network: Network, count: int, columns: dict[str, Column]) -> Iterator[bytes]:
    """A CSV file about the network: the columns' names, and that many rows."""
    yield byte_order_mark(network.names) + ",".join(columns).encode() + b"\n"
    yield from delimited_rows(count, ",", *columns.values())


def _narrowed(column: Column, count: int) -> Column:
    """Numbers beyond 64 bits come as Python ints, which the kernel can only take as words."""
    if column.at(slice(0, 1)).dtype != object:
        return column
    special, text = column.special or (None, "")
    values = column.at(slice(0, count)).tolist()
    words = [text if value == special else decimal_text(value, column.places) for value in values]
    return Column(row_numbers, width=column.width, words=words)


def _check_words(column: Column, values: Integers) -> None:
    """Compiled code does not check its indices."""
    if column.special:
        values = values[values != column.special[0]]
    if (
        values.size
        and not -column.offset <= values.min() <= values.max() < len(column.words or ()) - column.offset
    ):
        raise IndexError("a value has no word")


class _Layout:
    """The parts of a row as arrays. Text 0 of the pool ends the row."""

    def __init__(self, parts: Sequence[str | Column]) -> None:
        self.columns = [part for part in parts if isinstance(part, Column)]
        between = [""]
        for part in parts:
            if isinstance(part, str):
                between[-1] += part
            else:
                between.append("")
        self._texts: list[bytes] = []
        self._word_lists: dict[int, int] = {}  # by id: tails and heads share their names
        self._add(between[-1:])
        rows = [self._describe(column, before) for column, before in zip(self.columns, between, strict=False)]
        self.table = np.array(rows, np.int64).reshape(-1, _WIDTH + 1)
        self.pool = np.frombuffer(b"".join(self._texts), np.uint8)
        lengths = np.fromiter(map(len, self._texts), np.int64, len(self._texts))
        self.starts = np.concatenate(([0], lengths.cumsum()))
        longest_text = int(lengths.max())
        self.longest_row = 1 + len("".join(between).encode())
        for column in self.columns:
            text = longest_text if column.words is not None or column.special else 0
            self.longest_row += max(column.width, text, _LONGEST_NUMBER + column.places)

    def _add(self, texts: Sequence[str]) -> int:
        self._texts += [text.encode(errors="backslashreplace") for text in texts]
        return len(self._texts) - len(texts)

    def _describe(self, column: Column, before: str) -> tuple[int, ...]:
        first_word = _NONE
        if column.words is not None:
            if id(column.words) not in self._word_lists:
                self._word_lists[id(column.words)] = self._add(column.words)
            first_word = self._word_lists[id(column.words)]
        special = (column.special[0], self._add(column.special[1:])) if column.special else (0, _NONE)
        return self._add([before]), first_word, *special, column.offset, column.places, column.width


@kernel
def _format(values: Integers, rows: int, table: Integers, pool: Bytes, starts: Integers, out: Bytes) -> int:
    """Fill the end of `out` and return where the text starts. Like digits, all is made backwards."""
    at = out.size
    for row in range(rows - 1, -1, -1):
        at = _put_text(out, at, pool, starts[0], starts[1])
        for column in range(table.shape[0] - 1, -1, -1):
            value = values[np.uint64(column), np.uint64(row)]
            known = table[np.uint64(column)]
            left_edge = at - known[_WIDTH]
            text = known[_SPECIAL_TEXT] if value == known[_SPECIAL_VALUE] else _NONE
            value += known[_OFFSET]
            if text == _NONE and known[_FIRST_WORD] != _NONE:
                text = known[_FIRST_WORD] + value
            if text == _NONE:
                at = _put_number(out, at, value, known[_PLACES])
            else:
                at = _put_text(out, at, pool, starts[np.uint64(text)], starts[np.uint64(text + 1)])
            while at > left_edge:
                at = _put(out, at, _BLANK)
            text = known[_BEFORE]
            at = _put_text(out, at, pool, starts[np.uint64(text)], starts[np.uint64(text + 1)])
    return at


@compiled
def _put(out: Bytes, at: int, byte: Any) -> int:
    out[np.uint64(at - 1)] = byte  # an unsigned index spares the test for a negative one
    return at - 1


@compiled
def _put_text(out: Bytes, at: int, pool: Bytes, start: int, end: int) -> int:
    while end > start:
        end -= 1
        at = _put(out, at, pool[np.uint64(end)])
    return at


@compiled
def _put_number(out: Bytes, at: int, value: int, places: int) -> int:
    ten, zero = np.uint64(10), np.uint64(_ZERO)
    rest = np.uint64(-value if value < 0 else value)
    end = at
    while places > 0:
        if at < end or rest % ten:
            at = _put(out, at, zero + rest % ten)
        rest //= ten
        places -= 1
    if at < end:
        at = _put(out, at, _POINT)
    while rest >= ten:
        at = _put(out, at, zero + rest % ten)
        rest //= ten
    at = _put(out, at, zero + rest)
    return _put(out, at, _MINUS) if value < 0 else at
