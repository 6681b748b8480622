"""The residual graph: for each arc, a move forwards and a move back, stored with the node that it leaves.

Costs are rounded to 32 bits so that a move fills a quarter of a cache line. A node's price estimates the
cost of its way to a demand, and a move's reduced cost is cost + price[head] - price[tail].
Invariant: no move that has room has a reduced cost below -EPSILON.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, prefetch, unsigned
from minet.network import Integers

EPSILON_BITS = 4
EPSILON = 1 << EPSILON_BITS
DEAREST = 2**22  # costs are cut off here
HOPELESS = 2**29  # the highest price; a node that reaches it takes no further part
CLOSED = 2**30  # the cost of a move without room: more than any open move and its head's price
_LIFTS = 8

# `back` is the mate's cost, repeated here to spare a search against the arcs a cache miss per move.
MOVE = np.dtype([("head", np.uint32), ("cost", np.int32), ("back", np.int32), ("mate", np.uint32)])


class Graph(NamedTuple):
    first: Indices  # node k's moves are first[k] to first[k + 1] - 1
    moves: Any  # of MOVE
    room: Integers
    excess: Integers
    price: NDArray[np.int32]


def residual_graph(
    tail: Indices, head: Indices, cost: NDArray[np.int32], capacity: Integers, supply: Integers
) -> tuple[Graph, Indices]:
    """Also returns each arc's move back, whose room is the arc's flow."""
    nodes, moves = supply.size, 2 * tail.size
    first, price = np.zeros(nodes + 1, np.uint32), np.zeros(nodes, np.int32)
    graph = Graph(first, np.empty(moves, MOVE), np.empty(moves, np.int64), supply.copy(), price)
    if cost.min() < 0 and all(_lift(price, tail, head, cost) for _ in range(_LIFTS)):
        price[:] = 0  # so the arcs of negative cost start full instead
    backward = np.empty_like(tail)
    _fill(graph, tail, head, cost, capacity, backward)
    return graph, backward


def mirror_image(graph: Graph) -> Graph:
    """The costs, excesses and prices as they would be with every arc turned round. `room` is not."""
    moves = graph.moves.copy()
    moves["cost"], moves["back"] = graph.moves["back"], graph.moves["cost"]
    return graph._replace(moves=moves, excess=-graph.excess, price=graph.price.max() - graph.price)


@compiled
def moves_of(graph: Graph, node: int) -> range:
    return range(unsigned(graph.first[node]), unsigned(graph.first[node + as_index(1)]))


@compiled
def expect(graph: Graph, node: int) -> None:
    """Start loading the moves of a node whose turn is near."""
    for offset in range(0, 20, 4):
        prefetch(graph.moves, graph.first[node] + offset)


@compiled
def push(graph: Graph, node: int, index: int, amount: int) -> None:
    move = graph.moves[index]
    mate = graph.moves[move.mate]
    mate.cost = move.back = -move.cost
    graph.room[index] -= amount
    graph.room[move.mate] += amount
    if graph.room[index] == 0:
        move.cost = mate.back = CLOSED
    graph.excess[node] -= amount
    graph.excess[move.head] += amount


@kernel
def _lift(price: NDArray[np.int32], tail: Indices, head: Indices, cost: NDArray[np.int32]) -> bool:
    """A pass of Bellman and Ford, for prices that make up for negative costs. Returns whether any rose."""
    rose = False
    for arc in range(tail.size):
        least = price[tail[arc]] - cost[arc]
        if price[head[arc]] < least:
            price[head[arc]], rose = min(least, HOPELESS // 2), True
    return rose


@kernel
def _fill(
    graph: Graph, tail: Indices, head: Indices, cost: NDArray[np.int32], capacity: Integers, backward: Indices
) -> None:
    first, price = graph.first, graph.price
    for arc in range(tail.size):
        first[tail[arc]] += 1
        first[head[arc]] += 1
    for node in range(1, first.size):
        first[node] += first[node - 1]
    for arc in range(tail.size):
        soon = first[head[min(arc + 12, tail.size - 1)]] - 1
        prefetch(graph.moves, soon)
        prefetch(graph.room, soon)
        start, end = tail[arc], head[arc]
        out = first[start] = as_index(first[start] - 1)
        back = first[end] = backward[arc] = as_index(first[end] - 1)
        move, mate = graph.moves[out], graph.moves[back]
        move.head, move.mate, mate.head, mate.mate = end, back, start, out
        move.cost = mate.back = cost[arc] if capacity[arc] else CLOSED
        mate.cost = move.back = CLOSED
        graph.room[out], graph.room[back] = capacity[arc], 0
        if move.cost + price[end] < price[start]:
            push(graph, start, out, capacity[arc])
