"""Solutions saved by 0.1.0, which rounded the problem itself and stated the numbers that it had solved."""

import copy

import numpy as np

from minet.limits import ALWAYS_KEPT
from minet.proof.claim import Claim
from minet.proof.exact import ZERO, Exact, Mask
from minet.proof.facts import Facts


def as_rounded(facts: Facts, claim: Claim) -> Facts | None:
    """The facts with the claim's own numbers, to be held to exactly, if that rounding could give them."""
    arcs, nodes, network = claim.arcs, claim.nodes, facts.network
    if network.image is network and network.flow_places <= ALWAYS_KEPT:
        return None
    if arcs.cost is None or arcs.capacity is None or arcs.unlimited is None or nodes.demand is None:
        return None
    if len(arcs.cost) != network.arcs or len(nodes.demand) != network.nodes:
        return None

    # Costs went to the finest decimal place at which a path fitted in 64 bits, if few of them lost much.
    costs, dearest = abs(facts.cost), abs(facts.cost).largest()
    error = abs(arcs.cost - facts.cost) - costs * _share(network.precision.get("cost", 0))
    step = dearest * Exact.of(network.nodes + 1, 17)
    lost = (error > costs * Exact.of(1, 6)) & (error > Exact.of(1, 12))
    if (error > step).any() or (error > Exact.of(1)).any() or lost.sum() > network.arcs / 100:
        return None

    # Amounts did the same, and moved within their precision to keep in balance.
    total = abs(facts.demand).sum() + abs(facts.lower).sum()
    precision = max((share for name, share in network.precision.items() if name != "cost"), default=0)
    moving = max(total, abs(arcs.flow).largest(), key=float)  # flow that circles can outweigh the total
    total = total if (total > ZERO).all() else moving
    unit = (total + facts.capacity.only(~arcs.unlimited).sum()) * Exact.of(1, 17)
    unit = min(unit, moving * Exact.of(1, 6) if (moving > ZERO).all() else Exact.of(1, 8), key=float)
    step = unit * Exact.of(4 * (network.nodes + 1))

    def is_near(stated: Exact, given: Exact) -> Mask:
        reach = (total + abs(given)) * _share(32 * precision + 1e-10) if precision else ZERO
        reach += step if precision or network.flow_places > ALWAYS_KEPT else ZERO
        return ~(abs(stated - given) > reach)

    # A capacity that no flow could reach was dropped, and the table has no lower bounds.
    capacity = facts.capacity.only(arcs.unlimited) + arcs.capacity.only(~arcs.unlimited)
    lower = arcs.lower
    if lower is None:
        is_moved = is_near(arcs.flow, facts.lower) & facts.lower.differs(ZERO)
        lower = arcs.flow.only(is_moved) + facts.lower.only(~is_moved)
    pairs = (capacity, facts.capacity), (lower, facts.lower), (nodes.demand, facts.demand)
    if np.any(facts.unlimited & ~arcs.unlimited) or not all(is_near(*pair).all() for pair in pairs):
        return None
    rounded = copy.copy(facts)
    rounded.take(arcs.cost, capacity, lower, nodes.demand, precision={})
    return rounded


def _share(share: float) -> Exact:
    return Exact.of(int(share * 1e18), 18)
