"""The arcs that have columns. In a dense network, or after a small change, most can wait outside.

An arc outside stands at its lower bound. A scan of them all proves the optimum, or finds more to take in.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import signed, unsigned
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import ROOT
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.result import AT_LOWER, Result

_SCATTER = 0x9E3779B1  # multiplying by it spreads consecutive numbers over 32 bits
_MOST_SCANS = 20
_SAMPLE = 1024


class WorkingSet:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._taken = network.is_closed()  # these never need a column
        density = network.arcs // max(network.nodes, 1)
        self._bits = 3 if density > 64 else 1  # more slots would cost more than the scan
        # If more scans than this are needed, the network does not suit a working set.
        self._scans_left = min(density, _MOST_SCANS) + 1

    def cheap_arcs(self) -> Integers:
        """For a cold start: each node's cheapest arcs."""
        network, before = self._network, self._taken.copy()
        self._take_cheapest(np.zeros(network.nodes + 1, np.int64), 1, UNLIMITED, bits=3)
        is_terminal = network.demand != 0
        if 16 * np.count_nonzero(is_terminal) < network.nodes:  # all flow passes these few: give them all
            self._taken |= is_terminal.take(network.tail) | is_terminal.take(network.head, mode="clip")
        return np.flatnonzero(self._taken != before)

    def close_arcs(self, start: Result) -> Integers:
        """For a warm start: the arcs that it uses, and about one for each node that came close to it."""
        network, w, before = self._network, start.potential, self._taken.copy()
        self._taken |= start.arc_state != AT_LOWER
        sample = slice(None, None, stride := network.arcs // _SAMPLE | 1)
        reduced = network.cost[sample] + w[network.tail[sample]] - network.at_heads(w, sample)
        closest = np.sort(reduced[~self._taken[sample]])[: network.nodes // stride + 1]
        below = int(closest.max(initial=0))
        _take_below(network.tail, network.head, network.cost, self._taken, np.append(0, w), below)
        return np.flatnonzero(self._taken != before)

    def improving_arcs(self, basis: Basis) -> Integers:
        """Each node's most improving arcs among those outside."""
        before = self._taken.copy()
        if self._scans_left:
            self._scans_left -= 1
            self._take_cheapest(basis.potentials(), int(basis.has_costs), 0, self._bits)
        else:
            self._taken[:] = True
        return np.flatnonzero(self._taken != before)

    def _take_cheapest(self, potential: Integers, weight: int, below: int, bits: int) -> None:
        """Takes up to 2**bits arcs out of each node and as many in, with reduced costs below a bound.

        `weight` is 0 while costs are ignored, and otherwise 1.
        """
        network = self._network
        lowest = np.full(potential.size << (bits + 1), np.inf)
        chosen = np.full(lowest.size, -1, np.int32)
        tail, head, cost = network.tail, network.head, network.cost
        _scan(tail, head, cost, self._taken, potential, weight, below, bits, lowest, chosen)
        self._taken[chosen[chosen >= 0]] = True


@compiled
def _ends(tail: Integers, head: Integers, arc: int) -> tuple[int, int]:
    return unsigned(tail[arc] + 1), unsigned(max(head[arc] + 1, ROOT))


@kernel
def _take_below(
    tail: Integers, head: Integers, cost: Integers, taken: NDArray[np.bool_], potential: Integers, below: int
) -> None:
    for arc in range(tail.size):
        start, end = _ends(tail, head, arc)
        taken[arc] |= cost[arc] + potential[start] - potential[end] < below


@kernel
def _scan(
    tail: Integers,
    head: Integers,
    cost: Integers,
    taken: NDArray[np.bool_],
    potential: Integers,
    weight: int,
    below: int,
    bits: int,
    lowest: NDArray[np.float64],
    chosen: NDArray[np.int32],
) -> None:
    """An arc competes for one of the slots at its tail and one at its head, which is quicker than ranking."""
    for arc in range(tail.size):
        start, end = _ends(tail, head, arc)
        reduced = weight * cost[arc] + potential[start] - potential[end]
        if reduced < below and not taken[arc]:
            lots = (arc * _SCATTER & 0xFFFFFFFF) << bits
            rank = reduced + (lots & 0xFFFFFFFF) * 2.0**-32  # or ties would all go to the first few nodes
            for side in 2 * signed(start), 2 * signed(end) + 1:
                slot = unsigned(side << bits | lots >> 32)
                if rank < lowest[slot]:
                    lowest[slot], chosen[slot] = rank, arc
