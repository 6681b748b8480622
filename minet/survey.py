"""Checking the usual network in one compiled pass. Any other is left to Network, which also words faults."""

from typing import Any

from minet.compiling.jit import kernel
from minet.compiling.machine import unsigned
from minet.limits import MAX_ARCS, MAX_NODES, MAX_PATH_COST, UNLIMITED
from minet.network import Integers, Network, no_limits, zeros

_NONE = zeros(0).copy()


def usual_network(
    tail: Integers, head: Integers, cost: Integers, demand: Integers, capacity: Integers | None = None
) -> Network | None:
    """The network that then owns these arrays, or None if they need a closer look."""
    limits = _NONE if capacity is None else capacity
    for column in tail, head, cost, demand, limits:
        column.setflags(False)  # type: ignore[call-arg]
    path_cost, balance, volume = _survey(tail, head, cost, demand, limits)
    arcs = len(cost)
    if (
        path_cost < 0
        or not len(tail) == arcs == len(head)
        or (capacity is not None and len(capacity) != arcs)
    ):
        return None
    return Network.trusted({
        "tail": tail, "head": head, "cost": cost, "demand": demand,
        "capacity": no_limits(arcs) if capacity is None else capacity, "lower": zeros(arcs),
        "path_cost": path_cost, "has_lower": False, "has_loops": False, "balance": balance, "volume": volume,
    })  # fmt: skip


def checked_network(fields: dict[str, Any]) -> Network:
    """The network that then owns these fields. `capacity` and `lower` may be left out.

    So may `tail` and `head`, if there is a `shape`: a full matrix stays one unless it has bounds.
    """
    arcs = fields["cost"].size
    bounds = {"capacity": no_limits(arcs), "lower": zeros(arcs)}
    if "shape" in fields:
        for column in _NONE, fields["cost"], fields["demand"]:
            column.flags.writeable = False
        path_cost, balance, volume = _survey(_NONE, _NONE, fields["cost"], fields["demand"], _NONE)
        if path_cost >= 0 and not fields.keys() & bounds.keys():
            figures = {"path_cost": path_cost, "balance": balance, "volume": volume}
            return Network.trusted(fields | bounds | figures | {"has_lower": False, "has_loops": False})
        matrix = Network.trusted({"shape": fields.pop("shape")})
        fields |= {"tail": matrix.tail, "head": matrix.head}
    fields = bounds | fields
    return Network(**fields)


@kernel
def _survey(
    tail: Integers, head: Integers, cost: Integers, demand: Integers, capacity: Integers
) -> tuple[int, int, int]:
    """The network's path_cost, or -1 if anything is unusual, with its balance and its volume."""
    nodes = demand.size
    unusual = nodes > MAX_NODES or cost.size > MAX_ARCS
    for arc in range(min(tail.size, head.size)):
        unusual |= (unsigned(tail[arc]) >= unsigned(nodes)) | (unsigned(head[arc]) >= unsigned(nodes))
    for arc in range(capacity.size):
        unusual |= capacity[arc] < 0
    least = most = supplied = demanded = 0
    for arc in range(cost.size):
        least, most = min(least, cost[arc]), max(most, cost[arc])
    for node in range(nodes):
        amount = demand[node]
        if amount >= UNLIMITED - demanded or amount <= supplied - UNLIMITED:
            return -1, 0, 0
        supplied, demanded = supplied - min(amount, 0), demanded + max(amount, 0)
    limit = MAX_PATH_COST // (nodes + 1)
    if unusual or most > limit or least < -limit:
        return -1, 0, 0
    return max(most, -least) * (nodes + 1), demanded - supplied, max(supplied, demanded)
