"""A network's own arrays, as compiled code reads them.

The engine counts nodes from 1, and node 0, the root, is the outside. Lower bounds are shifted to 0.
"""

from typing import NamedTuple

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import signed, unsigned
from minet.limits import UNLIMITED
from minet.network import Integers, Network

ROOT = 0

_NOTHING = np.frombuffer(b"", np.int64)


class Given(NamedTuple):
    tail: Integers  # a full matrix has no tails and no heads
    head: Integers
    cost: Integers
    capacity: Integers  # this and the next may be one entry that stands for all
    lower: Integers
    rows: int  # of a full matrix, or else 0
    width: int

    def __deepcopy__(self, memo: object) -> "Given":
        return self  # nothing in it changes


def given(network: Network) -> Given:
    capacity, lower = network.capacity, network.lower
    capacity, lower = (
        capacity if capacity.strides[0] else capacity[:1],
        lower[: None if network.has_lower else 1],
    )
    if network.shape:
        return Given(_NOTHING, _NOTHING, network.cost, capacity, lower, *network.shape)
    return Given(network.tail, network.head, network.cost, capacity, lower, 0, 0)


@compiled
def ends_of(arcs: Given, arc: int) -> tuple[int, int]:
    if arcs.width:
        row = unsigned(arc) // unsigned(arcs.width)
        return row + unsigned(1), unsigned(arc - signed(row) * arcs.width + arcs.rows + 1)
    return unsigned(arcs.tail[unsigned(arc)] + 1), unsigned(max(arcs.head[unsigned(arc)] + 1, ROOT))


@compiled
def lower_of(arcs: Given, arc: int) -> int:
    lower: int = arcs.lower[unsigned(min(arc, arcs.lower.size - 1))]
    return lower


@compiled
def range_of(arcs: Given, arc: int) -> int:
    """How far the flow can rise above its lower bound."""
    capacity: int = arcs.capacity[unsigned(min(arc, arcs.capacity.size - 1))]
    return UNLIMITED if capacity == UNLIMITED else capacity - lower_of(arcs, arc)


def slack_nodes(network: Network) -> Integers:
    """The nodes that have a slack arc, counted from 0."""
    return np.flatnonzero(network.demand < 0) if network.has_slack else np.empty(0, np.int64)


def shifted_supply(network: Network) -> Integers:
    """What each of the engine's nodes must send out once every arc carries its lower bound."""
    supply = np.empty(network.nodes + 1, np.int64)
    shift_supply(given(network), network.demand, supply)
    return supply


@kernel
def shift_supply(arcs: Given, demand: Integers, supply: Integers) -> None:
    for node in range(demand.size):
        supply[node + 1] = -demand[node]
    for arc in range(arcs.lower.size):
        tail, head = ends_of(arcs, arc)
        supply[tail] -= arcs.lower[arc]
        supply[head] += arcs.lower[arc]
    supply[ROOT] = 0
