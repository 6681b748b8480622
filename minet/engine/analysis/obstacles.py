"""Why a problem has no optimum: a border that cannot carry enough, or a negative cycle with no limit."""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.engine.analysis.answer import Flows
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.given import Given, ends_of, given, lower_of, range_of
from minet.network import Integers, Network, exact_sum
from minet.result import Cut


def unlimited_cycle(basis: Basis) -> Integers:
    """The arcs of the cycle that the entering column closes, in their order from that column on."""
    columns, tree, entering = basis.columns, basis.tree, basis.tally["entering"]
    down, up = columns.tail[entering], columns.head[entering]
    falling, rising = [], [entering]
    while down != up:
        if tree.size[down] < tree.size[up]:
            falling.append(tree.column[down])
            down = tree.parent[down]
        else:
            rising.append(tree.column[up])
            up = tree.parent[up]
    return columns.variable[rising + falling[::-1]].astype(np.int64)


def bottleneck(network: Network, flows: Flows) -> Cut:
    """The smaller of two sets: all that can still reach an unmet demand, all that a stuck supply can reach.

    No more can be shipped, so neither set holds the outside, and every arc across its border is at a bound.
    """
    unmet, arcs = np.append(0, flows.unmet), given(network)
    tellings = [
        (_reached(unmet > 0, arcs, flows.flow, False), True),
        (_reached(unmet < 0, arcs, flows.flow, True), False),
    ]
    # A set that accounts for more of the shortfall is the better telling, whatever its size.
    inside, lacks_supply = min(tellings, key=lambda one: (-abs(exact_sum(unmet[one[0]])), one[0].sum()))

    ends_inside = network.at_heads(inside[1:].view(np.int8))
    border = np.flatnonzero(inside[1:][network.tails(slice(None))] != ends_inside)
    helps = ends_inside[border] == lacks_supply
    possible = exact_sum(network.capacity[border[helps]]) - exact_sum(network.lower[border[~helps]])
    required = exact_sum(network.demand[inside[1:]])
    return Cut(
        np.flatnonzero(inside[1:]), border, lacks_supply, required if lacks_supply else -required, possible
    )


def _reached(starts: NDArray[np.bool_], arcs: Given, flow: Integers, forwards: bool) -> NDArray[np.bool_]:
    """The nodes that more flow could reach from the starts, or else from which it could reach them."""
    if starts.any():
        first, queue = np.full((2, starts.size), -1, np.int64)
        _spread(starts, arcs, flow, forwards, first, np.empty((2 * flow.size, 2), np.int32), queue)
    return starts


@kernel
def _spread(
    reached: NDArray[np.bool_],
    arcs: Given,
    flow: Integers,
    forwards: bool,
    first: Integers,
    moves: NDArray[np.int32],  # rows of a target and the next move from the same node
    queue: Integers,
) -> None:
    count = 0
    for arc in range(flow.size):
        (tail, head), above = ends_of(arcs, arc), flow[arc] - lower_of(arcs, arc)
        start, end = (tail, head) if forwards else (head, tail)
        for source, target, has_room in (start, end, above < range_of(arcs, arc)), (end, start, above > 0):
            if has_room:
                moves[count, 0], moves[count, 1], first[source] = target, first[source], count
                count += 1
    waiting = 0
    for node in range(reached.size):
        if reached[node]:
            queue[waiting] = node
            waiting += 1
    while waiting:
        waiting -= 1
        move = first[queue[waiting]]
        while move >= 0:
            found, move = moves[move, 0], moves[move, 1]
            if not reached[found]:
                reached[found], queue[waiting] = True, found
                waiting += 1
