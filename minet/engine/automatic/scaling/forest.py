"""From a flow and its prices to a spanning forest that is close to an optimal basis.

An arc strictly between its bounds must be basic, so such arcs are taken first. The groups that they form
are joined by shortest paths towards a seed, which makes most other arcs unattractive, and gives each
node room towards the seed, as a strongly feasible tree needs.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices
from minet.engine.automatic.scaling.buckets import REACH, UNSEEN, Buckets, is_empty, put, take
from minet.engine.automatic.scaling.residual import CLOSED, Graph, expect, moves_of

_JOINED = -1  # as a distance


def spanning_forest(graph: Graph, buckets: Buckets) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Marks both moves of each arc in the forest, and the seed of each tree."""
    nodes = graph.price.size
    # Node 0 is the root of the basis. A node that is out of balance has to hang on it, so it comes next.
    seeds = np.concatenate(
        [[0], np.flatnonzero(graph.excess < 0), np.flatnonzero(graph.excess > 0), np.arange(nodes)]
    )
    link, group = np.empty((2, nodes), np.uint32)
    in_forest, is_seed = np.zeros(graph.room.size, np.bool_), np.zeros(nodes, np.bool_)
    buckets.distance[:] = UNSEEN
    _span(graph, buckets, seeds, link, group, in_forest, is_seed)
    return in_forest, is_seed


@compiled
def _join(
    graph: Graph, buckets: Buckets, link: Indices, group: Indices, level: int, farthest: int, entries: int
) -> int:
    """Take in group[0] with its whole group, and queue their neighbours. Returns the entries used so far."""
    price, distance = graph.price, buckets.distance
    distance[group[0]] = _JOINED
    done, size = 0, 1
    while done < size:
        node = group[done]
        done += 1
        for index in moves_of(graph, node):
            move = graph.moves[index]
            if move.back == CLOSED or distance[move.head] == _JOINED:
                continue
            reach = min(level + max(move.back + price[node] - price[move.head], 0), level + REACH, farthest)
            if move.cost != CLOSED:
                link[move.head], distance[move.head], group[size] = index, _JOINED, move.head
                size += 1
                expect(graph, move.head)
            elif reach < distance[move.head]:
                link[move.head] = index
                entries += 1
                put(buckets, entries, move.head, reach)
    return entries


@kernel
def _span(
    graph: Graph,
    buckets: Buckets,
    seeds: NDArray[np.int64],
    link: Indices,  # the move by which each node's parent reaches it
    group: Indices,
    in_forest: NDArray[np.bool_],
    is_seed: NDArray[np.bool_],
) -> None:
    # Each search walks over empty buckets. Once many have, later ones make do with short distances.
    steps_left = min(REACH + 16 * graph.room.size, UNSEEN - 1)
    for seed in seeds:
        if buckets.distance[seed] == _JOINED:
            continue
        is_seed[seed] = True
        put(buckets, 1, seed, 0)
        entries, taken, level, farthest = 1, 0, 0, max(steps_left, 64)
        while taken < entries:
            if is_empty(buckets, level):
                level += 1
                continue
            group[0] = take(buckets, graph, level)
            taken += 1
            if buckets.distance[group[0]] != _JOINED:
                entries = _join(graph, buckets, link, group, level, farthest, entries)
        steps_left -= level
    for node in range(link.size):
        if not is_seed[node]:
            in_forest[link[node]] = in_forest[graph.moves[link[node]].mate] = True
