"""The residual network of an optimal flow: the ways by which more flow could go, and what they cost.

Lengths are reduced costs, so none is negative. An arc between its bounds has length 0 both ways, and such
arcs join the nodes into islands, within which every distance is 0. Each island is kept as a tree. The
nodes take their places in preorder, so that an island, and the part below a tree arc, is a run of places.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed, unsigned
from minet.limits import UNLIMITED
from minet.network import Integers

RISES, FALLS = 1, 2  # the ways in which an arc's flow can move, as bits
IN_TREE = 4  # in their place, on an arc of an island's tree
FAR = UNLIMITED  # the distance where there is no path
_MOVES_KEPT = 32  # for each node, where a network is dense


class Arcs(NamedTuple):
    tail: Integers
    head: Integers  # a negative head is the outside, which is the last node
    cost: Integers
    moves: NDArray[np.uint8]


def arcs_of(tail: Integers, head: Integers, cost: Integers, moves: NDArray[np.uint8]) -> Arcs:
    for column in tail, head, cost:
        column.flags.writeable = False  # like a network's, so that one kernel serves all
    return Arcs(tail, head, cost, moves)


class Islands(NamedTuple):
    place: Indices  # by node; the others are by place
    parent: Indices  # the top of an island is its own parent
    end: Indices  # of the run below the place
    top: Indices  # stands for the island


class Ferries(NamedTuple):
    """The moves between islands, listed by the place that they leave; or, backwards, that they reach."""

    start: Integers
    to: Indices
    length: Integers


def find_islands(nodes: int, tail: Integers, head: Integers) -> tuple[Islands, NDArray[np.bool_]]:
    """Span the islands that these arcs make. Also returns which arcs the trees use."""
    islands, used = Islands(*np.full((4, nodes), nodes, np.uint32)), np.zeros(tail.size, np.bool_)
    ends = np.stack((tail, head), axis=1).ravel()
    first, stack = np.full((2, nodes), -1, np.int64)
    _span_islands(islands, ends, first, np.empty_like(ends), stack, used)
    return islands, used


@kernel
def _span_islands(
    islands: Islands,
    ends: Integers,
    first: Integers,
    later: Integers,
    stack: Integers,
    used: NDArray[np.bool_],
) -> None:
    """Arc j has the ends 2j and 2j + 1. Until a node has its place, `place` holds that of its parent."""
    place, parent, end, top = islands
    nodes, placed = place.size, 0
    for index in range(ends.size):
        later[index], first[ends[index]] = first[ends[index]], index
    for seed in range(nodes):
        if place[seed] < nodes:
            continue
        stack[0], height, island, place[seed] = seed, 1, placed, placed
        while height:
            height -= 1
            node = stack[height]
            parent[placed], end[placed], top[placed], place[node] = place[node], placed + 1, island, placed
            index = first[node]
            while index >= 0:
                other = ends[index ^ 1]
                if place[other] == nodes:
                    place[other], used[index >> 1], stack[height] = placed, True, other
                    height += 1
                index = later[index]
            placed += 1
    for at in range(nodes - 1, 0, -1):
        end[parent[at]] = max(end[parent[at]], end[at])


@compiled
def _placed(arcs: Arcs, potential: Integers, place: Indices, arc: int) -> tuple[int, int, int]:
    """The places of the arc's ends, and its reduced cost."""
    tail, head = unsigned(arcs.tail[arc]), min(unsigned(arcs.head[arc]), unsigned(place.size - 1))
    return place[tail], place[head], arcs.cost[arc] + potential[tail] - potential[head]


