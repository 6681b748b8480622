"""A short cut for the usual small matrix of floats, which takes longer to read the general way than to solve.

It gives the very network that numerics.decimals.network_of would.
"""

from typing import Any

import numpy as np

from minet.limits import MAX_PATH_COST
from minet.network import Network, no_limits, zeros
from minet.numerics.floats import DOUBLE, Floats
from minet.numerics.images import FAR_BELOW, ROUNDED_TOTAL, Image, finest, round_demand, totalled
from minet.numerics.wide import WideNetwork

_FLOAT = np.dtype(np.float64)
_MOST_ENTRIES = 20_000
_COSTS, _AMOUNTS = Image({}, {"cost": DOUBLE}, False), Image({}, {"demand": DOUBLE}, False)


def float_matrix(supply: Any, demand: Any, cost: Any) -> Network | None:
    """The network, if all three are arrays of long floats, the totals balance and no cost needs clipping."""
    if not (type(supply) is type(demand) is type(cost) is np.ndarray):
        return None
    if not (supply.dtype is demand.dtype is cost.dtype is _FLOAT and supply.ndim == demand.ndim == 1):
        return None
    shape, arcs = cost.shape, cost.size
    if shape != (supply.size, demand.size) or not 0 < arcs <= _MOST_ENTRIES:
        return None
    required, costs = Floats.of(np.concatenate((-supply, demand)), DOUBLE), Floats.of(cost.flatten(), DOUBLE)
    total, balances = totalled(required.values, DOUBLE)
    nodes, top = shape[0] + shape[1], max(costs.most, -costs.least)  # NaN fails the tests below
    if not (
        required.is_long
        and balances
        and 1e-15 < total < 1e15
        and supply[supply.argmin()] >= 0 <= demand[demand.argmin()]
    ):
        return None
    if not (costs.is_long and top < 1e15 and costs.tiniest * 4 * (nodes + 1) >= top * FAR_BELOW):
        return None

    limit, flow_places = MAX_PATH_COST // (nodes + 1), finest(total, ROUNDED_TOTAL)
    amounts = np.empty(nodes, np.int64)
    volume = round_demand(required.values, 10.0**flow_places, True, amounts)
    cost_places = finest(top, limit)
    units = costs.units(cost_places, limit)
    amounts.flags.writeable = units.flags.writeable = False
    dearest = min(int(top * 10.0**cost_places * 1.000001), limit)
    image = Network.trusted({
        "shape": shape, "cost": units, "capacity": no_limits(arcs), "lower": zeros(arcs), "demand": amounts,
        "cost_places": cost_places, "flow_places": flow_places, "path_cost": dearest * (nodes + 1),
        "has_lower": False, "has_loops": False, "balance": 0, "volume": volume,
    })  # fmt: skip
    return WideNetwork.of(image, {"cost": costs, "demand": required}, _COSTS, _AMOUNTS)
