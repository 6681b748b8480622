"""The arcs that have columns, or that scaling looks at. Most can wait outside, at their lower bounds.

A scan of them all proves the optimum, or finds more to take in.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.compiling.machine import signed, unsigned
from minet.engine.automatic.selection import SCATTER, best_arcs
from minet.engine.simplex.given import Given, ends_of, given, range_of
from minet.limits import UNLIMITED
from minet.network import Integers, Network

_SAMPLE = 1024
_MOST_SCANS = 30  # a network that needs more does not suit a working set


class WorkingSet:
    """Each method that takes arcs in returns them. `w` holds potentials, the root's first."""

    def __init__(self, network: Network, arcs: Integers | None = None) -> None:
        self._network, self._given = network, given(network)
        self._taken = network.is_closed()  # these never need a column
        self._scans_left = _MOST_SCANS
        if arcs is not None:
            self._taken[arcs] = True

    def take_best(self, w: Integers, slots: int, below: int = UNLIMITED) -> Integers:
        """Up to so many arcs out of each node and as many in, of those with reduced costs below a bound."""
        network = self._network
        bound = int(w.max()) - int(w.min()) + network.path_cost + 1
        is_plenty = -2 * network.balance > network.volume  # then most supplies need no arc at all
        return best_arcs(self._given, self._taken, w, below, bound, (0 if is_plenty else slots, slots))

    def take_any(self, count: int) -> Integers:
        """About so many, from all over the network."""
        arcs = np.unique(np.arange(min(count, self._taken.size)) * SCATTER % self._taken.size)
        arcs = arcs[~self._taken[arcs]]
        self._taken[arcs] = True
        return arcs

    def take_promising(self, w: Integers, more: int) -> Integers:
        """Arcs that improve, at least one if any does; if they are few, also `more` that come close."""
        self._scans_left -= 1
        if self._scans_left < 0:
            return self.take_all()
        reduced, stride = self._sampled(w)
        improving = int(reduced.searchsorted(0))
        if improving * stride > 2 * w.size:
            return self.take_best(w, 4, below=0)
        place = 2 * improving + more // stride
        below = 0 if place == 0 else int(reduced[place]) if place < reduced.size else UNLIMITED
        if self._network.shape:
            return self.take_best(w, 4, below)
        found = np.empty(self._taken.size + 1, np.int64)
        return found[: _take_below(self._given, self._taken, w, below, found)]

    def take_all(self) -> Integers:
        arcs = np.flatnonzero(~self._taken)
        self._taken[arcs] = True
        return arcs

    def count_below(self, w: Integers, below: int) -> int:
        """About how many arcs outside have lower reduced costs."""
        reduced, stride = self._sampled(w)
        return int(reduced.searchsorted(below)) * stride

    def _sampled(self, w: Integers) -> tuple[Integers, int]:
        """The sorted reduced costs of one arc outside in so many."""
        stride = self._taken.size // _SAMPLE + 1
        reduced = np.empty(_SAMPLE + 1, np.int64)
        reduced = reduced[: _sample(self._given, self._taken, w, stride, reduced)]
        reduced.sort()
        return reduced, stride


@kernel
def _sample(arcs: Given, taken: NDArray[np.bool_], w: Integers, stride: int, reduced: Integers) -> int:
    count = 0
    for step in range(taken.size // stride):
        arc = step * stride + (step * SCATTER >> 8) % stride  # a regular pattern might match the file's
        tail, head = ends_of(arcs, arc)
        reduced[count] = arcs.cost[arc] + w[tail] - w[head]
        count += not taken[arc]
    return count


@kernel
def _take_below(arcs: Given, taken: NDArray[np.bool_], w: Integers, below: int, found: Integers) -> int:
    count = 0
    for arc in range(arcs.tail.size):
        tail, head = unsigned(arcs.tail[arc] + 1), unsigned(max(arcs.head[arc] + 1, 0))
        if arcs.cost[arc] + w[tail] - w[head] < below:
            found[unsigned(count)] = arc
            count += not taken[arc]
            taken[arc] = True
    return count


def part_of(whole: Given, arcs: Integers) -> Given:
    """These arcs as a network of their own, without lower bounds."""
    part = np.zeros((5, arcs.size), np.int64)
    _gather(whole, arcs, part)
    part.flags.writeable = False
    return Given(part[0], part[1], part[2], part[3], part[4, :1], 0, 0)


@kernel
def _gather(whole: Given, arcs: Integers, part: Integers) -> None:
    for place, arc in enumerate(arcs):
        tail, head = ends_of(whole, arc)
        part[0, place], part[1, place] = signed(tail) - 1, signed(head) - 1
        part[2, place], part[3, place] = whole.cost[arc], range_of(whole, arc)
