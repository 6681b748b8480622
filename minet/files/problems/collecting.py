"""A problem's columns, gathered block by block, with the line that each entry came from."""

from bisect import bisect_right
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from minet.errors import EntryError, InputError
from minet.files.text.blocks import Text
from minet.files.text.fields import Fields
from minet.files.text.scanner import INTEGER, ROUNDED
from minet.limits import MAX_ARCS
from minet.network import Integers, Network, zeros
from minet.numerics.decimals import scaled_network
from minet.numerics.digits import Decimals


class Room(NamedTuple):
    """How many entries to expect."""

    announced: int = MAX_ARCS
    reserved: int = 0  # what the file's size bears out; pages that stay unused take no memory


_UNKNOWN = Room()
_SHORTEST_RECORD = len("1 2 3 4\n")


class Growing:
    """An array that grows in place as entries arrive, so a header's claim alone takes no memory."""

    def __init__(self, room: Room = _UNKNOWN, dtype: DTypeLike = np.int64) -> None:
        self.size = 0
        self._room = room
        self._array: NDArray[Any] = np.empty(0, dtype)  # stays empty while all entries are zeros

    @property
    def is_zero(self) -> bool:
        return not self._array.size

    def add(self, values: NDArray[Any]) -> None:
        start, self.size = self.size, self.size + values.size
        if self.is_zero:
            if not values.any():
                return
            self._array = np.zeros(max(self.size, self._room.reserved), self._array.dtype)
        if self.size > self._array.size:
            self._array.resize(max(self.size, min(self.size * 3 // 2, self._room.announced)), refcheck=False)
        self._array[start : self.size] = values

    def array(self) -> NDArray[Any]:
        """All the entries. Nothing may be added after this."""
        self._array.resize(self.size, refcheck=False)
        return self._array


class Numbers:
    """A growing column of decimals. Integers take no room for their places."""

    def __init__(self, room: Room = _UNKNOWN) -> None:
        self._digits = Growing(room)
        self._places = Growing(room, np.int16)
        self._inexact = False

    def add(self, fields: Fields) -> None:
        self._digits.add(fields.digits)
        if fields.kind.max(initial=INTEGER) == INTEGER and self._places.is_zero:
            self._places.size = self._digits.size
        else:
            self._places.add(fields.places)
            self._inexact |= bool((fields.kind == ROUNDED).any())

    def decimals(self, compact: bool = False) -> Decimals:
        """All the entries. If `compact`, a column of zeros is a read-only view that takes no memory."""
        digits = zeros(self._digits.size) if compact and self._digits.is_zero else self._digits.array()
        return Decimals(digits, 0 if self._places.is_zero else self._places.array(), self._inexact)


class Lines:
    """The line of each entry. Lines that follow one another take no room."""

    def __init__(self) -> None:
        self.size = 0
        self._starts: list[int] = []
        self._lines: list[range | Integers] = []

    def add(self, lines: Integers) -> None:
        if lines.size:
            consecutive = (lines[1:] - lines[:-1] == 1).all()
            self._starts.append(self.size)
            self._lines.append(range(lines[0], lines[-1] + 1) if consecutive else lines.copy())
            self.size += lines.size

    def __getitem__(self, entry: int) -> int:
        batch = bisect_right(self._starts, entry) - 1
        return int(self._lines[batch][entry - self._starts[batch]])


class Arcs:
    """The arcs of a file."""

    def __init__(self, text: Text, announced: int = MAX_ARCS) -> None:
        room = Room(announced, min(announced, text.stored_size // _SHORTEST_RECORD))
        self.text = text
        self.lines = Lines()
        self.tail, self.head = Growing(room), Growing(room)
        self.cost, self.capacity, self.lower = Numbers(room), Numbers(room), Numbers(room)

    @property
    def count(self) -> int:
        return self.lines.size

    def add(
        self, lines: Integers, tail: Integers, head: Integers, cost: Fields, capacity: Fields, lower: Fields
    ) -> None:
        self.lines.add(lines)
        self.tail.add(tail)
        self.head.add(head)
        self.cost.add(cost)
        self.capacity.add(capacity)
        self.lower.add(lower)

    def network(
        self, demand: Decimals, demand_error: Callable[[int, str], InputError], **more: Any
    ) -> Network:
        """The checked problem. A bad entry is reported by its line; `demand_error` does that for a node."""
        numbers = self.cost.decimals(), self.capacity.decimals(), self.lower.decimals(compact=True)
        try:
            return scaled_network(self.tail.array(), self.head.array(), *numbers, demand, **more)
        except EntryError as error:
            if error.field == "demand":
                raise demand_error(error.index, error.cause) from None
            raise self.text.error(self.lines[error.index], error.cause) from None


def spread(values: Decimals, nodes: Integers, count: int) -> Decimals:
    """A column with these values at these nodes, and 0 at all others."""
    digits = np.zeros(count, np.int64)
    digits[nodes] = values.digits
    if isinstance(values.places, int):
        return values._replace(digits=digits)
    places = np.zeros(count, np.int16)
    places[nodes] = values.places
    return values._replace(digits=digits, places=places)
