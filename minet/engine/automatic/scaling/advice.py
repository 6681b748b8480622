"""The scaling from beginning to end."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.machine import Indices
from minet.engine.automatic.scaling.buckets import buckets_for
from minet.engine.automatic.scaling.discharge import desk_for, discharge
from minet.engine.automatic.scaling.forest import spanning_forest
from minet.engine.automatic.scaling.prices import reprice
from minet.engine.automatic.scaling.residual import DEAREST, EPSILON, mirror_image, residual_graph
from minet.network import Integers, exact_sum

MOST_VOLUME = 2**61  # supplies must add up to less, and so must demands
# Measured: the sum of scaling and pivoting changes little from half to twice these values.
_COARSENESS = 8
_COARSEST = 0.11  # of the costs' spread
_PASSES = 2  # over the moves, that discharging may take before all nodes are repriced


class Advice(NamedTuple):
    flow: Integers  # within the bounds; it meets the requirements as far as scaling got
    in_forest: NDArray[np.bool_]
    is_seed: NDArray[np.bool_]  # one node of each tree


class Scaling:
    def __init__(
        self, tail: Indices, head: Indices, cost: Integers, capacity: Integers, supply: Integers
    ) -> None:
        # Excesses merge on their way to a few demands, but one lump that must be split up wanders about.
        self._is_mirrored = np.count_nonzero(supply < 0) > 4 * np.count_nonzero(supply > 0)
        if self._is_mirrored:
            tail, head, supply = head, tail, -supply
        self._problem = tail, head, cost, capacity, supply
        # Several times what long, thin networks need. Beyond it, the simplex had better take over.
        self._rounds_left = 20 + 2 * math.isqrt(supply.size)
        self.is_done = False
        self._begin(_spread(cost))

    def advance(self) -> None:
        """One round, of a few passes over the arcs."""
        graph, desk = self._graph, self._desk
        waiting = reprice(graph, self._buckets, desk.active)
        waiting = discharge(graph, desk, waiting, _PASSES * graph.room.size)
        self._rounds_left -= 1
        self.is_done = self._rounds_left == 0 or not (waiting or self._begins_finer())

    def stranded(self) -> float:
        """The share of what might be shipped that found no way."""
        if not self._graph.excess.any():
            return 0
        return _shippable(self._graph.excess) / max(_shippable(self._problem[-1]), 1)

    def advice(self) -> Advice:
        graph = mirror_image(self._graph) if self._is_mirrored else self._graph
        in_forest, is_seed = spanning_forest(graph, self._buckets)
        return Advice(self._graph.room.take(self._backward), in_forest.take(self._backward), is_seed)

    def _begin(self, spread: int) -> None:
        tail, head, cost, capacity, supply = self._problem
        # The error allowed in a reduced cost. A pivot that mends one is dearer in a larger tree.
        self._tolerance = spread * min(_COARSENESS / math.sqrt(supply.size), _COARSEST)
        scaled = cost * (EPSILON / self._tolerance)
        rounded = np.rint(scaled.clip(-DEAREST, DEAREST, out=scaled), out=scaled).astype(np.int32)
        capacity = _within_range(capacity, rounded)
        self._graph, self._backward = residual_graph(tail, head, rounded, capacity, supply)
        self._buckets, self._desk = buckets_for(self._graph), desk_for(self._graph)

    def _begins_finer(self) -> bool:
        """Begin again if prohibitive costs made the tolerance too coarse to tell the arcs in use apart."""
        sample = slice(None, None, self._backward.size // 20_000 | 1)
        used = self._problem[2][sample][self._graph.room[self._backward[sample]] > 0]
        if not used.size or 2 * (spread := _spread(used)) >= self._tolerance:
            return False
        self._begin(spread)
        return True


def _shippable(supply: Integers) -> int:
    return min(exact_sum(np.maximum(supply, 0)), -exact_sum(np.minimum(supply, 0)))


def _spread(cost: Integers) -> int:
    """How much the costs typically differ, or else how large they are."""
    sample = np.sort(cost[:: cost.size // 500 | 1])
    low, high = sample[sample.size // 4], sample[3 * sample.size // 4]
    return int(high - low) or int(np.abs(sample).mean()) or 1


def _within_range(capacity: Integers, cost: NDArray[np.int32]) -> Integers:
    """Capacities under which no excess overflows, though every arc of negative cost may start full."""
    is_negative = cost < 0
    bounded = np.minimum(capacity, 2 * MOST_VOLUME - 1)
    if count := int(np.count_nonzero(is_negative)):
        np.minimum(bounded, MOST_VOLUME // count, out=bounded, where=is_negative)
    return bounded
