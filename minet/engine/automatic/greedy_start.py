"""A small network's first basis: arcs that gain start full, and the tree takes cheap paths."""

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import unsigned
from minet.engine.automatic.block_search import stride_for
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import NONE, Columns, send_through, standard_columns
from minet.engine.simplex.given import shifted_supply
from minet.network import Integers, Network

_PASSES = 3
_SPARSE = 12  # arcs a node; with more, one pass reaches far enough
_MOST_FILLED = 2**31  # on one arc, so that all of them add up within 61 bits
_FAR = 2**62


def greedy_basis(network: Network) -> Basis:
    columns = standard_columns(network, None, stride_for(network.nodes, network.arcs))
    excess, (forest, scratch) = shifted_supply(network), np.empty((2, network.nodes + 1), np.int64)
    greedy_forest(columns, columns.cost.size - excess.size - network.arcs, excess, forest, scratch)
    return Basis(network, columns, forest[:-1], excess)


@kernel
def greedy_forest(
    columns: Columns, slack: int, excess: Integers, forest: Integers, distance: Integers
) -> None:
    """Fill arcs, which changes the excess, and list a forest: a column for each node but the root."""
    if _can_fill(columns, excess, forest, distance):
        for column in range(excess.size, columns.cost.size):
            if _gains(columns, column):
                send_through(columns, column, columns.capacity[column], excess)

    # Paths grow from spare supplies, or else the side with fewer nodes, by a few passes of Bellman and Ford.
    majority = -excess.size - 1 if slack else 0
    for amount in excess:
        majority += (amount > 0) - (amount < 0)
    near, far = (columns.head, columns.tail) if majority >= 0 else (columns.tail, columns.head)
    for node in range(excess.size):
        is_start = excess[node] < 0 if majority >= 0 else excess[node] > 0
        forest[node], distance[node] = NONE, 0 if is_start else _FAR
    distance[0] = -_FAR  # no path passes the root
    for _ in range(_PASSES if columns.cost.size < _SPARSE * excess.size else 1):
        for column in range(unsigned(excess.size), unsigned(columns.cost.size)):
            offer = abs(distance[near[column]]) + abs(columns.cost[column]) + 1
            if offer < distance[far[column]] and not columns.reversed[column]:
                forest[far[column]], distance[far[column]] = column, offer
    for column in range(columns.cost.size - slack, columns.cost.size):  # spare supply stays where it is
        forest[columns.tail[column]] = column
    for node in range(1, excess.size):
        forest[node - 1] = node if forest[node] == NONE else forest[node]


@compiled
def _gains(columns: Columns, column: int) -> bool:
    capacity = columns.capacity[column]
    return bool((columns.cost[column] < 0) & (capacity > 0) & (capacity <= _MOST_FILLED))


@compiled
def _can_fill(columns: Columns, excess: Integers, forwards: Integers, backwards: Integers) -> bool:
    """Whether the other arcs could take that flow back, across most cuts in the order of the nodes.

    They cannot where the arcs that gain compete, as along a time line or from one side to another.
    """
    any_gains = False
    for column in range(columns.cost.size):
        any_gains |= columns.cost[column] < 0
    if not any_gains:
        return False
    for node in range(excess.size):  # as differences from one cut to the next: the room that would be left
        supply = max(min(excess[node], _MOST_FILLED), -_MOST_FILLED)
        forwards[node], backwards[node] = -supply, supply
    for column in range(excess.size, columns.cost.size):
        tail, head, amount = (
            columns.tail[column],
            columns.head[column],
            min(columns.capacity[column], _MOST_FILLED),
        )
        is_filled = _gains(columns, column)
        for room, sign in (forwards, 1), (backwards, -1):
            if is_filled or (tail < head) == (sign > 0):
                room[tail] += sign * amount
                room[head] -= sign * amount
    ahead = behind = short = 0
    for node in range(excess.size):
        ahead, behind = ahead + forwards[node], behind + backwards[node]
        short += min(ahead, behind) < 0
    return 4 * short < excess.size
