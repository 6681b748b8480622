"""Serving the parts of a network that hang on it like trees, where the flow has no choice of way.

Pushing excess to and fro along a line of n nodes takes n**2 steps. Peeling it from its ends takes n.
"""

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, signed
from minet.engine.automatic.scaling.draft import Draft
from minet.engine.automatic.scaling.residual import (
    CLOSED,
    Graph,
    cost_of,
    discount,
    mate_cost,
    mate_is_open,
    moves_of,
    push,
)
from minet.network import Integers

_MOST_PARALLEL = 16
_NONE = -1


def serve_pendants(graph: Graph, draft: Draft, unit: float) -> None:
    """Their excesses pass to the rest, and their prices in the draft make the flow on them optimal."""
    moves = np.diff(graph.first)
    few = np.flatnonzero(moves - 1 < _MOST_PARALLEL)  # none at all wraps round to many
    heads, first = graph.moves["head"], graph.first[few]
    if (leaves := few[heads[first] == heads[first + moves[few] - 1]]).size:
        order, parent = np.empty((2, moves.size), np.uint32)
        _peel(graph, draft, unit, leaves, moves, order, parent, np.zeros(moves.size, np.int64))


@kernel
def _peel(
    graph: Graph,
    draft: Draft,
    unit: float,
    leaves: Integers,
    live: Indices,
    order: Indices,
    parent: Indices,
    rise: Integers,
) -> None:
    """No leaf is missing from `leaves`. `live` counts each node's moves to nodes that are not yet peeled."""
    peeled = 0
    for first in leaves:
        node = as_index(first)
        while live[node] and live[node] <= _MOST_PARALLEL:
            neighbour = _sole_neighbour(graph, live, node)
            if neighbour == _NONE:
                break
            order[peeled], parent[node], rise[node] = node, neighbour, _serve(graph, node, neighbour)
            live[neighbour] -= live[node]
            live[node], node, peeled = 0, as_index(neighbour), peeled + 1
    for place in range(peeled - 1, -1, -1):
        node = order[place]
        rise[node] += rise[parent[node]]
        draft.price[node] += unit * rise[node]


@compiled
def _sole_neighbour(graph: Graph, live: Indices, node: int) -> int:
    neighbour = _NONE
    for index in moves_of(graph, node):
        head = signed(graph.moves[index].head)
        if head != neighbour and live[head]:
            if neighbour != _NONE:
                return _NONE
            neighbour = head
    return neighbour


@compiled
def _serve(graph: Graph, node: int, neighbour: int) -> int:
    """Use the cheapest moves first. Returns the cost of one more unit, which comes off all of them."""
    while True:
        out, out_cost, back, back_cost = _NONE, CLOSED // 2, _NONE, CLOSED // 2
        for index in moves_of(graph, node):
            move = graph.moves[index]
            if move.head == neighbour and cost_of(move) < out_cost:
                out, out_cost = signed(index), cost_of(move)
            if move.head == neighbour and mate_is_open(move) and mate_cost(move) < back_cost:
                back, back_cost = signed(graph.lanes[index].mate), mate_cost(move)
        excess = graph.excess[node]
        start, best = (signed(node), out) if excess > 0 else (neighbour, back)
        if excess == 0 or best == _NONE:
            break
        push(graph, as_index(start), as_index(best), min(abs(excess), graph.lanes[best].room))
    marginal = -back_cost if out == _NONE else out_cost
    for index in moves_of(graph, node):
        if graph.moves[index].head == neighbour:
            discount(graph, index, marginal)
    return marginal
