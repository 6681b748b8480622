"""From a flow and its prices to a spanning forest that is close to an optimal basis.

An arc strictly between its bounds must be basic, so such arcs are taken first. The groups that they form
are joined by shortest paths towards a seed, which makes most other arcs unattractive, and gives each
node room towards the seed, as a strongly feasible tree needs.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed
from minet.engine.automatic.scaling.buckets import REACH, UNSEEN, Buckets, is_empty, put, take
from minet.engine.automatic.scaling.residual import (
    LEFT_OUT,
    Graph,
    expect,
    is_free,
    mate_length,
    moves_of,
)
from minet.engine.simplex.given import ROOT

_JOINED = -1  # as a distance


def spanning_forest(graph: Graph, buckets: Buckets) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Marks the arcs in the forest, and the seed of each tree."""
    nodes = graph.price.size
    on_moves, is_seed = np.zeros(graph.first[-1], np.bool_), np.zeros(nodes, np.bool_)
    in_forest = np.empty(graph.forward.size, np.bool_)
    _span(
        graph, buckets, np.empty(nodes, np.uint32), np.empty(nodes, np.uint32), on_moves, in_forest, is_seed
    )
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
        done, own = done + 1, price[node]
        for index in moves_of(graph, node):
            move = graph.moves[index]
            length = max(mate_length(move) + own - price[move.head], 0)
            if is_free(move):
                if distance[move.head] != _JOINED:
                    link[move.head], distance[move.head], group[size] = index, _JOINED, move.head
                    size += 1
                    expect(graph, move.head)
            elif level + length < distance[move.head]:
                reach = min(level + min(length, REACH), farthest)
                if reach < distance[move.head]:
                    link[move.head] = index
                    entries += 1
                    put(buckets, entries, move.head, reach)
    return entries


@kernel
def _span(
    graph: Graph,
    buckets: Buckets,
    link: Indices,  # the move by which each node's parent reaches it
    group: Indices,
    on_moves: NDArray[np.bool_],
    in_forest: NDArray[np.bool_],
    is_seed: NDArray[np.bool_],
) -> None:
    """All that can reach an unmet demand comes first, then what can reach the root, an excess, any node."""
    nodes, distance = link.size, buckets.distance
    for node in range(nodes):
        is_seed[node] = graph.excess[node] < 0 or node == ROOT or node == nodes - 1
        distance[node] = _JOINED if is_seed[node] else UNSEEN
    # Each search walks over empty buckets. Once many have, later ones make do with short distances.
    steps_left = min(REACH + 16 * on_moves.size, UNSEEN - 1)
    entries = taken = level = signed(0)  # a plain 0 would compile the callees twice
    for node in range(1, nodes):
        if is_seed[node]:
            group[0] = node
            entries = _join(graph, buckets, link, group, level, steps_left, entries)
    for turn in range(-1, 2 * nodes):
        seed = turn if turn < nodes else turn - nodes
        if turn == ROOT or (
            turn > 0 and distance[seed] != _JOINED and (turn >= nodes or graph.excess[seed] > 0)
        ):
            is_seed[seed], group[0] = True, seed
            entries = _join(graph, buckets, link, group, level, max(steps_left, 64), entries)
        while taken < entries:
            if is_empty(buckets, level):
                level += 1
                continue
            group[0] = take(buckets, graph, level)
            taken += 1
            if distance[group[0]] != _JOINED:
                entries = _join(graph, buckets, link, group, level, max(steps_left, 64), entries)
        steps_left -= level
        entries = taken = level = signed(0)
    for node in range(nodes):
        if not is_seed[node]:
            on_moves[link[node]] = on_moves[graph.lanes[link[node]].mate] = True
    for arc, index in enumerate(graph.forward):
        in_forest[arc] = index != LEFT_OUT and on_moves[index]
