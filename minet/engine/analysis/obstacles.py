"""Why a problem has no optimum: a border that cannot carry enough, or a negative cycle with no limit."""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.engine.analysis.answer import Flows
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.given import ROOT, slack_nodes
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
    tail, head = network.tail + 1, np.maximum(network.head + 1, ROOT)
    can_rise, can_fall = flows.flow < network.capacity, flows.flow > network.lower
    slack, used_slack = slack_nodes(network) + 1, np.flatnonzero(flows.surplus) + 1
    source = np.concatenate([tail[can_rise], head[can_fall], slack, np.full_like(used_slack, ROOT)])
    target = np.concatenate([head[can_rise], tail[can_fall], np.full_like(slack, ROOT), used_slack])
    unmet = np.append(0, flows.unmet)
    tellings = [(_reached(unmet > 0, target, source), True), (_reached(unmet < 0, source, target), False)]
    # A set that accounts for more of the shortfall is the better telling, whatever its size.
    inside, lacks_supply = min(tellings, key=lambda one: (-abs(exact_sum(unmet[one[0]])), one[0].sum()))

    arcs = np.flatnonzero(inside[tail] != inside[head])
    helps = inside[head[arcs]] == lacks_supply
    possible = exact_sum(network.capacity[arcs[helps]]) - exact_sum(network.lower[arcs[~helps]])
    required = exact_sum(network.demand[inside[1:]])
    return Cut(
        np.flatnonzero(inside[1:]), arcs, lacks_supply, required if lacks_supply else -required, possible
    )


def _reached(starts: NDArray[np.bool_], source: Integers, target: Integers) -> NDArray[np.bool_]:
    first, queue = np.full((2, starts.size), -1, np.int64)
    _spread(starts, source, target, first, np.empty_like(source), queue)
    return starts


@kernel
def _spread(
    reached: NDArray[np.bool_],
    source: Integers,
    target: Integers,
    first: Integers,
    sibling: Integers,
    queue: Integers,
) -> None:
    for move in range(source.size):
        sibling[move], first[source[move]] = first[source[move]], move
    waiting = 0
    for node in range(reached.size):
        if reached[node]:
            queue[waiting] = node
            waiting += 1
    while waiting:
        waiting -= 1
        move = first[queue[waiting]]
        while move >= 0:
            if not reached[target[move]]:
                reached[target[move]] = True
                queue[waiting] = target[move]
                waiting += 1
            move = sibling[move]
