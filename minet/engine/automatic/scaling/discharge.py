"""Push and relabel: excess moves downhill in price, and a node with no way down raises its price."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, signed, unsigned
from minet.engine.automatic.scaling.residual import (
    CLOSED,
    EPSILON_BITS,
    HOPELESS,
    Graph,
    cost_of,
    expect,
    push,
)

_WINDOW = 64  # a node with more moves than this takes the best of the first window that has a good one
_PATH = 6  # moves looked ahead
_PATIENCE = 1024  # moves scanned, after which a shorter path will do


class Desk(NamedTuple):
    active: Indices  # a ring of the nodes that wait their turn; its size is a power of two
    is_waiting: NDArray[np.bool_]
    bookmark: Indices  # the window at which each node's next search starts
    path: Indices
    bits: int = EPSILON_BITS  # the error allowed is 2**bits


def desk_for(graph: Graph) -> Desk:
    nodes = graph.price.size
    ring = np.empty(1 << nodes.bit_length(), np.uint32)
    return Desk(ring, np.empty(nodes, np.bool_), graph.first.copy(), np.empty(_PATH, np.uint32))


@compiled
def _best_of(graph: Graph, start: int, stop: int) -> int:
    """The least cost plus head's price, with its move in the low half so that one minimum finds both."""
    best = CLOSED << 32
    for index in range(unsigned(start), unsigned(stop)):
        move = graph.moves[index]
        best = min(best, (cost_of(move) + graph.price[move.head]) << 32 | signed(index))
    return best


@compiled
def _best_move(graph: Graph, desk: Desk, node: int) -> tuple[int, int, int]:
    """A move downhill, or else the best of all; its cost plus its head's price; the number scanned."""
    low, high = signed(graph.first[node]), signed(graph.first[node + as_index(1)])
    if high - low <= _WINDOW:
        best, scanned = _best_of(graph, low, high), high - low
    else:
        best, scanned, start = CLOSED << 32, 0, signed(desk.bookmark[node])
        while scanned < high - low and best >> 32 >= graph.price[node]:
            desk.bookmark[node], stop = start, min(start + _WINDOW, high)
            best = min(best, _best_of(graph, start, stop))
            scanned += stop - start
            start = stop if stop < high else low
    return as_index(best), best >> 32, scanned


@compiled
def _find_path(graph: Graph, desk: Desk, source: int) -> tuple[int, int]:
    """Look a few moves ahead before pushing, which saves pushing back. Returns the length and the work."""
    node, length, work = source, 0, 0
    while length < desk.path.size and graph.excess[node] >= 0:
        index, value, scanned = _best_move(graph, desk, node)
        work += scanned + 1
        if value >= graph.price[node]:
            graph.price[node] = min(value + (1 << desk.bits), HOPELESS)
            if length > 0:
                length -= 1
                node = graph.moves[desk.path[length - 1]].head if length else source
                if work > _PATIENCE:
                    break
                continue
            if graph.price[node] == HOPELESS:
                break
        desk.path[length], node = index, graph.moves[index].head
        length += 1
    return length, work


@compiled
def _queue(graph: Graph, desk: Desk, node: int, end: int) -> int:
    if graph.excess[node] <= 0 or desk.is_waiting[node] or graph.price[node] == HOPELESS:
        return end
    desk.active[end & (desk.active.size - 1)], desk.is_waiting[node] = node, True
    return end + 1


@compiled
def _push_along(graph: Graph, desk: Desk, node: int, length: int, end: int) -> int:
    """Push as much as each move takes, and queue the nodes where some stays. Returns the queue's new end."""
    for step in range(length):
        index = desk.path[step]
        amount = min(graph.lanes[index].room, graph.excess[node])
        if amount > 0:
            push(graph, as_index(node), index, amount)
        end = _queue(graph, desk, node, end)
        node = graph.moves[index].head
    return _queue(graph, desk, node, end)


@kernel
def discharge(graph: Graph, desk: Desk, waiting: int, budget: int) -> int:
    """Serve the first `waiting` active nodes, and those that they wake. Returns how many are left waiting."""
    for node in range(desk.is_waiting.size):
        desk.is_waiting[node] = False
    for place in range(waiting):
        desk.is_waiting[desk.active[place]] = True
    front, end, ring = 0, waiting, desk.active.size - 1
    # Turns are limited, or excesses that are trapped would keep all others waiting.
    turn = budget // (4 * waiting + 16) + 1
    while front < end and budget > 0:
        node = desk.active[front & ring]
        if front + 1 < end:
            expect(graph, desk.active[(front + 1) & ring])
        turn_ends = budget - turn
        while graph.excess[node] > 0 and graph.price[node] < HOPELESS and budget > turn_ends:
            length, work = _find_path(graph, desk, node)
            end = _push_along(graph, desk, node, length, end)
            budget -= work
        front, desk.is_waiting[node] = front + 1, False
        end = _queue(graph, desk, node, end)
    return end - front
