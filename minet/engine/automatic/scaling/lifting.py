"""The start of a round: no move with room may keep a negative reduced cost.

Filling such a move mends it, but a wide one floods the network with flow that must all come back. Lifting
the price at its head mends it too, unless it lies on a negative cycle. So prices are lifted for the widest
moves among which there is no such cycle, by Bellman and Ford's method, and the others are filled.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index
from minet.engine.automatic.scaling.draft import MOST_VOLUME
from minet.engine.automatic.scaling.residual import HOPELESS, Graph, cost_of, moves_of, push
from minet.limits import UNLIMITED

_MOST_PASSES = 20
_UNLIFTED = 2**32 - 1


class Lifting:
    _sweeps: int
    _work_left: int
    _is_due: NDArray[np.bool_]
    _lifter: Indices  # the move back to the node that lifted each one last
    _stamp: Indices

    def __init__(self, graph: Graph, width: int, widest: int) -> None:
        """Moves with less room than `width` are left to be filled. No negative one has more than `widest`."""
        self._graph, self._widest = graph, widest
        self._begin(width)

    def advance(self) -> None:
        """One sweep. They go up and down in turn, so that arcs in the order of time need one or two."""
        graph, self._sweeps = self._graph, self._sweeps + 1
        work, cycle_room = _sweep(
            graph, self.width, self._sweeps % 2 == 0, self._is_due, self._lifter, self._stamp
        )
        self._work_left -= work + graph.price.size // 8
        self.is_done = not work or self._work_left < 0
        if cycle_room:
            self._begin(min(4 * cycle_room, UNLIMITED))

    def _begin(self, width: int) -> None:
        graph, nodes = self._graph, self._graph.price.size
        self.width, self.is_done = width, width > self._widest
        self._sweeps, self._work_left = 0, _MOST_PASSES * (int(graph.first[-1]) + nodes)
        self._is_due, self._lifter = np.ones(nodes, np.bool_), np.full(nodes, _UNLIFTED, np.uint32)
        self._stamp = np.empty(nodes, np.uint32)
        graph.price[:] = 0


@kernel
def _sweep(
    graph: Graph, width: int, downwards: bool, is_due: NDArray[np.bool_], lifter: Indices, stamp: Indices
) -> tuple[int, int]:
    """Returns the work, which is 0 if no price rose, and the room on a negative cycle if it found one."""
    price, work, lifts = graph.price, 0, 0
    for step in range(price.size):
        node = as_index(price.size - 1 - step if downwards else step)
        if is_due[node]:
            is_due[node] = False
            for index in moves_of(graph, node):
                move = graph.moves[index]
                least = min(price[node] - cost_of(move), HOPELESS // 2)
                if least > 0 and graph.lanes[index].room >= width and price[move.head] < least:
                    price[move.head], lifter[move.head], is_due[move.head] = (
                        least,
                        graph.lanes[index].mate,
                        True,
                    )
                    lifts += 1
                work += 1
    return work if lifts else 0, _cycle_room(graph, lifter, stamp) if 16 * lifts > price.size else 0


@compiled
def _cycle_room(graph: Graph, lifter: Indices, stamp: Indices) -> int:
    """Nodes that have lifted one another in a ring lie on a negative cycle."""
    for node in range(stamp.size):
        stamp[node] = _UNLIFTED
    for first in range(stamp.size):
        node = as_index(first)
        while lifter[node] != _UNLIFTED and stamp[node] == _UNLIFTED:
            stamp[node], node = first, graph.moves[lifter[node]].head
        room = UNLIMITED
        while stamp[node] == first:
            back = lifter[node]
            stamp[node], node, room = (
                stamp.size,
                graph.moves[back].head,
                min(room, graph.lanes[graph.lanes[back].mate].room),
            )
        if room < UNLIMITED:
            return room
    return 0


@kernel
def fill_negative(graph: Graph) -> bool:
    """Returns False if it had to stop before an excess might overflow."""
    price, volume = graph.price, 0
    for excess in graph.excess:
        volume += max(excess, 0)
    for node in range(price.size):
        for index in moves_of(graph, as_index(node)):
            move = graph.moves[index]
            if cost_of(move) < price[node] and cost_of(move) + price[move.head] < price[node]:
                volume += graph.lanes[index].room
                if volume >= MOST_VOLUME:
                    return False
                push(graph, as_index(node), as_index(index), graph.lanes[index].room)
    return True
