"""What scaling works on, and what it keeps from round to round: a flow within the bounds, and prices.

Supply and demand must balance. So what is left over goes to the root by outlets, and what is lacking
comes by inlets from one more node, the source. These arcs are free and unlimited, and follow all others.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import unsigned
from minet.engine.simplex.given import ROOT, Given, ends_of, range_of, shifted_supply, slack_nodes
from minet.limits import MAX_PATH_COST
from minet.network import Integers, Network, exact_sum

MOST_VOLUME = 2**61  # excesses must add up to less
_MOST_FLOW = 2 * MOST_VOLUME - 1


class Draft(NamedTuple):
    arcs: Given
    vents: Integers  # a node that has an outlet, or the negative of one that has an inlet
    is_mirrored: bool  # then every arc counts as turned round, and every supply as a demand
    flow: Integers
    excess: Integers
    price: NDArray[np.float64]  # an estimate of the cost of each node's way to a demand


@compiled
def arc_of(draft: Draft, arc: int) -> tuple[int, int, int, int]:
    """Its tail, head, cost and capacity."""
    if arc < draft.arcs.cost.size:
        tail, head = ends_of(draft.arcs, arc)
        cost, capacity = draft.arcs.cost[unsigned(arc)], min(range_of(draft.arcs, arc), _MOST_FLOW)
    else:
        node, cost, capacity = draft.vents[arc - draft.arcs.cost.size], 0, _MOST_FLOW
        tail, head = unsigned(node if node > 0 else draft.excess.size - 1), unsigned(max(-node, ROOT))
    return (head, tail, cost, capacity) if draft.is_mirrored else (tail, head, cost, capacity)


def blank_draft(network: Network, arcs: Given) -> Draft:
    """With no flow and no prices, on all of the network's arcs or some."""
    supply, vents = np.append(shifted_supply(network), 0), slack_nodes(network) + 1
    if network.balance < 0:
        supply[ROOT] = min(-exact_sum(supply), 0)
    elif network.balance > 0:
        supply[-1], vents = network.balance, -np.flatnonzero(supply < 0)
    # Excesses merge on their way to a few demands, but one lump that must be split up wanders about.
    is_mirrored = bool(np.count_nonzero(supply < 0) > 4 * np.count_nonzero(supply > 0))
    flow = np.zeros(arcs.cost.size + vents.size, np.int64)
    return Draft(arcs, vents, is_mirrored, flow, -supply if is_mirrored else supply, np.zeros(supply.size))


def potentials(draft: Draft) -> Integers:
    """The prices as the simplex would count them. No path costs more, whatever scaling made of it."""
    price = draft.price[:-1] - draft.price[:-1].min()
    w: Integers = price.clip(0, MAX_PATH_COST).astype(np.int64)
    return w if draft.is_mirrored else -w


def adopt(draft: Draft, flow: Integers, potential: Integers) -> None:
    """Start a blank draft from another solution."""
    draft.flow[: flow.size], draft.price[:-1] = flow, potential if draft.is_mirrored else -potential
    _send(draft)
    _price_vents(draft)


def vented(draft: Draft, network: Network, is_cut_off: NDArray[np.bool_]) -> Draft:
    """For a flow that can grow no further: outlets on the side with too much, and inlets on the other."""
    has_too_much, supply = (is_cut_off != draft.is_mirrored)[1:-1], shifted_supply(network)[1:]
    vents = np.append(
        np.flatnonzero(has_too_much & (supply > 0)) + 1, -1 - np.flatnonzero(~has_too_much & (supply < 0))
    )
    flow = np.append(draft.flow[: draft.arcs.cost.size], np.zeros_like(vents))
    excess = np.concatenate([[0], -supply if draft.is_mirrored else supply, [0]])
    draft = draft._replace(vents=vents, flow=flow, excess=excess)
    _send(draft)
    excess[ROOT], excess[-1] = -exact_sum(excess[1:-1][has_too_much]), -exact_sum(excess[1:-1][~has_too_much])
    _price_vents(draft)
    return draft


def _price_vents(draft: Draft) -> None:
    """So that no outlet or inlet has a negative reduced cost."""
    for node, neighbours in (ROOT, draft.vents[draft.vents > 0]), (-1, -draft.vents[draft.vents < 0]):
        if neighbours.size:
            is_sink = (node == ROOT) != draft.is_mirrored
            draft.price[node] = draft.price[neighbours].max() if is_sink else draft.price[neighbours].min()


@kernel
def _send(draft: Draft) -> None:
    """Cut the flow to the capacities, and pass it on to the excess."""
    for arc in range(draft.flow.size):
        if draft.flow[arc]:
            tail, head, _, capacity = arc_of(draft, arc)
            flow = draft.flow[arc] = max(min(draft.flow[arc], capacity), 0)
            draft.excess[tail] -= flow
            draft.excess[head] += flow