def thinned(arcs: Arcs, potential: Integers, islands: Islands, hub: int) -> tuple[list[Arcs], int]:
    """A few moves for each node that stand for many, and the horizon below which distances stay true.

    Longer moves give way to a spare node, the hub, that joins their ends at the horizon's length.
    No distance grows by that, so one that is infinite is true as well.
    """
    count, nodes = arcs.cost.size, np.arange(potential.size)
    if count <= 2 * _MOVES_KEPT * nodes.size:
        return [arcs], FAR
    sample = np.random.default_rng(0).integers(0, count, 4096)
    lengths = arcs.cost[sample] + potential[arcs.tail[sample]] - potential[np.maximum(arcs.head[sample], -1)]
    horizon = int(np.sort(abs(lengths))[sample.size * _MOVES_KEPT * nodes.size // count]) + 1
    is_short, has_long = np.zeros(count, np.bool_), np.zeros((2, nodes.size), np.bool_)
    _sift(arcs, potential, islands.place, horizon, is_short, has_long)
    short, (leaves, enters) = np.flatnonzero(is_short), has_long[:, islands.place]
    hubs = np.full_like(nodes, hub)
    tail, head = np.append(nodes[leaves], hubs[enters]), np.append(hubs[leaves], nodes[enters])
    cost = horizon * (head == hub) + potential[head] - potential[tail]
    spokes = arcs_of(tail, head, cost, np.full(cost.size, RISES, np.uint8))
    return [arcs_of(arcs.tail[short], arcs.head[short], arcs.cost[short], arcs.moves[short]), spokes], horizon


@kernel
def _sift(
    arcs: Arcs,
    potential: Integers,
    place: Indices,
    horizon: int,
    is_short: NDArray[np.bool_],
    has_long: NDArray[np.bool_],
) -> None:
    """Mark the short arcs, and the places that a long move leaves (row 0) or enters (row 1)."""
    for arc in range(arcs.cost.size):
        tail, head, reduced = _placed(arcs, potential, place, arc)
        if abs(reduced) < horizon:
            is_short[arc] = True
        elif arcs.moves[arc] == RISES:
            has_long[0, tail] = has_long[1, head] = True
        elif arcs.moves[arc] == FALLS:
            has_long[0, head] = has_long[1, tail] = True


def list_ferries(parts: list[Arcs], potential: Integers, islands: Islands, backwards: bool) -> Ferries:
    start = np.zeros(potential.size + 1, np.int64)
    for arcs in parts:
        _list_ferries(arcs, potential, islands, backwards, Ferries(start, np.empty(0, np.uint32), start))
    np.cumsum(start, out=start)
    ferries = Ferries(start, np.empty(start[-1], np.uint32), np.empty(start[-1], np.int64))
    for arcs in parts if start[-1] else ():
        _list_ferries(arcs, potential, islands, backwards, ferries)
    return ferries


@kernel
def _list_ferries(
    arcs: Arcs, potential: Integers, islands: Islands, backwards: bool, ferries: Ferries
) -> None:
    """Count the ferries if there is no room for them; otherwise fill each list from its end."""
    for arc in range(arcs.cost.size):
        tail, head, reduced = _placed(arcs, potential, islands.place, arc)
        if islands.top[tail] == islands.top[head]:
            continue
        rises = arcs.moves[arc] == RISES  # it cannot move both ways, or its ends would share an island
        here, there = (tail, head) if rises != backwards else (head, tail)
        if arcs.moves[arc] and ferries.to.size:
            slot = ferries.start[here] = ferries.start[here] - 1
            ferries.to[slot], ferries.length[slot] = there, max(reduced if rises else -reduced, 0)
        elif arcs.moves[arc]:
            ferries.start[here] += 1


def shortest_crossings(
    parts: list[Arcs], potential: Integers, islands: Islands, cuts: Integers, budget: int
) -> Integers:
    """For the run below each of these places: the shortest move out to the rest of its island, and back."""
    cut_at = islands.top == np.arange(potential.size)
    cut_at[cuts] = True
    piece = np.where(cut_at, np.arange(potential.size, dtype=np.uint32), islands.parent)
    while not cut_at[piece].all():
        piece = piece[piece]
    shortest = np.full((2, potential.size), FAR, np.int64)
    for arcs in parts:
        done = 0
        while done < arcs.cost.size:
            done = _cross(arcs, potential, islands, piece, piece[islands.parent], shortest, done, budget)
    return shortest[:, cuts]


@kernel
def _cross(
    arcs: Arcs,
    potential: Integers,
    islands: Islands,
    piece: Indices,
    above: Indices,
    shortest: Integers,
    arc: int,
    budget: int,
) -> int:
    """A move within an island crosses every cut on the tree's path between its ends. Returns the next arc."""
    while arc < arcs.cost.size and budget > 0:
        tail, head, reduced = _placed(arcs, potential, islands.place, arc)
        moves = arcs.moves[arc]
        if moves & (RISES | FALLS) and islands.top[tail] == islands.top[head]:
            along = max(reduced, 0) if moves & RISES else FAR
            against = max(-reduced, 0) if moves & FALLS else FAR
            tail, head = piece[tail], piece[head]
            while tail != head:
                later = max(tail, head)  # it cannot be above the other
                out, back = (along, against) if later == tail else (against, along)
                shortest[0, later] = min(shortest[0, later], out)
                shortest[1, later] = min(shortest[1, later], back)
                tail, head = (above[later], head) if later == tail else (tail, above[later])
                budget -= 1
        arc, budget = arc + 1, budget - 1
    return signed(arc)
