"""Checking the usual network in one compiled pass. Any other is left to Network, which also words faults."""

from typing import Any

from minet.compiling.jit import kernel
from minet.compiling.machine import unsigned
from minet.limits import MAX_ARCS, MAX_NODES, MAX_PATH_COST, UNLIMITED
from minet.network import Integers, Network, no_limits, zeros

_NONE = zeros(0).copy()
_NONE.flags.writeable = False


def checked_network(fields: dict[str, Any]) -> Network:
    """The network that then owns these fields. `capacity` and `lower` may be left out.

    So may `tail` and `head`, if there is a `shape`: a full matrix stays one unless it has bounds.
    """
    cost, demand, get = fields["cost"], fields["demand"], fields.get
    tail, head, capacity = get("tail", _NONE), get("head", _NONE), get("capacity", _NONE)
    arcs, is_bounded = cost.size, capacity is not _NONE
    fits = not is_bounded if "shape" in fields else tail.size == arcs == head.size
    if fits and "lower" not in fields and (capacity.size == arcs or not is_bounded):
        for column in tail, head, cost, capacity, demand:
            column.setflags(False)  # a keyword would triple its time
        path_cost, supplied, demanded = _survey(tail, head, cost, capacity, demand)
        if path_cost >= 0:
            if not is_bounded:
                fields["capacity"] = no_limits(arcs)
            fields["lower"], fields["path_cost"] = zeros(arcs), path_cost
            fields["has_lower"] = fields["has_loops"] = False
            fields["balance"], fields["volume"] = demanded - supplied, max(supplied, demanded)
            return Network.trusted(fields)
    if "shape" in fields:
        matrix = Network.trusted({"shape": fields.pop("shape")})
        fields |= {"tail": matrix.tail, "head": matrix.head}
    arcs = fields["tail"].size
    fields = {"capacity": no_limits(arcs), "lower": zeros(arcs)} | fields
    return Network(**fields)


@kernel
def _survey(
    tail: Integers, head: Integers, cost: Integers, capacity: Integers, demand: Integers
) -> tuple[int, int, int]:
    """The network's path_cost, or -1 if anything is unusual, with all its supplies and all its demands."""
    nodes = demand.size
    unusual = nodes > MAX_NODES or cost.size > MAX_ARCS
    for arc in range(tail.size):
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
    return max(most, -least) * (nodes + 1), supplied, demanded
