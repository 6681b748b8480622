"""What a change is worth, whatever the basis: from shortest paths in an optimal flow's residual network.

A path from a to b costs its length in reduced costs, less w(a), plus w(b).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minet.compiling.machine import Indices
from minet.engine.analysis.detours import (
    FALLS,
    FAR,
    IN_TREE,
    RISES,
    Arcs,
    Ferries,
    arcs_of,
    find_islands,
    list_ferries,
    shortest_crossings,
    thinned,
)
from minet.engine.analysis.distances import distances
from minet.errors import InputError
from minet.network import OUTSIDE, Integers
from minet.result import Result, Status

Floats = NDArray[np.float64]

BATCH_WORK = 2_000_000  # some hundredths of a second
_NO_OPTIMUM = {
    Status.INFEASIBLE: "the problem has no feasible solution",
    Status.UNBOUNDED: "the problem is unbounded",
    Status.STOPPED: "the run was stopped before it reached one",
}


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """What each change, made alone, does to the optimum. `inf` in a price means that it is infeasible."""

    demand_up: Floats  # by node: the change in the optimum, per unit, as its demand starts to rise
    demand_down: Floats  # or to fall
    arcs: Integers  # the arcs that the next three are for
    capacity_up: Floats  # the same as the capacity starts to rise: 0 or less
    cost_low: Floats  # the flow stays optimal while the arc's cost is from this
    cost_high: Floats  # to this


def sensitivity(result: Result, arcs: Any = None) -> Sensitivity:
    residual, chosen = _Residual(result), _checked(arcs, result.network.arcs)
    report = Sensitivity(*residual.node_prices(), chosen, *residual.arc_prices(chosen))
    for column in vars(report).values():
        column.flags.writeable = False
    return report


def node_prices(result: Result) -> tuple[Floats, Floats]:
    """demand_up and demand_down."""
    return _Residual(result).node_prices()


def arc_prices(result: Result, arcs: Any = None) -> tuple[Floats, Floats, Floats]:
    """capacity_up, cost_low and cost_high."""
    return _Residual(result).arc_prices(_checked(arcs, result.network.arcs))


def cheapest_delivery(result: Result, node: int) -> tuple[int, float] | None:
    """The supply node that could bring this node one more unit most cheaply, and at what price."""
    supplies = np.flatnonzero(result.network.demand < 0)
    prices = _Residual(result).path_costs(node, supplies, backwards=True)
    if np.isinf(prices).all():
        return None
    return int(supplies[prices.argmin()]), float(prices.min())


def _checked(arcs: Any, count: int) -> Integers:
    if arcs is None:
        return np.arange(count)
    try:
        chosen = np.array(arcs, ndmin=1)
    except ValueError:  # ragged
        chosen = np.array([None])
    if chosen.ndim > 1 or (chosen.size and chosen.dtype.kind not in "iu"):
        raise InputError("arcs must be a list of arc numbers, counted from 0")
    if (wrong := chosen[(chosen < 0) | (chosen >= count)]).size:
        raise InputError(f"there is no arc {wrong[0]}: the problem has {count} arcs, counted from 0")
    return chosen.astype(np.int64)


class _Residual:
    """The residual network, with two more nodes: a spare one, and the outside."""

    def __init__(self, result: Result) -> None:
        if result.status != Status.OPTIMAL:
            raise InputError(f"sensitivity needs an optimum, and {_NO_OPTIMUM[result.status]}")
        network = self._network = result.network
        self._outside = network.nodes + 1
        moves = _moves(result.flow < network.capacity, result.flow > network.lower)
        self._arcs = Arcs(network.tail, network.head, network.cost, moves)

        # Even where supply and demand balance, any fall in demand brings the slack arcs.
        supplies = np.flatnonzero((network.demand < 0) & (not network.has_loops))
        slack_moves = _moves(True, result.surplus[supplies] > 0)
        self._slack = arcs_of(supplies, np.full_like(supplies, OUTSIDE), np.zeros_like(supplies), slack_moves)
        self._parts = [self._arcs, self._slack]
        is_balanced = not (network.has_slack or network.has_loops)
        self._potential = np.append(
            result.potential, [0, result.potential.min(initial=0) if is_balanced else 0]
        )

        free = [np.flatnonzero(part.moves == RISES | FALLS) for part in self._parts]
        tail, head = np.concatenate([*map(self._ends, self._parts, free)], axis=1)
        self._islands, used = find_islands(self._potential.size, tail, head)
        for part, which, in_tree in zip(self._parts, free, np.split(used, [free[0].size]), strict=True):
            part.moves[which[in_tree]] = IN_TREE

    def node_prices(self) -> tuple[Floats, Floats]:
        network, nodes = self._network, np.arange(self._network.nodes)
        up, down = (self.path_costs(self._outside, nodes, backwards) for backwards in (False, True))
        if not network.has_loops:
            # A node that becomes a supply gains a slack arc. If spare supply is better off leaving by
            # that, a whole amount moves at once, however small the change.
            gains_slack = network.demand == 0
            down[gains_slack] = np.where(up < 0, -np.inf, np.minimum(down, 0))[gains_slack]
        return up, down

    def path_costs(self, node: int, others: Integers, backwards: bool) -> Floats:
        """From the node to each of the others, or backwards from each to it."""
        island = self._islands.top[self._islands.place]
        length = self._between(np.full(others.size, island[node]), island[others], backwards)
        rise = self._potential[others] - self._potential[node]
        return self._price(length, -rise if backwards else rise)

    def arc_prices(self, arcs: Integers) -> tuple[Floats, Floats, Floats]:
        """A flow stays optimal until some cycle through the arc, one way or the other, costs less than 0."""
        tail, head = self._ends(self._arcs, arcs)
        rise = self._potential[head] - self._potential[tail]
        reduced, moves = self._arcs.cost[arcs] - rise, self._arcs.moves[arcs]
        tail, head = self._islands.place[tail], self._islands.place[head]
        in_tree, rises, falls = moves == IN_TREE, moves & RISES > 0, moves & FALLS > 0
        held_back = ~in_tree & ~rises & (reduced < 0)

        # The shortest way round the arc from its head to its tail, and from its tail to its head.
        detour = np.full((2, arcs.size), FAR)
        needed, ends = np.stack((rises | held_back, falls)), self._islands.top[np.stack((head, tail))]
        detour[needed] = self._between(ends[needed], ends[::-1][needed], backwards=False)
        if in_tree.any():
            up_and_down = self._round_tree_arcs(np.maximum(tail, head)[in_tree])
            detour[:, in_tree] = np.where((head > tail)[in_tree], up_and_down, up_and_down[::-1])

        back, forth = detour
        capacity_up = np.where(held_back, np.minimum(self._price(back, reduced), 0), 0)
        cost_low = np.where(rises | in_tree, 0 - self._price(back, -rise), -np.inf)  # never -0.0
        return capacity_up, cost_low, self._price(forth, rise)

    def _between(self, source: Indices, goal: Indices, backwards: bool) -> Integers:
        """The distances between these islands."""
        length, apart = np.zeros(source.size, np.int64), np.flatnonzero(source != goal)
        if apart.size:
            length[apart] = self._search(source[apart], goal[apart], np.full(apart.size, FAR), backwards)
        return length

    def _round_tree_arcs(self, below: Indices) -> Integers:
        """The distances up and down, without it, between the ends of the tree arc above each place."""
        islands, cuts = self._islands, below.astype(np.int64)
        crossings = shortest_crossings(self._parts, self._potential, islands, cuts, BATCH_WORK)
        for backwards, known in zip((False, True), crossings, strict=True):
            known[:] = self._search(below, islands.top[below], known, backwards)
        return crossings

    def _search(self, source: Indices, goal: Indices, known: Integers, backwards: bool) -> Integers:
        """Among the short moves first, and among all where that leaves a doubt."""
        parts, horizon = self._thinned
        found = distances(self._islands, self._ferries(parts, backwards), source, goal, known, BATCH_WORK)
        doubt = (found >= horizon) & (found != FAR)
        if doubt.any():
            ferries = self._ferries([self._arcs], backwards)
            found[doubt] = distances(
                self._islands, ferries, source[doubt], goal[doubt], known[doubt], BATCH_WORK
            )
        return found

    def _ferries(self, parts: list[Arcs], backwards: bool) -> Ferries:
        return list_ferries([*parts, self._slack], self._potential, self._islands, backwards)

    @cached_property
    def _thinned(self) -> tuple[list[Arcs], int]:
        return thinned(self._arcs, self._potential, self._islands, hub=self._network.nodes)

    def _ends(self, arcs: Arcs, which: Integers) -> Integers:
        head = arcs.head[which]
        return np.stack((arcs.tail[which], np.where(head == OUTSIDE, self._outside, head)))

    def _price(self, length: Integers, more: Integers) -> Floats:
        """In the user's units. The sum is exact, since its terms may be huge and nearly cancel."""
        price: Floats = np.where(length == FAR, np.inf, (length + more) / 10.0**self._network.cost_places)
        return price


def _moves(rises: NDArray[np.bool_] | bool, falls: NDArray[np.bool_]) -> NDArray[np.uint8]:
    moves: NDArray[np.uint8] = falls * np.uint8(FALLS) + rises * np.uint8(RISES)
    return moves
