"""A priority queue of nodes for small whole distances that never fall below the last one taken (Dial's)."""

import mmap
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled
from minet.compiling.machine import Indices
from minet.engine.automatic.scaling.residual import Graph, expect

REACH = 2**18 - 1  # how far beyond the last distance taken an entry may lie: the buckets form a ring
UNSEEN = 2**31 - 1
EMPTY = 0


class Buckets(NamedTuple):
    """A node that comes closer gets a new entry; its old one is skipped when it comes up."""

    top: Indices  # each distance's latest entry
    entries: Indices  # rows of a node and the entry below it
    distance: NDArray[np.int32]


def buckets_for(graph: Graph) -> Buckets:
    """One search makes at most an entry per node and move. Pages that it leaves untouched cost nothing."""
    entries = np.empty((1 + graph.price.size + graph.moves.size, 2), np.uint32)
    entries[EMPTY] = 0
    top = np.frombuffer(mmap.mmap(-1, 4 * (REACH + 1), access=mmap.ACCESS_COPY), np.uint32)  # zeros
    return Buckets(top, entries, np.empty_like(graph.price))


@compiled
def put(buckets: Buckets, entry: int, node: int, distance: int) -> None:
    buckets.entries[entry, 0], buckets.entries[entry, 1] = node, buckets.top[distance & REACH]
    buckets.top[distance & REACH] = entry
    buckets.distance[node] = distance


@compiled
def is_empty(buckets: Buckets, distance: int) -> bool:
    return bool(buckets.top[distance & REACH] == EMPTY)


@compiled
def take(buckets: Buckets, graph: Graph, distance: int) -> int:
    node: int = buckets.entries[buckets.top[distance & REACH], 0]
    following = buckets.top[distance & REACH] = buckets.entries[buckets.top[distance & REACH], 1]
    expect(graph, buckets.entries[following, 0])
    return node
