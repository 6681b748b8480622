"""Keeping the noise of rounded amounts from deciding anything.

Where it leaves a trace unmet, or forces one through a dear arc, the requirements give way if they may.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Integers, Network, exact_sum, zeros
from minet.numerics.digits import Numbers
from minet.numerics.images import BALANCED
from minet.numerics.wide import WideNetwork
from minet.result import Result, Status

Run = Callable[[Network, Result | None], Result]

DEAR = 1000  # times the average cost of a unit


def eased(network: WideNetwork, result: Result, run: Run) -> Result:
    """The result for the nearest requirements that avoid the trouble, if there is any and they exist."""
    image = result.network
    if not network.has_float_amounts or result.status in (Status.UNBOUNDED, Status.STOPPED):
        return result
    may_be_dear = image.path_cost * image.volume > DEAR * abs(result.objective) * (image.nodes + 1)
    if result.status is Status.OPTIMAL and network.ceiling == UNLIMITED and not may_be_dear:
        return result
    demand, scale = network.given["demand"].estimates(), 10.0**image.flow_places
    total = float(max(np.maximum(demand, 0).sum(), -np.minimum(demand, 0).sum()) * scale)
    total = max(total, float(max(image.lower.max(), -image.capacity.min())) if image.has_lower else 0)
    if not total:  # nothing is required, so nothing can give way
        return result
    tolerance = int(network.imbalance * scale + 5e-13 * total)
    if image is not network.image:  # flow circles, in units too coarse for that
        tolerance += image.nodes
    leeways, avoided = [np.full(image.nodes, tolerance)], None
    if result.status is Status.OPTIMAL:
        if (avoided := _dear_arcs(network, result, tolerance, total)) is None:
            return result
    elif network.has_float32_amounts:  # as a last resort, the last digits of what passes each node
        arcs = result.carrying()
        passing = np.abs(image.demand) + np.bincount(image.tails(arcs), abs(result.flow[arcs]), image.nodes)
        leeways.append(tolerance + (BALANCED / 2 * np.minimum(passing, total)).astype(np.int64))

    stated = np.rint(demand * scale).astype(np.int64) if network.imbalance else image.demand
    for leeway in leeways:
        if exact_sum(np.abs(result.unmet)) <= 2 * min(
            tolerance + 2 * BALANCED * total, exact_sum(leeway) + tolerance
        ):
            found = run(_with_hub(image, stated, leeway, avoided), None)
            if found.status is Status.STOPPED:
                return replace(result, status=found.status, stop_reason=found.stop_reason, cut=None)
            if found.status is Status.OPTIMAL:
                given, taken = found.flow[image.arcs : image.arcs + 2 * image.nodes].reshape(2, -1)
                return run(replace(image, demand=stated - given + taken), result)
    return result


def _dear_arcs(network: WideNetwork, result: Result, tolerance: int, total: float) -> Numbers | None:
    """If a mere trace of flow on a dear arc shows in the objective, which arcs are that dear."""
    image, arcs = result.network, result.carrying()
    is_trace = (result.flow[arcs] <= tolerance) & (result.flow[arcs] > np.maximum(image.lower[arcs], 0))
    if not is_trace.any():
        return None
    cost = np.clip(network.given["cost"].estimates()[arcs], -1e280, 1e280)
    paid = cost * (result.flow[arcs] / total)
    rest = np.abs(paid[~is_trace]).sum()
    dear = arcs[is_trace & (paid > 1e-13 * rest) & (cost > DEAR * rest)]
    return image.cost >= image.cost[dear].min() if dear.size else None


def _with_hub(image: Network, stated: Integers, leeway: Integers, avoided: Numbers | None) -> Network:
    """One more node gives to each of the others, or takes from it. Only that and the avoided arcs cost."""
    nodes, hub = np.arange(image.nodes), np.full(image.nodes, image.nodes)
    gives = takes = leeway
    if image.has_slack:  # no node may gain or lose a slack arc
        gives = np.where(stated < 0, leeway, np.minimum(leeway, stated))
        takes = np.where(stated < 0, np.minimum(leeway, -stated - 1), leeway)
    # It makes up for a shortage in all, and for as much of a surplus as the loops do not take.
    outlet = np.full(int(image.has_loops), leeway.max())
    balance = image.balance if image.has_loops else min(image.balance, 0)
    cost = zeros(image.arcs) if avoided is None else 3 * avoided
    return Network(
        tail=np.concatenate([image.tail, hub, nodes, hub[: outlet.size]]),
        head=np.concatenate([image.head, nodes, hub, np.full_like(outlet, OUTSIDE)]),
        cost=np.concatenate([cost, np.ones(2 * image.nodes, np.int64), 0 * outlet]),
        capacity=np.concatenate([image.capacity, gives, takes, outlet]),
        lower=np.concatenate([image.lower, zeros(2 * image.nodes), -outlet]),
        demand=np.append(stated, balance - exact_sum(stated)),
    )
